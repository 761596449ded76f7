"""The --area and --year options that several commands share."""

from argparse import ArgumentTypeError

from django.core.management.base import CommandParser

from kuiki.areas.codes import get_area
from kuiki.areas.models import Area, Kind
from kuiki.inventory import runs
from kuiki.inventory.values import FIRST_YEAR, LAST_YEAR
from kuiki.labels import Label, UserError
from kuiki.ui.commands import KuikiCommand

NO_INVENTORY = Label(
    "{area}（{code}）は区や一部事務組合のため、現況推計はありません。市区町村のコードを指定してください。",
    "{area} ({code}) is a ward or a joint association, and has no inventory. Give a municipality's code.",
)
OUTDATED = Label(
    "この計算の後でデータか設定が変わっています。kuiki compute で計算し直せます。",
    "Data or choices have changed since these figures were computed. “kuiki compute” brings them up to date.",
)


def year(text: str) -> int:
    if not (text.isdecimal() and FIRST_YEAR <= int(text) <= LAST_YEAR):
        raise ArgumentTypeError(f"{text!r} is not a fiscal year such as 2013")
    return int(text)


def add_area_and_year(parser: CommandParser) -> None:
    parser.add_argument("--area", help="00 for Japan, two digits for a prefecture, five or six for a municipality")
    parser.add_argument("--year", type=year, help="a fiscal year")


def inventory_area(text: str) -> Area:
    area = get_area(text)
    if area.kind in (Kind.WARD, Kind.ASSOCIATION):
        raise UserError(NO_INVENTORY, area=area.label, code=area.code)
    return area


def warn_if_outdated(command: KuikiCommand, area: Area) -> None:
    if (run := runs.current_run(area)) and runs.is_outdated(run):
        command.note(OUTDATED)

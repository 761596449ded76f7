"""What the readers of both layouts share."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from kuiki.factors.table import NOTATION_KEYS
from kuiki.labels import Label
from kuiki.sheets import Cell, CellError, Sheet, SheetError, parse_value, text_of

NOT_A_NUMBER = Label("「{text}」は数値として読めません。", "“{text}” is not a number.")
EMPTY_VALUE = Label(
    "値が空欄です。数値か記号（NO、NE、IE、NA、C）を入力してください。",
    "The value is empty. Give a number or a notation key (NO, NE, IE, NA, C).",
)
NO_SOURCE = Label(
    "出典がありません。出典の列に書くか、取り込みの画面の「出典」を入力してください。",
    "There is no source. Write it in the source column, or enter it on the upload page.",
)


@dataclass(frozen=True)
class Defaults:
    """What the person who uploads says about the whole file."""

    source: str = ""
    year: int | None = None  # of a list of suppliers


def parse_factor(cell: Cell, unit: str = "") -> tuple[float | None, str]:
    """A number or a notation key. No unit but `unit` may follow the number."""
    if text_of(cell).upper() in NOTATION_KEYS:
        return None, text_of(cell).upper()
    value = parse_value(cell)
    if value is None:
        raise CellError(EMPTY_VALUE)
    if value.unit not in ("", unit):
        raise CellError(NOT_A_NUMBER, text=text_of(cell)[:40])
    return (None, value.key) if value.key else (value.number, "")


def place_of(sheet: Sheet, row: int) -> Label:
    line = Label("{row}行目", "row {row}").format(row=row + 1)
    return Label.join([Label.plain(sheet.name), line], " ", " ") if sheet.name else line


@contextmanager
def collecting(problems: list[Label]) -> Iterator[None]:
    """Note a row's problem and go on, so that one upload shows them all."""
    try:
        yield
    except SheetError as error:
        problems.append(error.message if isinstance(error.message, Label) else Label.plain(error.message))

"""社人研 日本の地域別将来推計人口, 結果表1: the total population of every area at five-year steps, and its index."""

import re

from kuiki.inventory.readers.locate import NOTE_ROW, AreaLocator
from kuiki.inventory.readers.reading import Collector, Context, Reader
from kuiki.inventory.readers.table import year_in
from kuiki.labels import Label
from kuiki.sheets import Book, Sheet, find_columns, fold, is_blank

_HEADERS = {"code": {"コード"}, "kind": {"市などの別"}, "prefecture": {"都道府県"}, "name": {"市区町村"}}
_TOTAL_POPULATION = re.compile(r"総人口(\(人\))?")
_JOINT_REGION = "9"  # 福島県浜通り地域, under a code that is no municipality's
_INDEX_ROUNDING = 0.5
_JOINT_ROW = Label("複数の市町村をまとめた地域の行", "A row for a region of several municipalities")
_NO_YEARS = Label(
    "「総人口（人）」の下に推計の年が見つかりません。様式が変わった可能性があります。",
    "There are no years under the total population. The layout may have changed.",
)
_OFF_INDEX = Label(
    "総人口（{people:,.0f}）が、同じ行の指数（{index:g}）と合いません。",
    "The total population ({people:,.0f}) does not agree with the row's index ({index:g}).",
)


def _header(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
    """The tables by age have the same keys, under another heading than the total population."""
    if not any("市などの別" in row for row in sheet.head) or not (found := find_columns(sheet, _HEADERS)):
        return None
    row, columns = found
    first = next((at for at, text in enumerate(sheet.head[row]) if _TOTAL_POPULATION.fullmatch(text)), None)
    return None if first is None else (row, columns | {"population": first})


def _years_from(sheet: Sheet, row: int, first: int) -> dict[int, int]:
    """Each year's column, up to where the years begin again."""
    columns: dict[int, int] = {}
    for column in range(first, sheet.width if row < len(sheet.rows) else 0):
        year = year_in(sheet.rows[row][column])
        if year is None or year <= max(columns, default=0):
            break
        columns[year] = column
    return columns


def _check_index(sheet: Sheet, number: int, people: dict[int, int], indices: dict[int, int]) -> None:
    base = sheet.value(number, people[min(people)], unit="人")
    for year in people.keys() & indices.keys() if base and base.number > 0 else ():
        value, index = sheet.value(number, people[year], unit="人"), sheet.value(number, indices[year])
        if base and value and index and abs(100 * value.number / base.number - index.number) > _INDEX_ROUNDING:
            raise sheet.error(_OFF_INDEX, number, people[year], people=value.number, index=index.number)


def _read_sheet(sheet: Sheet, header: int, columns: dict[str, int], context: Context, out: Collector) -> None:
    people = _years_from(sheet, header + 1, columns["population"])
    if len(people) < 2:
        raise sheet.error(_NO_YEARS, header, columns["population"])
    after = max(people.values()) + 1
    has_index = any("指数" in text for text in sheet.head[header][after : after + 1])
    indices = _years_from(sheet, header + 1, after) if has_index else {}
    keys = {name: columns[name] for name in ("code", "name", "prefecture")}
    locator = AreaLocator(sheet, context, header + 2, warn=None, **keys)
    for number, row in sheet.body(header + 2):
        if all(is_blank(row[column]) for column in people.values()):
            area: str | Label = NOTE_ROW
        else:
            area = _JOINT_ROW if fold(row[columns["kind"]]) == _JOINT_REGION else locator.locate(number)
        if isinstance(area, Label):
            out.skip(sheet.place(number), area)
            continue
        _check_index(sheet, number, people, indices)
        for year, column in people.items():
            value = sheet.value(number, column, unit="人")
            out.add(area, year, "population_projection", "", value, "person", sheet.place(number, column))


def read(book: Book, context: Context, out: Collector) -> None:
    for sheet in book:
        if found := _header(sheet):
            _read_sheet(sheet, *found, context, out)


READER = Reader(
    "population_projection",
    Label(
        "国立社会保障・人口問題研究所「日本の地域別将来推計人口」",
        "National Institute of Population and Social Security Research, regional population projections",
    ),
    lambda sheet: _header(sheet) is not None,
    read,
)

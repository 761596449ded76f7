"""環境省 自治体排出量カルテ: the published emissions in a municipality's workbook, from its data sheet."""

import re
from collections.abc import Callable

from kuiki.inventory.readers.locate import NOTE_ROW, TOTAL_ROW, AreaLocator, is_total
from kuiki.inventory.readers.published import SECTOR_HEADERS, SUM_HEADERS, SectorRows, unit_above, unit_named
from kuiki.inventory.readers.reading import AREAS_AND_VALUES, AreaRow, Collector, Context, Reader
from kuiki.inventory.readers.table import is_figure, role_of, year_in
from kuiki.labels import Label
from kuiki.sheets import Book, Cell, Sheet, fold, is_blank, parse_year, text_of
from kuiki.sheets.codes import code_digits

_DATA_SHEET = "データシート1"
_PREFIX = "aa_"
# Only the first header's spelling is documented, so another is also known by a word that no other column has.
_WORDS = dict(
    zip(SECTOR_HEADERS, ("製造", "建設", "農林", "業務", "家庭", "旅客", "貨物", "鉄道", "船舶", "廃棄物"), strict=True)
)
_DIFFERS = Label(
    "自治体排出量カルテのようですが、{what}の列を見つけられません。様式が変わった可能性があります。",
    "This looks like a 自治体排出量カルテ, but the column for {what} cannot be found. Its layout may have changed.",
)
_TESTS: dict[str, tuple[Label, Callable[[Cell], bool]]] = {
    "year": (Label("年度", "the year"), lambda cell: (year_in(cell) or 0) >= 1990),
    "code": (Label("市区町村コード", "the code"), lambda cell: len(code_digits(cell)) >= 4 and not year_in(cell)),
    "name": (Label("市区町村名", "the name"), lambda cell: fold(cell).endswith(tuple("市区町村都道府県"))),
}


def _header(sheet: Sheet) -> int | None:
    return next((number for number, row in enumerate(sheet.head) if f"{_PREFIX}製造業" in row), None)


def _sector_columns(sheet: Sheet, header: int) -> dict[str, int]:
    names = {text.removeprefix(_PREFIX): i for i, text in enumerate(sheet.head[header]) if text.startswith(_PREFIX)}
    columns = {}
    for sector, spellings in (SECTOR_HEADERS | SUM_HEADERS).items():
        found = [column for name, column in names.items() if name in spellings]
        found = found or [column for name, column in names.items() if sector in _WORDS and _WORDS[sector] in name]
        if len(found) == 1:
            columns[sector] = found[0]
        elif sector in SECTOR_HEADERS:
            raise sheet.error(_DIFFERS, header, what=_PREFIX + max(spellings, key=lambda text: (len(text), text)))
    return columns


def _key_column(sheet: Sheet, header: int, rows: list[int], before: int, role: str) -> int:
    """The headers of these columns are not documented, so they are known by what they hold."""
    what, test = _TESTS[role]
    fitting = [c for c in range(before) if sum(test(sheet.rows[row][c]) for row in rows) * 2 > len(rows)]
    headed = [c for c in fitting if role_of(re.sub("^[a-z]+_", "", sheet.head[header][c])) == role]
    if not fitting:
        raise sheet.error(_DIFFERS, header, what=what)
    if role == "year" and len({tuple(year_in(sheet.rows[row][c]) for row in rows) for c in headed or fitting}) > 1:
        raise sheet.error(_DIFFERS, header, what=what)
    # A prefecture's code and name stand before the municipality's.
    return (headed or fitting)[-1]


def _unit(sheet: Sheet, header: int, below: range, column: int) -> str:
    """A row of units under the headers holds against the titles."""
    texts = (text_of(sheet.rows[row][column]) for row in below)
    stated = next((text for text in texts if re.search("t|トン", fold(text))), None)
    return unit_named(sheet, stated.strip("()[]")) if stated else unit_above(sheet, header)


def _read_sheet(sheet: Sheet, header: int, context: Context, out: Collector) -> None:
    columns = _sector_columns(sheet, header)
    first = min(columns.values())
    body = dict(sheet.body(header + 1))
    numbers = [number for number, row in body.items() if any(is_figure(row[c]) for c in columns.values())]
    year, code, name = (_key_column(sheet, header, numbers, first, role) for role in _TESTS)
    locator = AreaLocator(sheet, context, header + 1, code=code, name=name)
    start = next(number for number in numbers if code_digits(body[number][code]))
    rows = SectorRows(sheet, columns, _unit(sheet, header, range(header + 1, start), first), out)
    areas = {}
    for number, row in body.items():
        is_heading = number < start and is_blank(row[name])
        is_note = is_heading or rows.is_empty(number) or all(is_blank(row[each]) for each in (code, name, year))
        is_sum = is_blank(row[code]) and any(map(is_total, row[:first]))
        area = TOTAL_ROW if is_sum else NOTE_ROW if is_note else locator.locate(number)
        if isinstance(area, Label):
            out.skip(sheet.place(number), area)
            continue
        rows.add(number, area, sheet.parse(parse_year, number, year))
        if len(area) == 5 and text_of(row[name]):
            areas[area] = AreaRow(area, text_of(row[name]), parent=area[:2], has_statistics=True)
    out.areas += areas.values()


def read(book: Book, context: Context, out: Collector) -> None:
    # Other sheets repeat these figures for charts; only the first data sheet is the record.
    for name in sorted(book.sheet_names, key=lambda name: fold(name) != _DATA_SHEET):
        sheet = book.sheet(name)
        if (header := _header(sheet)) is not None:
            return _read_sheet(sheet, header, context, out)
    raise book.error(_DIFFERS, what=f"{_PREFIX}製造業")


READER = Reader(
    "karte",
    Label(
        "環境省「自治体排出量カルテ」", "Ministry of the Environment, municipal emissions chart (自治体排出量カルテ)"
    ),
    lambda sheet: _header(sheet) is not None or fold(sheet.name) == _DATA_SHEET,
    read,
    AREAS_AND_VALUES,
    telling_sheet=_DATA_SHEET,
)

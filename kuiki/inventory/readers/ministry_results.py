"""環境省 部門別CO2排出量の現況推計: every municipality's published emissions in ten sectors, one year a sheet."""

from kuiki.inventory.readers.locate import NOTE_ROW, TOTAL_ROW, AreaLocator, is_total
from kuiki.inventory.readers.published import SECTOR_HEADERS, SUM_HEADERS, SectorRows, unit_above
from kuiki.inventory.readers.reading import AREAS_AND_VALUES, AreaRow, Collector, Context, Reader
from kuiki.labels import Label
from kuiki.sheets import Book, Sheet, find_columns, find_years, parse_year, text_of

_HEADERS = {
    "code": {"市区町村コード", "市町村コード", "団体コード"},
    "name": {"市区町村", "市区町村名", "市町村", "市町村名"},
    "prefecture": {"都道府県", "都道府県名"},
    "year": {"年度"},
    **SECTOR_HEADERS,
    **SUM_HEADERS,
}


def _header(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
    found = find_columns(sheet, _HEADERS, optional=["code", "name", "prefecture", "year", *SUM_HEADERS])
    # Sector names alone could head a table of anything; the Ministry's own sums make it one of emissions.
    if (
        found
        and {"code", "name"} & set(found[1])
        and {"industry", "buildings", "排出量合計"} & {*found[1], *sheet.head[found[0]]}
    ):
        return found
    return None


def _read_sheet(sheet: Sheet, header: int, columns: dict[str, int], context: Context, out: Collector) -> None:
    year = 0
    if "year" not in columns:
        titles = [year for text in sheet.texts_above(header) if "年度" in text for year in find_years(text)]
        year = context.year_for(sheet, find_years(sheet.name) or titles)
    keys = {name: columns.get(name) for name in ("code", "name", "prefecture")}
    locator = AreaLocator(sheet, context, header + 1, warn=None, **keys)
    rows = SectorRows(sheet, columns, unit_above(sheet, header), out)
    for number, row in sheet.body(header + 1):
        name = text_of(row[columns["name"]]) if "name" in columns else ""
        if (not name and rows.is_empty(number)) or row == sheet.rows[header]:
            code: str | Label = NOTE_ROW
        else:
            code = TOTAL_ROW if is_total(name) or is_total(row[0]) else locator.locate(number)
        if isinstance(code, Label):
            out.skip(sheet.place(number), code)
            continue
        rows.add(number, code, year or sheet.parse(parse_year, number, columns["year"]))
        if name and len(code) == 5 and "code" in columns:
            out.areas.append(AreaRow(code, name, parent=code[:2], has_statistics=True))
    rows.warn_if_rounded()


def read(book: Book, context: Context, out: Collector) -> None:
    for sheet in book:
        if found := _header(sheet):
            _read_sheet(sheet, *found, context, out)
    out.areas = list({area.code: area for area in out.areas}.values())


READER = Reader(
    "ministry_results",
    Label("環境省「部門別CO2排出量の現況推計」", "Ministry of the Environment, estimates of CO2 emissions by sector"),
    lambda sheet: _header(sheet) is not None,
    read,
    AREAS_AND_VALUES,
)

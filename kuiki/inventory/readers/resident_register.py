"""総務省 住民基本台帳に基づく人口、人口動態及び世帯数: population and households of every area on one date."""

import re
from collections import defaultdict

from kuiki.inventory.readers.locate import NOTE_ROW, TOTAL_ROW, AreaLocator, is_total
from kuiki.inventory.readers.reading import NATION, Collector, Context, Reader
from kuiki.labels import Label
from kuiki.sheets import Book, Cell, Sheet, find_date, find_years, fiscal_year, fold, is_blank, stack_headers
from kuiki.sheets.codes import code_digits

_KEYS = {"code": "団体コード", "prefecture": "都道府県名", "name": "市区町村名"}
_UNITS = {"population": ("person", "人"), "households": ("household", "世帯")}
_FIRST_YEAR_WITH_FOREIGN_RESIDENTS = 2012


def _header_rows(sheet: Sheet) -> range | None:
    """From the first row with a column's name to the last above the figures."""
    words = {*_KEYS.values(), "人口", "世帯数", "男", "女"}
    rows = [number for number, row in enumerate(sheet.head[:20]) if words & set(row)]
    texts = {text for number in rows for text in sheet.head[number]}
    is_register = "住民票記載数" in texts or any("住民基本台帳" in text for row in sheet.head[:20] for text in row)
    if not (is_register and words - {"市区町村名"} <= texts):
        return None
    return range(rows[0], rows[-1] + 1)


def _columns(sheet: Sheet, rows: range) -> dict[str, int]:
    found = defaultdict(list)
    for column, parts in enumerate(stack_headers(sheet, rows)):
        texts = {fold(part) for part in parts}
        names = [name for name, word in _KEYS.items() if word in texts]
        if "世帯数" in texts:
            names = ["households"]
        elif "人口" in texts and not names:
            names = ["men" if "男" in texts else "women" if "女" in texts else "population"]
        for name in names:
            found[name].append(column)
    if any(len(found[name]) != 1 for name in ("population", "households", "men", "women")):
        cause = Label(
            "「人口」の男・女・計と「世帯数」の列を一つに決められません。【総計】の表を使ってください。",
            "The columns for men, women, total population and households are not one each. Use the 総計 table.",
        )
        raise sheet.error(cause, rows.start)
    return {name: columns[0] for name, columns in found.items()}


def _year(sheet: Sheet, rows: range, column: int, context: Context) -> int:
    """A register of 1 January or 31 March belongs to the fiscal year that began the April before."""
    titles = [text for text in sheet.texts_above(rows.start) if "住民基本台帳" in text]
    stated = [fiscal_year(date) for text in titles if (date := find_date(text.partition("、")[0]))]
    if not stated:
        above = stack_headers(sheet, range(max(rows.start - 2, 0), rows.stop))[column]
        stated = [year - 1 for text in above if re.fullmatch(r".{2,4}年", text) for year in find_years(text)]
    return context.year_for(sheet, stated)


def _is_part_of_residents(sheet: Sheet, rows: range) -> bool:
    titles = [sheet.name, *sheet.texts_above(rows.start)]
    return any(re.search(r"[【(](日本人|外国人)住民[】)]", fold(text)) for text in titles)


def _read_sheet(sheet: Sheet, rows: range, context: Context, out: Collector) -> None:
    columns = _columns(sheet, rows)
    year = _year(sheet, rows, columns["population"], context)
    keys = {name: columns.get(name) for name in _KEYS}
    locator = AreaLocator(sheet, context, rows.stop, warn=None, **keys)
    start = len(out.rows)
    body = [(number, row) for number, row in sheet.body(rows.stop) if any(row[c] != "" for c in columns.values())]
    # The first row is headed 合計. In an extract it may have been summed again, and is then not Japan's.
    prefectures = {fold(row[columns["prefecture"]]) for _, row in body}
    is_national = sum(context.directory.find_prefecture(name) is not None for name in prefectures) >= 47
    for number, row in body:
        code: str | Label
        if not code_digits(row[columns["code"]]) and all(is_blank(row[columns[name]]) for name in _UNITS):
            code = NOTE_ROW
        elif not code_digits(row[columns["code"]]) and any(is_total(row[c]) for c in keys.values() if c is not None):
            code = NATION if is_national or _exceeds_the_rest(sheet, number, body, columns) else TOTAL_ROW
        else:
            code = locator.locate(number)
        if isinstance(code, Label):
            out.skip(sheet.place(number), code)
            continue
        _check_sexes(sheet, number, columns)
        for indicator, (unit, written) in _UNITS.items():
            value = sheet.value(number, columns[indicator], unit=written)
            out.add(code, year, indicator, "", value, unit, sheet.place(number, columns[indicator]))
    if is_national:
        _compare_with_prefectures(start, context, out)
    if year < _FIRST_YEAR_WITH_FOREIGN_RESIDENTS:
        out.warn(
            Label(
                "この年の住民基本台帳は外国人住民を含みません。", "This year's register leaves out foreign residents."
            )
        )


def _exceeds_the_rest(sheet: Sheet, number: int, body: list[tuple[int, list[Cell]]], columns: dict[str, int]) -> bool:
    """Whether a total is more than all other rows together, as Japan's is in an extract of a few rows."""
    values = {other: sheet.value(other, columns["population"], unit="人") for other, _ in body}
    numbers = {other: value.number for other, value in values.items() if value and not value.key}
    return numbers.pop(number, 0) > sum(numbers.values())


def _check_sexes(sheet: Sheet, number: int, columns: dict[str, int]) -> None:
    men, women, total = (sheet.value(number, columns[name], unit="人") for name in ("men", "women", "population"))
    if men and women and total and abs(men.number + women.number - total.number) > 0:
        cause = Label(
            "人口の計（{total:,.0f}）が男女の和（{added:,.0f}）と合いません。",
            "The total population ({total:,.0f}) is not men plus women ({added:,.0f}).",
        )
        raise sheet.error(cause, number, columns["population"], total=total.number, added=men.number + women.number)


def _compare_with_prefectures(start: int, context: Context, out: Collector) -> None:
    people = {row[0]: row[4] for row in out.rows[start:] if row[2] == "population"}
    added: dict[str, float] = defaultdict(float)
    for code, number in people.items():
        if len(code) == 5:
            added[code[:2]] += number
    for code, number in added.items():
        if abs(people.get(code, number) - number) > 0:
            warning = Label(
                "{name}の人口（{total:,.0f}）が市区町村の和（{added:,.0f}）と合いません。行が欠けていないか確かめてください。",
                "The population of {name} ({total:,.0f}) is not the sum of its municipalities ({added:,.0f}). "
                "Look for missing rows.",
            )
            out.warn(warning.format(name=context.directory.name_of(code), total=people[code], added=number))


def read(book: Book, context: Context, out: Collector) -> None:
    tables = [(sheet, rows) for sheet in book if (rows := _header_rows(sheet))]
    whole = [(sheet, rows) for sheet, rows in tables if not _is_part_of_residents(sheet, rows)]
    if not whole:
        cause = Label(
            "日本人住民だけ、または外国人住民だけの表です。【総計】のファイルを使ってください。",
            "This table has Japanese residents only, or foreign residents only. Use the file marked 総計.",
        )
        raise tables[0][0].error(cause)
    for sheet, rows in whole:
        _read_sheet(sheet, rows, context, out)


READER = Reader(
    "resident_register",
    Label(
        "総務省「住民基本台帳に基づく人口、人口動態及び世帯数」",
        "Ministry of Internal Affairs and Communications, population and households in the resident register",
    ),
    lambda sheet: _header_rows(sheet) is not None,
    read,
)

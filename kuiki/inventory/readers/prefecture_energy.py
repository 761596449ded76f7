"""資源エネルギー庁 都道府県別エネルギー消費統計: a workbook a prefecture, a sheet a year, three tables a sheet."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from kuiki.formulas import conversion
from kuiki.inventory.methods.business.industries import (
    BALANCE_ROWS,
    BUSINESSES,
    INDUSTRY_CARBON,
    INDUSTRY_CARRIER_CARBON,
    INDUSTRY_ENERGY,
    MINING,
)
from kuiki.inventory.methods.carriers import CARRIER_CARBON, CARRIER_ENERGY
from kuiki.inventory.methods.indicators import CARBON
from kuiki.inventory.readers.reading import Collector, Context, NeedsAnswer, Reader
from kuiki.labels import Label
from kuiki.sheets import Book, Cell, Sheet, Value, fold, is_blank

_TITLE = Label(
    "資源エネルギー庁「都道府県別エネルギー消費統計」",
    "Agency for Natural Resources and Energy, energy consumption statistics by prefecture",
)
_PHYSICAL, _ENERGY, _CARBON = "固有単位表", "エネルギー単位表", "炭素単位表"
_SHEET_NAME = re.compile(r"([0-9]{2}|[0-9]{4})fy")
_GROUP_COLUMNS = {
    "coal": "100",
    "coal_products": "150",
    "crude": "200",
    "oil_products": "250",
    "natural_gas_and_lng": "400",
    "city_gas": "450",
    "renewables": "500",
    "electricity": "700",
    "steam_and_heat": "800",
}
_LOSSES = {"electricity": ["940"], "steam_and_heat": ["960"]}
_TOTAL, _AFTER_ALLOCATION = "900", "999"
_SUMS = {_TOTAL: ("910", "920"), _AFTER_ALLOCATION: ("910", "940", "960")}
_PRIMARY = "610000"
_SECTOR_ROWS = {"manufacturing": "620000", "commercial": "650000", "residential": "700000"}
# Industries that are the only one under their heading, whose row is all that a prefecture has.
_ALONE = {"textiles": "622000", "paper": "624000", "printing": "625000", "ceramics": "628000"}
_CHILD_NAMES = ("農林水産", "鉱業", "建設")
_CARBON_UNITS = {r"(10\^?3|1,?000|千|k)t-?c": "kt-C", r"(10\^?6|百万|m)t-?c": "Mt-C", r"gg-?c": "Gg-C", r"t-?c": "t-C"}
_UNITS = {_CARBON: _CARBON_UNITS, _ENERGY: {"tj": "TJ"}}
_TOLERANCE = 0.002
_LAYOUT = Label(
    "都道府県別エネルギー消費統計の様式が想定と異なります：{what}。値は活動量の様式で取り込めます。",
    "These statistics by prefecture are not laid out as expected: {what}. The activity format can bring the values in.",
)


def _code(cell: Cell) -> str:
    text = fold(cell).lstrip("$#").replace(",", "").removesuffix(".0")  # as a number format may have saved it
    return text.lstrip("0") if text.isdigit() else ""


def _row_code(labels: Sequence[Cell]) -> str:
    """It comes first in its row, whatever empty columns stand before it."""
    code = _code(next((cell for cell in labels if not is_blank(cell)), ""))
    return code if len(code) == 6 else ""


def _refuse(
    sheet: Sheet, what: Label, row: int | None = None, column: int | None = None, **fields: object
) -> Exception:
    return sheet.error(_LAYOUT.format(what=what.format(**fields)), row, column)


@dataclass(frozen=True)
class _Table:
    sheet: Sheet
    columns: dict[str, int]
    rows: dict[str, int]
    unit: str

    def row(self, code: str) -> int:
        if code not in self.rows:
            raise _refuse(
                self.sheet, Label("行コード {code} の行がありません", "no row has the code {code}"), code=code
            )
        return self.rows[code]

    def value(self, rows: Sequence[int], codes: Sequence[str]) -> Value:
        """The sum of some cells. An empty carrier is zero only because the row's sums are checked."""
        values = [self.sheet.value(row, self.columns[code], dash="NO") for row in rows for code in codes]
        if keys := [value.key for value in values if value and value.key not in ("", "NO")]:
            return Value(math.nan, keys[0])
        if not any(values) and set(codes) & {*_SUMS}:
            return Value(math.nan, "NE")
        return Value(sum(value.number for value in values if value and not value.key))

    def check(self, printed: Value, added: Value, row: int, code: str) -> None:
        # Half a unit for each of the parts, in case the figures were saved rounded.
        slack = len(_GROUP_COLUMNS) / 2 if printed.number.is_integer() and added.number.is_integer() else 1e-3
        if abs(printed.number - added.number) > max(_TOLERANCE * abs(printed.number), slack):
            what = Label(
                "計（{printed:,.1f}）が内訳の和（{added:,.1f}）と合いません",
                "the total ({printed:,.1f}) is not the sum of its parts ({added:,.1f})",
            )
            raise _refuse(self.sheet, what, row, self.columns[code], printed=printed.number, added=added.number)

    def check_row(self, row: int) -> None:
        for code, parts in (*_SUMS.items(), (_TOTAL, tuple(_GROUP_COLUMNS.values()))):
            self.check(self.value([row], [code]), self.value([row], parts), row, code)

    def primary_industries(self) -> list[int]:
        """The rows of agriculture, mining and construction, which are known by name."""
        children = [row for code, row in self.rows.items() if _PRIMARY < code < _SECTOR_ROWS["manufacturing"]]
        labels = min(self.columns.values())
        found = []
        for name in _CHILD_NAMES:
            named = [row for row in children if any(name in fold(cell) for cell in self.sheet.rows[row][:labels])]
            if not named:
                what = Label("610000 の下に「{name}」の行がありません", "there is no row “{name}” under 610000")
                raise _refuse(self.sheet, what, self.row(_PRIMARY), name=name)
            found.append(named[0])
        parent = self.row(_PRIMARY)
        codes = [_AFTER_ALLOCATION]
        self.check(self.value([parent], codes), self.value(found, codes), parent, _AFTER_ALLOCATION)
        return found


def _columns(sheet: Sheet) -> dict[str, int]:
    """The codes of the first row that has the totals' codes; empty if there is none."""
    for row in sheet.rows[:10]:
        codes = {_code(cell): column for column, cell in reversed(list(enumerate(row)))}
        if {"100", "250", _TOTAL} <= codes.keys():
            return codes
    return {}


def _titles(sheet: Sheet) -> dict[str, int]:
    found: dict[str, int] = {}
    for number, row in enumerate(sheet.rows):
        text = "".join(fold(cell) for cell in row[:8] if isinstance(cell, str))
        for title in (_PHYSICAL, _ENERGY, _CARBON):
            if fold(title) in text:
                found.setdefault(title, number)
    return found


def _table(sheet: Sheet, title: str) -> _Table:
    titles, found = _titles(sheet), _columns(sheet)
    if title not in titles:
        raise _refuse(sheet, Label("「{title}」がありません", "there is no table “{title}”"), title=title)
    needed = [*_GROUP_COLUMNS.values(), *_SUMS, *(code for parts in _SUMS.values() for code in parts)]
    if absent := [code for code in needed if code not in found]:
        raise _refuse(sheet, Label("列コード {code} の列がありません", "no column has the code {code}"), code=absent[0])
    columns, start = {code: found[code] for code in needed}, titles[title]
    stop = min((row for row in titles.values() if row > start), default=len(sheet.rows))
    rows: dict[str, int] = {}
    for number in range(start, stop):
        if code := _row_code(sheet.rows[number][: min(columns.values())]):
            rows.setdefault(code, number)
    head = (fold(cell) for row in sheet.rows[start : min(rows.values(), default=stop)] for cell in row)
    words = {word for text in head for word in re.split(r"[\[\]()<>:]|単位表?", text)}
    units = {unit for pattern, unit in _UNITS[title].items() if any(re.fullmatch(pattern, word) for word in words)}
    if len(units) != 1:
        what = Label("「{title}」の単位を読み取れません", "the unit of the table “{title}” cannot be made out")
        raise _refuse(sheet, what, start, title=title)
    return _Table(sheet, columns, rows, units.pop())


def _prefecture(book: Book, sheet: Sheet, context: Context) -> str:
    """The prefecture that the sheet names, else the user's, else that of a file name like `13tokyo.xlsx`."""
    words = {word for row in sheet.head[:15] for text in row[:8] for word in re.findall(r"[^\W\da-z_]+", text)}
    named = {code for word in words if word[-1] in "都道府県" and (code := context.directory.find_prefecture(word))}
    # Column A has the name without its 都, 府 or 県.
    named = named or {code for row in sheet.head[:15] if (code := context.directory.find_prefecture(row[0]))}
    if len(named) == 1:
        return named.pop()
    if context.prefecture:
        return context.prefecture
    from_name = re.match(r"(0[1-9]|[1-3][0-9]|4[0-7])_?[a-z]{3}", sheet.file.rpartition("/")[2].lower())
    if from_name:
        return from_name[1]
    cause = Label(
        "どの都道府県の値かがファイルから分かりません。都道府県を指定するか、元のファイル名（例：13tokyo.xlsx）に戻してください。",
        "The file does not say which prefecture it is for. Give it, or restore the file's name (such as 13tokyo.xlsx).",
    )
    raise NeedsAnswer(book.error(cause), "prefecture")


def _year(sheet: Sheet, context: Context) -> int:
    if found := _SHEET_NAME.fullmatch(fold(sheet.name)):
        year = int(found[1])
        return year if year > 99 else year + (1900 if year >= 90 else 2000)
    return context.year_for(sheet)


def _read_table(table: _Table, area: str, year: int, source: str, out: Collector) -> None:
    is_carbon = table.unit != "TJ"
    unit = CARBON.unit if is_carbon else CARRIER_ENERGY.unit

    def add(indicator: str, breakdown: str, rows: Sequence[int], codes: Sequence[str]) -> None:
        value = table.value(rows, codes)
        value = value._replace(number=value.number * conversion(table.unit, unit))
        out.add(
            area, year, indicator, breakdown, value, unit, table.sheet.place(rows[0], table.columns[codes[0]]), source
        )

    farming, mining, construction = table.primary_industries()
    sectors = {sector: [table.row(code)] for sector, code in _SECTOR_ROWS.items()}
    sectors |= {"agriculture_forestry_fishery": [farming], "construction_mining": [construction, mining]}
    for members, whole, carbon, energy in (
        (sectors, CARBON, CARRIER_CARBON, CARRIER_ENERGY),
        ({MINING: [mining]}, INDUSTRY_CARBON, INDUSTRY_CARRIER_CARBON, INDUSTRY_ENERGY),
    ):
        for member, rows in members.items():
            for row in rows:
                table.check_row(row)
            if is_carbon:
                add(whole.id, str(member), rows, [_AFTER_ALLOCATION])
            if table.value(rows, [_TOTAL]).key:
                continue
            for group, code in _GROUP_COLUMNS.items():
                codes = [code, *_LOSSES.get(group, [])] if is_carbon else [code]
                add((carbon if is_carbon else energy).id, f"{member}/{group}", rows, codes)
    if is_carbon:
        for industry in BUSINESSES.items:
            code = _ALONE.get(industry, BALANCE_ROWS[industry])
            if code in table.rows:
                add(INDUSTRY_CARBON.id, str(industry), [table.rows[code]], [_AFTER_ALLOCATION])


def read(book: Book, context: Context, out: Collector) -> None:
    # Beside the years' sheets stands one of figures per person, with the same titles and row codes.
    sheets = [book.sheet(name) for name in book.sheet_names if _SHEET_NAME.fullmatch(fold(name))]
    sheets = sheets or [sheet for sheet in book if _recognises(sheet)]
    area = _prefecture(book, sheets[0], context)
    for sheet in sheets:
        year = _year(sheet, context)
        provisional = any("暫定" in text for row in sheet.head[:3] for text in row[:3])
        if provisional:
            out.warn(
                Label("{year}年度の値は暫定値です。", "The figures of FY{year} are provisional.").format(year=year)
            )
        for title in (_CARBON, _ENERGY):
            _read_table(_table(sheet, title), area, year, f"{_TITLE.ja}（暫定値）" if provisional else "", out)


def _recognises(sheet: Sheet) -> bool:
    titled = any(
        fold(title) in text for row in sheet.head for text in row[:8] for title in (_PHYSICAL, _ENERGY, _CARBON)
    )
    coded = any(_row_code(row[:4]) in (_PRIMARY, *_SECTOR_ROWS.values()) for row in sheet.head)
    return titled and (coded or bool(_SHEET_NAME.fullmatch(fold(sheet.name))))


READER = Reader("prefecture_energy", _TITLE, _recognises, read)

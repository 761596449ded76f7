"""Yearly lists of suppliers' factors, laid out as the government publishes them (table 5-8) or a row a supplier."""

import re
from dataclasses import dataclass, field

from kuiki.factors.checks import Entry
from kuiki.factors.files.reading import NO_SOURCE, Defaults, collecting, parse_factor, place_of
from kuiki.factors.suppliers import KINDS, SupplierRows
from kuiki.factors.table import NO_NOTE, FactorRow, FactorTable
from kuiki.formulas import UnitError, parse_unit
from kuiki.labels import Label
from kuiki.sheets import Cell, CellError, Sheet, fold, is_blank, parse_year, split_unit, text_of
from kuiki.sheets.cells import as_typed, is_dash

_HEADERS = {
    "number": r"(登録)?番号|(registration)?number",
    "name": r".{0,6}事業者名|事業者|supplier(name)?",
    "menu": r"メニュー名?|menu",
    "basic": r"基礎排出係数|basic(factor)?",
    "adjusted": r"調整後排出係数|adjusted(factor)?",
    "year": r"年度|year",
    "unit": r"単位|unit",
}
_MENU = re.compile(r"(?:メニュー|menu)?([a-z])")
_FOOTNOTE = re.compile(r"※.*")

NO_YEAR = Label(
    "何年度の係数か分かりません。「年度」の列を加えるか、取り込みの画面で年度を入力してください。",
    "The list has no year. Add a year column, or enter the year on the upload page.",
)
NO_UNIT = Label(
    "単位が分かりません。見出しを「基礎排出係数（t-CO2/kWh）」のようにするか、「単位」の列を加えてください。",
    "The unit is not stated. Head the column like “basic factor (t-CO2/kWh)”, or add a unit column.",
)
NO_SUPPLY = Label(
    "単位「{unit}」からは電気・都市ガス・熱のどれか分かりません。t-CO2/kWh、t-CO2/千m3、t-CO2/GJ などにしてください。",
    "The unit “{unit}” is not one for electricity, city gas or heat, such as t-CO2/kWh, t-CO2/1000m3 or t-CO2/GJ.",
)
NO_SUPPLIER = Label("事業者名が空欄です。", "The supplier's name is empty.")
UNKNOWN_MENU = Label(
    "メニュー「{text}」は読めません。「メニューA」「残差」「参考値」のように書いてください。",
    "The menu “{text}” is not known. Write it like “menu A”, “residual” or “reference”.",
)
BLANK_LIST = (
    Label("登録番号", "Number"),
    Label("事業者名", "Supplier"),
    Label("メニュー", "Menu"),
    Label("年度", "Year"),
    Label("基礎排出係数（t-CO2/kWh）", "Basic factor (t-CO2/kWh)"),
    Label("調整後排出係数（t-CO2/kWh）", "Adjusted factor (t-CO2/kWh)"),
)


@dataclass
class _Header:
    row: int
    columns: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)


def _header(sheet: Sheet, row: int) -> _Header | None:
    header = _Header(row)
    for column, cell in enumerate(sheet.rows[row]):
        title, unit = split_unit(cell)
        if name := next((name for name, words in _HEADERS.items() if re.fullmatch(words, fold(title))), None):
            below = sheet.rows[row + 1][column] if row + 1 < len(sheet.rows) else ""
            header.columns.setdefault(name, column)
            header.units.setdefault(name, unit or split_unit(below)[1])
    return header if "name" in header.columns and header.columns.keys() & KINDS.keys() else None


def _menu_of(cell: Cell) -> str | None:
    text = fold(cell)
    if re.search("残差|residual", text):
        return "residual"
    if re.search("参考値|事業者全体|reference", text):
        return "reference"
    return match[1] if (match := _MENU.fullmatch(text)) else None


def _parse_menu(cell: Cell) -> str:
    if is_blank(cell) or is_dash(cell):
        return "all"
    if menu := _menu_of(cell):
        return menu
    raise CellError(UNKNOWN_MENU, text=text_of(cell)[:40])


def supply_of(unit: str) -> str | None:
    """Electricity and heat have one dimension, so it is the unit's own spelling that tells them apart."""
    below = "".join(atom for atom, power in parse_unit(unit).atoms if power < 0)
    return "electricity" if "Wh" in below else "city_gas" if "m3" in below else "heat" if "J" in below else None


def read(sheet: Sheet, draft: FactorTable, defaults: Defaults, problems: list[Label]) -> list[Entry] | None:
    reader = None
    rows = SupplierRows(draft)
    entries: list[Entry] = []
    for number, _ in sheet.body(0):
        if header := _header(sheet, number):
            reader = _Section(sheet, header, rows, defaults)
        elif reader:
            with collecting(problems):
                entries += (Entry(row, place_of(sheet, number)) for row in reader.rows(number))
    return entries if reader else None


class _Section:
    """The rows under one header. A row with no supplier holds a further menu of the one above."""

    def __init__(self, sheet: Sheet, header: _Header, rows: SupplierRows, defaults: Defaults) -> None:
        self.sheet, self.header, self.supplier_rows, self.defaults = sheet, header, rows, defaults
        self.supplier_row: int | None = None

    def cell(self, row: int, name: str) -> Cell:
        column = self.header.columns.get(name)
        return "" if column is None or row >= len(self.sheet.rows) else self.sheet.rows[row][column]

    def rows(self, row: int) -> list[FactorRow]:
        if not is_blank(self.cell(row, "name")) or not is_blank(self.cell(row, "number")):
            self.supplier_row = row
        found = [(kind, *place) for kind in KINDS if (place := self._value_place(row, kind))]
        if found and (self.supplier_row is None or is_blank(self.cell(self.supplier_row, "name"))):
            raise self.sheet.error(NO_SUPPLIER, row)
        return [self._row(row, self.supplier_row or 0, *each) for each in found]

    def _value_place(self, row: int, kind: str) -> tuple[int, str] | None:
        """The column of a kind's value and its menu. A header may span two columns: the menu, then the value."""
        column, cells = self.header.columns.get(kind), self.sheet.rows[row]
        if column is None:
            return None
        next_header = self.sheet.rows[self.header.row][column + 1 : column + 2]
        menu = _menu_of(cells[column]) if len(fold(cells[column])) > 1 else None
        spans = bool(next_header) and next_header[0] in ("", self.sheet.rows[self.header.row][column])
        if spans and (menu or is_blank(cells[column])):
            column += 1
        cell = cells[column]
        is_subheading = self.supplier_row is None and not re.match(r"[0-9.]", text_of(cell))
        if is_blank(cell) or is_dash(cell) or is_subheading:
            return None
        if menu is None and "menu" in self.header.columns and not self._covers_every_menu(row, kind):
            menu = self.sheet.parse(_parse_menu, row, self.header.columns["menu"])
        return column, menu or "all"

    def _covers_every_menu(self, row: int, kind: str) -> bool:
        """A basic factor written once beside a supplier's several menus is that of the whole supplier."""
        goes_on = is_blank(self.cell(row + 1, "name")) or self.cell(row + 1, "name") == self.cell(row, "name")
        has_more_menus = goes_on and not is_blank(self.cell(row + 1, "menu"))
        return kind == "basic" and row == self.supplier_row and has_more_menus and is_blank(self.cell(row + 1, kind))

    def _of_row_or_supplier(self, row: int, supplier_row: int, name: str) -> int | None:
        return next((each for each in (row, supplier_row) if not is_blank(self.cell(each, name))), None)

    def _row(self, row: int, supplier_row: int, kind: str, column: int, menu: str) -> FactorRow:
        sheet, defaults = self.sheet, self.defaults
        dated, with_unit = (self._of_row_or_supplier(row, supplier_row, name) for name in ("year", "unit"))
        year = defaults.year if dated is None else sheet.parse(parse_year, dated, self.header.columns["year"])
        unit = self.header.units[kind] if with_unit is None else text_of(self.cell(with_unit, "unit"))
        for stated, cause in ((year, NO_YEAR), (unit, NO_UNIT), (defaults.source, NO_SOURCE)):
            if not stated:
                raise sheet.error(cause, row)
        try:
            supply = supply_of(unit)
        except UnitError:
            supply = None
        if supply is None:
            raise sheet.error(NO_SUPPLY, row, unit=unit)
        value, notation = sheet.parse(_parse_marked, row, column)
        values = FactorRow("", NO_NOTE, value, str(parse_unit(unit)), notation, year, year, publication=defaults.source)
        name, number = as_typed(self.cell(supplier_row, "name")), text_of(self.cell(supplier_row, "number"))
        return self.supplier_rows.row(values, supply, kind, " ".join(name.split()), number, menu)


def _parse_marked(cell: Cell) -> tuple[float | None, str]:
    """The published list puts ※ after a factor that is the default value."""
    return parse_factor(_FOOTNOTE.sub("", cell) if isinstance(cell, str) else cell)

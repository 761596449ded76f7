"""What the Ministry's two publications of municipal results share: the ten sectors, their sums and their unit."""

import math
import re

from kuiki.inventory.readers.reading import Collector
from kuiki.labels import Label
from kuiki.sheets import Sheet, column_letters, fold, stated_unit

UNIT = "kt-CO2"
_INDICATOR = "published_emissions"
SECTOR_HEADERS = {
    "manufacturing": {"製造業"},
    "construction_mining": {"建設業・鉱業", "建設・鉱業"},
    "agriculture_forestry_fishery": {"農林水産業"},
    "commercial": {"業務", "業務その他", "業務その他部門", "業務部門"},
    "residential": {"家庭", "家庭部門"},
    "road_passenger": {"旅客自動車", "自動車(旅客)", "旅客"},
    "road_freight": {"貨物自動車", "自動車(貨物)", "貨物"},
    "rail": {"鉄道"},
    "navigation": {"船舶"},
    "incineration_municipal": {"一般廃棄物", "廃棄物分野(一般廃棄物)", "廃棄物"},
}
SUM_HEADERS = {
    "industry": {"産業部門小計"},
    "buildings": {"民生部門小計"},
    "transport": {"運輸部門小計"},
    "total": {"排出量合計", "合計"},
}
_SECTORS = list(SECTOR_HEADERS)
_PARTS = {"industry": slice(0, 3), "buildings": slice(3, 5), "transport": slice(5, 9), "total": slice(0, 10)}
_UNITS = {"1000": UNIT, "千": UNIT, "k": UNIT, "": "t-CO2", "万": "万t-CO2", "百万": "Mt-CO2"}


def unit_above(sheet: Sheet, header: int) -> str:
    """The unit that the titles state. The headers alone imply 1,000 t, which is all a CSV copy keeps."""
    stated = next(filter(None, map(stated_unit, sheet.texts_above(header))), None)
    return unit_named(sheet, stated) if stated else UNIT


def unit_named(sheet: Sheet, text: str) -> str:
    match = re.fullmatch(r"(1000|千|k|万|百万|)(?:t|トン)-?(?:co2)?(?:/年)?", fold(text).replace(",", ""))
    if not match:
        raise sheet.error(Label("単位「{unit}」は読めません。", "The unit “{unit}” is not known."), unit=text)
    return _UNITS[match[1]]


class SectorRows:
    """Reads the ten sectors from the rows of one sheet, and holds them to the sums printed beside them."""

    def __init__(self, sheet: Sheet, columns: dict[str, int], unit: str, out: Collector) -> None:
        self.sheet, self.unit, self.out = sheet, unit, out
        prefix = f"{sheet.name}!" if sheet.name else ""
        self.sectors = [(name, columns[name], prefix + column_letters(columns[name])) for name in _SECTORS]
        self.sums = [(columns[name], parts) for name, parts in _PARTS.items() if name in columns]
        self.has_fractions = False

    def is_empty(self, number: int) -> bool:
        return not any(fold(self.sheet.rows[number][column]) for _, column, _ in self.sectors)

    def add(self, number: int, area: str, year: int) -> None:
        row, line, unit = self.sheet.rows[number], str(number + 1), self.unit
        numbers = [cell if type(cell := row[column]) is float else -1.0 for _, column, _ in self.sectors]
        if min(numbers) >= 0:
            # Nearly every row of the 17,410 figures is ten plain numbers, which need no parsing.
            self.out.rows += [
                (area, year, _INDICATOR, sector, figure, "", unit, "", place + line)
                for (sector, _, place), figure in zip(self.sectors, numbers, strict=True)
            ]
        else:
            numbers = [self._add_cell(number, area, year, *sector) for sector in self.sectors]
        self.has_fractions = self.has_fractions or any(found % 1 > 0 for found in numbers)
        for column, parts in self.sums:
            if type(cell := row[column]) is not float or abs(cell - sum(numbers[parts])) > 1e-6:
                self._check_sum(number, column, numbers[parts])

    def _add_cell(self, number: int, area: str, year: int, sector: str, column: int, place: str) -> float:
        value = self.sheet.value(number, column)
        if value and value.number < 0:
            raise self.sheet.error(Label("排出量がマイナスの値です。", "The emissions are negative."), number, column)
        self.out.add(area, year, _INDICATOR, sector, value, self.unit, f"{place}{number + 1}")
        return value.number if value else math.nan

    def _check_sum(self, number: int, column: int, parts: list[float]) -> None:
        printed = self.sheet.value(number, column)
        if printed is None:
            return
        # A copy saved as shown is rounded, so each figure may be half of its last digit away.
        figures = [printed.number, *parts]
        decimals = next((places for places in range(6) if all(round(n, places) == n for n in figures)), 6)
        if abs(printed.number - sum(parts)) > len(figures) * 0.5 * 10**-decimals:
            cause = Label(
                "小計・合計（{printed:,.3f}）が内訳の和（{added:,.3f}）と合いません。"
                "列がずれたり、値が書き換えられたりしていないか確かめてください。",
                "The sum printed here ({printed:,.3f}) is not that of its parts ({added:,.3f}). "
                "Look for a shifted column or an edited value.",
            )
            raise self.sheet.error(cause, number, column, printed=printed.number, added=sum(parts))

    def warn_if_rounded(self) -> None:
        if self.unit == UNIT and not self.has_fractions:
            self.out.is_rounded = True
            self.out.warn(
                Label(
                    "値が千t単位に丸められ、小さな値は 0 になっています。できれば元のExcelを使ってください。",
                    "The figures are rounded to 1,000 t, so small ones show as 0. Prefer the original workbook.",
                )
            )

"""資源エネルギー庁 総合エネルギー統計: Japan's energy balance, whose rows and columns carry codes."""

import math
import re
from collections import Counter
from collections.abc import Sequence

from kuiki.inventory.readers.balance_by_carrier import read_by_carrier
from kuiki.inventory.readers.reading import NATION, Collector, Context, Reader
from kuiki.labels import Label
from kuiki.sheets import Book, Sheet, Value, find_years, fold

_ROW_CODE = re.compile(r"#[0-9]{6}")
_COLUMN_CODE = re.compile(r"\$[0-9a-z][0-9]{3}")
ENERGY_USE = "$1499"
TRANSPORT_ROWS = {
    "road_passenger": ("#811000", "#811500", "#812000"),
    "road_freight": ("#851000",),
    "rail": ("#813000", "#852000"),
    "navigation": ("#814000", "#853000"),
    "aviation": ("#815000", "#854000"),
}
_ALL_TRANSPORT = "#800000"


def _code_row(sheet: Sheet) -> int | None:
    for number, row in enumerate(sheet.head):
        if any(_COLUMN_CODE.fullmatch(text) for text in row):
            return number
    return None


class Balance:
    """One sheet of the balance, addressed by row code (`#813000`) and column code (`$1499`)."""

    def __init__(self, sheet: Sheet, code_row: int) -> None:
        self.sheet, self.code_row = sheet, code_row
        codes = list(enumerate(sheet.head[code_row]))
        self.columns = {text.upper(): column for column, text in reversed(codes) if _COLUMN_CODE.fullmatch(text)}
        labels = [column for column, text in codes if not _COLUMN_CODE.fullmatch(text)]
        counts = Counter(c for row in sheet.rows for c in labels if _ROW_CODE.fullmatch(fold(row[c])))
        code_column = counts.most_common(1)[0][0] if counts else 0
        codes = [(number, fold(row[code_column])) for number, row in enumerate(sheet.rows)]
        self.rows = {text: number for number, text in reversed(codes) if _ROW_CODE.fullmatch(text)}
        self.header = range(code_row, min(self.rows.values(), default=code_row))

    def column(self, code: str) -> int:
        if code not in self.columns:
            cause = Label("列コード {code} の列がありません。", "No column has the code {code}.")
            raise self.sheet.error(cause, self.code_row, code=code)
        return self.columns[code]

    def row(self, code: str) -> int:
        if code not in self.rows:
            raise self.sheet.error(
                Label("行コード {code} の行がありません。", "No row has the code {code}."), code=code
            )
        return self.rows[code]

    def header_texts(self, column_code: str) -> list[str]:
        """What stands above a column's figures, folded; its unit is among it."""
        return [fold(self.sheet.rows[number][self.column(column_code)]) for number in self.header]

    def total(self, row_codes: Sequence[str], column_code: str) -> Value:
        """The sum of some rows in one column; a notation key if any of them has no number."""
        values = [self.sheet.value(self.row(code), self.column(column_code)) for code in row_codes]
        if keys := [value.key if value else "NE" for value in values if value is None or value.key]:
            return Value(math.nan, keys[0])
        return Value(sum(value.number for value in values if value))

    def place(self, row_codes: Sequence[str], column_code: str) -> str:
        return self.sheet.place(self.row(row_codes[0]), self.column(column_code))

    def year(self, context: Context) -> int:
        texts = (text for row in self.sheet.head[: self.header.stop] for text in row)
        stated = [
            year for text in texts if re.fullmatch(r"[0-9]{4}(fy|年度)|fy[0-9]{4}", text) for year in find_years(text)
        ]
        return context.year_for(self.sheet, stated)


def find_balance(book: Book, title: str) -> Balance | None:
    """The sheet with this title (folded, such as 炭素単位表) in its name or above its figures."""
    for name in sorted(book.sheet_names, key=lambda name: title not in fold(name)):
        sheet = book.sheet(name)
        titles = [fold(name), *(text for row in sheet.head[:16] for text in row)]
        if (code_row := _code_row(sheet)) is not None and any(title in text for text in titles):
            return Balance(sheet, code_row)
    return None


def _read_transport(carbon: Balance, year: int, out: Collector) -> None:
    if not any(re.fullmatch(r"(10\^?3|1,?000|千|k)t-?c", text) for text in carbon.header_texts(ENERGY_USE)):
        cause = Label("この列の単位が 10^3 tC ではありません。", "The unit of this column is not 10^3 tC.")
        raise carbon.sheet.error(cause, carbon.code_row, carbon.column(ENERGY_USE))
    totals = {sector: carbon.total(rows, ENERGY_USE) for sector, rows in TRANSPORT_ROWS.items()}
    for sector, value in totals.items():
        out.add(NATION, year, "carbon", sector, value, "kt-C", carbon.place(TRANSPORT_ROWS[sector], ENERGY_USE))
    if _ALL_TRANSPORT in carbon.rows:
        printed, added = carbon.total([_ALL_TRANSPORT], ENERGY_USE).number, sum(v.number for v in totals.values())
        if abs(printed - added) > 0.001 * printed:
            warning = Label(
                "運輸の計（{printed:,.0f}）が自動車・鉄道・船舶・航空の和（{added:,.0f}）と合いません。",
                "The total for transport ({printed:,.0f}) is not the sum of road, rail, ships and air ({added:,.0f}).",
            )
            out.warn(warning.format(printed=printed, added=added))


def read(book: Book, context: Context, out: Collector) -> None:
    carbon = find_balance(book, "炭素単位表")
    if carbon is None:
        cause = Label(
            "総合エネルギー統計ですが、「炭素単位表」のシートがありません。",
            "This is the energy balance, but it has no carbon table (炭素単位表).",
        )
        raise book.error(cause)
    year = carbon.year(context)
    _read_transport(carbon, year, out)
    read_by_carrier(carbon, find_balance(book, fold("エネルギー単位表")), TRANSPORT_ROWS, year, out)


def _recognises(sheet: Sheet) -> bool:
    return _code_row(sheet) is not None and any(_ROW_CODE.fullmatch(text) for row in sheet.head for text in row)


READER = Reader(
    "energy_balance",
    Label("資源エネルギー庁「総合エネルギー統計」", "Agency for Natural Resources and Energy, energy balance of Japan"),
    _recognises,
    read,
)

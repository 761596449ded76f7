"""A table of quantities. One table gives a page, a chart, a download and the explanation of each of its numbers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from kuiki.formulas import Key, Quantity, Step, explain
from kuiki.formulas.display import DASH, fiscal_year, format_number
from kuiki.formulas.keys import STATUS_LABELS
from kuiki.labels import Label

TONNES = Label.plain("t-CO₂e")
PERCENT = Label.plain("%")
SECTOR_HEADING = Label("部門・分野", "Sector")
SUM = Label("合計", "Total")
REMARK = Label("備考", "Remark")
_WITH_UNIT = Label("{name}（{unit}）", "{name} ({unit})")
_CELL_NAME = Label("{row}：{column}", "{row}: {column}")
_IN_YEAR = Label("{name}：{year}", "{name}: {year}")


@dataclass(frozen=True)
class Column:
    id: str
    label: Label
    unit: Label | None = None  # where it is not the table's
    digits: int = 0
    signed: bool = False
    year: int | None = None  # where it is not the table's

    @property
    def heading(self) -> Label:
        return with_unit(self.label, self.unit)


@dataclass(frozen=True)
class Row:
    id: str
    label: Label
    cells: Mapping[str, Quantity]  # by column; a column left out does not apply to this row
    kind: str = ""  # part (of the subtotal above), subtotal or total
    colour: str = ""
    remark: Label | None = None
    partial: frozenset[str] = frozenset()  # columns whose number leaves something out


@dataclass(frozen=True)
class Cell:
    column: Column
    value: float | None
    key: Key
    is_partial: bool

    @property
    def applies(self) -> bool:
        return self.key != Key.ABSENT

    @property
    def has_number(self) -> bool:
        return self.key in (Key.OK, Key.PARTIAL)

    @property
    def text(self) -> str:
        if self.has_number:
            return format_number(self.value, self.column.digits, signed=self.column.signed)
        return str(STATUS_LABELS[self.key.status]) if self.applies else DASH

    @property
    def plain(self) -> float | str | None:
        """Unrounded, or the notation key; None where the column does not apply."""
        return self.value if self.has_number else self.key.status if self.applies else None


@dataclass(frozen=True)
class Table:
    id: str
    title: Label
    heading: Label  # of the first column
    columns: Sequence[Column]
    rows: Sequence[Row]
    unit: Label | None = TONNES
    year: int | None = None
    lead: Label | None = None
    notes: Sequence[Label] = field(default_factory=list)
    chart: str = ""  # stacked or lines (a series a row), across (a bar a row), or waterfall (of the total row)

    @property
    def full_title(self) -> Label:
        return _IN_YEAR.format(name=self.title, year=fiscal_year(self.year, era=False)) if self.year else self.title

    @property
    def has_remarks(self) -> bool:
        return any(row.remark for row in self.rows)

    def row(self, row_id: str) -> Row:
        return {row.id: row for row in self.rows}[row_id]

    def cells(self, row: Row) -> list[Cell]:
        return [self._cell(row, column) for column in self.columns]

    def value(self, row_id: str, column_id: str | int) -> float | None:
        return self._cell(self.row(row_id), self._column(str(column_id))).value

    def year_of(self, column_id: str) -> int | None:
        return self._column(column_id).year or self.year

    def step(self, row_id: str, column_id: str) -> Step:
        """How one number was made. Raises KeyError for a cell that the table does not have."""
        row, column = self.row(row_id), self._column(column_id)
        quantity = row.cells[column_id]
        if quantity.label is None:
            quantity = quantity.named(
                _CELL_NAME.format(row=row.label, column=self.title if column.year else column.label)
            )
        return explain(quantity, year=self.year_of(column_id))

    def csv_rows(self) -> Iterator[list[Any]]:
        remark = [REMARK] if self.has_remarks else []
        yield [with_unit(self.heading, self.unit), *(column.heading for column in self.columns), *remark]
        for row in self.rows:
            numbers = [DASH if cell.plain is None else cell.plain for cell in self.cells(row)]
            yield [row.label, *numbers, *([row.remark] if remark else [])]
        yield from ([Label("※{note}", "Note: {note}").format(note=note)] for note in self.notes)

    def _column(self, column_id: str) -> Column:
        return {column.id: column for column in self.columns}[column_id]

    def _cell(self, row: Row, column: Column) -> Cell:
        if column.id not in row.cells:
            return Cell(column, None, Key.ABSENT, is_partial=False)
        value, key = row.cells[column.id].cell(year=column.year or self.year)
        is_partial = key.has_number and (column.id in row.partial or key == Key.PARTIAL)
        return Cell(column, value + 0.0 if key.has_number else None, key, is_partial)


def with_unit(name: Label, unit: Label | None) -> Label:
    return _WITH_UNIT.format(name=name, unit=unit) if unit else name


def year_columns(years: Sequence[int], digits: int = 0) -> list[Column]:
    return [Column(str(year), fiscal_year(year, era=False), digits=digits, year=year) for year in years]


def each_year(quantity: Quantity, years: Sequence[int]) -> dict[str, Quantity]:
    return dict.fromkeys(map(str, years), quantity)


def used_columns(columns: Sequence[Column], rows: Sequence[Row], year: int | None) -> list[Column]:
    """Those in which some row has a figure, or lacks one."""
    return [
        column
        for column in columns
        if any(column.id in row.cells and row.cells[column.id].cell(year=year)[1] != Key.ABSENT for row in rows)
    ]

"""One sheet as a rectangle of cells. Rows and columns count from 0 here, and as in Excel in messages."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from kuiki.labels import Label
from kuiki.sheets.cells import Cell, Value, fold, is_blank, parse_value, text_of
from kuiki.sheets.errors import CellError, SheetError

Parsed = TypeVar("Parsed")
Merge = tuple[tuple[int, int], tuple[int, int]]
HEAD_ROWS = 60


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@dataclass(eq=False)
class Sheet:
    file: str
    name: str  # empty for a CSV file
    rows: list[list[Cell]]
    merges: Sequence[Merge] = ()
    delimiter: str = ""  # of a CSV file

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    @cached_property
    def head(self) -> list[list[str]]:
        """The first rows, folded for comparison: where titles and headers are looked for."""
        return [[fold(cell) for cell in row] for row in self.rows[:HEAD_ROWS]]

    def body(self, start: int) -> Iterator[tuple[int, list[Cell]]]:
        """The rows from `start` on that hold anything, with their numbers."""
        width = self.width
        for number in range(start, len(self.rows)):
            row = self.rows[number]
            if row.count("") < width and not all(map(is_blank, row)):
                yield number, row

    def texts_above(self, row: int) -> list[str]:
        return [text for cells in self.rows[:row] for cell in cells if (text := text_of(cell))]

    def place(self, row: int, column: int | None = None) -> str:
        """A cell or a row as Excel's name box has it: `一覧表!E5`, or `5:5` for a row of a CSV file."""
        reference = f"{row + 1}:{row + 1}" if column is None else f"{column_letters(column)}{row + 1}"
        return f"{self.name}!{reference}" if self.name else reference

    def error(self, cause: Label, row: int | None = None, column: int | None = None, **fields: object) -> SheetError:
        return SheetError(
            cause.format(**fields) if fields else cause,
            file=self.file,
            sheet=self.name,
            row=None if row is None else row + 1,
            column="" if column is None else column_letters(column),
        )

    def parse(self, parser: Callable[[Cell], Parsed], row: int, column: int) -> Parsed:
        """Apply a cell parser, adding the place to its complaint."""
        try:
            return parser(self.rows[row][column])
        except CellError as error:
            raise self.error(error.cause, row, column) from None

    def value(self, row: int, column: int, *, dash: str = "NE", unit: str = "") -> Value | None:
        """The number or mark in a cell, None if it is empty. No unit but `unit` may follow the number."""
        value = self.parse(lambda cell: parse_value(cell, dash), row, column)
        if value and value.unit not in ("", unit):
            cause = Label("「{text}」は数値として読めません。", "“{text}” is not a number.")
            raise self.error(cause, row, column, text=text_of(self.rows[row][column]))
        return value


@dataclass(eq=False)
class TurnedSheet(Sheet):
    """A sheet whose table has its rows and columns exchanged. Messages still name the cells of the original."""

    first_row: int = 0

    @classmethod
    def of(cls, sheet: Sheet, first_row: int, label_columns: int, corner: str) -> "TurnedSheet":
        """Turn the table that starts at `first_row`; `corner` heads what was its header row."""
        turned = [list(cells) for cells in zip(*sheet.rows[first_row:], strict=True)]
        for cells in turned[:label_columns]:
            cells[0] = corner
        titles: list[list[Cell]] = [[" ".join(map(text_of, row))] for row in sheet.rows[:first_row]]
        rows = [row + [""] * (len(turned[0]) - 1) for row in titles] + turned
        return cls(sheet.file, sheet.name, rows, first_row=first_row)

    def _original(self, row: int, column: int | None) -> tuple[int, int]:
        return self.first_row + (column or 0), max(row - self.first_row, 0)

    def place(self, row: int, column: int | None = None) -> str:
        return super().place(*self._original(row, column))

    def error(self, cause: Label, row: int | None = None, column: int | None = None, **fields: object) -> SheetError:
        row, column = (None, None) if row is None else self._original(row, column)
        return super().error(cause, row, column, **fields)

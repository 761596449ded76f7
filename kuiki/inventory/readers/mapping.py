"""What the columns of an unknown table mean, in a form that can be stored and applied to next year's file."""

import hashlib
from collections import defaultdict
from dataclasses import asdict, dataclass, field
from typing import Any

from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.readers.directory import AreaDirectory
from kuiki.inventory.readers.entries import Walk
from kuiki.inventory.readers.reading import Collector, Context, Reading
from kuiki.inventory.readers.table import Column, Table, find_table
from kuiki.inventory.readers.vocabulary import Target, parse_breakdown, unit_in_labels
from kuiki.labels import Label
from kuiki.sheets import Book, CellError, text_of

TITLE = Label("列を指定して取り込んだ表", "A table read through a mapping")
_NO_TABLE = Label(
    "数値の入った表が見つかりません。見出しの行と、その下に数値のある表にしてください。",
    "No table of numbers was found. It needs a header row with figures beneath it.",
)
_NOT_MAPPED = Label("取り込み先を指定しなかった列・行", "A column or row that was not given an indicator")
_GONE = Label("指定された列「{name}」がこの表にありません。", "The mapped column “{name}” is not in this table.")


@dataclass(frozen=True)
class Series:
    """The figures of one column, or of all columns of years, in the rows whose labels match `where`."""

    column: str
    where: dict[str, str] = field(default_factory=dict)
    indicator: str = ""
    breakdown: str = ""
    unit: str = ""  # for figures that have none written beside them or in the title


@dataclass(frozen=True)
class Mapping:
    """Columns are named by `Column.key`, never by position. The year and the area are answers, and are not kept."""

    sheet: str
    keys: dict[str, str]  # the column that holds each of code, name, prefecture and year
    series: list[Series]
    dash: str = ""  # NO if a dash means that there is none

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Mapping":
        return cls(stored["sheet"], stored["keys"], [Series(**series) for series in stored["series"]], stored["dash"])

    def apply(
        self,
        book: Book,
        *,
        year: int | None = None,
        directory: AreaDirectory | None = None,
        prefecture: str | None = None,
        area: str | None = None,
    ) -> Reading:
        table = table_in(book, self.sheet).with_keys(self.keys)
        out = Collector(TITLE)
        _read(self, Walk(table, Context(directory or AreaDirectory(), year, prefecture, area), out, self.dash))
        return out.finish("mapping", book)


def tables_in(book: Book) -> list[Table]:
    """The sheets that hold figures under a header, the largest first."""
    tables = [table for sheet in book if (table := find_table(sheet)) and table.having("value")]
    if not tables:
        raise book.error(_NO_TABLE)
    return sorted(tables, key=lambda table: -len(table.sheet.rows))


def table_in(book: Book, sheet: str = "") -> Table:
    tables = tables_in(book)
    return next((table for table in tables if table.sheet.name == sheet), tables[0])


def fingerprint(table: Table) -> str:
    """The same for two editions of one table: its headers, whatever their order and whichever years they name."""
    keys = sorted({column.key for column in table.columns if column.parts})
    return hashlib.sha256("\n".join(keys).encode()).hexdigest()


def _target(series: Series, table: Table) -> Target:
    if series.indicator not in INDICATORS:
        raise table.sheet.error(
            Label("指標「{id}」はありません。", "There is no indicator “{id}”."), id=series.indicator
        )
    indicator = INDICATORS[series.indicator]
    try:
        return Target(indicator, parse_breakdown(indicator, [series.breakdown]))
    except CellError as error:
        raise table.sheet.error(error.cause) from None


def _read(mapping: Mapping, walk: Walk) -> None:
    table, sheet = walk.table, walk.sheet
    labels = {column.key: column.index for column in reversed(table.columns)}
    values = defaultdict(list)
    for column in table.having("value"):
        values[column.key].append(column)
    chosen = [(series, _target(series, table)) for series in mapping.series if series.indicator]
    for series, _ in chosen:
        if (
            gone := {*filter(None, mapping.keys.values()), *series.where} - labels.keys()
            or {series.column} - values.keys()
        ):
            raise sheet.error(_GONE, table.header.stop - 1, name=gone.pop())
    for key in values.keys() - {series.column for series, _ in chosen}:
        walk.out.skip(sheet.place(table.header.stop - 1, values[key][0].index), _NOT_MAPPED)

    def matching(number: int) -> list[tuple[Series, Target]]:
        row = sheet.rows[number]
        return [pair for pair in chosen if all(text_of(row[labels[k]]) == text for k, text in pair[0].where.items())]

    def columns_of(number: int) -> list[Column]:
        keys = dict.fromkeys(series.column for series, _ in matching(number))
        if not keys:
            walk.out.skip(sheet.place(number), _NOT_MAPPED)
        return [column for key in keys for column in values[key]]

    for entry in walk.entries(columns_of):
        for series, target in matching(entry.row):
            if series.column == entry.column.key:
                walk.record(entry, target, unit_in_labels(series.where.values()), chosen_unit=series.unit)

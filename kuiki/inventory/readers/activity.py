"""Kuiki's activity format, and any table that names Kuiki's indicators: in a column, its headers or its title."""

import re
from functools import partial

from kuiki.inventory.readers.entries import Entry, Walk
from kuiki.inventory.readers.locate import TOTAL_ROW, is_total
from kuiki.inventory.readers.reading import GENERAL_LAYOUT, Collector, Context, Reader
from kuiki.inventory.readers.table import Column, Table, find_table, role_of
from kuiki.inventory.readers.vocabulary import Target, find_target, parse_breakdown, parse_indicator
from kuiki.labels import Label
from kuiki.sheets import Book, Cell, CellError, Sheet, fold, is_blank, split_unit

_OTHER_COLUMN = Label("「{title}」の列は読みません", "The column “{title}” is not read")
_FIGURES_LEFT = Label(
    "シート「{name}」には数値がありますが、活動量の様式ではないため読んでいません。",
    "The sheet “{name}” has figures, but is not in the activity format and was not read.",
)
_OTHER_SHEET = Label("活動量の表ではないシート", "A sheet that is not a table of activity data")


def _is_plain(column: Column) -> bool:
    """Whether a column's header says no more than "value" or a year."""
    return bool(column.parts) and (not column.heading or role_of(column.heading) in ("value", "year"))


def _named_targets(table: Table) -> dict[Column, Target] | None:
    """For a table with no indicator column: what each value column holds, if that is beyond doubt."""
    # 人口 under such a title is not the resident register's.
    if table.having("text") or any(re.search("国勢|推計|日本人|外国人", title) for title in table.titles):
        return None
    names = (name for text in [*table.titles, table.sheet.name] for name in (text, split_unit(text)[0]))
    in_title = next((target for name in names if (target := find_target(name))), None)
    targets = {
        column: (
            in_title
            if _is_plain(column)
            else find_target(column.heading) or find_target("/".join(column.heading.split()))
        )
        for column in table.having("value")
    }
    found = {column: target for column, target in targets.items() if target}
    is_complete = all(t.breakdown or not t.indicator.breakdowns or table.having("breakdown") for t in found.values())
    return found if found and len(found) == len(targets) and is_complete else None


def _names_an_indicator(cell: Cell) -> bool:
    try:
        return bool(parse_indicator(cell))
    except CellError:
        return False


def _table(sheet: Sheet) -> Table | None:
    table = find_table(sheet)
    if table is None:
        return None
    has_area = any(table.having(role) for role in ("code", "name", "prefecture"))
    if (column := table.index("indicator")) is None:
        return table if has_area and _named_targets(table) else None
    if not any(map(_is_plain, table.having("value"))):
        return None
    # 項目 heads all kinds of tables, which go to the mapping step; the format's own words promise Kuiki's indicators.
    if re.match("indicator|指標|項目id", fold(table.columns[column].parts[-1])):
        return table
    cells = {row[column] for _, row in table.sheet.body(table.header.stop)}
    named = [_names_an_indicator(cell) for cell in cells if not is_blank(cell) and not is_total(cell)]
    return table if any(named) and (all(named) or (has_area and table.having("unit"))) else None


class _Rows:
    """Finds each figure's indicator and breakdown, once for each different spelling."""

    def __init__(self, table: Table) -> None:
        self.sheet, self.indicator = table.sheet, table.index("indicator")
        self.breakdowns = [column.index for column in table.having("breakdown")]
        self.named = {} if self.indicator is not None else _named_targets(table) or {}
        self._found: dict[tuple[object, ...], tuple[Target, str] | None] = {}

    def target(self, entry: Entry) -> tuple[Target, str] | None:
        """The target and any unit in its name; None for a row of totals."""
        row = self.sheet.rows[entry.row]
        key = (
            entry.column.index if self.indicator is None else row[self.indicator],
            *(row[c] for c in self.breakdowns),
        )
        if key not in self._found:
            self._found[key] = self._parse(entry, [row[column] for column in self.breakdowns])
        return self._found[key]

    def _parse(self, entry: Entry, members: list[Cell]) -> tuple[Target, str] | None:
        if self.indicator is None:
            target, unit = self.named[entry.column], ""
        elif is_total(cell := self.sheet.rows[entry.row][self.indicator]) and not _names_an_indicator(cell):
            return None
        else:
            target, unit = self.sheet.parse(parse_indicator, entry.row, self.indicator)
        if target.breakdown and all(map(is_blank, members)):
            return target, unit
        if target.indicator.breakdowns and any(
            fold(member) in ("計", "小計", "合計", "総計", "total") for member in members
        ):
            return None
        column = self.breakdowns[0] if self.breakdowns else entry.column.index
        breakdown = self.sheet.parse(partial(self._breakdown, target, members), entry.row, column)
        return Target(target.indicator, breakdown), unit

    @staticmethod
    def _breakdown(target: Target, members: list[Cell], _cell: Cell) -> str:
        breakdown = parse_breakdown(target.indicator, members)
        if target.breakdown not in ("", breakdown):
            raise CellError(Label("指標名の中の内訳と食い違っています。", "This contradicts the indicator's name."))
        return breakdown


def _read_table(table: Table, context: Context, out: Collector) -> None:
    rows, walk = _Rows(table), Walk(table, context, out)
    columns = list(rows.named) or [column for column in table.having("value") if _is_plain(column)]
    for column in table.columns:
        if column.role in ("value", "text") and column not in columns:
            place = table.sheet.place(table.header.stop - 1, column.index)
            out.skip(place, _OTHER_COLUMN.format(title=column.title))
    for entry in walk.entries(lambda _number: columns):
        if found := rows.target(entry):
            walk.record(entry, *found)
        else:
            out.skip(table.sheet.place(entry.row), TOTAL_ROW)


def read(book: Book, context: Context, out: Collector) -> None:
    for sheet in book:
        if table := _table(sheet):
            _read_table(table, context, out)
        elif sheet.rows:
            out.skip(sheet.name, _OTHER_SHEET)
            if any(isinstance(cell, float) for row in sheet.rows for cell in row):
                out.warn(_FIGURES_LEFT.format(name=sheet.name))


READER = Reader(
    "activity",
    Label("活動量データ", "Activity data"),
    lambda sheet: _table(sheet) is not None,
    read,
    GENERAL_LAYOUT,
)

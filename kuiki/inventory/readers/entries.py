"""Walking a table's body: each figure with the area and year it belongs to."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from kuiki.inventory.readers.locate import NO_STATISTICS, NOTE_ROW, TOTAL_ROW, AreaLocator, is_note, is_total
from kuiki.inventory.readers.reading import EMPTY_CELL, Collector, Context
from kuiki.inventory.readers.table import KEY_ROLES, Column, Table, is_figure
from kuiki.inventory.readers.vocabulary import (
    Target,
    fit_unit,
    fits,
    is_count,
    is_unit,
    unit_label,
    units_for,
    without_period,
)
from kuiki.labels import Label
from kuiki.sheets import Cell, CellError, Value, fold, is_blank, parse_code, parse_value, parse_year, text_of
from kuiki.sheets.cells import as_typed, is_dash, two_ways
from kuiki.sheets.codes import code_digits

_POINT_OR_THOUSANDS = re.compile(r"[-△▲]?[1-9][0-9]{0,2}\.[0-9]{3}")
_NOT_EUROPEAN = re.compile(r"[0-9]{4}|\.[0-9]{1,2}$|^0\.|,[0-9]{3}[,.]")
_DITTO = ("〃", "同上")
_DASH_READ_AS_MISSING = Label(
    "「-」は「値が得られない」（NE）として読みました。該当するものがないという意味なら、NO か 0 と書いてください。",
    "“-” was read as not available (NE). If it means that there is none, write NO or 0.",
)
_UNIT_ASSUMED = Label(
    "「{name}」は単位の記載がないため、{unit}として読みました。", "{name} has no unit; it was read as {unit}."
)
_UNIT_REPLACED = Label(
    "表にある単位「{stated}」は「{name}」に使えないため、指定された「{unit}」で読みました。",
    "The table's unit “{stated}” does not fit {name}, which was read in the chosen unit “{unit}”.",
)
_INCOMPLETE_YEAR = Label("12か月分がそろっていない年度", "A fiscal year with fewer than twelve months")


class Entry(NamedTuple):
    row: int
    column: Column
    area: str
    year: int
    value: Value


class Walk:
    """One pass over one table."""

    def __init__(self, table: Table, context: Context, out: Collector, dash: str = "") -> None:
        self.table, self.sheet, self.context, self.out = table, table.sheet, context, out
        self.dash = dash or table.dash
        self.keys = {role: table.index(role) for role in KEY_ROLES}
        self.unit_column, self.source_column = table.index("unit"), table.index("source")
        self._years: dict[Cell, int] = {}
        self._units: dict[tuple[Target, tuple[str, ...], str], tuple[str, float]] = {}
        self._fill_merged_cells()

    def _fill_merged_cells(self) -> None:
        """A label merged down several rows, or repeated by 〃, stands in each of them."""
        rows, start = self.sheet.rows, self.table.header.stop
        labels = [column.index for column in self.table.columns if column.role not in ("value", "empty", "note")]
        for (top, left), (bottom, _) in self.sheet.merges:
            for number in range(top + 1, min(bottom + 1, len(rows))) if top >= start and left in labels else ():
                rows[number] = [*rows[number][:left], rows[top][left], *rows[number][left + 1 :]]
        for column in labels:
            for number in range(start + 1, len(rows)):
                if rows[number][column] in _DITTO:
                    rows[number][column] = rows[number - 1][column]

    def entries(self, columns_of: Callable[[int], Sequence[Column]]) -> Iterator[Entry]:
        """The figures in the columns that `columns_of` names for each row. Months are added up into fiscal years."""
        locate = self._locator()
        headers = self.sheet.rows[self.table.header.start : self.table.header.stop]
        values = [column.index for column in self.table.having("value")]
        unheaded = [] if self.sheet.name else self._beyond_the_header()
        for number, row in self.sheet.body(self.table.header.stop):
            if unheaded:
                self._refuse_surplus(number, unheaded)
            if all(is_blank(row[index]) for index in values) or row in headers or self._is_note(row, values):
                is_note = len(row) - row.count("") == 1 or row in headers or self._is_note(row, values)
                self.out.skip(self.sheet.place(number), NOTE_ROW if is_note else EMPTY_CELL)
                continue
            area = TOTAL_ROW if self._is_total(row) else locate(number)
            if isinstance(area, Label):
                self.out.skip(self.sheet.place(number), area)
            else:
                yield from self._row_entries(number, area, columns_of(number))

    def _beyond_the_header(self) -> list[int]:
        last = max(column.index for column in self.table.columns if column.parts)
        return list(range(last + 1, self.sheet.width))

    def _refuse_surplus(self, number: int, columns: list[int]) -> None:
        row = self.sheet.rows[number]
        for column in columns:
            if not is_blank(row[column]) and not is_note(row[0]):
                cause = Label(
                    "見出しのない列に値があります。桁区切りの「,」で列がずれていないか確かめてください。",
                    "There is a value under no header. A comma inside a number may have shifted the columns.",
                )
                raise self.sheet.error(cause, number, column)

    @staticmethod
    def _is_note(row: list[Cell], values: list[int]) -> bool:
        first = next(cell for cell in row if not is_blank(cell))
        return isinstance(first, str) and is_note(first) and not any(is_figure(row[index]) for index in values)

    def _is_total(self, row: list[Cell]) -> bool:
        code, name, prefecture, year = ("" if index is None else row[index] for index in self.keys.values())
        if code_digits(code):
            return is_total(year)
        if is_blank(code) and is_blank(name) and self.keys["code"] != self.keys["name"] and is_total(row[0]):
            return True
        return any(is_total(cell) for cell in (code, name, prefecture, year)) and fold(name or code) != "全国計"

    def _locator(self) -> Callable[[int], str | Label]:
        code, name, prefecture, _ = self.keys.values()
        if code is None and name is None and prefecture is None:
            area = self._stated_area() or self.context.area_for(self.sheet)
            return lambda _number: area
        if code is None:
            code, name = name, None
        is_own_format = code is not None and self.table.columns[code].heading == "area"
        keys = {"code": code, "name": name, "prefecture": prefecture}
        warn = self.out.warn if is_own_format else None
        locator = AreaLocator(self.sheet, self.context, self.table.header.stop, warn=warn, **keys)
        namesake = self._northern_namesake(code)
        return lambda number: NO_STATISTICS if number == namesake else locator.locate(number)

    def _stated_area(self) -> str | None:
        for text in self.table.stated("code", "name", "prefecture"):
            found = [parse_code(text)] if len(code_digits(text)) >= 5 else self.context.directory.find(text)
            if len(found) == 1 and len(found[0]) == 5:
                return found[0]
        return None

    def _northern_namesake(self, column: int | None) -> int | None:
        """北海道 has two villages called 泊村. A list by name that has both shows nothing for the one in 北方領土."""
        if column is None or self.keys["year"] is not None:
            return None
        rows = [number for number, row in enumerate(self.sheet.rows) if row[column] == "泊村"]
        figures = [text_of(self.sheet.rows[rows[1]][c.index]) for c in self.table.having("value")] if rows[1:] else []
        return rows[1] if len(rows) == 2 and not any(re.search("[1-9]", text) for text in figures) else None

    def _row_entries(self, number: int, area: str, columns: Sequence[Column]) -> Iterator[Entry]:
        months: dict[tuple[str, int], list[Entry]] = defaultdict(list)
        for column in columns:
            value = self._value(number, column.index)
            if value is None:
                self.out.skip(self.sheet.place(number, column.index), EMPTY_CELL)
                continue
            entry = Entry(number, column, area, column.year or self._year(number), value)
            if column.month:
                months[column.key, entry.year].append(entry)
            else:
                yield entry
        for entries in months.values():
            if len({entry.column.month for entry in entries}) != 12 or len(entries) != 12:
                self.out.skip(self.sheet.place(number, entries[0].column.index), _INCOMPLETE_YEAR)
            else:
                yield entries[0]._replace(value=add_values([entry.value for entry in entries]))

    def _value(self, number: int, column: int) -> Value | None:
        value = self.sheet.parse(lambda cell: parse_value(cell, self.dash or "NE"), number, column)
        if value and value.unit and not is_unit(value.unit):
            return self.sheet.value(number, column)
        if value and value.key and not self.dash and is_dash(self.sheet.rows[number][column]):
            self.out.warn(_DASH_READ_AS_MISSING)
        return value

    def _year(self, number: int) -> int:
        column = self.keys["year"]
        if column is None:
            return self.context.year_for(self.sheet, self.table.stated_years)
        cell = self.sheet.rows[number][column]
        if cell not in self._years:
            is_empty = is_blank(cell) and all(
                is_blank(row[column]) for row in self.sheet.rows[self.table.header.stop :]
            )
            stated = self.context.year_for(self.sheet, self.table.stated_years) if is_empty else None
            self._years[cell] = stated or self.sheet.parse(parse_year, number, column)
        return self._years[cell]

    def written_units(self, entry: Entry) -> tuple[str, ...]:
        """The units written for this very figure: in its cell, its row and its header."""
        in_row = "" if self.unit_column is None else text_of(self.sheet.rows[entry.row][self.unit_column])
        return tuple(unit for unit in (entry.value.unit, in_row.strip("-"), entry.column.unit) if unit)

    def record(self, entry: Entry, target: Target, unit: str = "", *, chosen_unit: str = "") -> None:
        """Add a figure in its indicator's own unit.

        `unit` was read elsewhere in the row, and must agree with any other. `chosen_unit` comes from outside the file.
        """
        written = self.written_units(entry) + ((unit,) if unit else ())
        try:
            if (target, written, chosen_unit) not in self._units:
                self._units[target, written, chosen_unit] = self._unit(target, written, chosen_unit)
            own_unit, scale = self._units[target, written, chosen_unit]
            value = self._checked(entry, target, scale)
        except CellError as error:
            raise self.sheet.error(error.cause, entry.row, entry.column.index) from None
        source = "" if self.source_column is None else as_typed(self.sheet.rows[entry.row][self.source_column])
        place = self.sheet.place(entry.row, entry.column.index)
        self.out.add(entry.area, entry.year, target.indicator.id, target.breakdown, value, own_unit, place, source)

    def _unit(self, target: Target, written: tuple[str, ...], chosen: str) -> tuple[str, float]:
        if chosen:
            # The file's own unit wins, so that a remembered choice cannot rescale an edition that changed its unit.
            stated = tuple(_with_substance(target, unit, chosen) for unit in written or self.table.stated_units)
            usable = tuple(unit for unit in stated if fits(target, unit) or (written and is_unit(unit)))
            if stated and not usable:
                self.out.warn(_UNIT_REPLACED.format(stated=stated[0], name=target.indicator.label, unit=chosen))
            written = usable or (chosen,)
        written = written or self._fitting_titles(target)
        fitted = {fit_unit(target, unit) for unit in written}
        if len(fitted) > 1:
            cause = Label("単位が2通りに書かれています（{units}）。", "The unit is given two ways ({units}).")
            raise CellError(cause, units=Label.join([Label.plain(unit) for unit in dict.fromkeys(written)]))
        if fitted:
            return fitted.pop()
        name, unit = target.indicator.label, units_for(target)[0]
        if is_count(target):
            self.out.warn(_UNIT_ASSUMED.format(name=name, unit=unit_label(unit)))
        elif unit not in ("", "1"):
            cause = Label(
                "「{name}」の単位がありません。単位の列か見出しに書いてください（例：{unit}）。",
                "{name} has no unit. Write it in a unit column or in the header (such as {unit}).",
            )
            raise CellError(cause, name=name, unit=unit_label(unit))
        return unit or "1", 1.0

    def _fitting_titles(self, target: Target) -> tuple[str, ...]:
        """Of the units in the title, those for this indicator; all of them if none is, so that it is refused."""
        stated = self.table.stated_units
        return tuple(unit for unit in stated if fits(target, unit)) or tuple(stated)

    def _points_may_group(self, target: Target, scale: float) -> bool:
        """Whether 1.234 could be a thousand and more: in a count of people, or in a file saved the European way."""
        return (scale == 1 and is_count(target)) or self._may_be_european

    @cached_property
    def _may_be_european(self) -> bool:
        if self.sheet.delimiter != ";":
            return False
        columns, rows = self.table.having("value"), self.sheet.rows[self.table.header.stop :]
        return not any(_NOT_EUROPEAN.search(text_of(row[column.index])) for row in rows for column in columns)

    def _checked(self, entry: Entry, target: Target, scale: float) -> Value:
        if entry.value.key:
            return entry.value
        cell, indicator = self.sheet.rows[entry.row][entry.column.index], target.indicator
        if (
            isinstance(cell, str)
            and _POINT_OR_THOUSANDS.fullmatch(text_of(cell))
            and self._points_may_group(target, scale)
        ):
            raise two_ways(text_of(cell))
        number = entry.value.number if scale == 1 else float(f"{entry.value.number * scale:.15g}")
        if number < 0 and not indicator.signed:
            raise CellError(
                Label("「{name}」はマイナスの値になりません。", "{name} cannot be negative."), name=indicator.label
            )
        if not math.isfinite(number) or (indicator.maximum is not None and number > indicator.maximum):
            cause = Label(
                "「{name}」の値（{number:g}）が大きすぎます。", "The value of {name} ({number:g}) is too large."
            )
            raise CellError(cause, name=indicator.label, number=number)
        if 0 < number < 1 and indicator.unit == "%" and not entry.value.unit:
            warning = Label(
                "「{name}」に 1% 未満の値があります。30% のつもりで 0.3 と入っていないか確かめてください。",
                "{name} has values below 1%. Check that 0.3 does not stand for 30%.",
            )
            self.out.warn(warning.format(name=indicator.label))
        return Value(number)


def _with_substance(target: Target, written: str, chosen: str) -> str:
    """A table headed 千t seldom says of what; the chosen unit (t-CO2) does."""
    completed = f"{without_period(written)}-{chosen.partition('-')[2]}"
    return completed if not fits(target, written) and fits(target, completed) else written


def add_values(values: Sequence[Value]) -> Value:
    """A sum that has a number only if every part has one or does not occur."""
    keys = {value.key for value in values}
    if missing := sorted(keys & {"C", "NE"}):
        return Value(math.nan, missing[-1])
    numbers = [value for value in values if not value.key]
    return Value(math.fsum(value.number for value in numbers), unit=numbers[0].unit) if numbers else values[0]

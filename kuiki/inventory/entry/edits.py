"""What was typed into a grid: reading it, questioning it and saving it."""

import hashlib
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from kuiki.formulas import conversion, parse_unit
from kuiki.formulas.display import format_significant
from kuiki.inventory import observations
from kuiki.inventory.entry.grid import SHOWN_FIGURES, Box, Grid, Line
from kuiki.inventory.entry.units import unit_id
from kuiki.inventory.methods.catalogue import join_members
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.inventory.models import Revision
from kuiki.inventory.values import InvalidValues, Value
from kuiki.labels import Label, UserError
from kuiki.sheets import fold, parse_value

JUMP = 10
BLANK_LINES = 3
CHOOSE = Label("「{axis}」を入力してください。", "Give the “{axis}”.")
AT = Label("{name} {year}年度：{text}", "{name}, FY{year}: {text}")
_JUMPS = Label(
    "{new} は、{year}年度の {old} と10倍以上違います。", "{new} differs tenfold or more from {old} in FY{year}."
)
_REPLACES_TENFOLD = Label(
    "{new} は、置き換える前の {old} と10倍以上違います。", "{new} differs tenfold or more from the {old} it replaces."
)
_UNUSUAL = Label(
    "{new} は、係数一覧にある同じ種類の値（{usual}）と10倍以上違います。",
    "{new} differs tenfold or more from the library's factor of this kind, {usual}.",
)
_REPLACES = Label("入力済みの {old} を {new} に置き換えます。", "{new} replaces the {old} entered earlier.")


def amount_text(value: Value | None) -> Label:
    if value is None:
        return Label("（値なし）", "(no value)")
    if value.value is None:
        return Label.plain(value.key)
    number = format_significant(value.value, SHOWN_FIGURES)
    return Label.join([part for part in (Label.plain(number), parse_unit(value.unit).label) if part], " ", " ")


def _ratio(new: Value | None, old: Value | None) -> float | None:
    if not (new and old and new.value and old.value and parse_unit(new.unit).converts_to(old.unit)):
        return None
    return new.value * conversion(new.unit, old.unit) / old.value


def _is_jump(new: Value, old: Value | None) -> bool:
    ratio = abs(_ratio(new, old) or 1)
    return round(max(ratio, 1 / ratio), 9) >= JUMP


def _is_same(new: Value, old: Value | None) -> bool:
    if old is None or not (new.value and old.value):
        return old is not None and (new.value, new.key) == (old.value, old.key)
    return math.isclose(_ratio(new, old) or 0, 1, rel_tol=10 ** (1 - SHOWN_FIGURES))


@dataclass(frozen=True)
class Edit:
    line: Line
    box: Box
    value: Value  # with neither number nor key, it removes the area's value

    @property
    def removes(self) -> bool:
        return self.value.value is None and not self.value.key


class Sheet:
    """A grid's lines with what was posted laid over them. Only a cell that differs from the grid is an edit."""

    def __init__(self, grid: Grid, breakdowns: Sequence[str], years: Sequence[int]) -> None:
        self.grid, self.years = grid, years
        self.lines = [grid.line(breakdown, years) for breakdown in breakdowns]
        if grid.takes_new_rows:
            self.lines += [grid.new_line(number, years) for number in range(BLANK_LINES)]
        self.edits: list[Edit] = []

    def read(self, posted: Mapping[str, Any]) -> None:
        numbers = {int(found[1]) for name in posted if (found := re.fullmatch("new([0-9]{1,4})-unit", name))}
        if self.grid.takes_new_rows:
            self.lines += [self.grid.new_line(n, self.years) for n in sorted(numbers) if n >= BLANK_LINES]
        for line in self.lines:
            if line.is_new:
                self._read_members(line, posted)
            shown_unit = line.unit
            if (unit := posted.get(f"{line.name}-unit")) in [choice.id for choice in line.units]:
                line.unit = unit
            if line.breakdown is not None and not line.is_new and line.unit != shown_unit:
                for box, again in zip(
                    line.boxes, self.grid.line(line.breakdown, self.years, line.unit).boxes, strict=True
                ):
                    box.hint = again.hint
            for box in line.boxes:
                if box.name in posted and (posted[box.name].strip(), line.unit) != (box.text, shown_unit):
                    box.text = posted[box.name].strip()
                    self._read_box(line, box)

    def _read_members(self, line: Line, posted: Mapping[str, Any]) -> None:
        grid = self.grid
        for number, axis in enumerate(grid.axes):
            typed = " ".join(posted.get(f"{line.name}-member{number}", line.members[number]).split())
            # A name that differs only in spacing or width is the same plant, not a second one.
            known = {fold(name): name for name in self.names(number)} if axis.is_free else {}
            line.members[number] = known.get(fold(typed), typed) if axis.is_free or typed in axis.by_id else ""
        breakdown = join_members(line.members)
        line.units = grid.units(breakdown)
        line.unit = line.units[0].id
        if all(line.members):
            line.breakdown, line.labels = breakdown, grid.labels(breakdown)
        elif any(posted.get(box.name, "").strip() for box in line.boxes):
            line.problem = CHOOSE.format(axis=grid.axes[line.members.index("")].label)

    def names(self, position: int) -> list[str]:
        """The names already in use on a breakdown that staff name."""
        grid = self.grid
        stored = [grid.indicator.split(breakdown)[position] for breakdown in grid.breakdowns]
        return list(dict.fromkeys([*stored, *grid.subject.names.get(grid.axes[position].name, ())]))

    def _read_box(self, line: Line, box: Box) -> None:
        if line.breakdown is None:
            return
        try:
            typed = parse_value(box.text)
            unit = unit_id(typed.unit) if typed and typed.unit else line.unit
        except UserError as error:
            box.problem, box.is_typed = error.message, True
            return
        number, key = (None, "") if typed is None else (None if typed.key else typed.number, typed.key)
        value = self.grid.value(line.breakdown, box.year, number, key, unit)
        if (box.own is not None) if typed is None else not _is_same(value, self._own(value)):
            box.is_typed = True
            self.edits.append(Edit(line, box, value))

    def _own(self, value: Value) -> Value | None:
        stored = self.grid.own.get(value.breakdown, {}).get(value.year)
        return stored.value if stored else None

    @property
    def problems(self) -> list[Label | str]:
        found = [line.problem for line in self.lines if line.problem]
        boxes = ((line, box) for line in self.lines for box in line.boxes if box.problem)
        return found + [AT.format(name=line.title, year=box.year, text=box.problem) for line, box in boxes]

    def questions(self) -> list[Label]:
        """What looks like a slip of the unit or of a digit."""
        edited = {(edit.value.breakdown, edit.value.year): edit for edit in self.edits}
        asked = ((edit, self._question(edit, edited)) for edit in self.edits if not edit.removes)
        return [AT.format(name=edit.line.title, year=edit.value.year, text=text) for edit, text in asked if text]

    def _question(self, edit: Edit, edited: Mapping[tuple[str, int], Edit]) -> Label | None:
        new, row = edit.value, edit.value.breakdown
        series = {year: stored.value for year, stored in self.grid.reference.get(row, {}).items()}
        own = {year: stored.value for year, stored in self.grid.own.get(row, {}).items()}
        own |= {year: other.value for (name, year), other in edited.items() if name == row}
        series |= {year: value for year, value in own.items() if value.value is not None or value.key}
        numbered = [year for year, value in series.items() if value.value]
        before = max((year for year in numbered if year < new.year), default=None)
        after = min((year for year in numbered if year > new.year), default=None)
        for year in (before, None if (row, after) in edited else after):
            if year and _is_jump(new, series[year]):
                return _JUMPS.format(new=amount_text(new), old=amount_text(series[year]), year=year)
        stored = self._own(new)
        old = stored or self.grid.beneath(row, new.year)[0]
        if _is_jump(new, old):
            return _REPLACES_TENFOLD.format(new=amount_text(new), old=amount_text(old))
        usual = self.grid.usual(row, new.year) if old is None else None
        if _is_jump(new, usual):
            return _UNUSUAL.format(new=amount_text(new), usual=amount_text(usual))
        is_relabelled = stored and stored.value and new.value and _ratio(new, stored) is None
        if stored and (edit.line.is_new or is_relabelled):
            return _REPLACES.format(new=amount_text(new), old=amount_text(stored))
        return None

    def save(self, user: Any, *, dry_run: bool = False, **description: Any) -> Revision | None:
        """Store the edits with their `source`, `note` and `uncertainty`. A refused value gets its `problem`."""
        grid, subject = self.grid, self.grid.subject
        values = [edit.value._replace(**description) for edit in self.edits if not edit.removes]
        remove = [edit.value.cell for edit in self.edits if edit.removes]
        rows = {edit.value.cell: grid.own.get(edit.value.breakdown, {}).get(edit.value.year) for edit in self.edits}
        seen = {cell: row.id if row else None for cell, row in rows.items()}
        name = self.edits[0].line.title if grid.indicator is OWN_FACTOR and self.edits else grid.indicator.label
        try:
            if dry_run:
                observations.compare(values, subject.area, remove=remove, seen=seen)
                return None
            return observations.save(values, subject.area, remove=remove, seen=seen, user=user, description=str(name))
        except InvalidValues as error:
            boxes = {edit.value.cell: edit.box for edit in self.edits}
            for value, problem in error.problems:
                boxes[value.cell].problem = problem
            return None

    def moved_to(self, grid: Grid, breakdowns: Sequence[str]) -> "Sheet":
        """The same edits over a later grid, so that saving again leaves everyone else's changes alone."""
        edited = {edit.line.breakdown: edit.line for edit in self.edits if not edit.line.is_new}
        sheet = Sheet(grid, [], self.years)
        typed = {edit.box.name: edit.box.text for edit in self.edits}
        sheet.lines = [grid.line(name, self.years, edited[name].unit if name in edited else "") for name in breakdowns]
        for box in (box for line in sheet.lines for box in line.boxes):
            box.text, box.is_typed = typed.get(box.name, box.text), box.name in typed
        sheet.lines += [line for line in self.lines if line.is_new]
        return sheet


def digest(questions: Sequence[Label]) -> str:
    """Ties a yes to the very questions that it answered."""
    return hashlib.sha256("\n".join(question.en for question in questions).encode()).hexdigest()[:16]

"""Steps sorted into the cells of a workbook: one for each stored number, and a row for each named step.

Unnamed arithmetic is written into the formula of the step above it. The parts of a sum get rows of their own.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from kuiki.formulas.excel import MOST_RANGES, Address, Cell, Term, runs_of
from kuiki.formulas.explanation import title_of
from kuiki.formulas.grid import AREA, YEAR
from kuiki.formulas.keys import Key
from kuiki.formulas.steps import Step
from kuiki.formulas.units import ONE, without_ratios
from kuiki.labels import Label

# An unnamed step that reads more cells than this gets a row, so that no formula grows too long to follow.
MOST_CELLS_INLINE = 4
PART_OF = Label("{name}の内訳", "Part of: {name}")
TOWARDS = Label("{name}の途中計算", "Towards: {name}")
NONE_ENTERED = Label("入力されたものがありません", "Nothing has been entered")
NOT_FOR_YEAR = Label("この年度に当てはめる値がありません", "No value applies to this year")
_FRACTION = re.compile(r"\d+/\d+")
Remarks = dict[Label, set[int | None]]  # with the years to which each applies


@dataclass(eq=False)
class Row:
    """One step over the years; a step that has no year is under None."""

    title: str
    family: Label
    is_named: bool
    cells: dict[int | None, Cell] = field(default_factory=dict)
    notes: Remarks = field(default_factory=dict)
    shapes: set[tuple[object, ...]] = field(default_factory=set)

    @property
    def step(self) -> Step:
        return next(iter(self.cells.values())).step


def year_of(step: Step) -> int | None:
    year = dict(step.place).get(YEAR)
    return None if year is None else int(year)


def area_of(step: Step) -> Any:
    return dict(step.place).get(AREA)


def is_reason(step: Step) -> bool:
    """A leaf that only says why there is no figure; no number could be typed in its place."""
    origin = step.origin
    return step.value is None and not (origin and (origin.id or origin.source))


class Ledger:
    def __init__(self) -> None:
        self.inputs: dict[Cell, Remarks] = {}
        self.uses: dict[Cell, set[int | None]] = {}  # the years in which each input is used
        self.row_of: dict[Cell, Row] = {}
        self.cell_of: dict[Step, Cell] = {}  # for the steps that were added
        self._cells: dict[Any, Cell] = {}
        self._rows: dict[Any, list[Row]] = {}
        self._terms: dict[Step, tuple[Term, tuple[Label, ...]]] = {}
        self._placed: set[Row] = set()

    def add(self, title: Label, roots: Iterable[Step]) -> list[Row]:
        """Give these steps cells. Returns the rows that are new, each after those that it rests on."""
        self._rows = {}
        for_roots: dict[Row, None] = {}
        for root in roots:
            if root not in self.cell_of:
                (self.cell_of[root],) = self._in_cell(root, title, PART_OF).cells
            if row := self.row_of.get(self.cell_of[root]):
                for_roots[row] = None
        families: dict[Label, list[Row]] = {}
        for row in for_roots:
            families.setdefault(row.family, []).append(row)
        ordered: list[Row] = []
        for rows in families.values():
            self._place(rows, ordered)
        return ordered

    def shape_of(self, term: Term) -> tuple[object, ...]:
        """What a formula has in common with the same formula in another year."""
        return tuple(
            (part.operation, self.row_of.get(part.cell) or (part.cell.title, area_of(part.cell.step)))
            if part.cell
            else part.operation
            for part in term.walk()
        )

    def gather_scattered(self, address_of: Callable[[Cell], Address]) -> list[Row]:
        """Split each sum whose parts lie too far apart for one formula. Returns the rows of its subtotals."""
        subtotals = []
        for cell in [cell for cell in self.row_of if cell.term and len(cell.term.operands) > MOST_RANGES]:
            parts = cell.term.operands if cell.term else ()
            if len(runs_of(address_of(part.cell) for part in parts if part.cell)) <= MOST_RANGES:
                continue
            terms = []
            for start in range(0, len(parts), MOST_RANGES):
                part = _subtotal(cell, Term("sum", parts[start : start + MOST_RANGES]))
                self.row_of[part] = Row(part.title, PART_OF, False, {None: part})
                subtotals.append(self.row_of[part])
                terms.append(Term("cell", cell=part))
            cell.term = Term("sum", tuple(terms))
        return subtotals

    def _place(self, rows: list[Row], ordered: list[Row]) -> None:
        """Rows of one kind stay together, as in a table, and so do the parts of a sum."""
        rows = [row for row in rows if row not in self._placed]
        self._placed.update(rows)
        groups: dict[Any, dict[Row, None]] = {}
        for row in rows:
            for term in filter(None, (cell.term for cell in row.cells.values())):
                for needed in filter(None, map(self.row_of.get, term.cells)):
                    kind = row.family if term.operation == "sum" else (needed.family, needed.is_named)
                    groups.setdefault(kind, {})[needed] = None
        for group in groups.values():
            self._place(list(group), ordered)
        ordered.extend(rows)

    def _term(self, step: Step, within: Label, notes: list[Label]) -> Term:
        """How a formula refers to a step. The remarks of what is written into it are added to `notes`."""
        if step not in self._terms:
            own: list[Label] = []
            if step.operation == "input" and not is_reason(step):
                term = self._input(step)
            elif step.operation == "constant" and step.value is not None:
                term = _number(step.value, step.label)
            elif step.label or not step.operands:
                term = self._in_row(step, step.label or NONE_ENTERED, TOWARDS)
            else:
                term = self._expression(step, within, own)
            self._terms[step] = term, tuple(own)
        notes.extend(self._terms[step][1])
        return self._terms[step][0]

    def _operand(self, step: Step, within: Label, notes: list[Label], *, is_added: bool = False) -> Term:
        """A step inside another's formula, or in a row of its own where it would not fit there."""
        own: list[Label] = []
        term = self._term(step, within, own)
        # NO times a missing factor is NO, and adds nothing; only a formula of its own can tell.
        hides_gap = (
            is_added
            and step.key in (Key.NO, Key.IE)
            and any(part.operation == "/" or (part.cell and part.cell.step.value is None) for part in term.walk())
        )
        if hides_gap or term.operation in ("sum", "if") or len(term.cells) > MOST_CELLS_INLINE:
            return self._in_cell(step, within, TOWARDS, notes)
        notes.extend(own)
        return term

    def _in_cell(self, step: Step, within: Label, wording: Label, notes: list[Label] | None = None) -> Term:
        """With `notes`, as the part of a sum, which can count a confidential cell as zero itself."""
        own: list[Label] = []
        term = self._term(step, within, own)
        if term.operation == "cell" or (term.cell and notes is not None):
            (notes if notes is not None else []).extend(own)
            return term
        self._terms[step] = self._store(step, term, within, wording, own), ()
        return self._terms[step][0]

    def _in_row(self, step: Step, name: Label, wording: Label) -> Term:
        notes: list[Label] = []
        if not step.operands:
            return self._store(replace(step, label=name), None, name, wording, [step.note] if step.note else [])
        return self._store(step, self._expression(step, name, notes), name, wording, notes)

    def _expression(self, step: Step, within: Label, notes: list[Label]) -> Term:
        notes.extend([step.note] if step.note else [])
        operation, operands = step.operation, _needed(step)
        if operation == "same" and step.value is None and operands[0].value is not None:
            # A year beyond the quantity's own, such as one for which a way of setting targets has no rate.
            place = tuple(pair for pair in step.place if pair[0] == YEAR)
            return self._in_row(Step("same", None, Key.NE, ONE, place=place), NOT_FOR_YEAR, TOWARDS)
        if operation == "sum":
            if len(operands) == 1 and len(operands[0].place) <= len(step.place):
                return self._term(operands[0], within, notes)
            parts = tuple(self._in_cell(operand, within, PART_OF, notes) for operand in operands)
            return parts[0] if len(parts) == 1 or (step.value is None and len(set(parts)) == 1) else Term("sum", parts)
        if operation == "if":
            return self._choice(step, within, notes)
        if operation == "secret_as_zero" and operands[0].key == Key.C:
            return self._in_cell(operands[0], within, TOWARDS)._replace(operation="secret")
        if operation in ("convert", "percent") and step.scale != 1:
            return _scaled(self._operand(operands[0], within, notes), step.scale)
        if len(operands) == 1 and operation not in ("exp", "log"):
            return self._term(operands[0], within, notes)
        if step.key == Key.NE and any(operand.key == Key.C for operand in operands):
            # In one formula, arithmetic that has no answer would pass for merely confidential.
            return Term(operation, tuple(self._in_cell(operand, within, TOWARDS, notes) for operand in operands))
        multiplies = operation in ("*", "/")
        terms = tuple(self._operand(operand, within, notes, is_added=not multiplies) for operand in operands)
        # A unit is sometimes put on or taken off by a factor of one.
        return terms[0] if multiplies and terms[1] == _number(1) else Term(operation, terms)

    def _choice(self, step: Step, within: Label, notes: list[Label]) -> Term:
        test, *branches = step.operands
        if test.key == Key.ABSENT or not self._term(test, within, notes).cells:
            return self._term(step.used[-1], within, notes)
        terms = [self._in_cell(test, within, TOWARDS)]
        for branch in branches:
            is_taken = branch in step.used[1:]
            if branch.key == Key.ABSENT and not is_taken:
                terms.append(Term("none"))
            else:
                terms.append(self._operand(branch, within, notes if is_taken else []))
        return Term("if", tuple(terms))

    def _input(self, step: Step) -> Term:
        origin, year = step.origin, year_of(step)
        assert origin
        identity = (origin.id or (origin, step.place), step.unit, step.value)
        if identity not in self._cells:
            is_amount = origin.kind in ("statistic", "own") and bool(without_ratios(step.unit).atoms)
            may_be_nil = is_amount or step.key in (Key.NO, Key.IE)
            cell = self._cells[identity] = Cell(step, title_of(step), None, may_be_nil, step.key == Key.C)
            self.inputs[cell], self.uses[cell] = {}, set()
        cell = self._cells[identity]
        self.uses[cell].add(year)
        if origin.note:
            self.inputs[cell].setdefault(origin.note, set()).add(year)
        return Term("cell", cell=cell, year=year)

    def _store(self, step: Step, term: Term | None, within: Label, wording: Label, notes: list[Label]) -> Term:
        year = year_of(step)
        name = step.label or wording.format(name=within)
        members = tuple(pair for pair in step.place if pair[0] != YEAR)
        # The same work done for two sectors is written once.
        identity = (name, members, step.unit, year, term, step.key, step.value)
        if identity not in self._cells:
            title = title_of(replace(step, label=name))
            if not step.label and term and len(term.cells) == 1 and step.operation in ("convert", "percent"):
                title = term.cells[0].title
            may_be_nil = term.may_be_nil if term else step.key in (Key.NO, Key.IE)
            cell = self._cells[identity] = Cell(step, title, term, may_be_nil, term.may_be_secret if term else False)
            shape = self.shape_of(term) if term else ()
            alike = self._rows.setdefault((title, members, step.unit, step.reference), [])
            free = [row for row in alike if year not in row.cells]
            if not free:
                free = [Row(title, name, bool(step.label))]
                alike += free
            row = self.row_of[cell] = next((row for row in free if shape in row.shapes), free[0])
            row.cells[year] = cell
            row.shapes.add(shape)
        cell = self._cells[identity]
        for note in notes:
            self.row_of[cell].notes.setdefault(note, set()).add(year)
        return Term("cell", cell=cell, year=year)


def _needed(step: Step) -> tuple[Step, ...]:
    """The operands without those that the area does not have, where the arithmetic passes over them."""
    absent = tuple(operand for operand in step.operands if operand.key == Key.ABSENT)
    if step.key == Key.ABSENT:
        # With one of these the formula would say NO, of something that has not been entered at all.
        return absent[:1] if absent and any(each.key in (Key.NO, Key.IE) for each in step.operands) else step.operands
    if len(absent) != 1 or step.operation not in ("+", "-", "min", "max"):
        return step.operands
    if step.operation == "-" and absent[0] is step.operands[0] and step.value is None:
        return step.operands
    return tuple(operand for operand in step.operands if operand not in absent)


def _number(value: float, label: Label | None = None) -> Term:
    if label and _FRACTION.fullmatch(label.en):
        return Term("number", text=label.en)
    return Term("number", text=repr(float(value)).removesuffix(".0").upper())


def _scaled(term: Term, scale: float) -> Term:
    """By the shorter number: over 3.6, not times 0.2777…"""
    divisor, factor = _number(float(f"{1 / scale:.14g}")), _number(scale)
    is_shorter = len(divisor.text.strip("0.")) <= len(factor.text.strip("0."))
    return Term("/", (term, divisor)) if scale < 1 and is_shorter else Term("*", (term, factor))


def _subtotal(whole: Cell, term: Term) -> Cell:
    as_zero = any(part.operation == "secret" for part in term.operands)
    keys = [cell.step.key for cell in term.cells]
    key = max(Key.PARTIAL if as_zero and key == Key.C else key for key in keys)
    value = sum(cell.step.value or 0.0 for cell in term.cells) if key.has_number else None
    step = replace(whole.step, value=value, key=key, reference="")
    return Cell(step, str(PART_OF.format(name=whole.title)), term, term.may_be_nil, term.may_be_secret and not as_zero)

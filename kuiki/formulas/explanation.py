"""A step in words: the formula, the numbers put into it, and each part with its source."""

from dataclasses import dataclass, field
from typing import Any

from kuiki.formulas.display import fiscal_year, format_significant
from kuiki.formulas.grid import AREA, YEAR, Member
from kuiki.formulas.keys import Key
from kuiki.formulas.steps import Step
from kuiki.labels import Label, one_language

LONGEST_WRITTEN_SUM = 4
KINDS = {
    "statistic": Label("統計", "Statistic"),
    "own": Label("独自の入力値", "Own value"),
    "factor": Label("係数", "Factor"),
    "own_factor": Label("独自の係数", "Own factor"),
    "assumption": Label("設定値", "Assumption"),
}
SIGNS = {"+": "＋", "-": "−", "*": "×", "/": "÷", "^": "^"}
_BINDING = {"+": 1, "-": 1, "sum": 1, "*": 2, "/": 2, "convert": 2, "^": 3}
_TIGHTEST = 9
FUNCTIONS = {
    "min": Label("小さい方（{}、{}）", "the smaller of ({}, {})"),
    "max": Label("大きい方（{}、{}）", "the larger of ({}, {})"),
    "exp": Label.plain("exp({})"),
    "log": Label.plain("ln({})"),
}
_PASSING = ("same", "secret_as_zero", "percent", "if")
_SUBTOTAL = Label("小計", "Subtotal")
_CONDITION = Label("判定に使う値（0より大きいかどうか）", "Value tested (whether it is above zero)")
_SUM_OF = Label("次の{count}項目の合計", "the sum of the {count} parts below")
_CONVERSION = Label("{scale}（単位換算）", "{scale} (unit conversion)")
_NONE_LISTED = Label("なし", "none")


@dataclass
class Explanation:
    """All text is in the current language. An input has a `kind` and a `source`; anything else a `formula`."""

    title: str
    where: str
    value: float | None
    shown: str  # the number with its unit, or why there is none
    unit: str
    status: str
    formula: str = ""
    numbers: str = ""
    reference: str = ""
    kind: str = ""
    kind_label: str = ""
    source: str = ""
    notes: list[str] = field(default_factory=list)
    parts: list["Explanation"] = field(default_factory=list)
    repeated: bool = False  # its parts are given where it first appears
    unit_id: str = ""  # the unit in ASCII, the same in both languages

    @property
    def is_long(self) -> bool:
        return len(self.parts) > LONGEST_WRITTEN_SUM


def describe(step: Step) -> Explanation:
    with one_language():
        return _Writer().part(step)


def as_text(explanation: Explanation, depth: int = 0) -> str:
    """The explanation as an indented list, for a terminal or a document."""
    indent = "  " * depth
    heading = " ".join(filter(None, [explanation.title, explanation.where and f"[{explanation.where}]"]))
    details = [explanation.formula and f"= {explanation.formula}", explanation.numbers and f"= {explanation.numbers}"]
    lines = [f"{indent}{heading}: {explanation.shown}"]
    lines += [f"{indent}  {line}" for line in (*details, explanation.source, *explanation.notes) if line]
    return "\n".join([*lines, *(as_text(part, depth + 1) for part in explanation.parts)])


def where(step: Step) -> str:
    """The area and year of a step."""
    return " ".join(member_name(name, member) for name, member in step.place if name in (AREA, YEAR))


def title_of(step: Step) -> str:
    """The step's name with its members; an input's label names them already."""
    if step.origin and step.label:
        return str(step.label)
    members = [member_name(name, member) for name, member in step.place if name not in (AREA, YEAR)]
    name = str(step.label or _SUBTOTAL)
    joined = str(Label.join([Label.plain(member) for member in members], "・"))
    return str(Label("{name}（{of}）", "{name} ({of})").format(name=name, of=joined)) if members else name


def amount(step: Step) -> str:
    if step.value is None:
        return str(step.status_label)
    number = " ".join(filter(None, [format_significant(step.value), str(step.unit.label)]))
    return number if step.key == Key.OK else f"{number}（{step.status_label}）"


def member_name(dimension: str, member: Any) -> str:
    if dimension == YEAR:
        return str(fiscal_year(member, era=False))
    return str(member.label if isinstance(member, Member) else member)


@dataclass
class _Formula:
    """What is gathered while the unnamed steps under a named one are written out."""

    place: dict[str, Any]
    terms: dict[int, tuple[Step, list[str], str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


class _Writer:
    def __init__(self) -> None:
        self._written: set[int] = set()

    def part(self, step: Step, notes: list[str] | None = None, title: str = "") -> Explanation:
        notes = list(notes or ())
        while not step.label and step.operation in ("same", "secret_as_zero") and step.operands and not title:
            notes += [str(step.note)] if step.note else []
            step = step.operands[0]
        explanation = Explanation(
            title or title_of(step), where(step), step.value, amount(step), str(step.unit.label), step.status
        )
        explanation.reference, explanation.unit_id = step.reference, str(step.unit)
        if step.origin:
            explanation.kind, explanation.kind_label = step.origin.kind, str(KINDS.get(step.origin.kind, ""))
            explanation.source = str(step.origin.source or "")
        elif id(step) in self._written:
            explanation.repeated = True
        else:
            self._written.add(id(step))
            formula = _Formula(dict(step.place))
            words, numbers, _ = self._operation(step, formula, [])
            if len(formula.terms) != 1 or numbers != amount(next(iter(formula.terms.values()))[0]):
                explanation.formula, explanation.numbers = words, numbers
            notes += formula.notes
            explanation.parts = [self.part(*term) for term in formula.terms.values()]
        explanation.notes = list(dict.fromkeys([*notes, *([str(step.note)] if step.note else [])]))
        return explanation

    def _expression(self, step: Step, formula: _Formula, notes: list[str]) -> tuple[str, str, int]:
        """The step in words and in numbers, and how tightly it binds."""
        if step.operation == "constant":
            is_year = dict(step.place).get(YEAR) == step.value
            number = str(step.label or (f"{step.value:.0f}" if is_year else format_significant(step.value)))
            formula.notes += notes
            return number, number, _TIGHTEST
        if step.label or step.origin or (step.operation == "sum" and len(step.operands) > LONGEST_WRITTEN_SUM):
            return self._term(step, formula, notes)
        return self._operation(step, formula, [*notes, *([str(step.note)] if step.note else [])])

    def _term(self, step: Step, formula: _Formula, notes: list[str], title: str = "") -> tuple[str, str, int]:
        if step.key == Key.ABSENT and not step.label:
            return str(_NONE_LISTED), "0", _TIGHTEST
        formula.terms.setdefault(id(step), (step, notes, title))
        differing = [
            member_name(name, member)
            for name, member in step.place
            if name in (AREA, YEAR) and formula.place.get(name) != member
        ]
        name = title_of(step) + (f"［{' '.join(differing)}］" if differing else "")
        return name, amount(step), _TIGHTEST

    def _operation(self, step: Step, formula: _Formula, notes: list[str]) -> tuple[str, str, int]:
        operation, operands = step.operation, step.used
        if not operands:
            formula.notes += notes
            return str(_NONE_LISTED), amount(step), _TIGHTEST
        if operation == "if":
            self._term(operands[0], formula, [], "" if operands[0].label else str(_CONDITION))
        if operation in _PASSING or (operation == "convert" and step.scale == 1):
            return self._expression(operands[-1], formula, notes)
        present = [operand for operand in operands if operand.key != Key.ABSENT]
        if len(present) == 1 and (operation in ("+", "sum") or (operation == "-" and present[0] is operands[0])):
            return self._expression(present[0], formula, notes)
        formula.notes += notes
        if operation == "sum":
            return self._sum(operands, formula)
        written = [self._expression(operand, formula, []) for operand in operands]
        if operation in FUNCTIONS:
            words, numbers = (str(FUNCTIONS[operation]).format(*(each[n] for each in written)) for n in (0, 1))
            return words, numbers, _TIGHTEST
        binding = _BINDING[operation]
        if operation == "convert":
            sign, scale = (
                ("×", format_significant(step.scale)) if step.scale > 1 else ("÷", format_significant(1 / step.scale))
            )
            written.append((str(_CONVERSION.format(scale=scale)), scale, _TIGHTEST))
        else:
            sign = SIGNS[operation]
        left = _bracketed(written[0], binding + (operation == "^"))
        right = _bracketed(written[1], binding + (operation in ("-", "/", "^")))
        return f"{left[0]} {sign} {right[0]}", f"{left[1]} {sign} {right[1]}", binding

    def _sum(self, operands: tuple[Step, ...], formula: _Formula) -> tuple[str, str, int]:
        """Each part of a sum is a line of its own, named for its member if it has no name."""
        written = [self._part_of_sum(operand, formula) for operand in operands]
        if len(written) > LONGEST_WRITTEN_SUM:
            return str(_SUM_OF.format(count=len(written))), "", _TIGHTEST
        return " ＋ ".join(each[0] for each in written), " ＋ ".join(each[1] for each in written), _BINDING["sum"]

    def _part_of_sum(self, step: Step, formula: _Formula) -> tuple[str, str, int]:
        inner = step
        while not inner.label and inner.operands and inner.operation in (*_PASSING, "convert"):
            inner = inner.used[-1]
        if inner.label or inner.origin:
            return self._expression(step, formula, [])
        return self._term(step, formula, [])


def _bracketed(written: tuple[str, str, int], binding: int) -> tuple[str, str]:
    words, numbers, own = written
    return (f"({words})", f"({numbers})") if own < binding else (words, numbers)

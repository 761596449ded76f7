"""One cell of a quantity as a tree of single numbers.

Explanations, Excel formulas, uncertainty and frozen plans are all made from these trees.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from kuiki.formulas.grid import Member, Place
from kuiki.formulas.keys import STATUS_LABELS, Key
from kuiki.formulas.quantity import Origin, Quantity
from kuiki.formulas.units import Unit
from kuiki.labels import Label

CANNOT_CALCULATE = Label(
    "0で割るなど、計算できない値になっています。", "The arithmetic has no answer here, such as a division by zero."
)


@dataclass(frozen=True, slots=True, eq=False)
class Step:
    """A number and how it was made.

    `operation` is `input` or `constant` (a leaf, with `origin`); `+ - * / ^ min max` (two operands);
    `sum` (any number); `exp`, `log`; `if` (test, then, otherwise); `convert` or `percent` (times
    `scale`); `secret_as_zero`; or `same` (its one operand, under another name or with a note).
    """

    operation: str
    value: float | None
    key: Key
    unit: Unit
    operands: tuple["Step", ...] = ()
    label: Label | None = None
    place: tuple[tuple[str, Any], ...] = ()
    origin: Origin | None = None
    note: Label | None = None
    scale: float = 1.0
    reference: str = ""

    @property
    def status(self) -> str:
        return self.key.status

    @property
    def status_label(self) -> Label:
        return STATUS_LABELS[self.status]

    @property
    def used(self) -> tuple["Step", ...]:
        """The operands that decided this number: not the branch of an `if` that was not taken."""
        if self.operation != "if":
            return self.operands
        test, then, otherwise = self.operands
        return (test,) if test.key > Key.PARTIAL else (test, then if (test.value or 0) > 0 else otherwise)

    def walk(self) -> Iterator["Step"]:
        """This step and all that it rests on, each once."""
        seen: set[int] = set()
        waiting = [self]
        while waiting:
            step = waiting.pop()
            if id(step) not in seen:
                seen.add(id(step))
                yield step
                waiting.extend(reversed(step.used))

    def inputs(self) -> list["Step"]:
        return [step for step in self.walk() if step.operation == "input"]

    def notes(self) -> list[Label]:
        return list(dict.fromkeys(step.note for step in self.walk() if step.note))

    def missing(self) -> list["Step"]:
        """Why this has no number: the inputs that are missing, or the step that could not be made."""
        if self.value is not None:
            return []
        lacking = [operand for operand in self.used if operand.value is None]
        blocking = [operand for operand in lacking if operand.key != Key.ABSENT] or lacking
        causes = [cause for operand in blocking for cause in operand.missing()]
        return list({id(cause): cause for cause in causes}.values()) or [self]


class Explainer:
    """Makes steps, sharing those that several cells have in common."""

    def __init__(self) -> None:
        self._steps: dict[tuple[Any, ...], Step] = {}

    def step(self, quantity: Quantity, **place: Any) -> Step:
        return self._step(quantity, quantity.complete(place))

    def _step(self, quantity: Quantity, wider: Place) -> Step:
        identity = (quantity, *(wider[name] for name in quantity.axes))
        if identity not in self._steps:
            place = {name: _with_label(wider[name], axis) for name, axis in quantity.axes.items()}
            self._steps[identity] = self._make(quantity, place)
        return self._steps[identity]

    def _make(self, quantity: Quantity, place: Place) -> Step:
        value, key = quantity.grid.cell(place)
        parts = quantity.operands_at(place) if quantity.operands_at else ()
        if quantity.operation == "sum":
            parts = [part for part in parts if part[0].grid.cell(part[1])[1] != Key.ABSENT]
        operands = tuple(self._step(*part) for part in parts)
        origin = quantity.origin_at(place) if quantity.origin_at else None
        note = origin.note if origin else quantity.note_at(place) if quantity.note_at else None
        says_nothing = quantity.operation in ("same", "secret_as_zero") and not quantity.label and not note
        if says_nothing and operands and (operands[0].key, operands[0].unit) == (key, quantity.unit):
            return operands[0]
        if key == Key.NE and quantity.operation in ("/", "^", "log") and all(o.value is not None for o in operands):
            note = CANNOT_CALCULATE
        return Step(
            quantity.operation,
            value if key.has_number else None,
            key,
            quantity.unit,
            operands,
            (origin.label or None) if origin else quantity.label,
            tuple((name, member) for name, member in place.items() if name != "part"),
            origin,
            note,
            quantity.scale,
            quantity.reference,
        )


def _with_label(member: Any, axis: tuple[Any, ...]) -> Any:
    if isinstance(member, Member) or not isinstance(member, str) or member not in axis:
        return member
    return axis[axis.index(member)]


def explain(quantity: Quantity, **place: Any) -> Step:
    return Explainer().step(quantity, **place)

"""Propagates stated uncertainties as the national inventory report does.

In a product the relative uncertainties add in quadrature, in a sum the absolute ones. Different inputs
count as independent, and one that states no uncertainty adds none. An input that is used in several
places errs the same way in all of them, so its effects are added up first, with their signs.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from kuiki.formulas.steps import Step


@dataclass(frozen=True)
class Uncertainty:
    value: float
    absolute: float
    unstated: float  # the fraction of the figure for which no input states an uncertainty
    # For each input that states one, how much of the figure moves with it (negative: against it). `absolute` is these
    # times their uncertainties, in quadrature.
    reach: Mapping[Step, float] = field(default_factory=dict, compare=False)

    @property
    def percent(self) -> float | None:
        """Relative to the whole figure; None when nothing is stated."""
        return 100 * self.absolute / abs(self.value) if self.value and self.unstated < 1 else None


def uncertainty(step: Step) -> Uncertainty:
    return _propagate(step, {}, {})


def _propagate(step: Step, done: dict[int, Uncertainty], inputs: dict[str, Step]) -> Uncertainty:
    if id(step) not in done:
        done[id(step)] = _of(step, done, inputs)
    return done[id(step)]


def _of(step: Step, done: dict[int, Uncertainty], inputs: dict[str, Step]) -> Uncertainty:
    value = step.value or 0.0
    if step.origin and step.origin.uncertainty is not None:
        first_use = inputs.setdefault(step.origin.id, step) if step.origin.id else step
        return Uncertainty(value, abs(value) * step.origin.uncertainty / 100, 0.0, {first_use: value})
    if step.value is None or not step.operands:
        return Uncertainty(value, 0.0, 1.0)
    parts = [_propagate(operand, done, inputs) for operand in step.used]
    if step.operation in ("if", "min", "max"):
        return parts[-1] if step.operation == "if" or parts[0].value != value else parts[0]
    reach: dict[Step, float] = {}
    for slope, part in zip(_slopes(step, parts), parts, strict=True):
        for stated, amount in part.reach.items():
            reach[stated] = reach.get(stated, 0.0) + slope * amount
    absolute = math.hypot(*(amount * _fraction(stated) for stated, amount in reach.items()))
    if step.operation in ("+", "-", "sum"):
        weight = sum(abs(part.value) for part in parts)
        unstated = sum(abs(part.value) * part.unstated for part in parts) / weight if weight else 1.0
    else:
        unstated = math.prod(part.unstated for part in parts)
    return Uncertainty(value, absolute, unstated, reach)


def _fraction(stated: Step) -> float:
    return (stated.origin.uncertainty or 0.0) / 100 if stated.origin else 0.0


def _slopes(step: Step, parts: list[Uncertainty]) -> list[float]:
    """How much the result moves with each operand."""
    value, first, last = step.value or 0.0, parts[0].value, parts[-1].value
    match step.operation:
        case "-":
            return [1.0, -1.0]
        case "*":
            return [last, first]
        case "/":
            return [1 / last, -value / last] if last else [0.0, 0.0]
        case "^":
            return [last * value / first, value * math.log(first)] if first > 0 else [0.0, 0.0]
        case "exp":
            return [value]
        case "log":
            return [1 / first]
    return [step.scale] * len(parts)

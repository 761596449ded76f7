"""Functions over quantities: joining, branching, and the constants of chemistry."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from kuiki.formulas.grid import ABSENT, NE, OK, PARTIAL, Grid, Place, joint_axes
from kuiki.formulas.quantity import Origin, Quantity, choose, constant, leaf
from kuiki.formulas.units import ONE, Unit, parse_unit
from kuiki.labels import Label


def assumption(value: float | None, unit: Unit | str, label: Label, source: Label | None = None) -> Quantity:
    """One number that staff chose or typed. Its id tells one still to be typed from what is `missing`."""
    return leaf({}, value, unit, Origin("assumption", label, source, id=f"assumption:{label.ja}"))


def nothing(unit: Unit | str) -> Quantity:
    """Something the area does not have: adds nothing, and alone is not estimated."""
    return leaf({}, 0.0, unit, Origin("constant", Label("", "")), ABSENT)


def missing(unit: Unit | str, label: Label, note: Label | None = None) -> Quantity:
    return leaf({}, None, unit, Origin("assumption", label, note=note))


def ratio(numerator: int, denominator: int, unit: Unit | str) -> Quantity:
    """A ratio of molecular weights or the like, shown as the fraction."""
    return constant(numerator / denominator, unit, Label.plain(f"{numerator}/{denominator}"))


def carbon_to_co2(carbon: Quantity) -> Quantity:
    return carbon * ratio(44, 12, "t-CO2/t-C")


def total(parts: Iterable[Quantity], unit: Unit | str | None = None) -> Quantity:
    """The sum of several quantities; with no parts it is `nothing(unit)`."""
    listed = list(parts)
    if not listed:
        return nothing(unit or ONE)
    return (
        stack("part", dict(enumerate(listed)), unit).sum("part")
        if len(listed) > 1
        else listed[0].to(unit or listed[0].unit)
    )


def stack(
    dimension: str, parts: Mapping[Any, Quantity], unit: Unit | str | None = None, *, is_list: bool = False
) -> Quantity:
    """Set quantities side by side along a new axis.

    With `is_list`, the parts are all that the area has and any other member is absent. That suits
    amounts; factors and shares stay closed, so that a member without one is missing.
    """
    shared_unit = parse_unit(unit) if unit is not None else next(iter(parts.values())).unit
    converted = {member: part.to(shared_unit) for member, part in parts.items()}
    axes = joint_axes(part.grid for part in converted.values())
    shape = (len(parts), *map(len, axes.values()))
    values, keys = np.empty(shape), np.empty(shape, np.uint8)
    for position, part in enumerate(converted.values()):
        values[position], keys[position] = part.grid.spread(axes)
    open_axes = {name for name in axes if all(name in part.grid.open for part in converted.values())}
    grid = Grid(
        {dimension: tuple(parts), **axes}, values, keys, frozenset(open_axes | ({dimension} if is_list else set()))
    )
    return Quantity(
        grid.ordered(),
        shared_unit,
        "same",
        lambda place: [(converted[place[dimension]], place)] if place[dimension] in converted else [],
    )


def where_positive(test: Quantity, then: Quantity, otherwise: Quantity) -> Quantity:
    """`then` where `test` is above zero, else `otherwise`; missing where `test` is."""
    otherwise = otherwise.to(then.unit)
    axes = joint_axes([test.grid, then.grid, otherwise.grid])
    values, keys = test.grid.spread(axes)
    chosen = choose([then, otherwise], axes, ~(values > 0)).grid
    grid = Grid.of(axes, chosen.values, np.where(keys > PARTIAL, keys, chosen.keys), chosen.open)
    return Quantity(grid, then.unit, "if", lambda place: [(test, place), (then, place), (otherwise, place)])


def where_listed(test: Quantity, then: Quantity, otherwise: Quantity) -> Quantity:
    """`otherwise` where `test` is absent, and `then` everywhere else, even where `test` is missing."""
    axes = joint_axes([test.grid, then.grid, otherwise.grid])
    return choose([then, otherwise.to(then.unit)], axes, test.grid.spread(axes)[1] == ABSENT)


def as_list(quantity: Quantity, dimension: str) -> Quantity:
    """Declare that the members along an axis are all that the area has."""
    return quantity.derive(quantity.grid._replace(open=quantity.grid.open | {dimension}))


def refuse_where_positive(quantity: Quantity, test: Quantity, reason: Label) -> Quantity:
    """Make cells not estimated where the inputs contradict each other, and say why."""
    axes = joint_axes([quantity.grid, test.grid])
    return choose([quantity, missing(quantity.unit, reason)], axes, test.grid.spread(axes)[0] > 0)


def note_where_positive(quantity: Quantity, test: Quantity, note: Label) -> Quantity:
    def note_at(place: Place) -> Label | None:
        return note if test.grid.cell(place)[0] > 0 else None

    return replace(quantity.derive(quantity.grid), note_at=note_at)


def exp(exponent: Quantity) -> Quantity:
    return _apply("exp", np.exp, exponent)


def log(argument: Quantity) -> Quantity:
    """The natural logarithm; missing for zero or less."""
    return _apply("log", np.log, argument)


def _apply(operation: str, function: Any, argument: Quantity) -> Quantity:
    argument = argument.to(ONE)
    keys = argument.grid.keys
    with np.errstate(all="ignore"):
        values = function(argument.grid.values)
    grid = Grid.of(argument.axes, values, np.where(keys == ABSENT, ABSENT, np.maximum(keys, OK)), argument.grid.open)
    return Quantity(grid, ONE, operation, lambda place: [(argument, place)])


def estimated_only(quantity: Quantity) -> Quantity:
    """Let sums pass over what is not estimated. Whoever shows such a sum says what it leaves out."""
    keys = np.where(quantity.grid.keys > PARTIAL, ABSENT, quantity.grid.keys)
    return quantity.derive(Grid.of(quantity.axes, quantity.grid.values, keys, quantity.grid.open))


def has_gaps(quantity: Quantity) -> bool:
    return bool((quantity.grid.keys == NE).any())


def is_absent(quantity: Quantity) -> bool:
    """Whether the area has none of this in any year."""
    return not quantity.grid.keys.any()

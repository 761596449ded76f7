"""Numbers over areas, years and breakdowns that carry their unit and how they were made."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from kuiki.formulas.grid import ABSENT, NE, OK, PARTIAL, Axes, Grid, Place, joint_axes
from kuiki.formulas.keys import TABLES, Key
from kuiki.formulas.units import ONE, Unit, cancelled, conversion, parse_unit, without_ratios
from kuiki.labels import Label

if TYPE_CHECKING:
    import pandas as pd

Operands = Sequence[tuple["Quantity", Place]]
_FUNCTIONS: dict[str, Any] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "min": np.minimum,
    "max": np.maximum,
}


@dataclass(frozen=True, slots=True)
class Origin:
    """Where one input number comes from."""

    kind: str  # statistic, own, factor, own_factor, assumption or constant
    label: Label
    source: Label | None = None
    note: Label | None = None
    id: str = ""  # the same for every use of the same stored number
    uncertainty: float | None = None  # percent
    confidential: bool = False
    held_from: int | None = None  # the year whose factor stands in for one that has none


@dataclass(frozen=True, slots=True, eq=False)
class Quantity:
    """An immutable grid of numbers. Arithmetic lines up axes by name and members by id."""

    grid: Grid
    unit: Unit
    operation: str
    # Explanations are made on demand, one cell at a time, from these three.
    operands_at: Callable[[Place], Operands] | None = None
    origin_at: Callable[[Place], Origin] | None = None
    note_at: Callable[[Place], Label | None] | None = None
    scale: float = 1.0
    label: Label | None = None
    reference: str = ""

    __array_ufunc__ = None  # a NumPy number on the left then defers to the operators below

    def __repr__(self) -> str:
        return f"<Quantity {self.label or self.operation} [{self.unit}] over {list(self.axes)}>"

    def __bool__(self) -> bool:
        raise TypeError("A quantity has many cells; use where_positive() to branch on its values.")

    @property
    def axes(self) -> Axes:
        return self.grid.axes

    # Reading

    def cell(self, **place: Any) -> tuple[float, Key]:
        return self.grid.cell(self.complete(place))

    def at(self, **place: Any) -> float | None:
        """One number, or None if it is not estimated. An axis with a single member may be left out."""
        value, key = self.cell(**place)
        return value if key.has_number else None

    def status(self, **place: Any) -> str:
        return self.cell(**place)[1].status

    def complete(self, place: Place) -> Place:
        unnamed = [name for name, axis in self.axes.items() if name not in place and len(axis) != 1]
        if unnamed:
            raise KeyError(f"{self!r} needs a member of {', '.join(unnamed)}")
        return {name: place[name] if name in place else axis[0] for name, axis in self.axes.items()}

    def cells(self) -> Iterator[tuple[dict[str, Any], float | None, Key]]:
        for members, value, key in zip(
            product(*self.axes.values()),
            self.grid.values.ravel().tolist(),
            self.grid.keys.ravel().tolist(),
            strict=True,
        ):
            yield dict(zip(self.axes, members, strict=True)), value if Key(key).has_number else None, Key(key)

    def series(self) -> "pd.Series[float]":
        import pandas as pd

        values = np.where(self.grid.keys == ABSENT, np.nan, self.grid.values).ravel()
        if not self.axes:
            return pd.Series(values)
        return pd.Series(
            values, pd.MultiIndex.from_product([list(a) for a in self.axes.values()], names=list(self.axes))
        )

    # Describing

    def named(self, label: Label, reference: str = "") -> "Quantity":
        """Make this a step of its own in explanations; `reference` is like 式21."""
        plain = self if self.label is None and self.origin_at is None else self.derive(self.grid)
        return replace(plain, label=label, reference=reference)

    def noted(self, note: Label) -> "Quantity":
        return replace(self.derive(self.grid), note_at=lambda _: note)

    def derive(self, grid: Grid, move: Callable[[Place], Place] | None = None) -> "Quantity":
        """A quantity whose every cell is one of this one's, found by `move`."""
        return Quantity(grid, self.unit, "same", lambda place: [(self, move(place) if move else place)])

    # Units

    def to(self, unit: Unit | str) -> "Quantity":
        unit = parse_unit(unit)
        if unit == self.unit:
            return self
        scale = conversion(self.unit, unit)
        operation = "percent" if without_ratios(unit) == without_ratios(self.unit) else "convert"
        grid = self.grid._replace(values=np.asarray(self.grid.values * scale))
        return Quantity(grid, unit, operation, lambda place: [(self, place)], scale=scale)

    def read_as(self, unit: Unit | str) -> "Quantity":
        """The same numbers in a unit that they do not convert to, where a source says that is meant."""
        return replace(self.derive(self.grid), unit=parse_unit(unit))

    # Arithmetic

    def __add__(self, other: "Quantity | float") -> "Quantity":
        return self.combine("+", other)

    def __radd__(self, other: float) -> "Quantity":
        return constant(other).combine("+", self)

    def __sub__(self, other: "Quantity | float") -> "Quantity":
        return self.combine("-", other)

    def __rsub__(self, other: float) -> "Quantity":
        return constant(other).combine("-", self)

    def __mul__(self, other: "Quantity | float") -> "Quantity":
        return self.combine("*", other)

    def __rmul__(self, other: float) -> "Quantity":
        return constant(other).combine("*", self)

    def __truediv__(self, other: "Quantity | float") -> "Quantity":
        return self.combine("/", other)

    def __rtruediv__(self, other: float) -> "Quantity":
        return constant(other).combine("/", self)

    def __pow__(self, other: "Quantity | float") -> "Quantity":
        return self.to(ONE).combine("^", other)

    def __neg__(self) -> "Quantity":
        return self * -1

    def at_least(self, floor: "Quantity | float") -> "Quantity":
        return self.combine("max", floor)

    def at_most(self, ceiling: "Quantity | float") -> "Quantity":
        return self.combine("min", ceiling)

    def combine(self, operation: str, other: "Quantity | float") -> "Quantity":
        multiplies = operation in ("*", "/")
        if not isinstance(other, Quantity):
            # Zero is the same in every unit; any other bare number is a pure number.
            other = constant(other, self.unit if other == 0 and not multiplies else ONE)
        right = other if multiplies else other.to(self.unit)
        axes, open_axes = _axes_of(operation, self.grid, right.grid)
        (left_values, left_keys), (right_values, right_keys) = self.grid.spread(axes), right.grid.spread(axes)
        if operation in ("min", "max"):
            right_values = np.where(right_keys == ABSENT, left_values, right_values)
        with np.errstate(all="ignore"):
            values = _FUNCTIONS[operation](left_values, right_values)
        unit = self.unit.times(right.unit, 1 if operation == "*" else -1) if multiplies else self.unit
        grid = Grid.of(axes, values, TABLES[operation][left_keys, right_keys], open_axes)
        result = Quantity(grid, unit, operation, lambda place: [(self, place), (right, place)])
        return result.to(without_ratios(unit)).to(cancelled(without_ratios(unit))) if multiplies else result

    # Breakdowns

    def sum(self, *dimensions: str) -> "Quantity":
        """Add over breakdowns. One missing part makes the sum missing; absent parts are passed over."""
        numbers = tuple(list(self.axes).index(name) for name in dimensions)
        axes = {name: axis for name, axis in self.axes.items() if name not in dimensions}
        nothing_listed = any(not self.axes[name] and name not in self.grid.open for name in dimensions)
        keys = self.grid.keys.max(numbers, initial=NE if nothing_listed else ABSENT)

        def parts(place: Place) -> Operands:
            members = product(*(self.axes[name] for name in dimensions))
            return [(self, {**place, **dict(zip(dimensions, each, strict=True))}) for each in members]

        grid = Grid.of(axes, self.grid.values.sum(numbers), keys, self.grid.open - set(dimensions))
        return Quantity(grid, self.unit, "sum", parts)

    def sum_except(self, *kept: str) -> "Quantity":
        others = [name for name in self.axes if name not in kept]
        return self.sum(*others) if others else self

    def mean(self, dimension: str) -> "Quantity":
        return self.sum(dimension) / len(self.axes[dimension])

    def pick(self, **members: Any) -> "Quantity":
        """One member drops its axis; a list, tuple or range of members keeps it."""
        grid = self.grid
        single = {name: member for name, member in members.items() if isinstance(member, str | int | np.integer)}
        for name in sorted(members, key=grid.open.__contains__):
            grid = grid.with_members(name, (single[name],) if name in single else tuple(members[name]))
        axes = {name: axis for name, axis in grid.axes.items() if name not in single}
        shape = tuple(map(len, axes.values()))
        picked = Grid(axes, grid.values.reshape(shape), grid.keys.reshape(shape), grid.open - set(single))
        return self.derive(picked, lambda place: {**place, **single})

    def look_up(self, dimension: str, new_dimension: str, sources: Mapping[Any, Any]) -> "Quantity":
        """Give each new member the cell of the old member that `sources` names for it."""
        grid = self.grid.with_members(dimension, tuple(sources.values()))
        grid = _renamed(grid._replace(open=grid.open - {dimension}), dimension, new_dimension, tuple(sources))
        return self.derive(grid, lambda place: {**place, dimension: sources.get(place[new_dimension])})

    def rename(self, dimension: str, new_dimension: str) -> "Quantity":
        grid = _renamed(self.grid, dimension, new_dimension, self.axes[dimension])
        return self.derive(grid, lambda place: {**place, dimension: place[new_dimension]})

    def group(self, dimension: str, new_dimension: str, groups: Mapping[Any, Any]) -> "Quantity":
        """Add old members up into the new member that `groups` names for each; none may be left out."""
        members: dict[Any, list[int]] = {}
        for position, member in enumerate(self.axes[dimension]):
            members.setdefault(groups[member], []).append(position)
        number = list(self.axes).index(dimension)
        shape = (*self.grid.keys.shape[:number], len(members), *self.grid.keys.shape[number + 1 :])
        values, keys = np.zeros(shape), np.zeros(shape, np.uint8)
        for position, index in enumerate(members.values()):
            target = (slice(None),) * number + (position,)
            values[target] = self.grid.values.take(index, number).sum(number)
            keys[target] = self.grid.keys.take(index, number).max(number)

        def parts(place: Place) -> Operands:
            index = members.get(place[new_dimension], [])
            return [(self, {**place, dimension: self.axes[dimension][position]}) for position in index]

        grid = _renamed(Grid(self.axes, values, keys, self.grid.open), dimension, new_dimension, tuple(members))
        return Quantity(grid, self.unit, "sum", parts)

    # Missing values

    def otherwise(self, fallback: "Quantity", note: Label | None = None) -> "Quantity":
        """Use `fallback` where this has no value; a confidential value or a notation key stays."""
        fallback = fallback.to(self.unit)
        axes = joint_axes([self.grid, fallback.grid])
        keys, fallback_keys = self.grid.spread(axes)[1], fallback.grid.spread(axes)[1]
        gap = (keys == ABSENT) | ((keys == NE) & (fallback_keys != ABSENT))
        return choose([self, fallback], axes, gap, [None, note])

    def required(self) -> "Quantity":
        """Treat what is absent as missing."""
        keys = np.where(self.grid.keys == ABSENT, NE, self.grid.keys)
        return self.derive(Grid.of(self.axes, self.grid.values, keys))

    def secret_as_zero(self) -> "Quantity":
        """Count confidential cells as zero; what is made from them has status C."""
        secret = self.grid.keys == int(Key.C)
        values, keys = np.where(secret, 0.0, self.grid.values), np.where(secret, PARTIAL, self.grid.keys)
        return replace(
            self.derive(Grid.of(self.axes, values, keys, self.grid.open)),
            operation="secret_as_zero",
            note_at=lambda place: SECRET_AS_ZERO if self.grid.cell(place)[1] == Key.C else None,
        )


SECRET_AS_ZERO = Label(
    "秘匿値（X）を、環境省の推計と同じく0として扱っています。実際の値はこれより大きくなります。",
    "A confidential value (X) counts as zero, as in the Ministry's estimate. The true figure is higher.",
)


def _axes_of(operation: str, left: Grid, right: Grid) -> tuple[Axes, frozenset[str]]:
    axes = joint_axes([left, right])
    if operation in ("+", "-"):
        return axes, left.open & right.open
    # Absent times anything is absent, so a list of what an area has decides the members of a product.
    for grid in (right, left) if operation == "*" else (left,):
        axes |= {name: grid.axes[name] for name in grid.open}
    return axes, left.open | right.open if operation == "*" else left.open


def _renamed(grid: Grid, old: str, new: str, members: tuple[Any, ...]) -> Grid:
    if new != old and new in grid.axes:
        raise KeyError(f"the quantity already has the axis {new}")
    axes = {new if name == old else name: members if name == old else axis for name, axis in grid.axes.items()}
    return Grid(axes, grid.values, grid.keys, frozenset(new if name == old else name for name in grid.open)).ordered()


def choose(
    options: Sequence[Quantity], axes: Axes, index: Any, notes: Sequence[Label | None] | None = None
) -> Quantity:
    """Take each cell from the option that `index` (an array over `axes`) names. All have one unit."""
    shape = tuple(map(len, axes.values()))
    chosen = np.broadcast_to(np.asarray(index, dtype=np.intp), shape)
    values, keys = np.full(shape, np.nan), np.full(shape, NE, np.uint8)
    for number, option in enumerate(options):
        option_values, option_keys = option.grid.spread(axes)
        np.copyto(values, option_values, where=chosen == number)
        np.copyto(keys, option_keys, where=chosen == number)
    grid = Grid(axes, values, keys, frozenset.intersection(*(option.grid.open for option in options)))

    def number_at(place: Place) -> int:
        position = grid.position(place)
        return 0 if position is None else int(chosen[position])

    return Quantity(
        grid,
        options[0].unit,
        "same",
        lambda place: [(options[number_at(place)], place)],
        note_at=(lambda place: notes[number_at(place)]) if notes else None,
    )


def leaf(
    axes: Mapping[str, Iterable[Any]],
    values: Any,
    unit: Unit | str,
    origin: Origin | Callable[[Place], Origin],
    keys: Any = OK,
    open_axes: Iterable[str] = (),
) -> Quantity:
    """An input. `values` has one dimension an axis; None or NaN is missing."""
    grid = Grid.of({name: tuple(axis) for name, axis in axes.items()}, values, keys, open_axes)
    return Quantity(grid, parse_unit(unit), "input", origin_at=origin if callable(origin) else lambda _: origin)


def constant(value: float, unit: Unit | str = ONE, label: Label | None = None) -> Quantity:
    """A number of arithmetic or of the calendar. A factor is never a constant."""
    origin = Origin("constant", label or Label("", ""))
    finite = np.isfinite(value)
    grid = Grid({}, np.array(float(value) if finite else np.nan), np.array(OK if finite else NE, np.uint8))
    return Quantity(grid, parse_unit(unit), "constant", origin_at=lambda _: origin)

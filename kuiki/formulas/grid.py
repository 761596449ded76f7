"""Dense arrays over named axes: the storage and alignment under a quantity."""

from collections.abc import Hashable, Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from kuiki.formulas.keys import Key, Keys
from kuiki.labels import Label

AREA, YEAR = "area", "year"
Axis = tuple[Any, ...]
Axes = dict[str, Axis]
Place = Mapping[str, Any]
Values = NDArray[np.float64]

# Plain integers: NumPy is slow to compare an array with an enum member.
ABSENT, OK, PARTIAL, NE = int(Key.ABSENT), int(Key.OK), int(Key.PARTIAL), int(Key.NE)

# By key: whether it goes with a number, what it turns into if that is not finite, and what its cell holds otherwise.
_HAS_NUMBER = np.array([OK <= key <= PARTIAL for key in Key])
_WITHOUT_NUMBER = np.where(_HAS_NUMBER, NE, list(Key)).astype(np.uint8)
_STAND_INS = np.array([0.0 if key < OK else np.nan for key in Key])


class Member(str):
    """An id on an axis that also knows its name, so that an explanation can show it."""

    label: Label

    def __new__(cls, member_id: str, japanese: str, english: str) -> Self:
        member = super().__new__(cls, member_id)
        member.label = Label(japanese, english)
        return member

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


@lru_cache(maxsize=1024)
def in_order(dimensions: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(sorted(dimensions, key=lambda name: (name != AREA, name != YEAR, name)))


def union(first: Axis, second: Axis) -> Axis:
    if first is second or (first == second and list(map(type, first)) == list(map(type, second))):
        return first
    members: dict[Hashable, Any] = {member: member for member in first}
    for member in second:
        if not isinstance(members.get(member), Member):
            members[member] = member
    joined = tuple(members.values())
    return tuple(sorted(joined)) if len(joined) > len(first) and isinstance(joined[0], int) else joined


class Grid(NamedTuple):
    axes: Axes
    values: Values
    keys: Keys
    # Axes that list only what an area has: any other member is absent, where it would else be missing.
    open: frozenset[str] = frozenset()

    @classmethod
    def of(cls, axes: Axes, values: Any, keys: Any, open_axes: Iterable[str] = ()) -> "Grid":
        """A grid in canonical axis order whose numbers agree with its keys."""
        shape = tuple(map(len, axes.values()))
        values, keys = np.asarray(values, dtype=np.float64), np.asarray(keys, dtype=np.uint8)
        keys = np.where(np.isfinite(values), keys, _WITHOUT_NUMBER[keys])
        values = np.where(_HAS_NUMBER[keys], values, _STAND_INS[keys])
        if keys.shape != shape:
            values, keys = np.broadcast_to(values, shape), np.broadcast_to(keys, shape)
        return cls(axes, values, keys, frozenset(open_axes)).ordered()

    def ordered(self) -> "Grid":
        names = tuple(self.axes)
        order = in_order(names)
        if order == names:
            return self
        moves = [names.index(name) for name in order]
        axes = {name: self.axes[name] for name in order}
        return Grid(axes, self.values.transpose(moves), self.keys.transpose(moves), self.open)

    def with_members(self, dimension: str, members: Axis) -> "Grid":
        """The grid over other members of one axis, which may repeat or be new."""
        own = self.axes[dimension]
        axes = self.axes | {dimension: members}
        if own is members or own == members:
            return Grid(axes, self.values, self.keys, self.open)
        number = list(self.axes).index(dimension)
        positions = {member: position for position, member in enumerate(own)}
        index = [positions.get(member, len(own)) for member in members]
        values, keys = self.values, self.keys
        if len(own) in index:
            shape = (*values.shape[:number], 1, *values.shape[number + 1 :])
            absent = dimension in self.open
            values = np.concatenate([values, np.full(shape, 0.0 if absent else np.nan)], number)
            keys = np.concatenate([keys, np.full(shape, ABSENT if absent else NE, np.uint8)], number)
        picks = np.array(index, dtype=np.intp)
        return Grid(axes, values.take(picks, number), keys.take(picks, number), self.open)

    def spread(self, axes: Axes) -> tuple[Values, Keys]:
        """Values and keys that broadcast over `axes`, which hold at least this grid's dimensions."""
        grid = self
        # Open axes last, so that an unlisted member is absent whatever else is missing.
        for name in sorted(self.axes, key=self.open.__contains__) if self.open else self.axes:
            if self.axes[name] is not axes[name]:
                grid = grid.with_members(name, axes[name])
        shape = [len(axis) if name in self.axes else 1 for name, axis in axes.items()]
        return grid.values.reshape(shape), grid.keys.reshape(shape)

    def position(self, place: Place) -> tuple[int, ...] | None:
        try:
            return tuple(axis.index(place[name]) for name, axis in self.axes.items())
        except ValueError:
            return None

    def cell(self, place: Place) -> tuple[float, Key]:
        position = self.position(place)
        if position is not None:
            return float(self.values[position]), Key(int(self.keys[position]))
        if any(place[name] not in self.axes[name] for name in self.open):
            return 0.0, Key.ABSENT
        return np.nan, Key.NE


def joint_axes(grids: Iterable[Grid]) -> Axes:
    axes: Axes = {}
    for grid in grids:
        for name, axis in grid.axes.items():
            axes[name] = union(axes[name], axis) if name in axes else axis
    return {name: axes[name] for name in in_order(tuple(axes))}

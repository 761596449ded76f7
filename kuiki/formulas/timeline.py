"""Moving along the year axis: shifting, holding and interpolating."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from kuiki.formulas.grid import ABSENT, NE, YEAR, Grid, Place
from kuiki.formulas.quantity import Origin, Quantity, choose, leaf
from kuiki.formulas.units import Unit
from kuiki.labels import Label

INTERPOLATED = Label("前後の年度の値から直線で求めています。", "Read off the straight line through the nearest years.")
HELD = Label(
    "この年度の値がないため、最も近い年度の値を使っています。", "This year has no value, so the nearest year's is used."
)


def numbers(dimension: str, members: Iterable[int], unit: Unit | str = "1") -> Quantity:
    """The members of an axis as numbers, such as the years themselves."""
    axis = tuple(members)
    return replace(leaf({dimension: axis}, axis, unit, Origin("constant", Label("", ""))), operation="constant")


def earlier(quantity: Quantity, years: Iterable[int], by: int = 1) -> Quantity:
    """For each of `years`, the value `by` years before it."""
    return quantity.look_up(YEAR, YEAR, {year: year - by for year in years})


def interpolate(
    quantity: Quantity, years: Iterable[int], *, before: str = "missing", after: str = "missing"
) -> Quantity:
    """Fill `years` along straight lines between the years that have a value.

    Outside them a year is `missing`, takes the nearest value (`hold`), or follows the nearest
    segment (`extend`).
    """
    wanted = tuple(years)
    every = tuple(sorted({*wanted, *quantity.axes[YEAR]}))
    full = quantity.pick(year=every)
    number = list(full.axes).index(YEAR)
    known = (full.grid.keys != NE) & (full.grid.keys != ABSENT)
    count = len(every)
    own = np.arange(count).reshape([-1 if name == YEAR else 1 for name in full.axes])
    last = np.maximum.accumulate(np.where(known, own, -1), number)
    following = np.flip(np.minimum.accumulate(np.flip(np.where(known, own, count), number), number), number)
    early, late = (last < 0) & (following < count), (following == count) & (last >= 0)

    def beside(index: Any, step: int, neighbours: Any) -> Any:
        return np.take_along_axis(neighbours, np.clip(index + step, 0, count - 1), number)

    lower = np.clip(np.where(early, following, np.where(late, beside(last, -1, last), last)), -1, count - 1)
    upper = np.where(late, last, np.where(early, beside(following, 1, following), following))
    has_line = (lower >= 0) & (upper < count) & (lower < upper)
    years_over = numbers(YEAR, every)
    start, end = _take(full, full, lower), _take(full, full, upper)
    start_year, end_year = _take(years_over, full, lower), _take(years_over, full, upper)
    line = start + (end - start) * ((years_over - start_year) / (end_year - start_year))
    held = _take(full, full, np.where(early, following, last))

    option = np.where(has_line & ~early & ~late, 1, 0)
    by_rule: dict[str, Any] = {"missing": 0, "hold": 2, "extend": np.where(has_line, 1, 0)}
    for outside, rule in ((early, before), (late, after)):
        option = np.where(outside, by_rule[rule], option)
    filled = choose([full, line, held], full.axes, np.where(known, 0, option), [None, INTERPOLATED, HELD])
    return replace(filled, grid=filled.grid._replace(open=full.grid.open)).pick(year=wanted)


def _take(source: Quantity, like: Quantity, index: Any) -> Quantity:
    """For each cell of `like`, the cell of `source` in the year that `index` points to."""
    every, shape = like.axes[YEAR], like.grid.keys.shape
    number = list(like.axes).index(YEAR)
    index = np.clip(index, 0, len(every) - 1)
    values, keys = (
        np.take_along_axis(np.broadcast_to(part, shape), index, number) for part in source.grid.spread(like.axes)
    )
    grid = Grid.of(like.axes, values, keys, like.grid.open)

    def move(place: Place) -> Place:
        position = grid.position(place)
        return place if position is None else {**place, YEAR: every[index[position]]}

    return source.derive(grid, move)

"""Turns stored rows into quantities: lists, carried years, and sums of an area's parts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from kuiki.factors.table import AS_WRITTEN
from kuiki.formulas import AREA, YEAR, Origin, Quantity, conversion, leaf, parse_unit
from kuiki.formulas.grid import ABSENT, NE, OK, Place
from kuiki.formulas.keys import key_of
from kuiki.formulas.quantity import choose
from kuiki.inventory.methods.catalogue import SEPARATOR, Carry, Indicator, Presence, Upward
from kuiki.inventory.methods.dataset import Dataset, Geography, Row
from kuiki.labels import Label

CARRIED = Label("{year}年度の値を使っています。", "The value of FY{year} is used.")
SUM_OF_PARTS = Label("{name}（区域内の合計）", "{name} (sum of its parts)")
GAP_IN_LIST = Label(
    "他の年度には値があります。この年度に該当がなければ「NO」を入力してください。",
    "Other years have a value. If there was none in this year, enter NO.",
)


@dataclass(frozen=True)
class Selection:
    """An indicator with some of its members fixed, in one unit."""

    indicator: Indicator
    picks: tuple[tuple[str, str], ...]
    unit: str
    secret_as_zero: bool = False


@dataclass(frozen=True)
class _Block:
    quantity: Quantity
    dated: Any  # for each cell, the year of the row behind it; 0 where there is none


class Figures:
    """Reads a dataset once and remembers what it made, so that many areas and methods share the work."""

    def __init__(self, dataset: Dataset, geography: Geography) -> None:
        self.dataset, self.geography = dataset, geography
        self._rows: dict[tuple[Any, ...], dict[str, list[Row]]] = {}
        self._blocks: dict[tuple[Any, ...], _Block] = {}

    def rows(self, indicator: Indicator, areas: tuple[str, ...], years: tuple[int, ...] | None = None) -> list[Row]:
        return [row for rows in self._by_breakdown(indicator, areas, years).values() for row in rows]

    def _by_breakdown(
        self, indicator: Indicator, areas: tuple[str, ...], years: tuple[int, ...] | None
    ) -> dict[str, list[Row]]:
        if (indicator, areas, years) not in self._rows:
            rows = list(self.dataset.rows(indicator.id, areas, years))
            if indicator.upward is Upward.GATHER:
                rows += [row for area in areas for row in self._gathered(indicator, area, rows)]
            grouped = defaultdict(list)
            for row in rows:
                grouped[row.breakdown].append(row)
            self._rows[indicator, areas, years] = grouped
        return self._rows[indicator, areas, years]

    def forget(self, kept_areas: Sequence[str]) -> None:
        """Free what was read for any other area."""
        kept = set(kept_areas)
        self._rows = {key: rows for key, rows in self._rows.items() if kept.issuperset(key[1])}
        self._blocks = {key: block for key, block in self._blocks.items() if kept.issuperset(key[1])}

    def quantity(self, selection: Selection, areas: tuple[str, ...], years: tuple[int, ...]) -> Quantity:
        quantity = self._block(selection, areas, years).quantity
        return quantity.secret_as_zero() if selection.secret_as_zero else quantity

    def _gathered(self, indicator: Indicator, area: str, own_rows: list[Row]) -> list[Row]:
        regions = self.geography.parts(area) + self.geography.associations(area)
        if not regions:
            return []
        own_years = {row.year for row in own_rows if row.area == area}
        free = next(number for number, axis in enumerate(indicator.breakdowns) if axis.is_free)
        gathered = []
        for breakdown, rows in self._by_breakdown(indicator, tuple(region.code for region in regions), None).items():
            parts = indicator.split(breakdown)
            start, end = SEPARATOR.join(parts[: free + 1]), "".join(SEPARATOR + part for part in parts[free + 1 :])
            # Two towns may each have a plant of the same name.
            gathered += [
                Row(area, row.year, f"{start}［{row.area}］{end}", *row[3:])
                for row in rows
                if row.year not in own_years
            ]
        return gathered

    def _block(self, selection: Selection, areas: tuple[str, ...], years: tuple[int, ...]) -> _Block:
        if (selection, areas, years) not in self._blocks:
            block = self._own(selection, areas, years)
            if selection.indicator.upward is Upward.SUM:
                block = self._or_sum(selection, block, areas, years)
            self._blocks[selection, areas, years] = block
        return self._blocks[selection, areas, years]

    def _or_sum(self, selection: Selection, own: _Block, areas: tuple[str, ...], years: tuple[int, ...]) -> _Block:
        """Where an area has no figure of its own, or an older one than all its parts, add the parts."""
        larger = [region for area in areas if (region := self.geography[area]).kind != "municipality"]
        parents = {
            part.member: region.member
            for region in larger
            if len(self.geography.parts(region.code)) >= region.expected_parts
            for part in self.geography.parts(region.code)
        }
        year_of = np.reshape(years, [-1 if name == YEAR else 1 for name in own.quantity.axes])
        wanting = (own.dated != year_of).any(tuple(n for n in range(own.dated.ndim) if n != 1))
        if not parents or not wanting.any():
            return own
        parts = self._block(selection, tuple(parents), tuple(np.array(years)[wanting].tolist()))
        if not parts.dated.any():
            return own
        quantity = parts.quantity.secret_as_zero() if selection.secret_as_zero else parts.quantity
        if selection.indicator.presence is not Presence.REQUIRED:
            quantity = quantity.required()  # a town with no row may just not have been loaded
        summed = quantity.group(AREA, AREA, parents).named(SUM_OF_PARTS.format(name=_name(selection)))
        oldest, newest = np.zeros_like(own.dated), np.zeros_like(own.dated)
        parent_codes = np.array([str(parent) for parent in parents.values()])
        for position, area in enumerate(areas):
            if len(dated := parts.dated[parent_codes == area]):
                oldest[position, wanting], newest[position, wanting] = dated.min(0), dated.max(0)
        # With some parts missing the sum is still taken, so that the explanation names them.
        use_sum = (oldest > own.dated) | ((own.dated == 0) & (newest > 0))
        return _Block(choose([own.quantity, summed], own.quantity.axes, use_sum), np.where(use_sum, oldest, own.dated))

    def _own(self, selection: Selection, areas: tuple[str, ...], years: tuple[int, ...]) -> _Block:
        indicator = selection.indicator
        stands_alone = indicator.carry is Carry.NONE and indicator.presence is not Presence.OPTIONAL
        # A few areas are read whole, once; for many, the years asked for are enough.
        stored = self._by_breakdown(indicator, areas, years if stands_alone and len(areas) > 1 else None)
        rows, members = _select(selection, stored)
        free_axes = [axis for axis in indicator.breakdowns if axis.name not in dict(selection.picks)]
        axes: dict[str, tuple[Any, ...]] = {AREA: tuple(self.geography[area].member for area in areas), YEAR: years}
        for number, axis in enumerate(free_axes):
            seen = dict.fromkeys(parts[number] for parts in members.values())
            listed = [item for item in axis.items if item in seen or indicator.presence is Presence.REQUIRED]
            axes[axis.name] = tuple(listed if axis.items else map(axis.member, sorted(seen)))
        index, elsewhere = _place_rows(indicator, rows, members, axes)

        accepted = _scales(selection, {row.unit for row in rows})
        values = [np.nan if row.value is None else row.value * accepted[row.unit] for row in rows]
        other_units = {unit for unit, scale in accepted.items() if np.isnan(scale)}
        # A number that is missing without a key turns into NE when the grid is made.
        keys = [
            ABSENT if row.unit in other_units else key_of(row.key, row.value is not None) if row.key else OK
            for row in rows
        ]
        cell_keys = np.array([*keys, NE if indicator.presence is Presence.REQUIRED else ABSENT], np.uint8)[index]
        gaps = (index < 0) & elsewhere if indicator.presence is Presence.OPTIONAL else np.zeros(index.shape, bool)

        def origin(place: Place) -> Origin:
            found = all(place[name] in axis for name, axis in axes.items())
            position = tuple(axis.index(place[name]) for name, axis in axes.items()) if found else None
            row = rows[index[position]] if position and index[position] >= 0 else None
            return _origin(selection, place, row, bool(position and gaps[position]))

        open_axes = [] if indicator.presence is Presence.REQUIRED else [axis.name for axis in free_axes]
        quantity = leaf(
            axes, np.array([*values, np.nan])[index], selection.unit, origin, np.where(gaps, NE, cell_keys), open_axes
        )
        dated = np.array([*(row.year for row in rows), 0])[index]
        return _Block(quantity, dated.transpose([list(axes).index(name) for name in quantity.axes]))


def _name(selection: Selection) -> Label:
    indicator, picks = selection.indicator, dict(selection.picks)
    names = [axis.member(picks[axis.name]).label for axis in indicator.breakdowns if axis.name in picks]
    return indicator.label_with(names)


def _select(selection: Selection, stored: Mapping[str, list[Row]]) -> tuple[list[Row], dict[str, tuple[str, ...]]]:
    """The rows with the picked members, and for each of their breakdowns the members left open."""
    indicator, picks = selection.indicator, dict(selection.picks)
    members = {}
    for breakdown in stored:
        parts = dict(zip((axis.name for axis in indicator.breakdowns), indicator.split(breakdown), strict=True))
        if all(parts[name] == member for name, member in picks.items()):
            members[breakdown] = tuple(member for name, member in parts.items() if name not in picks)
    return [row for breakdown in members for row in stored[breakdown]], members


def _place_rows(
    indicator: Indicator, rows: list[Row], members: Mapping[str, tuple[str, ...]], axes: Mapping[str, tuple[Any, ...]]
) -> tuple[Any, Any]:
    """For each cell the number of its row (-1 for none), and whether any year has a row for it."""
    every_year = sorted({*axes[YEAR], *(row.year for row in rows)})
    areas, years, *others = (
        {member: n for n, member in enumerate(axis)} for axis in {**axes, YEAR: tuple(every_year)}.values()
    )
    index = np.full([len(areas), len(years), *map(len, others)], -1)
    if rows:
        offsets = {
            name: [axis[part] for axis, part in zip(others, parts, strict=True)] for name, parts in members.items()
        }
        rest = np.array([offsets[row.breakdown] for row in rows]).T if others else ()
        index[([areas[row.area] for row in rows], [years[row.year] for row in rows], *rest)] = np.arange(len(rows))
    elsewhere = (index >= 0).any(1, keepdims=True)
    if indicator.carry is not Carry.NONE:
        steps = [(year, year - 1) for year in range(1, len(years))]
        if indicator.carry is Carry.BOTH:
            steps += [(earlier, later) for later, earlier in reversed(steps)]
        carried = np.array([member not in indicator.uncarried for member in others[-1]], bool) if others else True
        for target, source in steps:
            index[:, target] = np.where((index[:, target] < 0) & carried, index[:, source], index[:, target])
    return index[:, [years[year] for year in axes[YEAR]]], elsewhere


def _scales(selection: Selection, units: set[str]) -> dict[str, float]:
    """The multiplier for each unit met; NaN for a value entered in one of the member's other units."""
    indicator, picks = selection.indicator, dict(selection.picks)
    allowed = indicator.units_of(axis.member(picks[axis.name]) for axis in indicator.breakdowns if axis.name in picks)
    scales = {}
    for unit in units:
        written = parse_unit(unit or allowed[0])
        other = not written.converts_to(selection.unit) and any(written.converts_to(each) for each in allowed)
        scales[unit] = np.nan if other else conversion(written, selection.unit)
    return scales


def _origin(selection: Selection, place: Place, row: Row | None, is_gap: bool) -> Origin:
    indicator = selection.indicator
    members = {**place, **dict(selection.picks)}
    breakdown = SEPARATOR.join(str(members[axis.name]) for axis in indicator.breakdowns)
    notes = [indicator.if_lacking or GAP_IN_LIST] if is_gap else []
    if row and row.year != place[YEAR]:
        notes.append(CARRIED.format(year=row.year))
    if row and row.value is not None and _scales(selection, {row.unit})[row.unit] != 1 and row.unit:
        notes.append(AS_WRITTEN.format(value=row.value, unit=parse_unit(row.unit).label))
    if row and row.note:
        notes.append(Label.plain(row.note))
    return Origin(
        "own" if row and row.owner else "statistic",
        indicator.label_of(breakdown),
        Label.plain(row.source) if row and row.source else None,
        Label.join(notes, "", " ") or None,
        f"data:{indicator.id}:{place[AREA]}:{row.year if row else place[YEAR]}:{selection.unit}:{breakdown}",
        row.uncertainty if row else None,
        indicator.confidential,
    )

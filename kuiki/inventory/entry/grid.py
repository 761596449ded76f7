"""One indicator as a grid of items by years, as it stood at one revision."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product

from django.db.models import Q

from kuiki.areas.models import Area
from kuiki.formulas import conversion, parse_unit
from kuiki.formulas.display import format_significant
from kuiki.inventory.entry.needs import Picks, is_picked
from kuiki.inventory.entry.units import Choice, unit_choices, unit_id
from kuiki.inventory.methods.carriers.suppliers import AREA_FACTOR, SUPPLIER_FACTOR, usual_factor
from kuiki.inventory.methods.catalogue import SEPARATOR, Breakdown, Carry, Indicator, Presence, Upward
from kuiki.inventory.methods.figures import Figures, Selection
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.inventory.models import REFERENCE, Observation
from kuiki.inventory.observations import Stored, stored_values
from kuiki.inventory.pins import Pins
from kuiki.inventory.values import Value, factor_units
from kuiki.labels import Label

SHOWN_FIGURES = 12
# Beyond this many combinations, staff add the rows they need.
_MOST_LISTED_REQUIRED, _MOST_LISTED_OPTIONAL = 120, 24
LAYERS = {
    "own": Label("入力した値", "Your value"),
    "reference": Label("共通データ", "Reference data"),
    "default": Label("既定値", "Default"),
    "carried": Label("他の年度の値を使用", "Taken from another year"),
    "summed": Label("市区町村の合計", "Sum of municipalities"),
}


@dataclass(frozen=True)
class Subject:
    """What a grid is about."""

    area: Area  # whose values they are
    about: Area
    indicator: Indicator
    picks: Picks = field(default_factory=lambda: [{}])
    rows: Sequence[str] = ()  # listed whatever is stored: the keys of factors, or a row that a link points to
    names: dict[str, list[str]] = field(default_factory=dict)  # of plants and the like, from related inputs


def default_key(indicator: Indicator, breakdown: str) -> str:
    """The factor that stands in for a row; empty if there is none."""
    if indicator is OWN_FACTOR:
        return breakdown
    return f"{indicator.default}/{breakdown}".rstrip("/") if indicator.default else ""


def written(value: Value, unit: str) -> str:
    """The value in `unit`; in its own unit, named, where the two do not convert."""
    if value.value is None:
        return value.key
    own = parse_unit(value.unit)
    if own.converts_to(unit):
        return format_significant(value.value * conversion(own, unit), SHOWN_FIGURES)
    return f"{format_significant(value.value, SHOWN_FIGURES)} {own.label.ja if str(own)[0].isdigit() else own}"


@dataclass
class Box:
    """One cell on the page. The area's own value is in the field; what applies without it shows through."""

    name: str
    year: int
    own: Value | None = None
    beneath: Value | None = None
    layer: str = ""  # of `beneath`
    text: str = ""
    hint: str = ""
    is_typed: bool = False
    problem: Label | str = ""

    @property
    def tip(self) -> str:
        value, layer = (self.own, "own") if self.own else (self.beneath, self.layer)
        return f"{LAYERS[layer]}: {value.source}".removesuffix(": ") if value else ""


@dataclass
class Line:
    """A row on the page. In a new one, staff choose or name the members."""

    name: str
    breakdown: str | None
    members: list[str]
    labels: list[Label]
    units: list[Choice]
    unit: str
    boxes: list[Box]
    problem: Label | str = ""

    @property
    def is_new(self) -> bool:
        return self.name.startswith("new")

    @property
    def title(self) -> Label:
        return Label.join(self.labels, "・", ", ")


class Grid:
    def __init__(self, subject: Subject, pins: Pins) -> None:
        self.subject, self.pins, self.indicator = subject, pins, subject.indicator
        self.factors = pins.factors()
        self.own, self.reference = self._layer(subject.area.code), self._layer(REFERENCE)

    def _layer(self, owner: str) -> dict[str, dict[int, Stored]]:
        revision = self.pins.revision
        rows = Observation.objects.filter(
            Q(removed=None) | Q(removed__gt=revision),
            area=self.subject.about.code,
            indicator=self.indicator.id,
            owner=owner,
            added__lte=revision,
        )
        layer: dict[str, dict[int, Stored]] = {}
        for row in stored_values(rows.order_by("pk")):
            layer.setdefault(row.value.breakdown, {})[row.value.year] = row
        return layer

    # Rows and columns

    @cached_property
    def axes(self) -> list[Breakdown]:
        """Each breakdown, with only the members that the method reads."""
        picks = self.subject.picks
        return [
            axis.only(item for item in axis.items if any(each[axis.name] == item for each in picks))
            if all(axis.name in each for each in picks)
            else axis
            for axis in self.indicator.breakdowns
        ]

    @cached_property
    def shown_axes(self) -> list[int]:
        """The positions of the breakdowns that get a column: those that vary, or else the last."""
        varying = [number for number, axis in enumerate(self.axes) if len(axis.items) != 1]
        return varying or list(range(len(self.axes)))[-1:]

    @cached_property
    def _combinations(self) -> list[str] | None:
        members = [axis.items or self.subject.names.get(axis.name, []) for axis in self.axes]
        is_required = self.indicator.presence is Presence.REQUIRED
        if math.prod(map(len, members)) > (_MOST_LISTED_REQUIRED if is_required else _MOST_LISTED_OPTIONAL):
            return None
        return [SEPARATOR.join(parts) for parts in product(*members)]

    @property
    def takes_new_rows(self) -> bool:
        is_open = self._combinations is None or any(axis.is_free for axis in self.axes)
        return is_open and self.indicator is not OWN_FACTOR

    @cached_property
    def breakdowns(self) -> list[str]:
        indicator = self.indicator
        if indicator is OWN_FACTOR:
            return list(self.subject.rows or self.own)
        defaults = self.factors.keys_under(indicator.default) if indicator.default else []
        found = [
            *(self._combinations or ()),
            *self.own,
            *self.reference,
            *(key.removeprefix(indicator.default).removeprefix(SEPARATOR) for key in defaults),
        ]
        picked = [name for name in found if is_picked(indicator, name, self.subject.picks)]
        places = [{member: n for n, member in enumerate(axis.by_id)} for axis in indicator.breakdowns]
        order = {}
        for name in dict.fromkeys([*picked, *self.subject.rows]):
            parts = indicator.split(name)
            pairs = list(zip(places, parts, strict=False))
            if len(parts) == len(places) and all(part in place or not place for place, part in pairs):
                order[name] = [place.get(part, part) for place, part in pairs]
        return sorted(order, key=order.__getitem__)

    def years_worth_showing(self) -> set[int]:
        """Those of the area's own values, and of reference values that other years may rest on."""
        reaches = self.indicator.carry is not Carry.NONE or not self.indicator.dates_inventory
        layers = [self.own, self.reference] if reaches else [self.own]
        return {year for layer in layers for name in self.breakdowns for year in layer.get(name, ())}

    def labels(self, breakdown: str) -> list[Label]:
        if self.indicator is OWN_FACTOR:
            rows = self.factors.edition.rows.get(breakdown)
            return [rows[-1].label if rows else Label.plain(breakdown)]
        members = self.indicator.members(breakdown)
        return [members[number].label for number in self.shown_axes] or [self.indicator.label]

    def units(self, breakdown: str) -> list[Choice]:
        if self.indicator is OWN_FACTOR:
            allowed = factor_units(breakdown, self.factors.edition)
        else:
            allowed = self.indicator.units_of(self.indicator.members(breakdown))
        stored = [row.value.unit for row in self.own.get(breakdown, {}).values()]
        return unit_choices(allowed or stored, stored)

    # Values

    def beneath(self, breakdown: str, year: int) -> tuple[Value | None, str]:
        """What applies to a cell while the area has no value of its own for it, and the layer it is from."""
        reference = self.reference.get(breakdown, {})
        if year in reference:
            return reference[year].value, "reference"
        if summed := self._summed(breakdown, year):
            return summed, "summed"
        stored = {**reference, **self.own.get(breakdown, {})}
        earlier, later = [each for each in stored if each < year], [each for each in stored if each > year]
        carry = self.indicator.carry_of(breakdown)
        if earlier and carry is not Carry.NONE:
            return stored[max(earlier)].value, "carried"
        if later and carry is Carry.BOTH:
            return stored[min(later)].value, "carried"
        if row := self.factors.find(default_key(self.indicator, breakdown), year):
            return self.value(breakdown, year, row.value, row.notation, row.unit, str(row.citation)), "default"
        return None, ""

    def usual(self, breakdown: str, year: int) -> Value | None:
        """For a factor, the library's of the same kind from any year."""
        if self.indicator in (AREA_FACTOR, SUPPLIER_FACTOR):
            number, unit = usual_factor(self.factors.edition, self.indicator.split(breakdown)[0], year)
            return self.value(breakdown, year, number and float(f"{number:.3g}"), "", unit)
        row = self.factors.edition.find(default_key(self.indicator, breakdown), year, hold=True)
        return self.value(breakdown, year, row.value, row.notation, row.unit) if row else None

    def value(self, breakdown: str, year: int, number: float | None, key: str, unit: str, source: str = "") -> Value:
        return Value(self.subject.about.code, self.indicator.id, year, breakdown, number, key, unit, source)

    def _summed(self, breakdown: str, year: int) -> Value | None:
        if self.indicator.upward is not Upward.SUM or self.subject.about.kind == "municipality":
            return None
        members = self.indicator.members(breakdown)
        unit = self.indicator.units_of(members)[0]
        picks = tuple((axis.name, member) for axis, member in zip(self.indicator.breakdowns, members, strict=True))
        if year in self.own.get(breakdown, ()):
            return None
        quantity = self._figures.quantity(Selection(self.indicator, picks, unit), (self.subject.about.code,), (year,))
        number = quantity.at()
        is_carried = self.indicator.carry is not Carry.NONE and (breakdown in self.own or breakdown in self.reference)
        return None if number is None or is_carried else self.value(breakdown, year, number, "", unit)

    @cached_property
    def _figures(self) -> Figures:
        return self.pins.inputs(self.subject.area.code, ()).figures

    def line(self, breakdown: str, years: Sequence[int], unit: str = "") -> Line:
        """By default in the unit of the area's latest value."""
        name = "row" + hashlib.sha256(breakdown.encode()).hexdigest()[:12]
        own, units = self.own.get(breakdown, {}), self.units(breakdown)
        used = [unit_id(own[year].value.unit) for year in sorted(own) if own[year].value.value is not None]
        unit = next(each for each in (unit, *used[-1:], units[0].id) if each in [choice.id for choice in units])
        boxes = []
        for year in years:
            box = Box(f"{name}-{year}", year, own[year].value if year in own else None, *self.beneath(breakdown, year))
            box.text = written(box.own, unit) if box.own else ""
            box.hint = written(box.beneath, unit) if box.beneath else ""
            boxes.append(box)
        return Line(name, breakdown, self.indicator.split(breakdown), self.labels(breakdown), units, unit, boxes)

    def new_line(self, number: int, years: Sequence[int]) -> Line:
        members = [str(axis.items[0]) if len(axis.items) == 1 else "" for axis in self.axes]
        units = unit_choices(
            self.indicator.units_of(axis.member(m) for axis, m in zip(self.axes, members, strict=True))
        )
        boxes = [Box(f"new{number}-{year}", year) for year in years]
        return Line(f"new{number}", None, members, [], units, units[0].id, boxes)

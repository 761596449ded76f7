"""What a method may ask for. Asking is also how Kuiki learns which inputs a method needs."""

import threading
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from kuiki.factors.gases import co2e_unit
from kuiki.factors.table import FactorRow, Factors, FactorTable, bundled_table
from kuiki.formulas import AREA, YEAR, Member, Origin, Quantity, is_absent, leaf, numbers
from kuiki.formulas.grid import ABSENT, PARTIAL, joint_axes
from kuiki.formulas.quantity import choose
from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Option
from kuiki.inventory.methods.choices import Choices
from kuiki.inventory.methods.dataset import Region
from kuiki.inventory.methods.figures import Figures, Selection
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.inventory.methods.registry import METHODS, PUBLISHED, Outcome
from kuiki.labels import Label

DEFAULT_USED = Label(
    "マニュアルの既定値です。区域の値を入力すると置き換わります。", "The manual's default. A local value replaces it."
)
OTHER_METHOD = Label(
    "選んだ手法（{chosen}）ではこの年度のエネルギー使用量が求まらないため、{other}の値を使っています。",
    "The chosen method ({chosen}) gives no energy use for this year, so it comes from: {other}.",
)
SHARE = Label("{name}の按分比率", "Share by {name}")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Need:
    indicator: Indicator
    scope: str  # local, prefecture, nation, or another area's code
    picks: tuple[tuple[str, str], ...] = ()  # members that are fixed, by the name of their breakdown


@dataclass
class Needs:
    """What was asked for, in order."""

    data: dict[Need, None] = field(default_factory=dict)
    options: dict[Option, None] = field(default_factory=dict)
    factors: dict[str, None] = field(default_factory=dict)

    def add(self, other: "Needs") -> None:
        self.data |= other.data
        self.options |= other.options
        self.factors |= other.factors


class _Recorder(threading.local):
    """Requests share a run's inputs, and each must note only what it asked for itself."""

    def __init__(self) -> None:
        self.needs = Needs()


class Inputs:
    """The data, factors and choices for some areas of one kind, over some years.

    Only standard methods are run for many areas at once; any other may use `area`.
    """

    def __init__(
        self,
        figures: Figures,
        factors: Factors,
        areas: Iterable[str],
        years: Iterable[int],
        choices: Choices | None = None,
    ) -> None:
        self.figures, self.geography = figures, figures.geography
        self.areas, self.years, self.choices = tuple(areas), tuple(years), choices or Choices()
        self.kind = self.geography[self.areas[0]].kind
        self._recorder = _Recorder()
        self.factors = replace(factors, own=FactorTable(self.entered_factors(OWN_FACTOR)))
        self._shared: dict[Hashable, tuple[Any, Needs]] = {}
        self._factor_quantities: dict[Hashable, Quantity] = {}

    @property
    def needs(self) -> Needs:
        return self._recorder.needs

    @needs.setter
    def needs(self, needs: Needs) -> None:
        self._recorder.needs = needs

    @property
    def area(self) -> Region:
        (code,) = self.areas
        return self.geography[code]

    @property
    def is_municipality(self) -> bool:
        return self.kind == "municipality"

    @property
    def prefecture_code(self) -> str:
        return self.geography.above(self.area.code, "prefecture").code

    @property
    def year(self) -> Quantity:
        """Each fiscal year as a number."""
        return numbers(YEAR, self.years)

    @property
    def co2e(self) -> str:
        return co2e_unit(self.choices.gwp_set)

    def but(self, *, years: Iterable[int] | None = None, choices: Choices | None = None) -> "Inputs":
        """The same data over other years or under other choices; what it asks for counts here too."""
        other = Inputs(
            self.figures, self.factors, self.areas, self.years if years is None else years, choices or self.choices
        )
        other.needs = self.needs
        return other

    # Data

    def local(self, indicator: Indicator, /, *members: str, **more: Any) -> Quantity:
        """The area's own figure. Members are given in order or by the name of their breakdown.

        Further keywords: `years` for other years than the inventory's, `unit`, and `secret_as_zero`.
        """
        return self._read("local", self.areas, indicator, members, **more)

    def prefecture(self, indicator: Indicator, /, *members: str, **more: Any) -> Quantity:
        return self._above("prefecture", indicator, members, more)

    def nation(self, indicator: Indicator, /, *members: str, **more: Any) -> Quantity:
        return self._above("nation", indicator, members, more)

    def elsewhere(self, code: str, indicator: Indicator, /, *members: str, **more: Any) -> Quantity:
        """The figure of another area, such as a joint association, with no area axis."""
        return self._read(code, (code,), indicator, members, **more).pick(area=code)

    def share(self, level: str, indicator: Indicator, /, *members: str, **more: Any) -> Quantity:
        """The area's part of its `prefecture` or `nation`. Of itself it is the whole, with no data needed."""
        if self.geography.above(self.areas[0], level).code == self.areas[0]:
            axis = [self.geography[code].member for code in self.areas]
            return replace(leaf({AREA: axis}, 1.0, "1", Origin("constant", Label("", ""))), operation="constant")
        share = self.local(indicator, *members, **more) / self._above(level, indicator, members, more)
        return share.named(SHARE.format(name=indicator.label))

    def listed(self, indicator: Indicator, dimension: str, /, **picks: str) -> list[Member]:
        """The members of a breakdown for which the area has a row in some year."""
        self.needs.data[Need(indicator, "local", tuple(picks.items()))] = None
        names = [axis.name for axis in indicator.breakdowns]
        stored = {row.breakdown for row in self.figures.rows(indicator, self.areas)}
        rows = [dict(zip(names, indicator.split(breakdown), strict=True)) for breakdown in stored]
        seen = {row[dimension] for row in rows if picks.items() <= row.items()}
        axis = indicator.breakdowns[names.index(dimension)]
        return [item for item in axis.items if item in seen] if axis.items else list(map(axis.member, sorted(seen)))

    def each(self, indicator: Indicator, dimension: str, /, **picks: str) -> Iterator[tuple[Member, Quantity]]:
        """For members with units of their own: each listed member's values, once for each unit used."""
        for member in self.listed(indicator, dimension, **picks):
            for unit in indicator.units_of([member]):
                asked: dict[str, Any] = {"unit": unit, **picks, dimension: member}
                quantity = self._read(None, self.areas, indicator, (), **asked)
                if not is_absent(quantity):
                    yield member, quantity

    def years_with(self, indicator: Indicator) -> list[int]:
        """Every year for which the area has a row, inside the inventory's years or not."""
        return sorted({row.year for row in self.figures.rows(indicator, self.areas)})

    def _above(self, level: str, indicator: Indicator, members: tuple[str, ...], more: dict[str, Any]) -> Quantity:
        above = {self.geography[code].member: self.geography.above(code, level).code for code in self.areas}
        scope = "local" if above[self.areas[0]] == self.areas[0] else level  # type: ignore[index]
        figure = self._read(scope, tuple(dict.fromkeys(above.values())), indicator, members, **more)
        return figure.look_up(AREA, AREA, above)

    def _read(
        self,
        scope: str | None,
        areas: tuple[str, ...],
        indicator: Indicator,
        members: tuple[str, ...],
        /,
        *,
        years: Iterable[int] | None = None,
        unit: str | None = None,
        secret_as_zero: bool = False,
        **by_name: str,
    ) -> Quantity:
        given = dict(zip((axis.name for axis in indicator.breakdowns), members, strict=False)) | by_name
        picks = {axis.name: axis.member(given[axis.name]) for axis in indicator.breakdowns if axis.name in given}
        known = all(
            axis.is_free or given[axis.name] in axis.by_id for axis in indicator.breakdowns if axis.name in given
        )
        if len(picks) != len(members) + len(by_name) or not known:
            raise KeyError(f"{indicator.id} has no member {members or by_name}")
        if scope:
            self.needs.data[Need(indicator, scope, tuple(picks.items()))] = None
        wanted = self.years if years is None else tuple(years)
        selection = Selection(
            indicator, tuple(picks.items()), unit or indicator.units_of(picks.values())[0], secret_as_zero
        )
        quantity = self.figures.quantity(selection, areas, wanted)
        if not indicator.default:
            return quantity
        default = self.factor(indicator.default, *indicator.breakdowns, unit=selection.unit, years=wanted).pick(**picks)
        return quantity.otherwise(default, DEFAULT_USED)

    # Factors

    def factor(
        self,
        key: str,
        /,
        *dimensions: Breakdown | str,
        unit: str | None = None,
        hold: bool | None = None,
        label: Label | None = None,
        years: Iterable[int] | None = None,
    ) -> Quantity:
        """One factor by its key, or all the keys under a prefix with a dimension for each further part."""
        self.needs.factors[key] = None
        names = tuple(axis if isinstance(axis, str) else axis.name for axis in dimensions)
        wanted = self.years if years is None else tuple(years)
        identity = (key, names, unit, hold, label, wanted)
        if identity not in self._factor_quantities:
            quantity = self.factors.quantity(key, names, years=wanted, unit=unit, hold=hold, label=label)
            named = {
                axis.name: tuple(axis.by_id.get(member, member) for member in quantity.axes[axis.name])
                for axis in dimensions
                if isinstance(axis, Breakdown)
            }
            self._factor_quantities[identity] = replace(
                quantity, grid=quantity.grid._replace(axes=quantity.axes | named)
            )
        return self._factor_quantities[identity]

    def factor_keys(self, prefix: str) -> list[str]:
        """For an edition older than the method, the keys that it lacks; their values are then missing."""
        return self.factors.keys_under(prefix) or bundled_table().keys_under(prefix)

    def gwp(self, gas: str, gwp_set: str | None = None) -> Quantity:
        return self.factor(f"gwp/{gwp_set or self.choices.gwp_set}/{gas}")

    def entered_factors(self, indicator: Indicator, key_of: Callable[[str], str] = str) -> list[FactorRow]:
        """An indicator's values as own factors: the area's, over any entered for its prefecture or nation."""
        levels = [{self.geography.above(code, kind).code for code in self.areas} for kind in ("nation", "prefecture")]
        codes = dict.fromkeys(code for level in [*levels, set(self.areas)] if len(level) == 1 for code in level)
        found = (row for code in codes for row in self.figures.rows(indicator, (code,)))
        rows = {(key_of(row.breakdown), row.year): row for row in found}
        return [
            FactorRow(
                key,
                Label.plain(key),
                row.value,
                row.unit or indicator.units_of(indicator.members(row.breakdown))[0],
                row.key,
                year,
                year,
                hold=False,
                publication=row.source,
                uncertainty=row.uncertainty,
                note=Label.plain(row.note),
            )
            for (key, year), row in rows.items()
        ]

    # Choices and other methods

    def option(self, option: Option) -> str:
        self.needs.options[option] = None
        chosen = self.choices.options.get(option.id, "")
        valid = isinstance(chosen, str) and (not option.choices or chosen in option.choices)
        return str(chosen) if valid else str(option.choices[0]) if option.choices else ""

    def options(self, option: Option) -> list[str]:
        self.needs.options[option] = None
        return [str(choice) for choice in option.choices if choice in list(self.choices.options.get(option.id, ()))]

    def shared(self, function: Callable[["Inputs"], _Result]) -> _Result:
        """Run `function` once for these inputs, however many methods build on it."""
        if function not in self._shared:
            outer, self.needs = self.needs, Needs()
            try:
                self._shared[function] = function(self), self.needs
            finally:
                self.needs = outer
        result, needs = self._shared[function]
        self.needs.add(needs)
        return result

    def outcome(self, sector: str, method_id: str) -> Outcome:
        result = self.shared(METHODS[sector][method_id].function)
        if isinstance(result, Outcome):
            return result
        return Outcome([result] if isinstance(result, Quantity) else result)

    def energy(self, sector: str) -> Quantity | None:
        """A sector's final energy use by carrier, from the first of its methods in force that gives one."""
        candidates, found = self.choices.candidates(sector), []
        for entry in candidates:
            if energy := self.outcome(sector, entry.id).energy:
                use = energy().sum_except(AREA, YEAR, "carrier").to("GJ")
                # The Ministry's figure is made by the standard method, so that one's energy use is its own.
                is_own = candidates[0].id in (entry.id, PUBLISHED)
                names = {"chosen": candidates[0].label, "other": entry.label}
                found.append(use if is_own else use.noted(OTHER_METHOD.format(**names)))
        return first_estimated(found) if found else None

    def needs_of(self, sector: str, method_id: str, *, with_energy: bool = False) -> Needs:
        outer, self.needs = self.needs, Needs()
        try:
            outcome = self.outcome(sector, method_id)
            if with_energy and outcome.energy:
                outcome.energy()
            return self.needs
        finally:
            self.needs = outer


def first_estimated(quantities: list[Quantity]) -> Quantity:
    """For each area and year, the whole breakdown of the first quantity whose total is estimated."""
    axes = joint_axes(quantity.grid for quantity in quantities)
    keys = [quantity.sum_except(AREA, YEAR).grid.spread(axes)[1] for quantity in quantities]
    estimated = np.broadcast_arrays(*((key > ABSENT) & (key <= PARTIAL) for key in keys))
    return choose(quantities, axes, np.argmax(estimated, 0)) if len(quantities) > 1 else quantities[0]

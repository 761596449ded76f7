"""From methods to the figures in force: by gas, in CO2 equivalent, with the fallback between methods."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, compress, repeat
from typing import Any, NamedTuple

import numpy as np

from kuiki.factors.gases import GAS, GASES, MIXTURES, gwp_set_of, mass_unit
from kuiki.formulas import AREA, YEAR, Key, Quantity, estimated_only, missing, nothing, total
from kuiki.formulas.grid import ABSENT, PARTIAL, Axes
from kuiki.formulas.quantity import choose
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import METHODS, Method
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

MASS_UNKNOWN = Label("ガスの種類別の質量（CO₂換算でのみ報告）", "Mass by species (reported in CO₂ equivalent only)")
OTHER_GWP_SET = Label(
    "別の地球温暖化係数で換算された{gas}（種類別の質量がないため換算し直せません）",
    "{gas} under another GWP set (with no mass by species, they cannot be converted)",
)
EMISSIONS_OF = Label("{sector}の{gas}排出量", "{gas} from {sector}")
IN_CO2E = Label("{name}（CO₂換算）", "{name}, in CO₂ equivalent")
SECTOR_TOTAL = Label("{sector}の排出量", "Emissions from {sector}")
SINK_TOTAL = Label("{sector}の排出・吸収量（吸収はマイナス）", "Net emissions of {sector} (removals are negative)")
TOTAL = Label("温室効果ガス排出量の合計", "Total greenhouse gas emissions")
_STATUSES = np.array([key.status for key in Key], object)


class Emission(NamedTuple):
    mass: Quantity
    co2e: Quantity


class Figure(NamedTuple):
    area: str
    year: int
    sector: str
    gas: str
    method: str
    mass: float | None
    t_co2e: float | None
    status: str


@dataclass(frozen=True)
class SectorResult:
    """A sector over area and year."""

    sector: str
    methods: list[Method]
    chosen: Any  # for each area and year, the position in `methods` of the one in force
    gases: dict[str, Emission]
    axes: Axes

    @cached_property
    def co2e(self) -> Quantity:
        """All gases together; not estimated if any of them is."""
        sector = SECTORS[self.sector]
        label = (SINK_TOTAL if sector.kind == "sink" else SECTOR_TOTAL).format(sector=sector.label)
        return total(emission.co2e for emission in self.gases.values()).named(label)

    @cached_property
    def estimated_co2e(self) -> Quantity:
        """The gases that are estimated, which is what tables and totals show."""
        if len(self.gases) == 1:
            return self.co2e
        parts = total(estimated_only(emission.co2e) for emission in self.gases.values())
        return parts.named(self.co2e.label or TOTAL).otherwise(self.co2e)

    def method_at(self, area: str, year: int) -> Method:
        return self.methods[int(self.chosen[self.axes[AREA].index(area), self.axes[YEAR].index(year)])]

    def figures(self, wanted: Any = None) -> Iterator[Figure]:
        """A row for each gas that the area has; a sector with nothing at all gets one row, not estimated."""
        areas = [str(area) for area in self.axes[AREA] for _ in self.axes[YEAR]]
        years = self.axes[YEAR] * len(self.axes[AREA])
        methods = np.array([entry.id for entry in self.methods], object)[self.chosen].ravel().tolist()
        empty = ~np.any([emission.co2e.grid.keys for emission in self.gases.values()], 0)
        for number, (gas, emission) in enumerate(self.gases.items()):
            keys = emission.co2e.grid.keys
            shown = ((keys != ABSENT) | (empty & (number == 0))) & (True if wanted is None else wanted)
            numbers = _numbers(emission.mass), _numbers(emission.co2e), _STATUSES[keys].ravel().tolist()
            rows = zip(areas, years, repeat(self.sector), repeat(gas), methods, *numbers, strict=False)
            yield from map(_new_figure, compress(rows, shown.ravel().tolist()))


_new_figure: Callable[[Any], Figure] = partial(tuple.__new__, Figure)


def _numbers(quantity: Quantity) -> list[Any]:
    numbers = (quantity.grid.values + 0.0).astype(object)  # adding zero turns -0.0 into 0.0
    numbers[~_estimated(quantity.grid.keys)] = None
    return numbers.ravel().tolist()


def _estimated(keys: Any) -> Any:
    return (keys > ABSENT) & (keys <= PARTIAL)


class Evaluation:
    """One inventory, worked out on demand."""

    def __init__(self, data: Inputs) -> None:
        self.data = data
        self.axes: Axes = {AREA: tuple(data.geography[code].member for code in data.areas), YEAR: data.years}
        self._shape = (len(data.areas), len(data.years))
        self._results: dict[tuple[str, str | None], SectorResult] = {}

    def sector(self, sector: str, method_id: str | None = None) -> SectorResult:
        """The figure in force, or that of one method."""
        if (sector, method_id) not in self._results:
            methods = [METHODS[sector][method_id]] if method_id else self.data.choices.candidates(sector)
            self._results[sector, method_id] = self._first_estimated(sector, methods)
        return self._results[sector, method_id]

    def total(self, sectors: list[str] | None = None, label: Label = TOTAL) -> Quantity:
        """The sum of what is estimated, sinks apart. Whoever shows it says what it leaves out."""
        if sectors is None:
            sectors = [sector for sector in self.data.choices.sectors if SECTORS[sector].kind != "sink"]
        parts = [estimated_only(self.sector(sector).estimated_co2e) for sector in sectors]
        return total(parts, self.data.co2e).named(label)

    def figures(self, wanted: Any = None) -> Iterator[Figure]:
        """`wanted` marks the areas and years to give, as `span` does."""
        return chain.from_iterable(self.sector(sector).figures(wanted) for sector in self.data.choices.sectors)

    def span(self) -> Any:
        """Marks each area's years from the first to the last with any estimate; all of them if it has none."""
        estimated = np.zeros(self._shape, bool)
        for sector in self.data.choices.sectors:
            for emission in self.sector(sector).gases.values():
                estimated |= _estimated(emission.co2e.grid.keys)
        started = np.logical_or.accumulate(estimated, 1)
        not_ended = np.logical_or.accumulate(estimated[:, ::-1], 1)[:, ::-1]
        return (started & not_ended) | ~estimated.any(1, keepdims=True)

    def _first_estimated(self, sector: str, methods: list[Method]) -> SectorResult:
        # A year that no method can estimate goes to the chosen one, else to the last, to name what is missing.
        unestimated = 0 if sector in self.data.choices.methods else len(methods) - 1
        chosen, waiting = np.full(self._shape, unestimated), np.ones(self._shape, bool)
        results: list[dict[str, Emission]] = []
        for number, entry in enumerate(methods):
            results.append(self._by_gas(entry))
            keys = np.array(
                [emission.co2e.grid.spread(self.axes)[1] * np.ones(self._shape) for emission in results[-1].values()]
            )
            estimated = _estimated(keys).any(0)
            chosen[waiting & estimated] = number
            waiting &= ~estimated
            if not waiting.any():
                break
        gases = {}
        for gas in sorted({gas for result in results for gas in result}, key=list(GASES).index):
            none = Emission(nothing(mass_unit(gas)), nothing(self.data.co2e))
            masses, co2es = zip(*(result.get(gas, none) for result in results), strict=True)
            gases[gas] = Emission(choose(masses, self.axes, chosen), choose(co2es, self.axes, chosen))
        return SectorResult(sector, methods, chosen, gases, self.axes)

    def _by_gas(self, entry: Method) -> dict[str, Emission]:
        parts: dict[str, list[Quantity]] = {}
        for quantity in self.data.outcome(entry.sector, entry.id).emissions:
            summed = quantity.sum_except(AREA, YEAR, GAS)
            if GAS in summed.axes:
                for gas in summed.axes[GAS]:
                    parts.setdefault(str(gas), []).append(summed.pick(gas=gas))
            else:
                (gas,) = (gas for gas in ("CO2", "CH4", "N2O") if summed.unit.converts_to(mass_unit(gas)))
                parts.setdefault(gas, []).append(summed)
        return {gas: self._emission(entry, gas, amounts) for gas, amounts in (parts or {"CO2": []}).items()}

    def _emission(self, entry: Method, gas: str, amounts: list[Quantity]) -> Emission:
        data, unit = self.data, mass_unit(gas)
        sector = SECTORS[entry.sector]
        name = (SINK_TOTAL if sector.kind == "sink" else EMISSIONS_OF).format(sector=sector.label, gas=GASES[gas].label)
        if gas in MIXTURES:
            other_set = missing(data.co2e, OTHER_GWP_SET.format(gas=gas))
            same = [
                amount if gwp_set_of(amount) == data.choices.gwp_set else amount.read_as("1") * other_set
                for amount in amounts
            ]
            return Emission(missing(unit, MASS_UNKNOWN), total(same, data.co2e).named(name, entry.reference))
        masses = [
            amount / data.gwp(gas, reported) if (reported := gwp_set_of(amount)) else amount for amount in amounts
        ]
        mass = total(masses, unit).named(name, entry.reference)
        if gas == "CO2":
            return Emission(mass, mass.read_as(data.co2e))
        return Emission(mass, (mass * data.gwp(gas)).to(data.co2e).named(IN_CO2E.format(name=name)))

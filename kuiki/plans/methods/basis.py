"""The inventory and statistics that a plan stands on. None of it depends on the plan's choices, so it is kept."""

from collections.abc import Callable, Hashable, Mapping
from functools import cached_property
from typing import Any, TypeVar

import pandas as pd

from kuiki.formulas import AREA, YEAR, Member, Origin, Quantity, leaf, missing, stack, total
from kuiki.formulas.grid import Place
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import CARRIER
from kuiki.inventory.methods.sectors import SECTOR, SECTORS
from kuiki.inventory.methods.sink_accounting import sinks_by_sector
from kuiki.inventory.summary import Summary
from kuiki.labels import Label

Kept = TypeVar("Kept")
# Each trend's median error among other municipalities, and how many they are, by activity and last year.
Peers = Callable[[str, int], "tuple[pd.Series[float], int]"]
NO_ENERGY = Label("エネルギー消費量（この推計手法では求まりません）", "Energy use (the method in force gives none)")


def member(name: str, label: Label) -> Member:
    return Member(name, label.ja, label.en)


def typed(axis: str, values: Mapping[Any, float], unit: str, label: Label, source: str = "") -> Quantity:
    """Values that staff typed, along one axis."""
    members = [SECTOR.by_id[name] for name in values] if axis == SECTOR.name else sorted(values)

    def origin(_: Place) -> Origin:
        return Origin("assumption", label, Label.plain(source) if source else None)

    return leaf({axis: members}, [values[each] for each in members], unit, origin)


def by_sector(parts: Mapping[str, Quantity], unit: str | None = None) -> Quantity:
    return stack(SECTOR.name, {SECTOR.by_id[sector]: part for sector, part in parts.items()}, unit)


def sector_names(sectors: list[str]) -> Label:
    return Label.join([SECTORS[sector].label for sector in sectors])


class Basis:
    """`data` makes the inventory. `statistics`, which may be newer, gives the activities and their projections."""

    def __init__(self, data: Inputs, statistics: Inputs | None = None, peers: Peers | None = None) -> None:
        self.data, self.statistics, self.peers = data, statistics or data, peers
        self.inventory = Evaluation(data)
        self.years, self.unit = data.years, data.co2e
        self.sectors = [sector for sector in data.choices.sectors if SECTORS[sector].kind != "sink"]
        self._kept: dict[Hashable, Any] = {}

    def keep(self, name: Hashable, make: Callable[[], Kept]) -> Kept:
        if name not in self._kept:
            self._kept[name] = make()
        return self._kept[name]

    def here(self, quantity: Quantity) -> Quantity:
        return quantity.pick(area=self.data.areas[0]) if AREA in quantity.axes else quantity

    def factor(self, key: str, year: int, **more: Any) -> Quantity:
        """A factor as it applies in one year, with no year axis."""
        quantity = self.data.factor(key, years=[year], **more)
        return quantity.pick(year=year) if YEAR in quantity.axes else quantity

    def as_co2e(self, co2: Quantity) -> Quantity:
        return co2.to("t-CO2").read_as(self.unit)

    @cached_property
    def emissions(self) -> Quantity:
        """Over year and sector, as the inventory shows them, sinks apart."""
        return by_sector(
            {each: self.here(self.inventory.sector(each).estimated_co2e) for each in self.sectors}, self.unit
        )

    @cached_property
    def summary(self) -> Summary:
        return Summary(list(self.inventory.figures()))

    @cached_property
    def _sinks(self) -> dict[str, Quantity]:
        return {sector: self.here(net) for sector, net in sinks_by_sector(self.data).items()}

    def sinks_in(self, year: int) -> list[str]:
        return [sector for sector, net in self._sinks.items() if net.at(year=year) is not None]

    def removals(self, sinks: list[str]) -> Quantity:
        """Positive, over the years, and averaged if the inventory's settings say so."""
        return -total(self._sinks[sector] for sector in sinks)

    @cached_property
    def estimated(self) -> dict[int, list[str]]:
        """The sectors that have a figure, by year."""
        found: dict[int, list[str]] = {year: [] for year in self.years}
        for place, value, _ in self.emissions.cells() if self.years and self.sectors else ():
            if value is not None:
                found[place[YEAR]].append(str(place[SECTOR.name]))
        return found

    def gases(self, sector: str, year: int) -> dict[str, Quantity]:
        """The gases of a sector that are estimated in a year."""

        def find() -> dict[str, Quantity]:
            gases = self.inventory.sector(sector).gases
            picked = {gas: self.here(emission.co2e).pick(year=year) for gas, emission in gases.items()}
            return {gas: amount for gas, amount in picked.items() if amount.at() is not None}

        return self.keep(("gases", sector, year), find)

    def energy(self, sector: str, carrier: str | None = None) -> Quantity:
        """A sector's final energy use over the years, in all or of one carrier."""

        def find() -> Quantity:
            use = self.data.energy(sector) if SECTORS[sector].kind == "energy" else None
            if use is None:
                return missing("GJ", NO_ENERGY) * leaf({YEAR: self.years}, 1.0, "1", Origin("constant", Label("", "")))
            use = self.here(use)
            return total([use.pick(carrier=carrier) if carrier else use.sum(CARRIER)]).required()

        return self.keep(("energy", sector, carrier), find)

"""Figures under one GWP set, through the mass of each gas."""

from functools import cached_property
from math import fsum
from typing import Any

from kuiki.factors.editions import latest_edition, table_of
from kuiki.factors.gases import GWP_SETS
from kuiki.factors.table import FactorTable
from kuiki.labels import Label, UserError
from kuiki.rollup.snapshots import Json

UNKNOWN_SET = Label("地球温暖化係数は{sets}から選んでください。", "The GWP set must be one of {sets}.")
Row = list[Any]  # year, sector, gas, method, mass, t_co2e, status


class Converter:
    def __init__(self, gwp_set: str) -> None:
        if gwp_set not in GWP_SETS:
            raise UserError(UNKNOWN_SET, sets=", ".join(GWP_SETS))
        self.gwp_set = gwp_set

    @cached_property
    def _factors(self) -> FactorTable:
        return table_of(latest_edition())

    def tonnes(self, row: Row) -> float | None:
        """None for a gas that has no mass by species, or no GWP in this set."""
        year, _, gas, _, mass, t_co2e, _ = row
        if not t_co2e or gas == "CO2":
            return t_co2e
        factor = self._factors.find(f"gwp/{self.gwp_set}/{gas}", year)
        return None if mass is None or factor is None or factor.value is None else mass * factor.value

    def figures(self, content: Json) -> tuple[list[Row], list[Row]]:
        """The rows under this set, and the rows that had to be left without a number."""
        rows = content["figures"]
        if content["gwp_set"] == self.gwp_set:
            return rows, []
        converted = [[*row[:5], self.tonnes(row), row[6]] for row in rows]
        return converted, [old for old, new in zip(rows, converted, strict=True) if old[5] and new[5] is None]

    def path(self, content: Json) -> dict[int, dict[str, float]] | None:
        """A plan's path by year and sector, or None if it is refused.

        A target has no gases of its own, so each sector keeps its rate and the mix of its base year.
        """
        rows, refused = self.figures(content)
        if refused:
            return None
        before, after = by_sector(content["figures"]), by_sector(rows)
        scale = {sector: after[sector] / tonnes for sector, tonnes in before.items() if tonnes}
        return {
            int(year): {sector: tonnes * scale.get(sector, 1) for sector, tonnes in sectors.items()}
            for year, sectors in content["path"].items()
        }


def by_sector(rows: list[Row]) -> dict[str, float]:
    parts: dict[str, list[float]] = {}
    for row in rows:
        if row[5] is not None:
            parts.setdefault(row[1], []).append(row[5])
    return {sector: fsum(tonnes) for sector, tonnes in parts.items()}

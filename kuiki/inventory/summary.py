"""Stored figures as tables and totals that know what they leave out."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import fsum

from kuiki.inventory.methods.evaluation import Figure
from kuiki.inventory.methods.sectors import SECTORS

Part = tuple[str, str]  # sector and gas


@dataclass(frozen=True)
class Amount:
    """A sum of figures in tonnes of CO2 equivalent."""

    figures: tuple[Figure, ...]

    @property
    def value(self) -> float | None:
        numbers = [figure.t_co2e for figure in self.figures if figure.t_co2e is not None]
        return fsum(numbers) if numbers else None

    @property
    def covered(self) -> frozenset[Part]:
        return frozenset((figure.sector, figure.gas) for figure in self.figures if figure.t_co2e is not None)

    @property
    def left_out(self) -> list[Figure]:
        return [figure for figure in self.figures if figure.t_co2e is None]

    @property
    def status(self) -> str:
        """NO or IE only if nothing is left out: what is not estimated may well occur."""
        if self.value is None:
            return "C" if {figure.status for figure in self.figures} == {"C"} else "NE"
        statuses = {figure.status for figure in self.figures if figure.t_co2e is not None}
        possible = ("C", "ok") if self.left_out else ("C", "ok", "IE", "NO")
        return next((status for status in possible if status in statuses), "NE")

    @property
    def methods(self) -> list[str]:
        return list(dict.fromkeys(figure.method for figure in self.figures if figure.t_co2e is not None))

    def within(self, parts: frozenset[Part]) -> "Amount":
        return Amount(tuple(figure for figure in self.figures if (figure.sector, figure.gas) in parts))


class Summary:
    def __init__(self, figures: Iterable[Figure]) -> None:
        self._cells: dict[tuple[int, str], list[Figure]] = {}
        for figure in figures:
            self._cells.setdefault((figure.year, figure.sector), []).append(figure)
        self.years = sorted({year for year, _ in self._cells})
        present = {sector for _, sector in self._cells}
        self.sectors = [sector for sector in SECTORS if sector in present and SECTORS[sector].kind != "sink"]
        self.sinks = [sector for sector in SECTORS if sector in present and SECTORS[sector].kind == "sink"]

    def amount(self, year: int, sectors: Iterable[str] | None = None) -> Amount:
        """Of some sectors; by default of all emissions, sinks apart."""
        chosen = self.sectors if sectors is None else sectors
        return Amount(tuple(figure for sector in chosen for figure in self._cells.get((year, sector), ())))

    def current_year(self, base_year: int) -> int | None:
        """The latest year that covers all that the base year does; a later year with a few sectors is not it."""
        coverage = {year: self.amount(year).covered for year in self.years}
        widest = max(map(len, coverage.values()), default=0)
        wanted = coverage.get(base_year, frozenset())
        if wanted and any(covered >= wanted for year, covered in coverage.items() if year > base_year):
            return max(year for year, covered in coverage.items() if covered >= wanted)
        return max((year for year, covered in coverage.items() if covered and len(covered) == widest), default=None)

    def change(self, base_year: int, year: int, sectors: Iterable[str] | None = None) -> float | None:
        """As a fraction, over the sectors and gases that both years cover."""
        chosen = None if sectors is None else list(sectors)
        before, after = self.amount(base_year, chosen), self.amount(year, chosen)
        common = before.covered & after.covered
        start, end = before.within(common).value, after.within(common).value
        return (end - start) / abs(start) if start and end is not None else None

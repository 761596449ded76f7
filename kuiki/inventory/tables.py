"""Stored figures laid out as rows by years, for a page, a chart and a download alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse

from kuiki.factors.gases import GASES
from kuiki.formulas.display import fiscal_year, format_number
from kuiki.formulas.keys import STATUS_LABELS
from kuiki.inventory.methods.registry import METHODS
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.models import Run
from kuiki.inventory.summary import Amount, Summary
from kuiki.labels import Label
from kuiki.ui import charts

TOTAL = Label("排出量の合計", "Total emissions")
SINKS = Label("吸収源の合計（吸収はマイナス）", "Total of sinks (removals are negative)")


@dataclass(frozen=True)
class Scale:
    """The unit in which an area's figures are shown: tonnes for a town, thousands for a city."""

    divisor: int
    digits: int
    unit: Label

    @classmethod
    def suiting(cls, largest: float) -> "Scale":
        if largest < 1e6:
            return cls(1, 0, Label.plain("t-CO₂e"))
        return cls(1000, 1, Label("千t-CO₂e", "kt-CO₂e"))

    @classmethod
    def of(cls, summary: Summary) -> "Scale":
        return cls.suiting(max((summary.amount(year).value or 0 for year in summary.years), default=0))

    def number(self, tonnes: float | None) -> float | None:
        return None if tonnes is None else tonnes / self.divisor

    def text(self, tonnes: float | None) -> str:
        return format_number(self.number(tonnes), self.digits)


@dataclass(frozen=True)
class Cell:
    amount: Amount
    url: str
    scale: Scale

    @property
    def text(self) -> str:
        status = self.amount.status
        return self.scale.text(self.amount.value) if self.has_number else str(STATUS_LABELS[status])

    @property
    def has_number(self) -> bool:
        return self.amount.value is not None and self.amount.status in ("ok", "C")

    @property
    def is_partial(self) -> bool:
        return self.has_number and (bool(self.amount.left_out) or self.amount.status == "C")


@dataclass(frozen=True)
class Line:
    label: Label
    cells: list[Cell]
    change: float | None
    change_url: str
    kind: str = ""  # subtotal or total; else one sector
    sector: str = ""
    colour: str = ""
    indented: bool = False
    method: Label | None = None


def explain_url(run: Run, **query: Any) -> str:
    """Names the run, so that the link explains the very number that it stands on."""
    return f"{reverse('inventory:explain', args=[run.area_id])}?{urlencode({'run': run.pk, **query})}"


class SectorTable:
    def __init__(self, run: Run, summary: Summary, years: Sequence[int], base_year: int, current_year: int) -> None:
        self.run, self.summary, self.years = run, summary, list(years)
        self.base_year, self.current_year = base_year, current_year
        self.scale = Scale.of(summary)
        self.lines = [*self._sector_lines(summary.sectors), self._line(TOTAL, summary.sectors, {}, kind="total")]
        self.sink_lines = [self._sector_line(sector) for sector in summary.sinks]
        if len(summary.sinks) > 1:
            self.sink_lines.append(self._line(SINKS, summary.sinks, {"group": "sinks"}, kind="subtotal"))

    def _sector_lines(self, sectors: list[str]) -> Iterator[Line]:
        for group, members in groupby(sectors, lambda sector: SECTORS[sector].group):
            listed = list(members)
            if len(listed) > 1:
                yield self._line(group.label, listed, {"group": group.id}, kind="subtotal")
            yield from (self._sector_line(sector, indented=len(listed) > 1) for sector in listed)

    def _sector_line(self, sector: str, indented: bool = False) -> Line:
        used = self.summary.amount(self.current_year, [sector]).methods
        method = METHODS[sector][used[0]].label if used and used[0] in METHODS[sector] else None
        entry = SECTORS[sector]
        looks = {"sector": sector, "colour": entry.colour, "indented": indented, "method": method}
        return self._line(entry.label, [sector], {"sector": sector}, **looks)

    def _line(self, label: Label, sectors: list[str], query: dict[str, str], **looks: Any) -> Line:
        url = explain_url(self.run, **query)
        cells = [Cell(self.summary.amount(year, sectors), f"{url}&year={year}", self.scale) for year in self.years]
        change = self.summary.change(self.base_year, self.current_year, sectors)
        return Line(label, cells, change, f"{url}&year={self.current_year}&since={self.base_year}", **looks)

    @property
    def gaps(self) -> list[tuple[list[int], Label]]:
        """What the totals leave out, with the years that lack the same things together."""
        years_by_gap: dict[Label, list[int]] = {}
        for year in self.years:
            if gap := left_out(self.summary.amount(year)):
                years_by_gap.setdefault(gap, []).append(year)
        return [(years, gap) for gap, years in years_by_gap.items()]

    @property
    def has_secret(self) -> bool:
        return any(figure.status == "C" for year in self.years for figure in self.summary.amount(year).figures)

    def chart(self) -> dict[str, Any]:
        bars = [
            {
                "type": "bar",
                "name": line.label,
                "x": self.years,
                "y": [self.scale.number(cell.amount.value) for cell in line.cells],
                "marker": {"color": line.colour},
                "urls": [cell.url for cell in line.cells],
                "hovertemplate": f"%{{fullData.name}} %{{x}}<br>%{{y:,.{self.scale.digits}f}}<extra></extra>",
            }
            for line in (*self.lines, *self.sink_lines)
            if line.sector
        ]
        return {
            "data": bars,
            "layout": charts.layout(self.scale.unit, barmode="relative", height=440, xaxis={"dtick": 1}),
        }

    def csv_rows(self) -> Iterator[list[Any]]:
        """In tonnes, unrounded; what is not estimated is its notation key, never an empty cell."""
        yield [Label("部門・分野（t-CO2e）", "Sector (t-CO2e)"), *(fiscal_year(year, era=False) for year in self.years)]
        for line in (*self.lines, *self.sink_lines):
            yield [line.label, *(cell.amount.value if cell.has_number else cell.amount.status for cell in line.cells)]


def left_out(amount: Amount) -> Label | None:
    """The sectors, or single gases of a sector, that a sum lacks."""
    partly = {sector for sector, _ in amount.covered}
    names = [
        Label("{sector}（{gas}）", "{sector} ({gas})").format(
            sector=SECTORS[figure.sector].label, gas=GASES[figure.gas].label
        )
        if figure.sector in partly
        else SECTORS[figure.sector].label
        for figure in amount.left_out
    ]
    return Label.join(list(dict.fromkeys(names)), "、", "; ") if names else None

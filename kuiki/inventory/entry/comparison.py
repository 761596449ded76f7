"""Methods side by side, as a table and a chart."""

from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse

from kuiki.formulas.display import fiscal_year
from kuiki.inventory.entry.live import Live, Trial
from kuiki.inventory.tables import Cell, Scale
from kuiki.labels import Label
from kuiki.ui import charts

_MARKERS = ("circle", "square", "diamond", "triangle-up", "cross", "x")


class Comparison:
    def __init__(self, live: Live, trials: Sequence[Trial]) -> None:
        worked_on = {year for trial in trials for year in (*trial.estimated, *trial.begun_later)}
        self.years = [year for year in live.years if year <= max([*worked_on, *live.reported_years])]
        sizes = (abs(trial.amount(year).value or 0) for trial in trials for year in self.years)
        largest = max(sizes, default=0)
        self.scale = Scale.suiting(largest) if largest >= 100 else Scale(1, 2, Scale.suiting(0).unit)
        self._url = reverse("inventory:explain", args=[live.area.code])
        self.rows = [(trial.method, [self._cell(trial, year) for year in self.years]) for trial in trials]

    def _cell(self, trial: Trial, year: int) -> Cell:
        query = {"live": 1, "sector": trial.method.sector, "method": trial.method.id, "year": year}
        return Cell(trial.amount(year), f"{self._url}?{urlencode(query)}", self.scale)

    @property
    def has_partial(self) -> bool:
        return any(cell.is_partial for _, cells in self.rows for cell in cells)

    def chart(self) -> dict[str, Any]:
        lines = [
            {
                "type": "scatter",
                "mode": "lines+markers",
                "name": method.label,
                "x": self.years,
                "y": [self.scale.number(cell.amount.value) for cell in cells],
                "marker": {"symbol": _MARKERS[number % len(_MARKERS)], "size": 8},
                "urls": [cell.url for cell in cells],
                "hovertemplate": f"%{{fullData.name}} %{{x}}<br>%{{y:,.{self.scale.digits}f}}<extra></extra>",
            }
            for number, (method, cells) in enumerate(self.rows)
        ]
        layout = charts.layout(self.scale.unit, showlegend=True, xaxis={"dtick": 1}, yaxis={"rangemode": "tozero"})
        return {"data": lines, "layout": layout}

    def csv_rows(self) -> Iterator[list[Any]]:
        yield [Label("推計手法（t-CO2e）", "Method (t-CO2e)"), *(fiscal_year(year, era=False) for year in self.years)]
        for method, cells in self.rows:
            yield [method.label, *(cell.amount.value if cell.has_number else cell.amount.status for cell in cells)]

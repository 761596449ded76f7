"""An analysis table as a page shows it: each number with its link, and its chart."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse

from kuiki.areas.models import Area
from kuiki.formulas import Key
from kuiki.inventory.analysis.table import Cell, Row, Table
from kuiki.ui import charts
from kuiki.ui.downloads import csv_response

Line = tuple[Row, list[tuple[Cell, str]]]
_HOVER = "%{fullData.name} %{x}<br>%{y:,.0f}<extra></extra>"
_RISE, _FALL, _LEVEL = "#cc6677", "#44aa99", "#8c8f96"
# Columns that add up or repeat the others, and so are no bar of their own.
_SUMS = ("all", "change")


@dataclass(frozen=True)
class Shown:
    table: Table
    area: str
    analysis: str
    query: Mapping[str, Any]  # what makes the same table again

    @cached_property
    def rows(self) -> list[Line]:
        path = reverse("inventory:explain_cell", args=[self.area, self.analysis])

        def url(row: Row, cell: Cell) -> str:
            place = {"table": self.table.id, "row": row.id, "column": cell.column.id}
            return f"{path}?{urlencode({**self.query, **place})}" if cell.applies else ""

        return [(row, [(cell, url(row, cell)) for cell in self.table.cells(row)]) for row in self.table.rows]

    @property
    def has_secret(self) -> bool:
        return any(cell.key == Key.PARTIAL for _, cells in self.rows for cell, _ in cells)

    @cached_property
    def chart(self) -> dict[str, Any] | None:
        if self.table.chart == "waterfall":
            return self._waterfall()
        lines = [(row, cells) for row, cells in self.rows if not row.kind and any(cell.value for cell, _ in cells)]
        if not lines or not self.table.chart:
            return None
        return self._across(lines) if self.table.chart == "across" else self._over_years(lines)

    def _over_years(self, lines: list[Line]) -> dict[str, Any]:
        is_stacked = self.table.chart == "stacked"
        traces = [
            {
                "name": row.label,
                "x": [cell.column.year for cell, _ in cells],
                "y": [cell.value for cell, _ in cells],
                "urls": [url for _, url in cells],
                "hovertemplate": _HOVER,
                **({"marker": {"color": row.colour}} if row.colour else {}),
                **(
                    {"type": "bar"}
                    if is_stacked
                    else {"type": "scatter", "line": {"dash": "dash" if number else "solid"}}
                ),
            }
            for number, (row, cells) in enumerate(lines)
        ]
        layout = charts.layout(self.table.unit, barmode="relative", showlegend=True, xaxis={"dtick": 1})
        return {"data": traces, "layout": layout}

    def _across(self, lines: list[Line]) -> dict[str, Any]:
        traces = [
            {
                "type": "bar",
                "name": column.label,
                "x": [row.label for row, _ in lines],
                "y": [cells[number][0].value for _, cells in lines],
                "urls": [cells[number][1] for _, cells in lines],
                "hovertemplate": _HOVER,
            }
            for number, column in enumerate(self.table.columns)
            if column.id not in _SUMS and not column.unit
        ]
        legend = {"y": 1.02, "yanchor": "bottom"}
        return {
            "data": traces,
            "layout": charts.layout(self.table.unit, barmode="relative", showlegend=True, legend=legend),
        }

    def _waterfall(self) -> dict[str, Any]:
        (cells,) = (cells for row, cells in self.rows if row.kind == "total")
        bars = [(cell, url) for cell, url in cells if cell.column.id not in _SUMS]
        trace = {
            "type": "waterfall",
            "x": [cell.column.label for cell, _ in bars],
            "y": [cell.value or 0 for cell, _ in bars],
            "measure": ["relative" if cell.column.signed else "absolute" for cell, _ in bars],
            "text": [cell.text for cell, _ in bars],
            "textposition": "outside",
            "cliponaxis": False,
            "urls": [url for _, url in bars],
            "increasing": {"marker": {"color": _RISE}},
            "decreasing": {"marker": {"color": _FALL}},
            "totals": {"marker": {"color": _LEVEL}},
            "connector": {"line": {"color": charts.MUTED, "width": 1}},
            "hovertemplate": "%{x}<br>%{text}<extra></extra>",
        }
        return {"data": [trace], "layout": charts.layout(self.table.unit, showlegend=False, xaxis={"type": "category"})}


def download(request: HttpRequest, area: Area, name: str, tables: Iterable[Shown]) -> HttpResponse | None:
    """The table that `?csv=` names, if it names one."""
    if "csv" not in request.GET:
        return None
    for table in (shown.table for shown in tables):
        if table.id == request.GET["csv"]:
            parts = [area.code, name, table.id, table.year]
            return csv_response("-".join(str(part) for part in parts if part) + ".csv", table.csv_rows())
    raise Http404

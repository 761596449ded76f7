"""The page that reproduces Japan's fugitive emissions from the bundled series."""

import math
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from kuiki.factors.table import bundled_editions, bundled_table
from kuiki.formulas import YEAR, Key, Quantity, explain
from kuiki.formulas.display import fiscal_year, format_number
from kuiki.formulas.explanation import describe
from kuiki.formulas.uncertainty import uncertainty
from kuiki.inventory.methods.fugitive.national import TOPICS, Comparison
from kuiki.labels import Label
from kuiki.ui import charts
from kuiki.ui.downloads import csv_response


class Line(NamedTuple):
    member: Any
    label: Label
    ours: float | None
    printed: float | None
    ours_shown: str
    printed_shown: str
    url: str

    @property
    def difference(self) -> float | None:
        return self.ours / self.printed - 1 if self.ours is not None and self.printed else None


@cache
def _comparisons(topic: str) -> dict[str, Comparison]:
    return TOPICS[topic].comparisons(bundled_table())


@require_safe
def national_fugitive(request: HttpRequest) -> HttpResponse:
    topic = request.GET.get("topic") or next(iter(TOPICS))
    comparisons = _comparisons(topic) if topic in TOPICS else {}
    comparison = comparisons.get(request.GET.get("figure") or next(iter(comparisons), ""))
    if comparison is None:
        raise Http404
    address = f"{request.path}?{urlencode({'topic': topic, 'figure': comparison.id})}"
    lines = _lines(comparison, address)
    if request.GET.get("format") == "csv":
        return _download(comparison, lines)
    wanted = request.GET.get("at") or str(lines[-1].member)
    line = next((line for line in lines if str(line.member) == wanted), None)
    if line is None:
        raise Http404
    place = {comparison.axis: line.member}
    step = explain(comparison.ours, **place)
    printed = None if comparison.printed is None else explain(comparison.printed, **place)
    context = {
        "topics": TOPICS,
        "topic": topic,
        "comparisons": comparisons.values(),
        "comparison": comparison,
        "has_printed": comparison.printed is not None,
        "heading": _heading(comparison),
        "unit": comparison.ours.unit.label,
        "lines": lines,
        "selected": line,
        "address": address,
        "figure": _figure(comparison, lines),
        "ours": describe(step),
        "printed": describe(printed) if printed and printed.value is not None else None,
        "uncertainty": uncertainty(step),
        "edition": bundled_editions()[-1],
    }
    return render(request, "inventory/national_fugitive.html", context)


def _heading(comparison: Comparison) -> str:
    return _("Fiscal year") if comparison.axis == YEAR else _("Geothermal plant")


def _lines(comparison: Comparison, address: str) -> list[Line]:
    rows = list(comparison.rows())
    # One number of decimals for the whole table: enough for three figures of its smallest value.
    smallest = min(value for _member, *values in rows for value in values if value)
    digits = max(0, 2 - math.floor(math.log10(smallest)))

    def shown(quantity: Quantity | None, member: Any) -> str:
        if quantity is None:
            return format_number(None)
        value, key = quantity.cell(**{comparison.axis: member})
        return "NO" if key is Key.NO else format_number(value, digits)

    return [
        Line(
            member,
            fiscal_year(member, era=False) if comparison.axis == YEAR else member.label,
            ours,
            printed,
            shown(comparison.ours, member),
            shown(comparison.printed, member),
            f"{address}&at={member}#explanation",
        )
        for member, ours, printed in rows
    ]


def _figure(comparison: Comparison, lines: list[Line]) -> dict[str, Any]:
    by_year = comparison.axis == YEAR
    common = {"x": [line.member if by_year else line.label for line in lines], "urls": [line.url for line in lines]}
    ours = {"type": "bar", "name": _("Worked out by Kuiki"), "marker": {"color": charts.PALETTE[2]}}
    traces = [{**common, **ours, "y": [line.ours for line in lines]}]
    if comparison.printed is not None:
        marker = {"color": charts.INK, "symbol": "diamond", "size": 8}
        printed = {"type": "scatter", "mode": "markers", "name": _("Printed in the source"), "marker": marker}
        traces.append({**common, **printed, "y": [line.printed for line in lines]})
    layout = charts.layout(comparison.ours.unit.label, showlegend=True, legend={"y": 1.02, "yanchor": "bottom"})
    return {"data": traces, "layout": layout}


def _download(comparison: Comparison, lines: list[Line]) -> HttpResponse:
    unit = comparison.ours.unit
    header = [_heading(comparison), f"{_('Worked out by Kuiki')} ({unit})", f"{_('Printed in the source')} ({unit})"]
    rows = [[line.member if comparison.axis == YEAR else line.label, line.ours, line.printed] for line in lines]
    return csv_response(f"{comparison.label}.csv", [header, *rows])

"""The traces that the charts of a plan share."""

from typing import Any

from django.utils.translation import gettext as _

from kuiki.plans.pages.numbers import Numbers
from kuiki.ui.charts import ACCENT, INK, MUTED

Trace = dict[str, Any]


def hover(digits: int) -> str:
    return f"%{{fullData.name}}<br>%{{x}}: %{{y:,.{digits}f}}<extra></extra>"


def line(numbers: Numbers, name: object, series: Trace, colour: str, dash: str = "solid", width: float = 2) -> Trace:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "line": {"color": colour, "dash": dash, "width": width},
        "hovertemplate": hover(numbers.scale.digits),
        **series,
    }


def history(numbers: Numbers) -> Trace:
    series = numbers.series("inventory.total")
    return line(numbers, _("Actual"), series, INK) | {"mode": "lines+markers", "marker": {"size": 6}}


def bau(numbers: Numbers) -> Trace:
    return line(numbers, _("BAU"), numbers.series("bau.total"), MUTED, "dash")


def target_path(numbers: Numbers, name: object = "", colour: str = ACCENT) -> Trace:
    """With a mark on each target year."""
    series, years = numbers.series("targets.path"), numbers.outcome.choices.target_years
    marker = {"size": [11 if year in years else 0 for year in series["x"]], "symbol": "diamond", "opacity": 1}
    trace = line(numbers, name or _("Target path"), series, colour, width=3.5)
    return trace | {"mode": "lines+markers", "marker": marker, "cliponaxis": False}


def figure(traces: list[Trace], unit: object, **layout: Any) -> dict[str, Any] | None:
    """None if there is nothing to draw."""
    data = [trace for trace in traces if trace["x"]]
    common = {"unit": unit, "height": 420, "showlegend": True, "xaxis": {"tickformat": "d"}}
    return {"data": data, "layout": common | layout} if data else None

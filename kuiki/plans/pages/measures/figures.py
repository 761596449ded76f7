"""The wedge chart and the waterfall."""

from dataclasses import dataclass
from itertools import cycle
from typing import Any

from django.utils.translation import gettext as _

from kuiki.formulas import Member
from kuiki.formulas.display import format_number
from kuiki.plans.methods.measures import MEASURE
from kuiki.plans.methods.stacking import GRID
from kuiki.plans.pages import charts
from kuiki.plans.pages.frame import Page
from kuiki.plans.pages.numbers import short_year
from kuiki.ui.charts import ACCENT, INK, MUTED, PALETTE

_COLOURS = tuple(PALETTE[number] for number in (2, 5, 6, 1, 3, 8, 4, 7, 0))
_LEVEL, _GAP, _BEYOND = MUTED, "#c4320a", PALETTE[3]
_LONGEST_TICK, _MOST_IN_LEGEND = 24, 3


def wedges(page: Page) -> list[Member]:
    figure = page.outcome.figure("measures.wedges")
    return list(figure.axes[MEASURE]) if figure else []


def colours(page: Page) -> dict[str, str]:
    """By place in the plan, so that a measure keeps its colour while another is being filled in."""
    ids = [measure.id for measure in page.outcome.choices.measures]
    return dict(zip(ids, cycle(_COLOURS))) | {GRID: PALETTE[9]}


def wedge_chart(page: Page, until: int, in_legend: str = "") -> dict[str, Any] | None:
    """The wedges are stacked on what the measures leave, so their top is BAU.

    A legend of many would squeeze the chart; the table below has their colours.
    """
    numbers, colour = page.numbers, colours(page)
    years = range(page.outcome.choices.base_year, until + 1)
    traces: list[charts.Trace] = []
    if names := wedges(page):
        left = charts.line(numbers, _("After measures"), numbers.series("measures.total", years), INK, width=1.5)
        traces.append(left | {"stackgroup": "wedges", "fillcolor": "rgba(0,0,0,0)"})
    for name in reversed(names):
        series = numbers.series("measures.wedges", years, measure=name)
        area = {
            "stackgroup": "wedges",
            "fillcolor": colour[name],
            "showlegend": name == in_legend or len(names) <= _MOST_IN_LEGEND,
        }
        traces.append(charts.line(numbers, name.label, series, colour[name], width=0) | area)
    traces += [charts.history(numbers), charts.bau(numbers), charts.target_path(numbers)]
    axis = {"tickformat": "d", "range": [years[0] - 0.3, until + 0.3]}
    for trace in traces:
        kept = [number for number, year in enumerate(trace["x"]) if year in years]
        trace.update({key: [trace[key][number] for number in kept] for key in ("x", "y", "urls") if key in trace})
        if isinstance(sizes := trace.get("marker", {}).get("size"), list):
            trace["marker"] |= {"size": [sizes[number] for number in kept]}
    return charts.figure(traces, numbers.scale.unit, xaxis=axis, height=480)


@dataclass(frozen=True)
class Bar:
    name: object
    path: str
    place: dict[str, Any]
    colour: str
    sign: int = 0  # 0 stands on the axis; otherwise it moves the level up or down by its figure


def waterfall_bars(page: Page, year: int) -> list[Bar]:
    outcome, when, colour = page.outcome, {"year": year}, colours(page)
    named, base = {"year": short_year(year)}, {"year": short_year(outcome.choices.base_year)}
    is_beyond = (outcome.at("measures.gap", **when) or 0) < 0
    bars = [
        Bar(_("Base year, %(year)s") % base, "inventory.base", {}, _LEVEL),
        Bar(
            _("Change up to %(year)s") % {"year": short_year(page.current_year)},
            "measures.change_so_far",
            {},
            PALETTE[9],
            1,
        ),
        Bar(_("Change under BAU"), "measures.bau_change", when, PALETTE[9], 1),
        Bar(_("BAU in %(year)s") % named, "bau.total", when, _LEVEL),
        *(Bar(name.label, "measures.wedges", when | {MEASURE: name}, colour[name], -1) for name in wedges(page)),
        *([Bar(_("After measures"), "measures.total", when, _LEVEL)] if wedges(page) else []),
        Bar(
            _("Beyond the target") if is_beyond else _("Still to cut"),
            "measures.gap",
            when,
            _BEYOND if is_beyond else _GAP,
            -1,
        ),
        Bar(_("Target for %(year)s") % named, "targets.emissions", when, ACCENT),
    ]
    return [bar for bar in bars if outcome.at(bar.path, **bar.place) is not None]


def waterfall(page: Page, year: int) -> dict[str, Any] | None:
    """Lying down, so that a measure's long name can be read."""
    if page.outcome.at("bau.total", year=year) is None:
        return None
    numbers, bars = page.numbers, waterfall_bars(page, year)
    level, starts, lengths, texts, links = 0.0, [], [], [], []
    for row, bar in enumerate(bars):
        value = (page.outcome.at(bar.path, **bar.place) or 0) * (bar.sign or 1)
        start = level if bar.sign else 0.0
        level = start + value / numbers.scale.divisor
        starts.append(min(start, level))
        lengths.append(abs(level - start))
        is_change = bool(bar.sign) and bar.path != "measures.gap"
        shown = numbers.scale.number(value if is_change else abs(value))
        texts.append(format_number(shown, numbers.scale.digits, signed=is_change))
        line = {"color": MUTED, "width": 1, "dash": "dot"}
        links.append({"type": "line", "x0": level, "x1": level, "y0": row + 0.35, "y1": row + 0.65, "line": line})
    names, rows = [str(bar.name) for bar in bars], list(range(len(bars)))
    trace = {
        "type": "bar",
        "orientation": "h",
        "y": rows,
        "x": lengths,
        "base": starts,
        "text": texts,
        "textposition": "outside",
        "cliponaxis": False,
        "customdata": names,
        "marker": {"color": [bar.colour for bar in bars]},
        "hovertemplate": "%{customdata}<br>%{text}<extra></extra>",
        "urls": [numbers.url(bar.path, **bar.place) for bar in bars],
    }
    ticks = [name if len(name) <= _LONGEST_TICK else f"{name[: _LONGEST_TICK - 1]}…" for name in names]
    highest = max(start + length for start, length in zip(starts, lengths, strict=True))
    across = {
        "title": {"text": numbers.scale.unit, "font": {"size": 12, "color": MUTED}},
        "range": [0, highest * 1.2],
        "tickformat": ",",
        "showgrid": True,
    }
    down = {"tickvals": rows, "ticktext": ticks, "range": [len(bars) - 0.4, -0.6], "showgrid": False, "zeroline": False}
    layout = {"height": max(450, 90 + 30 * len(bars)), "xaxis": across, "yaxis": down, "shapes": links[:-1]}
    return {"data": [trace], "layout": layout | {"showlegend": False}}

"""Each year's emissions against the adopted path, and what the target now takes."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from kuiki.areas.access import area_view
from kuiki.areas.models import Area
from kuiki.formulas.display import DASH
from kuiki.inventory import runs
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.plans import drafts
from kuiki.plans.methods.follow_up import VERDICTS
from kuiki.plans.methods.outcome import Notice
from kuiki.plans.pages import charts
from kuiki.plans.pages.explain import explanation_page
from kuiki.plans.pages.frame import whole_number
from kuiki.plans.pages.numbers import Cell, KeyFigure, Result, Row, Table, short_year
from kuiki.plans.pages.progress.frame import ProgressPage, before_adoption
from kuiki.plans.pages.targets import figure_table
from kuiki.plans.reports import comparability
from kuiki.ui.charts import INK, PALETTE

_TONES = {"achieved": "success", "ahead": "success", "in_reach": "success", "unknown": "info"}


def _next_target(page: ProgressPage) -> int | None:
    return next((year for year in page.outcome.choices.target_years if year > page.section.facts["year"]), None)


def _key_figures(page: ProgressPage, year: int) -> list[KeyFigure]:
    def cell(name: str, **more: Any) -> Cell:
        return page.numbers.cell(f"follow_up.{name}", **more)

    figures = [
        KeyFigure(
            _("Emissions in %(year)s") % {"year": short_year(year)},
            cell("actual", year=year),
            _("Reduction"),
            cell("reduction", year=year),
        ),
        KeyFigure(
            _("Against the path (plus is above it)"),
            cell("deviation", signed=True, year=year),
            _("Planned"),
            cell("planned", year=year),
        ),
    ]
    if target := _next_target(page):
        label = _("Yearly cut that %(year)s now takes") % {"year": short_year(target)}
        figures.append(KeyFigure(label, cell("needed", year=target), page.section["pace"].label, cell("pace")))
    return figures


def _chart(page: ProgressPage, year: int) -> dict[str, Any] | None:
    numbers, target = page.numbers, _next_target(page)
    actual = charts.line(numbers, _("Actual"), numbers.series("follow_up.actual"), INK)
    traces = [
        charts.bau(numbers),
        charts.target_path(numbers),
        actual | {"mode": "lines+markers", "marker": {"size": 7}},
    ]
    if target:
        now = numbers.series("follow_up.actual", [year])
        then = numbers.series("follow_up.at_this_pace", [target])
        pace = {key: values + then[key] for key, values in now.items()}
        traces.append(charts.line(numbers, page.section["at_this_pace"].label, pace, PALETTE[6], "dot", 2.5))
    span = [page.outcome.choices.base_year - 0.3, (target or year) + 0.3]
    return charts.figure(traces, numbers.scale.unit, xaxis={"tickformat": "d", "range": span})


def _sector_table(page: ProgressPage, year: int) -> Table:
    numbers, base_year = page.numbers, page.outcome.choices.base_year
    columns = (("actual", base_year), ("actual", year), ("planned", year), ("deviation", year))

    def cells(suffix: str, **place: str) -> list[Cell]:
        found = [numbers.cell(f"follow_up.{n}{suffix}", signed=n == "deviation", year=y, **place) for n, y in columns]
        above = page.outcome.at(f"follow_up.deviation{suffix}", year=year, **place)
        if above is None:  # the path ends with the last target
            return [Cell(DASH, is_text=True), *found]
        # Half of the last digit shown is no deviation.
        is_above = above >= numbers.scale.divisor / 10**numbers.scale.digits / 2
        return [Cell(_("Above the path") if is_above else _("Within the path"), is_text=True), *found]

    rows = [
        Row(SECTORS[each].label, cells("_by_sector", sector=each), colour=SECTORS[each].colour) for each in page.sectors
    ]
    head = [
        _("Sector"),
        _("Against the path"),
        _("Base year, %(year)s") % {"year": short_year(base_year)},
        _("Actual"),
        _("Planned"),
        _("Difference"),
    ]
    caption = _("By sector in %(year)s (%(unit)s)") % {"year": short_year(year), "unit": numbers.scale.unit}
    return Table(caption, head, [*rows, Row(_("Total"), cells(""), "total")], text_columns=2)


def _year_table(page: ProgressPage) -> Table:
    names = [name for name in ("actual", "planned", "deviation", "reduction", "removals") if name in page.section]
    numbers = page.numbers
    rows = [
        Row(short_year(year), [numbers.cell(f"follow_up.{n}", signed=n == "deviation", year=year) for n in names])
        for year in reversed(page.section.facts["years"])
    ]
    head = [f"{page.section[name].label} ({numbers.unit(f'follow_up.{name}')})" for name in names]
    return Table(_("Year by year"), [_("Fiscal year"), *head], rows)


def result(page: ProgressPage) -> Result:
    section = page.section
    if section.problems:
        return Result(section.notices)
    year = section.facts["year"]
    paths = ["targets.emissions", *(f"follow_up.{n}" for n in ("achieved", "needed", "needed_rate", "at_this_pace"))]
    reach = figure_table(page, _("What the targets now take"), paths, page.outcome.choices.target_years)
    plan = page.plan
    caveats = comparability.notes(plan.run, page.outcome.choices.base_year, page.run, year, page.sectors)
    return Result(
        [*section.notices, *(Notice("warning", text) for text in caveats)],
        _key_figures(page, year),
        _chart(page, year),
        _("Emissions against the path"),
        [_sector_table(page, year), reach, _year_table(page)],
        [f"follow_up.{name}" for name in section.figures],
    )


@area_view()
def progress(request: HttpRequest, area: Area) -> HttpResponse:
    if (plan := drafts.plan_in_force(area)) is None:
        return before_adoption(request, area)
    page = ProgressPage(request, area, plan)
    years = [year for year in page.section.facts.get("years", []) if year >= page.current_year]
    if (asked := whole_number(request.GET.get("year"))) in years[:-1]:
        page = ProgressPage(request, area, plan, asked)
    shown, facts = result(page), page.section.facts
    if "csv" in request.GET:
        return page.download("progress", shown)
    verdicts = sorted(
        (int(year), VERDICTS[key], _TONES.get(key, "warning")) for year, key in facts.get("verdicts", {}).items()
    )
    context = {
        "result": shown,
        "years": years,
        "year": facts.get("year"),
        "verdicts": verdicts,
        "is_outdated": runs.is_outdated(page.run),
        "has_new_year": bool(years) and years[-1] > page.current_year,
        "csv_query": f"year={asked}&" if asked in years else "",
    }
    return page.render("emissions", 0, context)


@area_view()
def explain(request: HttpRequest, area: Area) -> HttpResponse:
    if (plan := drafts.plan_in_force(area)) is None:
        raise Http404
    page = ProgressPage(request, area, plan, whole_number(request.GET.get("judged")))
    return explanation_page(page, page.outcome, step="plans:progress", pins_template="plans/progress/pins.html")

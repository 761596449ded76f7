"""The target wizard: every way of table 2-2 side by side, and the details that some of them need."""

from collections.abc import Sequence
from functools import partial

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from kuiki.inventory.methods.sectors import SECTORS
from kuiki.plans import drafts
from kuiki.plans.methods.choices import NATIONAL_BASE_YEAR
from kuiki.plans.methods.outcome import Notice
from kuiki.plans.methods.paths import WAYS
from kuiki.plans.pages import charts, target_forms
from kuiki.plans.pages.frame import Page, plan_view
from kuiki.plans.pages.numbers import Cell, KeyFigure, Result, Row, Table, short_year
from kuiki.plans.pages.wizard import Link, Step, Wizard, show
from kuiki.ui.charts import ACCENT, PALETTE
from kuiki.ui.navigation import url_if_routed

COLOURS = dict(zip(WAYS, (PALETTE[number] for number in (0, 6, 2, 3, 1, 8, 7, 5, 4, 9)), strict=True))
DASHES = ("solid", "dot", "dashdot")
TARGET_PATHS = [f"targets.{name}" for name in ("emissions", "reduction", "removals", "net", "path", "path_by_sector")]


def wizard(page: Page) -> Wizard:
    tabs = [
        (_("Compare and choose"), "targets"),
        (_("Backcast"), "backcast"),
        *([(_("Prefecture's targets"), "prefecture_rates")] if page.area.kind == "municipality" else []),
        (_("Own rates"), "own_rates"),
        (_("Sinks"), "sinks"),
        (_("Intensity and energy"), "other_targets"),
    ]
    links = [Link(text, reverse(f"plans:{name}", args=[page.area.code])) for text, name in tabs]
    return Wizard("targets", _("Reduction targets"), links)


def _back(page: Page) -> Link:
    return Link(_("Save and return to the comparison"), reverse("plans:targets", args=[page.area.code]))


def key_figures(page: Page) -> list[KeyFigure]:
    numbers, chosen = page.numbers, page.outcome.choices
    base = KeyFigure(_("Base year, %(year)s") % {"year": short_year(chosen.base_year)}, numbers.cell("inventory.base"))
    return [
        base,
        *(
            KeyFigure(
                _("Target for %(year)s") % {"year": short_year(year)},
                numbers.cell("targets.emissions", year=year),
                _("Reduction") if chosen.sinks.accounting == "separate" else _("Reduction with removals"),
                numbers.cell("targets.reduction", year=year),
            )
            for year in dict.fromkeys(chosen.target_years[:1] + chosen.target_years[-1:])
        ),
    ]


def notices(page: Page) -> list[Notice]:
    return list(dict.fromkeys([*page.outcome["targets"].notices, *page.outcome["inventory"].notices]))


def _where_to_enter(page: Page, way: str) -> str:
    pages = {"backcast": "backcast", "prefecture": "prefecture_rates", "measures": "measures", "own": "own_rates"}
    url = url_if_routed(f"plans:{pages.get(way.partition('_')[0], 'targets')}", page.area.code)
    return url if url and url != page.request.path else ""


def _comparison_table(page: Page, ways: Sequence[str]) -> Table:
    numbers, chosen, comparison = page.numbers, page.outcome.choices, page.outcome["comparison"]
    years, unit = chosen.target_years, numbers.scale.unit
    columns = {"emissions": unit, "reduction": _("Reduction (%)")}
    if chosen.base_year != NATIONAL_BASE_YEAR:
        columns["reduction_2013"] = _("Against FY2013 (%)")
    reasons = {notice.about: notice.text for notice in comparison.notices}
    # Every way can be added up to the first target year; few reach the last.
    bau = [
        numbers.cell("bau.total", year=year) if name == "emissions" else Cell("") for year in years for name in columns
    ]
    rows = [Row(_("BAU"), [*bau, numbers.cell("comparison.bau_cumulative", year=years[0])], "subtotal")]
    for way in (WAYS[name] for name in ways):
        cells = [numbers.cell(f"comparison.{name}", method=way.id, year=year) for year in years for name in columns]
        cells.append(numbers.cell("comparison.cumulative", method=way.id, year=years[0]))
        is_chosen = any(target.method == way.id for target in chosen.targets)
        if not any(cell.url for cell in cells):
            cells = [Cell(reasons[way.id], _where_to_enter(page, way.id), is_text=True, span=len(cells))]
        rows.append(Row(way.label, cells, "selected" if is_chosen else "", COLOURS[way.id], way.description))
    cumulative = _("Cumulative to %(year)s") % {"year": short_year(years[0])}
    return Table(
        _("The ways of setting a target (table 2-2)"),
        [_("Way of setting it"), *(heading for _year in years for heading in columns.values()), unit],
        rows,
        [("", 1), *((short_year(year), len(columns)) for year in years), (cumulative, 1)],
    )


def sector_table(page: Page) -> Table:
    numbers, chosen = page.numbers, page.outcome.choices
    years, unit = chosen.target_years, numbers.scale.unit
    rows = []
    for sector in page.sectors:
        cells = [numbers.cell("inventory.by_sector", year=chosen.base_year, sector=sector)]
        for year in years:
            cells += [
                numbers.cell(f"targets.{name}_by_sector", year=year, sector=sector) for name in ("path", "reduction")
            ]
        rows.append(Row(SECTORS[sector].label, cells, colour=SECTORS[sector].colour))
    counts_sinks = chosen.sinks.accounting != "separate"
    totals = [(_("Total"), "emissions", "" if counts_sinks else "reduction")]
    if counts_sinks:
        totals += [(_("Removals"), "removals", ""), (_("Net of removals"), "net", "reduction")]
    for heading, tonnes, rate in totals:
        cells = [Cell("") if tonnes == "removals" else numbers.cell("inventory.base")]
        for year in years:
            cells += [numbers.cell(f"targets.{name}", year=year) if name else Cell("") for name in (tonnes, rate)]
        rows.append(Row(heading, cells, "total" if rate else "subtotal"))
    return Table(
        _("The chosen targets by sector"),
        [_("Sector"), unit, *(heading for _year in years for heading in (unit, _("Reduction (%)")))],
        rows,
        [("", 1), (short_year(chosen.base_year), 1), *((short_year(year), 2) for year in years)],
    )


def comparison_result(page: Page, prefix: str = "") -> Result:
    """Every way, or those whose id starts with `prefix`."""
    outcome, numbers = page.outcome, page.numbers
    if outcome["inventory"].problems:
        return Result(outcome["inventory"].problems)
    paths = outcome.figure("comparison.paths")
    usable = paths.axes["method"] if paths else ()
    offered = {*usable, *(notice.about for notice in outcome["comparison"].notices)}
    ways = [way for way in WAYS if way in offered and way.startswith(prefix)]
    traces = [charts.history(numbers), charts.bau(numbers), charts.target_path(numbers)]
    for number, way in enumerate(way for way in ways if way in usable):
        series = numbers.series("comparison.paths", method=way)
        traces.append(charts.line(numbers, WAYS[way].label, series, COLOURS[way], DASHES[number % len(DASHES)], 1.5))
    return Result(
        notices(page),
        key_figures(page),
        charts.figure(traces, numbers.scale.unit),
        _("Actual emissions, BAU and target paths"),
        [_comparison_table(page, ways), *([] if prefix else [sector_table(page)])],
        [
            "inventory.total",
            "bau.total",
            *TARGET_PATHS,
            "comparison.paths",
            "comparison.reduction",
            "comparison.cumulative",
        ],
    )


def figure_table(page: Page, caption: object, paths: Sequence[str], years: Sequence[int]) -> Table:
    """A row for each of the figures that the plan has."""
    numbers, figures = page.numbers, {path: page.outcome.figure(path) for path in paths}
    rows = [
        Row(f"{figure.label} ({numbers.unit(path)})", [numbers.cell(path, year=year) for year in years])
        for path, figure in figures.items()
        if figure
    ]
    return Table(caption, [_("Item"), *map(short_year, years)], rows)


def sinks_result(page: Page) -> Result:
    numbers, years = page.numbers, page.outcome.choices.target_years
    net = charts.line(numbers, _("Net of removals"), numbers.series("targets.net"), PALETTE[3])
    traces = [charts.history(numbers), charts.bau(numbers), charts.target_path(numbers)]
    traces.append(charts.line(numbers, _("Removals"), numbers.series("inventory.removals"), PALETTE[2]))
    traces.append(net | {"mode": "markers", "marker": {"size": 10, "color": PALETTE[3]}, "cliponaxis": False})
    paths = [f"targets.{name}" for name in ("emissions", "removals", "net", "reduction")]
    tables = [figure_table(page, _("Targets and removals"), paths, years)]
    if actual := page.outcome.figure("inventory.removals"):
        tables.append(figure_table(page, _("Actual"), ["inventory.removals"], actual.axes["year"][-5:]))
    chart = charts.figure(traces, numbers.scale.unit)
    return Result(
        notices(page), key_figures(page), chart, _("Targets and removals"), tables, [*paths, "inventory.removals"]
    )


def other_result(page: Page) -> Result:
    numbers, other = page.numbers, page.outcome["other_targets"]
    paths = [f"other_targets.{name}" for name in other.figures]
    drawn = [name for name in ("per_person", "energy_per_person", "productivity") if name in other][:2]
    traces = [
        charts.line(numbers, other[name].label, numbers.series(f"other_targets.{name}"), colour)
        | {
            "mode": "lines+markers",
            "yaxis": axis,
            "hovertemplate": charts.hover(2),
            "connectgaps": True,
            "cliponaxis": False,
        }
        for name, colour, axis in zip(drawn, (ACCENT, PALETTE[6]), ("y", "y2"), strict=False)
    ]
    units = [numbers.unit(f"other_targets.{name}") for name in drawn] or [""]
    second = {"overlaying": "y", "side": "right", "rangemode": "tozero", "showgrid": False, "automargin": True}
    chart = charts.figure(traces, units[0], yaxis2=second | {"title": {"text": units[-1]}, "tickmode": "auto"})
    table = figure_table(page, _("Intensity and energy"), paths, other.facts.get("years", []))
    return Result(
        [*page.outcome["targets"].problems, *other.notices], (), chart, _("Intensity and energy"), [table], paths
    )


@plan_view
def compare(page: Page) -> HttpResponseBase:
    lead = _("Compare the manual's ways of setting a target, and choose one for each target year.")
    onward = Link(_("Save and go on to the measures"), reverse("plans:measures", args=[page.area.code]))
    return show(page, wizard(page), Step(lead, target_forms.WayForm, comparison_result, onward, "plans/targets.html"))


@plan_view
def backcast(page: Page) -> HttpResponseBase:
    lead = _("A backcast works back from a long-term goal to what each earlier year needs.")
    result = partial(comparison_result, prefix="backcast")
    return show(page, wizard(page), Step(lead, target_forms.BackcastForm, result, _back(page)))


@plan_view
def prefecture_rates(page: Page) -> HttpResponseBase:
    lead = _("Apply the reductions of your prefecture's plan to your own emissions.")
    result = partial(comparison_result, prefix="prefecture")
    return show(
        page,
        wizard(page),
        Step(lead, target_forms.PrefectureForm, result, _back(page), "plans/targets.html", wide=True),
    )


@require_POST
@plan_view
def take_prefecture_rates(page: Page) -> HttpResponseBase:
    # The wizard beside the button may have saved the draft, or created it, since the page was drawn.
    drafts.change(
        page.plan if page.plan.pk else drafts.working_plan(page.area),
        drafts.with_prefecture_rates(page.area),
        None,
        page.request.user,
    )
    messages.success(page.request, _("The prefecture's rates are now in the draft."))
    return redirect("plans:prefecture_rates", page.area.code)


@plan_view
def own_rates(page: Page) -> HttpResponseBase:
    lead = _("Set reductions of your own, for the total or by sector, and then choose “Own rates” in the comparison.")
    result = partial(comparison_result, prefix="own")
    return show(page, wizard(page), Step(lead, target_forms.OwnRatesForm, result, _back(page), wide=True))


@plan_view
def sinks(page: Page) -> HttpResponseBase:
    lead = _("A plan says how it counts what forests and other sinks remove (table 1-116).")
    return show(page, wizard(page), Step(lead, target_forms.SinksForm, sinks_result, _back(page)))


@plan_view
def other_targets(page: Page) -> HttpResponseBase:
    lead = _("These optional targets show effort apart from changes in population, output and the grid factor.")
    return show(page, wizard(page), Step(lead, target_forms.OtherTargetsForm, other_result, _back(page)))

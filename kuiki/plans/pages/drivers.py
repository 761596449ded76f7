"""The BAU wizard's page for one activity: its outlook, with all six trends drawn over its history."""

from dataclasses import replace
from functools import partial
from typing import Any

from django import forms
from django.http import Http404, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from kuiki.formulas import YEAR
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label
from kuiki.plans.evaluation import workings
from kuiki.plans.methods.activities import ACTIVITIES, OWN, activity_label
from kuiki.plans.methods.choices import NET_ZERO_YEAR, Driver, PlanChoices
from kuiki.plans.methods.drivers import KINDS
from kuiki.plans.methods.outcome import Outcome, Section
from kuiki.plans.methods.trends import TRENDS
from kuiki.plans.methods.trials import POPULATION, subject_driver, trial
from kuiki.plans.pages import charts
from kuiki.plans.pages.bau import back_to_bau, key_figures, later_years, wizard
from kuiki.plans.pages.forms import NumberField, StepForm, YearField, every_five_years, one_of, source_field
from kuiki.plans.pages.frame import Page, plan_view
from kuiki.plans.pages.numbers import Cell, Numbers, Result, Row, Table, explanation_address, short_year
from kuiki.plans.pages.wizard import Link, Step, show
from kuiki.ui.charts import ACCENT, INK, PALETTE

COLOURS = dict(zip(TRENDS, (PALETTE[number] for number in (9, 4, 2, 3, 6, 8)), strict=True))
DASHES = dict(zip(TRENDS, ("dot", "dash", "dashdot", "longdash", "solid", "longdashdot"), strict=True))


def _driver_in_use(page: Page, subject: str) -> Driver:
    chosen = page.outcome.choices.bau
    if subject == POPULATION or subject in chosen.drivers:
        return chosen.drivers.get(subject, chosen.population)
    if page.plan.is_draft:
        return subject_driver(workings(page.plan), subject)
    facts = page.outcome["bau"].facts.get("drivers", {}).get(subject)
    return Driver(facts["activity"], facts["kind"]) if facts else chosen.population


class DriverForm(StepForm):
    def __init__(self, subject: str, page: Page, data: Any = None) -> None:
        self.subject = subject
        super().__init__(page, data)

    def build(self) -> None:
        driver, now = _driver_in_use(self.page, self.subject), self.page.current_year
        if self.subject != POPULATION:
            options = {activity: activity_label(activity) for activity in (*ACTIVITIES, OWN)}
            self.add("activity", one_of(_("Activity"), options, driver.activity))
        self.add("kind", one_of(_("Its outlook"), KINDS, driver.kind, widget=forms.RadioSelect))
        trends = {"recommended": _("The recommended trend"), **TRENDS}
        self.add("trend", one_of(_("Trend"), trends, driver.trend), when="kind=trend")
        hint = _("Leave it empty to use the whole history.")
        self.add("fit_from", YearField(_("First year to fit"), driver.fit_from, help_text=hint), when="kind=trend")
        year = YearField(_("Year whose value goes on"), driver.fixed_year, help_text=_("If empty, the latest."))
        self.add("fixed_year", year, when="kind=trend trend=fixed_year")
        hint = _("If empty, the history moves on by its own range once more.")
        limit = NumberField(_("Value at which it levels off"), driver.limit, help_text=hint)
        self.add("limit", limit, when="kind=trend trend=logistic")
        growth = NumberField(_("Yearly change"), driver.growth, help_text=_("Negative for a fall."))
        self.add("growth", growth, unit="%", when="kind=growth")
        years = [now, *every_five_years(now, max(NET_ZERO_YEAR, *self.chosen.target_years))]
        hint = _("In the unit of the history. With a value for the current year, any scale will do. Gaps are bridged.")
        self.add_years("values", _("Expected values"), _("Value"), years, driver.values, help=hint, when="kind=values")
        self.add("source", source_field(driver.source), when="kind=growth,values")

    def apply(self, choices: PlanChoices) -> PlanChoices:
        names = ("activity", "kind", "trend", "fit_from", "fixed_year", "limit", "growth", "source")
        given = {name: self.cleaned_data[name] for name in names if name in self.cleaned_data}
        # A field that is out of sight must not bend the other trends.
        for name, trend in (("fixed_year", "fixed_year"), ("limit", "logistic")):
            given[name] = given[name] if given["trend"] == trend else None
        driver, bau = Driver(**given, values=self.by_year("values")), choices.bau
        if self.subject == POPULATION:
            return replace(choices, bau=replace(bau, population=driver))
        return replace(choices, bau=replace(bau, drivers=bau.drivers | {self.subject: driver}))


def trial_outcome(page: Page, subject: str) -> Outcome:
    """A draft's own sections, and the trial of one driver as `trial`."""

    def make(name: str) -> Section:
        return trial(workings(page.plan), subject) if name == "trial" else page.outcome[name]

    return Outcome(page.outcome.choices, [*page.outcome.names, "trial"], make)


def _trend_table(numbers: Numbers, years: list[int]) -> Table:
    tried = numbers.outcome["trial"]
    words = {"unfit": _("Does not fit"), "negative": _("Goes negative"), "runaway": _("Runs away")}
    errors = [name for name in ("own_error", "peer_error") if name in tried]
    rows = []
    for trend, label in TRENDS.items():
        verdict = (
            _("Recommended") if trend == tried.facts["recommended"] else words.get(tried.facts["problems"][trend], "")
        )
        cells = [Cell(verdict, is_text=True), *(numbers.cell(f"trial.{name}", trend=trend) for name in errors)]
        cells += [numbers.cell("trial.trends", trend=trend, year=year) for year in years]
        is_chosen = trend == tried.facts.get("chosen", {}).get("trend")
        rows.append(Row(label, cells, "selected" if is_chosen else "", COLOURS[trend]))
    unit = numbers.unit("trial.trends")
    head = [*(f"{tried[name].label} (%)" for name in errors), *(f"{short_year(year)} ({unit})" for year in years)]
    return Table(_("The six trends of table 1-131"), [_("Trend"), _("Verdict"), *head], rows, text_columns=2)


def driver_result(subject: str, page: Page) -> Result:
    years = later_years(page)
    traces: list[charts.Trace] = []
    tables: list[Table] = []
    if not page.plan.is_draft:
        numbers, chosen = page.numbers, f"bau.activity/{subject}"
        chosen = chosen if page.outcome.figure(chosen) else f"bau.activity/{POPULATION}"
        notices = []
    else:
        address = f"{explanation_address(page.plan)}trial={subject}&"
        numbers = page.numbers = Numbers(page.plan, trial_outcome(page, subject), address)
        tried, chosen = numbers.outcome["trial"], "trial.chosen"
        notices = tried.notices
        if "trends" in tried:
            tables.append(_trend_table(numbers, years))
            traces = [
                charts.line(
                    numbers,
                    trend.label,
                    numbers.series("trial.trends", trend=trend),
                    COLOURS[trend],
                    DASHES[trend],
                    1.5,
                )
                for trend in tried["trends"].axes["trend"]
            ]
            history = charts.line(numbers, _("Actual"), numbers.series("trial.history"), INK)
            traces.append(history | {"mode": "markers", "marker": {"size": 8, "color": INK}})
    figure = numbers.outcome.figure(chosen)
    # An index has no unit, and would lie flat along the axis under the history.
    if figure and traces and figure.unit != numbers.outcome["trial"]["history"].unit:
        traces = []
    traces.append(charts.line(numbers, _("Used for BAU"), numbers.series(chosen), ACCENT, width=4))
    if figure:
        shown = [figure.axes[YEAR][0], *years]
        rows = [
            Row(
                f"{figure.label} ({figure.unit.label or Label('指数', 'index')})",
                [numbers.cell(chosen, year=y) for y in shown],
            )
        ]
        if change := numbers.outcome.figure("trial.change"):
            rows.append(Row(f"{change.label} (%)", [numbers.cell("trial.change", signed=True, year=y) for y in shown]))
        tables.insert(0, Table(_("Used for BAU"), [_("Item"), *map(short_year, shown)], rows))
    unit = numbers.unit(chosen if figure else "trial.history")
    return Result(
        notices,
        key_figures(page),
        charts.figure(traces, unit, yaxis=_readable_range(traces)),
        _("Outlook for activities"),
        tables,
        [chosen, "trial.history", "trial.trends", "trial.own_error", "trial.peer_error"],
    )


def _readable_range(traces: list[charts.Trace]) -> dict[str, Any]:
    """A trend that runs away leaves the chart, where it would else flatten the history."""
    kept = [value for trace in traces[-2:] for value in trace["y"]]
    ceiling = 2.5 * max(kept, default=0)
    wild = any(not 0 <= value <= ceiling for trace in traces for value in trace["y"])
    return (
        {"range": [0, min(ceiling, 1.05 * max(max(t["y"], default=0) for t in traces))]}
        if wild
        else {"rangemode": "normal"}
    )


@plan_view
def first_driver(page: Page) -> HttpResponseBase:
    by_sector = page.outcome.choices.bau.method == "drivers" and page.sectors
    return redirect("plans:driver", page.area.code, page.sectors[0] if by_sector else POPULATION)


@plan_view
def driver(page: Page, subject: str) -> HttpResponseBase:
    if subject not in (POPULATION, *page.sectors):
        raise Http404
    by_sector = page.outcome.choices.bau.method == "drivers" or subject != POPULATION
    subjects = {POPULATION: _("Population"), **{each: SECTORS[each].label for each in page.sectors if by_sector}}
    links = [Link(text, reverse("plans:driver", args=[page.area.code, each])) for each, text in subjects.items()]
    lead = _("Emissions move in proportion to the activity. Choose how it goes on after the current year.")
    step = Step(
        lead, partial(DriverForm, subject), partial(driver_result, subject), back_to_bau(page), "plans/driver.html"
    )
    unused = subject != POPULATION and page.outcome.choices.bau.method != "drivers"
    return show(page, wizard(page), step, subjects=links, is_unused=unused)

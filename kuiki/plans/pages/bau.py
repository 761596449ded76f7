"""The BAU wizard: its method, and the fall of the grid factor."""

from dataclasses import replace
from typing import Any

from django import forms
from django.http import HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext as _

from kuiki.inventory.methods.sectors import SECTORS
from kuiki.plans.methods.bau import ELECTRIC_SECTORS, ELECTRICITY, GRID_EFFECT
from kuiki.plans.methods.choices import Grid, PlanChoices
from kuiki.plans.methods.stacking import GRID
from kuiki.plans.methods.summaries import BAU_METHODS, GRID_USES, driver_in_words
from kuiki.plans.methods.trials import POPULATION
from kuiki.plans.pages import charts
from kuiki.plans.pages.forms import GridFactorField, NumberField, StepForm, one_of, source_field
from kuiki.plans.pages.frame import Page, plan_view
from kuiki.plans.pages.numbers import Cell, KeyFigure, Result, Row, Table, short_year
from kuiki.plans.pages.wizard import Link, Step, Wizard, show
from kuiki.ui.charts import ACCENT, MUTED


def wizard(page: Page) -> Wizard:
    tabs = ((_("Projection method"), "bau"), (_("Outlook for activities"), "drivers"), (_("Grid factor"), "grid"))
    links = [Link(text, reverse(f"plans:{name}", args=[page.area.code])) for text, name in tabs]
    return Wizard("bau", _("Business as usual (BAU)"), links)


def back_to_bau(page: Page) -> Link:
    return Link(_("Save and return to BAU"), reverse("plans:bau", args=[page.area.code]))


def later_years(page: Page) -> list[int]:
    return [year for year in page.outcome.choices.target_years if year > page.current_year]


class MethodForm(StepForm):
    def build(self) -> None:
        hint = _("By sector, each starts with the manual's activity (table 1-130) and its recommended trend.")
        method = self.chosen.bau.method
        self.add(
            "method", one_of(_("Projection method"), BAU_METHODS, method, widget=forms.RadioSelect, help_text=hint)
        )

    def apply(self, choices: PlanChoices) -> PlanChoices:
        return replace(choices, bau=replace(choices.bau, method=self.cleaned_data["method"]))


def key_figures(page: Page) -> list[KeyFigure]:
    numbers, years = page.numbers, later_years(page)
    now = _("Current year, %(year)s") % {"year": short_year(page.current_year)}
    return [
        KeyFigure(now, numbers.cell("inventory.current")),
        *(
            KeyFigure(
                _("BAU in %(year)s") % {"year": short_year(year)},
                numbers.cell("bau.total", year=year),
                _("Against the base year"),
                numbers.cell("bau.change", signed=True, year=year),
            )
            for year in dict.fromkeys(years[:1] + years[-1:])
        ),
    ]


def _by_sector_chart(page: Page) -> list[charts.Trace]:
    numbers, traces = page.numbers, []
    past = range(page.outcome.choices.base_year, page.current_year + 1)
    future = range(page.current_year + 1, max([page.current_year, *later_years(page)]) + 1)
    for sector in map(SECTORS.__getitem__, page.sectors):
        actual = numbers.series("inventory.by_sector", past, sector=sector.id)
        projected = numbers.series("bau.by_sector", future, sector=sector.id)
        marker = {"color": sector.colour, "opacity": [1] * len(actual["x"]) + [0.55] * len(projected["x"])}
        series = {name: values + projected.get(name, []) for name, values in actual.items()}
        shared = {"type": "bar", "hovertemplate": charts.hover(numbers.scale.digits)}
        traces.append({"name": sector.label, "marker": marker, **shared, **series})
    return traces


def _sector_table(page: Page) -> Table:
    numbers, chosen = page.numbers, page.outcome.choices
    past, future = sorted({chosen.base_year, page.current_year}), later_years(page)

    def cells(figure: str, **place: Any) -> list[Cell]:
        actual = [numbers.cell(f"inventory.{figure}", year=year, **place) for year in past]
        return actual + [numbers.cell(f"bau.{figure}", year=year, **place) for year in future]

    def driver(sector: str) -> Cell:
        facts = page.outcome["bau"].facts.get("drivers", {}).get(sector)
        subject = sector if chosen.bau.method == "drivers" else POPULATION
        text = driver_in_words(facts) if facts else _("Needs input")
        return Cell(text, reverse("plans:driver", args=[page.area.code, subject]), is_text=True)

    rows = [
        Row(SECTORS[sector].label, [driver(sector), *cells("by_sector", sector=sector)], colour=SECTORS[sector].colour)
        for sector in page.sectors
    ]
    return Table(
        f"{_('Actual emissions and BAU by sector')} ({numbers.scale.unit})",
        [_("Sector"), _("Driven by"), *map(short_year, past + future)],
        [*rows, Row(_("Total"), [Cell("", is_text=True), *cells("total")], "total")],
        [("", 2), (_("Actual"), len(past)), *([(_("BAU"), len(future))] if future else [])],
        text_columns=2,
    )


def bau_result(page: Page) -> Result:
    outcome = page.outcome
    if outcome["inventory"].problems:
        return Result(outcome["inventory"].problems)
    divide = {"type": "line", "x0": page.current_year + 0.5, "x1": page.current_year + 0.5, "y0": 0, "y1": 1}
    divide |= {"yref": "paper", "line": {"color": MUTED, "width": 1, "dash": "dot"}}
    sides = [
        {"text": text, "x": page.current_year + 0.5, "xanchor": side, "y": 1, "yref": "paper", "yanchor": "bottom"}
        for text, side in ((f"← {_('Actual')} ", "right"), (f" {_('BAU')} →", "left"))
    ]
    layout = {"barmode": "stack", "shapes": [divide], "annotations": [side | {"showarrow": False} for side in sides]}
    grid_notices = outcome["grid"].notices if outcome.choices.grid.counted_in == "bau" else []
    return Result(
        list(dict.fromkeys([*outcome["inventory"].notices, *outcome["bau"].notices, *grid_notices])),
        key_figures(page),
        charts.figure(_by_sector_chart(page), page.numbers.scale.unit, **layout),
        _("Actual emissions and BAU by sector"),
        [_sector_table(page)],
        ["inventory.total", "inventory.by_sector", "bau.total", "bau.by_sector", "bau.index"],
    )


@plan_view
def method(page: Page) -> HttpResponseBase:
    lead = _("BAU is what emissions would be with no further measures: today's emissions, moving with activity alone.")
    onward = Link(_("Save and go on to the targets"), reverse("plans:targets", args=[page.area.code]))
    return show(page, wizard(page), Step(lead, MethodForm, bau_result, onward))


class GridForm(StepForm):
    def build(self) -> None:
        grid, counted = self.chosen.grid, "counted_in=bau,measures"
        hint = _("The manual counts it as a measure. It can be in BAU or among the measures, never both.")
        where = one_of(_("Where the fall counts"), GRID_USES, grid.counted_in, widget=forms.RadioSelect, help_text=hint)
        self.add("counted_in", where)
        hint = _("The main supplier's basic factor, such as 0.453. Leave it empty to use the inventory's.")
        factor = GridFactorField(self.page.current_year, grid.current_factor, help_text=hint)
        self.add("factor", factor, unit="kg-CO₂/kWh", when=counted)
        hint = _("The Ministry's municipal emissions profile lists it. An empty sector uses the inventory's, if any.")
        table = self.add_table(ELECTRICITY, [_("Sector"), "MWh"], help=hint, when=counted)
        for sector in SECTORS:
            if sector in grid.electricity or (sector in ELECTRIC_SECTORS and sector in self.page.sectors):
                entry = NumberField(SECTORS[sector].label, grid.electricity.get(sector))
                table.rows.append((SECTORS[sector].label, [self.in_table(f"electricity-{sector}", entry)]))
        self.add("source", source_field(grid.source), when=counted)

    def apply(self, choices: PlanChoices) -> PlanChoices:
        given = self.cleaned_data
        return replace(
            choices, grid=Grid(given["counted_in"], given["factor"], self.entered("electricity"), given["source"])
        )


def grid_result(page: Page) -> Result:
    numbers, grid = page.numbers, page.outcome["grid"]
    traces, tables = [charts.history(numbers), charts.bau(numbers)], []
    effect: tuple[str, dict[str, Any]] = ("bau.grid_effect", {})
    if page.outcome.choices.grid.counted_in == "measures":
        effect = ("measures.wedges", {"measure": GRID})
        traces.append(charts.line(numbers, _("After measures"), numbers.series("measures.total"), ACCENT))
    if "fall" in grid:
        years = [page.current_year, *later_years(page)]
        lines: tuple[tuple[object, str, dict[str, Any]], ...] = (
            (grid["factor"].label, "grid.factor", {}),
            (grid["fall"].label, "grid.fall", {}),
            (GRID_EFFECT, *effect),
        )
        rows = [
            Row(f"{label} ({numbers.unit(path)})", [numbers.cell(path, year=year, **place) for year in years])
            for label, path, place in lines
        ]
        tables.append(Table(_("The fall of the grid factor"), [_("Item"), *map(short_year, years)], rows))
        paths = ("grid.electricity", "grid.share")
        rows = [
            Row(SECTORS[sector].label, [numbers.cell(path, sector=sector) for path in paths])
            for sector in grid.facts["sectors"]
        ]
        head = [_("Sector"), f"{grid['electricity'].label} (MWh)", f"{grid['share'].label} (%)"]
        tables.append(Table(_("Electricity by sector"), head, rows))
    return Result(
        list(dict.fromkeys([*grid.notices, *page.outcome["bau"].problems])),
        key_figures(page),
        charts.figure(traces, numbers.scale.unit),
        _("The fall of the grid factor"),
        tables,
        ["bau.total", "bau.grid_effect", "grid.factor", "grid.electricity", "grid.share"],
    )


@plan_view
def grid(page: Page) -> HttpResponseBase:
    lead = _("The national plan assumes that electricity gets cleaner by FY2030. Choose whether your plan counts that.")
    return show(page, wizard(page), Step(lead, GridForm, grid_result, back_to_bau(page)))

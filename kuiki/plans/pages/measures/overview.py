"""All the measures together: how far they go towards the target, and what is left."""

from dataclasses import replace
from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label
from kuiki.plans import measure_list
from kuiki.plans.evaluation import basis_of
from kuiki.plans.indicators import indicator_name
from kuiki.plans.methods.catalogue import Entry
from kuiki.plans.methods.choices import Measure
from kuiki.plans.methods.stacking import GRID
from kuiki.plans.methods.trials import POPULATION
from kuiki.plans.pages.bau import later_years
from kuiki.plans.pages.frame import Page, plan_view, whole_number
from kuiki.plans.pages.measures import figures
from kuiki.plans.pages.numbers import Cell, KeyFigure, Result, Row, Table, short_year
from kuiki.plans.pages.wizard import Link, Wizard

FEW_MEASURES = 3


def address(page: Page, name: str, *more: str) -> str:
    return reverse(f"plans:{name}", args=[page.area.code, *more])


def wizard(page: Page) -> Wizard:
    tabs = [Link(_("Measures and their effect"), address(page, "measures"))]
    return Wizard("measures", _("Measures and policies"), [*tabs, Link(_("Add a measure"), address(page, "catalogue"))])


def frame(page: Page, tab: int) -> dict[str, Any]:
    shown = wizard(page)
    return {"page": page, "wizard": shown, "current": shown.tabs[tab], "version": page.plan.version}


def years_ahead(page: Page) -> list[int]:
    return later_years(page) or page.outcome.choices.target_years[-1:]


def gap_figure(page: Page, year: int) -> KeyFigure:
    is_beyond = (page.outcome.at("measures.gap", year=year) or 0) < 0
    text = _("Beyond the target for %(year)s") if is_beyond else _("Gap to the target for %(year)s")
    cell = page.numbers.cell("measures.gap", year=year)
    return KeyFigure(text % {"year": short_year(year)}, replace(cell, text=str(cell.text).lstrip("-")))


def to_close(page: Page, measure: Measure, year: int) -> Cell:
    path = f"measures.to_close/{measure.id}"
    cell = page.numbers.in_tonnes().with_unit(path, year=year)
    more = page.outcome.at(path, year=year)
    if more is None:
        return (
            replace(cell, text=_("Not enough alone"))
            if page.outcome.at("measures.alone", year=year, measure=measure.id) and cell.url
            else Cell()
        )
    if measure.kind == "entered":
        return cell
    room = (100 - measure.uptake_to) * ((measure.potential or 0) / 100 if measure.kind == "unit" else 1)
    beyond = _("%(amount)s (more than there is room for)") % {"amount": cell.text}
    return replace(cell, text=beyond) if more > room * (1 + 1e-9) else cell


def effect_path(measure: Measure) -> str:
    return "measures.removals" if SECTORS[measure.sector].kind == "sink" else "measures.wedges"


def _who_and_when(page: Page, measure: Measure) -> Label:
    parts = [SECTORS[measure.sector].label, *([Label.plain(measure.actor)] if measure.actor else [])]
    if period := page.outcome["measures"].facts.get("periods", {}).get(measure.id):
        parts.append(Label("{first}～{last}年度", "FY{first}–{last}").format(first=period[0], last=period[1]))
    return Label.join(parts, "／", " / ")


def _measure_row(page: Page, measure: Measure, year: int, has_costs: bool) -> Row:
    numbers = page.numbers
    url, indicator = address(page, "measure", measure.id), f"measures.indicator/{measure.id}"
    if page.outcome.figure(indicator):
        cells = [
            Cell(indicator_name(measure), is_text=True),
            numbers.in_tonnes().with_unit(indicator, year=year),
            numbers.cell("measures.alone", year=year, measure=measure.id),
            numbers.cell(effect_path(measure), year=year, measure=measure.id),
            to_close(page, measure, year),
            *([numbers.cell("measures.cost_per_tonne", measure=measure.id)] if has_costs else []),
        ]
    elif measure.kind == "unquantified":
        cells = [Cell(_("Listed with no figure"), is_text=True, span=5 + has_costs)]
    else:
        cells = [Cell(_("Not counted. See what it needs"), url, is_text=True, span=5 + has_costs)]
    return Row(
        measure.label, cells, colour=figures.colours(page)[measure.id], remark=_who_and_when(page, measure), url=url
    )


def _measure_table(page: Page, year: int) -> Table:
    numbers, has_costs = page.numbers, "cost_per_tonne" in page.outcome["measures"]
    blank, tail = Cell("", is_text=True), [Cell("")] * (1 + has_costs)
    rows = [_measure_row(page, measure, year, has_costs) for measure in page.outcome.choices.measures]
    if GRID in figures.wedges(page):
        effects = [numbers.cell(f"measures.{name}", year=year, measure=GRID) for name in ("alone", "wedges")]
        cells = [Cell(page.outcome["grid"]["factor"].label, is_text=True), numbers.with_unit("grid.factor", year=year)]
        rows.insert(
            0, Row(GRID.label, [*cells, *effects, *tail], colour=figures.colours(page)[GRID], url=address(page, "grid"))
        )
    if figures.wedges(page):
        overlap, joint = (numbers.cell(f"measures.{name}", year=year) for name in ("overlap", "joint"))
        rows.append(Row(_("Overlap taken out"), [blank, blank, overlap, blank, *tail]))
        rows.append(Row(_("Total cut in emissions"), [blank, blank, blank, joint, *tail], "total"))
    caption = _("Each measure in %(year)s (effects in %(unit)s)") % {
        "year": short_year(year),
        "unit": numbers.scale.unit,
    }
    head = [
        _("Measure"),
        _("Indicator"),
        _("Planned"),
        _("Effect alone"),
        _("Effect counted"),
        _("More of it to close the gap"),
        *([_("Cost (yen per t-CO₂e)")] if has_costs else []),
    ]
    return Table(caption, head, rows, text_columns=2)


def _sector_table(page: Page, year: int) -> Table:
    numbers = page.numbers
    columns = (
        (_("BAU"), "bau.by_sector", "bau.total"),
        (_("After measures"), "measures.by_sector", "measures.total"),
        (_("Target path"), "targets.path_by_sector", "targets.emissions"),
        (_("Still to cut"), "measures.gap_by_sector", "measures.gap"),
    )
    rows = []
    for sector in map(SECTORS.__getitem__, page.sectors):
        cells = [numbers.cell(path, year=year, sector=sector.id) for _name, path, _total in columns]
        url = f"{address(page, 'catalogue')}?sector={sector.id}"
        rows.append(Row(sector.label, cells, colour=sector.colour, url=url))
    rows.append(Row(_("Total"), [numbers.cell(path, year=year) for _name, _parts, path in columns], "total"))
    caption = _("Where the gap is in %(year)s (%(unit)s). A sector's name opens its measures in the catalogue")
    caption %= {"year": short_year(year), "unit": numbers.scale.unit}
    return Table(caption, [_("Sector"), *(name for name, _parts, _total in columns)], rows)


def _bridge_table(page: Page, year: int) -> Table:
    rows = [
        Row(bar.name, [page.numbers.cell(bar.path, signed=bar.sign > 0, **bar.place)], "" if bar.sign else "subtotal")
        for bar in figures.waterfall_bars(page, year)
        if bar.path != "measures.wedges"
    ]
    return Table(_("From the base year to the target"), [_("Item"), page.numbers.scale.unit], rows)


def result(page: Page, year: int) -> Result:
    section, numbers, named = page.outcome["measures"], page.numbers, {"year": short_year(year)}
    if section.problems:
        rows = [Row(each.label, [], url=address(page, "measure", each.id)) for each in page.outcome.choices.measures]
        return Result(section.problems, tables=[Table(_("Measures and policies"), [_("Measure")], rows)])
    return Result(
        section.notices,
        [
            KeyFigure(_("Cut needed from BAU in %(year)s") % named, numbers.cell("targets.below_bau", year=year)),
            KeyFigure(_("Cut by the measures"), numbers.cell("measures.joint", year=year)),
            gap_figure(page, year),
        ],
        figures.wedge_chart(page, year),
        _("What each measure takes off BAU"),
        [table for table in (_measure_table(page, year), _sector_table(page, year)) if table.rows],
        ["bau.total", "targets.emissions", *(f"measures.{name}" for name in section.figures)],
    )


def _starters(page: Page) -> list[Entry]:
    if len(page.outcome.choices.measures) >= FEW_MEASURES:
        return []
    ready = measure_list.ready_to_use(
        page.outcome.choices, basis_of(page.plan.run, page.plan.revision), page.current_year
    )
    return [entry for entry in ready if entry.sector in page.sectors]


def _remedy(page: Page) -> str:
    """The page on which to put right what stops the measures from being counted."""
    outcome = page.outcome
    if outcome["inventory"].problems:
        return address(page, "targets")
    if outcome["grid"].problems:
        return address(page, "grid")
    return address(page, "driver", next((each.about for each in outcome["bau"].problems), "") or POPULATION)


@plan_view
def overview(page: Page) -> HttpResponseBase:
    years, asked = years_ahead(page), whole_number(page.request.GET.get("year"))
    year = asked if asked is not None and asked in years else years[0]
    shown, has_problems = result(page, year), bool(page.outcome["measures"].problems)
    if "csv" in page.request.GET:
        return page.download("measures", shown)
    context = {
        "result": shown,
        "years": years,
        "year": year,
        "remedy": _remedy(page) if has_problems else "",
        "starters": _starters(page) if page.is_editable and not has_problems else [],
        "waterfall": None if has_problems else figures.waterfall(page, year),
        "bridge": None if has_problems else _bridge_table(page, year),
        "is_short": (page.outcome.at("measures.gap", year=year) or 0) >= 0.5,
    }
    return render(page.request, "plans/measures/overview.html", frame(page, 0) | context)

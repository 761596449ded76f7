"""Adding, changing and removing one measure."""

from dataclasses import replace
from functools import partial

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from kuiki.formulas.display import format_significant
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import UserError
from kuiki.plans import drafts, measure_list
from kuiki.plans.evaluation import basis_of
from kuiki.plans.indicators import indicator_name
from kuiki.plans.methods.activities import USUAL, activity_label
from kuiki.plans.methods.catalogue import catalogue
from kuiki.plans.methods.choices import Measure
from kuiki.plans.methods.renewables.emissions import LOCAL_POWER
from kuiki.plans.pages.frame import Page, plan_view, posted_version
from kuiki.plans.pages.measures import figures
from kuiki.plans.pages.measures.catalogue import catalogue_value, factors_of
from kuiki.plans.pages.measures.form import MeasureForm
from kuiki.plans.pages.measures.overview import address, effect_path, gap_figure, to_close, wizard, years_ahead
from kuiki.plans.pages.numbers import KeyFigure, Result, Row, Table, short_year
from kuiki.plans.pages.wizard import Link, Step, show


def _find(page: Page, measure_id: str) -> Measure | None:
    return next((each for each in page.outcome.choices.measures if each.id == measure_id), None)


@require_POST
@plan_view
def add(page: Page) -> HttpResponseBase:
    request, chosen = page.request, page.outcome.choices
    try:
        if entry := catalogue().get(request.POST.get("catalogue", "")):
            basis = basis_of(page.plan.run, page.plan.revision)
            measure = measure_list.new_measure(chosen, entry, basis, page.current_year)
        else:
            measure = measure_list.own_measure(chosen, request.POST.get("name", ""), request.POST.get("sector", ""))
        drafts.change(
            page.plan, partial(measure_list.with_measure, measure=measure), posted_version(request), request.user
        )
    except UserError as error:
        messages.error(request, str(error))
        return redirect(address(page, "catalogue"))
    return redirect(address(page, "measure", measure.id))


@require_POST
@plan_view
def remove(page: Page, measure_id: str) -> HttpResponseBase:
    request = page.request
    try:
        drafts.change(
            page.plan,
            partial(measure_list.without_measure, measure_id=measure_id),
            posted_version(request),
            request.user,
        )
        messages.success(request, _("The measure is removed from the draft."))
    except UserError as error:
        messages.error(request, str(error))
    return redirect(address(page, "measures"))


def _table(page: Page, measure: Measure, years: list[int]) -> Table:
    numbers, unit = page.numbers, page.numbers.scale.unit
    whole = f"{_('BAU')}: {SECTORS[measure.sector].label} ({unit})"
    rows = [Row(whole, [numbers.cell("bau.by_sector", year=year, sector=measure.sector) for year in years])]
    if page.outcome.figure(path := f"measures.indicator/{measure.id}"):
        rows.append(Row(indicator_name(measure), [numbers.in_tonnes().with_unit(path, year=year) for year in years]))
        for name, effect in ((_("Effect alone"), "measures.alone"), (_("Effect counted"), effect_path(measure))):
            rows.append(
                Row(f"{name} ({unit})", [numbers.cell(effect, year=year, measure=measure.id) for year in years])
            )
        rows.append(Row(_("More of it to close the gap"), [to_close(page, measure, year) for year in years]))
    return Table(measure.label, [_("Item"), *map(short_year, years)], rows)


def _result(page: Page, measure_id: str) -> Result:
    section, measure, years = page.outcome["measures"], _find(page, measure_id), years_ahead(page)
    if section.problems or measure is None:
        return Result(section.problems)
    numbers, year, notices = page.numbers.in_tonnes(), years[0], list(section.notices)
    effect = numbers.cell(effect_path(measure), year=year, measure=measure_id)
    own = KeyFigure(_("This measure in %(year)s") % {"year": short_year(year)}, effect)
    if f"in_full/{measure_id}" in section:
        own = replace(own, remark=_("At full uptake"), beside=numbers.cell(f"measures.in_full/{measure_id}", year=year))
    shown = [own, gap_figure(page, year)]
    if (cost := numbers.cell("measures.cost_per_tonne", measure=measure_id)).unit:
        shown.append(KeyFigure(section["cost_per_tonne"].label, cost))
    if measure.catalogue == LOCAL_POWER and "renewables" in page.outcome:
        claims = (each for each in page.outcome["renewables"].notices if each.about == "gap" and each.level != "note")
        notices += [replace(each, about=measure_id) for each in claims]
    return Result(
        [each for each in notices if each.about in ("", measure_id)],
        shown,
        figures.wedge_chart(page, year, measure_id),
        _("What each measure takes off BAU"),
        [_table(page, measure, years)],
        [f"measures.indicator/{measure_id}", f"measures.to_close/{measure_id}", "measures.alone", effect_path(measure)],
    )


def _statistics(page: Page, measure: Measure) -> list[str]:
    """What is loaded that a potential is often estimated from."""
    basis, lines = basis_of(page.plan.run, page.plan.revision), []
    for activity in dict.fromkeys(filter(None, [USUAL.get(measure.sector), "households", "population"])):
        if found := measure_list.latest_activity(basis, activity, page.current_year):
            amount = f"{format_significant(found[0].at())} {found[0].unit.label}"
            lines.append(f"{activity_label(activity)} {amount} ({short_year(found[1])})")
    return lines


@plan_view
def edit(page: Page, measure_id: str) -> HttpResponseBase:
    measure, back = _find(page, measure_id), address(page, "measures")
    if measure is None:
        messages.error(page.request, _("This plan no longer has that measure."))
        return HttpResponseClientRedirect(back) if "HX-Request" in page.request.headers else redirect(back)
    entry = catalogue().get(measure.catalogue)
    step = Step(
        entry.description if entry else _("A measure of your own. Choose how its effect is worked out."),
        partial(MeasureForm, measure=measure),
        partial(_result, measure_id=measure_id),
        Link(_("Save and return to the measures"), back),
        "plans/measures/measure.html",
    )
    more = {
        "measure": measure,
        "entry": entry,
        "is_local_power": measure.catalogue == LOCAL_POWER,
        "statistics": _statistics(page, measure),
        "note": catalogue_value(factors_of(page), entry)[1] if entry else "",
    }
    return show(page, wizard(page), step, **more)

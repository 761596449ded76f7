"""The tabs that show an analysis, and the explanation of any number in one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from kuiki.areas.access import area_view
from kuiki.areas.models import Area
from kuiki.factors.gases import GWP_SETS
from kuiki.formulas.explanation import describe
from kuiki.inventory import analyses
from kuiki.inventory.analysis.catalogue import ANALYSES
from kuiki.inventory.analysis.study import Study
from kuiki.inventory.analysis.table import Table
from kuiki.inventory.explaining import lacks_among
from kuiki.inventory.methods.carriers import ELECTRICITY_KIND
from kuiki.inventory.methods.catalogue import Option
from kuiki.inventory.methods.sink_accounting import SINK_AVERAGE, SINK_BASE_YEAR, SINK_COUNTING
from kuiki.inventory.models import Run
from kuiki.inventory.values import FIRST_YEAR, LAST_YEAR
from kuiki.inventory.views.frame import Inventory, inventory_view
from kuiki.inventory.views.shown import Shown, download
from kuiki.labels import Label

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

RECALCULATION = "recalculation"


@dataclass(frozen=True)
class Page:
    title: "StrOrPromise"
    empty: "StrOrPromise" = ""
    options: Sequence[Option] = ()
    compares: bool = False  # two years


PAGES = {
    "gases": Page(_("By gas and GPC")),
    "energy": Page(
        _("Energy use"),
        _(
            "No sector's energy use is known yet. Load the Energy Consumption Statistics by Prefecture, "
            "or choose a method that uses metered energy."
        ),
        [ELECTRICITY_KIND],
    ),
    "sinks": Page(
        _("Sinks and removals"),
        _("This inventory has no sink. Sinks are optional; to add one, choose a method for forest or urban greenery."),
        [SINK_BASE_YEAR, SINK_AVERAGE, SINK_COUNTING],
    ),
    "change": Page(_("Why it changed"), _("Choose two different years that have a sector in common."), compares=True),
    "uncertainty": Page(_("Uncertainty")),
}


def chosen_year(request: HttpRequest, name: str, years: Sequence[int], usual: int) -> int:
    return next((year for year in years if str(year) == request.GET.get(name)), usual)


def _chosen(study: Study, option: Option) -> Label:
    return next(choice.label for choice in option.choices if choice == study.data.option(option))


@inventory_view
def analysis(request: HttpRequest, area: Area, inventory: Inventory, name: str) -> HttpResponseBase:
    page, run, years = PAGES[name], inventory.run, inventory.summary.years
    base_year = inventory.base_year
    if page.compares:
        base_year = chosen_year(request, "since", years, base_year if base_year in years else years[0])
    study = analyses.study_of(run, base_year, chosen_year(request, "year", years, inventory.current_year))
    query = {"run": run.pk, "since": base_year, "year": study.year}
    tables = [Shown(table, area.code, name, query) for table in ANALYSES[name](study)]
    context = {
        "inventory": inventory,
        "page": page,
        "study": study,
        "tables": tables,
        "settings": [(option.label, _chosen(study, option)) for option in page.options],
        "differs": not analyses.agrees_with_stored(study, inventory.summary),
    }
    return download(request, area, name, tables) or render(request, "inventory/analysis.html", context)


class WhichCell(forms.Form):
    run = forms.IntegerField(min_value=0, max_value=2**31)
    later = forms.IntegerField(min_value=0, max_value=2**31, required=False)
    year = forms.IntegerField(min_value=FIRST_YEAR, max_value=LAST_YEAR)
    since = forms.IntegerField(min_value=FIRST_YEAR, max_value=LAST_YEAR, required=False)
    table, row, column = forms.CharField(), forms.CharField(), forms.CharField()


@area_view()
def explain_cell(request: HttpRequest, area: Area, name: str) -> HttpResponse:
    form = WhichCell(request.GET)
    if not form.is_valid() or name not in (*ANALYSES, RECALCULATION):
        raise Http404
    asked, stored = form.cleaned_data, Run.objects.filter(area=area).select_related("edition")
    run = get_object_or_404(stored, pk=asked["run"])
    if name == RECALCULATION:
        later = get_object_or_404(stored, pk=asked["later"]) if asked["later"] else None
        tables: list[Table] = analyses.recalculation(run, later).tables(asked["year"])
        context: dict[str, Any] = {
            "back_url": reverse("inventory:runs" if later else "inventory:update", args=[area.code])
        }
    else:
        tables = analyses.tables_of(run, name, asked["since"], asked["year"])
        back_url = f"{reverse(f'inventory:{name}', args=[area.code])}?year={asked['year']}"
        back_url += f"&since={asked['since']}" if PAGES[name].compares else ""
        context = {"run": run, "gwp_set": GWP_SETS[run.gwp_set], "back_url": back_url}
    try:
        table = {table.id: table for table in tables}[asked["table"]]
        step = table.step(asked["row"], asked["column"])
    except KeyError:
        raise Http404 from None
    context |= {
        "explanation": describe(step),
        "year": table.year_of(asked["column"]),
        "lacking": lacks_among(step.missing()),
        "notes": table.notes if asked["column"] in table.row(asked["row"]).partial else (),
    }
    return render(request, "inventory/explain.html", context)

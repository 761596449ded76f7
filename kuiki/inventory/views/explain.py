from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from kuiki.areas.access import area_view
from kuiki.areas.models import Area
from kuiki.factors.gases import GASES, GWP_SETS
from kuiki.formulas.explanation import describe
from kuiki.inventory import explaining
from kuiki.inventory.entry.live import Live
from kuiki.inventory.methods.evaluation import TOTAL
from kuiki.inventory.methods.registry import METHODS
from kuiki.inventory.methods.sectors import GROUPS, SECTORS
from kuiki.inventory.models import Run
from kuiki.inventory.tables import left_out
from kuiki.inventory.values import FIRST_YEAR, LAST_YEAR


def _one_of(ids: Any) -> forms.ChoiceField:
    # A list of choices would be copied for every request.
    return forms.ChoiceField(choices=lambda: [(each, each) for each in ids], required=False)


class WhichNumber(forms.Form):
    run = forms.IntegerField(required=False)
    year = forms.IntegerField(min_value=FIRST_YEAR, max_value=LAST_YEAR)
    since = forms.IntegerField(min_value=FIRST_YEAR, max_value=LAST_YEAR, required=False)
    sector = _one_of(SECTORS)
    group = _one_of(GROUPS)
    gas = _one_of(GASES)
    method = _one_of({method for methods in METHODS.values() for method in methods})
    per = _one_of(["person"])
    live = forms.BooleanField(required=False)  # one method on today's data, and not on a run's


@area_view()
def explain(request: HttpRequest, area: Area) -> HttpResponse:
    form = WhichNumber(request.GET)
    if not form.is_valid():
        raise Http404
    asked = form.cleaned_data
    year, sector, group = asked["year"], asked["sector"], asked["group"]
    which = {"pk": asked["run"]} if asked["run"] else {"is_current": True}
    if asked["live"] and asked["method"]:
        run = Live(area, year).run
    else:
        run = get_object_or_404(Run.objects.select_related("edition"), area=area, **which)
    sectors = [sector] if sector else [each.id for each in SECTORS.values() if each.group.id == group] or None
    label = SECTORS[sector].label if sector else GROUPS[group].label if group else TOTAL

    if asked["method"]:
        if asked["method"] not in METHODS.get(sector, ()):
            raise Http404
        explained = explaining.explain_method(run, year, sector, asked["method"])
    elif asked["since"]:
        explained = explaining.explain_change(run, asked["since"], year, sectors, label)
    elif asked["per"]:
        explained = explaining.explain_per_person(run, year)
    else:
        explained = explaining.explain_figure(run, year, sectors, gas=asked["gas"] or None, label=label)
    method = explained.evaluation.sector(sector, asked["method"] or None).method_at(area.code, year) if sector else None
    context = {
        "run": run,
        "year": year,
        "sector": SECTORS.get(sector),
        "method": method,
        "explanation": describe(explained.step),
        "warning": explained.warning,
        "left_out": left_out(explained.stored) if explained.step.value is not None else None,
        "own_factors": explaining.own_factors(explained.step),
        "lacking": explaining.lacking(explained, sector, method),
        "gwp_set": GWP_SETS[run.gwp_set],
    }
    return render(request, "inventory/explain.html", context)

from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from kuiki.areas.access import area_view
from kuiki.areas.models import Area
from kuiki.inventory import runs
from kuiki.inventory.analyses import recalculation
from kuiki.inventory.differences import shifts
from kuiki.inventory.jobs import start_compute
from kuiki.inventory.models import Run
from kuiki.inventory.pins import settings_of
from kuiki.inventory.summary import Summary
from kuiki.inventory.tables import explain_url
from kuiki.inventory.views.analysis import RECALCULATION, chosen_year
from kuiki.inventory.views.frame import Inventory, inventory_view
from kuiki.inventory.views.shown import Shown, download


@area_view()
def update(request: HttpRequest, area: Area) -> HttpResponseBase:
    """What computing again would change, and the button that does it."""
    if request.method == "POST":
        return redirect(start_compute(area, request.user, reverse("inventory:overview", args=[area.code])))
    run = runs.current_run(area)
    context: dict[str, Any] = {"shifts": shifts(runs.figures_of(run) if run else (), runs.preview(area))}
    if run and run.years and context["shifts"]:
        context |= _reasons(request, run, None, Summary(runs.figures_of(run)).current_year(settings_of(area).base_year))
    return download(request, area, "update", context.get("tables", ())) or render(
        request, "inventory/update.html", context
    )


def _reasons(request: HttpRequest, before: Run, after: Run | None, usual_year: int | None) -> dict[str, Any]:
    """Data, factors and method: for the year asked for, else the usual one, else the latest that differs."""
    compared = recalculation(before, after)
    years = compared.changed_years
    year = chosen_year(request, "year", years, usual_year if usual_year in years else max(years, default=0))
    query = {"run": before.pk, "year": year, **({"later": after.pk} if after else {})}
    tables = [Shown(table, before.area_id, RECALCULATION, query) for table in compared.tables(year)]
    return {"tables": tables, "changed_years": years, "year": year}


@inventory_view
def earlier_runs(request: HttpRequest, area: Area, inventory: Inventory) -> HttpResponseBase:
    years = list(dict.fromkeys([inventory.base_year, inventory.current_year]))
    rows = []
    for run in Run.objects.filter(area=area).select_related("edition", "user").order_by("-pk"):
        summary = Summary(runs.figures_of(run))
        rows.append((run, [(summary.amount(year).value, explain_url(run, year=year)) for year in years]))
    others = [run for run, _ in rows if not run.is_current]
    earlier = next((run for run in others if str(run.pk) == request.GET.get("earlier")), others[0] if others else None)
    context: dict[str, Any] = {"inventory": inventory, "years": years, "rows": rows, "earlier": earlier}
    if earlier:
        context |= _reasons(request, earlier, inventory.run, inventory.current_year)
    return download(request, area, "runs", context.get("tables", ())) or render(request, "inventory/runs.html", context)

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from kuiki.areas.access import area_view
from kuiki.areas.models import Area
from kuiki.inventory import runs
from kuiki.inventory.differences import shifts
from kuiki.inventory.jobs import start_compute
from kuiki.inventory.models import Run
from kuiki.inventory.summary import Summary
from kuiki.inventory.tables import explain_url
from kuiki.inventory.views.frame import Inventory, inventory_view


@area_view()
def update(request: HttpRequest, area: Area) -> HttpResponseBase:
    """What computing again would change, and the button that does it."""
    if request.method == "POST":
        return redirect(start_compute(area, request.user, reverse("inventory:overview", args=[area.code])))
    run = runs.current_run(area)
    return render(
        request, "inventory/update.html", {"shifts": shifts(runs.figures_of(run) if run else (), runs.preview(area))}
    )


@inventory_view
def earlier_runs(request: HttpRequest, area: Area, inventory: Inventory) -> HttpResponseBase:
    years = list(dict.fromkeys([inventory.base_year, inventory.current_year]))
    rows = []
    for run in Run.objects.filter(area=area).select_related("edition", "user").order_by("-pk"):
        summary = Summary(runs.figures_of(run))
        rows.append((run, [(summary.amount(year).value, explain_url(run, year=year)) for year in years]))
    return render(request, "inventory/runs.html", {"inventory": inventory, "years": years, "rows": rows})

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _

from kuiki.areas.models import Area
from kuiki.inventory.ministry import compare_with_ministry
from kuiki.inventory.runs import evaluation_of
from kuiki.inventory.tables import explain_url
from kuiki.inventory.views.frame import Inventory, inventory_view
from kuiki.ui.downloads import csv_response


@inventory_view
def ministry(request: HttpRequest, area: Area, inventory: Inventory) -> HttpResponseBase:
    years = inventory.summary.years
    year = next((each for each in years if str(each) == request.GET.get("year")), inventory.current_year)
    comparisons = compare_with_ministry(evaluation_of(inventory.run), year)
    if "csv" in request.GET:
        header = [_("Sector"), *(f"{name} (t-CO2)" for name in (_("Kuiki's computation"), _("Published figure")))]
        rows = [
            [row.sector.label, *("NE" if n is None else n for n in (row.ours, row.published))] for row in comparisons
        ]
        return csv_response(f"{area.code}-{year}-ministry.csv", [header, *rows])
    context = {
        "inventory": inventory,
        "year": year,
        "comparisons": comparisons,
        "url": explain_url(inventory.run, year=year),
    }
    return render(request, "inventory/ministry.html", context)

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render

from kuiki.areas.models import Area
from kuiki.inventory.methods.indicators import POPULATION
from kuiki.inventory.runs import kept_evaluation
from kuiki.inventory.tables import SectorTable, explain_url
from kuiki.inventory.views.frame import Inventory, inventory_view
from kuiki.ui.downloads import csv_response


@inventory_view
def overview(request: HttpRequest, area: Area, inventory: Inventory) -> HttpResponseBase:
    run, summary = inventory.run, inventory.summary
    base_year, current_year = inventory.base_year, inventory.current_year
    years = inventory.years(request)
    table = SectorTable(run, summary, years, base_year, current_year)
    if "csv" in request.GET:
        return csv_response(f"{area.code}-emissions.csv", table.csv_rows())
    population = kept_evaluation(run).data.local(POPULATION)
    per_person = {
        year: (_ratio(summary.amount(year).value, population.at(year=year)), explain_url(run, year=year, per="person"))
        for year in years
    }
    base, current = summary.amount(base_year), summary.amount(current_year)
    context = {
        "inventory": inventory,
        "table": table,
        "chart": table.chart(),
        "total": table.lines[-1],
        "base": {"text": table.scale.text(base.value), "url": explain_url(run, year=base_year), "value": base.value},
        "current": {"text": table.scale.text(current.value), "url": explain_url(run, year=current_year)},
        "coverage_differs": base.value is not None and base.covered != current.covered,
        "per_person": per_person.values(),
        "current_per_person": per_person[current_year],
        "has_more_years": years != summary.years,
    }
    return render(request, "inventory/overview.html", context)


def _ratio(tonnes: float | None, people: float | None) -> float | None:
    return tonnes / people if tonnes is not None and people else None

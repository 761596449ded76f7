"""What every page about an area's results starts from."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render

from kuiki.areas.access import View, area_view
from kuiki.areas.models import Area
from kuiki.inventory import analyses, runs
from kuiki.inventory.jobs import start_compute
from kuiki.inventory.models import Run
from kuiki.inventory.pins import settings_of
from kuiki.inventory.summary import Summary


@dataclass
class Inventory:
    run: Run
    summary: Summary
    base_year: int
    current_year: int

    @cached_property
    def is_outdated(self) -> bool:
        return runs.is_outdated(self.run)

    @cached_property
    def outline(self) -> analyses.Outline:
        return analyses.outline_of(self.run, self.base_year)

    def years(self, request: HttpRequest) -> list[int]:
        """From the base year to the current year, unless the page asks for all."""
        if "all" in request.GET:
            return self.summary.years
        first = min(self.base_year, self.current_year)
        return [year for year in self.summary.years if first <= year <= self.current_year]


def inventory_view(view: Callable[..., HttpResponseBase]) -> View:
    """Call `view(request, area, inventory)`; until there is one, compute it or say what data it needs."""

    @area_view()
    @wraps(view)
    def with_inventory(request: HttpRequest, area: Area, **arguments: Any) -> HttpResponseBase:
        run = runs.current_run(area)
        summary = Summary(runs.figures_of(run) if run else ())
        base_year = settings_of(area).base_year
        current_year = summary.current_year(base_year)
        if run and current_year is not None:
            run.area = area
            return view(request, area, Inventory(run, summary, base_year, current_year), **arguments)
        # With no figure to protect, new data is taken without asking.
        job = start_compute(area, request.user) if run is None or runs.is_outdated(run) else None
        return render(request, "inventory/empty.html", {"job": job})

    return with_inventory

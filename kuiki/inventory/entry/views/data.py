from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from kuiki.areas.access import area_view
from kuiki.areas.models import Area
from kuiki.factors.gases import GWP_SETS
from kuiki.inventory import runs
from kuiki.inventory.coverage import COLUMNS, coverage, methods_table, year_spans
from kuiki.inventory.entry import changes
from kuiki.inventory.entry.forms import SettingsForm, YearForm
from kuiki.inventory.entry.journal import journal
from kuiki.inventory.entry.live import Live, Trial
from kuiki.inventory.entry.views.common import after_change, page, saved
from kuiki.inventory.jobs import start_compute
from kuiki.inventory.methods.carriers.suppliers import ELECTRICITY_KIND
from kuiki.inventory.methods.catalogue import INDICATORS, OPTIONS
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.setting_words import option_text
from kuiki.ui.downloads import csv_response

RECENT_CHANGES = 5
# Entered once for several sectors, or read by pages that are no method's.
SHARED_INPUTS = (
    *("population", "households", "population_projection", "facility_emissions", "area_supply_factor"),
    *("supplier_share", "supplier_factor", "electricity_demand", "renewable_capacity", "waste_collected", "own_factor"),
)


@area_view()
def data(request: HttpRequest, area: Area) -> HttpResponse:
    live = Live(area)
    run, choices, summary = live.stored_run, live.pins.choices, live.stored
    lines = coverage(area, summary, choices, live.reported_years)
    table = list(methods_table(coverage(area, summary, run.chosen, live.reported_years))) if run else []
    if "csv" in request.GET:
        return csv_response(f"{area.code}-methods.csv", [COLUMNS, *table])
    current_year = summary.current_year(live.base_year)
    is_outdated = run is None or runs.is_outdated(run, live.pins)
    expected = [line for line in lines if line.expectation == "expected"]
    options = (each for each in OPTIONS.values() if each.inventory_wide)
    return page(
        request,
        area,
        "data",
        live=live,
        # With no figure to protect, new data is taken without asking.
        job=start_compute(area, request.user) if is_outdated and current_year is None else None,
        is_outdated=is_outdated,
        current_year=current_year,
        years=year_spans([year for year in summary.years if summary.amount(year).value is not None]),
        lines=[line for line in lines if line.is_prominent],
        folded=[line for line in lines if not line.is_prominent],
        expected=len(expected),
        done=sum(line.state == "done" for line in expected),
        left_out=sum(line.state == "left_out" for line in expected),
        unfinished=next((line for line in expected if line.state == "lacking"), None),
        columns=COLUMNS,
        table=table,
        gwp_set=GWP_SETS[choices.gwp_set],
        options=[
            (option.label, option_text(option.id, choices.options.get(option.id) or option.choices[0]))
            for option in options
            if option is ELECTRICITY_KIND or option.id in choices.options
        ],
        year_form=YearForm(initial={"year": current_year + 1 if current_year else live.base_year}),
        entries=journal(area, RECENT_CHANGES),
        shared=[INDICATORS[name] for name in SHARED_INPUTS if name in INDICATORS],
        riding_along=None,  # the next step says it
    )


@area_view()
def settings(request: HttpRequest, area: Area) -> HttpResponse:
    live = Live(area)
    initial = {"version": live.settings.version, "base_year": live.base_year}
    form = SettingsForm(live.pins.choices, request.POST or None, initial=initial)
    if saved(form, area, lambda version: changes.choose(area, version, **form.changes())):
        return after_change(request, area, reverse("inventory:data", args=[area.code]))
    return page(request, area, "settings", form=form)


@area_view()
def year(request: HttpRequest, area: Area) -> HttpResponse:
    """What one year still needs. A year joins the inventory as soon as a sector can be estimated for it."""
    form = YearForm(request.GET)
    if not form.is_valid():
        return page(request, area, "year", form=form)
    asked = form.cleaned_data["year"]
    live = Live(area, asked)
    rows = []
    for sector in live.pins.choices.sectors:
        trials = [Trial(live, method) for method in live.pins.choices.candidates(sector)]
        used = next((trial for trial in trials if trial.amount(asked).value is not None), None)
        wanted = trials[0] if sector in live.pins.choices.methods else used or trials[-1]
        lacks = [] if wanted.is_complete(asked) else wanted.lacks_in([asked])
        rows.append({"sector": SECTORS[sector], "used": used, "wanted": wanted, "lacks": lacks})
    return page(request, area, "year", form=form, year=asked, rows=rows)

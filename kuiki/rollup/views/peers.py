"""A municipality beside others, on public figures."""

from itertools import dropwhile
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from kuiki.areas.access import area_view
from kuiki.areas.builtin import PREFECTURES
from kuiki.areas.models import Area, Kind
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.tables import Scale
from kuiki.labels import Label, UserError
from kuiki.rollup import peers
from kuiki.rollup.snapshots import Json
from kuiki.rollup.views.frame import in_order, page, year_in
from kuiki.ui import charts
from kuiki.ui.downloads import csv_response

SORTS = ("code", "total_t_co2e", "population", "per_person_t_co2e", "change")
LINES = {
    "municipality": {"color": charts.ACCENT, "width": 3},
    "peers": {"color": charts.PALETTE[2], "dash": "dash"},
    "prefecture": {"color": charts.PALETTE[6], "dash": "dashdot"},
    "nation": {"color": charts.MUTED, "dash": "dot"},
}


@require_safe
@area_view()
def compare(request: HttpRequest, area: Area) -> HttpResponse:
    if area.kind != Kind.MUNICIPALITY:
        raise Http404
    try:
        found = peers.compare(area, year_in(request))
    except UserError as error:
        return page(request, area, "peers", "peers", problem=error)
    titles = {
        "municipality": str(area),
        "peers": _("Similar municipalities (%(group)s)") % {"group": area.peer_group},
        "prefecture": str(area.parent),
        "nation": _("The whole country"),
    }
    sides = [side | {"id": name, "title": titles[name]} for name, side in found["sides"].items()]
    sectors = [
        (SECTORS[sector], [side["sectors_per_person_t_co2e"][sector] for side in sides])
        for sector in sides[0]["sectors_per_person_t_co2e"]
    ]
    by_year = zip(found["years"], *(side["per_person_by_year"] for side in sides), strict=True)
    yearly = list(dropwhile(lambda row: not any(row[1]), ((year, figures) for year, *figures in by_year)))
    if "csv" in request.GET:
        return csv_response(f"{area} {_('Compare with others')}.csv", _csv_rows(found, sides, sectors, yearly))
    rows = [row | {"prefecture": _prefecture(row["code"])} for row in found["peers"]]
    own = sides[0]["per_person_t_co2e"]
    ranked = [row["per_person_t_co2e"] for row in rows if row["per_person_t_co2e"] is not None]
    return page(
        request,
        area,
        "peers",
        "peers",
        found=found,
        sides=sides,
        sectors=sectors,
        yearly=yearly,
        scale=Scale.suiting(sides[-1]["total_t_co2e"] or 0),
        rank=(sum(other < own for other in ranked) + 1, len(ranked)) if ranked and own is not None else None,
        bars=_bars(sides, sectors),
        trend=_trend(sides, yearly),
        **in_order(request, rows, SORTS, "per_person_t_co2e"),
    )


def _prefecture(code: str) -> Label | str:
    return Label(PREFECTURES[code[:2]][0], PREFECTURES[code[:2]][2]) if code[:2] in PREFECTURES else ""


def _csv_rows(found: Json, sides: list[Json], sectors: list[Any], yearly: list[Any]) -> list[list[Any]]:
    year, per_person = found["year"], f"{_('Per person')} (t-CO2e)"
    figures = {
        f"{_('Total emissions')} (t-CO2e)": "total_t_co2e",
        _("Population"): "population",
        _("Change since FY%(year)s") % {"year": found["base_year"]}: "change",
    }
    return [
        [_("Fiscal year"), _("Item"), *(side["title"] for side in sides)],
        *([year, title, *(side[key] for side in sides)] for title, key in figures.items()),
        [year, _("Municipalities with a figure"), *(side["coverage"]["covered"] for side in sides)],
        [year, _("All municipalities"), *(side["coverage"]["municipalities"] for side in sides)],
        *([year, f"{sector.label} {per_person}", *cells] for sector, cells in sectors),
        *([each, per_person, *cells] for each, cells in yearly),
    ]


def _bars(sides: list[Json], sectors: list[Any]) -> Json:
    names = [side["title"] for side in sides]
    hover = "%{fullData.name}<br>%{y:,.2f}<extra></extra>"
    data = [
        {
            "type": "bar",
            "name": each.label,
            "x": names,
            "y": cells,
            "marker": {"color": each.colour},
            "hovertemplate": hover,
        }
        for each, cells in sectors
    ]
    return {"data": data, "layout": charts.layout(_("t-CO₂e per person"), barmode="stack", height=440)}


def _trend(sides: list[Json], yearly: list[Any]) -> Json:
    data = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": side["title"],
            "x": [year for year, _figures in yearly],
            "y": [figures[number] for _year, figures in yearly],
            "line": LINES[side["id"]],
            "hovertemplate": "%{fullData.name} %{x}<br>%{y:,.2f}<extra></extra>",
        }
        for number, side in enumerate(sides)
    ]
    return {"data": data, "layout": charts.layout(_("t-CO₂e per person"), height=440, xaxis={"dtick": 1})}

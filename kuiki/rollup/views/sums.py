"""The pages of a roll-up, the same for a prefecture, a group and the nation."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, wraps
from typing import Any
from urllib.parse import urlencode

from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from kuiki.areas.access import View, area_view, is_admin
from kuiki.areas.models import Area, Kind
from kuiki.factors.gases import GAS_GROUPS, GWP_SETS
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.tables import Scale
from kuiki.labels import Label
from kuiki.plans.reports.formats import CONTENT_TYPES
from kuiki.rollup import maps, scopes, tables, words
from kuiki.rollup.emissions import NO_FIGURES, Rollup, public_nation
from kuiki.rollup.models import Group
from kuiki.rollup.origins import origins
from kuiki.rollup.reconciliation import reconcile
from kuiki.rollup.snapshots import Json
from kuiki.rollup.targets import add_targets, known_sum
from kuiki.rollup.views.frame import group_of, in_order, page, year_in
from kuiki.ui import charts
from kuiki.ui.downloads import csv_response, file_response

# Settings that stay when the user moves between the pages of a roll-up.
KEPT = ("year", "base_year", "gwp_set", "submissions")
SORTS = ("code", "source", "total_t_co2e", "population", "per_person_t_co2e", "change", "progress")
TARGET_SORTS = ("code", "status", "base_t_co2e", "target_t_co2e", "reduction", "latest_t_co2e")


def _kept(request: HttpRequest) -> Json:
    return {name: request.GET[name] for name in KEPT if request.GET.get(name)}


def views_of(request: HttpRequest, area: Area, group: Group | None, nation: bool) -> list[tuple[str, str, bool]]:
    """The links between the pages of one roll-up."""
    prefix, arguments = ("group_", [area.code, group.pk]) if group else ("nation_" * nation, [area.code])
    names = {
        "emissions": _("Totals by year"),
        "municipalities": _("By prefecture") if nation else _("By municipality"),
        "targets": _("Sum of targets"),
    }
    if group:
        names["members"] = _("Members and consent")
    elif not nation:
        names["difference"] = _("Against the own inventory")
    query = urlencode(_kept(request))
    paths = {reverse(f"rollup:{prefix}{name}", args=arguments): title for name, title in names.items()}
    return [(f"{path}?{query}" if query else path, title, path == request.path) for path, title in paths.items()]


@dataclass
class Sums:
    request: HttpRequest
    area: Area
    rollup: Rollup
    is_nation: bool
    year: int | None

    @property
    def labels(self) -> dict[str, Label]:
        return {member.code: member.label for member in self.rollup.scope.members}

    def show(self, template: str, **context: Any) -> HttpResponse:
        rollup, group = self.rollup, self.rollup.scope.group
        common = {
            "rollup": rollup,
            "group": group,
            "is_nation": self.is_nation,
            "views": views_of(self.request, self.area, group, self.is_nation),
            "year": self.year or rollup.latest_year,
            "base_years": sorted({*rollup.years, rollup.base_year}),
            "gwp_sets": GWP_SETS,
        }
        tab = "groups" if group else "nation_emissions" if self.is_nation else "emissions"
        return page(self.request, self.area, template, tab, **common | context)

    def csv(self, table: tables.Table) -> HttpResponse:
        return csv_response(f"{self.rollup.scope.label} {table.title}.csv", table.csv_rows())


def rollup_view(view: Callable[[Sums], HttpResponse], *, needs_figures: bool = True) -> View:
    @require_safe
    @area_view()
    @wraps(view)
    def with_rollup(request: HttpRequest, area: Area, group: int | None = None, nation: bool = False) -> HttpResponse:
        sums = Sums(request, area, _rollup(request, area, group, nation), nation, year_in(request))
        if needs_figures and not sums.rollup.years:
            return sums.show("sums", problem=NO_FIGURES)
        if "xlsx" in request.GET:
            content = tables.workbook(sums.rollup, sums.year, year_in(request, "target_year"), is_sample=area.is_sample)
            return file_response(f"{sums.rollup.scope.label} {_('Roll-up')}.xlsx", content, CONTENT_TYPES["xlsx"])
        return view(sums)

    return with_rollup


def _rollup(request: HttpRequest, area: Area, group: int | None, nation: bool) -> Rollup:
    base_year = year_in(request, "base_year")
    if group is not None:
        scope = scopes.of_group(group_of(area, group))
    elif nation:
        if not request.GET.get("submissions"):
            return public_nation(area.nation_code, base_year)
        if not is_admin(request.user):
            raise PermissionDenied
        scope = scopes.of_nation(area.nation_code, with_submissions=True)
    elif area.kind == Kind.PREFECTURE:
        scope = scopes.of_prefecture(area)
    else:
        raise Http404
    return Rollup(scope, base_year=base_year, gwp_set=request.GET.get("gwp_set"))


def _lines(yearly: list[Json], kind: str, key: str, names: list[str]) -> list[Json]:
    cells = [{entry[key]: entry for entry in found[kind]} for found in yearly]
    lines = [{"id": name, "cells": [each.get(name) for each in cells]} for name in names]
    return [line for line in lines if any(line["cells"])]


@rollup_view
def emissions(sums: Sums) -> HttpResponse:
    rollup = sums.rollup
    if "csv" in sums.request.GET:
        return sums.csv(tables.totals(rollup))
    report = rollup.report(sums.year)
    first, last = sorted((rollup.base_year, report["year"]))
    years = [year for year in rollup.years if first <= year <= last or "all" in sums.request.GET]
    yearly = [rollup.totals(year) for year in years]
    scale = Scale.suiting(max(found["total_t_co2e"] or 0 for found in yearly))
    lines = _lines(yearly, "sectors", "sector", rollup.sectors)
    sectors: list[Json] = [line | {"sector": SECTORS[line["id"]]} for line in lines]
    emitting = [line for line in sectors if line["sector"].kind != "sink"]
    gases = [line | {"label": GAS_GROUPS[line["id"]]} for line in _lines(yearly, "gases", "gas", list(GAS_GROUPS))]
    bars = [
        {
            "type": "bar",
            "name": line["sector"].label,
            "x": years,
            "y": [scale.number(cell and cell["t_co2e"]) for cell in line["cells"]],
            "marker": {"color": line["sector"].colour},
            "hovertemplate": "%{fullData.name} %{x}<br>%{y:,.1f}<extra></extra>",
        }
        for line in emitting
    ]
    covered = {tuple((entry["sector"], entry["municipalities"]) for entry in found["sectors"]) for found in yearly}
    return sums.show(
        "emissions",
        report=report,
        yearly=yearly,
        scale=scale,
        sectors=emitting,
        sinks=[line for line in sectors if line["sector"].kind == "sink"],
        gases=gases,
        chart={"data": bars, "layout": charts.layout(scale.unit, barmode="stack", height=440, xaxis={"dtick": 1})},
        parts_path=f"{sums.request.path}municipalities/",
        has_more_years=len(years) < len(rollup.years),
        coverage_varies=len(covered) > 1,
        apart=[row for row in _municipal_rows(sums, report) if row["remarks"]],
    )


def _municipal_rows(sums: Sums, report: Json) -> list[Json]:
    labels = sums.labels
    return [
        row | {"label": labels[row["code"]], "remarks": words.joined(words.remarks(row, report))}
        for row in report["municipalities"]
    ]


def _origin(sums: Sums, report: Json, code: str) -> HttpResponse:
    rows = [row for row in _municipal_rows(sums, report) if row["code"] == code]
    if not rows:
        raise Http404
    return sums.show("origin", row=rows[0], **origins(sums.rollup, rows[0], report["year"]))


@rollup_view
def municipalities(sums: Sums) -> HttpResponse:
    rollup, request = sums.rollup, sums.request
    report = rollup.report(sums.year)
    if "csv" in request.GET:
        year = report["year"]
        return sums.csv(tables.prefectures(rollup, year) if sums.is_nation else tables.municipalities(rollup, [year]))
    if "of" in request.GET:
        return _origin(sums, report, request.GET["of"])
    measures = {key: each.label for key, each in maps.MEASURES.items() if key != "source" or not sums.is_nation}
    if sums.is_nation:
        rows = [
            row | {"label": Label(row["name"], row["name_en"] or row["name"]), "source": row["coverage"]["missing"]}
            for row in rollup.prefectures(sums.year)
        ]
    else:
        rows = _municipal_rows(sums, report)
    measure = next((key for key in measures if key == request.GET.get("map")), "per_person_t_co2e")
    # Villages that no statistic covers are still part of the map.
    uncovered = Area.objects.filter(kind=Kind.MUNICIPALITY, has_statistics=False)
    around = rollup.scope.area
    whole = uncovered.filter(Q(parent=around) | Q(parent__parent=around)) if around else []
    return sums.show(
        "municipalities",
        report=report,
        scale=Scale.suiting(report["total_t_co2e"] or 0),
        map=maps.map_of(rows, rollup.ledger.codes, measure, {each.code: each.label for each in whole}),
        measures=measures,
        measure=measure,
        origin_query=urlencode(_kept(request) | {"year": report["year"]}),
        has_remarks=any(row.get("remarks") for row in rows),
        unregistered=rollup.scope.expected - len(rollup.scope.members),
        **in_order(request, rows, SORTS),
    )


@partial(rollup_view, needs_figures=False)
def targets(sums: Sums) -> HttpResponse:
    found = add_targets(sums.rollup, year_in(sums.request, "target_year"))
    if "csv" in sums.request.GET:
        return sums.csv(tables.gap(found) if sums.request.GET["csv"] == "gap" else tables.municipal_targets(found))
    labels = sums.labels
    rows = [row | {"label": labels[row["code"]]} for row in found["municipalities"]]
    # With no goal nothing is compared, and every sector's held emissions are shown.
    held = (
        found["compared"]["held_t_co2e"]
        if found["gap_t_co2e"] is not None
        else known_sum(found["sectors"], "held_t_co2e")
    )
    sizes = (held, found["base_t_co2e"], *(row["latest_t_co2e"] for row in rows))
    return sums.show(
        "targets",
        found=found,
        held=held,
        sectors=sorted(found["sectors"], key=lambda entry: entry["gap_t_co2e"] is None),
        target_years=sorted({*found["years"], found["year"]}),
        scale=Scale.suiting(max(size or 0 for size in (0, *sizes))),
        converted=[row for row in rows if row["target_t_co2e"] is not None and row["gwp_set"] != found["gwp_set"]],
        # The country's 1,741 rows are for its download.
        **in_order(sums.request, [row for row in rows if row["submission"] or not sums.is_nation], TARGET_SORTS),
    )


@rollup_view
def difference(sums: Sums) -> HttpResponse:
    found = reconcile(sums.rollup, sums.area, sums.year)
    if "csv" in sums.request.GET:
        return sums.csv(tables.difference(found))
    return sums.show("difference", found=found, scale=Scale.suiting(found["municipalities_t_co2e"] or 0))

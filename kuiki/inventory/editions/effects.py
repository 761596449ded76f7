"""What an edition would do to every area's inventory, for whoever decides to publish it.

A factor administrator is not the area's staff, so only totals are kept. Where facilities' confidential figures are
behind a total, a change in tonnes divided by the change in a factor would give them away: those areas get a
rounded percentage alone.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from kuiki.factors.drafts import GONE
from kuiki.factors.editions import table_of
from kuiki.factors.models import Edition, EffectReport
from kuiki.factors.table import Factors
from kuiki.formulas import AREA
from kuiki.inventory import runs
from kuiki.inventory.differences import shifts
from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.methods.evaluation import Evaluation, Figure
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.models import BASE_YEAR, REFERENCE, InventorySettings, Observation, Run
from kuiki.inventory.summary import Summary
from kuiki.labels import UserError


def report(edition_id: int, progress: Callable[[int, int], None] = lambda done, total: None) -> EffectReport:
    """Each area's current run, worked out with its own editions and again with this one in every year."""
    edition = Edition.objects.filter(pk=edition_id).first()
    if edition is None:
        raise UserError(GONE)
    # The version is read first: a change made in between then marks the report as outdated.
    version, factors = edition.version, Factors(table_of(edition))
    current = {run.area_id: run for run in Run.objects.filter(is_current=True).select_related("edition", "area")}
    base_years = dict(InventorySettings.objects.values_list("area", "base_year"))
    guarded = _with_confidential_data()
    effects, done = [], 0
    for data in runs.inputs_of(list(current.values())):
        for code, before, after in _changed(data, factors):
            run = current[code]
            if effect := _effect(run, before, after, base_years.get(code, BASE_YEAR)):
                effects.append(_without_tonnes(effect) if code in guarded else effect)
        done += len(data.areas)
        progress(done, len(current))
    effects.sort(key=lambda effect: (not effect["lost"], -abs(effect["largest"] or 0), effect["code"]))
    if not Edition.objects.filter(pk=edition_id).exists():
        raise UserError(GONE)
    fields = {"version": version, "area_count": len(current), "effects": effects}
    return EffectReport.objects.update_or_create(edition=edition, defaults=fields)[0]


def _with_confidential_data() -> set[str]:
    secret = [name for name, indicator in INDICATORS.items() if indicator.confidential]
    rows = Observation.objects.exclude(owner=REFERENCE).filter(indicator__in=secret)
    return set(rows.values_list("owner", flat=True).distinct())


def _changed(data: Inputs, factors: Factors) -> Iterator[tuple[str, list[Figure], list[Figure]]]:
    """Arrays are compared first, because most changes of a factor reach few areas."""
    if not data.years:
        return
    old, new = Evaluation(data), Evaluation(Inputs(data.figures, factors, data.areas, data.years, data.choices))
    differs = np.zeros(len(data.areas), bool)
    for sector in data.choices.sectors:
        grids = [each.sector(sector).estimated_co2e.grid.spread(old.axes)[0] for each in (old, new)]
        same = np.isclose(grids[0], grids[1], rtol=1e-12, atol=0, equal_nan=True)
        differs |= ~same.all(1 - list(old.axes).index(AREA))
    changed = {code for code, flag in zip(data.areas, differs, strict=True) if flag}
    figures: dict[str, tuple[list[Figure], list[Figure]]] = {code: ([], []) for code in changed}
    for side, evaluation in enumerate((old, new) if changed else ()):
        for figure in evaluation.figures():
            if figure.area in figures:
                figures[figure.area][side].append(figure)
    yield from ((code, *pair) for code, pair in figures.items())


def _effect(run: Run, before: list[Figure], after: list[Figure], base_year: int) -> dict[str, Any] | None:
    years = set(run.years)
    moved = {figure[1:3] for figure in set(before) ^ set(after) if figure.year in years}
    old, new = (Summary(figure for figure in figures if figure.year in years) for figures in (before, after))
    found = shifts(*([figure for figure in figures if figure[1:3] in moved] for figures in (before, after)))
    changed_years = sorted({shift.year for shift in found})
    if not changed_years:
        return None
    year = old.current_year(base_year) or changed_years[-1]
    totals = {each: (old.amount(each).value, new.amount(each).value) for each in {year, *changed_years}}
    ratios = {each: (end or 0) / start - 1 for each, (start, end) in totals.items() if start}
    sectors = [shift for shift in found if shift.sector]
    return {
        "code": run.area_id,
        "name": [run.area.name, run.area.name_en or run.area.name],
        "is_sample": run.area.is_sample,
        "edition": run.edition.name,
        "year": year,
        "before": totals[year][0],
        "after": totals[year][1],
        "relative": ratios.get(year),
        "largest": max(ratios.values(), key=abs, default=None),
        "years": changed_years,
        "sinks": any(shift.sector and shift.sector.kind == "sink" for shift in sectors),
        "lost": any(shift.before.covered - shift.after.covered for shift in sectors),
        "gained": any(shift.after.covered - shift.before.covered for shift in sectors),
    }


def _without_tonnes(effect: dict[str, Any]) -> dict[str, Any]:
    rounded = {name: None if effect[name] is None else round(effect[name], 2) for name in ("relative", "largest")}
    return effect | rounded | {"before": None, "after": None, "confidential": True}

"""All that the public is told, as JSON.

Blanking a confidential cell is not enough: totals, shares, rates, targets and the effects of measures all hold it.
So a withheld sector is taken out before any arithmetic, and no number here depends on it.
"""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

from kuiki.formulas.display import round_half_up
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.methods.sink_accounting import SEPARATE
from kuiki.inventory.models import Run
from kuiki.labels import Label, UserError
from kuiki.plans import indicators
from kuiki.plans.evaluation import basis_of, evaluate
from kuiki.plans.methods.basis import Basis, sector_names
from kuiki.plans.methods.follow_up import RENEWABLES, VERDICTS, follow_up, taken_on_trust
from kuiki.plans.methods.outcome import Outcome, Section
from kuiki.plans.methods.stacking import GRID
from kuiki.plans.methods.workings import Workings
from kuiki.plans.models import Plan
from kuiki.plans.reports import comparability
from kuiki.plans.reports.units import unit_name

FORMAT = 1
NOTHING_LEFT = Label("公開できる部門・分野がありません。", "No sector is left to publish.")
NOT_REPRODUCED = Label(
    "非公表の部門・分野を除くと、策定時の数値を再現できません。計画を改定してから公開してください。",
    "The adopted figures cannot be worked out again without the withheld sectors. Revise the plan, then publish it.",
)
WITHHELD = Label(
    "{sectors}は、個々の事業所の情報を守るため公表していません。このページの合計・目標・割合はすべて、"
    "これを除いて計算した値で、区域全体の値とは異なります。",
    "To protect single facilities, these are not published: {sectors}. Every total, target and rate on this page is "
    "worked out without them, and so differs from that of the whole area.",
)
LEFT_OUT = Label("合計には、推計できていない{sectors}を含みません。", "Totals leave out, as not estimated: {sectors}.")
RECALCULATED = Label(
    "基準年度の排出量は、策定後に再計算されています。目標と基準年度比は、策定時の値によります。",
    "The base year has been recalculated since adoption. Targets and rates use the figure as it was adopted.",
)


def _pair(label: Label) -> list[str]:
    return [label.ja, label.en]


def _rounded(value: float | None, digits: int = 0) -> float | None:
    if value is None:
        return None
    return float(round_half_up(value, digits)) if digits else int(round_half_up(value))


def open_outcome(plan: Plan, withheld: Collection[str]) -> Outcome:
    """The plan as it would be if the withheld sectors did not exist."""
    adopted = evaluate(plan)
    facts = adopted["inventory"].facts
    sectors = [sector for sector in facts["sectors"] if sector not in withheld]
    if sectors == facts["sectors"]:
        return adopted
    if not sectors:
        raise UserError(NOTHING_LEFT)
    whole = basis_of(plan.run, plan.revision)
    basis = Basis(whole.data, whole.statistics, whole.peers)
    basis.sectors = sectors
    outcome = Workings(basis, replace(plan.chosen, current_year=facts["current_year"])).outcome
    places = [{"year": facts[year], "sector": sector} for year in ("base_year", "current_year") for sector in sectors]
    if outcome["targets"].problems or not all(
        math.isclose(*(each.at("inventory.by_sector", **place) or 0 for each in (adopted, outcome))) for place in places
    ):
        raise UserError(NOT_REPRODUCED)
    return outcome


def content_of(plan: Plan, run: Run, withheld: Collection[str]) -> dict[str, Any]:
    """`run` is today's inventory. This is a stored format: only add to it."""
    outcome, adopted = open_outcome(plan, withheld), evaluate(plan)
    facts, progress = outcome["inventory"].facts, follow_up(outcome, basis_of(run))
    base_year, sectors = facts["base_year"], facts["sectors"]
    # With nothing to follow up yet, the plan's own history stands.
    is_followed = not progress.problems
    latest = progress.facts["year"] if is_followed else facts["current_year"]
    totals = progress["actual"] if is_followed else outcome["inventory"]["total"]
    parts = progress["actual_by_sector"] if is_followed else outcome["inventory"]["by_sector"]
    base, years = outcome.at("inventory.base") or 0, range(base_year, latest + 1)
    hidden = [sector for sector in adopted["inventory"].facts["sectors"] if sector in withheld]
    left_out = adopted["inventory"].facts["left_out"]
    notes = [LEFT_OUT.format(sectors=sector_names(left_out))] * bool(left_out)
    notes += comparability.notes(plan.run, base_year, run if is_followed else plan.run, latest, sectors)
    notes += [RECALCULATED] * (_rounded(totals.at(year=base_year)) != _rounded(base))
    notes += taken_on_trust(progress)
    now, planned = totals.at(year=latest) or 0, outcome["targets"]["path"]
    return {
        "format": FORMAT,
        "area": {"code": plan.area.code, "name": _pair(plan.area.label), "is_sample": plan.area.is_sample},
        "plan": {"name": plan.name, "number": plan.number, "adopted_on": str(plan.adopted_on)},
        "base_year": base_year,
        "base": _rounded(base),
        "latest_year": latest,
        "change": _rounded((now / base - 1) * 100 if base else None, 1),
        "actual": [[year, _rounded(totals.at(year=year))] for year in years],
        "path": [[year, _rounded(planned.at(year=year))] for year in planned.axes["year"]],
        "sectors": [
            {
                "id": sector,
                "name": _pair(SECTORS[sector].label),
                "base": _rounded(outcome.at("inventory.by_sector", year=base_year, sector=sector)),
                "actual": [[year, _rounded(parts.at(year=year, sector=sector))] for year in years],
            }
            for sector in sectors
        ],
        "counts_sinks": outcome.choices.sinks.accounting != SEPARATE,
        "targets": [_target(outcome, progress, year) for year in outcome.choices.target_years],
        **_measures(plan, outcome, adopted, withheld),
        "withheld": _pair(WITHHELD.format(sectors=sector_names(hidden))) if hidden else None,
        "notes": [_pair(note) for note in notes],
    }


def _target(outcome: Outcome, progress: Section, year: int) -> dict[str, Any]:
    verdict = progress.facts.get("verdicts", {}).get(str(year))
    return {
        "year": year,
        "emissions": _rounded(outcome.at("targets.emissions", year=year)),
        "removals": _rounded(outcome.at("targets.removals", year=year)),
        "reduction": _rounded(outcome.at("targets.reduction", year=year), 1),
        "verdict": _pair(VERDICTS[verdict]) if verdict else None,
    }


def _measures(plan: Plan, outcome: Outcome, adopted: Outcome, withheld: Collection[str]) -> dict[str, Any]:
    """Notes, sources and costs are for staff, and stay out."""
    years = outcome.choices.target_years
    year = next((each for each in years if each > outcome["inventory"].facts["current_year"]), years[-1])
    recorded, tracked = indicators.recorded_values(plan), {each.id: each for each in indicators.tracked(adopted)}

    def latest(name: str, source: Outcome) -> dict[str, Any] | None:
        figure = source.figure(tracked[name].path)
        if figure is None or not recorded.get(name):
            return None
        last = max(recorded[name])
        amounts = {"actual": _rounded(recorded[name][last], 2), "planned": _rounded(figure.at(year=last), 2)}
        return {"name": _pair(tracked[name].counts), "unit": _pair(unit_name(figure.unit)), "year": last, **amounts}

    def listed() -> Iterator[dict[str, Any]]:
        if (cut := outcome.at("measures.wedges", year=year, measure=GRID)) is not None:
            yield {"name": _pair(GRID.label), "cut": _rounded(cut)}
        for measure in outcome.choices.measures:
            entry = {"name": _pair(measure.label), "sector": _pair(SECTORS[measure.sector].label)}
            yield (
                entry
                if measure.sector in withheld
                else entry
                | {
                    "actor": measure.actor,
                    "cut": _rounded(outcome.at("measures.wedges", year=year, measure=measure.id)),
                    "indicator": latest(measure.id, outcome),
                }
            )
        if RENEWABLES in tracked:
            # Capacity comes from typed and published figures alone. Its share of demand may not, and stays out.
            goal = _rounded(adopted.at("renewables.path", year=year), 2)
            yield {"name": _pair(tracked[RENEWABLES].name), "capacity": goal, "indicator": latest(RENEWABLES, adopted)}

    return {"measure_year": year, "measures": list(listed())}

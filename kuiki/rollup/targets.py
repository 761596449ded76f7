"""Municipal targets added up in tonnes, against the target of the prefecture, the group or the nation."""

from dataclasses import dataclass
from math import fsum, isnan

from kuiki.areas.models import Kind
from kuiki.factors.editions import latest_edition, table_of
from kuiki.inventory.methods.sectors import SECTORS, STANDARD_SECTORS
from kuiki.labels import Label
from kuiki.plans import drafts
from kuiki.plans.methods.choices import NATIONAL_BASE_YEAR
from kuiki.plans.methods.paths import NATIONAL_TOTAL
from kuiki.rollup.emissions import Rollup
from kuiki.rollup.snapshots import Json, plan_content

USUAL_TARGET_YEAR = 2030
STATUSES = {
    "target": Label("目標あり", "Has a target"),
    "path": Label("計画の経路上の値", "On its plan's path"),
    "other_years": Label("この年度は計画の期間外", "Its plan does not reach this year"),
    "refused": Label("地球温暖化係数を換算できない", "Its GWP set cannot be converted"),
    "none": Label("計画の提出なし", "No plan submitted"),
}
Sectors = dict[str, float]


@dataclass(frozen=True)
class Goal:
    """The target of the whole. `kind` is plan, group or national."""

    kind: str
    name: str
    base_year: int
    years: list[int]
    path: dict[int, Sectors] | None  # None if a plan's GWP set cannot be converted


def _emitted(sectors: Sectors) -> Sectors:
    return {sector: tonnes for sector, tonnes in sectors.items() if SECTORS[sector].kind != "sink"}


def _goal(rollup: Rollup) -> Goal | None:
    area, group = rollup.scope.area, rollup.scope.group
    if group:
        if group.target_year is None or group.target_percent is None:
            return None
        return _by_rates(rollup, "group", group.name, group.base_year, {group.target_year: group.target_percent})
    if area and area.kind == Kind.NATION:
        rows = table_of(latest_edition()).rows.get(NATIONAL_TOTAL, [])
        rates = {row.year_from: row.value for row in rows if row.year_from and row.value is not None}
        return _by_rates(rollup, "national", "", NATIONAL_BASE_YEAR, rates)
    plan = drafts.plan_in_force(area) if area else None
    if plan is None:
        return None
    content = plan_content(plan)
    return Goal("plan", str(plan), content["base_year"], content["target_years"], rollup.converter.path(content))


def _by_rates(rollup: Rollup, kind: str, name: str, base_year: int, percents: dict[int, float]) -> Goal:
    """Reductions applied to the roll-up's own base year."""
    sums = rollup.totals(base_year)["sectors"] if base_year in rollup.years else []
    base = _emitted({entry["sector"]: entry["t_co2e"] for entry in sums if entry["municipalities"]})
    path = {
        year: {sector: tonnes * (1 - percent / 100) for sector, tonnes in base.items()}
        for year, percent in {base_year: 0.0, **percents}.items()
    }
    return Goal(kind, name, base_year, sorted(percents), path)


def _total(sectors: Sectors) -> float | None:
    return fsum(sectors.values()) if sectors else None


def _reduction(base: float | None, target: float | None) -> float | None:
    return 1 - target / base if base and target is not None else None


def known_sum(rows: list[Json], key: str) -> float | None:
    numbers = [row[key] for row in rows if row[key] is not None]
    return fsum(numbers) if numbers else None


def _municipality(rollup: Rollup, code: str, name: str, year: int, latest: Sectors) -> Json:
    sent, path = rollup.ledger.plans.get(code), rollup.paths.get(code)
    plan = sent.content if sent else {}
    target = path.get(year, {}) if path and year > plan["base_year"] else {}
    base = _total(path[plan["base_year"]]) if path and target else None
    if target:
        status = "target" if year in plan["target_years"] else "path"
    else:
        status = "none" if sent is None else "refused" if path is None else "other_years"
    return {
        "code": code,
        "name": name,
        "status": status,
        "submission": sent.id if sent else None,
        "base_year": plan.get("base_year"),
        "target_years": plan.get("target_years", []),
        "gwp_set": plan.get("gwp_set"),
        "base_t_co2e": base,
        "target_t_co2e": _total(target),
        "reduction": _reduction(base, _total(target)),
        "removals_t_co2e": plan["removals"].get(str(year)) if target else None,
        "latest_t_co2e": _total(latest),
        "sectors_t_co2e": target,
    }


def _behind_goal(rollup: Rollup, goal: Goal | None, rows: list[Json], sector: str) -> list[Json]:
    """A rate applies to those with a figure in the base year. Anyone else's emissions would all count as a gap."""
    if goal is None or goal.kind == "plan" or not goal.path or sector not in goal.path[goal.base_year]:
        return rows
    base = rollup.by_sector[:, rollup.column(goal.base_year), rollup.sectors.index(sector)]
    return [row for row, tonnes in zip(rows, base.tolist(), strict=True) if not isnan(tonnes)]


def _sector(sector: str, rows: list[Json], latest: dict[str, Sectors], goal: Sectors, expected: int) -> Json:
    promised = [row["sectors_t_co2e"][sector] for row in rows if sector in row["sectors_t_co2e"]]
    without = (latest[row["code"]] for row in rows if sector not in row["sectors_t_co2e"])
    held = [sectors[sector] for sectors in without if sector in sectors]
    count = len(promised) + len(held)
    # A sector that only a few municipalities estimate would look like a target already met.
    is_compared = sector in goal and count > 0 and (sector in STANDARD_SECTORS or count == expected)
    return {
        "sector": sector,
        "targets_t_co2e": fsum(promised) if promised else None,
        "with_target": len(promised),
        "held_t_co2e": fsum(held) if held else None,
        "held": len(held),
        "goal_t_co2e": goal.get(sector),
        "gap_t_co2e": fsum([*promised, *held, -goal[sector]]) if is_compared else None,
    }


def add_targets(rollup: Rollup, year: int | None = None) -> Json:
    """Emissions before removals. Where there is no target, the latest emissions are held as they are.

    The gap is targets plus held emissions less the goal, over the sectors that can be compared.
    """
    goal, scope = _goal(rollup), rollup.scope
    planned = {each for sent in rollup.ledger.plans.values() for each in sent.content["target_years"]}
    years = sorted(planned.union(goal.years if goal else ())) or [USUAL_TARGET_YEAR]
    ahead = [each for each in (goal.years if goal else years) if each > (rollup.latest_year or 0)]
    year = year or (ahead or years)[0]
    latest: dict[str, Sectors] = {member.code: {} for member in scope.members}
    if rollup.years:
        latest |= {row["code"]: _emitted(row["sectors_t_co2e"]) for row in rollup.report()["municipalities"]}
    rows = [_municipality(rollup, member.code, member.name, year, latest[member.code]) for member in scope.members]
    wanted = goal.path.get(year, {}) if goal and goal.path and year > goal.base_year else {}
    present = {*wanted, *(name for row in rows for name in (*row["sectors_t_co2e"], *latest[row["code"]]))}
    sectors = [
        _sector(sector, _behind_goal(rollup, goal if wanted else None, rows, sector), latest, wanted, scope.expected)
        for sector in SECTORS
        if sector in present
    ]
    compared = [entry for entry in sectors if entry["gap_t_co2e"] is not None]
    with_target = [row for row in rows if row["target_t_co2e"] is not None]
    held = sum(row["target_t_co2e"] is None and row["latest_t_co2e"] is not None for row in rows)
    base, promised = known_sum(with_target, "base_t_co2e"), known_sum(with_target, "target_t_co2e")
    return {
        "year": year,
        "years": years,
        "latest_year": rollup.latest_year,
        "gwp_set": rollup.gwp_set,
        "targets_t_co2e": promised,
        "base_t_co2e": base,
        "reduction": _reduction(base, promised),
        "base_years": sorted({row["base_year"] for row in with_target}),
        "goal": goal and _described(goal, wanted),
        "compared": {key: known_sum(compared, key) for key in ("targets_t_co2e", "held_t_co2e", "goal_t_co2e")},
        "gap_t_co2e": known_sum(compared, "gap_t_co2e"),
        # Against a plan, what is missing could only widen it. Against a rate, it is missing from the goal too.
        "gap_is_incomplete": any(entry["with_target"] + entry["held"] < scope.expected for entry in compared),
        "coverage": {
            "municipalities": scope.expected,
            "with_target": len(with_target),
            "held": held,
            "missing": scope.expected - len(with_target) - held,
        },
        "without_target": [row["code"] for row in rows if row["target_t_co2e"] is None],
        "sectors": sectors,
        "municipalities": rows,
    }


def _described(goal: Goal, wanted: Sectors) -> Json:
    base = _total(goal.path[goal.base_year]) if goal.path else None
    return {
        "kind": goal.kind,
        "name": goal.name,
        "base_year": goal.base_year,
        "target_years": goal.years,
        "is_refused": goal.path is None,
        "base_t_co2e": base,
        "target_t_co2e": _total(wanted),
        "reduction": _reduction(base, _total(wanted)),
    }

"""Supply against demand: shares, partner areas, and the yardsticks for an overall target."""

from kuiki.formulas import YEAR, Member, Quantity, constant, estimated_only, interpolate, stack, total
from kuiki.formulas.display import format_significant
from kuiki.labels import Label
from kuiki.plans.methods.basis import member, typed
from kuiki.plans.methods.choices import NATIONAL_TARGET_YEAR
from kuiki.plans.methods.curves import every_year
from kuiki.plans.methods.renewables.choices import about
from kuiki.plans.methods.renewables.kinds import LARGE_HYDRO, TECHNOLOGY, YARDSTICK, YARDSTICKS
from kuiki.plans.methods.renewables.study import Study, is_known

SHARE = Label("電気使用量に対する再エネ比率", "Renewable share of electricity demand")
SHARE_NOW = Label("現状の再エネ比率", "Renewable share now")
AIMED_AT = Label("目指す再エネ比率", "Share aimed at")
HEAT_DEMAND = Label("熱の需要量", "Demand for heat")
IMPORTS = Label("区域外からの調達量", "Bought from partner areas")
EXPORTS = Label("区域外への供給量", "Supplied to partner areas")
TOO_MUCH_EXPORTED = Label(
    "{year}年度の区域外への供給量が、区域の再エネ発電電力量を上回っています。導入見込み量か供給量を見直してください。",
    "In FY{year} the area would supply more than it generates. Review the additions or the supply.",
)
GOAL_ABOVE_POTENTIAL = Label(
    "{year}年度に目指す再エネ比率には区域内で年間{goal} MWhの発電が必要で、"
    "入力したポテンシャル（{potential} MWh）を上回ります。"
    "区域外からの調達も検討してください。",
    "The share aimed at for FY{year} takes {goal} MWh a year from within the area, which is above the potential "
    "entered, {potential} MWh. Consider buying from a partner area.",
)


def _share(study: Study, name: str, supply: Quantity | None, demand: Quantity | None, label: Label) -> None:
    if supply is not None and demand is not None:
        study.out.add(name, (supply / demand.to(supply.unit)).to("%"), label)


def power_shares(study: Study) -> None:
    for name, supply, demand, label in (
        ("share_now", "existing_generation", "demand_now", SHARE_NOW),
        ("share", "generation", "demand", SHARE),
    ):
        _share(study, name, study.get(f"{supply}_total"), study.get(demand), label)
        parts = study.get(supply)
        if parts is not None and LARGE_HYDRO in parts.axes[TECHNOLOGY] and len(parts.axes[TECHNOLOGY]) > 1:
            others = estimated_only(parts.pick(technology=[t for t in parts.axes[TECHNOLOGY] if t != LARGE_HYDRO]))
            without = about(label, Label("大規模水力を除く", "without large hydro"))
            _share(study, f"{name}_without_large_hydro", others.sum(TECHNOLOGY), study.get(demand), without)
    potential, demand_later = study.get("potential_generation_total"), study.get("demand")
    if potential is not None and demand_later is not None:
        surplus = Label("ポテンシャルの余剰（マイナスは不足）", "Potential beyond demand (negative if short)")
        study.out.add("surplus", potential - demand_later, surplus)


def partners(study: Study) -> None:
    """What is supplied to another area is theirs to count, so it leaves this one's share."""
    flows: dict[bool, dict[Member, Quantity]] = {True: {}, False: {}}
    for number, partner in enumerate(study.chosen.partners, 1):
        if partner.amounts:
            who = member(f"partner-{number}", Label.plain(partner.name))
            label = about(IMPORTS if partner.supplies_us else EXPORTS, who.label)
            flows[partner.supplies_us][who] = study.stepped(partner.amounts, "MWh", label)
    if not flows[True] and not flows[False]:
        return
    supply = study.get("generation_total")
    for name, label, parts in (("exports", EXPORTS, flows[False]), ("imports", IMPORTS, flows[True])):
        study.add(name, "partner", parts, label)
        study.add_total(f"{name}_total", name, "partner", about(label, Label("合計", "total")))
    if supply is None and not flows[True]:
        return
    supply = every_year(constant(0, "MWh"), study.years) if supply is None else supply
    if (exported := study.get("exports_total")) is not None:
        supply = supply - exported
        if over := [year for year in study.years if (supply.at(year=year) or 0) < 0]:
            study.out.tell("warning", TOO_MUCH_EXPORTED.format(year=over[0]), "partners")
        supply = supply.at_least(0)
    if (imported := study.get("imports_total")) is not None:
        supply = supply + imported
    supply = study.out.add("supply", supply, Label("地域間連携を含む再エネ電力量", "Renewable power, with partners"))
    label = Label("地域間連携を含む再エネ比率", "Renewable share, with partners")
    _share(study, "supply_share", supply, study.get("demand"), label)


def power_for_the_area(study: Study) -> Quantity | None:
    return study.get("supply" if "supply" in study.out else "generation_total")


def energy_shares(study: Study) -> None:
    """Heat against its demand, and power and heat together against final energy use."""
    chosen, heat = study.chosen, study.get("heat_capacity_total")
    if chosen.demand.heat:
        given = typed(YEAR, chosen.demand.heat, "GJ", HEAT_DEMAND, chosen.source)
        study.out.add("heat_demand", interpolate(given, study.years, before="hold", after="hold"), HEAT_DEMAND)
    _share(
        study,
        "heat_share",
        heat,
        study.get("heat_demand"),
        Label("熱の需要に対する再エネ比率", "Renewable share of heat"),
    )
    parts = [part for part in (power_for_the_area(study), heat) if part is not None]
    if not parts or not study.work.choices.other.energy_reductions:
        return
    if (use := study.work.outcome.figure("other_targets.energy")) is not None:
        both = study.out.add("energy", total(parts, "TJ"), Label("再エネの電気と熱の合計", "Renewable power and heat"))
        label = Label("最終エネルギー消費量の目標に対する再エネ比率", "Renewable share of the final energy target")
        _share(study, "energy_share", both, use.quantity.pick(year=study.years), label)


def _backcast(study: Study, demand: Quantity, own: Quantity | None) -> Quantity | None:
    """A straight line from today's generation to the last target year's goal, by default all of its demand."""
    now, last = study.get("existing_generation_total"), study.years[-1]
    if now is None or len(study.years) < 2:
        return None
    goal = (own if own is not None and own.at(year=last) is not None else demand).pick(year=last)
    return interpolate(stack(YEAR, {study.out.facts["start_year"]: now, last: goal}), study.years)


def yardsticks(study: Study) -> None:
    """The generation that each way of setting an overall target asks for, and what the plan lacks of it."""
    chosen, demand = study.chosen, study.get("demand")
    found: dict[str, Quantity | None] = {}
    if demand is not None:
        if chosen.shares:
            aimed = typed(YEAR, chosen.shares, "%", AIMED_AT, chosen.source).pick(year=study.years)
            found["own_share"] = demand * study.out.add("share_aimed_at", aimed, AIMED_AT)
        for end in ("low", "high"):
            share = study.factor(f"renewable_power_share/{end}", "%", YARDSTICKS[f"national_{end}"].label)
            found[f"national_{end}"] = demand * share
        found["backcast"] = _backcast(study, demand, found.get("own_share"))
    if (allotted := study.get("allotted_generation_total")) is not None and NATIONAL_TARGET_YEAR in study.years:
        found["by_potential"] = every_year(allotted, [NATIONAL_TARGET_YEAR]).pick(year=study.years)
    goals = {YARDSTICKS[key]: estimated_only(g) for key, g in found.items() if g is not None and is_known(g)}
    study.add("goal", YARDSTICK, goals, Label("全体目標の目安", "Yardsticks for the overall target"), "3-1-2")
    if goals and (supply := power_for_the_area(study)) is not None:
        lacking = {name: estimated_only(goal.required() - supply) for name, goal in goals.items()}
        label = Label("目安までの不足量（マイナスは超過達成）", "Short of the yardstick (negative if beyond it)")
        study.add("shortfall", YARDSTICK, lacking, label)
    if (own := found.get("own_share")) is not None:
        _check_goal(study, own)


def _check_goal(study: Study, goal: Quantity) -> None:
    """The area has to generate the goal, less what it buys, plus what it supplies to others."""
    potential = study.get("potential_generation_total")
    if potential is None:
        return
    most = potential.at() or 0
    for year in study.years:
        if (needed := goal.at(year=year)) is None:
            continue
        for name, sign in (("imports_total", -1), ("exports_total", 1)):
            if (flow := study.get(name)) is not None:
                needed += sign * (flow.at(year=year) or 0)
        if needed > most:
            amounts = {"goal": format_significant(needed), "potential": format_significant(most)}
            study.out.tell("warning", GOAL_ABOVE_POTENTIAL.format(year=year, **amounts), "goal")
            return

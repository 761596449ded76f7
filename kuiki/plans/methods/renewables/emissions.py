"""Renewables and the emissions target.

Power that is sold to the grid is already in the grid factor, and what is used locally counts only as a measure.
So nothing here is taken off the plan's emissions: it says what would close the gap, and checks what measures claim.
"""

from kuiki.formulas import Quantity, carbon_to_co2, total
from kuiki.labels import Label
from kuiki.plans.methods.bau import GRID_OUTLOOK, current_grid_factor
from kuiki.plans.methods.choices import NATIONAL_TARGET_YEAR
from kuiki.plans.methods.curves import every_year
from kuiki.plans.methods.renewables.kinds import FUELS
from kuiki.plans.methods.renewables.study import Study, is_known

LOCAL_POWER = "local_renewable_power"
DISPLACED = Label("置き換える電気の排出係数", "Factor of the power displaced")
NOT_DEDUCTED = Label(
    "再エネの導入目標は、計画の排出量から差し引きません。系統へ売る電気は排出係数に含まれるためです。"
    "自家消費など区域内で使う分だけを、「対策・施策」のページで見込んでください。",
    "Renewable targets are not taken off the plan's emissions, as power sold to the grid is in the grid factor. "
    "Count only what is used locally, such as self-consumption, on the Measures page.",
)
ASSUMED_FACTOR = Label(
    "現状の電気の排出係数が不明のため、国の2030年度の想定で換算しています。",
    "The current grid factor is not known, so the national assumption for FY2030 is used.",
)
BEYOND_DEMAND = Label(
    "{year}年度の不足量は、区域の電気をすべて再エネにしても埋まりません。省エネや熱・運輸の対策も必要です。",
    "Even all-renewable electricity would not close the gap in FY{year}. It takes savings, heat and transport too.",
)
OVERCLAIMED = Label(
    "{year}年度に対策として見込んだ再エネ電気の削減量が、再エネの追加導入量と調達量から見込める量を上回っています。"
    "対策か再エネの導入見込み量を見直してください。",
    "In FY{year} the measures claim more from renewable power than the additions and purchases can give. "
    "Review the measure or the additions.",
)


def _displaced(study: Study) -> Quantity:
    """Where the plan counts the fall of the grid factor, a kilowatt-hour displaces only what that leaves."""
    work = study.work
    if falling := work.outcome.figure("grid.factor"):
        return falling.quantity.pick(year=study.years)
    factor = current_grid_factor(work)
    if not is_known(factor):
        study.out.tell("note", ASSUMED_FACTOR, "gap")
        factor = work.basis.factor(GRID_OUTLOOK, NATIONAL_TARGET_YEAR)
    return every_year(factor, study.years)


def emissions(study: Study) -> None:
    work, out, added = study.work, study.out, study.get("added_generation_total")
    factor = out.add("displaced_factor", _displaced(study), DISPLACED)
    if added is not None:
        out.tell("note", NOT_DEDUCTED)
        thermal = work.basis.factor("grid_outlook/thermal", NATIONAL_TARGET_YEAR)
        label = Label("火力発電の代替による削減貢献量（参考）", "Thermal power avoided anywhere (for reference)")
        out.add("avoided", work.basis.as_co2e(added * thermal), label, "3-3")
    if new := [part for part in (added, study.get("imports_total")) if part is not None]:
        usable = total(new)
        usable = usable if (sold := study.get("exports_total")) is None else (usable - sold).at_least(0)
        usable = usable if (demand := study.get("demand")) is None else usable.at_most(demand).otherwise(usable)
        label = Label("すべて区域内で使う場合の削減量（上限）", "Most that it could cut, if all were used locally")
        _check_claims(study, out.add("local_limit", work.basis.as_co2e(usable * factor), label))
    if gap := work.outcome.figure("measures.gap"):
        _close(study, gap.quantity.pick(year=study.years).at_least(0).read_as("t-CO2"), factor)


def _check_claims(study: Study, limit: Quantity) -> None:
    outcome = study.work.outcome
    measures = [each.id for each in outcome.choices.measures if each.catalogue == LOCAL_POWER]
    for year in study.years if measures else ():
        claimed = sum(outcome.at("measures.alone", year=year, measure=each) or 0 for each in measures)
        if claimed > (limit.at(year=year) or 0) * (1 + 1e-9):
            study.out.tell("warning", OVERCLAIMED.format(year=year), "gap")
            return


def _close(study: Study, gap: Quantity, factor: Quantity) -> None:
    """Figure 3-10: what every measure leaves, over the factor of the energy that renewables would replace."""
    out, fuel = study.out, FUELS[study.chosen.displaced_fuel]
    label = Label("不足を埋めるのに必要な再エネ電気", "Renewable power that would close the gap")
    power = out.add("power_to_close", (gap / factor).to("MWh"), label, "図3-10")
    carbon = study.work.basis.factor(f"carbon_factor/{fuel}", study.work.current_year)
    label = Label(
        "不足を埋めるのに必要な再エネ熱（{fuel}の代替）", "Renewable heat that would close it, replacing {fuel}"
    )
    out.add("heat_to_close", (gap / carbon_to_co2(carbon)).to("GJ"), label.format(fuel=fuel.label), "図3-10")
    demand = study.get("demand")
    if demand is not None and (beyond := [year for year in study.years if ((power - demand).at(year=year) or 0) > 0]):
        out.tell("note", BEYOND_DEMAND.format(year=beyond[0]), "gap")

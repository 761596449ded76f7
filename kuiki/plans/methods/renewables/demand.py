"""The area's demand for electricity, now and in the target years."""

from kuiki.formulas import YEAR, Member, Quantity, missing, numbers, total
from kuiki.inventory.methods.local_statistics import ELECTRICITY_DEMAND
from kuiki.labels import Label, UserError
from kuiki.plans.methods.basis import typed
from kuiki.plans.methods.bau import ELECTRIC_SECTORS, electricity_use
from kuiki.plans.methods.choices import NATIONAL_BASE_YEAR, NATIONAL_TARGET_YEAR
from kuiki.plans.methods.curves import every_year
from kuiki.plans.methods.drivers import project
from kuiki.plans.methods.renewables.kinds import DEMAND_SECTORS
from kuiki.plans.methods.renewables.study import Study, is_known

NOW = Label("現状の電気使用量", "Electricity demand now")
LATER = Label("電気使用量の見通し", "Expected electricity demand")
IN_2013 = Label("2013年度の電気使用量", "Electricity demand in FY2013")
GROWTH = Label("電気使用量の年間増減率", "Yearly change in demand")
NO_DEMAND = Label(
    "区域の電気使用量がないため、再エネ比率を計算できません。資源エネルギー庁の「市町村別需要電力量」を取り込むか、"
    "自治体排出量カルテの「区域の電気使用量」を入力してください。",
    "A renewable share needs the area's electricity demand. Load the Energy Agency's demand by municipality, or enter "
    "the figure from the Ministry's municipal emissions profile.",
)
HELD = Label(
    "国の電力需要の見通しは2030年度の値です。他の目標年度も同じ値としています。",
    "The national outlook for demand is for FY2030. The other target years take the same figure.",
)
_INVENTORY_SECTORS = {
    "industry": ELECTRIC_SECTORS[:3],
    "commercial": ("commercial",),
    "residential": ("residential",),
    "transport": ("rail",),
}


def _now(study: Study) -> tuple[Quantity, int]:
    """Typed, else the statistic, else the inventory's if it has every sector that uses electricity."""
    work = study.work
    if (own := study.chosen.demand.current) is not None:
        return study.chosen.given(own, "MWh", NOW), work.current_year
    if found := study.published(ELECTRICITY_DEMAND):
        return found
    uses = total((electricity_use(work, sector) for sector in ELECTRIC_SECTORS if sector in work.sectors), "MWh")
    return uses if uses.at() else missing("MWh", NOW), work.current_year


def _in_2013(study: Study, sector: str) -> Quantity:
    basis, own = study.work.basis, study.chosen.demand.in_2013.get(sector)
    if own is None and sector == "total":
        loaded = basis.here(basis.statistics.local(ELECTRICITY_DEMAND, years=[NATIONAL_BASE_YEAR]))
        found = loaded.pick(year=NATIONAL_BASE_YEAR).otherwise(total(_in_2013(study, s) for s in DEMAND_SECTORS))
    elif own is None:
        sectors = [each for each in _INVENTORY_SECTORS[sector] if each in study.work.sectors]
        found = total((basis.energy(each, "electricity").pick(year=NATIONAL_BASE_YEAR) for each in sectors), "MWh")
    if own is None and found.at() is not None:
        return found
    return study.chosen.given(own, "MWh", IN_2013, DEMAND_SECTORS[sector].label if sector != "total" else None)


def _outlook(study: Study, now: Quantity, year: int) -> Quantity:
    work, chosen = study.work, study.chosen.demand
    if chosen.outlook == "population":
        index = project(work, work.choices.bau.population, "").index
        return now * (index.pick(year=study.years) / index.pick(year=max(year, work.current_year)))
    if chosen.outlook == "growth":
        return now * (1 + study.chosen.given(chosen.growth, "%", GROWTH)) ** (numbers(YEAR, study.years) - year)
    if chosen.outlook == "level":
        return every_year(now, study.years)
    if study.years != [NATIONAL_TARGET_YEAR]:
        study.out.tell("note", HELD, "demand")
    sectors = list(DEMAND_SECTORS) if chosen.outlook == "national_by_sector" else ["total"]
    ratio = Label("国の電力需要の2013年度比", "National demand against FY2013")
    parts = (_in_2013(study, s) * study.factor(f"national_power_demand_ratio/{s}", "%", ratio) for s in sectors)
    return every_year(total(parts), study.years)


def demand(study: Study) -> None:
    out, chosen = study.out, study.chosen
    now, year = _now(study)
    if is_known(now):
        now = out.add("demand_now", now, NOW)
        out.facts["demand_year"] = year
    else:
        out.tell("note", NO_DEMAND, "demand")
    try:
        later = _outlook(study, now, year).to("MWh")
    except UserError as error:
        out.tell("warning", error, "demand")
        later = every_year(missing("MWh", LATER), study.years)
    if chosen.demand.values:
        later = typed(YEAR, chosen.demand.values, "MWh", LATER, chosen.source).otherwise(later).pick(year=study.years)
    if chosen.demand.outlook != "level" or chosen.demand.values:
        study.is_complete(later, Member("demand", LATER.ja, LATER.en))
    if is_known(later):
        out.add("demand", later, LATER, "表3-9" if chosen.demand.outlook.startswith("national") else "")

"""The removal of managed forest, from its area alone."""

from kuiki.formulas import YEAR, Quantity, stack
from kuiki.inventory.methods.catalogue import Carry, Indicator, Presence
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import method
from kuiki.inventory.methods.sink_accounting import sink_base_year
from kuiki.inventory.methods.sinks.forest import (
    BIOMASS,
    FOREST_STATISTICS,
    MANAGEMENT_RECORDS,
    SOIL_IS_A_REMOVAL,
    counts_soil,
    from_base_year,
    soil,
)
from kuiki.labels import Label

NEWLY_MANAGED = Indicator(
    "forest_newly_managed",
    Label("その年度に新たに森林経営を行った面積", "Forest first managed in the year"),
    "ha",
    statistic=MANAGEMENT_RECORDS,
    presence=Presence.OPTIONAL,
    help=Label(
        "基準年度からの毎年度の値を積み上げます。同じ森林で2回目以降の施業は数えません。実績のない年度は0とします。",
        "Added up from the base year on. Do not count a forest again when it is managed again. Enter 0 for a year "
        "with none.",
    ),
    dates_inventory=False,
)
MANAGED_SO_FAR = Indicator(
    "forest_managed_area",
    Label("基準年度以降に森林経営を行った面積（累計）", "Forest managed since the base year"),
    "ha",
    statistic=MANAGEMENT_RECORDS,
    presence=Presence.OPTIONAL,
    help=Label(
        "累計が分かる場合は、毎年度の面積の代わりにこちらを入力します。基準年度を変えたら入力し直してください。",
        "Where the running total is known, enter it in place of the yearly areas. Enter it anew if you change the "
        "base year.",
    ),
)
REMOVAL_RATE = Indicator(
    "forest_removal_rate",
    Label("森林経営の吸収係数", "Removal for each hectare of managed forest"),
    "t-CO2/ha",
    statistic=FOREST_STATISTICS,
    carry=Carry.BOTH,
    help=Label(
        "既定値は全国平均です。区域の森林に合った値があれば、プラスの値で入力します。",
        "The default is the national average. Enter a figure for the area's own forest, if any, as a positive number.",
    ),
    default="managed_forest_removal",
    additive=False,
    dates_inventory=False,
)


@method(
    "forest",
    "managed_area",
    label=Label("森林経営面積から推計（簡易）", "From the area managed (simple)"),
    description=Label(
        "基準年度以降に森林経営を行った面積に、1ha当たりの吸収係数を乗じます。実際の吸収量との差が大きくなりやすい方法です。",
        "The area managed since the base year, times a removal for each hectare. It may be far from the true figure.",
    ),
    reference="数式7",
    departures=(SOIL_IS_A_REMOVAL,),
)
def managed_area(data: Inputs) -> Quantity:
    """数式7."""
    base_year = sink_base_year(data)
    yearly = data.local(NEWLY_MANAGED, years=range(min(base_year, *data.years), max(data.years) + 1))
    sums = {year: yearly.pick(year=range(min(base_year, year), year + 1)).sum(YEAR) for year in data.years}
    area = data.local(MANAGED_SO_FAR).otherwise(stack(YEAR, sums).named(MANAGED_SO_FAR.label))
    biomass = (-(area * data.local(REMOVAL_RATE))).named(BIOMASS, "数式7")
    return from_base_year(data, biomass + soil(data, area) if counts_soil(data) else biomass)

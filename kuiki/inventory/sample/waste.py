"""Incinerators, landfills and wastewater. Four municipalities share the joint association's plants."""

from collections.abc import Iterator

from kuiki.inventory.methods.business.industry_share import INDUSTRY_SHIPMENTS
from kuiki.inventory.methods.waste import (
    composting,
    incinerators,
    industrial_incineration,
    industrial_wastewater,
    landfill,
    wastewater,
)
from kuiki.inventory.sample.world import (
    ASSOCIATION,
    CITY,
    COAST,
    FARM,
    FOREST,
    ISLAND,
    PORT,
    PREFECTURE,
    SPA,
    SUBURB,
    Entry,
    series,
)

METHODS = {
    PREFECTURE: {
        "incineration_municipal": "composition",
        "incineration_industrial": "activity",
        "landfill_industrial": "activity",
        "wastewater_industrial": "activity",
        "wastewater_sewage": "activity",
    },
    CITY: {
        "incineration_municipal": "composition",
        "landfill_municipal": "activity",
        "wastewater_industrial": "activity",
        "wastewater_sewage": "activity",
        "wastewater_night_soil": "activity",
        "wastewater_household": "activity",
        "wastewater_leachate": "activity",
    },
    PORT: {"incineration_municipal": "facility_survey", "incineration_industrial": "activity"},
    SPA: {"incineration_municipal": "composition", "landfill_municipal": "activity"},
    FARM: {"wastewater_household": "activity", "composting": "activity"},
}

# Operator, name, furnace, tonnes in FY2013, capacity, and the analysis: plastics, paper, moisture.
_INCINERATORS = (
    (CITY, "見本北清掃工場", "continuous", 148_000, 600, 21.5, 46.0, 44.0),
    (CITY, "見本南清掃工場", "gasification", 96_000, 400, 23.0, 43.5, 42.5),
    (PORT, "見本港クリーンセンター", "continuous", 92_000, 380, 24.5, 44.0, 45.5),
    (SUBURB, "見本丘環境センター", "continuous", 31_000, 140, 19.0, 48.0, 47.0),
    (ISLAND, "見本島焼却場", "batch", 340, 3, None, None, None),
    (ASSOCIATION, "見本広域クリーンセンター", "semi_continuous", 22_500, 110, 22.0, 45.0, 48.5),
)
_CONTRIBUTIONS = {SPA: 372_000, FARM: 118_000, COAST: 88_000, FOREST: 22_000}  # 1,000 yen
_ASSOCIATION_NAME = "見本広域環境組合"

_AMOUNTS = (
    (CITY, landfill.MIXED, {"見本山最終処分場/semi_aerobic": 36_000}, -0.03),
    (CITY, landfill.DISPOSAL, {"": 36_000}, -0.03),
    (CITY, landfill.ASH, {"": 27_000}, -0.025),
    (CITY, landfill.MUNICIPAL_WET, {"見本山最終処分場/semi_aerobic/treated_night_soil_sludge": 240}, -0.04),
    (ASSOCIATION, landfill.MIXED, {"見本広域最終処分場/anaerobic": 1_300}, -0.02),
    (
        PREFECTURE,
        industrial_incineration.BURNT,
        {"oil": 14_000, "plastics": 19_000, "paper": 3_200, "wood": 11_000, "infectious": 2_600, "sludge": 24_000},
        -0.008,
    ),
    (PREFECTURE, industrial_incineration.CONTROLLED_OIL, {"": 4_100}, -0.008),
    (PREFECTURE, industrial_incineration.HAZARDOUS_OIL, {"": 520}, -0.02),
    (PREFECTURE, industrial_incineration.SEWAGE_SLUDGE, {"fluidised_normal": 21_000}, -0.09),
    (PREFECTURE, industrial_incineration.SEWAGE_SLUDGE, {"fluidised_high": 33_000}, 0.035),
    (PORT, industrial_incineration.ALL_BURNT, {"": 31_000}, -0.01),
    (
        PREFECTURE,
        landfill.INDUSTRIAL_WET,
        {
            "anaerobic/wood": 1_900,
            "anaerobic/paper": 420,
            "anaerobic/manufacturing_sludge": 2_300,
            "semi_aerobic/sewage_sludge": 1_500,
        },
        -0.05,
    ),
    (PREFECTURE, landfill.INDUSTRIAL_DRY, {"semi_aerobic/waterworks_sludge": 800}, -0.02),
    (PREFECTURE, INDUSTRY_SHIPMENTS, {"food": 760_000, "chemicals": 980_000, "steel": 870_000}, 0.01),
    (PREFECTURE, industrial_wastewater.ALL_WATER, {"food": 68_000, "chemicals": 410_000, "steel": 520_000}, -0.006),
    (PREFECTURE, wastewater.SEWAGE, {"standard": 104_000_000, "denitrification": 31_000_000}, 0.002),
    (CITY, wastewater.SEWAGE, {"standard": 68_000_000, "denitrification": 27_000_000}, 0.002),
    (CITY, wastewater.PRIMARY_ONLY, {"standard": 3_100_000}, -0.01),
    (CITY, wastewater.NIGHT_SOIL, {"night_soil": 9_800, "septic_sludge": 31_000}, -0.035),
    (CITY, wastewater.NIGHT_SOIL_CAPACITY, {"standard": 90, "high_load": 60}, 0.0),
    (
        CITY,
        wastewater.PEOPLE_SERVED,
        {"community_plant": 1_200, "septic_tank": 62_000, "combined_tank": 35_000, "vault_toilet": 11_000},
        -0.03,
    ),
    (CITY, wastewater.TANKS, {"advanced_tank": 3_900, "certified_tank": 4_400, "standard_tank": 2_800}, 0.0),
    (
        FARM,
        wastewater.PEOPLE_SERVED,
        {"community_plant": 0, "septic_tank": 8_900, "combined_tank": 6_100, "vault_toilet": 2_300},
        -0.015,
    ),
    (PREFECTURE, wastewater.TANKS, {"advanced_tank": 14_000, "certified_tank": 19_000, "standard_tank": 12_000}, 0.01),
    (FARM, composting.REFUSE, {"": 780}, 0.01),
    (FARM, composting.NIGHT_SOIL, {"": 310}, -0.02),
)


def rows() -> Iterator[Entry]:
    for area, name, furnace, tonnes, capacity, plastics, paper, moisture in _INCINERATORS:
        yield from series(area, incinerators.THROUGHPUT, f"{name}/{furnace}", tonnes, -0.011)
        yield from series(area, incinerators.CAPACITY, f"{name}/{furnace}", capacity)
        if plastics and paper and moisture:
            yield from series(area, incinerators.PLASTICS, name, plastics, 0.008)
            yield from series(area, incinerators.PAPER_AND_CLOTH, name, paper, -0.005)
            yield from series(area, incinerators.MOISTURE, name, moisture)
    for area, contribution in _CONTRIBUTIONS.items():
        for indicator in (incinerators.SHARING, landfill.SHARING) if area == SPA else (incinerators.SHARING,):
            yield from series(area, indicator, f"{_ASSOCIATION_NAME}/contribution", contribution)
            yield from series(area, indicator, f"{_ASSOCIATION_NAME}/all_contributions", sum(_CONTRIBUTIONS.values()))
    for area, indicator, amounts, growth in _AMOUNTS:
        for breakdown, first in amounts.items():
            yield from series(area, indicator, breakdown, first, growth)
    for industry, water in (("food", 27_000), ("chemicals", 33_000), ("steel", 36_000)):
        yield from series(PREFECTURE, industrial_wastewater.PROCESS_WATER, industry, water, -0.006, years=[2013, 2014])
    for kind, share in (("oil", 28.0), ("plastics", 24.0), ("wood", 12.0), ("sludge", 36.0)):
        yield from series(PORT, industrial_incineration.COMPOSITION, kind, share, years=[2013])
    yield from series(PREFECTURE, landfill.SLUDGE_MOISTURE, "sewage_sludge", 78.0, years=[2013])
    yield from series(FARM, composting.COMPOSITION, "food", 80.0, years=[2013])
    yield from series(FARM, composting.COMPOSITION, "wood", 20.0, years=[2013])

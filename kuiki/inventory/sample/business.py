"""Made-up industries, large facilities and metered energy."""

from collections.abc import Iterator

from kuiki.inventory.methods import metered
from kuiki.inventory.methods.business import industries, industry_share, large_facilities
from kuiki.inventory.methods.carriers import METERED_USE
from kuiki.inventory.methods.facilities import FACILITY_EMISSIONS
from kuiki.inventory.methods.waste_as_fuel import WASTE_FUEL_USE
from kuiki.inventory.sample.world import CITY, COAST, FARM, NATION, PORT, PREFECTURE, SPA, SUBURB, Entry, series

_FARMING = "agriculture_forestry_fishery"
METHODS = {
    PREFECTURE: {"waste_as_fuel": "activity"},
    CITY: {
        "manufacturing": "industry_share_actuals",
        "construction_mining": "prefecture_share_actuals",
        "energy_conversion": "metered",
    },
    PORT: {
        "manufacturing": "facilities",
        "commercial": "facilities",
        "energy_conversion": "facilities",
        "waste_as_fuel": "facilities",
    },
    SUBURB: {"manufacturing": "industry_share", "construction_mining": "metered"},
    SPA: {"manufacturing": "prefecture_share_actuals"},
    FARM: {_FARMING: "prefecture_share_actuals", "commercial": "prefecture_share_actuals", "manufacturing": "metered"},
    COAST: {_FARMING: "metered", "commercial": "metered", "waste_as_fuel": "metered"},
}
OPTIONS = {PORT: {"manufacturing_negative_intensity": "zero"}}

# The nation in FY2013: kt-C, establishments, large facilities, and the part of the carbon that these report.
_NATION = {
    "food": (1_700, 9_000, 320, 0.55),
    "chemicals": (5_400, 1_600, 330, 0.93),
    "steel": (14_000, 1_400, 150, 1.02),
    "metal_products": (700, 9_500, 110, 0.35),
    "transport_equipment": (1_500, 3_600, 270, 0.80),
    "trade": (4_900, 470_000, 260, 0.08),
    "hospitality": (2_900, 240_000, 130, 0.06),
    "education": (1_700, 74_000, 140, 0.22),
    "health": (2_500, 150_000, 260, 0.17),
    "other_services": (2_000, 120_000, 150, 0.15),
}
# Shipments in million yen: of the nation, the central city and the hill city.
_SHIPMENTS: dict[str, tuple[int | str, ...]] = {
    "food": (17_000_000, 420_000, 90_000),
    "chemicals": (19_000_000, 110_000, "NO"),
    "steel": (12_000_000, 20_000, "NO"),
    "metal_products": (10_000_000, 190_000, 50_000),
    "transport_equipment": (40_000_000, 410_000, 70_000),
}
# Percent of an industry's carbon, the carrier that stands for the group, and its t-C in a TJ.
_CARRIERS = {
    "electricity": (50, "electricity", 42.4),
    "city_gas": (15, "city_gas", 13.6),
    "oil_products": (35, "fuel_oil_a", 18.9),
}
_PORT_SITES = {
    "food": 70,
    "chemicals": 14,
    "steel": 11,
    "metal_products": 95,
    "transport_equipment": 28,
    "trade": 3_400,
    "hospitality": 1_800,
    "education": 520,
    "health": 1_100,
    "other_services": 900,
}
_FACILITIES = (
    ("見本製鉄 港製鉄所/2211/energy_co2", 1_650_000),
    ("見本化学 第一工場/1631/energy_co2", 410_000),
    ("見本化学 第一工場/1631/waste_fuel_co2", 38_000),
    ("見本食品 臨海工場/0919/energy_co2", 21_000),
    ("見本自動車 港工場/3111/energy_co2", 64_000),
    ("見本港総合病院/8311/energy_co2", 7_400),
    ("見本港モール/5611/energy_co2", 6_100),
    ("見本工科大学/8161/energy_co2", 9_800),
    ("見本電力 港火力発電所/3311/energy_co2", 182_000),
    ("見本石油 港製油所/1711/energy_co2", 540_000),
)
_METERED = (
    (CITY, "construction_mining/electricity", 31_000),
    (CITY, "energy_conversion/electricity", 2_400),
    (CITY, "energy_conversion/city_gas", 9_000),
    (SUBURB, "construction_mining/electricity", 3_300),
    (SUBURB, "construction_mining/diesel", 1_700),
    (SPA, "manufacturing/electricity", 36_000),
    (SPA, "manufacturing/city_gas", 41_000),
    (FARM, f"{_FARMING}/electricity", 6_200),
    (FARM, "commercial/electricity", 21_000),
    (FARM, "manufacturing/electricity", 19_000),
    (FARM, "manufacturing/fuel_oil_a", 2_600),
    (FARM, "manufacturing/lpg", 900),
    (COAST, f"{_FARMING}/electricity", 2_900),
    (COAST, f"{_FARMING}/fuel_oil_a", 5_800),
    (COAST, "commercial/electricity", 16_500),
    (COAST, "waste_as_fuel/waste_oil", 120),
)


def _nation() -> Iterator[Entry]:
    for industry, (carbon, sites, large, part) in _NATION.items():
        yield from series(NATION, industries.INDUSTRY_CARBON, industry, float(carbon), -0.02)
        yield from series(NATION, large_facilities.ESTABLISHMENTS, industry, sites, years=[2012])
        yield from series(NATION, large_facilities.REPORTING_FACILITIES, industry, large)
        reported = round(carbon * part * 1000 * 44 / 12)
        yield from series(NATION, large_facilities.REPORTED_EMISSIONS, industry, reported, -0.02)
    for industry in _SHIPMENTS:
        for group, (percent, carrier, content) in _CARRIERS.items():
            part = _NATION[industry][0] * percent / 100
            yield from series(NATION, industries.INDUSTRY_CARRIER_CARBON, f"{industry}/{group}", part, -0.02)
            yield from series(NATION, industries.INDUSTRY_ENERGY, f"{industry}/{carrier}", 1000 * part / content, -0.01)


def rows() -> Iterator[Entry]:
    yield from _nation()
    for industry, amounts in _SHIPMENTS.items():
        for area, amount in zip((NATION, CITY, SUBURB), amounts, strict=True):
            yield from series(area, industry_share.INDUSTRY_SHIPMENTS, industry, amount, 0.012)
    for industry, megawatt_hours in (("food", 150_000), ("transport_equipment", 64_000)):
        yield from series(CITY, industry_share.INDUSTRY_METERED_USE, f"{industry}/electricity", megawatt_hours, -0.01)
    for industry, sites in _PORT_SITES.items():
        yield from series(PORT, large_facilities.ESTABLISHMENTS, industry, sites, -0.01, years=(2012, 2016, 2020))
    for facility, tonnes in _FACILITIES:
        yield from series(PORT, FACILITY_EMISSIONS, facility, tonnes, -0.018)
    for area, breakdown, amount in _METERED:
        yield from series(area, METERED_USE, breakdown, amount, -0.012, unit="GJ" if "city_gas" in breakdown else None)
    for stratum, population, respondents, kerosene, lpg in (
        ("宿泊・飲食", 90, 30, 140, 75),
        ("その他", 420, 84, 95, 22),
    ):
        yield from series(COAST, metered.SURVEY_POPULATION, f"commercial/{stratum}", population)
        yield from series(COAST, metered.SURVEY_RESPONDENTS, f"commercial/{stratum}", respondents)
        yield from series(COAST, metered.SURVEYED_USE, f"commercial/{stratum}/kerosene", kerosene, -0.02)
        yield from series(COAST, metered.SURVEYED_USE, f"commercial/{stratum}/lpg", lpg, -0.01)
    for fuel, amount in (("rpf", 21_000), ("waste_tyres", 4_200), ("waste_oil", 2_600)):
        yield from series(PREFECTURE, WASTE_FUEL_USE, fuel, amount, 0.015)

"""Made-up homes, commercial floor area and furnaces."""

from collections.abc import Iterator

from kuiki.inventory.methods import floor_area, floor_space
from kuiki.inventory.methods.carriers import METERED_USE
from kuiki.inventory.methods.combustion import stationary
from kuiki.inventory.methods.indicators import CENSUS_HOUSEHOLDS
from kuiki.inventory.methods.lpg import GAS_DENSITY
from kuiki.inventory.methods.residential import survey_inputs as survey
from kuiki.inventory.sample.world import CITY, COAST, FARM, NATION, PORT, PREFECTURE, SPA, SUBURB, Entry, series

_FURNACES = {"combustion_stationary": "activity"}
METHODS = {
    PREFECTURE: {**_FURNACES, "residential": "prefecture_share"},
    CITY: {**_FURNACES, "residential": "household_survey_actuals", "commercial": "floor_area_actuals"},
    PORT: {**_FURNACES, "residential": "prefecture_share_actuals"},
    SUBURB: {"residential": "household_survey", "commercial": "floor_area"},
    SPA: {"residential": "household_survey", "commercial": "floor_area"},
    COAST: {"residential": "metered"},
    FARM: {"residential": "prefecture_share"},
}
OPTIONS = {
    PREFECTURE: {"furnace_source": "shares"},
    CITY: {"gas_coverage_source": "capital", "floor_area_source": "entered", "furnace_source": "none"},
    SUBURB: {"own_buildings": "reported"},
    SPA: {"gas_shift": "lpg_and_kerosene", "floor_area_source": "entered"},
}

_CENSUSES, _SURVEYS = (2010, 2015, 2020), (2011, 2014, 2017, 2020)
# Census households, single households and gas meters.
_HOMES = {CITY: (358_000, 132_000, 305_000), SUBURB: (51_000, 13_500, 33_000), SPA: (19_000, 5_900, 4_200)}
_MONTHLY_YEN = (6_900, 5_700, 4_500, 3_700, 3_200, 3_000, 3_400, 4_500, 5_900, 8_000, 8_500, 7_700)
_METERED = (
    (CITY, "residential/electricity", 1_620_000, "MWh"),
    (CITY, "residential/city_gas", 3_100_000, "GJ"),
    (CITY, "commercial/electricity", 2_150_000, "MWh"),
    (PORT, "residential/electricity", 610_000, "MWh"),
    (PORT, "residential/city_gas", 1_150_000, "GJ"),
    (COAST, "residential/electricity", 24_500, "MWh"),
    (COAST, "residential/lpg", 760, "t"),
    (COAST, "residential/kerosene", 1_150, "kL"),
)
# Thousands of m2 for the eight uses.
_FLOOR_AREA = {
    CITY: (4_400, 520, 2_900, 2_300, 760, 560, 260, 1_500),
    SPA: (120, 34, 140, 130, 46, 210, 18, 95),
}
_SUBURB = (
    (
        floor_space.TAXED_FLOOR_AREA,
        {
            "office_and_shop": 520_000,
            "department_store": 18_000,
            "mixed_use": 64_000,
            "hotel": 31_000,
            "theatre_and_hospital": 88_000,
            "bathhouse": 4_000,
            "other": 140_000,
        },
    ),
    (
        floor_space.PUBLIC_FLOOR_AREA,
        {
            "municipality/office": 21_000,
            "municipality/nursery_or_laboratory": 9_000,
            "municipality/other": 96_000,
            "prefecture/office": 6_000,
            "prefecture/nursery_or_laboratory": 3_000,
            "prefecture/other": 12_000,
            "nation/office": 4_000,
            "nation/nursery_or_laboratory": 0,
            "nation/other": 1_000,
        },
    ),
    (
        floor_space.SCHOOLS,
        {"kindergarten": 9, "elementary": 17, "junior_high": 8, "high": 4, "other": 1, "university": 1},
    ),
    (floor_space.HOSPITAL_BEDS, {"public": 320, "private": 760}),
    (floor_space.CLINICS, {"public": 2, "private": 74}),
    (floor_area.MUNICIPAL_FLOOR_AREA, {"office": 21_000, "school": 135_000, "hospital": 21_500, "other": 96_000}),
)
_FURNACE_FUEL = {
    "manufacturing/sintering/coke": 95_000,
    "manufacturing/metal_heating/coke_oven_gas": 3_100_000,
    "manufacturing/heat_boiler/fuel_oil_bc": 48_000,
    "manufacturing/heat_boiler/wood": 12_000,
    "commercial/gas_engine/city_gas": 140_000,
    "energy_conversion/oil_heating/refinery_gas": 6_800_000,
}
_FURNACE_SHARES = {
    "manufacturing/city_gas": {"heat_boiler": 55, "gas_engine": 15, "other_furnace": 30},
    "manufacturing/oil_products": {"heat_boiler": 60, "diesel_engine": 10, "other_furnace": 30},
    "manufacturing/natural_gas_and_lng": {"gas_turbine": 100},
    "manufacturing/coal": {"power_boiler": 70, "kiln": 30},
    "manufacturing/coal_products": {"sintering": 40, "metal_heating": 60},
    "construction_mining/city_gas": {"appliance": 100},
    "construction_mining/oil_products": {"diesel_engine": 85, "aggregate_dryer": 15},
    "agriculture_forestry_fishery/oil_products": {"diesel_engine": 60, "heat_boiler": 40},
    "commercial/city_gas": {"heat_boiler": 50, "appliance": 40, "gas_engine": 10},
    "commercial/oil_products": {"heat_boiler": 70, "appliance": 30},
}


def _homes() -> Iterator[Entry]:
    yield from series(PREFECTURE, survey.GAS_SPENDING, "", sum(_MONTHLY_YEN), -0.012)
    for month, yen in zip(survey.MONTH.by_id, _MONTHLY_YEN, strict=True):
        yield from series(PREFECTURE, survey.MONTHLY_GAS_SPENDING, month, yen, -0.012)
    yield from series(PREFECTURE, survey.GAS_PRICE, "billed", 172.0, -0.002)
    yield from series(PREFECTURE, survey.LPG_BOUGHT, "", 14.0, -0.02)
    yield from series(PREFECTURE, survey.KEROSENE_BOUGHT, "", 135.0, -0.035)
    yield from series(PREFECTURE, survey.CAPITAL_HOUSEHOLDS, "", _HOMES[CITY][0], 0.008, years=_CENSUSES)
    yield from series(PREFECTURE, survey.CAPITAL_GAS_METERS, "", _HOMES[CITY][2], 0.005)
    for area, (homes, singles, meters) in _HOMES.items():
        change = -0.003 if area == SPA else 0.008
        yield from series(area, CENSUS_HOUSEHOLDS, "", homes, change, years=_CENSUSES)
        yield from series(area, survey.SINGLE_HOUSEHOLDS, "", singles, change + 0.012, years=_CENSUSES)
        yield from series(area, survey.GAS_METERS, "", meters, change - 0.003)
        yield from series(area, GAS_DENSITY, "", 2.2, years=[2013])


def _floors() -> Iterator[Entry]:
    for use, area in (("office", 160), ("restaurant", 22), ("hotel", 31), ("entertainment", 12), ("other", 74)):
        yield from series(NATION, floor_space.NATIONAL_FLOOR_AREA, use, float(area), 0.003)
    for code, areas in _FLOOR_AREA.items():
        for use, area in zip(floor_space.USE.by_id, areas, strict=True):
            yield from series(code, floor_area.FLOOR_AREA, use, area * 1000, 0.002, years=(2012, 2017, 2022))
    yield from series(SUBURB, floor_space.SALES_FLOOR_AREA, "", 150_000, 0.003, years=(2012, 2016, 2021))
    for indicator, amounts in _SUBURB:
        for breakdown, amount in amounts.items():
            yield from series(SUBURB, indicator, breakdown, amount, 0.003 if amount > 100 else 0)
    for carrier in floor_area.BUILDING_CARRIERS.by_id:
        tonnes = {"electricity": 9_800, "city_gas": 2_300, "lpg": 210, "fuel_oil_a": 640, "kerosene": 330}
        yield from series(SUBURB, floor_area.MUNICIPAL_EMISSIONS, carrier, tonnes.get(carrier, "NO"), -0.03)


def _furnaces() -> Iterator[Entry]:
    for breakdown, amount in _FURNACE_FUEL.items():
        unit = "GJ" if breakdown.endswith("gas") else None
        yield from series(PORT, stationary.FURNACE_FUEL, breakdown, amount, -0.015, unit=unit, years=_SURVEYS)
    yield from series(PORT, stationary.FURNACE_SITES, "", 41, years=_SURVEYS)
    for fuel, shares in _FURNACE_SHARES.items():
        for furnace, share in shares.items():
            yield from series(PREFECTURE, stationary.FURNACE_SHARE, f"{fuel}/{furnace}", share, years=[2014])


def rows() -> Iterator[Entry]:
    yield from _homes()
    yield from _floors()
    yield from _furnaces()
    for area, breakdown, amount, unit in _METERED:
        yield from series(area, METERED_USE, breakdown, amount, -0.011, unit=unit)

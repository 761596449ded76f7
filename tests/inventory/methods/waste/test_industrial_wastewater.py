import pytest
from pytest import approx

from kuiki.inventory.methods.business.industry_share import INDUSTRY_SHIPMENTS
from kuiki.inventory.methods.waste.industrial_wastewater import (
    ALL_WATER,
    BOD,
    OPERATING_DAYS,
    PROCESS_WATER,
    WASTEWATER,
)
from support.methods import PREFECTURE, given, masses

# A million m³ at 1 mg/L hold one tonne. Food: 55.4% treated, 1,470 mg/L of BOD and 62 of nitrogen.
FOOD = {"CH4": 0.554 * 1_470_000 * 0.0000012, "N2O": 0.554 * 62 * 0.00047}
RUBBER = {"CH4": 0.162 * 112_000 * 0.000003, "N2O": 0.162 * 32 * 0.0053}
WATER = given(PROCESS_WATER, 10_000, "food", area=PREFECTURE)


def treated(*rows, **more):
    return masses("wastewater_industrial", "activity", *rows, **more)


def times(factor, gases):
    return approx({gas: factor * mass for gas, mass in gases.items()})


def shipments(industry, local, prefecture):
    return [
        given(INDUSTRY_SHIPMENTS, local, industry),
        given(INDUSTRY_SHIPMENTS, prefecture, industry, area=PREFECTURE),
    ]


def test_grams_are_converted_and_an_industry_without_a_factor_takes_the_general_one():
    rows = [given(WASTEWATER, 1e6, "food"), given(WASTEWATER, 1e6, "rubber")]
    assert treated(*rows) == approx({gas: FOOD[gas] + RUBBER[gas] for gas in FOOD})


def test_a_measured_concentration_replaces_the_default():
    assert treated(given(WASTEWATER, 1e6, "food"), given(BOD, 735, "food"))["CH4"] == approx(FOOD["CH4"] / 2)


def test_a_prefectures_daily_water_is_made_a_years():
    assert treated(WATER, area=PREFECTURE) == times(3.65, FOOD)
    assert treated(WATER, given(OPERATING_DAYS, 250, area=PREFECTURE), area=PREFECTURE) == times(2.5, FOOD)


def test_after_2014_process_water_is_the_same_part_of_the_total():
    rows = [
        given(PROCESS_WATER, 4000, "food", area=PREFECTURE, year=2014),
        given(ALL_WATER, 16_000, "food", area=PREFECTURE, year=2014),
        given(ALL_WATER, 40_000, "food", area=PREFECTURE),
    ]
    assert treated(*rows, area=PREFECTURE) == times(3.65, FOOD)
    assert treated(*rows[1:], area=PREFECTURE) == {"CH4": None, "N2O": None}


def test_a_municipality_takes_its_share_of_each_industry_that_it_has():
    others = [given(PROCESS_WATER, 99_000, "steel", area=PREFECTURE), *shipments("printing", 5, 10)]
    assert treated(WATER, *shipments("food", 20, 100), *others) == times(0.73, FOOD)


@pytest.mark.parametrize("rows", [shipments("rubber", 1, 10), shipments("steel", "C", 10), shipments("steel", 11, 10)])
def test_an_industry_that_cannot_be_shared_out_is_not_dropped(rows):
    steel = given(PROCESS_WATER, 1, "steel", area=PREFECTURE)
    assert treated(WATER, steel, *shipments("food", 20, 100), *rows) == {"CH4": None, "N2O": None}

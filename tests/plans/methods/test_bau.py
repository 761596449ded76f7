import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from kuiki.formulas import YEAR
from kuiki.inventory.methods.indicators import (
    CARBON,
    EMPLOYEES,
    HOUSEHOLDS,
    POPULATION,
    POPULATION_PROJECTION,
    SHIPMENTS,
)
from kuiki.labels import Label
from kuiki.plans.methods import trends
from kuiki.plans.methods.activities import ACTIVITY_PROJECTION, as_table
from kuiki.plans.methods.basis import typed
from kuiki.plans.methods.choices import Bau, Driver, Grid
from kuiki.plans.methods.curves import curve
from support.methods import PREFECTURE, given
from support.plans import LEVEL, TOWN, emitted, plan, said, yearly

RISING = yearly(SHIPMENTS, {2016: 60, 2017: 70, 2018: 80, 2019: 90, 2020: 100})


def manufacturing(driver, rows=RISING):
    return plan([*TOWN, *LEVEL, *rows], bau=Bau("drivers", drivers={"manufacturing": driver}))


def in_2030(outcome, sector="manufacturing"):
    return outcome.at("bau.by_sector", year=2030, sector=sector)


def test_bau_by_population_takes_both_years_from_the_projection_and_extends_its_first_segment_back():
    rows = [*emitted(2013, residential=900), *emitted(2019, residential=1020), *yearly(POPULATION, {2019: 5555})]
    outcome = plan([*rows, *yearly(POPULATION_PROJECTION, {2020: 100, 2025: 90, 2030: 70})])
    assert [outcome.at("bau.total", year=year) for year in (2019, 2027, 2030, 2050)] == approx([1020, 820, 700, 700])
    assert "ends in FY2030" in said(outcome["bau"], "note")


def test_a_town_with_no_projection_is_told_what_to_do_and_still_gets_its_targets():
    outcome = plan(TOWN)
    assert outcome.figure("bau.total") is None
    assert "type the values of your own population vision" in said(outcome["bau"], "problem")
    assert outcome.at("targets.emissions", year=2030) == approx(1080)


def test_a_town_may_type_its_own_population_outlook():
    outcome = plan(TOWN, bau=Bau(population=Driver(kind="values", values={2020: 200, 2040: 100})))
    assert outcome.at("bau.total", year=2030) == approx(1200)


def test_a_missing_base_year_names_the_years_that_would_do():
    outcome = plan(base_year=2010)
    assert "choose a year that has them (2013, 2020)" in said(outcome["targets"], "problem")


def test_a_secret_that_the_inventory_counts_as_zero_is_warned_of():
    shipments = [given(SHIPMENTS, "C", year=2013), given(SHIPMENTS, 50, year=2013, area=PREFECTURE)]
    carbon = given(CARBON, 12, "manufacturing", year=2013, area=PREFECTURE)
    outcome = plan([*emitted(2013, residential=800), *shipments, carbon])
    assert "are higher, in: Manufacturing" in said(outcome["inventory"], "warning")


def test_a_sector_that_only_one_of_the_two_years_has_is_left_out_and_named():
    outcome = plan([*TOWN, *LEVEL, *emitted(2020, rail=50)])
    assert outcome.at("inventory.current") == 1600
    assert "Rail" in said(outcome["inventory"], "warning")


@pytest.mark.parametrize(
    ("driver", "expected"),
    [
        (Driver("shipments", "growth", growth=10), 1000 * 1.1**10),
        (Driver("shipments", "values", values={2040: 50}), 750),
        (Driver("own", "values", values={2020: 4, 2030: 5}), 1250),
        (Driver("shipments", "trend", "linear"), 2000),
        (Driver("shipments", "trend", "mean"), 800),
        (Driver("shipments", "trend", "mean", fit_from=2019), 950),
        (Driver("shipments", "trend", "fixed_year"), 1000),
        (Driver("shipments", "trend", "fixed_year", fixed_year=2017), 700),
    ],
)
def test_a_sector_follows_its_own_driver_and_the_others_the_population(driver, expected):
    outcome = manufacturing(driver)
    assert (in_2030(outcome), in_2030(outcome, "residential")) == approx((expected, 600))
    assert outcome.at("bau.total", year=2020) == approx(1600)


def test_a_sector_may_follow_a_loaded_projection():
    loaded = yearly(ACTIVITY_PROJECTION, {2020: 100, 2040: 140}, "manufacturing")
    assert in_2030(manufacturing(Driver("shipments"), loaded)) == approx(1200)


@pytest.mark.parametrize(
    ("driver", "sentence"),
    [
        (Driver("shipments"), "Enter it on the Data page"),
        (Driver("shipments", "growth"), "Enter the yearly rate"),
        (Driver("own", "values", values={2030: 5}), "for the current year, FY2020"),
        (Driver("own", "values", values={2020: 0, 2030: 5}), "is zero in the current year"),
        (Driver("port_tonnage", "trend"), "has no history"),
        (Driver("shipments", "trend", "linear", fit_from=2019), "Choose another trend"),
        (Driver("shipments", "trend", "logistic", limit=85), "Choose another trend"),
        (Driver("whales", "trend"), "There is no activity"),
    ],
)
def test_a_driver_that_cannot_be_used_stops_bau_with_a_sentence(driver, sentence):
    outcome = manufacturing(driver)
    assert outcome.figure("bau.total") is None
    assert sentence in said(outcome["bau"], "problem")


@pytest.mark.parametrize(
    ("trend", "limit", "formula"),
    [
        ("linear", None, lambda x: 3 * x + 20),
        ("logarithmic", None, lambda x: 7 * math.log(x) + 20),
        ("exponential", None, lambda x: 20 * 1.05**x),
        ("logistic", 90, lambda x: 90 / (1 + math.exp(1 - 0.3 * x))),
        ("logistic", 40, lambda x: 40 / (1 - math.exp(-1 - 0.2 * x))),
    ],
)
def test_each_curve_recovers_its_own_formula_in_the_backtest_and_in_the_explanation(trend, limit, formula):
    past = typed(YEAR, {2010 + x: formula(x) for x in (1, 2, 3, 5, 6)}, "person", Label.plain("history"))
    fitted = trends.fit(as_table(past), trend, limit=limit)
    assert fitted.at([2030])[0, 0] == approx(formula(20))
    assert curve(past, fitted, [2030]).at() == approx(formula(20))


def test_a_trend_that_goes_negative_stops_at_zero_with_a_warning():
    falling = yearly(SHIPMENTS, {2018: 140, 2019: 120, 2020: 100})
    outcome = manufacturing(Driver("shipments", "trend", "linear"), falling)
    assert in_2030(outcome) == 0
    assert "below zero" in said(outcome["bau"], "warning")


def test_a_trend_that_runs_away_is_warned_of_and_never_recommended():
    assert "runs away" in said(manufacturing(Driver("shipments", "trend", "linear"))["bau"], "warning")
    facts = manufacturing(Driver("shipments", "trend"))["bau"].facts["drivers"]["manufacturing"]
    assert facts["test"]["own"]["linear"] == approx(0)
    assert facts["trend"] == "logistic"


def test_the_backtest_predicts_each_later_year_from_each_earlier_stop():
    errors = trends.backtest(pd.DataFrame([[10.0, 10, 10, 20, 40]], columns=range(2016, 2021))).iloc[0]
    assert errors["fixed_year"] == approx((0.5 + 0.75 + 0.5) / 3)


def test_how_trends_did_elsewhere_outweighs_a_few_years_of_ones_own():
    history = yearly(HOUSEHOLDS, {2016: 1000, 2017: 1002, 2018: 1004, 2019: 1006, 2020: 1009})

    def recommended(peers):
        return plan([*TOWN, *LEVEL, *history], peers, bau=Bau("drivers"))["bau"].facts["drivers"]["residential"][
            "trend"
        ]

    elsewhere = pd.Series(np.where([trend == "fixed_year" for trend in trends.TRENDS], 0.1, 0.2), list(trends.TRENDS))
    assert recommended(None) == "exponential"
    assert recommended(lambda *_: (elsewhere, 100)) == "fixed_year"


def test_a_census_after_the_current_year_does_not_move_bau():
    rows = [*emitted(2013, commercial=100), *emitted(2019, commercial=90)]
    outcome = plan([*rows, *yearly(EMPLOYEES, {2014: 500, 2021: 400}, "commercial")], bau=Bau("drivers"))
    assert in_2030(outcome, "commercial") == approx(90)


def grid(counted_in, **more):
    return plan(grid=Grid(counted_in, **{"current_factor": 0.5, "electricity": {"residential": 800}} | more))


def test_the_grid_factor_falls_in_bau_or_as_a_measure_with_the_same_end_result():
    in_bau, as_measure = grid("bau"), grid("measures")
    assert [in_bau.at("bau.total", year=year) for year in (2020, 2025, 2030, 2050)] == approx([1600, 1500, 1400, 1400])
    assert as_measure.at("bau.total", year=2030) == approx(1600)
    assert in_bau.at("measures.total", year=2030) == as_measure.at("measures.total", year=2030) == approx(1400)
    assert "Manufacturing" in said(in_bau["grid"], "warning")


def test_the_grid_effect_needs_todays_factor_and_the_electricity_used():
    no_factor = plan([*emitted(2013, residential=600), *LEVEL], grid=Grid("bau", electricity={"residential": 800}))
    assert "enter the basic factor" in said(no_factor["bau"], "problem")
    assert grid("bau", current_factor=None).at("grid.factor", year=2020) == approx(0.453)  # table 5-8
    assert "Electricity use by sector is not known" in said(grid("bau", electricity={})["bau"], "problem")


def test_the_grid_effect_never_exceeds_the_sector_nor_raises_a_factor_that_is_already_low():
    assert in_2030(grid("bau", electricity={"residential": 1e6}), "residential") == approx(300)
    assert in_2030(grid("bau", current_factor=0.2), "residential") == approx(600)

import pytest
from pytest import approx

from kuiki.formulas import explain
from kuiki.inventory.methods.agriculture.crop_burning import BURNED_CROP, CROP_RESIDUE
from kuiki.inventory.methods.agriculture.crops import BURNED_SHARE, CROP, FERTILISED_CROP, HARVEST, RESIDUE
from kuiki.inventory.methods.agriculture.cultivation import (
    AMENDMENT_APPLIED,
    PLANTED_AREA,
    PLOUGHED_RESIDUE,
    WATER_SHARE,
)
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.inputs import DEFAULT_USED
from kuiki.inventory.methods.regional import STAND_IN_USED
from support.methods import given, inputs, masses

RICE = given(PLANTED_AREA, 100, "rice")


def cultivation(*rows, **more):
    return masses("cultivation", "activity", *rows, **more)


def burning(*rows):
    return masses("crop_burning", "activity", *rows)


def explained(*rows, **more):
    return explain(Evaluation(inputs(*rows, **more)).sector("cultivation", "activity").co2e)


def test_cultivation_adds_paddies_fertiliser_lime_and_residues():
    rows = [RICE, given(PLANTED_AREA, 10, "tea"), given(HARVEST, 500, "rice"), given(HARVEST, 1000, "cabbage")]
    rows += [given(AMENDMENT_APPLIED, 100, "dolomite"), given(AMENDMENT_APPLIED, 10, "urea")]
    fertiliser = 100 * (0.00029 + 0.00016) + 10 * (0.021 + 0.0075)
    residues = 500 * 0.85 * 1.06 * 0.90 * 0.000054 + 1000 * 0.076 * 0.844 * 0.93 * 0.000043
    assert cultivation(*rows) == approx({"CO2": 48 + 7.3, "CH4": 86 * 0.29 + 14 * 0.39, "N2O": fertiliser + residues})


@pytest.mark.parametrize(
    ("area", "intermittent"),
    [("01", 52), ("07201", 95), ("15201", 96), ("20201", 86), ("22203", 89), ("30", 89), ("31", 92), ("47201", 93)],
)
def test_water_management_follows_the_prefecture(area, intermittent):
    methane = cultivation(given(PLANTED_AREA, 100, "rice", area=area), area=area)["CH4"]
    assert methane == approx(intermittent * 0.29 + (100 - intermittent) * 0.39)


def test_the_fictional_prefecture_says_whose_region_stands_in():
    assert STAND_IN_USED in explained(given(PLANTED_AREA, 100, "rice", area="99"), area="99").notes()
    assert STAND_IN_USED not in explained(RICE).notes()


def test_local_water_management_replaces_the_default():
    local = [
        given(WATER_SHARE, 60, "kanto/intermittent", year=2015),
        given(WATER_SHARE, 40, "kanto/continuous", year=2015),
    ]
    assert cultivation(RICE, *local)["CH4"] == approx(60 * 0.29 + 40 * 0.39)
    assert DEFAULT_USED in explained(RICE).notes()
    assert DEFAULT_USED not in explained(RICE, *local).notes()


@pytest.mark.parametrize("share", [60, 100])
def test_a_local_share_that_does_not_add_up_with_the_default_is_refused(share):
    step = explained(RICE, given(WATER_SHARE, share, "kanto/intermittent"))
    assert step.value is None
    assert all("do not add up to 100%" in str(cause.label) for cause in step.missing())


def test_sources_with_no_input_are_named():
    notes = [str(note) for note in explained(RICE).notes()]
    assert "Left out for want of any input: CO₂ from lime and urea; N₂O from residues ploughed in." in notes


def test_a_crop_entered_for_another_year_is_missing_and_not_zero():
    assert cultivation(RICE, given(PLANTED_AREA, 10, "tea", year=2019))["N2O"] is None


def test_known_residue_replaces_that_of_the_same_crop_and_adds_to_the_rest():
    rows = [given(HARVEST, 500, "rice"), given(HARVEST, 100, "wheat")]
    rows += [given(PLOUGHED_RESIDUE, 200, "rice_straw"), given(PLOUGHED_RESIDUE, 50, "grass_manure")]
    assert cultivation(*rows) == approx({"N2O": 200 * 0.000054 + 50 * 0.0002 + 100 * 0.85 * 1.83 * 0.92 * 0.000096})


def test_burning_takes_residue_from_the_harvest_of_crops_that_have_a_factor():
    harvest = {"rice": 1000, "two_row_barley": 60, "naked_barley": 40, "soybean": 100, "potato": 100, "cabbage": 900}
    rice, barley, soybean, potato = 1000 * 1.4 * 0.10, 100 * 1.2 * 0.08, 100 * 2.1 * 0.12, 100 * 0.4 * 0.07
    assert burning(*(given(HARVEST, tonnes, crop) for crop, tonnes in harvest.items())) == approx(
        {
            "CH4": (rice + soybean + potato) * 0.0022 + barley * 0.0024,
            "N2O": (rice + soybean + potato) * 0.000056 + barley * 0.000063,
        }
    )


def test_burning_prefers_known_residue():
    rows = [given(HARVEST, 1000, "rice"), given(CROP_RESIDUE, 500, "rice"), given(CROP_RESIDUE, 100, "green_oats")]
    assert burning(*rows)["CH4"] == approx(50 * 0.0022 + 8 * 0.0024)


def test_one_local_burned_share_moves_residue_from_the_soil_to_the_fire():
    rows = [given(HARVEST, 1000, "rice"), given(BURNED_SHARE, 25, "rice")]
    assert burning(*rows)["CH4"] == approx(1400 * 0.25 * 0.0022)
    assert cultivation(*rows)["N2O"] == approx(1000 * 0.85 * 1.06 * 0.75 * 0.000054)


@pytest.mark.parametrize(
    ("estimate", "indicator", "breakdown"),
    [
        (cultivation, PLANTED_AREA, FERTILISED_CROP),
        (cultivation, HARVEST, CROP),
        (cultivation, PLOUGHED_RESIDUE, RESIDUE),
        (burning, HARVEST, CROP),
        (burning, CROP_RESIDUE, BURNED_CROP),
    ],
)
def test_every_crop_on_offer_has_its_factors(estimate, indicator, breakdown):
    assert estimate(*(given(indicator, 1, crop) for crop in breakdown.items))["N2O"] > 0

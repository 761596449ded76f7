from pytest import approx

from kuiki.inventory.methods.waste.wastewater import (
    NIGHT_SOIL,
    NIGHT_SOIL_CAPACITY,
    NIGHT_SOIL_NITROGEN,
    PEOPLE_SERVED,
    PRIMARY_ONLY,
    SEWAGE,
    TANKS,
)
from support.methods import PREFECTURE, TOWN, given, masses

NOT_ESTIMATED = {"CH4": None, "N2O": None}
TREATED = [given(NIGHT_SOIL, 4000, "night_soil"), given(NIGHT_SOIL, 6000, "septic_sludge")]


def test_sewage_leaves_out_primary_treatment_and_takes_n2o_by_process():
    rows = [
        given(SEWAGE, 11e6, "standard"),
        given(PRIMARY_ONLY, 1e6, "standard"),
        given(SEWAGE, 5e6, "denitrification"),
    ]
    assert masses("wastewater_sewage", "activity", *rows) == approx({"CH4": 13.2, "N2O": 1.4 + 0.06})


def test_more_primary_treatment_than_sewage_is_refused():
    rows = [given(SEWAGE, 1e6, "standard"), given(PRIMARY_ONLY, 2e6, "standard")]
    assert masses("wastewater_sewage", "activity", *rows) == NOT_ESTIMATED


def test_night_soil_of_unknown_process_takes_the_national_mean():
    assert masses("wastewater_night_soil", "activity", *TREATED) == approx({"CH4": 0.11, "N2O": 11.42 * 0.0011})


def test_night_soil_factors_are_weighted_by_capacity_and_measured_nitrogen_is_used():
    rows = [
        given(NIGHT_SOIL_CAPACITY, 10, "anaerobic"),
        given(NIGHT_SOIL_CAPACITY, 30, "high_load"),
        given(NIGHT_SOIL_NITROGEN, 20),
    ]
    assert masses("wastewater_night_soil", "activity", *TREATED, *rows) == approx(
        {"CH4": 2500 * 0.00054 + 7500 * 0.000005, "N2O": 5 * 0.0000045 + 15 * 0.0029}
    )


def people(septic=5000, combined=4000):
    counts = {"community_plant": 500, "septic_tank": septic, "combined_tank": combined, "vault_toilet": 2000}
    return [given(PEOPLE_SERVED, count, system) for system, count in counts.items()]


def tanks(area, *counts):
    return [given(TANKS, count, tank, area=area) for tank, count in zip(TANKS.breakdowns[0].items, counts, strict=True)]


def test_combined_tanks_are_split_by_the_prefectures_count():
    assert masses("wastewater_household", "activity", *people(), *tanks(PREFECTURE, 500, 250, 250)) == approx(
        {"CH4": 0.031 + 0.46 + 2 + 2 + 2.5 + 0.124, "N2O": 0.0024 + 0.039 + 0.24 + 0.055 + 0.072 + 0.000044}
    )


def test_a_towns_own_count_of_tanks_takes_precedence():
    rows = [*people(), *tanks(PREFECTURE, 500, 250, 250), *tanks(TOWN, 0, 0, 10)]
    assert masses("wastewater_household", "activity", *rows)["CH4"] == approx(0.031 + 0.46 + 10 + 0.124)


def test_a_town_without_combined_tanks_needs_no_count():
    assert masses("wastewater_household", "activity", *people(1000, "NO"))["CH4"] == approx(0.031 + 0.46 + 0.124)


def test_more_people_on_combined_tanks_than_on_all_tanks_is_refused():
    assert masses("wastewater_household", "activity", *people(3000), *tanks(TOWN, 1, 1, 1)) == NOT_ESTIMATED

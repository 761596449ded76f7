import pytest
from pytest import approx

from kuiki.inventory.methods.waste.landfill import (
    ASH,
    COMPOSITION,
    DISPOSAL,
    INDUSTRIAL_DRY,
    INDUSTRIAL_WET,
    MIXED,
    MUNICIPAL_DRY,
    MUNICIPAL_SHARE,
    MUNICIPAL_WET,
    SHARING,
    SLUDGE_MOISTURE,
    WATERWORKS_SHARE,
    WATERWORKS_SOIL,
)
from support.methods import ASSOCIATION, NEIGHBOUR, TOWN, YEAR, given, masses

# 10,000 t of mixed waste hold 470 t of food, 928 t of paper, 16.5 t of natural textiles and 247 t of wood.
ANAEROBIC = 117.5 * 0.15 + 742.4 * 0.14 + 13.2 * 0.15 + 135.85 * 0.15
SEMI_AEROBIC = 117.5 * 0.072 + 742.4 * 0.068 + 13.2 * 0.075 + 135.85 * 0.075
HILL = given(MIXED, 10_000, "Hill/anaerobic")


def municipal(*rows, **more):
    return masses("landfill_municipal", "activity", *rows, **more)["CH4"]


def industrial(*rows):
    return masses("landfill_industrial", "activity", *rows)["CH4"]


def test_mixed_waste_takes_the_default_composition_and_each_sites_structure():
    assert municipal(HILL, given(MIXED, 5000, "Bay/semi_aerobic")) == approx(ANAEROBIC + SEMI_AEROBIC / 2)


def test_a_local_share_replaces_its_default():
    assert municipal(HILL, given(COMPOSITION, 0, "paper")) == approx(ANAEROBIC - 742.4 * 0.14)
    assert municipal(HILL, given(COMPOSITION, 99, "paper")) is None


def test_industrial_waste_and_ash_are_taken_out_of_a_sites_intake():
    rows = [HILL, given(MIXED, 10_000, "Bay/anaerobic"), given(MUNICIPAL_SHARE, 50, "Hill")]
    assert municipal(*rows, given(DISPOSAL, 400), given(ASH, 300)) == approx(1.5 * ANAEROBIC / 4)


@pytest.mark.parametrize(
    "rows",
    [
        [given(DISPOSAL, 400)],
        [given(ASH, 300)],
        [given(DISPOSAL, 200), given(ASH, 300)],
        [given(DISPOSAL, 400, year=YEAR - 1), given(ASH, 300, year=YEAR - 1)],
        [given(MUNICIPAL_SHARE, 50, "Hill", year=YEAR - 1)],
    ],
)
def test_a_deduction_that_is_incomplete_is_not_skipped(rows):
    assert municipal(HILL, *rows) is None


def test_waste_known_by_kind_adds_to_the_mixed_waste_and_dry_weight_takes_precedence():
    rows = [
        given(MUNICIPAL_WET, 100, "Bay/anaerobic/treated_night_soil_sludge"),
        given(MUNICIPAL_WET, 100, "Bay/anaerobic/wood"),
        given(MUNICIPAL_DRY, 40, "Bay/anaerobic/wood"),
    ]
    assert municipal(HILL, *rows) == approx(ANAEROBIC + 30 * 0.13 + 40 * 0.15)


def test_members_parts_add_up_to_the_associations_site():
    rows = [
        given(MIXED, 10_000, "Hill/anaerobic", area=ASSOCIATION),
        given(SHARING, 2500, f"{ASSOCIATION}/tonnage"),
        given(SHARING, 7500, f"{ASSOCIATION}/tonnage", area=NEIGHBOUR),
    ]
    assert [municipal(*rows, area=area) for area in (TOWN, NEIGHBOUR)] == approx([ANAEROBIC / 4, ANAEROBIC * 3 / 4])


def test_a_member_may_enter_the_shared_site_itself():
    rows = [given(SHARING, 30, "Hill/contribution"), given(SHARING, 100, "Hill/all_contributions")]
    assert municipal(HILL, given(MIXED, 10_000, "Own/anaerobic"), *rows) == approx(1.3 * ANAEROBIC)


def test_industrial_waste_is_dried_by_its_own_solids():
    rows = [
        given(INDUSTRIAL_WET, 1000, "anaerobic/paper"),
        given(INDUSTRIAL_WET, 1000, "semi_aerobic/treated_manure"),
        given(INDUSTRIAL_WET, 1000, "anaerobic/digested_sludge"),
        given(SLUDGE_MOISTURE, 80, "digested_sludge"),
        given(INDUSTRIAL_DRY, 100, "anaerobic/manufacturing_sludge"),
        given(WATERWORKS_SOIL, 2000, "semi_aerobic"),
        given(WATERWORKS_SHARE, 25),
    ]
    assert industrial(*rows) == approx(850 * 0.14 + 300 * 0.067 + 200 * 0.10 + 100 * 0.15 + 500 * 0.010)


@pytest.mark.parametrize(
    "row", [given(INDUSTRIAL_WET, 10, "anaerobic/sewage_sludge"), given(WATERWORKS_SOIL, 10, "anaerobic")]
)
def test_sludge_has_no_default_and_waits_for_the_local_value(row):
    assert industrial(given(INDUSTRIAL_WET, 1000, "anaerobic/paper"), row) is None


def test_leachate_reuses_the_wet_organic_waste_of_both_landfill_sectors():
    rows = [HILL, given(INDUSTRIAL_WET, 238.5, "anaerobic/paper"), given(INDUSTRIAL_DRY, 55, "anaerobic/wood")]
    treated = 2000 * 0.876
    assert masses("wastewater_leachate", "activity", *rows) == approx(
        {"CH4": treated * 0.188 * 0.48 / 1000, "N2O": treated * 0.254 * 0.0079 / 1000}
    )

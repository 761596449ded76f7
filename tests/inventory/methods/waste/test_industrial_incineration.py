import pytest
from pytest import approx

from kuiki.inventory.methods.waste.industrial_incineration import (
    ALL_BURNT,
    BURNT,
    COMPOSITION,
    CONTROLLED_OIL,
    HAZARDOUS_OIL,
    SEWAGE_SLUDGE,
    WITHOUT_FUEL_USE,
)
from support.methods import given, masses


def burnt(*rows):
    return masses("incineration_industrial", "activity", *rows)


def test_each_kind_takes_its_own_factors():
    amounts = {"oil": 1000, "plastics": 2000, "paper": 400, "wood": 600, "infectious": 100, "sludge": 3000}
    rows = [given(BURNT, tonnes, kind) for kind, tonnes in amounts.items()]
    rows += [given(SEWAGE_SLUDGE, 5000, "fluidised_high"), given(SEWAGE_SLUDGE, 1000, "lime")]
    assert burnt(*rows) == approx(
        {
            "CO2": 940 * 2.93 + 2000 * 2.56 + 340 * 0.144,
            "CH4": 0.004 + 0.016 + 1100 * 0.00023 + 9000 * 0.0000015,
            "N2O": 0.062 + 0.03 + 1100 * 0.000077 + 0.297 + 3.25 + 0.29,
        }
    )


def test_specially_controlled_oil_is_all_fossil_and_its_hazardous_part_has_its_own_factor():
    rows = [given(BURNT, 1000, "oil"), given(CONTROLLED_OIL, 300), given(HAZARDOUS_OIL, 100)]
    assert burnt(*rows)["CO2"] == approx((700 * 0.94 + 197) * 2.93 + 103 * 1.02)


@pytest.mark.parametrize(
    "rows",
    [
        [given(BURNT, 200, "oil"), given(CONTROLLED_OIL, 300)],
        [given(CONTROLLED_OIL, 300)],
        [given(BURNT, 900, "oil"), given(CONTROLLED_OIL, 100), given(HAZARDOUS_OIL, 100)],
        [given(BURNT, 900, "oil"), given(HAZARDOUS_OIL, 100)],
    ],
)
def test_a_part_of_the_oil_larger_than_its_whole_is_refused(rows):
    assert burnt(given(BURNT, 10, "plastics"), *rows)["CO2"] is None


def test_what_is_used_as_fuel_gives_no_co2_here():
    assert burnt(given(BURNT, 1000, "plastics"), given(WITHOUT_FUEL_USE, 40, "plastics"))["CO2"] == approx(1024)


def test_a_total_is_split_by_composition():
    rows = [given(ALL_BURNT, 1000), given(COMPOSITION, 30, "plastics"), given(COMPOSITION, 70, "wood")]
    assert burnt(*rows) == approx({"CO2": 768, "CH4": 0.0024 + 0.161, "N2O": 0.0045 + 0.0539})


@pytest.mark.parametrize("shares", [{}, {"plastics": 60, "wood": 70}])
def test_a_total_without_a_usable_composition_is_not_estimated(shares):
    rows = [given(COMPOSITION, share, kind) for kind, share in shares.items()]
    assert set(burnt(given(ALL_BURNT, 1000), given(SEWAGE_SLUDGE, 10, "lime"), *rows).values()) == {None}


def test_sewage_sludge_alone_has_no_co2():
    assert burnt(given(SEWAGE_SLUDGE, 1000, "fluidised_normal")) == approx({"CH4": 0.0015, "N2O": 1.5})

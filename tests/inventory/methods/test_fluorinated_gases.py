"""Fluorinated gases by activity, worked by hand."""

import pytest
from pytest import approx

from kuiki.factors.table import bundled_table
from kuiki.formulas import explain
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.fluorinated_gases import HANDLED, HCFC22_MADE, MACHINES, RECOVERED, USES
from support.methods import given, inputs, masses


def released(*rows):
    return masses("fluorinated_gases", "activity", *rows)


def co2e(*rows, **more):
    return explain(Evaluation(inputs(*rows, **more)).sector("fluorinated_gases", "activity").co2e)


@pytest.mark.parametrize(
    ("breakdown", "expected"),
    [
        ("gas_making/HFC-32", {"HFC-32": 0.35}),
        ("gas_making/NF3", {"NF3": 0.02}),
        ("magnesium_casting/SF6", {"SF6": 100}),
        ("semiconductor/PFC-c318", {"PFC-c318": 10, "PFC-14": 10, "PFC-116": 10, "HFC-23": 2}),
        ("liquid_crystal/PFC-c318", {"PFC-c318": 10, "PFC-14": 1, "PFC-116": 10, "HFC-23": 2}),
        ("semiconductor/HFC-23", {"HFC-23": 40, "PFC-14": 7, "PFC-116": 5}),
        ("liquid_crystal/PFC-116", {"PFC-116": 100, "PFC-14": 20}),
        ("semiconductor/NF3", {"NF3": 20, "PFC-14": 9}),
        ("semiconductor_remote_plasma/NF3", {"NF3": 2, "PFC-14": 2}),
        ("liquid_crystal/NF3", {"NF3": 30}),
        ("urethane_foam/HFC-245fa", {"HFC-245fa": 10}),
        ("aerosol_filling/HFC-152a", {"HFC-152a": 2.9}),
        ("switchgear_use/SF6", {"SF6": 0.1}),
        ("medical_accelerator/SF6", {"SF6": 200}),
    ],
)
def test_100_tonnes_handled_release_the_gas_and_its_by_products(breakdown, expected):
    assert released(given(HANDLED, 100, breakdown)) == approx(expected)


def test_machines_are_counted_by_number():
    assert released(given(MACHINES, 100_000, "car_air_conditioner_making/HFC-134a")) == approx({"HFC-134a": 0.1})


def test_hcfc22_gives_hfc23_less_what_is_destroyed():
    assert released(given(HCFC22_MADE, 1000), given(RECOVERED, 15, "hcfc22_making/HFC-23")) == approx({"HFC-23": 2})


def test_recovery_comes_off_a_gas_whether_it_was_used_or_formed():
    rows = [given(HANDLED, 10, f"semiconductor/{gas}") for gas in ("PFC-14", "PFC-116")]
    assert released(*rows, given(RECOVERED, 10, "semiconductor/PFC-14")) == approx({"PFC-14": 9 + 2 - 10, "PFC-116": 6})


def test_each_species_takes_its_own_warming_potential():
    rows = [given(HANDLED, 1, "aerosol_use/HFC-134a"), given(HANDLED, 1, "solvent/PFC-51-14")]
    assert co2e(*rows).value == approx(1300 + 7910)
    assert co2e(*rows, gwp_set="AR4").value == approx(1430 + 9300)


def test_disposal_needs_a_figure_for_recovery():
    where = "refrigerator_disposal/HFC-134a"
    left = given(HANDLED, 0.3, where)
    assert released(left) == {"HFC-134a": None}
    assert released(left, given(RECOVERED, "NO", where)) == {"HFC-134a": 0.3}
    assert released(left, given(RECOVERED, 300, where, unit="kg-gas")) == approx({"HFC-134a": 0})
    assert released(given(HANDLED, "NO", where)) == {"HFC-134a": 0}


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([given(HANDLED, 1, "solvent/HFC-32"), given(RECOVERED, 2, "solvent/HFC-32")], "More is recovered"),
        ([given(RECOVERED, 2, "solvent/HFC-32")], "none is handled there"),
        ([given(HANDLED, 1, "urethane_foam/SF6")], "no way to estimate SF₆ from making urethane foam"),
    ],
)
def test_inputs_that_cannot_be_right_are_named(rows, reason):
    (cause,) = co2e(*rows).missing()
    assert reason in str(cause.label)


def test_every_factor_of_the_tables_is_used():
    used = {name for use in USES.values() for name in (*use.factors.values(), *(row[2] for row in use.by_products))}
    keys = bundled_table().keys_under("fluorinated_release") + bundled_table().keys_under("fluorinated_per_unit")
    assert (used | {"hcfc22_making"}) - {""} == {key.split("/")[1] for key in keys}

"""Industrial processes by activity, worked by hand."""

import pytest
from pytest import approx

from kuiki.factors.table import bundled_table
from kuiki.inventory.methods.industrial_processes import ACTIVITIES, PROCESS_ACTIVITY
from support.methods import given, masses


@pytest.mark.parametrize(
    ("name", "amount", "unit", "expected"),
    [
        ("cement_clinker", 1000, "kt", {"CO2": 515_000}),
        ("ammonia_naphtha", 100, "kL", {"CO2": 227}),
        ("ammonia_natural_gas", 100_000, "m3", {"CO2": 196}),
        ("hydrogen", 1000, "1000Nm3", {"CO2": 850}),
        ("carbon_electrodes", 12, "t", {"CO2": 44}),
        ("ethylene_naphtha", 1000, "t", {"CO2": 1560, "CH4": 3}),
        ("ethylene_ethane", 1000, "t", {"CO2": 860, "CH4": 6}),
        ("carbon_black", 1000, "t", {"CO2": 2100, "CH4": 29}),
        ("electricity", 1000, "MWh", {"CH4": 0.046}),
        ("nitric_acid", 1000, "t", {"N2O": 3.3}),
        ("dry_ice_use", 5, "t-CO2", {"CO2": 5}),
        ("anaesthetic", 500, "kg-N2O", {"N2O": 0.5}),
    ],
)
def test_an_activity_is_multiplied_by_its_factors(name, amount, unit, expected):
    assert masses("industrial_process", "activity", given(PROCESS_ACTIVITY, amount, name, unit=unit)) == approx(
        expected
    )


def test_every_factor_of_the_tables_is_used_and_every_activity_is_estimated():
    used = {key for activity in ACTIVITIES for keys in activity.factors.values() for key in keys}
    tables = ("5-25", "5-26", "5-27")
    assert used == {key for key, (row, *_) in bundled_table().rows.items() if row.table in tables and row.value}
    rows = [given(PROCESS_ACTIVITY, 1, activity.item) for activity in ACTIVITIES]
    result = masses("industrial_process", "activity", *rows)
    assert result["N2O"] == approx(0.30 + 0.0033 + 0.0020 + 1)
    assert None not in result.values()

"""Gases that large facilities report, each counted in one sector."""

import pytest
from pytest import approx

from kuiki.formulas import explain
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.facilities import FACILITY_EMISSIONS
from kuiki.inventory.methods.fugitive.activity import FUGITIVE_ACTIVITY
from kuiki.inventory.methods.fugitive.geothermal import HOURS, STEAM_RATE
from kuiki.inventory.methods.industrial_processes import PROCESS_ACTIVITY
from kuiki.inventory.methods.reported_gases import PUBLIC_FACILITY_GASES
from support.methods import given, inputs


def reported(breakdown, tonnes, unit=None):
    gas = breakdown.split("/")[-1]
    return given(FACILITY_EMISSIONS, tonnes, breakdown, unit=unit or ("t-CO2" if gas == "other_co2" else "t-CO2e-AR5"))


# Powers of two, so that a sum shows which entries are in it.
FACILITIES = [
    reported("cement/2121/other_co2", 1),
    reported("chemicals/1631/N2O", 2),
    reported("refinery/1711/other_co2", 4),
    reported("refinery/1711/CH4", 8),
    reported("coal mine/0521/CH4", 16),
    reported("gas field/0532/other_co2", 32),
    reported("power station/3311/other_co2", 64),
    reported("power station/3311/N2O", 128),
    reported("quarry/0548/other_co2", 256),
    given(FACILITY_EMISSIONS, 1e6, "cement/2121/energy_co2"),
    given(FACILITY_EMISSIONS, 1e6, "cement/2121/waste_fuel_co2"),
]
LEAKS, PROCESSES = 8 + 16 + 32 + 64, 1 + 2 + 4 + 128 + 256
ESTIMATES = [
    given(FUGITIVE_ACTIVITY, 1e6, "geothermal_steam"),
    given(STEAM_RATE, 100, "A/steam"),
    given(HOURS, 8000, "A"),
    given(PROCESS_ACTIVITY, 1000, "cement_clinker"),
]


def in_force(rows, options=None, **methods):
    evaluation = Evaluation(inputs(*rows, methods=methods, options=options or {}))
    return {sector: evaluation.sector(sector).co2e.at() for sector in methods}


def test_with_both_sectors_by_facilities_each_figure_is_in_exactly_one():
    result = in_force(FACILITIES + ESTIMATES, fugitive="facilities", industrial_process="facilities")
    assert result == approx({"fugitive": LEAKS, "industrial_process": PROCESSES})


def test_with_no_fugitive_sector_industrial_processes_take_every_figure():
    assert in_force(FACILITIES, industrial_process="facilities") == approx({"industrial_process": 511})


@pytest.mark.parametrize("method", ["activity", "geothermal_plants", "coal_mines", "oil_and_gas"])
def test_what_a_fugitive_method_estimates_is_not_also_taken_from_the_facilities(method):
    result = in_force(FACILITIES + ESTIMATES, fugitive=method, industrial_process="facilities")
    assert result == approx(in_force(ESTIMATES, fugitive=method) | {"industrial_process": PROCESSES})


def test_process_activity_is_not_added_to_what_facilities_report():
    result = in_force(FACILITIES + ESTIMATES, fugitive="facilities", industrial_process="activity")
    assert result == approx({"fugitive": LEAKS, "industrial_process": 515})


def test_thermal_power_stations_can_be_moved_to_industrial_processes():
    options = {"power_station_gases": "industrial_process"}
    result = in_force(FACILITIES, options, fugitive="facilities", industrial_process="facilities")
    assert result == approx({"fugitive": LEAKS - 64, "industrial_process": PROCESSES + 64})


def test_an_incinerator_stays_under_waste_and_the_explanation_says_so():
    rows = [reported("cement/2121/other_co2", 1), reported("incinerator/8816/other_co2", 2)]
    step = explain(Evaluation(inputs(*rows)).sector("industrial_process", "facilities").co2e)
    assert step.value == 1
    assert "industry 8816 are left out" in str(step.notes()[0])


def test_a_gas_reported_under_the_older_warming_potential_is_converted():
    rows = [reported("coal mine/0521/CH4", 250, "t-CO2e-AR4")]
    assert in_force(rows, fugitive="facilities") == approx({"fugitive": 280})


def test_the_gas_with_the_fewest_facilities_decides_confidentiality():
    data = inputs(*FACILITIES, methods={"fugitive": "facilities"})
    assert data.outcome("industrial_process", "facilities").facility_count.at() == 2  # N2O; CO2 has three


def test_fluorinated_gases_add_public_facilities_to_the_reported_ones():
    rows = [
        reported("wafers/2814/PFCs", 5000),
        reported("wafers/2814/SF6", 0.1, "t-gas"),
        given(PUBLIC_FACILITY_GASES, 2, "HFC-134a", unit="kg-gas"),
    ]
    assert in_force(rows, fluorinated_gases="facilities") == approx({"fluorinated_gases": 5000 + 2350 + 2.6})

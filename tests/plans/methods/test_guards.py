"""Figures that would look right and be wrong."""

from dataclasses import replace

import pytest
from pytest import approx

from kuiki.plans.methods.choices import Bau, Driver, Grid, Measure, Sinks, Target
from kuiki.plans.methods.follow_up import follow_up
from support.plans import TOWN, basis_of, emitted, plan, said

ELECTRICITY = {"current_factor": 0.5, "electricity": {"residential": 800}}  # 400 t of the sector's 600, then 200 t
HALVING = Measure("m", "residential", "rate", name="Halving", saving_rate=50, uptake_to=100)


@pytest.mark.parametrize("counted_in", ["bau", "measures"])
@pytest.mark.parametrize(
    "amount", [{"energy_use": 20, "energy_unit": "%"}, {"energy_use": 120, "energy_unit": "t-CO2"}]
)
@pytest.mark.parametrize(("carrier", "tonnes"), [("electricity", 30), ("fuel", 60), ("any", 40)])
def test_a_saving_in_todays_emissions_leaves_to_the_grid_what_the_grid_cuts(counted_in, amount, carrier, tonnes):
    # Equipment that emits 120 t today emits 60 t by FY2030 on electricity, 120 t on fuel, and 80 t on the sector's mix.
    outcome = plan(measures=(replace(HALVING, carrier=carrier, **amount),), grid=Grid(counted_in, **ELECTRICITY))
    assert outcome.at("measures.wedges", measure="m", year=2030) == approx(tonnes)


def test_from_the_base_year_such_a_saving_shrinks_only_after_the_current_year():
    saving = replace(HALVING, carrier="electricity", energy_use=20, energy_unit="%", start_year=2014, end_year=2015)
    targets = (Target(2030, "measures_from_base"),)
    outcome = plan(measures=(saving,), grid=Grid("measures", **ELECTRICITY), targets=targets)
    # Half of a fifth of 800 t; by FY2030 the grid has halved that, and two thirds of the sector.
    left = [outcome.at("targets.path_by_sector", sector="residential", year=year) for year in (2016, 2030)]
    assert left == approx([800 - 80, 800 - 800 / 3 - 40])


@pytest.mark.parametrize(
    ("unit", "factor", "is_twice"), [("MWh", 0.5, True), ("MWh", 0.25, False), ("kWh", 0.0005, True)]
)
def test_saving_electricity_at_todays_factor_beside_its_fall_is_a_warning(unit, factor, is_twice):
    saving = replace(HALVING, carrier="electricity", energy_use=10, energy_unit=unit, emission_factor=factor)
    assert ("counted twice" in said(plan(measures=(saving,), grid=Grid("bau", **ELECTRICITY))["measures"])) == is_twice
    assert "counted twice" not in said(plan(measures=(saving,))["measures"])


def test_efficient_thermal_power_is_part_of_the_grid_factor():
    plants = Measure("p", "residential", "entered", "thermal_power_efficiency", effect=50, source="test")
    outcome = plan(measures=(plants,), grid=Grid("measures", **ELECTRICITY))
    assert outcome.at("measures.joint", year=2030) == approx(200)
    assert "not counted again" in said(outcome["measures"], "warning")


def test_a_target_that_cannot_be_set_has_no_figure_even_between_two_that_can():
    outcome = plan(targets=(Target(2030), Target(2040, "backcast_constant_rate"), Target(2050)))
    assert [outcome.at("targets.emissions", year=year) for year in (2030, 2040, 2050)] == [approx(1080), None, 0]
    assert outcome.at("targets.path_by_sector", sector="residential", year=2035) is None
    assert outcome.at("targets.cumulative", year=2050) is None
    assert outcome.at("measures.gap", year=2040) is None


@pytest.mark.parametrize(
    ("driver", "is_far"),
    [
        (Driver("own", "values", values={2020: 180_000, 2030: 17}), True),
        (Driver("own", "growth", growth=5), True),
        (Driver("own", "growth", growth=-2), False),
    ],
)
def test_a_typed_outlook_that_runs_away_is_a_warning(driver, is_far):
    outcome = plan(bau=Bau("drivers", drivers={"residential": driver}))
    assert ("Check the rate, or the values' unit" in said(outcome["bau"], "warning")) == is_far


def test_with_no_bau_a_target_that_is_already_met_is_a_warning():
    outcome = plan([*emitted(2013, residential=1000), *emitted(2020, residential=500)])
    assert "FY2030 is no lower than current emissions" in said(outcome["targets"], "warning")
    assert "no lower" not in said(plan(TOWN)["targets"])


def test_zero_with_no_removals_is_told_apart_from_net_zero():
    assert "zero net of removals" in said(plan()["targets"], "note")
    assert "zero net of removals" not in said(plan(sinks=Sinks("net", {2030: 100}))["targets"])


def test_a_follow_up_says_when_it_takes_removals_on_trust():
    today = basis_of([*TOWN, *emitted(2025, manufacturing=700, residential=500)])
    assert "as if they were as planned" in said(follow_up(plan(sinks=Sinks("gross_net", {2030: 100})), today))
    assert "as planned" not in said(follow_up(plan(), today))

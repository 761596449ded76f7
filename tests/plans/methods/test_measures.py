from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from kuiki.inventory.methods.sectors import SECTORS
from kuiki.plans.methods.catalogue import catalogue
from kuiki.plans.methods.choices import Grid, Measure, Sinks
from kuiki.plans.methods.stacking import GRID
from support.plans import LEVEL, TOWN, emitted, plan, said

LARGE = [*emitted(2013, manufacturing=2e6, commercial=1e6), *emitted(2020, manufacturing=2e6, commercial=1e6), *LEVEL]
ELECTRICITY = {"current_factor": 0.5, "electricity": {"residential": 800}}  # 400 t of the sector's 600


def entered(name, effect, sector="residential", **more):
    return Measure(name, sector, "entered", name=name, effect=effect, source="test", **more)


def wedge(outcome, measure, year=2030):
    return outcome.at("measures.wedges", measure=measure, year=year)


def test_boilers_match_the_manuals_example():
    boilers = Measure("b", "manufacturing", "unit", "boilers", potential=3000, uptake_from=10, uptake_to=60)
    outcome = plan(LARGE, measures=(boilers,))
    assert outcome.at("measures.indicator/b", year=2030) == approx(1500)
    assert wedge(outcome, "b") == approx(97_200)


def test_air_conditioning_matches_the_manuals_example():
    details = {"energy_use": 15 * 4000 * 1330, "energy_unit": "kWh", "saving_rate": 21.1, "carrier": "electricity"}
    cooling = Measure("a", "commercial", "rate", name="Cooling", uptake_from=10, uptake_to=60, **details)
    assert wedge(plan(LARGE, measures=(cooling,)), "a") == approx(2105, abs=0.5)


def test_every_catalogue_value_can_be_used_in_its_own_unit():
    entries = [entry for entry in catalogue().values() if entry.factor]
    amounts = {"potential": 1000, "energy_use": 1000, "energy_unit": "t-CO2"}
    chosen = [Measure(e.id, "commercial", e.kind, e.id, potential_unit=e.potential_unit, **amounts) for e in entries]
    outcome = plan(LARGE, measures=tuple(chosen))
    alone = {entry.id: outcome.at("measures.alone", measure=entry.id, year=2030) for entry in entries}
    assert None not in alone.values()
    by_hand = {"industrial_lighting": 25.4, "ships": 1.7e6, "aircraft": 0.228, "shift_to_sea": 0.234, "railways": 157.1}
    assert {name: alone[name] for name in by_hand} == approx(by_hand)
    assert {entry.sector for entry in catalogue().values()} <= SECTORS.keys()


def test_a_measure_comes_in_evenly_and_what_is_already_in_place_is_not_counted_again():
    late, begun = entered("late", 100, start_year=2026, end_year=2029), entered("begun", 200, "manufacturing")
    outcome = plan(measures=(late, replace(begun, start_year=2011, end_year=2030)))
    assert [wedge(outcome, "late", year) for year in (2025, 2026, 2029, 2050)] == approx([0, 25, 100, 100])
    assert [wedge(outcome, "begun", year) for year in (2020, 2030)] == approx([0, 100])


def test_measures_on_the_same_emissions_compound_and_share_the_result():
    outcome = plan(measures=(entered("half", 300), entered("quarter", 150), entered("elsewhere", 100, "manufacturing")))
    assert outcome.at("measures.by_sector", sector="residential", year=2030) == approx(600 * 0.5 * 0.75)
    assert [wedge(outcome, name) for name in ("half", "quarter", "elsewhere")] == approx([250, 125, 100])
    assert outcome.at("measures.overlap", year=2030) == approx(75)


@pytest.mark.parametrize("counted_in", ["bau", "measures"])
def test_the_grid_falls_first_then_each_carrier_then_the_whole_sector(counted_in):
    chosen = entered("all", 40), entered("led", 100, carrier="electricity"), entered("stove", 50, carrier="fuel")
    outcome = plan(measures=chosen, grid=Grid(counted_in, **ELECTRICITY))
    # 200 t of electricity and 200 t of fuel are left after the grid; then 100 and 150; then a tenth off both.
    assert [wedge(outcome, name) for name in ("led", "stove", "all")] == approx([100, 50, 25])
    assert outcome.at("measures.by_sector", sector="residential", year=2030) == approx(225)
    assert wedge(outcome, GRID) == (approx(200) if counted_in == "measures" else None)


def test_a_saving_rate_may_act_on_a_share_of_the_sector():
    cars = Measure(
        "c", "residential", "rate", "next_generation_vehicles", energy_use=100, energy_unit="%", uptake_to=50
    )
    assert wedge(plan(measures=(cars,)), "c") == approx(600 * 0.5 * 0.407)


def test_a_measure_that_is_too_large_stops_at_zero_with_a_warning():
    outcome = plan(measures=(entered("huge", 5000),))
    assert outcome.at("measures.by_sector", sector="residential", year=2030) == 0
    assert "capped" in said(outcome["measures"], "warning")


def test_measures_that_cannot_count_are_named_and_the_others_still_do():
    unfinished = Measure("b", "manufacturing", "unit", "boilers")
    outcome = plan(measures=(unfinished, entered("trains", 10, "rail"), entered("good", 10)))
    assert outcome.at("measures.joint", year=2030) == approx(10)
    assert "until it has: Potential" in said(outcome["measures"], "warning")
    assert "does not cover its sector, Rail" in said(outcome["measures"], "warning")


def test_a_measure_on_a_sink_adds_to_the_removals():
    rows = [*TOWN, *LEVEL, *emitted(2020, forest=-100)]
    outcome = plan(rows, measures=(entered("thinning", 30, "forest"),), sinks=Sinks("gross_net"))
    assert outcome.at("targets.removals", year=2030) == approx(130)
    assert outcome.at("measures.gap", year=2030) == approx(1600 - 1080 - 130)


def test_adding_the_amount_that_closes_the_gap_closes_it():
    boilers = Measure("b", "manufacturing", "unit", "boilers", potential=2)
    others = entered("other", 200, "manufacturing"), entered("homes", 50)
    outcome = plan(measures=(boilers, *others))
    more = outcome.at("measures.to_close/b", year=2030)
    closed = plan(measures=(replace(boilers, potential=2 + more), *others))
    assert outcome.at("measures.gap", year=2030) > 0
    assert closed.at("measures.gap", year=2030) == approx(0, abs=1e-9)
    assert outcome.at("measures.to_close/b", year=2050) is None


def test_cost_per_tonne_is_over_the_lifetime_or_the_plan():
    lasting = entered("a", 100, cost=2_000_000, lifetime=10)
    open_ended = entered("b", 100, "manufacturing", cost=2_100_000, start_year=2030, end_year=2030)
    costs = plan(measures=(lasting, open_ended))["measures"]["cost_per_tonne"]
    assert (costs.at(measure="a"), costs.at(measure="b")) == approx((2000, 1000))


@settings(max_examples=15)
@given(
    st.lists(
        st.tuples(
            st.floats(0, 2000),
            st.sampled_from(["residential", "manufacturing"]),
            st.sampled_from(["electricity", "fuel", "any"]),
        ),
        min_size=1,
        max_size=6,
    )
)
def test_wedges_add_up_to_the_joint_effect_in_any_order_and_no_sector_goes_below_zero(drawn):
    chosen = [entered(f"m{n}", effect, sector, carrier=carrier) for n, (effect, sector, carrier) in enumerate(drawn)]
    outcome, backwards = (plan(measures=tuple(m), grid=Grid("measures", **ELECTRICITY)) for m in (chosen, chosen[::-1]))
    measures = outcome["measures"]
    assert measures["wedges"].quantity.sum("measure").grid.values == approx(
        measures["joint"].quantity.grid.values, abs=1e-6
    )
    assert measures["by_sector"].quantity.grid.values.min() >= 0
    assert wedge(outcome, "m0") == approx(wedge(backwards, "m0"), abs=1e-6)

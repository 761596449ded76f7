"""The town emitted 2,000 t in FY2013 and 1,600 t in FY2020. With 100 t of removals, −46% allows 1,180 t."""

import pytest
from pytest import approx

from kuiki.plans.methods.choices import Backcast, Measure, Sinks, Target
from kuiki.plans.methods.follow_up import follow_up, taken_on_trust
from kuiki.plans.methods.summaries import decisions
from support.plans import LEVEL, TOWN, basis_of, emitted, plan, said

WOODED = [*TOWN, *emitted(2020, forest=-90, urban_green=-10)]


def year_of(year, tonnes, **sinks):
    return emitted(year, manufacturing=tonnes - 500, residential=500, **sinks)


def followed(*rows):
    adopted = plan([*WOODED, *LEVEL], sinks=Sinks("gross_net"), targets=(Target(2030),))
    return follow_up(adopted, basis_of([*WOODED, *rows]))


@pytest.mark.parametrize(
    ("tonnes", "forest", "forest_later", "verdict"),
    [(1170, -90, -10, "achieved"), (1170, -40, -90, "missed"), (1220, -140, -140, "achieved")],
)
def test_a_target_that_has_come_is_judged_with_its_own_years_removals(tonnes, forest, forest_later, verdict):
    # Net of removals these are 1,070 t, 1,120 t and 1,070 t, against 1,080 t.
    then = year_of(2030, tonnes, forest=forest, urban_green=-10)
    later = year_of(2031, 1100, forest=forest_later, urban_green=-10)
    assert followed(*then).facts["verdicts"] == followed(*then, *later).facts["verdicts"] == {"2030": verdict}


def test_a_target_still_to_come_is_not_eased_by_a_good_year_for_sinks():
    assert followed(*year_of(2025, 1280, forest=-300, urban_green=-10))["needed"].at() == approx(100 / 5)


def test_a_sink_that_is_not_estimated_is_no_shortfall():
    progress = followed(*year_of(2025, 1280, urban_green=-10))
    assert progress["needed"].at() == approx(100 / 5)
    assert progress["removals"].at(year=2025) is None
    assert "not estimated for FY2025" in taken_on_trust(progress)[0].en


def test_a_target_above_the_base_year_has_no_share_achieved():
    adopted = plan(targets=(Target(2030, "own_rates"), Target(2050)), own_rates={2030: {"total": -5}})
    achieved = follow_up(adopted, basis_of([*TOWN, *year_of(2025, 2500)]))["achieved"]
    assert (achieved.at(year=2030), achieved.at(year=2050)) == (None, approx(-25))


def test_a_target_by_sector_that_counts_removals_has_no_figure_without_them():
    outcome = plan(targets=(Target(2030, "national_by_sector"),), sinks=Sinks("gross_net"))
    assert outcome.figure("targets.emissions") is None
    assert "type the removals" in said(outcome["targets"], "problem")


def test_rates_by_sector_in_one_year_leave_another_years_net_zero_as_it_is():
    rates = {2030: {"total": 40, "residential": 50}, 2050: {"total": 100}}
    targets = (Target(2030, "own_rates"), Target(2050, "own_rates"))
    outcome = plan([*WOODED, *LEVEL], targets=targets, own_rates=rates, sinks=Sinks("gross_net"))
    assert [outcome.at("targets.emissions", year=year) for year in (2030, 2050)] == approx([720 + 400, 100])
    # The total falls by 44%, so 40% is not its rate.
    assert decisions(outcome)["target/2030"][1].ja.endswith("家庭部門 50%、それ以外の部門・分野 40%")


@pytest.mark.parametrize(("way", "is_named"), [("backcast_linear", False), ("backcast_own_path", True)])
def test_waypoints_are_named_only_where_the_plan_follows_them(way, is_named):
    outcome = plan(targets=(Target(2030, way),), backcast=Backcast(waypoints={2030: 60}))
    assert ("60%" in decisions(outcome)["backcast"][1].en) == is_named


@pytest.mark.parametrize("period", [(2021, 2030), (2011, 2030), (2041, 2060)])
def test_cost_per_tonne_does_not_depend_on_how_much_of_a_measure_the_plan_covers(period):
    measure = Measure("m", "residential", "entered", name="m", effect=100, source="test", cost=2e6, lifetime=10,
                      start_year=period[0], end_year=period[1])  # fmt: skip
    assert plan(measures=(measure,)).at("measures.cost_per_tonne", measure="m") == approx(2e6 / (100 * 10))

import pytest
from pytest import approx

from kuiki.inventory.methods.indicators import HOUSEHOLDS, POPULATION, POPULATION_PROJECTION, SHIPMENTS
from kuiki.labels import UserError
from kuiki.plans.methods.choices import (
    Backcast,
    Bau,
    Driver,
    Measure,
    OtherTargets,
    PlanChoices,
    PrefectureRates,
    Sinks,
    Target,
)
from support.plans import LEVEL, TOWN, emitted, plan, said, yearly

FOREST = [*TOWN, *LEVEL, *emitted(2013, forest=-150), *emitted(2020, forest=-100)]


def by(method, *years):
    return tuple(Target(year, method) for year in years or (2030,))


def test_targets_by_sector_match_figure_2_7():
    sectors = {"manufacturing": 450, "commercial": 200, "residential": 200, "rail": 200, "energy_conversion": 100}
    outcome = plan(emitted(2013, **sectors), targets=by("national_by_sector"))
    guides = [outcome.at("targets.path_by_sector", year=2030, sector=sector) for sector in sectors]
    assert guides == approx([279, 98, 68, 130, 53])
    assert outcome.at("targets.emissions") == approx(628)


def test_other_gases_take_the_national_rate_of_their_gas():
    rows = emitted(2013, incineration_municipal=100, livestock__CH4=1, livestock__N2O=1, fluorinated_gases__SF6=0.01)
    expected = 100 * 0.85 + 28 * 0.89 + 265 * 0.83 + 235 * 1.27
    assert plan(rows, targets=by("national_by_sector")).at("targets.emissions") == approx(expected)


def test_the_national_total_reaches_every_target_year():
    outcome = plan(targets=by("national_total", 2030, 2035, 2040, 2045, 2050))
    assert [rate for _, rate, _ in outcome["targets"]["reduction"].cells()] == approx([46, 60, 73, 86.5, 100])


def test_another_base_year_keeps_the_national_target_against_fy2013_and_shows_both():
    outcome = plan(base_year=2020)
    assert outcome.at("targets.emissions", year=2030) == approx(1080)
    assert outcome.at("targets.reduction", year=2030) == approx(32.5)
    assert outcome.at("targets.reduction_2013", year=2030) == approx(46)


@pytest.mark.parametrize(
    ("method", "backcast", "reduction"),
    [
        ("backcast_linear", Backcast(), 45.946),
        ("backcast_constant_rate", Backcast(reduction=80), 52.263),
        ("backcast_own_path", Backcast(waypoints={2025: 20, 2035: 70}), 45),
    ],
)
def test_backcasts_match_the_known_answers(method, backcast, reduction):
    outcome = plan(targets=by(method), backcast=backcast)
    assert outcome.at("targets.reduction") == approx(reduction, abs=5e-4)


@pytest.mark.parametrize(
    ("choices", "sentence"),
    [
        ({"targets": by("backcast_constant_rate")}, "A constant rate never reaches zero. Make the long-term"),
        ({"targets": by("backcast_own_path")}, "Enter waypoints"),
        ({"targets": by("backcast_linear", 2060)}, "Make that year later"),
        ({"targets": by("backcast_linear"), "backcast": Backcast(2010)}, "Make it later"),
        ({"targets": by("national_by_sector", 2035)}, "end in FY2030. Choose another way"),
        ({"targets": by("prefecture_against_base")}, "you can type them"),
        ({"targets": by("measures_from_bau")}, "Add some on the Measures page"),
        ({"targets": by("own_rates"), "own_rates": {2030: {"residential": 5}}}, "remaining sectors: Manufacturing"),
        ({"targets": by("national_total"), "sinks": Sinks("gross_net")}, "type the removals"),
    ],
)
def test_a_target_that_cannot_be_set_says_what_to_do(choices, sentence):
    outcome = plan(**choices)
    assert outcome.figure("targets.emissions") is None
    assert sentence in said(outcome["targets"], "problem")


def test_a_target_year_before_the_base_year_is_refused():
    with pytest.raises(UserError, match="Choose a later target year or an earlier base year"):
        PlanChoices(targets=by("national_total", 2010))


def test_each_target_year_may_have_its_own_way_and_the_path_joins_them():
    outcome = plan(targets=(Target(2030, "national_by_sector"), Target(2050)))
    in_2030 = 1200 * 0.62 + 800 * 0.34
    assert [outcome.at("targets.path", year=year) for year in (2013, 2030, 2040, 2050)] == approx(
        [2000, in_2030, in_2030 / 2, 0]
    )


def test_the_prefectures_rates_apply_to_the_base_year_or_to_bau():
    rates = PrefectureRates(2013, {2030: {"total": 50, "residential": 75}}, {2030: {"total": 25}})
    compared = plan(prefecture=rates)["comparison"]["emissions"]
    assert compared.at(method="prefecture_against_base", year=2030) == approx(600 + 200)
    assert compared.at(method="prefecture_against_bau", year=2030) == approx(1200)
    assert compared.at(method="prefecture_against_bau", year=2050) is None


def test_measures_stack_from_the_base_year_or_from_bau():
    measure = Measure("m", "residential", "entered", name="Insulation", effect=300, source="survey")
    compared = plan(measures=(measure,))["comparison"]["emissions"]
    assert compared.at(method="measures_from_base", year=2030) == approx(1700)
    assert compared.at(method="measures_from_bau", year=2030) == approx(1300)


def test_own_rates_are_for_the_total_or_by_sector():
    assert plan(targets=by("own_rates"), own_rates={2030: {"total": 55}}).at("targets.emissions") == approx(900)
    by_sector = plan(targets=by("own_rates"), own_rates={2030: {"total": 50, "residential": 25}})
    assert by_sector.at("targets.reduction_by_sector", sector="residential") == approx(25)
    assert by_sector.at("targets.emissions") == approx(1200)


def test_cumulative_emissions_add_every_year_of_the_path():
    outcome = plan(targets=by("backcast_linear", 2050))
    assert outcome.at("targets.cumulative") == approx(2000 * 38 / 2)
    assert outcome.at("comparison.bau_cumulative") == approx(1800 * 8 + 1600 * 30)


def test_a_target_no_lower_than_bau_is_warned_of():
    assert "takes no measures at all" in said(plan(targets=by("own_rates"), own_rates={2030: {"total": 10}})["targets"])


@pytest.mark.parametrize(("accounting", "allowed"), [("separate", 1080), ("gross_net", 1180)])
def test_counted_removals_make_room_for_emissions(accounting, allowed):
    outcome = plan(FOREST, sinks=Sinks(accounting))
    assert outcome.at("inventory.base") == 2000
    assert outcome.at("targets.emissions", year=2030) == approx(allowed)
    assert outcome.at("targets.reduction", year=2030) == approx(46)
    assert outcome.at("targets.removals", year=2030) == approx(100)


def test_net_zero_leaves_as_much_as_the_sinks_remove():
    outcome = plan(FOREST, sinks=Sinks("net", {2030: 120, 2050: 200}))
    assert outcome.at("targets.emissions", year=2050) == approx(200)
    assert outcome.at("targets.net", year=2050) == approx(0)


def test_removals_add_to_a_target_that_is_built_up_by_sector():
    outcome = plan(FOREST, targets=by("national_by_sector"), sinks=Sinks("gross_net"))
    assert outcome.at("targets.reduction") == approx((1 - (1016 - 100) / 2000) * 100)


def test_intensities_keep_the_register_as_their_basis():
    people = [*yearly(POPULATION, {2013: 500, 2020: 400}), *yearly(POPULATION_PROJECTION, {2020: 100, 2030: 90})]
    homes = yearly(HOUSEHOLDS, {2013: 200, 2020: 160})
    bau = Bau(drivers={"residential": Driver("households", "values", values={2030: 144})})
    other = plan([*TOWN, *people, *homes], bau=bau)["other_targets"]
    assert [other["per_person"].at(year=year) for year in (2013, 2020, 2030)] == approx([4, 4, 1080 / 360])
    assert other["intensity/residential"].at(year=2030) == approx(800 * 0.54 / 144)


def test_a_trend_stands_in_for_an_activity_whose_current_year_is_not_published():
    other = plan([*TOWN, *LEVEL, *yearly(SHIPMENTS, {2013: 600, 2019: 500})])["other_targets"]
    assert [other["intensity/manufacturing"].at(year=year) for year in (2013, 2020, 2030)] == approx([2, 2, 648 / 500])


def test_sectors_add_up_to_the_total_all_along_the_path():
    chosen = (Target(2030, "backcast_constant_rate"), Target(2040, "own_rates"), Target(2050))
    rates = {2040: {"total": 60, "residential": 90}}
    targets = plan(FOREST, targets=chosen, own_rates=rates, backcast=Backcast(2050, 80), sinks=Sinks("net"))["targets"]
    assert targets["path_by_sector"].quantity.sum("sector").grid.values == approx(targets["path"].quantity.grid.values)


def test_energy_and_productivity_targets():
    chosen = OtherTargets({2030: 20}, {2013: 50, 2020: 45}, {2013: 1000, 2030: 1080})
    other = plan([*TOWN, *LEVEL, *yearly(POPULATION, {2020: 400})], other=chosen)["other_targets"]
    assert other["energy"].at(year=2030) == approx(40)
    assert other["energy_per_person"].at(year=2030) == approx(100)
    assert [other["productivity"].at(year=year) for year in (2013, 2030, 2050)] == [500, approx(1000), None]
    assert "or type it" in said(plan()["other_targets"])

import json

import pytest
from pytest import approx

from kuiki.inventory.methods.indicators import POPULATION_PROJECTION
from kuiki.inventory.methods.local_statistics import ELECTRICITY_DEMAND, RENEWABLE_CAPACITY
from kuiki.labels import UserError
from kuiki.plans.methods.choices import Grid, Measure, OtherTargets
from kuiki.plans.methods.outcome import freeze_outcome, thaw_outcome
from kuiki.plans.methods.records import dump
from kuiki.plans.methods.renewables.choices import Biomass, Demand, Partner, Renewables, Site, Supply
from support.plans import LEVEL, TOWN, plan, said, yearly

FALLING_GRID = Grid("measures", 0.5, {"residential": 800})
ROOFS = {"solar_building": Supply(existing=1, potential=10, other={2030: 2, 2050: 4})}


def outcome_of(rows=(), choices=None, **entered):
    return plan((*TOWN, *LEVEL, *rows), sections={"renewables": dump(Renewables(**entered))}, **(choices or {}))


def renewables(*arguments, **entered):
    return outcome_of(*arguments, **entered)["renewables"]


def test_hamamatsus_self_sufficiency_matches_figure_3_8():
    a_megawatt = 8760 * 0.151
    added = {2030: (1_370_160 - 698_556) / a_megawatt, 2050: (2_215_000 - 698_556) / a_megawatt}
    found = renewables(
        supply={"solar_land": Supply(generation=698_556, other=added), "large_hydro": Supply(generation=2_330_241)},
        demand=Demand(4_996_340, values={2030: 4_700_000, 2050: 4_500_000}),
    )
    for suffix, printed in (("_without_large_hydro", [14.0, 29.2, 49.2]), ("", [60.6, 78.7, 101.0])):
        later = [found[f"share{suffix}"].at(year=year) for year in (2030, 2050)]
        assert [found[f"share_now{suffix}"].at(), *later] == approx(printed, abs=0.05)
    assert found["generation_total"].at(year=2050) == approx(4_545_241)


def test_the_third_tier_of_figure_3_9_comes_to_its_printed_total():
    megawatts = {"solar_building": 100, "solar_land": 50, "biomass": 80}
    found = renewables(supply={name: Supply(other={2030: each}) for name, each in megawatts.items()})
    assert found["added_by_tier"].at(year=2030, tier="other") == 230
    assert found["generation_total"].at(year=2030) == approx(746_790)


def test_tiers_add_to_what_exists_and_an_empty_year_keeps_the_one_before():
    wind = Supply(existing=4, capacity_factor=25, planned={2030: 1}, zoned={2050: 3}, other={2030: 2, 2050: 5})
    found = renewables(supply={"onshore_wind": wind})
    assert [found["capacity_total"].at(year=year) for year in (2030, 2050)] == [7, 13]
    assert found["generation_total"].at(year=2030) == approx(7 * 2190)
    assert [found["path"].at(year=year) for year in (2020, 2025, 2040)] == approx([4, 5.5, 10])
    assert "less is added" in said(renewables(supply={"biomass": Supply(other={2030: 2, 2050: 1})}), "warning")


def test_loaded_statistics_fill_the_page_and_a_typed_value_comes_first():
    rows = [
        *yearly(RENEWABLE_CAPACITY, {2019: 400, 2022: 500}, "solar_building"),
        *yearly(ELECTRICITY_DEMAND, {2019: 5000, 2022: 6000}),
    ]
    found = renewables(rows)
    assert found["share_now"].at() == approx(0.5 * 1200.12 / 6000 * 100)
    assert found["goal"].at(year=2030, yardstick="national_low") == approx(2160)
    assert found["shortfall"].at(year=2030, yardstick="national_high") == approx(2280 - 600.06)
    assert "Solar on land" in said(found, "note") and not found.facts["has_target"]
    assert renewables(rows, {"current_year": 2020})["existing_total"].at() == approx(0.4)
    assert renewables(rows, supply={"solar_building": Supply(existing=2)})["existing_total"].at() == 2


def test_with_nothing_known_there_is_no_share_and_nothing_stops_the_plan():
    found = renewables()
    assert not {"share", "share_now", "capacity_total"} & found.figures.keys()
    assert {notice.level for notice in found.notices} == {"note"}
    assert "demand by municipality" in said(found)


def test_a_technology_with_no_capacity_factor_is_named_and_left_out():
    found = renewables(supply=ROOFS | {"hydro": Supply(existing=5), "geothermal": Supply(existing=0)})
    assert found["generation"].at(year=2030, technology="hydro") is None
    assert found["generation_total"].at(year=2030) == approx(3 * 1200.12)
    assert "Capacity factor (Small and medium hydro)" in said(found, "warning")
    assert "Geothermal" not in said(found, "warning")


def test_a_target_above_the_potential_is_a_warning_and_still_counts():
    found = renewables(supply={"solar_land": Supply(existing=2, potential=5, other={2030: 3, 2050: 4})})
    assert "FY2050, 6 MW, is above the potential, 5 MW" in said(found, "warning")
    assert found["capacity_total"].at(year=2050) == 6
    assert found["room"].at(technology="solar_land") == 3
    assert "above the potential" in said(renewables(supply=ROOFS, demand=Demand(20_000), shares={2030: 70}), "warning")
    assert not said(renewables(supply=ROOFS, demand=Demand(20_000), shares={2030: 60}), "warning")


@pytest.mark.parametrize(
    ("demand", "expected"),
    [
        (Demand(1000), 1000),
        (Demand(1000, "growth", -1), 1000 * 0.99**10),
        (Demand(1000, "national_total", in_2013={"total": 2000}), 1746),
        (Demand(1000, values={2030: 700}), 700),
        (
            Demand(
                outlook="national_by_sector",
                in_2013={"industry": 1000, "commercial": 2000, "residential": 3000, "transport": 100},
            ),
            913 + 1852 + 2235 + 129.9,
        ),
    ],
)
def test_future_demand(demand, expected):
    assert renewables(demand=demand)["demand"].at(year=2030) == approx(expected)


def test_demand_follows_the_population_from_the_year_of_its_statistic():
    rows = [*TOWN, *yearly(POPULATION_PROJECTION, {2020: 100, 2050: 70}), *yearly(ELECTRICITY_DEMAND, {2022: 980})]
    outcome = plan(rows, sections={"renewables": {"demand": {"outlook": "population"}}})
    assert outcome.at("renewables.demand", year=2030) == approx(900)


def test_the_national_outlook_without_fy2013_says_what_to_enter():
    found = renewables(demand=Demand(1000, "national_by_sector", in_2013={"industry": 1}))
    assert "demand" not in found
    assert "Electricity demand in FY2013 (Residential)" in said(found, "warning")


@pytest.mark.parametrize(
    ("site", "kilowatts"),
    [
        (Site("detached_houses", amount=10_000, too_old=25, uptake=50), 1670 * 0.864 * 0.75 * 0.5),
        (Site("apartments", amount=2, unit="MW", vacant=10), 1800),
        (Site("public_buildings", amount=10_000), 555),
        (Site("farmland", amount=3, unit="ha", excluded=1), 800),
        (Site("ground", amount=1, unit="ha"), 1110),
        (Site("onshore_wind", amount=2, unit="km2", excluded=0.5), 15_000),
        (Site("offshore_wind", amount=100, unit="ha"), 8000),
    ],
)
def test_a_site_is_area_times_density_less_its_deductions(site, kilowatts):
    assert renewables(sites=(site,))["added_by_tier"].at(year=2030, tier="zoned") == approx(kilowatts / 1000)


def test_heat_counts_from_its_year_against_heat_demand_and_final_energy():
    energy = OtherTargets({2050: 50}, {2013: 100, 2020: 90})
    found = renewables(
        choices={"other": energy},
        supply={"solar_heat": Supply(existing=100, other={2030: 50}), "solar_land": Supply(generation=1000)},
        sites=(Site("home_solar_heat", amount=1000, unit="GJ", year=2040),),
        demand=Demand(heat={2030: 3000}),
    )
    assert [found["heat_capacity_total"].at(year=year) for year in (2030, 2050)] == approx([150, 1014])
    assert found["heat_share"].at(year=2030) == approx(5)
    assert found["energy_share"].at(year=2050) == approx((1014 + 3600) / 50_000 * 100)


def test_the_biomass_balance_limits_biomass_power_and_heat():
    wood = Biomass(10_000, 3000, 2000, recoverable=50, converted=500, heat_value=9, to_power=20, to_heat=40)
    found = renewables(biomass={"forest_residues": wood}, supply={"biomass": Supply(existing=0, other={2030: 0.3})})
    names = ("unused", "use_rate", "available", "target", "power", "heat")
    assert [found[f"biomass_{name}"].at() for name in names] == approx([5000, 30, 3500, 4000, 2000, 14_400])
    assert found["potential"].at(technology="biomass") == approx(2000 / 7008)
    assert found["heat_potential_total"].at() == approx(14_400)
    assert "above the potential" in said(found, "warning")
    assert "Disposed of (Manure)" in said(renewables(biomass={"manure": Biomass(10, 3)}), "warning")


def test_the_national_outlook_is_shared_by_potential_and_the_backcast_is_a_straight_line():
    roofs = Supply(generation=1000, potential=50, national_outlook=1000, national_potential=20_000)
    found = renewables(supply={"solar_building": roofs}, demand=Demand(10_000))
    assert found["allotted_total"].at() == approx(2.5)
    assert found["goal"].at(year=2030, yardstick="by_potential") == approx(2.5 * 1200.12)
    assert found["shortfall"].at(year=2050, yardstick="by_potential") is None
    assert found["goal"].at(year=2030, yardstick="backcast") == approx(4000)


def test_what_goes_to_a_partner_leaves_the_areas_own_share():
    partners = (Partner("North", amounts={2030: 500}), Partner("City", False, {2030: 200, 2050: 1500}))
    found = renewables(supply={"hydro": Supply(generation=1000)}, demand=Demand(2000), partners=partners)
    assert (found["share"].at(year=2030), found["supply_share"].at(year=2030)) == approx((50, 65))
    assert "FY2050 the area would supply more" in said(found, "warning")


def test_what_goes_to_a_partner_also_takes_up_the_potential():
    # 1 MW at 50% gives 4,380 MWh. The goal takes 4,000 and the partner 500.
    chosen = {"supply": {"hydro": Supply(0, potential=1, capacity_factor=50, other={2030: 1})}, "demand": Demand(8000)}
    assert not said(renewables(**chosen, shares={2030: 50}), "warning")
    found = renewables(**chosen, shares={2030: 50}, partners=(Partner("City", False, {2030: 500}),))
    assert "takes 4,500 MWh" in said(found, "warning")


def test_unknown_generation_gives_no_share_and_a_national_potential_of_zero_is_named():
    found = renewables(demand=Demand(100), partners=(Partner("City", False, {2030: 3}),))
    assert "supply_share" not in found and found["exports_total"].at(year=2030) == 3
    found = renewables(supply={"solar_building": Supply(potential=4, national_outlook=1, national_potential=0)})
    assert "until it has: National potential" in said(found, "warning")


def test_the_gap_is_closed_at_the_factor_that_the_grids_fall_leaves():
    # 1,600 t against a target of 1,080 t; the fall takes 200 t of it.
    assert renewables(choices={"grid": Grid(current_factor=0.5)})["power_to_close"].at(year=2030) == approx(1040)
    found = renewables(choices={"grid": FALLING_GRID}, demand=Demand(800))
    assert found["power_to_close"].at(year=2030) == approx(1280)
    assert found["heat_to_close"].at(year=2030) == approx(320 / (0.0185 * 44 / 12))
    assert "would not close the gap in FY2030" in said(found)


def test_renewables_never_lower_emissions_and_a_measure_cannot_claim_more_than_is_added():
    def with_claim(tonnes):
        claim = Measure("m", "residential", "entered", "local_renewable_power", effect=tonnes, source="test")
        choices = {"grid": FALLING_GRID, "measures": (claim,)}
        return outcome_of(choices=choices, supply={"solar_building": Supply(existing=0, other={2030: 0.1})})

    assert with_claim(30).at("measures.total", year=2030) == approx(1600 - 200 - 30)
    assert with_claim(30).at("renewables.avoided", year=2030) == approx(120.012 * 0.6)
    assert "claim more" not in said(with_claim(30)["renewables"])
    assert "claim more" in said(with_claim(31)["renewables"], "warning")


def test_power_for_the_grid_is_not_a_measure_on_top_of_the_fall_of_its_factor():
    farm = Measure("m", "residential", "entered", "renewable_power", effect=30, source="test")
    assert plan(measures=(farm,)).at("measures.joint", year=2030) == approx(30)
    both = plan(measures=(farm,), grid=FALLING_GRID)
    assert both.at("measures.joint", year=2030) == approx(200)
    assert "not counted again" in said(both["measures"], "warning")


@pytest.mark.parametrize(
    ("make", "sentence"),
    [
        (lambda: Supply(capacity_factor=137), "capacity factor"),
        (lambda: Supply(other={2030: -1}), "negative"),
        (lambda: Site("hydro", amount=1, unit="ha"), "in one of: kW, MW"),
        (lambda: Site("ground", amount=1, excluded=2), "leaves out more"),
        (lambda: Biomass(10, 6, 5), "than arises"),
        (lambda: Biomass(to_power=40, to_heat=70), "100% or less"),
        (lambda: Demand(0), "above zero"),
        (lambda: Renewables({"coal": Supply()}), "coal"),
    ],
)
def test_impossible_input_gets_a_sentence(make, sentence):
    with pytest.raises(UserError, match=sentence):
        make()


def test_adoption_keeps_the_figures_and_their_explanations():
    outcome = outcome_of(supply=ROOFS | {"hydro": Supply(existing=1)}, demand=Demand(20_000), shares={2030: 50})
    numbers, steps = json.loads(json.dumps(freeze_outcome(outcome)))
    share = thaw_outcome(outcome.choices, numbers, lambda: steps).figure("renewables.share")
    assert share.at(year=2030) == share.step(year=2030).value == approx(3 * 1200.12 / 200)

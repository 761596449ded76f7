"""The fugitive methods, worked by hand, and how they combine."""

from itertools import combinations

import pytest
from pytest import approx

from kuiki.formulas import explain
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.fugitive import coal
from kuiki.inventory.methods.fugitive.activity import FUGITIVE_ACTIVITY, SOURCES
from kuiki.inventory.methods.fugitive.geothermal import HOURS, SHARES, STEAM_RATE
from kuiki.inventory.methods.fugitive.oil_and_gas import AMOUNTS
from support.methods import NEIGHBOUR, PREFECTURE, YEAR, given, inputs, masses

# Tonnes of gas in a tonne of steam, for the sheet's mean plant and for 柳津西山.
MEAN_CO2, MEAN_CH4 = 0.0044 * 0.8015 * 1.447 / 0.598, 0.0044 * 0.005 * 0.525 / 0.598
YANAIZU_CO2 = 0.0296 * 0.9605 * 1.447 / 0.598
CO2_PER_CH4 = 0.0088 * 1.84 / 0.67


def activity(name, value, **more):
    return given(FUGITIVE_ACTIVITY, value, name, **more)


def plant(name, rate, hours, **more):
    return [given(STEAM_RATE, rate, f"{name}/steam", **more), given(HOURS, hours, name, **more)]


def amounts(**values):
    return [given(AMOUNTS[name], value) for name, value in values.items()]


def fugitive(method, *rows, plants=(), also=(), **more):
    options = {"geothermal_listed_plants": list(plants), "fugitive_detailed_methods": list(also)}
    return masses("fugitive", method, *rows, options=options, **more)


def step(method, *rows):
    return explain(Evaluation(inputs(*rows)).sector("fugitive", method).co2e)


def why_not(method, *rows):
    return " ".join(str(cause.label) for cause in step(method, *rows).missing())


@pytest.mark.parametrize(
    ("name", "amount", "expected"),
    [
        ("underground_coal", 1e6, {"CO2": 37 + 40, "CH4": 1500 + 1700}),
        ("open_cut_coal", 1e6, {"CO2": 19 + 1.6, "CH4": 800 + 67}),
        ("well_drilling", 10, {"CO2": 0.00028, "CH4": 0.0043}),
        ("well_testing", 10, {"CO2": 57, "CH4": 2.7, "N2O": 0.00068}),
        ("well_servicing", 10, {"CO2": 0.0048, "CH4": 0.64}),
        ("crude_onshore", 1e6, {"CO2": 130, "CH4": 1800}),
        ("crude_offshore", 1e6, {"CO2": 0.043, "CH4": 0.59}),
        ("crude_venting", 1e6, {"CO2": 95, "CH4": 720}),
        ("crude_flaring", 1e6, {"CO2": 41_000, "CH4": 25, "N2O": 0.64}),
        ("gas_onshore", 1e9, {"CO2": 82, "CH4": 2300}),
        ("gas_offshore", 1e9, {"CO2": 14, "CH4": 380}),
        ("gas_venting", 1e9, {"CO2": 130_000}),
        ("gas_processing", 1e9, {"CO2": 240, "CH4": 760}),
        ("gas_extraction_flaring", 1e9, {"CO2": 1200, "CH4": 0.76, "N2O": 0.021}),
        ("gas_processing_flaring", 1e9, {"CO2": 1800, "CH4": 1.2, "N2O": 0.025}),
        ("crude_refining", 1e6, {"CH4": 2.6}),
        ("crude_storage", 1e6, {"CH4": 0.029}),
        ("condensate_refining", 1e6, {"CH4": 2.4}),
        ("condensate_storage", 1e6, {"CH4": 0.026}),
        ("transport_pipeline", 1e6, {"CO2": 0.49, "CH4": 5.4}),
        ("transport_other", 1e6, {"CO2": 2.3, "CH4": 25}),
        ("transport_condensate", 1e6, {"CO2": 7.2, "CH4": 110}),
        ("gas_transport", 1e9, {"CH4": 120}),
        ("gas_works_lng", 10, {"CH4": 2.6}),
        ("gas_works_natural_gas", 10, {"CH4": 2.6}),
        ("city_gas_supply", 1e6, {"CH4": 9.5}),
        ("charcoal", 100, {"CH4": 4, "N2O": 0.008}),
        ("geothermal_steam", 1e6, {"CO2": 8700, "CH4": 17}),
    ],
)
def test_each_activity_is_multiplied_by_its_factors(name, amount, expected):
    assert fugitive("activity", activity(name, amount)) == approx(expected)


def test_an_activity_of_other_years_is_missing_and_not_zero():
    assert fugitive("activity", activity("charcoal", 100, year=2013), activity("gas_works_lng", 10))["CH4"] is None


def test_a_plant_from_the_list_needs_no_input():
    assert fugitive("geothermal_plants", plants=["yanaizu_nishiyama"], year=2013)["CO2"] == approx(
        211 * 7707 * YANAIZU_CO2
    )


def test_a_listed_plant_holds_its_last_year_and_a_closed_one_stays_closed():
    result = fugitive("geothermal_plants", plants=["yanaizu_nishiyama", "onikobe"], year=2024)
    assert result["CO2"] == approx(149 * 8252 * YANAIZU_CO2)


def test_an_own_plant_takes_the_mean_gas_until_its_own_is_entered():
    rows = plant("A", 100, 8000)
    assert fugitive("geothermal_plants", *rows) == approx({"CO2": 800_000 * MEAN_CO2, "CH4": 800_000 * MEAN_CH4})
    rows += [given(SHARES["gas"], 1, "A", year=2013), given(SHARES["co2"], 90, "A", year=2022)]
    assert fugitive("geothermal_plants", *rows)["CO2"] == approx(800_000 * 0.009 * 1.447 / 0.598)


@pytest.mark.parametrize(("year", "steam"), [(2015, 90 * 7500), (2020, 80 * 7000), (2013, None)])
def test_a_gap_is_interpolated_and_the_last_year_held_but_not_the_first(year, steam):
    rows = [*plant("A", 100, 8000, year=2014), *plant("A", 80, 7000, year=2016)]
    assert fugitive("geothermal_plants", *rows, year=year)["CO2"] == (steam and approx(steam * MEAN_CO2))


@pytest.mark.parametrize("year", [2010, 2020])
def test_a_plant_emits_nothing_before_it_opens_and_after_it_closes(year):
    rows = [*plant("A", 100, 8000, year=2014), *(given(STEAM_RATE, "NO", "A/steam", year=y) for y in (2013, 2015))]
    assert fugitive("geothermal_plants", *rows, year=year) == {"CO2": 0, "CH4": 0}


def test_a_binary_plant_emits_nothing():
    assert fugitive("geothermal_plants", given(STEAM_RATE, 50, "B/binary"), given(HOURS, 8000, "B")) == {
        "CO2": 0,
        "CH4": 0,
    }


def test_a_plant_with_no_hours_is_not_estimated():
    assert why_not("geothermal_plants", given(STEAM_RATE, 50, "A/steam")) == "Hours the wells ran (A)"


@pytest.mark.parametrize("name", ["柳津西山", "柳津西山地熱発電所", "Yanaizu Nishiyama plant"])
def test_a_listed_plant_entered_again_by_name_counts_once(name):
    rows = plant(name, 100, 8000, year=2023)
    for year, steam in ((2023, 800_000), (2013, 211 * 7707)):
        result = fugitive("geothermal_plants", *rows, plants=["yanaizu_nishiyama"], year=year)
        assert result["CO2"] == approx(steam * YANAIZU_CO2)


def test_a_prefecture_gathers_its_municipalities_plants_and_mines():
    rows = [*plant("A", 100, 8000), *plant("A", 50, 8000, area=NEIGHBOUR), given(coal.CLOSED_MINES, 1, "2010/dry")]
    result = fugitive("geothermal_plants", *rows, also=["coal_mines"], area=PREFECTURE)
    assert result["CH4"] == approx(1_200_000 * MEAN_CH4 + 0.545 * 871 / 3.7)


def test_an_underground_mine_takes_the_years_factor_less_what_it_recovers():
    rows = [
        given(coal.UNDERGROUND_COAL, 100_000, "M"),
        given(coal.RECOVERED_METHANE, 50_000, "M/mining"),
        given(coal.RECOVERED_METHANE, 10_000, "M/post_mining"),
    ]
    # FY2020: 1.4 kg/t in mining and 2.5 m³/t after it. Recovery leaves CO2 as it is.
    assert fugitive("coal_mines", *rows) == approx({"CH4": 140 + 167.5 - 33.5 - 6.7, "CO2": 307.5 * CO2_PER_CH4})


def test_measured_methane_takes_the_place_of_the_factor():
    rows = [given(coal.UNDERGROUND_COAL, 100_000, "M"), given(coal.MEASURED_METHANE, 1_000_000, "M")]
    assert fugitive("coal_mines", *rows)["CH4"] == approx(670 + 167.5)


def test_recovering_more_than_a_mine_releases_is_refused():
    rows = [given(coal.UNDERGROUND_COAL, 1000, "M"), given(coal.RECOVERED_METHANE, 1e6, "M/mining")]
    assert "More is recovered than would have been released (M, mining)" in why_not("coal_mines", *rows)


def test_recovery_under_a_misspelt_mine_names_the_production_it_lacks():
    rows = [given(coal.UNDERGROUND_COAL, 1000, "M"), given(coal.RECOVERED_METHANE, 1, "N/mining")]
    assert "Coal mined underground (N)" in why_not("coal_mines", *rows)


def test_open_cut_takes_the_chapters_methane_and_the_manuals_co2():
    assert fugitive("coal_mines", given(coal.OPEN_CUT_COAL, 1e6, "M")) == approx({"CH4": 770 + 67, "CO2": 20.6})


@pytest.mark.parametrize(
    ("closure", "share"), [(1925, 0.05), (1950, 0.265), (1951, 0.4), (1975, 0.4), (1976, 0.54), (2020, 0.545)]
)
def test_closed_mines_decay_from_their_year_of_closure(closure, share):
    rows = [given(coal.CLOSED_MINES, 2, f"{closure}/dry", year=2013), given(coal.CLOSED_MINES, 5, "1960/flooded")]
    methane = 2 * share * 1300 * 0.67 / (1 + 0.27 * (YEAR - closure))
    assert fugitive("coal_mines", *rows) == approx({"CH4": methane, "CO2": methane * CO2_PER_CH4})


@pytest.mark.parametrize("closure", ["1960/flooded", "2021/dry", "2030/dry"])
def test_flooded_mines_and_those_not_yet_closed_emit_nothing(closure):
    assert fugitive("coal_mines", given(coal.CLOSED_MINES, 3, closure)) == {"CO2": 0, "CH4": 0}


def test_methane_recovered_from_closed_mines_is_taken_off():
    rows = [given(coal.CLOSED_MINES, 1, "２０２０年度/dry"), given(coal.RECOVERED_METHANE, 100_000, "M/closed")]
    assert fugitive("coal_mines", *rows)["CH4"] == approx(0.545 * 871 - 67)


@pytest.mark.parametrize("text", ["long ago", "1850", "65"])
def test_a_year_of_closure_that_cannot_be_read_is_named(text):
    assert f"“{text}” cannot be read" in why_not("coal_mines", given(coal.CLOSED_MINES, 1, f"{text}/dry"))


def test_an_oil_field_leaks_in_production_transport_venting_and_flaring():
    assert fugitive("oil_and_gas", *amounts(crude_produced=1000)) == approx(
        {"CH4": 1.45 + 0.025 + 1.38 + 0.138, "CO2": 0.27 + 0.0023 + 0.012 + 67, "N2O": 0.00064}
    )


def test_wells_tested_are_the_mean_of_drilled_and_successful_unless_given():
    assert fugitive("oil_and_gas", *amounts(wells_drilled=8, wells_successful=1))["N2O"] == approx(4.5 * 0.000068)
    assert fugitive("oil_and_gas", *amounts(wells_drilled=8, wells_tested=2))["N2O"] == approx(2 * 0.000068)
    assert fugitive("oil_and_gas", *amounts(wells_drilled="NO"))["N2O"] == 0
    assert why_not("oil_and_gas", *amounts(wells_drilled=8)) == "Successful exploratory wells"


def test_refining_by_gross_heat_is_turned_into_net():
    assert fugitive("oil_and_gas", *amounts(oil_refined_gross=100)) == approx({"CH4": 95 * 0.0907427})


def test_the_city_gas_network_needs_all_three_of_its_parts():
    rows = amounts(low_pressure_mains=1000, gas_customers=100_000)
    assert why_not("oil_and_gas", *rows) == "High-pressure city gas mains"
    assert fugitive("oil_and_gas", *rows, *amounts(high_pressure_mains=10)) == approx({"CH4": 1 + 0.411 + 0.0696})


DETAILED = {
    "geothermal_plants": (plant("A", 100, 8000), {"geothermal"}),
    "coal_mines": (
        [given(coal.UNDERGROUND_COAL, 1e5, "M"), given(coal.OPEN_CUT_COAL, 1e5, "N")],
        {"underground_coal", "open_cut_coal"},
    ),
    "oil_and_gas": (
        amounts(**dict.fromkeys(AMOUNTS, 10)),
        set(SOURCES) - {"geothermal", "underground_coal", "open_cut_coal", "charcoal"},
    ),
}


def activities(sources):
    return [activity(row.item, 1000) for source in sources for row in SOURCES[source]]


@pytest.mark.parametrize(
    "used", [names for count in (1, 2, 3) for names in combinations(DETAILED, count)], ids="+".join
)
def test_with_everything_entered_twice_each_source_counts_once(used):
    everything = activities(SOURCES) + [row for rows, _ in DETAILED.values() for row in rows]
    rest = set(SOURCES).difference(*(DETAILED[name][1] for name in used))
    parts = [fugitive("activity", *activities(rest)), *(fugitive(name, *DETAILED[name][0]) for name in used)]
    expected = {gas: sum(part.get(gas, 0) for part in parts) for gas in ("CO2", "CH4", "N2O")}
    for chosen in used:
        assert fugitive(chosen, *everything, also=used) == approx(expected, rel=1e-12)


def test_the_activity_method_takes_nothing_from_the_detailed_ones():
    rows = [activity("geothermal_steam", 1e6), *plant("A", 100, 8000)]
    assert fugitive("activity", *rows, also=DETAILED, plants=["mori"]) == approx({"CO2": 8700, "CH4": 17})


def test_an_activity_stays_where_the_detailed_method_has_nothing_for_its_source():
    rows = [activity("crude_refining", 1e6), activity("underground_coal", 1000), *amounts(pipeline_length=10)]
    rows.append(given(coal.CLOSED_MINES, 1, "2020/dry"))
    assert fugitive("oil_and_gas", *rows, also=["coal_mines"])["CH4"] == approx(2.6 + 3.2 + 3.63 + 0.545 * 871)


def test_the_explanation_says_which_of_two_entries_was_used():
    steam = activity("geothermal_steam", 1e6)
    assert "which is not added" in str(step("geothermal_plants", steam, *plant("A", 100, 8000)).notes()[0])
    later = step("geothermal_plants", steam, *plant("A", 100, 8000, year=2022))
    assert later.value == approx(8700 + 17 * 28)
    assert "activity times factor is used" in str(later.notes()[0])

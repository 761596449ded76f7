import pytest

from kuiki.formulas import UnitError, explain
from kuiki.inventory.methods.carriers import CARRIER_CARBON, CARRIER_ENERGY, METERED_USE
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.given import OWN_EMISSIONS
from kuiki.inventory.methods.indicators import (
    CARBON,
    EMPLOYEES,
    HOUSEHOLDS,
    OWN_FACTOR,
    PUBLISHED_EMISSIONS,
    SHIPMENTS,
)
from kuiki.inventory.methods.local_statistics import RENEWABLE_CAPACITY
from support.methods import NEIGHBOUR, PREFECTURE, TOWN, given, inputs, masses

HOMES = [
    given(HOUSEHOLDS, 100),
    given(HOUSEHOLDS, 300, area=NEIGHBOUR),
    given(CARBON, 12, "residential", area=PREFECTURE),
]


def in_force(sector, *rows, **more):
    return [(f.year, f.method, f.t_co2e, f.status) for f in Evaluation(inputs(*rows, **more)).sector(sector).figures()]


def test_the_denominator_is_the_sum_of_municipalities_unless_the_prefecture_has_its_own():
    assert masses("residential", "prefecture_share", *HOMES) == {"CO2": pytest.approx(11_000)}
    own = given(HOUSEHOLDS, 500, area=PREFECTURE)
    assert masses("residential", "prefecture_share", *HOMES, own) == {"CO2": pytest.approx(8_800)}


def test_a_municipality_with_no_row_leaves_the_denominator_missing_and_is_named():
    data = inputs(*HOMES, given(SHIPMENTS, 1, area="13203"))
    (cause,) = explain(Evaluation(data).sector("residential").co2e).missing()
    assert (cause.label.en, dict(cause.place)["area"]) == ("Households", "13203")


def test_an_incomplete_list_of_areas_is_never_taken_for_the_whole():
    assert inputs(*HOMES).nation(HOUSEHOLDS).at() is None


def test_a_prefecture_needs_no_indicator_to_take_its_own_carbon():
    assert masses("residential", "prefecture_share", HOMES[2], area=PREFECTURE) == {"CO2": pytest.approx(44_000)}


def test_secret_shipments_count_as_zero_with_status_c_and_do_not_mark_the_neighbours():
    rows = [
        given(SHIPMENTS, "C"),
        given(SHIPMENTS, 5, area=NEIGHBOUR),
        given(CARBON, 3, "manufacturing", area=PREFECTURE),
    ]
    assert in_force("manufacturing", *rows) == [(2020, "prefecture_share", 0, "C")]
    assert in_force("manufacturing", *rows, area=NEIGHBOUR) == [(2020, "prefecture_share", pytest.approx(11_000), "ok")]
    assert inputs(*rows).local(SHIPMENTS).at() is None


def test_employees_come_from_the_latest_census_at_or_before_the_year():
    rows = [given(EMPLOYEES, 10, "commercial", year=2014), given(EMPLOYEES, 20, "commercial", year=2021)]
    rows.append(given(EMPLOYEES, 99, "commercial", year=2014, area=PREFECTURE))
    data = inputs(*rows, years=(2013, 2020, 2022))
    assert [value for _, value, _ in data.local(EMPLOYEES, "commercial").cells()] == [None, 10, 20]
    assert [value for _, value, _ in data.prefecture(EMPLOYEES, "commercial").cells()] == [None, 99, 20]
    assert "FY2014" in explain(data.local(EMPLOYEES, "commercial"), year=2020).note.en


def test_the_chosen_method_comes_first_then_the_ministry_then_the_standard_method():
    rows = [
        *HOMES,
        given(PUBLISHED_EMISSIONS, 7, "residential", year=2019),
        given(OWN_EMISSIONS, 5, "residential/CO2", year=2018),
    ]
    chosen = {"years": range(2018, 2022), "methods": {"residential": "own_figure"}}
    assert in_force("residential", *rows, **chosen) == [
        (2018, "own_figure", 5, "ok"),
        (2019, "published", 7000, "ok"),
        (2020, "prefecture_share", pytest.approx(11_000), "ok"),
        (2021, "own_figure", None, "NE"),
    ]
    assert [row[2] for row in in_force("residential", *rows, **chosen, no_fallback=("residential",))] == [
        5,
        None,
        None,
        None,
    ]


def test_a_figure_reported_under_one_gwp_set_is_converted_through_its_mass():
    reported = given(OWN_EMISSIONS, 250, "livestock/CH4", unit="t-CO2e-AR4")
    chosen = {"methods": {"livestock": "own_figure"}}
    assert in_force("livestock", reported, **chosen)[0][2] == pytest.approx(280)
    assert in_force("livestock", reported, **chosen, gwp_set="AR4")[0][2] == pytest.approx(250)


def test_a_mixture_reported_under_another_gwp_set_is_not_estimated():
    reported = given(OWN_EMISSIONS, 250, "fluorinated_gases/HFCs", unit="t-CO2e-AR4")
    chosen = {"methods": {"fluorinated_gases": "own_figure"}}
    assert in_force("fluorinated_gases", reported, **chosen)[0][2:] == (None, "NE")
    assert in_force("fluorinated_gases", reported, **chosen, gwp_set="AR4")[0][2:] == (250, "ok")


def test_totals_under_different_gwp_sets_cannot_be_added():
    with pytest.raises(UnitError):
        Evaluation(inputs(*HOMES)).total() + Evaluation(inputs(*HOMES, gwp_set="AR4")).total()


def test_a_listed_member_that_lacks_one_year_is_missing_in_that_year():
    rows = [given(OWN_EMISSIONS, 1, "livestock/CH4", year=year) for year in (2019, 2020)]
    rows.append(given(OWN_EMISSIONS, 1, "livestock/N2O", year=2019))
    result = Evaluation(inputs(*rows, years=(2019, 2020))).sector("livestock", "own_figure")
    assert (result.co2e.at(year=2019), result.co2e.at(year=2020), result.estimated_co2e.at(year=2020)) == (
        293,
        None,
        28,
    )


def test_an_own_factor_applies_to_its_year_and_shows_as_own():
    data = inputs(given(OWN_FACTOR, 30, "gwp/AR5/CH4", unit="t-CO2e-AR5/t-CH4"), years=(2019, 2020))
    steps = [explain(data.gwp("CH4"), year=year) for year in (2019, 2020)]
    assert [(step.value, step.origin.kind) for step in steps] == [(28, "factor"), (30, "own_factor")]


def test_many_areas_at_once_give_what_each_gives_alone():
    together = Evaluation(inputs(*HOMES, area=[TOWN, NEIGHBOUR])).sector("residential").co2e
    assert [together.at(area=code) for code in (TOWN, NEIGHBOUR)] == pytest.approx([11_000, 33_000])


def test_a_prefecture_is_not_the_sum_of_the_few_towns_that_have_an_optional_value():
    def wind(*rows):
        return inputs(*HOMES, *rows, area=PREFECTURE).local(RENEWABLE_CAPACITY, "wind").at()

    ours = given(RENEWABLE_CAPACITY, 500, "wind")
    assert wind(ours) is None
    assert wind(ours, given(RENEWABLE_CAPACITY, 0, "wind", area=NEIGHBOUR)) == 500


def test_energy_use_says_when_it_is_not_from_the_chosen_method():
    def notes(*rows, **methods):
        energy = given(CARRIER_ENERGY, 40, "residential/city_gas", area=PREFECTURE)
        use = inputs(*HOMES, energy, *rows, methods=methods).energy("residential").sum("carrier")
        return [note for note in explain(use).notes() if "chosen" in note.en]

    assert notes(residential="metered") and notes(residential="own_figure")
    assert not notes(given(METERED_USE, 5, "residential/kerosene"), residential="metered")
    assert not notes() and not notes(residential="published")


def test_no_as_the_metered_electricity_of_homes_does_not_wipe_out_the_year():
    rows = [*HOMES, given(CARRIER_CARBON, 8, "residential/electricity", area=PREFECTURE)]
    rows += [given(METERED_USE, "NO", "residential/electricity")]
    methods = {"residential": "prefecture_share_actuals"}
    assert in_force("residential", *rows, methods=methods) == [(2020, "prefecture_share", pytest.approx(11_000), "ok")]

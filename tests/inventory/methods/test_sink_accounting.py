import pytest
from pytest import approx

from kuiki.formulas import assumption, explain, missing, nothing, total
from kuiki.inventory.methods.sink_accounting import (
    GROSS_NET,
    NET,
    SEPARATE,
    allowed_emissions,
    count_sinks,
    sinks_by_sector,
)
from kuiki.inventory.methods.sinks.forest_area import MANAGED_SO_FAR
from kuiki.inventory.methods.sinks.urban_green import CONSERVED_AREA
from kuiki.labels import Label
from support.methods import given, inputs

FOREST = [given(MANAGED_SO_FAR, area, year=year) for year, area in {2018: 100, 2019: 200, 2020: 600}.items()]


def all_sinks(data):
    return total(sinks_by_sector(data).values(), data.co2e)


def tonnes(value):
    return assumption(value, "t-CO2e-AR5", Label.plain("figure"))


def test_sinks_are_single_years_unless_staff_choose_an_average():
    assert all_sinks(inputs(*FOREST, methods={"forest": "managed_area"})).at() == approx(-600 * 2.46)


def test_an_average_reaches_back_beyond_the_inventory_and_needs_every_year():
    data = inputs(*FOREST, years=(2019, 2020), methods={"forest": "managed_area"}, options={"sink_average_years": "3"})
    sinks = all_sinks(data)
    assert explain(sinks, year=2020).value == approx(-300 * 2.46)
    assert {dict(cause.place)["year"] for cause in explain(sinks, year=2019).missing()} == {2017}


def test_the_total_of_sinks_is_missing_while_one_that_was_chosen_is():
    methods = {"forest": "managed_area", "urban_green": "conserved"}
    data = inputs(*FOREST, methods=methods)
    assert all_sinks(data).at() is None
    assert sinks_by_sector(data)["forest"].at() == approx(-1476)
    assert all_sinks(inputs(*FOREST, given(CONSERVED_AREA, 100, "managed"), methods=methods)).at() == approx(
        -1476 - 495
    )


def test_gross_net_sets_net_emissions_against_the_gross_base_year():
    account = count_sinks(GROSS_NET, tonnes(600), tonnes(-60), tonnes(1000))
    assert (account.assessed.at(), account.reduction.at(), account.from_sinks.at()) == approx((540, 46, 6))


def test_net_judges_the_year_alone():
    account = count_sinks(NET, tonnes(50), tonnes(-60), tonnes(1000))
    assert (account.assessed.at(), account.reduction) == (-10, None)


def test_separate_leaves_sinks_out_of_the_reduction():
    account = count_sinks(SEPARATE, tonnes(600), tonnes(-60), tonnes(1000))
    assert (account.assessed.at(), account.reduction.at(), account.sinks.at()) == approx((600, 40, -60))


def test_a_net_figure_needs_both_sides_but_not_an_inventory_with_sinks():
    unknown, none = missing("t-CO2e-AR5", Label.plain("figure")), nothing("t-CO2e-AR5")
    assert count_sinks(NET, tonnes(600), unknown).assessed.at() is None
    assert count_sinks(NET, none, tonnes(-60)).assessed.at() is None
    assert count_sinks(SEPARATE, none, tonnes(-60), tonnes(1000)).reduction.at() is None
    assert count_sinks(NET, tonnes(600), all_sinks(inputs())).assessed.at() == 600


@pytest.mark.parametrize(("way", "allowed"), [(GROSS_NET, 600), (NET, 600), (SEPARATE, 540)])
def test_removals_leave_room_under_a_target_that_counts_them(way, allowed):
    assert allowed_emissions(way, tonnes(540), tonnes(-60)).at() == allowed


def test_an_unknown_way_of_counting_is_refused():
    with pytest.raises(ValueError, match="not a way of counting"):
        count_sinks("both", tonnes(600), tonnes(-60))

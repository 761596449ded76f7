import math

import pytest
from hypothesis import example
from hypothesis import given as for_all
from hypothesis import strategies as st

from kuiki.formulas import constant
from kuiki.inventory.analysis import lmdi
from kuiki.inventory.analysis.change import change_tables
from kuiki.inventory.methods.indicators import EMPLOYEES, HOUSEHOLDS
from kuiki.labels import Label
from support.analysis import BASE, LATER, home_carriers, homes, metered, own, study
from support.methods import given

AMOUNTS = st.one_of(st.just(0.0), st.floats(1e-3, 1e9))
SIGNED = st.one_of(AMOUNTS, st.floats(-1e9, -1e-3))


def split(*links):
    chain = [(constant(before), constant(after)) for before, after in links]
    return [effect.at() for effect in lmdi.split(chain, [Label.plain("factor")] * len(chain))]


def test_three_factors_that_each_double_share_the_change_equally():
    assert split((1, 2), (10, 40), (100, 800)) == pytest.approx([700 / 3] * 3)


def test_factors_that_cancel_are_both_shown():
    assert split((1, 2), (100, 100)) == pytest.approx([100 * math.log(2), -100 * math.log(2)])


@pytest.mark.parametrize(
    ("links", "expected"),
    [
        ([(0, 5), (0, 50), (0, 70)], [70, 0, 0]),  # a new activity
        ([(4, 5), (50, 0), (70, 0)], [0, -70, 0]),  # it stopped using energy
        ([(4, 5), (50, 60), (70, 0)], [0, 0, -70]),  # its energy became carbon-free
        ([(4, 5), (10, -30)], [0, -40]),  # it turned into a removal
        ([(1, 2), (-10, -20)], [-10, 0]),  # twice the activity, twice the removal
    ],
)
def test_a_zero_or_a_change_of_sign_goes_to_the_factor_that_causes_it(links, expected):
    assert split(*links) == pytest.approx(expected)


@for_all(st.tuples(AMOUNTS, AMOUNTS), st.tuples(AMOUNTS, AMOUNTS), st.tuples(SIGNED, SIGNED))
@example((1, 3), (5, 2), (1e6, 1e6 + 1e-9))
def test_the_effects_add_up_to_the_change_and_turn_round_with_time(activity, energy, emissions):
    forward = split(activity, energy, emissions)
    backward = split(activity[::-1], energy[::-1], emissions[::-1])
    noise = 1e-9 * max(map(abs, emissions))
    assert math.fsum(forward) == pytest.approx(emissions[1] - emissions[0], abs=noise)
    assert forward == pytest.approx([-effect for effect in backward], rel=1e-6, abs=noise)


def test_a_metered_sector_splits_into_activity_energy_and_carbon():
    rows = [given(HOUSEHOLDS, 100, year=BASE), given(HOUSEHOLDS, 200, year=LATER)]
    rows += [*metered("residential", BASE, 1000, 0.5), *metered("residential", LATER, 1000, 0.25)]
    (table,) = change_tables(study({"residential": "metered"}, *rows))
    # 500 t to 250 t: households double, use per household halves, and the factor halves.
    effects = [table.value("total", cause) for cause in ("activity", "energy_intensity", "carbon_intensity")]
    assert effects == pytest.approx([250, -250, -250])


def test_with_no_energy_data_there_are_two_terms():
    (table,) = change_tables(study({"residential": None}, *homes(BASE), *homes(LATER, households=200)))
    assert [column.id for column in table.columns] == ["before", "activity", "intensity", "after", "change"]
    assert (table.value("total", "activity"), table.value("total", "intensity")) == pytest.approx((11_000, 0))


def test_energy_from_another_method_than_the_emissions_is_not_used():
    rows = [*homes(BASE), *homes(LATER), *home_carriers(BASE), *home_carriers(LATER)]
    rows += [own("residential", 10, BASE), own("residential", 8)]
    (table,) = change_tables(study({"residential": "own_figure"}, *rows))
    assert table.value("residential", "intensity") == pytest.approx(-2)


def test_what_has_no_activity_or_changes_method_is_not_split_and_a_sector_of_one_year_is_left_out():
    rows = [*homes(BASE), *homes(LATER), own("residential", 9_000), own("rail", 5, BASE), own("rail", 7)]
    sectors = dict.fromkeys(["residential", "rail", "livestock"], "own_figure")
    (table,) = change_tables(study(sectors, *rows, own("livestock", 1, gas="CH4")))
    assert table.value("total", "unsplit") == table.value("total", "change") == pytest.approx(-1_998)
    assert [str(table.row(sector).remark) for sector in ("residential", "rail")] == [
        "The two years have different methods",
        "Not known for FY2013, FY2020: Population",
    ]
    assert "Livestock" in str(table.notes[0])


def test_one_census_behind_both_years_is_pointed_out():
    rows = [own("commercial", 5, BASE), own("commercial", 7), given(EMPLOYEES, 30, "commercial", year=2012)]
    (table,) = change_tables(study({"commercial": "own_figure"}, *rows))
    assert "the survey of FY2012 in both years" in str(table.row("commercial").remark)

import pytest

from kuiki.inventory.analysis.recalculation import Calculation, Recalculation
from kuiki.inventory.methods.evaluation import Evaluation
from support.analysis import LATER, by_id, covering, metered, own


def calculation(sectors, *rows, **more):
    return Calculation(covering(sectors, *rows, years=(LATER,), **more))


def reasons(before, after, row="total"):
    table = by_id(Recalculation(before, after).tables(LATER))["sectors"]
    return {cell.column.id: cell.value for cell in table.cells(table.row(row))}


def test_data_factors_and_method_each_take_their_part():
    before = calculation({"commercial": "metered"}, *metered("commercial", LATER, 1000, 0.5))
    after = calculation({"commercial": "own_figure"}, *metered("commercial", LATER, 800, 0.4), own("commercial", 350))
    expected = {"before": 500, "data": -100, "factors": -80, "method": 30, "after": 350, "change": -150}
    assert reasons(before, after) == pytest.approx(expected)


def test_another_gwp_set_counts_as_factors():
    sectors, cattle = {"livestock": "own_figure"}, own("livestock", 10, gas="CH4")
    found = reasons(calculation(sectors, cattle, gwp_set="AR4"), calculation(sectors, cattle, gwp_set="AR5"))
    assert (found["data"], found["factors"], found["method"]) == pytest.approx((0, 280 - 250, 0))


def test_a_sector_that_joins_counts_as_method_and_its_past_is_not_shown_as_zero():
    before = calculation({"rail": "own_figure"}, own("rail", 5))
    after = calculation({"rail": "own_figure", "aviation": "own_figure"}, own("rail", 5), own("aviation", 7))
    assert reasons(before, after, "aviation") == {
        "before": None,
        "data": 0,
        "factors": 0,
        "method": 7,
        "after": 7,
        "change": 7,
    }
    assert reasons(before, after)["after"] == 12


def test_a_stored_figure_that_todays_formula_does_not_give_is_a_part_of_its_own():
    now = calculation({"rail": "own_figure"}, own("rail", 5))
    stored = [figure._replace(t_co2e=8.0) for figure in Evaluation(now.data).figures()]
    found = reasons(Calculation(now.data, stored), calculation({"rail": "own_figure"}, own("rail", 6)))
    assert (found["before"], found["data"], found["formulas"], found["change"]) == (8, 1, -3, -2)


def test_equal_calculations_have_nothing_to_explain():
    same = calculation({"rail": "own_figure"}, own("rail", 5))
    assert Recalculation(same, same).tables(LATER) == []

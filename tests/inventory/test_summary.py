import pytest

from kuiki.inventory.methods.evaluation import Figure
from kuiki.inventory.summary import Amount

NUMBERS = {"ok": 5.0, "NO": 0.0, "IE": 0.0, "NE": None, "C": None}


@pytest.mark.parametrize(
    ("parts", "status"),
    [("NO NO", "NO"), ("NO NE", "NE"), ("IE NE", "NE"), ("NO C", "NE"), ("C NE", "NE"), ("C C", "C"), ("ok NE", "ok")],
)
def test_a_sum_has_a_notation_key_only_if_that_holds_for_all_of_it(parts, status):
    figures = [Figure("01100", 2013, "rail", "CO2", "own_figure", None, NUMBERS[key], key) for key in parts.split()]
    assert Amount(tuple(figures)).status == status

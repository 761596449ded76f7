from pytest import approx

from kuiki.inventory.methods.waste.composting import COMPOSITION, INDUSTRIAL, NIGHT_SOIL, REFUSE
from support.methods import given, masses


def test_easy_matter_and_wood_take_factors_in_kilograms():
    rows = [given(REFUSE, 1000), given(NIGHT_SOIL, 170), given(INDUSTRIAL, 200, "sewage_sludge")]
    # Easy: 630 + 170 + 200 t. Wood: 370 t, and 60 t of bulking material.
    assert masses("composting", "activity", *rows) == approx({"CH4": 0.96 + 0.1505, "N2O": 0.27 + 0.000645})


def test_local_shares_replace_the_defaults_and_may_not_exceed_the_whole():
    rows = [given(REFUSE, 1000), given(COMPOSITION, 100, "food")]
    assert masses("composting", "activity", *rows) == {"CH4": None, "N2O": None}
    assert masses("composting", "activity", *rows, given(COMPOSITION, 0, "wood")) == approx({"CH4": 0.96, "N2O": 0.27})

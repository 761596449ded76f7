import pytest

from kuiki.formulas import explain
from kuiki.inventory.methods.business.industries import INDUSTRY_CARBON, INDUSTRY_CARRIER_CARBON, INDUSTRY_ENERGY
from kuiki.inventory.methods.business.industry_share import HEAVY_SHIPMENTS, INDUSTRY_METERED_USE, INDUSTRY_SHIPMENTS
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.indicators import SHIPMENTS
from support.methods import NATION, given, inputs

# The town makes 1% of the nation's food and 0.1% of its steel.
ROWS = [
    given(INDUSTRY_SHIPMENTS, 100, "food"),
    given(INDUSTRY_SHIPMENTS, 20, "steel"),
    *(
        given(indicator, value, breakdown, area=NATION)
        for indicator, value, breakdown in (
            (INDUSTRY_SHIPMENTS, 10_000, "food"),
            (INDUSTRY_SHIPMENTS, 20_000, "steel"),
            (HEAVY_SHIPMENTS, 15_000, "steelworks"),
            (INDUSTRY_CARBON, 300, "food"),
            (INDUSTRY_CARBON, 6_000, "steel"),
            (INDUSTRY_CARBON, 5_700, "steelworks"),
            (INDUSTRY_CARRIER_CARBON, 120, "food/electricity"),
            (INDUSTRY_ENERGY, 3_600, "food/electricity"),
            (INDUSTRY_ENERGY, 10_000, "food/fuel_oil_a"),
            (INDUSTRY_ENERGY, 200_000, "steel/coke"),
        )
    ),
]
METER = given(INDUSTRY_METERED_USE, 5_000, "food/electricity")
FUELS_CO2 = (100_000 * 0.0189 + 200_000 * 0.0294) * 44 / 12


def result(method, *rows, **options):
    return Evaluation(inputs(*ROWS, *rows, options=options)).sector("manufacturing", method).co2e


@pytest.mark.parametrize("method", ["industry_share", "industry_share_actuals"])
def test_each_industry_takes_its_share_of_the_nations_carbon_or_energy(method):
    assert result(method).at() == pytest.approx((3_000 + 6_000) * 44 / 12)
    assert result(method, industry_share_route="energy").at() == pytest.approx(10_000 * 0.453 + FUELS_CO2)


def test_metered_use_replaces_that_industrys_carrier_alone():
    method = "industry_share_actuals"
    assert result(method, METER).at() == pytest.approx((1_800 + 6_000) * 44 / 12 + 5_000 * 0.453)
    assert result(method, METER, industry_share_route="energy").at() == pytest.approx(5_000 * 0.453 + FUELS_CO2)
    use = inputs(*ROWS, METER, methods={"manufacturing": method}).energy("manufacturing")
    assert [use.at(carrier=carrier) for carrier in ("electricity", "coke")] == pytest.approx([18_000, 200_000])


def test_steelworks_can_be_left_out_of_carbon_and_shipments():
    expected = (3_000 + 300_000 * 20 / 5_000) * 44 / 12
    assert result("industry_share", industries_left_out=["steelworks"]).at() == pytest.approx(expected)


@pytest.mark.parametrize("route", ["carbon", "energy"])
def test_an_industry_with_only_some_of_its_inputs_is_not_dropped(route):
    paper = [given(INDUSTRY_SHIPMENTS, 5, "paper"), given(INDUSTRY_SHIPMENTS, 500, "paper", area=NATION)]
    assert result("industry_share", *paper, industry_share_route=route).at() is None
    meter = given(INDUSTRY_METERED_USE, 5, "paper/electricity")
    assert result("industry_share_actuals", meter, industry_share_route=route).at() is None


def test_a_secret_industry_counts_as_zero_only_by_choice():
    secret = given(INDUSTRY_SHIPMENTS, "C", "steel")
    assert result("industry_share", secret).at() is None
    partial = result("industry_share", secret, secret_industries="zero")
    assert (partial.at(), partial.status()) == (pytest.approx(11_000), "C")


def test_industries_that_fall_short_of_the_total_are_pointed_out():
    assert "fall short" in repr(explain(result("industry_share", given(SHIPMENTS, 200))))
    assert "fall short" not in repr(explain(result("industry_share", given(SHIPMENTS, 120))))

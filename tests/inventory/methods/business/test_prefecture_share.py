from itertools import product

import pytest

from kuiki.formulas import explain
from kuiki.inventory.methods import floor_space
from kuiki.inventory.methods.business.industries import INDUSTRY_CARBON
from kuiki.inventory.methods.business.prefecture_share import COMMERCIAL_FLOOR_AREA, MINING_EMPLOYEES
from kuiki.inventory.methods.carriers import CARRIER_CARBON, CARRIER_ENERGY, GROUPS, METERED_USE, with_electricity_of
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.indicators import CARBON, EMPLOYEES, PUBLISHED_EMISSIONS, SHIPMENTS
from kuiki.inventory.sample import sample_inputs
from kuiki.inventory.sample.world import FOREST, ISLAND
from support.methods import NATION, PREFECTURE, given, inputs, masses

SECTORS = ["manufacturing", "construction_mining", "agriculture_forestry_fishery", "commercial"]


def prefecture(sector, year=2020, electricity=6, **carbon):
    """12 kt-C of which electricity is 6, city gas 3 and oil 3; the town is a quarter of the prefecture."""
    basis = (SHIPMENTS, "") if sector == "manufacturing" else (EMPLOYEES, sector)
    carbon = {"electricity": electricity, "city_gas": 3, "oil_products": 3} | carbon
    there = {"area": PREFECTURE, "year": year}
    return [
        given(basis[0], 100, basis[1], year=year),
        given(basis[0], 400, basis[1], **there),
        given(CARBON, 6 + electricity, sector, **there),
        *(given(CARRIER_CARBON, carbon.get(group, 0), f"{sector}/{group}", **there) for group in GROUPS.items),
        *(
            given(CARRIER_ENERGY, energy, f"{sector}/{group}", **there)
            for group, energy in (("electricity", 144), ("city_gas", 200), ("oil_products", 160))
        ),
    ]


def co2(sector, method, *rows, **more):
    return masses(sector, method, *rows, **more)["CO2"]


def energy(sector, method, *rows, **more):
    use = inputs(*rows, methods={sector: method}, **more).energy(sector)
    return {place["carrier"]: value for place, value, _ in use.cells() if value}


@pytest.mark.parametrize("sector", SECTORS)
def test_the_standard_method_shares_out_carbon_and_energy(sector):
    assert co2(sector, "prefecture_share", *prefecture(sector)) == pytest.approx(11_000)
    expected = {"electricity": 36_000, "city_gas": 50_000, "oil_products": 40_000}
    assert energy(sector, "prefecture_share", *prefecture(sector)) == pytest.approx(expected)


@pytest.mark.parametrize("sector", SECTORS)
def test_metered_electricity_replaces_the_apportioned(sector):
    rows = [*prefecture(sector), given(METERED_USE, 8_000, f"{sector}/electricity")]
    assert co2(sector, "prefecture_share_actuals", *rows) == pytest.approx(5_500 + 8_000 * 0.453)
    expected = {"electricity": 28_800, "city_gas": 50_000, "oil_products": 40_000}
    assert energy(sector, "prefecture_share_actuals", *rows) == pytest.approx(expected)


@pytest.mark.parametrize("area", [FOREST, ISLAND])
@pytest.mark.parametrize("sector", SECTORS)
def test_with_no_metered_energy_category_c_is_exactly_category_a(sector, area):
    evaluation = Evaluation(sample_inputs(area))
    plain, actual = (
        [(figure.t_co2e, figure.status) for figure in evaluation.sector(sector, method).figures()]
        for method in ("prefecture_share", "prefecture_share_actuals")
    )
    assert actual == plain
    assert all(tonnes is not None for tonnes, _ in plain)


def test_a_prefecture_swaps_its_own_carriers():
    rows = [*prefecture("commercial"), given(METERED_USE, 1_000, "commercial/city_gas", area=PREFECTURE, unit="千Nm3")]
    expected = 9_000 * 44 / 12 + 1_000 * 44.8 * 0.0136 * 44 / 12
    assert co2("commercial", "prefecture_share_actuals", *rows, area=PREFECTURE) == pytest.approx(expected)


def test_one_oil_product_replaces_its_group_only_if_staff_say_that_it_is_all():
    rows = [*prefecture("commercial"), given(METERED_USE, 100, "commercial/kerosene")]
    result = Evaluation(inputs(*rows)).sector("commercial", "prefecture_share_actuals").co2e
    assert result.at() == pytest.approx(11_000)
    assert "Kerosene is left out" in repr(explain(result))
    options = {"commercial_wholly_metered": ["oil_products"]}
    expected = 8_250 + 100 * 36.7 * 0.0185 * 44 / 12
    assert co2("commercial", "prefecture_share_actuals", *rows, options=options) == pytest.approx(expected)
    assert "oil_products" not in energy("commercial", "prefecture_share_actuals", *rows, options=options)


def test_feedstock_in_the_statistics_is_not_subtracted_from_the_sector():
    rows = [*prefecture("manufacturing", oil_products=20), given(METERED_USE, "NO", "manufacturing/fuel_oil_a")]
    options = {"manufacturing_wholly_metered": ["oil_products"]}
    assert co2("manufacturing", "prefecture_share_actuals", *rows, options=options) == pytest.approx(8_250)


def test_a_year_without_the_meter_reading_or_with_contradictory_carbon_is_not_estimated():
    method = ("commercial", "prefecture_share_actuals")
    assert co2(*method, *prefecture("commercial"), given(METERED_USE, 5, "commercial/electricity", year=2019)) is None
    assert co2(*method, *prefecture("commercial", city_gas=13), given(METERED_USE, 5, "commercial/city_gas")) is None


def test_energy_with_no_statistic_is_missing_even_beside_metered_electricity():
    rows = [row for row in prefecture("commercial") if row[0] != CARRIER_ENERGY.id]
    for carrier in ("electricity", "city_gas"):
        data = inputs(*rows, given(METERED_USE, 5, f"commercial/{carrier}"))
        assert data.outcome("commercial", "prefecture_share_actuals").energy().sum("carrier").at() is None


def test_commerce_can_be_shared_out_by_floor_area():
    rows = [given(COMMERCIAL_FLOOR_AREA, 10), given(COMMERCIAL_FLOOR_AREA, 100, area=PREFECTURE)]
    options = {"commercial_share_basis": "floor_area"}
    assert co2("commercial", "prefecture_share", *prefecture("commercial"), *rows, options=options) == pytest.approx(
        4_400
    )


def test_without_a_total_the_floor_area_is_that_of_the_estimate_by_use():
    def every(indicator, value, **more):
        members = product(*(axis.items for axis in indicator.breakdowns))
        return [given(indicator, value, "/".join(parts), **more) for parts in members]

    taxed = every(floor_space.TAXED_FLOOR_AREA, 10)
    none = (floor_space.PUBLIC_FLOOR_AREA, floor_space.SCHOOLS, floor_space.HOSPITAL_BEDS, floor_space.CLINICS)
    rows = [
        *prefecture("commercial"),
        *taxed,
        *(row for indicator in none for row in every(indicator, 0)),
        *every(floor_space.NATIONAL_FLOOR_AREA, 1, area=NATION),
        given(floor_space.SALES_FLOOR_AREA, 5),
        given(COMMERCIAL_FLOOR_AREA, 100 * len(taxed), area=PREFECTURE),
    ]
    options = {"commercial_share_basis": "floor_area"}
    assert co2("commercial", "prefecture_share", *rows, options=options) == pytest.approx(4_400)


def test_a_town_with_no_mining_can_leave_it_out():
    sector = "construction_mining"
    rows = [given(INDUSTRY_CARBON, 6, "mining", area=PREFECTURE), given(MINING_EMPLOYEES, 100, area=PREFECTURE)]
    result = co2(sector, "prefecture_share", *prefecture(sector), *rows, options={"has_mining": "no"})
    assert result == pytest.approx(6_000 / 300 * 100 * 44 / 12)


def test_holding_the_electricity_factor_undoes_a_cleaner_grid_even_under_a_published_figure():
    rows = [*prefecture("commercial", 2013), *prefecture("commercial", 2020, electricity=3)]
    data = inputs(*rows, given(PUBLISHED_EMISSIONS, 99, "commercial"))
    actual, held = (Evaluation(with_electricity_of(data, year)).sector("commercial").co2e.at() for year in (None, 2013))
    assert (actual, held) == pytest.approx((8_250, 11_000))


def test_a_figure_whose_electricity_is_unknown_says_that_it_is_not_held():
    data = inputs(*prefecture("commercial"), options={"fixed_electricity_year": "2013"})
    step = explain(Evaluation(data).sector("commercial").co2e)
    assert step.value == pytest.approx(11_000)
    assert "is not held" in repr(step)

from dataclasses import replace

import pytest

from kuiki.factors.table import FactorRow, Factors, FactorTable, bundled_table
from kuiki.formulas import constant, explain
from kuiki.inventory.methods.carriers import (
    AREA_FACTOR,
    SUPPLIER_FACTOR,
    SUPPLIER_SHARE,
    co2_factor,
    electricity_factor,
    gigajoules,
)
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.labels import Label
from support.methods import PREFECTURE, TOWN, given, inputs


def grid(*rows, year=2020, **options):
    factor = electricity_factor(inputs(*rows, years=(year,), options=options))
    return explain(factor, area=TOWN, year=year)


def share(supplier, percent, menu="all", **more):
    return given(SUPPLIER_SHARE, percent, f"electricity/{supplier}/{menu}", **more)


@pytest.mark.parametrize(
    ("fuel", "unit", "year", "expected"),
    [
        ("gasoline", "kL", 2022, 34.6),
        ("gasoline", "kL", 2023, 33.4),
        ("gasoline", "L", 2023, 0.0334),
        ("steam_coal", "t", 2008, 26.6),
        ("domestic_steam_coal", "t", 2022, 25.7),
        ("domestic_steam_coal", "t", 2023, 24.2),
        ("city_gas", "1000Nm3", 2020, 44.8),
        ("city_gas", "1000m3", 2023, 40.0),
        ("electricity", "MWh", 2020, 3.6),
    ],
)
def test_a_fuel_has_the_heat_value_of_its_year_and_unit(fuel, unit, year, expected):
    assert gigajoules(inputs(years=(year,)), fuel, constant(1, unit)).at() == pytest.approx(expected)


def test_a_heat_value_from_another_year_says_so():
    step = explain(gigajoules(inputs(years=(2020,)), "rpf", constant(1, "t")), year=2020)
    assert any("FY2023 is held" in str(leaf.note) for leaf in step.inputs())


def test_electricity_takes_the_supplier_then_the_area_then_the_default():
    own = given(AREA_FACTOR, 0.4, "electricity/basic")
    assert grid().value == pytest.approx(0.453)
    assert grid(own).value == pytest.approx(0.4)
    assert grid(own, share("A0001", 100)).value == pytest.approx(0.477)
    assert grid(own, share("unknown", 100)).value == pytest.approx(0.4)
    assert [leaf.origin.kind for leaf in grid(own).inputs()] == ["own_factor"]


def test_a_prefectures_factor_serves_its_municipalities_until_they_enter_their_own():
    above = given(AREA_FACTOR, 0.00039, "electricity/basic", area=PREFECTURE, unit="t-CO2/kWh")
    assert grid(above).value == pytest.approx(0.39)
    assert grid(above, given(AREA_FACTOR, 0.3, "electricity/basic")).value == pytest.approx(0.3)


def test_suppliers_are_weighted_by_share_and_found_by_name_or_number():
    rows = [
        share("（株）Ｆ－Ｐｏｗｅｒ", 50),
        share("町電力", 30),
        share("その他", 20),
        given(SUPPLIER_FACTOR, 0.1, "electricity/basic/町電力/all"),
    ]
    assert grid(*rows).value == pytest.approx(0.5 * 0.477 + 0.3 * 0.1 + 0.2 * 0.453)


@pytest.mark.parametrize("second", [30, 45, "NE"])
def test_shares_that_do_not_add_up_give_no_factor(second):
    step = grid(share("a0001", 60), share("a0002", second))
    assert step.value is None
    assert second == "NE" or "100%" in str(step.missing()[0].label)


def test_rounded_shares_are_accepted():
    rows = [share(supplier, 33.3) for supplier in ("a0001", "a0002", "a0003")]
    assert grid(*rows).value == pytest.approx((0.477 + 0.470 + 0.556) / 3)


@pytest.mark.parametrize(("menu", "expected"), [("a", 0.0), ("residual", 0.482), ("f", 0.482), ("all", 0.482)])
def test_the_adjusted_factor_is_the_menus_else_the_residual(menu, expected):
    assert grid(share("a0001", 100, menu), electricity_kind="adjusted").value == pytest.approx(expected)
    assert grid(share("a0001", 100, menu)).value == pytest.approx(0.477)


def test_a_basic_factor_never_stands_in_for_an_adjusted_one():
    basic = given(AREA_FACTOR, 0.4, "electricity/basic", year=2019)
    assert grid(basic, year=2019, electricity_kind="adjusted").value is None


def test_a_suppliers_factor_is_held_from_another_year_only_by_choice():
    rows = [share("a0001", 100, year=2021)]
    refused = grid(*rows, year=2021)
    assert refused.value is None
    assert "The area's emission factor" in str(refused.missing()[0].label)
    held = grid(*rows, year=2021, hold_supplier_factors="yes")
    assert held.value == pytest.approx(0.477)
    assert any("FY2020 is held" in str(leaf.note) for leaf in held.inputs())


def test_a_supplier_that_an_administrator_adds_is_used_unless_staff_have_their_own():
    key = "electricity/basic/a0999/all"
    added = FactorRow(key, Label.plain("係数：新電力"), 0.0002, "t-CO2/kWh", "", 2021, 2021, edition="new")
    edition = FactorTable([added, *(row for rows in bundled_table().rows.values() for row in rows)])
    for own, expected in (([], 0.2), ([given(OWN_FACTOR, 0.25, key, year=2021, unit="kg-CO2/kWh")], 0.25)):
        data = inputs(share("新電力", 100, year=2021), *own, years=(2021,))
        data.factors = replace(Factors(edition), own=data.factors.own)
        assert electricity_factor(data).at() == pytest.approx(expected)


def test_the_factor_can_be_held_at_a_base_year():
    rows = [given(AREA_FACTOR, 0.57, "electricity/basic", year=2013)]
    assert grid(*rows, fixed_electricity_year="２０１３").value == pytest.approx(0.57)
    assert "H25" in str(grid(*rows, fixed_electricity_year="H25").missing()[0].label)


def test_city_gas_and_heat_have_a_default_only_until_2022():
    data = inputs(years=(2022, 2023))
    gas, heat = co2_factor(data, "city_gas"), co2_factor(data, "heat")
    assert (gas.at(year=2022), heat.at(year=2022)) == pytest.approx((0.0136 * 44 / 12, 0.057))
    assert (gas.at(year=2023), heat.at(year=2023)) == (None, None)


def test_a_gas_suppliers_factor_is_per_cubic_metre():
    data = inputs(given(AREA_FACTOR, 2.05, "city_gas/basic", year=2023), years=(2023,))
    emissions = gigajoules(data, "city_gas", constant(100, "1000m3")) * co2_factor(data, "city_gas")
    assert emissions.to("t-CO2").at() == pytest.approx(205)

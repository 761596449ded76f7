"""The sources' own worked figures, read from their text, for every year printed.

Inputs are printed rounded, so an answer agrees if it lies in the range that their rounding allows.
"""

import re
from decimal import Decimal

import pytest

from kuiki.factors.derivations import carbon_balance, electricity, flue_gas, heat
from kuiki.factors.table import Factors, bundled_table
from kuiki.formulas import assumption, explain, nothing, total
from kuiki.labels import Label

NUMBER = re.compile(r"(?<![^\s])[0-9][0-9,]*(?:\.[0-9]+)?(?![^\s%])")


def given(value, unit):
    return assumption(float(value), unit, Label.plain("given"))


@pytest.fixture(scope="module")
def printed(sources):
    """`printed(file, line)` gives the numbers on that line."""
    texts = {name: next(sources.glob(f"{name}_*")).read_text().split("\n") for name in ("002", "003")}
    return lambda name, line: [Decimal(each.replace(",", "")) for each in NUMBER.findall(texts[name][line - 1])]


@pytest.fixture(scope="module")
def chapter(sources):
    """The numbers of the energy chapter's first line after `start` that begins with `text`."""
    lines = next(sources.glob("002_*")).read_text().split("\n")

    def numbers(text, start=507):
        line = next(line for line in lines[start:] if line.startswith(text))
        return [Decimal(each.replace(",", "")) for each in NUMBER.findall(line)]

    return numbers


def half(number):
    return float(Decimal(5).scaleb(number.as_tuple().exponent - 1))


def agrees(function, inputs, answer):
    values = [float(each) for each in inputs]
    result = function(*values).at()
    moved = ([*values[:i], values[i] + half(each), *values[i + 1 :]] for i, each in enumerate(inputs))
    return abs(result - float(answer)) <= half(answer) + sum(abs(function(*each).at() - result) for each in moved)


def general(own, delivered, wholesale=0, share=0, purchased=0):
    return electricity.general_supplier(
        *(given(own, "Gg-CO2"), given(100, "%"), given(wholesale, "Gg-CO2"), given(share, "1")),
        *(given(purchased, "Gg-CO2"), given(delivered, "GWh")),
    )


def test_general_suppliers_from_1990_to_1998(printed):
    years = list(zip(printed("003", 196), printed("003", 198), printed("003", 199), strict=True))
    assert len(years) == 9
    assert all(agrees(general, inputs, answer) for *inputs, answer in years)


def test_general_suppliers_in_1998_from_their_three_parts():
    parts = map(Decimal, ["251738.4", "798971.366", "44931.8", "0.617", "5932.8"])
    assert agrees(general, list(parts), Decimal("0.357225"))
    assert round(general(251738.4 + 33674.0, 798971).at(), 6) == 0.357225
    # The running text prints two other quotients for the same year, which its own figures do not give.
    for slip in ("0.35677", "0.35717"):
        assert not agrees(general, [Decimal("285412.4"), Decimal("798971")], Decimal(slip))


def test_purchased_power_is_turned_back_into_fuel():
    assert electricity.fuel_for_power(given(1000, "MWh"), given(40, "%")).to("GJ").at() == pytest.approx(9000)


def test_other_suppliers_from_1990_to_1998(printed):
    factors = printed("003", 599)
    for number in range(9):
        fuels, (*_, consumed, sold, _) = printed("003", 589 + number), printed("003", 628 + number)
        co2 = total(given(fuel, "PJ") * given(ef, "Gg-CO2/PJ") for fuel, ef in zip(fuels, factors, strict=True))
        factor = electricity.other_supplier(co2, given(consumed, "GWh"), given(sold, "GWh"))
        assert factor.at() == pytest.approx(float(printed("003", 640 + number)[-1]), abs=1.1e-5)
    assert round(factor.at(), 5) == 0.60175


def heat_factor(gas, lpg, coal, kerosene, oil, recycled, power, refuse, left_out, sold):
    fuels = [given(each, "GJ") for each in (gas, lpg, coal, kerosene, oil, recycled)]
    factors = [given(each, "Gg-CO2/PJ") for each in (51.30, 58.60, 90.00, 68.50, 71.60, 72.00)]
    co2 = total(fuel * factor for fuel, factor in zip(fuels, factors, strict=True))
    others = (given(power, "GJ"), given(0.36, "kg-CO2/kWh"), given(refuse, "GJ"), given(left_out, "GJ"))
    return heat.heat_supplier(total(fuels), co2, *others, given(sold, "GJ"))


def test_heat_from_1990_to_1998(printed):
    """The paper's text treats steam from power stations (from FY1994) as waste heat, but its table overlooks it."""
    for number in range(9):
        *fuels, cogeneration, refuse, factory, power, rdf, bled = [*printed("003", 1076 + number), 0][:12]
        _, sold, *_, answer = printed("003", 1115 + number)
        as_tabulated = [*fuels, power, refuse + rdf, cogeneration + factory, sold]
        as_described = [*fuels, power, refuse + rdf, cogeneration + factory + bled, sold]
        assert agrees(heat_factor, as_tabulated, answer), 1990 + number
        assert agrees(heat_factor, as_described, answer) == (1990 + number < 1994)
    assert [round(heat_factor(*each).at(), 4) for each in (as_tabulated, as_described)] == [0.0666, 0.0668]


def test_blast_furnace_gas_in_every_year_of_table_3_3(chapter):
    def factor(coal, coke, converter, made):
        charged = given(coal, "Gg-C") + given(coke, "Gg-C")
        return carbon_balance.blast_furnace_gas(charged, given(converter, "Gg-C"), given(made, "TJ"))

    rows = ["吹込用原料炭 Gg", "コークス Gg", "転炉ガス Gg", "高炉ガス TJ", "EF 高炉ガス"]
    years = list(zip(*map(chapter, rows), strict=True))
    assert (len(years), years[0][-1]) == (7, Decimal("27.28"))
    assert all(agrees(factor, inputs, answer) for *inputs, answer in years)


def test_city_gas_in_every_year_of_table_3_4(chapter):
    def factor(*inputs):
        return carbon_balance.city_gas(total(given(each, "Gg-C") for each in inputs[:-1]), given(inputs[-1], "TJ"))

    feedstock = [f"{name} Gg" for name in ("コークス炉ガス", "灯油", "製油所ガス", "LPG", "LNG", "国産天然ガス")]
    years = list(zip(*map(chapter, [*feedstock, "一般ガス TJ", "EF 一般ガス"]), strict=True))
    assert (len(years), years[0][-1]) == (7, Decimal("14.04"))
    assert all(agrees(factor, inputs, answer) for *inputs, answer in years)


def library(key):
    return Factors(bundled_table()).quantity(key, years=[2020])


@pytest.mark.parametrize(
    ("gas", "fuel", "expected"),
    [
        # Air ratio 21 / 14 = 1.5, so 8.9 + 4.75 Nm3 a litre; 2 ppm of it at 16 / 22.4 kg, over 39.1 MJ.
        ("CH4", "fuel_oil_a", 0.498721),
        # 9.85 + 5.4745 Nm3; 2 ppm at 44 / 22.4 kg, over 46.047 MJ.
        ("N2O", "city_gas", 1.307434),
    ],
)
def test_a_furnace_worked_by_hand(gas, fuel, expected):
    factor = flue_gas.fuel_furnace(library, gas, fuel, given(2, "ppm"), given(7, "%"))
    assert (factor.at(), str(factor.unit)) == (pytest.approx(expected, rel=1e-5), f"kg-{gas}/TJ")


@pytest.mark.parametrize("oxygen", [21, 25])
def test_flue_gas_with_as_much_oxygen_as_air_gives_no_factor(oxygen):
    step = explain(flue_gas.fuel_furnace(library, "CH4", "coke", given(2, "ppm"), given(oxygen, "%")))
    assert step.value is None
    assert all(cause.label or cause.note for cause in step.missing())


def test_an_electric_furnace_and_the_mean_of_measurements():
    # 22.4 ppm of 1,000 Nm3 is one mole, 16 g; over 1 GJ that is 16 kg/TJ.
    factors = [
        flue_gas.electric_furnace(library, "CH4", given(ppm, "ppm"), given(1000, "Nm3/h"), given(1000, "MJ/h"))
        for ppm in (22.4, 44.8)
    ]
    assert flue_gas.mean(factors).at() == pytest.approx(24)


def test_a_heat_supplier_with_no_electricity_needs_no_factor_for_it():
    unknown = assumption(None, "kg-CO2/kWh", Label.plain("unknown"))
    inputs = (given(100, "GJ"), given(5, "t-CO2"), nothing("MWh"), unknown, nothing("GJ"), nothing("GJ"))
    assert heat.heat_supplier(*inputs, given(80, "GJ")).at() == pytest.approx(0.0625)


def test_table_3_8_is_as_printed(sources):
    lines = next(sources.glob("002_*")).read_text().split("\n")[1040:1243]
    rows = [match.groups() for line in lines if (match := re.search(r" (l|kg|m3) (\S+) (\S+) (\S+) [123]\s*$", line))]
    table = bundled_table()
    fuels = [key.split("/")[1] for key in table.keys_under("flue_gas_volume")]
    assert len(rows) == 28
    for fuel, (unit, *numbers) in zip(fuels, rows, strict=True):
        typed = [table.rows[f"flue_{name}/{fuel}"][0] for name in ("gas_volume", "heat_value", "air_volume")]
        assert [row.value for row in typed] == [float(each.replace(",", "")) for each in numbers], fuel
        assert {row.unit.split("/")[1] for row in typed} == {{"l": "L", "m3": "Nm3"}.get(unit, unit)}

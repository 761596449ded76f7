"""The national inventory's printed answers, for every plant and year.

Inputs are printed rounded, so each answer is worked out with them at the bottom and at the top of their rounding, and
the printed answer's own range must meet that range.
"""

import csv
from dataclasses import replace
from decimal import Decimal
from functools import cache

import pytest

from kuiki.factors.table import BUNDLED, FactorTable, bundled_table
from kuiki.formulas import explain
from kuiki.formulas.uncertainty import uncertainty
from kuiki.inventory.methods.fugitive import coal
from kuiki.inventory.methods.fugitive.geothermal import PLANTS
from kuiki.inventory.methods.fugitive.national import TOPICS
from kuiki.inventory.methods.fugitive.oil_and_gas import TERMS
from support.methods import inputs

HALF_DIGIT = {
    (row["key"], row["year_from"]): float(Decimal(1).scaleb(Decimal(row["value"]).as_tuple().exponent)) / 2
    for name in ("geothermal_plants", "coal_mines", "oil_and_gas")
    for row in csv.DictReader((BUNDLED / "2024-04" / f"{name}.csv").read_text("utf-8").splitlines())
    if row["value"] not in ("NO", "NE")
}
# What the sources measured or derived and then rounded. Counts and default factors are exact.
ROUNDED = (
    "printed_",
    "geothermal_steam_rate",
    "geothermal_hours",
    "geothermal_gas_share",
    "geothermal_co2_share",
    "underground_mining_ch4",
    "national_underground_coal",
    "national_open_cut_coal",
    "national_mine_ch4_recovered",
    "national_gas_produced",
    "national_oil_refined",
    "national_pipeline_length",
    "oil_gas_pipelines_ch4",
    "oil_gas_venting_ch4",
)
DIVIDES = {"ch4_factor": ("national_underground_coal",)}


@cache
def comparisons(topic, direction=0, opposite=()):
    def moved(row):
        if row.value is None or not row.key.startswith(ROUNDED):
            return row
        step = HALF_DIGIT.get((row.key, str(row.year_from or "")), 0) * (
            -direction if row.key in opposite else direction
        )
        return replace(row, value=max(row.value + step, 0))

    return TOPICS[topic].comparisons(FactorTable(moved(row) for rows in bundled_table().rows.values() for row in rows))


def outside_rounding(topic, name):
    """How many printed cells there are, and those that the rounding cannot explain."""
    opposite = DIVIDES.get(name, ()) if topic == "coal" else ()
    low, high = (comparisons(topic, direction, opposite)[name].rows() for direction in (-1, 1))
    cells = [(bottom, top) for bottom, top in zip(low, high, strict=True) if None not in bottom]
    return len(cells), [
        place
        for (place, ours, printed), (_, ours_top, printed_top) in cells
        if ours > printed_top or printed > ours_top
    ]


@pytest.mark.parametrize("plant", PLANTS)
def test_steam_is_that_of_the_geothermal_sheets_table_5_in_every_year(plant):
    assert outside_rounding("geothermal", f"steam_{plant}") == (33, [])


@pytest.mark.parametrize("name", ["co2_factor", "ch4_factor"])
def test_every_plants_factor_is_that_of_table_2(name):
    assert outside_rounding("geothermal", name) == (21, [])


def test_yanaizu_nishiyama():
    figures = comparisons("geothermal")
    assert figures["co2_factor"].ours.at(plant="yanaizu_nishiyama") == pytest.approx(0.0688, abs=5e-5)
    assert figures["steam_yanaizu_nishiyama"].ours.at(year=2013) == pytest.approx(1626, abs=0.5)


@pytest.mark.parametrize(
    ("name", "cells"), [("mining", 28), ("ch4_factor", 28), ("co2_factor", 32), ("recovered", 32), ("open_cut", 7)]
)
def test_coal_figures_are_those_printed_in_every_year(name, cells):
    assert outside_rounding("coal", name) == (cells, [])


def test_the_unmeasured_years_of_table_1_lie_on_a_straight_line():
    factor = comparisons("coal")["ch4_factor"].printed
    line = [18.5 + (7.6 - 18.5) * step / 5 for step in range(6)]
    assert [factor.at(year=year) for year in range(1990, 1996)] == pytest.approx(line, abs=0.1)


def test_post_mining_factors_are_those_of_tables_3_and_4():
    data = inputs()
    volume = data.factor("underground_post_mining_volume")
    assert coal.methane_mass(data, volume).to("kg-CH4/t").at() == pytest.approx(1.7, abs=0.05)
    assert coal.seam_co2(data, coal.methane_mass(data, volume)).to("kg-CO2/t").at() == pytest.approx(0.040, abs=5e-4)


def test_open_cut_coal_gave_1_009_gg_in_fy1990():
    assert comparisons("coal")["open_cut"].ours.at(year=1990) == pytest.approx(1.009, abs=5e-4)


def test_closed_mines_gave_18_24_kt_in_fy2013():
    assert comparisons("coal")["closed"].ours.at(year=2013) == pytest.approx(18.24, abs=5e-3)


def test_underground_mines_follow_the_mine_sheet_and_not_the_older_chapter():
    comparison = comparisons("coal")["underground"]
    by_hand = 9471 * (18.5 + 2.5 * 0.67) / 1000 - 50.1 * 0.67
    assert next(comparison.rows()) == (1990, pytest.approx(by_hand), 132.63)


@pytest.mark.parametrize("name", sorted({f"{term.category}_{gas.lower()}" for term in TERMS for gas in term.gases}))
def test_oil_and_gas_are_those_of_table_3_32_in_every_year(name):
    assert outside_rounding("oil_and_gas", name) == (7, [])


@pytest.mark.parametrize(
    ("topic", "name", "step", "percent"),
    [
        ("coal", "open_cut", "CH₄ from open-cut mines, mining", 200),
        ("coal", "open_cut", "CH₄ from open-cut mines, post-mining", 200),
        ("oil_and_gas", "oil_ch4", "CH₄ from exploratory drilling", 27),
        ("oil_and_gas", "oil_ch4", "CH₄ from producing crude oil", 25),
        ("oil_and_gas", "oil_ch4", "CH₄ from refining", 25),
        ("oil_and_gas", "gas_ch4", "CH₄ from servicing wells", 27),
        ("oil_and_gas", "gas_ch4", "CH₄ from natural gas pipelines", 27),
        ("oil_and_gas", "gas_ch4", "CH₄ from making city gas from LNG", 26),
        ("oil_and_gas", "gas_ch4", "CH₄ from high-pressure mains", 27),
        ("oil_and_gas", "flaring_co2", "CO₂ from flaring at oil fields", 25),
    ],
)
def test_uncertainties_are_those_that_the_energy_chapter_states(topic, name, step, percent):
    steps = explain(comparisons(topic)[name].ours, year=2008).walk()
    assert round(uncertainty(next(each for each in steps if str(each.label) == step)).percent) == percent

"""Tables 5-1 to 5-9 against each other and against the manual's text."""

import re
import unicodedata

import pytest

from kuiki.factors.table import bundled_table
from kuiki.inventory.methods.carriers import FUELS

TABLE = bundled_table()
ROWS = [row for rows in TABLE.rows.values() for row in rows]
NUMBER = re.compile(r"[0-9]+\.[0-9]+")
# Names as printed, where the label is shorter.
PRINTED = {"揮発油": "gasoline", "原油": "crude_oil", "ークス炉ガス": "coke_oven_gas", "廃油": "waste_oil"}


def text_of(sources, prefix):
    return next(sources.glob(f"{prefix}_*.txt")).read_text(encoding="utf-8")


def printed_rows(sources, table):
    """The rows of a table of chapter 5 that hold numbers: their words, and their numbers."""
    chapter = text_of(sources, "004").rpartition("5. 排出係数一覧\n")[2]
    block = re.split(r"\n表 5-", chapter.partition(f"\n表 {table} ")[2])[0]
    lines = [unicodedata.normalize("NFKC", line).replace(" ", "") for line in block.splitlines() if line[:1] == "|"]
    cells = [[cell.rstrip("※") for cell in line.split("|") if cell] for line in lines]
    rows = [(row, [float(cell) for cell in row if NUMBER.fullmatch(cell)]) for row in cells]
    return [row for row in rows if row[1]]


def is_named(row, words):
    name = unicodedata.normalize("NFKC", row.label.ja.partition("：")[2].replace("（Nm³当たり）", ""))
    stems = [word.partition("(")[0] for word in words]
    if row.key.endswith("_plastics"):
        return name in words
    return name.partition("(")[0] in stems or any(PRINTED.get(stem) == row.key.split("/")[1] for stem in stems)


@pytest.mark.parametrize("table", ["5-1", "5-2", "5-3", "5-4", "5-5", "5-6"])
def test_each_fuel_has_the_numbers_of_its_printed_row(sources, table):
    ours = [row for row in ROWS if (row.publication, row.table) == ("manual", table)]
    printed = printed_rows(sources, table)
    for words, numbers in printed:
        assert [row.value for row in ours if is_named(row, words)] == numbers, words
    assert len(ours) == sum(len(numbers) for _, numbers in printed) > 0


def test_heat_times_carbon_gives_the_printed_co2_factor():
    co2_rows = [row for row in ROWS if row.key.startswith("fuel_co2")]
    assert len(co2_rows) == 84
    for row in co2_rows:
        family, fuel = row.key.split("/")
        year = row.year_from or 2020
        heat = TABLE.find(f"{family.replace('fuel_co2', 'heat_value')}/{fuel}", year, hold=False)
        carbon = TABLE.find(f"carbon_factor/{fuel}", year, hold=False)
        assert heat.value * carbon.value * 44 / 12 == pytest.approx(row.value, abs=0.00501), (row.key, year)
        assert heat.unit.partition("/")[2] == row.unit.partition("/")[2]


def test_the_catalogue_and_the_tables_list_the_same_fuels_and_lng_is_by_mass():
    assert {row.key.split("/")[1] for row in ROWS if row.key.startswith("heat_value")} == set(FUELS.by_id)
    assert {row.unit for row in TABLE.rows["heat_value/lng"]} == {"GJ/t"}


def test_the_electricity_factors_are_those_of_table_5_8_in_order(sources):
    printed = [number for _, numbers in printed_rows(sources, "5-8") for number in numbers if number < 1]
    assert [row.value for row in ROWS if (row.publication, row.table) == ("manual", "5-8")] == printed


def test_industrial_steam_follows_table_5_9_from_2023(sources):
    assert [TABLE.find("industrial_steam", 2023).value] == printed_rows(sources, "5-9")[0][1]
    assert TABLE.find("industrial_steam", 2022).value == 0.060


@pytest.mark.parametrize(
    "key",
    ["electricity/basic/general_utilities/all", "electricity/basic/other_suppliers/all", "heat/basic/default/all"],
)
def test_the_factors_of_the_1990s_are_a_row_of_the_paper(sources, key):
    assert " ".join(f"{TABLE.find(key, year).value:.3f}" for year in range(1990, 1999)) in text_of(sources, "003")


def test_no_supplier_factor_may_be_held():
    assert not any(row.hold for row in ROWS if row.key.split("/")[0] in ("electricity", "city_gas", "heat"))

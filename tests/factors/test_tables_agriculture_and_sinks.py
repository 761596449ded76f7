"""The agriculture and sink factor files against the manual's own text, and against each other."""

import csv
import re
from pathlib import Path

import pytest

import kuiki

FOLDER = Path(kuiki.__file__).parent / "factors" / "data" / "2024-04"
ROWS = [
    row
    for name in ("agriculture_crops", "agriculture_livestock", "sinks")
    for row in csv.DictReader((FOLDER / f"{name}.csv").read_text(encoding="utf-8").splitlines())
]
VALUES = {row["key"]: None if row["value"] == "NA" else float(row["value"]) for row in ROWS}
LABELS = {row["key"]: row["label_ja"] for row in ROWS}
NUMBER = re.compile(r"(\d+(?:\.\d+)?)( \[.*)?|-")


@pytest.fixture(scope="module")
def manual(sources):
    return next(sources.glob("004_*.txt")).read_text(encoding="utf-8")


def printed(manual, table):
    """The rows of a table that hold numbers, across page breaks, as lists of cells; a dash is None."""
    title = table.replace("-", " ?-")
    block = re.search(rf"^表 {title} [^\n]*\n\n((?:\|[^\n]*\n|\n)+)", manual, re.MULTILINE)[1]
    rows = [[parsed(cell.strip()) for cell in line.strip("|").split("|")] for line in block.splitlines()]
    return [row for row in rows if numbers(row)]


def parsed(cell):
    match = NUMBER.fullmatch(cell)
    return cell if not match else float(match[1]) if match[1] else None


def numbers(row):
    return [cell for cell in row if not isinstance(cell, str)]


def family(name):
    return {key.removeprefix(f"{name}/"): value for key, value in VALUES.items() if key.startswith(f"{name}/")}


def of_table(table):
    return [VALUES[row["key"]] for row in ROWS if row["table"] == table]


def two_columns(rows, width):
    """A table printed in two halves side by side, as one list of rows."""
    return [half for half in [row[:width] for row in rows] + [row[width:] for row in rows] if numbers(half)]


@pytest.mark.parametrize(
    "table",
    ["1-71", "1-81", "1-82", "1-83", "1-84", "1-87", "1-88", "1-89", "1-120", "1-121", "1-125", "1-127", "1-128"]
    + [f"5-{number}" for number in (28, 29, 30, 31, 33, 35, 36, 38, 39)],
)
def test_table_has_the_printed_values_in_order(manual, table):
    assert of_table(table) == [value for row in printed(manual, table) for value in numbers(row)]


@pytest.mark.parametrize("table", ["1-76", "1-92"])
def test_burned_shares_are_as_printed(manual, table):
    assert of_table(table) == [row[-1] for row in printed(manual, table)]


def test_dry_fractions_and_residue_ratios_are_as_printed(manual):
    rows = two_columns(printed(manual, "1-75"), 4)
    assert list(family("crop_dry_fraction").values()) == [row[2] for row in rows]
    assert list(family("crop_residue_ratio").values()) == [row[3] for row in rows]


def test_residue_ratios_for_burning_are_as_printed_but_for_the_empty_soybean(manual):
    assert of_table("1-91") == [2.1 if row[-1] == "大豆" else row[-1] for row in printed(manual, "1-91")]


def test_residue_factors_are_as_printed_but_for_the_lost_strawberry(manual):
    ours = family("residue_n2o")
    assert ours.pop("strawberry") == 0.000063
    rows = two_columns(printed(manual, "5-32"), 3)
    assert list(ours.values()) == [row[2] for row in rows]
    for crop, row in zip(ours, rows, strict=True):
        assert crop.startswith(("rice", "green_cereals")) or row[0].split()[0] in LABELS[f"residue_n2o/{crop}"]


@pytest.mark.parametrize("table", ["5-40", "5-41"])
def test_burning_factors_are_as_printed(manual, table):
    assert of_table(table) == [row[2] for row in two_columns(printed(manual, table), 3)]


@pytest.mark.parametrize(
    ("name", "table", "lost"),
    [
        ("manure_ch4", "5-34", {"pig/urine/composting": 0.0030}),
        (
            "manure_n2o",
            "5-37",
            {f"{kind}/mixed/incineration": 0.0016 for kind in ("dairy_cattle", "beef_cattle", "pig")},
        ),
    ],
)
def test_manure_factors_are_as_printed_row_by_row(manual, name, table, lost):
    ours = family(name)
    assert {key: ours.pop(key) for key in lost} == lost
    keys = iter(ours)
    for row in printed(manual, table):
        *_, heading, _, value = [cell for cell in row if cell != ""]
        system, _, animal = heading.replace("处", "処").rstrip("）").partition("（")
        key = next(keys)
        # A row that names neither kind of cattle, or of poultry, is shipped once for each.
        for each in [key] if animal or key.startswith("pig") else [key, next(keys)]:
            assert ours[each] == value, each
            assert system in LABELS[f"{name}/{each}"]
            assert animal in LABELS[f"{name}/{each}"]
    assert next(keys, None) is None


def test_tree_coefficients_are_as_printed_species_by_species(manual):
    rows = printed(manual, "1-119")
    for species, row in zip(family("wood_density"), rows, strict=True):
        keys = [f"tree_expansion/{species}/young", f"tree_expansion/{species}/mature"]
        keys += [f"tree_root_ratio/{species}", f"wood_density/{species}"]
        assert [VALUES[key] for key in keys] == numbers(row)[:4]
        assert row[0] == "〃" or row[0].replace("チヨ", "チョ") in LABELS[keys[-1]]
    assert list(family("tree_carbon_fraction").values()) == [value for row in rows for value in numbers(row)[4:]]


def test_urban_greenery_is_as_printed(manual):
    rows = [numbers(row) for row in printed(manual, "1-124")]
    assert list(family("urban_green_growth/hokkaido").values()) == [row[0] for row in rows]
    assert list(family("urban_green_growth/elsewhere").values()) == [row[-1] for row in rows]
    assert list(family("urban_green_soil").values()) == numbers(printed(manual, "1-126")[0])


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("forest_kyoto_share", "便宜的な係数である「{:g}」"),
        ("tree_young_age_limit", "≤林齢 {:g}年"),
        ("unpruned_woodland_share", "無剪定樹林地率 {:g}%"),
        ("street_tree_density/hokkaido", "北海道：{:g} 本/ha"),
        ("street_tree_density/elsewhere", "北海道以外：{:g} 本/ha"),
        ("urban_green_age_limit/early", "整備後 0~{:g} 年"),
        ("urban_green_age_limit/late", "成長期間を {:g} 年"),
        ("urban_green_age_limit/extended", "造成後 31～{:g} 年"),
    ],
)
def test_value_from_running_text_is_as_printed(manual, key, words):
    assert words.format(VALUES[key]) in manual


@pytest.mark.parametrize("name", ["paddy_water_share", "manure_handling_share", "manure_system_share"])
def test_shares_add_up_to_the_whole(name):
    sums = {}
    for key, value in family(name).items():
        whole = key.rpartition("/")[0]
        sums[whole] = sums.get(whole, 0) + (value or 0)
    assert sums == pytest.approx(dict.fromkeys(sums, 100), abs=0.11)


@pytest.mark.parametrize(
    ("material", "carbon_atoms", "molar_mass"),
    [("calcium_carbonate", 1, 100.09), ("dolomite", 2, 184.4), ("urea", 1, 60.06)],
)
def test_lime_and_urea_factors_follow_from_their_chemistry(material, carbon_atoms, molar_mass):
    assert VALUES[f"soil_amendment_co2/{material}"] == round(carbon_atoms * 44.01 / molar_mass, 2)


@pytest.mark.parametrize("name", ["field_burned_share", "manure_handling_share", "manure_system_share"])
def test_table_printed_twice_is_the_same_both_times(name):
    assert family(name) == family(f"{name}_reprint") != {}


def test_removal_factors_follow_from_the_figures_that_the_manual_gives_for_them():
    assert VALUES["managed_forest_removal"] == round((40295.47 / 16029.71 + 38887.72 / 16097.89) / 2, 2)
    assert VALUES["forest_kyoto_share"] == round((3821 + 125) / 5714, 1)
    assert list(family("conserved_green_removal").values()) == pytest.approx([1.35 * 44 / 12, 0.42 * 44 / 12])

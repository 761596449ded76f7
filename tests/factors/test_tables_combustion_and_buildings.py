"""Tables 5-12 to 5-21 and 1-26 to 1-31, against the sources' text and against each other."""

import csv
import re
from decimal import Decimal
from pathlib import Path

import pytest

import kuiki

FOLDER = Path(kuiki.__file__).parent / "factors" / "data" / "2024-04"
ROWS = [
    row
    for name in ("combustion_stationary.csv", "combustion_mobile.csv", "buildings.csv")
    for row in csv.DictReader((FOLDER / name).read_text(encoding="utf-8").splitlines())
]
VALUES = {row["key"]: row["value"] for row in ROWS}
CELL = re.compile(r"(NO|-|[\d,.]+) ?(?:m²\s*/床|m²\s*/所数|%)?")
USES = ("office", "restaurant", "retail", "school", "hospital", "hotel", "entertainment", "other")
CARRIERS = ("electricity", "city_gas", "lpg", "fuel_oil_a", "kerosene", "heat")
# Lines of table 5-14 that are out by ten in the manual's text, with the ordinance's value.
CORRECTED = {
    9027: "1.6e-6",
    9029: "9.0e-8",
    9030: "1.6e-6",
    9038: "4.7e-8",
    9041: "2.1e-7",
    9043: "1.4e-7",
    9047: "5.8e-7",
    9049: "8.5e-7",
    9051: "5.7e-7",
    9052: "9.0e-8",
}


def number(text):
    return "NO" if text in ("NO", "-") else Decimal(text.replace(",", ""))


def amount(key):
    return 0 if VALUES[key] == "NO" else float(VALUES[key])


def lines_of(sources, prefix):
    return next(sources.glob(f"{prefix}_*.txt")).read_text(encoding="utf-8").split("\n")


def printed(lines, first, last):
    found = []
    for line_number in range(first, last + 1):
        line = lines[line_number - 1].replace(" ²", "²")
        if line.startswith("|") and "| 00 | 05 |" not in line:
            cells = [match[1] for cell in line.split("|") if (match := CELL.fullmatch(cell.strip()))]
            found += [number(CORRECTED.get(line_number, cell)) for cell in cells]
    return found


@pytest.mark.parametrize(
    ("table", "first", "last"),
    [
        ("5-12", 8966, 9003),
        ("5-13", 9006, 9014),
        ("5-14", 9019, 9054),
        ("5-15", 9057, 9065),
        ("5-16", 9070, 9093),
        ("5-17", 9094, 9121),
        ("5-18", 9130, 9136),
        ("5-19", 9143, 9149),
        ("5-20", 9156, 9161),
        ("5-21", 9166, 9172),
    ],
)
def test_combustion_table_has_the_printed_cells_in_order(sources, table, first, last):
    shipped = [number(row["value"]) for row in ROWS if row["table"] == table]
    assert shipped == printed(lines_of(sources, "004"), first, last)


@pytest.mark.parametrize("table", ["1-26", "1-27", "1-28", "1-29", "1-30", "1-31"])
def test_building_table_has_the_printed_cells_in_order(sources, table):
    lines = lines_of(sources, "004")
    title = next(
        index for index, line in enumerate(lines) if line.startswith(f"表 {table} ") and "示します" not in line
    )
    end = lines.index("", title + 2)
    assert [number(row["value"]) for row in ROWS if row["table"] == table] == printed(lines, title + 1, end)


def test_motorcycle_factors_are_those_of_the_energy_chapter(sources):
    lines = [line for line in lines_of(sources, "002") if re.match(r"(原付.種|軽二輪|小型二輪) gCH4", line)]
    cells = [cell for line in lines for cell in re.findall(r"0\.\d+", line)]
    assert [row["value"] for row in ROWS if row["table"] == "3-23"] == cells


def test_every_corrected_row_says_so():
    assert sum("corrected" in row["note_en"] for row in ROWS if row["table"] == "5-14") == len(CORRECTED)


@pytest.mark.parametrize("gas", ["ch4", "n2o"])
@pytest.mark.parametrize("fuel", ["solid", "liquid", "gas", "biomass"])
def test_household_appliances_in_kg_per_tj_equal_commercial_ones_in_t_per_gj(gas, fuel):
    commercial = amount(f"furnace_{gas}/appliance/{fuel}")
    assert amount(f"household_appliance_{gas}/{fuel}") == pytest.approx(commercial * 1e6)


@pytest.mark.parametrize("gas", ["ch4", "n2o"])
def test_lpg_cars_have_the_factors_of_gasoline_cars(gas):
    def series(key):
        return [(row["year_from"], row["value"]) for row in ROWS if row["key"] == key]

    assert len(series(f"road_{gas}/lpg_car")) == 13
    assert series(f"road_{gas}/lpg_car") == series(f"road_{gas}/gasoline_car")


@pytest.mark.parametrize("use", USES)
def test_floor_energy_tables_agree_within_their_rounding(use):
    total = amount(f"floor_energy/{use}")
    assert amount(f"floor_energy_calories/{use}") * 4.1868e-3 == pytest.approx(total, abs=0.0071)
    assert amount(f"floor_energy_example/{use}/total") == total
    assert sum(amount(f"floor_energy_share/{use}/{carrier}") for carrier in CARRIERS) == pytest.approx(100, abs=1)
    for carrier in CARRIERS:
        derived = total * amount(f"floor_energy_share/{use}/{carrier}") / 100
        assert derived == pytest.approx(amount(f"floor_energy_example/{use}/{carrier}"), abs=0.007 + total * 0.005)

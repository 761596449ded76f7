"""The fugitive, industrial process and fluorinated gas factor files against their sources, and against each other."""

import csv
import re
from collections import Counter
from pathlib import Path

import pytest

import kuiki

FOLDER = Path(kuiki.__file__).parent / "factors" / "data" / "2024-04"
FILES = ["fugitive", "industrial_processes", "fluorinated_gases", "geothermal_plants", "coal_mines", "oil_and_gas"]
ROWS = [row for name in FILES for row in csv.DictReader((FOLDER / f"{name}.csv").read_text("utf-8").splitlines())]
TEN_TIMES_TOO_HIGH_IN_OUR_COPY = {
    "coal_leak_co2/open_cut/post_mining",
    "crude_leak_co2/offshore",
    "natural_gas_leak_co2/onshore",
    "natural_gas_leak_co2/offshore",
    "natural_gas_leak_ch4/extraction_flaring",
}


def value(key, year=2004):
    (row,) = [r for r in ROWS if r["key"] == key and int(r["year_from"] or 0) <= year <= int(r["year_to"] or 9999)]
    return float(row["value"])


def cells(key):
    """The values of a series, one for each year."""
    rows = [row for row in ROWS if row["key"] == key]
    return [row["value"] for row in rows for _ in range(int(row["year_from"]), int(row["year_to"]) + 1)]


def text(sources, prefix):
    return next(sources.glob(f"{prefix}_*.txt")).read_text(encoding="utf-8")


@pytest.mark.parametrize("table", ["5-22", "5-23", "5-24", "5-25", "5-26", "5-27", "5-64", "5-65", "5-66", "5-67"])
def test_each_row_of_the_manual_is_typed_in_order(sources, table):
    block = re.search(rf"^表 {table} .*?^根拠条文", text(sources, "004"), re.S | re.M).group()
    last_cells = [line.strip("| ").split("|")[-1].strip() for line in block.splitlines() if line.startswith("| ")]
    printed = [{"—": "nan", "44/12": 44 / 12}.get(cell, cell) for cell in last_cells if cell != "値"]
    if table == "5-64":
        printed.remove("0.029")  # The second urethane row repeats the aerosol value.
    ours = [
        float("nan")
        if row["value"] == "NA"
        else float(row["value"]) * (10 if row["key"] in TEN_TIMES_TOO_HIGH_IN_OUR_COPY else 1)
        for row in ROWS
        if (row["publication"], row["table"]) == ("manual", table)
    ]
    assert ours == pytest.approx([float(cell) for cell in printed], rel=1e-12, abs=0, nan_ok=True)


def test_every_corrected_value_says_so():
    assert all(row["note_ja"] and row["note_en"] for row in ROWS if row["key"] in TEN_TIMES_TOO_HIGH_IN_OUR_COPY)


@pytest.mark.parametrize(
    ("manual", "national", "scale"),
    [
        ("well_leak_{}/drilling", "oil_gas_drilling_{}", 1000),
        ("well_leak_{}/testing", "oil_gas_testing_{}", 1000),
        ("well_leak_{}/servicing", "oil_gas_servicing_{}", 1000),
        ("crude_transport_{}/other", "oil_gas_crude_transport_{}", 1),
        ("crude_transport_{}/condensate", "oil_gas_condensate_transport_{}", 1),
    ],
)
@pytest.mark.parametrize("gas", ["co2", "ch4"])
def test_the_manual_and_the_energy_chapter_share_their_defaults(manual, national, scale, gas):
    assert value(manual.format(gas)) == pytest.approx(value(national.format(gas)) * scale)


@pytest.mark.parametrize(
    "stage", ["underground/mining", "underground/post_mining", "open_cut/mining", "open_cut/post_mining"]
)
def test_coal_co2_follows_from_its_methane_and_the_seam_gas(stage):
    ratio = value("mine_co2_to_ch4") * value("mine_co2_density") / value("mine_ch4_density")
    assert value(f"coal_leak_co2/{stage}") == pytest.approx(value(f"coal_leak_ch4/{stage}") * ratio, rel=0.03)


@pytest.mark.parametrize("gas", ["co2", "ch4"])
def test_offshore_gas_leaks_a_sixth_of_onshore(gas):
    ratio = value(f"natural_gas_leak_{gas}/offshore") / value(f"natural_gas_leak_{gas}/onshore")
    assert ratio == pytest.approx(1 / 6, rel=0.03)


@pytest.mark.parametrize(
    ("member", "molar_mass"),
    [
        ("glass_limestone", 100.09),
        ("glass_imported_soda_ash", 105.99),
        ("glass_barium_carbonate", 197.34),
        ("glass_potassium_carbonate", 138.21),
        ("glass_strontium_carbonate", 147.63),
        ("glass_lithium_carbonate", 73.89),
        ("acetylene", 26.04 / 2),
    ],
)
def test_carbonate_factors_follow_from_their_chemistry(member, molar_mass):
    assert value(f"process_co2/{member}") == pytest.approx(44.01 / molar_mass, abs=0.005)


def test_the_plant_series_hold_every_cell_of_the_geothermal_sheet(sources):
    lines = [line.split() for line in text(sources, "000").splitlines()]
    plants = {r["label_ja"].split("地熱")[0]: r["key"].split("/")[1] for r in ROWS if "geothermal_hours/" in r["key"]}
    assert len(plants) == 21
    for name, plant in plants.items():
        fractions, *rest = [line[1:] for line in lines if line[:1] == [name]]
        series = [line for line in rest if "%" not in line[0]]
        families = ["geothermal_steam_rate", "geothermal_hours", "printed_geothermal_steam"]
        assert [cell for family in families for cell in cells(f"{family}/{plant}")] == [
            cell.replace(",", "") for line in series for cell in line
        ]
        assert [value(f"geothermal_{part}_share/{plant}") for part in ("gas", "co2", "ch4")] == [
            float(cell.rstrip("%")) for cell in fractions[1:4]
        ]
        assert value(f"printed_geothermal_water_share/{plant}") + value(
            f"geothermal_gas_share/{plant}"
        ) == pytest.approx(100, abs=0.011)


@pytest.mark.parametrize(
    ("key", "heading"),
    [
        ("underground_mining_ch4", "CH4 排出係数\tkg-CH4/t"),
        ("printed_mine_ch4_volume", "CH4 総排出量(体積ベース)\t百万m3"),
        ("printed_mining_co2_factor", "CO2 排出係数(重量ベース)\tkg-CO2/t"),
        ("national_underground_coal", "うち坑内掘"),
        ("national_open_cut_coal", "うち露天掘"),
        ("national_mine_ch4_recovered", "CH4 回収量(体積ベース)\t百万m3"),
    ],
)
def test_the_coal_series_hold_every_cell_of_the_mine_sheet(sources, key, heading):
    sheet = re.sub(r"</?su[bp]>|[ ,]", "", text(sources, "001"))
    lines = re.findall(rf"^{re.escape(heading.replace(' ', ''))}\t(.*)", sheet, re.M)
    assert cells(key) == " ".join(lines).split()


def test_coal_production_adds_up():
    for year in range(1990, 2022):
        parts = value("national_underground_coal", year) + value("national_open_cut_coal", year)
        assert parts == pytest.approx(value("printed_coal_production", year), abs=1)


def test_closed_mines_add_up_to_725_that_are_not_flooded():
    years = range(1956, 2002)
    dry = [value(f"national_closed_mines/{year}") - value(f"national_flooded_mines/{year}") for year in years]
    assert dry == [value(f"printed_dry_mines/{year}") for year in years]
    assert sum(dry) == 725


def test_each_series_of_the_energy_chapter_is_a_line_of_its_text(sources):
    chapter = text(sources, "002").replace(",", "").replace("E-07", "e-7")
    counts = Counter(row["key"] for row in ROWS if row["publication"] == "energy_chapter")
    series = [key for key, count in counts.items() if count == 7]
    assert len(series) == 38
    assert [key for key in series if " ".join(cells(key)) not in chapter] == []


def test_each_scientific_factor_of_the_energy_chapter_is_in_its_table(sources):
    chapter = text(sources, "002").replace("×10－", "e-").replace("×10-", "e-")
    rows = [row for row in ROWS if row["key"].startswith("oil_gas_") and "e-" in row["value"]]
    assert len(rows) == 30
    for row in rows:
        table = re.search(rf"^表 {row['table']} .*?（出典）", chapter, re.S | re.M).group()
        assert row["value"] in table.split(), row["key"]


def test_japans_own_factors_follow_from_the_measurements_printed_beside_them():
    assert value("oil_gas_storage_ch4") == pytest.approx(7000 / (9921 * value("oil_gas_net_heat_ratio")), abs=5e-5)
    assert value("oil_gas_pipelines_ch4") == pytest.approx(759 / 2090, abs=5e-4)
    assert value("oil_gas_high_pressure_mains_ch4") == pytest.approx(180 / 1799, abs=5e-4)
    assert value("oil_gas_low_pressure_mains_ch4") == pytest.approx(93_000 / 226_016, abs=5e-4)
    assert value("oil_gas_service_pipes_ch4") == pytest.approx(19_000 / 27_298, abs=5e-4)


def test_the_gas_works_factor_falls_in_a_straight_line_and_then_stays():
    series = [value("oil_gas_gas_works_ch4", year) for year in (1990, *range(1998, 2008), 2022)]
    assert series == pytest.approx([905.41, *(905.41 - 71.26 * step for step in range(10)), 264.07])

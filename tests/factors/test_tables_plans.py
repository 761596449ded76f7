"""The national targets and the measures catalogue, against the manual's text and against each other."""

import csv
import re
from collections import Counter
from pathlib import Path

import pytest

import kuiki

PACKAGE = Path(kuiki.__file__).parent


def rows(path):
    with (PACKAGE / path).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


NATIONAL = rows("factors/data/2024-04/national_targets.csv")
MEASURES = rows("factors/data/2024-04/measures.csv")


def national(family, year):
    chosen = (row for row in NATIONAL if row["key"].startswith(f"{family}/") and row["year_from"] == str(year))
    return {row["key"].split("/")[1]: float(row["value"]) for row in chosen}


@pytest.fixture
def manual(sources):
    return next(sources.glob("004_*")).read_text(encoding="utf-8").split("\n")


def test_national_figures_match_tables_2_3_and_2_4_row_by_row(manual):
    printed = [
        [float(cell.strip(" %").replace(",", "").replace("▲", "-")) for cell in line.split("|")[2:6]]
        for line in manual[6840:6846] + manual[6854:6862]
    ]
    columns = [national("national_emissions", year) for year in (2013, 2019, 2030)]
    columns.append(national("national_change", 2030))
    assert [[column[group] for column in columns] for group in columns[0]] == printed


def test_national_rates_follow_from_the_emissions_except_where_a_note_says_otherwise():
    base, goal = national("national_emissions", 2013), national("national_emissions", 2030)
    rates = national("national_change", 2030)
    differing = {group for group in rates if abs((goal[group] / base[group] - 1) * 100 - rates[group]) > 0.5}
    noted = {
        row["key"].split("/")[1] for row in NATIONAL if row["key"].startswith("national_change") and row["note_en"]
    }
    assert differing == noted == {"PFCs", "SF6", "NF3"}


def test_measure_values_are_those_printed_in_tables_3_27_to_3_37(manual):
    text = "\n".join(manual[8208:8502])
    printed = re.findall(r"([\d.]+) ?(?:万 ?)?\(?(?:t|kg)-CO ₂|([\d.]+)%[ ⁰-⁹¹]*\(エネルギー削減率", text)
    grid_factor_in_a_description = Counter([0.37])
    expected = Counter(float(effect or rate) for effect, rate in printed) - grid_factor_in_a_description
    assert Counter(float(row["value"]) for row in MEASURES) == expected


def test_every_measure_value_belongs_to_one_catalogue_entry_of_the_same_table():
    entries = [(row["factor"], row["table"]) for row in rows("plans/methods/catalogue.csv") if row["factor"]]
    assert sorted(entries) == sorted((row["key"], row["table"]) for row in MEASURES)


def test_renewables_values_are_printed_in_section_3_1_or_follow_from_figure_3_9(manual):
    text = "\n".join(manual[7346:7720])
    values = {row["key"]: row["value"] for row in rows("factors/data/2024-04/renewables.csv")}
    solar = [value for key, value in values.items() if key.startswith("solar_density")]
    assert solar == re.findall(r"\| ([\d.]+)kW/ m", text)
    wind = [f"{int(values[f'wind_density/{place}']):,}" for place in ("onshore", "offshore")]
    assert wind == re.findall(r"([\d,]+)(?:\\text\{)?kW/km", text)
    assert f"全国平均{values['renewable_siting/vacant_homes']}%" in text
    assert f"約{values['renewable_siting/public_buildings']}%に太陽光" in text
    assert f"{values['renewable_power_share/low']}～{values['renewable_power_share/high']}%" in text
    examples = {"solar_building": (100, 120_012), "solar_land": (50, 66_138), "onshore_wind": (2, 4346)}
    for name, (megawatts, generated) in (examples | {"biomass": (80, 560_640)}).items():
        assert f"| {megawatts} | {generated:,} |" in text
        assert float(values[f"capacity_factor/{name}"]) == round(generated / megawatts / 87.6, 1)

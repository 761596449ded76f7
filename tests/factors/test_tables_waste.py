"""The waste factor files against the manual's own text, and against each other."""

import csv
import re
from pathlib import Path

import pytest

import kuiki

FOLDER = Path(kuiki.__file__).parent / "factors" / "data" / "2024-04"
ROWS = [
    row
    for path in sorted(FOLDER.glob("waste*.csv"))
    if "fuel" not in path.name
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines())
]
VALUES = {row["key"]: float(row["value"]) for row in ROWS}
ERRATA = {
    "household_wastewater_n2o/vault_toilet": 0.00000022,
    "municipal_landfill_solids/treated_night_soil_sludge": 0.30,
}


@pytest.fixture(scope="module")
def manual(sources):
    return next(sources.glob("004_*.txt")).read_text(encoding="utf-8")


def printed(manual, table, column=-1):
    """One number from each row of a table: the last, or the one at `column` among the row's numbers."""
    block = re.search(rf"表 {table} [^\n]*\n\n((?:\|[^\n]*\n)+)", manual).group(1)
    cells = [[cell.strip().replace(",", "") for cell in line.split("|")] for line in block.splitlines()]
    rows = [[match[1] for cell in row if (match := re.fullmatch(r"([\d.]+)(%.*)?", cell))] for row in cells]
    return [float(numbers[column]) for numbers in rows if numbers]


def as_printed(rows):
    return [ERRATA.get(row["key"], float(row["value"])) for row in rows]


def family(name):
    return {key.removeprefix(f"{name}/"): value for key, value in VALUES.items() if key.startswith(f"{name}/")}


@pytest.mark.parametrize("table", [f"5-{number}" for number in range(42, 64)] + ["1-98", "1-100", "1-108", "1-109"])
def test_table_has_the_printed_values_row_by_row(manual, table):
    assert as_printed(row for row in ROWS if row["table"] == table) == printed(manual, table)


@pytest.mark.parametrize(
    ("name", "table", "column"),
    [
        ("wastewater_bod", "1-101", -2),
        ("wastewater_nitrogen", "1-101", -1),
        ("night_soil_national_capacity", "1-104", -2),
        ("night_soil_national_share", "1-104", -1),
    ],
)
def test_column_has_the_printed_values_row_by_row(manual, name, table, column):
    assert list(family(name).values()) == printed(manual, table, column)


def test_solids_of_landfilled_waste_are_those_of_table_1_97(manual):
    municipal, industrial = "municipal_landfill_solids/", "industrial_landfill_solids/"
    order = [municipal + "food", municipal + "treated_food"]
    order += [side + waste for waste in ("paper", "natural_textiles") for side in (municipal, industrial)]
    order += [municipal + waste for waste in ("wood", "night_soil_sludge", "treated_night_soil_sludge")]
    order += [industrial + waste for waste in ("manufacturing_sludge", "manure", "treated_manure")]
    assert [ERRATA.get(key, VALUES[key]) for key in order] == printed(manual, "1-97")
    for waste in ("food", "treated_food", "wood"):
        assert VALUES[industrial + waste] == VALUES[municipal + waste]


@pytest.mark.parametrize(
    ("key", "before"),
    [
        ("burnt_waste_share/plastics", "に占めるプラスチックごみの割合 "),
        ("burnt_waste_share/pet_bottles", "に占めるペットボトルの割合 "),
        (
            "burnt_waste_share/textiles",
            "繊維くずの割合については、一般廃棄物の組成調査等により把握しますが、把握が困難な場合には",
        ),
        ("burnt_waste_share/paper", "に占める紙くずの割合"),
        ("burnt_waste_solids/textiles", "困難である場合は、固形分割合"),
        (
            "synthetic_textile_share",
            "合成繊維の割合については、一般廃棄物の組成調査等により把握しますが、把握が困難な場合には",
        ),
        ("biogenic_waste_oil_share", "環境省調査の直近年の値より "),
        ("waste_oil_residue_rate", "循環的利用量実態調査報告書（環境省）」より"),
        ("industrial_paper_moisture", "紙くずに対する設定値 "),
        ("wastewater_on_site_share", "すべての産業分類において "),
        ("night_soil_nitrogen", "汚泥中の窒素濃度("),
        ("leachate_biological_share", "（環境省循環型社会推進室）より "),
        ("night_soil_density", "比重を "),
        ("compost_bulking_share", "（コンポスト化量の "),
    ],
)
def test_value_from_running_text_is_the_printed_one(manual, key, before):
    assert VALUES[key] == float(re.search(re.escape(before) + r"([\d.]+)", manual).group(1))


@pytest.mark.parametrize(
    ("waste", "name"), [("plastics", "プラスチック"), ("pet_bottles", "ペットボトル"), ("paper", "紙くず")]
)
def test_solids_and_printed_moisture_make_a_whole(manual, waste, name):
    moisture = float(re.search(rf"{name}含水率 ?([\d.]+)%", manual).group(1))
    assert VALUES[f"burnt_waste_solids/{waste}"] + moisture == pytest.approx(100)


@pytest.mark.parametrize("name", ["municipal_landfill_ch4", "industrial_landfill_ch4"])
def test_a_semi_aerobic_site_emits_half_of_an_anaerobic_one(name):
    for waste, factor in family(f"{name}/anaerobic").items():
        assert VALUES[f"{name}/semi_aerobic/{waste}"] == pytest.approx(factor / 2, rel=0.045)


def test_national_night_soil_shares_follow_from_the_capacities():
    capacities = family("night_soil_national_capacity")
    total = capacities.pop("total")
    assert sum(capacities.values()) == pytest.approx(total, abs=1)
    for process, capacity in capacities.items():
        assert VALUES[f"night_soil_national_share/{process}"] == round(100 * capacity / total, 1)


def test_weighted_night_soil_factor_follows_for_ch4_but_not_for_n2o():
    capacities = family("night_soil_national_capacity")
    total = capacities.pop("total")
    ch4, n2o = (
        sum(VALUES[f"night_soil_{gas}/{process}"] * capacity for process, capacity in capacities.items()) / total
        for gas in ("ch4", "n2o")
    )
    assert round(ch4, 6) == VALUES["night_soil_ch4/unknown"]
    assert round(n2o, 5) == 0.00051 != VALUES["night_soil_n2o/unknown"]


def test_composition_of_composted_waste_makes_a_whole():
    assert sum(family("composted_waste_share").values()) == 100


def test_every_corrected_or_doubtful_value_tells_staff_in_both_languages():
    noted = {row["key"] for row in ROWS if row["note_ja"] and row["note_en"]}
    assert noted >= {*ERRATA, "night_soil_n2o/unknown", "synthetic_textile_share", "burnt_waste_share/textiles"}

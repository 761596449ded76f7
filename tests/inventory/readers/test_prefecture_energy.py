"""On a workbook rebuilt from a description of the layout, with made-up figures."""

import io

import pytest
import xlsxwriter

from kuiki.inventory.readers import NeedsAnswer, read_file
from kuiki.labels import UserError

COLUMNS = [100, 150, 200, 250, 400, 450, 500, 700, 800, 900, 910, 920, 940, 960, 999]
# Oil, city gas, non-energy use, and what making the electricity lost or emitted.
ROWS = {
    (610000, "農林水産鉱建設業"): (60, 6, 3, 30),
    (611000, "農林水産業"): (30, 1, 0, 10),
    (612000, "鉱業他"): (10, 0, 0, 5),
    (615000, "建設業"): (20, 5, 3, 15),
    (620000, "製造業"): (500, 100, 200, 300),
    (629100, "鉄鋼業"): (50, 10, 0, 30),
    (650000, "業務他(第三次産業)"): (80, 120, 0, 700),
    (700000, "家庭"): (90, 110, 0, 600),
    (800000, "運輸"): (400, 0, 0, 0),
}


def sheet_rows(provisional=False, carbon_unit="10^3 tC"):
    rows = [["暫定値" if provisional else "", "", "", "", *COLUMNS]]
    for title, unit, scale in (("固有単位表", "10^3 t", 7), ("ｴﾈﾙｷﾞｰ単位表", "TJ", 50), ("炭素単位表", carbon_unit, 1)):
        rows += [["", "", "", title], ["", "", "", "", *[unit] * len(COLUMNS)]]
        for (code, name), (oil, gas, feedstock, loss) in ROWS.items():
            power = loss if unit == "TJ" else 0
            used = oil + gas + power - feedstock
            figures = [0, "", 0, oil, 0, gas, 0, power, 0, used + feedstock, used, feedstock, loss, 0, used + loss]
            rows.append([code, "", "", name, *(figure and figure * scale for figure in figures)])
    return rows


def read(sheets, name="13tokyo.xlsx", **answers):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return read_file(name, content.getvalue(), **answers)


def figures(reading, year=2013):
    return {(row.indicator, row.breakdown): row.value for row in reading.values.itertuples() if row.year == year}


def test_each_year_gives_the_sectors_carbon_and_energy_by_carrier():
    reading = read(
        {"注記": [["説明"]], "90FY": sheet_rows(), "13FY": sheet_rows(), "23FY": sheet_rows(provisional=True)}
    )
    assert (set(reading.values.area), set(reading.values.year)) == ({"13"}, {1990, 2013, 2023})
    expected = {
        ("carbon", "manufacturing"): 700,
        ("carbon", "construction_mining"): 52,
        ("carbon", "agriculture_forestry_fishery"): 41,
        ("carbon", "commercial"): 900,
        ("carbon", "residential"): 800,
        ("carrier_carbon", "residential/electricity"): 600,
        ("carrier_energy", "residential/electricity"): 30_000,
        ("carrier_energy", "construction_mining/oil_products"): 1_500,
        ("industry_carbon", "mining"): 15,
        ("industry_carbon", "steel"): 90,
    }
    assert expected.items() <= figures(reading).items()
    assert [str(warning) for warning in reading.warnings] == ["The figures of FY2023 are provisional."]


def test_the_carbon_unit_is_read_from_the_sheet():
    assert figures(read({"13FY": sheet_rows(carbon_unit="10^6 t-C")}))["carbon", "commercial"] == 900_000


def test_the_prefecture_comes_from_the_sheet_else_the_user():
    with pytest.raises(NeedsAnswer):
        read({"13FY": sheet_rows()}, "download.xlsx")
    assert set(read({"13FY": sheet_rows()}, "download.xlsx", prefecture="14").values.area) == {"14"}
    rows = sheet_rows()
    rows[0][2] = "千葉県"
    assert set(read({"13FY": rows}).values.area) == {"12"}


@pytest.mark.parametrize(
    ("row", "column", "cell", "cause"),
    [
        (0, 18, "", "no column has the code 999"),
        (-3, 0, "", "no row has the code 650000"),
        (-6, 3, "その他", "no row “建設”"),
        (-2, 7, 900, "is not the sum of its parts"),
        (-2, 18, 8_000, "is not the sum of its parts"),
        (-2, 7, "多い", "is not a number"),
        (-11, 3, "", "no table “炭素単位表”"),
    ],
)
def test_a_different_layout_is_refused_with_its_cause(row, column, cell, cause):
    rows = sheet_rows()
    rows[row][column] = cell
    with pytest.raises(UserError, match=cause):
        read({"13FY": rows})


def test_carbon_in_an_unknown_unit_is_refused():
    with pytest.raises(UserError, match="cannot be made out"):
        read({"13FY": sheet_rows(carbon_unit="10^3 t-CO2")})


def test_the_sheet_of_figures_per_person_is_left_out_and_a_short_name_gives_the_prefecture():
    rows = sheet_rows()
    rows.insert(1, ["東\u3000京"])
    per_person = [["", "", "", "ｴﾈﾙｷﾞｰ単位表", "", "", 2013], [700000, "", "", "家庭", "", "", 15.2]]
    reading = read({"指標": per_person, "13FY": rows}, "download.xlsx")
    assert set(reading.values.area) == {"13"}
    assert figures(reading)["carbon", "residential"] == 800


def test_an_empty_column_and_commas_in_the_codes_change_nothing():
    moved = [["", f"{row[0]:,}" if isinstance(row[0], int) else row[0], *row[1:]] for row in sheet_rows(True)]
    reading = read({"13FY": [[], *moved]})
    assert figures(reading) == figures(read({"13FY": sheet_rows()}))
    assert "provisional" in reading.warnings[0].en

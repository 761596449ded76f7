import csv
import io

import openpyxl
import pytest

from kuiki.factors.files import Defaults, layout, read_factors
from kuiki.factors.table import FactorTable, bundled_table
from kuiki.labels import UserError
from kuiki.ui.downloads import csv_response

LIST = Defaults("the list", 2020)


def read(text, defaults=LIST, encoding="utf-8"):
    content = text if isinstance(text, bytes) else text.encode(encoding)
    return [entry.row for entry in read_factors("file", content, bundled_table(), defaults)]


def test_the_whole_library_comes_back_from_its_csv_download():
    rows = [row.content for row in bundled_table()]
    assert read(csv_response("f", layout.lines(rows, japanese=False)).content, Defaults()) == rows


def test_the_excel_download_comes_back_and_keeps_table_numbers_as_text():
    rows = [row.content for row in bundled_table()][::20]
    content = layout.workbook(rows, japanese=True)
    assert read(content, Defaults()) == rows
    sheet = openpyxl.load_workbook(io.BytesIO(content)).active
    assert (sheet["J2"].number_format, sheet["J2"].value, sheet["D2"].value) == ("@", rows[0].table, rows[0].value)


def test_a_short_file_takes_names_from_the_draft_but_not_the_old_values_source():
    line = "carbon_factor/kerosene,令和7年度,０．０１９,t-C/GJ,炭素排出係数：灯油"
    text = f"改定の一覧\nキー,年度,値,単位,名称\n{line}\n注：仮の値,,,\n"
    (row,) = read(text, encoding="cp932")
    assert (row.label.en, row.value, row.year_from, row.year_to) == ("Carbon factor: kerosene", 0.019, 2025, 2025)
    assert (row.publication, row.table) == ("the list", "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("key,value,unit\ngwp/AR5/CH4,lots,t", r"row 2 \(cell B2\): “lots” is not a number"),
        ("key,value,unit\ngwp/AR5/CH4,,t", "cell B2.*is empty"),
        ("key,value,unit\ngwp/AR5/CH4,,", "cell B2.*is empty"),
        ("key,value,unit\ngwp/AR5/CH4,30%,1", "“30%” is not a number"),
        ("key,value,unit\ncarbon_factor/lpg,1,t", "row 2: This factor depends on the year"),
        ("key,value,unit,table\ngwp/AR5/CH4,30,t,5月14日", "has become a date"),
        ("key,value,unit,hold\ngwp/AR5/CH4,30,t,maybe", "yes or no"),
        ("key,value,unit\n", "no factors under"),
        ("a,b\n1,2", "No table of factors"),
        ("事業者名,基礎排出係数\n甲電力,0.0004", "row 2: The unit is not stated"),
        ("事業者名,基礎排出係数(t)\n甲電力,0.0004", "not one for electricity"),
        ("事業者名,基礎排出係数(t-CO2/kWh)\n,0.0004", "name is empty"),
        ("事業者名,基礎排出係数(t-CO2/kWh)\n甲電力,調査中", "cell B2"),
        ("事業者名,メニュー,基礎排出係数(t-CO2/kWh)\n甲電力,エコ,0.0004", "menu “エコ”"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(text, message):
    with pytest.raises(UserError, match=message):
        read(text)


def test_a_changed_value_or_a_list_needs_its_source_and_year():
    with pytest.raises(UserError, match="no source"):
        read("key,value,unit\ngwp/AR5/CH4,30,t", Defaults())
    with pytest.raises(UserError, match="no year"):
        read("事業者名,基礎排出係数(t-CO2/kWh)\n甲電力,0.0004", Defaults("the list"))


def test_the_list_as_the_manual_prints_it_gives_the_bundled_rows(sources):
    lines = next(sources.glob("004_*")).read_text().split("\n")[8817:8848]
    file = io.StringIO()
    csv.writer(file).writerows(
        [cell.strip() for cell in line.strip("|").split("|")] for line in lines if "---" not in line
    )
    bundled = {row.key: row for row in bundled_table() if row.table == "5-8" and "/default/" not in row.key}
    assert {row.key: row.value for row in read(file.getvalue())} == {key: row.value for key, row in bundled.items()}


def test_a_list_with_a_menu_column_and_the_three_supplies():
    text = (
        "事業者名,メニュー,年度,単位,基礎排出係数,調整後排出係数\n"
        "甲電力(株),メニューA,2022,kg-CO2/kWh,0.4,0\n,メニューB(残差),,,,0.45\n"
        "乙ガス,,R6,t-CO2/千m3,2.05,-\n丙熱供給,,2024,t-CO2/GJ,0.05,\n代替値,,2022,t-CO2/kWh,0.0004,\n"
    )
    assert [(row.key, row.year_to, row.value, row.hold) for row in read(text)] == [
        ("electricity/basic/甲電力/all", 2022, 0.4, False),
        ("electricity/adjusted/甲電力/a", 2022, 0, False),
        ("electricity/adjusted/甲電力/residual", 2022, 0.45, False),
        ("city_gas/basic/乙ガス/all", 2024, 2.05, False),
        ("heat/basic/丙熱供給/all", 2024, 0.05, False),
        ("electricity/basic/default/all", 2022, 0.0004, False),
    ]


def test_a_supplier_entered_by_name_keeps_its_key_when_a_list_gives_its_number():
    header = "登録番号,事業者名,基礎排出係数(t-CO2/kWh)\n"
    draft = FactorTable(read(header + ",甲電力,0.0004"))
    (entry,) = read_factors("file", (header + "A0900,甲電力株式会社,0.0003").encode(), draft, LIST)
    assert entry.row.key == "electricity/basic/甲電力/all"


def test_a_new_value_in_a_download_takes_the_uploads_source_in_place_of_the_old_one():
    text = "key,year_from,year_to,value,unit,publication,table\n" + "\n".join(
        f"carbon_factor/kerosene,{cells},t-C/GJ,manual,5-5" for cells in ("2005,2008,0.0185", "2009,2022,0.02")
    )
    assert [(row.publication, row.table) for row in read(text)] == [("manual", "5-5"), ("the list", "")]

"""The real files, and files rebuilt from the publishers' layouts. Expected figures are read off the files by eye."""

from collections import Counter

import pytest

from kuiki.inventory.readers import NeedsAnswer, UnrecognisedFile, read_file
from kuiki.sheets import SheetError
from support.files import SECTORS, as_xlsx, read, values_of


@pytest.fixture
def real(reference_data):
    return lambda path, **answers: read_file(path, (reference_data / path).read_bytes(), **answers)


def test_the_code_list_gives_every_area_and_each_ward_its_city(real):
    reading = real("areas/soumu_codes_000925835.xlsx")
    areas = {area.code: area for area in reading.areas}
    assert Counter(area.kind for area in reading.areas) == {"prefecture": 47, "municipality": 1747, "ward": 171}
    assert reading.complete_list and sum(area.has_statistics is False for area in reading.areas) == 6
    assert [areas[code].parent for code in ("01101", "14131", "43105", "13101")] == ["01100", "14130", "43100", "13"]
    assert areas["01100"].name_kana == "サッポロシ"


def test_classes_and_code_changes(real):
    classes = Counter(area.area_class for area in real("areas/FITS-M-List.csv").areas)
    assert classes == {"designated": 20, "core": 62, "special": 23, "tokyo_ward": 23, "other": 1613}
    changes = {change.old_code: change for change in real("areas/code_changes_since_2008.csv").code_changes}
    assert (changes["04423"].new_code, str(changes["04423"].date)) == ("04216", "2016-10-10")


@pytest.mark.parametrize(("year", "total"), [(2013, 1_230_176.535), (2019, 987_303.782)])
def test_the_published_results_add_up_to_the_national_total(real, year, total):
    reading = real(f"ministry-results/{year}_10.xlsx", year=1999)
    assert (len(reading.values), len(reading.areas), set(reading.values["year"])) == (17_410, 1_741, {year})
    assert reading.values["value"].sum() == pytest.approx(total, abs=0.001)


def test_results_saved_as_csv_need_their_year_and_are_known_to_be_rounded(real):
    with pytest.raises(NeedsAnswer) as raised:
        real("other-tables/ministry_2019_saved_from_excel.csv")
    assert (raised.value.question, raised.value.guess) == ("year", "2019")
    reading = real("other-tables/ministry_2019_saved_from_excel.csv", year=2019)
    assert values_of(reading)["01100", 2019, "published_emissions", "residential"] == 5207
    assert reading.is_rounded and set(reading.values["unit"]) == {"kt-CO2"}


def test_results_are_found_by_their_headers_and_held_to_their_total():
    header = ["排出量合計", *reversed(SECTORS), "市区町村", "市区町村コード"]
    rows = [[], ["単位：t-CO2"], header, [55, *range(10, 0, -1), "札幌市", 1100]]
    reading = read(as_xlsx(rows, "2021_一覧表"))
    assert values_of(reading)["01100", 2021, "published_emissions", "rail"] == 8
    assert set(reading.values["unit"]) == {"t-CO2"}
    rows[3][3] = 80
    with pytest.raises(SheetError, match=r"sheet “2021_一覧表”, row 4 \(cell A4\).*not that of its parts"):
        read(as_xlsx(rows, "2021_一覧表"))


@pytest.mark.parametrize(
    ("path", "year", "japan", "sapporo_households", "areas"),
    [
        ("resident-register/0903sjin.xlsx", 2008, 127_076_183, 944_872, 1_800),
        ("resident-register/2203ssjin.xlsx", 2021, 125_927_902, 1_087_058, 1_741),
    ],
)
def test_the_registers_municipalities_add_up_to_japan(real, path, year, japan, sapporo_households, areas):
    values = values_of(real(path))
    people = [number for (area, _, name, _), number in values.items() if len(area) == 5 and name == "population"]
    assert values["00", year, "population", ""] == sum(people) == japan
    assert (values["01100", year, "households", ""], len(people)) == (sapporo_households, areas)


def register(title, *rows):
    header = [["団体コード", "都道府県名", "市区町村名", "人口", "", "", "世帯数"], ["", "", "", "男", "女", "計", ""]]
    return [[title], *header, *rows, ["011002", "北海道", "札幌市", 4, 5, 9, 3]]


def test_the_total_of_an_extract_of_the_register_is_not_japans():
    reading = read(register("令和2年1月1日住民基本台帳人口・世帯数", ["", "合計", "", 4, 5, 9, 3]))
    assert values_of(reading) == {("01100", 2019, "population", ""): 9, ("01100", 2019, "households", ""): 3}


def test_the_register_of_foreign_residents_is_not_taken_for_the_population():
    with pytest.raises(SheetError, match="marked 総計"):
        read(register("令和2年1月1日住民基本台帳人口・世帯数（市区町村別）（外国人住民）"))


def test_transport_carbon_is_summed_from_the_balances_row_codes(real):
    values = values_of(real("energy-balance/stte_2013.xlsx"))
    assert values["00", 2013, "carbon", "rail"] == pytest.approx(2562.598 + 147.032)
    assert values["00", 2013, "carbon", "road_passenger"] == pytest.approx(29401.496 + 1228.287 + 228.320)
    assert values["00", 2013, "carbon", "aviation"] == pytest.approx(2357.086 + 410.838)


def test_ssdse_gives_each_item_its_own_year_and_keeps_the_census_apart(real):
    values = values_of(real("ssdse/SSDSE-A-2018.csv"))
    assert values["01100", 2015, "census_households", ""] == 921_837
    assert values["01100", 2015, "single_households", ""] == 375_242
    assert {key[1:3] for key in values} == {
        (2015, "census_population"),
        (2015, "census_households"),
        (2015, "single_households"),
        (2014, "employees"),
    }


def test_employees_of_2021_are_summed_from_industries(real):
    reading = real("ssdse/SSDSE-A-2026.csv")
    sapporo = [number for key, number in values_of(reading).items() if key[:3] == ("01100", 2021, "employees")]
    assert len(sapporo) == 4 and sum(sapporo) == 872_779  # the file's own total, C2208
    assert "private" in str(reading.warnings[0])


def test_a_download_from_e_stat_needs_no_question(real):
    assert values_of(real("other-tables/FEI_CITY_230418134143.csv"))["01202", 2015, "census_population", ""] == 265_979


E_STAT_LAYOUTS = {
    "items across": [
        ["調査年", "地域", "/項目", "C3401_製造品出荷額等【百万円】", "注釈", "B1101_総面積【ha】"],
        ["2015年度", "北海道 札幌市", "", "1,234", "", 5],
        ["2015年度", "北海道 函館市", "", "X", "", 6],
    ],
    "one value a row": [
        [
            "tab_code",
            "観測値",
            "cat01_code",
            "Ｃ　経済基盤",
            "area_code",
            "地域",
            "time_code",
            "調査年",
            "unit",
            "value",
        ],
        [
            "00001",
            "観測値",
            "C3401",
            "C3401_製造品出荷額等",
            "01100",
            "北海道 札幌市",
            "2015100000",
            "2015年度",
            "百万円",
            1234,
        ],
        [
            "00001",
            "観測値",
            "C3401",
            "C3401_製造品出荷額等",
            "01202",
            "北海道 函館市",
            "2015100000",
            "2015年度",
            "百万円",
            "X",
        ],
        [
            "00001",
            "観測値",
            "C3404",
            "C3404_製造業従業者数",
            "01202",
            "北海道 函館市",
            "2015100000",
            "2015年度",
            "人",
            7,
        ],
    ],
    "years across": [
        ["項目：", "C3401_製造品出荷額等【百万円】"],
        ["", "", "/調査年 コード", "2015100000"],
        ["地域 コード", "地域", "/調査年", "2015年度"],
        ["01100", "北海道 札幌市", "", "1,234"],
        ["01202", "北海道 函館市", "", "X"],
    ],
    "year in the preamble": [
        ["公開日：", "2022年06月21日"],
        ["調査年：", "2015100000", "2015年度"],
        [],
        ["地域 コード", "地域", "/項目", "C3401_製造品出荷額等【万円】"],
        ["01100", "北海道 札幌市", "", "123,400"],
        ["01202", "北海道 函館市", "", "X"],
    ],
}


@pytest.mark.parametrize("layout", E_STAT_LAYOUTS)
def test_every_layout_of_e_stat_gives_the_same(layout):
    expected = {("01100", 2015, "shipments", ""): 1234, ("01202", 2015, "shipments", ""): "C"}
    assert values_of(read(E_STAT_LAYOUTS[layout])) == expected


def test_an_unknown_item_is_left_to_the_mapping_step():
    with pytest.raises(UnrecognisedFile):
        read([["調査年", "地域", "B1101_総面積【ha】"], ["2015年度", "札幌市", 5]])


def karte(sectors=SECTORS):
    header = ["", "", "", "", "", "", "", "", "", *(f"aa_{name}" for name in sectors), "ab_製造業"]
    rows = [
        ["", f"{code}_{year}", "", "", year, "北海道", code, name, "", *(number + 0.5 for number in range(10)), 999]
        for code, name in (("01100", "札幌市"), (1202, "函館市"))
        for year in (2020, 2021)
    ]
    return as_xlsx([*[[]] * 7, header, *rows], "データシート1", 表紙=[["地域", "年度", "人口"], ["札幌市", 2020, 1]])


def test_the_karte_gives_every_municipality_and_year_on_its_data_sheet():
    values = values_of(read(karte()))
    assert len(values) == 40
    assert values["01202", 2021, "published_emissions", "manufacturing"] == 0.5
    assert values["01100", 2020, "published_emissions", "incineration_municipal"] == 9.5


def test_the_kartes_sectors_are_known_however_their_headers_are_worded():
    reworded = [
        "製造業",
        "建設鉱業",
        "農林水産",
        "業務他",
        "家庭",
        "自動車_旅客",
        "自動車_貨物",
        "鉄道",
        "船舶",
        "廃棄物分野",
    ]
    assert values_of(read(karte(reworded))) == values_of(read(karte()))


def test_a_karte_with_another_layout_is_refused():
    with pytest.raises(SheetError, match=r"row 8.*aa_鉄道 cannot be found"):
        read(karte([name.replace("鉄道", "航空") for name in SECTORS]))

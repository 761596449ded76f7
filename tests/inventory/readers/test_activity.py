import pytest

from kuiki.inventory.readers import NeedsAnswer, UnrecognisedFile
from kuiki.sheets import SheetError
from support.files import HEADER, as_csv, as_xlsx, read, values_of


def people(*areas, header="地域"):
    return [[header, "年度", "人口"], *([area, 2020, 100 + number] for number, area in enumerate(areas))]


def areas_of(reading):
    return reading.values["area"].tolist()


def test_labels_and_ids_mean_the_same():
    rows = [
        ["団体コード", "年度", "指標", "内訳", "値", "単位", "出典"],
        ["01100", 2020, "従業者数", "業務その他部門", 1.5, "千人", "経済センサス"],
        ["01100", 2020, "従業者数（建設業・鉱業）", "", 20, "人", ""],
        ["01100", 2020, "vehicles/road_freight", "", 30, "台", ""],
        ["01100", 2020, "own_emissions", "forest/CO2", "△5", "万t-CO2", ""],
        ["01100", 2020, "従業者数", "合計", 1520, "人", ""],
    ]
    reading = read(rows)
    assert values_of(reading) == {
        ("01100", 2020, "employees", "commercial"): 1500,
        ("01100", 2020, "employees", "construction_mining"): 20,
        ("01100", 2020, "vehicles", "road_freight"): 30,
        ("01100", 2020, "own_emissions", "forest/CO2"): -50_000,
    }
    assert reading.values["source"].tolist() == ["経済センサス", "", "", ""]
    assert [place for place, _ in reading.skipped] == ["6:6"]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["01100", 2020, "people", "", 1, "人"], r"row 3 \(cell C3\): There is no indicator “people”"),
        (["01100", 2020, "employees", "banks", 1, "人"], r"cell D3.*not a breakdown of Employees"),
        (["01100", 2020, "population", "", "1,23", "人"], r"cell E3.*reads two ways"),
        (["01100", 2020, "population", "", "1.234", "人"], r"cell E3.*reads two ways"),
        (["01100", 2020, "population", "", "12a3", "人"], r"cell E3.*not a number"),
        (["01100", 2020, "population", "", -1, "人"], r"cell E3.*cannot be negative"),
        (["01100", 2020, "population", "", "5千人", "人"], r"cell E3.*unit is given two ways"),
        (["01100", 2020, "carbon", "rail", 1, "kt-CO2"], r"row 3.*does not fit Carbon"),
        (["01100", 2020, "shipments", "", 1, ""], r"row 3.*has no unit"),
        (["01100", "", "population", "", 1, "人"], r"cell B3.*year is empty"),
        (["", 2020, "population", "", 1, "人"], r"cell A3.*area .* is empty"),
        (["札幌", 2020, "population", "", 1, "人"], r"cell A3.*No area is called “札幌”"),
        (["01202", 2020, "population", "", 8, "人"], r"E2 and E3 give different values"),
        (["01100", 2020, "population", "", 1, 234, "人", "a"], r"cell H3.*under no header"),
    ],
)
def test_an_error_names_the_cell_and_the_cause(row, message):
    with pytest.raises(SheetError, match=message):
        read([HEADER, ["01202", 2020, "population", "", 7, "人", "a"], row])


def test_a_point_in_a_file_with_semicolons_is_a_decimal_point_only_if_some_figure_shows_it():
    rows = [HEADER, ["01100", 2020, "shipments", "", "516.245", "百万円"]]
    with pytest.raises(SheetError, match=r"cell E2.*reads two ways"):
        read(as_csv(rows, delimiter=";"))
    rows.append(["01202", 2020, "shipments", "", "0.5", "百万円"])
    assert list(values_of(read(as_csv(rows, delimiter=";"))).values()) == [516.245, 0.5]


def test_a_header_may_have_an_empty_row_inside_and_its_units_beneath():
    rows = [["地域", "年度", "人口", "世帯数"], [], ["", "", "千人", "-"], ["札幌市", 2020, 2, 3]]
    assert list(values_of(read(b"sep=;\n" + as_csv(rows, delimiter=";"))).values()) == [2000, 3]


def test_a_dash_means_what_the_legend_says():
    rows = [HEADER, ["01100", 2020, "port_tonnage", "", "-", "総トン"]]
    assert list(values_of(read(rows)).values()) == ["NE"]
    assert "not available" in str(read(rows).warnings[0])
    assert list(values_of(read([*rows, ["注）「-」は該当数値なし"]])).values()) == ["NO"]


def test_a_name_that_two_prefectures_have_raises_a_question():
    with pytest.raises(NeedsAnswer, match=r"cell A2.*東京都府中市 13206, 広島県府中市 34208") as raised:
        read(people("府中市"))
    assert raised.value.question == "prefecture"
    assert areas_of(read(people("府中市"), prefecture="34")) == areas_of(read(people("広島県府中市"))) == ["34208"]


def test_a_district_is_told_from_a_name_that_holds_the_same_character():
    reading = read(
        people("大和郡山市", "赤穂郡上郡町", "西多摩郡", "札幌市北区", "古宇郡泊村", "国後郡泊村", "滝沢村", "全国")
    )
    assert areas_of(reading) == ["29203", "28481", "01403", "03305", "00"]
    assert [place for place, _ in reading.skipped] == ["4:4", "5:5", "7:7"]


def test_six_digit_codes_that_lost_their_zero_are_not_taken_for_other_places():
    # 11002 is 札幌市 with its check digit; 12025 is 函館市.
    assert areas_of(read(people(11002, 12025, 132063))) == ["01100", "01202", "13206"]
    assert areas_of(read(people(11002))) == ["01100"]
    assert areas_of(read(people(11201, 1100))) == ["11201", "01100"]


def test_a_lone_code_that_is_two_places_raises_a_question_except_in_kuikis_own_format():
    with pytest.raises(NeedsAnswer, match=r"cell A2.*12211 千葉県成田市, or 01221 北海道名寄市"):
        read(people(12211))
    assert areas_of(read(people(12211), prefecture="01")) == ["01221"]
    reading = read(people(12211, header="area"))
    assert areas_of(reading) == ["12211"] and "名寄市" in str(reading.warnings[0])


def test_a_code_that_contradicts_its_name_is_refused():
    with pytest.raises(SheetError, match="01202 is that of 北海道函館市, but the row is named “札幌市”"):
        read([["団体コード", "市区町村名", "年度", "人口"], ["01202", "札幌市", 2020, 1]])


def test_a_year_is_asked_for_only_when_the_file_states_none():
    rows = [["団体コード", "人口（千人）"], ["01100", 2]]
    with pytest.raises(NeedsAnswer, match="which fiscal year"):
        read([["2024年5月1日公表"], *rows])
    assert values_of(read(rows, year=2015)) == {("01100", 2015, "population", ""): 2000}
    assert values_of(read([["令和2年度"], *rows], year=2015)) == {("01100", 2020, "population", ""): 2000}


def test_a_census_table_does_not_pass_for_the_register():
    with pytest.raises(UnrecognisedFile):
        read([["国勢調査の結果"], *people("札幌市")])


def test_a_label_merged_down_stands_in_each_row():
    content = as_xlsx([["地域", "年度", "人口"], ["札幌市", 2019, 1], ["", 2020, 2]], merges=["A2:A3"])
    assert values_of(read(content)) == {("01100", 2019, "population", ""): 1, ("01100", 2020, "population", ""): 2}


def test_figures_on_a_sheet_that_was_not_read_are_pointed_out():
    reading = read(as_xlsx(people("札幌市"), 計算=[["面積", "単価"], [1.5, 2.5]]))
    assert areas_of(reading) == ["01100"] and "“計算” has figures" in str(reading.warnings[0])


def test_areas_may_run_across():
    reading = read([["世帯数"], ["年度", "札幌市", "函館市"], [2019, 1, 2], [2020, 3, 4]])
    assert values_of(reading)["01202", 2020, "households", ""] == 4
    assert reading.values["place"].tolist() == ["B3", "B4", "C3", "C4"]

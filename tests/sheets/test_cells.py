import contextlib
import datetime
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kuiki import sheets
from kuiki.sheets import CellError, find_years, parse_code, parse_value, parse_year, split_unit, stated_unit


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("1,234", 1234),
        ("１，２３４．５", 1234.5),
        ("△5", -5),
        ("▲ 5", -5),
        ("−5", -5),
        (" 12 ", 12),
        ("1.5E+03", 1500),
        (0, 0),
    ],
)
def test_numbers_are_read_as_people_write_them(cell, number):
    assert parse_value(cell) == (number, "", "")


@pytest.mark.parametrize(
    ("cell", "key"),
    [("X", "C"), ("ｘ", "C"), ("-", "NE"), ("－", "NE"), ("…", "NE"), ("***", "NE"), ("NO", "NO"), ("IE", "IE")],
)
def test_a_mark_is_never_a_number(cell, key):
    value = parse_value(cell)
    assert value.key == key and math.isnan(value.number)


def test_an_empty_cell_is_no_value():
    assert [parse_value(cell) for cell in ("", " ", "\u3000")] == [None, None, None]


@pytest.mark.parametrize("cell", ["1,23", "1.234,5", "12,3456", "0,123", "(5)", "1.234.567"])
def test_a_number_that_reads_two_ways_is_refused(cell):
    with pytest.raises(CellError, match="reads two ways"):
        parse_value(cell)


@pytest.mark.parametrize(
    "cell", ["12¹", "12①", "約5", "5～6", "1e999", "#REF!", True, datetime.date(2020, 1, 2), math.inf]
)
def test_what_only_resembles_a_number_is_refused(cell):
    with pytest.raises(CellError):
        parse_value(cell)


@pytest.mark.parametrize(
    "cell",
    [
        2013,
        2013.0,
        "2013年度",
        "FY2013",
        "2013FY",
        "H25",
        "Ｈ２５",
        "平成25年度",
        "2013年度（平成25年度）",
        "2013100000",
        "2014/3/31",
    ],
)
def test_every_spelling_of_a_year_is_the_same_year(cell):
    assert parse_year(cell) == 2013


def test_the_first_year_of_an_era():
    assert [parse_year(cell) for cell in ("令和元年度", "R1", "平成31年度", "平成元年度")] == [2019, 2019, 2019, 1989]


@pytest.mark.parametrize("cell", ["25", "25年度", "", "2013年度（平成26年度）", "昭和70年", 2013.5, "2013-2014", 41365])
def test_a_doubtful_year_is_refused(cell):
    with pytest.raises(CellError):
        parse_year(cell)


def test_years_are_found_inside_titles_but_not_inside_other_numbers():
    assert find_years("2013_一覧表") == find_years("平成25年度（2013年度）実績") == find_years("fy2013_a.xls") == [2013]
    assert find_years("FEI_CITY_230418134143") == find_years("Sheet1 CH4") == []


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        (1100.0, "01100"),
        ("011002", "01100"),
        ("R01100", "01100"),
        ("010006", "01"),
        ("13000", "13"),
        (1, "01"),
        ("00000", "00"),
    ],
)
def test_codes_survive_a_lost_zero_and_a_check_digit(cell, code):
    assert parse_code(cell) == code


def test_a_wrong_check_digit_is_refused():
    with pytest.raises(CellError, match="check digit"):
        parse_code("011003")


def test_units_are_found_in_headers_and_notes():
    assert split_unit("総人口【人】") == ("総人口", "人")
    assert split_unit("出荷額（単位：百万円）") == ("出荷額", "百万円")
    assert stated_unit("（単位；ﾄﾝ）") == "トン"


PIECES = [
    *"0123456789,.-△▲()（）【】%eE/:年度月日元 　xX…*#'\n²①٣",
    "平成",
    "令和",
    "FY",
    "H",
    "R",
    "単位",
    "千t",
    "2013",
]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=12) | st.floats() | st.dates())
def test_no_cell_crashes_a_parser(cell):
    for parser in (parse_year, parse_code, find_years, split_unit, stated_unit, sheets.find_date, sheets.parse_month):
        with contextlib.suppress(CellError):
            parser(cell)
    with contextlib.suppress(CellError):
        value = parse_value(cell)
        assert value is None or math.isfinite(value.number) != bool(value.key)

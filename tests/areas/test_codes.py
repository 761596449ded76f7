from collections import Counter

import pytest
from python_calamine import CalamineWorkbook

from kuiki.areas.builtin import PREFECTURES, WITHOUT_STATISTICS
from kuiki.areas.codes import Successors, get_area, parse_area_code
from kuiki.areas.models import Area, CodeChange
from kuiki.areas.setup import install_areas
from kuiki.labels import UserError


@pytest.mark.parametrize(
    ("text", "code"),
    [("00", "00"), ("01", "01"), ("01000", "01"), ("010006", "01"), ("011002", "01100"), (" ０１１００ ", "01100")],
)
def test_a_code_is_read_in_each_of_its_forms(text, code):
    assert parse_area_code(text) == code


@pytest.mark.parametrize("text", ["", "1", "1100", "札幌市", "0110022", "01-10", "٠١"])
def test_anything_else_is_refused(text):
    with pytest.raises(UserError, match="not an area code"):
        parse_area_code(text)


def test_a_wrong_check_digit_is_refused():
    with pytest.raises(UserError, match="check digit"):
        parse_area_code("011003")


def test_the_built_in_prefectures_and_check_digits_agree_with_the_official_list(reference_data):
    workbook = CalamineWorkbook.from_path(next(reference_data.glob("areas/soumu_codes_*.xlsx")))
    rows = {parse_area_code(row[0]): row[1] for row in workbook.get_sheet_by_index(0).to_python()[1:] if row[0]}
    counts = Counter(code[:2] for code in rows if len(code) == 5 and code not in WITHOUT_STATISTICS)
    assert counts.total() == 1741
    official = {code: (rows[code], count) for code, count in counts.items()}
    assert {code: (row[0], row[3]) for code, row in PREFECTURES.items()} == official


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("43342", "43100"),  # through 43201
        ("22383", "22100"),  # into a ward
        ("22501", "22130"),  # into a ward that has since been abolished
        ("09203", "09203"),  # still current, whatever the changes say
        ("22103", "22103"),
        ("55555", "55555"),
        ("11111", "11111"),  # a circle ends
    ],
)
def test_an_old_code_leads_to_todays_area(old, new):
    current = {"43100": None, "22100": None, "22103": "22100", "22130": None, "09203": None}
    changes = {"43342": "43201", "43201": "43100", "22383": "22103", "22501": "22135", "09203": "43100"}
    assert Successors(current, changes | {"11111": "11112", "11112": "11111"}).resolve(old) == new


def test_installing_twice_changes_nothing(prefectures):
    install_areas()
    assert (Area.objects.count(), CodeChange.objects.count()) == (48, 4)


def test_an_area_is_found_by_its_former_code(prefectures):
    tomiya = Area.objects.create(code="04216", name="富谷市", parent_id="04")
    assert get_area("04423") == tomiya
    assert (tomiya.prefecture_code, tomiya.nation_code) == ("04", "00")
    with pytest.raises(UserError, match="No area has the code 01100"):
        get_area("011002")

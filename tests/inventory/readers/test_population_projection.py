"""On tables rebuilt in the publisher's layout, with made-up figures."""

import csv
from collections import defaultdict

import pytest

from kuiki.inventory.readers import UnrecognisedFile, read_file
from kuiki.sheets import SheetError
from support.files import as_csv, as_xlsx, read, values_of

ROWS = [
    [1000, "a", "北海道", "", 5000, 4500, 4000],
    [1100, 1, "北海道", "札幌市", 2000, 1990, 1901],
    [1101, 0, "北海道", "札幌市中央区", 250, 260, 270],
    [7999, 9, "福島県", "浜通り地域", 450, 430, 400],
    [13206, 2, "東京都", "府中市", 300, 303, 306],
]


def table(rows=ROWS, years=(2020, 2025, 2030), heading="総人口（人）"):
    gap = [""] * (len(years) - 1)
    return [
        ["結果表1　総人口および指数（令和2（2020）年＝100とした場合）"],
        ["市などの別：a＝都道府県，0＝政令市の区（東京23区を含む），1＝政令市，2＝その他の市，3＝町村，9＝浜通り地域"],
        [],
        ["コード", "市などの別", "都道府県", "市区町村", heading, *gap, "総人口の指数", *gap],
        ["", "", "", "", *[f"{year}年" for year in years] * 2],
        *([*row, *(round(100 * people / row[4], 1) for people in row[4:])] for row in rows),
    ]


@pytest.mark.parametrize("save", [as_xlsx, as_csv])
def test_people_are_read_and_indices_wards_and_the_joint_region_are_not(save):
    reading = read(save(table()))
    assert values_of(reading) == {
        (area, year, "population_projection", ""): people
        for area, series in {"01": (5000, 4500, 4000), "01100": (2000, 1990, 1901), "13206": (300, 303, 306)}.items()
        for year, people in zip((2020, 2025, 2030), series, strict=True)
    }
    assert len(reading.skipped) == 2


def test_a_table_of_one_age_group_is_not_taken_for_the_total():
    with pytest.raises(UnrecognisedFile):
        read(table(heading="0～14歳人口（人）"))


def test_a_figure_that_contradicts_its_index_is_refused_with_its_cell():
    rows = table()
    rows[6][5] = 199
    with pytest.raises(SheetError, match=r"7.*F.*199.*99\.5"):
        read(rows)


def test_a_table_with_no_years_is_refused():
    with pytest.raises(SheetError, match="no years"):
        read([row for number, row in enumerate(table()) if number != 4])


def test_every_real_municipality_comes_back_from_that_layout(reference_data):
    with (reference_data / "activity" / "population_projection.csv").open(encoding="utf-8-sig") as file:
        expected = {
            (row["area"], int(row["year"]), row["indicator"], ""): int(row["value"]) for row in csv.DictReader(file)
        }
    series = defaultdict(list)
    for (area, *_), people in sorted(expected.items()):
        series[area].append(people)
    rows = [[int(area), 2, "", "", *people] for area, people in series.items()]
    assert values_of(read_file("kekkahyo1.xlsx", as_xlsx(table(rows, range(2020, 2051, 5))))) == expected

"""One table, written in every form that staff have it in, reads back the same."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kuiki.inventory.readers import unpack
from kuiki.inventory.readers.guessing import guess_mapping
from kuiki.inventory.readers.mapping import table_in
from kuiki.labels import UserError
from kuiki.sheets import open_book
from support.files import DIRECTORY, as_csv, as_ods, as_xls, as_xlsx, as_zip, read, values_of

AREAS = {
    "01100": ("01100", 1100, "011002", "R01100", "札幌市", "北海道札幌市"),
    "08208": ("08208", 8208, "082082", "R08208", "竜ヶ崎市", "茨城県 龍ｹ崎市"),
    "13303": ("13303", 13303, "133035", "R13303", "瑞穂町", "東京都西多摩郡瑞穂町"),
}
YEARS = {
    2013: (2013, "2013年度", "FY2013", "H25", "平成25年度", "２０１３"),
    2019: (2019, "2019年度", "FY2019", "R1", "令和元年度", "２０１９"),
}
MARKS = {"X": "C", "-": "NE", "…": "NE", "***": "NE", "NO": "NO"}
MILLIONS_OF_YEN = {"百万円": 1, "万円": 0.01, "億円": 100}
WIDE = str.maketrans("0123456789,", "０１２３４５６７８９，")
NUMBERS = [lambda n: n, str, lambda n: f"{n:,}", lambda n: f"{n:,}".translate(WIDE), lambda n: f" {n} "]
TEXT_FILES = st.tuples(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp932", "euc_jp"]), st.sampled_from(",\t;"))
CELLS = st.integers(0, 10**7) | st.sampled_from([*MARKS, ""])


def lay_out(figures, area_form, year_form, unit, *, across, unit_place, stacked):
    def cell(area, year):
        return figures[area, year]

    in_header = f"（{unit}）" if unit_place == "header" else ""
    unit_head, unit_cell = (["単位"], [unit]) if unit_place == "column" else ([], [])
    if across:
        years = [f"{forms[year_form]}{in_header}" if in_header else forms[year_form] for forms in YEARS.values()]
        header = [["地域", "指標", *unit_head, *years]]
        if stacked:
            header = [["地域", "指標", *unit_head, "値", ""], ["", "", *[""] * len(unit_head), *years]]
        body = [[AREAS[a][area_form], "製造品出荷額等", *unit_cell, *(cell(a, y) for y in YEARS)] for a in AREAS]
    else:
        header = [["団体コード", "年度", "指標", *unit_head, f"値{in_header}"]]
        body = [
            [AREAS[a][area_form], YEARS[y][year_form], "shipments", *unit_cell, cell(a, y)]
            for a in AREAS
            for y in YEARS
        ]
    title = [["", f"（単位：{unit}）"]] if unit_place == "title" else []
    return title + header, body


@settings(max_examples=150)
@given(data=st.data(), figures=st.fixed_dictionaries({(area, year): CELLS for area in AREAS for year in YEARS}))
def test_every_form_reads_back_the_same_values(data, figures):
    def pick(options):
        return data.draw(st.sampled_from(list(options)))

    unit, spell = pick(MILLIONS_OF_YEN), pick(NUMBERS)
    written = {place: cell if isinstance(cell, str) else spell(cell) for place, cell in figures.items()}
    shape = {"across": pick([0, 1]), "unit_place": pick(["column", "header", "title"]), "stacked": pick([0, 1])}
    header, body = lay_out(written, pick(range(6)), pick(range(6)), unit, **shape)
    if pick([0, 1]):
        header = [["工業統計の結果"], [], *header]
        body = [*body[:1], [], *body[1:], ["合計", *[""] * (len(body[0]) - 2), 99], [], ["注）X は秘匿"]]
    rows = header + body
    content = pick([as_xlsx, as_xls, as_ods, *[lambda rows: as_csv(rows, *data.draw(TEXT_FILES))] * 3])(rows)
    if pick([0, 1]):
        ((_, content),) = unpack("資料.zip", as_zip({"出荷額.dat": content}))

    assert values_of(read(content)) == {
        (area, year, "shipments", ""): MARKS.get(cell) or pytest.approx(cell * MILLIONS_OF_YEN[unit])
        for (area, year), cell in figures.items()
        if cell != ""
    }


WORDS = [
    *[
        "",
        "",
        "",
        "団体コード",
        "市区町村",
        "都道府県",
        "年度",
        "指標",
        "内訳",
        "値",
        "単位",
        "人口",
        "世帯数",
        "A1101",
        "合計",
    ],
    *[
        "札幌市",
        "府中市",
        "北海道",
        "01100",
        "2013",
        "H25",
        "2022.4",
        "1,234",
        "X",
        "-",
        "人",
        "（単位：千t）",
        "注",
        "〃",
    ],
]


@settings(max_examples=250)
@given(st.lists(st.lists(st.sampled_from(WORDS), max_size=6), min_size=1, max_size=6))
def test_no_jumble_of_headers_crashes_the_readers_or_the_guesses(rows):
    with contextlib.suppress(UserError):
        reading = read(rows, year=2020, area="01100")
        assert reading.values["value"].isna().tolist() == (reading.values["key"] != "").tolist()
    with contextlib.suppress(UserError):
        book = open_book("a.csv", as_csv(rows))
        guess_mapping(table_in(book), DIRECTORY)[0].apply(book, directory=DIRECTORY, year=2020, area="01100")

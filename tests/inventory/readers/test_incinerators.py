import csv
import io
from collections import Counter
from functools import cache

import pytest
from pytest import approx

from kuiki.inventory.methods.dataset import Row
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.readers import NeedsAnswer, read_file
from kuiki.sheets import SheetError
from support.methods import inputs

HEADERS = """焼却施設（溶融施設含む）
都道府県名,地方公共団体コード,施設コード,地方公共団体名,施設名称,年間処理量,施設の種類,炉型式,処理能力,施設の改廃,ごみ組成分析結果,,三成分
,,,,,,,,,,紙・布類,ﾋﾞﾆｰﾙ、合成樹脂、ｺﾞﾑ、皮革類,水分
,,,,,（t/年度）,,,(t/日),,（％）,（％）,（％）
"""
PLANT = {
    "prefecture": "東京都",
    "code": "13201",
    "plant_code": "001",
    "operator": "架空市",
    "name": "東工場",
    "tonnes": 1000,
    "kind": "焼却",
    "furnace": "全連続運転",
    "capacity": 5,
    "status": "",
    "paper": 50,
    "plastics": 20,
    "moisture": 40,
}


def read(*plants, name="fy2020.csv", headers=HEADERS, **answers):
    text = io.StringIO()
    csv.writer(text).writerows((PLANT | plant).values() for plant in plants)
    return read_file(name, (headers + text.getvalue()).encode(), **answers)


def values(reading):
    return {
        (row.indicator.removeprefix("incinerator_"), row.breakdown): row.key or row.value
        for row in reading.values.itertuples()
    }


def test_a_row_gives_tonnage_furnace_type_and_analysis():
    reading = read({})
    assert (set(reading.values.area), set(reading.values.year), reading.areas) == ({"13201"}, {2020}, [])
    assert values(reading) == {
        ("throughput", "東工場/continuous"): 1000,
        ("capacity", "東工場/continuous"): 5,
        ("plastics", "東工場"): 20,
        ("paper", "東工場"): 50,
        ("moisture", "東工場"): 40,
    }


@pytest.mark.parametrize(
    ("plant", "furnace"),
    [
        ({"furnace": "准連続運転"}, "semi_continuous"),
        ({"furnace": "バッチ運転"}, "batch"),
        ({"kind": "ガス化溶融・改質"}, "gasification"),
    ],
)
def test_furnace_types_are_the_manuals(plant, furnace):
    assert ("throughput", f"東工場/{furnace}") in values(read(plant))


def test_an_association_becomes_an_area():
    (area,) = read({"code": "13801", "operator": "架空衛生組合（廃止）"}).areas
    assert (area.code, area.name, area.kind, area.parent) == ("13801", "架空衛生組合", "association", "13")


def test_plants_of_one_name_are_kept_apart_and_a_repeated_row_counts_once():
    found = values(read({}, {}, {"plant_code": "002", "tonnes": 7}))
    assert {key[1]: value for key, value in found.items() if key[0] == "throughput"} == {
        "東工場 (001)/continuous": 1000,
        "東工場 (002)/continuous": 7,
    }


def test_idle_plants_and_those_of_a_prefecture_are_left_out():
    closed = [{"tonnes": "", "status": "廃止"}, {"tonnes": "", "name": "西工場※廃止のため入力なし"}]
    reading = read({"tonnes": 0}, *closed, {"code": "13000"})
    assert (len(reading.values), len(reading.skipped)) == (0, 4)


def test_an_empty_throughput_is_missing_and_not_zero():
    reading = read({"tonnes": ""})
    assert values(reading)["throughput", "東工場/continuous"] == "NE"
    assert "F5" in str(reading.warnings[0])


def test_zeros_and_remarks_mean_that_there_was_no_analysis():
    assert {name for name, _ in values(read({"paper": "未実施", "plastics": 0, "moisture": "-"}))} == {
        "throughput",
        "capacity",
    }


@pytest.mark.parametrize(
    ("plant", "message"),
    [
        ({"tonnes": -5}, "F5.*negative"),
        ({"tonnes": "many"}, "F5.*not a number"),
        ({"plastics": 120}, "L5.*over 100%"),
        ({"plastics": "19,7"}, "L5.*two ways"),
        ({"furnace": "回転式"}, "H5.*furnace type"),
        ({"name": ""}, "E5.*name is empty"),
        ({"code": "1320199"}, "B5"),
    ],
)
def test_a_bad_cell_is_named_with_its_cause(plant, message):
    with pytest.raises(SheetError, match=message):
        read(plant)


@pytest.mark.parametrize(
    ("old", "new", "message"), [("（t/年度）", "（千t/年度）", "must be in t"), ("水分", "", "No column")]
)
def test_other_headers_are_refused(old, new, message):
    with pytest.raises(SheetError, match=message):
        read({}, headers=HEADERS.replace(old, new))


@pytest.mark.parametrize("name", ["焼却施設.csv", "焼却施設 2025-04-01.csv", "fy2020/焼却施設.csv"])
def test_a_name_without_a_fiscal_year_needs_one(name):
    with pytest.raises(NeedsAnswer, match="which fiscal year"):
        read({}, name=name)
    assert set(read({}, name=name, year=2018).values.year) == {2018}


def test_the_year_in_the_name_holds_against_one_given_for_a_whole_folder():
    reading = read({}, name="令和元年度_焼却施設.csv", year=2013)
    assert set(reading.values.year) == {2019}
    assert "not the FY2013 given" in str(reading.warnings[0])


@cache
def real(path):
    return read_file(path.name, path.read_bytes())


@pytest.mark.parametrize("year", [2013, 2014, 2015, 2016, 2018, 2019, 2023])
def test_every_real_table_is_read(reference_data, year):
    reading = real(next(reference_data.glob(f"incinerators/fy{year}_*")))
    throughput = reading.values[reading.values.indicator == "incinerator_throughput"]
    assert set(reading.values.year) == {year}
    assert 30e6 < throughput.value.sum() < 36e6
    assert {area.code for area in reading.areas} == {code for code in throughput.area if code[2] in "89"}


def against_the_ministry(reference_data, year):
    """Our figure and the published one, in tonnes, for every municipality and then every prefecture."""
    plants = real(next(reference_data.glob(f"incinerators/fy{year}_*"))).values
    results = real(next(reference_data.glob(f"ministry-results/{year}*"))).values
    results = results[results.breakdown == "incineration_municipal"]
    towns, prefectures = dict(zip(results.area, results.value * 1000, strict=True)), Counter()
    for code, tonnes in towns.items():
        prefectures[code[:2]] += tonnes
    rows = [
        (row.indicator, Row(row.area, row.year, row.breakdown, None if row.key else row.value, row.key, row.unit))
        for row in plants.itertuples()
    ]
    for published in (towns, prefectures):
        result = Evaluation(inputs(*rows, area=list(published), years=(year,))).sector(
            "incineration_municipal", "facility_survey"
        )
        yield {figure.area: (figure.t_co2e, published[figure.area]) for figure in result.figures()}


def agreeing(pairs):
    return {area for area, (ours, theirs) in pairs.items() if ours == approx(theirs, rel=1e-3)}


def test_the_standard_method_reproduces_the_published_results_of_2019(reference_data):
    towns, prefectures = against_the_ministry(reference_data, 2019)
    estimated = {area: pair for area, pair in towns.items() if pair[0] is not None}
    assert (len(towns), len(estimated), len(agreeing(towns))) == (1741, 439, 397)
    assert towns["01100"][0] == approx(157_925.406)
    assert len(agreeing(prefectures)) == 41
    assert all(ours < theirs * 1.001 for ours, theirs in estimated.values())


def test_the_plants_of_2013_add_up_to_the_published_national_total(reference_data):
    towns, prefectures = against_the_ministry(reference_data, 2013)
    ours, theirs = map(sum, zip(*prefectures.values(), strict=True))
    assert ours == approx(theirs, rel=1e-4)
    assert (len(agreeing(towns)), len(agreeing(prefectures))) == (429, 42)

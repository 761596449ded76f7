import io

import pytest
from django.core.management import call_command

from kuiki.areas.models import Area
from kuiki.inventory import observations
from kuiki.inventory.load_paths import load_paths
from kuiki.inventory.loading import area_directory, load_reading
from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.models import Observation, Revision
from kuiki.inventory.readers import read_file
from kuiki.inventory.values import Value
from kuiki.labels import UserError
from support.files import HEADER, as_csv, as_zip, results_table
from support.installation import install_factors


@pytest.fixture(autouse=True)
def installed(sapporo, hakodate):
    install_factors()
    for code, name in (("03216", "滝沢市"), ("09203", "栃木市"), ("13201", "八王子市")):
        Area.objects.create(code=code, name=name, parent_id=code[:2])


def people(**by_area):
    return [HEADER, *([area[1:], 2013, "population", "", number, "人"] for area, number in by_area.items())]


def load(rows, owner=None):
    content = as_csv(rows)
    return load_reading(
        read_file("a.csv", content, year=2019, directory=area_directory()), "a.csv", content, owner=owner
    )


def stored(owner="", **filters):
    return dict(Observation.objects.filter(removed=None, owner=owner, **filters).values_list("area", "value"))


def load_folder(folder, **files):
    for name, content in files.items():
        (folder / name.replace("_", ".")).write_bytes(content)
    return {report.name: report for report in load_paths([folder], progress=lambda *_: None)}


def test_loading_twice_changes_nothing():
    assert load(people(a01100=5)).revision.file.content == as_csv(people(a01100=5))
    assert load(people(a01100=5)).revision is None
    assert (Revision.objects.count(), Observation.objects.count()) == (1, 1)


def test_a_copy_cut_to_fifteen_digits_changes_nothing():
    load(people(a01100=1425.3188241915534))
    assert load(people(a01100=1425.31882419155)).revision is None
    assert load(people(a01100=1425.3188242)).revision is not None


def test_activity_printed_for_excel_loads_back_as_it_was():
    load([HEADER, ["01100", 2013, "population", "", 5, "人", "=台帳"], ["01100", 2013, "shipments", "", "X", "万円"]])
    call_command("activity", "--area", "01100", "--format", "excel-csv", stdout=(printed := io.StringIO()))
    assert printed.getvalue().startswith("\ufeffarea,") and "'=台帳" in printed.getvalue()
    reading = read_file("a.csv", printed.getvalue().encode())
    assert reading.values["source"][0] == "=台帳"
    assert load_reading(reading, "a.csv", b"").difference.unchanged == 2


def test_a_former_municipality_is_added_to_its_successor():
    load(people(a09203=100, a09367=20, a03305=7))
    assert stored() == {"09203": 120, "03216": 7}


def test_one_bad_row_keeps_the_whole_file_out_and_is_named():
    with pytest.raises(UserError, match=r"a.csv, row 3 \(cell E3\): No area has the code 01299"):
        load(people(a01100=5, a01299=6))
    assert stored() == {} and not Revision.objects.exists()


def test_a_rounded_copy_of_the_results_does_not_replace_the_original():
    load(results_table(1.25))
    loaded = load(results_table(1))
    assert loaded.revision is None and "stored ones stay" in str(loaded.warnings[-1])
    load(results_table(3))
    assert stored(breakdown="rail") == {"01100": 3}


def test_a_plant_spelled_in_other_widths_is_the_same_plant(sapporo):
    indicator = next(i for i in INDICATORS.values() if i.unit == "t" and [a.is_free for a in i.breakdowns] == [True])
    observations.save([Value("01100", indicator.id, 2013, "（株）Ａ工場", 1.0, "", "t", "電話")], sapporo)
    load([HEADER, ["01100", 2013, indicator.id, "(株)A工場", 2, "t"]], sapporo)
    assert list(Observation.objects.filter(removed=None).values_list("breakdown", "value")) == [("（株）Ａ工場", 2)]


def test_an_area_keeps_itself_its_prefecture_and_its_nation_and_changes_nobody_else(sapporo):
    load(people(a01100=1, a01202=2))
    loaded = load(people(a00=90, a01=30, a13=60, a01100=10, a01202=20, a13201=60), sapporo)
    assert stored("01100") == {"00": 90, "01": 30, "01100": 10}
    assert stored() == {"01100": 1, "01202": 2}
    assert (len(loaded.skipped), [value.value for value in loaded.overridden.values()]) == (3, [1])


def test_an_area_keeps_the_parts_of_a_denominator_that_the_file_does_not_total(sapporo):
    load(people(a01100=10, a01202=20, a13201=60), sapporo)
    assert stored("01100", indicator="population") == {"01100": 10, "01202": 20, "13201": 60}
    # Shipments are shared out within the prefecture only.
    load([HEADER, *([area, 2013, "shipments", "", 1, "百万円"] for area in ("01100", "01202", "13201"))], sapporo)
    assert stored("01100", indicator="shipments").keys() == {"01100", "01202"}


def test_an_area_can_use_a_national_file_before_the_country_is_registered(sapporo):
    rows = [
        ["調査年", "地域 コード", "A1101_総人口【人】"],
        *([2020, code, 5] for code in ("01100", "01203", "01204", "02201")),
    ]
    loaded = load(rows, sapporo)
    assert (stored("01100"), len(loaded.skipped), loaded.warnings) == ({"01100": 5}, 3, [])


def test_another_areas_file_is_refused(sapporo):
    with pytest.raises(UserError, match="no values for 札幌市"):
        load(people(a01202=20), sapporo)


def test_an_area_may_not_change_the_list_of_areas(sapporo):
    with pytest.raises(UserError, match="an administrator loads them"):
        load([["old_code", "new_code"], ["01202", "01100"]], sapporo)


def test_a_folder_loads_areas_first_and_names_what_it_passes_over(tmp_path):
    codes = [["団体コード", "都道府県名（漢字）", "市区町村名（漢字）"], ["012033", "北海道", "小樽市"]]
    reports = load_folder(
        tmp_path,
        a_csv=as_csv(people(a小樽市=3)),
        z_csv=as_csv(codes),
        map_json=b'{"a":"b"}',
        b_csv=as_csv(results_table(1)),
    )
    assert stored() == {"01203": 3}
    assert {name for name, report in reports.items() if not report.is_read} == {"map.json", "b.csv"}
    assert not any(report.is_failure for report in reports.values())


def test_a_zip_loads_whole_or_not_at_all(tmp_path):
    files = {"人口.csv": as_csv(people(a01100=1)), "誤り.csv": as_csv(people(a01202="?")), "説明.pdf": b"%PDF"}
    assert load_folder(tmp_path, a_zip=as_zip(files))["a.zip"].is_failure
    assert stored() == {}
    del files["誤り.csv"]
    assert load_folder(tmp_path, a_zip=as_zip(files))["a.zip/人口.csv"].is_read
    assert stored() == {"01100": 1}

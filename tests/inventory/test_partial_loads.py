"""An installation that has only some of the files, or got them in an odd order."""

import io

import pytest
from django.core.management import CommandError, call_command

from kuiki.areas.models import Area
from kuiki.inventory import runs
from kuiki.inventory.imports.jobs import undo_import
from kuiki.inventory.loading import area_directory, load_reading
from kuiki.inventory.readers import read_file
from kuiki.labels import UserError
from support.files import HEADER, as_csv
from support.town import publish

pytestmark = pytest.mark.usefixtures("installed", "sapporo")
CODES = [
    ["団体コード", "都道府県名（漢字）", "市区町村名（漢字）"],
    ["012033", "北海道", "小樽市"],
    ["012041", "北海道", "旭川市"],
]


def command(*arguments):
    out, err = io.StringIO(), io.StringIO()
    call_command(*arguments, stdout=out, stderr=err)
    return out.getvalue(), err.getvalue()


def load(rows, owner=None):
    content = as_csv(rows)
    return load_reading(read_file("a.csv", content, directory=area_directory()), "a.csv", content, owner=owner)


def populations(*codes):
    return [HEADER, *([code, 2020, "population", "", 100, "人"] for code in codes)]


def test_a_town_added_by_form_takes_its_rows_from_a_national_activity_file(sapporo):
    loaded = load(populations("01100", "01202", "01203", "01204", "01205", "01206", "13101"), sapporo)
    assert ([value.area for value in loaded.difference.new], len(loaded.skipped)) == (["01100"], 6)


def test_one_unknown_code_is_still_a_mistake(sapporo):
    with pytest.raises(UserError, match="01299"):
        load(populations("01100", "01299"), sapporo)


def test_results_replace_an_inventory_that_was_computed_before_there_was_data():
    runs.compute(["01100"])
    publish(2013, 2)
    assert "01100,2013,rail,CO2,published,2000.0,ok" in command("results", "--area", "01100")[0]


def test_results_of_every_area_say_how_many_are_not_computed():
    publish(2013, 2)
    runs.compute(["01100"])
    assert "47 area(s) have not been computed" in command("results")[1]


def test_a_misspelt_indicator_is_refused_with_the_nearest():
    with pytest.raises(CommandError, match="Try: households"):
        command("activity", "--indicator", "household")


def test_a_year_that_the_file_overrules_is_reported(tmp_path):
    (path := tmp_path / "a.csv").write_bytes(as_csv(populations("01100")))
    assert "Read as FY2020, which the file states" in command("load", str(path), "--year", "2015")[1]
    assert "Read as" not in command("load", str(tmp_path), "--year", "2015")[1]


def undo(revision):
    undo_import({"revision": revision.pk, "user": None, "back_url": ""}, None)
    return sorted(Area.objects.filter(kind="municipality").values_list("code", flat=True))


def test_undoing_removes_the_areas_that_nothing_relies_on(make_user):
    revision = load(CODES).revision
    make_user("editor", Area.objects.get(code="01204"))
    assert undo(revision) == ["01100", "01204"]


def test_areas_stay_once_an_inventory_has_counted_them():
    revision = load(CODES).revision
    runs.compute(["01"])
    assert undo(revision) == ["01100", "01203", "01204"]

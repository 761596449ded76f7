import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from kuiki.inventory.models import Observation, Revision
from support.rollups import people, town

OWN, REFERENCE = "areas/01202/activity/", "reference/activity/"


@pytest.fixture
def staff(api, hakodate):
    return api("editor", hakodate)


def population(year, value, **more):
    return {"year": year, "indicator": "population", "value": value, "unit": "person", "source": "住民基本台帳"} | more


def counts(answer):
    return tuple(answer[name] for name in ("new", "changed", "removed", "unchanged"))


def test_an_own_value_takes_precedence_until_it_is_removed(staff):
    people("01202", 2013, 100)
    people("01202", 2014, 99)
    staff.post(OWN, values=[population(2013, 120)])
    assert [(row["value"], row["layer"]) for row in staff.rows(OWN)] == [(120, "own"), (99, "reference")]
    assert [row["value"] for row in staff.rows(OWN, layer="reference", year=2013)] == [100]
    removal = {"remove": [{"year": 2013, "indicator": "population"}]}
    assert [counts(staff.post(OWN, **removal)) for _ in range(2)] == [(0, 0, 1, 0), (0, 0, 0, 0)]
    assert [row["value"] for row in staff.rows(OWN)] == [100, 99]


def test_a_write_is_safe_to_repeat_and_a_dry_run_stores_nothing(staff):
    values = [population(2013, 120), population(2014, None, notation="NE")]
    assert counts(staff.post(OWN, values=values, dry_run=True)) == (2, 0, 0, 0)
    assert not Observation.objects.exists()
    first, again = staff.post(OWN, values=values), staff.post(OWN, values=values)
    assert (counts(first), counts(again), again["revision"]) == ((2, 0, 0, 0), (0, 0, 0, 2), None)
    revision = Revision.objects.get()
    assert (revision.pk, revision.kind, revision.user.username) == (first["revision"], "api", "editor1")


def test_one_bad_value_stores_nothing_and_every_bad_one_is_named(staff):
    values = [
        population(2010, 1),
        population(2011, -1),
        population(2012, 1, unit="kWh"),
        population(2013, 1, indicator="nothing"),
        population(2014, None),
        population(2015, 1, area="13"),
        population(2016, 1, area="01101"),
        population(2010, 2),
    ]
    error = staff.post(OWN, 400, values=values, remove=[{"year": 2010, "indicator": "population"}])
    assert [each["field"] for each in error["details"]] == [*(f"values.{n}" for n in range(1, 8)), "remove.0"]
    error = staff.post(OWN, 400, values=[population(2013, 1), population(2014, True, area=11002)])
    assert {each["field"] for each in error["details"]} == {"values.1.area", "values.1.value"}
    assert not Revision.objects.exists()


def test_an_areas_figure_for_its_prefecture_is_seen_by_nobody_else(api, staff):
    staff.post(OWN, values=[population(2013, 5000, area="01")])
    assert [row["value"] for row in staff.rows(OWN, area="01")] == [5000]
    assert api("prefecture", "01").rows("areas/01/activity/") == []
    assert api("editor", town("01203")).rows("areas/01203/activity/", area="01202") == []
    assert api("admin").rows(REFERENCE) == []


def test_an_administrator_writes_reference_data_for_everyone(api, staff):
    admin = api("admin")
    assert admin.post(REFERENCE, 400, values=[population(2013, 1)])["details"][0]["field"] == "values.0.area"
    admin.post(REFERENCE, values=[population(2013, 7, area="01202")])
    assert [(row["value"], row["layer"]) for row in staff.rows(OWN)] == [(7, "reference")]


def test_a_file_is_read_looked_at_and_only_then_applied(staff, run_jobs):
    staff.post(OWN, values=[population(2013, 120), population(2014, None, notation="C")])
    content = staff.get(OWN, format="csv").content.replace(b",120,", b",130,")
    job = staff.call("post", "areas/01202/uploads/", 202, data={"file": SimpleUploadedFile("a.csv", content)})
    run_jobs()
    assert staff.get(job["url"])["state"] == "done"
    (upload,) = staff.rows("areas/01202/uploads/", job=job["id"])
    assert (upload["state"], upload["preview"]["changed"], upload["preview"]["unchanged"]) == ("ready", 1, 1)
    assert [(row["old_value"], row["value"]) for row in staff.rows(upload["url"] + "changes/")] == [(120, 130)]
    assert staff.rows(OWN)[0]["value"] == 120
    staff.post(upload["url"] + "apply/", 409, version=upload["version"] + 1)
    staff.post(upload["url"] + "apply/", 202, version=upload["version"])
    run_jobs()
    assert staff.rows(OWN)[0]["value"] == 130


def test_a_file_that_states_no_year_asks_for_it(staff, run_jobs):
    content = b"area,indicator,breakdown,value,unit,source\n01202,population,,5,person,x\n"
    staff.call("post", "areas/01202/uploads/", data={"file": SimpleUploadedFile("a.csv", content)})
    run_jobs()
    (upload,) = staff.rows("areas/01202/uploads/")
    assert (upload["state"], upload["question"]) == ("question", "year")
    staff.patch(upload["url"], year=2020)
    run_jobs()
    assert staff.rows(upload["url"] + "changes/")[0]["year"] == 2020
    staff.delete(upload["url"], 204)
    assert staff.rows("areas/01202/uploads/") == []


def test_a_factor_in_the_wrong_unit_needs_confirming(staff):
    def factor(value, unit):
        cell = {"year": 2020, "indicator": "area_supply_factor", "breakdown": "electricity/basic"}
        return [cell | {"value": value, "unit": unit, "source": "test"}]

    slip = factor(0.000453, "kg-CO2/kWh")
    assert "confirm_unusual" in staff.post(OWN, 400, values=slip)["message"]
    assert not Observation.objects.exists()
    assert counts(staff.post(OWN, values=factor(0.000453, "t-CO2/kWh"))) == (1, 0, 0, 0)
    assert counts(staff.post(OWN, values=slip, confirm_unusual=True)) == (0, 1, 0, 0)
    assert counts(staff.post(OWN, values=slip)) == (0, 0, 0, 1)

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from kuiki.inventory import runs
from kuiki.inventory.load_paths import load_paths
from kuiki.rollup import groups
from support.rollups import accepted, adopt, area, own, row, three_towns, town
from support.stored_plans import publish

EMISSIONS = "prefectures/01/emissions/"


@pytest.fixture
def prefecture(api):
    three_towns()
    return api("prefecture", "01")


def test_a_roll_up_has_its_coverage_and_units_in_json_and_csv(prefecture):
    report = prefecture.get(EMISSIONS, year=2013)
    assert (report["total_t_co2e"], report["coverage"]["covered"], report["coverage"]["missing"]) == (8000, 2, 1)
    assert [each["total_t_co2e"] for each in report["municipalities"]] == [2000, 6000, None]
    assert (report["units"]["total_t_co2e"], report["units"]["change"]) == ("t-CO2e", "fraction")
    assert [each["total_t_co2e"] for each in prefecture.csv(EMISSIONS, year=2013)] == ["2000.0", "6000.0", ""]
    assert [each["t_co2e"] for each in prefecture.csv(EMISSIONS, year=2013, table="sectors")] == ["5200.0", "2800.0"]
    totals = prefecture.csv(EMISSIONS + "by-year/", table="totals")
    assert [(each["year"], each["total_t_co2e"], each["coverage.missing"]) for each in totals] == [
        ("2013", "8000.0", "1"),
        ("2020", "4600.0", "1"),
    ]
    assert "2013, 2020" in prefecture.get(EMISSIONS, 400, year=2015)["message"]
    prefecture.get("prefectures/01202/emissions/", 404)
    publish("01", 2013, manufacturing=5, residential=2.8)
    assert prefecture.get("prefectures/01/reconciliation/", year=2013)["difference_t_co2e"] == pytest.approx(200)


def test_a_submission_counts_from_acceptance_to_withdrawal(api, prefecture):
    def total():
        return row(prefecture.get(EMISSIONS, year=2020), "01202")["total_t_co2e"]

    staff = api("editor", "01202")
    own("01202", {(2020, "residential/CO2"): (100, "t-CO2")})
    sent = staff.post("areas/01202/submissions/", 201, subject="inventory", message="=1+1")
    staff.post("areas/01202/submissions/", 409, subject="inventory")
    assert prefecture.csv("submissions/", state="submitted")[0]["message"] == "'=1+1"
    assert total() == 1600
    prefecture.post(sent["url"] + "return/", 400)
    assert prefecture.post(sent["url"] + "return/", comment="Check it")["state"] == "returned"
    prefecture.post(sent["url"] + "accept/", 409)

    url = staff.post("areas/01202/submissions/", subject="inventory")["url"]
    prefecture.post(url + "accept/")
    assert total() == 1000 + 100
    assert ("residential", 100) in [(each["sector"], each["t_co2e"]) for each in prefecture.get(url)["figures"]]
    assert prefecture.get("nations/00/emissions/", year=2020)["total_t_co2e"] == 4600
    prefecture.get("nations/00/emissions/", 403, with_submissions=True)
    assert api("admin").get("nations/00/emissions/", year=2020, with_submissions=True)["total_t_co2e"] == 4100
    staff.post(url + "withdraw/")
    assert total() == 1600
    prefecture.get(url, 404)


def test_targets_add_up_for_a_prefecture_a_group_and_the_nation(api, prefecture):
    adopt("01202")
    plan = prefecture.get(f"submissions/{accepted('01202', 'plan').pk}/")["plan"]
    assert sum(plan["path_t_co2e"]["2030"].values()) == pytest.approx(2000 * 0.54)
    targets = prefecture.get("prefectures/01/targets/")
    assert (targets["targets_t_co2e"], targets["without_target"]) == (pytest.approx(1080), ["01203", "01204"])
    assert prefecture.get("nations/00/targets/")["targets_t_co2e"] is None

    groups.save(area("01202"), None, name="広域", members=["01203"], target_year=2030, target_percent=50)
    staff = api("editor", "01202")
    (group,) = staff.rows("groups/")
    assert staff.get(group["url"] + "targets/")["targets_t_co2e"] is None
    staff.post("areas/01202/submissions/", subject="plan", group=group["id"])
    assert staff.get(group["url"] + "targets/")["gap_t_co2e"] == pytest.approx(1080 + 3000 - 8000 / 2)
    assert [year["total_t_co2e"] for year in staff.get(group["url"] + "emissions/by-year/")["years"]] == [8000, 4600]
    assert staff.get("areas/01202/peers/")["sides"]["municipality"]["per_person_t_co2e"] == 16


def test_queries_do_not_grow_with_the_number_of_municipalities(api, prefecture):
    admin = api("admin")
    paths = [EMISSIONS, EMISSIONS + "by-year/", "prefectures/01/targets/", "areas/", "results/", "submissions/"]
    paths += ["nations/00/emissions/?with_submissions=true", "reference/activity/", "groups/", "runs/"]

    def queries_with(codes):
        for code in codes:
            town(code)
            publish(code, 2013, residential=1)
        runs.compute(codes)
        for code in codes:
            accepted(code)
        groups.save(area("01"), None, name="x", members=[*codes, "01202"])
        counted = {}
        for path in paths:
            with CaptureQueriesContext(connection) as queries:
                assert admin.client.get(f"/api/v1/{path}").status_code == 200
            counted[path] = len(queries)
        return counted

    assert queries_with(["01301"]) == queries_with([f"0140{n}" for n in range(5)])


def test_the_47_roll_ups_add_up_to_the_ministrys_total(api, reference_data):
    list(load_paths([reference_data / "ministry-results" / "2013_10.xlsx"], year=None, progress=lambda *_: None))
    admin = api("admin")
    reports = [admin.client.get(f"/api/v1/prefectures/{n:02}/emissions/?year=2013").json() for n in range(1, 48)]
    assert sum(report["total_t_co2e"] for report in reports) == pytest.approx(1_230_176_535, abs=1)
    assert (len(reports[0]["municipalities"]), reports[0]["coverage"]["covered"]) == (179, 179)
    nation = admin.csv("nations/00/emissions/", year=2013, table="prefectures")
    assert [float(each["total_t_co2e"]) for each in nation] == pytest.approx([r["total_t_co2e"] for r in reports])

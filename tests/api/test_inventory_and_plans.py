import pytest

from support.stored_plans import small_town

AREA = "areas/01202/"


@pytest.fixture
def staff(api, hakodate):
    small_town("01202")
    return api("editor", hakodate)


def leaves(step):
    return [leaf for part in step["parts"] for leaf in leaves(part)] if step["parts"] else [step]


def test_results_say_what_is_missing_and_never_call_it_zero(staff):
    inventory = staff.get(AREA + "inventory/")
    last = inventory["years"][-1]
    assert (inventory["current_year"], last["total_t_co2e"]) == (2020, 1600)
    assert last["change_fraction"] == pytest.approx(-0.2)
    assert {"sector": "rail", "gas": "CO2", "status": "NE"} in last["left_out"]
    rows = {row["sector"]: row for row in staff.csv(AREA + "results/", year=2013)}
    assert [(rows[name]["t_co2e"], rows[name]["status"]) for name in ("residential", "rail")] == [
        ("800.0", "ok"),
        ("", "NE"),
    ]
    assert staff.get(AREA + "results/explanation/", year=2013, sector="rail")["missing"]
    assert staff.csv(AREA + "results/explanation/", year=2013)[0]["value"] == "2000.0"


def test_a_run_takes_in_new_data_and_the_earlier_one_can_still_be_explained(api, staff, run_jobs):
    earlier = staff.get(AREA + "inventory/")["run"]
    methane = {"year": 2020, "indicator": "own_emissions", "breakdown": "cultivation/CH4", "value": 2, "unit": "t-CH4"}
    staff.post(AREA + "activity/", values=[methane], source="A survey")
    settings = staff.patch(AREA + "inventory/settings/", version=0, methods={"cultivation": "own_figure"})
    assert (settings["methods"], settings["version"]) == ({"cultivation": "own_figure"}, 1)
    staff.patch(AREA + "inventory/settings/", 409, version=0, gwp_set="AR4")
    staff.patch(AREA + "inventory/settings/", 400, methods={"cultivation": "guess"})
    single = next(each for each in staff.rows("options/") if each["choices"] and not each["is_multiple"])
    staff.patch(AREA + "inventory/settings/", 400, options={single["id"]: [single["choices"][0]["id"]]})
    assert staff.get(AREA + "inventory/")["is_outdated"]

    job = staff.post(AREA + "runs/", 202)
    assert (job["state"], staff.response["Location"]) == ("waiting", job["url"])
    assert staff.post(AREA + "runs/")["id"] == job["id"]
    run_jobs()
    assert [each["id"] for each in staff.rows("jobs/", state="done")] == [job["id"]]
    (result,) = staff.rows("results/", year=2020, gas="CH4", status="ok")
    assert (result["mass_t"], result["t_co2e"], result["gwp_set"]) == (2, 2 * 28, "AR5")
    step = staff.get(AREA + "results/explanation/", year=2020, sector="cultivation", gas="CH4")["explanation"]
    assert (step["value"], step["unit"]) == (56, "t-CO2e-AR5")
    assert ("own", "A survey", 2) in [(leaf["kind"], leaf["source"], leaf["value"]) for leaf in leaves(step)]
    assert staff.get(AREA + "results/explanation/", year=2020, run=earlier)["explanation"]["value"] == 1600
    assert [run["is_current"] for run in staff.rows(AREA + "runs/")] == [True, False]

    prefecture = api("prefecture", "01")
    assert prefecture.rows("results/") == prefecture.rows("jobs/") == []
    prefecture.get("areas/01/results/", 404, run=earlier)


def test_bau_follows_the_population_and_the_national_target_is_46_percent(staff):
    bau = staff.get(AREA + "bau/")
    year = next(each for each in bau["years"] if each["year"] == 2030)
    assert year["total_t_co2e"] == pytest.approx(1600 * 0.9)
    assert year["sectors_t_co2e"] == pytest.approx({"manufacturing": 900, "residential": 540})
    outlook = staff.get(AREA + "outlook/")
    assert outlook["targets_t_co2e"]["national_total"] == pytest.approx(2000 * 0.54)
    assert (bau["plan"], staff.rows(AREA + "plans/")) == (None, [])


def test_a_draft_is_changed_explained_and_adopted_and_then_stays(staff, run_jobs):
    plan = staff.post(AREA + "plans/", 201, name="案1")
    url, own = plan["url"], {"targets": [{"year": 2030, "method": "own_rates"}], "own_rates": {"2030": {"total": 50}}}
    staff.patch(url, 400, version=plan["version"], name="Lost", choices={"own_rates": {"2030": {"total": 150}}})
    changed = staff.patch(url, version=plan["version"], choices=own)
    (target,) = changed["summary"]["targets"]
    assert (changed["name"], target["emissions_t_co2e"], target["reduction_percent"]) == ("案1", 1000, 50)
    staff.patch(url, 409, version=plan["version"], choices=own)
    staff.post(url + "adopt/", 409, version=plan["version"], adopted_on="2024-03-01")
    staff.get(url + "progress/", 400)
    staff.post(url + "adopt/", 202, version=changed["version"], adopted_on="2024-03-01")
    run_jobs()

    adopted = staff.get(url)
    assert (adopted["status"], adopted["number"]) == ("adopted", 1)
    staff.patch(url, 409, version=adopted["version"], name="x")
    staff.delete(url, 409)
    row = staff.rows(url + "figures/", figure="bau.by_sector", year=2030)[0]
    assert (row["breakdown"], row["value"], row["unit"]) == ("manufacturing", pytest.approx(900), "t-CO2e-AR5")
    place = {name: row[name] for name in ("figure", "year", "breakdown")}
    assert staff.get(url + "figures/explanation/", **place)["explanation"]["value"] == pytest.approx(900)
    staff.get(url + "figures/explanation/", 404, figure="bau.by_sector", year=2030)
    progress = staff.get(url + "progress/")
    actual = [each["value"] for each in progress["figures"] if (each["figure"], each["year"]) == ("actual", 2020)]
    assert (progress["year"], actual) == (2020, [1600])

    revision = staff.post(AREA + "plans/", copy_of=adopted["id"])
    assert (revision["status"], revision["choices"]) == ("draft", adopted["choices"])
    people = {"year": 2030, "indicator": "population_projection", "value": 50, "unit": "person", "source": "x"}
    staff.post(AREA + "activity/", values=[people])
    assert staff.get(revision["url"])["summary"]["has_newer_data"]
    staff.post(revision["url"] + "refresh/", version=revision["version"])
    run_jobs()
    bau = [staff.get(each)["summary"]["targets"][0]["bau_t_co2e"] for each in (url, revision["url"])]
    assert bau == pytest.approx([1440, 800])


def test_a_refused_draft_is_not_left_behind(staff):
    assert "colour" in staff.post(AREA + "plans/", 400, choices={"colour": "red"})["message"]
    for sections in ({"renewables": {"colour": "red"}}, {"colour": {}}):
        assert "colour" in staff.post(AREA + "plans/", 400, choices={"sections": sections})["message"]
    assert "0.453" in staff.post(AREA + "plans/", 400, choices={"grid": {"current_factor": 0.000453}})["message"]
    assert staff.rows(AREA + "plans/") == []


def test_an_administrator_computes_every_area(api, staff, run_jobs):
    admin = api("admin")
    job = admin.post("runs/", 202)
    run_jobs()
    assert admin.get(job["url"])["state"] == "done"
    assert [(run["area"], run["years"][0]) for run in staff.rows("runs/")] == [("01202", 2013)]

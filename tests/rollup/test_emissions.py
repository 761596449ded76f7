import json

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pytest import approx

from kuiki.areas.models import Area
from kuiki.inventory import observations, runs
from kuiki.inventory.values import Value
from kuiki.labels import UserError
from kuiki.rollup import peers, scopes, submissions
from kuiki.rollup.emissions import Rollup, public_nation
from kuiki.rollup.models import Submission
from kuiki.rollup.reconciliation import reconcile
from kuiki.rollup.targets import add_targets
from support.rollups import accepted, adopt, area, hokkaido, own, people, row, town
from support.stored_plans import publish


def test_the_47_rollups_add_up_to_the_published_total(installed, reference_data):
    call_command("load", reference_data / "ministry-results" / "2013_10.xlsx")
    prefectures = Area.objects.filter(kind="prefecture")
    reports = [Rollup(scopes.of_prefecture(each)).report(2013) for each in prefectures]
    assert len(reports) == 47
    assert sum(each["total_t_co2e"] for each in reports) / 1000 == approx(1_230_176.535, abs=5e-4)
    assert sum(each["coverage"]["ministry"] for each in reports) == 1741
    assert not any(each["coverage"]["missing"] for each in reports)
    assert len(reports[0]["municipalities"]) == 179
    nation = public_nation("00")
    assert nation.totals(2013)["total_t_co2e"] / 1000 == approx(1_230_176.535, abs=5e-4)
    assert [each["total_t_co2e"] for each in nation.prefectures()] == approx([each["total_t_co2e"] for each in reports])


def test_ratios_come_from_sums_and_coverage_says_who_is_missing(towns):
    report = hokkaido().report()
    assert (report["year"], report["total_t_co2e"]) == (2020, approx(4600))
    assert report["per_person_t_co2e"] == approx(4600 / 1100)  # not the mean of 16 and 3
    assert report["change"] == approx(4600 / 8000 - 1)
    assert (report["coverage"]["covered"], report["coverage"]["missing"]) == (2, 1)
    assert report["coverage"]["population_share"] == approx(1100 / 2000)
    assert (row(report, "01204")["source"], row(report, "01204")["total_t_co2e"]) == ("missing", None)
    assert [(each["sector"], each["t_co2e"]) for each in report["sectors"]] == [
        ("manufacturing", approx(3000)),
        ("residential", approx(1600)),
    ]
    json.dumps(report, allow_nan=False)


def test_a_municipality_that_is_not_registered_counts_as_missing(towns):
    Area.objects.filter(code="01").update(municipality_count=179)
    coverage = hokkaido().totals()["coverage"]
    assert (coverage["missing"], coverage["population_share"]) == (177, None)


def test_wards_associations_and_the_sample_are_not_added(towns):
    town("01100")
    town("01101", kind="ward", parent_id="01100")
    town("01102")  # a ward entered by hand as a municipality
    town("01801", kind="association")
    Area.objects.create(code="ZZ", name="見本国", kind="nation", is_sample=True)
    Area.objects.create(code="99", name="見本県", kind="prefecture", parent_id="ZZ", is_sample=True)
    town("99202")
    for code in ("01100", "01101", "01102", "01801", "99202"):
        publish(code, 2020, residential=10)
    assert hokkaido().totals()["total_t_co2e"] == approx(14_600)
    assert Rollup(scopes.of_nation(with_submissions=True)).totals()["total_t_co2e"] == approx(14_600)
    assert public_nation("ZZ").totals()["total_t_co2e"] == approx(10_000)


def test_only_an_accepted_submission_takes_the_place_of_the_ministrys_figure(towns):
    own("01202", {(2020, "residential/CO2"): (100, "t-CO2")})
    people("01202", 2020, 5, owner=area("01202"))
    observations.save([Value("01202", "published_emissions", 2020, "rail", 9, "", "kt-CO2", "own")], area("01202"))
    sent = submissions.submit(area("01202"), "inventory", None)
    assert row(hokkaido().report(), "01202")["total_t_co2e"] == approx(1600)
    submissions.accept(sent, None)
    found = row(hokkaido().report(), "01202")
    assert (found["source"], found["total_t_co2e"], found["population"]) == ("submitted", approx(1100), 100)
    assert hokkaido().report()["sectors"][1]["methods"] == {"own_figure": 1, "published": 1}
    assert row(public_nation("00").report(), "01202")["total_t_co2e"] == approx(1600)


def test_a_later_year_of_the_ministry_follows_a_submission(towns):
    runs.compute(["01202"])
    accepted("01202")
    publish("01202", 2021, manufacturing=0.9, residential=0.5)
    rollup = hokkaido()
    found = row(rollup.report(2021), "01202")
    assert (found["source"], found["base_source"], found["change"]) == ("ministry", "submitted", approx(-0.3))
    assert rollup.latest_year == 2020  # one town does not make a year


def test_the_change_is_over_what_both_years_cover_and_sinks_stay_apart(towns):
    own("01202", {(2020, "livestock/CH4"): (10, "t-CH4"), (2020, "forest/CO2"): (-500, "t-CO2")}, base_year=2020)
    accepted("01202")
    report = hokkaido().report()
    found = row(report, "01202")
    assert (found["total_t_co2e"], found["change"], found["same_coverage"]) == (approx(1880), approx(-0.2), False)
    assert (report["total_t_co2e"], report["sinks_t_co2e"]) == (approx(4880), approx(-500))
    assert [(each["gas"], each["municipalities"]) for each in report["gases"]] == [("energy_co2", 2), ("CH4", 1)]
    assert report["other_base_years"] == {"01202": 2020}


def test_another_gwp_set_is_converted_through_mass_or_refused(towns):
    gases = {(2020, "livestock/CH4"): (10, "t-CH4"), (2020, "fluorinated_gases/HFCs"): (700, "t-CO2e-AR4")}
    own("01202", gases, gwp_set="AR4")
    accepted("01202")
    report = hokkaido().report()
    assert report["total_t_co2e"] == approx(4600 + 10 * 28)
    assert report["converted"] == {"01202": "AR4"}
    assert [(each["gas"], each["t_co2e"]) for each in report["refused"]] == [("HFCs", 700)]
    as_sent = hokkaido(gwp_set="AR4").report()
    assert (as_sent["total_t_co2e"], as_sent["refused"]) == (approx(4600 + 10 * 25 + 700), [])


def test_a_wrong_year_or_gwp_set_gets_a_sentence(towns):
    with pytest.raises(UserError, match=r"FY2015.*2013, 2020"):
        hokkaido().report(2015)
    with pytest.raises(UserError, match="AR5, AR4"):
        hokkaido(gwp_set="AR6")
    with pytest.raises(UserError, match="nothing to add up"):
        Rollup(scopes.of_prefecture(area("02"))).report()


def test_the_difference_from_the_prefectures_inventory_is_explained_by_sector(towns):
    figures = {"manufacturing/CO2": 3000, "residential/CO2": 2000, "aviation/CO2": 50}
    own("01", {(2020, part): (tonnes, "t-CO2") for part, tonnes in figures.items()})
    own("01202", {(2020, "livestock/CH4"): (10, "t-CH4")})
    accepted("01202")
    found = reconcile(hokkaido(), area("01"), 2020)
    assert {each["sector"]: (each["difference_t_co2e"], each["reasons"]) for each in found["sectors"]} == {
        "manufacturing": (approx(0), []),
        "residential": (approx(-400), ["coverage", "methods"]),
        "aviation": (-50, ["only_prefecture"]),
        "livestock": (approx(280), ["only_municipalities"]),
    }
    assert found["difference_t_co2e"] == approx(4880 - 5050)


def test_a_prefecture_is_compared_before_anything_is_computed(towns):
    publish("01204", 2020, manufacturing=1, residential=1)
    assert reconcile(hokkaido(), area("01"))["prefecture_t_co2e"] == approx(6600)


def test_the_comparison_with_others_uses_public_figures_only(towns):
    town("02202", peer_group="A")
    publish("02202", 2020, manufacturing=0.4, residential=0.4)
    people("02202", 2020, 400)
    Area.objects.filter(code="01202").update(peer_group="A")
    own("01202", {(2020, "residential/CO2"): (1, "t-CO2")})
    accepted("01202")
    found = peers.compare(area("01202"))
    assert {name: side["per_person_t_co2e"] for name, side in found["sides"].items()} == approx(
        {"municipality": 16, "peers": 2400 / 500, "prefecture": 4600 / 1100, "nation": 5400 / 1500}
    )
    assert found["sides"]["peers"]["sectors_per_person_t_co2e"]["residential"] == approx(1000 / 500)
    publish("02202", 2020, manufacturing=1.4)
    assert peers.compare(area("01202"))["sides"]["peers"]["total_t_co2e"] == approx(3400)
    with pytest.raises(UserError, match="cannot be compared"):
        peers.compare(area("01204"))


def test_queries_do_not_grow_with_the_number_of_municipalities(towns, client, prefecture_user, make_user):
    adopt("01202")
    sent = [accepted("01202"), accepted("01202", "plan")]
    editor = make_user("editor", "01202")
    pages = [
        "rollup/",
        "rollup/municipalities/",
        "rollup/targets/",
        "rollup/difference/",
        "rollup/?xlsx",
        "submissions/",
    ]
    visits = [(prefecture_user, f"/areas/01/{page}") for page in pages] + [(editor, "/areas/01202/peers/")]

    def count():
        counts = []
        for user, path in visits:
            client.force_login(user)
            client.get(path)
            with CaptureQueriesContext(connection) as queries:
                assert client.get(path).status_code == 200
            counts.append(len(queries))
        with CaptureQueriesContext(connection) as queries:
            add_targets(hokkaido())
        return [*counts, len(queries)]

    few = count()
    more = [town(f"013{number:02}") for number in range(40)]
    values = [Value(each.code, "published_emissions", 2020, "rail", 1, "", "kt-CO2", "test") for each in more]
    observations.save(values, None)
    Submission.objects.bulk_create(
        Submission(area=each, subject=one.subject, state=one.state, content=one.content, run=one.run)
        for each in more[:20]
        for one in sent
    )
    assert hokkaido().totals()["coverage"]["covered"] == 42
    assert all(many <= before for many, before in zip(count(), few, strict=True))

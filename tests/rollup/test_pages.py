import csv
import io

from pytest import approx
from python_calamine import CalamineWorkbook

from kuiki.plans import setup as plans_setup
from kuiki.rollup import groups, setup, submissions
from kuiki.rollup.models import Group, Submission
from support.rollups import accepted, area, own, town


def test_the_table_sorts_with_missing_figures_last_and_downloads(towns, client, prefecture_user):
    client.force_login(prefecture_user)
    url = "/areas/01/rollup/municipalities/"
    for sort, order in (("per_person_t_co2e", ["01203", "01202"]), ("-per_person_t_co2e", ["01202", "01203"])):
        assert [row["code"] for row in client.get(url, {"sort": sort}).context["rows"]] == [*order, "01204"]
    _, first, _, missing, total = csv.reader(io.StringIO(client.get(url + "?csv").content.decode("utf-8-sig")))
    assert (first[1], float(first[4]), missing[3:5], float(total[4])) == ("01202", 1600, ["値なし", ""], 4600)
    assert "3市区町村のうち2" in total[3]
    book = CalamineWorkbook.from_filelike(io.BytesIO(client.get(url + "?xlsx&year=2013").content))
    rows = book.get_sheet_by_index(0).to_python()
    assert (len(book.sheet_names), rows[4][1], rows[-1][4]) == (6, "01202", approx(8000))
    for query in ("year=abc", "year=1999", "gwp_set=x", "base_year=²²²²"):
        assert client.get(f"{url}?{query}").status_code == 400


def test_pages_say_what_they_need_when_there_are_no_figures(installed, client, administrator):
    town("01202")
    client.force_login(administrator)
    for root in ("01/rollup", "01/nation"):
        assert "集計できる排出量がまだありません" in client.get(f"/areas/{root}/municipalities/").text
        assert client.get(f"/areas/{root}/targets/").status_code == 200
    assert "比較できません" in client.get("/areas/01202/peers/").text
    assert "提出できる排出量がまだありません" in client.get("/areas/01202/submissions/").text


def test_a_neighbour_sees_no_submission(towns, client, make_user):
    own("01202", {(2020, "residential/CO2"): (100, "t-CO2")})
    sent = accepted("01202")
    group = groups.save(area("01202"), None, name="道南", members=["01204"])
    shared = submissions.submit(area("01202"), "inventory", None, group=group)
    client.force_login(make_user("editor", "01203"))
    refusals = {
        "01/rollup/": 403,
        "01203/rollup/": 404,
        "01203/nation/?submissions=1": 403,
        f"01203/submissions/{sent.pk}/": 404,
        f"01203/submissions/{shared.pk}/": 404,
        f"01203/groups/{group.pk}/": 404,
    }
    assert {path: client.get(f"/areas/{path}").status_code for path in refusals} == refusals
    client.force_login(make_user("editor", "01204"))
    assert client.get(f"/areas/01204/groups/{group.pk}/edit/").status_code == 403
    assert client.post(f"/areas/01204/submissions/{shared.pk}/", {"action": "withdraw"}).status_code == 403


def test_the_sample_shows_everything_and_flags_its_facilities(sample, client, administrator):
    plans_setup.install(sample=True)
    setup.install(sample=True)
    setup.install(sample=True)
    client.force_login(administrator)
    report = client.get("/areas/99/rollup/").context["report"]
    assert {row["source"] for row in report["municipalities"]} == {"submitted", "ministry", "missing"}
    assert report["converted"] and report["progress"]
    assert client.get("/areas/99/rollup/targets/").context["found"]["gap_t_co2e"] > 0
    assert "架空" in client.get("/areas/99/rollup/municipalities/?map=source").text
    group = Group.objects.get()
    for path in (
        "99/rollup/difference/?csv",
        "99/rollup/targets/?csv=gap",
        "99/rollup/?csv",
        "99/nation/?submissions=1&xlsx",
        "99203/peers/?csv",
        f"99/submissions/{Submission.objects.get(subject='plan').pk}/",
        f"99302/groups/{group.pk}/targets/",
    ):
        assert client.get(f"/areas/{path}").status_code == 200
    assert client.get("/areas/01/nation/?submissions=1").context["rollup"].years == []

    url = "/areas/99202/submissions/new/inventory/"
    preview = client.get(url).context
    flagged, form = preview["identifiable"], {"seen": preview["snapshot"].source}
    assert "energy_conversion" in flagged and "residential" not in flagged
    assert "特定されるおそれがあります" in client.post(url, form).text
    assert not Submission.objects.filter(area="99202")
    client.post(url, form | {"identifiable": "withhold"})
    figures = Submission.objects.get(area="99202").content["figures"]
    assert {tuple(row[4:]) for row in figures if row[0] in flagged.get(row[1], ())} == {(None, None, "C")}
    assert client.get("/areas/99202/submissions/").context["subjects"][0]["is_current"]
    submissions.accept(Submission.objects.get(area="99202"), None)
    assert "秘匿の分を含まない：エネルギー転換部門" in client.get("/areas/99/rollup/municipalities/").text

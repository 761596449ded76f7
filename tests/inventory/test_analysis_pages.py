import re
from html import unescape

import pytest

from kuiki.inventory import analyses, observations, runs
from kuiki.inventory.models import Result
from kuiki.inventory.pins import change_settings
from support.town import publish, value

HOME = "/areas/01100/inventory/"


@pytest.fixture
def town(installed, sapporo, editor, client):
    publish(2013, 10), publish(2014, 9)
    homes = [value("households", count, "household", year=year) for year, count in ((2013, 100), (2014, 90))]
    observations.save(homes, None)
    runs.compute([sapporo.code])
    client.force_login(editor)


@pytest.fixture
def wooded(town, sapporo):
    forest = [
        value("own_emissions", -tonnes, "t-CO2", "forest/CO2", year=year) for year, tonnes in ((2013, 40), (2014, 60))
    ]
    observations.save(forest, None)
    change_settings(sapporo, methods={"forest": "own_figure"})
    runs.compute([sapporo.code])


def figures(page):
    return [
        (unescape(url), text) for url, text in re.findall(r'class="figure" href="([^"]+table=[^"]+)">([^<]+)<', page)
    ]


def assert_explained(client, links):
    assert links
    for url, shown in links:
        number = client.get(url).context["explanation"].value
        assert number == pytest.approx(float(shown.replace(",", "")), abs=0.5), url


def test_a_small_town_sees_three_tabs_and_no_warning(town, client):
    response = client.get(HOME)
    row = response.text.split('<nav class="tabs"')[1].split("<details>")[0]
    assert re.findall(r'href="[^"]*inventory/([a-z]*)', row) == ["", "change", "checks"]
    assert "確認したい点" not in response.text
    assert "都道府県別エネルギー消費統計" in client.get(HOME + "energy/").text
    assert "見つかった問題はありません" in client.get(HOME + "checks/").text


@pytest.mark.parametrize("name", ["gases", "sinks", "change", "uncertainty"])
def test_numbers_open_their_own_explanation_and_tables_download(wooded, client, name):
    response = client.get(f"{HOME}{name}/")
    assert_explained(client, figures(response.text)[-5:])
    for shown in response.context["tables"]:
        lines = client.get(f"{HOME}{name}/?csv={shown.table.id}").content.decode().splitlines()
        assert len(lines) == 1 + len(shown.table.rows) + len(shown.table.notes)


def test_the_change_can_be_split_between_any_two_years(town, client):
    (shown,) = client.get(HOME + "change/?since=2014&year=2013").context["tables"]
    assert shown.table.value("residential", "activity") == pytest.approx(1_000)
    assert shown.chart["data"][0]["measure"] == ["absolute", "relative", "relative", "relative", "absolute"]
    assert "異なる2つの年度" in client.get(HOME + "change/?since=2014&year=2014").text


def test_an_address_that_names_no_cell_or_another_towns_run_is_not_found(town, client, hakodate):
    url = figures(client.get(HOME + "gases/").text)[0][0]
    publish(2014, 5, area="01202")
    theirs = re.sub(r"run=\d+", f"run={runs.ensure_run(hakodate).pk}", url)
    for wrong in (url.replace("row=", "row=x"), url.replace("/gases/", "/other/"), theirs, HOME + "gases/?csv=x"):
        assert client.get(wrong).status_code == 404


def test_the_sinks_follow_the_inventorys_settings(wooded, client, sapporo):
    change_settings(sapporo, options={"sink_average_years": "2", "sink_base_year": "1990"})
    runs.compute([sapporo.code])
    response = client.get(HOME + "sinks/")
    assert response.context["tables"][1].table.value("forest", 2014) == -50
    assert "<dd>1990年度</dd>" in response.text


def test_the_overview_counts_the_warnings_and_the_checks_link_to_the_figure(town, client, sapporo):
    facility = value("facility_emissions", 500, "t-CO2", "発電所/3311/energy_co2", year=2014)
    observations.save([facility], None)
    change_settings(sapporo, methods={"energy_conversion": "facilities"})
    runs.compute([sapporo.code])
    assert "確認したい点が2件" in client.get(HOME).text  # one facility, and the gap in FY2013
    assert "year=2014&amp;sector=energy_conversion" in client.get(HOME + "checks/").text
    assert "脚注100" in client.get(HOME + "checks/?csv=1").content.decode()
    assert analyses.confidential_figures(runs.current_run(sapporo)) == [(2014, "energy_conversion", "CO2", 1)]


def test_an_update_is_split_before_and_after_it_is_taken(town, client):
    publish(2014, 8, ["rail"])
    for page in ("update/", "runs/"):
        response = client.get(HOME + page)
        table = response.context["tables"][0].table
        assert [table.value("total", cause) for cause in ("data", "factors", "method")] == [-1_000, 0, 0]
        assert_explained(client, figures(response.text)[:3])
        assert "鉄道,9000.0,-1000.0" in client.get(HOME + page + "?csv=sectors").content.decode()
        runs.compute(["01100"])


def test_tables_that_no_longer_match_the_stored_figures_say_so(town, client):
    assert not client.get(HOME + "gases/").context["differs"]
    Result.objects.filter(sector="rail").update(t_co2e=1)
    assert client.get(HOME + "gases/").context["differs"]

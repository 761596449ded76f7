import re
from html import unescape

import pytest

from kuiki.inventory import observations, runs
from support.town import publish, value

OVERVIEW = "/areas/01100/inventory/"


@pytest.fixture
def town(installed, sapporo, editor, client):
    publish(2013, 10), publish(2014, 9), publish(2015, 1, ["rail"])
    observations.save([value("population", 9_000, "person", year=2014)], None)
    runs.compute([sapporo.code])
    client.force_login(editor)


def test_the_overview_shows_the_latest_whole_year_and_every_number_opens_its_own_explanation(town, client):
    page = client.get(OVERVIEW).text
    links = dict(re.findall(r'<a class="figure" href="([^"]+)">([^<]+)</a>', page))
    assert {"90,000", "100,000", "-10.0%", "10.00"} <= set(links.values())
    assert "2015年度" not in page
    for url, shown in links.items():
        number = client.get(unescape(url)).context["explanation"].value
        assert number == (None if shown == "未推計" else pytest.approx(float(re.sub("[,%]", "", shown)))), url


def test_a_run_is_read_once_for_all_its_explanations_and_a_new_run_anew(town, client, django_assert_max_num_queries):
    def total(year):
        return client.get(f"{OVERVIEW}explain/?year={year}").context["explanation"].value

    assert total(2013) == 100_000
    with django_assert_max_num_queries(6):
        assert total(2014) == 90_000
    publish(2014, 8)
    assert total(2014) == 90_000
    runs.compute(["01100"])
    assert total(2014) == 80_000


def test_a_partial_total_says_what_it_leaves_out_and_the_download_has_no_empty_cell(town, client):
    assert "含まれていません：製造業、建設業・鉱業" in client.get(OVERVIEW + "?all=1").text
    assert "製造業,10000.0,9000.0,NE" in client.get(OVERVIEW + "?all=1&csv=1").content.decode()


def test_a_missing_figure_names_its_inputs_and_their_statistic(town, client):
    page = client.get(OVERVIEW + "explain/?year=2015&sector=residential").text
    assert "世帯数" in page
    assert "住民基本台帳" in page


def test_our_computation_stands_beside_the_ministrys(town, client):
    homes = [value("households", 1, "household"), value("households", 4, "household", area="01")]
    observations.save([*homes, value("carbon", 12, "kt-C", "residential", area="01")], None)
    runs.compute(["01100"])
    rows = {row.sector.id: row for row in client.get(OVERVIEW + "ministry/?year=2013").context["comparisons"]}
    assert (rows["residential"].difference, rows["residential"].agrees) == (pytest.approx(1_000), False)
    assert rows["rail"].ours is None


def test_new_data_waits_until_staff_take_it(town, client, run_jobs):
    publish(2014, 8)
    assert "何が変わるかを見る" in client.get(OVERVIEW).text
    assert client.get(OVERVIEW + "update/").context["shifts"][0].difference == -10_000
    client.post(OVERVIEW + "update/")
    run_jobs()
    assert "80,000" in client.get(OVERVIEW).text
    assert len(client.get(OVERVIEW + "runs/").context["rows"]) == 2


def test_an_area_with_no_data_is_told_what_to_load(installed, editor, client, run_jobs):
    client.force_login(editor)
    assert client.get(OVERVIEW).context["job"]
    run_jobs()
    assert "部門別CO2排出量の現況推計" in client.get(OVERVIEW).text


def test_another_towns_run_cannot_be_explained_through_ones_own_address(town, client, hakodate):
    publish(2013, 5, area="01202")
    assert client.get(f"{OVERVIEW}explain/?year=2013&run={runs.ensure_run(hakodate).pk}").status_code == 404

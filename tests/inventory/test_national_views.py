"""The page of Japan's fugitive emissions."""

import pytest
from django.urls import reverse

from kuiki.inventory.views.national_fugitive import _comparisons


@pytest.fixture
def get(client, viewer):
    client.force_login(viewer)
    return lambda **query: client.get(reverse("inventory:national_fugitive"), query)


def test_the_page_opens_on_geothermal_co2_with_no_data_loaded(get):
    response = get()
    assert [line.member for line in response.context["lines"]] == list(range(1990, 2023))
    assert "柳津西山地熱発電所：単位時間当たり蒸気生産量" in response.text


def test_our_figure_stands_beside_the_printed_one_and_is_explained(get):
    response = get(figure="steam_yanaizu_nishiyama", at=2013)
    line = response.context["selected"]
    assert (line.ours_shown, line.printed_shown) == ("1,626", "1,626")
    assert "211 t/時間 × 7,707 時間" in response.text
    assert response.context["lines"][0].ours_shown == "NO"


@pytest.mark.parametrize("topic", ["coal", "oil_and_gas"])
def test_every_figure_of_a_topic_can_be_shown(get, topic):
    assert {get(topic=topic, figure=name, at=1995).status_code for name in _comparisons(topic)} == {200}


def test_factors_are_listed_by_plant(get):
    assert get(figure="co2_factor", at="yanaizu_nishiyama").context["selected"].ours == pytest.approx(0.0688, abs=5e-5)


def test_the_table_downloads_unrounded(get):
    lines = get(topic="coal", figure="open_cut", format="csv").content.decode("utf-8-sig").splitlines()
    assert [float(cell) for cell in lines[1].split(",")] == pytest.approx([1990, 1205 * 0.000837, 1.009])
    assert lines[2].endswith(",")  # nothing is printed for FY1991


@pytest.mark.parametrize("query", [{"topic": "wind"}, {"figure": "nothing"}, {"at": "1800"}])
def test_an_unknown_figure_is_not_found(get, query):
    assert get(**query).status_code == 404

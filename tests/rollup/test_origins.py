from pytest import approx

from support.rollups import accepted, own, town

URL = "/areas/01/rollup/municipalities/"
PUBLISHED = "The Ministry's published figure"


def test_a_figure_opens_its_sectors_with_their_source_or_method(towns, client, prefecture_user):
    own("01203", {(2020, "residential/CO2"): (100, "t-CO2")})
    accepted("01203")
    own("01202", {(2020, "residential/CO2"): (777, "t-CO2")})  # not submitted
    client.force_login(prefecture_user)
    assert f'href="{URL}?year=2013#table"' in client.get("/areas/01/rollup/").text
    assert 'href="?year=2020&amp;of=01202"' in client.get(URL).text

    def lines(code):
        shown = client.get(URL, {"year": 2020, "of": code}).context["emitting"]
        return [(line["id"], line["t_co2e"], str(line["origin"])) for line in shown]

    assert lines("01202") == [("manufacturing", approx(1000), "test"), ("residential", approx(600), "test")]
    assert lines("01203") == [("manufacturing", approx(2000), PUBLISHED), ("residential", 100, "Own figure")]
    assert client.get(URL, {"of": town("13201").code}).status_code == 404


def test_held_emissions_are_shown_before_the_prefecture_has_a_plan(towns, client, prefecture_user):
    client.force_login(prefecture_user)
    assert client.get("/areas/01/rollup/targets/").context["held"] == approx(1600 + 3000)

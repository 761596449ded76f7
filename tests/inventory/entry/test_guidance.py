"""What the pages say to someone who has begun a method and does not know what comes next."""

import pytest

from kuiki.areas.models import Area
from kuiki.inventory import observations, runs
from kuiki.inventory.entry import changes
from kuiki.inventory.entry.live import Live, Trial
from kuiki.inventory.entry.needs import url_for_origin
from kuiki.inventory.methods.registry import METHODS, methods_of
from tests.support.entry import grid_url, own, typed
from tests.support.town import publish, value

pytestmark = pytest.mark.usefixtures("installed")


@pytest.fixture
def client(client, editor):
    client.force_login(editor)
    client.cookies["django_language"] = "en"
    return client


def trial(area, sector, method):
    return Trial(Live(area), METHODS[sector][method])


def asked_for(trial):
    return [lack.origin.split(":")[1] for lack in trial.lacks]


@pytest.mark.parametrize("code", ["01100", "01"])
def test_with_no_data_every_method_links_to_what_it_lacks(sapporo, code):
    live = Live(Area.objects.get(code=code))
    for method in (method for sector in METHODS for method in methods_of(sector, live.area.kind)):
        urls = [url_for_origin(live.area, lack.origin, method) for lack in Trial(live, method).lacks]
        assert urls, method
        assert all(urls), method


def test_a_method_begins_with_its_amounts_and_not_with_shares_or_factors(sapporo):
    assert asked_for(trial(sapporo, "livestock", "manure_systems")) == ["livestock_head"]
    assert asked_for(trial(sapporo, "commercial", "facilities"))[0] == "facility_emissions"


def test_a_later_year_that_has_been_begun_says_what_it_lacks(client, sapporo):
    publish(2013, 10)
    runs.compute(["01100"])
    observations.save([value("metered_use", 4000, "MWh", "residential/electricity", year=2016)], sapporo)
    page = client.get("/areas/01100/data/sectors/residential/metered/")
    assert page.context["comparison"].years == [2013, 2014, 2015, 2016]
    assert page.context["trial"].lacks[0].origin.startswith("data:area_supply_factor:01100:2016:")
    assert trial(sapporo, "commercial", "metered").begun_later == []


def test_staff_are_not_told_to_enter_a_forest_of_nothing(sapporo):
    stocks = [value("forest_stock", 1000, "m3", "larch/mature", year=year) for year in (2013, 2018)]
    observations.save(stocks, sapporo)
    (lack,) = trial(sapporo, "forest", "stock_change").lacks
    assert "NO means a stock of zero" in lack.note.en


@pytest.mark.parametrize(
    ("row", "slip", "right", "usual"),
    [
        ("electricity/basic", "0.000593", "0.593", "0.453"),
        ("city_gas/basic", "0.00205", "2.05", "1.99"),  # 0.0136 t-C/GJ × 40 GJ × 44/12
    ],
)
def test_a_first_factor_in_the_wrong_unit_is_questioned(client, row, slip, right, usual):
    url = grid_url("area_supply_factor")
    page = client.post(url, typed(client.get(url), {2019: slip}, row))
    assert f"the library's factor of this kind, {usual} " in page.context["questions"][0].en
    assert own("area_supply_factor") == {}
    assert client.post(url, typed(client.get(url), {2019: right}, row)).status_code == 302


def test_the_prefectures_associations_are_offered_by_name(client):
    Area.objects.create(code="01801", name="見本衛生組合", kind="association", parent_id="01")
    Area.objects.create(code="02801", name="他県の組合", kind="association", parent_id="02")
    assert client.get(grid_url("incinerator_sharing")).context["columns"][0]["names"] == ["見本衛生組合"]


def test_a_save_reports_the_current_years_total_and_not_an_incomplete_later_one(sapporo):
    publish(2013, 10)
    publish(2014, 10, ["rail"])
    before = runs.ensure_run(sapporo)
    for year in (2013, 2014):
        publish(year, 11, ["rail"])
    runs.compute(["01100"])
    total = changes.headline(sapporo, changes.effect(sapporo, before.pk))
    assert (total.year, total.before.value, total.after.value) == (2013, 100_000, 101_000)

import html
import re
from datetime import date

import pytest
from pytest import approx

from kuiki.inventory import observations, runs
from kuiki.inventory.values import Value
from kuiki.plans import adoption, drafts, indicators, measure_list
from kuiki.plans.methods.renewables.choices import renewables_of
from kuiki.plans.models import IndicatorEntry, Plan
from kuiki.plans.pages.renewables.steps import TABS
from support.stored_plans import publish
from support.wizards import as_shown, enter, figure, url

BOILERS = {"potential": "４０", "uptake_from": "10", "uptake_to": "20", "cost": "2,592,000", "lifetime": "10"}
AWKWARD = "=1+1<b>{x}%(y)s"


def seen():
    plan = Plan.objects.filter(is_working=True).first() or Plan.objects.last()
    return {"plan": plan.pk, "version": plan.version} if plan else {}


def add(client, **fields):
    return client.post(url("add_measure"), fields | seen()).url


def chosen():
    return Plan.objects.get(is_working=True).chosen


def assert_every_number_opens_its_explanation(client, *addresses):
    links = {}
    for address in addresses:
        page = client.get(address).text
        assert not re.findall(r'<td class="number">[-+\d]', page.partition("<details class=")[0]), address
        found = re.findall(r'(/areas/[^"]*/explain/[^"]*)"', page.replace("\\u0026", "&"))
        links |= {re.search(r"figure=([^&]*)", link)[1]: link for link in reversed(found)}
        assert client.get(f"{address}?csv").content.startswith(b"\xef\xbb\xbf")
    assert {link: client.get(html.unescape(link)).status_code for link in links.values()} == dict.fromkeys(
        links.values(), 200
    )
    return links


def test_a_catalogue_measure_counts_once_it_has_its_amounts(clerk):
    assert "360" in clerk.get(url("measures")).context["result"].figures[-1].cell.text  # 1,440 t against 1,080 t
    address = add(clerk, catalogue="boilers")
    assert "is not counted until it has: Potential" in clerk.get(address).text
    assert "cuts nothing" in enter(clerk, address, {"potential": "40"})
    assert figure("measures.in_full/boilers", year=2030) == approx(40 * 64.8)
    assert "Saved to the draft" in enter(clerk, address, BOILERS)
    assert figure("measures.gap", year=2030) == approx(360 - 4 * 64.8)
    page = clerk.get(url("measures"))
    cells = [cell.text for cell in page.context["result"].tables[0].rows[0].cells]
    assert cells[1:] == ["4 unit", "259", "259", "1.556 unit", "1,000"]
    assert page.context["waterfall"]["data"][0]["text"] == [
        "2,000",
        "-400",
        "-160",
        "1,440",
        "-259",
        "1,181",
        "101",
        "1,080",
    ]
    assert page.context["waterfall"]["data"][0]["base"] == approx([0, 1600, 1440, 0, 1180.8, 0, 1080, 0])
    assert len(assert_every_number_opens_its_explanation(clerk, url("measures"), address)) > 15
    assert "more than there is room for" in enter(clerk, address, {"potential": "5"})
    assert add(clerk, catalogue="boilers").endswith("/boilers-2/")
    clerk.post(url("remove_measure", "boilers"), seen())
    assert [measure.id for measure in chosen().measures] == ["boilers-2"]
    assert clerk.get(address).url == url("measures")


def test_a_town_with_only_published_figures_can_use_households_and_shares_of_a_sector(clerk, town):
    observations.save([Value(town.code, "households", 2019, "", 500, "", "household", "test")], None)
    runs.compute([town.code])
    assert 'value="home_energy_management"' in clerk.get(url("measures")).text
    enter(clerk, add(clerk, catalogue="home_energy_management"), {"uptake_to": "50"})
    assert figure("measures.joint", year=2030) == approx(250 * 0.12)
    rate = {"kind": "rate", "energy_use": "50", "saving_rate": "20", "uptake_to": "100"}
    enter(clerk, add(clerk, name="Audits", sector="manufacturing"), rate)
    assert figure("measures.wedges", year=2030, measure="own") == approx(90)


def test_a_measure_of_ones_own_needs_its_source_and_shows_as_typed(clerk):
    address = add(clerk, name=AWKWARD, sector="residential")
    assert "needs its source" in enter(clerk, address, {"effect": "100"})
    enter(clerk, address, {"effect": "100", "source": "Our study", "actor": "<i>"})
    for page in (address, url("measures"), url("plan")):
        text = clerk.get(page).text
        assert html.escape(AWKWARD) in text and "1<b>" not in text and "<i>" not in text
    assert f"'{AWKWARD}" in clerk.get(f"{url('measures')}?csv").text


def test_a_sink_adds_removals_and_a_town_with_no_bau_is_sent_there(clerk, make_user, hakodate):
    address = add(clerk, catalogue="forest_sinks")
    enter(clerk, address, {"effect": "50", "source": "Forest plan"})
    row = clerk.get(url("measures"), {"year": 2050}).context["result"].tables[0].rows[0]
    assert (row.cells[3].text, figure("measures.joint", year=2030)) == ("50", 0)
    publish(hakodate.code, 2013, residential=1)
    runs.compute([hakodate.code])
    clerk.force_login(make_user("editor", hakodate.code))
    assert "Enter what is missing" in clerk.get("/areas/01202/measures/").text
    assert {clerk.get(f"/areas/01202/{tail}/").status_code for tail in ("measures/catalogue", "renewables/goal")} == {
        200
    }


def test_bad_input_and_a_stale_page_change_nothing(clerk):
    address = add(clerk, catalogue="boilers")
    stale, before = seen(), chosen()
    assert "goal at least" in enter(clerk, address, {"uptake_from": "50", "uptake_to": "20"})
    assert "no earlier than" in enter(clerk, address, {"start_year": "2030", "end_year": "2025"})
    assert "give it a name" in clerk.post(url("add_measure"), {"sector": "rail"} | stale, follow=True).text
    assert chosen() == before
    enter(clerk, address, BOILERS)
    assert "another tab" in clerk.post(url("remove_measure", "boilers"), stale, follow=True).text
    assert len(chosen().measures) == 1


def test_a_viewer_reads_every_page_and_changes_none(clerk, viewer):
    address = add(clerk, catalogue="boilers")
    clerk.force_login(viewer)
    pages = [address, *map(url, ("measures", "catalogue", "progress", "indicators", *TABS))]
    assert {clerk.get(page).status_code for page in pages} == {200}
    posts = [*pages, url("add_measure"), url("remove_measure", "boilers")]
    assert {clerk.post(page, seen()).status_code for page in posts} == {403}


def test_the_catalogue_is_searched_in_either_language_and_any_width(clerk):
    assert {"boilers"} <= {e.id for e in measure_list.search("ぼいらー")} == {e.id for e in measure_list.search("ﾎﾞｲﾗｰ")}
    page = clerk.get(url("catalogue"), {"q": "BOILERS", "sector": "manufacturing", "only": "1"})
    assert "64.8" in page.text and page.context["count"] < 5
    assert "No measure matches" in clerk.get(url("catalogue"), {"q": "zzz"}).text


def test_every_renewables_step_saves_redraws_and_keeps_the_others(clerk):
    for name in TABS:
        enter(clerk, url(name), {})
    assert chosen().sections == {}
    steps = {
        "renewables": {"solar_building-existing": "1", "solar_building-potential": "3", "hydro-existing": "0"},
        "renewables_demand": {"current": "10,000", "outlook": "population"},
        "renewables_additions": {"solar_building-planned-2030": "1"},
        "renewables_goal": {
            "shares-2030": "50",
            "factor": "0.5",
            "solar_building-national_outlook": "1",
            "solar_building-national_potential": "2",
        },
        "renewables_sites": {"2-kind": "other_buildings", "2-amount": "1", "2-unit": "ha", "2-name": AWKWARD},
        "renewables_heat": {"solar_heat-other-2030": "100", "solar_heat-existing": "0", "demand-2030": "1000"},
        "renewables_biomass": {"straw-endowment": "100", "straw-used": "30", "straw-disposed": "0"},
        "renewables_partners": {"1-name": "North", "1-amounts-2030": "900"},
    }
    for name, values in steps.items():
        assert "Saved to the draft" in enter(clerk, url(name), values), name
    assert figure("renewables.supply_share", year=2030) == approx((3.11 * 1200.12 + 900) / 90)
    assert figure("renewables.power_to_close", year=2030) == approx(720)
    assert (figure("renewables.heat_share", year=2030), figure("renewables.biomass_unused")) == approx((10, 70))
    assert "above the potential" in clerk.get(url("plan")).text
    assert len(assert_every_number_opens_its_explanation(clerk, *map(url, TABS))) > 30
    before = chosen()
    for name in TABS:
        enter(clerk, url(name), {})
    assert "Straw and husks: More biomass" in enter(clerk, url("renewables_biomass"), {"straw-used": "200"})
    assert "Choose the kind of site in row 2" in enter(clerk, url("renewables_sites"), {"1-amount": "5"})
    assert chosen() == before


def test_a_row_low_on_the_page_survives_when_those_above_it_are_emptied(clerk):
    address = url("renewables_partners")
    enter(clerk, address, {"0-name": "A", "1-name": "B"})
    shown = as_shown(clerk, address) | {"0-name": "", "1-name": ""}
    enter(clerk, address, {}, shown)
    enter(clerk, address, {"4-name": "E"} | seen(), shown)
    assert [partner.name for partner in renewables_of(chosen()).partners] == ["E"]


@pytest.fixture
def adopted(clerk, town):
    enter(clerk, add(clerk, catalogue="boilers"), BOILERS | {"uptake_to": "35"})
    enter(clerk, add(clerk, catalogue="cycling"), {"kind": "unquantified"})
    enter(clerk, url("renewables_additions"), {"solar_land-other-2030": "5"})
    return adoption.adopt(drafts.working_plan(town), date(2023, 3, 1))


def record(client, plan, year, values, count=None):
    form = {"plan": plan.pk, "seen": IndicatorEntry.objects.count() if count is None else count}
    return client.post(f"{url('indicators')}?year={year}", form | values, follow=True)


def test_progress_before_adoption_says_what_comes_first(clerk):
    for name in ("progress", "indicators"):
        assert "No plan has been adopted yet" in clerk.get(url(name)).text
    assert clerk.get(url("explain_progress")).status_code == 404


def test_progress_sets_each_new_year_against_the_frozen_path(clerk, town, adopted):
    assert "no figures yet after FY2020" in clerk.get(url("progress")).text
    publish(town.code, 2021, manufacturing=0.9, residential=0.6)
    publish(town.code, 2022, manufacturing=1.1, residential=0.54)
    assert "See what would change" in clerk.get(url("progress")).text
    runs.compute([town.code])
    page = clerk.get(url("progress"))
    # 560 t to go in eight years, against 360 t in the nine so far.
    needed = page.context["result"].figures[-1]
    assert (needed.cell.text, needed.beside.text) == ("70", "40")
    assert "Out of reach at the pace so far" in page.text
    earlier = clerk.get(url("progress"), {"year": 2021})
    assert "In reach at the pace so far" in earlier.text
    assert "46.6667" in clerk.get(earlier.context["result"].figures[-1].cell.url).text
    assert len(assert_every_number_opens_its_explanation(clerk, url("progress"))) > 10


def test_indicators_are_set_against_the_plan_and_keep_their_history(clerk, adopted):
    values = {"value-boilers": "1", "value-:renewables": "1", "note-cycling": AWKWARD}
    lines = record(clerk, adopted, 2022, values).context["lines"]
    assert [(line.share.text, line.is_behind) for line in lines] == [("50.0", True), ("—", False), ("100.0", False)]
    assert_every_number_opens_its_explanation(clerk, url("indicators"))
    assert "another tab" in record(clerk, adopted, 2022, {"value-boilers": "9"}, count=0).text
    assert "Not saved" in record(clerk, adopted, 2022, {"value-boilers": "-1"}).text
    record(clerk, adopted, 2022, values | {"value-boilers": "3", "value-:renewables": ""})
    assert indicators.recorded_values(adopted) == {"boilers": {2022: 3}}
    assert [entry.value for entry in indicators.history(adopted) if entry.measure == "boilers"] == [1, 3]
    assert adoption.follow_up(adopted)["indicator_share/boilers"].at(year=2022) == approx(150)


def test_a_revision_keeps_the_indicators_that_it_counts_the_same_way(clerk, town, adopted):
    indicators.record(adopted, 2022, {"boilers": (1, "")})
    for change, kept in (({"uptake_to": "30"}, {"boilers": {2022: 1}}), ({"start_year": "2024"}, {})):
        drafts.copy(drafts.plan_in_force(town), "Revision")
        enter(clerk, url("measure", "boilers"), change)
        assert indicators.recorded_values(adoption.adopt(drafts.working_plan(town), date(2024, 3, 1))) == kept
    assert "another tab" in record(clerk, adopted, 2022, {"value-boilers": "9"}).text

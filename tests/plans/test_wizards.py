import html
import re
from datetime import date

from django.urls import reverse
from pytest import approx

from kuiki.areas.models import Area
from kuiki.plans import adoption, drafts
from kuiki.plans.models import Plan
from support.stored_plans import publish, small_town
from support.wizards import as_shown, enter, figure, url

STEPS = ("bau", "grid", "targets", "backcast", "prefecture_rates", "own_rates", "sinks", "other_targets")


def test_looking_saves_nothing_and_every_number_opens_its_explanation(clerk):
    links = set()
    for address in [*map(url, STEPS), url("driver", "population"), url("plan"), url("compare")]:
        page = clerk.get(address).text
        assert not re.findall(r'<td class="number">[-+\d]', page), address
        found = re.findall(r'href="([^"]*/explain/[^"]*)"', page)
        links |= set({re.search(r"figure=([^&]*)", link)[1]: link for link in found}.values())
        assert clerk.get(f"{address}?csv").content.startswith(b"\xef\xbb\xbf")
    assert len(links) > 15
    assert {clerk.get(html.unescape(link)).status_code for link in links} == {200}
    assert clerk.get(f"{url('explain')}?figure=bau.total&year=1900").status_code == 404
    assert not Plan.objects.exists()


def test_a_step_that_is_saved_untouched_changes_no_choice_even_in_digits_that_it_does_not_show(clerk, town):
    small_town("01")
    adoption.adopt(drafts.working_plan(Area.objects.get(code="01")), date(2024, 3, 1))
    before = drafts.working_plan(town).choices
    assert before["prefecture"]["against_bau"]["2030"]["total"] == approx(25)
    for address in [*map(url, STEPS), url("driver", "population")]:
        assert "Saved to the draft" in enter(clerk, address, {})
    assert Plan.objects.get(area=town).choices == before


def test_each_step_saves_what_is_entered(clerk):
    enter(clerk, url("bau"), {"method": "drivers"})
    enter(
        clerk,
        url("driver", "manufacturing"),
        {"activity": "own", "kind": "values", "values-2020": "２，０００", "values-2030": "1000"},
    )
    assert figure("bau.total", year=2030) == approx(500 + 540)
    redrawn = enter(clerk, url("grid"), {"counted_in": "bau", "factor": "0.5", "electricity-residential": "800"})
    assert ">66.7<" in redrawn  # percent of the sector's emissions
    assert figure("bau.total", year=2030) == approx(500 + 360)
    enter(clerk, url("backcast"), {"reduction": "80"})
    enter(clerk, url("own_rates"), {"own-2050-total": "90", "own-2050-residential": "100"})
    ways = {"way-2030": "backcast_constant_rate", "way-2050": "own_rates", "other_year-0": "2045"}
    redrawn = enter(clerk, url("targets"), ways | {"other_way-0": "national_total"})
    assert ">52.3<" in redrawn
    assert [figure("targets.emissions", year=year) for year in (2045, 2050)] == approx([270, 120])
    enter(clerk, url("sinks"), {"accounting": "net", "removals-2050": "120"})
    assert figure("targets.net", year=2050) == approx(0)
    enter(clerk, url("other_targets"), {"energy_use-2013": "50", "energy_reductions-2030": "20"})
    assert figure("other_targets.energy", year=2030) == approx(40)


def test_impossible_input_is_not_saved_and_gets_a_sentence(clerk):
    for step, values, sentence in (
        ("targets", {"other_year-0": "2010"}, "Choose a later target year"),
        ("targets", {"way-2030": "", "way-2050": ""}, "Give from 1 to 8 target years"),
        ("backcast", {"reduction": "lots"}, "Long-term reduction: Enter a number"),
        ("grid", {"factor": "453"}, "Enter the grid factor in kg-CO₂/kWh"),
    ):
        answer = enter(clerk, url(step), values)
        assert "Not saved" in answer
        assert sentence in answer
    assert not Plan.objects.exists()


def test_a_base_year_with_no_figures_can_be_put_right_on_the_page(clerk):
    assert "choose a year that has them (2013, 2020)" in enter(clerk, url("targets"), {"base_year": "2015"})
    assert {clerk.get(url(name)).status_code for name in (*STEPS, "plan", "compare", "adopt")} == {200}
    assert ">46.0<" in enter(clerk, url("targets"), {"base_year": "2013"})


def test_a_second_tab_cannot_overwrite_the_first(clerk):
    enter(clerk, url("bau"), {})
    stale = as_shown(clerk, url("targets"))
    enter(clerk, url("targets"), {"way-2030": "backcast_linear"})
    assert "has changed this draft" in enter(clerk, url("targets"), {"way-2035": "national_total"}, stale)
    assert Plan.objects.get().chosen.target_years == [2030, 2050]


def test_a_viewer_only_looks_and_a_neighbour_sees_nothing(clerk, viewer, make_user, hakodate):
    shown = as_shown(clerk, url("targets"))
    enter(clerk, url("targets"), {})
    pk = Plan.objects.get().pk
    clerk.force_login(viewer)
    assert "<fieldset disabled>" in clerk.get(url("targets")).text
    assert {
        clerk.post(each, shown).status_code for each in (url("targets"), url("adopt"), url("scenario", "copy"))
    } == {403}
    clerk.force_login(make_user("editor", hakodate))
    assert clerk.get(url("plan")).status_code == 403
    assert clerk.get(reverse("plans:one_plan", args=[hakodate.code, pk])).status_code == 404
    assert clerk.post(reverse("plans:scenario", args=[hakodate.code, "delete"]), {"plan": pk}).status_code == 400


def test_scenarios_are_copied_compared_and_named_as_typed(clerk):
    clerk.post(url("scenario", "copy"), {"name": "<b>=1+1"})
    enter(clerk, url("targets"), {"way-2030": "national_by_sector"})
    page = clerk.get(url("compare")).text
    assert "<b>=1+1" not in page
    assert all(text in page for text in ("&lt;b&gt;=1+1", ">1,080<", ">1,016<", "National rates by sector and gas"))


def test_newer_data_is_shown_and_then_taken_by_a_job(clerk, run_jobs):
    enter(clerk, url("bau"), {})
    publish("01100", 2013, residential=1.8)
    assert "See what would change" in clerk.get(url("targets")).text
    assert ">+540<" in clerk.get(url("newer_data")).text
    clerk.post(url("newer_data"), {"plan": Plan.objects.get().pk, "version": 1})
    run_jobs()
    assert figure("targets.emissions", year=2030) == approx(1620)


def test_an_area_with_no_inventory_gets_one_in_the_background_or_is_told_what_to_load(
    client, editor, installed, run_jobs
):
    client.force_login(editor)
    assert "<progress" in client.get(url("bau")).text
    run_jobs()
    assert "環境省の現況推計などを取り込んでください" in client.get(url("bau")).text
    small_town("01100")
    client.get(url("bau"))
    run_jobs()
    assert ">1,440<" in client.get(url("bau")).text

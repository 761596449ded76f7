import pytest
from django.urls import reverse

from kuiki.areas.models import Area
from kuiki.factors.models import Edition
from kuiki.inventory import observations, runs
from kuiki.inventory.coverage import coverage, methods_table
from kuiki.inventory.entry.grid import Grid, Subject
from kuiki.inventory.entry.needs import url_for_origin
from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.methods.choices import Choices
from kuiki.inventory.methods.registry import METHODS, OWN_FIGURE, PUBLISHED, QUESTIONS, Question, methods_of
from kuiki.inventory.models import Revision
from kuiki.inventory.pins import change_settings, next_pins, settings_of
from kuiki.inventory.summary import Summary
from tests.support.entry import METERED, fields_of, line_of, typed
from tests.support.town import publish, value

DATA = "/areas/01100/data/"
HOMES = DATA + "sectors/residential/"
CHOOSE = {"action": "choose", "version": 0, "fallback": "on"}


@pytest.fixture
def client(client, installed, editor):
    """Each of the ten sectors has 10,000 t in FY2013 and FY2014."""
    publish(2013, 10)
    publish(2014, 10)
    runs.compute(["01100"])
    client.force_login(editor)
    client.cookies["django_language"] = "en"
    return client


def homes(area, year):
    return Summary(runs.figures_of(runs.current_run(area))).amount(year, ["residential"]).value


def meter_electricity(area):
    observations.save([value("metered_use", 4000, "MWh", "residential/electricity", year=2014)], area)
    observations.save([value("area_supply_factor", 0.5, "kg-CO2/kWh", "electricity/basic", year=2014)], area)


def test_only_the_areas_editors_change_anything_and_only_its_staff_look(client, sapporo, viewer, prefecture_user):
    revision = observations.save([value("households", 5, "household")], sapporo)
    pages = ["", "settings/", "year/?year=2015", "changes/", f"changes/{revision.pk}/", "values/households/"]
    pages += ["values/households/history/", "sectors/residential/", "sectors/residential/metered/"]
    for user, status in ((viewer, 200), (prefecture_user, 403)):
        client.force_login(user)
        assert {client.get(DATA + page).status_code for page in pages} == {status}
        assert {client.post(DATA + page).status_code for page in pages} == {403}


def test_a_small_town_sees_ten_sectors_and_the_rest_folded_away(client, hakodate, administrator):
    client.force_login(administrator)
    page = client.get("/areas/01202/data/").context
    assert (len(page["lines"]), len(page["folded"]), page["expected"]) == (10, 26, 8)


def test_choosing_a_method_recomputes_and_shows_the_effect(client, sapporo, run_jobs):
    meter_electricity(sapporo)
    job = client.post(HOMES + "metered/", CHOOSE).url
    assert client.post(HOMES + "metered/", CHOOSE).url == job
    run_jobs()
    assert "100,000 → 92,000" in client.get(job, follow=True).text
    assert (homes(sapporo, 2013), homes(sapporo, 2014)) == (10_000, 2_000)


def test_without_the_fallback_a_year_with_no_data_is_not_estimated(client, sapporo, run_jobs):
    meter_electricity(sapporo)
    client.post(HOMES + "metered/", {"action": "choose", "version": 0})
    run_jobs()
    assert (homes(sapporo, 2013), homes(sapporo, 2014)) == (None, 2_000)
    client.post(HOMES, {"action": "reset", "version": 1})
    run_jobs()
    assert (homes(sapporo, 2013), homes(sapporo, 2014)) == (10_000, 10_000)


def test_newer_reference_data_is_offered_and_does_not_ride_along(client, sapporo, run_jobs):
    meter_electricity(sapporo)
    publish(2013, 20)
    assert "The reference data has changed" in client.get(HOMES + "metered/").text
    assert client.post(HOMES + "metered/", CHOOSE).url == reverse("inventory:update", args=["01100"])
    run_jobs()
    assert (homes(sapporo, 2013), homes(sapporo, 2014)) == (10_000, 10_000)


def test_a_newer_edition_does_not_ride_along_either(client, sapporo):
    change_settings(sapporo, edition=Edition.objects.create(name="2030-04"))
    assert client.post(HOMES, {"action": "leave_out", "version": 1, "reason": "x"}).url.endswith("/update/")
    assert "edition 2030-04" in client.get(HOMES).text


@pytest.mark.parametrize(
    ("origin", "about", "row"),
    [
        ("factor:carbon_factor/kerosene:2040:missing", "01100", "carbon_factor/kerosene"),
        ("data:households:01202:2040:household:", "01", ""),
        ("data:population:13101:2040:person:", "00", ""),
    ],
)
def test_a_missing_factor_or_part_of_a_sum_leads_to_a_cell_that_the_area_may_fill(client, sapporo, origin, about, row):
    page = client.get(url_for_origin(sapporo, origin, None))
    assert (page.context["about"].code, line_of(page, row).boxes[-1].year) == (about, 2040)


def test_the_table_of_methods_names_years_and_reasons(client, sapporo, run_jobs):
    meter_electricity(sapporo)
    client.post(HOMES + "metered/", CHOOSE)
    assert client.post(DATA + "sectors/navigation/", {"action": "leave_out", "version": 1}).context["leave_out"].errors
    client.post(DATA + "sectors/navigation/", {"action": "leave_out", "version": 1, "reason": "No port"})
    run_jobs()
    run = runs.current_run(sapporo)
    lines = coverage(sapporo, Summary(runs.figures_of(run)), run.chosen, [2013, 2014])
    table = {sector.en: (mark.en, method.en) for _, sector, mark, method in methods_table(lines)}
    assert table["Navigation"] == ("Left out", "No port")
    assert table["Rail"] == ("●", "The Ministry's published figure")
    assert table["Residential"][1] == "The Ministry's published figure (FY2013); From metered or surveyed use (FY2014)"
    assert "No port" in client.get(DATA + "?csv=1").text


def test_settings_changed_meanwhile_are_a_conflict_that_keeps_what_was_typed(client, sapporo):
    form = client.get(DATA + "settings/").context["form"]
    fields = {field.name: field.value() for field in form} | {"base_year": "H26", "electricity_kind": "adjusted"}
    change_settings(sapporo, excluded={"rail": "None"})
    form = client.post(DATA + "settings/", fields).context["form"]
    assert "Someone else" in form.non_field_errors()[0]
    client.post(DATA + "settings/", {field.name: field.value() for field in form})
    assert settings_of(sapporo).base_year == 2014
    assert next_pins(sapporo).choices.options == {"electricity_kind": "adjusted"}
    assert next_pins(sapporo).choices.excluded == {"rail": "None"}


def test_a_compared_figure_is_explained_with_data_that_no_run_has_yet(client, sapporo):
    meter_electricity(sapporo)
    rows = {method.id: cells for method, cells in client.get(HOMES).context["comparison"].rows}
    assert {name: cells[1].text for name, cells in rows.items()} == {"published": "10,000", "metered": "2,000"}
    assert "2,000" in client.get(rows["metered"][1].url).context["explanation"].shown


def test_a_missing_factor_leads_to_where_it_is_typed(client, sapporo):
    client.post(METERED, fields_of(client.get(METERED)) | {"new0-member1": "electricity", "new0-2014": "1"})
    link = "/values/area_supply_factor/?sector=residential&amp;method=metered&amp;year=2014&amp;row=electricity%2Fbasic"
    assert link in client.get(HOMES + "metered/").text


def test_an_own_factor_replaces_the_editions_for_its_year(client, sapporo):
    observations.save([value("metered_use", 1000, "GJ", "residential/kerosene", year=y) for y in (2013, 2014)], sapporo)
    url = next(each.url for each in client.get(HOMES + "metered/").context["factors"] if "carbon_factor" in each.url)
    client.post(url, typed(client.get(url), {2014: "0.03"}, "carbon_factor/kerosene"))
    trial = client.get(HOMES + "metered/").context["trial"]
    assert trial.amount(2014).value == pytest.approx(1000 * 0.03 * 44 / 12)
    assert trial.amount(2013).value == pytest.approx(68, abs=1)


def test_a_new_year_lists_what_each_sector_lacks(client):
    publish(2015, 10, ["rail"])
    rows = {row["sector"].id: row for row in client.get(DATA + "year/?year=H27").context["rows"]}
    assert (rows["rail"]["used"].method.id, rows["rail"]["lacks"]) == (PUBLISHED, [])
    assert rows["residential"]["used"] is None
    assert "Households" in [lack.title for lack in rows["residential"]["lacks"]]


def test_undoing_twice_undoes_once(client, sapporo):
    revision = observations.save([value("households", 5, "household")], sapporo)
    for _ in range(2):
        assert client.post(f"{DATA}changes/{revision.pk}/").status_code == 302
    assert Revision.objects.filter(kind="undo").count() == 1
    assert not observations.own_rows("01100").filter(removed=None).exists()


def test_a_choice_is_undone_without_touching_a_later_one(client, sapporo):
    change_settings(sapporo, methods={"residential": "metered"}, no_fallback=["residential"], base_year=2014)
    change_settings(sapporo, base_year=2015)
    _, earlier = client.get(DATA).context["entries"]
    assert "Method for Residential: From metered" in earlier.title.en
    client.post(earlier.undo_url)
    assert (next_pins(sapporo).choices, settings_of(sapporo).base_year) == (Choices(), 2015)


def test_answers_lead_to_a_method_that_the_area_may_choose(client):
    assert client.get(HOMES + "?answers=y").context["suggested"].id == "metered"
    for (sector, kind), first in QUESTIONS.items():
        steps = [first]
        for step in steps:
            if isinstance(step, Question):
                steps += [step.yes, step.no]
            else:
                assert step in [method.id for method in methods_of(sector, kind)]


def shape(indicator):
    return tuple(axis.is_free for axis in indicator.breakdowns)


def test_every_method_and_shape_of_input_in_the_sample_opens(client, sample, administrator):
    client.force_login(administrator)
    users = {
        pair: area
        for area in Area.objects.filter(is_sample=True, inventory_settings__isnull=False)
        for pair in next_pins(area).choices.methods.items()
    }
    opened = set()
    for sector, methods in METHODS.items():
        for method in methods.values():
            if method.id in (PUBLISHED, OWN_FIGURE) and sector != "residential":
                continue  # one function serves every sector
            code = "99100" if "municipality" in method.area_kinds else "99"
            code = users[sector, method.id].code if (sector, method.id) in users else code
            page = client.get(reverse("inventory:method", args=[code, sector, method.id])).context
            assert not page["trial"].error
            for each in (each for group in page["inputs"].values() for each in group):
                if shape(each.indicator) not in opened:
                    opened.add(shape(each.indicator))
                    url = each.url + "&first=2022&last=2022"
                    untouched = fields_of(client.get(url))
                    assert client.post(url, untouched).url == url, "sending a grid as it is changes nothing"
    assert {(True, True, False), (False, False, False, False), (False, False, True, False)} <= opened
    catalogue = client.get(reverse("inventory:methods")).text
    assert "residential/metered" in catalogue
    assert reverse("inventory:national_fugitive") in catalogue


def test_every_default_is_shown_in_its_grid(installed, sapporo):
    for indicator in (each for each in INDICATORS.values() if each.default):
        grid = Grid(Subject(sapporo, sapporo, indicator), next_pins(sapporo))
        assert any(grid.line(name, [2020]).boxes[0].layer == "default" for name in grid.breakdowns), indicator

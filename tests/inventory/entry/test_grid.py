import pytest

from kuiki.inventory import observations
from kuiki.inventory.entry.units import unit_choices
from kuiki.inventory.models import Observation, Revision
from tests.support.entry import METERED, fields_of, grid_url, line_of, own, typed
from tests.support.town import value

HOUSEHOLDS = "/areas/01100/data/values/households/"


@pytest.fixture
def client(client, installed, editor):
    client.force_login(editor)
    client.cookies["django_language"] = "en"
    return client


def enter(client, url, years, breakdown="", **more):
    return client.post(url, typed(client.get(url), years, breakdown, **more))


def test_reference_default_carried_and_own_values_are_told_apart(client, sapporo):
    observations.save([value("burnt_waste_share", 20, "%", "plastics", year=2015)], None)
    observations.save([value("burnt_waste_share", 25, "%", "plastics", year=2017)], sapporo)
    page = client.get(grid_url("burnt_waste_share"))
    boxes = line_of(page, "plastics").boxes
    assert [box.layer for box in boxes[:4]] == ["carried", "carried", "reference", "carried"]
    assert {box.layer for box in line_of(page, "paper").boxes} == {"default"}
    assert [(box.text, box.hint) for box in boxes[2:6]] == [("", "20"), ("", "20"), ("25", "20"), ("", "25")]


def test_full_width_digits_keys_and_the_chosen_unit_are_stored_with_their_source(client):
    years = {2013: "１，２３４．５", 2014: "ｎｏ", 2015: "X", 2016: "13百万円"}
    enter(client, grid_url("shipments"), years, unit="10000yen", uncertainty="±５%")
    assert own("shipments") == {
        2013: (1234.5, "10000yen"),
        2014: ("NO", "10000yen"),
        2015: ("C", "10000yen"),
        2016: (13, "1000000yen"),
    }
    assert set(Observation.objects.values_list("source__text", "uncertainty")) == {("meter readings", 5)}


def test_the_units_of_bills_and_statistics_are_offered():
    assert {"kWh", "MWh"} <= {choice.id for choice in unit_choices(["kWh"])}
    assert {choice.label.ja: choice.scale for choice in unit_choices(["百万円"])}["万円"] == 0.01
    assert {choice.id: choice.scale for choice in unit_choices(["kg-CO2/kWh"])}["t-CO2/kWh"] == 1000
    assert {"m3", "Nm3"} == {choice.base for choice in unit_choices(["m3", "Nm3"])}


def test_a_value_shown_in_another_unit_is_not_an_edit(client):
    enter(client, HOUSEHOLDS, {2013: "1500"})
    enter(client, HOUSEHOLDS, {2013: "1.5", 2014: "1.6"}, unit="1000household")
    assert own("households") == {2013: (1500, "household"), 2014: (1.6, "1000household")}


def test_emptying_a_cell_goes_back_to_the_reference_value_and_needs_no_source(client):
    observations.save([value("households", 100, "household")], None)
    enter(client, HOUSEHOLDS, {2013: "110"})
    enter(client, HOUSEHOLDS, {2013: ""}, source="")
    assert own("households") == {}
    assert line_of(client.get(HOUSEHOLDS)).boxes[0].hint == "100"


def test_a_refused_form_names_every_problem_and_keeps_what_was_typed(client):
    response = enter(client, HOUSEHOLDS, {2013: "100", 2014: "about 5", 2015: "-3", 2016: "7 kWh"}, source="", note="n")
    boxes = line_of(response).boxes[:4]
    assert [box.text for box in boxes] == ["100", "about 5", "-3", "7 kWh"]
    assert [bool(box.problem) for box in boxes] == [False, True, True, True]
    assert "source" in response.context["form"].errors
    assert response.context["form"]["note"].value() == "n"
    assert not Revision.objects.exists()


@pytest.mark.parametrize(("text", "is_asked"), [("1000", True), ("10", True), ("999", False), ("0", False)])
def test_a_jump_of_ten_times_asks_before_saving(client, text, is_asked):
    observations.save([value("households", 100, "household")], None)
    enter(client, HOUSEHOLDS, {2014: text})
    assert bool(own("households")) != is_asked


def test_a_yes_holds_only_for_the_values_that_were_questioned(client):
    asked = enter(client, HOUSEHOLDS, {2013: "100", 2014: "1000"})
    client.post(HOUSEHOLDS, typed(asked, {2014: "10000"}, confirmed=asked.context["digest"]))
    assert own("households") == {}
    client.post(HOUSEHOLDS, typed(asked, {}, confirmed=asked.context["digest"]))
    assert own("households")[2014] == (1000, "household")


def test_two_editors_get_a_conflict_and_neither_loses_an_edit(client, sapporo):
    enter(client, HOUSEHOLDS, {2013: "100", 2014: "100"})
    mine = typed(client.get(HOUSEHOLDS), {2013: "120", 2015: "130"})
    observations.save([value("households", n, "household", year=y) for y, n in ((2013, 111), (2014, 112))], sapporo)
    response = client.post(HOUSEHOLDS, mine)
    assert "now 111 household; yours is 120 household" in response.text
    assert [number for number, _ in own("households").values()] == [111, 112]
    client.post(HOUSEHOLDS, fields_of(response))
    assert {year: number for year, (number, _) in own("households").items()} == {2013: 120, 2014: 112, 2015: 130}


def test_edits_to_different_cells_both_stand_and_sending_twice_is_harmless(client):
    page = client.get(HOUSEHOLDS)
    for years in ({2013: "100"}, {2014: "101"}, {2014: "101"}):
        assert client.post(HOUSEHOLDS, typed(page, years)).status_code == 302
    assert set(own("households")) == {2013, 2014}
    assert Revision.objects.count() == 2


def test_a_new_row_takes_its_members_own_unit_and_must_name_them(client):
    fields = fields_of(client.get(METERED)) | {"new7-unit": "Nm3", "new7-2013": "5"}
    assert "Give the" in client.post(METERED, fields).text
    client.post(METERED, fields | {"new7-member1": "city_gas"})
    assert list(Observation.objects.values_list("breakdown", "value", "unit")) == [("residential/city_gas", 5, "Nm3")]


def test_a_facility_is_entered_once_however_its_name_is_spaced(client):
    url = grid_url("facility_emissions")

    def add(name, year):
        row = {"new0-member0": name, "new0-member1": "2211", "new0-member2": "energy_co2", f"new0-{year}": "900"}
        return client.post(url, fields_of(client.get(url)) | row)

    add("A/B Works", 2013)
    add("Ａ／Ｂworks", 2014)
    assert set(Observation.objects.values_list("breakdown", "owner")) == {("A／B Works/2211/energy_co2", "01100")}
    assert "Not for publication" in client.get(url).text
    assert client.get(url + "?about=01").status_code == 404


def test_years_before_the_inventory_can_be_entered_and_then_stay_in_view(client):
    enter(client, grid_url("final_disposal", "?first=H2"), {1990: "500"})
    assert client.get(grid_url("final_disposal")).context["sheet"].years[:2] == [1990, 1991]


def test_a_prefectures_figure_entered_by_a_city_is_the_citys_alone(client):
    enter(client, HOUSEHOLDS + "?about=01", {2013: "400"})
    assert list(Observation.objects.values_list("area", "owner")) == [("01", "01100")]
    assert client.get(HOUSEHOLDS + "?about=13").status_code == 404


def test_a_value_can_be_put_back_or_given_another_source_unless_it_changed_meanwhile(client):
    observations.save([value("households", 90, "household")], None)
    enter(client, HOUSEHOLDS, {2013: "100"})
    enter(client, HOUSEHOLDS, {2013: "200"})
    url = HOUSEHOLDS + "history/"
    page = client.get(url).context
    latest, first, reference = (row.pk for row, *_ in page["lines"])
    client.post(url, {"put_back": first, "revision": page["revision"]})
    stale = client.post(url, {"describe": latest, "revision": page["revision"], "source": "census"})
    assert "Someone else changed" in stale.text
    assert own("households") == {2013: (100, "household")}

    page = stale.context
    client.post(url, {"describe": page["lines"][0][0].pk, "revision": page["revision"], "source": "census"})
    assert Observation.objects.get(owner="01100", removed=None).source.text == "census"
    client.post(url, {"put_back": reference, "revision": observations.latest_revision()})
    assert own("households") == {}

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from kuiki.factors import drafts
from kuiki.factors.editions import latest_edition, table_of
from kuiki.factors.models import Edition
from kuiki.factors.search import search
from kuiki.factors.table import bundled_table
from support.editions import new_edition, put

KEROSENE = "carbon_factor/kerosene"
DRAFT_ONLY = ("row", "supplier", "upload", "settings", "bring-in", "publish", "derive")


@pytest.fixture
def panel(client, factors_user, draft):
    client.force_login(factors_user)
    client.cookies["django_language"] = "en"
    return f"/factors/editions/{draft.pk}/"


@pytest.mark.parametrize("query", ["灯油 炭素排出係数", "KEROSENE carbon factor", "ｋｅｒｏｓｅｎｅ 表 5-5"])
def test_search_reads_either_language_and_table_numbers(query):
    assert search(bundled_table(), query)[0].key == KEROSENE


def test_a_table_number_finds_that_table_alone():
    assert {row.table for row in search(bundled_table(), "5-1")} == {"5-1"}


def test_staff_see_published_factors_with_source_and_history_but_no_draft(client, viewer, edition):
    new_edition("2026-04", KEROSENE, value=0.0199, publication="A later ordinance", table="")
    draft = drafts.copy(latest_edition(), "secret")
    put(draft, KEROSENE, value=0.0777)
    client.force_login(viewer)
    listed = client.get("/factors/", {"q": "灯油"}).text
    assert "0.0199" in listed and "0.0777" not in listed
    assert "0.0199" not in client.get("/factors/", {"q": "灯油", "edition": "2024-04"}).text
    assert client.get("/factors/", {"edition": "secret"}).status_code == 404
    assert client.get("/factors/factor/", {"key": "nothing"}).status_code == 404
    page = client.get("/factors/factor/", {"key": KEROSENE})
    assert [len(changes) for _, changes in page.context["history"]] == [1, 3]
    assert "A later ordinance" in page.text and "表5-4" in page.text and "0.0777" not in page.text


def test_only_factor_administrators_reach_the_panel(client, editor, draft):
    client.force_login(editor)
    for page in ("", "difference/", "history/", "effect/", *(f"{name}/" for name in DRAFT_ONLY)):
        url = f"/factors/editions/{draft.pk}/{page}"
        assert {client.get(url).status_code, client.post(url).status_code} - {405} == {403}, page
    assert client.post("/factors/editions/", {"name": "mine", "source": draft.based_on_id}).status_code == 403


def test_no_page_writes_to_a_published_edition(client, panel, edition):
    for name in DRAFT_ONLY:
        response = client.post(f"/factors/editions/{edition.pk}/{name}/", {"discard": "", "delete": ""})
        assert response.status_code == 400 and "published edition cannot be changed" in response.text


def test_a_refused_row_keeps_what_was_typed_and_a_stale_form_saves_nothing(client, panel, draft):
    url = f"{panel}row/?key={KEROSENE}&from=2009"
    opened = client.get(url).context
    form = {**opened["form"].initial, "seen": opened["seen"], "value": "0.0201"}
    refused = client.post(url, form | {"unit": "t-CO2/GJ"}).text
    assert "wrong dimension" in refused and 'value="0.0201"' in refused
    assert "overlap those of" in client.post(url, form | {"year_from": "2005"}).text
    assert client.post(url, form).status_code == 302
    assert "Someone else changed this row" in client.post(url, form | {"value": "0.03"}).text
    (difference,) = drafts.difference_from_before(draft)
    assert (difference.new.value, difference.new.publication) == (0.0201, "manual")
    assert "New value, same source" in client.get(f"{panel}difference/").text


def test_an_upload_names_each_wrong_row_and_a_good_one_is_recorded(client, panel, draft, factors_user):
    def upload(*lines):
        file = SimpleUploadedFile("new.csv", "\n".join(["key,year_from,year_to,value,unit", *lines]).encode())
        return client.post(f"{panel}upload/", {"file": file, "source": "Ordinance"}, follow=True).text

    refused = upload(f"{KEROSENE},2025,,0.019,t-C/GJ", "gwp/AR5/CH4,,,30,t-CO2/GJ")
    assert f"row 2, {KEROSENE} (From FY2025): Its years overlap" in refused and "row 3, gwp/AR5/CH4" in refused
    assert draft.version == 0
    assert "added: 1, changed: 1" in upload(f"{KEROSENE},2023,2024,0.0187,t-C/GJ", f"{KEROSENE},2025,,0.019,t-C/GJ")
    history = client.get(f"{panel}history/").text
    assert factors_user.username in history and "new.csv" in history


def test_a_suppliers_year_takes_the_place_of_the_placeholder(client, panel, draft):
    form = {"name": "代替値", "menu": "all", "year": "2024", "unit": "t-CO2/1000m3", "basic": "2.1", "source": "List"}
    assert client.post(f"{panel}supplier/", form).status_code == 302
    found = [table_of(draft).find("city_gas/basic/default/all", year).written for year in (2023, 2024, 2025)]
    assert found == ["NE", "2.1", "NE"]


def test_a_draft_is_renamed_and_deleted(client, panel, draft):
    assert "already an edition" in client.post(f"{panel}settings/", {"name": "2024-04"}).text
    client.post(f"{panel}settings/", {"name": "renamed"})
    assert Edition.objects.drafts().get().name == "renamed"
    put(draft, KEROSENE, value=0.02)
    client.post(f"{panel}settings/", {"discard": ""})
    assert not Edition.objects.drafts().exists()

"""What all routes share: errors, paging, formats, language and the rate limit."""

import subprocess
import sys

import pytest

from kuiki.api import formats, limits
from kuiki.api.v1 import areas
from support.api import Api
from support.processes import fresh_environment


@pytest.fixture
def staff(editor):
    return Api(editor)


def test_every_error_has_one_shape(staff, client, monkeypatch):
    def post(content, kind="application/json"):
        return staff.client.post("/api/v1/areas/01100/activity/", content, kind)

    monkeypatch.setattr(formats, "LARGEST_BODY", 5000)
    monkeypatch.setattr(areas, "search_areas", lambda *_: 1 / 0)
    answers = [
        (401, "not_authenticated", client.get("/api/v1/me/")),
        (401, "not_authenticated", client.get("/api/v1/me/", headers={"Authorization": "Token \xff"})),
        (404, "not_found", client.post("/api/v2/nothing")),
        (404, "not_found", staff.client.get("/api/v1/areas/01999/?format=csv")),
        (404, "not_found", staff.client.get(f"/api/v1/runs/{10**30}/")),
        (404, "not_found", staff.client.get("/api/v1/sectors/?page=99")),
        (403, "forbidden", staff.client.get("/api/v1/areas/01/results/")),
        (405, "method_not_allowed", staff.client.put("/api/v1/me/")),
        (406, "not_acceptable", staff.client.get("/api/v1/me/", headers={"Accept": "text/xml"})),
        (406, "not_acceptable", staff.client.get("/api/v1/me/?format=xml")),
        (400, "invalid", staff.client.get("/api/v1/methods/?sector=waste&sector=rail")),
        *((400, "invalid", post(text)) for text in ("{", "[]", "null", "[" * 4000, '{"source": "\\u0000"}')),
        (400, "invalid", post('{"values": [{"year": 2013, "indicator": "population", "unit": "", "value": 1e999}]}')),
        (413, "too_large", post(" " * 5001)),
        (415, "unsupported_media_type", post("a,b", "text/csv")),
        (500, "server_error", staff.client.get("/api/v1/areas/")),
    ]
    for status, code, response in answers:
        error = response.json()["error"]
        assert (response.status_code, error["status"], error["code"]) == (status, status, code), error
        assert error.keys() == {"status", "code", "message", "details"} and error["message"]


def test_a_mistyped_filter_is_an_error_and_not_an_unfiltered_answer(staff):
    error = staff.get("areas/", 400, knd="prefecture")
    assert error["details"][0]["field"] == "knd" and "kind" in error["message"]


def test_an_address_without_its_slash_is_redirected_with_its_method(staff):
    response = staff.client.post("/api/v1/areas/01100/runs?x=1")
    assert (response.status_code, response["Location"]) == (307, "/api/v1/areas/01100/runs/?x=1")


def test_sentences_are_japanese_unless_english_is_asked_for(client, db):
    assert "トークン" in client.get("/api/v1/me/").json()["error"]["message"]
    english = client.get("/api/v1/me/", headers={"Accept-Language": "fr, en-GB;q=0.8"})
    assert "Send a token" in english.json()["error"]["message"] and english["Content-Language"] == "en"


def test_pages_lead_through_the_whole_list_and_csv_has_all_of_it(staff, monkeypatch):
    first = staff.get("areas/", parent="00", page_size=40)
    second = staff.get(first["next"])
    assert [area["code"] for area in first["results"] + second["results"]] == [f"{n:02}" for n in range(1, 48)]
    assert (first["count"], second["next"]) == (47, None)
    monkeypatch.setattr(formats.Pages, "page_size", 10)
    assert len(staff.csv("areas/", parent="00")) == 47
    assert len(staff.csv("areas/", parent="00", page=1)) == 10 and "page=2" in staff.response["Link"]
    monkeypatch.setattr(formats.Pages, "most_csv_rows", 46)
    assert "there are 47" in staff.get("areas/", 400, parent="00", format="csv")["message"]
    assert staff.get("areas/", search="nowhere", format="csv").text.startswith("\ufeffcode,name,")


def test_the_directory_and_the_catalogues(staff):
    city = staff.get("areas/011002/")
    assert (city["code"], city["parent"], city["can_edit"]) == ("01100", "01", True)
    assert [area["code"] for area in staff.rows("areas/", search="さっぽろ")] == ["01100"]
    standard = [method["id"] for method in staff.rows("methods/", sector="residential") if method["is_standard"]]
    assert standard == ["prefecture_share"]
    indicators = {each["id"]: each for each in staff.rows("indicators/", page_size=1000)}
    assert indicators["population"]["unit"] == "person"
    assert "commercial" in [member["id"] for member in indicators["employees"]["breakdowns"][0]["members"]]
    assert staff.csv("sectors/")[0]["id"] == "manufacturing"
    assert all(option["label_ja"] for option in staff.rows("options/"))


def test_the_limit_is_for_each_user_and_starts_again_after_a_minute(
    staff, viewer, client, settings, tmp_path, monkeypatch
):
    settings.API_REQUESTS_PER_MINUTE, settings.DATA_DIR = 2, tmp_path
    staff.get("me/")
    assert staff.response["RateLimit-Remaining"] == "1"
    staff.get("areas/01/results/", 403)
    assert staff.get("me/", 429)["code"] == "rate_limited"
    assert 0 < int(staff.response["Retry-After"]) <= 60
    Api(viewer).get("me/")
    wrong = {"Authorization": "Token 0123"}
    assert [client.get("/api/v1/me/", headers=wrong).status_code for _ in range(3)] == [401, 401, 429]
    monkeypatch.setattr(limits, "WINDOW_SECONDS", 0)
    staff.get("me/")


def test_processes_share_one_count_and_lose_none_of_it(settings, tmp_path):
    settings.API_REQUESTS_PER_MINUTE, settings.DATA_DIR = 1000, tmp_path
    script = "from kuiki.api.limits import count_request\nfor _ in range(50): count_request('a')"
    others = [subprocess.Popen([sys.executable, "-c", script], env=fresh_environment(tmp_path)) for _ in range(2)]
    assert [process.wait() for process in others] == [0, 0]
    assert limits.count_request("a").used == 101

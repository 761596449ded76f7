import pytest
from django.template import Context
from django.test import Client

from kuiki.areas.models import Area
from kuiki.ui import navigation

pytestmark = pytest.mark.urls("support.demonstration")


def test_pages_are_japanese_whatever_the_browser_until_the_switch_is_used(client, db):
    assert "<h1>ログイン</h1>" in client.get("/sign-in/", headers={"Accept-Language": "en"}).text
    assert "<h1>Sign in</h1>" in client.post("/language/", {"language": "en", "next": "/sign-in/"}, follow=True).text


def test_the_security_policy_allows_nothing_inline_or_foreign(client, db):
    policy = client.get("/sign-in/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert not any(source in policy for source in ("unsafe-inline", "unsafe-eval", "http", "*"))


def test_only_a_sample_area_is_marked_as_fictional(client, administrator, sapporo):
    Area.objects.create(code="99201", name="見本市", is_sample=True)
    client.force_login(administrator)
    assert "架空のサンプル" in client.get("/areas/99201/demonstration/").text
    assert "架空のサンプル" not in client.get("/areas/01100/demonstration/").text


@pytest.mark.parametrize(
    ("path", "status", "sentence"),
    [
        ("/failing/user/", 400, "年度がありません。"),
        ("/areas/01/demonstration/", 403, "権限がありません"),
        ("/areas/77777/demonstration/", 404, "ページが見つかりません"),
        ("/failing/bug/", 500, "エラーが発生しました"),
    ],
)
def test_a_failure_is_a_page_with_a_sentence(client, editor, path, status, sentence):
    client.raise_request_exception = False
    client.force_login(editor)
    response = client.get(path)
    assert (response.status_code, sentence in response.text) == (status, True)
    assert "internal detail" not in response.text


def test_an_expired_form_says_that_nothing_was_saved(db):
    assert "内容は保存されていません" in Client(enforce_csrf_checks=True).post("/sign-in/").text


def test_an_ended_session_reloads_the_page_instead_of_swapping_in_the_sign_in_form(client, db):
    assert client.get("/areas/", headers={"HX-Request": "true"})["HX-Refresh"] == "true"


def test_the_navigation_marks_the_current_link_and_leaves_out_what_is_unavailable(monkeypatch):
    entries = [("areas:home", ""), ("jobs:list", ""), ("no:route", ""), ("admin:index", "is_admin")]
    monkeypatch.setattr(navigation, "SITE_LINKS", [navigation.Entry(name, name, needs) for name, needs in entries])

    def links(step):
        return {link.url: link.current for link in navigation.menus("/jobs/1/", None, step, Context()).site}

    assert links(step=None) == {"/": False, "/jobs/": True}
    assert links(step="areas:home") == {"/": True, "/jobs/": False}

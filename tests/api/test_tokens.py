import hashlib
import io
import re
from datetime import timedelta

from django.core.management import call_command
from django.utils import timezone
from knox.models import AuthToken

from kuiki.api import tokens
from support.api import Api


def me(client, token):
    return client.get("/api/v1/me/", headers={"Authorization": f"Token {token}"})


def test_a_token_is_shown_once_stored_hashed_and_revoked_by_its_owner_alone(client, editor, viewer):
    client.force_login(editor)
    page = client.post("/tokens/", {"name": "庁内システム", "days": 30, "is_read_only": "on"})
    token = re.search(r'id="token">(\w+)<', page.text)[1]
    assert "no-store" in page["Cache-Control"] and token not in client.get("/tokens/").text
    stored = AuthToken.objects.get()
    assert stored.digest == hashlib.sha512(token.encode()).hexdigest() and token not in str(vars(stored))
    assert round((stored.expiry - timezone.now()) / timedelta(days=1)) == 30
    assert me(client, token).json()["token"]["name"] == "庁内システム"

    client.force_login(viewer)
    assert client.post(f"/tokens/{stored.digest}/revoke/").status_code == 404
    client.force_login(editor)
    client.post(f"/tokens/{stored.digest}/revoke/")
    assert me(client, token).status_code == 401


def test_a_token_ends_with_its_time_or_its_user(editor, viewer):
    expired, left = Api(editor), Api(viewer)
    AuthToken.objects.filter(user=editor).update(expiry=timezone.now() - timedelta(seconds=1))
    viewer.is_active = False
    viewer.save()
    assert "expired" in expired.get("me/", 401)["message"]
    left.get("me/", 401)


def test_a_browser_session_is_no_token(client, editor):
    client.force_login(editor)
    assert client.get("/api/v1/me/").status_code == 401


def test_a_token_from_adduser_may_write_and_lasts_a_year(client, prefectures):
    out = io.StringIO()
    call_command("adduser", "robot", "--role", "prefecture", "--area", "01", "--token", stdout=out)
    answer = me(client, out.getvalue().splitlines()[-1]).json()
    assert (answer["roles"], answer["token"]["is_read_only"]) == ([{"role": "prefecture", "area": "01"}], False)
    assert round((AuthToken.objects.get().expiry - timezone.now()) / timedelta(days=1)) == 365


def test_the_page_refuses_a_lifetime_that_it_does_not_offer_and_too_many_tokens(client, editor, monkeypatch):
    monkeypatch.setattr(tokens, "MOST_TOKENS", 1)
    client.force_login(editor)
    client.post("/tokens/", {"name": "a", "days": 99999})
    assert not AuthToken.objects.exists()
    client.post("/tokens/", {"name": "a", "days": 30})
    assert "1個まで" in client.post("/tokens/", {"name": "b", "days": 30}).text


def test_an_administrator_revokes_anyones_token(client, administrator, editor):
    robot = Api(editor)
    client.force_login(administrator)
    client.post(f"/admin/knox/authtoken/{AuthToken.objects.get().pk}/delete/", {"post": "yes"})
    robot.get("me/", 401)

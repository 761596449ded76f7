import io

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from knox.auth import TokenAuthentication

from kuiki.areas import views
from kuiki.areas.access import can_edit
from kuiki.areas.models import Area


def sign_in(client, name, password):
    return client.post("/sign-in/", {"username": name, "password": password}).status_code


def adduser(*arguments):
    output = io.StringIO()
    call_command("adduser", *arguments, stdout=output, stderr=io.StringIO())
    return output.getvalue().split()


def listed(client, query=""):
    return [area.code for area in client.get("/areas/", {"q": query}).context["page"]]


def test_a_visitor_is_sent_to_sign_in(client, db):
    assert client.get("/areas/").url == "/sign-in/?next=/areas/"


def test_wrong_passwords_lock_one_account_until_it_is_reset(client, editor, viewer):
    assert [sign_in(client, editor.username, "wrong") for _ in range(5)] == [200, 200, 200, 200, 429]
    assert sign_in(client, editor.username, "password") == 429
    assert sign_in(client, viewer.username, "password") == 302
    client.logout()
    password = adduser(editor.username, "--role", "editor", "--area", "01100", "--reset-password")[-1]
    assert sign_in(client, editor.username, password) == 302


def test_a_new_password_from_the_admin_site_ends_a_lockout(client, editor, administrator):
    assert [sign_in(client, editor.username, "wrong") for _ in range(5)][-1] == 429
    client.force_login(administrator)
    form = {"password1": "a long new phrase", "password2": "a long new phrase", "usable_password": "true"}
    client.post(f"/admin/auth/user/{editor.pk}/password/", form)
    client.logout()
    assert sign_in(client, editor.username, "a long new phrase") == 302


def test_a_password_can_be_changed_but_not_to_a_weak_one(client, editor):
    client.force_login(editor)
    for new, status in [("1234567890", 200), ("a long new phrase", 302)]:
        form = {"old_password": "password", "new_password1": new, "new_password2": new}
        assert client.post("/password/", form).status_code == status
    assert User.objects.get().check_password("a long new phrase")


def test_home_is_the_inventory_for_staff_and_the_list_for_an_administrator(client, editor, administrator, monkeypatch):
    monkeypatch.setattr(views, "url_if_routed", lambda name, code: f"/{name}/{code}")
    for user, url in [(editor, "/inventory:overview/01100"), (administrator, "/areas/")]:
        client.force_login(user)
        assert client.get("/").url == url


def test_the_list_puts_the_sample_first_and_is_searched_as_people_type(client, administrator, editor, hakodate):
    Area.objects.create(code="99201", name="見本市", is_sample=True)
    client.force_login(administrator)
    assert listed(client)[:3] == ["99201", "01", "01100"]
    for query in ("札幌", "さっぽろ", "ｻｯﾎﾟﾛ", "０１１００２", "北海道　札"):
        assert listed(client, query) == ["01100"]
    client.force_login(editor)
    assert listed(client) == ["01100"]


def test_only_an_administrator_adds_a_municipality(client, administrator, editor):
    form = {"code": "012025", "name": "函館市", "area_class": "core"}
    client.force_login(editor)
    assert client.post("/areas/", form).status_code == 403
    client.force_login(administrator)
    client.post("/areas/", form)
    assert Area.objects.values_list("kind", "parent", "area_class").get(code="01202") == ("municipality", "01", "core")


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("01100", "札幌市として登録済み"),
        ("04423", "04216に変更"),
        ("48201", "先頭の2桁"),
        ("01", "市区町村のコードではありません"),
    ],
)
def test_a_code_that_cannot_be_a_new_municipality_is_refused(client, administrator, sapporo, code, reason):
    client.force_login(administrator)
    assert reason in client.post("/areas/", {"code": code, "name": "新市", "area_class": "other"}).text
    assert not Area.objects.filter(name="新市").exists()


def test_the_admin_site_follows_the_roles(client, administrator, factors_user, editor):
    paths = ["/admin/auth/user/", f"/admin/auth/user/{editor.pk}/change/", "/admin/areas/area/01100/change/"]
    for user, status in [(administrator, 200), (factors_user, 403), (editor, 302)]:
        client.force_login(user)
        assert {client.get(path).status_code for path in paths} == {status}


def test_a_factor_administrator_made_in_the_admin_site_can_open_it(client, administrator):
    client.force_login(administrator)
    form = {"username": "sato", "password1": "a long new phrase", "password2": "a long new phrase"}
    roles = {"memberships-TOTAL_FORMS": 1, "memberships-INITIAL_FORMS": 0, "memberships-0-role": "factors"}
    client.post("/admin/auth/user/add/", form | roles)
    client.force_login(User.objects.get(username="sato"))
    assert client.get("/admin/").status_code == 200


def test_adduser_prints_a_working_password_and_keeps_it_when_adding_a_role(client, sapporo, hakodate):
    password = adduser("sato", "--role", "viewer", "--area", "011002")[-1]
    assert adduser("sato", "--role", "editor", "--area", "01202") == []
    assert sign_in(client, "sato", password) == 302
    assert [can_edit(User.objects.get(), area) for area in (sapporo, hakodate)] == [False, True]


def test_adduser_prints_a_token_last(prefectures):
    token = adduser("robot", "--role", "prefecture", "--area", "01", "--token")[-1]
    user, stored = TokenAuthentication().authenticate_credentials(token.encode())
    assert (user.username, user.has_usable_password(), stored.expiry is None) == ("robot", False, False)


def test_adduser_names_an_unknown_area(prefectures):
    with pytest.raises(CommandError, match="No area has the code 01100"):
        adduser("sato", "--role", "editor", "--area", "01100")

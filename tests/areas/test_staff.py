import pytest
from django.contrib.auth.models import User
from django.test import Client
from knox.models import AuthToken

from kuiki.areas.models import Area, Event

PASSWORD = {"new_password1": "sakura-kaede-17", "new_password2": "sakura-kaede-17"}
SATO = {"name": "sato", "full_name": "佐藤", "role": "editor", "area": "札幌"}


@pytest.fixture
def as_administrator(client, administrator):
    client.force_login(administrator)
    return client


def use(link):
    """The browser that set a password with the link; None if the link is dead."""
    browser = Client()
    opened = browser.get(link, follow=True)
    if not opened.context["validlink"]:
        return None
    assert browser.post(opened.redirect_chain[-1][0], PASSWORD).status_code == 302
    return browser


def roles(user):
    return list(user.memberships.values_list("role", "area"))


def test_an_invitation_works_once_and_sending_it_twice_makes_one_account(as_administrator, sapporo):
    first, second = (as_administrator.post("/staff/", SATO).context["link"] for _ in range(2))
    assert use(second).get("/audit-log/").status_code == 200
    assert (use(first), use(second)) == (None, None)
    sato = User.objects.get(username="sato")
    assert (roles(sato), sato.last_name) == ([("editor", "01100")], "佐藤")
    assert sato.check_password("sakura-kaede-17")
    assert "すでに使われています" in as_administrator.post("/staff/", SATO | {"name": "SATO"}).text
    assert not Event.objects.filter(text_en__contains=second.split("/")[-2]).exists()


def test_a_link_expires(as_administrator, sapporo, settings):
    link = as_administrator.post("/staff/", SATO).context["link"]
    settings.PASSWORD_RESET_TIMEOUT = -1
    assert use(link) is None


@pytest.mark.parametrize(
    "wrong",
    [{"area": ""}, {"area": "市"}, {"area": "01999"}, {"role": "admin"}, {"role": "prefecture"}, {"name": "a b"}],
)
def test_a_wrong_invitation_is_refused_with_the_reason(as_administrator, sapporo, hakodate, wrong):
    assert as_administrator.post("/staff/", SATO | wrong).context["form"].errors
    assert User.objects.count() == 1


def test_a_reset_ends_the_old_password_its_sessions_and_earlier_links(as_administrator, editor):
    (signed_in := Client()).force_login(editor)
    old, new = (as_administrator.post(f"/staff/{editor.pk}/", {"action": "reset"}).context["link"] for _ in range(2))
    assert not User.objects.get(pk=editor.pk).check_password("password")
    assert signed_in.get("/audit-log/").status_code == 302
    assert use(old) is None
    assert use(new)


def test_roles_are_added_and_taken_away_but_nobody_shuts_themselves_out(as_administrator, administrator, editor):
    url = f"/staff/{editor.pk}/"
    as_administrator.post(url, {"action": "add", "role": "factors"})
    as_administrator.post(url, {"action": f"remove-{editor.memberships.get(role='editor').pk}"})
    assert roles(editor) == [("factors", None)]
    for action in ("reset", "suspend", f"remove-{administrator.memberships.get().pk}"):
        assert "自分自身には" in as_administrator.post(f"/staff/{administrator.pk}/", {"action": action}).text
    assert "札幌市" not in as_administrator.get("/staff/").text


def test_handing_over_takes_one_page(as_administrator, editor, viewer, make_user, sapporo):
    busy = make_user("editor", sapporo)
    busy.memberships.create(role="viewer", area=Area.objects.get(code="01"))
    AuthToken.objects.create(editor)
    assert editor.username in as_administrator.get("/areas/01100/handover/").text
    form = {"leaving": [editor.pk, busy.pk], "name": "sato", "note": "2019年度は未入力"}
    links = [as_administrator.post("/areas/01100/handover/", form).context["link"] for _ in range(2)]

    assert use(links[1]).get("/audit-log/").text.count("2019年度は未入力") == 1
    assert roles(User.objects.get(username="sato")) == [("editor", "01100")]
    assert (roles(editor), roles(busy), roles(viewer)) == ([], [("viewer", "01")], [("viewer", "01100")])
    assert list(User.objects.filter(is_active=False)) == [editor]
    assert not AuthToken.objects.exists()


def test_a_successor_with_an_account_keeps_it_and_is_never_taken_by_a_typing_slip(as_administrator, editor, viewer):
    form = {"leaving": [editor.pk], "name": viewer.username}
    for wrong in ({}, {"has_account": "on", "name": "nobody"}, {"has_account": "on", "name": editor.username}):
        assert as_administrator.post("/areas/01100/handover/", form | wrong).context["form"].errors
        assert roles(editor) == [("editor", "01100")]
    assert as_administrator.post("/areas/01100/handover/", form | {"has_account": "on"}).url == "/staff/"
    assert ("editor", "01100") in roles(viewer)
    assert User.objects.get(pk=viewer.pk).check_password("password")


def test_only_an_administrator_manages_staff(client, editor, prefecture_user, factors_user):
    for user in (editor, prefecture_user, factors_user):
        client.force_login(user)
        for url in ("/staff/", f"/staff/{editor.pk}/", "/areas/01100/handover/"):
            assert (client.get(url).status_code, client.post(url, SATO).status_code) == (403, 403)

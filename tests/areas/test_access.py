import pytest
from django.contrib.auth.models import AnonymousUser, User

from kuiki.areas import access
from kuiki.areas.accounts import add_user
from kuiki.areas.models import Area, Membership
from kuiki.labels import UserError

EVERY = {"01", "01100", "01202"}


@pytest.mark.urls("support.demonstration")
@pytest.mark.parametrize(
    ("who", "sees", "edits"),
    [
        ("viewer", {"01100"}, set()),
        ("editor", {"01100"}, {"01100"}),
        ("prefecture_user", {"01"}, {"01"}),
        ("factors_user", set(), set()),
        ("administrator", EVERY, EVERY),
    ],
)
def test_each_role_reaches_its_own_area_and_no_other(request, client, make_user, sapporo, hakodate, who, sees, edits):
    user = request.getfixturevalue(who)
    client.force_login(user)
    for code in EVERY:
        make_user("viewer", code)
    rows = access.AreaQuerySet(Membership).exclude(area=None)
    assert {row.area_id for row in rows.restrict(user)} == sees
    assert {row.area_id for row in rows.restrict(user, edit=True)} == edits
    for code in EVERY:
        assert client.get(f"/areas/{code}/demonstration/").status_code == (200 if code in sees else 403)
        assert client.get(f"/areas/{code}/editing/").status_code == (200 if code in edits else 403)
        assert client.post(f"/areas/{code}/demonstration/?until=.").status_code == (302 if code in edits else 403)
    assert access.can_load_reference(user) == (who == "administrator")
    assert access.can_manage_factors(user) == (who in ("administrator", "factors_user"))


def test_someone_inactive_or_anonymous_has_no_role(administrator, sapporo):
    User.objects.update(is_active=False)
    assert not access.can_view_private(User.objects.get(), sapporo)
    assert not access.can_view_private(AnonymousUser(), sapporo)


@pytest.mark.parametrize(
    ("role", "code", "reason"),
    [
        ("editor", None, "needs an area"),
        ("prefecture", "01100", "two-digit"),
        ("admin", "01100", "takes no area"),
        ("viewer", "00", "Only a prefecture or a municipality"),
    ],
)
def test_a_role_with_the_wrong_area_is_refused_and_leaves_no_user(sapporo, role, code, reason):
    with pytest.raises(UserError, match=reason):
        add_user("sato", role, Area.objects.filter(code=code).first())
    assert not User.objects.exists()

import pytest

from kuiki.factors.models import Factor
from kuiki.factors.setup import install
from support.api import Api
from support.editions import small_library


@pytest.fixture
def keeper(factors_user, tmp_path):
    with small_library(tmp_path):
        install()
        yield Api(factors_user)


def methane(api, path="factors/", **query):
    (row,) = api.rows(path, key="gwp/AR5/CH4", **query)
    return row


def test_a_draft_is_hidden_until_it_is_reviewed_and_published(keeper, viewer):
    staff, draft = Api(viewer), keeper.post("factor-editions/", 201, name="2025")
    url, row = draft["url"], methane(keeper)
    assert (row["value"], row.pop("edition")) == (28, "2024-04")
    written = [keeper.post(url + "factors/", factors=[row | {"value": 280}]) for _ in range(2)]
    assert [each["changed"] for each in written] == [1, 0]
    staff.get(url, 404)
    staff.get("factors/", 404, edition="2025")
    assert [each["name"] for each in staff.rows("factor-editions/")] == ["2024-04"]

    (difference,) = keeper.rows(url + "differences/")
    assert difference["change_fraction"] == 9 and difference["doubts"]
    keeper.post(url + "publish/", 409, review=draft["review"])
    review = keeper.patch(url, description="A slip of the pen")["review"]
    assert "confirmed" in keeper.post(url + "publish/", 400, review=review)["message"]
    assert keeper.post(url + "publish/", review=review, confirmed=[difference["id"]])["is_published"]
    assert [methane(staff)["value"], methane(staff, edition="2024-04")["value"]] == [280, 28]


def test_a_bad_row_stores_none(keeper):
    url, row = keeper.post("factor-editions/", name="2025")["url"], methane(keeper)
    del row["edition"]
    error = keeper.post(url + "factors/", 400, factors=[row | {"value": 30}, row | {"key": "nothing/here"}])
    assert "factors.1" in error["message"]
    assert "has to stay" in keeper.post(url + "factors/", 400, remove=[{"key": row["key"]}])["message"]
    assert methane(keeper, url + "factors/")["value"] == 28
    keeper.delete(url, 204)
    keeper.get(url, 404)


def test_no_route_changes_a_published_edition(keeper, administrator):
    admin, before = Api(administrator), list(Factor.objects.values())
    url = keeper.rows("factor-editions/")[0]["url"]
    admin.patch(url, 409, name="other")
    admin.delete(url, 409)
    admin.post(url + "factors/", 409, remove=[{"key": "gwp/AR5/CH4"}])
    admin.post(url + "publish/", 409, review="0:")
    assert list(Factor.objects.values()) == before

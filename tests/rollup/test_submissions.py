import pytest
from django.core.exceptions import PermissionDenied
from pytest import approx

from kuiki.inventory import runs
from kuiki.labels import UserError
from kuiki.plans import drafts
from kuiki.rollup import groups, scopes, snapshots, submissions
from kuiki.rollup.emissions import Rollup
from kuiki.rollup.models import Group, Submission
from kuiki.rollup.targets import add_targets
from support.rollups import accepted, area, hokkaido, own, row, town


def households(tonnes):
    own("01202", {(2020, "residential/CO2"): (tonnes, "t-CO2")})


def counted(rollup=None):
    return row((rollup or hokkaido()).report(), "01202")["sectors_t_co2e"]["residential"]


def test_a_submission_is_returned_resubmitted_replaced_and_withdrawn(towns, make_user, prefecture_user):
    clerk, city = make_user("editor", "01202"), area("01202")
    households(100)
    first = submissions.submit(city, "inventory", clerk)
    with pytest.raises(UserError, match="already"):
        submissions.submit(city, "inventory", clerk)
    with pytest.raises(UserError, match="put right"):
        submissions.send_back(first, prefecture_user, " ")
    submissions.send_back(first, prefecture_user, "Too low")
    with pytest.raises(UserError, match="already been reviewed"):
        submissions.accept(first, prefecture_user)

    households(200)
    submissions.accept(submissions.submit(city, "inventory", clerk), prefecture_user)
    households(300)
    assert counted() == 200
    overtaken = submissions.submit(city, "inventory", clerk)
    households(400)
    last = submissions.submit(city, "inventory", clerk)
    with pytest.raises(UserError, match="replaced"):
        submissions.accept(overtaken, prefecture_user)
    assert counted() == 200
    submissions.accept(last, prefecture_user)
    assert counted() == 400

    submissions.withdraw(last, clerk)
    assert counted() == approx(600)
    assert [each.state for each in Submission.objects.all()] == ["withdrawn", "replaced", "replaced", "returned"]
    assert last not in Submission.objects.visible_to(prefecture_user)


def test_only_what_was_previewed_and_never_a_draft_is_sent(towns):
    households(100)
    seen = snapshots.take(area("01202"), "inventory").source
    households(200)
    with pytest.raises(UserError, match="changed since"):
        submissions.submit(area("01202"), "inventory", None, seen=seen)
    drafts.change(drafts.new_draft(area("01202")), lambda choices: choices, None)
    with pytest.raises(UserError, match="draft cannot"):
        submissions.submit(area("01202"), "plan", None)
    runs.compute(["01204"])
    with pytest.raises(UserError, match="no emissions"):
        submissions.submit(area("01204"), "inventory", None)


def test_each_side_can_do_only_its_own_part(towns, make_user, prefecture_user):
    households(100)
    clerk, neighbour = make_user("editor", "01202"), make_user("editor", "01203")
    others = [neighbour, make_user("prefecture", "02"), make_user("factors")]
    viewers = [make_user("viewer", "01202"), make_user("viewer", "01")]
    sent = submissions.submit(area("01202"), "inventory", clerk)
    for user in [*others, *viewers, prefecture_user]:
        with pytest.raises(PermissionDenied):
            submissions.submit(area("01202"), "inventory", user)
        with pytest.raises(PermissionDenied):
            submissions.withdraw(sent, user)
    for user in [*others, *viewers, clerk]:
        with pytest.raises(PermissionDenied):
            submissions.accept(sent, user)
        with pytest.raises(PermissionDenied):
            submissions.send_back(sent, user, "no")
    assert not any(Submission.objects.visible_to(user) for user in others)


def test_a_group_has_a_members_figures_only_with_its_consent(towns, make_user, prefecture_user):
    clerk, lead = make_user("editor", "01202"), make_user("editor", "01203")
    households(100)
    accepted("01202")
    settings = {"name": "道南", "target_year": 2030, "target_percent": 50}
    group = groups.save(area("01203"), lead, members=["01202"], **settings)

    def joint():
        return Rollup(scopes.of_group(group))

    assert counted(joint()) == approx(600)
    assert add_targets(joint())["gap_t_co2e"] == approx(4600 - 4000)
    households(200)
    shared = submissions.submit(area("01202"), "inventory", clerk, group=group)
    assert (counted(joint()), counted()) == (200, 100)
    assert list(Submission.objects.visible_to(lead)) == [shared]
    assert shared not in Submission.objects.visible_to(prefecture_user)
    assert not Group.objects.visible_to(prefecture_user)

    groups.save(area("01203"), lead, members=["01202"], group=group, **settings)
    assert counted(joint()) == 200
    groups.save(area("01203"), lead, members=["01202", "01204"], group=group, **settings)
    assert counted(joint()) == approx(600)

    submissions.submit(area("01202"), "inventory", clerk, group=group)
    groups.leave(group, area("01202"), clerk)
    assert joint().totals()["total_t_co2e"] == approx(3000)
    assert not Submission.objects.visible_to(lead)
    with pytest.raises(UserError, match="not a member"):
        submissions.submit(area("01202"), "inventory", clerk, group=group)
    with pytest.raises(PermissionDenied):
        groups.delete(group, clerk)


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        ({"members": []}, "at least two"),
        ({"members": ["01", "01101"]}, "01, 01101"),
        ({"name": " "}, "name"),
        ({"target_year": 2030}, "needs both"),
        ({"target_year": 2030, "target_percent": 120}, "needs both"),
        ({"base_year": 25}, "base year"),
    ],
)
def test_a_group_that_makes_no_sense_is_refused(prefectures, changes, sentence):
    town("01203")
    town("01101", kind="ward")
    with pytest.raises(UserError, match=sentence):
        groups.save(town("01202"), None, **{"name": "道南", "members": ["01203"]} | changes)

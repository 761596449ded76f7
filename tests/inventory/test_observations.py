import pytest

from kuiki.inventory import observations
from kuiki.inventory.models import Observation, Revision
from kuiki.inventory.store import StoredDataset, values_in_force
from kuiki.inventory.values import InvalidValues
from kuiki.labels import UserError
from support.town import value

pytestmark = pytest.mark.usefixtures("installed")


def people(number, **more):
    return value("population", number, "person", **more)


def seen_by(owner, revision=None, area="01100"):
    dataset = StoredDataset(observations.latest_revision() if revision is None else revision, owner)
    return [row.value for row in dataset.rows("population", [area])]


def test_an_own_value_takes_precedence_for_its_owner_alone_and_overwrites_nothing(sapporo, hakodate):
    observations.save([people(100)], None)
    observations.save([people(90)], sapporo)
    assert (seen_by("01100"), seen_by("01202"), seen_by(None)) == ([90], [100], [100])
    assert [row.value for row in values_in_force(["01100"])] == [90]
    observations.save([], sapporo, remove=[people(0).cell])
    assert seen_by("01100") == [100]


def test_a_towns_figure_for_its_prefecture_is_not_the_prefectures(sapporo):
    observations.save([people(500, area="01")], sapporo)
    assert (seen_by("01100", area="01"), seen_by("01", area="01"), list(values_in_force(["01"]))) == ([500], [], [])


def test_every_change_keeps_who_when_and_the_old_value(sapporo, editor):
    first = observations.save([people(100)], sapporo, user=editor)
    second = observations.save([people(110)], sapporo, user=editor)
    assert (seen_by("01100", first.pk), seen_by("01100", second.pk)) == ([100], [110])
    history = observations.history(people(0).cell, sapporo)
    assert [(row.value, row.added.user, row.removed) for row in history] == [(110, editor, None), (100, editor, second)]


def test_saving_the_same_again_changes_nothing(sapporo):
    observations.save([people(100), people(None, key="C", year=2014)], None)
    assert observations.save([people(100), people(None, key="C", year=2014)], None) is None
    assert (Revision.objects.count(), Observation.objects.count()) == (1, 2)


def test_two_people_editing_one_value_get_a_conflict(sapporo):
    cell = people(0).cell
    observations.save([people(100)], sapporo)
    seen = {cell: observations.in_layer([cell], sapporo)[cell].id}
    observations.save([people(110)], sapporo, seen=seen)
    with pytest.raises(observations.Conflict) as conflict:
        observations.save([people(120)], sapporo, seen=seen)
    assert conflict.value.theirs[cell].value.value == 110
    assert observations.save([people(110)], sapporo, seen=seen) is None  # the first form, sent twice


def test_undo_puts_back_what_was_replaced_but_not_what_changed_since(sapporo):
    observations.save([people(1, year=2013), people(1, year=2014)], None)
    mistake = observations.save([people(2, year=year) for year in (2013, 2014, 2015)], None)
    observations.save([people(3, year=2014)], None)
    observations.undo(mistake)
    assert {row.year: row.value for row in values_in_force(["01100"])} == {2013: 1, 2014: 3}
    with pytest.raises(UserError, match="already"):
        observations.undo(mistake)


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        (people(-1), "cannot be negative"),
        (people(float("nan")), "not a number"),
        (people(None), "either a number or a notation key"),
        (people(1, source=" "), "source"),
        (people(1, area="01999"), "01999"),
        (people(1, year=13), "year 13"),
        (people(1, year=2000), "also given"),
        (value("population", 1, "household"), "converts to person"),
        (value("carbon", 1, "kt-CO2", "rail"), "converts to kt-C"),
        (value("employees", 1, "person", "mining"), "“mining” is not"),
        (value("own_factor", 1, "t-C", "gwp/AR5/CH4"), "needs a unit"),
        (value("people", 1, "person"), "no indicator"),
    ],
)
def test_one_bad_value_refuses_them_all_and_names_the_cause(sapporo, wrong, cause):
    with pytest.raises(InvalidValues, match=cause):
        observations.save([people(5, year=2000), wrong], None)
    assert not Observation.objects.exists()

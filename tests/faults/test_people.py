"""People click twice, and work all at once."""

import os
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from kuiki.inventory import runs
from kuiki.inventory.models import Observation, Revision, Run
from kuiki.jobs.models import Job
from kuiki.plans.models import Plan
from kuiki.rollup.models import Submission
from support import servers
from support.clerk import Clerk

CONFLICT = "Someone else"


def together(work, items):
    with ThreadPoolExecutor(len(items)) as pool:
        return list(pool.map(work, items))


@pytest.fixture
def address(open_town, request):
    """`kuiki serve`; or, where the tests have PostgreSQL and Redis, gunicorn and two workers."""
    if not os.environ.get("KUIKI_TEST_BROKER_URL"):
        with servers.embedded_server() as address:
            yield address
        return
    with request.getfixturevalue("redis")(), servers.worker(), servers.worker(), servers.gunicorn() as address:
        yield address


def test_a_form_sent_twice_at_once_and_again_later_counts_once(address, staff, town, open_town, make_user, tonnes):
    clerk = Clerk(address, staff)

    def thrice(path, fields):
        pages = together(lambda _: clerk.wait(clerk.post(path, fields)).text, range(2))
        pages.append(clerk.wait(clerk.post(path, fields)).text)
        assert not [page for page in pages if CONFLICT in page]
        return " ".join(pages)

    thrice(*clerk.edit("01202", 2013, 1001))
    assert (Revision.objects.filter(user=staff).count(), Run.objects.count(), tonnes()[0]) == (1, 2, 1001)

    assert "have been imported" in thrice(*clerk.upload("01202", [2013]))
    assert (
        Revision.objects.filter(kind="import").count()
        == Observation.objects.filter(indicator="population").count()
        == 1
    )

    # First of a draft that is not stored yet, which stores it; then of a stored one.
    for count in (2, 3):
        thrice("/areas/01202/plan/scenario/copy/", clerk.form("/areas/01202/plan/", "/copy/"))
        assert town.plans.count() == count

    thrice("/areas/01202/plan/adopt/", clerk.form("/areas/01202/plan/adopt/", "adopted_on"))
    assert (town.plans.count(), town.plans.exclude(status="draft").count()) == (3, 1)

    path = "/areas/01202/submissions/new/plan/"
    assert "submitted already" in thrice(path, clerk.form(path, "seen"))
    assert Submission.objects.count() == 1

    # A plan that is adopted with its default choices was never a stored draft.
    clerk = Clerk(address, make_user("editor", open_town("01203")))
    thrice("/areas/01203/plan/adopt/", clerk.form("/areas/01203/plan/adopt/", "adopted_on"))
    assert list(Plan.objects.filter(area="01203").values_list("status", "number")) == [("adopted", 1)]
    assert not Job.objects.exclude(state="done").exists()


def test_fifty_people_save_and_compute_at_once(address, open_town, make_user, tonnes):
    """Five in each of nine towns change a year each. The five of the tenth all change the same value."""
    towns = [open_town(f"01{300 + number}") for number in range(10)]
    people = [
        (
            Clerk(address, make_user("editor", town)),
            town.code,
            2013 + (0 if town == towns[-1] else number),
            1001 + number,
        )
        for town in towns
        for number in range(5)
    ]
    everyone_has_typed = Barrier(len(people), timeout=240)

    def work(person):
        clerk, *change = person
        form = clerk.edit(*change)
        everyone_has_typed.wait()
        return CONFLICT not in clerk.wait(clerk.post(*form), every=2).text

    saved = together(work, people)
    assert all(saved[:45])
    assert [tonnes(town.code) for town in towns[:-1]] == [[1001, 1002, 1003, 1004, 1005]] * 9
    assert saved[45:].count(True) == 1
    assert tonnes(towns[-1].code) == [1001 + saved[45:].index(True), 1000, 1000, 1000, 1000]
    assert Revision.objects.exclude(user=None).count() == 46
    assert set(Job.objects.values_list("state", "attempts")) == {("done", 1)}
    assert not [town for town in towns if runs.is_outdated(runs.current_run(town))]

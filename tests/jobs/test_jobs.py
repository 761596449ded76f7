import io
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection, transaction
from django.utils import timezone

from kuiki.jobs.dispatch import wait_for_thread
from kuiki.jobs.models import Job
from kuiki.jobs.recovery import recover_jobs
from kuiki.jobs.runner import claim, execute, run_job
from kuiki.jobs.services import latest, run_here, start_job
from kuiki.labels import Label, UserError
from support.demonstration import rows_written, wait_until


def fall_silent():
    Job.objects.update(heartbeat=timezone.now() - timedelta(minutes=2))


def test_an_identical_request_joins_the_job_in_hand(editor, viewer, sapporo, hakodate, run_jobs):
    first = start_job("write", {"a": 1, "b": 2}, editor, sapporo)
    assert start_job("write", {"b": 2, "a": 1}, viewer, sapporo) == first
    assert start_job("write", {"a": 1, "b": 3}, editor, sapporo) != first
    assert start_job("write", {"a": 1, "b": 2}, editor, hakodate) != first
    run_jobs()
    assert start_job("write", {"a": 1, "b": 2}, editor, sapporo) != first


def test_a_job_starts_on_commit_and_never_after_a_rollback(transactional_db):
    with transaction.atomic():
        start_job("write", {"number": 1})
        transaction.set_rollback(True)
    with transaction.atomic():
        job = start_job("write", {"number": 2})
        wait_for_thread()
        assert rows_written() == 0
    wait_for_thread()
    assert (rows_written(), latest(job.pk).state, latest(job.pk).done) == (1, "done", 2)


def test_a_job_delivered_to_several_workers_at_once_runs_once(transactional_db):
    job = Job.objects.create(kind="write")

    def deliver(_):
        run_job(job.pk)
        connection.close()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(deliver, range(8)))
    assert (rows_written(), latest(job.pk).attempts) == (1, 1)


def test_a_job_in_a_long_transaction_shows_progress_and_is_not_taken_for_dead(transactional_db, tmp_path):
    job = start_job("write", {"until": str(tmp_path / "go")})
    wait_until(lambda: latest(job.pk).done == 1)
    assert (latest(job.pk).sentence, rows_written()) == (Label("途中", "Halfway"), 0)
    assert latest(job.pk).heartbeat > job.heartbeat + timedelta(seconds=0.3)
    recover_jobs()
    (tmp_path / "go").touch()
    wait_for_thread()
    assert (rows_written(), latest(job.pk).attempts) == (1, 1)


@pytest.mark.parametrize(("how", "sentence"), [("user", "Row 3 is wrong."), ("bug", "unexpected error (KeyError)")])
def test_a_failure_is_recorded_as_a_sentence(run_jobs, caplog, how, sentence):
    job = start_job("write", {"fail": how})
    run_jobs()
    assert (latest(job.pk).state, rows_written()) == ("failed", 0)
    assert sentence in str(latest(job.pk).sentence)
    assert ("internal detail" in caplog.text) == (how == "bug")


def test_a_job_whose_worker_keeps_dying_is_tried_three_times(db):
    job = start_job("write", {})
    states = []
    while claim(job.pk):
        fall_silent()
        states.append(latest(job.pk).state)
    assert states == ["waiting", "waiting", "failed"]
    assert "interrupted 3 times" in str(latest(job.pk).sentence)


def test_a_worker_that_was_given_up_for_dead_cannot_end_its_successors_attempt(db):
    first = claim(start_job("write", {}).pk)
    fall_silent()
    recover_jobs()
    claim(first.pk)
    execute(first)
    assert latest(first.pk).state == "running"


def test_a_killed_commands_job_is_failed_and_not_run_behind_its_back(db):
    job = Job.objects.create(kind="write", state="running", attempts=1)
    fall_silent()
    assert "interrupted before it finished" in str(latest(job.pk).sentence)
    assert latest(job.pk).state == "failed"


def test_a_job_outlasts_a_broker_that_is_away(transactional_db, settings, monkeypatch):
    def refuse(job_id):
        raise ConnectionRefusedError

    monkeypatch.setattr("kuiki.jobs.tasks.publish", refuse)
    settings.CELERY_BROKER_URL = "memory://"
    job = start_job("write", {})
    assert latest(job.pk).state == "waiting"
    monkeypatch.setattr("kuiki.jobs.tasks.publish", run_job)
    fall_silent()
    recover_jobs()
    assert latest(job.pk).state == "done"


def test_old_jobs_are_cleared_away(db):
    for days in (89, 91):
        Job.objects.create(kind=str(days), state="done", finished=timezone.now() - timedelta(days=days))
    recover_jobs()
    assert Job.objects.get().kind == "89"


def test_a_command_gets_the_result_and_a_bar_on_a_terminal_only(db, capsys, monkeypatch):
    assert str(run_here("write", {})["message"]) == "Written."
    assert capsys.readouterr() == ("", "")
    terminal = type("Terminal", (io.StringIO,), {"isatty": lambda self: True})()
    monkeypatch.setattr(sys, "stderr", terminal)
    run_here("write", {})
    assert " 50% " in terminal.getvalue()
    assert "Halfway" in terminal.getvalue()


@pytest.mark.parametrize(
    ("kind", "params", "queue", "reason"),
    [
        ("write", {"fail": "user"}, False, "Row 3"),
        ("write", {}, True, "needs a broker"),
        ("x", {}, False, "no job called"),
    ],
)
def test_a_command_gets_a_sentence_when_the_job_cannot_be_done(db, kind, params, queue, reason):
    with pytest.raises(UserError, match=reason):
        run_here(kind, params, queue=queue)


def test_a_job_is_seen_by_its_areas_staff_and_by_whoever_started_it(client, editor, viewer, prefecture_user, sapporo):
    of_area, personal = start_job("write", {}, editor, sapporo), start_job("write", {}, editor)
    for user, seen in [(editor, {of_area, personal}), (viewer, {of_area}), (prefecture_user, set())]:
        client.force_login(user)
        assert set(client.get("/jobs/").context["page"]) == seen
        for job in (of_area, personal):
            for url in (job.get_absolute_url(), job.get_absolute_url() + "progress/"):
                assert client.get(url).status_code == (200 if job in seen else 404)


def test_the_bar_polls_until_the_end_and_then_goes_where_the_result_says(client, editor, run_jobs):
    client.force_login(editor)
    results = [{"next_url": "/areas/"}, {}, {"next_url": "/areas/", "notes": [Label("注意", "Mind")]}]
    urls = [start_job("write", {"result": result}, editor).get_absolute_url() + "progress/" for result in results]
    assert "hx-get" in client.get(urls[0]).text
    run_jobs()
    onward, in_place, with_notes = map(client.get, urls)
    assert (onward["HX-Redirect"], in_place["HX-Refresh"]) == ("/areas/", "true")
    assert "<li>注意</li>" in with_notes.text
    assert "hx-get" not in with_notes.text

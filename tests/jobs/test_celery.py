import os
import sys

import pytest

from kuiki.jobs import tasks
from kuiki.jobs.services import latest, run_here, start_job
from kuiki.labels import Label
from support.demonstration import rows_written, wait_until
from support.processes import running, shared_environment

WORKER = [sys.executable, "-m", "celery", "-A", "kuiki.config", "worker", "--concurrency", "1"]
WORKER += ["--include", "support.demonstration", "--without-mingle", "--without-gossip"]


@pytest.mark.services
def test_a_real_worker_finishes_what_a_killed_one_began(transactional_db, settings, monkeypatch, tmp_path):
    settings.CELERY_BROKER_URL = os.environ["KUIKI_TEST_BROKER_URL"]
    monkeypatch.setenv("CELERY_BROKER_URL", settings.CELERY_BROKER_URL)
    environment = shared_environment(KUIKI_JOB_SILENCE_SECONDS="4")

    job = start_job("write", {"until": str(tmp_path / "go")})
    with running(WORKER, env=environment):
        wait_until(lambda: latest(job.pk).done == 1)
    assert (latest(job.pk).state, rows_written()) == ("running", 0)

    (tmp_path / "go").touch()
    with running(WORKER, env=environment):
        wait_until(lambda: latest(job.pk).state == "done")
        tasks.publish(str(job.pk))
        assert run_here("write", {}, queue=True)["message"] == Label("書きました。", "Written.")
    assert (latest(job.pk).attempts, rows_written()) == (2, 2)

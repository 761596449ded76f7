"""A running job's progress and sign of life, reported from outside the job's own transaction.

PostgreSQL takes them on a second connection. SQLite has one writer, which the job itself may be for minutes, so there
they go into a small file beside the database.
"""

import json
import logging
import threading
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from time import monotonic
from typing import Any, Self

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.utils import timezone

from kuiki.jobs.models import Encoder, Job, State
from kuiki.labels import Label

logger = logging.getLogger(__name__)

REPORT_SECONDS = 0.4


def _file(job: Job) -> Path:
    return settings.DATA_DIR / "progress" / f"{job.pk}-{job.attempts}.json"


def this_attempt(job: Job) -> Any:
    """The job's row, unless it has meanwhile ended or been given to another worker."""
    return Job.objects.filter(pk=job.pk, state=State.RUNNING, attempts=job.attempts)


def with_latest_progress(job: Job) -> Job:
    if job.state == State.RUNNING and connection.vendor == "sqlite":
        with suppress(OSError, ValueError):
            vars(job).update(json.loads(_file(job).read_bytes()))
            job.heartbeat = datetime.fromtimestamp(_file(job).stat().st_mtime, UTC)
    return job


def discard(job: Job) -> None:
    with suppress(OSError):
        _file(job).unlink()


class Pulse:
    """The `progress` that a handler calls. Calling it costs nothing, as a thread does the writing."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.latest: dict[str, Any] = {"done": 0, "total": 0, "message": ""}
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._beat, name="kuiki-pulse", daemon=True)

    def __call__(self, done: int, total: int, message: Label | str = "") -> None:
        text = message if isinstance(message, Label) else str(message)
        self.latest = {"done": int(done), "total": int(total), "message": text}

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._stopped.set()
        self._thread.join()
        discard(self.job)

    def _beat(self) -> None:
        written, written_at = None, monotonic()
        while not self._stopped.wait(REPORT_SECONDS):
            latest = self.latest
            if latest == written and monotonic() < written_at + settings.JOB_SILENCE_SECONDS / 12:
                continue
            try:
                self._write(latest)
                written, written_at = latest, monotonic()
            except (DatabaseError, OSError) as error:
                logger.warning("Could not report the progress of job %s: %s", self.job.pk, error)
                connection.close()
        connection.close()

    def _write(self, latest: dict[str, Any]) -> None:
        if connection.vendor != "sqlite":
            this_attempt(self.job).update(heartbeat=timezone.now(), **latest)
            return
        draft = _file(self.job).with_suffix(".draft")
        draft.parent.mkdir(exist_ok=True)
        draft.write_text(json.dumps(latest, cls=Encoder))
        draft.replace(_file(self.job))

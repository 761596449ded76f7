"""Runs one job, the same way in a Celery worker, in the server's thread and in a command."""

import logging
from uuid import UUID

from django.db import connection, transaction
from django.db.models import F
from django.utils import timezone, translation

from kuiki.jobs.models import Job, State
from kuiki.jobs.pulse import Pulse, this_attempt
from kuiki.jobs.registry import Progress, handler_for
from kuiki.labels import Label, UserError

logger = logging.getLogger(__name__)

UNEXPECTED = Label(
    "予期しないエラー（{cause}）のため、処理を中止しました。もう一度実行しても失敗する場合は、管理者に連絡してください。",
    "The job stopped on an unexpected error ({cause}). If it fails again, tell your administrator.",
)
INTERRUPTED = Label(
    "処理は完了する前に中断されました。もう一度実行してください。",
    "The job was interrupted before it finished. Start it again.",
)


def claim(job_id: UUID | str) -> Job | None:
    """Of all the workers that are handed a job, one gets it."""
    with transaction.atomic():
        waiting = Job.objects.filter(pk=job_id, state=State.WAITING)
        if waiting.update(state=State.RUNNING, attempts=F("attempts") + 1, heartbeat=timezone.now()):
            return Job.objects.get(pk=job_id)
    return None


def run_job(job_id: UUID | str) -> None:
    """Run a waiting job and record how it ended. Any other job is left alone."""
    job = claim(job_id)
    if job is None:
        return
    try:
        execute(job)
    except UserError as error:
        if isinstance(error, UnexpectedError):
            logger.exception("Job %s (%s) failed", job.pk, job.kind)


class UnexpectedError(UserError):
    """A fault of ours, put as a sentence."""


def execute(job: Job, watcher: Progress | None = None) -> dict:
    """Run a claimed job. Every failure is recorded and then raised as a UserError."""
    with Pulse(job) as pulse, translation.override(job.language):

        def progress(done: int, total: int, message: Label | str = "") -> None:
            pulse(done, total, message)
            if watcher:
                watcher(done, total, message)

        try:
            result = handler_for(job.kind)(job.params, progress) or {}
            total = pulse.latest["total"]
            _end(job, State.DONE, result.get("message", ""), result=result, done=total, total=total)
        except UserError as error:
            _end(job, State.FAILED, error.message)
            raise
        except KeyboardInterrupt:
            _end(job, State.FAILED, INTERRUPTED)
            raise
        except Exception as error:
            failure = UnexpectedError(UNEXPECTED, cause=type(error).__name__)
            if not connection.in_atomic_block:
                # The fault may have been the connection's.
                connection.close()
            _end(job, State.FAILED, failure.message)
            raise failure from error
    return result


def _end(job: Job, state: State, message: object, **fields: object) -> None:
    this_attempt(job).update(state=state, message=message, finished=timezone.now(), **fields)

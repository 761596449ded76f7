"""No job waits or runs for ever because a process died or a message was lost."""

import logging
import threading
import time
from datetime import timedelta
from functools import partial

from django.conf import settings
from django.db import connection, transaction
from django.utils import timezone

from kuiki.jobs.dispatch import dispatch
from kuiki.jobs.models import Job, State
from kuiki.jobs.pulse import discard, with_latest_progress
from kuiki.jobs.runner import INTERRUPTED
from kuiki.labels import Label

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 3
KEEP_FINISHED = timedelta(days=90)
RESTARTED = Label("処理が中断されたため、最初からやり直します。", "The job was interrupted, and is starting again.")
GIVEN_UP = Label(
    "処理が{attempts}回中断されたため、中止しました。サーバーのメモリ不足などが考えられます。管理者に連絡してください。",
    "The job was interrupted {attempts} times and has been given up. The server may be short of memory; "
    "tell your administrator.",
)


def recover(job: Job) -> bool:
    """Send a silent job to a worker again, or fail it with the reason. Return whether it was silent."""
    now = timezone.now()
    unchanged = Job.objects.filter(pk=job.pk, state=job.state, attempts=job.attempts, heartbeat=job.heartbeat)
    if not job.is_active or (now - with_latest_progress(job).heartbeat).total_seconds() < settings.JOB_SILENCE_SECONDS:
        return False
    discard(job)
    if not job.fingerprint:
        unchanged.update(state=State.FAILED, message=INTERRUPTED, finished=now)
    elif job.attempts >= MOST_ATTEMPTS:
        unchanged.update(state=State.FAILED, message=GIVEN_UP.format(attempts=job.attempts), finished=now)
    elif unchanged.update(state=State.WAITING, message=RESTARTED if job.attempts else "", done=0, heartbeat=now):
        transaction.on_commit(partial(dispatch, job.pk))
    return True


def recover_jobs() -> None:
    for job in Job.objects.active().order_by("created"):
        recover(job)
    old = Job.objects.filter(finished__lt=timezone.now() - KEEP_FINISHED)
    if old.exists():
        old.delete()


def start_watchdog() -> None:
    threading.Thread(target=_watch, name="kuiki-watchdog", daemon=True).start()


def _watch() -> None:
    while True:
        try:
            recover_jobs()
        except Exception:
            logger.exception("Could not look for lost jobs")
        finally:
            connection.close()
        time.sleep(settings.JOB_SILENCE_SECONDS / 4)

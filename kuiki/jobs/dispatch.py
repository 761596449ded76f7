"""Hands a job to Celery or, where there is no broker, to a thread of this process."""

import logging
import threading
from queue import Queue
from uuid import UUID

from django.conf import settings
from django.db import connection

from kuiki.jobs.runner import run_job

logger = logging.getLogger(__name__)

_queue: Queue[UUID] = Queue()
_starting = threading.Lock()
_workers: list[threading.Thread] = []


def dispatch(job_id: UUID) -> None:
    if settings.CELERY_BROKER_URL:
        _publish(job_id)
        return
    _queue.put(job_id)
    with _starting:
        if not _workers:
            _workers.append(threading.Thread(target=_work, name="kuiki-jobs", daemon=True))
            _workers[0].start()


def wait_for_thread() -> None:
    """Return when this process's thread has run everything it was handed."""
    _queue.join()


def _publish(job_id: UUID) -> None:
    # Imported late so that an installation with no broker never pays for Celery's start.
    from kuiki.jobs.tasks import publish

    try:
        publish(str(job_id))
    except Exception as error:
        # Whatever the broker's trouble, the job is stored, and recovery sends it again.
        logger.warning("Job %s waits, as the broker cannot be reached: %s", job_id, error)


def _work() -> None:
    while True:
        job_id = _queue.get()
        try:
            run_job(job_id)
        except Exception:
            logger.exception("Job %s could not be run", job_id)
        finally:
            connection.close()
            _queue.task_done()

"""Celery's part: a message carries a job's id and nothing else, so the database stays the one record of it."""

from collections.abc import Iterator
from contextlib import contextmanager

from celery import Celery
from kombu.connection import Connection

from kuiki.jobs.runner import run_job

app = Celery("kuiki")
app.config_from_object("django.conf:settings", namespace="CELERY")


@app.task(name="kuiki.run_job", acks_late=True, reject_on_worker_lost=True)
def run(job_id: str) -> None:
    run_job(job_id)


@contextmanager
def reach_broker() -> Iterator[Connection]:
    """Raise at once if the broker is away, instead of holding up a page with retries."""
    with app.connection_for_write() as connection:
        yield connection.ensure_connection(max_retries=0)


def publish(job_id: str) -> None:
    with reach_broker() as connection:
        run.apply_async([job_id], connection=connection, retry=False)

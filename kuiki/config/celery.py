"""The worker: `celery -A kuiki.config worker`."""

import os

import django
from celery.signals import worker_ready

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "kuiki.config.settings")
django.setup()

from kuiki.jobs.recovery import start_watchdog  # noqa: E402
from kuiki.jobs.tasks import app  # noqa: E402

__all__ = ["app"]


@worker_ready.connect
def watch_for_lost_jobs(**details: object) -> None:
    start_watchdog()

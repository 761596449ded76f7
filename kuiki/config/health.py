"""What a container's health check and a monitor ask. The answers name no data, so they need no sign-in."""

import logging
from collections.abc import Callable
from datetime import timedelta
from functools import cache

from django.conf import settings
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone

from kuiki.jobs.models import Job, State
from kuiki.jobs.pulse import with_latest_progress
from kuiki.ui.commands import is_set_up
from kuiki.ui.middleware import View

logger = logging.getLogger(__name__)
LONGEST_WAIT = timedelta(minutes=10)


@cache
def _require_setup() -> None:
    """A failure is not cached, so the migrations are read only until they have been applied."""
    if not is_set_up():
        raise RuntimeError("`kuiki setup` has not been run for this release")


def database() -> None:
    connection.cursor().execute("SELECT 1")
    _require_setup()


def broker() -> None:
    if settings.CELERY_BROKER_URL:
        from kuiki.jobs.tasks import reach_broker

        with reach_broker():
            pass


def workers() -> None:
    now = timezone.now()
    if Job.objects.filter(state=State.WAITING, created__lt=now - LONGEST_WAIT).exists():
        raise RuntimeError(f"a job has waited for more than {LONGEST_WAIT}")
    running = map(with_latest_progress, Job.objects.filter(state=State.RUNNING))
    if any((now - job.heartbeat).total_seconds() > 2 * settings.JOB_SILENCE_SECONDS for job in running):
        raise RuntimeError("a job has lost its worker, and no other has taken it over")


CHECKS: dict[str, list[Callable[[], None]]] = {
    "/health/live/": [],
    "/health/ready/": [database],
    "/health/jobs/": [database, broker, workers],
}


def _outcome(check: Callable[[], None]) -> str:
    try:
        check()
    except Exception as error:
        logger.warning("Health check of the %s failed: %s", check.__name__, error)
        return "failed"
    return "ok"


def health(get_response: View) -> View:
    """First among the middleware, since a probe comes by plain HTTP and without the public host name."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path not in CHECKS:
            return get_response(request)
        found = {check.__name__: _outcome(check) for check in CHECKS[request.path]}
        status = 503 if "failed" in found.values() else 200
        return JsonResponse({"web": "ok", **found}, status=status, headers={"Cache-Control": "no-store"})

    return middleware

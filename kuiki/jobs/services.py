"""Starting jobs, from a page or from a command."""

import hashlib
import json
import sys
import time
from functools import partial
from typing import TYPE_CHECKING, Any
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.utils.translation import get_language
from tqdm import tqdm

from kuiki.areas.models import Area
from kuiki.jobs.dispatch import dispatch, wait_for_thread
from kuiki.jobs.models import Encoder, Job, State
from kuiki.jobs.pulse import REPORT_SECONDS, with_latest_progress
from kuiki.jobs.recovery import recover
from kuiki.jobs.registry import Progress, handler_for
from kuiki.jobs.runner import execute
from kuiki.labels import Label, UserError

if TYPE_CHECKING:
    from kuiki.areas.access import Person

NO_BROKER = Label(
    "処理をキューに入れるには、KUIKI_BROKER_URLの設定が必要です。",
    "Queueing a job needs a broker: set KUIKI_BROKER_URL.",
)


def _describe(kind: str, params: dict[str, Any], user: "Person | None", area: Area | None) -> dict[str, Any]:
    handler_for(kind)
    return {
        "kind": kind,
        # As a worker will read them back, so that a handler gets the same values wherever it runs.
        "params": json.loads(json.dumps(params, cls=Encoder)),
        "user_id": user.pk if user else None,
        "area_id": area.pk if area else None,
        "language": get_language() or settings.LANGUAGE_CODE,
    }


def start_job(kind: str, params: dict[str, Any], user: "Person | None" = None, area: Area | None = None) -> Job:
    """Queue a job once the transaction commits, or return the identical one that is waiting or running."""
    fields = _describe(kind, params, user, area)
    # An area's staff share its jobs; a job with no area is one person's.
    request = [kind, fields["params"], fields["area_id"] or fields["user_id"]]
    fingerprint = hashlib.sha256(json.dumps(request, sort_keys=True).encode()).hexdigest()
    with transaction.atomic():
        job, created = Job.objects.active().get_or_create(fingerprint=fingerprint, defaults=fields)
        if created:
            transaction.on_commit(partial(dispatch, job.pk))
    return job


def latest(job_id: UUID) -> Job:
    """The job as it is now. Asking after a silent one recovers it."""
    job = Job.objects.get(pk=job_id)
    return with_latest_progress(Job.objects.get(pk=job_id)) if recover(job) else job


def run_here(kind: str, params: dict[str, Any], *, area: Area | None = None, queue: bool = False) -> dict[str, Any]:
    """For commands: run a job with a progress bar on a terminal's standard error, and return its result.

    With `queue`, a Celery worker runs it and this process follows. A failure is raised as a UserError.
    """
    if queue and not settings.CELERY_BROKER_URL:
        raise UserError(NO_BROKER)
    shape = "{percentage:3.0f}% |{bar:24}| {elapsed} {desc}"
    with tqdm(file=sys.stderr, disable=None, leave=False, total=1, bar_format=shape, dynamic_ncols=True) as bar:

        def show(done: int, total: int, message: Label | str = "") -> None:
            changed = str(message) != getattr(bar, "desc", None)
            bar.total = max(total, done, 1)
            bar.update(done - bar.n)
            bar.set_description_str(str(message), refresh=changed)

        if queue:
            return _follow(start_job(kind, params, area=area), show)
        result = execute(
            Job.objects.create(state=State.RUNNING, attempts=1, **_describe(kind, params, None, area)), show
        )
        # Jobs that this one started would otherwise end with the process.
        wait_for_thread()
        return result


def _follow(job: Job, show: Progress) -> dict[str, Any]:
    while (job := latest(job.pk)).is_active:
        show(job.done, job.total, job.sentence or job.get_state_display())
        time.sleep(REPORT_SECONDS)
    if job.state == State.FAILED:
        raise UserError(job.sentence)
    return json.loads(
        json.dumps(job.result), object_hook=lambda found: Label(**found) if found.keys() == {"ja", "en"} else found
    )

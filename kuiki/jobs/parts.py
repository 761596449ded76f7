"""One job spread over all the workers."""

import time
from collections.abc import Callable, Sequence
from typing import Any

from kuiki.jobs.models import State
from kuiki.jobs.runner import run_job
from kuiki.jobs.services import latest, start_job
from kuiki.labels import UserError

POLL_SECONDS = 0.1


def run_in_parts(kind: str, parts: Sequence[dict[str, Any]], on_done: Callable[[int], None]) -> list[dict[str, Any]]:
    """From a handler: queue a job for each part's parameters, and return their results once all have ended.

    The caller takes parts too, so a single worker never waits for itself. `on_done` gets each finished part's position.
    """
    waiting = dict(enumerate(start_job(kind, params) for params in parts))
    ended = {}
    while waiting:
        for position, job in list(waiting.items()):
            waiting[position] = job = latest(job.pk)
            if not job.is_active:
                ended[position] = waiting.pop(position)
                on_done(position)
        if unclaimed := [job for job in waiting.values() if job.state == State.WAITING]:
            run_job(unclaimed[0].pk)
        elif waiting:
            time.sleep(POLL_SECONDS)
    for job in ended.values():
        if job.state == State.FAILED:
            raise UserError(job.sentence)
    return [ended[position].result for position in range(len(parts))]

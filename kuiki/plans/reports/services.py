"""Making a file, keeping it for a while, and clearing old ones away."""

import hashlib
from typing import Any

from django.urls import reverse
from django.utils import timezone
from django.utils.module_loading import import_string
from django.utils.translation import get_language

from kuiki.areas.models import Area
from kuiki.inventory import runs
from kuiki.jobs.models import Job
from kuiki.jobs.services import start_job
from kuiki.labels import Label, UserError
from kuiki.plans import drafts
from kuiki.plans.models import IndicatorEntry, Plan
from kuiki.plans.reports.formats import FORMATS, Format
from kuiki.plans.reports.models import KEPT, Export

MOST_OF_A_FORMAT = 3
UNKNOWN_FORMAT = Label("「{name}」という形式はありません。", "There is no format called “{name}”.")
NONE_ADOPTED = Label("策定済みの計画がありません。", "There is no adopted plan.")


def adopted_plan(area: Area) -> Plan:
    plan = drafts.plan_in_force(area)
    if plan is None:
        raise UserError(NONE_ADOPTED)
    return plan


def format_of(format_id: str) -> Format:
    if format_id not in FORMATS:
        raise UserError(UNKNOWN_FORMAT, name=format_id)
    return FORMATS[format_id]


def state_of(area: Area) -> str:
    """Changes whenever a file made now could differ in its figures from one made before."""
    run = runs.current_run(area)
    plans = list(area.plans.order_by("pk").values_list("pk", "version", "status", "is_working"))
    entries = IndicatorEntry.objects.filter(plan__area=area).count()
    return hashlib.sha256(repr((run and run.pk, plans, entries)).encode()).hexdigest()


def start_export(area: Area, format_id: str, user: Any) -> Job:
    params = {
        "area": area.code,
        "format": format_of(format_id).id,
        "language": get_language(),
        "state": state_of(area),  # so that a request after a change does not join a job from before it
        "back_url": reverse("reports:downloads", args=[area.code]),
    }
    return start_job("export", params, user, area)


def make_export(area: Area, format_id: str) -> Export:
    entry = format_of(format_id)
    runs.ensure_run(area)
    state = state_of(area)
    content = import_string(entry.builder)(area)
    name = f"{area.code}_{area.label}_{entry.label}_{timezone.localdate():%Y%m%d}.{entry.suffix}"
    export = Export.objects.create(
        area=area, format=entry.id, state=state, name=name, size=len(content), content=content
    )
    alike = Export.objects.filter(area=area, format=entry.id).values_list("pk", flat=True)
    Export.objects.filter(pk__in=list(alike[MOST_OF_A_FORMAT:])).delete()
    remove_expired()
    return export


def remove_expired() -> None:
    expired = Export.objects.filter(created_at__lt=timezone.now() - KEPT)
    if expired.exists():
        expired.delete()

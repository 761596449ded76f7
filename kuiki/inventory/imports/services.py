"""The life of an upload: received, read, answered, and applied or discarded."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any
from uuid import uuid4

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from kuiki.areas.models import Area
from kuiki.inventory.imports.models import Upload, imports_url
from kuiki.inventory.models import Revision
from kuiki.jobs.models import Job
from kuiki.jobs.services import start_job
from kuiki.sheets import limits

DAYS_KEPT = 30


def waiting(area: Area | None) -> QuerySet[Upload]:
    return Upload.objects.filter(area=area).defer("content", "listing", "outline")


def history(area: Area | None) -> QuerySet[Revision]:
    imports = Revision.objects.filter(area=area, kind=Revision.Kind.IMPORT)
    return imports.select_related("user", "undone_by__user").order_by("-pk")


@transaction.atomic
def receive(files: Sequence[UploadedFile], area: Area | None, user: Any) -> Job:
    for file in files:
        limits.check_file_size(file.name or "", file.size or 0)
    Upload.objects.filter(created_at__lt=timezone.now() - timedelta(days=DAYS_KEPT)).only("pk").delete()
    ids = [Upload.objects.create(area=area, user=user, name=file.name or "", content=file.read()).pk for file in files]
    return _start_reading(ids, area, user)


@transaction.atomic
def read_again(upload: Upload, user: Any, **said: Any) -> Job:
    """Record new `answers` or a new `mapping`, and read the file with them."""
    Upload.objects.filter(pk=upload.pk).update(state=Upload.State.UNREAD, version=F("version") + 1, **said)
    return _start_reading([upload.pk], upload.area, user)


def _start_reading(ids: list[Any], area: Area | None, user: Any) -> Job:
    # An earlier job for the same files may have read older answers, so this one never counts as the same.
    job = start_job("read_uploads", {"uploads": ids, "request": uuid4(), "back_url": imports_url(area)}, user, area)
    Upload.objects.filter(pk__in=ids).update(job=job)
    return job


def start_applying(tokens: Sequence[str], area: Area | None, user: Any) -> Job:
    """`tokens` name the uploads, each with the reading whose preview the user saw."""
    params = {"tokens": sorted(tokens), "area": area and area.code, "user": user.pk, "back_url": imports_url(area)}
    return start_job("apply_uploads", params, user, area)


def start_undoing(revision: Revision, user: Any) -> Job:
    params = {"revision": revision.pk, "user": user.pk, "back_url": imports_url(revision.area)}
    return start_job("undo_import", params, user, revision.area)

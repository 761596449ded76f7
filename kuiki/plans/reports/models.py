import uuid
from datetime import timedelta
from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from kuiki.areas.access import AreaQuerySet
from kuiki.areas.models import Area
from kuiki.plans.models import Plan

KEPT = timedelta(days=7)


class ExportQuerySet(AreaQuerySet["Export"]):
    def fresh(self) -> Self:
        return self.filter(created_at__gte=timezone.now() - KEPT)


class Export(models.Model):
    """A file waiting to be downloaded. It is in the database because a worker may be on another machine."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    area = models.ForeignKey(Area, models.CASCADE, related_name="+")
    format = models.CharField(max_length=30)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    state = models.CharField(max_length=64, default="")  # of the figures that it was made from: `services.state_of`
    name = models.TextField()
    size = models.PositiveIntegerField()
    content = models.BinaryField()

    objects = ExportQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("reports:file", args=[self.area_id, self.pk])


class Publication(models.Model):
    """The public page as staff published it. Earlier ones are kept, since the next must be safe beside them."""

    area = models.ForeignKey(Area, models.PROTECT, related_name="+")
    plan = models.ForeignKey(Plan, models.PROTECT, related_name="+")
    is_live = models.BooleanField(default=True)
    published_at = models.DateTimeField(default=timezone.now)
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    content = models.JSONField()  # the only field that the public sees
    chosen = models.JSONField(default=list)  # the sectors that staff withheld of their own accord
    sums = models.JSONField(default=list)  # which confidential returns each of its figures adds up

    objects = AreaQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["area"], condition=models.Q(is_live=True), name="one_live_publication")
        ]

    def __str__(self) -> str:
        return f"{self.area_id} {self.published_at:%Y-%m-%d}"

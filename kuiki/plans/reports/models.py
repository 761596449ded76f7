import uuid
from datetime import timedelta
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone

from kuiki.areas.access import AreaQuerySet
from kuiki.areas.models import Area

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

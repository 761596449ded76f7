import re
import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import pgettext_lazy

from kuiki.areas.access import AreaQuerySet
from kuiki.areas.models import Area
from kuiki.jobs.models import Encoder, Job, as_label
from kuiki.labels import Label


def imports_url(area: Area | None) -> str:
    return reverse("inventory:upload", args=[area.code]) if area else reverse("inventory:reference")


class Upload(models.Model):
    """A file waiting to be applied. Once it is, its revision keeps the file and this row goes."""

    class State(models.TextChoices):
        UNREAD = "unread", pgettext_lazy("upload", "Being read")
        QUESTION = "question", pgettext_lazy("upload", "Needs an answer")
        MAPPING = "mapping", pgettext_lazy("upload", "Needs its columns named")
        READY = "ready", pgettext_lazy("upload", "Ready to import")
        UNCHANGED = "unchanged", pgettext_lazy("upload", "Changes nothing")
        REFUSED = "refused", pgettext_lazy("upload", "Cannot be read")

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    area = models.ForeignKey(Area, models.CASCADE, null=True, blank=True, related_name="+")  # None: reference data
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    name = models.TextField()
    content = models.BinaryField()
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    version = models.PositiveIntegerField(default=0)  # counts readings, so that only the one seen is applied

    # What the user has said.
    answers = models.JSONField(default=dict)
    mapping = models.JSONField(null=True, blank=True)  # with no series, it asks for the mapping step

    # What the last reading found.
    state = models.CharField(max_length=10, choices=State, default=State.UNREAD)
    order = models.SmallIntegerField(default=0)
    problem = models.JSONField(default=dict, encoder=Encoder)
    outline = models.JSONField(default=dict)
    preview = models.JSONField(default=dict, encoder=Encoder)
    listing = models.BinaryField(default=b"")

    objects = AreaQuerySet.as_manager()

    class Meta:
        ordering = ["order", "name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse(
            "inventory:upload_mapping" if self.state == "mapping" else "inventory:upload_review", args=[self.pk]
        )

    @property
    def sentence(self) -> Label:
        """What was found, without the file's name, which the page shows already."""
        said = as_label(self.problem.get("message") or self.preview.get("title"))
        name = re.compile(f"^{re.escape(self.name)}([、：]|[,:] )", re.MULTILINE)
        return Label(name.sub("", said.ja), name.sub("", said.en))

    @property
    def token(self) -> str:
        return f"{self.pk}:{self.version}"


class SavedMapping(models.Model):
    """How an area's staff read tables with these headers."""

    area = models.ForeignKey(Area, models.CASCADE, null=True, blank=True, related_name="+")
    fingerprint = models.CharField(max_length=64, db_index=True)
    mapping = models.JSONField()
    file_name = models.TextField()
    saved_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return self.file_name

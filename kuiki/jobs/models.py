import uuid
from typing import TYPE_CHECKING, Any, Self

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import pgettext_lazy

from kuiki.areas.access import AreaQuerySet
from kuiki.areas.models import Area
from kuiki.jobs.registry import title_of
from kuiki.labels import Label

if TYPE_CHECKING:
    from kuiki.areas.access import Person


class Encoder(DjangoJSONEncoder):
    """Keeps a label in both languages, and accepts NumPy's numbers."""

    def default(self, o: Any) -> Any:
        if isinstance(o, Label):
            return {"ja": o.ja, "en": o.en}
        return o.tolist() if hasattr(o, "tolist") else super().default(o)


def as_label(stored: Any) -> Label:
    return Label(**stored) if isinstance(stored, dict) else Label.plain(stored or "")


class State(models.TextChoices):
    WAITING = "waiting", pgettext_lazy("job", "Waiting")
    RUNNING = "running", pgettext_lazy("job", "Running")
    DONE = "done", pgettext_lazy("job", "Finished")
    FAILED = "failed", pgettext_lazy("job", "Failed")


ACTIVE = (State.WAITING, State.RUNNING)
WAS_INTERRUPTED = Label(
    "サーバーの処理が途中で止まったため、自動でやり直しました。失われたデータや重複したデータはありません。",
    "The job was interrupted on the server and was started again by itself. Nothing was lost or doubled.",
)


class JobQuerySet(AreaQuerySet["Job"]):
    def restrict(self, user: "Person", *, edit: bool = False) -> Self:
        """A job is seen by whoever started it, as well as by its area's staff."""
        of_areas = super().restrict(user, edit=edit)
        return of_areas | self.filter(user_id=user.pk) if user.is_active else of_areas

    def active(self) -> Self:
        return self.filter(state__in=ACTIVE)


class Job(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=50)
    params = models.JSONField(default=dict, encoder=Encoder)
    # The same for identical requests. Empty for a job that a command runs itself, which no worker may take over.
    fingerprint = models.CharField(max_length=64, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    done = models.PositiveBigIntegerField(default=0)
    total = models.PositiveBigIntegerField(default=0)
    message = models.JSONField(default=str, encoder=Encoder)
    result = models.JSONField(default=dict, encoder=Encoder)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="jobs")
    area = models.ForeignKey(Area, models.CASCADE, null=True, blank=True, related_name="jobs")
    language = models.CharField(max_length=10, default="ja")
    created = models.DateTimeField(default=timezone.now)
    finished = models.DateTimeField(null=True, blank=True)
    # While running, the worker's last sign of life; while waiting, when the job was last sent to a worker.
    heartbeat = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveSmallIntegerField(default=0)

    objects = JobQuerySet.as_manager()

    class Meta:
        ordering = ["-created"]
        constraints = [
            models.UniqueConstraint(
                fields=["fingerprint"],
                condition=models.Q(state__in=["waiting", "running"]) & ~models.Q(fingerprint=""),
                name="one_active_job_for_a_request",
            )
        ]

    def __str__(self) -> str:
        return str(title_of(self.kind))

    def get_absolute_url(self) -> str:
        return reverse("jobs:job", args=[self.pk])

    @property
    def is_active(self) -> bool:
        return self.state in ACTIVE

    @property
    def sentence(self) -> Label:
        """What the job is doing, what it did, or why it failed."""
        return as_label(self.message)

    @property
    def notes(self) -> list[Label]:
        return [as_label(note) for note in self.result.get("notes", [])]

    @property
    def next_url(self) -> str:
        return self.result.get("next_url", "")

    @property
    def interruption(self) -> Label | None:
        """For a job that got going again, which would otherwise only seem slow."""
        return WAS_INTERRUPTED if self.attempts > 1 and self.state in (State.RUNNING, State.DONE) else None

    @property
    def has_waited_long(self) -> bool:
        return self.state == State.WAITING and (timezone.now() - self.created).total_seconds() > 30

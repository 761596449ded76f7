from typing import TYPE_CHECKING

from django.conf import settings
from django.db import models
from django.utils.translation import gettext, pgettext_lazy

from kuiki.areas.access import AreaQuerySet
from kuiki.areas.models import Area
from kuiki.inventory.models import Run

if TYPE_CHECKING:
    from kuiki.plans.methods.choices import PlanChoices

LONGEST_NAME = 100


class Status(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("plan", "Draft")
    ADOPTED = "adopted", pgettext_lazy("plan", "Adopted")
    SUPERSEDED = "superseded", pgettext_lazy("plan", "Superseded")


class PlanQuerySet(AreaQuerySet["Plan"]):
    def drafts(self) -> "PlanQuerySet":
        return self.filter(status=Status.DRAFT)

    def in_force(self) -> "PlanQuerySet":
        return self.filter(status=Status.ADOPTED)


class Plan(models.Model):
    """A draft, which is choices over a pinned inventory; or an adopted plan, which also holds what they came to.

    An area's drafts are its scenarios, and the wizards edit the one that `is_working`. Only `drafts.py` and
    `adoption.py` write here.
    """

    area = models.ForeignKey(Area, models.PROTECT, related_name="plans")
    name = models.CharField(max_length=LONGEST_NAME, blank=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    is_working = models.BooleanField(default=False)
    choices = models.JSONField(default=dict)
    version = models.PositiveIntegerField(default=0)  # counts saves, so that one cannot overwrite another unseen
    run = models.ForeignKey(Run, models.PROTECT, related_name="plans")
    revision = models.IntegerField()  # of the statistics that drive BAU; the inventory has its run's
    updated_at = models.DateTimeField(auto_now=True)
    updated_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")

    # Set on adoption.
    number = models.PositiveSmallIntegerField(null=True, blank=True)  # 1 for the area's first plan, then revisions
    adopted_on = models.DateField(null=True, blank=True)
    reason = models.TextField(blank=True)
    kuiki_version = models.CharField(max_length=20, blank=True)
    figures = models.JSONField(null=True, blank=True)

    objects = PlanQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["area"], condition=models.Q(is_working=True), name="one_working_draft"),
            models.UniqueConstraint(fields=["area"], condition=models.Q(status="adopted"), name="one_plan_in_force"),
            models.UniqueConstraint(fields=["area", "number"], name="plan_number_once"),
        ]

    def __str__(self) -> str:
        return self.name or self.short_name

    @property
    def short_name(self) -> str:
        """Versions of one plan share a name, so side by side they go by number."""
        if self.number:
            return gettext("Plan, version %(number)s") % {"number": self.number}
        return self.name or gettext("Main draft")

    @property
    def is_draft(self) -> bool:
        return self.status == Status.DRAFT

    @property
    def chosen(self) -> "PlanChoices":
        from kuiki.plans.methods.choices import PlanChoices  # it brings pandas, which most commands do without

        return PlanChoices.from_json(self.choices)


class FrozenExplanations(models.Model):
    """Every step behind an adopted plan's figures, as compressed JSON. Large, and read only when one is opened."""

    plan = models.OneToOneField(Plan, models.CASCADE, primary_key=True, related_name="explanations")
    content = models.BinaryField()

    def __str__(self) -> str:
        return str(self.plan)


class IndicatorEntry(models.Model):
    """What a measure came to in one year. Entries are only added: the newest holds, and the others are its history."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="indicator_entries")
    measure = models.CharField(max_length=60)
    definition = models.CharField(max_length=64)  # a revision that counts the same thing keeps the entries
    year = models.PositiveSmallIntegerField()
    value = models.FloatField(null=True, blank=True)
    note = models.TextField(blank=True)
    entered_at = models.DateTimeField(auto_now_add=True)
    entered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.measure} {self.year}"

from typing import TYPE_CHECKING, Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import pgettext_lazy

from kuiki.areas.access import AreaQuerySet, is_admin, own_area_codes
from kuiki.areas.models import Area
from kuiki.inventory.models import BASE_YEAR, Revision, Run
from kuiki.plans.models import Plan

if TYPE_CHECKING:
    from kuiki.areas.access import Person


class GroupQuerySet(AreaQuerySet["Group"]):
    def visible_to(self, user: "Person") -> Self:
        """For the staff of the area that leads it and of its members. `restrict` gives those that a user leads."""
        if is_admin(user):
            return self.all()
        codes = own_area_codes(user)
        return self.filter(Q(area__in=codes) | Q(members__in=codes)).distinct()


class Group(models.Model):
    """Municipalities that write a joint plan. Only `groups.py` writes here."""

    name = models.CharField(max_length=100)
    area = models.ForeignKey(Area, models.PROTECT, related_name="led_groups")  # a member, or a prefecture
    members = models.ManyToManyField(Area, related_name="joint_groups")
    base_year = models.SmallIntegerField(default=BASE_YEAR)
    target_year = models.SmallIntegerField(null=True, blank=True)
    target_percent = models.FloatField(null=True, blank=True)  # the joint reduction against the base year

    objects = GroupQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class Subject(models.TextChoices):
    INVENTORY = "inventory", pgettext_lazy("submission", "Inventory")
    PLAN = "plan", pgettext_lazy("submission", "Adopted plan")


class State(models.TextChoices):
    SUBMITTED = "submitted", pgettext_lazy("submission", "Waiting for review")
    ACCEPTED = "accepted", pgettext_lazy("submission", "Accepted")
    RETURNED = "returned", pgettext_lazy("submission", "Returned")
    WITHDRAWN = "withdrawn", pgettext_lazy("submission", "Withdrawn")
    REPLACED = "replaced", pgettext_lazy("submission", "Replaced")


class SubmissionQuerySet(AreaQuerySet["Submission"]):
    def visible_to(self, user: "Person") -> Self:
        """An area's own, and those sent to the user's prefecture or groups, unless they were withdrawn."""
        if is_admin(user):
            return self.all()
        codes = own_area_codes(user)
        to_prefecture = Q(group=None, area__parent__in=codes) & ~Q(state=State.WITHDRAWN)
        to_group = Q(group__in=Group.objects.visible_to(user).values("pk"), state=State.ACCEPTED)
        return self.filter(Q(area__in=codes) | to_prefecture | to_group)

    def open(self) -> Self:
        return self.filter(state__in=[State.SUBMITTED, State.ACCEPTED])


class Submission(models.Model):
    """A copy of results that a municipality hands to its prefecture or, as its consent, to a group.

    `content` is all that the recipient sees, and never changes. Only `submissions.py` writes here.
    """

    area = models.ForeignKey(Area, models.PROTECT, related_name="submissions")
    group = models.ForeignKey(Group, models.CASCADE, null=True, blank=True, related_name="submissions")
    subject = models.CharField(max_length=10, choices=Subject)
    state = models.CharField(max_length=10, choices=State, default=State.SUBMITTED)
    content = models.JSONField()
    message = models.TextField(blank=True)
    submitted_at = models.DateTimeField(auto_now_add=True)
    submitted_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    comment = models.TextField(blank=True)
    reviewed_at = models.DateTimeField(null=True, blank=True)
    reviewed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    ended_at = models.DateTimeField(null=True, blank=True)  # withdrawn or replaced
    ended_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    # What it was copied from, so that the municipality can still explain it.
    run = models.ForeignKey(Run, models.PROTECT, related_name="+")
    plan = models.ForeignKey(Plan, models.PROTECT, null=True, blank=True, related_name="+")

    objects = SubmissionQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["area", "subject", "state"],
                condition=Q(group=None, state__in=["submitted", "accepted"]),
                name="one_open_submission",
            ),
            models.UniqueConstraint(
                fields=["area", "subject", "group"], condition=Q(state="accepted"), name="one_consent"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.area} {self.get_subject_display()}"

    @property
    def is_open(self) -> bool:
        return self.state in (State.SUBMITTED, State.ACCEPTED)


class Boundary(models.Model):
    """An area's outline under its code of the day. The latest whose revision has not been undone is in force."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    code = models.CharField(max_length=5, db_index=True)
    rings = models.JSONField()  # each is longitude, latitude, longitude, … in thousandths of a degree

    def __str__(self) -> str:
        return self.code

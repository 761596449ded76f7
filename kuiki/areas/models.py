from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from kuiki.labels import Label

NATION = "00"
SAMPLE_NATION = "ZZ"
SAMPLE_PREFECTURE = "99"


class Kind(models.TextChoices):
    NATION = "nation", pgettext_lazy("kind of area", "Nation")
    PREFECTURE = "prefecture", _("Prefecture")
    MUNICIPALITY = "municipality", _("Municipality")
    WARD = "ward", _("Ward of a designated city")
    ASSOCIATION = "association", _("Joint association")


class AreaClass(models.TextChoices):
    PREFECTURE = "prefecture", _("Prefecture")
    DESIGNATED = "designated", _("Designated city")
    CORE = "core", _("Core city")
    SPECIAL = "special", _("Special city")
    TOKYO_WARD = "tokyo_ward", _("Special ward of Tokyo")
    OTHER = "other", _("Other municipality")


class Area(models.Model):
    code = models.CharField(_("area code"), max_length=5, primary_key=True)
    name = models.CharField(_("area name"), max_length=100)
    name_en = models.CharField(_("name in English"), max_length=100, blank=True)
    name_kana = models.CharField(_("name in kana"), max_length=100, blank=True)
    district = models.CharField(_("district (gun)"), max_length=50, blank=True)
    kind = models.CharField(_("kind of area"), max_length=12, choices=Kind, default=Kind.MUNICIPALITY)
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="children", verbose_name=_("part of")
    )
    area_class = models.CharField(_("class of area"), max_length=12, choices=AreaClass, default=AreaClass.OTHER)
    peer_group = models.CharField(_("peer group"), max_length=50, blank=True)
    is_sample = models.BooleanField(_("fictional sample"), default=False)
    has_statistics = models.BooleanField(_("covered by statistics"), default=True)
    # A prefecture knows how many it has, so that an incomplete list is never taken for the whole.
    municipality_count = models.PositiveSmallIntegerField(_("number of municipalities"), null=True, blank=True)
    since_revision = models.IntegerField(default=0, editable=False)

    class Meta:
        ordering = ["code"]
        verbose_name = _("area")
        verbose_name_plural = _("areas")

    def __str__(self) -> str:
        return str(self.label)

    @property
    def label(self) -> Label:
        return Label(self.name, self.name_en or self.name)

    @property
    def prefecture_code(self) -> str | None:
        """A prefecture's own code, or that of the prefecture around the area. A nation has none."""
        return None if self.kind == Kind.NATION else self.code[:2]

    @property
    def nation_code(self) -> str:
        return SAMPLE_NATION if self.code[:2] in (SAMPLE_NATION, SAMPLE_PREFECTURE) else NATION


class CodeChange(models.Model):
    """A merger or a change of status. Data under the old code is added to its successor."""

    old_code = models.CharField(_("old code"), max_length=5, unique=True)
    new_code = models.CharField(_("new code"), max_length=5)
    old_name = models.CharField(_("old name"), max_length=100, blank=True)
    effective = models.DateField(_("date of the change"), null=True, blank=True)

    class Meta:
        ordering = ["old_code"]
        verbose_name = _("code change")
        verbose_name_plural = _("code changes")

    def __str__(self) -> str:
        return f"{self.old_code} {self.old_name} → {self.new_code}"


class Role(models.TextChoices):
    VIEWER = "viewer", _("Viewer")
    EDITOR = "editor", _("Editor")
    PREFECTURE = "prefecture", _("Prefecture staff")
    FACTORS = "factors", _("Factor administrator")
    ADMIN = "admin", _("Administrator")


AREA_ROLES = (Role.VIEWER, Role.EDITOR, Role.PREFECTURE)


class Membership(models.Model):
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships", verbose_name=_("user")
    )
    role = models.CharField(_("role"), max_length=12, choices=Role)
    area = models.ForeignKey(
        Area, models.CASCADE, null=True, blank=True, related_name="memberships", verbose_name=_("area")
    )

    class Meta:
        verbose_name = _("role")
        verbose_name_plural = _("roles")
        constraints = [
            models.UniqueConstraint(fields=["user", "role", "area"], name="membership_once"),
            models.UniqueConstraint(
                fields=["user", "role"], condition=models.Q(area=None), name="membership_without_area_once"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_role_display()} {self.area or ''}".strip()

    def clean(self) -> None:
        if self.role not in AREA_ROLES:
            if self.area is not None:
                raise ValidationError(_("This role covers the whole installation and takes no area."))
        elif self.area is None:
            raise ValidationError(_("This role needs an area."))
        elif self.role == Role.PREFECTURE and self.area.kind != Kind.PREFECTURE:
            raise ValidationError(_("Prefecture staff need a prefecture's two-digit code as their area."))
        elif self.area.kind not in (Kind.PREFECTURE, Kind.MUNICIPALITY):
            raise ValidationError(_("Only a prefecture or a municipality has staff."))


class Topic(models.TextChoices):
    SIGN_IN = "sign_in", pgettext_lazy("audit", "Sign-ins")
    ACCOUNTS = "accounts", pgettext_lazy("audit", "Accounts")
    DATA = "data", pgettext_lazy("audit", "Data")
    SETTINGS = "settings", pgettext_lazy("audit", "Methods and settings")
    FACTORS = "factors", pgettext_lazy("audit", "Factor editions")
    PLANS = "plans", pgettext_lazy("audit", "Plans")
    SUBMISSIONS = "submissions", pgettext_lazy("audit", "Submissions")
    SYSTEM = "system", pgettext_lazy("audit", "Administration")


class Event(models.Model):
    """A line of the audit log. `audit.record` adds one, and nothing changes or deletes it."""

    at = models.DateTimeField(auto_now_add=True, db_index=True)
    topic = models.CharField(max_length=12, choices=Topic)
    text_ja = models.TextField()
    text_en = models.TextField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    address = models.CharField(max_length=45, blank=True)
    # These three decide who may read it.
    area = models.ForeignKey(Area, models.PROTECT, null=True, blank=True, related_name="+")
    recipient = models.ForeignKey(Area, models.PROTECT, null=True, blank=True, related_name="+")
    about = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.sentence)

    @property
    def sentence(self) -> Label:
        return Label(self.text_ja, self.text_en)

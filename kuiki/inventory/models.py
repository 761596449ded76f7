from functools import cached_property

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from kuiki.areas.access import AreaQuerySet
from kuiki.areas.models import Area
from kuiki.factors.models import Edition
from kuiki.inventory.methods.choices import Choices

BASE_YEAR = 2013
REFERENCE = ""  # the owner of reference data


class StoredFile(models.Model):
    """A file as it was loaded, kept as the source of its values."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.sha256


class Revision(models.Model):
    """One change to the data. Revisions are numbered in the order they took effect, so a number pins all data."""

    class Kind(models.TextChoices):
        IMPORT = "import", _("File loaded")
        ENTRY = "entry", _("Entered by hand")
        API = "api", _("Sent through the API")
        UNDO = "undo", _("Undone")
        SAMPLE = "sample", _("Sample installed")

    kind = models.CharField(max_length=10, choices=Kind)
    area = models.ForeignKey(Area, models.PROTECT, null=True, blank=True, related_name="revisions")  # None: reference
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    description = models.TextField(blank=True)
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True)
    file_name = models.TextField(blank=True)
    undoes = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="undone_by")
    new_count = models.PositiveIntegerField(default=0)
    changed_count = models.PositiveIntegerField(default=0)
    removed_count = models.PositiveIntegerField(default=0)

    objects = AreaQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.pk} {self.file_name or self.description}"


class Source(models.Model):
    """A citation, stored once for the many values that share it."""

    text = models.TextField()

    def __str__(self) -> str:
        return self.text


class Observation(models.Model):
    """One value, in force from revision `added` until revision `removed`. A row is never edited or deleted.

    `area` is whom the value is about. `owner` is whose it is: a municipality may hold its own figure
    for its prefecture, and only it sees that. Millions of rows are written in bulk, so the table has
    one index and no constraints; `observations.save` is its only writer.
    """

    area = models.CharField(max_length=5)
    indicator = models.CharField(max_length=80)
    year = models.SmallIntegerField()
    breakdown = models.TextField(blank=True)
    owner = models.CharField(max_length=5, blank=True)
    value = models.FloatField(null=True, blank=True)
    key = models.CharField(max_length=2, blank=True)
    unit = models.CharField(max_length=60, blank=True)
    source = models.ForeignKey(Source, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="+")
    note = models.TextField(blank=True)
    uncertainty = models.FloatField(null=True, blank=True)
    added = models.ForeignKey(Revision, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="+")
    removed = models.ForeignKey(
        Revision, models.DO_NOTHING, null=True, blank=True, db_constraint=False, db_index=False, related_name="+"
    )

    class Meta:
        indexes = [
            models.Index(fields=["area", "indicator", "year"], name="observation_cell"),
            models.Index(fields=["owner"], name="observation_own", condition=~models.Q(owner=REFERENCE)),
        ]

    def __str__(self) -> str:
        return f"{self.area} {self.year} {self.indicator} {self.breakdown}"


class InventorySettings(models.Model):
    """What an area's next run will use. An area with no row uses the defaults."""

    area = models.OneToOneField(Area, models.CASCADE, primary_key=True, related_name="inventory_settings")
    choices = models.JSONField(default=dict)
    base_year = models.SmallIntegerField(default=BASE_YEAR)
    # None: the edition of the area's last run, or the latest for a first run.
    edition = models.ForeignKey(Edition, models.PROTECT, null=True, blank=True, related_name="+")
    earlier_editions = models.JSONField(default=dict)  # {year: edition name} for years that stay as published
    version = models.PositiveIntegerField(default=0)
    history = HistoricalRecords()

    objects = AreaQuerySet.as_manager()

    def __str__(self) -> str:
        return str(self.area)


class Run(models.Model):
    """One area's inventory with everything that went into it pinned."""

    area = models.ForeignKey(Area, models.PROTECT, related_name="runs")
    is_current = models.BooleanField(default=True)
    created_at = models.DateTimeField()  # when the pins were read
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    revision = models.IntegerField()
    edition = models.ForeignKey(Edition, models.PROTECT, related_name="runs")
    earlier_editions = models.JSONField(default=dict)
    choices = models.JSONField()
    gwp_set = models.CharField(max_length=10)
    years = models.JSONField()
    kuiki_version = models.CharField(max_length=20)

    objects = AreaQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["area"], condition=models.Q(is_current=True), name="one_current_run")
        ]

    def __str__(self) -> str:
        return f"{self.area_id} #{self.pk}"

    @cached_property
    def chosen(self) -> Choices:
        return Choices.from_json(self.choices)


class ResultQuerySet(AreaQuerySet["Result"]):
    area_field = "run__area"

    def in_force(self) -> "ResultQuerySet":
        return self.filter(run__is_current=True)


class Result(models.Model):
    """One gas of one sector in one year. Sinks are negative; what is not estimated has no number."""

    run = models.ForeignKey(Run, models.CASCADE, db_constraint=False, related_name="results")
    year = models.SmallIntegerField()
    sector = models.CharField(max_length=40)
    gas = models.CharField(max_length=16)
    method = models.CharField(max_length=40)
    mass = models.FloatField(null=True, blank=True)  # tonnes of the gas itself
    t_co2e = models.FloatField(null=True, blank=True)
    status = models.CharField(max_length=2)  # ok, NO, IE, NE or C

    objects = ResultQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.year} {self.sector} {self.gas}"

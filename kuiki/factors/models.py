from collections.abc import Iterable
from typing import Any, Self, TypeVar

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from kuiki.factors.locks import refuse_if
from kuiki.factors.table import FactorRow
from kuiki.labels import Label

Row = TypeVar("Row", bound="Locked")


class LockedQuerySet(models.QuerySet[Row]):
    """Refuses, with a sentence, the writes that the database's triggers would refuse anyway."""

    def update(self, **fields: Any) -> int:
        refuse_if(self.exclude(**{self.model.published_field: None}))
        return super().update(**fields)

    def delete(self) -> tuple[int, dict[str, int]]:
        refuse_if(self.exclude(**{self.model.published_field: None}))
        return super().delete()

    def bulk_create(self, objs: Iterable[Row], *arguments: Any, **options: Any) -> list[Row]:
        rows = list(objs)
        refuse_if(Edition.objects.published().filter(pk__in={row.edition_key for row in rows}))
        return super().bulk_create(rows, *arguments, **options)


class Locked(models.Model):
    """An edition, or a part of one."""

    published_field = "edition__published_at"

    class Meta:
        abstract = True

    def save(self, **options: Any) -> None:
        self._refuse_if_published()
        super().save(**options)

    def delete(self, *arguments: Any, **options: Any) -> tuple[int, dict[str, int]]:
        self._refuse_if_published()
        return super().delete(*arguments, **options)

    @property
    def edition_key(self) -> int | None:
        raise NotImplementedError

    def _refuse_if_published(self) -> None:
        # The database is asked, because this object may have been read before its edition was published.
        refuse_if(Edition.objects.published().filter(pk__in=[self.edition_key]))
        refuse_if(type(self)._default_manager.filter(pk=self.pk).exclude(**{self.published_field: None}))


class EditionQuerySet(LockedQuerySet["Edition"]):
    def drafts(self) -> Self:
        return self.filter(published_at=None).order_by("-pk")

    def published(self) -> "EditionQuerySet":
        """Newest first."""
        return self.exclude(published_at=None).order_by("-published_at", "-pk")


class Edition(Locked):
    """One version of the whole factor library. Once published it never changes."""

    name = models.CharField(_("edition name"), max_length=50, unique=True)
    description = models.TextField(_("what is new in this edition"), blank=True)
    is_bundled = models.BooleanField(_("came with Kuiki"), default=False, editable=False)
    based_on = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, editable=False, verbose_name=_("copied from")
    )
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    published_at = models.DateTimeField(_("published"), null=True, blank=True, editable=False)
    published_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, editable=False, verbose_name=_("published by")
    )

    objects = EditionQuerySet.as_manager()
    published_field = "published_at"

    class Meta:
        verbose_name = _("factor edition")
        verbose_name_plural = _("factor editions")

    def __str__(self) -> str:
        return self.name

    @property
    def is_published(self) -> bool:
        return self.published_at is not None

    @property
    def edition_key(self) -> int | None:
        return self.pk

    @property
    def version(self) -> int:
        """Grows with every change to a draft's rows, so a review can name the state that it saw."""
        return self.changes.exclude(kind=Change.Kind.CONFIRMED).count()


class Factor(Locked):
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="factors", verbose_name=_("factor edition"))
    key = models.CharField(_("key"), max_length=200)
    label_ja = models.CharField(_("name in Japanese"), max_length=300)
    label_en = models.CharField(_("name in English"), max_length=300)
    value = models.FloatField(_("value"), null=True, blank=True)
    notation = models.CharField(_("notation key"), max_length=2, blank=True)
    unit = models.CharField(_("unit"), max_length=60)
    year_from = models.PositiveSmallIntegerField(_("first fiscal year"), null=True, blank=True)
    year_to = models.PositiveSmallIntegerField(_("last fiscal year"), null=True, blank=True)
    hold = models.BooleanField(_("may stand in for other years"), default=True)
    publication = models.CharField(_("publication"), max_length=300)
    table = models.CharField(_("table"), max_length=100, blank=True)
    uncertainty = models.FloatField(_("uncertainty (%)"), null=True, blank=True)
    note_ja = models.TextField(_("note in Japanese"), blank=True)
    note_en = models.TextField(_("note in English"), blank=True)

    objects = LockedQuerySet.as_manager()

    class Meta:
        verbose_name = _("factor")
        verbose_name_plural = _("factors")
        indexes = [models.Index(fields=["key"])]

    def __str__(self) -> str:
        return self.key

    @property
    def edition_key(self) -> int | None:
        return self.edition_id

    @classmethod
    def from_row(cls, row: FactorRow, edition: Edition) -> "Factor":
        labels = {"label_ja": row.label.ja, "label_en": row.label.en, "note_ja": row.note.ja, "note_en": row.note.en}
        return cls(edition=edition, key=row.key, **labels, **{name: getattr(row, name) for name in PLAIN_FIELDS})

    def to_row(self, edition_name: str) -> FactorRow:
        return FactorRow(
            self.key,
            Label(self.label_ja, self.label_en),
            note=Label(self.note_ja, self.note_en),
            edition=edition_name,
            **{name: getattr(self, name) for name in PLAIN_FIELDS},
        )


class Change(models.Model):
    """Who did what to one row while its edition was a draft. `before` and `after` are rows in the file layout."""

    class Kind(models.TextChoices):
        ENTRY = "entry", _("Entered by hand")
        IMPORT = "import", _("File loaded")
        DERIVED = "derived", _("Derived")
        BROUGHT_IN = "brought_in", _("Brought in from another edition")
        CONFIRMED = "confirmed", _("Confirmed for publication")

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="changes")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    kind = models.CharField(max_length=10, choices=Kind)
    origin = models.TextField(blank=True)  # the name of the file or of the other edition
    key = models.CharField(max_length=200)
    before = models.JSONField(null=True, blank=True)
    after = models.JSONField(null=True, blank=True)

    def __str__(self) -> str:
        return self.key


class EffectReport(models.Model):
    """What an edition would do to the areas' inventories, as of one version of the draft."""

    edition = models.OneToOneField(Edition, models.CASCADE, primary_key=True, related_name="effect_report")
    version = models.PositiveIntegerField()
    computed_at = models.DateTimeField(auto_now=True)
    area_count = models.PositiveIntegerField()
    effects = models.JSONField()  # only of the areas whose figures change

    def __str__(self) -> str:
        return str(self.edition)


# Named alike on Factor and FactorRow, in the order of the latter.
PLAIN_FIELDS = ("value", "unit", "notation", "year_from", "year_to", "hold", "publication", "table", "uncertainty")

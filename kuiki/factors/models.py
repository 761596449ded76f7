from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from kuiki.factors.table import FactorRow
from kuiki.labels import Label


class EditionQuerySet(models.QuerySet["Edition"]):
    def published(self) -> "EditionQuerySet":
        """Newest first."""
        return self.exclude(published_at=None).order_by("-published_at", "-pk")


class Edition(models.Model):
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

    class Meta:
        verbose_name = _("factor edition")
        verbose_name_plural = _("factor editions")

    def __str__(self) -> str:
        return self.name

    @property
    def is_published(self) -> bool:
        return self.published_at is not None


class Factor(models.Model):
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

    class Meta:
        verbose_name = _("factor")
        verbose_name_plural = _("factors")
        indexes = [models.Index(fields=["key"])]

    def __str__(self) -> str:
        return self.key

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


# Named alike on Factor and FactorRow, in the order of the latter.
PLAIN_FIELDS = ("value", "unit", "notation", "year_from", "year_to", "hold", "publication", "table", "uncertainty")

"""Published editions for everyone; drafts for factor administrators."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from rest_framework import serializers

from kuiki.api.endpoints import Endpoint, operation
from kuiki.api.fields import FRACTION, Amount, Id, Input, Number, Year, count, flag, list_of, text
from kuiki.api.v1.shared import address
from kuiki.areas.access import can_manage_factors
from kuiki.factors import drafts, locks
from kuiki.factors.checks import Entry
from kuiki.factors.editions import latest_edition, table_of
from kuiki.factors.models import Edition
from kuiki.factors.search import search
from kuiki.factors.table import NOTATION_KEYS, FactorRow
from kuiki.labels import Label, UserError

MOST_ROWS = 10_000


class EditionSerializer(serializers.Serializer):
    id = count()
    url = address("edition")
    name = text()
    description = text()
    is_bundled = flag("Came with Kuiki.")
    is_published = flag()
    published_at = serializers.DateTimeField(allow_null=True)
    based_on = count(source="based_on_id", allow_null=True)


class EditionDetail(EditionSerializer):
    review = serializers.SerializerMethodField(help_text="Of a draft: names its present state, for publishing.")

    def get_review(self, edition: Edition) -> str | None:
        return None if edition.is_published else drafts.review_token(edition)


class EditionQuery(Input):
    name = text(required=False)


class NewEdition(Input):
    name = text(max_length=50)
    description = text(default="", allow_blank=True, max_length=10_000)
    based_on = Id(required=False, help_text="The published edition to copy; by default the latest.")


class EditionChange(Input):
    name = text(max_length=50, required=False)
    description = text(required=False, allow_blank=True, max_length=10_000)


def _editions(user: Any) -> QuerySet[Edition]:
    return Edition.objects.all() if can_manage_factors(user) else Edition.objects.published()


class Editions(Endpoint):
    def locate(self, **path: Any) -> None:
        self.require(not self.is_writing or can_manage_factors(self.user))

    @operation("list_editions", EditionSerializer, query=EditionQuery, many=True)
    def get(self) -> Any:
        """The editions, newest first.

        Only a factor administrator sees drafts.
        """
        return _editions(self.user).filter(**self.query).order_by("-pk")

    @operation("create_edition", EditionDetail, body=NewEdition, status=201)
    def post(self) -> Edition:
        """Copy an edition to a new draft."""
        asked = self.body.pop("based_on", None)
        source = latest_edition() if asked is None else get_object_or_404(Edition.objects.published(), pk=asked)
        return drafts.copy(source, **self.body)


class EditionEndpoint(Endpoint):
    is_for_administrators = False

    def locate(self, **path: Any) -> None:
        self.require(can_manage_factors(self.user) or not (self.is_writing or self.is_for_administrators))
        self.edition = get_object_or_404(_editions(self.user), pk=path["id"])
        if self.is_writing and self.edition.is_published:
            raise UserError(locks.PUBLISHED)


class OneEdition(EditionEndpoint):
    @operation("get_edition", EditionDetail)
    def get(self) -> Edition:
        """One edition."""
        return self.edition

    @operation("change_edition", EditionDetail, body=EditionChange)
    def patch(self) -> Edition:
        """Rename or describe a draft."""
        now = {"name": self.edition.name, "description": self.edition.description}
        drafts.describe(self.edition, **now | self.body)
        return Edition.objects.get(pk=self.edition.pk)

    @operation("delete_edition", status=204)
    def delete(self) -> None:
        """Delete a draft."""
        drafts.discard(self.edition)


class FactorStart(Input):
    key = text(max_length=200)
    year_from = Year(allow_null=True, default=None, help_text="The first fiscal year; null for no limit.")


class Factor(FactorStart):
    year_to = Year(allow_null=True, default=None, help_text="The last fiscal year; null for no limit.")
    value = Number(allow_null=True, default=None)
    unit = text(max_length=60)
    notation = text(f"In place of a value: {', '.join(NOTATION_KEYS)}.", allow_blank=True, default="", max_length=2)
    label_ja = text(source="label.ja", max_length=300)
    label_en = text(source="label.en", max_length=300)
    hold = flag("Whether it may stand in for years that have no row.", default=False)
    publication = text("The id of a bundled publication, such as `manual`, or a source in words.", max_length=300)
    table = text(allow_blank=True, default="", max_length=100)
    uncertainty_percent = Amount("%", source="uncertainty", default=None)
    note_ja = text(source="note.ja", allow_blank=True, default="", max_length=2000)
    note_en = text(source="note.en", allow_blank=True, default="", max_length=2000)


class FactorQuery(Input):
    key = text("A key, or the beginning of one up to a `/`.", required=False)
    year = Year(required=False, help_text="Only rows whose years include this one.")
    table = text("Such as `5-14`.", required=False)
    search = text("Words from the key, names, notes or source.", required=False, max_length=200)


class PublishedFactorQuery(FactorQuery):
    edition = text("An edition's name; by default the latest.", required=False)


class EditionFactor(Factor):
    edition = text()


def _found(edition: Edition, key: str = "", year: int | None = None, table: str = "", **words: str) -> list[FactorRow]:
    return [
        row
        for row in (search(table_of(edition), words["search"]) if words else table_of(edition))
        if (not key or f"{row.key}/".startswith(f"{key.rstrip('/')}/"))
        and (year is None or row.distance(year) == 0)
        and table in ("", row.table)
    ]


class PublishedFactors(Endpoint):
    @operation("list_factors", EditionFactor, query=PublishedFactorQuery, many=True)
    def get(self) -> Any:
        """The factors of a published edition."""
        name = self.query.pop("edition", None)
        edition = get_object_or_404(Edition.objects.published(), name=name) if name else latest_edition()
        return _found(edition, **self.query)


class FactorWrite(Input):
    factors = list_of(Factor(), default=list, max_length=MOST_ROWS)
    remove = list_of(FactorStart(), default=list, max_length=MOST_ROWS)


class FactorCounts(serializers.Serializer):
    new = count(source="added")
    changed = count()
    removed = count()


class EditionFactors(EditionEndpoint):
    @operation("list_edition_factors", EditionFactor, query=FactorQuery, many=True)
    def get(self) -> Any:
        """The factors of one edition."""
        return _found(self.edition, **self.query)

    @operation("write_edition_factors", FactorCounts, body=FactorWrite)
    def post(self) -> drafts.Counts:
        """Write rows of a draft, all or none.

        A row takes the place of the one with its `key` and `year_from`. A published edition answers 409.
        """
        rows = [
            FactorRow(**sent | {"label": Label(**sent["label"]), "note": Label(**sent["note"])})
            for sent in self.body["factors"]
        ]
        entries = [Entry(row, Label.plain(f"factors.{position}")) for position, row in enumerate(rows)]
        leaving = {(sent["key"], sent["year_from"]) for sent in [*self.body["factors"], *self.body["remove"]]}
        replacing = [row for row in table_of(self.edition) if row.start in leaving]
        return drafts.change(self.edition, entries, self.user, replacing=replacing)


class FactorDifference(serializers.Serializer):
    id = text()
    old = Factor(allow_null=True)
    new = Factor(allow_null=True)
    change_fraction = Amount(FRACTION, source="relative")
    doubts = list_of(text(), "If there are any, publishing needs this `id` among `confirmed`.")


class Differences(EditionEndpoint):
    is_for_administrators = True

    @operation("list_edition_differences", FactorDifference, many=True)
    def get(self) -> Any:
        """What differs from the edition before."""
        return drafts.difference_from_before(self.edition)


class Publication(Input):
    review = text("The draft's `review` when its differences were read.")
    confirmed = list_of(text(), "The ids of the doubtful differences, checked against their source.", default=list)


class Publish(EditionEndpoint):
    @operation("publish_edition", EditionDetail, body=Publication)
    def post(self) -> Edition:
        """Publish a draft, which then never changes."""
        return drafts.publish(self.edition, self.user, self.body["review"], self.body["confirmed"])

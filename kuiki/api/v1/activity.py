"""Activity data: an area's own layer, and the reference layer under it."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from rest_framework import serializers

from kuiki.api import bulk_write
from kuiki.api.endpoints import AreaEndpoint, Endpoint, operation
from kuiki.api.fields import Amount, AreaCode, Input, Json, Number, Year, count, flag, list_of, text
from kuiki.areas.access import can_load_reference
from kuiki.areas.models import Area
from kuiki.inventory import observations
from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.models import REFERENCE, Observation
from kuiki.inventory.values import KEYS, LONGEST_TEXT, UNKNOWN_INDICATOR, Value
from kuiki.labels import Label

MOST_VALUES = 10_000
NO_AREA = Label("区域の団体コードを指定してください。", "Give the code of the area that the value is about.")
NOTATION = f"In place of a value: {', '.join(KEYS)}. `C` with a value marks one that leaves out a confidential part."


class Activity(serializers.Serializer):
    area = text("Whom the value is about.")
    year = count()
    indicator = text()
    breakdown = text()
    value = Number(allow_null=True)
    unit = text()
    source = text(source="source__text")
    notation = text(NOTATION, source="key")
    note = text()
    uncertainty_percent = Amount("%", source="uncertainty")
    layer = serializers.SerializerMethodField(help_text="`own` or `reference`.")
    revision = count("The change that brought it.", source="added")

    def get_layer(self, row: Json) -> str:
        return "own" if row["owner"] else "reference"


class ReferenceQuery(Input):
    area = AreaCode(required=False)
    year = Year(required=False)
    indicator = text(required=False)
    breakdown = text(required=False)

    def validate_indicator(self, name: str) -> str:
        if name not in INDICATORS:
            raise serializers.ValidationError(str(UNKNOWN_INDICATOR.format(name=name)))
        return name


class ActivityQuery(ReferenceQuery):
    area = AreaCode(required=False, help_text="Whom the values are about, such as the prefecture; by default the area.")
    layer = serializers.ChoiceField(
        ["in_force", "own", "reference"],
        default="in_force",
        help_text="`in_force` is the own value where there is one. `own` without `area` lists all the area's own.",
    )


class ActivityCell(Input):
    area = AreaCode(required=False, help_text="By default the area in the path.")
    year = Year()
    indicator = text(max_length=80)
    breakdown = text(default="", allow_blank=True, max_length=LONGEST_TEXT)


class ActivityValue(ActivityCell):
    value = Number(allow_null=True, default=None)
    notation = text(NOTATION, source="key", default="", allow_blank=True, max_length=2)
    unit = text(allow_blank=True, max_length=60)
    source = text("By default the request's.", required=False, max_length=LONGEST_TEXT)
    note = text(default="", allow_blank=True, max_length=LONGEST_TEXT)
    uncertainty_percent = Amount("%", source="uncertainty", default=None)


class ActivityWrite(Input):
    values = list_of(ActivityValue(), default=list, max_length=MOST_VALUES)
    remove = list_of(ActivityCell(), "Where an own value goes, the reference value counts again.", default=list)
    source = text("For values that name none.", required=False, max_length=LONGEST_TEXT)
    description = text("Shown in the history.", default="", allow_blank=True, max_length=LONGEST_TEXT)
    dry_run = flag("Check and count, but store nothing.", default=False)
    confirm_unusual = flag("Take factors that differ tenfold or more from the library's.", default=False)


class ActivityCounts(serializers.Serializer):
    revision = count("Null if nothing was stored.", allow_null=True)
    new = count()
    changed = count()
    removed = count()
    unchanged = count()


class ActivityEndpoint(Endpoint):
    def listed(self, rows: QuerySet[Observation]) -> Any:
        columns = (*Value._fields[:7], "source__text", "note", "uncertainty", "owner", "added")
        found = rows.filter(removed=None, **self.query)
        return found.order_by("area", "indicator", "year", "breakdown").values(*columns)

    def csv_rows(self, answer: Any) -> Iterable[Mapping[str, Any]]:
        """The activity format, which an upload reads back."""
        for row in answer:
            yield row | {"value": Value("", "", 0, "", row["value"], row["notation"]).written}

    def write(self, owner: Area | None) -> Json:
        defaults = {"area": owner.code if owner else "", "value": None, "source": self.body.get("source", "")}
        values, remove = (
            [Value(**defaults | sent, place=f"{name}.{position}") for position, sent in enumerate(self.body[name])]
            for name in ("values", "remove")
        )
        if lacking := [value for value in [*values, *remove] if not value.area]:
            raise serializers.ValidationError({f"{value.place}.area": [str(NO_AREA)] for value in lacking})
        options = {name: self.body[name] for name in ("description", "dry_run", "confirm_unusual")}
        found, revision = bulk_write.write(values, remove, owner, self.user, **options)
        counts = {name: len(getattr(found, name)) for name in ("new", "changed", "removed")}
        return {"revision": revision and revision.pk, "unchanged": found.unchanged, **counts}


class AreaActivity(AreaEndpoint, ActivityEndpoint):
    @operation("list_activity", Activity, query=ActivityQuery, many=True)
    def get(self) -> Any:
        """An area's activity data."""
        layer, own = self.query.pop("layer"), observations.own_rows(self.area.code)
        if layer == "own":
            return self.listed(own)
        about = self.query.setdefault("area", self.area.code)
        self.require(about[:2] in (self.area.code[:2], self.area.nation_code))
        reference = Observation.objects.filter(owner=REFERENCE)
        if layer == "reference":
            return self.listed(reference)
        same_cell = {name: OuterRef(name) for name in ("area", "indicator", "year", "breakdown")}
        return self.listed(own | reference.exclude(Exists(own.filter(removed=None, **same_cell))))

    @operation("write_activity", ActivityCounts, body=ActivityWrite)
    def post(self) -> Json:
        """Write the area's own values, all or none.

        Sending the same again changes nothing. Results stay as they are until a run is started.
        """
        return self.write(self.area)


class ReferenceActivity(ActivityEndpoint):
    def locate(self, **path: Any) -> None:
        self.require(can_load_reference(self.user))

    @operation("list_reference_activity", Activity, query=ReferenceQuery, many=True)
    def get(self) -> Any:
        """The reference data, for an administrator."""
        return self.listed(Observation.objects.filter(owner=REFERENCE))

    @operation("write_reference_activity", ActivityCounts, body=ActivityWrite)
    def post(self) -> Json:
        """Write reference data, all or none.

        Each value names its `area`. A value of a confidential indicator goes into that area's own layer.
        """
        return self.write(None)

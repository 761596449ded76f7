"""What Kuiki can estimate, and from what."""

from typing import Any

from rest_framework import serializers

from kuiki.api.endpoints import Endpoint, operation
from kuiki.api.fields import Input, flag, list_of, text
from kuiki.areas.models import Kind
from kuiki.inventory.methods.catalogue import INDICATORS, OPTIONS
from kuiki.inventory.methods.registry import methods_of
from kuiki.inventory.methods.sectors import SECTORS


def sector_filter(**options: Any) -> Any:
    return serializers.ChoiceField(list(SECTORS), required=False, **options)


class Labelled(serializers.Serializer):
    id = text()
    label_ja = text(source="label.ja")
    label_en = text(source="label.en")


class Sector(Labelled):
    group = text(source="group.id")
    kind = text("`energy` (energy-origin CO₂), `other` or `sink`.")


class Sectors(Endpoint):
    @operation("list_sectors", Sector, many=True)
    def get(self) -> Any:
        """The sectors, in the manual's order."""
        return list(SECTORS.values())


class Method(Labelled):
    sector = text()
    description = text()
    category = text("The manual's カテゴリ, where it gives one.")
    is_standard = flag(source="standard")
    reference = text()
    area_kinds = list_of(text())
    departures = list_of(text(), "Where Kuiki departs from the manual.")


class MethodQuery(Input):
    sector = sector_filter()
    area_kind = serializers.ChoiceField([Kind.PREFECTURE.value, Kind.MUNICIPALITY.value], required=False)


class Methods(Endpoint):
    @operation("list_methods", Method, query=MethodQuery, many=True)
    def get(self) -> Any:
        """The estimation methods."""
        sectors = [self.query["sector"]] if "sector" in self.query else SECTORS
        return [method for sector in sectors for method in methods_of(sector, self.query.get("area_kind"))]


class Choice(Labelled):
    id = text(source="*")


class Member(Choice):
    units = list_of(text(), "Where they differ from the indicator's.", default=list)


class Breakdown(Labelled):
    id = text(source="name")
    members = Member(source="items", many=True, help_text="Empty where staff name them, as with facilities.")


class Statistic(serializers.Serializer):
    title = text()
    publisher = text()
    delay = text()
    url = text()


class Indicator(Labelled):
    unit = text("A value may be sent in any unit that converts to it.")
    breakdowns = Breakdown(many=True, help_text="A value's `breakdown` is one member of each, joined by `/`.")
    is_confidential = flag(source="confidential")
    help = text()
    statistic = Statistic(allow_null=True)


class IndicatorQuery(Input):
    id = text(required=False)
    search = text("A part of the id or of either name.", required=False)


class Indicators(Endpoint):
    @operation("list_indicators", Indicator, query=IndicatorQuery, many=True)
    def get(self) -> Any:
        """The kinds of activity data, with their units and breakdowns."""
        word = self.query.get("search", "").casefold()
        return [
            each
            for name, each in sorted(INDICATORS.items())
            if self.query.get("id", name) == name and word in f"{name} {each.label.ja} {each.label.en}".casefold()
        ]


class Option(Labelled):
    choices = Choice(many=True, help_text="The first is the default. With none, the option is free text.")
    is_multiple = flag(source="multiple")
    help = text()


class Options(Endpoint):
    @operation("list_options", Option, many=True)
    def get(self) -> Any:
        """The options that an inventory's settings can hold."""
        return [each for _, each in sorted(OPTIONS.items())]

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import Any

from django.core.management.base import CommandParser

from kuiki.areas.codes import get_area
from kuiki.areas.models import Area
from kuiki.inventory.management.arguments import add_area_and_year
from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.store import values_in_force
from kuiki.labels import Label, UserError
from kuiki.ui.listing import ListingCommand

NO_INDICATOR = Label("指標「{name}」はありません（例：{alike}）。", "There is no indicator “{name}”. Try: {alike}.")


class Command(ListingCommand):
    help = "Print the activity data in force, in the format that `load` reads"
    columns = ("area", "year", "indicator", "breakdown", "value", "unit", "source")

    def add_arguments(self, parser: CommandParser) -> None:
        add_area_and_year(parser)
        parser.add_argument("--indicator", help="only this indicator, such as population")
        super().add_arguments(parser)

    def rows(self, **options: Any) -> Iterable[Sequence[Any]]:
        if (name := options["indicator"]) is not None and name not in INDICATORS:
            alike = get_close_matches(name, INDICATORS) or ["population", "households", "shipments"]
            raise UserError(NO_INDICATOR, name=name, alike=", ".join(alike))
        everywhere = options["area"] is None
        codes = list(Area.objects.values_list("code", flat=True)) if everywhere else [get_area(options["area"]).code]
        return (
            (value.area, value.year, value.indicator, value.breakdown, value.written, value.unit, value.source)
            for value in values_in_force(codes, options["year"], options["indicator"])
        )

from collections.abc import Iterable, Sequence
from typing import Any

from django.core.management.base import CommandParser

from kuiki.areas.codes import get_area
from kuiki.areas.models import Area
from kuiki.inventory.management.arguments import add_area_and_year
from kuiki.inventory.store import values_in_force
from kuiki.ui.listing import ListingCommand


class Command(ListingCommand):
    help = "Print the activity data in force, in the format that `load` reads"
    columns = ("area", "year", "indicator", "breakdown", "value", "unit", "source")

    def add_arguments(self, parser: CommandParser) -> None:
        add_area_and_year(parser)
        parser.add_argument("--indicator", help="only this indicator, such as population")
        super().add_arguments(parser)

    def rows(self, **options: Any) -> Iterable[Sequence[Any]]:
        everywhere = options["area"] is None
        codes = list(Area.objects.values_list("code", flat=True)) if everywhere else [get_area(options["area"]).code]
        return (
            (value.area, value.year, value.indicator, value.breakdown, value.written, value.unit, value.source)
            for value in values_in_force(codes, options["year"], options["indicator"])
        )

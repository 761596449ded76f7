from collections.abc import Iterable, Sequence
from typing import Any

from django.core.management.base import CommandParser

from kuiki.inventory import runs
from kuiki.inventory.management.arguments import add_area_and_year, inventory_area, warn_if_outdated
from kuiki.inventory.models import Result, Run
from kuiki.labels import Label
from kuiki.ui.listing import ListingCommand

NOTHING = Label(
    "該当する結果がありません。kuiki load でデータを取り込み、kuiki compute で計算してください。",
    "There are no such results. Load data with “kuiki load”, then run “kuiki compute”.",
)
NOT_ALL = Label(
    "{count:,}区域はまだ計算していないため、含まれていません。kuiki compute で全区域を計算できます。",
    "{count:,} area(s) have not been computed and are left out. “kuiki compute” computes them all.",
)


class Command(ListingCommand):
    help = "Print the figures in force"
    columns = ("area", "year", "sector", "gas", "method", "t_co2e", "status")

    def add_arguments(self, parser: CommandParser) -> None:
        add_area_and_year(parser)
        super().add_arguments(parser)

    def rows(self, **options: Any) -> Iterable[Sequence[Any]]:
        results = Result.objects.all().in_force()
        if options["area"] is not None:
            area = inventory_area(options["area"])
            results = results.filter(run=runs.ensure_run(area))
            warn_if_outdated(self, area)
        else:
            # Japan's own row would count every tonne a third time.
            results = results.exclude(run__area__kind="nation")
            computed = Run.objects.filter(is_current=True).values_list("area", flat=True)
            if results.exists() and (left_out := set(runs.inventory_areas()).difference(computed)):
                self.note(NOT_ALL.format(count=len(left_out)))
        if options["year"]:
            results = results.filter(year=options["year"])
        if not results.exists():
            self.note(NOTHING)
        return results.order_by("run__area", "year", "pk").values_list("run__area", *self.columns[1:]).iterator(10_000)

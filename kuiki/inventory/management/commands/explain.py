from typing import Any

from django.core.management.base import CommandParser

from kuiki.formulas.explanation import as_text, describe
from kuiki.inventory import runs
from kuiki.inventory.explaining import explain_figure
from kuiki.inventory.management.arguments import inventory_area, warn_if_outdated, year
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.ui.commands import KuikiCommand


class Command(KuikiCommand):
    help = "Show how one figure was made"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--area", required=True)
        parser.add_argument("--year", required=True, type=year)
        parser.add_argument("--sector", choices=list(SECTORS), metavar="SECTOR", help="by default the total")

    def handle(self, *args: Any, **options: Any) -> None:
        area = inventory_area(options["area"])
        run = runs.ensure_run(area)
        warn_if_outdated(self, area)
        explained = explain_figure(run, options["year"], [options["sector"]] if options["sector"] else None)
        if explained.warning:
            self.note(explained.warning)
        self.stdout.write(as_text(describe(explained.step)))

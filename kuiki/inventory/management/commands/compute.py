from typing import Any

from django.core.management.base import CommandParser

from kuiki.inventory.management.arguments import add_area_and_year, inventory_area
from kuiki.jobs.services import run_here
from kuiki.labels import Label
from kuiki.ui.commands import KuikiCommand

DONE = Label("{count:,}区域の現況推計を保存しました。", "Stored new inventories for {count:,} areas.")
UP_TO_DATE = Label("現況推計はすでに最新です。", "The inventories were already up to date.")


class Command(KuikiCommand):
    help = "Compute and store inventories; by default of every area and year"

    def add_arguments(self, parser: CommandParser) -> None:
        add_area_and_year(parser)
        parser.add_argument("--queue", action="store_true", help="let the Celery workers do it")

    def handle(self, *args: Any, **options: Any) -> None:
        params = {
            "areas": [inventory_area(options["area"]).code] if options["area"] is not None else None,
            "years": [options["year"]] if options["year"] else None,
        }
        stored = run_here("compute", params, queue=options["queue"])["stored"]
        self.note(DONE.format(count=stored) if stored else UP_TO_DATE)

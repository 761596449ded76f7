from typing import Any

from django.core.management.base import CommandParser

from kuiki.inventory.jobs import stored_sentence
from kuiki.inventory.management.arguments import add_area_and_year, inventory_area
from kuiki.jobs.services import run_here
from kuiki.ui.commands import KuikiCommand


class Command(KuikiCommand):
    help = "Compute and store inventories; by default of every area and year"

    def add_arguments(self, parser: CommandParser) -> None:
        add_area_and_year(parser)
        parser.add_argument("--queue", action="store_true", help="spread the work over the Celery workers")

    def handle(self, *args: Any, **options: Any) -> None:
        params = {
            "areas": [inventory_area(options["area"]).code] if options["area"] is not None else None,
            "years": [options["year"]] if options["year"] else None,
        }
        kind = "compute_all" if options["queue"] and options["area"] is None else "compute"
        self.note(stored_sentence(run_here(kind, params, queue=options["queue"])["stored"]))

import json
from typing import Any

from django.core.management.base import CommandParser

from kuiki.inventory.management.arguments import inventory_area, warn_if_outdated, year
from kuiki.jobs.services import run_here
from kuiki.plans.methods.choices import NATIONAL_BASE_YEAR, NATIONAL_TARGET_YEAR
from kuiki.ui.commands import KuikiCommand


class Command(KuikiCommand):
    help = "Show an area's base year, BAU by population and targets, with default choices"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--area", required=True, help="two digits for a prefecture, five or six for a municipality")
        parser.add_argument("--base-year", type=year, default=NATIONAL_BASE_YEAR)
        parser.add_argument("--target-year", type=year, default=NATIONAL_TARGET_YEAR)
        parser.add_argument("--format", choices=["json"], default="json")
        parser.add_argument("--queue", action="store_true", help="let the Celery workers do it")

    def handle(self, *args: Any, **options: Any) -> None:
        area = inventory_area(options["area"])
        params = {"area": area.code, "base_year": options["base_year"], "target_year": options["target_year"]}
        result = run_here("bau", params, area=area, queue=options["queue"])
        warn_if_outdated(self, area)
        for note in result["notes"]:
            self.note(note)
        self.stdout.write(json.dumps(result["outlook"], indent=2))

from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from kuiki.inventory.management.arguments import year
from kuiki.jobs.services import run_here
from kuiki.labels import Label, UserError
from kuiki.ui.commands import KuikiCommand

FAILED = Label("{count}件のファイルを読み込めませんでした。", "{count} of the files could not be loaded.")
NOTHING_READ = Label("読み込めるファイルがありませんでした。", "There was no file that Kuiki could load.")


class Command(KuikiCommand):
    help = "Recognise files or folders and load them as reference data"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("paths", nargs="+", type=Path, metavar="PATH")
        parser.add_argument("--year", type=year, help="the fiscal year of a file that states none")
        parser.add_argument("--queue", action="store_true", help="let a Celery worker that sees the same files do it")

    def handle(self, *args: Any, **options: Any) -> None:
        params = {"paths": [str(Path(path).resolve()) for path in options["paths"]], "year": options["year"]}
        result = run_here("load", params, queue=options["queue"])
        for line in result["notes"]:
            self.note(line)
        if result["failed"]:
            raise UserError(FAILED, count=result["failed"])
        if not result["read"]:
            raise UserError(NOTHING_READ)

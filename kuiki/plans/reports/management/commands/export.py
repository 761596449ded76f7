from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from kuiki.inventory.management.arguments import inventory_area, warn_if_outdated
from kuiki.jobs.services import run_here
from kuiki.labels import Label, UserError
from kuiki.plans.reports.formats import FORMATS
from kuiki.plans.reports.models import Export
from kuiki.ui.commands import KuikiCommand

NO_FOLDER = Label("保存先のフォルダー {folder} がありません。", "The folder {folder} does not exist.")
IS_FOLDER = Label("{path} はフォルダーです。ファイル名まで指定してください。", "{path} is a folder. Give a file name.")
WRITTEN = Label("{path} に保存しました。", "Wrote {path}.")


class Command(KuikiCommand):
    help = "Write an area's workbook or one of its documents"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--area", required=True, help="two digits for a prefecture, five or six for a municipality")
        parser.add_argument("--format", required=True, choices=list(FORMATS))
        parser.add_argument("--output", required=True, type=Path, metavar="FILE")
        parser.add_argument("--language", choices=["ja", "en"], default="ja", help="of the file; Japanese by default")
        parser.add_argument("--queue", action="store_true", help="let a Celery worker make the file")

    def handle(self, *args: Any, **options: Any) -> None:
        area, output = inventory_area(options["area"]), options["output"]
        if output.is_dir():
            raise UserError(IS_FOLDER, path=output)
        if not output.parent.is_dir():
            raise UserError(NO_FOLDER, folder=output.parent)
        params = {"area": area.code, "format": options["format"], "language": options["language"]}
        export = Export.objects.get(pk=run_here("export", params, area=area, queue=options["queue"])["export"])
        output.write_bytes(export.content)
        warn_if_outdated(self, area)
        self.note(WRITTEN.format(path=output))

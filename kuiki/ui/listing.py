"""Commands that print a table."""

import csv
import json
from collections.abc import Iterable, Sequence
from typing import Any

from django.core.management.base import CommandParser

from kuiki.ui.commands import KuikiCommand
from kuiki.ui.downloads import safe_cell


class ListingCommand(KuikiCommand):
    columns: Sequence[str] = ()
    formats: Sequence[str] = ("csv", "excel-csv", "json")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--format",
            choices=self.formats,
            default="csv",
            help="excel-csv adds the byte order mark that Japanese Excel needs",
        )

    def rows(self, **options: Any) -> Iterable[Sequence[Any]]:
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        rows = self.rows(**options)
        if options["format"] == "json":
            self.stdout.write(
                json.dumps([dict(zip(self.columns, row, strict=True)) for row in rows], ensure_ascii=False)
            )
            return
        if options["format"] == "excel-csv":
            self.stdout.write("\ufeff", ending="")
            rows = ([safe_cell(cell) for cell in row] for row in rows)
        writer = csv.writer(self.stdout, lineterminator="\n")
        writer.writerow(self.columns)
        writer.writerows(rows)

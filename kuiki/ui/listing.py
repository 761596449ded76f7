"""Commands that print a table."""

import csv
import json
from collections.abc import Iterable, Sequence
from typing import Any

from django.core.management.base import CommandParser

from kuiki.ui.commands import KuikiCommand


class ListingCommand(KuikiCommand):
    columns: Sequence[str] = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--format", choices=["csv", "json"], default="csv")

    def rows(self, **options: Any) -> Iterable[Sequence[Any]]:
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        rows = self.rows(**options)
        if options["format"] == "json":
            self.stdout.write(
                json.dumps([dict(zip(self.columns, row, strict=True)) for row in rows], ensure_ascii=False)
            )
            return
        writer = csv.writer(self.stdout, lineterminator="\n")
        writer.writerow(self.columns)
        writer.writerows(rows)

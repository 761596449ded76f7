from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from kuiki.areas import audit
from kuiki.areas.models import Topic
from kuiki.config.backups.saving import back_up
from kuiki.labels import Label
from kuiki.ui.commands import KuikiCommand, is_set_up

SAVED = Label(
    "バックアップを {path} に保存しました（{rows:,}行、{size:,.1f} MB）。",
    "Saved a backup in {path}: {rows:,} rows, {size:,.1f} MB.",
)


class Command(KuikiCommand):
    help = "Save the whole state in one file, while Kuiki runs"
    # The moment to back up is before an upgrade's `kuiki setup`.
    needs_setup = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        manifest = back_up(file)
        saved = SAVED.format(path=file, rows=manifest.rows, size=file.stat().st_size / 1e6)
        self.note(saved)
        if is_set_up():
            audit.record(Topic.SYSTEM, saved)

import sys
from pathlib import Path
from typing import Any

from django.core.management import CommandParser, call_command

from kuiki.areas import audit
from kuiki.areas.models import Topic
from kuiki.config.backups.archive import checked
from kuiki.config.backups.restoring import restore
from kuiki.labels import Label, UserError
from kuiki.ui.commands import KuikiCommand

QUESTION = Label(
    "現在のデータをすべて、{created} のバックアップで置き換えます。現在のデータは退避します。よろしいですか [y/N] ",
    "Replace all data with the backup of {created}? The present state is set aside first. [y/N] ",
)
DECLINED = Label("何も変更していません。", "Nothing was changed.")
SET_ASIDE = Label("復元前のデータは {path} に退避しました。", "The state before is set aside in {path}.")
RESTORED = Label(
    "{created} のバックアップを復元しました（{rows:,}行）。", "Restored the backup of {created}: {rows:,} rows."
)


class Command(KuikiCommand):
    help = "Replace the whole state with a backup's, setting the present state aside"
    needs_setup = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        with checked(file) as archive:
            manifest = archive.manifest
            if sys.stdin and sys.stdin.isatty():
                self.stderr.write(str(QUESTION.format(created=manifest.created)), style_func=str, ending="")
                self.stderr.flush()
                if sys.stdin.readline().strip().lower() not in ("y", "yes", "ｙ", "はい"):
                    raise UserError(DECLINED)
            aside = restore(archive)
        restored = RESTORED.format(created=manifest.created, rows=manifest.rows)
        audit.record(Topic.SYSTEM, restored)
        if aside:
            self.note(SET_ASIDE.format(path=aside))
        self.note(restored)
        # This release may bundle factors that the backup's did not.
        call_command("setup", stdout=self.stdout, stderr=self.stderr)

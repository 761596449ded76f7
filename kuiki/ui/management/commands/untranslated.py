import io
from pathlib import Path
from typing import Any

from babel.messages.catalog import Catalog
from babel.messages.pofile import write_po
from django.core.management import CommandParser

from kuiki.ui.commands import KuikiCommand
from kuiki.ui.translations import PACKAGE, disagreements, untranslated


class Command(KuikiCommand):
    help = "Print the messages that have no Japanese, as entries for a .po file"
    needs_setup = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("paths", nargs="*", type=Path, default=[PACKAGE], help="files or folders (default: all)")

    def handle(self, *args: Any, paths: list[Path], **options: Any) -> None:
        catalog = Catalog(locale="ja")
        for message in untranslated(paths):
            catalog.add(message.id, context=message.context).flags.clear()
        entries = io.BytesIO()
        write_po(entries, catalog, width=0, omit_header=True)
        self.stdout.write(entries.getvalue().decode(), ending="")
        for text, by_file in disagreements().items():
            self.note(f"Translated in more than one way, of which the first is used: {text!r} {by_file}")

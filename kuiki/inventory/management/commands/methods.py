from collections.abc import Iterable, Sequence
from typing import Any

from kuiki.inventory.catalogue_page import catalogue_page
from kuiki.inventory.methods.registry import METHODS, methods_of
from kuiki.ui.listing import ListingCommand


class Command(ListingCommand):
    help = "List the estimation methods"
    needs_setup = False
    columns = ("sector", "method", "category", "standard", "reference", "label_ja", "label_en")
    formats = (*ListingCommand.formats, "markdown")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["format"] == "markdown":
            self.stdout.write(catalogue_page())
        else:
            super().handle(*args, **options)

    def rows(self, **options: Any) -> Iterable[Sequence[Any]]:
        return [
            (
                sector,
                entry.id,
                entry.category,
                "yes" if entry.standard else "no",
                entry.reference,
                entry.label.ja,
                entry.label.en,
            )
            for sector in METHODS
            for entry in methods_of(sector)
        ]

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any

from django.core.management.base import CommandParser

from kuiki.factors.models import Edition, Factor
from kuiki.labels import Label, UserError
from kuiki.ui.listing import ListingCommand

NO_SUCH_EDITION = Label("公開済みの版「{name}」はありません。", "There is no published edition “{name}”.")
_DETAILS = ("notation", "year_from", "year_to", "publication", "table", "label_ja", "label_en", "note_ja", "note_en")


class Command(ListingCommand):
    help = "List the factors of the published editions"
    columns = ("edition", "key", "source_table", "value", "unit", *_DETAILS)

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--edition", help="only this edition")
        super().add_arguments(parser)

    def rows(self, **options: Any) -> Iterable[Sequence[Any]]:
        editions = Edition.objects.published()
        if options["edition"] and not (editions := editions.filter(name=options["edition"])):
            raise UserError(NO_SUCH_EDITION, name=options["edition"])
        return (
            (edition.name, factor.key, _source_table(factor), factor.value, factor.unit, *attrgetter(*_DETAILS)(factor))
            for edition in editions
            for factor in edition.factors.order_by("pk")
        )


def _source_table(factor: Factor) -> str:
    """A bare number is a table of the manual; other publications number their tables alike."""
    return factor.table if factor.publication == "manual" else f"{factor.publication} {factor.table}".strip()

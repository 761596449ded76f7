"""Reading editions from the database."""

from datetime import datetime
from functools import lru_cache

from kuiki.factors.models import PLAIN_FIELDS, Edition, Factor
from kuiki.factors.table import FactorRow, FactorTable
from kuiki.labels import Label, UserError

NO_EDITION = Label(
    "係数がインストールされていません。kuiki setup を実行してください。", "No factors are installed. Run “kuiki setup”."
)


def latest_edition() -> Edition:
    edition = Edition.objects.published().first()
    if edition is None:
        raise UserError(NO_EDITION)
    return edition


def edition_before(edition: Edition) -> Edition | None:
    """The one published before it; for a draft, the latest."""
    published = list(Edition.objects.published())
    later = published.index(edition) + 1 if edition in published else 0
    return published[later] if later < len(published) else None


def table_of(edition: Edition) -> FactorTable:
    """A published edition never changes, so each process reads it once."""
    if edition.published_at is None:
        return _read(edition.pk, edition.name)
    return _read_published(edition.pk, edition.name, edition.published_at)


@lru_cache(maxsize=8)
def _read_published(edition_id: int, name: str, published_at: datetime) -> FactorTable:
    return _read(edition_id, name)


def _read(edition_id: int, name: str) -> FactorTable:
    columns = ("key", "label_ja", "label_en", "note_ja", "note_en", *PLAIN_FIELDS)
    rows = Factor.objects.filter(edition_id=edition_id).order_by("pk").values_list(*columns)
    return FactorTable(
        FactorRow(key, Label(label_ja, label_en), *plain, note=Label(note_ja, note_en), edition=name)  # type: ignore[misc]
        for key, label_ja, label_en, note_ja, note_en, *plain in rows
    )

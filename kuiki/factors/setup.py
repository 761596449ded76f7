"""Installs the editions that come with Kuiki. One that is already installed is never touched."""

from django.db import transaction
from django.utils import timezone

from kuiki.factors.models import Edition, Factor
from kuiki.factors.table import bundled_editions, bundled_rows


def install(sample: bool = False) -> None:
    previous = None
    for name in bundled_editions():
        with transaction.atomic():
            previous = Edition.objects.filter(is_bundled=True, name__in=_names(name)).first() or _add(name, previous)


def _names(name: str) -> list[str]:
    """The second is for an installation whose administrator has given the first to an edition of their own."""
    return [name, f"{name} (Kuiki)"]


def _add(name: str, previous: Edition | None) -> Edition:
    free = next(each for each in _names(name) if not Edition.objects.filter(name=each).exists())
    edition = Edition.objects.create(name=free, is_bundled=True, based_on=previous)
    Factor.objects.bulk_create(Factor.from_row(row, edition) for row in bundled_rows(name))
    edition.published_at = timezone.now()
    edition.save()
    return edition

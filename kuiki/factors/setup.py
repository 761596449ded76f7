"""Installs the editions that come with Kuiki. One that is already installed is never touched."""

from django.db import transaction
from django.utils import timezone

from kuiki.factors.models import Edition, Factor
from kuiki.factors.table import bundled_editions, bundled_rows


def install(sample: bool = False) -> None:
    for name in bundled_editions():
        with transaction.atomic():
            edition, is_new = Edition.objects.get_or_create(name=name, defaults={"is_bundled": True})
            if is_new:
                Factor.objects.bulk_create(Factor.from_row(row, edition) for row in bundled_rows(name))
                edition.published_at = timezone.now()
                edition.save()

"""Installing the factors and the sample in a test's database, quickly."""

from functools import cache

from django.utils import timezone

from kuiki.areas.setup import install_areas
from kuiki.factors.models import Edition, Factor
from kuiki.factors.table import bundled_editions, bundled_rows
from kuiki.inventory import bulk

# One moment for all tests, so that the edition read in one serves the next.
PUBLISHED_AT = timezone.now()


@cache
def _columns(name):
    factors = [Factor.from_row(row, Edition(pk=0)) for row in bundled_rows(name)]
    names = [field.attname for field in Factor._meta.concrete_fields if field.name not in ("id", "edition")]
    return {name: [getattr(factor, name) for factor in factors] for name in names}


def install_factors():
    """What `kuiki setup` leaves, in a tenth of the time."""
    install_areas()
    for name in bundled_editions():
        edition, is_new = Edition.objects.get_or_create(name=name, defaults={"is_bundled": True})
        if is_new:
            bulk.insert(Factor, _columns(name), edition_id=edition.pk)
            edition.published_at = PUBLISHED_AT
            edition.save()

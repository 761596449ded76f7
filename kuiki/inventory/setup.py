"""Installs the fictional sample."""

from django.db import transaction

from kuiki.areas.models import Area
from kuiki.inventory import observations
from kuiki.inventory.models import Revision
from kuiki.inventory.pins import change_settings
from kuiki.inventory.runs import compute
from kuiki.inventory.sample import sample_choices, sample_rows
from kuiki.inventory.sample.world import MUNICIPALITIES, PREFECTURE, REGIONS, SOURCE, YEARS
from kuiki.inventory.values import Value


@transaction.atomic
def install(sample: bool = False) -> None:
    """A sample that is already there stays as its users left it."""
    if not sample or Revision.objects.filter(kind=Revision.Kind.SAMPLE).exists():
        return
    for region in REGIONS:
        fields = {
            "name": region.label.ja,
            "name_en": region.label.en,
            "kind": region.kind,
            "parent_id": region.parent,
            "area_class": region.area_class,
            "municipality_count": region.expected_parts if region.kind == "prefecture" else None,
            "is_sample": True,
        }
        Area.objects.update_or_create(code=region.code, defaults=fields)
    values = [
        Value(
            row.area,
            indicator,
            row.year,
            row.breakdown,
            row.value,
            row.key,
            row.unit,
            row.source,
            row.note,
            row.uncertainty,
        )
        for indicator, row in sample_rows()
    ]
    observations.save(values, None, kind=Revision.Kind.SAMPLE, description=SOURCE)
    areas = Area.objects.filter(code__in=[PREFECTURE, *MUNICIPALITIES])
    for area in areas:
        choices = sample_choices(area.code)
        change_settings(area, methods=choices.methods, options=choices.options)
    compute([area.code for area in areas], YEARS)

"""Installs the fictional sample."""

from django.db import transaction

from kuiki.areas.models import Area
from kuiki.inventory import observations
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.figures import Figures
from kuiki.inventory.methods.indicators import PUBLISHED_EMISSIONS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.models import Revision
from kuiki.inventory.pins import change_settings, next_pins_of
from kuiki.inventory.runs import compute
from kuiki.inventory.sample import sample_choices, sample_rows
from kuiki.inventory.sample.world import ISLAND, MUNICIPALITIES, PREFECTURE, REGIONS, SOURCE, YEARS
from kuiki.inventory.store import StoredDataset, geography_at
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
    published = _publish()
    areas = Area.objects.filter(code__in=[PREFECTURE, *MUNICIPALITIES])
    for area in areas:
        choices = sample_choices(area.code)
        # The standard method is named, or the published figure would take the place of its explanation.
        change_settings(area, methods={**published.get(area.code, {}), **choices.methods}, options=choices.options)
    compute([area.code for area in areas], YEARS)


def _publish() -> dict[str, dict[str, str]]:
    """Fictional Ministry's figures, made by the standard method as the real ones are; the island has none.

    Returns the methods used, by area and sector.
    """
    pins, codes = next_pins_of([PREFECTURE])[PREFECTURE], [code for code in MUNICIPALITIES if code != ISLAND]
    figures = Figures(StoredDataset(pins.revision), geography_at(pins.revision, codes))
    values, methods = [], dict[str, dict[str, str]]()
    for figure in Evaluation(Inputs(figures, pins.factors(), codes, YEARS, pins.choices)).figures():
        if figure.gas == "CO2" and figure.t_co2e is not None:
            cell = (figure.area, PUBLISHED_EMISSIONS.id, figure.year, figure.sector)
            values.append(Value(*cell, figure.t_co2e, "", "t-CO2", SOURCE))
            methods.setdefault(figure.area, {})[figure.sector] = figure.method
    observations.save(values, None, kind=Revision.Kind.SAMPLE, description=SOURCE)
    return methods

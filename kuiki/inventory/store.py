"""The stored data and areas as they stood at one revision, in the form that methods read."""

from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import Any

from django.db.models import F, Q

from kuiki.areas.models import SAMPLE_NATION, SAMPLE_PREFECTURE, Area, Kind
from kuiki.inventory import bulk
from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.methods.dataset import Geography, Region, Row
from kuiki.inventory.methods.indicators import POPULATION, PORT_TONNAGE, VEHICLES
from kuiki.inventory.models import REFERENCE, Observation, Revision, Source
from kuiki.inventory.observations import own_rows, stored_values
from kuiki.inventory.values import Value
from kuiki.labels import Label

PREFECTURE_COUNT = 47
_NATIONAL_DENOMINATORS = (POPULATION.id, VEHICLES.id, PORT_TONNAGE.id)
_TABLE = Observation._meta.db_table


class StoredDataset:
    """Reference data, with the values of `owner` taking precedence."""

    def __init__(self, revision: int, owner: str | None = None) -> None:
        self.revision, self.owner = revision, owner
        self._sources: dict[int, str] = {}

    def rows(self, indicator: str, areas: Sequence[str], years: Collection[int] | None = None) -> list[Row]:
        found = []
        # Adding zero has the index searched once for each area, and not once for each area and year.
        in_years = "" if years is None else f"AND year + 0 IN ({bulk.placeholders(years) or 'NULL'})"
        for batch in bulk.batches(map(str, areas)):
            found += bulk.select(
                f'SELECT area, year, breakdown, value, "key", unit, source_id, owner, note, uncertainty FROM {_TABLE} '
                f"WHERE area IN ({bulk.placeholders(batch)}) AND indicator = %s {in_years} AND owner IN (%s, %s) "
                "AND added_id <= %s AND (removed_id IS NULL OR removed_id > %s)",
                [*batch, indicator, *(years or ()), REFERENCE, self.owner or REFERENCE, self.revision, self.revision],
            )
        for ids in bulk.batches({row[6] for row in found} - self._sources.keys()):
            self._sources.update(Source.objects.filter(pk__in=ids).values_list("pk", "text"))
        if self.owner and (own := {row[:3] for row in found if row[7]}):
            found = [row for row in found if row[7] or row[:3] not in own]
        sources, make = self._sources, tuple.__new__
        return [make(Row, (*row[:6], sources[row[6]], row[7] or None, *row[8:])) for row in found]


def geography_at(revision: int, including: Collection[str] = ()) -> Geography:
    """The areas known at a revision, so that one added later does not upset an earlier sum."""
    areas = Area.objects.exclude(kind=Kind.WARD)
    columns = ("code", "name", "name_en", "kind", "parent_id", "area_class", "municipality_count", "has_statistics")
    asked = set(including)
    rows = areas.values_list("since_revision", *columns)
    return _geography(tuple(row[1:] for row in rows if row[0] <= revision or row[1] in asked))


@lru_cache(maxsize=4)
def _geography(rows: tuple[tuple[Any, ...], ...]) -> Geography:
    """Making it costs three times as much as reading its rows, which seldom change."""
    return Geography(
        Region(
            code,
            Label(name, name_en or name),
            kind,
            parent,
            area_class,
            PREFECTURE_COUNT if kind == Kind.NATION else count or 0,
            has_statistics,
        )
        for code, name, name_en, kind, parent, area_class, count, has_statistics in rows
    )


def years_with_data(areas: Sequence[str]) -> set[int]:
    """Years that may have an inventory; evaluating them shows which do."""
    undated = [name for name, indicator in INDICATORS.items() if not indicator.dates_inventory]
    years: set[int] = set()
    for batch in bulk.batches(areas):
        rows = Observation.objects.filter(area__in=batch).exclude(indicator__in=undated)
        years.update(rows.values_list("year", flat=True).distinct())
    return years


def has_changed_since(revision: int, area: Area) -> bool:
    """Whether any data that could reach the area's inventory has changed."""
    later = Q(added__gt=revision) | Q(removed__gt=revision)
    return own_rows(area.code).filter(later).exists() or reference_changed_since(revision, area)


def reference_changed_since(revision: int, area: Area) -> bool:
    later = Q(added__gt=revision) | Q(removed__gt=revision)
    nearby = Area.objects.filter(Q(code__startswith=area.code[:2]) | Q(code=area.nation_code)).values("code")
    if not Revision.objects.filter(pk__gt=revision, area=None).exists():
        return False
    changed = Observation.objects.filter(later, owner=REFERENCE)
    return changed.filter(area__in=nearby).exists() or changed.filter(_in_national_sums(area.nation_code)).exists()


def _in_national_sums(nation: str) -> Q:
    """The rows of any prefecture that add up to a national denominator, in years with no national figure."""
    of_sample = Q(code__startswith=SAMPLE_PREFECTURE)
    areas = Area.objects.filter(of_sample if nation == SAMPLE_NATION else ~of_sample).exclude(code=SAMPLE_NATION)
    national = Observation.objects.filter(area=nation, owner=REFERENCE, removed=None)
    summed = Q()
    for name in _NATIONAL_DENOMINATORS:
        summed |= Q(indicator=name) & ~Q(year__in=national.filter(indicator=name).values("year"))
    return Q(area__in=areas.values("code"), indicator__in=_NATIONAL_DENOMINATORS) & summed


def values_in_force(areas: Sequence[str], year: int | None = None, indicator: str | None = None) -> Iterator[Value]:
    """Each area's current values about itself: its own where it has them, else the reference data."""
    rows = Observation.objects.filter(Q(owner=REFERENCE) | Q(owner=F("area")), removed=None)
    rows = rows.filter(
        **{name: wanted for name, wanted in (("year", year), ("indicator", indicator)) if wanted is not None}
    )
    for batch in bulk.batches(sorted(areas), 200):
        # Own rows come last, and so take the place of reference rows.
        values = {row.value.cell: row.value for row in stored_values(rows.filter(area__in=batch).order_by("owner"))}
        yield from sorted(values.values(), key=lambda value: (value.area, value.year, value.indicator, value.breakdown))

"""Storing the areas and code changes that a file of reference data lists."""

from collections import Counter
from typing import Any

from django.db.models import Exists, OuterRef

from kuiki.areas.models import Area, CodeChange, Kind
from kuiki.inventory.models import Observation, Revision, Run
from kuiki.inventory.readers import Reading


def store_areas(reading: Reading, revision: Revision) -> int:
    """Only the official list renames an area; other files add areas and fill in what is blank."""
    if not reading.areas:
        return 0
    names = ("name", "name_kana", "district", "area_class", "peer_group", "has_statistics")
    known: dict[str, Any] = {row["code"]: row for row in Area.objects.order_by().values("code", "kind", *names)}
    old_codes = set(CodeChange.objects.values_list("old_code", flat=True))
    new, changed = [], 0
    for row in reading.areas:
        stated = {name: value for name in names if (value := getattr(row, name)) is not None}
        if row.code not in known:
            if (row.code not in old_codes or reading.complete_list) and row.code[:2] in known:
                parent = row.parent or row.code[:2]
                new.append(Area(row.code, kind=row.kind, parent_id=parent, since_revision=revision.pk, **stated))
        elif row.kind == known[row.code]["kind"] != Kind.PREFECTURE:
            stored = known[row.code]
            fixed = () if reading.complete_list else [name for name in names[:3] if stored[name]]
            if news := {name: value for name, value in stated.items() if name not in fixed and value != stored[name]}:
                changed += Area.objects.filter(code=row.code).update(**news)
    Area.objects.bulk_create(new)
    if reading.complete_list:
        counted = (row for row in reading.areas if row.kind == "municipality" and row.has_statistics is not False)
        for code, count in Counter(row.code[:2] for row in counted).items():
            changed += Area.objects.filter(code=code).exclude(municipality_count=count).update(municipality_count=count)
    return len(new) + changed


def remove_unused_areas(revision: Revision) -> int:
    """After an import is undone, take back the areas that it added and that nothing has come to rely on."""
    # A run made since counts them in its sums, and must still be explained.
    if revision.area_id or Run.objects.filter(revision__gte=revision.pk).exists():
        return 0
    with_values = Observation.objects.filter(area=OuterRef("pk"), removed=None)
    unused = Area.objects.filter(~Exists(with_values), since_revision=revision.pk)
    for relation in Area._meta.get_fields(include_hidden=True):
        if relation.auto_created and not relation.concrete and relation.related_model is not Area:
            pointing = relation.related_model._base_manager.filter(**{relation.field.name: OuterRef("pk")})  # type: ignore[union-attr]
            unused = unused.exclude(Exists(pointing))
    # Wards go first, as they point to their cities.
    batches = (unused.filter(kind=Kind.WARD), unused.filter(children=None))
    return sum(areas.delete()[1].get(Area._meta.label, 0) for areas in batches)


def store_code_changes(reading: Reading) -> int:
    known = dict(CodeChange.objects.values_list("old_code", "new_code")) if reading.code_changes else {}
    news = [change for change in reading.code_changes if known.get(change.old_code) != change.new_code]
    for old_code, new_code, old_name, date in news:
        CodeChange.objects.update_or_create(
            old_code=old_code, defaults={"new_code": new_code, "old_name": old_name, "effective": date}
        )
    return len(news)

"""Storing the outlines of a boundary file, and finding them under today's codes."""

from collections.abc import Collection

from django.db.models import QuerySet

from kuiki.areas.codes import Successors
from kuiki.inventory.models import Revision
from kuiki.inventory.readers import Reading
from kuiki.inventory.readers.directory import city_of_ward, is_ward
from kuiki.rollup.models import Boundary

Ring = list[int]


def _standing() -> QuerySet[Boundary]:
    return Boundary.objects.filter(revision__undone_by=None).order_by("revision")


def store(reading: Reading, revision: Revision) -> int:
    """A file is stored whole if any outline differs, as a city's wards must all come from one file."""
    stored = dict(_standing().filter(code__in=reading.outlines).values_list("code", "rings"))
    changed = sum(rings != stored.get(code) for code, rings in reading.outlines.items())
    if changed:
        rows = (Boundary(revision=revision, code=code, rings=rings) for code, rings in reading.outlines.items())
        Boundary.objects.bulk_create(rows, batch_size=200)
    return changed


def outlines(codes: Collection[str]) -> dict[str, list[Ring]]:
    """Each municipality's rings from the latest file that has it, with those of its wards and predecessors."""
    successors, wanted = Successors.load(), set(codes)
    latest: dict[str, tuple[int, list[int]]] = {}
    for pk, revision, written in _standing().values_list("pk", "revision", "code"):
        code = successors.resolve(written)
        code = city_of_ward(code) if is_ward(code) else code
        if code in wanted:
            if code not in latest or latest[code][0] != revision:
                latest[code] = (revision, [])
            latest[code][1].append(pk)
    ids = [pk for _, parts in latest.values() for pk in parts]
    rings = dict(Boundary.objects.filter(pk__in=ids).values_list("pk", "rings"))
    return {code: [ring for pk in parts for ring in rings[pk]] for code, (_, parts) in latest.items()}

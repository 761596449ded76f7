"""Changing the stored data. Every change is one revision, applied whole or not at all."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any, NamedTuple

from django.db import connection, transaction
from django.db.models import Max, Q, QuerySet

from kuiki.areas import audit
from kuiki.areas.models import Area, Topic
from kuiki.factors.editions import latest_edition, table_of
from kuiki.inventory import bulk
from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.models import REFERENCE, Observation, Revision, Source, StoredFile
from kuiki.inventory.values import Cell, Value, check
from kuiki.labels import Label, UserError

_WRITE_LOCK = 0x4B55494B
_FIELDS = ("area", "indicator", "year", "breakdown", "value", "key", "unit", "source__text", "note", "uncertainty")
CONFLICT = Label(
    "編集している間に、他の人が{count}件の値を変更しました。保存はしていません。",
    "Someone else changed {count} of these values while you were editing. Nothing was saved.",
)
ALREADY_UNDONE = Label("この変更はすでに取り消されています。", "This change has already been undone.")
RECORDED = Label(
    "{kind}：{title}（新規{new:,}件、変更{changed:,}件、削除{removed:,}件。変更番号{number}）",
    "{kind}: {title} ({new:,} new, {changed:,} changed, {removed:,} removed; revision {number})",
)


class Stored(NamedTuple):
    id: int
    value: Value


class Conflict(UserError):
    """`theirs` holds what is stored now for each cell that changed; None if it was removed."""

    def __init__(self, theirs: dict[Cell, Stored | None]) -> None:
        self.theirs = theirs
        super().__init__(CONFLICT, count=len(theirs))


@dataclass
class Difference:
    new: list[Value] = field(default_factory=list)
    changed: list[tuple[Stored, Value]] = field(default_factory=list)
    removed: list[Stored] = field(default_factory=list)
    unchanged: int = 0

    def __bool__(self) -> bool:
        return bool(self.new or self.changed or self.removed)


def latest_revision() -> int:
    return Revision.objects.aggregate(latest=Max("pk"))["latest"] or 0


@contextmanager
def writing() -> Iterator[None]:
    """One writer at a time, so that revisions take effect in the order of their numbers."""
    with transaction.atomic():
        if connection.vendor == "postgresql":  # SQLite's transactions are exclusive already
            bulk.select("SELECT pg_advisory_xact_lock(%s)", [_WRITE_LOCK])
        yield


def owner_of(cell: Cell, owner: Area | None) -> str:
    """Confidential values belong to the area they are about, even when an administrator loads them."""
    if owner:
        return owner.code
    return cell[0] if INDICATORS[cell[1]].confidential else REFERENCE


def stored_values(rows: QuerySet[Observation]) -> list[Stored]:
    return [Stored(row[0], Value(*row[1:])) for row in rows.values_list("pk", *_FIELDS)]


def in_layer(cells: Iterable[Cell | Value], owner: Area | None) -> dict[Cell, Stored]:
    """What one layer holds now for these cells, or for those of these values."""
    asked = list(cells)
    found: dict[Cell, Stored] = {}
    codes, indicators, years = (set(map(itemgetter(position), asked)) for position in range(3))
    confidential = [name for name in indicators if INDICATORS[name].confidential]
    layer = Q(owner=owner.code) if owner else Q(owner=REFERENCE) | Q(indicator__in=confidential)
    for areas in bulk.batches(codes):
        rows = Observation.objects.filter(layer, area__in=areas, indicator__in=indicators, year__in=years, removed=None)
        for owner_code, row_id, *fields in rows.values_list("owner", "pk", *_FIELDS):
            value = Value(*fields)
            if owner_code == owner_of(value.cell, owner):
                found[value.cell] = Stored(row_id, value)
    wanted = {each[:4] for each in asked} if found else set()
    return {cell: row for cell, row in found.items() if cell in wanted}


def compare(
    values: Sequence[Value],
    owner: Area | None,
    *,
    remove: Sequence[Cell] = (),
    seen: Mapping[Cell, int | None] | None = None,
    source_counts: bool = True,
) -> Difference:
    """Check the values and set them against their layer; `owner` None is the reference layer.

    `seen` gives the id of the row that the editor was looking at, so that a change made meanwhile is
    a Conflict. Without `source_counts`, the same number from another source is no change.
    """
    check(values, set(Area.objects.values_list("code", flat=True)), table_of(latest_edition()))
    stored = in_layer([*values, *remove], owner)
    difference = Difference(removed=[stored[cell] for cell in remove if cell in stored])
    for value in values:
        old = stored.get(value[:4]) if stored else None
        if old is None:
            difference.new.append(value)
        elif old.value[4:10] != value[4:10] and (source_counts or not old.value.is_same_amount(value)):
            difference.changed.append((old, value))
        else:
            difference.unchanged += 1
    if seen is not None:
        touched = [value.cell for value in difference.new] + [old.value.cell for old, _ in difference.changed]
        now = {cell: stored.get(cell) for cell in touched + [old.value.cell for old in difference.removed]}
        if theirs := {cell: row for cell, row in now.items() if cell in seen and seen[cell] != (row and row.id)}:
            raise Conflict(theirs)
    return difference


def save(
    values: Sequence[Value],
    owner: Area | None,
    *,
    remove: Sequence[Cell] = (),
    seen: Mapping[Cell, int | None] | None = None,
    kind: str = Revision.Kind.ENTRY,
    **about: Any,
) -> Revision | None:
    """Store the values as one revision; None if nothing changes. `about` is as for `open_revision`."""
    with writing():
        difference = compare(values, owner, remove=remove, seen=seen)
        return apply(difference, open_revision(kind, owner, **about)) if difference else None


def open_revision(
    kind: str,
    owner: Area | None,
    *,
    user: Any = None,
    description: str = "",
    file_name: str = "",
    content: bytes | None = None,
) -> Revision:
    """Call inside `writing()`."""
    digest = hashlib.sha256(content).hexdigest() if content is not None else None
    if digest and not StoredFile.objects.filter(pk=digest).exists():
        StoredFile.objects.create(sha256=digest, content=content or b"")
    return Revision.objects.create(
        kind=kind, area=owner, user=user, description=description, file_name=file_name, file_id=digest
    )


def apply(difference: Difference, revision: Revision) -> Revision:
    """Call inside the same `writing()` in which the difference was found."""
    for ids in bulk.batches(old.id for old in [*(old for old, _ in difference.changed), *difference.removed]):
        Observation.objects.filter(pk__in=ids).update(removed=revision)
    values = [*difference.new, *(value for _, value in difference.changed)]
    if values:
        columns: dict[str, Sequence[Any]] = dict(zip(Value._fields, zip(*values, strict=True), strict=True))
        sources = _source_ids(set(columns["source"]))
        columns["source_id"] = [sources[text] for text in columns["source"]]
        is_plain = not any(INDICATORS[name].confidential for name in set(columns["indicator"]))
        owners = (owner_of(value.cell, revision.area) for value in values)
        columns["owner"] = [revision.area_id or REFERENCE] * len(values) if is_plain else list(owners)
        del columns["source"], columns["place"]
        bulk.insert(Observation, columns, added_id=revision.pk)
    revision.new_count, revision.changed_count = len(difference.new), len(difference.changed)
    revision.removed_count = len(difference.removed)
    revision.save()
    _record(revision, {value.indicator for value in [*values, *(old.value for old in difference.removed)]})
    return revision


def _record(revision: Revision, indicators: set[str]) -> None:
    names = [INDICATORS[name].label for name in sorted(indicators)]
    listed = Label.join([*names[:3], Label.plain("…")] if names[3:] else names)
    sentence = RECORDED.format(
        kind=audit.in_both(revision.get_kind_display),
        title=revision.file_name or listed or revision.description,
        new=revision.new_count,
        changed=revision.changed_count,
        removed=revision.removed_count,
        number=revision.pk,
    )
    audit.record(Topic.DATA, sentence, revision.user, revision.area)


def _source_ids(texts: set[str]) -> dict[str, int]:
    ids: dict[str, int] = {}
    for batch in bulk.batches(texts):
        ids.update(Source.objects.filter(text__in=batch).values_list("text", "pk"))
    created = Source.objects.bulk_create(Source(text=text) for text in texts - set(ids))
    return ids | {source.text: source.pk for source in created}


def undo(revision: Revision, user: Any = None) -> Revision:
    """Put back what a revision replaced, as a new revision. A value changed again since then stays."""
    with writing():
        if Revision.objects.filter(undoes=revision).exists():
            raise UserError(ALREADY_UNDONE)
        rows = Observation.objects.all() if revision.area_id is None else own_rows(revision.area_id)
        earlier = {old.value.cell: old.value for old in stored_values(rows.filter(removed=revision))}
        written = {row.value.cell: row for row in stored_values(rows.filter(added=revision))}
        now = in_layer([*earlier, *written], revision.area)
        standing = [row for cell, row in written.items() if now.get(cell) == row]
        difference = Difference(
            new=[value for cell, value in earlier.items() if cell not in written and cell not in now],
            changed=[(row, earlier[row.value.cell]) for row in standing if row.value.cell in earlier],
            removed=[row for row in standing if row.value.cell not in earlier],
        )
        undoing = open_revision(
            Revision.Kind.UNDO, revision.area, user=user, description=revision.file_name or revision.description
        )
        undoing.undoes = revision
        return apply(difference, undoing)


def own_rows(code: str) -> QuerySet[Observation]:
    # The second condition repeats that of the partial index, which SQLite needs in order to use it.
    return Observation.objects.filter(~Q(owner=REFERENCE), owner=code)


def history(cell: Cell, owner: Area) -> QuerySet[Observation]:
    """Every value that the cell has had, own and reference, newest first."""
    area, indicator, year, breakdown = cell
    rows = Observation.objects.filter(area=area, indicator=indicator, year=year, breakdown=breakdown)
    return (
        rows.filter(owner__in=[REFERENCE, owner.code])
        .select_related("source", "added__user", "removed__user")
        .order_by("-pk")
    )

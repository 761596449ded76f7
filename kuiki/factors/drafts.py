"""Making a new edition: copy, change, publish. Every route to a draft's rows goes through `change`."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from django.db import IntegrityError, transaction
from django.utils import timezone

from kuiki.areas import audit
from kuiki.areas.models import Topic
from kuiki.factors import locks
from kuiki.factors.checks import Entry, InvalidFactors, check, lacking, needed_keys
from kuiki.factors.differences import Difference, differences, merge
from kuiki.factors.editions import edition_before, table_of
from kuiki.factors.files import Defaults, read_factors
from kuiki.factors.models import Change, Edition, Factor
from kuiki.factors.suppliers import is_supplier_key
from kuiki.factors.table import FactorRow, FactorTable, bundled_table, line_of
from kuiki.labels import Label, UserError

_BATCH = 500
NAME_TAKEN = Label("「{name}」という名前の版はすでにあります。", "There is already an edition named “{name}”.")
GONE = Label("この下書きは削除されています。", "This draft has been deleted.")
ROW_CHANGED = Label(
    "編集している間に、他の人がこの行を変更しました。保存はしていません。行を開き直してください。",
    "Someone else changed this row while you were editing. Nothing was saved. Open the row again.",
)
REVIEW_OUTDATED = Label(
    "確認している間に、下書きが変更されたか、別の版が公開されました。差分をもう一度確認してください。",
    "While you were reviewing, the draft was changed or another edition was published. Review the difference again.",
)
NOTHING_NEW = Label("前の版との違いがないため、公開できません。", "The draft is the same as the edition before it.")
UNCONFIRMED = Label(
    "確認が必要な変更が{count}件残っています（{first} など）。値と単位を出典で確かめ、チェックを入れてください。",
    "Changes still to be confirmed: {count}, such as {first}. Check value and unit against the source, and tick each.",
)
COPIED = Label("版「{source}」から下書き「{name}」を作成しました。", "Made the draft “{name}” from “{source}”.")
DISCARDED = Label("下書き「{name}」を削除しました。", "Deleted the draft “{name}”.")
EDITED = Label("「{name}」：{counts}{origin}", "“{name}”: {counts} {origin}")
NOW_PUBLISHED = Label(
    "版「{name}」を公開しました（変更{count:,}行）。", "Published “{name}”. Rows that differ: {count:,}."
)


@dataclass(frozen=True)
class Counts:
    added: int
    changed: int
    removed: int

    @property
    def sentence(self) -> Label:
        sentence = Label(
            "下書きに保存しました（追加{added}行、変更{changed}行、削除{removed}行）。",
            "Saved in the draft. Rows added: {added}, changed: {changed}, deleted: {removed}.",
        )
        return sentence.format(**vars(self))


@contextmanager
def _editing(draft: Edition) -> Iterator[Edition]:
    """The draft as it is now, held against other writers."""
    with transaction.atomic():
        current = Edition.objects.select_for_update().filter(pk=draft.pk).first()
        if current is None or current.is_published:
            raise UserError(locks.PUBLISHED if current else GONE)
        yield current


def _save_named(edition: Edition) -> None:
    try:
        with transaction.atomic():
            edition.save()
    except IntegrityError:
        raise UserError(NAME_TAKEN, name=edition.name) from None


@transaction.atomic
def copy(source: Edition, name: str, description: str = "") -> Edition:
    """A draft with the source's rows, and those that methods newer than the source need."""
    draft = Edition(name=name, description=description, based_on=source)
    _save_named(draft)
    table = table_of(source)
    needed = _needed_rows(table.rows)
    Factor.objects.bulk_create(Factor.from_row(row, draft) for row in [*table, *needed])
    Change.objects.bulk_create(
        _record(draft, None, Change.Kind.BROUGHT_IN, Difference(None, row), row.edition) for row in needed
    )
    audit.record(Topic.FACTORS, COPIED.format(name=name, source=source.name))
    return draft


def _needed_rows(present: Collection[str]) -> list[FactorRow]:
    return [row for key in needed_keys() if key not in present for row in bundled_table().rows[key]]


def describe(draft: Edition, name: str, description: str) -> None:
    with _editing(draft) as current:
        current.name, current.description = name, description
        _save_named(current)


def discard(draft: Edition) -> None:
    with _editing(draft) as current:
        current.delete()
        audit.record(Topic.FACTORS, DISCARDED.format(name=current.name))


def change(
    draft: Edition,
    entries: Sequence[Entry],
    user: Any,
    *,
    replacing: Collection[FactorRow] | None = None,
    whole: bool = False,
    kind: str = Change.Kind.ENTRY,
    origin: str = "",
) -> Counts:
    """Check the entries and store them, all or none.

    An entry takes the place of the row with its key and first year. With `replacing`, only those rows go, and they
    must still be as the editor saw them. With `whole`, every row that is not entered goes.
    """
    with _editing(draft) as current:
        factors = list(current.factors.order_by("pk"))
        ids = {(factor.key, factor.year_from): factor.pk for factor in factors}
        stored = {row.start: row for row in (factor.to_row("") for factor in factors)}
        if any(stored.get(row.start) != row.content for row in replacing or ()):
            raise UserError(ROW_CHANGED)
        new = {entry.row.start: entry.row.content for entry in entries}
        leaving = set(stored) if whole else set(new) if replacing is None else {row.start for row in replacing}
        check(entries, (row for start, row in stored.items() if start not in leaving), FactorTable(stored.values()))

        touched = [start for start in stored | new if (start in leaving or start in new)]
        pairs = {start: (stored.get(start), new.get(start)) for start in touched if stored.get(start) != new.get(start)}
        _write(current, pairs, ids)
        Change.objects.bulk_create(_record(current, user, kind, Difference(*pair), origin) for pair in pairs.values())
        added, removed = (sum(pair[side] is None for pair in pairs.values()) for side in (0, 1))
        counts = Counts(added, len(pairs) - added - removed, removed)
        if pairs:
            audit.record(Topic.FACTORS, EDITED.format(name=current.name, counts=counts.sentence, origin=origin), user)
    return counts


def _write(draft: Edition, pairs: dict[Any, tuple[FactorRow | None, FactorRow | None]], ids: dict[Any, int]) -> None:
    outgoing = [ids[start] for start in pairs if start in ids]
    for first in range(0, len(outgoing), _BATCH):
        Factor.objects.filter(pk__in=outgoing[first : first + _BATCH]).delete()
    incoming = {start: Factor.from_row(row, draft) for start, (_, row) in pairs.items() if row}
    for start, factor in incoming.items():
        factor.pk = ids.get(start)  # a changed row keeps its place in the order
    Factor.objects.bulk_create(incoming.values())


def _record(draft: Edition, user: Any, kind: str, difference: Difference, origin: str = "") -> Change:
    before, after = (line_of(row) if row else None for row in (difference.old, difference.new))
    return Change(
        edition=draft, user=user, kind=kind, origin=origin, key=difference.row.key, before=before, after=after
    )


def enter_years(draft: Edition, entries: Sequence[Entry], user: Any, **about: Any) -> Counts:
    """Store rows of one year each. A row that covered such a year among others keeps the others."""
    with _editing(draft) as current:
        table = table_of(current)
        years: dict[FactorRow, set[int]] = {}
        for entry in entries:
            for covering in filter(entry.row.overlaps, table.rows.get(entry.row.key, ())):
                years.setdefault(covering, set()).add(entry.row.year_from or 0)
        rest = [Entry(part) for row, taken in years.items() for part in _without(row, sorted(taken))]
        return change(current, [*rest, *entries], user, replacing=years, **about)


def _without(row: FactorRow, years: list[int]) -> Iterator[FactorRow]:
    firsts, lasts = [row.year_from, *(year + 1 for year in years)], [*(year - 1 for year in years), row.year_to]
    for first, last in zip(firsts, lasts, strict=True):
        if first is None or last is None or first <= last:
            yield replace(row, year_from=first, year_to=last)


def load(draft: Edition, name: str, content: bytes, defaults: Defaults, user: Any, *, whole: bool = False) -> Counts:
    """Read a file into the draft. With `whole`, rows that are not in the file are deleted."""
    entries = read_factors(name, content, table_of(draft), defaults)
    about: dict[str, Any] = {"kind": Change.Kind.IMPORT, "origin": name}
    rows = [entry.row for entry in entries]
    if not whole and all(is_supplier_key(row.key) and row.year_from and row.year_from == row.year_to for row in rows):
        return enter_years(draft, entries, user, **about)
    return change(draft, entries, user, whole=whole, **about)


def lineage(edition: Edition | None) -> list[Edition]:
    """The edition, the one it was copied from, and so on."""
    return [edition, *lineage(edition.based_on)] if edition else []


def bring_in(draft: Edition, other: Edition, user: Any) -> tuple[Counts, list[str]]:
    """Add the changes of an edition published meanwhile. Returns also the keys at which the draft's own were kept."""
    with _editing(draft) as current:
        theirs = lineage(other)
        ancestor = next((each for each in lineage(current) if each in theirs), None)
        rows, conflicts = merge(table_of(ancestor) if ancestor else FactorTable(()), table_of(current), table_of(other))
        entries = list(map(Entry, [*rows, *_needed_rows({row.key for row in rows})]))
        counts = change(current, entries, user, whole=True, kind=Change.Kind.BROUGHT_IN, origin=other.name)
        current.based_on = other
        current.save()
    return counts, conflicts


def review_token(draft: Edition) -> str:
    """Names what a reviewer saw: this state of the draft against that edition."""
    before = edition_before(draft)
    return f"{draft.version}:{before.pk if before else ''}"


def difference_from_before(edition: Edition) -> list[Difference]:
    before = edition_before(edition)
    return differences(table_of(before), table_of(edition)) if before else []


def publish(draft: Edition, user: Any, token: str, confirmed: Collection[str] = ()) -> Edition:
    """`token` is the `review_token` that the reviewer saw, and `confirmed` the ids of the differences they ticked."""
    with transaction.atomic():
        # Two drafts published at once would each have been reviewed without the other.
        list(Edition.objects.order_by("pk").select_for_update(no_key=True).values_list("pk"))
        with _editing(draft) as current:
            if token != review_token(current):
                raise UserError(REVIEW_OUTDATED)
            present = set(current.factors.values_list("key", flat=True))
            if problems := lacking(key for key in needed_keys() if key not in present):
                raise InvalidFactors(problems)
            if not (found := difference_from_before(current)):
                raise UserError(NOTHING_NEW)
            doubtful = [difference for difference in found if difference.doubts]
            if waiting := [difference for difference in doubtful if difference.id not in confirmed]:
                raise UserError(UNCONFIRMED, count=len(waiting), first=waiting[0].row.key)
            Change.objects.bulk_create(_record(current, user, Change.Kind.CONFIRMED, each) for each in doubtful)
            current.published_at, current.published_by = timezone.now(), user
            current.save()
            audit.record(Topic.FACTORS, NOW_PUBLISHED.format(name=current.name, count=len(found)), user)
    return current

"""An area's changes to its values and to its choices, as one list."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import Any

from django.urls import reverse

from kuiki.areas.models import Area
from kuiki.inventory.entry.changes import choose
from kuiki.inventory.methods.choices import Choices
from kuiki.inventory.models import InventorySettings, Revision
from kuiki.inventory.pins import settings_of
from kuiki.inventory.setting_words import Setting, changes_between, describe, flattened
from kuiki.labels import Label

_CHOICE = Label("手法・設定の変更", "Choice changed")


@dataclass(frozen=True)
class Entry:
    when: datetime
    user: Any
    title: Label | str
    kind: Label | str
    undo_url: str  # empty once there is nothing left to undo
    url: str = ""


def revision_entry(revision: Revision) -> Entry:
    url, kind = reverse("inventory:change", args=[revision.area_id, revision.pk]), revision.get_kind_display()
    title = revision.file_name or revision.description or kind
    return Entry(revision.created_at, revision.user, title, kind, "" if hasattr(revision, "undone_by") else url, url)


def _choice_changes(area: Area) -> Iterator[tuple[Any, dict[Setting, tuple[Any, Any]]]]:
    """Each record of the settings, with the old and new value of what it changed."""
    records = InventorySettings.history.filter(area=area).select_related("history_user").order_by("history_id")
    for earlier, record in pairwise([InventorySettings(), *records]):
        if changed := changes_between(flattened(earlier), flattened(record)):
            yield record, changed


def _standing(changed: dict[Setting, tuple[Any, Any]], now: dict[Setting, Any]) -> dict[Setting, Any]:
    """The old values of those that nobody has changed again."""
    return {key: old for key, (old, new) in changed.items() if now.get(key) == new}


def journal(area: Area, most: int | None = None) -> list[Entry]:
    """Newest first."""
    revisions = Revision.objects.filter(area=area).select_related("user", "undone_by").order_by("-pk")
    entries, now = [revision_entry(revision) for revision in revisions[:most]], flattened(settings_of(area))
    for record, changed in _choice_changes(area):
        parts = [describe(key, new) for key, (_, new) in changed.items()]
        title = Label.join([*parts[:2], Label.plain("…")] if parts[3:] else parts, "、", "; ")
        url = reverse("inventory:undo_choice", args=[area.code, record.history_id]) if _standing(changed, now) else ""
        entries.append(Entry(record.history_date, record.history_user, title, _CHOICE, url))
    return sorted(entries, key=lambda entry: entry.when, reverse=True)[:most]


def undo_choice(area: Area, record_id: int) -> None:
    """Put back what one change of the settings replaced. A setting changed again since then stays."""
    settings = settings_of(area)
    changed = next((changed for record, changed in _choice_changes(area) if record.history_id == record_id), {})
    alone = set(Choices.from_json(settings.choices).no_fallback)
    changes: dict[str, Any] = {}
    for (name, key), old in _standing(changed, flattened(settings)).items():
        if name == "no_fallback":
            alone ^= {key}
            changes[name] = sorted(alone)
        elif key:
            changes.setdefault(name, {})[key] = old
        else:
            changes[name] = old
    choose(area, settings.version, **changes)

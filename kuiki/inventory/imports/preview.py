"""What an import would change, in a form that can be stored and shown."""

import hashlib
import json
import re
import zlib
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from kuiki.areas.models import Area
from kuiki.formulas import parse_unit
from kuiki.inventory.loading import Loaded
from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.values import Value
from kuiki.labels import Label

_PLACES_SHOWN = 8


class Line(NamedTuple):
    """One value that an import adds or changes. `old` is None for a new one."""

    area: str
    year: int
    indicator: str
    breakdown: str
    old: float | str | None
    old_unit: str
    new: float | str
    unit: str
    place: str

    @property
    def item(self) -> Label:
        return INDICATORS[self.indicator].label_of(self.breakdown)

    @property
    def reference(self) -> str:
        return self.place.rpartition("!")[2]

    @property
    def unit_label(self) -> Label:
        return parse_unit(self.unit).label

    @property
    def old_unit_label(self) -> Label | str:
        return "" if self.old_unit == self.unit else parse_unit(self.old_unit).label

    @property
    def change(self) -> float | None:
        if isinstance(self.old, str) or isinstance(self.new, str) or not self.old or self.old_unit != self.unit:
            return None
        return self.new / self.old - 1


def _pairs(loaded: Loaded) -> Iterator[tuple[Value | None, Value]]:
    yield from ((old.value, new) for old, new in loaded.difference.changed)
    yield from ((loaded.overridden.get(new.cell), new) for new in loaded.difference.new)


def replaced_digest(loaded: Loaded) -> str:
    """Stands for the values that would be replaced, so that nothing unseen is overwritten; empty if there are none."""
    replaced = sorted(repr((old[:7], new[4:7])) for old, new in _pairs(loaded) if old)
    return hashlib.sha256("".join(replaced).encode()).hexdigest() if replaced else ""


def _shortened(places: list[str]) -> list[Label]:
    """Rows in words, and a sheet's name only where it changes."""
    shown, last_sheet = [], ""
    for place in places:
        sheet, _, reference = place.rpartition("!")
        row = re.fullmatch(r"([0-9]+):\1", reference)
        label = Label(f"{row[1]}行目", f"row {row[1]}") if row else Label.plain(reference)
        shown.append(Label.join([Label.plain(sheet), label], " ", " ") if sheet not in ("", last_sheet) else label)
        last_sheet = sheet
    return shown


def summarise(loaded: Loaded) -> dict[str, Any]:
    groups: dict[str, list[tuple[Value | None, Value]]] = defaultdict(list)
    for pair in _pairs(loaded):
        groups[pair[1].indicator].append(pair)
    indicators = [
        {
            "label": INDICATORS[indicator].label,
            "first_year": min(new.year for _, new in pairs),
            "last_year": max(new.year for _, new in pairs),
            "areas": len({new.area for _, new in pairs}),
            "new": sum(old is None for old, _ in pairs),
            "changed": sum(old is not None for old, _ in pairs),
            "marks": sum(bool(new.key) for _, new in pairs),
        }
        for indicator, pairs in groups.items()
    ]
    reasons: dict[Label, list[str]] = defaultdict(list)
    for place, reason in loaded.skipped:
        reasons[reason].append(place)
    return {
        "title": loaded.title,
        "new": sum(group["new"] for group in indicators),
        "changed": sum(group["changed"] for group in indicators),
        "same": loaded.difference.unchanged,
        "areas": loaded.areas_changed,
        "outlines": loaded.outlines_changed,
        "skipped": len(loaded.skipped),
        "indicators": indicators,
        "reasons": [
            {"reason": reason, "count": len(places), "places": _shortened(places[:_PLACES_SHOWN])}
            for reason, places in reasons.items()
        ],
        "warnings": loaded.warnings,
        "replaces": replaced_digest(loaded),
    }


def pack_lines(loaded: Loaded, owner: Area | None) -> bytes:
    """Changes come before new values, and the owner's own before other areas'."""
    home = owner.code if owner else ""
    pairs = sorted(_pairs(loaded), key=lambda pair: (pair[0] is None, pair[1].area != home))
    lines = [
        (
            new.area,
            new.year,
            new.indicator,
            new.breakdown,
            *((old.written, old.unit) if old else (None, new.unit)),
            new.written,
            new.unit,
            new.place,
        )
        for old, new in pairs
    ]
    return zlib.compress(json.dumps(lines).encode(), 1)


def unpack_lines(listing: bytes) -> list[Line]:
    return [Line(*line) for line in json.loads(zlib.decompress(listing))] if listing else []

"""How two editions differ, which differences need confirming, and carrying changes across. No Django here."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

from kuiki.factors.table import FactorRow, FactorTable
from kuiki.formulas import conversion, parse_unit
from kuiki.formulas.display import format_significant
from kuiki.labels import Label

# A slipped zero is a factor of ten; real revisions rarely reach two.
SUSPECT_RATIO = 5

OTHER_UNIT = Label("単位が {old} から {new} に変わります", "The unit changes from {old} to {new}")
TIMES = Label("{other}の{ratio}倍です", "{ratio} times {other}")
FRACTION = Label("{other}の{ratio}分の1です", "1/{ratio} of {other}")
ZERO_OR_SIGN = Label("{other}から、0または符号が変わります", "Zero or the sign changes from {other}")
WITHDRAWN = Label("数値が記号 {key} に変わります", "The number becomes the notation key {key}")
_EARLIER = Label("前の値", "the earlier value")
_OTHER_YEAR = Label("{years}の値（{value} {unit}）", "the value for {years} ({value} {unit})")
_RELATIVE = Label("同じ種類で最も近い係数（{value} {unit}）", "the nearest factor of its kind ({value} {unit})")


@dataclass(frozen=True)
class Difference:
    old: FactorRow | None
    new: FactorRow | None
    doubts: tuple[Label, ...] = ()  # why it has to be confirmed

    @property
    def row(self) -> FactorRow:
        return next(row for row in (self.new, self.old) if row)

    @property
    def id(self) -> str:
        return ":".join([self.row.key, *(str(row.year_from or "") if row else "-" for row in (self.old, self.new))])

    @property
    def relative(self) -> float | None:
        ratio = _ratio(self.old, self.new) if self.old and self.new else None
        return ratio - 1 if ratio is not None and math.isfinite(ratio) else None

    @property
    def keeps_source(self) -> bool:
        """Another value under the same citation, which is right only when a typing error is being corrected."""
        return bool(self.relative and self.old and self.old.citation == self.row.citation)

    @property
    def is_wording_only(self) -> bool:
        """Whether no figure can change: only the name, source, uncertainty or note does."""
        return bool(self.old and self.new and _numbers(self.old) == _numbers(self.new))


def _numbers(row: FactorRow) -> tuple[object, ...]:
    return row.value, row.notation, row.unit, row.year_from, row.year_to, row.hold


def differences(before: FactorTable, after: FactorTable) -> list[Difference]:
    return [found for key in {**after.rows, **before.rows} for found in differences_of(key, before, after)]


def differences_of(key: str, before: FactorTable, after: FactorTable) -> Iterator[Difference]:
    old, new = _contents(before, key), _contents(after, key)
    gone, come = [row for row in old if row not in new], [row for row in new if row not in old]
    for row in come:
        replaced = [each for each in gone if each.overlaps(row)]
        yield from (Difference(each, row, _doubts(each, row, _EARLIER)) for each in replaced)
        if not replaced:
            yield Difference(None, row, _doubts_of_new(row, before))
    yield from (Difference(row, None) for row in gone if not any(map(row.overlaps, come)))


def _contents(table: FactorTable, key: str) -> list[FactorRow]:
    return sorted((row.content for row in table.rows.get(key, ())), key=lambda row: row.year_from or 0)


def _ratio(old: FactorRow, new: FactorRow) -> float | None:
    if old.value is None or new.value is None or not parse_unit(new.unit).converts_to(old.unit):
        return None
    value = new.value * conversion(new.unit, old.unit)
    # Twelve digits, so that 0.1 to 0.5 is five times in binary too.
    return float(f"{value / old.value:.12g}") if old.value else math.inf if value else 1.0


def _doubts(old: FactorRow, new: FactorRow, other: Label) -> tuple[Label, ...]:
    changes_unit = parse_unit(old.unit) != parse_unit(new.unit)
    found = [OTHER_UNIT.format(old=old.unit, new=new.unit)] if changes_unit else []
    if old.value is not None and new.value is None:
        found.append(WITHDRAWN.format(key=new.notation))
    return (*found, *_size_doubt(_ratio(old, new), other))


def _size_doubt(ratio: float | None, other: Label) -> tuple[Label, ...]:
    if ratio is None or 1 / SUSPECT_RATIO < ratio < SUSPECT_RATIO:
        return ()
    if not 0 < ratio < math.inf:
        return (ZERO_OR_SIGN.format(other=other),)
    return ((TIMES if ratio > 1 else FRACTION).format(other=other, ratio=format_significant(max(ratio, 1 / ratio), 3)),)


def _doubts_of_new(row: FactorRow, before: FactorTable) -> tuple[Label, ...]:
    """A new year is set against the key's nearest year, and a new key against the nearest value of its kind."""
    nearest = before.find(row.key, row.year_from or row.year_to or 0, hold=True)
    if nearest and nearest.value is not None:
        return _doubts(nearest, row, _OTHER_YEAR.format(years=nearest.years, value=nearest.written, unit=nearest.unit))
    ratios = [(ratio, each) for each in before.relatives(row.key) if 0 < (ratio := _ratio(each, row) or 0) < math.inf]
    if not ratios:
        return ()
    ratio, relative = min(ratios, key=lambda pair: abs(math.log(pair[0])))
    return _size_doubt(ratio, _RELATIVE.format(value=relative.written, unit=relative.unit))


def merge(ancestor: FactorTable, ours: FactorTable, theirs: FactorTable) -> tuple[list[FactorRow], list[str]]:
    """Our rows with their changes since `ancestor`, and the keys at which both changed and ours were kept."""
    rows: list[FactorRow] = []
    conflicts = []
    for key in {**ours.rows, **theirs.rows}:
        base, own, other = ({row.start: row for row in _contents(table, key)} for table in (ancestor, ours, theirs))
        changed = [start for start in base | other if base.get(start) != other.get(start)]
        merged = [row for row in (own | {start: other.get(start) for start in changed}).values() if row]
        clash = any(own.get(start) not in (base.get(start), other.get(start)) for start in changed)
        if clash or any(first.overlaps(second) for first, second in combinations(merged, 2)):
            conflicts.append(key)
            merged = list(own.values())
        rows += merged
    return rows, conflicts


def size_doubts(row: FactorRow, value: float | None, unit: str) -> list[Label]:
    """Why a value that an area would use in place of the row's looks like a slip, if it does."""
    library = Label("登録されている値", "the library's value")
    return list(_size_doubt(_ratio(row, replace(row, value=value, unit=unit)), library))

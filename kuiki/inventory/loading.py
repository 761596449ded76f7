"""Bringing what a reader found into the database, whole or not at all."""

import math
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any

from django.db import transaction
from django.utils.module_loading import import_string

from kuiki.areas.codes import Successors
from kuiki.areas.models import Area, CodeChange, Kind
from kuiki.formulas import conversion
from kuiki.inventory import bulk, observations, readers
from kuiki.inventory.apps import OUTLINE_STORES
from kuiki.inventory.load_areas import store_areas, store_code_changes
from kuiki.inventory.methods.catalogue import INDICATORS, SEPARATOR
from kuiki.inventory.models import REFERENCE, Observation, Revision
from kuiki.inventory.observations import Difference
from kuiki.inventory.own_layer import select_for
from kuiki.inventory.readers import AreaDirectory, AreaRow, Reading, Skipped
from kuiki.inventory.readers.directory import is_ward
from kuiki.inventory.values import MORE, SHOWN_PROBLEMS, UNKNOWN_AREA, Cell, InvalidValues, Value
from kuiki.labels import Label, UserError
from kuiki.sheets import SheetError, fold

# Code changes from this fiscal year on are built in, so a later unknown code is a mistake.
CHANGES_KNOWN_FROM = 2013
_SLIPS = 4  # more unknown codes than this in one prefecture are no typing mistakes
MERGED = "合併前の団体の合計 (sum of former municipalities): "
WARD = Label("指定都市の行政区（市の値に含まれます）", "A ward of a designated city (the city's figure includes it)")
UNKNOWN_CODES = Label(
    "登録されていない団体コード{count}件（{codes}など）の行は取り込んでいません。合併前の団体であれば、合併後の市町村のその年度の値が"
    "小さくなります。コード変更の一覧を取り込んでから、このファイルをもう一度取り込んでください。",
    "Rows of {count} unknown area codes (such as {codes}) were not loaded. If they are former municipalities, their "
    "successors' figures for those years are too low: load the list of code changes, then this file again.",
)
NO_AREAS = Label(
    "このファイルの市区町村がまだ登録されていません。先に全国地方公共団体コードか環境省の推計結果を取り込んでください。",
    "The municipalities in this file are not known yet. First load the national code list or the Ministry's results.",
)
CANNOT_ADD = Label(
    "合併前の団体{code}の値は、割合などのため合併後の{successor}に足し合わせられません。",
    "The value of the former municipality {code} cannot be added to that of its successor {successor}.",
)
PART_OF_SUCCESSOR = Label(
    "合併前の団体{code}の値だけでは、合併後の{successor}の登録済みの値を置き換えられません。{successor}の行も同じファイルに入れてください。",
    "The former municipality {code} alone cannot replace the stored value of its successor {successor}. "
    "Put the row of {successor} in the same file.",
)
COUNTS = Label(
    "{title}。新規{new:,}件、変更{changed:,}件、変更なし{same:,}件、対象外{skipped:,}件、区域情報の更新{areas:,}件",
    "{title}. {new:,} new values, {changed:,} changed, {same:,} the same, {skipped:,} skipped, {areas:,} areas updated",
)
NO_CHANGE = Label("{title}。取り込み済みで、変更はありません", "{title}. Already loaded; nothing changed")
AREAS_ARE_SHARED = Label(
    "区域の一覧や境界は全団体で共有するため、管理者が「共通データ」から取り込みます。",
    "Lists of areas and boundaries are shared by everyone, so an administrator loads them as reference data.",
)
OTHER_AREA = Label("この区域の推計に使わない、他の区域の値", "Another area's value, which this area does not need")
UNKNOWN_ASSOCIATIONS = Label(
    "一部事務組合など（{name}ほか）が未登録のため、その施設は取り込んでいません。必要なら、管理者にこのファイルを"
    "共通データとして取り込むよう依頼してください。",
    "Joint associations such as {name} are not registered, so their plants were left out. If you need them, ask an "
    "administrator to load this file as reference data.",
)
NOTHING_FOR_AREA = Label("{name}の値がこのファイルにありません。", "The file has no values for {name}.")
UNROUNDED_KEPT = Label(
    "{count:,}件は登録済みの値を丸めただけのものなので、元の値のままにしました。",
    "{count:,} figures are only stored ones rounded, so the stored ones stay.",
)
IN_FILE = Label("{file}：{cause}", "{file}: {cause}")
OUTLINES = Label("{title}。境界の追加・更新{count:,}件", "{title}. {count:,} boundaries added or changed")


@dataclass
class Loaded:
    """What a file changed, or would change."""

    title: Label
    difference: Difference = field(default_factory=Difference)
    areas_changed: int = 0
    outlines_changed: int = 0
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[Label] = field(default_factory=list)
    revision: Revision | None = None
    overridden: dict[Cell, Value] = field(default_factory=dict)  # reference values that new own values take over from

    @property
    def changes_anything(self) -> bool:
        return bool(self.difference or self.areas_changed or self.outlines_changed)

    def sentences(self) -> list[Label]:
        if self.outlines_changed:
            return [OUTLINES.format(title=self.title, count=self.outlines_changed), *self.warnings]
        found = self.difference
        counts = {"new": len(found.new), "changed": len(found.changed), "same": found.unchanged}
        said = COUNTS if found or self.areas_changed else NO_CHANGE
        return [
            said.format(title=self.title, areas=self.areas_changed, skipped=len(self.skipped), **counts),
            *self.warnings,
        ]


def area_directory() -> AreaDirectory:
    areas = Area.objects.exclude(kind=Kind.NATION).values_list(
        "code", "name", "name_kana", "district", "kind", "parent"
    )
    changes = CodeChange.objects.values_list("old_code", "new_code", "old_name", "effective")
    return AreaDirectory((AreaRow(*row) for row in areas), (readers.CodeChange(*row) for row in changes))  # type: ignore[arg-type]


def load_reading(
    reading: Reading, name: str, content: bytes, *, owner: Area | None = None, user: Any = None, dry_run: bool = False
) -> Loaded:
    """Store a file's areas and values as one revision; with `owner`, as that area's own values."""
    loaded = Loaded(reading.title, skipped=list(reading.skipped), warnings=list(reading.warnings))
    with observations.writing():
        about = {"user": user, "description": reading.title.ja, "file_name": name, "content": content}
        revision = observations.open_revision(Revision.Kind.IMPORT, owner, **about)
        if owner is None:
            loaded.areas_changed = store_areas(reading, revision) + store_code_changes(reading)
            if reading.outlines:
                loaded.outlines_changed = sum(import_string(path)(reading, revision) for path in OUTLINE_STORES)
        elif not reading.rows and (reading.areas or reading.code_changes or reading.outlines):
            raise SheetError(AREAS_ARE_SHARED, file=name)
        try:
            values = _under_current_codes(reading, f"{reading.title.ja}（{name}）", loaded, owner)
            if owner:
                values, others = select_for(owner, values)
                loaded.skipped += [Skipped(value.place, OTHER_AREA) for value in others]
                if others and not values:
                    raise UserError(NOTHING_FOR_AREA, name=owner.label)
            loaded.difference = observations.compare(in_known_spelling(values, owner), owner, source_counts=False)
            _ignore_last_digits(loaded.difference)
            _refuse_parts_over_wholes(loaded.difference)
            if owner:
                _set_against_reference(loaded, keep_equal=reading.reader == "activity")
            if reading.is_rounded:
                _keep_unrounded(loaded)
        except InvalidValues as error:
            raise _with_places(error, name) from error
        except UserError as error:
            raise UserError(IN_FILE, file=name, cause=error.message) from error
        if dry_run or not loaded.changes_anything:
            transaction.set_rollback(True)
        else:
            loaded.revision = observations.apply(loaded.difference, revision)
    return loaded


def _with_places(error: InvalidValues, name: str) -> UserError:
    lines = [SheetError.at(cause, name, value.place).message for value, cause in error.problems[:SHOWN_PROBLEMS]]
    if len(error.problems) > SHOWN_PROBLEMS:
        lines.append(MORE.format(count=len(error.problems) - SHOWN_PROBLEMS))
    return UserError(Label.join([line for line in lines if isinstance(line, Label)], "\n", "\n"))


def in_known_spelling(values: list[Value], owner: Area | None) -> list[Value]:
    """A plant stored as （株）Ａ工場 and read as (株)A工場 is one plant, and must not be counted twice."""
    used = {value.indicator for value in values} & INDICATORS.keys()
    named = {name for name in used if any(axis.is_free for axis in INDICATORS[name].breakdowns)}
    if not named:
        return values
    axes = {axis.name for name in named for axis in INDICATORS[name].breakdowns if axis.is_free}
    related = [name for name, each in INDICATORS.items() if any(axis.name in axes for axis in each.breakdowns)]
    spellings: dict[tuple[str, str], str] = {}
    for areas in bulk.batches({value.area for value in values if value.indicator in named}, 500):
        rows = Observation.objects.filter(area__in=areas, indicator__in=related, removed=None)
        visible = rows.filter(owner__in=[REFERENCE, owner.code]) if owner else rows
        for area, indicator, breakdown in visible.values_list("area", "indicator", "breakdown").distinct():
            spellings |= {(area, fold(part)): part for part in INDICATORS[indicator].split(breakdown)}

    def respelled(value: Value) -> Value:
        indicator = INDICATORS[value.indicator]
        parts = zip(indicator.breakdowns, indicator.split(value.breakdown), strict=False)
        members = [
            spellings.setdefault((value.area, fold(part)), part) if axis.is_free else part for axis, part in parts
        ]
        return value._replace(breakdown=SEPARATOR.join(members))

    return [respelled(value) if value.indicator in named else value for value in values]


def _set_against_reference(loaded: Loaded, *, keep_equal: bool) -> None:
    """A copy of a reference value would hide a later correction of it, so an official file adds only what differs."""
    found = loaded.difference
    shared = [value.cell for value in found.new if not INDICATORS[value.indicator].confidential]
    reference = {cell: row.value for cell, row in observations.in_layer(shared, None).items()}
    equal = {value.cell for value in found.new if value.cell in reference and reference[value.cell][4:7] == value[4:7]}
    loaded.overridden = {cell: value for cell, value in reference.items() if cell not in equal}
    if not keep_equal:
        found.new = [value for value in found.new if value.cell not in equal]
        found.unchanged += len(equal)


def _ignore_last_digits(found: Difference) -> None:
    """Saving a workbook again cuts its numbers to fifteen digits, which is no change."""
    before = len(found.changed)
    found.changed = [
        (old, new)
        for old, new in found.changed
        if old.value[5:7] != new[5:7]
        or not math.isclose(old.value.value or 0, new.value or 0, rel_tol=1e-13)
        or (old.value.value is None) != (new.value is None)
    ]
    found.unchanged += before - len(found.changed)


def _keep_unrounded(loaded: Loaded) -> None:
    def is_rounding(old: Value | None, new: Value) -> bool:
        if old is None or old.value is None or new.value is None:
            return False
        return abs(old.value * conversion(old.unit, new.unit) - new.value) <= 0.5

    found = loaded.difference
    before = len(found.changed) + len(found.new)
    found.changed = [(old, new) for old, new in found.changed if not is_rounding(old.value, new)]
    found.new = [new for new in found.new if not is_rounding(loaded.overridden.get(new.cell), new)]
    if kept := before - len(found.changed) - len(found.new):
        found.unchanged += kept
        loaded.warnings.append(UNROUNDED_KEPT.format(count=kept))


def _under_current_codes(reading: Reading, cited: str, loaded: Loaded, owner: Area | None) -> list[Value]:
    """The file's values with wards left out and former municipalities added to their successors."""
    rows = (
        (area, name, year, part, None if math.isnan(number) else number, key, unit, source or cited, "", None, place)
        for area, year, name, part, number, key, unit, source, place in reading.rows
    )
    read: list[Value] = list(map(tuple.__new__, repeat(Value), rows))  # `Value._make` without its check of the length
    kinds, successors = dict(Area.objects.values_list("code", "kind")), Successors.load()
    ordinary = {code for code in {row[0] for row in reading.rows} if code in kinds and not is_ward(code)}
    values = [value for value in read if value.area in ordinary]
    former: dict[tuple[Any, ...], list[Value]] = {}
    unknown: list[Value] = []
    for value in (value for value in read if value.area not in ordinary) if len(values) < len(read) else ():
        if is_ward(value.area):
            loaded.skipped.append(Skipped(value.place, WARD))
        elif (successor := successors.resolve(value.area)) in kinds:
            former.setdefault((successor, *value[1:4]), []).append(value)
        else:
            unknown.append(value)
    if owner:
        unknown = _unknown_that_matter(unknown, reading, owner, loaded)
    else:
        _refuse_if_areas_are_missing(unknown, reading, kinds)
    _report_unknown(unknown, reading, loaded)
    if not former:
        return values
    merged = [
        _merged(value.area, [value, *former.pop(value[:4])]) if value[:4] in former else value for value in values
    ]
    return merged + [_merged(cell[0], parts) for cell, parts in former.items()]


def _unknown_that_matter(unknown: list[Value], reading: Reading, owner: Area, loaded: Loaded) -> list[Value]:
    """An area can use a national file before the rest of the country is registered."""
    associations = {area.code: area.name for area in reading.areas if area.kind == "association"}
    nearby = [value for value in unknown if value.area[:2] == owner.code[:2]]
    if names := [associations[value.area] for value in nearby if value.area in associations]:
        loaded.warnings.append(UNKNOWN_ASSOCIATIONS.format(name=names[0]))
    # In a list of the whole prefecture, a recent unknown code is a neighbour not yet registered; an old one may be a
    # predecessor. Among a few rows it is a typing mistake.
    registered = Area.objects.filter(kind=Kind.MUNICIPALITY, parent=owner.code[:2]).count()
    lists_neighbours = reading.reader != "activity" or len({value.area for value in nearby}) > max(registered, _SLIPS)
    matter = {
        value
        for value in nearby
        if value.area not in associations and not (lists_neighbours and value.year >= CHANGES_KNOWN_FROM)
    }
    loaded.skipped += [Skipped(value.place, OTHER_AREA) for value in unknown if value not in matter]
    return [value for value in nearby if value in matter]


def _refuse_if_areas_are_missing(unknown: list[Value], reading: Reading, kinds: dict[str, str]) -> None:
    codes = sorted({value.area for value in unknown})
    listed = {row[0] for row in reading.rows if len(row[0]) == 5}
    if len(codes) > max(len(listed) / 2, 1) and len(listed & kinds.keys()) < len(codes):
        raise UserError(NO_AREAS)


def _report_unknown(unknown: list[Value], reading: Reading, loaded: Loaded) -> None:
    codes = sorted({value.area for value in unknown})
    mistakes = [value for value in unknown if value.year >= CHANGES_KNOWN_FROM and reading.reader == "activity"]
    if mistakes:
        raise InvalidValues([(value, UNKNOWN_AREA.format(code=value.area)) for value in mistakes])
    loaded.skipped += [Skipped(value.place, UNKNOWN_AREA.format(code=value.area)) for value in unknown]
    if codes:
        loaded.warnings.append(UNKNOWN_CODES.format(count=len(codes), codes=", ".join(codes[:3])))


def _merged(successor: str, parts: list[Value]) -> Value:
    """A number that leaves out a confidential part keeps the key C; with a part not estimated there is none."""
    first = parts[0]
    note = MERGED + " + ".join(part.area for part in parts)
    if len(parts) == 1:
        return first._replace(area=successor, note=note)
    if first.indicator in INDICATORS and not INDICATORS[first.indicator].additive:
        raise InvalidValues([(parts[1], CANNOT_ADD.format(code=parts[1].area, successor=successor))])
    numbers = [part.value * conversion(part.unit, first.unit) for part in parts if part.value is not None]
    keys = {part.key for part in parts}
    if "NE" in keys or not numbers:
        key = next(key for key in ("NE", "C", "IE", "NO") if key in keys)
        return first._replace(area=successor, value=None, key=key, note=note)
    return first._replace(area=successor, value=math.fsum(numbers), key="C" if "C" in keys else "", note=note)


def _refuse_parts_over_wholes(difference: Difference) -> None:
    for old, new in difference.changed:
        codes = new.note.removeprefix(MERGED)
        if new.note.startswith(MERGED) and new.area not in codes and not set(_parts(old.value)) <= set(_parts(new)):
            raise InvalidValues([(new, PART_OF_SUCCESSOR.format(code=codes, successor=new.area))])


def _parts(value: Value) -> list[str]:
    return value.note.removeprefix(MERGED).split(" + ") if value.note.startswith(MERGED) else [value.area]

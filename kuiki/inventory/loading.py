"""Bringing what a reader found into the database, whole or not at all."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction

from kuiki.areas.codes import Successors
from kuiki.areas.models import Area, CodeChange, Kind
from kuiki.formulas import conversion
from kuiki.inventory import observations, readers
from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.models import Revision
from kuiki.inventory.observations import Difference
from kuiki.inventory.readers import AreaDirectory, AreaRow, Reading, Skipped
from kuiki.inventory.readers.directory import is_ward
from kuiki.inventory.values import UNKNOWN_AREA, InvalidValues, Value
from kuiki.labels import Label, UserError

# Code changes from this fiscal year on are built in, so a later unknown code is a mistake.
CHANGES_KNOWN_FROM = 2013
MERGED = "合併前の団体の合計 (sum of former municipalities): "
WARD = Label("政令指定都市の区（市の値に含まれます）", "A ward of a designated city (the city's figure includes it)")
UNKNOWN_CODES = Label(
    "登録されていない団体コード{count}件（{codes}など）の行は読み込んでいません。合併前の団体であれば、合併後の市町村のその年度の値が"
    "小さくなります。コード変更の一覧を読み込んでから、このファイルをもう一度読み込んでください。",
    "Rows of {count} unknown area codes (such as {codes}) were not loaded. If they are former municipalities, their "
    "successors' figures for those years are too low: load the list of code changes, then this file again.",
)
NO_AREAS = Label(
    "このファイルの市区町村がまだ登録されていません。先に全国地方公共団体コードか環境省の推計結果を読み込んでください。",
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
NO_CHANGE = Label("{title}。読み込み済みで、変更はありません", "{title}. Already loaded; nothing changed")
IN_FILE = Label("{file}：{cause}", "{file}: {cause}")


@dataclass
class Loaded:
    """What a file changed, or would change."""

    title: Label
    difference: Difference = field(default_factory=Difference)
    areas_changed: int = 0
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[Label] = field(default_factory=list)
    revision: Revision | None = None

    def sentences(self) -> list[Label]:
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
            loaded.areas_changed = _store_areas(reading, revision) + _store_code_changes(reading)
        try:
            values = _under_current_codes(reading, f"{reading.title.ja}（{name}）", loaded)
            loaded.difference = observations.compare(values, owner, source_counts=False)
            _refuse_parts_over_wholes(loaded.difference)
        except UserError as error:
            raise UserError(IN_FILE, file=name, cause=error.message) from error
        if dry_run or not (loaded.difference or loaded.areas_changed):
            transaction.set_rollback(True)
        else:
            loaded.revision = observations.apply(loaded.difference, revision)
    return loaded


def _store_areas(reading: Reading, revision: Revision) -> int:
    """Only the official list renames an area; other files add areas and fill in what is blank."""
    if not reading.areas:
        return 0
    known = {row["code"]: row for row in Area.objects.values()}
    old_codes = set(CodeChange.objects.values_list("old_code", flat=True))
    new, changed = [], 0
    for row in reading.areas:
        names = ("name", "name_kana", "district", "area_class", "peer_group", "has_statistics")
        stated = {name: getattr(row, name) for name in names if getattr(row, name) is not None}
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
        counted = (row for row in reading.areas if row.kind == Kind.MUNICIPALITY and row.has_statistics is not False)
        for code, count in Counter(row.code[:2] for row in counted).items():
            changed += Area.objects.filter(code=code).exclude(municipality_count=count).update(municipality_count=count)
    return len(new) + changed


def _store_code_changes(reading: Reading) -> int:
    known = dict(CodeChange.objects.values_list("old_code", "new_code")) if reading.code_changes else {}
    news = [change for change in reading.code_changes if known.get(change.old_code) != change.new_code]
    for old_code, new_code, old_name, date in news:
        CodeChange.objects.update_or_create(
            old_code=old_code, defaults={"new_code": new_code, "old_name": old_name, "effective": date}
        )
    return len(news)


def _under_current_codes(reading: Reading, default_source: str, loaded: Loaded) -> list[Value]:
    """The file's values with wards left out and former municipalities added to their successors."""
    columns = ("area", "indicator", "year", "breakdown", "value", "key", "unit", "source", "place")
    rows = list(zip(*(reading.values[column].tolist() for column in columns), strict=True))
    kinds, successors = dict(Area.objects.values_list("code", "kind")), Successors.load()
    current = {code: successors.resolve(code) for code in {row[0] for row in rows}}
    wards = {code for code in current if is_ward(code)}
    values: list[Value] = []
    former: dict[tuple[Any, ...], list[Value]] = {}
    unknown: list[Value] = []
    for code, indicator, year, breakdown, number, key, unit, source, place in rows:
        number = None if math.isnan(number) else number
        value = Value(code, indicator, year, breakdown, number, key, unit, source or default_source, "", None, place)
        if code in wards:
            loaded.skipped.append(Skipped(place, WARD))
        elif code in kinds:
            values.append(value)
        elif current[code] in kinds:
            former.setdefault((current[code], *value[1:4]), []).append(value)
        else:
            unknown.append(value)
    _report_unknown(unknown, reading, kinds, loaded)
    if not former:
        return values
    merged = [
        _merged(value.area, [value, *former.pop(value[:4])]) if value[:4] in former else value for value in values
    ]
    return merged + [_merged(cell[0], parts) for cell, parts in former.items()]


def _report_unknown(unknown: list[Value], reading: Reading, kinds: dict[str, str], loaded: Loaded) -> None:
    codes = sorted({value.area for value in unknown})
    listed = {code for code in reading.values["area"].unique() if len(code) == 5}
    if len(codes) > max(len(listed) / 2, 1) and len(listed & kinds.keys()) < len(codes):
        raise UserError(NO_AREAS)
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

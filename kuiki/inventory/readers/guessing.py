"""First guesses for the mapping step: which columns hold the area and year, and what each series might be."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from kuiki.inventory.methods.catalogue import INDICATORS, SEPARATOR, Item
from kuiki.inventory.readers.directory import AreaDirectory
from kuiki.inventory.readers.locate import is_note
from kuiki.inventory.readers.mapping import Mapping, Series
from kuiki.inventory.readers.table import KEY_ROLES, Column, Table, is_figure, year_in
from kuiki.inventory.readers.vocabulary import Target, find_target, fits, is_count, unit_in_labels, units_for
from kuiki.sheets import Cell, fold, is_blank, split_unit, text_of

MOST_SERIES = 300
_SAMPLES = 3
# What the series' own label must say, what the label, titles or file name must say, and the guess.
# A count on 1 October is the census's, or an estimate from it.
_HINTS = (
    (r"人口(?!.*(比|率|密度|男|女|日本人|歳|動態))", "国勢調査|00200521|10月1日", "census_population", ""),
    (r"人口(?!.*(比|率|密度|男|女|日本人|歳|動態))", "将来|社人研", "population_projection", ""),
    (r"人口(?!.*(比|率|密度|男|女|日本人|歳|動態))", "", "population", ""),
    (r"世帯(?!.*(比|率|人員|当たり))", "国勢調査|00200521|10月1日", "census_households", ""),
    (r"世帯(?!.*(比|率|人員|当たり))", "", "households", ""),
    (r"^(total|.*計|)$|需要", "需要電力|電力需要|demand", "electricity_demand", ""),
    (r"^(total|.*計|)$|容量", "10kw未満|屋根|住宅用太陽光|rooftop|rpv", "renewable_capacity", "solar_building"),
    (r"^(total|.*計|)$|容量", "10kw以上", "renewable_capacity", "solar_land"),
    (r"^(家庭|生活)系(ごみ)?$", "ごみ", "waste_collected", "household"),
    (r"^事業系(ごみ)?$", "ごみ", "waste_collected", "business"),
)


@dataclass(frozen=True)
class Candidate:
    """A series as the mapping step shows it."""

    series: Series
    label: str
    samples: list[str]
    written_unit: str


def guess_keys(table: Table, directory: AreaDirectory) -> dict[str, str]:
    """Go by the headers, and by what a column holds where they say nothing."""
    keys = {role: table.columns[index].key for role in KEY_ROLES if (index := table.index(role)) is not None}
    rows = [row for row in table.sheet.rows[table.header.stop : table.header.stop + 100] if any(map(is_figure, row))]
    tests = {
        "year": lambda cell: year_in(cell) is not None,
        "prefecture": lambda cell: directory.find_prefecture(cell) is not None,
        "name": lambda cell: bool(directory.find(cell)),
    }
    if any(column.year for column in table.columns):
        del tests["year"]
    for column in table.columns:
        cells = [row[column.index] for row in rows if not is_blank(row[column.index])]
        if cells and column.key not in keys.values() and (column.role != "value" or column.index == 0):
            for role, test in tests.items():
                if role not in keys and sum(map(test, cells)) >= 0.8 * len(cells):
                    keys[role] = column.key
                    break
    return keys


def _label_columns(table: Table, rows: list[list[Cell]]) -> list[Column]:
    """The columns that tell one series from another. One that only describes the area, such as its 郡, does not."""
    areas = [index for role in ("code", "name", "prefecture") if (index := table.index(role)) is not None]
    places = [tuple(row[index] for index in areas) for row in rows]
    columns = []
    for column in table.columns:
        if column.role in ("text", "indicator", "breakdown"):
            cells = [row[column.index] for row in rows]
            describes_area = len(set(zip(places, cells, strict=True))) == len(set(places)) and len(set(cells)) > 1
            if column.role != "text" or not describes_area:
                columns.append(column)
    return columns


def find_candidates(table: Table) -> list[Candidate]:
    values: dict[str, list[Column]] = defaultdict(list)
    for column in table.having("value"):
        values[column.key].append(column)
    indexes = [column.index for column in table.having("value")]
    rows = [row for _, row in table.sheet.body(table.header.stop) if any(is_figure(row[i]) for i in indexes)]
    labels = _label_columns(table, rows)
    groups: dict[tuple[str, ...], list[list[Cell]]] = defaultdict(list)
    for row in rows:
        groups[tuple(text_of(row[column.index]) for column in labels)].append(row)
    candidates = []
    for texts, group in groups.items():
        where = {column.key: text for column, text in zip(labels, texts, strict=True)}
        for key, columns in values.items():
            cells = [row[column.index] for row in group[:50] for column in columns if not is_blank(row[column.index])]
            heading = "" if fold(columns[0].heading) in ("value", "値") else columns[0].heading
            label = " ".join(text for text in (*texts, heading) if text and not is_note(text))
            unit = _written_unit(table, columns[0], group[0], texts)
            if cells:
                candidates.append(Candidate(Series(key, where), label, [_shown(c) for c in cells[:_SAMPLES]], unit))
        if len(candidates) > MOST_SERIES:
            break
    return candidates


def _shown(cell: Cell) -> str:
    return f"{cell:,.10g}" if isinstance(cell, int | float) else text_of(cell)[:20]


def _written_unit(table: Table, column: Column, row: list[Cell], labels: tuple[str, ...]) -> str:
    in_row = "" if (index := table.index("unit")) is None else text_of(row[index])
    return in_row or unit_in_labels(labels) or column.unit or "、".join(table.stated_units)


def _guess_target(candidate: Candidate, table: Table) -> Target | None:
    label = fold(candidate.label)
    surroundings = fold(" ".join([candidate.label, *table.titles, table.sheet.name, table.sheet.file]))
    for own, around, indicator_id, breakdown in _HINTS:
        if re.search(own, label) and re.search(around, surroundings):
            return Target(INDICATORS[indicator_id], breakdown)
    if target := find_target(candidate.label) or find_target(split_unit(candidate.label)[0]):
        return target
    for text in (label, surroundings):
        named = [indicator for indicator in INDICATORS.values() if fold(indicator.label.ja) in text]
        for indicator in sorted(named, key=lambda indicator: -len(indicator.label.ja)):
            members = [_member_in(label, axis.items) if axis.items else label for axis in indicator.breakdowns]
            if all(members) and (members or not label or (text is label and not is_count(Target(indicator)))):
                return Target(indicator, SEPARATOR.join(members))
    return None


def _member_in(label: str, items: Sequence[Item]) -> str:
    found = [item for item in items if fold(item.label.ja) in label]
    return str(max(found, key=lambda item: len(item.label.ja))) if found else ""


def guess_series(candidates: list[Candidate], table: Table) -> list[Series]:
    """Each indicator goes to one series only, a year's total before its months. No unit is guessed but a count's."""
    guessed: dict[int, Series] = {}
    taken = set()
    for number, candidate in sorted(enumerate(candidates), key=lambda pair: "{month}" in pair[1].series.column):
        target = _guess_target(candidate, table)
        units = candidate.written_unit.split("、") if candidate.written_unit else []
        if target and target not in taken and (not units or any(fits(target, unit) for unit in units)):
            taken.add(target)
            unit = units_for(target)[0] if is_count(target) and not units else ""
            guessed[number] = replace(
                candidate.series, indicator=target.indicator.id, breakdown=target.breakdown, unit=unit
            )
    return [guessed.get(number, candidate.series) for number, candidate in enumerate(candidates)]


def guess_mapping(
    table: Table, directory: AreaDirectory, keys: dict[str, str] | None = None
) -> tuple[Mapping, list[Candidate]]:
    keys = guess_keys(table, directory) if keys is None else keys
    keyed = table.with_keys(keys)
    candidates = find_candidates(keyed)
    return Mapping(table.sheet.name, keys, guess_series(candidates, keyed)), candidates

"""The factors of one edition, in memory, and the quantities made from them. No Django here."""

import csv
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from kuiki.formulas import YEAR, Key, Origin, Quantity, conversion, leaf, parse_unit
from kuiki.formulas.display import format_significant
from kuiki.formulas.grid import Place
from kuiki.formulas.keys import key_of
from kuiki.labels import Label

BUNDLED = Path(__file__).with_name("data")
COLUMNS = (
    *("key", "label_ja", "label_en", "value", "unit", "year_from", "year_to"),
    *("hold", "publication", "table", "uncertainty", "note_ja", "note_en"),
)
NOTATION_KEYS = ("NO", "NE", "IE", "NA", "C")
PUBLICATIONS = {
    "manual": Label(
        "環境省「地方公共団体実行計画（区域施策編）策定・実施マニュアル（算定手法編）」2024年4月",
        "Ministry of the Environment, manual for area-wide climate action plans (calculation methods), April 2024",
    ),
    "energy_chapter": Label(
        "日本国温室効果ガスインベントリ報告書 エネルギー分野（2008年度までのデータ）",
        "National inventory report of Japan, energy chapter (data to FY2008)",
    ),
    "mine_sheet": Label(
        "温室効果ガス排出・吸収量算定方法 1.B.1.a.i 坑内掘",
        "National inventory method sheet 1.B.1.a.i, underground mines",
    ),
    "geothermal_sheet": Label(
        "温室効果ガス排出・吸収量算定方法 1.B.2.d 地熱発電における蒸気の生産",
        "National inventory method sheet 1.B.2.d, geothermal steam",
    ),
    "electricity_heat_paper": Label(
        "他人から供給された電気・熱の排出係数の設定方法（1998年度までのデータ）",
        "How the factors for purchased electricity and heat are set (data to FY1998)",
    ),
    "ordinance": Label(
        "地球温暖化対策推進法の施行令・算定省令", "Order and ordinance under the Act on Global Warming Countermeasures"
    ),
    "ministry_results": Label(
        "環境省「部門別CO2排出量の現況推計」", "Ministry of the Environment, CO2 estimates by sector"
    ),
    "cabinet_2025": Label(
        "2025年2月18日 閣議決定（報道による）", "Cabinet decision of 18 February 2025, from press reports"
    ),
}
SHORT_TITLES = PUBLICATIONS | {
    "manual": Label("マニュアル（算定手法編）", "The manual"),
    "energy_chapter": Label("インベントリ報告書", "National inventory report"),
    "mine_sheet": Label("算定方法（坑内掘）", "Method sheet on mines"),
    "geothermal_sheet": Label("算定方法（地熱発電）", "Method sheet on geothermal steam"),
    "electricity_heat_paper": Label("電気・熱の排出係数の設定方法", "Paper on electricity and heat factors"),
}
HELD = Label(
    "{year}年度の値がないため、最も近い{held}年度の値を使っています。",
    "FY{year} has no value, so that of FY{held} is held.",
)
NO_NOTE = Label("", "")
NOT_FOR_YEAR = Label("この年度の係数がありません。", "There is no factor for this year.")
NEEDS_NEWER_EDITION = Label(
    "この年度に使っている係数の版には、この係数がありません。新しい版に切り替えると計算できます。",
    "The factor edition in use for this year lacks this factor. Move to a newer edition to have it.",
)
NO_SUCH_FACTOR = Label("この係数は登録されていません。", "This factor is not in the edition.")


@dataclass(frozen=True, slots=True)
class FactorRow:
    key: str
    label: Label
    value: float | None
    unit: str
    notation: str = ""
    year_from: int | None = None
    year_to: int | None = None
    hold: bool = True
    publication: str = ""  # an id of PUBLICATIONS, or any other source in words
    table: str = ""
    uncertainty: float | None = None
    note: Label = NO_NOTE
    edition: str = ""  # empty for a municipality's own factor

    def distance(self, year: int) -> int:
        """How many years `year` lies outside the range that the row applies to."""
        return max((self.year_from or year) - year, year - (self.year_to or year), 0)

    def overlaps(self, other: "FactorRow") -> bool:
        return max(self.year_from or 0, other.year_from or 0) <= min(self.year_to or 9999, other.year_to or 9999)

    @property
    def start(self) -> tuple[str, int | None]:
        """What tells a row from the others of its edition."""
        return self.key, self.year_from

    @property
    def content(self) -> "FactorRow":
        """The row apart from its edition, for comparing."""
        return replace(self, edition="")

    @property
    def years(self) -> Label:
        first, last = self.year_from, self.year_to
        if first and last:
            span = (
                Label("{first}年度", "FY{first}") if first == last else Label("{first}～{last}年度", "FY{first}–{last}")
            )
        elif first or last:
            span = Label("{first}年度～", "From FY{first}") if first else Label("～{last}年度", "Up to FY{last}")
        else:
            span = Label("全年度", "All years")
        return span.format(first=first, last=last)

    @property
    def written(self) -> str:
        """The value with all its digits and no exponent, or the notation key."""
        return self.notation or format_significant(self.value, 12)

    @property
    def unit_label(self) -> Label:
        return parse_unit(self.unit).label

    @property
    def citation(self) -> Label:
        return self._cite(PUBLICATIONS)

    @property
    def short_citation(self) -> Label:
        return self._cite(SHORT_TITLES)

    def _cite(self, titles: Mapping[str, Label]) -> Label:
        publication = titles.get(self.publication) or Label.plain(self.publication)
        if not self.table:
            return publication
        is_table = self.table.count("-") < 2 and self.table[0].isdigit()
        cite = (
            Label("{source} 表{table}", "{source}, table {table}")
            if is_table
            else Label("{source} {table}", "{source}, {table}")
        )
        return cite.format(source=publication, table=self.table)


class FactorTable:
    def __init__(self, rows: Iterable[FactorRow]) -> None:
        self.rows: dict[str, list[FactorRow]] = {}
        self._families: dict[str, list[str]] = {}
        for row in rows:
            if row.key not in self.rows:
                self._families.setdefault(row.key.split("/")[0], []).append(row.key)
            self.rows.setdefault(row.key, []).append(row)

    def __iter__(self) -> Iterator[FactorRow]:
        return (row for rows in self.rows.values() for row in rows)

    def keys_under(self, prefix: str) -> list[str]:
        family = self._families.get(prefix.split("/")[0], [])
        return [key for key in family if key == prefix or key.startswith(prefix + "/")]

    def relatives(self, key: str) -> list[FactorRow]:
        """The key's rows; for a new key, those of the keys that share most of it."""
        while key and not (found := self.keys_under(key)):
            key = key.rpartition("/")[0]
        return [row for each in found for row in self.rows[each]] if key else []

    def find(self, key: str, year: int, hold: bool | None = None) -> FactorRow | None:
        """The row for a year, else the nearest one (the earlier of two) where holding is allowed."""
        nearest = min(self.rows.get(key, ()), key=lambda row: (row.distance(year), row.year_from or 0), default=None)
        if nearest is None or nearest.distance(year) == 0:
            return nearest
        return nearest if (nearest.hold if hold is None else hold) else None


@dataclass(frozen=True)
class Factors:
    """What one inventory uses: an edition, earlier editions for years that stay as published, own factors."""

    edition: FactorTable
    by_year: Mapping[int, FactorTable] = field(default_factory=dict)
    own: FactorTable = field(default_factory=lambda: FactorTable(()))

    def edition_of(self, year: int) -> FactorTable:
        """Years before those that stay go with the first of them, whose figures may rest on an earlier survey."""
        return self.by_year.get(max(year, min(self.by_year, default=year)), self.edition)

    def keys_under(self, prefix: str) -> list[str]:
        tables = [self.edition, *self.by_year.values(), self.own]
        return list(dict.fromkeys(key for table in tables for key in table.keys_under(prefix)))

    def find(self, key: str, year: int, hold: bool | None = None) -> FactorRow | None:
        found = [self.own.find(key, year, hold), self.edition_of(year).find(key, year, hold)]
        return min(filter(None, found), key=lambda row: row.distance(year), default=None)

    def quantity(
        self,
        prefix: str,
        dimensions: Sequence[str] = (),
        *,
        years: Sequence[int],
        unit: str | None = None,
        hold: bool | None = None,
        label: Label | None = None,
    ) -> Quantity:
        """The key `prefix`, or the keys under it with one dimension for each further part.

        It has a year axis only if some value depends on the year. `unit` and `label` are needed for a
        key that may not exist, which is then missing; `hold` overrides what the rows allow.
        """
        depth = prefix.count("/") + 1
        keys = [key for key in self.keys_under(prefix) if key.count("/") + 1 == depth + len(dimensions)]
        if not keys:
            # A method may be newer than the area's edition. Its factors are then missing, in the shape it expects.
            keys = [key for key in bundled_table().keys_under(prefix) if key.count("/") + 1 == depth + len(dimensions)]
        if not (keys or unit):
            raise KeyError(f"no factors {'/'.join([prefix, *dimensions])}")
        members = [key.split("/")[depth:] for key in keys]
        axes: dict[str, tuple[Any, ...]] = {
            name: tuple(dict.fromkeys(parts[number] for parts in members)) for number, name in enumerate(dimensions)
        }
        dated = bool(self.by_year) or any(
            row.year_from or row.year_to
            for key in keys
            for table in (self.edition, self.own)
            for row in table.rows.get(key, ())
        )
        each_year = tuple(years) if dated else (0,)
        names = ["/".join([prefix, *parts]) for parts in product(*axes.values())]
        rows = [self.find(name, year, hold) for name in names for year in each_year]
        shared_unit = unit or self._any_row(keys[0]).unit
        values = [
            np.nan if row is None or row.value is None else row.value * conversion(row.unit, shared_unit)
            for row in rows
        ]
        cell_keys = [Key.NE if row is None else key_of(row.notation, row.value is not None) for row in rows]
        if dated:
            axes[YEAR] = each_year
        shape = tuple(map(len, axes.values()))

        def origin(place: Place) -> Origin:
            key = "/".join([prefix, *(str(place[name]) for name in dimensions)])
            return self._origin(key, place.get(YEAR, 0), hold, label, shared_unit)

        return leaf(axes, np.reshape(values, shape), shared_unit, origin, np.reshape(cell_keys, shape))

    def _any_row(self, key: str) -> FactorRow:
        tables = (self.edition, *self.by_year.values(), self.own)
        return (next((table for table in tables if key in table.rows), None) or bundled_table()).rows[key][0]

    def _origin(self, key: str, year: int, hold: bool | None, label: Label | None, unit: str) -> Origin:
        row = self.find(key, year, hold)
        known = self._any_row(key).label if key in self.keys_under(key) else None
        if row is None:
            note = NOT_FOR_YEAR if known else NO_SUCH_FACTOR
            if key not in self.edition_of(year).rows and key in bundled_table().rows:
                known, note = self._any_row(key).label, NEEDS_NEWER_EDITION
            return Origin("factor", known or label or Label.plain(key), note=note, id=f"factor:{key}:{year}:missing")
        notes = [row.note] if row.note else []
        held = None
        if row.distance(year):
            held = row.year_to if row.year_to and year > row.year_to else row.year_from
            notes.insert(0, HELD.format(year=year, held=held))
        if row.value is not None and parse_unit(row.unit) != parse_unit(unit):
            notes.append(AS_WRITTEN.format(value=row.value, unit=parse_unit(row.unit).label))
        if row.edition:
            name = row.label
            source = Label("{source}（係数の版：{edition}）", "{source} (edition {edition})").format(
                source=row.citation, edition=row.edition
            )
        else:
            name, source = label if label and key not in self.edition.rows else known or row.label, row.citation
        return Origin(
            "factor" if row.edition else "own_factor",
            name,
            source,
            Label.join(notes, "", " ") or None,
            f"factor:{key}:{row.edition}:{row.year_from or ''}:{unit}",
            row.uncertainty,
            held_from=held,
        )


AS_WRITTEN = Label("元の値は {value:,.12g} {unit} です。", "The value as given is {value:,.12g} {unit}.")


def bundled_editions() -> list[str]:
    return sorted(folder.name for folder in BUNDLED.iterdir() if folder.is_dir())


def bundled_rows(edition: str) -> list[FactorRow]:
    rows: list[FactorRow] = []
    for path in sorted((BUNDLED / edition).glob("*.csv")):
        with path.open(encoding="utf-8", newline="") as file:
            rows.extend(row_of(line, edition) for line in csv.DictReader(file))
    return rows


def row_of(line: Mapping[str, str], edition: str) -> FactorRow:
    notation = line["value"] if line["value"] in NOTATION_KEYS else ""
    return FactorRow(
        line["key"],
        Label(line["label_ja"], line["label_en"]),
        None if notation else float(line["value"]),
        line["unit"],
        notation,
        int(line["year_from"]) if line["year_from"] else None,
        int(line["year_to"]) if line["year_to"] else None,
        line["hold"] == "yes",
        line["publication"],
        line["table"],
        float(line["uncertainty"]) if line["uncertainty"] else None,
        Label(line["note_ja"], line["note_en"]),
        edition,
    )


def line_of(row: FactorRow) -> dict[str, str]:
    """A row as the bundled files have it."""
    cells = (
        *(row.key, row.label.ja, row.label.en, row.notation or row.value, row.unit, row.year_from, row.year_to),
        *("yes" if row.hold else "no", row.publication, row.table, row.uncertainty, row.note.ja, row.note.en),
    )
    return {name: "" if cell is None else str(cell) for name, cell in zip(COLUMNS, cells, strict=True)}


@cache
def bundled_table() -> FactorTable:
    """The newest bundled edition, for work without a database."""
    return FactorTable(bundled_rows(bundled_editions()[-1]))

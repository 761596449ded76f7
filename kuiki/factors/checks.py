"""What a row must satisfy to enter an edition, by whatever route it comes. No Django here."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from kuiki.factors.suppliers import KINDS, MENUS, SUPPLIES, is_supplier_key
from kuiki.factors.table import NOTATION_KEYS, FactorRow, FactorTable, bundled_table
from kuiki.formulas import UnitError, parse_unit
from kuiki.labels import Label, UserError
from kuiki.sheets.years import FIRST_YEAR, LAST_YEAR

SHOWN_PROBLEMS = 20
LARGEST = 1e18
# Methods look these up one key at a time. Any other family may be added up whole, which a stray member would spoil.
_OPEN_FAMILIES = (*SUPPLIES, "heat_value", "heat_value_normal", "carbon_factor", "furnace_ch4", "furnace_n2o")
_KEY = re.compile(r"[^/\s]+(/[^/\s]+)*")

BAD_KEY = Label("キーに空白や空の部分があります。", "The key has a space or an empty part.")
UNKNOWN_FAMILY = Label(
    "「{family}」で始まる係数を使う手法はありません。キーのつづりを確かめてください。",
    "No method reads factors that begin with “{family}”. Check the spelling of the key.",
)
UNKNOWN_MEMBER = Label(
    "「{family}」に「{member}」という区分はありません。区分は推計手法が決めるため、版では増やせません。",
    "“{family}” has no member “{member}”. The methods decide its members, so an edition cannot add one.",
)
WRONG_SHAPE = Label("キーは「{example}」と同じ形にしてください。", "The key needs the same form as “{example}”.")
WRONG_DIMENSION = Label(
    "単位「{unit}」は使えません。この係数の単位は「{units}」に換算できるものにしてください。",
    "The unit “{unit}” has the wrong dimension. This factor needs a unit that converts to “{units}”.",
)
NO_VALUE = Label(
    "数値か記号（NO、NE、IE、NA、C）を入力してください。", "Give a number or a notation key (NO, NE, IE, NA, C)."
)
NEGATIVE = Label("この係数はマイナスにできません。", "This factor cannot be negative.")
WRONG_YEARS = Label(
    "年度は{first}～{last}の範囲で、終了年度を開始年度以降にしてください。",
    "Years run from {first} to {last}, and the last cannot come before the first.",
).format(first=FIRST_YEAR, last=LAST_YEAR)
NO_LABEL = Label("名称を入力してください。", "Give the factor's name.")
NO_SOURCE = Label("出典を入力してください。", "Give the source.")
BAD_TEXT = Label(
    "長すぎる欄か、使えない文字を含む欄があります（キー200字、名称・出典300字、表100字まで）。",
    "A text is too long (key 200, name and source 300, table 100 characters) or holds a control character.",
)
BAD_UNCERTAINTY = Label(
    "不確実性は0以上の数値（パーセント）で入力してください。", "Uncertainty is a percentage, zero or more."
)
OVERLAP = Label(
    "年度が{other}と重なっています。どちらかの年度の範囲を変えてください。",
    "Its years overlap those of {other}. Change the years of one of them.",
)
NEEDED = Label(
    "{key}（{name}）はKuikiの計算に必要な係数のため、削除できません。値を使わない場合は NE にしてください。",
    "{key} ({name}) is a factor that Kuiki's methods rely on, so it has to stay. To withdraw its value, enter NE.",
)
MORE = Label("ほか{count}件の問題があります。", "There are {count} more problems.")


class Entry(NamedTuple):
    """A row on its way in, with where it was written."""

    row: FactorRow
    place: Label = Label("", "")

    @property
    def name(self) -> Label:
        row = Label("{key}（{years}）", "{key} ({years})").format(key=self.row.key[:200], years=self.row.years)
        return Label.join([self.place, row], " ", ", ") if self.place else row


class InvalidFactors(UserError):
    def __init__(self, problems: Sequence[Label]) -> None:
        self.lines = list(problems[:SHOWN_PROBLEMS])
        if len(problems) > SHOWN_PROBLEMS:
            self.lines.append(MORE.format(count=len(problems) - SHOWN_PROBLEMS))
        super().__init__(Label.join(self.lines, "\n", "\n"))


def needed_keys() -> list[str]:
    """The methods are written against the newest bundled edition. Only a supplier may come and go."""
    return [key for key in bundled_table().rows if not is_supplier_key(key) or "/default/" in key]


def check(entries: Sequence[Entry], kept: Iterable[FactorRow], known: FactorTable) -> None:
    """Raise InvalidFactors unless `entries` may join the rows `kept`. `known` is the draft as it stood."""
    problems = []
    by_key: dict[str, list[Entry]] = {}
    for row in kept:
        by_key.setdefault(row.key, []).append(Entry(row))
    rules = _Rules()
    for entry in entries:
        others = by_key.setdefault(entry.row.key, [])
        cause = next(rules.problems(entry.row), None)
        if not cause and (clash := next((other for other in others if other.row.overlaps(entry.row)), None)):
            cause = OVERLAP.format(other=clash.name)
        if cause:
            problems.append(Label.join([entry.name, cause], "：", ": "))
        others.append(entry)
    problems += lacking(key for key in needed_keys() if key in known.rows and key not in by_key)
    if problems:
        raise InvalidFactors(problems)


def lacking(keys: Iterable[str]) -> list[Label]:
    return [NEEDED.format(key=key, name=bundled_table().rows[key][0].label) for key in keys]


class _Rules:
    """A row is held to the bundled library, so a chain of editions cannot drift from what the methods expect."""

    def __init__(self) -> None:
        self._library = bundled_table()

    def problems(self, row: FactorRow) -> Iterator[Label]:
        limits = ((row.key, 200), (row.label.ja, 300), (row.label.en, 300), (row.publication, 300), (row.table, 100))
        notes = ((row.note.ja, 10_000), (row.note.en, 10_000), (row.unit, 60))
        if any(len(text) > limit or "\0" in text for text, limit in (*limits, *notes)):
            yield BAD_TEXT
        if not _KEY.fullmatch(row.key):
            yield BAD_KEY
        family = row.key.split("/")[0]
        if not (members := self._library.keys_under(family)):
            yield UNKNOWN_FAMILY.format(family=family)
            return
        if row.key.count("/") != members[0].count("/") or not _is_well_formed(row.key):
            yield WRONG_SHAPE.format(example=members[0])
        if family not in _OPEN_FAMILIES and row.key not in self._library.rows:
            for position, member in enumerate(row.key.split("/")):
                if all(key.split("/")[position] != member for key in members):
                    yield UNKNOWN_MEMBER.format(family=family, member=member)
        relatives = self._library.relatives(row.key)
        yield from _unit_problems(row, relatives)
        if row.notation not in NOTATION_KEYS if row.value is None else not abs(row.value) < LARGEST:
            yield NO_VALUE
        if (row.value or 0) < 0 and not any((self._library.rows[key][0].value or 0) < 0 for key in members):
            yield NEGATIVE
        years = [year for year in (FIRST_YEAR, row.year_from, row.year_to, LAST_YEAR) if year is not None]
        if years != sorted(years):
            yield WRONG_YEARS
        if not (row.label.ja and row.label.en):
            yield NO_LABEL
        if not row.publication:
            yield NO_SOURCE
        if row.uncertainty is not None and not 0 <= row.uncertainty < math.inf:
            yield BAD_UNCERTAINTY


def _is_well_formed(key: str) -> bool:
    if not is_supplier_key(key):
        return True
    _, kind, supplier, menu = key.split("/")
    return kind in KINDS and menu in MENUS and supplier == supplier.casefold()


def _unit_problems(row: FactorRow, relatives: list[FactorRow]) -> Iterator[Label]:
    try:
        unit = parse_unit(row.unit)
    except UnitError as error:
        yield error.message if isinstance(error.message, Label) else Label.plain(error.message)
        return
    units = list(dict.fromkeys(each.unit for each in relatives))
    if not row.unit or not any(map(unit.converts_to, units)):
        yield WRONG_DIMENSION.format(unit=row.unit, units=Label.join(list(map(Label.plain, units)), "」「", "” or “"))

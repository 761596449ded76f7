"""A value on its way into the database, and the checks that every route applies to it."""

import math
from collections.abc import Container, Iterable
from functools import lru_cache
from typing import NamedTuple

from kuiki.factors.table import FactorTable
from kuiki.formulas import conversion, parse_unit
from kuiki.inventory.methods.catalogue import INDICATORS, Indicator
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.labels import Label, UserError

FIRST_YEAR, LAST_YEAR = 1900, 2100
KEYS = ("NO", "NE", "IE", "C")
LARGEST = 1e18
LONGEST_TEXT = 1000
SHOWN_PROBLEMS = 10

UNKNOWN_INDICATOR = Label("項目「{name}」はありません。", "There is no indicator “{name}”.")
UNKNOWN_AREA = Label("団体コード{code}の区域は登録されていません。", "No area has the code {code}.")
WRONG_BREAKDOWN = Label("{name}の内訳には「{axes}」が必要です。", "{name} needs this breakdown: {axes}.")
NO_BREAKDOWN = Label("{name}に内訳はありません。", "{name} has no breakdown.")
UNKNOWN_MEMBER = Label("「{member}」は{name}の{axis}にありません。", "“{member}” is not a {axis} of {name}.")
WRONG_UNIT = Label(
    "{name}の単位は{units}に換算できるものにしてください（「{unit}」は使えません）。",
    "{name} needs a unit that converts to {units}, not “{unit}”.",
)
WRONG_YEAR = Label("年度{year}は範囲外です。", "The year {year} is out of range.")
WRONG_KEY = Label(
    "記号「{key}」は使えません。NO、NE、IE、Cのいずれかにしてください。", "“{key}” is not one of NO, NE, IE and C."
)
NO_VALUE = Label(
    "数値か記号（NO、NE、IE、C）のどちらかを入力してください。",
    "Give either a number or a notation key (NO, NE, IE, C).",
)
NOT_A_NUMBER = Label("数値が大きすぎるか、数値ではありません。", "The value is too large, or not a number.")
NEGATIVE = Label("{name}はマイナスにできません。", "{name} cannot be negative.")
TOO_LARGE = Label("{name}は{limit:g} {unit}以下にしてください。", "{name} cannot be above {limit:g} {unit}.")
NO_SOURCE = Label("出典を入力してください。", "Give the source.")
BAD_TEXT = Label(
    "文字列が長すぎるか、使えない文字を含んでいます。",
    "A text is too long, or holds a character that cannot be stored.",
)
BAD_UNCERTAINTY = Label(
    "不確実性は0以上の数値（パーセント）で入力してください。", "Uncertainty is a percentage, zero or more."
)
TWICE = Label(
    "同じ区域・年度・項目の値が{other}にもあります。", "The same area, year and indicator is also given at {other}."
)
MORE = Label("ほか{count}件の問題があります。", "There are {count} more problems.")

Cell = tuple[str, str, int, str]


class Value(NamedTuple):
    area: str
    indicator: str
    year: int
    breakdown: str
    value: float | None
    key: str = ""
    unit: str = ""
    source: str = ""
    note: str = ""
    uncertainty: float | None = None
    place: str = ""  # where it was written, for messages

    @property
    def cell(self) -> Cell:
        return self[:4]

    @property
    def written(self) -> float | int | str:
        """The number, or the notation key; X is how Japanese statistics mark a confidential value."""
        if self.value is None:
            return "X" if self.key == "C" else self.key
        return int(self.value) if self.value % 1 == 0 and abs(self.value) < 2**53 else self.value

    def is_same_amount(self, other: "Value") -> bool:
        if self.value is None or other.value is None or self.unit == other.unit:
            return (self.value, self.key) == (other.value, other.key)
        comparable = self.key == other.key and parse_unit(self.unit).converts_to(other.unit)
        return comparable and math.isclose(self.value * conversion(self.unit, other.unit), other.value, rel_tol=1e-14)

    @property
    def where(self) -> Label:
        indicator = INDICATORS.get(self.indicator)
        name = indicator.label_of(self.breakdown) if indicator else self.indicator
        described = Label("{area} {year}年度 {name}", "{area} FY{year} {name}")
        return Label.plain(self.place) or described.format(area=self.area, year=self.year, name=name)


class InvalidValues(UserError):
    def __init__(self, problems: list[tuple[Value, Label]]) -> None:
        self.problems = problems
        lines = [
            Label("{where}：{cause}", "{where}: {cause}").format(where=v.where, cause=cause)
            for v, cause in problems[:SHOWN_PROBLEMS]
        ]
        if len(problems) > SHOWN_PROBLEMS:
            lines.append(MORE.format(count=len(problems) - SHOWN_PROBLEMS))
        super().__init__(Label.join(lines, "\n", "\n"))


class _Rule(NamedTuple):
    """What holds for every value with one indicator, breakdown and unit."""

    problem: Label | None
    lowest: float = 0.0
    highest: float = LARGEST


def check(values: Iterable[Value], areas: Container[str], factors: FactorTable) -> None:
    """Raise InvalidValues with every problem found."""
    problems = []
    rules: dict[tuple[str, str, str], _Rule] = {}
    seen: dict[Cell, Value] = {}
    for value in values:
        kind = value.indicator, value.breakdown, value.unit
        rule = rules.get(kind) or rules.setdefault(kind, _rule(*kind, factors))
        problem = rule.problem or _problem(value, rule, areas)
        if seen.setdefault(value[:4], value) is not value:
            problem = TWICE.format(other=seen[value[:4]].where)
        if problem:
            problems.append((value, problem))
    if problems:
        raise InvalidValues(problems)


def _problem(value: Value, rule: _Rule, areas: Container[str]) -> Label | None:
    area, _, year, _, number, key, _, source, note, uncertainty, _ = value
    if area not in areas:
        return UNKNOWN_AREA.format(code=area)
    if not FIRST_YEAR <= year <= LAST_YEAR:
        return WRONG_YEAR.format(year=year)
    if key and key not in KEYS:
        return WRONG_KEY.format(key=key)
    if (number is None) != bool(key) and key != "C":
        return NO_VALUE
    if number is not None and not rule.lowest <= number <= rule.highest:
        return _out_of_range(value, number, rule)
    return _description_problem(source, note, uncertainty)


@lru_cache(maxsize=64)
def _description_problem(source: str, note: str, uncertainty: float | None) -> Label | None:
    if not source.strip():
        return NO_SOURCE
    if _is_bad_text(source) or _is_bad_text(note):
        return BAD_TEXT
    return None if uncertainty is None or 0 <= uncertainty < LARGEST else BAD_UNCERTAINTY


def _is_bad_text(text: str) -> bool:
    return len(text) > LONGEST_TEXT or "\0" in text


def _out_of_range(value: Value, number: float, rule: _Rule) -> Label:
    name = INDICATORS[value.indicator].label
    if math.isnan(number) or abs(number) > LARGEST:
        return NOT_A_NUMBER
    if number < 0:
        return NEGATIVE.format(name=name)
    return TOO_LARGE.format(name=name, limit=rule.highest, unit=parse_unit(value.unit).label)


def _rule(indicator_id: str, breakdown: str, unit: str, factors: FactorTable) -> _Rule:
    indicator = INDICATORS.get(indicator_id)
    if indicator is None:
        return _Rule(UNKNOWN_INDICATOR.format(name=indicator_id))
    if problem := _breakdown_problem(indicator, breakdown):
        return _Rule(problem)
    try:
        written = parse_unit(unit)
    except UserError as error:
        return _Rule(error.message if isinstance(error.message, Label) else Label.plain(error.message))
    allowed = indicator.units_of(indicator.members(breakdown))
    if indicator is OWN_FACTOR:
        allowed = factor_units(breakdown, factors) or (unit,)
    if not any(written.converts_to(each) for each in allowed) or (not unit and allowed[0] not in ("", "1")):
        units = Label.join([parse_unit(each).label or Label.plain("1") for each in allowed], "または", " or ")
        return _Rule(WRONG_UNIT.format(name=indicator.label_of(breakdown), units=units, unit=unit))
    limited = indicator.maximum is not None and written.converts_to(indicator.unit)
    highest = (indicator.maximum or 0) * conversion(indicator.unit, written) if limited else LARGEST
    return _Rule(None, -LARGEST if indicator.signed else 0.0, highest)


def factor_units(key: str, factors: FactorTable) -> tuple[str, ...]:
    """The unit of a factor; for a key that the edition lacks, the units of its family."""
    keys = [key] if key in factors.rows else factors.keys_under(key.split("/")[0])
    return tuple(dict.fromkeys(factors.rows[each][0].unit for each in keys))


def _breakdown_problem(indicator: Indicator, breakdown: str) -> Label | None:
    if _is_bad_text(breakdown):
        return BAD_TEXT
    if not indicator.breakdowns:
        return NO_BREAKDOWN.format(name=indicator.label) if breakdown else None
    parts = indicator.split(breakdown)
    if len(parts) != len(indicator.breakdowns) or not all(part.strip() for part in parts):
        axes = Label.join([axis.label for axis in indicator.breakdowns], "/", "/")
        return WRONG_BREAKDOWN.format(name=indicator.label, axes=axes)
    for axis, part in zip(indicator.breakdowns, parts, strict=True):
        if not axis.is_free and part not in axis.by_id:
            return UNKNOWN_MEMBER.format(member=part, name=indicator.label, axis=axis.label)
    return None

"""The catalogue of indicators as files spell it: ids, Japanese and English labels, and units."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from kuiki.formulas.units import UnitError, conversion, parse_unit
from kuiki.inventory.methods.catalogue import INDICATORS, SEPARATOR, Breakdown, Indicator, join_members
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.labels import Label
from kuiki.sheets import Cell, CellError, fold, split_unit, text_of
from kuiki.sheets.cells import as_typed

_OTHER_NAMES = {
    "population": ("住民基本台帳人口", "住基人口"),
    "households": ("世帯", "住民基本台帳世帯数"),
    "shipments": ("製造品出荷額", "出荷額等", "出荷額"),
    "population_projection": ("将来人口", "将来推計", "人口推計"),
    "employees": ("従業者", "従業員数"),
    "vehicles": ("保有台数", "車両台数", "自動車台数"),
    "port_tonnage": ("入港船舶総トン数",),
    "carbon": ("炭素", "炭素量"),
}
_OTHER_MEMBER_NAMES = {
    "commercial": ("業務", "業務その他", "業務部門"),
    "residential": ("家庭",),
    "road_passenger": ("旅客", "旅客自動車"),
    "road_freight": ("貨物", "貨物自動車"),
}
_COUNTS = ("person", "household", "vehicle", "head", "site")
_MEMBERS_SHOWN = 12


class Target(NamedTuple):
    """Where a value goes. The breakdown is empty if it is still to come from the row."""

    indicator: Indicator
    breakdown: str = ""


def _key(text: Cell) -> str:
    return re.sub(r"[_・·,、]", "", fold(text))


@cache
def _indicator_names(_declared: int) -> dict[str, list[Indicator]]:
    """Cached by the number of indicators, because the plans declare theirs after the methods."""
    names = defaultdict(list)
    for indicator in INDICATORS.values():
        for name in {_key(name) for name in (indicator.label.ja, indicator.label.en)}:
            names[name].append(indicator)
    names |= {_key(name): [INDICATORS[id]] for id, others in _OTHER_NAMES.items() for name in others}
    return names | {_key(id): [indicator] for id, indicator in INDICATORS.items()}


@cache
def _member_names(axis: Breakdown) -> dict[str, str]:
    names = {_key(name): str(item) for item in axis.items for name in _OTHER_MEMBER_NAMES.get(item, ())}
    names |= {_key(name): str(item) for item in axis.items for name in (item.label.en, item.label.ja)}
    return names | {_key(item): str(item) for item in axis.items}


def _named(text: str) -> list[Target]:
    """What a name could mean, alone or with its members as in `employees/commercial` or 従業者数（製造業）."""
    if found := _indicator_names(len(INDICATORS)).get(_key(text)):
        return [Target(indicator) for indicator in found]
    targets = []
    for match in re.finditer(r"[/(]", text[:200]):
        members = text[match.end() :].removesuffix(")") if match[0] == "(" else text[match.end() :]
        for indicator in _indicator_names(len(INDICATORS)).get(_key(text[: match.start()]), []):
            # Brackets hold units and remarks too, which must not pass for the name of a plant.
            is_safe = match[0] == "/" or not all(axis.is_free for axis in indicator.breakdowns)
            if is_safe and indicator.breakdowns and (ids := _members(indicator, indicator.breakdowns, members)):
                targets.append(Target(indicator, SEPARATOR.join(ids)))
    return targets


def find_target(cell: Cell) -> Target | None:
    found = _named(text_of(cell))
    return found[0] if len(found) == 1 else None


def parse_indicator(cell: Cell) -> tuple[Target, str]:
    """The indicator that a cell names, and the unit in brackets after it, if any."""
    name, unit = split_unit(cell)
    found = _named(text_of(cell))
    if not found and is_unit(unit):
        found = _named(name)
    else:
        unit = ""
    if len(found) == 1:
        return found[0], unit
    if found:
        cause = Label(
            "「{text}」という指標は複数あります。ID（{ids}）で書いてください。", "“{text}” could be {ids}. Use the id."
        )
        raise CellError(cause, text=text_of(cell), ids=", ".join(target.indicator.id for target in found))
    cause = Label(
        "「{text}」という指標はありません。入力用のExcelシートにある名称かIDで書いてください。",
        "There is no indicator “{text}”. Use a name or an id from the blank templates.",
    )
    raise CellError(cause, text=text_of(cell)[:60])


def member_id(axis: Breakdown, text: str) -> str | None:
    return _member_names(axis).get(_key(text))


def _member(indicator: Indicator, axis: Breakdown, text: str) -> str | None:
    if not axis.is_free:
        return member_id(axis, text)
    name = text_of(as_typed(text))
    return (name if indicator is OWN_FACTOR else join_members([name])) or None


def _members(indicator: Indicator, axes: Sequence[Breakdown], text: str) -> list[str] | None:
    """Split a text into one member of each axis. Labels may hold the separators themselves, so each cut is tried."""
    if len(axes) == 1:
        return [member] if (member := _member(indicator, axes[0], text)) else None
    for separators in ("/", "[／・,]"):
        for cut in re.finditer(separators, text[:300]):
            first = _member(indicator, axes[0], text[: cut.start()])
            if first and (others := _members(indicator, axes[1:], text[cut.end() :])):
                return [first, *others]
    return None


def parse_breakdown(indicator: Indicator, cells: Sequence[Cell]) -> str:
    """Member ids joined by "/", from one cell that holds them all or from a cell for each."""
    texts = [cell.strip() if isinstance(cell, str) else text_of(cell) for cell in cells if fold(cell).strip("-")]
    axes = indicator.breakdowns
    if not axes:
        if not texts or (len(texts) == 1 and fold(texts[0]) in ("総数", "計", "合計", "なし")):
            return ""
        cause = Label("「{name}」に内訳はありません（「{text}」）。", "{name} has no breakdown, but “{text}” is given.")
        raise CellError(cause, name=indicator.label, text=texts[0][:60])
    members: Sequence[str | None] | None = None
    if len(texts) == len(axes):
        members = [_member(indicator, axis, text) for axis, text in zip(axes, texts, strict=True)]
    elif len(texts) == 1:
        members = _members(indicator, axes, texts[0])
    if members and all(members):
        return SEPARATOR.join(member for member in members if member)
    cause = Label(
        "内訳「{text}」は「{name}」のものとして読めません。必要な内訳：{axes}",
        "“{text}” is not a breakdown of {name}, which needs {axes}",
    )
    raise CellError(cause, text="/".join(texts)[:80], name=indicator.label, axes=describe_axes(axes))


def describe_axes(axes: Sequence[Breakdown]) -> Label:
    described = []
    for axis in axes:
        shown = [item.label for item in axis.items[:_MEMBERS_SHOWN]]
        shown += [Label.plain("…")] if len(axis.items) > _MEMBERS_SHOWN else []
        members = Label.join(shown) if shown else Label("任意の名称", "any name")
        described.append(Label("{axis}（{members}）", "{axis} ({members})").format(axis=axis.label, members=members))
    return Label.join(described, "／", " / ")


@lru_cache(maxsize=1024)
def is_unit(text: str) -> bool:
    try:
        return bool(parse_unit(without_period(text)).atoms)
    except UnitError:
        return False


def without_period(unit: str) -> str:
    """Every flow is one fiscal year's, so `t/年` says no more than `t`."""
    return re.sub(r"/(年度?|year|yr)$", "", text_of(unit))


def units_for(target: Target) -> tuple[str, ...]:
    return target.indicator.units_of(target.indicator.members(target.breakdown))


def is_count(target: Target) -> bool:
    return units_for(target)[0] in _COUNTS


def fit_unit(target: Target, written: str) -> tuple[str, float]:
    """The indicator's own unit for a written one, and what the numbers are multiplied by to be in it."""
    units = units_for(target)
    try:
        if target.indicator is OWN_FACTOR:
            return str(parse_unit(written)), 1.0
        for spelling, unit in product((without_period(written), written), units):
            if parse_unit(spelling).converts_to(unit):
                return unit, conversion(spelling, unit)
    except UnitError:
        pass
    cause = Label(
        "単位「{unit}」は「{name}」には使えません。{expected} か、それに換算できる単位にしてください。",
        "The unit “{unit}” does not fit {name}. Use {expected}, or a unit that converts to it.",
    )
    expected = Label.join([unit_label(unit) for unit in units])
    raise CellError(cause, unit=written[:40], name=target.indicator.label_of(target.breakdown), expected=expected)


def fits(target: Target, written: str) -> bool:
    try:
        fit_unit(target, written)
    except CellError:
        return False
    return True


def unit_label(unit: str) -> Label:
    return parse_unit(unit).label or Label.plain("1")


def unit_in_labels(labels: Iterable[str]) -> str:
    """The unit that a row's labels end with, as in 電力使用量（千kWh）."""
    return next((unit for label in labels if is_unit(unit := split_unit(label)[1])), "")


def is_same_unit(written: str, unit: str) -> bool:
    try:
        return conversion(text_of(written), unit) == 1
    except UnitError:
        return False

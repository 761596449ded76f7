"""Frozen dataclasses to JSON and back, checking every value against its annotation."""

import math
from dataclasses import MISSING, asdict, fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from kuiki.labels import Label, UserError

Record = TypeVar("Record")
LONGEST_TEXT = 1000
LONGEST_LIST = 300
LARGEST_NUMBER = 1e18
WRONG_VALUE = Label(
    "計画の「{place}」の値が正しくありません。", "The plan's “{place}” has a value that it cannot take."
)
UNKNOWN_FIELD = Label("計画に「{place}」という項目はありません。", "A plan has no “{place}”.")
MISSING_FIELD = Label("計画の「{place}」を指定してください。", "Give the plan's “{place}”.")
_hints: Any = cache(get_type_hints)


def dump(record: Any) -> Any:
    """What `json.loads` would give back: lists for tuples, and text for keys."""
    if is_dataclass(record) and not isinstance(record, type):
        return dump(asdict(record))
    if isinstance(record, dict):
        return {str(key): dump(value) for key, value in record.items()}
    return [dump(item) for item in record] if isinstance(record, tuple | list) else record


def load(kind: type[Record], stored: Any, place: str = "") -> Record:
    """Fields that are left out take their defaults, so what an earlier release stored still loads."""
    if not isinstance(stored, dict):
        raise UserError(WRONG_VALUE, place=place or kind.__name__)
    hints, prefix = _hints(kind), f"{place}." if place else ""
    for name in stored.keys() - hints.keys():
        raise UserError(UNKNOWN_FIELD, place=f"{prefix}{name}")
    for each in fields(kind):  # type: ignore[arg-type]
        if each.name not in stored and each.default is MISSING and each.default_factory is MISSING:
            raise UserError(MISSING_FIELD, place=prefix + each.name)
    return kind(**{name: _value(hints[name], value, prefix + name) for name, value in stored.items()})


def _value(hint: Any, value: Any, place: str) -> Any:
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (UnionType, Union):
        return None if value is None else _value(next(a for a in arguments if a is not NoneType), value, place)
    if isinstance(hint, type) and is_dataclass(hint):
        return load(hint, value, place)
    if origin is tuple and isinstance(value, list) and len(value) <= LONGEST_LIST:
        return tuple(_value(arguments[0], item, f"{place}.{number}") for number, item in enumerate(value))
    if origin is dict and isinstance(value, dict) and len(value) <= LONGEST_LIST:
        keys = [
            int(key) if arguments[0] is int and str(key).isdecimal() and len(str(key)) < 5 else key for key in value
        ]
        return {
            _value(arguments[0], key, place): _value(arguments[1], item, f"{place}.{key}")
            for key, item in zip(keys, value.values(), strict=True)
        }
    if hint is float and type(value) in (int, float) and abs(value) < LARGEST_NUMBER and math.isfinite(value):
        return float(value)
    if hint is str and isinstance(value, str) and len(value) <= LONGEST_TEXT and "\x00" not in value:
        return value
    if hint is Any or (hint in (int, bool) and type(value) is hint) or (origin is Literal and value in arguments):
        return value
    raise UserError(WRONG_VALUE, place=place)

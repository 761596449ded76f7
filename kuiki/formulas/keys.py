"""What a cell holds besides its number, and how that passes through arithmetic."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from kuiki.labels import Label

Keys = NDArray[np.uint8]


class Key(IntEnum):
    """Ordered so that the key of a sum is the largest key of its parts.

    Below OK a cell counts as zero; above PARTIAL it has no number.
    """

    ABSENT = 0  # not on a list of things that an area may or may not have
    NO = 1
    IE = 2
    OK = 3
    PARTIAL = 4  # a number that leaves out a confidential part
    C = 5
    NE = 6

    @property
    def status(self) -> str:
        """The key as results show it."""
        return _STATUSES[self]

    @property
    def has_number(self) -> bool:
        return Key.NO <= self <= Key.PARTIAL


_STATUSES = {Key.ABSENT: "NE", Key.NO: "NO", Key.IE: "IE", Key.OK: "ok", Key.PARTIAL: "C", Key.C: "C", Key.NE: "NE"}
STATUS_LABELS = {
    "ok": Label("推計済み", "estimated"),
    "NO": Label("該当なし", "not occurring"),
    "IE": Label("他に含む", "included elsewhere"),
    "NE": Label("未推計", "not estimated"),
    "C": Label("秘匿", "confidential"),
}


def key_of(notation: str, has_value: bool) -> Key:
    """The key of a stored value; a number marked C is one that leaves out a confidential part."""
    if has_value:
        return Key.PARTIAL if notation == "C" else Key.OK
    return {"NO": Key.NO, "NA": Key.NO, "IE": Key.IE, "C": Key.C}.get(notation, Key.NE)


def _product(left: Key, right: Key) -> Key:
    # What does not occur needs no factor.
    return min(left, right) if min(left, right) < Key.OK else max(left, right)


def _quotient(left: Key, right: Key) -> Key:
    if left < Key.OK:
        return left
    return Key.NE if right < Key.OK else max(left, right if right > Key.PARTIAL else Key.OK)


def _difference(left: Key, right: Key) -> Key:
    return Key.NE if left == Key.ABSENT and right >= Key.OK else max(left, right)


def _power(left: Key, right: Key) -> Key:
    return Key.ABSENT if Key.ABSENT in (left, right) else max(left, right, Key.OK)


def _bound(left: Key, right: Key) -> Key:
    return Key.ABSENT if left == Key.ABSENT else max(left, right)


_RULES = {"+": max, "-": _difference, "*": _product, "/": _quotient, "^": _power, "min": _bound, "max": _bound}
TABLES: dict[str, Keys] = {
    operation: np.array([[rule(left, right) for right in Key] for left in Key], dtype=np.uint8)  # type: ignore[operator]
    for operation, rule in _RULES.items()
}

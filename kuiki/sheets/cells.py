"""Text, numbers and the marks that statistics print in place of a number."""

import datetime
import math
import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from kuiki.labels import Label
from kuiki.sheets.errors import CellError

Cell = str | float | int | bool | datetime.date | datetime.time | datetime.timedelta


class Value(NamedTuple):
    """A number, or NaN with a notation key. `unit` is what followed the number in its cell, as in `30%`."""

    number: float
    key: str = ""
    unit: str = ""


_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))
_DASHES = "-‐‑‒–—―−ー─━"
_MARKS = {
    **dict.fromkeys(["x", "×", "χ", "c", "秘", "秘匿", "非公表", "非公開"], "C"),
    **dict.fromkeys(["no", "該当なし", "該当無し", "皆無", "発生なし", "活動なし"], "NO"),
    **dict.fromkeys(["ie", "他に含む", "他に計上"], "IE"),
    **dict.fromkeys(["ne", "na", "n/a", "n.a.", "nan", "null", "不明", "不詳", "未推計", "未調査", "未把握"], "NE"),
}
_UNKNOWN_MARK = re.compile(r"\.{2,}|・{2,}|\*+|⋯")
_NUMBER = re.compile(
    rf"(?P<sign>[+△▲{re.escape(_DASHES)}])? ?"
    r"(?P<digits>(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+|[1-9][0-9]{0,2}(?: [0-9]{3})+|[0-9]+)(?:\.[0-9]*)?|\.[0-9]+)"
    r"(?P<exponent>[eE][+-]?[0-9]{1,3})? ?(?P<unit>(?:%|[^\W\d_])[^,.]{0,15})?"
)
_TWO_WAYS = re.compile(r"[-+△▲]?[0-9][0-9., ]*[0-9]|\([0-9., ]+\)")


@lru_cache(maxsize=8192)
def _tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).translate(_INVISIBLE).split())


def text_of(cell: Cell) -> str:
    """The cell as text: full-width digits and half-width kana normalised, spaces collapsed, 1100.0 as 1100."""
    if isinstance(cell, str):
        return _tidy(cell)
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)


def as_typed(cell: Cell) -> str:
    """Free text as it was typed, less the apostrophe that keeps Excel from running it as a formula."""
    return re.sub(r"^'(?=[=+\-@＝＋－＠])", "", cell.strip()) if isinstance(cell, str) else text_of(cell)


@lru_cache(maxsize=8192, typed=True)
def fold(cell: Cell) -> str:
    """The cell as text for comparing with a known word: no spaces, lower case."""
    return text_of(cell).replace(" ", "").lower()


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not (cell and _tidy(cell))


def is_dash(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_blank(cell) and not _tidy(cell).strip(_DASHES)


def parse_value(cell: Cell, dash: str = "NE") -> Value | None:
    """Read a number or a mark; None for an empty cell.

    A dash means "none" in some tables and "not obtained" in others. It is missing unless the caller knows better.
    """
    if isinstance(cell, int | float) and not isinstance(cell, bool) and math.isfinite(cell):
        return Value(float(cell))
    text = text_of(cell).removeprefix("'")
    if not text:
        return None
    if isinstance(cell, str):
        if match := _NUMBER.fullmatch(text):
            return _number(match, cell)
        if is_dash(text):
            return Value(math.nan, dash)
        if key := _MARKS.get(fold(text)) or ("NE" if _UNKNOWN_MARK.fullmatch(fold(text)) else ""):
            return Value(math.nan, key)
    raise _unreadable(cell)


def _number(match: re.Match[str], cell: str) -> Value:
    number = float(match["digits"].replace(",", "").replace(" ", "") + (match["exponent"] or ""))
    # Normalising turns a footnote mark (12¹, 12①) into one more digit.
    has_footnote = not cell.isascii() and any(c.isdigit() and not c.isdecimal() for c in cell.rstrip()[: match.end(2)])
    if has_footnote or not math.isfinite(number):
        raise _unreadable(cell)
    return Value(-number if match["sign"] not in (None, "+") and number else number, unit=match["unit"] or "")


def _unreadable(cell: Cell) -> CellError:
    text = cell.strip()[:40] if isinstance(cell, str) else text_of(cell)
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        cause = Label(
            "数値のはずの欄が日付・時刻（{text}）になっています。セルの書式を「数値」にしてください。",
            "A date or time ({text}) stands where a number belongs. Format the cell as a number.",
        )
    elif text.startswith("#"):
        cause = Label("Excelのエラー値 {text} が入っています。", "The cell holds the Excel error {text}.")
    elif _TWO_WAYS.fullmatch(text_of(cell)):
        return two_ways(text)
    else:
        cause = Label(
            "「{text}」は数値として読めません。数値か、記号（X、-、…、NO、NE、IE、C）にしてください。",
            "“{text}” is not a number. Write a number or a mark (X, -, …, NO, NE, IE, C).",
        )
    return CellError(cause, text=text)


def two_ways(text: str) -> CellError:
    cause = Label(
        "「{text}」は2通りに読めます。小数点は「.」、桁区切りは3桁ごとの「,」、マイナスの数は「-」か「△」で書いてください。",
        "“{text}” reads two ways. Write decimals with “.”, thousands with “,” every three digits, "
        "and negative numbers with “-” or “△”.",
    )
    return CellError(cause, text=text)


def as_percent_text(fraction: float) -> str:
    """What Excel shows for a cell formatted as a percentage, without its rounding."""
    return f"{Decimal(repr(fraction)).scaleb(2):f}%"

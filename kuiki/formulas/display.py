"""Numbers and years as people read them. Nothing is rounded before it gets here."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import SupportsFloat

from kuiki.labels import Label

DASH = "—"
# The first fiscal year of each era. Official usage calls the whole of FY2019 令和元年度.
ERAS = ((2019, "令和"), (1989, "平成"), (1926, "昭和"))
_ANY_FLOAT = Context(prec=400, rounding=ROUND_HALF_UP)


def _decimal(value: SupportsFloat) -> Decimal:
    # Excel keeps 15 significant digits, which is why it shows 2.675 as 2.68 where the binary value gives 2.67.
    return Decimal(f"{float(value):.15g}")


def is_absent(value: object) -> bool:
    return not hasattr(value, "__float__") or not math.isfinite(value)  # isinstance on a protocol is slow


def round_half_up(value: SupportsFloat, digits: int = 0) -> Decimal:
    """Excel's ROUND: halves go away from zero."""
    rounded = _decimal(value).quantize(Decimal(1).scaleb(-digits), context=_ANY_FLOAT)
    return rounded if rounded else abs(rounded)


def format_number(value: SupportsFloat | str | None, digits: int = 0, *, signed: bool = False) -> str:
    """`1,235`. A missing value is a dash, and a notation key such as NO stays as it is."""
    if isinstance(value, str):
        return value or DASH
    if value is None or is_absent(value):
        return DASH
    rounded = round_half_up(value, digits)
    return f"{rounded:+,f}" if signed and rounded else f"{rounded:,f}"


def format_significant(value: SupportsFloat | str | None, figures: int = 6) -> str:
    """For a value of any size, such as a factor: every whole digit, then decimals up to `figures` in all."""
    if value is None or isinstance(value, str) or is_absent(value):
        return format_number(value)
    text = format_number(value, max(0, figures - 1 - _decimal(value).adjusted()))
    return text.rstrip("0").rstrip(".") if "." in text else text


def format_percent(fraction: SupportsFloat | str | None, digits: int = 1, *, signed: bool = False) -> str:
    """0.4567 as `45.7%`."""
    if fraction is None or isinstance(fraction, str) or is_absent(fraction):
        return format_number(fraction)
    return format_number(_decimal(fraction) * 100, digits, signed=signed) + "%"


def era_year(year: int) -> str:
    """`平成25年度`."""
    for first, era in ERAS:
        if year >= first:
            return f"{era}{'元' if year == first else year - first + 1}年度"
    return ""


def fiscal_year(year: int, *, era: bool = True) -> Label:
    """`2013年度（平成25年度）` and `FY2013`."""
    aside = era_year(year) if era else ""
    return Label(f"{year}年度（{aside}）" if aside else f"{year}年度", f"FY{year}")

"""Local government codes (全国地方公共団体コード) as they come out of spreadsheets."""

import re
from functools import lru_cache

from kuiki.labels import Label
from kuiki.sheets.cells import Cell, fold, text_of
from kuiki.sheets.errors import CellError

_CODE = re.compile(r"""(?:r|'|=")?([0-9]{1,6})(?:\.0+)?"?""")


def check_digit(code: str) -> str:
    """The sixth digit of a five-digit code, by JIS X 0402."""
    total = sum(int(digit) * weight for digit, weight in zip(code, (6, 5, 4, 3, 2), strict=True))
    return str((11 - total % 11) % 10)


@lru_cache(maxsize=8192, typed=True)
def code_digits(cell: Cell) -> str:
    """The digits of a cell that looks like a code, else an empty string."""
    match = _CODE.fullmatch(re.sub(r"(?<=[0-9]{5})-(?=[0-9]$)", "", fold(cell)))
    return match[1] if match else ""


def has_check_digit(digits: str) -> bool:
    padded = digits.zfill(6)
    return len(digits) >= 5 and check_digit(padded[:5]) == padded[5]


def parse_code(cell: Cell, *, checked: bool = False) -> str:
    """Read a code as 00 (Japan), two digits (prefecture) or five (municipality).

    Five digits are also what is left of a six-digit code that lost its leading zero; `checked` says that the column
    is one of six-digit codes.
    """
    digits = code_digits(cell)
    if not digits or len(digits) == 3:
        cause = Label(
            "「{text}」は団体コードとして読めません。都道府県は2桁、市区町村は5桁か6桁です。",
            "“{text}” is not an area code. A prefecture has two digits, a municipality five or six.",
        )
        raise CellError(cause, text=text_of(cell)[:40])
    if len(digits) <= 2:
        return digits.zfill(2)
    if len(digits) == 6 or (checked and len(digits) == 5):
        if int(digits) and not has_check_digit(digits):
            cause = Label(
                "団体コード {text} は検査数字（6桁目）が合いません。入力誤りがないか確かめてください。",
                "The check digit (the sixth) of the code {text} is wrong. Look for a typing error.",
            )
            raise CellError(cause, text=digits)
        digits = digits.zfill(6)[:5]
    return digits.zfill(5)[:2] if digits.endswith("000") else digits.zfill(5)

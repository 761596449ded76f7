"""Area codes as people write them, and what became of old ones."""

import re
import unicodedata
from collections.abc import Mapping

from kuiki.areas.models import SAMPLE_NATION, Area, CodeChange, Kind
from kuiki.labels import Label, UserError

NOT_A_CODE = Label(
    "「{text}」は団体コードではありません。全国は00、都道府県は2桁、市区町村は5桁（検査数字付きは6桁）で、"
    "先頭の0も含めて指定してください。",
    "“{text}” is not an area code. Use 00 for Japan, two digits for a prefecture, or five for a municipality "
    "(six with the check digit), including any leading zero.",
)
WRONG_CHECK_DIGIT = Label(
    "団体コード{text}の検査数字（6桁目）が合いません。コードに誤りがないか確認してください。",
    "The check digit of the area code {text} does not match. Look for a typing mistake.",
)
UNKNOWN_AREA = Label(
    "団体コード{code}の区域は登録されていません。全国地方公共団体コードを取り込むか、市区町村を追加してください。",
    "No area has the code {code}. Load the national list of codes, or add the municipality.",
)


def check_digit(code: str) -> str:
    """The sixth digit of a five-digit code (JIS X 0402)."""
    weighted = sum(int(digit) * weight for digit, weight in zip(code, (6, 5, 4, 3, 2), strict=True))
    return str((11 - weighted % 11) % 10)


def parse_area_code(text: str) -> str:
    """The code as Kuiki stores it: two characters for a nation or prefecture, five digits for anything smaller."""
    code = unicodedata.normalize("NFKC", text).strip().upper()
    if code == SAMPLE_NATION:
        return code
    if not re.fullmatch(r"[0-9]{2}|[0-9]{5,6}", code):
        raise UserError(NOT_A_CODE, text=text)
    if len(code) == 6 and code[5] != check_digit(code[:5]):
        raise UserError(WRONG_CHECK_DIGIT, text=code)
    return code[:2] if code[2:5] == "000" else code[:5]


class Successors:
    """Follows old codes to today's areas. Load it once and ask it about every row of a file."""

    def __init__(self, current: Mapping[str, str | None], changes: Mapping[str, str]) -> None:
        """`current` maps each existing code to its city if it is a ward, else to None; `changes` maps old to new."""
        self._current = current
        self._changes = changes

    @classmethod
    def load(cls) -> "Successors":
        areas = Area.objects.values_list("code", "kind", "parent_id")
        current = {code: parent if kind == Kind.WARD else None for code, kind, parent in areas}
        return cls(current, dict(CodeChange.objects.values_list("old_code", "new_code")))

    def resolve(self, code: str) -> str:
        """Today's code for `code`. One that is current, or that has no known successor, comes back unchanged."""
        if code in self._current or code not in self._changes:
            return code
        seen = set()
        while code not in self._current and code in self._changes and code not in seen:
            seen.add(code)
            code = self._changes[code]
        if code in self._current:
            return self._current[code] or code
        return self._city_of_unlisted_ward(code) or code

    def _city_of_unlisted_ward(self, code: str) -> str | None:
        # Wards are numbered upwards from their city within 100–199. Tokyo's are municipalities themselves.
        if code[2:3] != "1" or code.startswith("13") or code in self._changes:
            return None
        cities = [other for other, city in self._current.items() if city is None and other[:3] == code[:3]]
        return max((city for city in cities if city < code), default=None)


def get_area(text: str) -> Area:
    """The area that a typed code means today."""
    code = parse_area_code(text)
    area = Area.objects.filter(code=code).first() or Area.objects.filter(code=Successors.load().resolve(code)).first()
    if area is None:
        raise UserError(UNKNOWN_AREA, code=code)
    return area

"""The areas that exist, as a plain value, for turning the names in a file into codes."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, lru_cache

from kuiki.inventory.readers.reading import NATION, AreaRow, CodeChange
from kuiki.sheets import Cell, fold

_PREFECTURE_NAMES = (
    "北海道 青森県 岩手県 宮城県 秋田県 山形県 福島県 茨城県 栃木県 群馬県 埼玉県 千葉県 東京都 神奈川県 新潟県 富山県 "
    "石川県 福井県 山梨県 長野県 岐阜県 静岡県 愛知県 三重県 滋賀県 京都府 大阪府 兵庫県 奈良県 和歌山県 鳥取県 島根県 "
    "岡山県 広島県 山口県 徳島県 香川県 愛媛県 高知県 福岡県 佐賀県 長崎県 熊本県 大分県 宮崎県 鹿児島県 沖縄県"
)
PREFECTURES = {f"{number:02}": name for number, name in enumerate(_PREFECTURE_NAMES.split(), start=1)}
NORTHERN_VILLAGES = {
    "01695": "色丹村",
    "01696": "泊村",
    "01697": "留夜別村",
    "01698": "留別村",
    "01699": "紗那村",
    "01700": "蘂取村",
}
# A change of name alone keeps the code, so no list of code changes has it.
_RENAMED = {"28221": ("篠山市", "丹波篠山市")}
_SPELLINGS = str.maketrans(
    "ヶヵがガのノ之龍檜條惠﨑嵜髙諫檮竈鰺曾邊邉驒禰澤濱嶋舘蘂",
    "ケケケケノノノ竜桧条恵崎崎高諌梼竃鯵曽辺辺騨祢沢浜島館蕊",
)
_SECOND_DESIGNATED_CITIES = {"14130", "14150", "22130", "27140", "40130"}


@lru_cache(maxsize=8192, typed=True)
def name_key(name: Cell) -> str:
    """A name with the spellings that vary between official lists made the same."""
    return fold(name).translate(_SPELLINGS)


def is_ward(code: str) -> bool:
    """Whether a code is that of a designated city's ward, present or past. Tokyo's wards are municipalities."""
    in_range = len(code) == 5 and code[2] == "1" and code[:2] in PREFECTURES and not code.startswith("13")
    return in_range and not code.endswith("100") and code not in _SECOND_DESIGNATED_CITIES


def city_of_ward(code: str) -> str:
    """Wards are numbered upwards from their city."""
    return max(city for city in (f"{code[:2]}100", *_SECOND_DESIGNATED_CITIES) if city[:2] == code[:2] and city <= code)


class AreaDirectory:
    def __init__(self, areas: Iterable[AreaRow] = (), code_changes: Iterable[CodeChange] = ()) -> None:
        self.areas = {area.code: area for area in areas}
        self.code_changes = {change.old_code: change for change in code_changes}
        added = {code: area.name for code, area in self.areas.items() if area.kind == "prefecture"}
        self.prefectures = PREFECTURES | added

    def knows(self, code: str) -> bool:
        return code == NATION or code in self.prefectures or code in self.areas or code in self.code_changes

    def name_of(self, code: str) -> str:
        if code in self.areas:
            return self.areas[code].name
        return self.code_changes[code].old_name if code in self.code_changes else self.prefectures.get(code, "")

    def full_name(self, code: str) -> str:
        return (self.prefectures.get(code[:2], "") if len(code) > 2 else "") + self.name_of(code)

    def successor(self, code: str) -> str:
        """The code that stands today for the one given."""
        seen = set()
        while code in self.code_changes and code not in seen:
            seen.add(code)
            code = self.code_changes[code].new_code
        return code

    def find_prefecture(self, name: Cell) -> str | None:
        return self._prefecture_codes.get(name_key(name))

    def find(self, name: Cell, prefecture: str | None = None) -> list[str]:
        """The codes that a name could mean. It may start with its prefecture and its district (郡)."""
        key = name_key(name)
        if key in ("全国", "日本", "全国計", "japan"):
            return [NATION]
        if leading := self._leading_prefecture.match(key):
            key, prefecture = key[leading.end() :], self._prefecture_codes[leading[0]]
            if not key:
                return [prefecture]
        # 郡 is also part of names (大和郡山市, 赤穂郡上郡町), so the whole name is tried first.
        splits = [("", key)] + [(key[: match.end()], key[match.end() :]) for match in re.finditer("郡", key)]
        for district, rest in splits:
            codes = [code for code in self._codes.get(rest, []) if prefecture in (None, code[:2])]
            if district:
                codes = [code for code in codes if self._district(code) in ("", district) and rest[-1] in "町村"]
                codes = [code for code in codes if self._district(code)] or codes
            if codes:
                return self._most_likely(codes)
        return []

    def _district(self, code: str) -> str:
        if code == "01696":
            return "国後郡"
        return name_key(self.areas[code].district or "") if code in self.areas else ""

    def _most_likely(self, codes: list[str]) -> list[str]:
        """Leave out a namesake that has no statistics, and an earlier code of the same place."""
        codes = [code for code in codes if code not in NORTHERN_VILLAGES] or codes
        return [code for code in codes if self.successor(code) == code or self.successor(code) not in codes]

    @cached_property
    def _prefecture_keys(self) -> dict[str, str]:
        return {code: name_key(name) for code, name in self.prefectures.items()}

    @cached_property
    def _leading_prefecture(self) -> re.Pattern[str]:
        return re.compile("|".join(map(re.escape, filter(None, self._prefecture_keys.values()))))

    @cached_property
    def _prefecture_codes(self) -> dict[str, str]:
        keys = self._prefecture_keys
        return {spelling: code for code, key in keys.items() for spelling in (key, re.sub("[都府県]$", "", key))}

    @cached_property
    def _codes(self) -> dict[str, list[str]]:
        names = [(code, area.name) for code, area in self.areas.items() if area.kind != "prefecture"]
        names += [(code, area.name_kana) for code, area in self.areas.items() if area.name_kana and len(code) > 2]
        names += [(code, change.old_name) for code, change in self.code_changes.items() if change.old_name]
        names += [(code, name) for code, both in _RENAMED.items() for name in both if code in self.areas]
        codes = defaultdict(list)
        for code, key in dict.fromkeys((code, name_key(name)) for code, name in [*names, *NORTHERN_VILLAGES.items()]):
            codes[key].append(code)
        return dict(codes)

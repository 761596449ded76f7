"""Which area a row is about, from its code, its name or both."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from kuiki.inventory.readers.directory import NORTHERN_VILLAGES, is_ward, name_key
from kuiki.inventory.readers.reading import NATION, Context, NeedsAnswer
from kuiki.labels import Label
from kuiki.sheets import Cell, CellError, Sheet, fold, is_blank, parse_code, text_of
from kuiki.sheets.codes import code_digits, has_check_digit

TOTAL_ROW = Label("合計・小計の行", "A total or subtotal row")
NOTE_ROW = Label("注記・見出しの行", "A note or a heading")
DISTRICT_ROW = Label("郡などの集計の行", "A row that sums a district")
WARD_ROW = Label("指定都市の行政区（市の値に含まれます）", "A ward of a designated city (included in the city)")
NO_STATISTICS = Label("統計のない北方領土の村", "A village of the Northern Territories, which has no statistics")
UNALLOCATED_ROW = Label("どの市区町村の値か不明の行", "A row not attributed to any municipality")

_TAKEN_AS_FIVE = Label(
    "団体コードを {first} として読みました。{second} のつもりであれば、先頭の 0 を付けてください。",
    "A code was read as {first}. If {second} was meant, write its leading zero.",
)
_TOTAL = re.compile(
    r".*(合計|総計|小計|総数)(\(.*\))?|(.*[都道府県市町村郡区部]|全体)?計|全体|平均|(sub|grand)?total|sum"
)
_DISTRICT = re.compile(r".*(郡|支庁|振興局|島しょ|島嶼|[市郡区]部|町村部|23区|人口集中地区.*)")
_UNALLOCATED = re.compile(r".*(不明|不詳|境界未定.*)|その他")
_NOTE = re.compile(r"[(]?(注|※|\*|#|資料|出典|出所|備考|note|source)")


@lru_cache(maxsize=8192, typed=True)
def is_total(cell: Cell) -> bool:
    return bool(_TOTAL.fullmatch(fold(cell)))


def is_note(cell: Cell) -> bool:
    return bool(_NOTE.match(fold(cell)))


class _TwoReadings(CellError):
    pass


class AreaLocator:
    """Reads the area columns of one table. `locate` gives a code, or the reason why the row is not an area's."""

    def __init__(
        self,
        sheet: Sheet,
        context: Context,
        start: int,
        *,
        code: int | None = None,
        name: int | None = None,
        prefecture: int | None = None,
        warn: Callable[[Label], None] | None = None,
    ) -> None:
        """With `warn`, the table promises five-digit codes, so one that reads two ways is taken as it stands."""
        self.warn = warn
        self.sheet, self.context, self.directory = sheet, context, context.directory
        self.columns = (code, name, prefecture)
        self._found: dict[tuple[Cell, ...], str | Label] = {}
        self._codes = self._distinct(code, start)
        digits = {found for cell in self._codes if len(found := code_digits(cell)) >= 4}
        long = [found for found in digits if len(found) == 5 and not found.startswith("0")]
        # One five-digit code in ten passes as a six-digit one by chance; a whole column of them does not.
        self._all_checked = all(map(has_check_digit, long)) and (len(long) >= 6 or any(len(d) == 6 for d in digits))
        self._home = context.prefecture or self._shared_prefecture([*self._codes, *self._distinct(name, start)])

    def _distinct(self, column: int | None, start: int) -> list[Cell]:
        return [] if column is None else list(dict.fromkeys(row[column] for row in self.sheet.rows[start:]))

    def _shared_prefecture(self, cells: Iterable[Cell]) -> str | None:
        """The prefecture of a table that lists much of one prefecture and nothing else."""
        if self.columns[2] is not None:
            return None
        matches = (self.directory.find(cell) for cell in cells if not code_digits(cell))
        certain = [codes[0][:2] for codes in matches if len(codes) == 1 and codes != [NATION]]
        return certain[0] if len(certain) >= 10 and len(set(certain)) == 1 else None

    def locate(self, row: int) -> str | Label:
        cells = tuple("" if column is None else self.sheet.rows[row][column] for column in self.columns)
        if cells not in self._found:
            self._found[cells] = self._classify(self._locate(row, *cells))
        return self._found[cells]

    @staticmethod
    def _classify(found: str | Label) -> str | Label:
        if isinstance(found, Label):
            return found
        if found in NORTHERN_VILLAGES:
            return NO_STATISTICS
        if found == "13100" or (found.startswith("00") and found != NATION):
            return DISTRICT_ROW
        return WARD_ROW if is_ward(found) else found

    def _locate(self, row: int, code: Cell, name: Cell, prefecture: Cell) -> str | Label:
        code_column, name_column, prefecture_column = self.columns
        if fold(code).upper() == "ZZ":
            return "ZZ"
        if _DISTRICT.fullmatch(fold(name)):
            return DISTRICT_ROW
        # e-Stat joins the two, as in 01100_札幌市.
        if joined := re.fullmatch(r"([0-9]{5,6})[_ :]?(\D+)", text_of(code)):
            code, name = joined.groups()
        if code_digits(code) and code_column is not None:
            try:
                return self._by_code(code, name, prefecture)
            except _TwoReadings as error:
                raise NeedsAnswer(self.sheet.error(error.cause, row, code_column), "prefecture") from None
            except CellError as error:
                raise self.sheet.error(error.cause, row, code_column) from None
        for cell, column in ((name, name_column), (code, code_column), (prefecture, prefecture_column)):
            if fold(cell).strip("-"):
                return self._by_name(cell, prefecture, row, column)
        cause = Label("地域（団体コードか市区町村名）が空欄です。", "The area (a code or a name) is empty.")
        raise self.sheet.error(cause, row, name_column if code_column is None else code_column)

    def _prefecture(self, cell: Cell) -> str | None:
        digits = code_digits(cell)
        return digits.zfill(2) if 0 < len(digits) <= 2 else self.directory.find_prefecture(cell)

    def _by_code(self, cell: Cell, name: Cell, prefecture_cell: Cell) -> str:
        digits = code_digits(cell)
        if len(digits) == 5 and name and self.directory.name_of(digits) == name:
            return digits
        prefecture = self._prefecture(prefecture_cell)
        if len(digits) == 3 and (prefecture or self.context.prefecture):
            return f"{prefecture or self.context.prefecture}{digits}"
        if len(digits) in (4, 5) and name and self.directory.name_of(digits.zfill(5)) == name:
            return digits.zfill(5)
        named = self.directory.find(name, prefecture) if self.directory.areas and not is_blank(name) else []
        readings = [parse_code(cell)]
        if len(digits) == 5 and not digits.startswith("0") and has_check_digit(digits):
            readings = self._narrow([readings[0], parse_code(cell, checked=True)], named, prefecture)
        if len(readings) > 1:
            cause = Label(
                "団体コード {digits} は {first} とも、先頭の 0 が落ちた {second} とも読めます。6桁で書くか、"
                "市区町村名の列を加えてください。",
                "The code {digits} reads two ways: {first}, or {second} with its leading zero lost. "
                "Write six digits, or add a column of names.",
            )
            first, second = (f"{code} {self.directory.full_name(code)}".strip() for code in readings)
            if self.warn is None:
                raise _TwoReadings(cause, digits=digits, first=first, second=second)
            self.warn(_TAKEN_AS_FIVE.format(first=first, second=second))
        code = readings[0]
        if not named:
            return code
        successors = {self.directory.successor(other) for other in named}
        same_name = name_key(name).endswith(name_key(self.directory.name_of(code)))
        if len(named[0]) == len(code) and not same_name and self.directory.successor(code) not in successors:
            cause = Label(
                "団体コード {digits} は{known}のものですが、名称は「{name}」になっています。",
                "The code {digits} is that of {known}, but the row is named “{name}”.",
            )
            raise CellError(cause, digits=digits, known=self.directory.full_name(code), name=text_of(name))
        return code

    def _narrow(self, readings: list[str], named: list[str], prefecture: str | None) -> list[str]:
        """Choose between a five-digit code and a six-digit one without its zero, by whatever else is known."""
        plain, shortened = readings
        has_names = any(area.kind == "municipality" and area.code[:2] != "99" for area in self.directory.areas.values())
        for fitting in (
            [code for code in readings if code in named],
            [code for code in readings if code[:2] == prefecture],
            [shortened] if self._all_checked else [],
            [code for code in readings if self.directory.knows(code)] if has_names else [],
            [plain] if any(self._is_plain(code_digits(cell)) for cell in self._codes) else [],
            [code for code in readings if code[:2] in self.directory.prefectures and code[2:3] != "0"],
            [code for code in readings if code[:2] == self.context.prefecture],
        ):
            if len(fitting) == 1:
                return fitting
        return readings

    @staticmethod
    def _is_plain(digits: str) -> bool:
        return len(digits) == 4 or (len(digits) == 5 and (digits.startswith("0") or not has_check_digit(digits)))

    def _by_name(self, cell: Cell, prefecture_cell: Cell, row: int, column: int | None) -> str | Label:
        prefecture = self._prefecture(prefecture_cell)
        codes = self.directory.find(cell, prefecture)
        if not codes and cell is prefecture_cell and prefecture:
            return prefecture
        if len(codes) > 1:
            codes = [code for code in codes if code[:2] == self._home] or codes
        if len(codes) == 1:
            return codes[0]
        if codes:
            cause = Label(
                "「{name}」は複数あります（{candidates}）。都道府県名か団体コードを書いてください。",
                "“{name}” could be any of {candidates}. Give the prefecture or the code.",
            )
            candidates = Label.join([Label.plain(f"{self.directory.full_name(code)} {code}") for code in codes])
            error = self.sheet.error(cause, row, column, name=text_of(cell), candidates=candidates)
            raise NeedsAnswer(error, "prefecture") if len({code[:2] for code in codes}) > 1 else error
        for pattern, reason in ((_TOTAL, TOTAL_ROW), (_DISTRICT, DISTRICT_ROW), (_UNALLOCATED, UNALLOCATED_ROW)):
            if pattern.fullmatch(fold(cell)):
                return reason
        if (city := re.fullmatch(r"(.+市).+区", fold(cell))) and self.directory.find(city[1], prefecture):
            return WARD_ROW
        if only_prefecture := self.directory.find_prefecture(cell):
            is_list_of_prefectures = not any(
                fold(other).endswith(("市", "町", "村")) for other in self._distinct(column, 0)
            )
            if is_list_of_prefectures:
                return only_prefecture
        cause = Label(
            "「{name}」という地域が見つかりません。表記を確かめるか、先に全国地方公共団体コードを取り込んでください。",
            "No area is called “{name}”. Check the spelling, or load the list of local government codes first.",
        )
        raise self.sheet.error(cause, row, column, name=text_of(cell)[:40])

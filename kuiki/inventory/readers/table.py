"""The shape of a table that no reader was written for: its header rows, and what each column is."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from kuiki.inventory.readers.vocabulary import is_unit
from kuiki.sheets import (
    Cell,
    CellError,
    Sheet,
    column_letters,
    find_date,
    find_years,
    fiscal_year,
    fold,
    is_blank,
    parse_month,
    parse_value,
    parse_year,
    split_unit,
    stack_headers,
    stated_unit,
    text_of,
)
from kuiki.sheets.sheet import TurnedSheet

_AREA = r"(全国)?(標準)?(地方公共団体|団体|地域|区域|自治体|(都道府県・?)?市区?町村|行政区域)"
_ROLE_WORDS = {
    "code": rf"area(_?code)?|code|(muni(cipality)?|city)_?code|({_AREA})?(コード|番号)(\(.*\))?|地域.*コード",
    "name": rf"(area|muni(cipality)?|city)(_?name)|muni(cipality)?|city|{_AREA}(名称?)?|地域[_(].*",
    "prefecture": r"pref(ecture)?(_?(name|code))?|(都道府)?県(名|コード)?",
    "year": r"(fiscal_?)?year|fy|time(_code)?|(対象|調査|会計)?(年度?|年次)(コード|\(.*\))?|時間軸.*|西暦|和暦",
    "indicator": r"indicator(_?id)?|(指標|項目|活動量の種類|データ項目)(名|id)?",
    "breakdown": r"breakdown[1-9]?|内訳[1-9]?(:.*)?|区分|部門|sector",
    "unit": r"units?|単位",
    "source": r"source|出典|出所|資料|根拠",
    "note": r"notes?|remarks?|comments?|annotation|備考|注釈?|メモ|記入のしかた|no\.?|番号|/.*",
    "value": r"value|amount|値|数値|数量|活動量|実績値?",
}
_ROLES = [("note", re.compile("番号"))] + [(role, re.compile(words)) for role, words in _ROLE_WORDS.items()]
KEY_ROLES = ("code", "name", "prefecture", "year")
_LOOKS_LIKE_AREA = re.compile(r"([0-9]{5}[_ ]?)?.{1,12}[都道府県市区町村]")
_DASH_MEANS_NONE = re.compile(r"[-―−ー].{0,8}(皆無|該当(する)?(数値|数字|値)?[がの]?(なし|ない|無し)|事実のない)")
_SAMPLE_ROWS = 200


def role_of(cell: Cell) -> str:
    text = fold(cell).rstrip(":")
    return next((role for role, words in _ROLES if words.fullmatch(text)), "")


def year_in(cell: Cell) -> int | None:
    try:
        return parse_year(cell)
    except CellError:
        return None


def is_figure(cell: Cell) -> bool:
    """Whether a cell holds a number or a mark."""
    try:
        value = parse_value(cell)
    except CellError:
        return False
    return value is not None and (not value.unit or is_unit(value.unit))


@dataclass(frozen=True)
class Column:
    index: int
    parts: tuple[str, ...]  # the header from top to bottom
    role: str  # one of _ROLE_WORDS, "text" for other text, "spare" for a second column of a role, or "empty"
    heading: str = ""  # the header without its year and unit
    year: int | None = None
    month: datetime.date | None = None
    unit: str = ""

    @property
    def key(self) -> str:
        """What stays the same in next year's file. Columns of years or months share one."""
        if not self.parts:
            return f"({column_letters(self.index)})"
        return self.heading + ("{month}" if self.month else "{year}" if self.year else "") or self.parts[-1]

    @property
    def title(self) -> str:
        return " ".join(self.parts) or column_letters(self.index)


def _describe(index: int, parts: tuple[str, ...], sample: list[Cell]) -> Column:
    roles = [role for part in reversed(parts) if (role := role_of(part))]
    if roles and roles[0] != "value":
        return Column(index, parts, roles[0], " ".join(parts))
    words: list[str] = []
    year, month, unit = None, None, ""
    for part in parts:
        name, bracketed = split_unit(part)
        if is_unit(bracketed) and (name or len(parts) > 1):
            part, unit = name, bracketed
        elif stated_unit(part):
            part, unit = (name if bracketed else ""), stated_unit(part)
        elif (words or year) and is_unit(part):
            part, unit = "", part
        if found_month := parse_month(part) or (date if (date := find_date(part)) and _is_month(part) else None):
            part, month, year = "", found_month, fiscal_year(found_month)
        elif found := year_in(part):
            part, year = "", found
        elif (found := year_in(split_unit(part)[1])) is not None:
            part, year = split_unit(part)[0], found
        elif (match := re.match(r"(.+?年度)の?\s*(.+)", part)) and (found := year_in(match[1])):
            part, year = match[2], found
        words += [part] if part.strip("-") else []
    filled = [cell for cell in sample if not is_blank(cell)]
    is_value = bool(year) or any(role_of(word) == "value" for word in words)
    is_value = is_value or (bool(filled) and sum(map(is_figure, filled)) * 2 >= len(filled))
    role = "value" if is_value else "text" if filled else "empty"
    if role == "value" and re.search(r"code$|コード$", " ".join(words).lower()):
        role = "note"
    return Column(index, parts, role, " ".join(words), year, month, unit)


def _is_month(text: str) -> bool:
    """Excel turns a header typed as 2022/4 into the first day of that month."""
    return bool(re.fullmatch(r"[0-9]{4}-[0-9]{2}-01( 00:00:00)?", text))


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header: range
    columns: tuple[Column, ...]

    def having(self, role: str) -> list[Column]:
        return [column for column in self.columns if column.role == role]

    def index(self, role: str) -> int | None:
        return next((column.index for column in self.columns if column.role == role), None)

    def with_keys(self, keys: dict[str, str]) -> "Table":
        """The table with the columns of area and year chosen anew; `keys` gives the column's key for each role."""
        roles = {key: role for role, key in keys.items() if key}
        columns = []
        for column in self.columns:
            released = "spare" if column.role in KEY_ROLES else column.role
            columns.append(replace(column, role=roles.pop(column.key, released)))
        return replace(self, columns=tuple(columns))

    @cached_property
    def titles(self) -> list[str]:
        return self.sheet.texts_above(self.header.start)

    @cached_property
    def _notes(self) -> list[str]:
        """The lines above the header, and those at the foot that are text alone."""
        foot = [row for _, row in self.sheet.body(max(self.header.stop, len(self.sheet.rows) - 30))]
        rows = self.sheet.rows[: self.header.start] + [row for row in foot if len(row) - row.count("") == 1]
        return [line for row in rows if (line := " ".join(text_of(cell) for cell in row).strip())]

    @cached_property
    def stated_units(self) -> list[str]:
        """The units in the titles and notes: （単位：人、世帯）, or brackets that end a title."""
        stated = [part.strip() for line in self._notes for part in re.split("、|, ", stated_unit(line)) if part]
        return stated or [unit for text in self.titles if is_unit(unit := split_unit(text)[1])]

    @cached_property
    def stated_years(self) -> list[int]:
        """The years that the titles give for the figures; dates of publication and editions are not among them."""
        months = [column.year for column in self.columns if column.month and column.year]
        titles = [text for text in [*self.titles, self.sheet.name] if re.search("年度(?!版|作成)|fy", fold(text))]
        titles += [text for text in [*self.stated("year"), self.sheet.name] if year_in(text)]
        return list(dict.fromkeys(months or [year for text in titles for year in find_years(text)]))

    @cached_property
    def dash(self) -> str:
        """What the table's own legend says a dash means; empty if it has none."""
        if any(_DASH_MEANS_NONE.search(line) for line in self._notes):
            return "NO"
        return "NE" if any(re.match(r"[-―−] .*(得られない|不詳)", line) for line in self._notes) else ""

    def stated(self, *roles: str) -> Iterator[str]:
        """What follows a word such as 年度： in the rows above the header."""
        for row in self.sheet.rows[: self.header.start]:
            texts = [text for cell in row if (text := text_of(cell))]
            if len(texts) > 1 and role_of(texts[0]) in roles:
                yield from texts[1:]


def _anchor(sheet: Sheet) -> int | None:
    """The header row: the one with most known words, else the first of several texts or years."""
    best, best_score = None, (0, 0)
    for number, folded in enumerate(sheet.head):
        filled = [text for text in folded if text]
        figures = [text for text in filled if is_figure(text) and not (year_in(text) or parse_month(text))]
        if figures and best is not None and best_score[1] >= len(filled) > 2:
            break
        if len(filled) < 2 or len(figures) * 2 >= len(filled) or filled[0].endswith(":"):
            continue
        score = (sum(bool(role_of(text)) for text in filled), len(filled))
        is_title = best is not None and not best_score[0] and best_score[1] * 2 <= len(filled) and not figures
        if (
            best is None
            or score[0] > best_score[0]
            or is_title
            or (score[0] == best_score[0] > 0 and score > best_score)
        ):
            best, best_score = number, score
    return best


def _header_rows(sheet: Sheet, anchor: int) -> range:
    row = sheet.head[anchor]
    keys = [column for column, text in enumerate(row) if role_of(text) in (*KEY_ROLES, "indicator")]
    keys = keys or [next(column for column in range(sheet.width) if any(cells[column] for cells in sheet.head))]

    def is_header(number: int) -> bool:
        texts = sheet.head[number]
        if not any(texts[key] for key in keys):  # a row of units has a dash where there is none
            texts = [text.strip("-") for text in texts]
        has_figures = any(is_figure(text) and not (year_in(text) or parse_month(text)) for text in texts)
        are_keys_words = all(not texts[key] or role_of(texts[key]) or texts[key].startswith("ssdse") for key in keys)
        return not has_figures and are_keys_words

    def is_heading(number: int) -> bool:
        filled = [column for column, text in enumerate(sheet.head[number]) if text and not stated_unit(text)]
        is_pair = len(filled) == 2 and filled[0] in keys and len(row) - row.count("") > 2
        is_corner_note = len(filled) == 1 and (
            filled[0] <= min(keys) or filled[0] in keys or not any(row[filled[0] + 1 :])
        )
        return bool(filled) and not is_pair and not is_corner_note

    start, stop = anchor, anchor + 1
    filled_rows = [number for number, texts in enumerate(sheet.head) if any(texts)]
    for number in reversed([number for number in filled_rows if number < anchor][-4:]):
        # Beyond an empty row stands a title, unless it is as full as the header itself.
        is_apart = number < start - 1 and sum(map(bool, sheet.head[number])) <= max(2, sum(map(bool, row)) * 0.8)
        if is_apart or not (is_header(number) and is_heading(number)):
            break
        start = number
    for number in [number for number in filled_rows if number > anchor][:5]:
        if not is_header(number):
            break
        stop = number + 1
    return range(start, stop)


def _with_one_of_each(columns: list[Column]) -> tuple[Column, ...]:
    """Of several columns of one role (a code and its name, 西暦 and 和暦), the first is read; an id beats a name."""
    first: dict[str, Column] = {}
    for column in sorted(columns, key=lambda column: not fold(column.heading).endswith("id")):
        first.setdefault(column.role, column)
    single = (*KEY_ROLES, "indicator", "source")
    return tuple(
        replace(column, role="spare") if column.role in single and first[column.role] is not column else column
        for column in columns
    )


def find_table(sheet: Sheet) -> Table | None:
    anchor = _anchor(sheet)
    if anchor is None:
        return None
    header = _header_rows(sheet, anchor)
    sample = sheet.rows[header.stop : header.stop + _SAMPLE_ROWS]
    stacked = stack_headers(sheet, header)
    columns = [_describe(index, parts, [row[index] for row in sample]) for index, parts in enumerate(stacked)]
    table = Table(sheet, header, _with_one_of_each(columns))
    values = table.having("value")
    areas = [column for column in values if column.parts and _LOOKS_LIKE_AREA.fullmatch(column.parts[-1])]
    has_areas_down = any(table.having(role) for role in ("code", "name", "prefecture"))
    if len(areas) >= 2 and len(areas) * 2 > len(values) and not has_areas_down and not isinstance(sheet, TurnedSheet):
        return find_table(TurnedSheet.of(sheet, header.stop - 1, values[0].index, corner="地域"))
    return table

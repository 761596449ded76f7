"""A blank workbook in Japanese for one method's inputs. Filled in, it is read by the activity reader."""

import io
import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_range_abs

from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item
from kuiki.inventory.readers.vocabulary import Target, find_target, is_same_unit, member_id, unit_label

_CHOICES_SHEET = "選択肢"
_HEADER_ROW = 4
_MOST_LISTED, _MOST_LISTED_PER_NAME, _NAMES, _OPEN_ROWS = 120, 10, 5, 30
_INSTRUCTIONS = (
    "色の付いた欄に記入してください。分からない欄や関係のない行は、空欄のままで構いません。",
    "該当するものがない場合は NO、秘匿の場合は X と記入します。行が足りないときは、行をコピーして増やせます。",
)


class Request(NamedTuple):
    """An indicator wanted for an area, with the members that the method fixes, by the name of their axis."""

    area: str
    area_name: str
    indicator: Indicator
    picks: dict[str, str]


class _Line(NamedTuple):
    request: Request
    members: tuple[str, ...]  # empty where the person filling in chooses or names one


def _lines(request: Request) -> Iterator[_Line]:
    """A row for every combination where there are few; otherwise open rows to choose in."""
    axes = request.indicator.breakdowns
    options: list[Sequence[str]] = [
        [axis.member(request.picks[axis.name])] if axis.name in request.picks else axis.items or [""] for axis in axes
    ]
    has_names = any(axis.is_free and axis.name not in request.picks for axis in axes)
    count = math.prod(map(len, options))
    if count > (_MOST_LISTED_PER_NAME if has_names else _MOST_LISTED):
        options, repeats = [members if len(members) == 1 else [""] for members in options], _OPEN_ROWS
    else:
        repeats = _NAMES if has_names else 1
    for _ in range(repeats):
        yield from (_Line(request, members) for members in product(*options))


def _indicator_name(indicator: Indicator) -> str:
    return indicator.label.ja if find_target(indicator.label.ja) == Target(indicator) else indicator.id


def _member_name(axis: Breakdown, member: str) -> str:
    label = axis.member(member).label.ja
    return label if axis.is_free or member_id(axis, label) == member else str(member)


def _units(line: _Line) -> tuple[str, list[str]]:
    """The unit to print, which is none if it depends on a member still to be chosen, and all that may be chosen."""
    indicator = line.request.indicator
    axes = zip(indicator.breakdowns, line.members, strict=True)
    open_items = [item for axis, member in axes if not member for item in axis.items]
    possible = [indicator.units_of([*line.members, item]) for item in open_items] or [indicator.units_of(line.members)]
    units = list(dict.fromkeys(_unit_name(unit) for each in possible for unit in each))
    return (units[0] if len({each[0] for each in possible}) == 1 else ""), units


def _unit_name(unit: str) -> str:
    label = unit_label(unit).ja
    return label if is_same_unit(label, unit) else unit


def _advice(indicator: Indicator) -> str:
    axes = [f"内訳{number}：{axis.label.ja}" for number, axis in enumerate(indicator.breakdowns, start=1)]
    source = (
        f"入手先：{indicator.statistic.publisher.ja}「{indicator.statistic.title.ja}」" if indicator.statistic else ""
    )
    return "　".join(text for text in (*axes, indicator.help.ja, source) if text)


class _Writer:
    def __init__(self, workbook: Any, depth: int, years: Sequence[int]) -> None:
        self.depth, self.years = depth, years
        self.workbook, self.sheet = workbook, workbook.add_worksheet("入力")
        self.choices: Any = None
        box = {"border": 1, "border_color": "#BBBBBB", "valign": "top"}
        self.heading = workbook.add_format(box | {"bold": True, "bg_color": "#E8EEF7"})
        self.given = workbook.add_format(box | {"num_format": "@", "text_wrap": True})
        self.open_text = workbook.add_format(box | {"num_format": "@", "bg_color": "#FFFBE6"})
        self.open_number = workbook.add_format(box | {"bg_color": "#FFFBE6"})
        self.note = workbook.add_format({"font_color": "#555555", "valign": "top"})
        self._lists: dict[tuple[str, ...], str] = {}

    def head(self, title: str) -> None:
        self.sheet.write_string(0, 0, title, self.workbook.add_format({"bold": True, "font_size": 13}))
        for row, text in enumerate(_INSTRUCTIONS, start=1):
            self.sheet.write_string(row, 0, text, self.note)
        columns = [("団体コード", 10), ("地域名", 12), ("指標", 32)]
        columns += [(f"内訳{number}", 24) for number in range(1, self.depth + 1)]
        columns += [("単位", 10), *((f"{year}年度", 11) for year in self.years), ("出典", 28), ("記入のしかた", 60)]
        for column, (text, width) in enumerate(columns):
            self.sheet.write_string(_HEADER_ROW, column, text, self.heading)
            self.sheet.set_column(column, column, width)
        self.sheet.freeze_panes(_HEADER_ROW + 1, 0)
        self.sheet.set_landscape()
        self.sheet.set_paper(9)  # A4
        self.sheet.fit_to_pages(1, 0)
        self.sheet.repeat_rows(_HEADER_ROW)

    def line(self, row: int, line: _Line, is_first: bool) -> None:
        request, indicator = line.request, line.request.indicator
        for column, text in enumerate(
            [request.area, request.area_name, _indicator_name(indicator), *[""] * self.depth]
        ):
            self.sheet.write(row, column, text, self.given)
        for column, (axis, member) in enumerate(zip(indicator.breakdowns, line.members, strict=True), start=3):
            name = _member_name(axis, member) if member else ""
            self.sheet.write(row, column, name, self.given if member else self.open_text)
            if not member and axis.items:
                self._offer(row, column, self._list_of(axis))
        column = 3 + self.depth
        unit, units = _units(line)
        self.sheet.write(row, column, unit, self.given if len(units) == 1 else self.open_text)
        if len(units) > 1 and len(",".join(units)) < 255 and not any("," in each for each in units):
            self._offer(row, column, units)
        for offset in range(1, len(self.years) + 1):
            self.sheet.write_blank(row, column + offset, None, self.open_number)
        self.sheet.write_blank(row, column + len(self.years) + 1, None, self.open_text)
        if is_first:
            self.sheet.write(row, column + len(self.years) + 2, _advice(indicator), self.note)

    def _offer(self, row: int, column: int, source: str | list[str]) -> None:
        self.sheet.data_validation(
            row, column, row, column, {"validate": "list", "source": source, "show_error": False}
        )

    def _list_of(self, axis: Breakdown) -> str:
        """The range on the sheet of choices that lists an axis's members, each beside its usual unit."""
        key = tuple(axis.items)
        if key not in self._lists:
            self.choices = self.choices or self.workbook.add_worksheet(_CHOICES_SHEET)
            column = 2 * len(self._lists)
            self.choices.write_string(0, column, axis.label.ja, self.heading)
            self.choices.set_column(column, column, 36)
            for row, item in enumerate(axis.items, start=1):
                self.choices.write_row(row, column, [_member_name(axis, item), _item_unit(item)])
            self._lists[key] = f"={_CHOICES_SHEET}!{xl_range_abs(1, column, len(axis.items), column)}"
        return self._lists[key]


def _item_unit(item: Item) -> str:
    return _unit_name(item.units[0]) if item.units else ""


def blank_template(title: str, requests: Sequence[Request], years: Sequence[int]) -> bytes:
    lines: list[_Line] = []
    listed: set[tuple[str, str, tuple[str, ...]]] = set()
    for request in requests:
        new = [line for line in _lines(request) if (request.area, request.indicator.id, line.members) not in listed]
        listed |= {(request.area, request.indicator.id, line.members) for line in new}
        lines += new
    content = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, options | {"default_format_properties": {"font_name": "游ゴシック"}}) as workbook:
        writer = _Writer(workbook, max((len(line.members) for line in lines), default=0), years)
        writer.head(title)
        for number, line in enumerate(lines):
            writer.line(_HEADER_ROW + 1 + number, line, number == 0 or lines[number - 1].request != line.request)
    return content.getvalue()

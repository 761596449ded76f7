"""A blank workbook in Japanese for one method's inputs. Filled in, it is read by the activity reader."""

import io
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_range_abs

from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item
from kuiki.inventory.readers.vocabulary import Target, find_target, is_same_unit, member_id, unit_label

_CHOICES_SHEET = "選択肢"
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


def _advice(indicator: Indicator) -> list[str]:
    held = indicator.statistic
    source = f"主な入手先：{held.publisher.ja}「{held.title.ja}」" if held else ""
    return [*re.findall("[^。]+。?", indicator.help.ja), *filter(None, [source]), *_INSTRUCTIONS]


class _Writer:
    """One sheet for each indicator, so that each can go to the office that holds it."""

    def __init__(self, workbook: Any, title: str, years: Sequence[int]) -> None:
        self.workbook, self.title, self.years = workbook, title, years
        box = {"border": 1, "border_color": "#BBBBBB", "valign": "top"}
        self.heading = workbook.add_format(box | {"bold": True, "bg_color": "#E8EEF7", "text_wrap": True})
        self.given = workbook.add_format(box | {"num_format": "@", "text_wrap": True})
        self.open_text = workbook.add_format(box | {"num_format": "@", "bg_color": "#FFFBE6"})
        self.open_number = workbook.add_format(box | {"bg_color": "#FFFBE6"})
        self.note = workbook.add_format({"font_color": "#555555"})
        self.large = workbook.add_format({"bold": True, "font_size": 13})
        self.lists: dict[tuple[Item, ...], Breakdown] = {}

    def add_sheet(self, number: int, indicator: Indicator, lines: list[_Line]) -> None:
        # Excel allows 31 characters, and not these.
        sheet = self.workbook.add_worksheet(re.sub(r"[\[\]:*?/\\']", "", f"{number} {indicator.label.ja}")[:31])
        sheet.write_string(0, 0, self.title, self.large)
        advice = _advice(indicator)
        sheet.write_column(1, 0, advice, self.note)
        header = len(advice) + 2
        columns = [("団体コード", 11), ("地域名", 11), ("指標", _width([indicator.label.ja]))]
        for place, axis in enumerate(indicator.breakdowns, start=1):
            columns.append(
                (f"内訳{place}：{axis.label.ja}", _width([item.label.ja for item in axis.items] or ["　" * 11]))
            )
        columns += [("単位", 12), *((f"{year}年度", 11) for year in self.years), ("出典", 28)]
        for column, (text, width) in enumerate(columns):
            sheet.write_string(header, column, text, self.heading)
            sheet.set_column(column, column, width)
        for row, line in enumerate(lines, start=header + 1):
            self._line(sheet, row, line)
        sheet.freeze_panes(header + 1, 0)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(header)

    def _line(self, sheet: Any, row: int, line: _Line) -> None:
        request, indicator = line.request, line.request.indicator
        sheet.write_row(row, 0, [request.area, request.area_name, _indicator_name(indicator)], self.given)
        for column, (axis, member) in enumerate(zip(indicator.breakdowns, line.members, strict=True), start=3):
            sheet.write(row, column, member and _member_name(axis, member), self.given if member else self.open_text)
            if not member and axis.items:
                _offer(sheet, row, column, self._list_of(axis))
        column = 3 + len(line.members)
        unit, units = _units(line)
        sheet.write(row, column, "" if unit == "1" else unit, self.given if len(units) == 1 else self.open_text)
        # Excel keeps a list in one text of at most 255 characters, split at commas.
        if len(units) > 1 and len(",".join(units)) < 255 and not any("," in each for each in units):
            _offer(sheet, row, column, units)
        sheet.write_row(row, column + 1, [None] * len(self.years), self.open_number)
        sheet.write_blank(row, column + len(self.years) + 1, None, self.open_text)

    def _list_of(self, axis: Breakdown) -> str:
        """The range on the sheet of choices that will list an axis's members."""
        self.lists.setdefault(tuple(axis.items), axis)
        column = 2 * list(self.lists).index(tuple(axis.items))
        return f"={_CHOICES_SHEET}!{xl_range_abs(1, column, len(axis.items), column)}"

    def add_choices(self) -> None:
        """Each member stands beside its usual unit, where it has one of its own."""
        sheet = self.workbook.add_worksheet(_CHOICES_SHEET)
        for number, axis in enumerate(self.lists.values()):
            sheet.write_string(0, 2 * number, axis.label.ja, self.heading)
            sheet.set_column(2 * number, 2 * number, 36)
            for row, item in enumerate(axis.items, start=1):
                sheet.write_row(row, 2 * number, [_member_name(axis, item), *map(_unit_name, item.units[:1])])


def _width(texts: list[str]) -> int:
    return min(max(2 * len(text) + 2 for text in [*texts, "　" * 7]), 36)


def _offer(sheet: Any, row: int, column: int, source: str | list[str]) -> None:
    sheet.data_validation(row, column, row, column, {"validate": "list", "source": source, "show_error": False})


def blank_template(title: str, requests: Sequence[Request], years: Sequence[int]) -> bytes:
    sheets: dict[Indicator, list[_Line]] = defaultdict(list)
    for request in requests:
        listed = {(line.request.area, line.members) for line in sheets[request.indicator]}
        sheets[request.indicator] += [line for line in _lines(request) if (request.area, line.members) not in listed]
    content = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, options | {"default_format_properties": {"font_name": "游ゴシック"}}) as workbook:
        writer = _Writer(workbook, title, years)
        for number, (indicator, lines) in enumerate(sheets.items(), start=1):
            writer.add_sheet(number, indicator, lines)
        if writer.lists:
            writer.add_choices()
    return content.getvalue()

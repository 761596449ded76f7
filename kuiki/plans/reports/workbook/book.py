"""Writing cells: the look of the workbook, text that stays text, row heights and the printed page."""

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any
from unicodedata import east_asian_width

import xlsxwriter

from kuiki.formulas.excel import CONFIDENTIAL, LONGEST_FORMULA, NOT_ESTIMATED, Address, literal
from kuiki.labels import Label

Style = Mapping[str, Any]
FONT = "Meiryo UI"
ACCENT = "#1F4E79"
PLAIN: Style = {"font_name": FONT, "font_size": 10, "valign": "vcenter"}
TEXT: Style = {"bottom": 1, "bottom_color": "#D9D9D9", "text_wrap": True}
SMALL: Style = {**TEXT, "font_size": 9, "font_color": "#444444"}
AFTER_NUMBERS: Style = {**SMALL, "indent": 1}
NUMBER: Style = {"bottom": 1, "bottom_color": "#D9D9D9", "align": "right", "shrink": True}
TYPED: Style = {**NUMBER, "font_color": "#0000C0", "bg_color": "#FFFBE6"}
HEADER: Style = {"bold": True, "font_color": "#FFFFFF", "bg_color": ACCENT, "text_wrap": True}
BAND: Style = {"bold": True, "bg_color": "#DDE8F3"}
SUBTOTAL: Style = {"bold": True, "bg_color": "#F2F2F2"}
TOTAL: Style = {**BAND, "top": 1}
TITLE: Style = {"bold": True, "font_size": 14, "font_color": ACCENT}
REMARK: Style = {"font_size": 9, "font_color": "#444444", "text_wrap": True}
WARNING: Style = {"bold": True, "font_color": "#9C0006", "bg_color": "#FDE9E7", "text_wrap": True}
GAP: Style = {"font_color": "#9C3D00", "bg_color": "#FCE4D0"}
# Shown in a table where a row has nothing in that year. No formula of a calculation reads such a cell.
NOTHING = "–"
YEAR_FORMAT = Label('0"年度"', '"FY"0')
FIRST_ROW = 3  # of a table's body: under the title, a remark and the header

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_TEXT, _TALLEST_ROW = 32_000, 409
_A4, _A3 = 9, 8
# The most column width, in characters, that stays legible across a landscape page.
_ACROSS_A4, _ACROSS_A3 = 240, 345


class Book:
    def __init__(self, title: str, marking: str) -> None:
        """`marking` is printed on every page, such as that the data is fictional."""
        self._file = io.BytesIO()
        self.workbook = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self.workbook.set_properties({"title": clean(title), "comments": marking})
        self.title, self.marking = title, marking
        self.sheets: list[Sheet] = []
        self._formats: dict[frozenset[Any], Any] = {}

    def format(self, style: Style) -> Any:
        key = frozenset(style.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format({**PLAIN, **style})
        return self._formats[key]

    def close(self) -> bytes:
        for sheet in self.sheets:
            sheet.finish()
        self.workbook.close()
        return self._file.getvalue()


class Sheet:
    def __init__(self, book: Book, name: object, widths: Sequence[float], colour: str = ACCENT) -> None:
        self.book, self.name, self.widths = book, str(name), list(widths)
        self.worksheet = book.workbook.add_worksheet(self.name)
        self.worksheet.set_tab_color(colour)
        self.worksheet.hide_gridlines(2)
        for column, width in enumerate(widths):
            self.worksheet.set_column(column, column, width)
        self.purpose = ""
        self.is_portrait = False
        self.repeats_header = True
        self.last_row = 0
        self._heights: dict[int, float] = {}
        book.sheets.append(self)

    def at(self, row: int, column: int) -> Address:
        return Address(self.name, column, row)

    def head(
        self, title: object, remark: object, headers: Sequence[object], figures: range = range(0), frozen: int = 1
    ) -> None:
        """A title, a remark and a header that stay in view. The columns of `figures` hold numbers."""
        self.purpose = str(title)
        self.put(0, 0, "　".join(filter(None, [str(title), self.book.marking])), TITLE)
        # Not merged, as a merged cell cannot straddle frozen columns gracefully.
        self.put(1, 0, remark, {**REMARK, "text_wrap": False})
        for column, header in enumerate(headers):
            look = {"align": "right"} if column in figures else {"indent": int(column == figures.stop > 0)}
            year = {"num_format": str(YEAR_FORMAT)} if isinstance(header, int) else {}
            self.put(FIRST_ROW - 1, column, header, {**HEADER, **look, **year})
        self.worksheet.freeze_panes(FIRST_ROW, frozen)

    def band(self, row: int, text: object) -> None:
        for column in range(1, len(self.widths)):
            self.worksheet.write_blank(row, column, None, self.book.format(BAND))
        self.put(row, 0, text, BAND)

    def put(self, row: int, column: int, value: object, style: Style = TEXT, last: int | None = None) -> None:
        """A number, or text that is never taken for a formula, a link or markup. It spans up to column `last`."""
        if isinstance(value, int | float):
            self._fit(row, column, "", style, last)
            self.worksheet.write_number(row, column, value, self.book.format(style))
            return
        text = clean(value)
        self._fit(row, column, text, style, last)
        # The prefix keeps it text when someone edits the cell.
        look = self.book.format({**style, "quote_prefix": True} if text.startswith(("=", "+", "-", "@")) else style)
        if not text:
            self.worksheet.write_blank(row, column, None, look)
        elif text.startswith("<r>"):
            # XlsxWriter would copy such a string into the file as markup.
            self.worksheet.write_rich_string(row, column, text[0], look, text[1:], look)
        else:
            self.worksheet.write_string(row, column, text, look)

    def formula(
        self, row: int, column: int, formula: str, value: float | str, style: Style, last: int | None = None
    ) -> None:
        """`value` is stored beside the formula, for programs that show a workbook without recalculating it."""
        if len(formula) >= LONGEST_FORMULA:
            raise ValueError(f"the formula of {self.at(row, column)} is too long for Excel")
        self._fit(row, column, value if isinstance(value, str) else "", style, last)
        self.worksheet.write_formula(row, column, formula, self.book.format(style), value)

    def paragraph(self, row: int, text: object, style: Style = REMARK, first: int = 0) -> None:
        self.put(row, first, text, style, self.last_in_view)

    @property
    def last_in_view(self) -> int:
        """The last column that a small screen shows without scrolling."""
        return max(n for n in range(len(self.widths)) if n == 0 or sum(self.widths[: n + 1]) <= 175)

    def mark_gaps(self, first_column: int, last_column: int, last_row: int) -> None:
        """Colour what has no figure, also when a changed input makes it so."""
        for word in (NOT_ESTIMATED, CONFIDENTIAL) if last_row >= FIRST_ROW else ():
            rule = {"type": "cell", "criteria": "==", "value": literal(word), "format": self.book.format(GAP)}
            self.worksheet.conditional_format(FIRST_ROW, first_column, last_row, last_column, rule)

    def add_chart(self, row: int, chart: Any, title: object, unit: object, *, new_page: bool = False) -> int:
        """Returns the first free row under it."""
        font, rows = {"name": FONT, "size": 9}, 22
        chart.set_title({"name": str(title), "name_font": {**font, "size": 12}})
        chart.set_legend({"position": "right", "font": font})
        grid = {"visible": True, "line": {"color": "#E0E0E0"}}
        name = {"name": str(unit), "name_font": {**font, "bold": False}}
        chart.set_y_axis({**name, "num_font": font, "num_format": "#,##0", "major_gridlines": grid})
        chart.set_size({"width": min(int(sum(self.widths) * 7), 1000), "height": rows * 20})
        self.worksheet.insert_chart(row, 0, chart, {"description": str(title), "object_position": 2})
        if new_page:
            self.worksheet.set_h_pagebreaks([row - 1])
            self.repeats_header = False
        self.last_row = max(self.last_row, row + rows)
        return row + rows + 1

    def _fit(self, row: int, column: int, text: str, style: Style, last: int | None) -> None:
        if last is not None and last > column:
            self.worksheet.merge_range(row, column, row, last, "", self.book.format(style))
        size = style.get("font_size", 10)
        width = sum(self.widths[column : (last or column) + 1])
        lines = _lines(text, width, size) if text and style.get("text_wrap") else 1
        self._heights[row] = min(max(self._heights.get(row, 18), lines * size * 1.45 + 3.5), _TALLEST_ROW)
        self.last_row = max(self.last_row, row)

    def finish(self) -> None:
        page, width = self.worksheet, sum(self.widths)
        for row, height in self._heights.items():
            page.set_row(row, height)
        page.set_portrait() if self.is_portrait else page.set_landscape()
        page.set_paper(_A4 if width <= _ACROSS_A4 else _A3)
        page.fit_to_pages(math.ceil(width / _ACROSS_A3), 0)
        if self.repeats_header:
            page.repeat_rows(FIRST_ROW - 1)
        if width > _ACROSS_A3:
            page.repeat_columns(0)
            page.print_across()
        page.print_area(0, 0, self.last_row, len(self.widths) - 1)
        page.set_margins(0.5, 0.5, 0.75, 0.65)
        # In a header, & begins a code; the space keeps a digit from joining the font size.
        title, marking = (clean(text)[:60].replace("&", "&&") for text in (self.book.title, self.book.marking))
        page.set_header(f'&L&"{FONT}"&9 {title}&R&"{FONT}"&9 {marking}', {"scale_with_doc": False})
        page.set_footer(f'&L&"{FONT}"&9 &A&R&"{FONT}"&9 &P / &N', {"scale_with_doc": False})


def clean(value: object) -> str:
    return _CONTROL.sub(" ", str(value))[:_LONGEST_TEXT]


@lru_cache(maxsize=4096)
def _lines(text: str, width: float, size: float) -> int:
    """An estimate with a little to spare, as fonts differ between machines."""
    room = (width * 7 - 4) * 0.75 / size * 0.96
    ems = (sum(1 if east_asian_width(letter) in "WFA" else 0.56 for letter in line) for line in text.split("\n"))
    return sum(max(1, math.ceil(each / room)) for each in ems)


def number_format(values: Iterable[float | None], *, as_typed: bool = False) -> str:
    """One format for a row: about five significant figures, or the digits of a typed number."""
    numbers = [abs(value) for value in values if value]
    largest = max(numbers, default=0)
    if not numbers:
        return "#,##0"
    if largest < 1e-7:
        return "0.000E+00"
    wanted = (7 if as_typed else 4) - math.floor(math.log10(largest))
    wanted = 0 if largest >= 1000 and not as_typed else min(max(wanted, 0), 11)
    needed = next((n for n in range(wanted) if all(abs(round(v, n) - v) <= v * 1e-12 for v in numbers)), wanted)
    # A result keeps some decimals in hand, as a changed input may give it a fraction.
    digits = needed if as_typed else max(needed, min(wanted, 2))
    return "#,##0." + "0" * digits if digits else "#,##0"


def years_text(years: Iterable[int | None]) -> str:
    """`2013〜2015、2018年度`."""
    spans: list[list[int]] = []
    for year in sorted(filter(None, set(years))):
        if spans and spans[-1][-1] == year - 1:
            spans[-1].append(year)
        else:
            spans.append([year])
    parts = [Label(f"{s[0]}〜{s[-1]}", f"{s[0]}–{s[-1]}") if len(s) > 1 else Label.plain(str(s[0])) for s in spans]
    return str(Label("{years}年度", "FY{years}").format(years=Label.join(parts))) if spans else ""


def by_years(texts: Mapping[Any, Iterable[int | None]], every: Iterable[int | None]) -> list[str]:
    """Each text, headed by its years unless it holds for them all."""
    whole, dated = set(every), Label("{years}：{text}", "{years}: {text}")
    return [
        str(dated.format(years=when, text=text) if set(years) < whole and (when := years_text(years)) else text)
        for text, years in texts.items()
    ]

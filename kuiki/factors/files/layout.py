"""Kuiki's own layout, a row for each factor: what an edition is downloaded as, and read back from."""

import datetime
import io
import math
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from kuiki.factors.checks import Entry
from kuiki.factors.files.reading import NO_SOURCE, Defaults, collecting, parse_factor, place_of
from kuiki.factors.table import COLUMNS, NO_NOTE, FactorRow, FactorTable, line_of
from kuiki.labels import Label
from kuiki.sheets import Cell, CellError, Sheet, find_columns, fold, is_blank, parse_year, text_of
from kuiki.sheets.cells import as_typed

HEADERS = dict(
    zip(
        COLUMNS,
        (
            *("キー", "名称", "英語の名称", "値", "単位", "開始年度", "終了年度"),
            *("他の年度への準用", "出典", "表", "不確実性", "注記", "英語の注記"),
        ),
        strict=True,
    )
)
_WORDS = {name: {name, name.replace("_", ""), fold(japanese)} for name, japanese in HEADERS.items()}
_WORDS["year"] = {"year", "年度"}
_REQUIRED = ("key", "value", "unit")
_NUMBERS = ("value", "year_from", "year_to", "uncertainty")
_WIDTHS = (44, 50, 30, 14, 16, 10, 10, 10, 16, 8, 10, 50, 30)
_YES, _NO = ("yes", "true", "1", "はい", "可", "する", "○"), ("no", "false", "0", "いいえ", "不可", "しない", "×")
# What Excel makes of a table number such as 5-14 when it opens a CSV file.
_AS_DATE = re.compile(r"\d+月\d+日|[A-Z][a-z]{2}-\d+|\d+-[A-Z][a-z]{2}|\d{4}/\d+/\d+")

TABLE_AS_DATE = Label(
    "表の番号が日付（{text}）に変わっています。ExcelでCSVを開くと起こります。Excel形式でダウンロードして編集してください。",
    "The table number has become a date ({text}), as happens when Excel opens a CSV file. Edit the Excel download.",
)
YES_OR_NO = Label("「{text}」は yes か no にしてください。", "Write yes or no, not “{text}”.")
NO_YEAR_COLUMNS = Label(
    "この係数は年度によって異なります。「年度」の列か、「開始年度」と「終了年度」の列を加えてください。",
    "This factor depends on the year. Add the column year, or year_from and year_to.",
)


def read(sheet: Sheet, draft: FactorTable, defaults: Defaults, problems: list[Label]) -> list[Entry] | None:
    found = find_columns(sheet, _WORDS, optional=set(_WORDS) - set(_REQUIRED))
    if found is None:
        return None
    header, columns = found
    entries = []
    for number, cells in sheet.body(header + 1):
        is_remark = sum(not is_blank(cell) for cell in cells) == 1 and not draft.relatives(
            text_of(cells[columns["key"]])
        )
        if cells != sheet.rows[header] and not (is_remark and is_blank(cells[columns["value"]])):
            with collecting(problems):
                entries.append(Entry(_Line(sheet, number, columns).row(draft, defaults), place_of(sheet, number)))
    return entries


class _Line:
    def __init__(self, sheet: Sheet, number: int, columns: dict[str, int]) -> None:
        self.sheet, self.number, self.columns = sheet, number, columns

    def cell(self, name: str) -> Cell:
        return self.sheet.rows[self.number][self.columns[name]] if name in self.columns else ""

    def parsed(self, name: str, parser: Any, default: Any = None) -> Any:
        """`default` stands for a cell that is empty or a column that is not there."""
        return default if is_blank(self.cell(name)) else self.sheet.parse(parser, self.number, self.columns[name])

    def both_languages(self, name: str) -> Label:
        japanese, english = (as_typed(self.cell(f"{name}_{language}")) for language in ("ja", "en"))
        return Label(japanese or english, english or japanese)

    def row(self, draft: FactorTable, defaults: Defaults) -> FactorRow:
        key, unit, year = text_of(self.cell("key")), text_of(self.cell("unit")), self.parsed("year", parse_year)
        value, notation = self.sheet.parse(lambda cell: parse_factor(cell, unit), self.number, self.columns["value"])
        first, last = self.parsed("year_from", parse_year, year), self.parsed("year_to", parse_year, year)
        known = draft.find(key, first or last or 0, hold=True)
        if known and (known.year_from or known.year_to) and not {"year", "year_from"} & set(self.columns):
            raise self.sheet.error(NO_YEAR_COLUMNS, self.number)
        same = known if known and known.year_from == first else None
        if same and value and same.value and math.isclose(value, same.value, rel_tol=1e-14):
            value = same.value  # Excel keeps fifteen digits
        # A source and a note belong to the number they were written for.
        unchanged = same if same and (same.value, same.notation, same.unit) == (value, notation, unit) else None
        row = unchanged or FactorRow(key, known.label if known else NO_NOTE, value, unit, notation, first)
        publication = as_typed(self.cell("publication")) or row.publication or defaults.source
        if not publication:
            raise self.sheet.error(NO_SOURCE, self.number)
        table = self.parsed("table", _parse_table, "" if "table" in self.columns else row.table)
        if known and not unchanged and defaults.source and (publication, table) == (known.publication, known.table):
            publication, table = defaults.source, ""  # left over from the download
        label, relatives = self.both_languages("label"), draft.relatives(key)
        return replace(
            row.content,
            label=row.label if label in (NO_NOTE, *map(Label.plain, (row.label.ja, row.label.en))) else label,
            year_to=same.year_to if same and not year and "year_to" not in self.columns else last,
            hold=self.parsed("hold", _parse_hold, (known or relatives[0]).hold if relatives else False),
            publication=publication,
            table=table,
            uncertainty=self.parsed(
                "uncertainty", _percent, None if "uncertainty" in self.columns else row.uncertainty
            ),
            note=self.both_languages("note") if {"note_ja", "note_en"} & set(self.columns) else row.note,
        )


def _percent(cell: Cell) -> float | None:
    return parse_factor(cell, "%")[0]


def _parse_hold(cell: Cell) -> bool:
    if fold(cell) not in (*_YES, *_NO):
        raise CellError(YES_OR_NO, text=text_of(cell)[:40])
    return fold(cell) in _YES


def _parse_table(cell: Cell) -> str:
    if isinstance(cell, datetime.date) or _AS_DATE.fullmatch(text_of(cell)):
        raise CellError(TABLE_AS_DATE, text=text_of(cell))
    return as_typed(cell)


def lines(rows: Iterable[FactorRow], japanese: bool) -> list[list[str]]:
    return [list(HEADERS.values() if japanese else HEADERS), *(list(line_of(row).values()) for row in rows)]


def workbook(rows: Iterable[FactorRow], japanese: bool) -> bytes:
    """Text columns are formatted as text, so that Excel takes no table number for a date."""
    import xlsxwriter

    content = io.BytesIO()
    header, *body = lines(rows, japanese)
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet, text = book.add_worksheet("係数" if japanese else "Factors"), book.add_format({"num_format": "@"})
        for column, (name, width) in enumerate(zip(COLUMNS, _WIDTHS, strict=True)):
            sheet.set_column(column, column, width, None if name in _NUMBERS else text)
            for number, line in enumerate(body, 1):
                if name in _NUMBERS and line[column][-1:].isdigit():
                    sheet.write_number(number, column, float(line[column]))
                elif line[column]:
                    sheet.write_string(number, column, line[column])
        sheet.write_row(0, 0, header, book.add_format({"bold": True}))
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(body), len(header) - 1)
    return content.getvalue()

"""The calculation sheets: a row for each step, with its formula in words and the years across."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from kuiki.formulas import Key, Step
from kuiki.formulas.excel import Address, Cell, Formulas, Term, shown
from kuiki.formulas.explanation import member_name
from kuiki.formulas.grid import AREA
from kuiki.formulas.ledger import NONE_ENTERED, NOT_FOR_YEAR, Ledger, Row, area_of
from kuiki.labels import Label
from kuiki.plans.reports.workbook import book
from kuiki.plans.reports.workbook.book import FIRST_ROW, Book, Sheet, Style, by_years, number_format
from kuiki.plans.reports.workbook.inputs import ITEM, UNIT, InputSheets
from kuiki.plans.reports.workbook.wording import Wording

COLOUR = "#7F7F7F"
NAME, TITLE = Label("計算_{name}", "Calc {name}"), Label("計算過程：{name}", "Calculation: {name}")
SUBTOTALS = Label("長い合計の小計", "Subtotals of long sums")
ANY_YEAR = Label("年度によらない値", "Any year")
HOW = Label(
    "上の行から順に計算します。数値はすべて数式の結果です。値の変更は、入力・設定値・係数のシートで行ってください。",
    "Read from the top. Every number is a formula; change values on the sheets of inputs, settings and factors.",
)
LEAVES_OUT = Label("※は、秘匿値を0とした値です。", "※ counts a confidential value as zero.")
NO_FORMULA = Label(
    "数式にできない欄です。Kuikiでデータや設定を確認してください。",
    "No formula can fill this. Check the data and choices in Kuiki.",
)
LACKS = Label("作成時に未推計（{names}）", "Not estimated when the file was made ({names})")
LACKS_MORE = Label("作成時に未推計（{names} ほか）", "Not estimated when the file was made ({names}; and more)")
_MOST_CAUSES = 2
_FIRST_YEAR_COLUMN = 3
_LONGEST_NAME = 31


@dataclass
class Page:
    title: Label
    blocks: dict[Label, list[Row]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return str(NAME.format(name=self.title))[:_LONGEST_NAME].strip()

    @property
    def columns(self) -> list[int | None]:
        return sorted(
            {year for rows in self.blocks.values() for row in rows for year in row.cells}, key=lambda y: y or 0
        )


class Workings:
    """Call `add` for every result, then `lay_out`; after that any sheet can link to a result."""

    def __init__(self, areas: list[str], years: Collection[int]) -> None:
        self.ledger, self.areas, self.years = Ledger(), areas, years
        self.addresses: dict[Cell, Address] = {}
        self._pages: dict[str, Page] = {}

    def add(self, page: Label, block: Label, steps: Iterable[Step], name: Label | None = None) -> None:
        """`name` is for steps that have none; without it they are a sector's, named after their block."""
        rows = self.ledger.add(name or block, steps)
        # Decades of a landfill would stretch the sheet of the other sectors.
        if not name and len({year for row in rows for year in row.cells} - {None, *self.years}) > 2:
            page = block
        if rows:
            self._pages.setdefault(Page(page).name, Page(page)).blocks.setdefault(block, []).extend(rows)

    def lay_out(self) -> None:
        self._inputs = InputSheets(self.ledger, self.areas, self.years)
        self.addresses |= self._inputs.addresses
        for page in self._pages.values():
            self._assign(page)
        if rows := self.ledger.gather_scattered(self.addresses.__getitem__):
            page = Page(SUBTOTALS, {SUBTOTALS: rows})
            self._assign(self._pages.setdefault(page.name, page))

    def _assign(self, page: Page) -> None:
        columns = {year: column for column, year in enumerate(page.columns, _FIRST_YEAR_COLUMN)}
        number, name = FIRST_ROW, page.name
        for rows in page.blocks.values():
            for position, row in enumerate(rows, number + 1):
                self.addresses |= {cell: Address(name, columns[year], position) for year, cell in row.cells.items()}
            number += len(rows) + 1

    def link(self, sheet: Sheet, row: int, column: int, step: Step, style: Style) -> None:
        """Show a result on another sheet."""
        formula = Formulas(self.addresses.__getitem__, sheet.name).of(Term("cell", cell=self.ledger.cell_of[step]))
        sheet.formula(row, column, formula, shown(step.value, step.key), marked(style, step.key == Key.PARTIAL))

    @property
    def is_confidential(self) -> bool:
        steps = (cell.step for cell in self.ledger.inputs)
        return any(step.origin and step.origin.confidential and step.value is not None for step in steps)

    def write(self, target: Book) -> None:
        self._inputs.write(target)
        for page in self._pages.values():
            self._write_page(target, page)

    def _write_page(self, target: Book, page: Page) -> None:
        columns = page.columns
        last = _FIRST_YEAR_COLUMN + len(columns) - 1
        sheet = Sheet(target, page.name, [40, 11, 56, *[12] * len(columns), 40], COLOUR)
        headers = [ITEM, UNIT, Label("計算式", "Formula"), *(year or ANY_YEAR for year in columns)]
        headers.append(Label("根拠・備考", "Basis and notes"))
        sheet.head(TITLE.format(name=page.title), HOW, headers, range(_FIRST_YEAR_COLUMN, last + 1))
        # The formulas in words refer to rows by number.
        sheet.worksheet.print_row_col_headers()
        formulas = Formulas(self.addresses.__getitem__, sheet.name)
        wording = Wording(self.ledger, self.addresses, self.areas[0])
        results = {self.ledger.row_of.get(cell) for cell in self.ledger.cell_of.values()}
        number = FIRST_ROW
        for title, rows in page.blocks.items():
            sheet.band(number, title)
            for position, row in enumerate(rows, number + 1):
                weight: Style = {"bold": True} if row in results and row.is_named else {}
                sheet.put(position, 0, self._title(row), {**book.TEXT, **weight, "indent": int(not row.is_named)})
                sheet.put(position, 1, row.step.unit.label, book.SMALL)
                sheet.put(position, 2, wording.of(row, sheet.name), book.SMALL)
                _write_cells(sheet, position, row, columns, formulas, weight)
                sheet.put(position, last + 1, _notes(row), book.AFTER_NUMBERS)
            number += len(rows) + 1
        sheet.mark_gaps(_FIRST_YEAR_COLUMN, last, sheet.last_row)

    def _title(self, row: Row) -> str:
        area = area_of(row.step)
        return row.title if area in (None, self.areas[0]) else f"{row.title}［{member_name(AREA, area)}］"


def marked(style: Style, is_partial: bool) -> Style:
    return {**style, "num_format": '"※"' + style["num_format"]} if is_partial else style


def lacks_in_words(steps: Mapping[Any, Step]) -> str:
    """Why a row's figures were not estimated when the file was made."""
    causes: dict[str, set[int | None]] = {}
    for year, step in steps.items():
        if names := list(dict.fromkeys(map(_cause, step.missing()))):
            listed = Label.join([Label.plain(name) for name in names[:_MOST_CAUSES]], "、", "; ")
            causes.setdefault(
                str((LACKS_MORE if len(names) > _MOST_CAUSES else LACKS).format(names=listed)), set()
            ).add(year)
    return "\n".join(by_years(causes, steps))


def _cause(step: Step) -> str:
    if step.origin and step.label:
        return str(step.label)
    return str(step.note or (NOT_FOR_YEAR if step.operands else NONE_ENTERED))


def _write_cells(
    sheet: Sheet, position: int, row: Row, columns: list[int | None], formulas: Formulas, weight: Style
) -> None:
    style = {**book.NUMBER, **weight, "num_format": number_format(cell.step.value for cell in row.cells.values())}
    for column, year in enumerate(columns, _FIRST_YEAR_COLUMN):
        if (cell := row.cells.get(year)) is None:
            sheet.put(position, column, "", book.NUMBER)
        elif cell.term is None:
            sheet.put(position, column, shown(cell.step.value, cell.step.key), style)
        else:
            value, look = shown(cell.step.value, cell.step.key), marked(style, cell.step.key == Key.PARTIAL)
            sheet.formula(position, column, formulas.of(cell.term), value, look)


def _notes(row: Row) -> str:
    lines = [row.step.reference, *by_years(row.notes, row.cells)]
    if any(cell.step.key == Key.PARTIAL for cell in row.cells.values()):
        lines.append(str(LEAVES_OUT))
    if all(cell.term is None and cell.step.value is None for cell in row.cells.values()):
        lines.append(str(NO_FORMULA))
    return "\n".join(filter(None, lines))

"""The sheets of typed numbers: statistics with the years across, then settings and factors one to a row."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from kuiki.formulas import Key, Origin
from kuiki.formulas.excel import CONFIDENTIAL, NOT_ESTIMATED, Address, Cell, literal, runs_of, shown
from kuiki.formulas.explanation import KINDS, member_name
from kuiki.formulas.grid import AREA, YEAR
from kuiki.formulas.ledger import Ledger, Remarks, area_of
from kuiki.labels import Label
from kuiki.plans.reports.workbook import book
from kuiki.plans.reports.workbook.book import FIRST_ROW, Book, Sheet, by_years, number_format, years_text

COLOUR = "#E6B800"
ITEM, UNIT, KIND = Label("項目", "Item"), Label("単位", "Unit"), Label("区分", "Kind")
VALUE, SOURCE, NOTES = Label("値", "Value"), Label("出典", "Source"), Label("備考", "Notes")
OWN = Label("入力", "Inputs"), Label("入力値（統計と独自の値）", "Inputs: statistics and own values")
ELSEWHERE = Label("入力_他区域", "Inputs elsewhere"), Label("入力値（他の区域の統計）", "Inputs of other areas")
OTHER_YEARS = (
    Label("入力_他年度", "Inputs, other years"),
    Label("入力値（現況推計より前と後の年度）", "Inputs of other years"),
)
SETTINGS = Label("設定値", "Settings"), Label("設定値（計画の想定など）", "Settings and assumptions")
FACTORS = Label("係数", "Factors"), Label("係数", "Factors")
SOURCES = Label("出典", "Sources"), Label("年度によって異なる出典と備考", "Sources and notes that vary by year")
HOW = Label(
    "色の付いたセルを書き換えると、結果が再計算されます。空欄にすると、0ではなく「未推計」になります。",
    "Change a tinted cell and the results follow. A blank gives NE (not estimated), never zero.",
)
SEE = Label("年度により異なります（「{sheet}」シートの No.{number}）", "Varies by year: see no. {number} on “{sheet}”")
SECRET = Label("非公開", "Confidential")
LEAVES_OUT = Label("秘匿された部分を含まない値です。", "This leaves out a confidential part.")
NUMBER_OR_KEY = Label(
    "数値を入力してください。該当がなければ NO、他に含まれていれば IE と入力できます。",
    "Enter a number, NO if there is none, or IE if it is included elsewhere.",
)
NUMBER_ONLY = Label("数値を入力してください。", "Enter a number.")
_FIRST_YEAR_COLUMN = 4


@dataclass
class Series:
    """One statistic of one area."""

    cells: dict[int, Cell] = field(default_factory=dict)

    @property
    def first(self) -> Cell:
        return next(iter(self.cells.values()))


def origin_of(cell: Cell) -> Origin:
    assert cell.step.origin
    return cell.step.origin


def title_with_members(cell: Cell) -> str:
    """A stored number's label is complete; a setting's may be shared by several sectors."""
    members = [member_name(*pair) for pair in cell.step.place if pair[0] not in (AREA, YEAR)]
    if origin_of(cell).id or not members:
        return cell.title
    return str(Label("{name}（{of}）", "{name} ({of})").format(name=cell.title, of=" ".join(members)))


class InputSheets:
    def __init__(self, ledger: Ledger, areas: Collection[str], years: Collection[int]) -> None:
        """`areas` are the area and those above it; `years` are the inventory's."""
        self.ledger, self.addresses = ledger, dict[Cell, Address]()
        self._long: dict[tuple[str, ...], int] = {}
        self._lists: dict[tuple[Label, Label], list[Cell]] = {SETTINGS: [], FACTORS: []}
        self._tables: dict[tuple[Label, Label], list[Series]] = {OWN: [], OTHER_YEARS: [], ELSEWHERE: []}
        for cell in ledger.inputs:
            if not origin_of(cell).id.startswith("data:"):
                self._lists[FACTORS if origin_of(cell).id.startswith("factor:") else SETTINGS].append(cell)
        self._lists[FACTORS].sort(key=lambda cell: origin_of(cell).id.split(":"))
        for series in _series(ledger.inputs, list(areas)):
            inside = {year: cell for year, cell in series.cells.items() if year in years}
            outside = {year: cell for year, cell in series.cells.items() if year not in years}
            if area_of(series.first.step) not in areas:
                self._tables[ELSEWHERE].append(series)
            elif len(outside) > len(inside) and max(outside) > max(years):
                self._tables[OTHER_YEARS].append(series)  # a projection stays in one row
            else:
                self._tables[OWN] += [Series(inside)] if inside else []
                self._tables[OTHER_YEARS] += [Series(outside)] if outside else []
        for (name, _), table in self._tables.items():
            columns = {year: column for column, year in enumerate(_years(table), _FIRST_YEAR_COLUMN)}
            for row, series in enumerate(table, FIRST_ROW):
                self.addresses |= {cell: Address(str(name), columns[year], row) for year, cell in series.cells.items()}
        for (name, _), cells in self._lists.items():
            self.addresses |= {cell: Address(str(name), 2, row) for row, cell in enumerate(cells, FIRST_ROW)}

    def write(self, target: Book) -> None:
        for names, table in self._tables.items():
            if table:
                self._write_table(target, names, table)
        for names, cells in self._lists.items():
            if cells:
                self._write_list(target, names, cells)
        if self._long:
            sheet = Sheet(target, SOURCES[0], [6, 150], COLOUR)
            sheet.head(SOURCES[1], "", ["No.", Label("年度と内容", "Years and text")])
            lines = [(number, line) for texts, number in self._long.items() for line in texts]
            for row, (number, line) in enumerate(lines, FIRST_ROW):
                sheet.put(row, 0, number, {**book.TEXT, "align": "left"})
                sheet.put(row, 1, line, book.SMALL)

    def _write_table(self, target: Book, names: tuple[Label, Label], table: list[Series]) -> None:
        years = _years(table)
        last = _FIRST_YEAR_COLUMN + len(years) - 1
        sheet = Sheet(target, names[0], [38, 14, 10, 11, *[12] * len(years), 42, 34], COLOUR)
        headers = [ITEM, Label("区域", "Area"), UNIT, KIND, *years, SOURCE, NOTES]
        sheet.head(names[1], HOW, headers, range(_FIRST_YEAR_COLUMN, last + 1), frozen=2)
        for row, series in enumerate(table, FIRST_ROW):
            first, cells = series.first, series.cells
            sheet.put(row, 0, first.title)
            sheet.put(row, 1, member_name(AREA, area_of(first.step)))
            sheet.put(row, 2, first.step.unit.label, book.SMALL)
            self._write_kind(sheet, row, 3, cells.values())
            style = {**book.TYPED, "num_format": number_format((c.step.value for c in cells.values()), as_typed=True)}
            for column, year in enumerate(years, _FIRST_YEAR_COLUMN):
                if year in cells:
                    sheet.put(row, column, shown(cells[year].step.value, cells[year].step.key), style)
                else:
                    sheet.put(row, column, book.NOTHING, book.NUMBER)
            sources: Remarks = {}
            for year, cell in sorted(cells.items()):
                if source := origin_of(cell).source:
                    sources.setdefault(source, set()).add(year)
            sheet.put(row, last + 1, self._brief(by_years(sources, set().union(*sources.values()))), book.AFTER_NUMBERS)
            sheet.put(row, last + 2, self._brief(self._notes(list(cells.values()))), book.SMALL)
        _validate(sheet, [cell for series in table for cell in series.cells.values()], self.addresses)
        sheet.mark_gaps(_FIRST_YEAR_COLUMN, last, sheet.last_row)

    def _write_list(self, target: Book, names: tuple[Label, Label], cells: list[Cell]) -> None:
        sheet = Sheet(target, names[0], [48, 17, 14, 16, 11, 56, 44], COLOUR)
        headers = [ITEM, Label("使用する年度", "Years used"), VALUE, UNIT, KIND, SOURCE, NOTES]
        sheet.head(names[1], HOW, headers, range(2, 3))
        for row, cell in enumerate(cells, FIRST_ROW):
            step = cell.step
            is_year = not step.unit.atoms and step.value in range(1990, 2101) and names is SETTINGS
            look = "0" if is_year else number_format([step.value], as_typed=True)
            sheet.put(row, 0, title_with_members(cell))
            sheet.put(row, 1, years_text(self.ledger.uses[cell]) or book.NOTHING, book.SMALL)
            sheet.put(row, 2, shown(step.value, step.key), {**book.TYPED, "num_format": look})
            sheet.put(row, 3, step.unit.label, book.AFTER_NUMBERS)
            self._write_kind(sheet, row, 4, [cell])
            sheet.put(row, 5, origin_of(cell).source or "", book.SMALL)
            sheet.put(row, 6, self._brief(self._notes([cell])), book.SMALL)
        _validate(sheet, cells, self.addresses)
        sheet.mark_gaps(2, 2, sheet.last_row)

    def _write_kind(self, sheet: Sheet, row: int, column: int, cells: Iterable[Cell]) -> None:
        listed = list(cells)
        origins = [origin_of(cell) for cell in listed if cell.step.value is not None] or [origin_of(listed[0])]
        kinds = [KINDS[kind] for kind in dict.fromkeys(origin.kind for origin in origins) if kind in KINDS]
        is_secret = any(origin.confidential for origin in origins)
        style = {**book.SMALL, **book.WARNING} if is_secret else book.SMALL
        sheet.put(row, column, SECRET if is_secret else Label.join(kinds), style)

    def _notes(self, cells: list[Cell]) -> list[str]:
        notes: Remarks = {}
        for cell in cells:
            partial = {LEAVES_OUT: self.ledger.uses[cell]} if cell.step.key == Key.PARTIAL else {}
            for note, years in (self.ledger.inputs[cell] | partial).items():
                notes.setdefault(note, set()).update(years)
        return by_years(notes, set().union(*(self.ledger.uses[cell] for cell in cells)))

    def _brief(self, lines: list[str]) -> str:
        """A list is given once, on a sheet of its own, so that rows stay low enough to read."""
        if len(lines) < 2:
            return "\n".join(lines)
        return str(SEE.format(sheet=SOURCES[0], number=self._long.setdefault(tuple(lines), len(self._long) + 1)))


def _series(cells: Iterable[Cell], areas: list[str]) -> list[Series]:
    """In the order of first use, but with the areas of one statistic together, as sums run over them."""
    found: dict[tuple[str, ...], list[Series]] = {}
    indicators: dict[str, int] = {}
    for cell in cells:
        if not origin_of(cell).id.startswith("data:"):
            continue
        _, indicator, area, year, rest = origin_of(cell).id.split(":", 4)
        indicators.setdefault(indicator, len(indicators))
        # A plan may use a newer figure than its inventory did; that one gets a second row.
        alike = found.setdefault((indicator, rest, area), [])
        if all(int(year) in series.cells for series in alike):
            alike.append(Series())
        next(series for series in alike if int(year) not in series.cells).cells[int(year)] = cell
    first_use = {key[:2]: number for number, key in reversed(list(enumerate(found)))}

    def order(key: tuple[str, ...]) -> tuple[int, int, int, str]:
        return indicators[key[0]], first_use[key[:2]], areas.index(key[2]) if key[2] in areas else len(areas), key[2]

    return [series for key in sorted(found, key=order) for series in found[key]]


def _years(table: list[Series]) -> list[int]:
    return sorted({year for series in table for year in series.cells})


def _validate(sheet: Sheet, cells: list[Cell], addresses: dict[Cell, Address]) -> None:
    for takes_keys in (True, False):
        words = [NOT_ESTIMATED, CONFIDENTIAL, *(("NO", "IE") if takes_keys else ())]
        message = str(NUMBER_OR_KEY if takes_keys else NUMBER_ONLY)
        for run in runs_of(addresses[cell] for cell in cells if cell.may_be_nil == takes_keys):
            first = run[0].seen_from(sheet.name)
            test = f"=OR(ISNUMBER({first}),{','.join(f'{first}={literal(word)}' for word in words)})"
            rule = {"validate": "custom", "value": test, "error_message": message}
            sheet.worksheet.data_validation(run[0].row, run[0].column, run[-1].row, run[-1].column, rule)

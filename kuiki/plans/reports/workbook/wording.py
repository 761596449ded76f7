"""A row's formula in words, beside the formulas that the cells hold."""

from collections.abc import Callable, Mapping

from kuiki.formulas.display import fiscal_year
from kuiki.formulas.excel import BINDING, Address, Cell, Term, runs_of
from kuiki.formulas.explanation import FUNCTIONS, SIGNS, member_name
from kuiki.formulas.grid import AREA
from kuiki.formulas.ledger import Ledger, Row, area_of
from kuiki.labels import Label
from kuiki.plans.reports.workbook.book import by_years, years_text
from kuiki.plans.reports.workbook.inputs import title_with_members

MOST_VARIANTS = 3
SUM_OF_ROWS = Label("{rows}の合計", "Sum of {rows}")
SUM_OF_YEARS = Label("{name}の合計（{years}）", "Sum of {name} over {years}")
ROWS = Label("{numbers}行目", "rows {numbers}")
ROW = Label("{number}行目", "row {number}")
ON_SHEET = Label("「{sheet}」の{rows}", "{rows} of “{sheet}”")
CHOICE = Label(
    "{test}が0より大きければ {then}、そうでなければ {otherwise}", "if {test} is above zero, {then}; else {otherwise}"
)
AS_ZERO = Label("{name}（秘匿は0）", "{name} (zero if confidential)")
THE_YEAR, LAST_YEAR = Label("年度", "the year"), Label("前年度", "previous year")
YEARS_BEFORE = Label("{count}年前", "{count} years before")
OTHER_YEARS = Label("（ほかの年度は、各セルの数式をご覧ください）", "(for the other years, see the cells)")


class Wording:
    def __init__(self, ledger: Ledger, addresses: Mapping[Cell, Address], area: str) -> None:
        self.ledger, self.addresses, self.area = ledger, addresses, area

    def of(self, row: Row, sheet: str) -> str:
        """One sentence if it serves every year; else one for each run of years."""
        terms = {year: cell.term for year, cell in row.cells.items() if cell.term}
        if len({term.operation for term in terms.values()}) == 1 and not row.sums_over_years:
            # Parts come and go, as plants open and close; one sentence covers them all.
            sums = [term for term in terms.values() if term.operation == "sum"]
            if sums:
                return self._sum(Term("sum", tuple(part for term in sums for part in term.operands)), sheet)
        choices = []
        for relative in (False, True):
            variants: dict[str, set[int | None]] = {}
            for year, term in terms.items():
                variants.setdefault(self._words(term, sheet, year, relative), set()).add(year)
            choices.append(variants)
            if len(variants) < 2:
                break
        lines = by_years(min(choices, key=len), row.cells)
        return "\n".join(lines if len(lines) <= MOST_VARIANTS else [*lines[: MOST_VARIANTS - 1], str(OTHER_YEARS)])

    def _words(self, term: Term, sheet: str, year: int | None, relative: bool, binding: int = 0) -> str:
        def of(part: Term, binding: int = 0) -> str:
            return self._words(part, sheet, year, relative, binding)

        if term.cell:
            name = self._name(term, term.cell, sheet, year, relative)
            return str(AS_ZERO.format(name=name)) if term.operation == "secret" else name
        match term.operation:
            case "number":
                return str(THE_YEAR) if relative and term.text == str(year) else _figure(term.text)
            case "none":
                return "NO"
            case "sum":
                return self._sum(term, sheet)
            case "if":
                test, then, otherwise = map(of, term.operands)
                return str(CHOICE.format(test=test, then=then, otherwise=otherwise))
            case operation if operation in FUNCTIONS:
                return str(FUNCTIONS[operation]).format(*map(of, term.operands))
        return _infix(term, of, binding)

    def _name(self, term: Term, cell: Cell, sheet: str, year: int | None, relative: bool) -> str:
        row, area, asides = self.ledger.row_of.get(cell), area_of(cell.step), []
        if area not in (None, self.area):
            asides.append(member_name(AREA, area))
        if term.year not in (None, year) and term.year:
            gap = year - term.year if relative and year else 0
            before = LAST_YEAR if gap == 1 else YEARS_BEFORE.format(count=gap)
            asides.append(str(before if gap > 0 else fiscal_year(term.year, era=False)))
        if row is None:
            return title_with_members(cell) + (f"［{' '.join(asides)}］" if asides else "")
        at = self.addresses[cell]
        place = ROW.format(number=at.row + 1)
        place = place if at.sheet == sheet else ON_SHEET.format(sheet=at.sheet, rows=place)
        if not row.is_named:
            return f"［{' '.join([str(place), *asides])}］"
        return f"{cell.title}［{' '.join([str(place), *asides])}］"

    def _sum(self, term: Term, sheet: str) -> str:
        places = {self.addresses[cell]._replace(column=0) for cell in term.cells}
        if len(places) == 1:
            name = self._name(Term("cell"), term.cells[0], sheet, None, False)
            return str(SUM_OF_YEARS.format(name=name, years=years_text(part.year for part in term.operands)))
        spans: dict[str, list[Label]] = {}
        for first, *rest in runs_of(places):
            ends = [str(each.row + 1) for each in (first, *rest[-1:])]
            spans.setdefault(first.sheet, []).append(Label("〜".join(ends), "–".join(ends)))
        rows = {name: ROWS.format(numbers=Label.join(numbers)) for name, numbers in spans.items()}
        listed = [each if name == sheet else ON_SHEET.format(sheet=name, rows=each) for name, each in rows.items()]
        return str(SUM_OF_ROWS.format(rows=Label.join(listed)))


def _infix(term: Term, of: Callable[[Term, int], str], binding: int) -> str:
    own, (left, right) = BINDING[term.operation], term.operands
    text = f"{of(left, own + (term.operation == '^'))} {SIGNS[term.operation]} {of(right, own + (term.operation in '-/^'))}"
    return f"({text})" if own < binding else text


def _figure(text: str) -> str:
    return f"{int(text):,}" if text.isdigit() and text.endswith("000") and text != "2000" else text

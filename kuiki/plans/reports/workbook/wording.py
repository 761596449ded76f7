"""A row's formula in words, beside the formulas that the cells hold."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache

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
ASIDE = Label("{name}［{aside}］", "{name} [{aside}]")
BETWEEN = Label("{start} と {end} を結ぶ直線上の値", "on the straight line from {start} to {end}")
AS_ZERO = Label("{name}（秘匿は0）", "{name} (zero if confidential)")
THE_YEAR, LAST_YEAR = Label("年度", "the year"), Label("前年度", "previous year")
YEARS_BEFORE = Label("{count}年前", "{count} years before")
OTHER_YEARS = Label("（ほかの年度は、各セルの数式をご覧ください）", "(for the other years, see the cells)")


class Wording:
    def __init__(self, ledger: Ledger, addresses: Mapping[Cell, Address], area: str) -> None:
        self.ledger, self.addresses, self.area = ledger, addresses, area
        self._name = cache(self._name_of)

    def of(self, row: Row, sheet: str) -> str:
        """One sentence if it serves every year; else one for each group of years."""
        terms = {year: cell.term for year, cell in row.cells.items() if cell.term}
        are_sums = all(
            term.operation == "sum" and not _spans_years(term) and all(map(self.ledger.row_of.get, term.cells))
            for term in terms.values()
        )
        if terms and are_sums:
            # Parts come and go, as plants open and close; one sentence covers them all.
            return self._sum_of_rows([cell for term in terms.values() for cell in term.cells], sheet)
        alike: dict[object, dict[int | None, Term]] = {}
        for year, term in terms.items():
            alike.setdefault(self.ledger.shape_of(term), {})[year] = term
        variants: dict[str, set[int | None]] = {}
        for group in alike.values():
            # For each part of the formula, whether it moves along with the year.
            parts = zip(*([_lag(part, year) for part in term.walk()] for year, term in group.items()), strict=True)
            moves = [len(set(lags)) == 1 and (len(group) > 1 or lags[0] == 0) for lags in parts]
            for year, term in group.items():
                variants.setdefault(self._words(term, sheet, year, iter(moves)), set()).add(year)
        main = sorted(variants, key=lambda words: -len(variants[words]))[:MOST_VARIANTS]
        lines = by_years({words: years for words, years in variants.items() if words in main}, row.cells)
        return "\n".join([*lines, *[str(OTHER_YEARS)] * (len(variants) > MOST_VARIANTS)])

    def _words(self, term: Term, sheet: str, year: int | None, moves: Iterator[bool], binding: int = 0) -> str:
        """`moves` has an answer for each part, in the order of `Term.walk`."""

        def of(part: Term, binding: int = 0) -> str:
            return self._words(part, sheet, year, moves, binding)

        lag = _lag(term, year) if next(moves) else None
        if term.cell:
            name = self._name(term.cell, sheet, _when(term.year, lag))
            return str(AS_ZERO.format(name=name)) if term.operation == "secret" else name
        match term.operation:
            case "+" if _is_interpolation(term):
                start = of(term.operands[0])
                next(moves), next(moves)  # the product and the difference, which the sentence stands for
                rise, fraction = term.operands[1].operands
                end, *_ = map(of, (*rise.operands, fraction))
                words = str(BETWEEN.format(start=start, end=end))
                return f"({words})" if binding else words
            case "number":
                return str(THE_YEAR) if lag == 0 else _figure(term.text)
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

    def _name_of(self, cell: Cell, sheet: str, when: str = "") -> str:
        row, area, at = self.ledger.row_of.get(cell), area_of(cell.step), self.addresses[cell]
        place = ROW.format(number=at.row + 1)
        asides = [
            str(place if at.sheet == sheet else ON_SHEET.format(sheet=at.sheet, rows=place)) if row else "",
            member_name(AREA, area) if area not in (None, self.area) else "",
            when,
        ]
        name = title_with_members(cell) if row is None else cell.title if row.is_named else ""
        aside = " ".join(filter(None, asides))
        return str(ASIDE.format(name=name, aside=aside)).strip() if aside else name

    def _sum(self, term: Term, sheet: str) -> str:
        if not _spans_years(term):
            return self._sum_of_rows(term.cells, sheet)
        years: dict[str, list[int | None]] = {}
        for part, cell in zip(term.operands, term.cells, strict=True):
            years.setdefault(self._name(cell, sheet), []).append(part.year)
        sums = (SUM_OF_YEARS.format(name=name, years=years_text(each)) for name, each in years.items())
        return (
            f" {SIGNS['+']} ".join(map(str, sums))
            if len(years) <= MOST_VARIANTS
            else self._sum_of_rows(term.cells, sheet)
        )

    def _sum_of_rows(self, cells: list[Cell], sheet: str) -> str:
        places = {self.addresses[cell]._replace(column=0) for cell in cells}
        spans: dict[str, list[Label]] = {}
        for first, *rest in runs_of(places):
            ends = [str(each.row + 1) for each in (first, *rest[-1:])]
            spans.setdefault(first.sheet, []).append(Label("〜".join(ends), "–".join(ends)))
        rows = {name: ROWS.format(numbers=Label.join(numbers)) for name, numbers in spans.items()}
        listed = [each if name == sheet else ON_SHEET.format(sheet=name, rows=each) for name, each in rows.items()]
        return str(SUM_OF_ROWS.format(rows=Label.join(listed)))


def _is_interpolation(term: Term) -> bool:
    """start + (end − start) × a fraction of years."""
    start, change = term.operands
    if change.operation != "*":
        return False
    rise, fraction = change.operands
    return rise.operation == "-" and rise.operands[1] == start and fraction.operation == "/" and not fraction.cells


def _spans_years(term: Term) -> bool:
    return len({part.year for part in term.operands} - {None}) > 1


def _lag(term: Term, year: int | None) -> int | None:
    """How many years before `year` a part lies, be it a cell or a year written as a number."""
    own = int(term.text) if term.text.isdigit() else term.year
    return None if own is None or year is None else year - own


def _when(year: int | None, lag: int | None) -> str:
    if year is None or lag == 0:
        return ""
    if lag is None or lag < 0:
        return str(fiscal_year(year, era=False))
    return str(LAST_YEAR if lag == 1 else YEARS_BEFORE.format(count=lag))


def _infix(term: Term, of: Callable[[Term, int], str], binding: int) -> str:
    own, (left, right) = BINDING[term.operation], term.operands
    sides = of(left, own + (term.operation == "^")), of(right, own + (term.operation in ("-", "/", "^")))
    text = f" {SIGNS[term.operation]} ".join(sides)
    return f"({text})" if own < binding else text


def _figure(text: str) -> str:
    return f"{int(text):,}" if text.isdigit() and text.endswith("000") and text != "2000" else text

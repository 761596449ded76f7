"""The inventory's two sheets: each sector and gas, and the table by sector that adds them up."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from math import fsum

from kuiki.factors.gases import GAS_GROUPS, GASES, gas_group
from kuiki.formulas import Explainer, Key, Step
from kuiki.formulas.excel import CONFIDENTIAL, NOT_ESTIMATED, counted, literal, ranges_of, shown, sum_of_estimated
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label
from kuiki.plans.methods.outcome import Section
from kuiki.plans.reports.workbook import book
from kuiki.plans.reports.workbook.book import FIRST_ROW, Book, Sheet, Style, by_years, number_format
from kuiki.plans.reports.workbook.inputs import NOTES
from kuiki.plans.reports.workbook.workings import LEAVES_OUT, Workings, lacks_in_words, marked

SUMMARY = Label("排出量", "Emissions"), Label("温室効果ガス排出量", "Greenhouse gas emissions")
BY_GAS = (
    Label("排出量_ガス別", "Emissions by gas"),
    Label("部門・ガス別の排出量と推計手法", "Emissions by gas, and methods"),
)
IN_TONNES = Label(
    "単位：t-CO₂e。表示は四捨五入していますが、計算は丸めていません。", "In t-CO₂e. Rounded only as shown."
)
SECTOR, GAS = Label("部門・分野", "Sector"), Label("ガス", "Gas")
TOTAL, SINKS = Label("排出量の合計", "Total emissions"), Label("吸収源の合計", "Total of sinks")
SINKS_APART = Label(
    "吸収源（吸収はマイナス。排出量の合計に含みません）", "Sinks (removals are negative; not in the total)"
)
CHANGE = Label("増減率\n{base}→{current}", "Change\n{base}→{current}")
COMPARED = Label("増減率に使う値\n{year}年度", "For the change\nFY{year}")
CHANGE_RULE = Label(
    "増減率は、両方の年度で推計できた部門・ガスだけで比べています。",
    "A change compares only the sectors and gases that are estimated in both years.",
)
HAS_GAPS = Label("未推計の年度・ガスあり", "Has gaps")
GAP_COUNT = Label("合計に含まない未推計の件数", "Parts not estimated, and left out")
LEFT_OUT, NONE = (
    Label("合計に含まれていないもの（未推計・秘匿）", "What the total leaves out"),
    Label("なし", "Nothing"),
)
LISTED = Label("・{name}　", "• {name}  ")
LISTED_GASES = Label("・{name}（ガスの一部または全部）　", "• {name} (some or all gases)  ")
MEMO = Label("参考（合計に含みません）", "Memo items (not in the total)")
TONNES: Style = {**book.NUMBER, "num_format": "#,##0"}
# More series than this cannot be told apart, so the chart then shows groups of sectors.
MOST_SERIES = 12


@dataclass(eq=False)
class Part:
    sector: str
    gas: str
    steps: dict[int, Step]  # only the years in which the area has this gas
    row: int  # on the sheet by gas

    @property
    def is_sink(self) -> bool:
        return SECTORS[self.sector].kind == "sink"

    def value(self, year: int) -> float | None:
        return self.steps[year].value if year in self.steps else None


class InventorySheets:
    def __init__(self, record: Section, base_year: int, current_year: int, explainer: Explainer, work: Workings):
        self.record, self.work = record, work
        self.years: list[int] = record.facts["years"]
        self.compared = (base_year, current_year) if base_year in self.years and base_year < current_year else None
        self.parts = [
            Part(sector, gas, {year: record[f"{sector}/{gas}"].step(explainer, year=year) for year in years}, row)
            for row, (sector, gas, years) in enumerate(record.facts["parts"], FIRST_ROW)
        ]
        self.emitting = [part for part in self.parts if not part.is_sink]
        self.memos = {
            name: {place.get("year"): figure.step(explainer, **place) for place, _, key in figure.cells() if key}
            for name, figure in record.figures.items()
            if name.startswith("memo/")
        }
        for sector, parts in _by_sector(self.parts).items():
            steps = [step for part in parts for step in part.steps.values()]
            steps += [s for name, memo in self.memos.items() if name.split("/")[1] == sector for s in memo.values()]
            work.add(SECTORS[sector].group.label, SECTORS[sector].label, steps)
        self.population = {year: record["population"].step(explainer, year=year) for year in self.years}
        work.add(record["population"].label, record["population"].label, self.population.values())

    def write(self, target: Book) -> None:
        widths = [34, *[12] * len(self.years), 12, 22]
        summary = Sheet(target, SUMMARY[0], widths)
        self._gases = Sheet(target, BY_GAS[0], [28, 11, *[12] * len(self.years), 15, 15, 44, 44])
        self._write_gases(self._gases)
        self._write_summary(summary)

    def _write_gases(self, sheet: Sheet) -> None:
        after = 2 + len(self.years)
        compared = [COMPARED.format(year=year) for year in self.compared] if self.compared else ["", ""]
        headers = [SECTOR, GAS, *self.years, *compared, Label("推計手法", "Method"), NOTES]
        sheet.head(BY_GAS[1], IN_TONNES, headers, range(2, after + 2), frozen=2)
        for part in self.parts:
            sheet.put(part.row, 0, SECTORS[part.sector].label)
            sheet.put(part.row, 1, GASES[part.gas].label)
            style = {**book.NUMBER, "num_format": _tonnes_format([part.value(year) for year in part.steps])}
            for column, year in enumerate(self.years, 2):
                if year in part.steps:
                    self.work.link(sheet, part.row, column, part.steps[year], style)
                else:
                    sheet.put(part.row, column, book.NOTHING, book.NUMBER)
            cells = [self._cells([part], year, sheet)[0] for year in self.compared or ()]
            both = ",".join(f'OR(ISNUMBER({cell}),{cell}="NO",{cell}="IE")' for cell in cells)
            for column, (cell, year) in enumerate(zip(cells, self.compared or (), strict=True), after):
                value = part.value(year) if self._in_both(part) else None
                formula = f"IF(AND({both}),N({cell}),{literal(book.NOTHING)})"
                sheet.formula(part.row, column, formula, book.NOTHING if value is None else value, style)
            methods: dict[Label, list[int]] = {}
            for year, names in zip(self.years, self.record.facts["methods"][part.sector], strict=True):
                methods.setdefault(Label(*names), []).append(year)
            sheet.put(part.row, after + 2, "\n".join(by_years(methods, self.years)), book.AFTER_NUMBERS)
            sheet.put(part.row, after + 3, lacks_in_words(part.steps), book.SMALL)
        row = sheet.last_row + 2
        sheet.band(row, Label("ガス別の合計（吸収源を除く）", "Totals by gas, sinks apart"))
        for group, label in GAS_GROUPS.items():
            if parts := [p for p in self.emitting if gas_group(p.gas, SECTORS[p.sector].kind == "energy") == group]:
                row += 1
                sheet.put(row, 0, label, last=1)
                self._write_sums(sheet, row, 2, parts, {})
        if memos := {name: memo for name, memo in self.memos.items() if memo}:
            sheet.band(row + 2, MEMO)
            for number, (name, memo) in enumerate(memos.items(), row + 3):
                sheet.put(number, 0, self.record[name].label)
                sheet.put(number, 1, self.record[name].unit.label, book.SMALL)
                style = {**book.NUMBER, "num_format": number_format(step.value for step in memo.values())}
                for column, year in enumerate(self.years, 2):
                    if step := memo.get(year) or memo.get(None):
                        self.work.link(sheet, number, column, step, style)
        sheet.mark_gaps(2, after - 1, sheet.last_row)

    def _write_summary(self, sheet: Sheet) -> None:
        change = CHANGE.format(base=self.compared[0], current=self.compared[1]) if self.compared else ""
        sheet.head(SUMMARY[1], IN_TONNES, [SECTOR, *self.years, change, NOTES], range(1, len(self.years) + 2))
        row, sectors, groups = FIRST_ROW, {}, {}
        for group, members in groupby(_by_sector(self.emitting).items(), lambda pair: SECTORS[pair[0]].group):
            listed = dict(members)
            groups[row] = group.colour
            if len(listed) > 1:
                self._write_line(sheet, row, group.label, [p for ps in listed.values() for p in ps], book.SUBTOTAL)
                row += 1
            for sector, parts in listed.items():
                self._write_line(sheet, row, SECTORS[sector].label, parts, {}, indent=len(listed) > 1)
                sectors[row] = SECTORS[sector].colour
                row += 1
        if self.emitting:
            self._write_line(sheet, row, TOTAL, self.emitting, book.TOTAL)
            self._write_under_total(sheet, row)
        if sinks := [part for part in self.parts if part.is_sink]:
            sheet.band(sheet.last_row + 1, SINKS_APART)
            for sector, parts in _by_sector(sinks).items():
                self._write_line(sheet, sheet.last_row + 1, SECTORS[sector].label, parts, {})
            if len(_by_sector(sinks)) > 1:
                self._write_line(sheet, sheet.last_row + 1, SINKS, sinks, book.SUBTOTAL)
        sheet.mark_gaps(1, len(self.years) + 1, sheet.last_row)
        is_partial = any(step.key == Key.PARTIAL for part in self.parts for step in part.steps.values())
        remarks = [*([CHANGE_RULE] if self.compared else []), *([LEAVES_OUT] if is_partial else [])]
        sheet.paragraph(sheet.last_row + 1, Label.join(remarks, "", " "))
        if self.emitting:
            self._write_left_out(sheet, sheet.last_row + 2)
            self._draw(sheet, sheet.last_row + 3, sectors if len(sectors) <= MOST_SERIES else groups)

    def _write_line(
        self, sheet: Sheet, row: int, label: Label, parts: list[Part], look: Style, indent: bool = False
    ) -> None:
        sheet.put(row, 0, label, {**book.TEXT, **look, "indent": int(indent)})
        self._write_sums(sheet, row, 1, parts, look)
        column, style = len(self.years) + 1, {**book.NUMBER, **look, "num_format": "+0.0%;-0.0%;0.0%"}
        if self.compared:
            before, after = (f"SUM({','.join(self._column(parts, column + n, sheet))})" for n in (1, 2))
            start, end = (fsum(p.value(year) or 0 for p in parts if self._in_both(p)) for year in self.compared)
            formula = f"IF({before}=0,{literal(book.NOTHING)},({after}-{before})/ABS({before}))"
            sheet.formula(row, column, formula, (end - start) / abs(start) if start else book.NOTHING, style)
        else:
            sheet.put(row, column, "", style)
        first, last = self._gases.at(parts[0].row, 2), self._gases.at(parts[-1].row, len(self.years) + 1)
        block = f"{first.seen_from(sheet.name)}:{last.seen_from(last.sheet)}"
        formula = f'IF({counted([block], NOT_ESTIMATED, CONFIDENTIAL)}>0,{literal(HAS_GAPS)},"")'
        has_gaps = any(step.value is None for part in parts for step in part.steps.values())
        sheet.formula(row, column + 1, formula, str(HAS_GAPS) if has_gaps else "", {**book.SMALL, **look, "indent": 1})

    def _write_sums(self, sheet: Sheet, row: int, first_column: int, parts: list[Part], look: Style) -> None:
        sums = [_sum(parts, year) for year in self.years]
        style = {**book.NUMBER, **look, "num_format": _tonnes_format([value for value, _ in sums])}
        for column, (year, (value, key)) in enumerate(zip(self.years, sums, strict=True), first_column):
            cells = self._cells(parts, year, sheet)
            formula = cells[0] if len(parts) == 1 else sum_of_estimated(cells)
            if key == Key.ABSENT:
                sheet.put(row, column, book.NOTHING, style)
            else:
                sheet.formula(row, column, formula, shown(value, key), marked(style, key == Key.PARTIAL))

    def _write_under_total(self, sheet: Sheet, row: int) -> None:
        sheet.put(row + 1, 0, GAP_COUNT, {**book.SMALL, "indent": 1})
        # A total that lacks a part must not look like a whole one.
        look = sheet.book.format({**book.GAP, "italic": True})
        rule = {"type": "formula", "criteria": f"=B${row + 2}>0", "format": look}
        sheet.worksheet.conditional_format(row, 1, row + 1, len(self.years), rule)
        sheet.put(row + 2, 0, Label("人口（人）", "Population"))
        sheet.put(row + 3, 0, Label("1人当たり排出量（t-CO₂e/人）", "Emissions per person (t-CO₂e)"))
        for column, year in enumerate(self.years, 1):
            formula = counted(self._cells(self.emitting, year, sheet), NOT_ESTIMATED, CONFIDENTIAL)
            sheet.formula(row + 1, column, formula, len(self._lacking(year)), {**TONNES, "font_size": 9})
            self.work.link(sheet, row + 2, column, self.population[year], TONNES)
            total, people = (sheet.at(each, column).seen_from(sheet.name) for each in (row, row + 2))
            gap, (tonnes, key), count = str(NOT_ESTIMATED), _sum(self.emitting, year), self.population[year].value
            formula = f"IF(COUNT({total},{people})=2,IFERROR({total}/{people},{literal(gap)}),{literal(gap)})"
            value = tonnes / count if tonnes is not None and key >= Key.OK and count else gap
            sheet.formula(row + 3, column, formula, value, {**book.NUMBER, "num_format": "#,##0.00"})

    def _write_left_out(self, sheet: Sheet, row: int) -> None:
        """Live too: clearing an input adds its sector to the list."""
        sheet.band(row, LEFT_OUT)
        sectors = {SECTORS[sector].label: parts for sector, parts in _by_sector(self.emitting).items()}
        for number, year in enumerate(self.years, row + 1):
            sheet.put(number, 0, year, {**book.TEXT, "num_format": str(book.YEAR_FORMAT), "align": "left"})
            tests, text = [], ""
            for label, parts in sectors.items():
                name = str((LISTED if len(parts) == 1 else LISTED_GASES).format(name=label))
                gaps = counted(self._cells(parts, year, sheet), NOT_ESTIMATED, CONFIDENTIAL)
                tests.append(f'IF({gaps}>0,{literal(name)},"")')
                text += name if any(part in parts for part in self._lacking(year)) else ""
            count = counted(self._cells(self.emitting, year, sheet), NOT_ESTIMATED, CONFIDENTIAL)
            formula = f"IF({count}=0,{literal(NONE)},{'&'.join(tests)})"
            sheet.formula(number, 1, formula, text or str(NONE), book.SMALL, len(sheet.widths) - 1)

    def _draw(self, sheet: Sheet, row: int, colours: dict[int, str]) -> None:
        chart, last = sheet.book.workbook.add_chart({"type": "column", "subtype": "stacked"}), len(self.years)
        for line, colour in colours.items():
            series = {"name": [sheet.name, line, 0], "values": [sheet.name, line, 1, line, last]}
            years = [sheet.name, FIRST_ROW - 1, 1, FIRST_ROW - 1, last]
            chart.add_series({**series, "categories": years, "fill": {"color": colour}, "gap": 50})
        chart.set_x_axis({"num_format": "0", "num_font": {"name": book.FONT, "size": 9}, "label_position": "low"})
        title = Label("部門・分野別の排出量の推移（年度）", "Emissions by sector and fiscal year")
        sheet.add_chart(row, chart, title, "t-CO₂e", new_page=True)

    def _in_both(self, part: Part) -> bool:
        return all(part.value(year) is not None for year in self.compared or ())

    def _lacking(self, year: int) -> list[Part]:
        return [part for part in self.emitting if year in part.steps and part.value(year) is None]

    def _cells(self, parts: Sequence[Part], year: int, seen_from: Sheet) -> list[str]:
        return self._column(parts, self.years.index(year) + 2, seen_from)

    def _column(self, parts: Sequence[Part], column: int, seen_from: Sheet) -> list[str]:
        return ranges_of((self._gases.at(part.row, column) for part in parts), seen_from.name)


def _by_sector(parts: list[Part]) -> dict[str, list[Part]]:
    return {sector: list(group) for sector, group in groupby(parts, lambda part: part.sector)}


def _sum(parts: list[Part], year: int) -> tuple[float | None, Key]:
    """Of what is estimated, as `sum_of_estimated` adds it."""
    steps = [part.steps[year] for part in parts if year in part.steps]
    if known := [step for step in steps if step.value is not None]:
        return fsum(step.value or 0 for step in known), max(step.key for step in known)
    return None, Key.C if any(step.key == Key.C for step in steps) else Key.NE if steps else Key.ABSENT


def _tonnes_format(values: list[float | None]) -> str:
    """Whole tonnes, unless the row would then read as zero."""
    return "#,##0.00" if 0 < max((abs(value or 0) for value in values), default=0) < 10 else "#,##0"

"""A plan's sheets: the outline with its chart, the path year by year, and every figure in the years that matter."""

from dataclasses import dataclass, field
from typing import Any

from kuiki.formulas import YEAR, Explainer, Key, Step
from kuiki.formulas.excel import NOT_ESTIMATED
from kuiki.formulas.explanation import member_name
from kuiki.formulas.ledger import year_of
from kuiki.labels import Label
from kuiki.plans.methods import summaries
from kuiki.plans.methods.outcome import Figure, Outcome
from kuiki.plans.reports.workbook import book
from kuiki.plans.reports.workbook.book import FIRST_ROW, Book, Sheet, number_format
from kuiki.plans.reports.workbook.inputs import ITEM, NOTES, UNIT
from kuiki.plans.reports.workbook.workings import ANY_YEAR, Workings, lacks_in_words

OUTLINE = Label("計画の概要", "Plan outline")
PATH = Label("年度別の見通し", "Year by year")
BAU, TARGETS, MEASURES = Label.plain("BAU"), Label("目標", "Targets"), Label("対策", "Measures")
# The sheet and heading of each section, in the order that leaves shared steps where one would look for them.
# A section that is not listed goes on a sheet of further figures.
SECTIONS = {
    "inventory": (BAU, Label("基準年度と現状", "Base year and current year")),
    "grid": (BAU, Label("電気の排出係数", "The grid factor")),
    "bau": (BAU, Label("現状趨勢（BAU）排出量", "Business as usual")),
    "measures": (MEASURES, Label("対策の効果", "Effect of the measures")),
    "targets": (TARGETS, Label("削減目標", "Reduction targets")),
    "comparison": (Label("目標の比較", "Targets compared"), Label("設定方法ごとの目標", "The target under each way")),
    "other_targets": (TARGETS, Label("総量以外の目標", "Other targets")),
    "renewables": (Label("再エネ", "Renewables"), Label("再生可能エネルギー", "Renewable energy")),
}
FURTHER = Label("その他の指標", "Further figures")
KEY_YEARS = Label(
    "主な年度を示します。すべての年度の値と計算式は「計算_」で始まるシートにあります。削減量と吸収量はプラスで表します。",
    "The main years. The “Calc” sheets have every year and the formulas. Cuts and removals are positive.",
)
LEVELS = {"problem": Label("要対応", "Problem"), "warning": Label("注意", "Warning"), "note": Label("注記", "Note")}
LINES = (
    ("inventory.total", Label("実績", "Actual"), {"color": "#1A1A1A"}),
    ("bau.total", BAU, {"color": "#7F7F7F", "dash_type": "dash"}),
    ("measures.total", Label("対策後", "After measures"), {"color": "#009E73"}),
    ("targets.path", TARGETS, {"color": "#0072B2", "width": 3}),
)
HEADLINES = (
    "inventory.total",
    "bau.total",
    "targets.emissions",
    "targets.reduction",
    "targets.removals",
    "targets.net",
    "targets.below_bau",
    "measures.joint",
    "measures.gap",
)
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#56B4E9", "#CC79A7", "#332288", "#999933", "#882255", "#777777")
_FEW_YEARS = 8


@dataclass
class Line:
    """A figure for one member of its breakdowns."""

    figure: Figure
    member: str
    steps: dict[int | None, Step] = field(default_factory=dict)

    @property
    def style(self) -> dict[str, Any]:
        unit = str(self.figure.unit)
        fixed = "#,##0" if unit.startswith("t-CO2") and "/" not in unit else "0.0" if unit == "%" else ""
        return {**book.NUMBER, "num_format": fixed or number_format(step.value for step in self.steps.values())}


def _lines(figure: Figure, explainer: Explainer) -> list[Line]:
    lines: dict[tuple[Any, ...], Line] = {}
    for place, _, key in figure.cells():
        members = tuple(pair for pair in place.items() if pair[0] != YEAR)
        if key != Key.ABSENT:
            line = lines.setdefault(members, Line(figure, " ".join(member_name(*pair) for pair in members)))
            line.steps[int(place[YEAR]) if YEAR in place else None] = figure.step(explainer, **place)
    return list(lines.values())


def _can_live(step: Step, last_year: int) -> bool:
    """Not a gap that only next decade's statistics could fill, or one in a year that the figure does not reach."""
    return not any(
        (year_of(cause) or 0) > last_year if cause.origin else cause.operation == "same" and bool(cause.operands)
        for cause in step.missing()
    )


class PlanSheets:
    def __init__(self, outcome: Outcome, explainer: Explainer, work: Workings) -> None:
        self.outcome, self.work = outcome, work
        self.sections = {name: SECTIONS.get(name, (FURTHER, FURTHER)) for name in outcome.names if name != "record"}
        self.lines: dict[str, list[Line]] = {}
        names = filter(self.sections.__contains__, dict.fromkeys([*SECTIONS, *self.sections]))
        figures = [(name, key, figure) for name in names for key, figure in outcome[name].figures.items()]
        # The gap rests on the targets, whose steps would else be laid out among the measures'.
        for name, key, figure in sorted(figures, key=lambda each: each[1].startswith(("gap", "to_close"))):
            lines = self.lines[f"{name}.{key}"] = _lines(figure, explainer)
            steps = [step for line in lines for step in line.steps.values() if _can_live(step, max(work.years))]
            work.add(*self.sections[name], steps, figure.label)
        current = self._current_year = outcome["inventory"].facts.get("current_year", outcome.choices.base_year)
        self.key_years = sorted({outcome.choices.base_year, current, *outcome.choices.target_years})

    def write(self, target: Book) -> None:
        outline = Sheet(target, OUTLINE, [42, 10, *[max(14, 70 // len(self.key_years))] * len(self.key_years)])
        for page in dict.fromkeys(page for page, _ in self.sections.values()):
            names = [name for name, (own, _) in self.sections.items() if own == page]
            if any(self.outcome[name].figures or self.outcome[name].notices for name in names):
                self._write_figures(target, page, names)
        self._write_outline(outline, self._write_path(target))

    def _write_outline(self, sheet: Sheet, chart: Any) -> None:
        sheet.is_portrait = True
        sheet.head(OUTLINE, "", [ITEM, UNIT, *self.key_years], range(2, len(sheet.widths)))
        for row, line in enumerate((line for path in HEADLINES for line in self.lines.get(path, ())), FIRST_ROW):
            self._write_line(sheet, row, line, list(self.key_years))
        sheet.mark_gaps(2, len(self.key_years) + 1, sheet.last_row)
        row = sheet.last_row + 2
        if chart:
            row = sheet.add_chart(row, chart, Label("排出量の見通しと目標（年度）", "Outlook and targets"), "t-CO₂e")
        sheet.band(row, Label("この計画の前提", "What this plan assumes"))
        for number, (heading, text) in enumerate(summaries.decisions(self.outcome).values(), row + 1):
            sheet.put(number, 0, heading)
            sheet.put(number, 1, text, last=len(sheet.widths) - 1)

    def _write_figures(self, target: Book, page: Label, names: list[str]) -> None:
        figures = {name: [self.lines[f"{name}.{key}"] for key in self.outcome[name].figures] for name in names}
        spans = [line.steps for each in figures.values() for lines in each for line in lines]
        wanted = {
            year
            for years in spans
            for year in years
            if not year
            or year in self.key_years
            or len(years) <= _FEW_YEARS
            or (year % 5 == 0 and year > self._current_year + 2)
        }
        columns = sorted(wanted, key=lambda year: year or 0)
        sheet = Sheet(target, page, [48, 14, *[13] * len(columns), 50])
        title = Label.join(list(dict.fromkeys(self.sections[name][1] for name in names if figures[name])) or [page])
        headers = [ITEM, UNIT, *(year or ANY_YEAR for year in columns), NOTES]
        sheet.head(title, KEY_YEARS, headers, range(2, len(columns) + 2))
        for name in names:
            notices = self.outcome[name].notices
            if figures[name] or notices:
                sheet.band(max(sheet.last_row + 1, FIRST_ROW), self.sections[name][1])
            for lines in _without_repeats(figures[name]):
                if lines[0].member:
                    sheet.put(sheet.last_row + 1, 0, lines[0].figure.label, {"bold": True})
                for line in lines:
                    self._write_line(sheet, sheet.last_row + 1, line, columns)
                    listed = {year: step for year, step in line.steps.items() if year in columns}
                    sheet.put(sheet.last_row, len(columns) + 2, lacks_in_words(listed), book.AFTER_NUMBERS)
            for notice in notices:
                text = Label("{level}：{text}", "{level}: {text}").format(level=LEVELS[notice.level], text=notice.text)
                style = book.REMARK if notice.level == "note" else {**book.REMARK, **book.GAP}
                sheet.paragraph(sheet.last_row + 1, text, style)
        sheet.mark_gaps(2, len(columns) + 1, sheet.last_row)

    def _write_line(self, sheet: Sheet, row: int, line: Line, columns: list[int | None]) -> None:
        sheet.put(row, 0, line.member or line.figure.label, {**book.TEXT, "indent": int(bool(line.member))})
        sheet.put(row, 1, line.figure.unit.label, book.SMALL)
        style = line.style
        for column, year in enumerate(columns, 2):
            if year in line.steps and line.steps[year] in self.work.ledger.cell_of:
                self.work.link(sheet, row, column, line.steps[year], style)
            elif year in line.steps:
                sheet.put(row, column, NOT_ESTIMATED, style)
            else:
                sheet.put(row, column, "", book.NUMBER)

    def _write_path(self, target: Book) -> Any:
        """Returns the chart of the paths, if there are any."""
        wedges, first = self.lines.get("measures.wedges", []), self.outcome.choices.base_year
        drawn = [
            (name, self.lines[path][0], look)
            for path, name, look in LINES
            if self.lines.get(path) and (wedges or path != "measures.total")
        ]
        columns = [*((name, line) for name, line, _ in drawn), *((line.member, line) for line in wedges)]
        years = sorted({year for _, line in columns for year in line.steps if year and year >= first})
        if not years:
            return None
        sheet = Sheet(target, PATH, [12, *[max(16, 72 // len(columns))] * len(columns)])
        sheet.is_portrait = len(columns) <= 10
        remark = Label(
            "単位：t-CO₂e。対策名の列は、重複を除いた削減量です。", "In t-CO₂e. A measure's column is its cut."
        )
        headers = [Label("年度", "Year"), *(name for name, _ in columns)]
        sheet.head(PATH, remark if wedges else "t-CO₂e", headers, range(1, len(headers)))
        for column, (_, line) in enumerate(columns, 1):
            style = line.style
            for row, year in enumerate(years, FIRST_ROW):
                # A chart would draw the word for a gap as zero, so a year with no figure stays empty here.
                if year in line.steps and line.steps[year].value is not None:
                    self.work.link(sheet, row, column, line.steps[year], style)
                else:
                    sheet.put(row, column, "", book.NUMBER)
        for row, year in enumerate(years, FIRST_ROW):
            sheet.put(row, 0, year, {**book.TEXT, "num_format": "0", "align": "left"})
        last = sheet.last_row
        sheet.mark_gaps(1, len(columns), last)

        def series(column: int) -> dict[str, Any]:
            cells = {
                "categories": [sheet.name, FIRST_ROW, 0, last, 0],
                "values": [sheet.name, FIRST_ROW, column, last, column],
            }
            return {"name": [sheet.name, FIRST_ROW - 1, column], **cells}

        axis = {"num_format": "0", "num_font": {"name": book.FONT, "size": 9}, "label_position": "low"}
        if wedges:
            stacked = target.workbook.add_chart({"type": "column", "subtype": "stacked"})
            for number in range(min(len(wedges), 255)):
                fill = {"color": PALETTE[number % len(PALETTE)]}
                stacked.add_series({**series(len(drawn) + 1 + number), "fill": fill, "gap": 30})
            stacked.set_x_axis(axis)
            sheet.add_chart(
                last + 3, stacked, Label("対策別の削減量（年度）", "Cut by measure"), "t-CO₂e", new_page=True
            )
        chart = target.workbook.add_chart({"type": "line"})
        for column, (_, _, look) in enumerate(drawn, 1):
            chart.add_series({**series(column), "line": {"width": 2, **look}})
        chart.set_x_axis(axis)
        return chart


def _without_repeats(figures: list[list[Line]]) -> list[list[Line]]:
    """Leave out a figure that is only some years of another with the same name."""

    def holds(whole: list[Line], part: list[Line]) -> bool:
        return whole[0].figure.label == part[0].figure.label and all(
            one.member == other.member
            and all(year in one.steps and one.steps[year].value == step.value for year, step in other.steps.items())
            for one, other in zip(whole, part, strict=False)
        )

    kept: list[list[Line]] = []
    for lines in filter(None, figures):
        if not any(len(earlier) == len(lines) and holds(earlier, lines) for earlier in kept):
            kept.append(lines)
    return kept

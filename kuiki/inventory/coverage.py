"""Which sectors an inventory covers (table 1-4 of the manual) and by which methods (table 1-5)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from kuiki.areas.models import Area
from kuiki.inventory.methods.choices import Choices
from kuiki.inventory.methods.registry import METHODS, Method
from kuiki.inventory.methods.sectors import SECTORS, Sector
from kuiki.inventory.summary import Summary
from kuiki.labels import Label

KINDS = {
    "energy": Label("エネルギー起源CO₂", "Energy-origin CO₂"),
    "other": Label("エネルギー起源CO₂以外のガス", "Other gases"),
    "sink": Label("吸収源", "Sinks"),
}
EXPECTATIONS = {
    "expected": Label("● 特に把握が望まれる", "● Expected"),
    "if_possible": Label("▲ 可能であれば把握が望まれる", "▲ If possible"),
    "optional": Label("任意", "Optional"),
}
STATES = {
    "done": Label("推計済み", "Estimated"),
    "partly": Label("一部が未推計", "Partly estimated"),
    "lacking": Label("データ不足", "Lacks data"),
    "not_begun": Label("未着手", "Not begun"),
    "left_out": Label("対象外", "Left out"),
}
COLUMNS = (
    Label("ガス種", "Gas"),
    Label("部門・分野", "Sector"),
    Label("対象", "Covered"),
    Label("推計手法（対象外の場合はその理由）", "Method, or the reason for leaving it out"),
)


def year_spans(years: Sequence[int]) -> Label:
    """`2013～2015、2018年度` for years in order."""
    runs = [[year for _, year in run] for _, run in groupby(enumerate(years), lambda pair: pair[1] - pair[0])]
    spans = [Label("{a}～{b}", "{a}–{b}").format(a=r[0], b=r[-1]) if r[1:] else Label.plain(str(r[0])) for r in runs]
    return Label("{years}年度", "FY{years}").format(years=Label.join(spans)) if years else Label("", "")


@dataclass(frozen=True)
class Coverage:
    """One sector's line in both tables."""

    sector: Sector
    expectation: str  # a key of EXPECTATIONS
    state: str  # a key of STATES
    methods: list[tuple[Method, list[int]]]  # each with the years whose figure it gave
    gaps: list[int]  # years in which a gas, or all of the sector, is not estimated
    reason: str

    @property
    def kind_label(self) -> Label:
        return KINDS[self.sector.kind]

    @property
    def expectation_label(self) -> Label:
        return EXPECTATIONS[self.expectation]

    @property
    def state_label(self) -> Label:
        return STATES[self.state]

    @property
    def gap_years(self) -> Label:
        return year_spans(self.gaps)

    @property
    def is_prominent(self) -> bool:
        return self.expectation == "expected" or self.state != "not_begun"

    @property
    def mark(self) -> Label:
        return (
            Label.plain("●") if self.methods else Label("未推計", "Not estimated") if self.gaps else STATES["left_out"]
        )

    @property
    def method_text(self) -> Label:
        """The years are named unless one method gave them all."""
        if len(self.methods) == 1 and not self.gaps:
            return self.methods[0][0].label
        dated = Label("{method}（{years}）", "{method} ({years})")
        named = [dated.format(method=method.label, years=year_spans(years)) for method, years in self.methods]
        return Label.join(named, "、", "; ") or Label.plain(self.reason or "—")


def coverage(area: Area, summary: Summary, choices: Choices, years: Sequence[int]) -> list[Coverage]:
    """Every sector in the manual's order. For a run, pass `Summary(figures_of(run))` and `run.chosen`."""
    return [_coverage(area, sector, summary, choices, years) for sector in SECTORS.values()]


def _coverage(area: Area, sector: Sector, summary: Summary, choices: Choices, years: Sequence[int]) -> Coverage:
    expectation = sector.expectation(area.area_class)
    if sector.id not in choices.sectors:
        state = "left_out" if sector.id in choices.excluded else "not_begun"
        return Coverage(sector, expectation, state, [], [], choices.excluded.get(sector.id, ""))
    amounts = {year: summary.amount(year, [sector.id]) for year in years}
    used: dict[str, list[int]] = {}
    for year, amount in amounts.items():
        for method in amount.methods:
            used.setdefault(method, []).append(year)
    methods = [(METHODS[sector.id][name], when) for name, when in used.items() if name in METHODS[sector.id]]
    gaps = [year for year, amount in amounts.items() if amount.value is None or amount.left_out]
    return Coverage(sector, expectation, "lacking" if not used else "partly" if gaps else "done", methods, gaps, "")


def methods_table(lines: Sequence[Coverage]) -> Iterator[tuple[Label, Label, Label, Label]]:
    """The rows of table 1-5, under COLUMNS: what is covered, left out on purpose, or expected of the area."""
    for line in lines:
        if line.is_prominent:
            yield line.kind_label, line.sector.label, line.mark, line.method_text

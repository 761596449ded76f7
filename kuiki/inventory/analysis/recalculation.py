"""Why two calculations of one area differ: data, factors and method, changed one after another."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from kuiki.formulas import Origin, Quantity, constant, leaf, nothing, total
from kuiki.formulas.display import fiscal_year
from kuiki.inventory.analysis.table import SECTOR_HEADING, Column, Row, Table, used_columns
from kuiki.inventory.methods.carriers import AREA_FACTOR, SUPPLIER_FACTOR
from kuiki.inventory.methods.dataset import Dataset
from kuiki.inventory.methods.dataset import Row as DataRow
from kuiki.inventory.methods.evaluation import TOTAL, Evaluation, Figure
from kuiki.inventory.methods.figures import Figures
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

CAUSES = {
    "data": Label("データの変更", "Data"),
    "factors": Label("係数の変更", "Factors"),
    "method": Label("手法の変更", "Method"),
    "formulas": Label("算定式の修正", "Corrected formulas"),
}
_STAGES = (
    Label("{sector}（前の計算）", "{sector}, as it was"),
    Label("{sector}（データだけ新しくした値）", "{sector}, with the new data only"),
    Label("{sector}（データと係数を新しくした値）", "{sector}, with the new data and factors"),
    Label("{sector}（後の計算）", "{sector}, as it is now"),
)
_BEFORE, _AFTER = Column("before", Label("前の計算", "Before")), Column("after", Label("後の計算", "After"))
_CHANGE = Column("change", Label("増減", "Change"), signed=True)
_STORED = Label("{name}：保存されている値", "{name}: the stored figure")
_NOT_COUNTED = Label(
    "未推計か対象外のため、合計に入っていません。", "Not estimated or not covered, so not in the total."
)
_NEWLY = Label("前の計算では未推計・対象外", "Not estimated before")
_NO_LONGER = Label("後の計算では未推計・対象外", "No longer estimated")
_OUTSIDE = Label("合計に含めません", "Outside the total")
_NOTE = Label(
    "データ、係数（係数の版、地球温暖化係数、入力した係数）、手法（手法・設定・対象部門）の順に入れ替えて差をとるため、"
    "合計は増減と一致します。新しい手法のために入力したデータの影響は「手法の変更」に入ります。",
    "Data, then factors (edition, GWP set and entered factors), then methods (with options and coverage) are changed "
    "in turn, so the parts add up to the change. Data entered for a new method counts under method.",
)
_ENTERED_FACTORS = {OWN_FACTOR.id, AREA_FACTOR.id, SUPPLIER_FACTOR.id}


@dataclass(frozen=True)
class Calculation:
    data: Inputs
    stored: Sequence[Figure] | None = None  # None for one that is only previewed


@dataclass(frozen=True)
class _DataAhead:
    """The later data, but the earlier values of the factors that staff enter as data."""

    earlier: Dataset
    later: Dataset

    def rows(self, indicator: str, areas: Sequence[str], years: Collection[int] | None = None) -> Iterable[DataRow]:
        return (self.earlier if indicator in _ENTERED_FACTORS else self.later).rows(indicator, areas, years)


class Recalculation:
    def __init__(self, before: Calculation, after: Calculation) -> None:
        old, new = before.data, after.data
        ahead = Figures(_DataAhead(old.figures.dataset, new.figures.dataset), new.geography)
        with_data = Inputs(ahead, old.factors, new.areas, new.years, old.choices)
        with_factors = new.but(choices=replace(old.choices, gwp_set=new.choices.gwp_set))
        self._stages = [Evaluation(data) for data in (old, with_data, with_factors, new)]
        self._stored = [_sums(before.stored), _sums(after.stored)]
        self._unit = new.co2e
        self._sectors = [each for each in SECTORS if each in old.choices.sectors or each in new.choices.sectors]
        self.years = sorted({*old.years, *new.years})
        self._rows = {year: [self._row(sector, year) for sector in self._sectors] for year in self.years}
        self.changed_years = [year for year in self.years if any(map(_has_changed, self._rows[year]))]

    def _amount(self, stage: int, sector: str, year: int) -> Quantity | None:
        evaluation = self._stages[stage]
        if sector not in evaluation.data.choices.sectors or year not in evaluation.data.years:
            return None
        amount = evaluation.sector(sector).estimated_co2e.pick(year=year)
        # Setting two GWP sets side by side is the very purpose here.
        return None if amount.at() is None else amount.read_as(self._unit)

    def _row(self, sector: str, year: int) -> Row:
        label = SECTORS[sector].label
        found = [self._amount(stage, sector, year) for stage in range(len(_STAGES))]
        stages = [
            (constant(0, self._unit).noted(_NOT_COUNTED) if amount is None else amount).named(name.format(sector=label))
            for amount, name in zip(found, _STAGES, strict=True)
        ]
        cells = {cause: later - earlier for cause, (earlier, later) in zip(CAUSES, pairwise(stages), strict=False)}
        ends = [stages[0], stages[-1]]
        for number, stored in enumerate(self._stored):
            value = None if stored is None else stored.get((year, sector), 0.0)
            if value is not None and not math.isclose(value, ends[number].at() or 0, rel_tol=1e-9, abs_tol=1e-9):
                ends[number] = leaf({}, value, self._unit, Origin("stored", _STORED.format(name=ends[number].label)))
                cells["formulas"] = (ends[1] - stages[-1]) - (ends[0] - stages[0])
        cells = {cause: cell.named(Label.join([label, CAUSES[cause]], "：", ": ")) for cause, cell in cells.items()}
        cells |= {"before": ends[0], "after": ends[1], "change": ends[1] - ends[0]}
        remarks = [_OUTSIDE] if SECTORS[sector].kind == "sink" else []
        if (found[0] is None) != (found[-1] is None):
            remarks.append(_NEWLY if found[0] is None else _NO_LONGER)
            # Missing is not zero, though it adds as little to the total.
            side = "before" if found[0] is None else "after"
            cells[side] = cells[side] if cells[side].at() else nothing(self._unit)
        return Row(sector, label, cells, remark=Label.join(remarks) or None)

    def _total(self, row_id: str, label: Label, year: int, kind: str = "") -> Row:
        rows = [row for row in self._rows[year] if SECTORS[row.id].kind != "sink"]
        names = dict.fromkeys(name for row in rows for name in row.cells)
        return Row(
            row_id, label, {name: total(row.cells[name] for row in rows if name in row.cells) for name in names}, kind
        )

    def tables(self, year: int) -> list[Table]:
        """One year by sector, and every year that differs."""
        if not self.changed_years:
            return []
        by_year = [self._total(str(each), fiscal_year(each, era=False), each) for each in self.changed_years]
        title = Label("年度別の合計が変わった理由", "Why each year's total differs")
        tables = [Table("years", title, Label("年度", "Year"), _columns(by_year), by_year, notes=[_NOTE])]
        if year in self.changed_years:
            changed = [row for row in self._rows[year] if _has_changed(row)]
            sinks = [row for row in changed if SECTORS[row.id].kind == "sink"]
            rows = [*changed[: len(changed) - len(sinks)], self._total("total", TOTAL, year, "total"), *sinks]
            title = Label("値が変わった部門とその理由", "Sectors that differ, and why")
            tables.insert(
                0, Table("sectors", title, SECTOR_HEADING, _columns(rows), rows, year=year, chart="waterfall")
            )
        return tables


def _sums(figures: Sequence[Figure] | None) -> Mapping[tuple[int, str], float] | None:
    if figures is None:
        return None
    sums: dict[tuple[int, str], float] = {}
    for figure in figures:
        sums[figure.year, figure.sector] = sums.get((figure.year, figure.sector), 0.0) + (figure.t_co2e or 0.0)
    return sums


def _has_changed(row: Row) -> bool:
    size = max(abs(row.cells[name].at() or 0) for name in ("before", "after"))
    return any(abs(row.cells[cause].at() or 0) > size * 1e-12 for cause in CAUSES if cause in row.cells)


def _columns(rows: Sequence[Row]) -> list[Column]:
    causes = [Column(cause, label, signed=True) for cause, label in CAUSES.items()]
    return [_BEFORE, *used_columns(causes, rows, None), _AFTER, _CHANGE]

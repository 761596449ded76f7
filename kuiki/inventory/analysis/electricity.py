"""Energy-origin CO2 under other electricity factors: basic, adjusted, and held at the base year's."""

from dataclasses import replace

import numpy as np

from kuiki.formulas import Explainer, Quantity, estimated_only, missing, nothing, total, where_listed
from kuiki.formulas.quantity import choose
from kuiki.inventory.analysis.study import Study, gap_notes, sector_names
from kuiki.inventory.analysis.table import Row, Table, each_year, year_columns
from kuiki.inventory.methods.carriers import ELECTRICITY_KIND, FIXED_ELECTRICITY_YEAR, with_electricity_of
from kuiki.inventory.methods.carriers.suppliers import ADJUSTED, BASIC, FIXED
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label

_KINDS = {
    ADJUSTED: Label("調整後排出係数による排出量", "With the adjusted factor"),
    BASIC: Label("基礎排出係数による排出量", "With the basic factor"),
}
_COVERS = Label("対象部門：{names}", "Sectors covered: {names}.")
_NOT_HELD = Label(
    "次の部門は、電気の分が分からないか、係数を固定しても値が変わらないため、含めていません：{names}",
    "Left out, as their electricity is not known or holding its factor changes nothing: {names}",
)
_CANNOT_HOLD = Label(
    "この年度の排出量のうち電気の分（分からないため、係数を固定できません）",
    "The electricity within this year's figure (without it the factor cannot be held)",
)
_UNIT = Label.plain("t-CO₂")
_IN_USE = Label("現況推計で使用中", "Used in the inventory")
_RESPONDING = Label(
    "値が変わるのは次の部門だけです：{names}。他の部門は、どちらの行も同じ値です。",
    "Only these sectors differ: {names}. The others are the same in both rows.",
)
_KINDS_LEAD = Label(
    "マニュアルは基礎排出係数を想定しています。調整後排出係数で変わるのは、使用量に係数を乗じる手法の部門だけです。",
    "The manual assumes the basic factor. The adjusted one changes only methods that multiply use by a factor.",
)
_HELD_LEAD = Label(
    "電気の排出係数の変動を除いて、区域の使用量の変化だけを見る分析です。排出量は実態から離れ、"
    "係数の低い電気を選ぶ対策の効果は表れません。現況推計の値としては使えません。",
    "An analysis without the changes in the electricity factor. Its emissions depart from reality, and choosing "
    "cleaner electricity has no effect on them. They are not the inventory's figures.",
)
_STANDARD = Label(
    "環境省の公表値は電気の分を取り出せないため、どちらの行も、計算できる部門は標準的手法の値に置き換えています。",
    "A published figure cannot be taken apart, so both rows use the standard method wherever that has its data.",
)


def _under(data: Inputs, option: str, value: str) -> Inputs:
    return data.but(choices=replace(data.choices, options={**data.choices.options, option: value}))


def _alike(study: Study, data: Inputs) -> dict[str, Quantity]:
    """Each sector under other options but by the same method: a missing factor must not bring in a fallback."""
    other = Evaluation(data)
    return {
        sector: where_listed(
            estimated_only(study.emissions(sector)),
            study.by_method(sector, lambda method: other.sector(method.sector, method.id).co2e).required(),
            nothing(data.co2e),
        )
        for sector in study.sectors("energy")
    }


def _differing(study: Study, first: dict[str, Quantity], second: dict[str, Quantity]) -> list[str]:
    def series(quantity: Quantity) -> list[float]:
        return [np.nan if (value := quantity.at(year=year)) is None else value for year in study.years]

    return [
        sector
        for sector in first
        if not np.allclose(series(first[sector]), series(second[sector]), 1e-9, equal_nan=True)
    ]


def _rows(study: Study, variants: list[tuple[Row, list[Quantity]]], difference: Label) -> list[Row]:
    """Two variants, each the sum of its sectors, and the first less the second."""
    sums = [total(parts).required().named(row.label) for row, parts in variants]
    rows = [replace(row, cells=each_year(amount, study.years)) for (row, _), amount in zip(variants, sums, strict=True)]
    return [
        *rows,
        Row("difference", difference, each_year((sums[0] - sums[1]).named(difference), study.years), "total"),
    ]


def by_kind_of_factor(study: Study) -> list[Table]:
    """All energy-origin CO2 as the inventory would have it under each kind; nothing if that makes no difference."""
    amounts = {kind: _alike(study, _under(study.data, ELECTRICITY_KIND.id, kind)) for kind in _KINDS}
    differing = _differing(study, *amounts.values())
    if not differing:
        return []
    lacking = {year: [each for each in study.sectors("energy") if study.lacks(each, year)] for year in study.years}
    partial, chosen = frozenset(str(year) for year in lacking if lacking[year]), study.data.option(ELECTRICITY_KIND)
    variants = [
        (Row(kind, label, {}, remark=_IN_USE if kind == chosen else None, partial=partial), [*amounts[kind].values()])
        for kind, label in _KINDS.items()
    ]
    table = Table(
        "kinds",
        Label("基礎排出係数と調整後排出係数の比較", "Basic and adjusted electricity factors"),
        Label("エネルギー起源CO₂", "Energy-origin CO₂"),
        year_columns(study.years),
        _rows(study, variants, Label("差（調整後 − 基礎）", "Adjusted less basic")),
        _UNIT,
        lead=_KINDS_LEAD,
        notes=[_RESPONDING.format(names=sector_names(differing)), *gap_notes(lacking)],
        chart="lines",
    )
    return [table]


def _only_where_held(study: Study, held: Quantity) -> Quantity:
    """A year whose figure does not show its electricity comes out unchanged, which must not pass for no effect."""
    note, explainer = FIXED.format(year=study.base_year), Explainer()
    steps = [explainer.step(held, year=year) for year in study.data.years]
    is_unheld = [[step.value is not None and note not in step.notes() for step in steps]]
    return choose([held, missing(held.unit, _CANNOT_HOLD)], study.evaluation.axes, is_unheld)


def with_factor_held(study: Study) -> list[Table]:
    """Over the sectors whose electricity is known; nothing if there is none."""
    free = replace(study, evaluation=Evaluation(with_electricity_of(study.data, None)))
    actual = _alike(free, free.data)
    held = _alike(free, _under(free.data, FIXED_ELECTRICITY_YEAR.id, str(study.base_year)))
    sectors = _differing(study, actual, held)
    if not sectors:
        return []
    held_name = Label("係数を{year}年度に固定した排出量", "With the factor held at FY{year}")
    variants = [
        (
            Row("actual", Label("各年度の係数による排出量", "With each year's factor"), {}),
            [actual[sector].required() for sector in sectors],
        ),
        (
            Row("held", held_name.format(year=study.base_year), {}),
            [_only_where_held(study, held[sector].required()) for sector in sectors],
        ),
    ]
    others = [sector for sector in actual if sector not in sectors]
    notes = [_NOT_HELD.format(names=sector_names(others))] if others else []
    if any(free.method(sector, year) is not study.method(sector, year) for sector in sectors for year in study.years):
        notes.append(_STANDARD)
    table = Table(
        "held",
        Label("電気の排出係数を基準年度に固定した場合", "With the electricity factor held at the base year's"),
        Label("対象部門のCO₂", "CO₂ of these sectors"),
        year_columns(study.years),
        _rows(study, variants, Label("電気の排出係数の変化による増減", "Due to the electricity factor")),
        _UNIT,
        lead=Label.join([_HELD_LEAD, _COVERS.format(names=sector_names(sectors))], "", " "),
        notes=notes,
        chart="lines",
    )
    return [table]

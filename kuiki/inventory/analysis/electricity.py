"""Energy-origin CO2 under other electricity factors: basic, adjusted, and held at the base year's."""

from dataclasses import replace

import numpy as np

from kuiki.formulas import Quantity, estimated_only, nothing, total, where_listed
from kuiki.inventory.analysis.study import Study, gap_notes, sector_names
from kuiki.inventory.analysis.table import Row, Table, each_year, year_columns
from kuiki.inventory.methods.carriers import ELECTRICITY_KIND, FIXED_ELECTRICITY_YEAR, with_electricity_of
from kuiki.inventory.methods.carriers.suppliers import ADJUSTED, BASIC
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label

_HEADING = Label("エネルギー起源CO₂", "Energy-origin CO₂")
_UNIT = Label.plain("t-CO₂")
_IN_USE = Label("現況推計で使用中", "Used in the inventory")
_RESPONDING = Label(
    "値が変わるのは次の部門だけです：{names}。ほかの部門は、どちらの行も同じ値です。",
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


def _comparison(
    study: Study, table: Table, variants: list[tuple[Row, dict[str, Quantity]]], difference: Label
) -> list[Table]:
    """Two variants and the first less the second; nothing if no sector tells them apart."""
    differing = _differing(study, variants[0][1], variants[1][1])
    if not differing:
        return []
    lacking = {year: [each for each in study.sectors("energy") if study.lacks(each, year)] for year in study.years}
    partial = frozenset(str(year) for year in lacking if lacking[year])
    sums = [total(parts.values()).required().named(row.label) for row, parts in variants]
    rows = [
        replace(row, cells=each_year(amount, study.years), partial=partial)
        for (row, _), amount in zip(variants, sums, strict=True)
    ]
    rows.append(Row("difference", difference, each_year((sums[0] - sums[1]).named(difference), study.years), "total"))
    notes = [_RESPONDING.format(names=sector_names(differing)), *table.notes, *gap_notes(lacking)]
    return [replace(table, columns=year_columns(study.years), rows=rows, notes=notes)]


def by_kind_of_factor(study: Study) -> list[Table]:
    chosen = study.data.option(ELECTRICITY_KIND)
    variants = [
        (
            Row(kind, label, {}, remark=_IN_USE if kind == chosen else None),
            _alike(study, _under(study.data, ELECTRICITY_KIND.id, kind)),
        )
        for kind, label in (
            (ADJUSTED, Label("調整後排出係数による排出量", "With the adjusted factor")),
            (BASIC, Label("基礎排出係数による排出量", "With the basic factor")),
        )
    ]
    title = Label("基礎排出係数と調整後排出係数の比較", "Basic and adjusted electricity factors")
    table = Table("kinds", title, _HEADING, [], [], _UNIT, lead=_KINDS_LEAD, chart="lines")
    return _comparison(study, table, variants, Label("差（調整後 − 基礎）", "Adjusted less basic"))


def with_factor_held(study: Study) -> list[Table]:
    free = replace(study, evaluation=Evaluation(with_electricity_of(study.data, None)))
    held = _under(free.data, FIXED_ELECTRICITY_YEAR.id, str(study.base_year))
    held_name = Label("係数を{year}年度に固定した排出量", "With the factor held at FY{year}")
    variants = [
        (Row("actual", Label("各年度の係数による排出量", "With each year's factor"), {}), _alike(free, free.data)),
        (Row("held", held_name.format(year=study.base_year), {}), _alike(free, held)),
    ]
    replaced = any(
        free.method(sector, year) is not study.method(sector, year)
        for sector in study.sectors("energy")
        for year in study.years
    )
    title = Label("電気の排出係数を基準年度に固定した場合", "With the electricity factor held at the base year's")
    notes = [_STANDARD] if replaced else []
    table = Table("held", title, _HEADING, [], [], _UNIT, lead=_HELD_LEAD, notes=notes, chart="lines")
    return _comparison(free, table, variants, Label("電気の排出係数の変化による増減", "Due to the electricity factor"))

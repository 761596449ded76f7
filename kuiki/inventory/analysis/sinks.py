"""Sinks beside emissions: each year's, their average, and the three ways of counting them (table 1-116)."""

from collections.abc import Mapping

from kuiki.formulas import Quantity, total
from kuiki.inventory.analysis.study import Study, gap_notes
from kuiki.inventory.analysis.table import PERCENT, Column, Row, Table, each_year, year_columns
from kuiki.inventory.methods import sink_accounting as accounting
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

_SINK = Label("吸収源", "Sink")
_SIGN = Label(
    "吸収はマイナス、正味の排出はプラスです。排出量の合計には含めていません。森林経営や植栽は{year}年度以降の分を数えます"
    "（森林全体の蓄積変化による推計には、基準年度は影響しません）。",
    "Removals are negative and net emissions positive. They are outside the total of emissions. Management and "
    "planting count from FY{year} on; the change in a whole forest's stock has no base year.",
)
_NEEDS_ALL = Label(
    "平均する年度のどれかが未推計のときは、平均も未推計です。",
    "An average is not estimated if any of its years is not.",
)
_CHOSEN = Label("選択中", "Chosen")
_NO_REDUCTION = Label(
    "基準年度（{year}年度）とは推計した部門・ガスが異なるため、削減率は示していません。",
    "No reduction is given, as the base year (FY{year}) does not cover the same sectors and gases.",
)
_WAYS_LEAD = Label(
    "計画には、どの方法で評価したかを明記します（表1-116）。削減率は、基準年度（{year}年度）の吸収量を含まない排出量に対する値です。",
    "The plan must say which way it counts them (table 1-116). Reductions are from the gross emissions of FY{year}.",
)
_AVERAGED = Label("吸収量は{span}年平均です。", "Removals are the mean of {span} years.")
_WAY_COLUMNS = (
    Column("emissions", Label("排出量", "Emissions")),
    Column("sinks", Label("吸収量", "Removals")),
    Column("assessed", Label("目標と比べる値", "Held against the target")),
    Column("reduction", Label("削減率", "Reduction"), PERCENT, digits=1),
    Column("from_sinks", Label("うち吸収量の分", "Of which from sinks"), PERCENT, digits=1),
)


def _rows(study: Study, sinks: Mapping[str, Quantity]) -> list[Row]:
    rows = [
        Row(sector, SECTORS[sector].label, each_year(amount.required(), study.years), colour=SECTORS[sector].colour)
        for sector, amount in sinks.items()
    ]
    whole = total(amount.required() for amount in sinks.values()).named(accounting.SINKS_TOTAL)
    return [*rows, study.total_row(Label("合計", "Total"), whole, {})] if len(rows) > 1 else rows


def sink_tables(study: Study) -> list[Table]:
    yearly = {sector: study.evaluation.sector(sector).co2e for sector in study.sectors("sink")}
    if not yearly:
        return []
    columns, span = year_columns(study.years), int(study.data.option(accounting.SINK_AVERAGE))
    title, lead = (
        Label("吸収量の推移", "Removals over the years"),
        _SIGN.format(year=accounting.sink_base_year(study.data)),
    )
    tables = [Table("series", title, _SINK, columns, _rows(study, yearly), lead=lead, chart="stacked")]
    counted = accounting.sinks_by_sector(study.data) if span > 1 else yearly
    if span > 1:
        title = Label("その年度までの{span}年間の平均", "Mean of the {span} years up to each year").format(span=span)
        tables.append(Table("average", title, _SINK, columns, _rows(study, counted), notes=[_NEEDS_ALL]))
    sinks = total(amount.required() for amount in counted.values()).named(accounting.SINKS_TOTAL)
    return [*tables, _ways(study, sinks, [_AVERAGED.format(span=span)] if span > 1 else [])]


def _ways(study: Study, sinks: Quantity, notes: list[Label]) -> Table:
    emissions, lacking = study.evaluation.total().required(), study.lacking([study.year])
    is_comparable = study.base_year in study.data.years and all(
        study.estimated_gases(sector, study.base_year) == study.estimated_gases(sector, study.year)
        for sector in study.sectors()
    )
    base = emissions.pick(year=study.base_year) if is_comparable else None
    chosen, rows = study.data.option(accounting.SINK_COUNTING), []
    for way in accounting.SINK_COUNTING.choices:
        account = accounting.count_sinks(way, emissions, sinks, base)
        figures = {column.id: getattr(account, column.id) for column in _WAY_COLUMNS}
        cells = {name: figure for name, figure in figures.items() if figure is not None}
        partial = frozenset(["emissions", "assessed"] if lacking[study.year] else [])
        rows.append(Row(str(way), way.label, cells, remark=_CHOSEN if way == chosen else None, partial=partial))
    return Table(
        "ways",
        Label("吸収量の3つの評価方法", "The three ways of counting sinks"),
        Label("評価方法", "Way"),
        _WAY_COLUMNS,
        rows,
        year=study.year,
        lead=_WAYS_LEAD.format(year=study.base_year),
        notes=[*notes, *gap_notes(lacking), *([] if is_comparable else [_NO_REDUCTION.format(year=study.base_year)])],
    )

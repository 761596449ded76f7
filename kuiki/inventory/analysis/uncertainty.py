"""The uncertainty that inputs state, by sector and for the total, and how much of each has none stated."""

from collections.abc import Iterable
from dataclasses import replace

from kuiki.formulas import Explainer, Origin, Quantity, Step, leaf, total
from kuiki.formulas.display import format_number
from kuiki.formulas.explanation import where
from kuiki.formulas.uncertainty import Uncertainty, uncertainty
from kuiki.inventory.analysis.study import Study, gap_notes, known_total
from kuiki.inventory.analysis.table import PERCENT, SECTOR_HEADING, Column, Row, Table
from kuiki.inventory.methods.evaluation import TOTAL
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

_COLUMNS = (
    Column("emissions", Label("排出量", "Emissions")),
    Column("stated", Label("不確実性が示された分", "Part with a stated uncertainty")),
    Column("absolute", Label("その不確実性（±）", "Its uncertainty (±)")),
    Column("relative", Label("示された分に対する比（±）", "Relative to that part (±)"), PERCENT, digits=1),
    Column("unstated", Label("示されていない分", "Part with none stated")),
    Column("unstated_share", Label("示されていない割合", "Share with none stated"), PERCENT, digits=1),
)
_LEAD = Label(
    "排出量の{share}%には、不確実性を示した入力値がありません。「示されていない」は「誤差がない」という意味ではありません。"
    "Kuikiは、出典や入力値にない不確実性を補いません。",
    "For {share}% of the total, no input states an uncertainty. That does not mean that it has no error. "
    "Kuiki adds no uncertainty that a source or an entered value does not state.",
)
_NOTES = (
    Label(
        "国のインベントリと同じく、積では相対値を、和では絶対値を二乗和の平方根で合成します。"
        "異なる入力値は互いに独立と見なし、複数の箇所や部門で使う同じ値は、その影響を足し合わせてから合成します。",
        "As in the national inventory, relative uncertainties add in quadrature in a product, and absolute ones in a "
        "sum. Different inputs count as independent; the effects of one that several parts share are added up first.",
    ),
    Label(
        "入力値のどれか1つに不確実性があれば「示された分」に数えます。他の入力値や按分そのものの誤差は含まないため、"
        "実際の不確実性はこれより大きくなります。",
        "A figure counts as stated if any one of its inputs states an uncertainty. The other inputs, and apportioning "
        "itself, add nothing here, so the true uncertainty is larger.",
    ),
)
_UNCERTAINTY_OF = Label("{name}の不確実性", "Uncertainty of {name}")
_REACH = Label("{name}に比例する排出量", "Emissions that move with {name}")
_REACH_NOTE = Label(
    "この入力値が100%変わったときの排出量の変化です。複数の箇所で使う値は、それらを合わせた変化です。",
    "How far the figure moves if this input moves by 100%, over all the places where it is used.",
)
_FROM = Label("{name}による不確実性", "Uncertainty from {name}")
_STATED_SHARE = Label(
    "不確実性を示した入力値を使っている割合", "Share that rests on an input with a stated uncertainty"
)


def _in_quadrature(parts: Iterable[Quantity], unit: str) -> Quantity:
    listed = [part.read_as("1") for part in parts]
    return listed[0].read_as(unit) if len(listed) == 1 else (total(part**2 for part in listed) ** 0.5).read_as(unit)


def _from_input(stated: Step, reach: float, unit: str) -> Quantity:
    origin = stated.origin or Origin("", Label("", ""))
    name = Label.join([origin.label, Label.plain(where(stated))], " ", " ") if where(stated) else origin.label
    percent = leaf({}, origin.uncertainty, "%", Origin(origin.kind, _UNCERTAINTY_OF.format(name=name), origin.source))
    amount = leaf({}, abs(reach), unit, Origin("derived", _REACH.format(name=origin.label), note=_REACH_NOTE))
    return (amount * percent).named(_FROM.format(name=name))


def _absolute(found: Uncertainty, name: Label, unit: str) -> Quantity | None:
    parts = [_from_input(stated, reach, unit) for stated, reach in found.reach.items() if reach]
    return _in_quadrature(parts, unit).named(_UNCERTAINTY_OF.format(name=name)) if parts else None


def _cells(emissions: Quantity, stated: Quantity, absolute: Quantity | None) -> dict[str, Quantity]:
    unstated = (emissions - stated).named(_COLUMNS[4].label)
    cells = {"emissions": emissions, "stated": stated, "unstated": unstated}
    cells["unstated_share"] = (unstated / emissions).to("%")
    if absolute is not None:
        cells |= {"absolute": absolute, "relative": (absolute / stated.at_least(-stated)).to("%")}
    return cells


def _sector_row(study: Study, sector: str, explainer: Explainer) -> Row:
    emissions, label, unit = study.emissions(sector), SECTORS[sector].label, study.data.co2e
    if not emissions.at(year=study.year):
        return Row(sector, label, {"emissions": emissions.required()})
    found = uncertainty(explainer.step(emissions, year=study.year))
    share = leaf({}, 100 * (1 - found.unstated), "%", Origin("derived", _STATED_SHARE))
    stated = (emissions * share).named(
        Label("{name}：{part}", "{name}: {part}").format(name=label, part=_COLUMNS[1].label)
    )
    return Row(sector, label, _cells(emissions, stated, _absolute(found, label, unit)))


def uncertainty_tables(study: Study) -> list[Table]:
    explainer, unit, lacking = Explainer(), study.data.co2e, study.lacking([study.year])
    rows = [_sector_row(study, sector, explainer) for sector in study.sectors()]
    stated = known_total((row.cells["stated"] for row in rows if "stated" in row.cells), unit)
    emissions = study.evaluation.total().required()
    # From the inputs and not from the sectors, which may share a factor.
    absolute = _absolute(uncertainty(explainer.step(emissions, year=study.year)), TOTAL, unit)
    cells = _cells(emissions, stated.named(_COLUMNS[1].label), absolute)
    share = cells["unstated_share"].at(year=study.year)
    whole = Row("total", TOTAL, cells, "total", partial=frozenset(["emissions"] if lacking[study.year] else []))
    sinks = [
        replace(_sector_row(study, sector, explainer), remark=Label("合計に含めません", "Outside the total"))
        for sector in study.sectors("sink")
    ]
    table = Table(
        "sectors",
        Label("部門・分野別の不確実性", "Uncertainty by sector"),
        SECTOR_HEADING,
        _COLUMNS,
        [*rows, whole, *sinks],
        year=study.year,
        lead=None if share is None else _LEAD.format(share=format_number(share, 1)),
        notes=[*gap_notes(lacking), *_NOTES],
    )
    return [table]

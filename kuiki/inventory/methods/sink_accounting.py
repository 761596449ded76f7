"""How sinks are set against emissions: their own base year, an average over years, and table 1-116.

Removals are negative emissions throughout, so a net figure is always a sum.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from kuiki.formulas import YEAR, Member, Quantity, constant, earlier, total
from kuiki.inventory.methods.catalogue import Option
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

GROSS_NET, NET, SEPARATE = "gross_net", "net", "separate"
_USUAL_BASE_YEAR = 2013


def year_member(year: int) -> Member:
    return Member(str(year), f"{year}年度", f"FY{year}")


SINK_BASE_YEAR = Option(
    "sink_base_year",
    Label("吸収量推計の基準年度", "Base year for sinks"),
    [year_member(year) for year in dict.fromkeys([_USUAL_BASE_YEAR, *range(1990, 2051)])],
    Label(
        "この年度以降の森林経営や植栽を数えます。計画の基準年度と同じ2013年度が標準で、国は1990年度としています（表1-118）。",
        "Management and planting count from this year on. FY2013, as for emissions, is usual; the national inventory "
        "uses FY1990 (table 1-118).",
    ),
    inventory_wide=True,
)
SINK_AVERAGE = Option(
    "sink_average_years",
    Label("吸収量を平均する年数", "Years over which sinks are averaged"),
    [
        Member("1", "平均しない（単年度の値）", "No average: each year's own figure"),
        *(Member(str(span), f"その年度までの{span}年間", f"The {span} years up to each year") for span in range(2, 11)),
    ],
    Label(
        "主伐のあった年度は吸収量が大きく動きます。複数年の平均で評価できます。",
        "Final felling makes a single year swing. An average over several years evens that out.",
    ),
    inventory_wide=True,
)
SINK_COUNTING = Option(
    "sink_counting",
    Label("吸収量の評価方法", "How sinks are counted"),
    [
        Member(SEPARATE, "排出量と吸収量を別個に評価", "Emissions and removals apart"),
        Member(
            GROSS_NET,
            "排出量と吸収量を合算し、基準年度の排出量と比べる（国の2030年度目標と同じ）",
            "Net emissions against the base year's gross emissions, as in the national 2030 target",
        ),
        Member(
            NET,
            "吸収量込みの排出量の絶対値で評価（実質排出ゼロの評価）",
            "Net emissions of the year alone, as for net zero",
        ),
    ],
    Label(
        "計画には、どの方法で評価したかを明記します（表1-116）。",
        "The plan must say which way it counts them (table 1-116).",
    ),
    inventory_wide=True,
)

AVERAGE = Label("{name}の{span}年平均", "{name}, mean of {span} years")
SINKS_TOTAL = Label(
    "吸収源の排出・吸収量の合計（吸収はマイナス）", "Net emissions of all sinks (removals are negative)"
)
NET_EMISSIONS = Label("吸収量込みの排出量", "Emissions net of removals")


def sink_base_year(data: Inputs) -> int:
    return int(data.option(SINK_BASE_YEAR))


def averaged(sink: Quantity, years: Iterable[int], span: int) -> Quantity:
    """For each of `years`, the mean of the `span` years that end with it; missing if any of them is."""
    if span < 1:
        raise ValueError("an average needs at least one year")
    wanted, known = tuple(years), sink.required()
    if span == 1:
        return known.pick(year=wanted)
    mean = total(earlier(known, wanted, by) for by in range(span)) / constant(span, label=Label("年数", "Years"))
    return mean.named(AVERAGE.format(name=sink.label or SINKS_TOTAL, span=span))


def sinks_by_sector(data: Inputs) -> dict[str, Quantity]:
    """Each sink that the inventory covers, in CO2 equivalent over area and year, averaged as staff chose."""
    span = int(data.option(SINK_AVERAGE))
    reach = sorted({year - by for year in data.years for by in range(span)})
    evaluation = Evaluation(data if span == 1 else data.but(years=reach))
    sinks = [sector for sector in data.choices.sectors if SECTORS[sector].kind == "sink"]
    return {sector: averaged(evaluation.sector(sector).co2e, data.years, span) for sector in sinks}


@dataclass(frozen=True)
class SinkAccount:
    """A year judged in one of the ways of table 1-116. A reduction is a percentage, positive for a fall."""

    way: str
    emissions: Quantity
    sinks: Quantity
    assessed: Quantity  # what a target in tonnes is held against
    reduction: Quantity | None = None  # of `assessed`, from the base year's gross emissions
    from_sinks: Quantity | None = None  # the points of `reduction` that sinks give


def count_sinks(way: str, emissions: Quantity, sinks: Quantity, base_emissions: Quantity | None = None) -> SinkAccount:
    """Judge `emissions` and `sinks`. `base_emissions` is gross, with no year axis; the way NET has no use for it."""
    assessed = (emissions.required() + sinks).named(NET_EMISSIONS, "表1-116") if _counts_sinks(way) else emissions
    if way == NET or base_emissions is None:
        return SinkAccount(way, emissions, sinks, assessed)
    if YEAR in base_emissions.axes:
        raise ValueError("pick the base year from base_emissions first")
    reduction = ((base_emissions - assessed.required()) / base_emissions).to("%")
    reduction = reduction.named(Label("基準年度比の削減率", "Reduction from the base year"))
    if way == SEPARATE:
        return SinkAccount(way, emissions, sinks, assessed, reduction)
    from_sinks = (
        (-sinks / base_emissions).to("%").named(Label("削減率のうち吸収量の分", "Part of the reduction from sinks"))
    )
    return SinkAccount(way, emissions, sinks, assessed, reduction, from_sinks)


def allowed_emissions(way: str, target: Quantity, sinks: Quantity) -> Quantity:
    """The gross emissions that just meet a target in tonnes, given the sinks expected in its year."""
    if not _counts_sinks(way):
        return target
    return (target - sinks).named(
        Label("吸収量を見込んだ排出量の上限", "Emissions allowed once removals count"), "表1-116"
    )


def _counts_sinks(way: str) -> bool:
    if way not in SINK_COUNTING.choices:
        raise ValueError(f"{way} is not a way of counting sinks")
    return way != SEPARATE

"""Manufacturing as a share of the nation's, industry by industry: categories B and D."""

from collections.abc import Callable
from dataclasses import replace

from kuiki.formulas import (
    AREA,
    YEAR,
    Member,
    Quantity,
    as_list,
    note_where_positive,
    refuse_where_positive,
    stack,
    total,
)
from kuiki.inventory.methods.business.industries import (
    HEAVY,
    INDUSTRY,
    INDUSTRY_CARBON,
    INDUSTRY_CARRIER_CARBON,
    INDUSTRY_ENERGY,
    MANUFACTURING,
    PART_OF,
)
from kuiki.inventory.methods.carriers import BILLED_CARRIERS, Whole, apportioned, co2_of, use_of, with_actuals
from kuiki.inventory.methods.carriers.apportioning import FUEL_SPLIT, energy_with_actuals, replacing
from kuiki.inventory.methods.carriers.use import GAS_VOLUME_HELP, SUPPLIER_DATA, Use, by_carrier
from kuiki.inventory.methods.catalogue import Indicator, Option, Presence
from kuiki.inventory.methods.indicators import SHIPMENTS
from kuiki.inventory.methods.inputs import SHARE, Inputs
from kuiki.inventory.methods.registry import Outcome, method
from kuiki.labels import Label

SECTOR = "manufacturing"
# Industries' shipments are rounded one by one, so their sum may fall a little short of the total.
_NEARLY_ALL = 0.99

INDUSTRY_SHIPMENTS = Indicator(
    "industry_shipments",
    Label("業種別製造品出荷額等", "Shipments by industry"),
    SHIPMENTS.unit,
    (MANUFACTURING,),
    SHIPMENTS.statistic,
    presence=Presence.OPTIONAL,
    help=Label("区域にない業種は空欄のままにします。", "Leave empty any industry that the area does not have."),
)
HEAVY_SHIPMENTS = Indicator(
    "heavy_industry_shipments",
    Label("除外する業種の製造品出荷額等", "Shipments of the industries left out"),
    SHIPMENTS.unit,
    (HEAVY,),
    SHIPMENTS.statistic,
    dates_inventory=False,
    help=Label("該当する細分類の全国値を合計します。", "The nation's figure: the sum of the matching classes."),
)
INDUSTRY_METERED_USE = Indicator(
    "industry_metered_use",
    Label("業種別エネルギー使用量の実績値", "Metered energy use by industry"),
    "GJ",
    (MANUFACTURING, BILLED_CARRIERS),
    SUPPLIER_DATA,
    presence=Presence.OPTIONAL,
    help=GAS_VOLUME_HELP,
)
LEFT_OUT = Option(
    "industries_left_out",
    Label("区域にない業種", "Heavy industries that the area does not have"),
    HEAVY.items,
    Label(
        "選んだ業種を全国の炭素排出量と製造品出荷額等の両方から除きます。例えば、高炉のない区域の鉄鋼業が過大になりません。",
        "These are taken out of the nation's carbon and shipments alike, so that, for example, "
        "steel is not overstated in an area with no blast furnace.",
    ),
    multiple=True,
)
ROUTE = Option(
    "industry_share_route",
    Label("業種別按分の対象", "What is shared out by industry"),
    (
        Member("carbon", "炭素排出量（式2・式5）", "Carbon (equations 2 and 5)"),
        Member("energy", "エネルギー使用量に排出係数を乗じる（式3・式6）", "Energy, times factors (equations 3 and 6)"),
    ),
)
SECRET_INDUSTRIES = Option(
    "secret_industries",
    Label("製造品出荷額等が秘匿（X）の業種", "Industries whose shipments are confidential (X)"),
    (
        Member("not_estimated", "製造業全体を推計しない", "Do not estimate manufacturing"),
        Member("zero", "0として扱い、結果に「秘匿」と表示する", "Count them as zero and mark the result confidential"),
    ),
)
_INCOMPLETE = Label(
    "業種別の製造品出荷額等の合計が区域の総額に届きません。足りない分の排出量は含まれていません。",
    "The industries' shipments fall short of the area's total. Emissions of the rest are not included.",
)
_TOO_MUCH_LEFT_OUT = Label(
    "除外する業種の製造品出荷額等が、それを含む業種の全国値を超えています",
    "The shipments left out are more than the nation's for the whole industry",
)
_DEPARTURES = (
    Label(
        "総合エネルギー統計の「機械製造業 他製品」は、中分類25～31に炭素排出量の比で割り振ります。",
        "The energy balance's “other machinery products” go to groups 25 to 31 in proportion to their carbon.",
    ),
    Label(
        "エネルギー使用量から求めるときは、原料用などの非エネルギー利用と、「廃棄物の原燃料使用等」に計上する廃棄物燃料を除きます。",
        "The route by energy leaves out non-energy use, and waste fuel, which has a sector of its own.",
    ),
)


def _national(data: Inputs, figures: Quantity, left_out: Callable[[str], Quantity]) -> Quantity:
    """The nation's figures by industry, less those of the heavy industries that the area does not have."""
    kept = figures.pick(industry=MANUFACTURING.items)
    parts = {MANUFACTURING.by_id[PART_OF[heavy]]: left_out(heavy) for heavy in data.options(LEFT_OUT)}
    return kept - stack(INDUSTRY, parts, is_list=True) if parts else kept


def _statistic(data: Inputs, indicator: Indicator, **picks: str) -> Quantity:
    figures = data.nation(indicator, **picks)
    return _national(data, figures, lambda heavy: figures.pick(industry=heavy))


def _shipments(data: Inputs) -> Quantity:
    return data.local(INDUSTRY_SHIPMENTS, secret_as_zero=data.option(SECRET_INDUSTRIES) == "zero")


def _whole(data: Inputs) -> Whole:
    national = _national(data, data.nation(INDUSTRY_SHIPMENTS), lambda heavy: data.nation(HEAVY_SHIPMENTS, heavy))
    share = _shipments(data) / refuse_where_positive(national, -national, _TOO_MUCH_LEFT_OUT)
    return Whole(
        as_list(share, INDUSTRY).named(SHARE.format(name=INDUSTRY_SHIPMENTS.label)),
        _statistic(data, INDUSTRY_CARBON),
        lambda inputs, group: _statistic(inputs, INDUSTRY_CARRIER_CARBON, carrier=group),
        lambda inputs: _statistic(inputs, INDUSTRY_ENERGY),
    )


def _from_energy(data: Inputs, whole: Whole, metered: Use) -> Outcome:
    """式3 and 式6."""
    used, sums = replacing(data, SECTOR, metered) if metered else ({}, {})
    use = energy_with_actuals(data, whole, used, sums)
    summed = {carrier: amount.sum(INDUSTRY) for carrier, amount in use.items()}
    return Outcome([co2_of(data, summed)], lambda: by_carrier(summed))


def _checked(data: Inputs, outcome: Outcome) -> Outcome:
    listed = _shipments(data).sum(INDUSTRY)
    emissions = total(part.sum_except(AREA, YEAR) for part in outcome.emissions)
    short = data.local(SHIPMENTS) * _NEARLY_ALL - listed
    return replace(outcome, emissions=[note_where_positive(emissions, short, _INCOMPLETE)])


@method(
    SECTOR,
    "industry_share",
    label=Label("全国業種別按分法", "Share of the nation by industry"),
    description=Label(
        "全国の業種別の炭素排出量を、業種別の製造品出荷額等で按分します。区域の業種構成が反映されます。",
        "The nation's carbon for each industry, shared out by its shipments, to reflect the area's industries.",
    ),
    category="B",
    reference="式2・式3",
    departures=_DEPARTURES,
)
def industry_share(data: Inputs) -> Outcome:
    whole = _whole(data)
    return _checked(data, apportioned(data, whole) if data.option(ROUTE) == "carbon" else _from_energy(data, whole, {}))


@method(
    SECTOR,
    "industry_share_actuals",
    label=Label("全国業種別按分法（実績値活用）", "Share of the nation by industry, with metered energy"),
    description=Label(
        "業種別に把握した電気や都市ガスの実績値を使い、その他のエネルギーは全国の業種別の値を按分します。",
        "Electricity and city gas as metered for each industry; the nation's other energy shared out by industry.",
    ),
    category="D",
    reference="式5・式6",
    departures=(*_DEPARTURES, FUEL_SPLIT),
)
def industry_share_actuals(data: Inputs) -> Outcome:
    whole, metered = _whole(data), use_of(data, INDUSTRY_METERED_USE)
    if data.option(ROUTE) == "carbon":
        return _checked(data, with_actuals(data, SECTOR, whole, metered))
    return _checked(data, _from_energy(data, whole, metered))

"""Treatment of wastewater at factories."""

from collections.abc import Callable
from functools import partial

from kuiki.formulas import Quantity, assumption, refuse_where_positive
from kuiki.inventory.methods.business.industries import INDUSTRY, MANUFACTURING
from kuiki.inventory.methods.business.industry_share import INDUSTRY_SHIPMENTS
from kuiki.inventory.methods.catalogue import Carry, Indicator, Item, Presence
from kuiki.inventory.methods.indicators import OWN_RECORDS, SHIPMENTS
from kuiki.inventory.methods.inputs import SHARE, Inputs
from kuiki.inventory.methods.registry import method
from kuiki.inventory.methods.waste.common import EXCEEDS, local_percentage
from kuiki.labels import Label

LAST_SURVEY_BY_USE = 2014
_WITH_OWN_FACTOR = ("food", "paper", "chemicals", "steel")
_COVERED = {*_WITH_OWN_FACTOR, "beverages", "textiles", "oil_and_coal_products", "plastics", "rubber", "leather"}
_OTHER = Item("other", "その他業種", "Other industries")
INDUSTRIES = MANUFACTURING.only(item for item in MANUFACTURING.items if item in _COVERED)

_by_industry = partial(Indicator, breakdowns=(INDUSTRIES,), statistic=SHIPMENTS.statistic, presence=Presence.OPTIONAL)
_parameter = partial(Indicator, statistic=OWN_RECORDS, carry=Carry.BOTH, additive=False, dates_inventory=False)
WASTEWATER = _by_industry(
    "industrial_wastewater",
    Label("廃水処理施設に流入する産業廃水量（年間）", "Industrial wastewater reaching treatment, in the year"),
    "m3",
    statistic=OWN_RECORDS,
    help=Label(
        "区域の量が分かる業種だけ入力します。他の業種は都道府県の用水量から求めます。",
        "Only for industries whose volume you know. The others come from the prefecture's water use.",
    ),
)
ALL_WATER = _by_industry(
    "industrial_water",
    Label("1日当たり用水量の総量", "All water used, a day"),
    "m3/day",
    help=Label(
        "用途別の統計がない2015年以降に使います。2014年度の総量と製品処理用水・洗じょう用水も入力してください。",
        "For 2015 on, when use is no longer surveyed by purpose. Also enter FY2014's total and process water.",
    ),
)
PROCESS_WATER = _by_industry(
    "industrial_process_water",
    Label("1日当たり製品処理用水・洗じょう用水量", "Water for processing and washing, a day"),
    "m3/day",
    part_of=ALL_WATER,
)
OPERATING_DAYS = _parameter(
    "factory_operating_days",
    Label("年間の操業日数", "Days of operation in the year"),
    "day",
    help=Label("入力がなければ365日とします。", "365 unless entered."),
    maximum=366,
)
BIOLOGICAL_SHARE = local_percentage(
    "wastewater_biological_share", Label("生物処理される工場廃水の割合", "Share treated biologically"), INDUSTRIES
)
ON_SITE_SHARE = local_percentage(
    "wastewater_on_site_share", Label("工場内で処理される工場廃水の割合", "Share treated at the factory")
)
BOD = _parameter(
    "wastewater_bod",
    Label("工場廃水のBOD濃度", "BOD of the wastewater"),
    "mg-BOD/L",
    (INDUSTRIES,),
    default="wastewater_bod",
)
NITROGEN = _parameter(
    "wastewater_nitrogen",
    Label("工場廃水の窒素濃度", "Nitrogen in the wastewater"),
    "mg-N/L",
    (INDUSTRIES,),
    default="wastewater_nitrogen",
)
WHOLE_YEAR = Label("入力がないため1年間の日数としています", "None entered, so the whole year is taken")


def _process_water(read: Callable[..., Quantity]) -> Quantity:
    """Where a year has only the total, the process water is the same part of it as in the last survey by use."""
    then = {"years": [LAST_SURVEY_BY_USE]}
    part = (read(PROCESS_WATER, **then).required() / read(ALL_WATER, **then)).pick(year=LAST_SURVEY_BY_USE)
    part = part.named(Label("2014年度の製品処理用水・洗じょう用水の比率", "Share of process water in FY2014"))
    return read(PROCESS_WATER).otherwise(read(ALL_WATER) * part)


def _volume(data: Inputs) -> Quantity:
    days = data.local(OPERATING_DAYS).otherwise(assumption(365, "day", OPERATING_DAYS.label, WHOLE_YEAR))
    daily = _process_water(data.prefecture)
    if data.is_municipality:
        share = data.local(INDUSTRY_SHIPMENTS) / data.prefecture(INDUSTRY_SHIPMENTS)
        share = share.named(SHARE.format(name=INDUSTRY_SHIPMENTS.label)).pick(industry=INDUSTRIES.items)
        too_much = EXCEEDS.format(part=INDUSTRY_SHIPMENTS.label, whole=Label("都道府県の値", "the prefecture's"))
        daily = refuse_where_positive(share * daily.required(), share - 1, too_much)
    return data.local(WASTEWATER).otherwise(daily * days).named(WASTEWATER.label)


@method(
    "wastewater_industrial",
    "activity",
    label=Label("業種別の廃水量から", "From wastewater by industry"),
    description=Label(
        "有機物の多い10業種について、生物処理される廃水中のBODと窒素の量に係数を乗じます。"
        "市町村は都道府県の用水量を業種別の出荷額で按分します。",
        "The BOD and nitrogen in biologically treated wastewater of ten industries, times a factor. A municipality "
        "takes its share of the prefecture's water use by each industry's shipments.",
    ),
    reference="表1-100・表1-101",
    departures=[
        Label(
            "廃水量（m³）×濃度（mg/L）はgになるため、係数に合わせてkg-BOD・t-Nに換算します。",
            "Volume (m³) × concentration (mg/L) gives grams, which are converted to the factors' kg-BOD and t-N.",
        ),
        Label(
            "統計の用水量は1日当たりです。マニュアルは年間量への換算を示していないため、入力がなければ365日を乗じます。",
            "The statistic gives water a day and the manual does not say how to make it a year's; 365 days are "
            "used unless another number is entered.",
        ),
    ],
)
def activity(data: Inputs) -> list[Quantity]:
    """Volume × share treated biologically × share treated on site × concentration × factor."""
    treated = _volume(data) * data.local(BIOLOGICAL_SHARE) * data.local(ON_SITE_SHARE)
    rows = {item: item if item in _WITH_OWN_FACTOR else _OTHER for item in INDUSTRIES.items}
    loads = {
        "ch4": (treated * data.local(BOD)).to("kg-BOD").named(Label("処理される廃水中のBOD量", "BOD treated")),
        "n2o": (treated * data.local(NITROGEN)).to("t-N").named(Label("処理される廃水中の窒素量", "Nitrogen treated")),
    }
    return [
        load * data.factor(f"industrial_wastewater_{gas}", INDUSTRY).look_up(INDUSTRY, INDUSTRY, rows)
        for gas, load in loads.items()
    ]

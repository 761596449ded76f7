"""A share of the prefecture's carbon for the four business sectors: categories A and C."""

from collections.abc import Callable
from functools import partial

from kuiki.formulas import AREA, YEAR, Member, Quantity, missing, refuse_where_positive, where_listed
from kuiki.inventory.methods.business.industries import (
    INDUSTRY_CARBON,
    INDUSTRY_CARRIER_CARBON,
    INDUSTRY_ENERGY,
    MINING,
)
from kuiki.inventory.methods.carriers import Whole, apportioned, sector_whole, with_actuals
from kuiki.inventory.methods.carriers.apportioning import FUEL_SPLIT
from kuiki.inventory.methods.catalogue import Carry, Indicator, Option, Upward
from kuiki.inventory.methods.floor_space import floor_area_in_five_steps
from kuiki.inventory.methods.indicators import ECONOMIC_CENSUS, EMPLOYEES, OWN_RECORDS, SHIPMENTS
from kuiki.inventory.methods.inputs import SHARE, Inputs
from kuiki.inventory.methods.registry import CARRIER, Outcome, method
from kuiki.labels import Label

COMMERCIAL_FLOOR_AREA = Indicator(
    "commercial_floor_area",
    Label("業務用建物の延床面積", "Floor area of commercial buildings"),
    "m2",
    statistic=OWN_RECORDS,
    upward=Upward.SUM,
    help=Label(
        "区域の値がなければ、用途別延床面積の推計の合計を使います。都道府県の値も同じ方法で求めてください。",
        "Left empty, the area's is the sum of the estimate by use. The prefecture's must be made in the same way.",
    ),
)
MINING_EMPLOYEES = Indicator(
    "mining_employees",
    Label("鉱業の従業者数", "Employees in mining"),
    "person",
    statistic=ECONOMIC_CENSUS,
    carry=Carry.FORWARD,
    upward=Upward.SUM,
    dates_inventory=False,
)
COMMERCIAL_BASIS = Option(
    "commercial_share_basis",
    Label("業務その他部門の按分指標", "What shares out the commercial sector"),
    (Member("employees", "従業者数", "Employees"), Member("floor_area", "延床面積", "Floor area")),
    Label(
        "延床面積のほうがエネルギー使用量とよく対応します。環境省の公表値は従業者数によります。",
        "Floor area follows energy use better. The Ministry's published figures use employees.",
    ),
)
HAS_MINING = Option(
    "has_mining",
    Label("区域の鉱業", "Mining in the area"),
    (
        Member("yes", "按分に含める", "Keep it in the apportionment"),
        Member("no", "区域にないため、都道府県の値から除く", "There is none: take it out of the prefecture's figures"),
    ),
)
_MORE_MINERS = Label(
    "都道府県の鉱業の従業者数が、建設業・鉱業の従業者数を超えています",
    "The prefecture has more employees in mining than in construction and mining",
)


def _by_employees(sector: str, data: Inputs) -> Whole:
    return sector_whole(data, sector, data.share("prefecture", EMPLOYEES, sector))


def _manufacturing(data: Inputs) -> Whole:
    # The Ministry's own notes count secret shipments as zero.
    return sector_whole(data, "manufacturing", data.share("prefecture", SHIPMENTS, secret_as_zero=True))


def _commercial(data: Inputs) -> Whole:
    if data.option(COMMERCIAL_BASIS) == "employees":
        return _by_employees("commercial", data)
    if not data.is_municipality:
        return sector_whole(data, "commercial", data.share("prefecture", COMMERCIAL_FLOOR_AREA))
    estimate = floor_area_in_five_steps(data).sum_except(AREA, YEAR)
    floor_area = data.local(COMMERCIAL_FLOOR_AREA).otherwise(estimate.named(COMMERCIAL_FLOOR_AREA.label))
    share = floor_area / data.prefecture(COMMERCIAL_FLOOR_AREA)
    return sector_whole(data, "commercial", share.named(SHARE.format(name=COMMERCIAL_FLOOR_AREA.label)))


def _construction_mining(data: Inputs) -> Whole:
    sector = "construction_mining"
    both = _by_employees(sector, data)
    if data.option(HAS_MINING) == "yes" or not data.is_municipality:
        return both
    builders = data.prefecture(EMPLOYEES, sector) - data.prefecture(MINING_EMPLOYEES)
    share = data.local(EMPLOYEES, sector) / refuse_where_positive(builders, -builders, _MORE_MINERS)

    def energy(inputs: Inputs) -> Quantity:
        mining = inputs.prefecture(INDUSTRY_ENERGY, MINING)
        unknown = missing(mining.unit, INDUSTRY_ENERGY.label_of(MINING))
        return where_listed(mining.sum(CARRIER), both.energy(inputs) - mining, unknown)

    return Whole(
        share.named(SHARE.format(name=EMPLOYEES.label)),
        (both.carbon - data.prefecture(INDUSTRY_CARBON, MINING)).named(
            Label("都道府県の建設業の炭素排出量", "Carbon of the prefecture's construction")
        ),
        lambda inputs, group: both.carbon_of(inputs, group) - inputs.prefecture(INDUSTRY_CARRIER_CARBON, MINING, group),
        energy,
    )


def _standard(whole: Callable[[Inputs], Whole], data: Inputs) -> Outcome:
    return apportioned(data, whole(data))


def _actuals(sector: str, whole: Callable[[Inputs], Whole], data: Inputs) -> Outcome:
    return with_actuals(data, sector, whole(data))


_FARMING = "agriculture_forestry_fishery"
_SECRET = Label(
    "秘匿（X）の製造品出荷額等は、環境省の推計と同じく0として扱い、結果に「秘匿」と表示します。",
    "Confidential shipments (X) count as zero, as in the Ministry's estimate, and the result is marked confidential.",
)
for _sector, _whole, _basis, _equations, _departures in (
    ("manufacturing", _manufacturing, SHIPMENTS.label, ("式1", "式4"), [_SECRET]),
    ("construction_mining", _construction_mining, EMPLOYEES.label, ("式10", "式11"), []),
    (_FARMING, partial(_by_employees, _FARMING), EMPLOYEES.label, ("式12", "式13"), []),
    ("commercial", _commercial, Label("従業者数または延床面積", "Employees or floor area"), ("式14", "式15"), []),
):
    method(
        _sector,
        "prefecture_share",
        label=Label("都道府県別按分法【標準的手法】", "Share of the prefecture (standard method)"),
        description=Label(
            "都道府県の炭素排出量を{name}で按分します。", "The prefecture's carbon, shared out by: {name}."
        ).format(name=_basis),
        category="A",
        standard=True,
        reference=_equations[0],
        departures=_departures,
    )(partial(_standard, _whole))
    method(
        _sector,
        "prefecture_share_actuals",
        label=Label("都道府県別按分法（実績値活用）", "Share of the prefecture, with metered energy"),
        description=Label(
            "電気や都市ガスは区域の使用量の実績値から求め、その他のエネルギーは都道府県の値を{name}で按分します。",
            "Electricity and city gas as metered in the area; the prefecture's other energy shared out by: {name}.",
        ).format(name=_basis),
        category="C",
        reference=_equations[1],
        departures=[*_departures, FUEL_SPLIT],
    )(partial(_actuals, _sector, _whole))

"""The Ministry's standard method for transport: a share of the nation's carbon (category A)."""

from collections.abc import Callable
from functools import partial

from kuiki.formulas import Member, Quantity, refuse_where_positive
from kuiki.inventory.methods.carriers import apportioned, sector_whole
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Option
from kuiki.inventory.methods.indicators import POPULATION, PORT_TONNAGE, VEHICLES
from kuiki.inventory.methods.inputs import SHARE, Inputs
from kuiki.inventory.methods.registry import Outcome, method
from kuiki.inventory.methods.transport.fleet import FREIGHT, PASSENGER, VEHICLE_TYPE, VEHICLES_BY_TYPE, Traffic
from kuiki.labels import Label

PORT = Breakdown("port", Label("港湾", "Port"))
TONNAGE_SOURCE = Option(
    "port_tonnage_source",
    Label("入港船舶総トン数の入力方法", "How the tonnage is entered"),
    (
        Member("area", "区域の内航船の合計を入力する", "The area's total for domestic ships"),
        Member("ports", "港湾ごとに入力する", "Port by port"),
    ),
    Label(
        "港湾ごとに入力すると、外航船を除き、複数の地方公共団体にまたがる港湾を等分します。",
        "Port by port, ocean-going ships are taken out and a port in several local governments is split equally.",
    ),
)
ALL_TONNAGE = Indicator(
    "port_all_tonnage",
    Label("港湾の入港船舶総トン数（合計）", "Gross tonnage of all ships entering the port"),
    "GT",
    (PORT,),
    PORT_TONNAGE.statistic,
    additive=False,
    help=Label(
        "甲種港湾・乙種港湾の第1表（入港船舶表）にある、港湾全体の値です。",
        "The whole port's figure, from table 1 (ships entering) for class A or class B ports.",
    ),
)
OCEAN_TONNAGE = Indicator(
    "port_ocean_tonnage",
    Label("うち外航商船・外航自航", "Of which ocean-going merchant ships and ferries"),
    "GT",
    (PORT,),
    PORT_TONNAGE.statistic,
    additive=False,
    part_of=ALL_TONNAGE,
)
PORT_SHARERS = Indicator(
    "port_sharers",
    Label("港湾がまたがる地方公共団体の数", "Local governments that the port lies in"),
    "1",
    (PORT,),
    PORT_TONNAGE.statistic,
    carry=Carry.BOTH,
    additive=False,
    dates_inventory=False,
    help=Label(
        "市町村は市町村の数、都道府県は都道府県の数です。またがっていなければ1を入力します。",
        "A municipality counts municipalities, and a prefecture prefectures. Enter 1 for a port that is not shared.",
    ),
)
_MORE_THAN_ALL = Label(
    "外航船の総トン数が港湾の合計を超えています", "Ocean-going tonnage is more than the port's total"
)
_FEWER_THAN_ONE = Label("港湾がまたがる地方公共団体の数が1未満です", "A port must lie in at least one local government")


def _by_vehicles(traffic: Traffic, data: Inputs) -> Quantity:
    by_type = VEHICLES_BY_TYPE[traffic]
    if data.kind == "nation" or not data.years_with(by_type):
        return data.share("nation", VEHICLES, traffic.sector)
    # Counts entered by type for another method need not be typed again as a total.
    added = data.local(by_type).sum(VEHICLE_TYPE).named(VEHICLES.label_of(traffic.sector), "表1-40")
    share = data.local(VEHICLES, traffic.sector).otherwise(added) / data.nation(VEHICLES, traffic.sector)
    return share.named(SHARE.format(name=VEHICLES.label))


def _by_population(data: Inputs) -> Quantity:
    return data.share("nation", POPULATION)


def _by_tonnage(data: Inputs) -> Quantity:
    if data.option(TONNAGE_SOURCE) == "area":
        return data.share("nation", PORT_TONNAGE)
    domestic = data.local(ALL_TONNAGE) - data.local(OCEAN_TONNAGE)
    domestic = refuse_where_positive(domestic, -domestic, _MORE_THAN_ALL)
    sharers = data.local(PORT_SHARERS)
    own = domestic / refuse_where_positive(sharers, 1 - sharers, _FEWER_THAN_ONE)
    tonnage = own.named(Label("港湾のうち区域の分", "The area's part of the port")).sum(PORT.name)
    return (tonnage.named(PORT_TONNAGE.label) / data.nation(PORT_TONNAGE)).named(SHARE.format(name=PORT_TONNAGE.label))


def national_share(sector: str, share: Callable[[Inputs], Quantity], data: Inputs) -> Outcome:
    return apportioned(data, sector_whole(data, sector, share(data), "nation"))


for _sector, _share, _indicator, _reference in (
    ("road_passenger", partial(_by_vehicles, PASSENGER), VEHICLES, "式41"),
    ("road_freight", partial(_by_vehicles, FREIGHT), VEHICLES, "式42"),
    ("rail", _by_population, POPULATION, "式47"),
    ("navigation", _by_tonnage, PORT_TONNAGE, "式50"),
):
    method(
        _sector,
        "national_share",
        label=Label("全国按分法【標準的手法】", "Share of the nation (standard method)"),
        description=Label(
            "全国の炭素排出量を{name}で按分します。", "The nation's carbon, shared out by: {name}."
        ).format(name=_indicator.label),
        category="A",
        standard=True,
        reference=_reference,
    )(partial(national_share, _sector, _share))

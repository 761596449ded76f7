"""CH4 and N2O from driving: distance by vehicle class times a factor per kilometre."""

from typing import NamedTuple

from kuiki.formulas import Member, Quantity, total
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Option, Presence, Statistic
from kuiki.inventory.methods.combustion.gases import GASES, emitted
from kuiki.inventory.methods.indicators import ENVIRONMENT_MINISTRY, OWN_RECORDS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import Question, method, questions
from kuiki.inventory.methods.transport.fleet import FLEET, FREIGHT, FUEL_SURVEY, LINE, PASSENGER, TRAFFIC, Traffic
from kuiki.labels import Label

ROAD_CLASS = Breakdown(
    "road_class",
    Label("燃料・車種", "Fuel and class"),
    (
        Item("gasoline_light_car", "ガソリン・軽乗用車", "Gasoline light cars"),
        Item("gasoline_car", "ガソリン・乗用車（非ハイブリッド）", "Gasoline cars, not hybrid"),
        Item("gasoline_hybrid_car", "ガソリン・乗用車（ハイブリッド）", "Gasoline hybrid cars"),
        Item("gasoline_bus", "ガソリン・バス", "Gasoline buses"),
        Item("gasoline_light_truck", "ガソリン・軽貨物車", "Gasoline light trucks"),
        Item("gasoline_small_truck", "ガソリン・小型貨物車", "Gasoline small trucks"),
        Item("gasoline_truck", "ガソリン・普通貨物車", "Gasoline standard trucks"),
        Item("gasoline_special", "ガソリン・特種用途車", "Gasoline special-purpose vehicles"),
        Item("diesel_car", "軽油・乗用車", "Diesel cars"),
        Item("diesel_bus", "軽油・バス", "Diesel buses"),
        Item("diesel_small_truck", "軽油・小型貨物車", "Diesel small trucks"),
        Item("diesel_truck", "軽油・普通貨物車", "Diesel standard trucks"),
        Item("diesel_special", "軽油・特種用途車", "Diesel special-purpose vehicles"),
        Item("lpg_car", "LPG・乗用車", "LPG cars"),
    ),
)
SURVEY_DISTANCE = {
    traffic: Indicator(
        f"{traffic.id}_distance",
        traffic.name("車種別燃料種別の走行キロ", "Distance driven, by type and fuel"),
        "1000km",
        (traffic.line_breakdown,),
        FUEL_SURVEY,
        help=Label("年報の第9表にある都道府県の値です。", "The prefecture's figures in table 9 of the annual report."),
    )
    for traffic in TRAFFIC
}
OWN_DISTANCE = Indicator(
    "own_road_distance",
    Label("区域で把握した車種別の走行キロ", "Distance driven, from the area's own study"),
    "1000km",
    (ROAD_CLASS,),
    OWN_RECORDS,
)
DISTANCE_SOURCE = Option(
    "road_distance_source",
    Label("走行キロの求め方", "Where distances come from"),
    (
        Member("survey", "都道府県の走行キロを保有台数で按分する", "The prefecture's, shared out by vehicles"),
        Member("own", "区域で把握した走行キロを使う", "The area's own study"),
    ),
)


class Split(NamedTuple):
    """A line of the survey goes to a class of the factors by local `part` over the prefecture's `whole`."""

    line: str
    road_class: str
    part: str
    whole: str


def _direct(road_class: str, fleet: str, *lines: str) -> list[Split]:
    return [Split(line, road_class, fleet, fleet) for line in lines]


def _divided(parts: dict[str, str], whole: str, *lines: str) -> list[Split]:
    return [Split(line, road_class, part, whole) for line in lines for road_class, part in parts.items()]


# Tables 1-62 to 1-65.
_SPLITS = {
    PASSENGER: [
        *_direct("gasoline_light_car", "light_cars", "gasoline_private_light"),
        *_direct("gasoline_car", "small_cars", "gasoline_private_small"),
        *_direct("gasoline_hybrid_car", "standard_cars_and_buses", "gasoline_private_hybrid"),
        *_divided(
            {"gasoline_car": "standard_cars", "gasoline_bus": "buses"},
            "standard_cars_and_buses",
            "gasoline_commercial_bus_and_car",
            "gasoline_private_standard",
            "gasoline_private_bus_and_special",
        ),
        *_direct("diesel_car", "small_cars", "diesel_private_small"),
        *_direct("diesel_car", "standard_cars", "diesel_commercial_car", "diesel_private_standard"),
        *_direct("diesel_bus", "buses", "diesel_commercial_bus", "diesel_private_bus"),
        *_direct("diesel_special", "standard_cars", "diesel_private_special"),
        *_direct("lpg_car", "standard_cars", "lpg_commercial_car"),
    ],
    FREIGHT: [
        *_direct("gasoline_light_truck", "light_trucks", "gasoline_commercial_light", "gasoline_private_light"),
        *_divided(
            {"gasoline_small_truck": "small_trucks", "gasoline_truck": "trucks", "gasoline_special": "special"},
            "goods",
            "gasoline_commercial_goods",
            "gasoline_private_small",
            "gasoline_private_standard",
        ),
        *_direct("diesel_small_truck", "small_trucks", "diesel_commercial_small", "diesel_private_small"),
        *_direct("diesel_truck", "trucks", "diesel_commercial_standard", "diesel_private_standard"),
        *_direct("diesel_special", "special", "diesel_commercial_special", "diesel_private_special"),
    ],
}


def _member_of(traffic: Traffic, split: Split) -> Member:
    (lines,) = SURVEY_DISTANCE[traffic].breakdowns
    label = Label.join([lines.member(split.line).label, ROAD_CLASS.member(split.road_class).label], "→", " to ")
    return Member(f"{split.line}:{split.road_class}", label.ja, label.en)


def _shared_distance(traffic: Traffic, data: Inputs) -> Quantity:
    splits = {_member_of(traffic, split): split for split in _SPLITS[traffic]}

    def by_split(quantity: Quantity, dimension: str, field: str) -> Quantity:
        return quantity.look_up(dimension, "split", {name: getattr(split, field) for name, split in splits.items()})

    share = by_split(traffic.local_fleets(data), FLEET, "part") / by_split(
        traffic.prefecture_fleets(data), FLEET, "whole"
    )
    distance = by_split(data.prefecture(SURVEY_DISTANCE[traffic]), LINE, "line") * share
    classes = {name: ROAD_CLASS.by_id[split.road_class] for name, split in splits.items()}
    name = traffic.name("区域の走行キロ", "Distance driven in the area")
    return distance.group("split", ROAD_CLASS.name, classes).named(name, "表1-62～1-65")


@method(
    "combustion_road",
    "distance",
    label=Label("車種別の走行キロから推計", "Distance by vehicle class"),
    description=Label(
        "都道府県の走行キロを車種別の保有台数で按分し、年度ごとの排出係数を乗じます。保有台数はCO₂の推計と共通です。",
        "Shares out the prefecture's distance by vehicles of each class, times each year's factors. "
        "The vehicle counts are those entered for CO₂.",
    ),
    reference="表1-61～1-65",
)
def distance(data: Inputs) -> list[Quantity]:
    if data.option(DISTANCE_SOURCE) == "own":
        distances = [data.local(OWN_DISTANCE)]
    else:
        distances = [_shared_distance(traffic, data) for traffic in TRAFFIC]
    return [
        (driven * data.factor(f"road_{suffix}", ROAD_CLASS).pick(road_class=driven.axes[ROAD_CLASS.name]))
        .to(f"t-{gas}")
        .named(emitted(gas, "自動車の走行", "driving"))
        for gas, suffix in GASES.items()
        for driven in distances
    ]


TWO_WHEELER = Breakdown(
    "two_wheeler",
    Label("二輪車の車種", "Class of two-wheeler"),
    (
        Item("moped", "原付一種", "Mopeds up to 50 cc"),
        Item("large_moped", "原付二種", "Mopeds up to 125 cc"),
        Item("light_motorcycle", "軽二輪", "Motorcycles up to 250 cc"),
        Item("motorcycle", "小型二輪", "Motorcycles over 250 cc"),
    ),
)
GAS_VEHICLE = Breakdown(
    "gas_vehicle",
    Label("天然ガス自動車の車種", "Class of natural gas vehicle"),
    (
        Item("car", "乗用車", "Cars"),
        Item("bus", "バス", "Buses"),
        Item("truck", "貨物車", "Trucks"),
        Item("special", "特種用途車", "Special-purpose vehicles"),
    ),
)
_RIDING = Statistic(
    Label("PRTR届出外排出量の推計方法（二輪車）", "Method for PRTR releases outside notification: two-wheelers"),
    ENVIRONMENT_MINISTRY,
)


def _habit(
    indicator_id: str, label: Label, unit: str, axis: Breakdown, statistic: Statistic, maximum: float | None = None
) -> Indicator:
    return Indicator(
        indicator_id,
        label,
        unit,
        (axis,),
        statistic,
        carry=Carry.BOTH,
        maximum=maximum,
        additive=False,
        dates_inventory=False,
    )


TWO_WHEELERS = Indicator(
    "two_wheelers",
    Label("二輪車の保有台数", "Two-wheelers owned"),
    "vehicle",
    (TWO_WHEELER,),
    Statistic(
        Label("軽自動車税の課税台数", "Vehicles on the light vehicle tax roll"), Label("税務担当課", "Tax office")
    ),
)
RIDDEN_DISTANCE = _habit(
    "two_wheeler_distance",
    Label("二輪車1台当たりの年間走行量", "Distance a year per two-wheeler"),
    "km/vehicle",
    TWO_WHEELER,
    _RIDING,
)
RIDING_DAYS = _habit(
    "two_wheeler_days",
    Label("二輪車の新車の年間使用予定日数", "Days a year that a new two-wheeler is used"),
    "day",
    TWO_WHEELER,
    _RIDING,
    366,
)
USE_BY_AGE = _habit(
    "two_wheeler_use_by_age",
    Label("二輪車の使用係数（経過年別の台数による加重平均）", "Use relative to a new two-wheeler (mean over ages)"),
    "%",
    TWO_WHEELER,
    _RIDING,
    100,
)
DAILY_STARTS = _habit(
    "two_wheeler_starts",
    Label("二輪車の1日当たりの平均始動回数", "Engine starts a day per two-wheeler"),
    "start/(vehicle*day)",
    TWO_WHEELER,
    _RIDING,
)
FAIR_WEATHER = Indicator(
    "two_wheeler_fair_weather",
    Label("降雨・降雪を見込んだ二輪車の使用日数の比率", "Share of riding days left after rain and snow"),
    "%",
    statistic=_RIDING,
    carry=Carry.BOTH,
    maximum=100,
    additive=False,
    dates_inventory=False,
    help=Label("雨や雪で使用日数が2割減るなら80%です。", "If rain and snow take away a fifth of the days, enter 80%."),
)
GAS_VEHICLES = Indicator(
    "gas_vehicles",
    Label("天然ガス自動車の台数", "Natural gas vehicles"),
    "vehicle",
    (GAS_VEHICLE,),
    Statistic(
        Label("天然ガス自動車の普及台数", "Natural gas vehicles in use"), Label("日本ガス協会", "Japan Gas Association")
    ),
    presence=Presence.OPTIONAL,
)
GAS_VEHICLE_DISTANCE = _habit(
    "gas_vehicle_distance",
    Label("天然ガス自動車1台当たりの年間走行量", "Distance a year per natural gas vehicle"),
    "km/vehicle",
    GAS_VEHICLE,
    FUEL_SURVEY,
)


def _two_wheelers(data: Inputs) -> list[Quantity]:
    """The energy chapter, 3.2.4.2.c. The N2O factor for running includes cold starts."""
    owned = data.local(TWO_WHEELERS)
    ridden = (owned * data.local(RIDDEN_DISTANCE)).named(Label("二輪車の年間総走行量", "Distance ridden a year"))
    days = data.local(RIDING_DAYS) * data.local(USE_BY_AGE) * data.local(FAIR_WEATHER)
    starts = (owned * days * data.local(DAILY_STARTS)).named(Label("年間のエンジン始動回数", "Engine starts a year"))
    running = ridden * data.factor("motorcycle_running_ch4", TWO_WHEELER)
    cold = starts * data.factor("motorcycle_start_ch4", TWO_WHEELER)
    return [
        total(
            [
                running.to("t-CH4").named(emitted("CH4", "二輪車のホットスタート", "two-wheelers running hot")),
                cold.to("t-CH4").named(emitted("CH4", "二輪車のコールドスタート", "cold starts of two-wheelers")),
            ]
        ),
        (ridden * data.factor("motorcycle_running_n2o")).to("t-N2O").named(emitted("N2O", "二輪車", "two-wheelers")),
    ]


def _gas_vehicles(data: Inputs) -> list[Quantity]:
    """The energy chapter, 3.2.4.2.b."""
    driven = data.local(GAS_VEHICLES) * data.local(GAS_VEHICLE_DISTANCE)
    driven = driven.named(Label("天然ガス自動車の年間走行量", "Distance driven a year on natural gas"))
    return [
        (driven * data.factor(f"gas_vehicle_{suffix}", GAS_VEHICLE))
        .to(f"t-{gas}")
        .named(emitted(gas, "天然ガス自動車", "natural gas vehicles"))
        for gas, suffix in GASES.items()
    ]


@method(
    "combustion_road",
    "motorcycles_and_gas_vehicles",
    label=Label("走行キロから推計し、二輪車と天然ガス自動車を加える", "Distance, with two-wheelers and gas vehicles"),
    description=Label(
        "走行キロによる推計に、国のインベントリと同じ方法で二輪車（走行と冷間始動）と天然ガス自動車を加えます。",
        "Adds two-wheelers (running and cold starts) and natural gas vehicles, as the national inventory does.",
    ),
    departures=[
        Label(
            "天然ガス自動車には、国のインベントリ報告書の表3-21より新しいマニュアルの表5-16・5-17の係数を使います。",
            "Natural gas vehicles take the factors of the manual's tables 5-16 and 5-17, which are newer than "
            "table 3-21 of the national inventory report.",
        ),
        Label(
            "始動回数は経過年別に積み上げず、台数で加重平均した使用係数から求めます。結果は同じです。",
            "Starts come from the mean use over the ages of the fleet, not age by age. The result is the same.",
        ),
    ],
)
def motorcycles_and_gas_vehicles(data: Inputs) -> list[Quantity]:
    return [*data.shared(distance), *_two_wheelers(data), *_gas_vehicles(data)]


questions(
    "combustion_road",
    Question(
        Label(
            "二輪車の台数と使われ方が分かり、二輪車や天然ガス自動車も含めますか。",
            "Do you know how many two-wheelers there are and how they are used, and want to count them too?",
        ),
        yes="motorcycles_and_gas_vehicles",
        no="distance",
    ),
)

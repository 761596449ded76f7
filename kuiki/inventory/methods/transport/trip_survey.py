"""Road traffic from the origin-destination survey of the road traffic census (category E)."""

from calendar import isleap
from dataclasses import dataclass, replace
from functools import partial

from kuiki.formulas import YEAR, Member, Origin, Quantity, leaf
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Option, Statistic
from kuiki.inventory.methods.indicators import ENVIRONMENT_MINISTRY, EVERY_FIVE_YEARS, POPULATION
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import method
from kuiki.inventory.methods.transport.fleet import FLEET, FREIGHT, PASSENGER, Traffic
from kuiki.labels import Label

CLASS = "trip_class"
TRIP_DATA = Statistic(
    Label("運輸部門（自動車）CO₂排出量推計データ", "CO₂ estimates for road transport, from the road traffic census"),
    ENVIRONMENT_MINISTRY,
    EVERY_FIVE_YEARS,
    "https://www.env.go.jp/policy/local_keikaku/tools/car.html",
)
BASIS = Breakdown(
    "trip_basis",
    Label("集計の考え方", "Basis"),
    (
        Item("registration", "登録地集計", "By place of registration"),
        Item("destination", "目的地集計", "By destination"),
    ),
)
TRIP_BASIS = Option(
    "trip_basis",
    Label("どの走行を区域の排出量とするか", "Which trips count for the area"),
    BASIS.items,
    Label(
        "登録地集計は住民や地元企業の車の走行を、目的地集計は区域へ来る車の走行を数えます。旅客と貨物に共通です。",
        "By registration counts the vehicles of residents and local firms; by destination, trips that end in the area. "
        "It applies to passenger and freight alike.",
    ),
)
OWNERSHIP_SOURCE = Option(
    "trip_ownership",
    Label("人口当たり保有台数", "Vehicles per person"),
    (
        Member("register", "各年度の保有台数で更新する", "Update with each year's vehicle counts"),
        Member("survey", "推計データの値をそのまま使う", "Keep the figure in the survey data"),
    ),
)
# Each class of figure 1-41, and the fleet of the registers that it stands for.
_CLASSES = {
    PASSENGER: {
        Item("light_car", "軽乗用車", "Light cars"): "light_cars",
        Item("car", "乗用車", "Cars"): "cars",
        Item("bus", "バス", "Buses"): "buses",
    },
    FREIGHT: {
        Item("light_truck", "軽貨物", "Light trucks"): "light_trucks",
        Item("small_truck", "小型貨物", "Small trucks"): "small_trucks",
        Item("truck", "普通貨物", "Standard trucks"): "trucks",
        Item("special", "特種車", "Special-purpose vehicles"): "special",
    },
}


@dataclass(frozen=True)
class TripIndicators:
    ownership: Indicator
    running_share: Indicator
    trips_per_vehicle: Indicator
    arrivals: Indicator
    length: Indicator
    co2_per_distance: Indicator


def _indicators(traffic: Traffic) -> TripIndicators:
    classes = Breakdown(CLASS, Label("車種", "Vehicle class"), tuple(_CLASSES[traffic]))

    def declare(name: str, japanese: str, english: str, unit: str, *basis: Breakdown) -> Indicator:
        return Indicator(
            f"{traffic.id}_{name}",
            traffic.name(japanese, english),
            unit,
            (*basis, classes),
            TRIP_DATA,
            carry=Carry.FORWARD,
            maximum=100 if unit == "%" else None,
            additive=False,
            dates_inventory=False,
            help=Label(
                "調査の年度に入力すると、次の値を入力する年度まで引き継がれます。",
                "Enter it for the year of the survey; it holds until the next value.",
            ),
        )

    return TripIndicators(
        declare("vehicles_per_person", "人口あたり保有台数", "Vehicles per person", "vehicle/1000person"),
        declare("running_share", "運行率", "Share of vehicles that run on a day", "%"),
        declare("trips_per_vehicle", "運行台数あたりトリップ数", "Trips per running vehicle", "trip/(vehicle*day)"),
        declare(
            "arriving_trips", "人口あたりトリップ数（目的地）", "Arriving trips per person", "trip/(1000person*day)"
        ),
        declare("trip_length", "トリップあたり距離", "Length of a trip", "km/trip", BASIS),
        declare("co2_per_distance", "走行距離あたり排出係数", "CO₂ per distance", "g-CO2/km", BASIS),
    )


TRIPS = {traffic: _indicators(traffic) for traffic in _CLASSES}


def _days(data: Inputs) -> Quantity:
    # A fiscal year holds the February of the next calendar year.
    days = [366 if isleap(year + 1) else 365 for year in data.years]
    origin = Origin("constant", Label("年度の日数", "Days in the fiscal year"))
    return replace(leaf({YEAR: data.years}, days, "day", origin), operation="constant")


def _daily_trips(traffic: Traffic, basis: str, data: Inputs) -> Quantity:
    """式45 times the population, which cancels where the vehicles themselves are counted."""
    survey = TRIPS[traffic]
    if basis == "destination":
        return data.local(survey.arrivals) * data.local(POPULATION)
    if data.option(OWNERSHIP_SOURCE) == "register":
        vehicles = traffic.local_fleets(data).look_up(FLEET, CLASS, _CLASSES[traffic])
    else:
        vehicles = data.local(survey.ownership) * data.local(POPULATION)
    return vehicles * data.local(survey.running_share) * data.local(survey.trips_per_vehicle)


def trip_survey(traffic: Traffic, data: Inputs) -> Quantity:
    """式46: trips a day, times their length, the days of the year and CO2 per kilometre."""
    survey, basis = TRIPS[traffic], data.option(TRIP_BASIS)
    trips = _daily_trips(traffic, basis, data).named(Label("1日当たりのトリップ数", "Trips a day"), "式45")
    distance = (trips * data.local(survey.length, basis) * _days(data)).named(Label("年間走行距離", "Distance a year"))
    emissions = (distance * data.local(survey.co2_per_distance, basis)).to("t-CO2")
    return emissions.named(Label("車種別のCO₂排出量", "CO₂ by vehicle class"), "式46")


for _traffic in TRIPS:
    method(
        _traffic.sector,
        "trip_survey",
        label=Label("道路交通センサス自動車起終点調査データ活用法", "Trip survey of the road traffic census"),
        description=Label(
            "車種別のトリップ数、距離、排出係数から積み上げます。区域の車の使われ方が排出量に表れます。",
            "Builds up from trips, their length and CO₂ per kilometre by class, so local driving shows in the result.",
        ),
        category="E",
        reference="式45・46",
        departures=[
            Label(
                "式45は車種を先に合計していますが、図1-41と同じく、車種ごとに排出量を求めてから合計します。",
                "Equation 45 adds the classes first. Emissions are worked out by class and then added, "
                "as in figure 1-41.",
            )
        ],
    )(partial(trip_survey, _traffic))

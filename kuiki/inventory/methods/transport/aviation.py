"""Domestic flights: the fuel supplied at a prefecture's airports, divided by landings (category B)."""

from kuiki.formulas import Member, Quantity, where_positive
from kuiki.inventory.methods.carriers import by_carrier, gigajoules
from kuiki.inventory.methods.carriers.use import carrier_co2
from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item, Option, Statistic
from kuiki.inventory.methods.indicators import ONE_YEAR, TRANSPORT_MINISTRY
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import Outcome, method
from kuiki.labels import Label

AIRPORT = Breakdown("airport", Label("空港", "Airport"))
FLIGHT = Breakdown(
    "flight",
    Label("国内・国際", "Kind of flight"),
    (Item("domestic", "国内便", "Domestic"), Item("international", "国際便", "International")),
)
AVIATION_FUEL = Breakdown(
    "aviation_fuel",
    Label("燃料種", "Fuel"),
    (
        Item("jet_fuel", "ジェット燃料", "Jet fuel"),
        Item("gasoline", "その他の燃料（航空ガソリン）", "Aviation gasoline"),
    ),
)
_AIRPORT_REPORT = Statistic(Label("空港管理状況調書", "Airport Management Report"), TRANSPORT_MINISTRY, ONE_YEAR)

AIRPORT_FUEL = Indicator(
    "airport_fuel",
    Label("空港の航空燃料供給量", "Fuel supplied at the airport"),
    "kL",
    (AIRPORT, AVIATION_FUEL),
    _AIRPORT_REPORT,
    help=Label(
        "国内便と国際便の合計です。給油のない空港には「NO」を入力します。",
        "To domestic and international flights together. Enter NO for an airport with no refuelling.",
    ),
)
LANDINGS = Indicator(
    "airport_landings",
    Label("空港の着陸回数", "Landings at the airport"),
    "landing",
    (AIRPORT, FLIGHT),
    _AIRPORT_REPORT,
)
NATIONAL_LANDINGS = Indicator(
    "national_landings", Label("全国の着陸回数", "Landings in the nation"), "landing", (FLIGHT,), _AIRPORT_REPORT
)
NATIONAL_JET_FUEL = Indicator(
    "national_jet_fuel",
    Label("全国のジェット燃料使用量", "Jet fuel used in the nation"),
    "kL",
    (FLIGHT,),
    Statistic(Label("航空輸送統計年報", "Annual Statistics of Air Transport"), TRANSPORT_MINISTRY, ONE_YEAR),
)
POOLING = Option(
    "airport_pooling",
    Label("国内便の比率を求める単位", "Where the domestic share is worked out"),
    (
        Member(
            "prefecture", "都道府県の全空港の合計（マニュアルの式）", "All airports together (the manual's equations)"
        ),
        Member("airport", "空港ごと", "Airport by airport"),
    ),
    Label(
        "国際便の多い空港と国内便だけの空港があるときは、空港ごとに求めるほうが実態に近くなります。",
        "Airport by airport is closer to the truth where one is international and others are purely domestic.",
    ),
)
_DOMESTIC_SHARE = Label("国内便の比率", "Domestic share")
_AVIATION_GASOLINE = Label(
    "航空ガソリンの排出係数はマニュアルにないため、ガソリンの係数を使います。",
    "The manual has no factor for aviation gasoline, so that of gasoline is used.",
)


def _pooled(data: Inputs) -> tuple[Quantity, Quantity]:
    fuel, landed = data.local(AIRPORT_FUEL), data.local(LANDINGS)
    # Both run over the same airports, so that one left out of either is missing.
    every = tuple(dict.fromkeys([*fuel.axes[AIRPORT.name], *landed.axes[AIRPORT.name]]))
    fuel, landed = fuel.pick(airport=every), landed.pick(airport=every)
    if data.option(POOLING) == "airport":
        return fuel, landed
    return fuel.sum(AIRPORT.name), landed.sum(AIRPORT.name)


def _domestic_part(fuel: Quantity, weights: Quantity, reference: str) -> Quantity:
    share = (weights.pick(flight="domestic") / weights.sum(FLIGHT.name)).named(_DOMESTIC_SHARE)
    # An airport that supplies nothing needs no share, and may have had no landings.
    part = where_positive(fuel, fuel * share, fuel)
    return part.named(Label("国内便の燃料使用量", "Fuel for domestic flights"), reference)


def _outcome(data: Inputs, volumes: dict[str, Quantity]) -> Outcome:
    energy = {
        fuel: gigajoules(data, fuel, volume.sum(AIRPORT.name) if AIRPORT.name in volume.axes else volume)
        for fuel, volume in volumes.items()
    }
    return Outcome([carrier_co2(data, fuel, amount) for fuel, amount in energy.items()], lambda: by_carrier(energy))


@method(
    "aviation",
    "landings",
    label=Label("エネルギー種別按分法①", "Fuel shared out by landings"),
    description=Label(
        "空港の燃料供給量を着陸回数で国内便と国際便に分け、国内便の分を計上します。",
        "Divides the fuel supplied at the airports between domestic and international flights by their landings.",
    ),
    category="B",
    reference="式51～53",
    area_kinds=("prefecture",),
    departures=[_AVIATION_GASOLINE],
)
def landings(data: Inputs) -> Outcome:
    """式51 to 式53."""
    fuel, landed = _pooled(data)
    domestic = _domestic_part(fuel, landed, "式51・52")
    return _outcome(data, {kind: domestic.pick(aviation_fuel=kind) for kind in AVIATION_FUEL.by_id})


@method(
    "aviation",
    "landings_weighted",
    label=Label("エネルギー種別按分法②", "Fuel shared out by weighted landings"),
    description=Label(
        "国際便は1回当たりの給油量が多いことを、全国の着陸回数当たり燃料使用量で重み付けして反映します。",
        "Weights landings by the nation's fuel per landing, as an international flight takes on much more.",
    ),
    category="B",
    reference="式54～57",
    area_kinds=("prefecture",),
    departures=[
        _AVIATION_GASOLINE,
        Label(
            "重み付けはジェット燃料について行い、航空ガソリンはすべて国内便の分とします。",
            "Only jet fuel is weighted; all aviation gasoline counts as domestic.",
        ),
    ],
)
def landings_weighted(data: Inputs) -> Outcome:
    """式54 to 式57."""
    fuel, landed = _pooled(data)
    per_landing = data.nation(NATIONAL_JET_FUEL) / data.nation(NATIONAL_LANDINGS)
    per_landing = per_landing.named(Label("全国の着陸回数当たり燃料使用量", "The nation's fuel per landing"), "式54")
    notional = (landed * per_landing).named(Label("仮の燃料使用量", "Notional fuel use"), "式55")
    jet_fuel = _domestic_part(fuel.pick(aviation_fuel="jet_fuel"), notional, "式56")
    return _outcome(data, {"jet_fuel": jet_fuel, "gasoline": fuel.pick(aviation_fuel="gasoline")})

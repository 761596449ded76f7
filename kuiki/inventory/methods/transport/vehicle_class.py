"""Road traffic from the prefecture's fuel use, shared out class by class (category B)."""

from functools import partial

from kuiki.formulas import Quantity
from kuiki.inventory.methods.carriers import by_carrier, gigajoules
from kuiki.inventory.methods.carriers.fuels import name_of
from kuiki.inventory.methods.carriers.use import carrier_co2
from kuiki.inventory.methods.catalogue import Indicator
from kuiki.inventory.methods.inputs import SHARE, Inputs
from kuiki.inventory.methods.lpg import LIQUID_DENSITY
from kuiki.inventory.methods.registry import Outcome, method
from kuiki.inventory.methods.transport.fleet import FLEET, FLEET_SIZE, FUEL_SURVEY, LINE, TRAFFIC, Traffic, fuel_of
from kuiki.labels import Label

SURVEY_FUEL = {
    traffic: Indicator(
        f"{traffic.id}_fuel",
        traffic.name("車種別燃料種別の燃料消費量", "Fuel used, by type and fuel"),
        "kL",
        (traffic.line_breakdown,),
        FUEL_SURVEY,
        help=Label(
            "年報の第8表にある都道府県の値です。2009年度以前は自動車輸送統計年報によります。",
            "The prefecture's figures in table 8 of the annual report; up to FY2009, the transport survey.",
        ),
        breaks={
            2010: Label(
                "2010年度から自動車燃料消費量統計に変わり、それ以前の自動車輸送統計とは連続しません。",
                "From FY2010 the fuel survey replaces the transport survey, and the series do not join.",
            )
        },
    )
    for traffic in TRAFFIC
}


def _local_fuel(traffic: Traffic, data: Inputs) -> Quantity:
    used = data.prefecture(SURVEY_FUEL[traffic])
    if not data.is_municipality:
        return used
    share = (traffic.local_fleets(data) / traffic.prefecture_fleets(data)).named(SHARE.format(name=FLEET_SIZE))
    shared = used * share.look_up(FLEET, LINE, traffic.lines)
    return shared.named(Label("按分した燃料消費量", "Apportioned fuel use"), "表1-43～1-45")


def vehicle_class(traffic: Traffic, data: Inputs) -> Outcome:
    """式43 and 式44: each line of the fuel survey by the area's share of the matching vehicles, times its factor."""
    volumes = _local_fuel(traffic, data)
    energy = {}
    for fuel in dict.fromkeys(map(fuel_of, traffic.lines)):
        volume = volumes.pick(survey_line=[line for line in traffic.lines if fuel_of(line) == fuel]).sum(LINE)
        volume = volume.named(Label("{name}の消費量", "Use of {name}").format(name=name_of(fuel)))
        energy[fuel] = gigajoules(data, fuel, volume * data.local(LIQUID_DENSITY) if fuel == "lpg" else volume)
    return Outcome([carrier_co2(data, fuel, amount) for fuel, amount in energy.items()], lambda: by_carrier(energy))


for _traffic, _reference in zip(TRAFFIC, ("式43", "式44"), strict=True):
    method(
        _traffic.sector,
        "vehicle_class",
        label=Label("都道府県別車種別按分法", "Share of the prefecture, by vehicle class"),
        description=Label(
            "都道府県の車種別・燃料種別の燃料消費量を、車種別の保有台数で按分します。軽自動車が多いなど、"
            "区域の車種構成が排出量に表れます。",
            "Shares out the prefecture's fuel use class by class, so the area's mix of vehicles shows in the result.",
        ),
        category="B",
        reference=_reference,
    )(partial(vehicle_class, _traffic))

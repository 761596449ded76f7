"""CH4 and N2O of trains, ships and aircraft, from the fuel and landings of their CO2 estimates."""

from collections.abc import Collection

from kuiki.formulas import Quantity, total
from kuiki.inventory.methods.carriers import GROUP_OF
from kuiki.inventory.methods.combustion.gases import GASES, emitted, sector_energy, zero_if_none_burnt
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import CARRIER, method
from kuiki.inventory.methods.transport.aviation import AIRPORT, LANDINGS
from kuiki.labels import Label

_OIL = "oil_products"  # a statistic that does not name the fuel
_COAL = [carrier for carrier, group in GROUP_OF.items() if group == "coal"]
_FROM_FUEL = Label("CO₂の推計に使った燃料から推計", "From the fuel estimated for CO₂")


def _burnt(energy: Quantity, fuels: Collection[str], name: Label) -> Quantity:
    amount = total((energy.pick(carrier=fuel) for fuel in energy.axes[CARRIER] if fuel in fuels), "TJ")
    return zero_if_none_burnt(amount, energy).named(name)


@method(
    "combustion_rail",
    "activity",
    label=_FROM_FUEL,
    description=Label(
        "鉄道のCO₂の推計で求めた軽油と石炭の使用量に排出係数を乗じます。新たな入力は要りません。",
        "The diesel oil and coal of the CO₂ estimate for rail, times their factors. It needs no further input.",
    ),
    reference="表5-18",
)
def rail(data: Inputs) -> list[Quantity]:
    energy = sector_energy(data, "rail")
    diesel = _burnt(energy, ["diesel", _OIL], Label("鉄道の軽油使用量", "Diesel oil used by trains"))
    coal = _burnt(energy, _COAL, Label("鉄道の石炭使用量", "Coal used by trains"))
    return [
        (fuel * data.factor(f"rail_{suffix}/{engine}")).to(f"t-{gas}").named(emitted(gas, japanese, english))
        for gas, suffix in GASES.items()
        for fuel, engine, japanese, english in (
            (diesel, "diesel", "ディーゼル鉄道車両", "diesel trains"),
            (coal, "steam", "蒸気機関車", "steam locomotives"),
        )
    ]


@method(
    "combustion_navigation",
    "activity",
    label=_FROM_FUEL,
    description=Label(
        "船舶のCO₂の推計で求めた軽油と重油の使用量に排出係数を乗じます。新たな入力は要りません。",
        "The diesel and fuel oil of the CO₂ estimate for ships, times their factors. It needs no further input.",
    ),
    reference="表5-19",
)
def navigation(data: Inputs) -> list[Quantity]:
    name = Label("船舶の軽油・重油使用量", "Diesel and fuel oil used by ships")
    fuel = _burnt(sector_energy(data, "navigation"), ["diesel", "fuel_oil_a", "fuel_oil_bc", _OIL], name)
    return [(fuel * data.factor(f"navigation_{suffix}")).to(f"t-{gas}") for gas, suffix in GASES.items()]


@method(
    "combustion_aviation",
    "activity",
    label=Label("CO₂の推計に使った燃料と着陸回数から推計", "From the fuel and landings entered for CO₂"),
    description=Label(
        "巡航時のN₂Oは国内便のジェット燃料から、離着陸時のCH₄とN₂Oは国内便の着陸回数から求めます。",
        "N₂O in cruise from the jet fuel of domestic flights; CH₄ and N₂O at airports from their landings.",
    ),
    reference="表5-20・5-21",
    area_kinds=("prefecture",),
)
def aviation(data: Inputs) -> list[Quantity]:
    energy = sector_energy(data, "aviation", otherwise="landings")
    fuel = _burnt(energy, ["jet_fuel"], Label("国内便のジェット燃料使用量", "Jet fuel of domestic flights"))
    cruise = (fuel * data.factor("aviation_cruise_n2o")).to("t-N2O").named(emitted("N2O", "巡航時", "cruising"))
    landings = data.local(LANDINGS).pick(flight="domestic").sum(AIRPORT.name)
    landings = landings.named(Label("国内便の着陸回数", "Domestic landings"))
    return [
        cruise,
        *(
            (landings * data.factor(f"aviation_landing_{suffix}"))
            .to(f"t-{gas}")
            .named(emitted(gas, "離着陸時", "landing and take-off"))
            for gas, suffix in GASES.items()
        ),
    ]

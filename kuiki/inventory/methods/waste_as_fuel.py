"""Waste, and fuel made from waste, that is burnt or used as material anywhere but in an incinerator."""

from kuiki.formulas import Quantity
from kuiki.inventory.methods.carriers import FUELS, KIND_OF, by_carrier, use_of
from kuiki.inventory.methods.carriers.fuels import name_of
from kuiki.inventory.methods.carriers.use import CO2_FROM
from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item, Presence
from kuiki.inventory.methods.facilities import WASTE_FUEL_CO2, facility_co2, facility_count
from kuiki.inventory.methods.indicators import OWN_RECORDS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import CARRIER, Outcome, method
from kuiki.labels import Label

SECTOR = "waste_as_fuel"
_NOT_INCINERATORS = Label(
    "焼却施設で燃やした分は、エネルギーを回収していても廃棄物分野に計上するため、ここには含めません。",
    "What incinerators burn counts under waste even if they recover energy, so it does not belong here.",
)
_WASTE_FUELS = [item for item in FUELS.items if KIND_OF[item] == "waste"]
WASTE_FUEL_USE = Indicator(
    "waste_fuel_use",
    Label("廃棄物の原燃料使用量", "Waste used as fuel or material"),
    "t",
    (
        Breakdown(
            CARRIER,
            Label("廃棄物の種類", "Kind of waste"),
            tuple(Item(item, item.label.ja, item.label.en, item.units[0]) for item in _WASTE_FUELS),
        ),
    ),
    OWN_RECORDS,
    presence=Presence.OPTIONAL,
    help=_NOT_INCINERATORS,
)


@method(
    SECTOR,
    "facilities",
    label=Label("特定事業所の排出量", "Sum of large facilities"),
    description=Label(
        "特定事業所が報告した、廃棄物の原燃料使用に伴うCO₂を合計します。",
        "The sum of the CO₂ that large facilities report from waste used as fuel or material.",
    ),
    reference="1-3-2 (6)",
)
def facilities(data: Inputs) -> Outcome:
    return Outcome([facility_co2(data, WASTE_FUEL_CO2)], facility_count=facility_count(data, [WASTE_FUEL_CO2]))


@method(
    SECTOR,
    "activity",
    label=Label("使用量から推計", "From the amounts used"),
    description=Label.join(
        [
            Label("廃棄物の種類ごとの使用量に排出係数を乗じます。", "Each kind of waste times its factor."),
            _NOT_INCINERATORS,
        ],
        "",
        " ",
    ),
    reference="表1-57",
    departures=[
        Label(
            "表1-57の4種類に加え、表5-4に係数のある廃タイヤと廃プラスチック類も入力できます。",
            "Besides the four kinds of table 1-57, waste tyres and plastics may be entered, as table 5-4 has factors.",
        )
    ],
)
def activity(data: Inputs) -> Outcome:
    emissions: dict[str, Quantity] = {
        fuel: (amount * data.factor(f"fuel_co2/{fuel}")).named(CO2_FROM.format(name=name_of(fuel)))
        for fuel, amount in data.each(WASTE_FUEL_USE, CARRIER)
    }
    return Outcome([by_carrier(emissions, "t-CO2")], lambda: by_carrier(use_of(data, WASTE_FUEL_USE)))

"""How the vehicle registers, the fuel survey and the emission factors class vehicles, and how the classes match."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from kuiki.formulas import Member, Quantity, stack
from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item, Statistic, Upward
from kuiki.inventory.methods.indicators import TRANSPORT_MINISTRY, TWO_YEARS, VEHICLES
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label

VEHICLE_TYPE, LINE, FLEET = "vehicle_type", "survey_line", "fleet"
FUEL_SURVEY = Statistic(
    Label("自動車燃料消費量統計年報", "Annual Report of the Motor Vehicle Fuel Consumption Survey"),
    TRANSPORT_MINISTRY,
    TWO_YEARS,
)
FLEET_SIZE = Label("車種別の保有台数", "Vehicles owned, by class")

_BUSES = ("standard_bus", "small_bus")
_TRUCKS = ("standard_truck", "trailer")
# The registers' types that make up each fleet by which a figure is shared out.
FLEETS = {
    Member("light_cars", "軽乗用車", "Light cars"): ("light_car",),
    Member("small_cars", "乗用小型車", "Small cars"): ("small_car",),
    Member("standard_cars", "乗用普通車", "Standard cars"): ("standard_car",),
    Member("cars", "乗用車（普通・小型）", "Standard and small cars"): ("standard_car", "small_car"),
    Member("buses", "バス", "Buses"): _BUSES,
    Member("standard_cars_and_buses", "乗用普通車とバス", "Standard cars and buses"): ("standard_car", *_BUSES),
    Member("light_trucks", "軽貨物車", "Light trucks"): ("light_truck", "light_van", "light_three_wheeler"),
    Member("small_trucks", "小型貨物車", "Small trucks"): ("small_truck",),
    Member("trucks", "普通貨物車と被けん引車", "Standard trucks and trailers"): _TRUCKS,
    Member("registered_special", "特種用途車（軽を除く）", "Special-purpose vehicles, not light"): ("special",),
    Member("special", "特種用途車（軽を含む）", "Special-purpose vehicles"): ("special", "light_special"),
    Member("registered_goods", "貨物車と特種用途車（軽を除く）", "Goods and special-purpose vehicles, not light"): (
        "small_truck",
        *_TRUCKS,
        "special",
    ),
    Member("goods", "貨物車（軽を除く）と特種用途車", "Trucks, not light, and special-purpose vehicles"): (
        "small_truck",
        *_TRUCKS,
        "special",
        "light_special",
    ),
}
_FUELS = {"gasoline": Label("ガソリン", "Gasoline"), "diesel": Label("軽油", "Diesel"), "lpg": Label.plain("LPG")}
_OWNERS = {"private": Label("自家用", "private"), "commercial": Label("営業用", "commercial")}


def _line(line_id: str, japanese: str, english: str) -> Item:
    fuel, owner, _ = line_id.split("_", 2)
    name = Label("{fuel}・{owner}・{body}", "{fuel}, {owner} {body}").format(
        fuel=_FUELS[fuel], owner=_OWNERS[owner], body=Label(japanese, english)
    )
    return Item(line_id, name.ja, name.en)


def fuel_of(line: str) -> str:
    return line.split("_")[0]


@dataclass(frozen=True, eq=False)
class Traffic:
    """Passenger or freight traffic: the types in the registers, and the fleet behind each line of the survey."""

    id: str
    label: Label
    types: tuple[Item, ...]
    lines: Mapping[Item, str]

    @property
    def sector(self) -> str:
        return f"road_{self.id}"

    def name(self, japanese: str, english: str) -> Label:
        return Label(f"{japanese}：{self.label.ja}", f"{english}: {self.label.en}")

    @cached_property
    def line_breakdown(self) -> Breakdown:
        return Breakdown(LINE, Label("燃料・業態・車種", "Fuel, use and type"), tuple(self.lines))

    def fleets(self, counts: Quantity) -> Quantity:
        """Vehicles by type, added up into every fleet of this traffic."""
        parts = {
            fleet: counts.pick(vehicle_type=types).sum(VEHICLE_TYPE)
            for fleet, types in FLEETS.items()
            if types[0] in self.types
        }
        return stack(FLEET, parts).named(FLEET_SIZE)

    def local_fleets(self, data: Inputs) -> Quantity:
        return self.fleets(data.local(VEHICLES_BY_TYPE[self]))

    def prefecture_fleets(self, data: Inputs) -> Quantity:
        return self.fleets(data.prefecture(VEHICLES_BY_TYPE[self]))


# Tables 1-42 to 1-45.
PASSENGER = Traffic(
    "passenger",
    Label("旅客", "passenger"),
    (
        Item("standard_car", "乗用普通車", "Standard cars"),
        Item("small_car", "乗用小型車", "Small cars"),
        Item("standard_bus", "乗合用普通車", "Standard buses"),
        Item("small_bus", "乗合用小型車", "Small buses"),
        Item("light_car", "軽自動車・乗用車", "Light cars"),
    ),
    {
        _line("gasoline_commercial_bus_and_car", "バス・乗用車", "buses and cars"): "standard_cars_and_buses",
        _line("gasoline_private_bus_and_special", "バス・特種車", "buses and special"): "standard_cars_and_buses",
        _line("gasoline_private_standard", "普通車", "standard cars"): "standard_cars_and_buses",
        _line("gasoline_private_small", "小型車", "small cars"): "small_cars",
        _line("gasoline_private_hybrid", "乗用車（ハイブリッド）", "hybrid cars"): "standard_cars_and_buses",
        _line("gasoline_private_light", "軽自動車", "light cars"): "light_cars",
        _line("diesel_commercial_bus", "バス", "buses"): "buses",
        _line("diesel_commercial_car", "乗用車", "cars"): "standard_cars",
        _line("diesel_private_bus", "バス", "buses"): "buses",
        _line("diesel_private_standard", "普通車", "standard cars"): "standard_cars",
        _line("diesel_private_small", "小型車", "small cars"): "small_cars",
        _line("diesel_private_special", "特種車", "special-purpose"): "standard_cars",
        _line("lpg_commercial_car", "乗用車", "cars"): "standard_cars",
    },
)
FREIGHT = Traffic(
    "freight",
    Label("貨物", "freight"),
    (
        Item("standard_truck", "貨物用普通車", "Standard trucks"),
        Item("small_truck", "貨物用小型車", "Small trucks"),
        Item("trailer", "貨物用被けん引車", "Trailers"),
        Item("special", "特殊用途用特種用途車", "Special-purpose vehicles"),
        Item("light_truck", "軽自動車・四輪貨物トラック", "Light trucks"),
        Item("light_van", "軽自動車・四輪貨物バン", "Light vans"),
        Item("light_three_wheeler", "軽自動車・三輪貨物トラック", "Light three-wheeled trucks"),
        Item("light_special", "軽自動車・特種車", "Light special-purpose vehicles"),
    ),
    {
        _line("gasoline_commercial_goods", "普通・小型・特種車", "standard, small and special"): "registered_goods",
        _line("gasoline_commercial_light", "軽自動車", "light trucks"): "light_trucks",
        _line("gasoline_private_standard", "普通車", "standard trucks"): "registered_goods",
        _line("gasoline_private_small", "小型車", "small trucks"): "registered_goods",
        _line("gasoline_private_light", "軽自動車", "light trucks"): "light_trucks",
        _line("diesel_commercial_standard", "普通車", "standard trucks"): "trucks",
        _line("diesel_commercial_small", "小型車", "small trucks"): "small_trucks",
        _line("diesel_commercial_special", "特種車", "special-purpose"): "registered_special",
        _line("diesel_private_standard", "普通車", "standard trucks"): "trucks",
        _line("diesel_private_small", "小型車", "small trucks"): "small_trucks",
        _line("diesel_private_special", "特種車", "special-purpose"): "registered_special",
    },
)
TRAFFIC = (PASSENGER, FREIGHT)

VEHICLES_BY_TYPE = {
    traffic: Indicator(
        f"{traffic.id}_vehicles",
        traffic.name("車種別の自動車保有台数", "Vehicles owned, by type"),
        "vehicle",
        (Breakdown(VEHICLE_TYPE, Label("車種", "Vehicle type"), traffic.types),),
        VEHICLES.statistic,
        upward=Upward.SUM,
        help=Label(
            "統計の車種のまま入力します。大型・小型特殊車（ブルドーザー、フォークリフト等）と二輪車は含めません。",
            "Enter the registers' own types. Leave out machinery, such as bulldozers and forklifts, and two-wheelers.",
        ),
    )
    for traffic in TRAFFIC
}

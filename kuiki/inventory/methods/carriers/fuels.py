"""The catalogue of fuels and other energy carriers, and the fuels' heat values and carbon factors."""

from kuiki.formulas import Quantity, Unit, carbon_to_co2, parse_unit
from kuiki.inventory.methods.catalogue import Breakdown, Item
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import CARRIER
from kuiki.labels import Label

ELECTRICITY, CITY_GAS, HEAT, STEAM = "electricity", "city_gas", "heat", "industrial_steam"
HEAT_GROUP = "steam_and_heat"
_MASS, _LIQUID, _GAS = ("t", "GJ"), ("kL", "GJ"), ("1000m3", "1000Nm3", "GJ")

# The carriers of each column of the statistics by prefecture (table 5-11), with their kind and units.
_CATALOGUE: dict[Item, list[tuple[str, str, str, str, tuple[str, ...]]]] = {
    Item(ELECTRICITY, "電気", "Electricity"): [(ELECTRICITY, "電気", "Electricity", "supplied", ("MWh",))],
    Item(CITY_GAS, "都市ガス", "City gas"): [(CITY_GAS, "都市ガス", "City gas", "gas", _GAS)],
    Item("oil_products", "石油製品", "Oil products"): [
        ("lpg", "LPG", "LPG", "gas", _MASS),
        ("kerosene", "灯油", "Kerosene", "liquid", _LIQUID),
        ("gasoline", "ガソリン（揮発油）", "Gasoline", "liquid", _LIQUID),
        ("diesel", "軽油", "Diesel oil", "liquid", _LIQUID),
        ("fuel_oil_a", "A重油", "Fuel oil A", "liquid", _LIQUID),
        ("fuel_oil_bc", "B・C重油", "Fuel oil B or C", "liquid", _LIQUID),
        ("jet_fuel", "ジェット燃料油", "Jet fuel", "liquid", _LIQUID),
        ("naphtha", "ナフサ", "Naphtha", "liquid", _LIQUID),
        ("reformate", "改質生成油", "Reformate", "liquid", _LIQUID),
        ("lubricant", "潤滑油", "Lubricating oil", "liquid", _LIQUID),
        ("asphalt", "石油アスファルト", "Asphalt", "solid", _MASS),
        ("petroleum_coke", "石油コークス・FCCコーク", "Petroleum or FCC coke", "solid", _MASS),
        ("refinery_gas", "石油系炭化水素ガス", "Refinery gas", "gas", _GAS),
        ("other_liquid", "その他の液体燃料", "Other liquid fuel", "liquid", _LIQUID),
    ],
    Item(HEAT_GROUP, "熱（蒸気を含む）", "Heat and steam"): [
        (HEAT, "熱（産業用以外の蒸気・温水・冷水）", "Heat (other steam, hot and chilled water)", "supplied", ("GJ",)),
        (STEAM, "産業用蒸気", "Industrial steam", "supplied", ("GJ",)),
    ],
    Item("natural_gas_and_lng", "天然ガス（LNGを含む）", "Natural gas and LNG"): [
        ("lng", "LNG", "LNG", "gas", _MASS),
        ("natural_gas", "天然ガス（LNGを除く）", "Natural gas other than LNG", "gas", _GAS),
        ("other_gas", "その他の気体燃料", "Other gaseous fuel", "gas", _GAS),
    ],
    Item("coal", "石炭", "Coal"): [
        ("steam_coal", "一般炭（輸入一般炭）", "Steam coal (imported)", "solid", _MASS),
        ("domestic_steam_coal", "国産一般炭", "Domestic steam coal", "solid", _MASS),
        ("coking_coal", "原料炭（輸入原料炭）", "Coking coal (imported)", "solid", _MASS),
        ("coke_making_coal", "コークス用原料炭", "Coking coal for coke", "solid", _MASS),
        ("injection_coal", "吹込用原料炭", "Coking coal for injection", "solid", _MASS),
        ("anthracite", "無煙炭（輸入無煙炭）", "Anthracite", "solid", _MASS),
    ],
    Item("coal_products", "石炭製品", "Coal products"): [
        ("coke", "コークス（石炭コークス）", "Coke", "solid", _MASS),
        ("coal_tar", "コールタール", "Coal tar", "solid", _MASS),
        ("coke_oven_gas", "コークス炉ガス", "Coke oven gas", "gas", _GAS),
        ("blast_furnace_gas", "高炉ガス", "Blast furnace gas", "gas", _GAS),
        ("power_blast_furnace_gas", "発電用高炉ガス", "Blast furnace gas for power", "gas", _GAS),
        ("converter_gas", "転炉ガス", "Converter gas", "gas", _GAS),
        ("briquettes", "練炭・豆炭", "Coal briquettes", "solid", _MASS),
        ("other_solid", "その他の固体燃料", "Other solid fuel", "solid", _MASS),
    ],
    Item("crude", "原油（NGLを含む）", "Crude oil and NGL"): [
        ("crude_oil", "原油", "Crude oil", "liquid", _LIQUID),
        ("condensate", "コンデンセート（NGL）", "Condensate (NGL)", "liquid", _LIQUID),
    ],
    Item("renewables", "再生可能・未活用エネルギー", "Renewable and recovered energy"): [
        ("rdf", "ごみ固形燃料（RDF）", "Refuse-derived fuel (RDF)", "waste", _MASS),
        ("rpf", "ごみ固形燃料（RPF）", "Refuse paper and plastic fuel (RPF)", "waste", _MASS),
        ("waste_tyres", "廃タイヤ", "Waste tyres", "waste", _MASS),
        ("municipal_plastics", "廃プラスチック類（一般廃棄物）", "Waste plastics (municipal)", "waste", _MASS),
        ("industrial_plastics", "廃プラスチック類（産業廃棄物）", "Waste plastics (industrial)", "waste", _MASS),
        ("waste_oil", "廃油・廃油から製造された燃料油", "Mineral waste oil and fuel made from it", "waste", _LIQUID),
        ("plastic_oil", "廃プラスチック類から製造された燃料油", "Fuel oil from waste plastics", "waste", _LIQUID),
        ("wood", "木材", "Wood", "biomass", _MASS),
        ("wood_waste", "木質廃材", "Waste wood", "biomass", _MASS),
        ("charcoal", "木炭", "Charcoal", "biomass", _MASS),
        ("black_liquor", "黒液（パルプ廃液）", "Black liquor", "biomass", _MASS),
        ("biogas", "バイオガス", "Biogas", "biomass", ("1000m3", "GJ")),
        ("other_biomass", "その他のバイオマス燃料", "Other biomass fuel", "biomass", _MASS),
    ],
}
# Fuels that were first listed in FY2023, and what they counted as before.
_FORMERLY = {
    "coke_making_coal": "coking_coal",
    "injection_coal": "coking_coal",
    "domestic_steam_coal": "steam_coal",
    "power_blast_furnace_gas": "blast_furnace_gas",
}
# Table 5-2 lists these for CH4 and N2O alone.
_WITHOUT_CO2 = ("briquettes", "other_solid", "other_liquid", "other_gas")

_ROWS = [(group, *row) for group, rows in _CATALOGUE.items() for row in rows]
_ITEMS = [Item(carrier, japanese, english, *units) for _, carrier, japanese, english, _, units in _ROWS]
_LABEL = Label("エネルギー種", "Energy carrier")
# solid, liquid or gas for a fossil fuel; else waste, biomass or supplied.
KIND_OF = {carrier: kind for _, carrier, _, _, kind, _ in _ROWS}
GROUP_OF = {carrier: group for group, carrier, *_ in _ROWS} | {str(group): group for group in _CATALOGUE}
GROUPS = Breakdown(CARRIER, _LABEL, tuple(_CATALOGUE))
FUELS = Breakdown(CARRIER, Label("燃料種", "Fuel"), tuple(item for item in _ITEMS if KIND_OF[item] != "supplied"))
BILLED_CARRIERS = Breakdown(CARRIER, _LABEL, tuple(item for item in _ITEMS if item not in _WITHOUT_CO2))
# Whatever may stand on the carrier axis of a method's energy use.
CARRIERS = Breakdown(CARRIER, _LABEL, (*_ITEMS, *(group for group in _CATALOGUE if group not in KIND_OF)))

_FORMER_NAME = Label(
    "この年度にはこの燃料種の区分がないため、「{name}」の値を使っています。",
    "This fuel was not listed on its own in this year, so the value for “{name}” is used.",
)


def name_of(carrier: str) -> Label:
    return CARRIERS.by_id[carrier].label


def in_gigajoules(carriers: Breakdown) -> Breakdown:
    """The same carriers without units of their own, for a statistic that is all in energy units."""
    items = tuple(Item(item, item.label.ja, item.label.en) for item in carriers.items)
    return Breakdown(carriers.name, carriers.label, items)


def fuel_factor(data: Inputs, family: str, fuel: str, unit: str, name: Label) -> Quantity:
    """One fuel's factor, under the name that the fuel had in each year."""
    label = Label("{name}：{fuel}", "{name}: {fuel}").format(name=name, fuel=name_of(fuel))
    factor = data.factor(f"{family}/{fuel}", unit=unit, label=label)
    if fuel not in _FORMERLY:
        return factor
    former = data.factor(f"{family}/{_FORMERLY[fuel]}", unit=unit, label=label)
    of_the_year = data.factor(f"{family}/{fuel}", unit=unit, label=label, hold=False)
    return of_the_year.otherwise(former, _FORMER_NAME.format(name=name_of(_FORMERLY[fuel])))


def heat_value(data: Inputs, fuel: str, per: Unit | str | None = None) -> Quantity:
    """GJ in the fuel's usual unit; `per` tells Nm3 from m3 for a gas."""
    is_normal = per is not None and parse_unit(per).converts_to("Nm3")
    family, unit = ("heat_value_normal", "1000Nm3") if is_normal else ("heat_value", FUELS.by_id[fuel].units[0])
    return fuel_factor(data, family, fuel, f"GJ/{unit}", Label("単位発熱量", "Heat value"))


def gigajoules(data: Inputs, carrier: str, amount: Quantity) -> Quantity:
    """The energy in an amount of a carrier, whichever of its units the amount is in."""
    if amount.unit.converts_to("GJ"):
        return amount.to("GJ")
    energy = (amount * heat_value(data, carrier, amount.unit)).to("GJ")
    return energy.named(Label("{name}の発熱量", "Energy in {name}").format(name=name_of(carrier)))


def fuel_co2_factor(data: Inputs, fuel: str) -> Quantity:
    """t-CO2 a GJ from the fuel's carbon. The manual has no carbon factor for biomass, so staff enter their own."""
    carbon = fuel_factor(data, "carbon_factor", fuel, "t-C/GJ", Label("炭素排出係数", "Carbon factor"))
    return carbon_to_co2(carbon)

"""Kinds of furnace, and the row of tables 5-12 and 5-14 that each takes with each fuel."""

from kuiki.formulas import Quantity
from kuiki.inventory.methods.carriers import KIND_OF
from kuiki.inventory.methods.carriers.fuels import name_of
from kuiki.inventory.methods.catalogue import Breakdown, Item
from kuiki.inventory.methods.combustion.gases import GASES
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label

FURNACE = Breakdown(
    "furnace",
    Label("炉の種類", "Kind of furnace"),
    (
        Item("heat_boiler", "ボイラー（熱利用）", "Boiler for heat"),
        Item("power_boiler", "ボイラー（発電用）", "Boiler for power"),
        Item("other_boiler", "ボイラー（熱利用・発電用以外）", "Boiler for neither heat nor power"),
        Item("fluidised_boiler", "常圧流動床式ボイラー", "Atmospheric fluidised bed boiler"),
        Item("pressurised_boiler", "加圧流動床式ボイラー", "Pressurised fluidised bed boiler"),
        Item("appliance", "業務用のこんろ・湯沸器・ストーブ等", "Stove, water heater or other appliance"),
        Item("gas_turbine", "ガスタービン", "Gas turbine"),
        Item("diesel_engine", "ディーゼル機関", "Diesel engine"),
        Item("gas_engine", "ガス機関・ガソリン機関", "Gas or gasoline engine"),
        Item("sintering", "金属精錬用焼結炉（銅・鉛・亜鉛を除く）", "Sintering furnace (not copper, lead or zinc)"),
        Item("pellet", "金属精錬用ペレット焼成炉", "Pellet kiln"),
        Item("blast_furnace", "溶鉱炉・転炉・平炉", "Blast furnace, converter or open hearth"),
        Item("metal_heating", "金属の鍛造炉・圧延加熱炉・熱処理炉", "Metal forging, rolling or heat treatment furnace"),
        Item("oil_heating", "石油加熱炉・ガス加熱炉", "Oil or gas heating furnace"),
        Item("catalyst", "触媒再生塔", "Catalyst regenerator"),
        Item("coke_oven", "コークス炉", "Coke oven"),
        Item("kiln", "焼成炉（ペレット焼成炉を除く）", "Kiln (not pellet)"),
        Item("aggregate_dryer", "セメント原料・れんが原料・骨材・鋳型の乾燥炉", "Dryer for cement, brick or aggregate"),
        Item("other_dryer", "その他乾燥炉", "Other dryer"),
        Item("other_furnace", "その他工業炉", "Other industrial furnace"),
    ),
)
# A group of the statistics by prefecture burns as its main kind. Its renewables are not all fuel, and stay out.
GROUP_KINDS = {
    "oil_products": "liquid",
    "crude": "liquid",
    "natural_gas_and_lng": "gas",
    "coal": "solid",
    "coal_products": "solid",
}
BURNS_AS = {carrier: kind for carrier, kind in KIND_OF.items() if kind != "supplied"} | GROUP_KINDS

# From a fuel, or else its kind, to a row of the table.
Rows = dict[str, str]
_PLASTICS = "municipal_plastics industrial_plastics"
_HEAVY, _LIGHT = "crude crude_oil fuel_oil_bc", "liquid waste_oil plastic_oil"
_NOT_COAL = "coke coal_tar petroleum_coke asphalt other_solid coal_products"


def _rows(furnace: str, **fuels_by_row: str) -> Rows:
    return {fuel: f"{furnace}/{row}" for row, fuels in fuels_by_row.items() for fuel in fuels.split()}


def _boilers(solid: str) -> dict[str, Rows]:
    common = _rows(
        "boiler",
        heavy_oil=_HEAVY,
        light_oil=_LIGHT,
        gas="gas",
        black_liquor="black_liquor",
        biogas="biogas",
        other_biomass="other_biomass charcoal",
    )
    plain = common | _rows("boiler", solid=solid)
    return {
        "heat_boiler": plain | _rows("boiler", wood_heat="wood wood_waste"),
        "power_boiler": plain | _rows("boiler", wood_power="wood wood_waste"),
        "other_boiler": plain,
        "fluidised_boiler": common,
        "pressurised_boiler": common,
    }


_OTHER = _rows("other_furnace", solid=f"solid rpf waste_tyres {_PLASTICS}", liquid="liquid", gas="gas")
_BOTH_GASES = {
    **{engine: _rows(engine, liquid_or_gas="liquid gas") for engine in ("gas_turbine", "diesel_engine", "gas_engine")},
    "appliance": _rows("appliance", solid="solid", liquid="liquid", gas="gas", biomass="biomass"),
}
_CH4_SOLID = f"solid rdf rpf waste_tyres {_PLASTICS}"
_CH4 = {
    **{boiler: rows | _rows("boiler", solid=_CH4_SOLID) for boiler, rows in _boilers(_CH4_SOLID).items()},
    **_BOTH_GASES,
    **{
        furnace: _rows(furnace, fossil="solid liquid gas")
        for furnace in ("sintering", "pellet", "kiln", "aggregate_dryer", "other_dryer")
    },
    **{name: _rows(name, solid="solid", liquid_or_gas="liquid gas") for name in ("metal_heating", "oil_heating")},
    "catalyst": _rows("catalyst", solid=_NOT_COAL),
}
_CH4["other_boiler"] |= _rows("boiler", wood_waste="wood_waste")
_N2O = {
    **_boilers("solid rdf rpf waste_tyres"),
    **_BOTH_GASES,
    "blast_furnace": _rows("blast_furnace", gas="gas"),
    "coke_oven": _rows("coke_oven", gas="gas"),
    "catalyst": _rows("catalyst", solid=_NOT_COAL),
    "oil_heating": _rows(
        "oil_heating", solid="solid", petroleum_solid="petroleum_coke asphalt", liquid_or_gas="liquid gas"
    ),
}
_N2O["other_boiler"] = _N2O["other_boiler"] | _rows("boiler", solid="wood_waste")
_N2O["fluidised_boiler"] = _N2O["fluidised_boiler"] | _rows("fluidised_boiler", solid=f"solid {_PLASTICS}")
_N2O["pressurised_boiler"] = _N2O["pressurised_boiler"] | _rows(
    "pressurised_boiler", other_solid="solid", steam_coal="steam_coal domestic_steam_coal coal"
)
_NOT_INDUSTRIAL = {*_boilers(""), *_BOTH_GASES}


def furnace_row(gas: str, furnace: str, fuel: str) -> str:
    """The factor's key. For a pair that the table lacks, it is a key under which staff can enter their own."""
    rows = {"CH4": _CH4, "N2O": _N2O}[gas].get(furnace, {})
    tables = [rows] if furnace in _NOT_INDUSTRIAL else [rows, _OTHER]
    found = (table[name] for table in tables for name in (fuel, BURNS_AS[fuel]) if name in table)
    return f"furnace_{GASES[gas]}/{next(found, f'{furnace}/{fuel}')}"


def furnace_factor(data: Inputs, gas: str, furnace: str, fuel: str) -> Quantity:
    label = Label("{gas}排出係数：{furnace}／{fuel}", "{gas} factor: {furnace}; {fuel}").format(
        gas=gas, furnace=FURNACE.by_id[furnace].label, fuel=name_of(fuel)
    )
    return data.factor(furnace_row(gas, furnace, fuel), unit=f"t-{gas}/GJ", label=label)

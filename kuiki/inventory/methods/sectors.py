"""The leaf sectors, their groups, and which of them table 1-4 of the manual expects of whom."""

from dataclasses import dataclass

from kuiki.inventory.methods.catalogue import Breakdown, Item
from kuiki.labels import Label


@dataclass(frozen=True)
class Group:
    id: str
    label: Label
    colour: str


@dataclass(frozen=True)
class Sector:
    id: str
    label: Label
    group: Group
    kind: str  # energy (energy-origin CO2), other or sink
    marks: str  # table 1-4, for a prefecture, a designated city, a core city and any other municipality
    colour: str

    def expectation(self, area_class: str) -> str:
        """`expected` (●), `if_possible` (▲) or `optional`."""
        column = {"prefecture": 0, "designated": 1, "core": 2, "special": 2}.get(area_class, 3)
        return {"●": "expected", "▲": "if_possible"}.get(self.marks[column], "optional")


# Colours follow the Okabe-Ito and Tol palettes, which people with colour blindness can tell apart.
GROUPS = {
    group.id: group
    for group in (
        Group("industry", Label("産業部門", "Industry"), "#0072B2"),
        Group("commercial", Label("業務その他部門", "Commercial"), "#E69F00"),
        Group("residential", Label("家庭部門", "Residential"), "#009E73"),
        Group("transport", Label("運輸部門", "Transport"), "#D55E00"),
        Group("energy_conversion", Label("エネルギー転換部門", "Energy conversion"), "#332288"),
        Group("waste_as_fuel", Label("廃棄物の原燃料使用等", "Waste used as fuel"), "#AA4499"),
        Group("combustion", Label("燃料の燃焼分野", "Fuel combustion"), "#882255"),
        Group("fugitive", Label("燃料からの漏出分野", "Fugitive emissions"), "#44AA99"),
        Group("industrial_process", Label("工業プロセス分野", "Industrial processes"), "#6699CC"),
        Group("agriculture", Label("農業分野", "Agriculture"), "#999933"),
        Group("waste", Label("廃棄物分野", "Waste"), "#777777"),
        Group("fluorinated_gases", Label("代替フロン等4ガス分野", "Fluorinated gases"), "#DDCC77"),
        Group("sinks", Label("吸収源", "Sinks"), "#117733"),
    )
}

_ENERGY = (
    ("manufacturing", "製造業", "Manufacturing", "industry", "●●●●", "#0072B2"),
    ("construction_mining", "建設業・鉱業", "Construction and mining", "industry", "●●●●", "#56B4E9"),
    ("agriculture_forestry_fishery", "農林水産業", "Agriculture, forestry and fishery", "industry", "●●●●", "#003F63"),
    ("commercial", "業務その他部門", "Commercial", "commercial", "●●●●", "#E69F00"),
    ("residential", "家庭部門", "Residential", "residential", "●●●●", "#009E73"),
    ("road_passenger", "自動車（旅客）", "Road, passenger", "transport", "●●●●", "#D55E00"),
    ("road_freight", "自動車（貨物）", "Road, freight", "transport", "●●●●", "#CC79A7"),
    ("rail", "鉄道", "Rail", "transport", "●●●▲", "#F0E442"),
    ("navigation", "船舶", "Navigation", "transport", "●●●▲", "#661100"),
    ("aviation", "航空", "Aviation", "transport", "●---", "#EE99AA"),
    ("energy_conversion", "エネルギー転換部門", "Energy conversion", "energy_conversion", "●●▲▲", "#332288"),
    ("waste_as_fuel", "廃棄物の原燃料使用等", "Waste used as fuel", "waste_as_fuel", "●●▲▲", "#AA4499"),
)
_OTHER = (
    (
        "combustion_stationary",
        "燃料の燃焼（炉・機器）",
        "Combustion in furnaces and appliances",
        "combustion",
        "●●▲▲",
        "#882255",
    ),
    ("combustion_road", "自動車走行", "Combustion in road vehicles", "combustion", "●●▲▲", "#A04E77"),
    ("combustion_rail", "鉄道の燃料の燃焼", "Combustion in trains", "combustion", "●●▲▲", "#B87A99"),
    ("combustion_navigation", "船舶の燃料の燃焼", "Combustion in ships", "combustion", "●●▲▲", "#CFA7BB"),
    ("combustion_aviation", "航空機の燃料の燃焼", "Combustion in aircraft", "combustion", "●---", "#5F183C"),
    ("fugitive", "燃料からの漏出", "Fugitive emissions", "fugitive", "●●▲▲", "#44AA99"),
    ("industrial_process", "工業プロセス", "Industrial processes", "industrial_process", "●●▲▲", "#6699CC"),
    ("cultivation", "耕作", "Cultivation", "agriculture", "●●▲▲", "#999933"),
    ("livestock", "畜産", "Livestock", "agriculture", "●▲▲▲", "#6B6B24"),
    ("crop_burning", "農業廃棄物の焼却", "Burning of crop residues", "agriculture", "●●▲▲", "#C2C285"),
    ("incineration_municipal", "一般廃棄物の焼却", "Incineration of municipal waste", "waste", "▲●●●", "#777777"),
    ("incineration_industrial", "産業廃棄物の焼却", "Incineration of industrial waste", "waste", "●●▲-", "#444444"),
    ("landfill_municipal", "一般廃棄物の埋立", "Landfill of municipal waste", "waste", "▲●▲▲", "#997755"),
    ("landfill_industrial", "産業廃棄物の埋立", "Landfill of industrial waste", "waste", "●●▲-", "#664F39"),
    ("wastewater_industrial", "工場廃水の処理", "Industrial wastewater", "waste", "●●--", "#55667A"),
    ("wastewater_sewage", "終末処理場", "Sewage works", "waste", "●●▲▲", "#778899"),
    ("wastewater_night_soil", "し尿処理施設", "Night soil plants", "waste", "▲●▲▲", "#99A6B3"),
    ("wastewater_household", "生活排水処理施設", "Household wastewater", "waste", "▲●▲▲", "#BBC4CC"),
    ("wastewater_leachate", "最終処分場浸出液の処理", "Landfill leachate", "waste", "----", "#3B4755"),
    ("composting", "コンポスト化", "Composting", "waste", "▲●▲▲", "#BBA088"),
    ("fluorinated_gases", "代替フロン等4ガス", "Fluorinated gases", "fluorinated_gases", "●●▲▲", "#DDCC77"),
)
_SINKS = (
    ("forest", "森林", "Forest", "sinks", "----", "#117733"),
    ("cropland_soil", "農地土壌", "Cropland soil", "sinks", "----", "#70AD85"),
    ("urban_green", "都市緑化", "Urban greenery", "sinks", "----", "#A0C9AD"),
)

SECTORS = {
    sector_id: Sector(sector_id, Label(japanese, english), GROUPS[group], kind, marks, colour)
    for kind, rows in (("energy", _ENERGY), ("other", _OTHER), ("sink", _SINKS))
    for sector_id, japanese, english, group, marks, colour in rows
}
ENERGY_SECTORS = tuple(sector.id for sector in SECTORS.values() if sector.kind == "energy")
# The ten that the Ministry publishes, and that an inventory covers until staff decide otherwise.
STANDARD_SECTORS = (*ENERGY_SECTORS[:9], "incineration_municipal")
SECTOR = Breakdown(
    "sector",
    Label("部門・分野", "Sector"),
    tuple(Item(sector.id, sector.label.ja, sector.label.en) for sector in SECTORS.values()),
)

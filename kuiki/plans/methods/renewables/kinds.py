"""The technologies, tiers, kinds of site and biomass resources that the manual names."""

from collections.abc import Mapping
from dataclasses import dataclass

from kuiki.formulas import Member


def _by_id(*rows: tuple[str, str, str]) -> Mapping[str, Member]:
    return {row[0]: Member(*row) for row in rows}


TECHNOLOGY, TIER, SITE, RESOURCE, YARDSTICK = "technology", "tier", "site", "resource", "yardstick"
LARGE_HYDRO = "large_hydro"
POWER = _by_id(
    ("solar_building", "太陽光（建物系）", "Solar on buildings"),
    ("solar_land", "太陽光（土地系）", "Solar on land"),
    ("onshore_wind", "陸上風力", "Onshore wind"),
    ("offshore_wind", "洋上風力", "Offshore wind"),
    ("hydro", "中小水力", "Small and medium hydro"),
    ("biomass", "バイオマス発電", "Biomass power"),
    ("geothermal", "地熱", "Geothermal"),
    (LARGE_HYDRO, "大規模水力", "Large hydro"),
)
HEAT = _by_id(
    ("solar_heat", "太陽熱", "Solar heat"),
    ("ground_heat", "地中熱", "Ground heat"),
    ("biomass_heat", "バイオマス熱", "Biomass heat"),
    ("other_heat", "その他の再エネ熱", "Other renewable heat"),
)
# The feed-in tariff's class that stands for each technology.
PUBLISHED_AS = {
    "solar_building": "solar_building",
    "solar_land": "solar_land",
    "onshore_wind": "wind",
    "hydro": "hydro",
    "biomass": "biomass",
    "geothermal": "geothermal",
}
TIERS = _by_id(
    ("planned", "①既存計画分", "1. Already planned"),
    ("zoned", "②導入が期待されるエリア", "2. In promising areas"),
    ("other", "③その他の見込み", "3. Further expected"),
)
RESOURCES = _by_id(
    ("manure", "家畜排せつ物", "Manure"),
    ("food_waste", "食品廃棄物", "Food waste"),
    ("sawmill_residues", "製材工場等残材", "Sawmill residues"),
    ("construction_wood", "建設発生木材", "Construction wood"),
    ("paper", "古紙・廃棄紙", "Waste paper"),
    ("sludge", "下水汚泥など", "Sewage sludge"),
    ("straw", "稲わら・もみ殻など", "Straw and husks"),
    ("forest_residues", "間伐材・林地残材", "Thinnings and forest residues"),
    ("prunings", "果樹剪定枝", "Orchard prunings"),
)
DEMAND_OUTLOOKS = _by_id(
    ("level", "現状のまま", "Stays as it is now"),
    ("population", "人口に比例する", "Follows the population"),
    ("growth", "毎年一定の率で増減する", "Changes at a yearly rate"),
    ("national_total", "国の見通し（合計）に合わせる", "Follows the national outlook in total"),
    ("national_by_sector", "国の見通し（部門別）に合わせる", "Follows the national outlook by sector"),
)
DEMAND_SECTORS = _by_id(
    ("industry", "産業部門", "Industry"),
    ("commercial", "業務その他部門", "Commercial"),
    ("residential", "家庭部門", "Residential"),
    ("transport", "運輸部門", "Transport"),
)
FUELS = _by_id(
    ("kerosene", "灯油", "Kerosene"),
    ("fuel_oil_a", "A重油", "Fuel oil A"),
    ("lpg", "LPG", "LPG"),
)
YARDSTICKS = _by_id(
    ("own_share", "区域が目指す再エネ比率", "The share that you aim at"),
    ("national_low", "国の2030年度の電源構成（下限）", "National power mix for FY2030, low"),
    ("national_high", "国の2030年度の電源構成（上限）", "National power mix for FY2030, high"),
    ("backcast", "長期目標からのバックキャスト", "Backcast from the long-term goal"),
    ("by_potential", "国の導入見込みのポテンシャル按分", "National outlook shared by potential"),
)


@dataclass(frozen=True)
class SiteKind:
    name: Member
    technology: str
    density: str = ""  # the key of its capacity per area, where the manual has one
    is_housing: bool = False

    @property
    def units(self) -> tuple[str, ...]:
        if self.technology in HEAT:
            return ("GJ",)
        return (*(("m2", "ha", "km2") if self.density else ()), "kW", "MW")


def _site(name: str, ja: str, en: str, technology: str, density: str = "", *, is_housing: bool = False) -> SiteKind:
    return SiteKind(Member(name, ja, en), technology, density, is_housing)


_ROOFS = "solar_building", "solar_density/other_buildings"
SITE_KINDS = {
    str(kind.name): kind
    for kind in (
        _site("detached_houses", "太陽光：戸建住宅等", "Solar: detached houses", "solar_building",
              "solar_density/detached_houses", is_housing=True),
        _site("apartments", "太陽光：集合住宅", "Solar: apartment buildings", *_ROOFS, is_housing=True),
        _site("public_buildings", "太陽光：公共施設", "Solar: public buildings", *_ROOFS),
        _site("other_buildings", "太陽光：工場・倉庫・その他の建物", "Solar: other buildings", *_ROOFS),
        _site("ground", "太陽光：地上・水上設置型", "Solar: on land or water", "solar_land", "solar_density/ground"),
        _site("farmland", "太陽光：営農型", "Solar: over farmland", "solar_land", "solar_density/farmland"),
        SiteKind(POWER["onshore_wind"], "onshore_wind", "wind_density/onshore"),
        SiteKind(POWER["offshore_wind"], "offshore_wind", "wind_density/offshore"),
        SiteKind(POWER["hydro"], "hydro"),
        SiteKind(POWER["geothermal"], "geothermal"),
        _site("home_solar_heat", "太陽熱：住宅", "Solar heat: homes", "solar_heat", is_housing=True),
        _site("solar_heat", "太陽熱：住宅以外", "Solar heat: other buildings", "solar_heat"),
        _site("home_ground_heat", "地中熱：住宅", "Ground heat: homes", "ground_heat", is_housing=True),
        _site("ground_heat", "地中熱：住宅以外", "Ground heat: other buildings", "ground_heat"),
    )
}  # fmt: skip

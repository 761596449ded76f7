"""Indicators that several sectors, the file readers and the plans share."""

from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Presence, Statistic, Upward
from kuiki.inventory.methods.sectors import ENERGY_SECTORS, SECTOR, STANDARD_SECTORS
from kuiki.labels import Label

ONE_YEAR, TWO_YEARS = Label("1年", "1 year"), Label("2年", "2 years")
EVERY_FIVE_YEARS = Label("5年ごと", "every 5 years")
ENVIRONMENT_MINISTRY = Label("環境省", "Ministry of the Environment")
INTERNAL_AFFAIRS_MINISTRY = Label("総務省", "Ministry of Internal Affairs and Communications")
ENERGY_AGENCY = Label("資源エネルギー庁", "Agency for Natural Resources and Energy")
TRANSPORT_MINISTRY = Label("国土交通省", "Ministry of Land, Infrastructure, Transport and Tourism")

REGISTER = Statistic(
    Label("住民基本台帳に基づく人口、人口動態及び世帯数", "Population and households of the Basic Resident Register"),
    INTERNAL_AFFAIRS_MINISTRY,
    ONE_YEAR,
)
CENSUS = Statistic(Label("国勢調査", "Population Census"), INTERNAL_AFFAIRS_MINISTRY, EVERY_FIVE_YEARS)
ECONOMIC_CENSUS = Statistic(Label("経済センサス", "Economic Census"), INTERNAL_AFFAIRS_MINISTRY, EVERY_FIVE_YEARS)
ENERGY_BALANCE = Statistic(Label("総合エネルギー統計", "General Energy Statistics"), ENERGY_AGENCY, ONE_YEAR)
PREFECTURE_ENERGY = Statistic(
    Label("都道府県別エネルギー消費統計", "Energy Consumption Statistics by Prefecture"), ENERGY_AGENCY, TWO_YEARS
)
OWN_RECORDS = Statistic(
    Label("地方公共団体の保有データ", "The municipality's own records"),
    Label("庁内の担当課", "The department in charge"),
)

_FOREIGN_RESIDENTS = {
    2012: Label(
        "2012年度から住民基本台帳に外国人住民が含まれます。",
        "From FY2012 the register includes residents of foreign nationality.",
    )
}
POPULATION = Indicator(
    "population",
    Label("人口", "Population"),
    "person",
    statistic=REGISTER,
    upward=Upward.SUM,
    breaks=_FOREIGN_RESIDENTS,
)
HOUSEHOLDS = Indicator(
    "households",
    Label("世帯数", "Households"),
    "household",
    statistic=REGISTER,
    upward=Upward.SUM,
    breaks=_FOREIGN_RESIDENTS,
)
CENSUS_POPULATION = Indicator(
    "census_population",
    Label("国勢調査人口", "Census population"),
    "person",
    statistic=CENSUS,
    carry=Carry.FORWARD,
    upward=Upward.SUM,
    dates_inventory=False,
)
CENSUS_HOUSEHOLDS = Indicator(
    "census_households",
    Label("国勢調査世帯数", "Census households"),
    "household",
    statistic=CENSUS,
    carry=Carry.FORWARD,
    upward=Upward.SUM,
    dates_inventory=False,
)
POPULATION_PROJECTION = Indicator(
    "population_projection",
    Label("将来推計人口", "Projected population"),
    "person",
    statistic=Statistic(
        Label("日本の地域別将来推計人口", "Regional Population Projections for Japan"),
        Label("国立社会保障・人口問題研究所", "National Institute of Population and Social Security Research"),
        EVERY_FIVE_YEARS,
    ),
    upward=Upward.SUM,
    dates_inventory=False,
)
SHIPMENTS = Indicator(
    "shipments",
    Label("製造品出荷額等", "Manufactured shipments"),
    "百万円",
    statistic=Statistic(
        Label(
            "経済構造実態調査（2019年までは工業統計調査）", "Annual Business Survey (to 2019, Census of Manufacture)"
        ),
        Label("総務省・経済産業省", "Ministries of Internal Affairs and of Economy, Trade and Industry"),
        TWO_YEARS,
    ),
    upward=Upward.SUM,
)
EMPLOYEES = Indicator(
    "employees",
    Label("従業者数", "Employees"),
    "person",
    (SECTOR.only(["manufacturing", "construction_mining", "agriculture_forestry_fishery", "commercial"]),),
    ECONOMIC_CENSUS,
    carry=Carry.FORWARD,
    upward=Upward.SUM,
    breaks={
        2021: Label(
            "SSDSEの従業者数は、2014年は公務を含み、2021年は民営のみです。",
            "In SSDSE, employees of 2014 include the public sector and those of 2021 do not.",
        )
    },
)
VEHICLES = Indicator(
    "vehicles",
    Label("自動車保有台数", "Vehicles owned"),
    "vehicle",
    (SECTOR.only(["road_passenger", "road_freight"]),),
    Statistic(
        Label(
            "市区町村別自動車保有車両台数統計・市区町村別軽自動車車両数",
            "Vehicles and light vehicles owned, by municipality",
        ),
        Label("自動車検査登録情報協会・全国軽自動車協会連合会", "AIRIA and the Japan Light Motor Vehicle Association"),
        TWO_YEARS,
    ),
    upward=Upward.SUM,
    help=Label(
        "旅客は乗用車・バス・軽乗用車、貨物は貨物車・特種用途車・軽貨物車の合計です（マニュアル表1-40）。",
        "Passenger: cars, buses and light cars. Freight: goods, special-purpose and light goods vehicles (table 1-40).",
    ),
)
PORT_TONNAGE = Indicator(
    "port_tonnage",
    Label("入港船舶総トン数（内航船）", "Gross tonnage of domestic ships entering port"),
    "GT",
    statistic=Statistic(Label("港湾統計", "Port Statistics"), TRANSPORT_MINISTRY, TWO_YEARS),
    upward=Upward.SUM,
)
CARBON = Indicator(
    "carbon",
    Label("炭素排出量", "Carbon emissions"),
    "kt-C",
    (SECTOR.only(ENERGY_SECTORS),),
    Statistic(
        Label(
            "都道府県別エネルギー消費統計（全国値は総合エネルギー統計）",
            "Energy Consumption Statistics by Prefecture (for the nation, General Energy Statistics)",
        ),
        ENERGY_AGENCY,
        TWO_YEARS,
    ),
)
PUBLISHED_EMISSIONS = Indicator(
    "published_emissions",
    Label("環境省公表のCO₂排出量", "CO₂ emissions published by the Ministry"),
    "kt-CO2",
    (SECTOR.only(STANDARD_SECTORS),),
    Statistic(
        Label("部門別CO2排出量の現況推計（自治体排出量カルテ）", "CO2 estimates by sector for municipalities"),
        ENVIRONMENT_MINISTRY,
        TWO_YEARS,
        "https://www.env.go.jp/policy/local_keikaku/tools/karte.html",
    ),
    upward=Upward.SUM,
)
# The breakdown is a factor's key, and the unit is whatever converts to that factor's.
OWN_FACTOR = Indicator(
    "own_factor",
    Label("独自の係数", "Own factor"),
    "",
    (Breakdown("key", Label("係数", "Factor")),),
    presence=Presence.ROSTER,
    additive=False,
    dates_inventory=False,
)

"""Statistics that no inventory method computes with, but that staff keep beside the inventory and plans draw on."""

from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item, Presence, Statistic, Upward
from kuiki.inventory.methods.indicators import ENERGY_AGENCY, ENVIRONMENT_MINISTRY, ONE_YEAR
from kuiki.labels import Label

ELECTRICITY_DEMAND = Indicator(
    "electricity_demand",
    Label("需要電力量", "Electricity demand"),
    "MWh",
    statistic=Statistic(
        Label("電力調査統計（市町村別需要電力量）", "Electric Power Statistics (demand by municipality)"),
        ENERGY_AGENCY,
        ONE_YEAR,
    ),
    upward=Upward.SUM,
    dates_inventory=False,
)
# The classes in which installed capacity is published under the feed-in tariff.
FIT_TECHNOLOGY = Breakdown(
    "technology",
    Label("再エネの種類", "Technology"),
    (
        Item("solar_building", "太陽光（建物系・10kW未満）", "Solar on buildings (under 10 kW)"),
        Item("solar_land", "太陽光（土地系・10kW以上）", "Solar on land (10 kW and over)"),
        Item("wind", "風力", "Wind"),
        Item("hydro", "水力", "Hydro"),
        Item("geothermal", "地熱", "Geothermal"),
        Item("biomass", "バイオマス", "Biomass"),
    ),
)
RENEWABLE_CAPACITY = Indicator(
    "renewable_capacity",
    Label("再エネ導入容量（累積）", "Installed renewable capacity"),
    "kW",
    (FIT_TECHNOLOGY,),
    Statistic(
        Label("再生可能エネルギー電気の利用の促進に関する特別措置法 情報公表", "Feed-in tariff disclosures"),
        ENERGY_AGENCY,
        ONE_YEAR,
    ),
    presence=Presence.OPTIONAL,
    upward=Upward.SUM,
    dates_inventory=False,
)
WASTE_COLLECTED = Indicator(
    "waste_collected",
    Label("ごみ収集量", "Municipal waste collected"),
    "t",
    (
        Breakdown(
            "waste_origin",
            Label("ごみの区分", "Origin"),
            (Item("household", "家庭系ごみ", "Household waste"), Item("business", "事業系ごみ", "Business waste")),
        ),
    ),
    Statistic(Label("一般廃棄物処理実態調査", "Survey of Municipal Waste Treatment"), ENVIRONMENT_MINISTRY, ONE_YEAR),
    upward=Upward.SUM,
    dates_inventory=False,
)

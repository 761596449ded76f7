"""The carbon change of farmland's mineral soils, as the national inventory reports it for a prefecture."""

from kuiki.formulas import Member, Quantity, carbon_to_co2
from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item, Option, Statistic
from kuiki.inventory.methods.indicators import TWO_YEARS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import method
from kuiki.inventory.methods.sink_accounting import sink_base_year
from kuiki.labels import Label

FARMLAND = Breakdown(
    "farmland",
    Label("地目", "Land"),
    (Item("cropland", "田、普通畑、樹園地", "paddies, fields and orchards"), Item("grassland", "牧草地", "pasture")),
)
SOIL_CARBON_CHANGE = Indicator(
    "farmland_soil_carbon_change",
    Label("鉱質土壌の炭素蓄積増減量", "Net carbon stock change in mineral soils"),
    "kt-C",
    (FARMLAND,),
    Statistic(
        Label(
            "日本国温室効果ガスインベントリ（都道府県別推計値）",
            "National Greenhouse Gas Inventory (figures by prefecture)",
        ),
        Label("国立環境研究所 温室効果ガスインベントリオフィス", "Greenhouse Gas Inventory Office of Japan"),
        TWO_YEARS,
        "https://www.nies.go.jp/gio/",
    ),
    help=Label(
        "インベントリの符号のまま（炭素の増加がプラス）入力します。2022年提出版では、共通報告様式の4(KP-I)B.2と4(KP-I)B.3のX列です。"
        "2013年度以降の値があります。",
        "Keep the inventory's sign: a gain in carbon is positive. In the 2022 submission it is column X of sheets "
        "4(KP-I)B.2 and 4(KP-I)B.3 of the common reporting format. Figures start in FY2013.",
    ),
    signed=True,
)
SOIL_BASIS = Option(
    "cropland_soil_basis",
    Label("農地土壌の評価", "How cropland soil is counted"),
    [
        Member("as_reported", "その年度の排出・吸収量", "The year's own emission or removal"),
        Member("against_base_year", "吸収量推計の基準年度との差", "The difference from the sinks' base year"),
    ],
    Label(
        "農地土壌は多くの年度で排出になります。吸収源として評価するときは、基準年度からの排出の減少分を使います。",
        "In most years the soil emits. To count it as a sink, use the fall in that emission since the base year.",
    ),
)


def _net_emission(change: Quantity) -> Quantity:
    emission = -carbon_to_co2(change.sum(FARMLAND.name).to("t-C"))
    return emission.named(Label("農地土壌の排出・吸収量", "Net emission of farmland soil"))


@method(
    "cropland_soil",
    "national_inventory",
    label=Label("国のインベントリの都道府県別の値", "The national inventory's figure for the prefecture"),
    description=Label(
        "国がモデルで推計した農地土壌の炭素蓄積増減量を、CO₂に換算します。市町村別の値はありません。",
        "The change in farmland's soil carbon that the national inventory models, as CO₂. There is none by "
        "municipality.",
    ),
    reference="1-4-2",
    area_kinds=("prefecture",),
)
def national_inventory(data: Inputs) -> Quantity:
    """The carbon change times −44/12."""
    emission = _net_emission(data.local(SOIL_CARBON_CHANGE))
    if data.option(SOIL_BASIS) == "as_reported":
        return emission
    base_year = sink_base_year(data)
    return emission - _net_emission(data.local(SOIL_CARBON_CHANGE, years=[base_year]).pick(year=base_year))

"""Industrial processes: the activities of tables 1-68 to 1-70, with the factors of tables 5-25 to 5-27."""

from kuiki.formulas import Quantity
from kuiki.inventory.methods.activity_rows import OPERATORS, Activity, activity_axis, activity_emissions
from kuiki.inventory.methods.catalogue import Indicator, Item, Presence
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import method
from kuiki.labels import Label


def _row(
    name: str, japanese: str, english: str, family: str = "process", unit: str = "t", gas: str = "CO2"
) -> Activity:
    return Activity(Item(name, japanese, english, unit), {gas: [f"{family}_{gas.lower()}/{name}"]})


def _chemical(name: str, japanese: str, english: str, methane: str) -> Activity:
    """A product that gives both CO2 and CH4, so that its tonnage is entered once."""
    return Activity(
        Item(name, japanese, english, "t"), {"CO2": [f"process_co2/{name}"], "CH4": [f"process_ch4/{methane}"]}
    )


def _released(name: str, japanese: str, english: str, gas: str = "CO2") -> Activity:
    return Activity(Item(name, japanese, english, f"t-{gas}"), {gas: []})


ACTIVITIES = (
    _row("cement_clinker", "セメントクリンカーの製造量", "cement clinker made"),
    _row("quicklime_limestone", "生石灰の製造：石灰石の使用量", "limestone used for quicklime"),
    _row("quicklime_dolomite", "生石灰の製造：ドロマイトの使用量", "dolomite used for quicklime"),
    _row("glass_limestone", "ソーダ石灰ガラス：石灰石の使用量", "limestone used for glass"),
    _row("glass_dolomite", "ソーダ石灰ガラス：ドロマイトの使用量", "dolomite used for glass"),
    _row("glass_domestic_soda_ash", "ソーダ石灰ガラス：国内産ソーダ灰の使用量", "domestic soda ash used for glass"),
    _row("glass_imported_soda_ash", "ソーダ石灰ガラス：輸入ソーダ灰の使用量", "imported soda ash used for glass"),
    _row("glass_barium_carbonate", "ソーダ石灰ガラス：炭酸バリウムの使用量", "barium carbonate used for glass"),
    _row("glass_potassium_carbonate", "ソーダ石灰ガラス：炭酸カリウムの使用量", "potassium carbonate used for glass"),
    _row(
        "glass_strontium_carbonate",
        "ソーダ石灰ガラス：炭酸ストロンチウムの使用量",
        "strontium carbonate used for glass",
    ),
    _row("glass_lithium_carbonate", "ソーダ石灰ガラス：炭酸リチウムの使用量", "lithium carbonate used for glass"),
    _row("other_limestone", "その他の用途：石灰石の使用量", "limestone in other uses"),
    _row("other_dolomite", "その他の用途：ドロマイトの使用量", "dolomite in other uses"),
    _row("other_domestic_soda_ash", "その他の用途：国内産ソーダ灰の使用量", "domestic soda ash in other uses"),
    _row("other_imported_soda_ash", "その他の用途：輸入ソーダ灰の使用量", "imported soda ash in other uses"),
    _row("ammonia_coal", "アンモニアの製造：石炭の使用量", "coal used for ammonia"),
    _row("ammonia_petroleum_coke", "アンモニアの製造：石油コークスの使用量", "petroleum coke used for ammonia"),
    _row("ammonia_naphtha", "アンモニアの製造：ナフサの使用量", "naphtha used for ammonia", "process_liquid", "kL"),
    _row("ammonia_lng", "アンモニアの製造：LNGの使用量", "LNG used for ammonia"),
    _row(
        "ammonia_natural_gas",
        "アンモニアの製造：天然ガスの使用量",
        "natural gas used for ammonia",
        "process_gas",
        "1000m3",
    ),
    _row("silicon_carbide", "炭化けい素の製造：石油コークスの使用量", "petroleum coke used for silicon carbide"),
    _row("calcium_carbide", "炭化カルシウムの製造量", "calcium carbide made"),
    _row(
        "calcium_carbide_quicklime",
        "炭化カルシウムの製造量：うち自製の生石灰によるもの",
        "calcium carbide made from own quicklime",
    ),
    _row("titanium_dioxide_rutile", "二酸化チタンの製造量：ルチルから分離", "titanium dioxide separated from rutile"),
    _row(
        "titanium_dioxide_chloride",
        "二酸化チタンの製造量：塩化チタンと酸素の反応",
        "titanium dioxide by the chloride route",
    ),
    _released("soda_ash_making", "ソーダ灰の製造：CO₂の使用量", "CO₂ used in making soda ash"),
    _chemical("ethylene_naphtha", "エチレンの製造量：ナフサから", "ethylene made from naphtha", "ethylene_not_ethane"),
    _chemical("ethylene_gas_oil", "エチレンの製造量：軽油から", "ethylene made from gas oil", "ethylene_not_ethane"),
    _chemical("ethylene_ethane", "エチレンの製造量：エタンから", "ethylene made from ethane", "ethylene_ethane"),
    _chemical(
        "ethylene_propane", "エチレンの製造量：プロパンから", "ethylene made from propane", "ethylene_not_ethane"
    ),
    _chemical("ethylene_butane", "エチレンの製造量：ブタンから", "ethylene made from butane", "ethylene_not_ethane"),
    _chemical(
        "ethylene_other",
        "エチレンの製造量：その他の原料から",
        "ethylene made from other feedstock",
        "ethylene_not_ethane",
    ),
    _row("chloroethylene", "クロロエチレンの製造量", "chloroethylene made"),
    _chemical("ethylene_oxide", "酸化エチレンの製造量", "ethylene oxide made", "ethylene_oxide"),
    _row("acrylonitrile", "アクリロニトリルの製造量", "acrylonitrile made"),
    _chemical("carbon_black", "カーボンブラックの製造量", "carbon black made", "carbon_black"),
    _row("phthalic_anhydride", "無水フタル酸の製造量", "phthalic anhydride made"),
    _row("maleic_anhydride", "無水マレイン酸の製造量", "maleic anhydride made"),
    _row("hydrogen", "水素の製造量：化石燃料から", "hydrogen made from fossil fuel", "process_hydrogen", "Nm3"),
    _row("acetylene", "カーバイド法アセチレンの使用量", "acetylene from calcium carbide used"),
    _row("carbon_electrodes", "製鋼用の電気炉：炭素電極の使用量（炭素分）", "carbon in electrodes used for steel"),
    _row("steel_limestone", "鉄鋼の製造：石灰石の使用量", "limestone used for iron and steel"),
    _row("steel_dolomite", "鉄鋼の製造：ドロマイトの使用量", "dolomite used for iron and steel"),
    _row("blast_furnace_gas_flared", "高炉ガスのフレアリング量", "blast furnace gas flared", "process_gas", "1000m3"),
    _row("converter_gas_flared", "転炉ガスのフレアリング量", "converter gas flared", "process_gas", "1000m3"),
    _row("lubricant", "潤滑油の使用量", "lubricant used", "process_liquid", "kL"),
    _row("grease", "グリースの使用量", "grease used"),
    _row("paraffin_wax", "パラフィンろうの使用量", "paraffin wax used"),
    _row("solvent_incineration", "NMVOCを含む溶剤の焼却量", "solvent with NMVOC incinerated"),
    _released("dry_ice_making", "ドライアイスの製造：CO₂の使用量－出荷量", "CO₂ used for dry ice, less that shipped"),
    _released("dry_ice_use", "ドライアイスの使用量", "dry ice used"),
    _released(
        "cylinder_filling", "ボンベへの封入：CO₂の使用量－封入量", "CO₂ used to fill cylinders, less that filled"
    ),
    _released("carbon_dioxide_use", "炭酸ガスの使用量（噴霧器を含む）", "carbon dioxide gas used, with aerosols"),
    _row("coke", "コークスの製造量", "coke made", gas="CH4"),
    _row("styrene", "スチレンの製造量", "styrene made", gas="CH4"),
    _row(
        "electricity",
        "電気炉（製鋼、合金鉄、炭化けい素）の電気使用量",
        "electricity used in furnaces for steel, ferroalloys or silicon carbide",
        "process_electric_furnace",
        "kWh",
        "CH4",
    ),
    _row("adipic_acid", "アジピン酸の製造量", "adipic acid made", gas="N2O"),
    _row("nitric_acid", "硝酸の製造量", "nitric acid made", gas="N2O"),
    _row("caprolactam", "カプロラクタムの製造量", "caprolactam made", gas="N2O"),
    _released("anaesthetic", "麻酔剤（N₂O）の使用量", "N₂O used as anaesthetic", "N2O"),
)
PROCESS_ACTIVITY = Indicator(
    "process_activity",
    Label("工業プロセスの活動量", "Industrial process activity"),
    "t",
    (activity_axis(ACTIVITIES),),
    OPERATORS,
    presence=Presence.OPTIONAL,
    help=Label(
        "区域内にある活動だけ入力します。鉄鋼業で還元剤として使うコークスは、ここには含めません。",
        "Enter only what the area has. Coke used as a reducing agent in making iron does not belong here.",
    ),
)


@method(
    "industrial_process",
    "activity",
    label=Label("活動量×排出係数", "Activity times factor"),
    description=Label(
        "セメントや化学製品の製造量、石灰石などの原料の使用量に排出係数を乗じます。ドライアイスや麻酔剤は、使用量がそのまま排出量です。",
        "Multiplies products made, such as cement and chemicals, and raw materials used, such as limestone, by their "
        "factors. Dry ice and anaesthetic count as the amount used.",
    ),
    reference="表1-68～1-70",
    departures=[
        Label(
            "電気炉のCH₄は表1-69にはありませんが、表5-26に係数があるため対象にしています。",
            "CH₄ from electric furnaces is not in table 1-69, but table 5-26 has its factor, so it is offered.",
        )
    ],
)
def activity(data: Inputs) -> list[Quantity]:
    return [mass for _, _, mass in activity_emissions(data, PROCESS_ACTIVITY, ACTIVITIES)]

"""The livestock of tables 1-78 to 1-89, and the row that each takes in each table."""

from typing import NamedTuple

from kuiki.inventory.methods.agriculture.crops import AGRICULTURE_MINISTRY, FARM_RECORDS
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Presence, Statistic
from kuiki.inventory.methods.indicators import ONE_YEAR
from kuiki.labels import Label

ANIMAL = Breakdown(
    "animal",
    Label("家畜種", "Animal"),
    (
        Item("dairy_cattle", "乳用牛", "dairy cattle"),
        Item("beef_cattle", "肉用牛", "beef cattle"),
        Item("pig", "豚", "pigs"),
        Item("layer", "採卵鶏", "laying hens"),
        Item("broiler", "ブロイラー", "broilers"),
    ),
)
# Housed animals, whose manure goes through a management system.
HOUSED = {
    Item(class_id, japanese, english): ANIMAL.by_id[animal]
    for class_id, japanese, english, animal in (
        ("milking_cow", "乳用牛・搾乳牛", "milking cows", "dairy_cattle"),
        ("dry_cow", "乳用牛・乾・未経産牛", "dry cows and heifers", "dairy_cattle"),
        ("dairy_calf", "乳用牛・育成牛", "dairy cattle under two", "dairy_cattle"),
        ("young_beef", "肉用牛・2歳未満", "beef cattle under two", "beef_cattle"),
        ("adult_beef", "肉用牛・2歳以上", "beef cattle of two and over", "beef_cattle"),
        ("dairy_breed_beef", "肉用牛・乳用種", "beef cattle of dairy breeds", "beef_cattle"),
        ("fattening_pig", "肥育豚", "fattening pigs", "pig"),
        ("breeding_pig", "繁殖豚", "breeding pigs", "pig"),
        ("layer_chick", "採卵鶏・雛", "layer chicks", "layer"),
        ("layer_hen", "採卵鶏・成鶏", "adult laying hens", "layer"),
        ("broiler", "ブロイラー", "broilers", "broiler"),
    )
}


class Rows(NamedTuple):
    """The rows of tables 5-33, 5-36 and 5-39; empty where the manual leaves the animal out."""

    enteric: str
    manure_ch4: str
    manure_n2o: str


UNHOUSED = {
    Item("grazing_dairy_cattle", "放牧牛・乳用牛", "grazing dairy cattle"): Rows(
        "dairy_cattle", "grazing_cattle", "grazing_cattle"
    ),
    Item("grazing_beef_cattle", "放牧牛・肉用牛", "grazing beef cattle"): Rows(
        "beef_cattle", "grazing_cattle", "grazing_cattle"
    ),
    Item("grazing_pig", "放牧豚", "free-range pigs"): Rows("pig", "", ""),
    Item("grazing_poultry", "放牧鶏", "free-range poultry"): Rows("", "grazing_poultry", "grazing_poultry"),
    Item("horse", "馬", "horses"): Rows("horse", "horse", "horse"),
    Item("sheep", "めん羊", "sheep"): Rows("sheep", "sheep", "sheep"),
    Item("goat", "山羊", "goats"): Rows("goat", "goat", "goat"),
    Item("buffalo_dried", "水牛（ふん尿を固形にして乾燥）", "buffalo, manure dried as solids"): Rows(
        "buffalo", "buffalo", "buffalo_dried"
    ),
    Item("buffalo_spread", "水牛（ふん尿を焼却用に供するか耕地に散布）", "buffalo, manure burned or spread"): Rows(
        "buffalo", "buffalo", "buffalo_spread"
    ),
    Item("buffalo_other", "水牛（その他の方法で管理）", "buffalo, manure managed otherwise"): Rows(
        "buffalo", "buffalo", "buffalo_other"
    ),
    Item("rabbit", "うさぎ", "rabbits"): Rows("", "rabbit", "rabbit"),
    Item("mink", "ミンク", "mink"): Rows("", "mink", "mink"),
}
LIVESTOCK = Breakdown("livestock", Label("家畜の種類", "Kind of livestock"), (*HOUSED, *UNHOUSED))

HANDLING = Breakdown(
    "handling",
    Label("分離・混合", "Handling"),
    (Item("separated", "ふん尿分離", "separated"), Item("mixed", "ふん尿混合", "mixed")),
)
STREAM = Breakdown(
    "stream",
    Label("排せつ物", "Manure"),
    (Item("dung", "ふん", "dung"), Item("urine", "尿", "urine"), Item("mixed", "ふん尿混合", "dung and urine mixed")),
)
SYSTEM = Breakdown(
    "system",
    Label("管理区分", "Management system"),
    (
        Item("sun_drying", "天日乾燥", "sun drying"),
        Item("heat_drying", "火力乾燥", "heat drying"),
        Item("carbonising", "炭化処理", "carbonising"),
        Item("composting", "強制発酵", "forced composting"),
        Item("piling", "堆積発酵", "piling"),
        Item("incineration", "焼却", "incineration"),
        Item("purification", "浄化", "purification"),
        Item("storage", "貯留", "storage"),
        Item("digestion", "メタン発酵", "methane fermentation"),
        Item("industrial_waste", "産業廃棄物処理", "treatment as industrial waste"),
        Item("sewer", "公共下水道", "public sewer"),
        Item("grazing", "放牧", "grazing"),
        Item("other", "その他", "other"),
    ),
)

HEAD = Indicator(
    "livestock_head",
    Label("飼養頭羽数", "Animals kept"),
    "head",
    (LIVESTOCK,),
    Statistic(
        Label(
            "畜産統計（めん羊、山羊、馬、水牛は「家畜の飼養に係る衛生管理の状況等」）",
            "Livestock Statistics (for sheep, goats, horses and buffalo, the report on livestock hygiene management)",
        ),
        AGRICULTURE_MINISTRY,
        ONE_YEAR,
    ),
    presence=Presence.OPTIONAL,
    help=Label(
        "年間の平均的な頭羽数です。放牧している家畜は放牧の欄だけに入力します。畜産統計の「乾乳牛」と「未経産牛」は乾・未経産牛、"
        "「2歳未満（未経産牛）」は育成牛、「子取り用めす豚」と「種おす豚」は繁殖豚、「ひな（6か月未満）」は雛に当たります。",
        "The average number over the year. Enter grazing animals under grazing only. Heifers under two are dairy "
        "cattle under two, sows and boars are breeding pigs, and birds under six months are chicks.",
    ),
)
HANDLING_SHARE = Indicator(
    "manure_handling_share",
    Label("排せつ物分離・混合処理割合", "Manure handled separately or mixed"),
    "%",
    (ANIMAL.only(("dairy_cattle", "beef_cattle", "pig")), HANDLING),
    FARM_RECORDS,
    carry=Carry.BOTH,
    help=Label("家畜種ごとに合計が100%になるようにします。", "Each animal's shares add up to 100%."),
    default="manure_handling_share",
    maximum=100,
    additive=False,
    dates_inventory=False,
)
SYSTEM_SHARE = Indicator(
    "manure_system_share",
    Label("排せつ物管理区分割合", "Manure by management system"),
    "%",
    (ANIMAL, STREAM, SYSTEM),
    FARM_RECORDS,
    presence=Presence.OPTIONAL,
    carry=Carry.BOTH,
    help=Label(
        "家畜種と排せつ物（ふん、尿、混合）ごとに合計が100%になるようにします。鶏は「ふん」だけです。",
        "The shares add up to 100% for each animal's dung, its urine and their mixture. Poultry has dung only.",
    ),
    default="manure_system_share",
    maximum=100,
    additive=False,
    dates_inventory=False,
)

"""The crops of the manual's tables, and the indicators that cultivation and field burning share."""

from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Presence, Statistic
from kuiki.inventory.methods.indicators import ONE_YEAR
from kuiki.labels import Label

AGRICULTURE_MINISTRY = Label("農林水産省", "Ministry of Agriculture, Forestry and Fisheries")
CROP_SURVEY = Statistic(
    Label("作物統計調査（市町村別データ、面積調査、作況調査）", "Crop Survey (municipal data, area and yield surveys)"),
    AGRICULTURE_MINISTRY,
    ONE_YEAR,
)
FARM_RECORDS = Statistic(
    Label("区域で独自に把握した値", "Figures gathered locally"),
    Label("農政担当課、農業協同組合など", "The agriculture department or the farmers' cooperative"),
)

# The crops of table 1-75 that have both a residue ratio and a factor, by their row of table 1-76.
_CROPS = {
    "rice": (Item("rice", "水稲", "paddy rice"),),
    "cereals": (
        Item("wheat", "小麦", "wheat"),
        Item("two_row_barley", "二条大麦", "two-row barley"),
        Item("six_row_barley", "六条大麦", "six-row barley"),
        Item("naked_barley", "裸麦", "naked barley"),
        Item("oats", "えん麦", "oats"),
        Item("rye", "らい麦", "rye"),
    ),
    "pulses": (
        Item("soybean", "大豆", "soybeans"),
        Item("adzuki", "小豆", "adzuki beans"),
        Item("kidney_bean", "いんげんまめ", "kidney beans"),
        Item("pea", "えんどうまめ", "peas"),
        Item("peanut", "らっかせい", "peanuts"),
    ),
    "vegetables": (
        Item("broad_bean", "そらまめ", "broad beans"),
        Item("edamame", "えだまめ", "edamame"),
        Item("green_bean", "さやいんげん", "green beans"),
        Item("strawberry", "いちご", "strawberries"),
        Item("watermelon", "すいか", "watermelons"),
        Item("melon", "メロン", "melons"),
        Item("cucumber", "きゅうり", "cucumbers"),
        Item("tomato", "トマト", "tomatoes"),
        Item("aubergine", "なす", "aubergines"),
        Item("green_pepper", "ピーマン", "green peppers"),
        Item("cabbage", "キャベツ", "cabbage"),
        Item("chinese_cabbage", "はくさい", "Chinese cabbage"),
        Item("spinach", "ほうれんそう", "spinach"),
        Item("welsh_onion", "ねぎ", "Welsh onions"),
        Item("onion", "たまねぎ", "onions"),
        Item("lettuce", "レタス", "lettuce"),
        Item("daikon", "だいこん", "daikon"),
        Item("carrot", "にんじん", "carrots"),
        Item("pumpkin", "かぼちゃ", "pumpkins"),
        Item("komatsuna", "こまつな", "komatsuna"),
        Item("bok_choy", "ちんげんさい", "bok choy"),
        Item("butterbur", "ふき", "butterbur"),
        Item("mitsuba", "みつば", "mitsuba"),
        Item("shungiku", "しゅんぎく", "shungiku"),
        Item("garlic_chives", "にら", "garlic chives"),
        Item("garlic", "にんにく", "garlic"),
        Item("celery", "セルリー", "celery"),
        Item("cauliflower", "カリフラワー", "cauliflower"),
        Item("broccoli", "ブロッコリー", "broccoli"),
        Item("asparagus", "アスパラガス", "asparagus"),
        Item("turnip", "かぶ", "turnips"),
        Item("burdock", "ごぼう", "burdock"),
        Item("lotus_root", "れんこん", "lotus root"),
        Item("ginger", "しょうが", "ginger"),
    ),
    "sugar_beet": (Item("sugar_beet", "てんさい", "sugar beet"),),
    "sugar_cane": (Item("sugar_cane", "さとうきび", "sugar cane"),),
    "other": (
        Item("maize", "とうもろこし", "maize"),
        Item("buckwheat", "そば", "buckwheat"),
        Item("sweet_potato", "かんしょ", "sweet potatoes"),
        Item("konjac", "こんにゃく", "konjac"),
        Item("taro", "さといも", "taro"),
        Item("potato", "ばれいしょ", "potatoes"),
        Item("yam", "やまのいも", "yams"),
        Item("tea", "茶", "tea"),
        Item("tobacco", "葉たばこ", "leaf tobacco"),
        Item("rapeseed", "なたね", "rapeseed"),
        Item("rush", "いぐさ", "rush"),
    ),
}
CROP = Breakdown("crop", Label("作物", "Crop"), tuple(crop for crops in _CROPS.values() for crop in crops))
BURNING_GROUP_OF = {crop: group for group, crops in _CROPS.items() for crop in crops}
BURNING_GROUP = Breakdown(
    "burning_group",
    Label("農作物の種類", "Kind of crop"),
    (
        Item("rice", "稲", "rice"),
        Item("cereals", "麦類", "wheat, barley, oats and rye"),
        Item("pulses", "豆類", "pulses"),
        Item("vegetables", "野菜類", "vegetables"),
        Item("sugar_beet", "てんさい", "sugar beet"),
        Item("sugar_cane", "さとうきび", "sugar cane"),
        Item("other", "とうもろこし、いも類、その他作物", "maize, tubers and other crops"),
    ),
)
FERTILISED_CROP = Breakdown(
    "fertilised_crop",
    Label("作物種", "Kind of crop"),
    (
        Item("vegetables", "野菜", "vegetables"),
        Item("rice", "水稲", "paddy rice"),
        Item("fruit", "果樹", "fruit trees"),
        Item("tea", "茶樹", "tea"),
        Item("potato", "ばれいしょ", "potatoes"),
        Item("forage", "飼料作物", "forage crops"),
        Item("wheat_barley", "麦", "wheat and barley"),
        Item("buckwheat", "そば", "buckwheat"),
        Item("pulses", "豆類", "pulses"),
        Item("sweet_potato", "かんしょ", "sweet potatoes"),
        Item("mulberry", "桑", "mulberry"),
        Item("tobacco", "たばこ", "tobacco"),
        Item("industrial_crops", "工芸作物（茶樹、桑、たばこを除く）", "other industrial crops"),
    ),
)
# Table 5-32 has other rows than table 1-75 for rice and peas, and more of them.
RESIDUE_OF = {crop: str(crop) for crop in CROP.items} | {
    CROP.by_id["rice"]: "rice_straw",
    CROP.by_id["pea"]: "snow_pea",
}
RESIDUE = Breakdown(
    "residue",
    Label("残さの種類", "Kind of residue"),
    (
        Item("rice_straw", "水稲の稲わら", "rice straw"),
        Item("rice_husk", "水稲のもみがら", "rice husks"),
        Item("rice_roots", "水稲の地下部", "rice roots"),
        *(crop for crop in CROP.items if RESIDUE_OF[crop] == crop),
        Item("snow_pea", "さやえんどう", "snow peas"),
        Item("mizuna", "みずな", "mizuna"),
        Item("grass_feed", "牧草・飼料用", "grass for feed"),
        Item("grass_manure", "牧草・肥料用", "grass for green manure"),
        Item("green_maize_feed", "青刈りとうもろこし・飼料用", "green-cut maize for feed"),
        Item("green_maize_manure", "青刈りとうもろこし・肥料用", "green-cut maize for green manure"),
        Item("sorghum_feed", "ソルガム・飼料用", "sorghum for feed"),
        Item("sorghum_manure", "ソルガム・肥料用", "sorghum for green manure"),
        Item("green_oats_feed", "青刈りえん麦・飼料用", "green-cut oats for feed"),
        Item("green_oats_manure", "青刈りえん麦・肥料用", "green-cut oats for green manure"),
        Item("green_rye_feed", "青刈りらい麦・飼料用", "green-cut rye for feed"),
        Item("green_rye_manure", "青刈りらい麦・肥料用", "green-cut rye for green manure"),
        Item("green_cereals_feed", "その他の青刈りの麦・飼料用", "other green-cut cereals for feed"),
        Item("green_cereals_manure", "その他の青刈りの麦・肥料用", "other green-cut cereals for green manure"),
    ),
)

HARVEST = Indicator(
    "crop_harvest",
    Label("農作物の収穫量", "Harvest"),
    "t",
    (CROP,),
    CROP_SURVEY,
    presence=Presence.OPTIONAL,
    help=Label(
        "統計にも独自の把握にもない作物は、入力しなければ推計の対象外になります。",
        "A crop that neither the statistics nor your own records cover is left out of the estimate.",
    ),
)
BURNED_SHARE = Indicator(
    "field_burned_share",
    Label("残さの焼却割合（野焼き率）", "Share of residue burned in the field"),
    "%",
    (BURNING_GROUP,),
    FARM_RECORDS,
    carry=Carry.BOTH,
    help=Label(
        "焼却されなかった残さは、すき込まれたものとして耕作の推計に使います。",
        "What is not burned counts as ploughed in, under cultivation.",
    ),
    default="field_burned_share",
    maximum=100,
    additive=False,
    dates_inventory=False,
)

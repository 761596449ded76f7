"""The tree species of table 1-119."""

from kuiki.inventory.methods.catalogue import Breakdown, Item
from kuiki.labels import Label

CONIFERS = (
    Item("sugi", "スギ", "Japanese cedar"),
    Item("hinoki", "ヒノキ", "hinoki cypress"),
    Item("sawara", "サワラ", "sawara cypress"),
    Item("red_pine", "アカマツ", "Japanese red pine"),
    Item("black_pine", "クロマツ", "Japanese black pine"),
    Item("hiba", "ヒバ", "hiba"),
    Item("larch", "カラマツ", "Japanese larch"),
    Item("momi_fir", "モミ", "momi fir"),
    Item("sakhalin_fir", "トドマツ", "Sakhalin fir"),
    Item("hemlock", "ツガ", "Japanese hemlock"),
    Item("yezo_spruce", "エゾマツ", "Yezo spruce"),
    Item("sakhalin_spruce", "アカエゾマツ", "Sakhalin spruce"),
    Item("podocarp", "マキ", "podocarp"),
    Item("yew", "イチイ", "Japanese yew"),
    Item("ginkgo", "イチョウ", "ginkgo"),
    Item("exotic_conifer", "外来針葉樹", "exotic conifers"),
    Item("other_conifer", "その他針葉樹（樹種不明を含む）", "other or unknown conifers"),
)
BROADLEAVES = (
    Item("beech", "ブナ", "beech"),
    Item("evergreen_oak", "カシ", "evergreen oak"),
    Item("chestnut", "クリ", "chestnut"),
    Item("sawtooth_oak", "クヌギ", "sawtooth oak"),
    Item("oak", "ナラ", "deciduous oak"),
    Item("poplar", "ドロノキ", "Japanese poplar"),
    Item("alder", "ハンノキ", "alder"),
    Item("elm", "ニレ", "elm"),
    Item("zelkova", "ケヤキ", "zelkova"),
    Item("katsura", "カツラ", "katsura"),
    Item("magnolia", "ホオノキ", "Japanese bigleaf magnolia"),
    Item("maple", "カエデ", "maple"),
    Item("cork_tree", "キハダ", "Amur cork tree"),
    Item("linden", "シナノキ", "linden"),
    Item("castor_aralia", "センノキ", "castor aralia"),
    Item("paulownia", "キリ", "paulownia"),
    Item("exotic_broadleaf", "外来広葉樹", "exotic broadleaves"),
    Item("birch", "カンバ", "birch"),
    Item("other_broadleaf", "その他広葉樹（樹種不明を含む）", "other or unknown broadleaves"),
)
SPECIES = Breakdown("species", Label("樹種", "Species"), (*CONIFERS, *BROADLEAVES))

_NORTH = ("01", "02", "03", "04", "05", "06", "07", "09", "10", "11", "15", "16", "19", "20", "21", "22")
_CONIFER_ROWS = dict.fromkeys(_NORTH, "north") | {"47": "okinawa"}
_BROADLEAF_ROWS = {
    **dict.fromkeys(("12", "13", "39", "40", "42", "46", "47"), "coastal"),
    **dict.fromkeys(("24", "30", "41", "43", "44", "45"), "evergreen"),
}


def table_rows(prefecture: str) -> dict[Item, str]:
    """Each species' row of table 1-119; that of the "other" species depends on the prefecture."""
    regions = {"other_conifer": _CONIFER_ROWS, "other_broadleaf": _BROADLEAF_ROWS}
    return {
        species: f"{species}_{regions[species].get(prefecture, 'elsewhere')}" if species in regions else str(species)
        for species in SPECIES.items
    }

"""The ten activities of table 1-67, with the factors of tables 5-22 to 5-24."""

from collections.abc import Iterable

from kuiki.formulas import Quantity, total
from kuiki.inventory.methods.activity_rows import OPERATORS, Activity, activity_axis, activity_emissions, gas_from
from kuiki.inventory.methods.catalogue import Indicator, Item, Presence
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label

# Masses by source and gas. A source is the smallest thing that a detailed method can replace.
Leaks = dict[tuple[str, str], Quantity]

_CH4, _BOTH, _ALL = ("CH4",), ("CO2", "CH4"), ("CO2", "CH4", "N2O")


def _row(item: Item, gases: tuple[str, ...], family: str, *members: str) -> Activity:
    suffixes = [f"/{member}" for member in members] or [""]
    return Activity(item, {gas: [f"{family}_{gas.lower()}{suffix}" for suffix in suffixes] for gas in gases})


def _coal(kind: str, japanese: str, english: str) -> list[Activity]:
    item = Item(f"{kind}_coal", japanese, english, "t")
    return [_row(item, _BOTH, "coal_leak", f"{kind}/mining", f"{kind}/post_mining")]


def _wells(member: str, japanese: str, english: str, gases: tuple[str, ...] = _BOTH) -> list[Activity]:
    return [_row(Item(f"well_{member}", japanese, english, "well"), gases, "well_leak", member)]


def _crude(member: str, japanese: str, english: str, gases: tuple[str, ...] = _BOTH) -> Activity:
    item = Item(f"crude_{member}", f"原油生産量：{japanese}", f"crude oil produced {english}", "kL")
    return _row(item, gases, "crude_leak", member)


def _gas(member: str, japanese: str, english: str, gases: tuple[str, ...] = _BOTH) -> Activity:
    item = Item(f"gas_{member}", f"天然ガス生産量：{japanese}", f"natural gas produced {english}", "m3")
    return _row(item, gases, "natural_gas_leak", member)


def _carried(member: str, japanese: str, english: str) -> Activity:
    return _row(Item(f"transport_{member}", japanese, english, "kL"), _BOTH, "crude_transport", member)


def _refinery(member: str, japanese: str, english: str) -> Activity:
    return _row(Item(member, japanese, english, "kL"), _CH4, "crude_refining", member)


def _gas_works(member: str, japanese: str, english: str) -> list[Activity]:
    item = Item(f"gas_works_{member}", f"都市ガスの原料使用量：{japanese}", f"{english} made into city gas", "PJ")
    return [_row(item, _CH4, "city_gas_making", member)]


SOURCES: dict[str, list[Activity]] = {
    "underground_coal": _coal("underground", "石炭生産量：坑内掘", "coal mined underground"),
    "open_cut_coal": _coal("open_cut", "石炭生産量：露天掘", "coal mined by open cut"),
    "drilling": _wells("drilling", "試掘した坑井数", "exploratory wells drilled"),
    "testing": _wells("testing", "性状に関する試験をした坑井数", "wells tested", _ALL),
    "crude_production": [
        _crude("onshore", "陸上の坑井", "onshore"),
        _crude("offshore", "海上の坑井", "offshore"),
        _crude("venting", "うち通気弁のある坑井", "at wells that vent"),
        _crude("flaring", "うち随伴ガスを焼却する坑井", "at wells that flare", _ALL),
    ],
    "gas_production": [
        _gas("onshore", "陸上の坑井", "onshore"),
        _gas("offshore", "海上の坑井", "offshore"),
        _gas("venting", "うち通気弁のある坑井", "at wells that vent", ("CO2",)),
        _gas("processing", "うち処理施設で処理する量", "and then processed"),
        _gas("extraction_flaring", "うち採掘時に随伴ガスを焼却する量", "with flaring at extraction", _ALL),
        _gas("processing_flaring", "うち処理時に随伴ガスを焼却する量", "with flaring at processing", _ALL),
    ],
    "servicing": _wells("servicing", "点検の対象となる生産井の数", "producing wells serviced"),
    "refining": [
        _refinery("crude_refining", "原油の精製量", "crude oil refined"),
        _refinery("crude_storage", "製油所での原油の貯蔵量", "crude oil stored at refineries"),
        _refinery("condensate_refining", "コンデンセートの精製量", "condensate refined"),
        _refinery("condensate_storage", "製油所でのコンデンセートの貯蔵量", "condensate stored at refineries"),
    ],
    "crude_transport": [
        _carried("pipeline", "原油の輸送量：パイプライン", "crude oil carried by pipeline"),
        _carried("other", "原油の輸送量：パイプライン以外", "crude oil carried otherwise"),
    ],
    "condensate_transport": [_carried("condensate", "コンデンセートの輸送量", "condensate carried")],
    "gas_transport": [
        _row(Item("gas_transport", "天然ガスの輸送量", "natural gas carried", "m3"), _CH4, "natural_gas_transport")
    ],
    "gas_works_lng": _gas_works("lng", "液化天然ガス", "LNG"),
    "gas_works_natural_gas": _gas_works("natural_gas", "天然ガス", "natural gas"),
    "city_gas_supply": [
        _row(Item("city_gas_supply", "都市ガスの供給量", "city gas supplied", "1000m3"), _CH4, "city_gas_supply")
    ],
    "charcoal": [_row(Item("charcoal", "木炭の製造量", "charcoal made", "t"), ("CH4", "N2O"), "charcoal_making")],
    "geothermal": [
        _row(Item("geothermal_steam", "地熱発電施設の蒸気生産量", "geothermal steam", "t"), _BOTH, "geothermal_steam")
    ],
}
_ACTIVITIES = [activity for activities in SOURCES.values() for activity in activities]
_SOURCE_OF = {str(activity.item): source for source, activities in SOURCES.items() for activity in activities}

FUGITIVE_ACTIVITY = Indicator(
    "fugitive_activity",
    Label("燃料からの漏出の活動量", "Activity with fugitive emissions"),
    "t",
    (activity_axis(_ACTIVITIES),),
    OPERATORS,
    presence=Presence.OPTIONAL,
    help=Label(
        "区域内にある活動だけ入力します。「うち」の行には、陸上・海上の生産量のうち該当する量を重ねて入力します。"
        "ガスの体積は25℃・1バールの値です。",
        "Enter only what the area has. Production that is vented, flared or processed is entered again in those rows, "
        "as well as under onshore or offshore. Gas volumes are at 25 °C and 1 bar.",
    ),
)


_SUMS = {
    "crude_production": Label("原油の生産全体", "crude oil production in all"),
    "gas_production": Label("天然ガスの生産全体", "natural gas production in all"),
    "refining": Label("原油の精製・貯蔵", "refining and storage"),
    "crude_transport": Label("原油の輸送", "carrying crude oil"),
    "city_gas_supply": Label("都市ガスの供給", "city gas supply"),
}


def by_source(masses: Iterable[tuple[str, str, Quantity]]) -> Leaks:
    """Add up masses, each given with its source and gas."""
    parts: dict[tuple[str, str], list[Quantity]] = {}
    for source, gas, mass in masses:
        parts.setdefault((source, gas), []).append(mass)
    return {
        (source, gas): gas_from(total(each), gas, _SUMS[source]) if len(each) > 1 else each[0]
        for (source, gas), each in parts.items()
    }


def activity_leaks(data: Inputs) -> Leaks:
    masses = activity_emissions(data, FUGITIVE_ACTIVITY, _ACTIVITIES)
    return by_source((_SOURCE_OF[activity], gas, mass) for activity, gas, mass in masses)

"""Geothermal steam, plant by plant, as in the national inventory's sheet 1.B.2.d."""

import re
import unicodedata
from typing import NamedTuple

from kuiki.factors.gases import GASES
from kuiki.formulas import Key, Member, Quantity, interpolate, is_absent, total
from kuiki.formulas.quantity import choose
from kuiki.inventory.methods.activity_rows import OPERATORS, gas_from, not_occurring
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Option, Presence, Statistic, Upward
from kuiki.inventory.methods.fugitive.activity import Leaks
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label

PLANTS = {
    english.lower().replace(" ", "_"): Member(english.lower().replace(" ", "_"), japanese, english)
    for japanese, english in (
        ("松川", "Matsukawa"),
        ("大岳", "Otake"),
        ("大沼", "Onuma"),
        ("鬼首", "Onikobe"),
        ("八丁原1号", "Hatchobaru 1"),
        ("八丁原2号", "Hatchobaru 2"),
        ("葛根田1号", "Kakkonda 1"),
        ("葛根田2号", "Kakkonda 2"),
        ("杉乃井", "Suginoi"),
        ("森", "Mori"),
        ("霧島国際ホテル", "Kirishima Kokusai Hotel"),
        ("上の岱", "Uenotai"),
        ("山川", "Yamagawa"),
        ("澄川", "Sumikawa"),
        ("柳津西山", "Yanaizu Nishiyama"),
        ("大霧", "Ogiri"),
        ("滝上", "Takigami"),
        ("八丈島", "Hachijojima"),
        ("九重", "Kuju"),
        ("わいた", "Waita"),
        ("山葵沢", "Wasabizawa"),
    )
}
LISTED_PLANTS = Option(
    "geothermal_listed_plants",
    Label("区域内にある地熱発電所", "Geothermal plants in the area"),
    tuple(PLANTS.values()),
    Label(
        "国のインベントリに載っている発電所です。選ぶと1990～2022年度の値が入ります。出典に所在地はないため、"
        "区域内にあることを確かめてください。一覧にない発電所は、名前を付けて入力します。",
        "The plants of the national inventory, each with its values for FY1990–2022. The source gives no locations, "
        "so check that a plant is in the area. Enter any other plant under a name of your own.",
    ),
    multiple=True,
)
PLANT = Breakdown("plant", Label("発電所", "Plant"))
CYCLE = Breakdown(
    "cycle",
    Label("発電方式", "Cycle"),
    (Item("steam", "蒸気発電", "steam or flash"), Item("binary", "バイナリー発電", "binary")),
)
_SURVEY = Statistic(
    Label("地熱発電の現状と動向、または発電事業者への照会", "Status and Trends of Geothermal Power, or the operator"),
    Label("火力原子力発電技術協会", "Thermal and Nuclear Power Engineering Society"),
)
STEAM_RATE = Indicator(
    "geothermal_steam_rate",
    Label("単位時間当たり蒸気生産量", "Steam produced an hour"),
    "t/h",
    (PLANT, CYCLE),
    _SURVEY,
    presence=Presence.OPTIONAL,
    upward=Upward.GATHER,
    help=Label(
        "間の年度は内挿し、最後の年度の値は据え置きます。運転開始の前年度と廃止した年度には「NO」を入力してください。"
        "一覧で選んだ発電所と同じ名前で入力すると、その年度の値を置き換えます。",
        "A gap is interpolated and the last year is held, so enter NO for the year before a plant opened and the year "
        "it closed. A value under the name of a plant picked from the list replaces that year's.",
    ),
)
HOURS = Indicator(
    "geothermal_hours",
    Label("生産井の年間稼働時間", "Hours the wells ran"),
    "h",
    (PLANT,),
    _SURVEY,
    presence=Presence.OPTIONAL,
    upward=Upward.GATHER,
    maximum=366 * 24,
    additive=False,
    help=Label("発電所の年間発電時間で代用できます。", "The hours that the plant generated will do."),
)


def _share(name: str, label: Label) -> Indicator:
    return Indicator(
        f"geothermal_{name}_share",
        label,
        "%",
        (PLANT,),
        OPERATORS,
        presence=Presence.ROSTER,
        carry=Carry.BOTH,
        upward=Upward.GATHER,
        maximum=100,
        additive=False,
        dates_inventory=False,
        help=Label("分からなければ空欄のままで、国の平均値を使います。", "Leave it empty to use the national mean."),
    )


SHARES = {
    "gas": _share("gas", Label("蒸気中の非凝縮性ガスの体積分率", "Non-condensable gas in the steam, by volume")),
    "co2": _share("co2", Label("非凝縮性ガス中のCO₂の体積分率", "CO₂ in the non-condensable gas, by volume")),
    "ch4": _share("ch4", Label("非凝縮性ガス中のCH₄の体積分率", "CH₄ in the non-condensable gas, by volume")),
}
GEOTHERMAL_GASES = ("CO2", "CH4")
GEOTHERMAL = Label("地熱発電の蒸気", "geothermal steam")
_MEAN_USED = Label(
    "この発電所の値がないため、国のインベントリの平均値を使っています。値を入力すると置き換わります。",
    "The plant has no value, so the national inventory's mean is used. A value of its own replaces it.",
)
_BINARY = Label(
    "{plant}はバイナリー発電で、蒸気中のガスを大気に放出しません", "{plant} is a binary plant and releases no gas"
)


class Plant(NamedTuple):
    name: Label
    rate: Quantity
    hours: Quantity
    shares: dict[str, Quantity]

    def steam(self) -> Quantity:
        label = Label("蒸気生産量（{plant}）", "Steam produced ({plant})").format(plant=self.name)
        return (self.rate * self.hours).to("t").named(label)

    def factor(self, data: Inputs, gas: str) -> Quantity:
        """The gas's share of the steam by volume, turned into a share by mass."""
        names = {"gas": GASES[gas].label, "plant": self.name}
        by_volume = (self.shares["gas"] * self.shares[gas.lower()]).named(
            Label("蒸気中の{gas}の体積分率（{plant}）", "{gas} in the steam, by volume ({plant})").format(**names)
        )
        by_mass = by_volume * data.factor(f"geothermal_{gas.lower()}_density") / data.factor("geothermal_steam_density")
        return by_mass.to(f"t-{gas}/t").named(
            Label("{gas}排出係数（{plant}）", "{gas} factor ({plant})").format(**names)
        )

    def emission(self, data: Inputs, gas: str) -> Quantity:
        return gas_from(self.steam() * self.factor(data, gas), gas, self.name)


def listed_plant(data: Inputs, plant: str) -> Plant:
    return Plant(
        PLANTS[plant].label,
        data.factor(f"geothermal_steam_rate/{plant}", unit="t/h"),
        data.factor(f"geothermal_hours/{plant}", unit="h"),
        {name: data.factor(f"geothermal_{name}_share/{plant}", unit="%") for name in SHARES},
    )


def geothermal_leaks(data: Inputs) -> Leaks:
    plants, binary = _plants(data)
    leaks = {}
    for gas in GEOTHERMAL_GASES:
        parts = [plant.emission(data, gas) for plant in plants]
        parts += [not_occurring(f"t-{gas}", _BINARY.format(plant=name)) for name in binary]
        leaks["geothermal", gas] = gas_from(total(parts, f"t-{gas}"), gas, GEOTHERMAL)
    return leaks


def _plants(data: Inputs) -> tuple[list[Plant], list[Label]]:
    """The plants that release gas, each once, and the names of the binary ones."""
    years = sorted({*data.years, *data.years_with(STEAM_RATE), *data.years_with(HOURS)})
    plants = {plant: listed_plant(data, plant) for plant in data.options(LISTED_PLANTS)}
    picked = {_plain(text): plant for plant in plants for text in (PLANTS[plant].label.ja, PLANTS[plant].label.en)}
    rates, hours = data.local(STEAM_RATE, years=years), data.local(HOURS, years=years)
    shares = {name: data.local(indicator) for name, indicator in SHARES.items()}
    own, binary = [], []
    for name in dict.fromkeys(name for figure in (rates, hours, *shares.values()) for name in figure.axes["plant"]):
        rate, running = rates.pick(plant=name, cycle="steam"), hours.pick(plant=name)
        if same := picked.get(_plain(name)):
            listed = plants[same]
            plants[same] = Plant(
                listed.name,
                rate.pick(year=data.years).otherwise(listed.rate),
                running.pick(year=data.years).otherwise(listed.hours),
                {part: share.pick(plant=name).otherwise(listed.shares[part]) for part, share in shares.items()},
            )
        elif is_absent(rate) and not is_absent(rates.pick(plant=name, cycle="binary")):
            binary.append(name.label)
        else:
            means = {
                part: share.pick(plant=name).otherwise(data.factor(f"geothermal_default_{part}_share"), _MEAN_USED)
                for part, share in shares.items()
            }
            own.append(Plant(name.label, _filled(data, rate), _filled(data, running), means))
    return [*plants.values(), *own], binary


def _filled(data: Inputs, series: Quantity) -> Quantity:
    """Interpolate gaps and hold the last year. The years before the first stay missing, unless that one is NO."""
    series = series.required()
    filled = interpolate(series, data.years, after="hold")
    held = interpolate(series, data.years, before="hold", after="hold")
    return choose([filled, held], held.axes, held.grid.keys == int(Key.NO))


def _plain(name: str) -> str:
    """A plant's name without the words and marks that people add to it."""
    text = unicodedata.normalize("NFKC", name).lower()
    return re.sub(r"\[\d+\]$|地熱|発電所|機$|geothermal|power|plant|station|[\s_]", "", text)

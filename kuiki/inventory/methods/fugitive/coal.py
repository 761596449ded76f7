"""Coal mines: the national inventory's sheet 1.B.1.a.i, and its energy chapter for open cut."""

import re
import unicodedata
from collections.abc import Mapping

from kuiki.formulas import Quantity, constant, is_absent, missing, nothing, total
from kuiki.formulas.quantity import choose
from kuiki.inventory.methods.activity_rows import OPERATORS, gas_from, less_recovered, not_occurring
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Presence, Statistic, Upward
from kuiki.inventory.methods.fugitive.activity import Leaks
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label

MINE = Breakdown("mine", Label("炭鉱", "Mine"))
STAGE = Breakdown(
    "stage",
    Label("工程", "Stage"),
    (
        Item("mining", "採掘時", "mining"),
        Item("post_mining", "採掘後工程", "post-mining"),
        Item("closed", "閉山後", "after closure"),
    ),
)
CLOSURE = Breakdown("closure", Label("閉山した年度（西暦）", "Fiscal year of closure"))
FLOODING = Breakdown(
    "flooding",
    Label("水没の有無", "Flooding"),
    (Item("dry", "水没なし・不明", "not flooded, or not known"), Item("flooded", "水没あり", "flooded")),
)


def _by_mine(name: str, label: Label, unit: str, hint: Label, *more: Breakdown, presence: Presence) -> Indicator:
    return Indicator(name, label, unit, (MINE, *more), OPERATORS, presence, upward=Upward.GATHER, help=hint)


_RAW_COAL = Label(
    "選炭前の原炭の量です。採掘のない年度は「NO」を入力します。",
    "Raw coal, before washing. Enter NO for a year with no mining.",
)
UNDERGROUND_COAL = _by_mine(
    "underground_coal",
    Label("坑内掘の石炭生産量", "Coal mined underground"),
    "t",
    _RAW_COAL,
    presence=Presence.OPTIONAL,
)
OPEN_CUT_COAL = _by_mine(
    "open_cut_coal", Label("露天掘の石炭生産量", "Coal mined by open cut"), "t", _RAW_COAL, presence=Presence.OPTIONAL
)
MEASURED_METHANE = _by_mine(
    "mine_methane_measured",
    Label("採掘時のCH₄総排出量の実測値", "CH₄ measured in mining, before recovery"),
    "m3",
    Label(
        "回収量を含む、20℃・1気圧の体積です。実測値がなければ、全国平均の排出係数を使います。",
        "The volume at 20 °C and 1 atm, with what is recovered. With no measurement the national factor is used.",
    ),
    presence=Presence.ROSTER,
)
RECOVERED_METHANE = _by_mine(
    "mine_methane_recovered",
    Label("坑内掘炭鉱のCH₄回収量", "CH₄ recovered at underground mines"),
    "m3",
    Label("利用または焼却した量（20℃・1気圧）です。", "What was used or flared, at 20 °C and 1 atm."),
    STAGE,
    presence=Presence.OPTIONAL,
)
CLOSED_MINES = Indicator(
    "closed_mines",
    Label("閉山した坑内掘炭鉱の数", "Underground mines closed"),
    "mine",
    (CLOSURE, FLOODING),
    Statistic(
        Label("石炭政策史、市町村史", "History of Coal Policy, or the local history"),
        Label("石炭フロンティア機構", "Japan Coal Frontier Organization"),
    ),
    presence=Presence.ROSTER,
    carry=Carry.BOTH,
    upward=Upward.GATHER,
    dates_inventory=False,
    help=Label(
        "閉山した年度（例：1965）ごとの数を、どれか1つの年度に入力すれば全年度に使います。海底炭鉱は水没ありとします。",
        "The number for each year of closure (such as 1965), entered under any one year, serves all years. "
        "Mines under the sea count as flooded.",
    ),
)

UNDERGROUND = Label("坑内掘", "underground mines")
OPEN_CUT = Label("露天掘", "open-cut mines")
CLOSED = Label("閉山炭鉱", "closed mines")
_AT_STAGE = Label("{mine}・{stage}", "{mine}, {stage}")
_NOT_MEASURED = Label(
    "実測値がないため、全国平均の排出係数で求めています。", "With no measurement, the national mean factor is used."
)
_NOT_A_YEAR = Label(
    "閉山した年度「{text}」を読めません。{first}年以降の西暦4桁で入力してください",
    "The year of closure “{text}” cannot be read. Give four digits, from {first} on",
)
_LEAKING_SHARE = "closed_mine_leaking_share"


def seam_co2(data: Inputs, methane: Quantity) -> Quantity:
    """The CO2 that leaves the seam with a mass of methane, or with a volume of it."""
    volume = methane if methane.unit.converts_to("m3") else methane / data.factor("mine_ch4_density")
    return volume * data.factor("mine_co2_to_ch4") * data.factor("mine_co2_density")


def methane_mass(data: Inputs, volume: Quantity) -> Quantity:
    return volume * data.factor("mine_ch4_density")


def underground(
    data: Inputs, name: Label, coal: Quantity, measured: Quantity, recovered: Mapping[str, Quantity]
) -> dict[str, list[Quantity]]:
    """By gas, mining and post-mining. Recovery takes away methane only."""
    mining = coal * data.factor("underground_mining_ch4")
    if not is_absent(measured):
        mining = methane_mass(data, measured).otherwise(mining, _NOT_MEASURED)
    post_mining = methane_mass(data, coal * data.factor("underground_post_mining_volume"))
    masses: dict[str, list[Quantity]] = {"CO2": [], "CH4": []}
    for stage, methane in (("mining", mining), ("post_mining", post_mining)):
        source = _AT_STAGE.format(mine=name, stage=STAGE.member(stage).label)
        for gas, mass in _net(data, methane, recovered.get(stage, nothing("m3")), source).items():
            masses[gas].append(mass)
    return masses


def open_cut(data: Inputs, name: Label, coal: Quantity) -> dict[str, list[Quantity]]:
    return {
        gas: [
            gas_from(coal * data.factor(f"{family}/{stage}"), gas, _AT_STAGE.format(mine=name, stage=stage.label))
            for stage in STAGE.only(["mining", "post_mining"]).items
        ]
        for gas, family in (("CO2", "coal_leak_co2/open_cut"), ("CH4", "open_cut_ch4"))
    }


def closed(data: Inputs, dry_mines: Mapping[str, Quantity], recovered: Quantity) -> dict[str, Quantity]:
    """E = N × F × ER × (1 + aT)^b × CF − R, for the mines that are not flooded, by their year of closure."""
    volume = total([_closed_volume(data, text, mines) for text, mines in dry_mines.items()], "m3")
    volume = volume.named(Label("閉山炭鉱からのCH₄（体積）", "CH₄ from closed mines, by volume"))
    return _net(data, methane_mass(data, volume), recovered, CLOSED)


def _closed_volume(data: Inputs, text: str, mines: Quantity) -> Quantity:
    periods = sorted(int(key.rpartition("_")[2]) for key in data.factor_keys(_LEAKING_SHARE))
    # A prefecture's list has each municipality's code after the year.
    found = re.fullmatch(r"(\d{4})(?:年度?)?(?:\[\d+\])*", unicodedata.normalize("NFKC", text).strip())
    if not found or int(found[1]) < periods[0]:
        return missing("m3", _NOT_A_YEAR.format(text=text, first=periods[0]))
    year = int(found[1])
    share = data.factor(f"{_LEAKING_SHARE}/from_{max(start for start in periods if start <= year)}")
    age = data.year - constant(year, label=Label.plain(str(year)))
    age = age.named(Label("閉山からの年数", "Years since closure"))
    decay = (1 + data.factor("closed_mine_decay_rate") * age) ** data.factor("closed_mine_decay_exponent")
    decay = decay.named(Label("排出量の減少係数", "Decay factor"))
    volume = (mines * share * data.factor("closed_mine_ch4_volume") * decay).to("m3")
    not_yet = not_occurring("m3", Label("閉山前", "Not yet closed"))
    name = Label("{year}年度に閉山した炭鉱からのCH₄（体積）", "CH₄ from mines closed in FY{year}, by volume")
    return choose([volume, not_yet], volume.axes, age.grid.spread(volume.axes)[0] < 0).named(name.format(year=year))


def _net(data: Inputs, methane: Quantity, recovered: Quantity, source: Label) -> dict[str, Quantity]:
    methane = methane.to("t-CH4")
    if not is_absent(recovered):
        methane = methane.named(
            Label("回収前のCH₄（{source}）", "CH₄ before recovery ({source})").format(source=source)
        )
    return {
        "CO2": gas_from(seam_co2(data, methane), "CO2", source),
        "CH4": gas_from(less_recovered(methane, methane_mass(data, recovered), source), "CH4", source),
    }


def coal_leaks(data: Inputs) -> Leaks:
    deep, surface = data.local(UNDERGROUND_COAL), data.local(OPEN_CUT_COAL)
    measured, recovered, closures = (
        data.local(MEASURED_METHANE),
        data.local(RECOVERED_METHANE),
        data.local(CLOSED_MINES),
    )
    working = ("mining", "post_mining")
    recovering = [mine for mine in recovered.axes["mine"] if not is_absent(recovered.pick(mine=mine, stage=working))]
    # A mine with a measurement or recovery but no production is named as missing, not passed over.
    deep_mines = [
        underground(
            data,
            mine.label,
            deep.pick(mine=mine).required(),
            measured.pick(mine=mine),
            {stage: recovered.pick(mine=mine, stage=stage) for stage in working},
        )
        for mine in dict.fromkeys([*deep.axes["mine"], *measured.axes["mine"], *recovering])
    ]
    surface_mines = [open_cut(data, mine.label, surface.pick(mine=mine)) for mine in surface.axes["mine"]]
    dry = {text: closures.pick(closure=text, flooding="dry") for text in closures.axes["closure"]}
    abandoned = closed(
        data,
        {text: mines for text, mines in dry.items() if not is_absent(mines)},
        recovered.pick(stage="closed").sum("mine"),
    )
    leaks = {}
    for gas, mass in abandoned.items():
        leaks["closed_mines", gas] = mass
        if "flooded" in closures.axes["flooding"]:
            reason = Label("水没した炭鉱からの排出はありません", "Flooded mines emit nothing")
            leaks["flooded_mines", gas] = not_occurring(f"t-{gas}", reason)
        for source, name, mines in (
            ("underground_coal", UNDERGROUND, deep_mines),
            ("open_cut_coal", OPEN_CUT, surface_mines),
        ):
            leaks[source, gas] = gas_from(total([part for mine in mines for part in mine[gas]], f"t-{gas}"), gas, name)
    return leaks

"""Japan's own figures, worked out from the bundled series by the formulas that a municipality uses."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from kuiki.factors.gases import GASES
from kuiki.factors.table import Factors, FactorTable
from kuiki.formulas import Quantity, nothing, stack, total
from kuiki.inventory.methods.catalogue import NO_TEXT
from kuiki.inventory.methods.dataset import Geography, MemoryDataset, Region
from kuiki.inventory.methods.figures import Figures
from kuiki.inventory.methods.fugitive import coal
from kuiki.inventory.methods.fugitive.geothermal import GEOTHERMAL_GASES, PLANTS, listed_plant
from kuiki.inventory.methods.fugitive.oil_and_gas import TERMS, term_emissions, wells_tested
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label

JAPAN = Region("00", Label("全国", "Japan"), "nation")


@dataclass(frozen=True)
class Comparison:
    """Our figures and the printed ones, along the years or along the plants."""

    id: str
    label: Label
    ours: Quantity
    printed: Quantity | None
    printed_in: Label = NO_TEXT
    note: Label = NO_TEXT

    @property
    def axis(self) -> str:
        (name,) = self.ours.axes
        return name

    def rows(self) -> Iterator[tuple[Any, float | None, float | None]]:
        for member in self.ours.axes[self.axis]:
            place = {self.axis: member}
            yield member, self.ours.at(**place), None if self.printed is None else self.printed.at(**place)


@dataclass(frozen=True)
class Topic:
    label: Label
    years: Sequence[int]
    build: Callable[[Inputs], Iterator[Comparison]]

    def comparisons(self, table: FactorTable) -> dict[str, Comparison]:
        data = Inputs(Figures(MemoryDataset(), Geography([JAPAN])), Factors(table), [JAPAN.code], self.years)
        return {comparison.id: comparison for comparison in self.build(data)}


def _compare(name: str, label: Label, unit: str, ours: Quantity, printed: Quantity | None, *texts: Label) -> Comparison:
    return Comparison(
        name, label, ours.to(unit).named(label), None if printed is None else printed.to(unit).named(texts[0]), *texts
    )


def _table(number: str) -> Label:
    return Label(f"算定方法資料 表{number}", f"Method sheet, table {number}")


_TABLE_3_32 = Label("インベントリ報告書（2010年）表3-32", "Inventory report of 2010, table 3-32")
_ROUNDED_FRACTIONS = Label(
    "ガスの体積分率は丸めて公表されています。0.1%未満の発電所は有効数字が1桁のため、差が大きく出ます。",
    "The gas fractions are printed rounded. Under 0.1% they have one significant figure, so those plants differ most.",
)


def _geothermal(data: Inputs) -> Iterator[Comparison]:
    plants = {member: listed_plant(data, member) for member in PLANTS.values()}
    steam = stack("plant", {member: plant.steam() for member, plant in plants.items()})
    printed_steam = data.factor("printed_geothermal_steam", "plant")
    printed_factors = {
        gas: data.factor(f"printed_geothermal_{gas.lower()}_factor", "plant") for gas in GEOTHERMAL_GASES
    }
    for gas, printed in printed_factors.items():
        yield _compare(
            gas.lower(),
            Label("{gas}排出量（21発電所の合計）", "{gas} from all 21 plants").format(gas=GASES[gas].label),
            f"t-{gas}",
            total(plant.emission(data, gas) for plant in plants.values()),
            (printed_steam * printed).sum("plant"),
            Label(
                "算定方法資料 表5の蒸気生産量×表2の排出係数", "Method sheet, steam of table 5 times factors of table 2"
            ),
            Label(
                "出典は排出量をグラフでしか示していないため、公表された蒸気生産量と排出係数の積と比べています。",
                "The sheet shows emissions only as a graph, so ours stand beside its printed steam times its factors.",
            ),
        )
    label = Label("蒸気生産量（21発電所の合計）", "Steam from all 21 plants")
    yield _compare("steam", label, "kt", steam.sum("plant"), printed_steam.sum("plant"), _table("5"))
    for gas, printed in printed_factors.items():
        label = Label("発電所別の{gas}排出係数", "{gas} factor of each plant").format(gas=GASES[gas].label)
        factors = stack("plant", {member: plant.factor(data, gas) for member, plant in plants.items()})
        yield _compare(f"{gas.lower()}_factor", label, f"t-{gas}/t", factors, printed, _table("2"), _ROUNDED_FRACTIONS)
    for member in plants:
        label = Label("蒸気生産量：{plant}", "Steam: {plant}").format(plant=member.label)
        ours, printed = steam.pick(plant=member), printed_steam.pick(plant=member)
        yield _compare(f"steam_{member}", label, "kt", ours, printed, _table("5"))


def _coal(data: Inputs) -> Iterator[Comparison]:
    deep, recovered = data.factor("national_underground_coal"), data.factor("national_mine_ch4_recovered")
    working = coal.underground(data, coal.UNDERGROUND, deep, nothing("m3"), {"mining": recovered})
    surface = coal.open_cut(data, coal.OPEN_CUT, data.factor("national_open_cut_coal"))
    dry = data.factor("national_closed_mines", "closure") - data.factor("national_flooded_mines", "closure")
    closed = coal.closed(data, {year: dry.pick(closure=year) for year in dry.axes["closure"]}, nothing("m3"))
    factor = data.factor("underground_mining_ch4")
    one_digit = Label(
        "2003年度以降の実測値は、有効数字1桁に丸めて公表されています。このため推計には、公表された排出係数を使います。",
        "From FY2003 the measurements are printed to one digit, which is why estimates use the printed factors.",
    )
    graph_only = Label(
        "出典は、この排出量を数値では示していません。", "The sheet prints no figures for these emissions."
    )
    yield _compare(
        "mining",
        Label("坑内掘の採掘時のCH₄総排出量（回収前）", "CH₄ from mining underground, before recovery"),
        "kt-CH4",
        deep * factor,
        data.factor("printed_mine_ch4_mass"),
        _table("1"),
        Label(
            "公表値は千t単位に丸められています。1991～1994年度は実測値がありません。",
            "The printed figures are rounded to whole kilotonnes. FY1991–1994 were not measured.",
        ),
    )
    yield _compare(
        "recovered",
        Label("坑内掘のCH₄回収量", "CH₄ recovered underground"),
        "kt-CH4",
        coal.methane_mass(data, recovered),
        data.factor("printed_mine_ch4_recovered"),
        _table("13"),
    )
    yield _compare(
        "underground",
        Label("坑内掘のCH₄排出量（採掘時＋採掘後工程－回収）", "CH₄ from underground mines, less recovery"),
        "kt-CH4",
        total(working["CH4"]),
        data.factor("printed_fugitive_ch4/underground"),
        _TABLE_3_32,
        Label(
            "この2つは一致しません。計算値は新しい算定方法資料（原炭ベース、改訂後の実測値）により、公表値は2010年の古い方法によります。",
            "These are not meant to agree. Ours follows the newer method sheet (raw coal, revised measurements); "
            "the printed figures follow the method of 2010.",
        ),
    )
    label = Label("露天掘のCH₄排出量", "CH₄ from open-cut mines")
    printed = data.factor("printed_fugitive_ch4/open_cut")
    yield _compare("open_cut", label, "kt-CH4", total(surface["CH4"]), printed, _TABLE_3_32)
    label = Label("閉山炭鉱のCH₄排出量", "CH₄ from closed mines")
    yield _compare("closed", label, "kt-CH4", closed["CH4"], None, NO_TEXT, graph_only)
    label = Label("坑内掘と閉山炭鉱のCO₂排出量", "CO₂ from underground mines, working and closed")
    yield _compare("co2", label, "t-CO2", total([*working["CO2"], closed["CO2"]]), None, NO_TEXT, graph_only)
    yield _compare(
        "ch4_factor",
        Label("採掘時のCH₄排出係数（実測値÷生産量）", "CH₄ factor for mining (measured ÷ produced)"),
        "kg-CH4/t",
        coal.methane_mass(data, data.factor("printed_mine_ch4_volume")) / deep,
        factor,
        _table("1"),
        one_digit,
    )
    label = Label("採掘時のCO₂排出係数", "CO₂ factor for mining")
    printed = data.factor("printed_mining_co2_factor")
    yield _compare("co2_factor", label, "kg-CO2/t", coal.seam_co2(data, factor), printed, _table("2"))


_CATEGORIES = {
    "gas": Label("天然ガス", "natural gas"),
    "oil": Label("石油", "oil"),
    "venting": Label("通気弁", "venting"),
    "flaring": Label("フレアリング", "flaring"),
}


def _oil_and_gas(data: Inputs) -> Iterator[Comparison]:
    amounts = {term.amount: data.factor(f"national_{term.amount}") for term in TERMS if term.amount != "wells_tested"}
    amounts["wells_tested"] = wells_tested(amounts["wells_drilled"], data.factor("national_wells_successful"))
    emissions = list(term_emissions(data, amounts))
    for gas in ("CH4", "CO2", "N2O"):
        for category, name in _CATEGORIES.items():
            if parts := [mass for term, its_gas, mass in emissions if (term.category, its_gas) == (category, gas)]:
                label = Label("{gas}排出量：{name}", "{gas} from {name}").format(gas=GASES[gas].label, name=name)
                printed = data.factor(f"printed_fugitive_{gas.lower()}/{category}")
                yield _compare(f"{category}_{gas.lower()}", label, f"t-{gas}", total(parts), printed, _TABLE_3_32)


TOPICS = {
    "geothermal": Topic(Label("地熱発電", "Geothermal plants"), range(1990, 2023), _geothermal),
    "coal": Topic(Label("炭鉱", "Coal mines"), range(1990, 2022), _coal),
    "oil_and_gas": Topic(
        Label("石油・天然ガス", "Oil and gas"), (1990, 1995, 2000, 2005, 2006, 2007, 2008), _oil_and_gas
    ),
}

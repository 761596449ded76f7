"""The derivations on offer: what each asks for, and how the answers reach its formula. No Django here."""

from kuiki.factors.derivations import carbon_balance, electricity, flue_gas, heat
from kuiki.factors.gases import GASES
from kuiki.factors.table import PUBLICATIONS, bundled_table
from kuiki.formulas import Quantity, is_absent, total
from kuiki.inventory.deriving.sheet import (
    FUEL_UNITS,
    NEEDED,
    Answers,
    Derivation,
    FuelList,
    Number,
    Pick,
    Readings,
    Target,
)
from kuiki.inventory.methods.carriers import FUELS, electricity_factor
from kuiki.inventory.methods.carriers.fuels import name_of
from kuiki.inventory.methods.combustion.furnaces import BURNS_AS, FURNACE, furnace_row
from kuiki.labels import Label, UserError

_PAPER, _CHAPTER = PUBLICATIONS["electricity_heat_paper"], PUBLICATIONS["energy_chapter"]
_KNOWN = Label("上の燃料以外で、排出量が分かっている分のCO₂", "Further CO₂ that is already known in tonnes")
_FUEL = Label("発電に使った燃料", "Fuel burnt for power")
NO_POWER = Label(
    "電源を1つ以上入力してください。CO₂を出さない電源だけの場合は、CO₂の欄に0と入力します。",
    "Enter at least one source of power. If none of them emits, enter 0 as the CO₂.",
)

OWN_FUEL, OWN_CO2 = FuelList("own_fuel", _FUEL), Number("own_co2", _KNOWN, "t-CO2")
OWN_SHARE = Number(
    "own_share",
    Label("発電量のうち、この供給に充てた割合", "Share of its power that went to this supply"),
    "%",
    help=Label(
        "他の事業者への卸売と自家消費の分を除きます。", "Leave out sales to other suppliers and the firm's own use."
    ),
    maximum=100,
    initial=100,
)
WHOLESALE_FUEL, WHOLESALE_CO2 = FuelList("wholesale_fuel", _FUEL), Number("wholesale_co2", _KNOWN, "t-CO2")
WHOLESALE_SHARE = Number(
    "wholesale_share",
    Label("その発電量のうち、受電した割合", "Share of their power that was received"),
    "%",
    maximum=100,
)
RECEIVED = FuelList("received", Label("燃料別の受電電力量", "Power received, by the fuel it was made from"), ("MWh",))
EFFICIENCY = Number("efficiency", Label("発電の熱効率", "Thermal efficiency"), "%", maximum=100)
BOUGHT = Number("bought", Label("排出係数が分かっている購入電力量", "Power bought whose factor is known"), "MWh")
BOUGHT_FACTOR = Number("bought_factor", Label("購入した電気の排出係数", "Factor of the power bought"), "kg-CO2/kWh")
PURCHASED_CO2 = Number("purchased_co2", Label("その他の購入分のCO₂", "CO₂ of other purchases"), "t-CO2")
DELIVERED = Number(
    "delivered",
    Label("販売電力量（需要端）", "Power delivered to customers"),
    "MWh",
    required=True,
    help=Label("水力や太陽光など、CO₂を出さない電源の分も含めます。", "Include power from sources that emit no CO₂."),
)
CONSUMED = Number("consumed", Label("最終消費された電力量", "Power used by final consumers"), "MWh", required=True)
SOLD_ON = Number("sold_on", Label("電気事業者への供給量", "Power sold to utilities"), "MWh")


def _generators(answers: Answers, fuels: FuelList, known: Number, label: Label) -> Quantity:
    return total([*answers.co2(fuels), answers.number(known)], "t-CO2").named(label)


def _general_electricity(answers: Answers) -> Quantity:
    own = _generators(answers, OWN_FUEL, OWN_CO2, Label("自社電源のCO₂", "CO₂ of own plants"))
    wholesale = _generators(answers, WHOLESALE_FUEL, WHOLESALE_CO2, Label("卸供給のCO₂", "CO₂ of wholesalers"))
    efficiency, bought = answers.number(EFFICIENCY, bool(answers.rows(RECEIVED))), answers.number(BOUGHT)
    purchases = [
        *answers.co2(RECEIVED, lambda row: electricity.fuel_for_power(answers.amount(row), efficiency)),
        bought * answers.number(BOUGHT_FACTOR, not is_absent(bought)),
        answers.number(PURCHASED_CO2),
    ]
    purchased = total(purchases, "t-CO2").named(Label("購入した電気のCO₂", "CO₂ of purchased power"))
    if all(map(is_absent, (own, wholesale, purchased))):
        raise UserError(NO_POWER)
    own_share = answers.number(OWN_SHARE, not is_absent(own))
    wholesale_share = answers.number(WHOLESALE_SHARE, not is_absent(wholesale))
    return electricity.general_supplier(
        own, own_share, wholesale, wholesale_share, purchased, answers.number(DELIVERED)
    )


def _other_electricity(answers: Answers) -> Quantity:
    co2 = _generators(answers, OWN_FUEL, OWN_CO2, Label("発電に伴うCO₂", "CO₂ of generating"))
    if is_absent(co2):
        raise UserError(NO_POWER)
    return electricity.other_supplier(co2, answers.number(CONSUMED), answers.number(SOLD_ON))


HEAT_FUEL = FuelList("fuel", Label("熱の製造に使った燃料", "Fuel burnt for heat"))
POWER = Number("power", Label("電気の使用量", "Electricity used"), "MWh")
POWER_FACTOR = Number(
    "power_factor",
    Label("その電気の排出係数", "Factor of that electricity"),
    "kg-CO2/kWh",
    help=Label(
        "空欄なら、その年度の登録済みの係数を使います。", "If empty, the factor on record for the year is used."
    ),
)
REFUSE_HEAT = Number(
    "refuse_heat",
    Label("ごみ焼却排熱・RDF", "Heat from refuse and RDF"),
    "GJ",
    help=Label("CO₂は0として数えます。", "Counted, with no CO₂."),
)
BLED_STEAM_HELP = Label(
    "CO₂が分からないため、この分の熱は販売熱量から除きます。"
    "出典の計算表は本文と異なり、発電所抽気を計算に入れていません（表の再現には抽気を含めません）。",
    "Its CO₂ is not known, so its part of the heat sold is left out. Against its own text, the source's table "
    "overlooks steam from power stations; to reproduce the table, do not enter that steam.",
)
WASTE_HEAT = Number(
    "waste_heat",
    Label(
        "工場排熱・他者のコージェネレーション排熱・発電所抽気",
        "Heat from factories, others' cogeneration, power stations",
    ),
    "GJ",
    help=BLED_STEAM_HELP,
)
HEAT_SOLD = Number("sold", Label("販売熱量", "Heat sold"), "GJ", required=True)


def _heat(answers: Answers) -> Quantity:
    power, refuse, factor = (answers.number(part) for part in (POWER, REFUSE_HEAT, POWER_FACTOR))
    energy = total(map(answers.energy, answers.rows(HEAT_FUEL)), "GJ").named(Label("燃料の熱量", "Energy in the fuel"))
    if all(map(is_absent, (energy, power, refuse))):
        raise UserError(NEEDED, name=HEAT_FUEL.label)
    burnt = answers.co2(HEAT_FUEL) or ([answers.typed(0, "t-CO2", REFUSE_HEAT.label)] if is_absent(power) else [])
    co2 = total(burnt, "t-CO2").named(Label("燃料の使用に伴うCO₂", "CO₂ from fuel"))
    factor = electricity_factor(answers.data) if is_absent(factor) else factor
    return heat.heat_supplier(energy, co2, power, factor, refuse, answers.number(WASTE_HEAT), answers.number(HEAT_SOLD))


_WITH_CARBON = (*FUEL_UNITS, "t-C", "Gg-C")
CHARGED = FuelList(
    "charged", Label("高炉への投入量", "Charged to the furnace"), _WITH_CARBON, ("injection_coal", "coke")
)
CONVERTER = FuelList("converter", Label("転炉ガスの発生量", "Converter gas made"), _WITH_CARBON, ("converter_gas",))
FEEDSTOCK = FuelList("feedstock", Label("都市ガスの原料", "Feedstock of the city gas"), _WITH_CARBON)
PRODUCED = Number("produced", Label("ガスの生産量（熱量）", "Gas made, as energy"), "TJ", required=True)


def _blast_furnace_gas(answers: Answers) -> Quantity:
    charged = answers.carbon(CHARGED, Label("投入された炭素量", "Carbon charged"))
    converter = answers.carbon(CONVERTER, Label("転炉ガスに移った炭素量", "Carbon that leaves in converter gas"))
    return carbon_balance.blast_furnace_gas(charged, converter, answers.number(PRODUCED))


def _city_gas(answers: Answers) -> Quantity:
    feedstock = answers.carbon(FEEDSTOCK, Label("原料に含まれる炭素量", "Carbon in the feedstock"))
    return carbon_balance.city_gas(feedstock, answers.number(PRODUCED))


def _blast_furnace_target(answers: Answers) -> Target:
    return Target("carbon_factor/blast_furnace_gas", "t-C/GJ", name_of("blast_furnace_gas"))


GAS = Pick("gas", Label("測定したガス", "Gas measured"), {gas: GASES[gas].label for gas in ("CH4", "N2O")})
KIND = Pick("furnace", FURNACE.label, {str(item): item.label for item in FURNACE.items})
FUEL = Pick("fuel", Label("燃料種", "Fuel"), {str(fuel): fuel.label for fuel in FUELS.items if fuel in BURNS_AS})
BURNT = Pick(
    "burnt",
    Label("排ガス量の計算に使う燃料の区分", "Class of fuel for the flue gas volume"),
    {
        row.key.split("/")[1]: Label(row.label.ja.partition("：")[2], row.label.en.partition(": ")[2])
        for row in bundled_table().relatives("flue_gas_volume")
    },
    Label("表3-8の区分から、最も近いものを選びます。", "Choose the nearest of those in table 3-8."),
)
_MEASUREMENTS = Label("測定値（複数あれば平均します）", "Measurements (several are averaged)")
_CONCENTRATION = Number("concentration", Label("CH₄またはN₂Oの濃度", "CH₄ or N₂O"), "ppm", True, maximum=10**6)
FLUE = Readings(
    "flue", _MEASUREMENTS, (_CONCENTRATION, Number("oxygen", Label("O₂濃度", "O₂"), "%", True, maximum=100))
)
ELECTRIC_FLUE = Readings(
    "flue",
    _MEASUREMENTS,
    (
        _CONCENTRATION,
        Number("flow", Label("乾き排ガス量", "Dry flue gas"), "Nm3/h", True),
        Number("heat", Label("発生熱量", "Heat made"), "MJ/h", True),
    ),
)


def _furnace_target(answers: Answers) -> Target:
    """The key under which the furnace method looks for this pair, whether or not the manual has a value."""
    gas, furnace, fuel = (str(answers.values[part.id]) for part in (GAS, KIND, FUEL))
    label = Label("{gas}排出係数：{furnace}／{fuel}", "{gas} factor: {furnace}; {fuel}")
    names = label.format(gas=gas, furnace=KIND.choices[furnace], fuel=FUEL.choices[fuel])
    return Target(furnace_row(gas, furnace, fuel), f"t-{gas}/GJ", names)


def _fuel_furnace(answers: Answers) -> Quantity:
    gas, fuel = str(answers.values[GAS.id]), str(answers.values[BURNT.id])
    return flue_gas.mean(
        [flue_gas.fuel_furnace(answers.data.factor, gas, fuel, *row) for row in answers.readings(FLUE)]
    )


def _electric_furnace(answers: Answers) -> Quantity:
    readings, gas = answers.readings(ELECTRIC_FLUE), str(answers.values[GAS.id])
    return flue_gas.mean([flue_gas.electric_furnace(answers.data.factor, gas, *row) for row in readings])


_SUPPLIED = Label("供給した電気", "Power supplied")
_DERIVATIONS = (
    Derivation(
        "electricity",
        Label("電気（小売電気事業者・地域新電力）", "Electricity from a retail supplier"),
        Label(
            "自社の発電所の燃料と購入した電気のCO₂を、販売電力量で割ります。該当しない欄は空欄のままにします。",
            "The CO₂ of its own plants and of the power it buys, over the power it delivers. Skip what does not apply.",
        ),
        _PAPER,
        (
            (_SUPPLIED, (DELIVERED,)),
            (Label("自社の発電所", "Own plants"), (OWN_FUEL, OWN_CO2, OWN_SHARE)),
            (Label("購入した電気", "Purchased power"), (BOUGHT, BOUGHT_FACTOR, RECEIVED, EFFICIENCY, PURCHASED_CO2)),
            (
                Label("燃料使用量が分かる卸供給事業者", "Wholesalers whose fuel use is known"),
                (WHOLESALE_FUEL, WHOLESALE_CO2, WHOLESALE_SHARE),
            ),
        ),
        _general_electricity,
        supply="electricity",
    ),
    Derivation(
        "other_electricity",
        Label("電気（自家発電・特定供給など）", "Electricity from another supplier, such as a private plant"),
        Label(
            "発電に伴うCO₂を、最終消費された電力量と電気事業者への供給量の合計で割ります。",
            "The CO₂ of generating, over the power that consumers used and that utilities bought.",
        ),
        _PAPER,
        ((_SUPPLIED, (CONSUMED, SOLD_ON)), (Label("発電所", "The plant"), (OWN_FUEL, OWN_CO2))),
        _other_electricity,
        supply="electricity",
    ),
    Derivation(
        "heat",
        Label("熱（地域熱供給）", "Heat from a district heat supplier"),
        Label(
            "燃料と電気のCO₂を、排熱の分を除いた販売熱量で割ります。",
            "The CO₂ of its fuel and electricity, over the heat sold less the part that came from waste heat.",
        ),
        _PAPER,
        (
            (Label("供給した熱", "Heat supplied"), (HEAT_SOLD,)),
            (Label("原・燃料", "Energy put in"), (HEAT_FUEL, POWER, POWER_FACTOR, REFUSE_HEAT, WASTE_HEAT)),
        ),
        _heat,
        supply="heat",
    ),
    Derivation(
        "city_gas",
        Label("都市ガス（炭素収支）", "City gas, by carbon balance"),
        Label("原料に含まれる炭素量を、ガスの生産量で割ります。", "The carbon in the feedstock, over the gas made."),
        Label("{source} 表3-4", "{source}, table 3-4").format(source=_CHAPTER),
        ((Label("原料と製品", "Feedstock and product"), (FEEDSTOCK, PRODUCED)),),
        _city_gas,
        supply="city_gas",
    ),
    Derivation(
        "blast_furnace_gas",
        Label("高炉ガス（炭素収支）", "Blast furnace gas, by carbon balance"),
        Label(
            "高炉に投入した炭素から転炉ガスの炭素を引き、高炉ガスの発生量で割ります。",
            "The carbon charged to the furnace, less that in converter gas, over the blast furnace gas made.",
        ),
        Label("{source} 表3-3", "{source}, table 3-3").format(source=_CHAPTER),
        ((Label("原料と製品", "Feedstock and product"), (CHARGED, CONVERTER, PRODUCED)),),
        _blast_furnace_gas,
        target=_blast_furnace_target,
    ),
    *(
        Derivation(
            name,
            label,
            description,
            Label("{source} 表3-8", "{source}, table 3-8").format(source=_CHAPTER),
            ((Label("炉と測定値", "Furnace and measurements"), parts),),
            function,
            target=_furnace_target,
        )
        for name, label, description, parts, function in (
            (
                "furnace",
                Label("燃焼炉のCH₄・N₂O（排ガス濃度）", "A furnace's CH₄ or N₂O, from its flue gas"),
                Label(
                    "排ガス中の濃度とO₂濃度（どちらも乾きガス）から、燃料の熱量当たりの排出量を求めます。",
                    "Emissions for a unit of fuel energy, from the gas and the oxygen in the dry flue gas.",
                ),
                (GAS, KIND, FUEL, BURNT, FLUE),
                _fuel_furnace,
            ),
            (
                "measured_flow",
                Label(
                    "電気炉などのCH₄・N₂O（排ガス量の実測）",
                    "CH₄ or N₂O from a measured flow, as for an electric furnace",
                ),
                Label(
                    "排ガス中の濃度と、1時間当たりの乾き排ガス量・発生熱量から求めます。",
                    "From the concentration, and the dry flue gas and heat made in an hour.",
                ),
                (GAS, KIND, FUEL, ELECTRIC_FLUE),
                _electric_furnace,
            ),
        )
    ),
)
DERIVATIONS = {derivation.id: derivation for derivation in _DERIVATIONS}

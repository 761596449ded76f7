"""A sector's CO2 from all the energy that it uses, as metered or as a sample survey finds it (figure 1-4)."""

from functools import partial

from kuiki.formulas import Quantity, is_absent, nothing, refuse_where_positive, total, where_listed
from kuiki.inventory.methods.carriers import (
    BILLED_CARRIERS,
    FUELS,
    GROUP_OF,
    KIND_OF,
    by_carrier,
    co2_of,
    heat_value,
    metered_use,
    use_of,
)
from kuiki.inventory.methods.carriers.fuels import name_of
from kuiki.inventory.methods.carriers.use import ENERGY_SECTOR, GAS_VOLUME_HELP, SUPPLIER_DATA, Use, apart, carrier_co2
from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Presence, Statistic
from kuiki.inventory.methods.indicators import OWN_RECORDS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import CARRIER, Outcome, method
from kuiki.inventory.methods.sectors import ENERGY_SECTORS
from kuiki.labels import Label

_FOSSIL = ("solid", "liquid", "gas")
_BUNKER_FUELS = {"aviation": ["jet_fuel"], "navigation": ["fuel_oil_a", "fuel_oil_bc", "diesel", "kerosene"]}
_STRATUM = Breakdown("stratum", Label("層（業種・規模・世帯人数など）", "Stratum (industry, size, household type)"))
_SURVEY = Statistic(Label("エネルギー使用量のアンケート調査", "A sample survey of energy use"), OWN_RECORDS.publisher)

NON_ENERGY_USE = Indicator(
    "non_energy_use",
    Label("うち非エネルギー利用量", "Of which non-energy use"),
    "GJ",
    (ENERGY_SECTOR, FUELS.only(item for item in BILLED_CARRIERS.items if KIND_OF[item] in _FOSSIL)),
    SUPPLIER_DATA,
    presence=Presence.OPTIONAL,
    help=Label(
        "使用量のうち、原料などとして燃やさずに使った量です。", "The part that is not burnt, such as feedstock."
    ),
)
SURVEYED_USE = Indicator(
    "surveyed_use",
    Label("アンケート回答者のエネルギー使用量の合計", "Energy use of all who answered the survey"),
    "GJ",
    (ENERGY_SECTOR, _STRATUM, BILLED_CARRIERS),
    _SURVEY,
    presence=Presence.OPTIONAL,
    help=Label.join(
        [
            Label(
                "実績値のないエネルギー種を、層ごとに拡大推計するときだけ入力します。",
                "Only for carriers with no metered figure, which are then scaled up stratum by stratum.",
            ),
            GAS_VOLUME_HELP,
        ],
        "",
        " ",
    ),
)
_SIZE_HELP = Label(
    "事業所数・世帯数のほか、従業者数や延床面積でも構いません。回答者と区域全体で同じものを使います。",
    "A count of sites or households, or employees or floor area: the same measure for respondents and the whole area.",
)
SURVEY_RESPONDENTS = Indicator(
    "survey_respondents",
    Label("アンケートの回答数", "Size of the survey's response"),
    "1",
    (ENERGY_SECTOR, _STRATUM),
    _SURVEY,
    presence=Presence.ROSTER,
    help=_SIZE_HELP,
)
SURVEY_POPULATION = Indicator(
    "survey_population",
    Label("アンケートの母集団の数", "Size of the survey's population"),
    "1",
    (ENERGY_SECTOR, _STRATUM),
    _SURVEY,
    presence=Presence.ROSTER,
    help=_SIZE_HELP,
)
BUNKER_FUEL = Indicator(
    "bunker_fuel",
    Label("国際バンカー油の給油量", "International bunker fuel supplied"),
    "GJ",
    (FUELS.only(fuel for fuels in _BUNKER_FUELS.values() for fuel in fuels),),
    Statistic(
        Label("国際線・外航船への保税燃料の給油量", "Bonded fuel supplied to international flights and ships"),
        Label("空港・港湾の管理者、給油事業者", "Airport and port authorities, fuel suppliers"),
    ),
    presence=Presence.OPTIONAL,
    help=Label(
        "参考値として示し、合計には含めません。エネルギー使用量の実績値には含めないでください。",
        "Shown as a memo item outside the total. Keep it out of the metered energy use.",
    ),
)

BIOMASS_CO2 = Label("バイオマス燃料の燃焼に伴うCO₂（参考）", "CO₂ from biomass fuel (memo)")
BUNKERS = Label("国際バンカー油の{gas}（参考）", "{gas} from international bunkers (memo)")
_MORE_ANSWERS = Label("アンケートの回答数が母集団の数を超えています", "The survey has more answers than population")
_MORE_THAN_USED = Label("{name}の非エネルギー利用量が使用量を超えています", "Non-energy use of {name} exceeds its use")
_BURNT_CO2 = Label("{name}の燃焼に伴うCO₂", "CO₂ from burning {name}")
_ONLY_THESE = Label(
    "入力されたエネルギー種（{names}）だけの合計です。",
    "The sum of the carriers that were entered, and no others: {names}.",
)


def _scaled_up(data: Inputs, sector: str) -> dict[str, Quantity]:
    answers = use_of(data, SURVEYED_USE, sector=sector)
    population, respondents = data.local(SURVEY_POPULATION, sector), data.local(SURVEY_RESPONDENTS, sector)
    if not answers:
        return {}
    weight = refuse_where_positive(population.required() / respondents, respondents - population, _MORE_ANSWERS)
    weight = weight.named(Label("拡大係数", "Expansion factor"))
    # A stratum of the population that nobody answered for is unknown, not zero.
    answered = total(answers.values(), "GJ")
    unanswered = where_listed(answered, nothing("GJ"), population * answered.required()).sum(_STRATUM.name)
    name = Label("拡大推計した{name}の使用量", "Use of {name}, scaled up")
    return {
        carrier: ((amount * weight).sum(_STRATUM.name) + unanswered).named(name.format(name=name_of(carrier)))
        for carrier, amount in answers.items()
    }


def _burnt(data: Inputs, sector: str) -> dict[str, Quantity]:
    measured = metered_use(data, sector)  # asked for first, so that forms offer it first
    use = _scaled_up(data, sector)
    for carrier, amount in measured.items():
        use[carrier] = amount.otherwise(use[carrier]) if carrier in use else amount
    for fuel, feedstock in use_of(data, NON_ENERGY_USE, sector=sector).items():
        rest = use.get(fuel, nothing("GJ")) - feedstock
        use[fuel] = refuse_where_positive(rest, -rest, _MORE_THAN_USED.format(name=name_of(fuel)))
    return use


def _oxidised(data: Inputs, carrier: str, emissions: Quantity) -> Quantity:
    if KIND_OF[carrier] not in _FOSSIL:
        return emissions
    kind = "gas" if KIND_OF[carrier] == "gas" else "coal" if GROUP_OF[carrier].startswith("coal") else "oil"
    return (emissions * data.factor(f"oxidation/{kind}")).named(_BURNT_CO2.format(name=name_of(carrier)))


def _bunker_gases(data: Inputs, fuels: Use) -> dict[Label, Quantity]:
    """The energy chapter's method: CH4 and N2O factors are per net heat value, but jet fuel's N2O is by mass."""
    gases: dict[str, list[Quantity]] = {"CO₂": [], "CH₄": [], "N₂O": []}
    for fuel, energy in fuels.items():
        net = energy * data.factor("bunker_net_heat_ratio")
        gases["CO₂"].append(carrier_co2(data, fuel, energy))
        gases["CH₄"].append((net * data.factor(f"bunker_ch4/{fuel}")).to("t-CH4"))
        if fuel == "jet_fuel":
            mass = energy / heat_value(data, fuel) * data.factor("bunker_jet_fuel_density")
            gases["N₂O"].append((mass * data.factor("bunker_aviation_n2o")).to("t-N2O"))
        else:
            gases["N₂O"].append((net * data.factor(f"bunker_n2o/{fuel}")).to("t-N2O"))
    return {BUNKERS.format(gas=gas): total(parts) for gas, parts in gases.items() if parts}


def _memo(data: Inputs, sector: str, use: Use) -> dict[Label, Quantity]:
    biomass = [carrier_co2(data, fuel, amount) for fuel, amount in use.items() if KIND_OF[fuel] == "biomass"]
    memo = {BIOMASS_CO2: total(biomass)} if biomass else {}
    if sector in _BUNKER_FUELS:
        supplied = use_of(data, BUNKER_FUEL)
        memo |= _bunker_gases(data, {fuel: supplied[fuel] for fuel in _BUNKER_FUELS[sector] if fuel in supplied})
    return {label: amount.named(label) for label, amount in memo.items()}


def metered(sector: str, data: Inputs) -> Outcome:
    """(use − non-energy use) × heat value × carbon factor × oxidation × 44/12, plus electricity and heat."""
    use = _burnt(data, sector)
    parts = {carrier: part for carrier, part in apart(co2_of(data, use, sector)).items() if not is_absent(part)}
    emissions = by_carrier({carrier: _oxidised(data, carrier, part) for carrier, part in parts.items()}, "t-CO2")
    emissions = emissions.sum(CARRIER)
    if use:
        emissions = emissions.noted(_ONLY_THESE.format(names=Label.join([name_of(carrier) for carrier in use])))
    return Outcome([emissions], lambda: by_carrier(use), _memo(data, sector, use))


for _sector in ENERGY_SECTORS:
    method(
        _sector,
        "metered",
        label=Label("使用量の実績値から算定", "From metered or surveyed use"),
        description=Label(
            "この部門で使うすべての燃料・電気・熱の使用量に排出係数を乗じます。使用量はアンケート調査から拡大推計することも"
            "できます。入力しなかったエネルギー種は含まれません。",
            "All the fuel, electricity and heat that the sector uses, times their factors. Use may be scaled up from "
            "a sample survey. A carrier that is not entered is not counted.",
        ),
        reference="図1-4",
        departures=[
            Label(
                "非エネルギー利用の控除、酸化係数、参考値（バイオマスのCO₂、国際バンカー油）は国のインベントリの方法によります。"
                "バイオマスの炭素排出係数はマニュアルにないため、独自の係数を入力したときだけ参考値を示します。",
                "Non-energy use, oxidation and the memo items (biomass CO₂, international bunkers) follow the national "
                "inventory. The manual has no carbon factor for biomass, so that memo item needs an own factor.",
            )
        ],
    )(partial(metered, _sector))

"""CH4 and N2O from fuel burnt in furnaces, engines and household appliances."""

from collections.abc import Callable, Mapping

from kuiki.formulas import (
    Member,
    Quantity,
    constant,
    interpolate,
    is_absent,
    missing,
    refuse_where_positive,
    total,
    where_listed,
    where_positive,
)
from kuiki.inventory.methods.carriers import CARRIERS, FUELS, GROUP_OF, use_of
from kuiki.inventory.methods.carriers.fuels import in_gigajoules, name_of
from kuiki.inventory.methods.carriers.use import GAS_VOLUME_HELP
from kuiki.inventory.methods.catalogue import Carry, Indicator, Option, Presence, Statistic
from kuiki.inventory.methods.combustion.furnaces import BURNS_AS, FURNACE, furnace_factor
from kuiki.inventory.methods.combustion.gases import GASES, emitted, sector_energy, zero_if_none_burnt
from kuiki.inventory.methods.indicators import ENVIRONMENT_MINISTRY
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import CARRIER, Outcome, method
from kuiki.inventory.methods.sectors import SECTOR, SECTORS
from kuiki.labels import Label

# Each fuel's amount or share over the furnace axis.
ByFurnace = Mapping[str, Quantity]

FURNACE_SECTOR = SECTOR.only(
    ["manufacturing", "construction_mining", "agriculture_forestry_fishery", "commercial", "energy_conversion"]
)
_SURVEY = Statistic(
    Label("大気汚染物質排出量総合調査（個票）", "Survey of Air Pollutant Emissions (individual returns)"),
    ENVIRONMENT_MINISTRY,
    Label("3年ごと、2年遅れ", "every 3 years, 2 years late"),
)
# Shares rounded to whole percents may miss 100 by this much.
_ROUNDING_PERCENT = 1.0

FURNACE_FUEL = Indicator(
    "furnace_fuel",
    Label("炉の種類別の燃料使用量", "Fuel burnt, by kind of furnace"),
    "GJ",
    (FURNACE_SECTOR, FURNACE, FUELS),
    _SURVEY,
    presence=Presence.ROSTER,
    confidential=True,
    help=Label.join(
        [
            Label(
                "調査のあった年度に入力します。間の年度は直線で補い、最後の調査より後はその値を使います。"
                "個票の利用には統計法第33条の申請が必要です。",
                "Enter it for the years surveyed. Years between are interpolated, and later ones hold the last. "
                "The returns are released on application under article 33 of the Statistics Act.",
            ),
            GAS_VOLUME_HELP,
        ],
        "",
        " ",
    ),
)
FURNACE_SITES = Indicator(
    "furnace_sites",
    Label("燃料使用量を集計した事業所の数", "Sites behind the fuel burnt"),
    "site",
    statistic=_SURVEY,
    carry=Carry.BOTH,
    dates_inventory=False,
    help=Label(
        "2事業所以下の値は、公表の際に秘匿する必要があります（脚注100）。",
        "A figure from one or two sites must be withheld from publication (footnote 100).",
    ),
)
FURNACE_SHARE = Indicator(
    "furnace_share",
    Label("燃料使用量に占める炉の種類別の割合", "Share of a fuel burnt in each kind of furnace"),
    "%",
    (FURNACE_SECTOR, in_gigajoules(CARRIERS.only(BURNS_AS)), FURNACE),
    _SURVEY,
    presence=Presence.ROSTER,
    maximum=100,
    additive=False,
    dates_inventory=False,
    help=Label(
        "部門と燃料ごとに合計が100%になるように、分かる年度に入力します。「石油製品」などの区分の割合は、その区分のすべての"
        "燃料に使われます。炉の種類別の燃料使用量を入力した燃料には要りません。",
        "For each sector and fuel they add up to 100%; any one year is enough. Shares for a group, such as oil "
        "products, serve all its fuels. Not needed for a fuel whose amounts by furnace are entered.",
    ),
)
FURNACE_SOURCE = Option(
    "furnace_source",
    Label("産業・業務の燃料使用量", "Fuel of industry and commerce"),
    (
        Member("survey", "炉の種類別の燃料使用量をそのまま使う", "As surveyed, furnace by furnace"),
        Member(
            "shares", "CO₂の推計で求めた燃料を炉の種類別の割合で分ける", "That of the CO₂ estimate, split by furnace"
        ),
        Member("none", "推計しない（家庭用機器のみ）", "Leave it out: household appliances only"),
    ),
)
LEFT_OUT = Option(
    "furnace_sectors_left_out",
    Label("炉の種類が分からず、対象から外す部門", "Sectors left out, their furnaces being unknown"),
    FURNACE_SECTOR.items,
    multiple=True,
)
_LEAVES_OUT = Label("{names}の炉や機器は含みません。", "Furnaces and appliances of these are left out: {names}.")
_OIL_AS_LIQUID = Label(
    "統計は灯油とLPGを「石油製品」にまとめているため、すべてに液体燃料の係数を使っています（やや過大になります）。",
    "The statistics lump kerosene and LPG together, so all of it takes the higher factor, for liquid fuel.",
)
_SHARES_OFF = Label("{name}の合計が100%になりません", "{name}: the shares do not add up to 100%")


def _fuels(energy: Quantity) -> dict[str, Quantity]:
    amounts = {carrier: energy.pick(carrier=carrier) for carrier in energy.axes[CARRIER] if carrier in BURNS_AS}
    return {fuel: amount for fuel, amount in amounts.items() if not is_absent(amount)}


def _households(data: Inputs, gas: str, energy: Quantity) -> Quantity:
    parts = []
    for fuel, amount in _fuels(energy).items():
        label = Label("{gas}排出係数：家庭用機器／{fuel}", "{gas} factor: household appliance; {fuel}")
        key = f"household_appliance_{GASES[gas]}/{BURNS_AS[fuel]}"
        part = amount * data.factor(key, unit=f"kg-{gas}/TJ", label=label.format(gas=gas, fuel=name_of(fuel)))
        parts.append(part.noted(_OIL_AS_LIQUID) if fuel == "oil_products" else part)
    return zero_if_none_burnt(total(parts, f"t-{gas}"), energy).named(
        emitted(gas, "家庭用機器", "household appliances")
    )


def _times_factors(data: Inputs, gas: str, amounts: ByFurnace, unit: str) -> Quantity:
    pairs = [(fuel, furnace) for fuel, amount in amounts.items() for furnace in amount.axes[FURNACE.name]]
    parts = {(fuel, furnace): amounts[fuel].pick(furnace=furnace) for fuel, furnace in pairs}
    return total(
        (
            part * furnace_factor(data, gas, furnace, fuel)
            for (fuel, furnace), part in parts.items()
            if not is_absent(part)
        ),
        unit,
    )


def _between_surveys(data: Inputs, surveyed: Quantity, before: str) -> Quantity:
    """Fill the years with no survey. A surveyed year that cannot be estimated stays so."""
    filled = interpolate(surveyed, data.years, before=before, after="hold")
    own = surveyed.pick(year=data.years)
    return where_listed(own, own, filled)


def _over_surveys(data: Inputs, indicator: Indicator) -> Inputs:
    outside = set(data.years_with(indicator)) - set(data.years)
    return data.but(years=sorted({*data.years, *outside})) if outside else data


def _as_surveyed(data: Inputs) -> dict[str, Quantity]:
    surveys = _over_surveys(data, FURNACE_FUEL)
    fuels = {fuel: amount.sum(SECTOR.name) for fuel, amount in use_of(surveys, FURNACE_FUEL).items()}
    emissions = {}
    for gas in GASES:
        unknown = missing(f"t-{gas}", FURNACE_FUEL.label)
        filled = (
            _between_surveys(data, _times_factors(surveys, gas, fuels, f"t-{gas}"), "missing") if fuels else unknown
        )
        emissions[gas] = where_listed(filled, filled, unknown).named(emitted(gas, "炉", "furnaces"))
    return emissions


def _mean_factors(data: Inputs, sector: str) -> Callable[[str, str], Quantity]:
    """For a gas and a fuel of the sector, the factor weighted by furnace: the energy chapter's shares, interpolated."""
    surveys, entries = _over_surveys(data, FURNACE_FUEL), _over_surveys(data, FURNACE_SHARE)
    surveyed = use_of(surveys, FURNACE_FUEL, sector=sector)
    entered: ByFurnace = dict(entries.each(FURNACE_SHARE, CARRIER, sector=sector))

    def mean_factor(gas: str, fuel: str) -> Quantity:
        name, unit = FURNACE_SHARE.label_with([SECTORS[sector].label, name_of(fuel)]), f"t-{gas}/GJ"
        in_group = {other: amount for other, amount in surveyed.items() if GROUP_OF[other] == GROUP_OF[fuel]}
        # The fuel's own figures come before those of its group, and entered shares before the survey's.
        shares = entered.get(fuel, None if fuel in surveyed else entered.get(GROUP_OF[fuel]))
        if shares is not None:
            added = shares.sum(FURNACE.name)
            gap = (added - 1).at_least(-(added - 1)) - constant(_ROUNDING_PERCENT, "%")
            mean = _times_factors(entries, gas, {fuel: shares / added}, unit)
            mean = refuse_where_positive(mean, gap, _SHARES_OFF.format(name=name))
        elif in_group:
            # A fuel that the survey lacks is burnt in the same furnaces as the rest of its group.
            amounts = {fuel: surveyed[fuel]} if fuel in surveyed else in_group
            if fuel not in surveyed and fuel != GROUP_OF[fuel]:
                amounts = {fuel: total(in_group.values())}
            whole = total(amount.sum(FURNACE.name) for amount in amounts.values())
            mean = _times_factors(surveys, gas, amounts, f"t-{gas}") / whole
        else:
            return missing(unit, name)
        weighted = Label("炉の種類で加重平均した排出係数（{fuel}）", "Factor weighted by furnace ({fuel})")
        return _between_surveys(data, mean, "hold").required().named(weighted.format(fuel=name_of(fuel)))

    return mean_factor


def _by_shares(data: Inputs, sector: str) -> dict[str, Quantity]:
    energy, mean_factor = sector_energy(data, sector), _mean_factors(data, sector)
    name, emissions = SECTORS[sector].label, {}
    for gas in GASES:
        parts = [
            where_positive(amount, amount * mean_factor(gas, fuel), amount.read_as(f"t-{gas}"))
            for fuel, amount in _fuels(energy).items()
        ]
        emissions[gas] = zero_if_none_burnt(total(parts, f"t-{gas}"), energy).named(emitted(gas, name.ja, name.en))
    return emissions


@method(
    "combustion_stationary",
    "activity",
    label=Label("炉の種類別の燃料使用量から推計", "Fuel by kind of furnace"),
    description=Label(
        "炉の種類と燃料ごとの使用量に排出係数を乗じます。家庭の燃料は家庭部門のCO₂の推計から引き継ぎます。"
        "産業・業務の燃料も、CO₂の推計から引き継いで炉の種類別の割合で分けることができます。",
        "Fuel by kind of furnace, times its factor. Household fuel comes from the CO₂ estimate; so can that of "
        "industry and commerce, split by the share of each kind of furnace.",
    ),
    reference="表5-12～5-15",
    departures=[
        Label(
            "表に該当する行がない工業炉には「その他工業炉」の係数を使います。それでも係数のない炉と燃料の組合せは、"
            "独自の係数を入力するまで未推計です。",
            "An industrial furnace with no row of its own takes that for other furnaces. A furnace and fuel with no "
            "factor even then is not estimated until staff enter their own.",
        ),
        Label(
            "炉の種類別の割合で分ける方法と、調査のない年度の補間は、国のインベントリの方法によります。",
            "Splitting by furnace shares, and interpolating between surveys, follow the national inventory.",
        ),
        Label(
            "統計の「石油製品」は液体燃料、「石炭製品」は固体燃料として扱います。「再生可能・未活用エネルギー」は"
            "燃やさないものを含むため対象外とし、木材などは燃料名で入力されたときに数えます。",
            "The statistics' oil products count as liquid fuel and their coal products as solid. Their renewable and "
            "recovered energy is not all burnt and is left out; wood and the like count when entered by name.",
        ),
        Label(
            "都道府県別按分法の燃料は原料としての利用を含むため、製造業をその燃料から求めると過大になります。",
            "Fuel from a share of the prefecture includes feedstock, so manufacturing comes out too high from it.",
        ),
    ],
)
def activity(data: Inputs) -> Outcome:
    source = data.option(FURNACE_SOURCE)
    sectors = [sector for sector in FURNACE_SECTOR.by_id if sector in data.choices.sectors]
    left_out = {"survey": [], "none": sectors}[source] if source != "shares" else data.options(LEFT_OUT)
    if source == "survey":
        furnaces = [_as_surveyed(data)]
    else:
        furnaces = [_by_shares(data, sector) for sector in sectors if sector not in left_out]
    household_energy = sector_energy(data, "residential")
    emissions = [total([_households(data, gas, household_energy), *(part[gas] for part in furnaces)]) for gas in GASES]
    if left_out:
        note = _LEAVES_OUT.format(names=Label.join([SECTORS[sector].label for sector in left_out]))
        emissions = [emission.noted(note) for emission in emissions]
    return Outcome(emissions, facility_count=data.local(FURNACE_SITES) if source == "survey" else None)

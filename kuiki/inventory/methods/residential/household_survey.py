"""Households from what homes in the prefecture's capital buy, corrected for gas coverage (categories B and D)."""

from kuiki.formulas import Quantity, constant, note_where_positive, refuse_where_positive
from kuiki.inventory.methods.carriers import (
    CARRIER_ENERGY,
    CITY_GAS,
    ELECTRICITY,
    by_carrier,
    co2_of,
    heat_value,
    metered_use,
    prefer_metered,
)
from kuiki.inventory.methods.carriers.fuels import name_of
from kuiki.inventory.methods.indicators import CENSUS_HOUSEHOLDS, HOUSEHOLDS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.lpg import GAS_DENSITY
from kuiki.inventory.methods.registry import Outcome, method
from kuiki.inventory.methods.residential import survey_inputs as survey
from kuiki.labels import Label

_PER_HOME = "GJ/household"
_HEATING_MONTHS, _MID_SEASON = ("12", "01", "02", "03", "04"), ("05", "06", "10", "11")
_MORE_SINGLES = Label("単身世帯数が世帯数を超えています", "There are more single households than households")
_OVER_ALL = Label(
    "都市ガス普及率が100%を超えています。供給区域と区域の違いや、世帯数の年度を確認してください。",
    "Gas coverage is over 100%. Check that the supplier's area is yours, and the year of the household count.",
)
_FLOORED = Label(
    "都市ガス普及率が県庁所在地より高く、振り替えるとマイナスになるため0としています。",
    "Gas coverage is higher than in the capital and the shift would leave less than nothing, so this is zero.",
)


def _capital_gas(data: Inputs, spending: Quantity) -> Quantity:
    """式22, as energy."""
    basis = data.option(survey.PRICED_BY)
    bought = spending / data.prefecture(survey.GAS_PRICE, basis)
    if basis == "heat":
        energy = bought * data.factor("gas_tariff_heat")
    else:
        volume = bought * data.factor("billed_gas_volume") if basis == "billed" else bought
        energy = volume * heat_value(data, CITY_GAS, "Nm3")
    name = Label("県庁所在地の2人以上世帯の都市ガス使用量", "City gas per larger household in the capital")
    return energy.to(_PER_HOME).named(name, "式22")


def _coverage_ratio(data: Inputs, source: str) -> Quantity:
    """式23 and 式24: the area's gas coverage over the capital's."""
    if source == "given":
        return data.local(survey.GAS_COVERAGE) / data.prefecture(survey.CAPITAL_GAS_COVERAGE)
    if source == "purchases":
        monthly = constant(12, "1/household", Label("年12回の支払い", "Twelve bills a year"))
        capital = data.prefecture(survey.GAS_PURCHASES) / monthly
    else:
        capital = data.prefecture(survey.CAPITAL_GAS_METERS) / data.prefecture(survey.CAPITAL_HOUSEHOLDS)
    local = data.local(survey.GAS_METERS) / data.local(CENSUS_HOUSEHOLDS)
    local = note_where_positive(local.named(survey.GAS_COVERAGE.label, "式24"), local - 1, _OVER_ALL)
    capital = capital.to("1").named(survey.CAPITAL_GAS_COVERAGE.label, "式23")
    return local / note_where_positive(capital, capital - 1, _OVER_ALL)


def _heating_share(monthly: Quantity) -> Quantity:
    """式27 and 式28: what the heating months use above the mid-season mean, as a share of the year."""
    usual = monthly.pick(month=_MID_SEASON).mean("month").named(Label("中間期の月平均", "Mid-season mean"), "式27")
    heating = (monthly.pick(month=_HEATING_MONTHS) - usual).sum("month").at_least(0)
    heating = heating.named(Label("暖房用の都市ガス購入額", "Spending on gas for heating"), "式28")
    return (heating / monthly.sum("month")).named(Label("暖房用の割合", "Share for heating"))


def _with_shift(bought: Quantity, shifted: Quantity, fuel: str, reference: str) -> Quantity:
    shifted = shifted.named(Label("{name}への振り替え分", "Shifted to {name}").format(name=name_of(fuel)))
    use = bought + shifted
    name = Label("2人以上世帯の{name}使用量", "{name} per larger household").format(name=name_of(fuel))
    return note_where_positive(use.at_least(0).named(name, reference), -use, _FLOORED)


def _larger_household(data: Inputs) -> dict[str, Quantity]:
    """Steps i to v: the fuels of one household of two or more people in the area."""
    lpg = (data.prefecture(survey.LPG_BOUGHT) * data.local(GAS_DENSITY) * heat_value(data, "lpg")).to(_PER_HOME)
    kerosene = (data.prefecture(survey.KEROSENE_BOUGHT) * heat_value(data, "kerosene")).to(_PER_HOME)
    source = data.option(survey.COVERAGE_SOURCE)
    by_season = source != "capital" and data.option(survey.SHIFT_TO) == "lpg_and_kerosene"
    monthly = data.prefecture(survey.MONTHLY_GAS_SPENDING) if by_season else None
    spending = data.prefecture(survey.GAS_SPENDING) if monthly is None else monthly.sum("month")
    capital_gas = _capital_gas(data, spending.named(survey.GAS_SPENDING.label) if by_season else spending)
    if source == "capital":
        return {CITY_GAS: capital_gas, "lpg": lpg, "kerosene": kerosene}

    gas = capital_gas * _coverage_ratio(data, source)
    gas = gas.named(Label("2人以上世帯の都市ガス使用量", "City gas per larger household"), "式25")
    shortfall = (capital_gas - gas).named(
        Label("県庁所在地との都市ガス使用量の差", "Gas short of the capital's"), "式26"
    )
    if monthly is None:
        return {CITY_GAS: gas, "lpg": _with_shift(lpg, shortfall, "lpg", "式30"), "kerosene": kerosene}
    heating = shortfall * _heating_share(monthly)
    return {
        CITY_GAS: gas,
        "lpg": _with_shift(lpg, shortfall - heating, "lpg", "式29・30"),
        "kerosene": _with_shift(kerosene, heating, "kerosene", "式31"),
    }


def _estimated_use(data: Inputs) -> dict[str, Quantity]:
    """Steps vi and vii."""
    homes = data.local(CENSUS_HOUSEHOLDS)
    singles = data.local(survey.SINGLE_HOUSEHOLDS) / homes
    singles = refuse_where_positive(singles, singles - 1, _MORE_SINGLES).named(
        Label("単身世帯割合", "Share of singles")
    )
    correction = (1 - singles) + singles * data.factor("single_household_use")
    correction = correction.named(Label("単身世帯の補正", "Correction for single households"), "式32～34")
    name = Label("家庭部門の{name}使用量", "Household use of {name}")
    fuels = {
        fuel: (use * correction * homes).named(name.format(name=name_of(fuel)), "式35～37")
        for fuel, use in _larger_household(data).items()
    }
    electricity = data.prefecture(CARRIER_ENERGY, "residential", ELECTRICITY).required()
    electricity = (electricity * data.share("prefecture", HOUSEHOLDS)).to("MWh")
    return {ELECTRICITY: electricity.named(name.format(name=name_of(ELECTRICITY)), "式38"), **fuels}


_DEPARTURES = (
    Label(
        "都市ガスの差は、熱量が等しくなるようにLPガスと灯油へ振り替えます。振り替えた結果がマイナスなら0とします。",
        "The difference in city gas is shifted to LPG and kerosene in equal energy. A negative result becomes zero.",
    ),
    Label(
        "式28・29は県庁所在地の都市ガスの全量を振り替える形ですが、本文のとおり、暖房用の割合で差だけを振り替えます。"
        "式27の中間期は、本文のとおり5・6・10・11月です。",
        "Equations 28 and 29 as printed shift all the capital's gas. As the text says, only the difference is shifted, "
        "by the share for heating. The mid-season months of equation 27 are the text's: May, June, October, November.",
    ),
)


@method(
    "residential",
    "household_survey",
    label=Label("都道府県別エネルギー種別按分法", "Household survey, by carrier"),
    description=Label(
        "都市ガス・LPガス・灯油は県庁所在地の家計調査から、都市ガス普及率と単身世帯を補正して求めます。"
        "電気は都道府県の値を世帯数で按分します。",
        "Gas, LPG and kerosene from the household survey of the prefecture's capital, corrected for gas coverage and "
        "single households. Electricity is the prefecture's, shared out by households.",
    ),
    category="B",
    reference="式22～39",
    departures=_DEPARTURES,
)
def household_survey(data: Inputs) -> Outcome:
    use = data.shared(_estimated_use)
    return Outcome([co2_of(data, use)], lambda: by_carrier(use))


@method(
    "residential",
    "household_survey_actuals",
    label=Label("都道府県別エネルギー種別按分法（実績値活用）", "Household survey, with metered energy"),
    description=Label(
        "家計調査による推計のうち、電気や都市ガスなど実績値のあるエネルギー種を実績値に差し替えます。",
        "The household survey method, with metered electricity, city gas or another carrier in place of its estimate.",
    ),
    category="D",
    reference="式22～39",
    departures=_DEPARTURES,
)
def household_survey_actuals(data: Inputs) -> Outcome:
    use = prefer_metered(data.shared(_estimated_use), metered_use(data, "residential"))
    return Outcome([co2_of(data, use)], lambda: by_carrier(use))

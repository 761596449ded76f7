"""Factors for electricity, city gas and heat: the supplier's, else a measured one, else the default.

An edition holds them under `SUPPLY/KIND/SUPPLIER/MENU`, such as `electricity/adjusted/a0001/residual`.
The suppliers `measured` and `default` are the second and third choices of tables 5-7 to 5-9.
"""

import re
import unicodedata
from dataclasses import replace
from functools import cached_property, partial
from string import ascii_lowercase

from kuiki.factors.suppliers import folded_name, supplier_ids
from kuiki.factors.table import Factors, FactorTable
from kuiki.formulas import (
    Member,
    Quantity,
    carbon_to_co2,
    constant,
    conversion,
    is_absent,
    missing,
    nothing,
    refuse_where_positive,
    total,
    where_listed,
)
from kuiki.inventory.methods.carriers.fuels import CITY_GAS, ELECTRICITY, HEAT, heat_value
from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item, Option, Presence, Statistic
from kuiki.inventory.methods.indicators import ENVIRONMENT_MINISTRY, ONE_YEAR, OWN_RECORDS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import PUBLISHED, standard_method
from kuiki.labels import Label

BASIC, ADJUSTED = "basic", "adjusted"
_MEASURED, _DEFAULT, _WHOLE_SUPPLIER, _RESIDUAL = "measured", "default", "all", "residual"
# Shares rounded to whole or tenth percents may miss 100 by this much.
_ROUNDING_PERCENT = 0.5

_SUPPLIES = (
    (ELECTRICITY, "電気", "Electricity", "kg-CO2/kWh"),
    (CITY_GAS, "都市ガス", "City gas", "t-CO2/1000m3"),
    (HEAT, "熱", "Heat", "t-CO2/GJ"),
)
_SUPPLY = Breakdown("supply", Label("エネルギー種", "Supply"), tuple(Item(*row[:3]) for row in _SUPPLIES))
_SUPPLY_WITH_UNIT = Breakdown(_SUPPLY.name, _SUPPLY.label, tuple(Item(*row) for row in _SUPPLIES))
_KIND = Breakdown(
    "factor_kind",
    Label("係数の種類", "Kind of factor"),
    (Item(BASIC, "基礎排出係数", "Basic factor"), Item(ADJUSTED, "調整後排出係数", "Adjusted factor")),
)
_SUPPLIER = Breakdown("supplier", Label("供給事業者（名称または登録番号）", "Supplier (name or registration number)"))
_MENU = Breakdown(
    "menu",
    Label("メニュー", "Menu"),
    (
        Item(_WHOLE_SUPPLIER, "メニュー指定なし", "No particular menu"),
        Item(_RESIDUAL, "残差", "Residual"),
        *(Item(letter, f"メニュー{letter.upper()}", f"Menu {letter.upper()}") for letter in ascii_lowercase),
    ),
)
_FACTOR_LIST = Statistic(
    Label("電気・ガス・熱供給事業者別排出係数一覧", "Emission factors by electricity, gas and heat supplier"),
    ENVIRONMENT_MINISTRY,
    ONE_YEAR,
    "https://ghg-santeikohyo.env.go.jp/calc/denki",
)
_factor_indicator = partial(Indicator, presence=Presence.ROSTER, additive=False, dates_inventory=False)

AREA_FACTOR = _factor_indicator(
    "area_supply_factor",
    Label("区域の排出係数", "The area's emission factor"),
    "kg-CO2/kWh",
    (_SUPPLY_WITH_UNIT, _KIND),
    _FACTOR_LIST,
    help=Label(
        "区域の主な供給事業者の係数か、実測等に基づく係数を年度ごとに入力します。電気の公表値は t-CO₂/kWh 単位です"
        "（0.000453 t-CO₂/kWh ＝ 0.453 kg-CO₂/kWh）。"
        "都市ガスと熱は、2022年度までは入力しなくても算定省令の値を使います。",
        "The factor of the area's main supplier, or a measured one, for each year. Electricity factors are published "
        "in t-CO₂/kWh (0.000453 is 0.453 kg-CO₂/kWh). Up to FY2022 city gas and heat have the ordinance's values.",
    ),
)
SUPPLIER_SHARE = _factor_indicator(
    "supplier_share",
    Label("供給事業者別の供給割合", "Share of supply by supplier"),
    "%",
    (_SUPPLY, _SUPPLIER, _MENU),
    OWN_RECORDS,
    maximum=100,
    help=Label(
        "複数の事業者の係数を加重平均するときだけ、合計が100%になるように入力します。"
        "係数の分からない事業者（「その他」など）には、区域の排出係数か代替値を使います。",
        "Only to weight several suppliers' factors; the shares must add up to 100%. A supplier with no known "
        "factor, such as “Others”, takes the area's factor or the default.",
    ),
)
SUPPLIER_FACTOR = _factor_indicator(
    "supplier_factor",
    Label("供給事業者別の排出係数", "Emission factor by supplier"),
    "kg-CO2/kWh",
    (_SUPPLY_WITH_UNIT, _KIND, _SUPPLIER, _MENU),
    _FACTOR_LIST,
    help=Label(
        "供給割合を入力した事業者のうち、係数一覧にないものの係数を、同じ事業者名で入力します。",
        "For a supplier that has a share but is not in the factor library. Use the same name as for its share.",
    ),
)

ELECTRICITY_KIND = Option(
    "electricity_kind",
    Label("電気の排出係数の種類", "Kind of electricity factor"),
    _KIND.items,
    Label(
        "マニュアルは基礎排出係数を想定しています。使用量に係数を乗じる手法にだけ効き、統計の炭素排出量や"
        "特定事業所の排出量は基礎排出係数に相当するままです。都市ガスと熱も、調整後の係数があればそれを使います。",
        "The manual assumes the basic factor. This affects methods that multiply use by a factor; carbon statistics "
        "and facility reports stay on the basic one. City gas and heat follow where they have an adjusted factor.",
    ),
    inventory_wide=True,
)
HOLD_SUPPLIER_FACTORS = Option(
    "hold_supplier_factors",
    Label("電気・都市ガス・熱の係数がない年度", "Years with no factor for electricity, city gas or heat"),
    (
        Member("no", "未推計とする", "Leave them not estimated"),
        Member("yes", "最も近い年度の係数を使う", "Use the nearest year's factor"),
    ),
    inventory_wide=True,
)
FIXED_ELECTRICITY_YEAR = Option(
    "fixed_electricity_year",
    Label("電気の排出係数を固定する年度（西暦）", "Year at which to hold the electricity factor"),
    help=Label(
        "係数の変動の影響を除いて分析するときだけ入力します（例：2013）。排出量は実態から離れ、"
        "係数の低い電気を選ぶ対策の効果は表れません。環境省の公表値と特定事業所の排出量は変わりません。",
        "Only for an analysis without the factor's changes (for example 2013). Emissions then depart from reality, "
        "and choosing cleaner electricity has no effect. Published figures and facility reports do not change.",
    ),
    inventory_wide=True,
)

FIXED = Label("電気の排出係数を{year}年度の値に固定しています。", "The electricity factor is held at that of FY{year}.")
_NOT_A_YEAR = Label(
    "電気の排出係数を固定する年度「{text}」は西暦4桁ではありません",
    "The year for holding the electricity factor, “{text}”, is not a four-digit year",
)
_SHARES_OFF = Label(
    "{name}の供給事業者別の供給割合の合計が100%になりません", "{name}: the suppliers' shares do not add up to 100%"
)
_NO_SUPPLIER_FACTOR = Label(
    "この事業者のこの年度の係数がないため、区域の排出係数か代替値を使っています。",
    "This supplier has no factor for the year, so the area's factor or the default is used.",
)
_DEFAULT_USED = Label(
    "事業者別の係数も区域の排出係数もないため、国の定める値を使っています。",
    "With neither a supplier's factor nor the area's, the government's default is used.",
)


class _Library:
    """The edition's factors, with those that staff entered as indicators laid over them."""

    def __init__(self, data: Inputs) -> None:
        self.data = data

    @cached_property
    def _ids(self) -> dict[str, str]:
        return supplier_ids(self.data.factors.edition)

    def supplier_id(self, name: str) -> str:
        return self._ids.get(folded_name(name), folded_name(name))

    @cached_property
    def factors(self) -> Factors:
        def supplier_key(breakdown: str) -> str:
            supply, kind, supplier, menu = SUPPLIER_FACTOR.split(breakdown)
            return f"{supply}/{kind}/{self.supplier_id(supplier)}/{menu}"

        data = self.data
        entered = [
            *data.entered_factors(AREA_FACTOR, lambda breakdown: f"{breakdown}/{_MEASURED}/{_WHOLE_SUPPLIER}"),
            *data.entered_factors(SUPPLIER_FACTOR, supplier_key),
        ]
        own = [row for rows in data.factors.own.rows.values() for row in rows]
        return replace(data.factors, own=FactorTable([*own, *entered]))

    def find(self, supply: str, keys: list[str], label: Label, *, hold: bool) -> Quantity:
        """For each year the first of these factors that exists, as t-CO2 a GJ or, for electricity, a kWh."""
        unit = _SUPPLY_WITH_UNIT.by_id[supply].units[0]
        found = nothing(unit)
        for key in (f"{supply}/{key}" for key in keys):
            if self.factors.keys_under(key):
                self.data.needs.factors[key] = None
                factor = self.factors.quantity(key, years=self.data.years, unit=unit, hold=hold, label=label)
                found = found.otherwise(factor)
        return found / heat_value(self.data, CITY_GAS) if supply == CITY_GAS else found


def usual_factor(edition: FactorTable, supply: str, year: int) -> tuple[float | None, str]:
    """The library's general factor nearest to a year, with its unit: a yardstick that shows a slip of the unit."""
    unit = _SUPPLY_WITH_UNIT.by_id[supply].units[0]
    nearest = partial(Factors(edition).quantity, years=[year], hold=True)
    if supply == CITY_GAS:
        return carbon_to_co2(nearest("carbon_factor/city_gas") * nearest("heat_value/city_gas")).to(unit).at(), unit
    rows = [row for row in edition.rows.get(f"{supply}/{BASIC}/{_DEFAULT}/{_WHOLE_SUPPLIER}", ()) if row.value]
    row = min(rows, key=lambda row: row.distance(year), default=None)
    return row.value * conversion(row.unit, unit) if row and row.value else None, unit


def suppliers_without_factors(data: Inputs) -> list[Member]:
    """Those that have a share, but no factor of any year under that name."""
    library = data.shared(_Library)
    return [
        supplier
        for supply in _SUPPLY.by_id
        for supplier in data.listed(SUPPLIER_SHARE, _SUPPLIER.name, supply=supply)
        if not any(
            library.factors.keys_under(f"{supply}/{kind}/{library.supplier_id(supplier)}") for kind in _KIND.by_id
        )
    ]


def _weighted(data: Inputs, supply: str) -> Quantity:
    library, name = data.shared(_Library), _SUPPLY.by_id[supply].label
    kind = data.option(ELECTRICITY_KIND)
    kinds = [kind] if supply == ELECTRICITY else list(dict.fromkeys([kind, BASIC]))
    holds = [False, True] if data.option(HOLD_SUPPLIER_FACTORS) == "yes" else [False]
    measured_keys = [f"{each}/{_MEASURED}/{_WHOLE_SUPPLIER}" for each in kinds]
    measured_label = AREA_FACTOR.label_of(f"{supply}/{kind}")
    measured = [library.find(supply, measured_keys, measured_label, hold=hold) for hold in holds]

    # The last resort is the empty input itself, so that a missing factor names what to enter.
    default = library.find(supply, [f"{BASIC}/{_DEFAULT}/{_WHOLE_SUPPLIER}"], name, hold=holds[-1])
    entry = data.local(AREA_FACTOR, supply, kind).required()
    if supply == CITY_GAS:
        default = default.otherwise(carbon_to_co2(data.factor("carbon_factor/city_gas", hold=holds[-1])))
        entry = entry / heat_value(data, CITY_GAS)
    general = measured[0].otherwise(measured[-1]).otherwise(default, _DEFAULT_USED).otherwise(entry)

    shares = data.local(SUPPLIER_SHARE, supply)
    data.listed(SUPPLIER_FACTOR, _SUPPLIER.name, supply=supply)
    parts = []
    for supplier in shares.axes[_SUPPLIER.name]:
        for menu in shares.axes[_MENU.name]:
            if is_absent(share := shares.pick(supplier=supplier, menu=menu)):
                continue
            menus = dict.fromkeys([menu, _RESIDUAL, _WHOLE_SUPPLIER, "reference"])
            keys = [f"{each}/{library.supplier_id(supplier)}/{part}" for each in kinds for part in menus]
            label = SUPPLIER_FACTOR.label_with([name, _KIND.by_id[kind].label, supplier.label, menu.label])
            factor = nothing(general.unit)
            for hold, measured_factor in zip(holds, measured, strict=True):
                factor = factor.otherwise(library.find(supply, keys, label, hold=hold))
                factor = factor.otherwise(measured_factor, _NO_SUPPLIER_FACTOR)
            parts.append(share * factor.otherwise(general, _NO_SUPPLIER_FACTOR))
    if not parts:
        return general
    added = shares.sum(_SUPPLIER.name, _MENU.name)
    gap = (added - 1).at_least(-(added - 1)) - constant(_ROUNDING_PERCENT, "%")
    mix = refuse_where_positive(total(parts) / added, gap, _SHARES_OFF.format(name=name))
    return where_listed(added, mix, general)


def _electricity(data: Inputs) -> Quantity:
    name = Label("電気の排出係数", "Electricity factor")
    base = fixed_year(data)
    if base is None:
        return _weighted(data, ELECTRICITY).named(name, "表5-8")
    if isinstance(base, Label):
        return missing("kg-CO2/kWh", base)
    factor = _weighted(data.but(years=[base]), ELECTRICITY).pick(year=base)
    return factor.noted(FIXED.format(year=base)).named(name, "表5-8")


def _city_gas(data: Inputs) -> Quantity:
    return _weighted(data, CITY_GAS).named(Label("都市ガスの排出係数", "City gas factor"), "表5-7")


def _heat(data: Inputs) -> Quantity:
    return _weighted(data, HEAT).named(Label("熱の排出係数", "Heat factor"), "表5-9")


SUPPLY_FACTORS = {ELECTRICITY: _electricity, CITY_GAS: _city_gas, HEAT: _heat}


def electricity_factor(data: Inputs) -> Quantity:
    """The area's factor in kg-CO2/kWh, under the inventory's options."""
    return data.shared(_electricity)


def fixed_year(data: Inputs) -> int | Label | None:
    """The year at which staff hold the electricity factor, or what is wrong with what they typed."""
    text = unicodedata.normalize("NFKC", data.option(FIXED_ELECTRICITY_YEAR)).strip().removesuffix("年度")
    if not text:
        return None
    return int(text) if re.fullmatch("(19|20)[0-9]{2}", text) else _NOT_A_YEAR.format(text=text)


def with_electricity_of(data: Inputs, year: int | None) -> Inputs:
    """The inventory with the electricity factor held at a year's, or with None each year's own, to compare.

    A published figure cannot be taken apart, so both put the standard method in its place.
    """
    choices = data.choices
    standard = {
        sector: entry.id
        for sector in choices.sectors
        if choices.methods.get(sector, PUBLISHED) == PUBLISHED and (entry := standard_method(sector))
    }
    options = {**choices.options, FIXED_ELECTRICITY_YEAR.id: str(year or "")}
    return data.but(choices=replace(choices, methods={**choices.methods, **standard}, options=options))

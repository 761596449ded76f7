"""The energy balance by industry and by carrier, which the methods beyond the standard one need."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from kuiki.inventory.methods.business.industries import (
    BALANCE_ROWS,
    COMMERCIAL,
    INDUSTRY_CARBON,
    INDUSTRY_CARRIER_CARBON,
    INDUSTRY_ENERGY,
    MACHINERY,
    MANUFACTURING,
)
from kuiki.inventory.methods.carriers import CARRIER_CARBON, CARRIER_ENERGY
from kuiki.inventory.methods.catalogue import Indicator
from kuiki.inventory.readers.reading import NATION, Collector
from kuiki.labels import Label
from kuiki.sheets import Value

if TYPE_CHECKING:
    from kuiki.inventory.readers.energy_balance import Balance

# Rows, each with the part of it that counts.
Rows = Mapping[str, float]
Columns = Mapping[str, Sequence[str]]

_CARBON_OF_ENERGY_USE, _ENERGY_USE = "$1499", "$1401"
_ALL_MANUFACTURING, _OTHER_MACHINERY = "#620000", "#630900"
_GROUP_COLUMNS: Columns = {
    "coal": ["$0100"],
    "coal_products": ["$0200"],
    "crude": ["$0300"],
    "oil_products": ["$0400"],
    "natural_gas_and_lng": ["$0500"],
    "city_gas": ["$0600"],
    "renewables": ["$0700", "$1000"],
    "electricity": ["$1200", "$1420"],
    "steam_and_heat": ["$1300", "$1450"],
}
_TRANSPORT_COLUMNS: Columns = {
    "gasoline": ["$0431"],
    "jet_fuel": ["$0432"],
    "kerosene": ["$0433"],
    "diesel": ["$0434"],
    "fuel_oil_a": ["$0436"],
    "fuel_oil_bc": ["$0437"],
    "lpg": ["$0458"],
    "city_gas": ["$0600"],
    "renewables": ["$0700", "$1000"],
    "electricity": ["$1200"],
}
# Table 5-10 of the manual, with the column codes of the balance's later editions.
_INDUSTRY_COLUMNS: Columns = {
    **_TRANSPORT_COLUMNS,
    "coking_coal": ["$0110"],
    "steam_coal": ["$0120"],
    "anthracite": ["$0130"],
    "coke": ["$0211"],
    "coal_tar": ["$0212"],
    "coke_oven_gas": ["$0221"],
    "blast_furnace_gas": ["$0222"],
    "converter_gas": ["$0225"],
    "crude_oil": ["$0310", "$0320"],
    "condensate": ["$0330"],
    "naphtha": ["$0419"],
    "lubricant": ["$0451"],
    "asphalt": ["$0452"],
    "petroleum_coke": ["$0455"],
    "refinery_gas": ["$0457"],
    "lng": ["$0510"],
    "natural_gas": ["$0520"],
    "industrial_steam": ["$1310"],
    "heat": ["$1350"],
}
_NON_ENERGY_ROWS = {
    **dict.fromkeys(["textiles", "chemical_fibres"], "#951510"),
    **dict.fromkeys(["paper", "paper_mills"], "#951520"),
    **dict.fromkeys(["chemicals", "petrochemicals"], "#951530"),
    "oil_and_coal_products": "#951540",
    "ceramics": "#951550",
    "cement": "#951551",
    **dict.fromkeys(["steel", "steelworks"], "#951560"),
    **dict.fromkeys(["non_ferrous_metals", "smelters"], "#951570"),
}
_TOLERANCE = 0.001
_NOT_READ = Label(
    "{name}は取り込んでいません。必要な行・列（{code}）がこの版にありません。",
    "Not read: {name}. This edition lacks a row or column that it needs ({code}).",
)
_SUM_DIFFERS = Label(
    "{name}の内訳の和（{added:,.0f}）が、表の計（{printed:,.0f}）と合いません。",
    "{name}: the parts add up to {added:,.0f}, but the table's total is {printed:,.0f}.",
)


def _figure(balance: "Balance", rows: Rows, columns: Sequence[str]) -> Value:
    values = [(balance.total([row], column), part) for row, part in rows.items() for column in columns]
    if keys := [value.key for value, _ in values if value.key]:
        return Value(math.nan, keys[0])
    # Taking non-energy use from its whole leaves binary noise on either side of zero.
    return Value(round(sum(value.number * part for value, part in values), 9) + 0.0)


def _read(
    balance: "Balance", indicator: Indicator, rows: Mapping[str, Rows], columns: Columns, year: int, out: Collector
) -> dict[str, float]:
    """Record one indicator, whole or not at all, and give each member's sum over the columns."""
    absent = [code for parts in rows.values() for code in parts if code not in balance.rows]
    absent += [code for codes in columns.values() for code in codes if code not in balance.columns]
    if absent:
        out.warn(_NOT_READ.format(name=indicator.label, code=absent[0]))
        return {}
    sums = dict.fromkeys(rows, 0.0)
    for member, parts in rows.items():
        for carrier, codes in columns.items():
            value, breakdown = _figure(balance, parts, codes), f"{member}/{carrier}" if carrier else member
            out.add(NATION, year, indicator.id, breakdown, value, indicator.unit, balance.place([*parts], codes[0]))
            sums[member] += value.number
    return sums


def _compare(name: Label, added: float, printed: Value, out: Collector) -> None:
    if abs(printed.number - added) > _TOLERANCE * abs(printed.number):
        out.warn(_SUM_DIFFERS.format(name=name, added=added, printed=printed.number))


def _industry_rows(carbon: "Balance") -> dict[str, Rows]:
    """Each industry's row. Machinery that the balance leaves unallocated is spread by carbon."""
    rows: dict[str, Rows] = {industry: {f"#{code}": 1.0} for industry, code in BALANCE_ROWS.items()}
    if {_OTHER_MACHINERY, *(code for industry in MACHINERY for code in rows[industry])} <= carbon.rows.keys():
        sizes = {industry: _figure(carbon, rows[industry], [_CARBON_OF_ENERGY_USE]).number for industry in MACHINERY}
        if (whole := sum(sizes.values())) > 0:
            rows |= {industry: {**rows[industry], _OTHER_MACHINERY: size / whole} for industry, size in sizes.items()}
    return rows


def read_by_carrier(
    carbon: "Balance", energy: "Balance | None", transport: Mapping[str, Sequence[str]], year: int, out: Collector
) -> None:
    if _ALL_MANUFACTURING not in carbon.rows:
        return  # an extract with transport alone
    modes = {sector: dict.fromkeys(codes, 1.0) for sector, codes in transport.items()}
    industries = _industry_rows(carbon)
    makers = {industry: rows for industry, rows in industries.items() if industry not in COMMERCIAL.by_id}
    if sums := _read(carbon, INDUSTRY_CARBON, industries, {"": [_CARBON_OF_ENERGY_USE]}, year, out):
        printed = carbon.total([_ALL_MANUFACTURING], _CARBON_OF_ENERGY_USE)
        _compare(INDUSTRY_CARBON.label, sum(sums[industry] for industry in MANUFACTURING.items), printed, out)
    _read(carbon, INDUSTRY_CARRIER_CARBON, makers, _GROUP_COLUMNS, year, out)
    _read(carbon, CARRIER_CARBON, modes, _GROUP_COLUMNS, year, out)

    if energy is None or _ENERGY_USE not in energy.columns or "tj" not in energy.header_texts(_ENERGY_USE):
        out.warn(_NOT_READ.format(name=CARRIER_ENERGY.label, code="エネルギー単位表 (TJ)"))
        return
    burnt = {
        industry: {**rows, _NON_ENERGY_ROWS[industry]: -1.0} if industry in _NON_ENERGY_ROWS else rows
        for industry, rows in makers.items()
    }
    for indicator, read, whole, columns in (
        (INDUSTRY_ENERGY, burnt, makers, _INDUSTRY_COLUMNS),
        (CARRIER_ENERGY, modes, modes, {**_TRANSPORT_COLUMNS, "coal": ["$0100"]}),
    ):
        for member, added in _read(energy, indicator, read, columns, year, out).items():
            _compare(indicator.label_of(member), added, _figure(energy, whole[member], [_ENERGY_USE]), out)

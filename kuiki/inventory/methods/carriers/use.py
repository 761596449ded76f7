"""From energy use by carrier to CO2 (figure 1-4 of the manual), and the metered use that several methods share."""

from collections.abc import Mapping

from kuiki.formulas import Key, Member, Origin, Quantity, leaf, missing, nothing, stack, total, where_listed
from kuiki.formulas.quantity import choose
from kuiki.inventory.methods.carriers.fuels import (
    BILLED_CARRIERS,
    CARRIERS,
    ELECTRICITY,
    KIND_OF,
    STEAM,
    fuel_co2_factor,
    gigajoules,
    name_of,
)
from kuiki.inventory.methods.carriers.suppliers import SUPPLY_FACTORS
from kuiki.inventory.methods.catalogue import Indicator, Presence, Statistic
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import CARRIER
from kuiki.inventory.methods.sectors import ENERGY_SECTORS, SECTOR
from kuiki.labels import Label

# Each carrier's use in a unit of energy, over whatever other axes it has.
Use = Mapping[str, Quantity]

ENERGY_SECTOR = SECTOR.only(ENERGY_SECTORS)
SUPPLIER_DATA = Statistic(
    Label(
        "エネルギー供給事業者の提供データ、市町村別需要電力量、計画書制度の報告など",
        "Data from energy suppliers, electricity demand by municipality, or reports under a local ordinance",
    ),
    Label("エネルギー供給事業者・資源エネルギー庁", "Energy suppliers; Agency for Natural Resources and Energy"),
)
GAS_VOLUME_HELP = Label(
    "ガスの m³ は25℃・1バール、Nm³ は0℃・1気圧の体積です。"
    "販売量が「45MJ換算」などのときは、熱量（GJ）で入力してください。",
    "For gas, m³ is at 25 °C and 1 bar, and Nm³ at 0 °C and 1 atm. Enter sales stated at so many MJ a m³ in GJ.",
)
METERED_USE = Indicator(
    "metered_use",
    Label("エネルギー使用量の実績値", "Metered energy use"),
    "GJ",
    (ENERGY_SECTOR, BILLED_CARRIERS),
    SUPPLIER_DATA,
    presence=Presence.OPTIONAL,
    help=Label.join(
        [Label("区域のその部門全体の使用量です。", "The use of the whole sector in the area."), GAS_VOLUME_HELP],
        "",
        " ",
    ),
)
_TOO_COARSE = Label(
    "「{name}」は複数の燃料をまとめた区分のため、排出係数がありません（表5-11）",
    "“{name}” is a group of fuels, which has no factor (table 5-11)",
)
_NO_IS_NOT_UNKNOWN = Label(
    "電気の実績値（「NO」は電気を全く使っていないという意味です。実績値が分からない年度は空欄にしてください）",
    "Metered electricity (NO means that none at all was used; leave a year empty if its figure is not known)",
)
_UNDER_WASTE_AS_FUEL = Origin(
    "assumption",
    Label("廃棄物燃料の排出係数", "Factor for waste fuel"),
    note=Label(
        "廃棄物燃料のCO₂は「廃棄物の原燃料使用等」に計上するため、ここには含めません。その部門に入っているか確認してください。",
        "CO₂ from waste fuel counts under waste used as fuel, not here. Check that that sector has it.",
    ),
)
CO2_FROM = Label("{name}の使用に伴うCO₂", "CO₂ from {name}")


def use_of(data: Inputs, indicator: Indicator, **picks: str) -> dict[str, Quantity]:
    """An indicator with a carrier axis as energy: electricity as entered, everything else in GJ."""
    parts: dict[str, list[Quantity]] = {}
    for carrier, amount in data.each(indicator, CARRIER, **picks):
        parts.setdefault(carrier, []).append(amount if carrier == ELECTRICITY else gigajoules(data, carrier, amount))
    return {carrier: total(amounts) for carrier, amounts in parts.items()}


def metered_use(data: Inputs, sector: str) -> dict[str, Quantity]:
    use = use_of(data, METERED_USE, sector=sector)
    if sector in ("residential", "commercial") and ELECTRICITY in use:
        # Every area has homes and offices on the grid, so NO can only have been meant as "no figure".
        power = use[ELECTRICITY]
        use[ELECTRICITY] = choose(
            [power, missing(power.unit, _NO_IS_NOT_UNKNOWN)], power.axes, power.grid.keys == int(Key.NO)
        )
    return use


def by_carrier(parts: Use, unit: str = "GJ") -> Quantity:
    """The parts side by side on a carrier axis, as `Outcome.energy` wants them."""
    named: dict[Member, Quantity] = {CARRIERS.by_id[carrier]: part for carrier, part in parts.items()}
    return stack(CARRIER, named or {CARRIERS.by_id[ELECTRICITY]: nothing(unit)}, unit, is_list=True)


def apart(energy: Quantity | Use) -> Use:
    if isinstance(energy, Quantity):
        return {carrier: energy.pick(carrier=carrier) for carrier in energy.axes[CARRIER]}
    return energy


def prefer_metered(estimated: Quantity | Use, metered: Use) -> dict[str, Quantity]:
    """Estimated use, with each metered carrier in place of its estimate. Sum other breakdowns first."""
    use = dict(apart(estimated))
    for carrier, amount in metered.items():
        use[carrier] = where_listed(amount, amount, use[carrier]) if carrier in use else amount
    return use


def co2_factor(data: Inputs, carrier: str) -> Quantity:
    """CO2 for a unit of energy: the suppliers' factor for electricity, city gas and heat, else from its carbon."""
    if carrier in SUPPLY_FACTORS:
        return data.shared(SUPPLY_FACTORS[carrier])
    if carrier not in KIND_OF:
        return missing("t-CO2/GJ", _TOO_COARSE.format(name=name_of(carrier)))
    return data.factor(STEAM) if carrier == STEAM else fuel_co2_factor(data, carrier)


def carrier_co2(data: Inputs, carrier: str, amount: Quantity) -> Quantity:
    amount = amount.to("MWh" if carrier == ELECTRICITY else "GJ")
    return (amount * co2_factor(data, carrier)).to("t-CO2").named(CO2_FROM.format(name=name_of(carrier)))


def co2_of(data: Inputs, energy: Quantity | Use, sector: str = "") -> Quantity:
    """t-CO2 over the carrier axis. Biomass and other renewable energy stay out.

    So does waste fuel where the inventory has a sector for it, unless that is the `sector`.
    """
    # Asked for whatever is used, so that forms offer the factors before any use is entered.
    for supply_factor in SUPPLY_FACTORS.values():
        data.shared(supply_factor)
    emitting = {
        carrier: carrier_co2(data, carrier, amount)
        for carrier, amount in apart(energy).items()
        if carrier != "renewables" and KIND_OF.get(carrier) != "biomass"
    }
    if sector != "waste_as_fuel" and "waste_as_fuel" in data.choices.sectors:
        elsewhere = leaf({}, 0.0, "t-CO2/GJ", _UNDER_WASTE_AS_FUEL, Key.IE)
        emitting |= {
            fuel: (amount * elsewhere).named(CO2_FROM.format(name=name_of(fuel)))
            for fuel, amount in apart(energy).items()
            if KIND_OF.get(fuel) == "waste"
        }
    return by_carrier(emitting, "t-CO2")

"""A share of a larger area's carbon (categories A and B), and the same with metered carriers swapped in (C and D)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce

from kuiki.formulas import (
    AREA,
    YEAR,
    Quantity,
    as_list,
    carbon_to_co2,
    missing,
    nothing,
    refuse_where_positive,
    total,
    where_listed,
    where_positive,
)
from kuiki.inventory.methods.carriers.fuels import (
    CARRIERS,
    CITY_GAS,
    ELECTRICITY,
    GROUP_OF,
    GROUPS,
    HEAT_GROUP,
    in_gigajoules,
    name_of,
)
from kuiki.inventory.methods.carriers.suppliers import FIXED, fixed_year
from kuiki.inventory.methods.carriers.use import ENERGY_SECTOR, Use, apart, by_carrier, co2_of, metered_use
from kuiki.inventory.methods.catalogue import Indicator, Option, Presence
from kuiki.inventory.methods.indicators import CARBON
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import CARRIER, Outcome
from kuiki.inventory.methods.sectors import ENERGY_SECTORS, SECTORS
from kuiki.labels import Label

# The energy balance gives the nation's transport by fuel; the statistics by prefecture give groups only.
_TRANSPORT_FUELS = ("lpg", "kerosene", "gasoline", "diesel", "fuel_oil_a", "fuel_oil_bc", "jet_fuel")
_ALWAYS_REPLACED = (ELECTRICITY, CITY_GAS)
SUPPLIED_GROUPS = (ELECTRICITY, HEAT_GROUP)
_FUEL_GROUPS = [group for group in GROUPS.items if group not in (*_ALWAYS_REPLACED, HEAT_GROUP)]

CARRIER_CARBON = Indicator(
    "carrier_carbon",
    Label("エネルギー種別炭素排出量", "Carbon emissions by carrier"),
    "kt-C",
    (ENERGY_SECTOR, GROUPS),
    CARBON.statistic,
    dates_inventory=False,
    help=Label(
        "電気と熱は、発電や熱の製造に伴う排出の配分を含めた値です。",
        "For electricity and heat, the figure includes the emissions of making them.",
    ),
)
CARRIER_ENERGY = Indicator(
    "carrier_energy",
    Label("エネルギー種別エネルギー消費量", "Energy consumption by carrier"),
    "TJ",
    (ENERGY_SECTOR, in_gigajoules(CARRIERS.only([*GROUPS.by_id, *_TRANSPORT_FUELS]))),
    CARBON.statistic,
    presence=Presence.OPTIONAL,
    dates_inventory=False,
)
WHOLLY_METERED = {
    sector: Option(
        f"{sector}_wholly_metered",
        Label(
            "電気・都市ガスのほかに、全量を実績値で把握しているエネルギー種（{name}）",
            "Carriers besides electricity and city gas that are metered in full ({name})",
        ).format(name=SECTORS[sector].label),
        [group for group in GROUPS.items if group not in _ALWAYS_REPLACED],
        Label(
            "統計は灯油・重油・LPGなどを「石油製品」にまとめているため、そのすべてを把握しているときだけ差し替えられます。",
            "The statistics lump kerosene, fuel oil, LPG and the rest together as oil products, "
            "so these can be replaced only if all of them are metered.",
        ),
        multiple=True,
    )
    for sector in ENERGY_SECTORS[:5]
}
FUEL_SPLIT = Label(
    "統計のエネルギー種別炭素排出量は非エネルギー利用を含むため、実績値のないエネルギー種の炭素排出量は、"
    "部門の炭素排出量から実績値のあるエネルギー種の分を引いて求めます。電気・都市ガス・熱以外の燃料は、"
    "残りを統計の構成比で分けます。実績値がなければ按分法と同じ値になります。",
    "Carbon by carrier in the statistics includes non-energy use, so the carbon of the unmetered carriers is the "
    "sector's carbon less that of the metered ones. Fuels other than city gas divide what is left in the statistics' "
    "proportions. With nothing metered the result equals the plain apportionment.",
)
_NOT_FIXED = Label(
    "電気の消費量かその炭素排出量が分からないため、この値では電気の排出係数を固定できていません。",
    "Electricity use or its carbon is not known, so the electricity factor is not held in this figure.",
)
_PARTS_EXCEED = Label(
    "差し替えるエネルギー種の炭素排出量が、部門全体の炭素排出量を超えています",
    "The carbon of the carriers to replace is more than that of the whole sector",
)
_NOT_USED = Label(
    "{names}の実績値は、同じ区分の全量を把握している設定になっていないため、使っていません。",
    "The metered use of {names} is left out, as its group of carriers is not marked as metered in full.",
)


@dataclass(frozen=True)
class Whole:
    """A larger area's carbon and the area's share of it. The parts by carrier are read only when needed."""

    share: Quantity
    carbon: Quantity
    carbon_of: Callable[[Inputs, str], Quantity]  # of one group of carriers
    energy: Callable[[Inputs], Quantity]  # over a carrier axis

    def local_energy(self, data: Inputs) -> Quantity:
        energy = self.energy(data)
        # A statistic with no row at all is missing, though a single carrier may be absent from it.
        listed = energy.pick(carrier=energy.axes[CARRIER] or GROUPS.items)
        known = as_list(where_listed(listed.sum(CARRIER), listed, listed.required()), CARRIER)
        return (known * self.share).named(Label("按分したエネルギー使用量", "Apportioned energy use"))


def sector_whole(data: Inputs, sector: str, share: Quantity, level: str = "prefecture") -> Whole:
    """A sector of the `prefecture` or the `nation`."""
    read = Inputs.prefecture if level == "prefecture" else Inputs.nation
    return Whole(
        share,
        read(data, CARBON, sector),
        lambda inputs, group: read(inputs, CARRIER_CARBON, sector, group),
        lambda inputs: read(inputs, CARRIER_ENERGY, sector),
    )


def _carbon_in_force(data: Inputs, whole: Whole) -> Quantity:
    """The whole's carbon, with its electricity at the base year's carbon a kWh if staff hold the factor."""
    year = fixed_year(data)
    if year is None:
        return whole.carbon
    if isinstance(year, Label):
        return missing(whole.carbon.unit, year)
    base = data.but(years=[year])
    then = whole.carbon_of(base, ELECTRICITY) / whole.energy(base).pick(carrier=ELECTRICITY)
    use = whole.energy(data).pick(carrier=ELECTRICITY).required()
    held = whole.carbon - whole.carbon_of(data, ELECTRICITY) + use * then.pick(year=year)
    held = where_positive(use, held.noted(FIXED.format(year=year)), whole.carbon)
    name = Label("電気の排出係数を固定した炭素排出量", "Carbon with the electricity factor held")
    return held.named(name).otherwise(whole.carbon, _NOT_FIXED)


def _supplied_co2(data: Inputs, whole: Whole, used: Use, sums: Use) -> Quantity:
    """The part of the result that is electricity and heat: metered where they are, else apportioned."""
    parts = []
    for group in SUPPLIED_GROUPS:
        carbon = whole.carbon_of(data, group)
        if group == ELECTRICITY and fixed_year(data):
            carbon = carbon + _carbon_in_force(data, whole) - whole.carbon
        estimate = carbon_to_co2(carbon * whole.share).to("t-CO2")
        parts.append(where_listed(sums[group], nothing("t-CO2"), estimate) if group in sums else estimate)
    if metered := {carrier: amount for carrier, amount in used.items() if GROUP_OF[carrier] in SUPPLIED_GROUPS}:
        parts.append(co2_of(data, metered))
    return total(part.sum_except(AREA, YEAR) for part in parts)


def apportioned(data: Inputs, whole: Whole) -> Outcome:
    return Outcome(
        [carbon_to_co2(_carbon_in_force(data, whole) * whole.share)],
        lambda: whole.local_energy(data),
        supplied_co2=lambda: _supplied_co2(data, whole, {}, {}),
    )


def _group_carbon(data: Inputs, whole: Whole, group: str) -> Quantity:
    """A group's part of the carbon of energy use, which leaves out the non-energy use among the fuels."""
    own = whole.carbon_of(data, group)
    if group not in _FUEL_GROUPS:
        return own
    burnt = whole.carbon - total(whole.carbon_of(data, other) for other in (*_ALWAYS_REPLACED, HEAT_GROUP))
    part = burnt * (own / total(whole.carbon_of(data, other) for other in _FUEL_GROUPS))
    name = Label("{name}の炭素排出量（エネルギー利用分）", "Carbon from {name}, energy use only")
    return where_positive(own, part, own).named(name.format(name=name_of(group)))


def replacing(data: Inputs, sector: str, metered: Use) -> tuple[dict[str, Quantity], dict[str, Quantity]]:
    """The metered carriers that count, and their sum for each group that they replace."""
    groups = [*_ALWAYS_REPLACED, *data.options(WHOLLY_METERED[sector])]
    used = {carrier: amount for carrier, amount in metered.items() if GROUP_OF[carrier] in groups}
    sums = {group: total([used[c] for c in used if GROUP_OF[c] == group], "GJ") for group in groups}
    return used, sums


def _needed_share(whole: Whole, sums: Use) -> Quantity:
    """An industry with metered use exists, so without a share its other carriers are missing, not absent."""
    metered = total(sums.values(), "GJ")
    needed = where_listed(metered, whole.share.required(), whole.share)
    return reduce(as_list, whole.share.grid.open, needed)


def energy_with_actuals(data: Inputs, whole: Whole, used: Use, sums: Use) -> dict[str, Quantity]:
    use = dict(used)
    for carrier, estimate in apart(replace(whole, share=_needed_share(whole, sums)).local_energy(data)).items():
        if (group := GROUP_OF[carrier]) in sums:
            estimate = where_listed(sums[group], nothing("GJ"), estimate)
        use[carrier] = total([used[carrier], estimate]) if carrier in used else estimate
    return use


def with_actuals(data: Inputs, sector: str, whole: Whole, metered: Use | None = None) -> Outcome:
    """式4: metered carriers times their factors, and a share of the carbon of all the others."""
    metered = metered_use(data, sector) if metered is None else metered
    used, sums = replacing(data, sector, metered)
    none = nothing(whole.carbon.unit)
    replaced = total(where_listed(amount, _group_carbon(data, whole, group), none) for group, amount in sums.items())
    rest = where_listed(sums[ELECTRICITY], whole.carbon, _carbon_in_force(data, whole)) - replaced
    # Printed parts are rounded, so they may exceed their total by a hair.
    rest = refuse_where_positive(rest, -rest - whole.carbon * 1e-6, _PARTS_EXCEED)
    rest = rest.named(Label("実績値の無いエネルギー種の炭素排出量", "Carbon of the carriers that are not metered"))
    estimated = carbon_to_co2(rest * _needed_share(whole, sums)).to("t-CO2")
    if unused := [name_of(carrier) for carrier in metered if carrier not in used]:
        estimated = estimated.noted(_NOT_USED.format(names=Label.join(unused)))
    actual = co2_of(data, used).sum(CARRIER)
    return Outcome(
        [
            estimated.named(Label("按分によるCO₂", "Apportioned CO₂")),
            actual.named(Label("実績値によるCO₂", "CO₂ from metered use")),
        ],
        lambda: by_carrier(energy_with_actuals(data, whole, used, sums)),
        supplied_co2=lambda: _supplied_co2(data, whole, used, sums),
    )

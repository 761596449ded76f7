"""A furnace's CH4 or N2O from what is measured in its flue (national inventory report, table 3-8)."""

from collections.abc import Callable, Sequence

from kuiki.formulas import Quantity, refuse_where_positive, total
from kuiki.labels import Label

# A factor by its key.
Library = Callable[[str], Quantity]
MORE_OXYGEN_THAN_AIR = Label("排ガス中のO₂濃度が空気より高くなっています", "The flue gas has more oxygen than air does")
MEASURED = Label("測定{number}の排出係数", "Factor from measurement {number}")


def _factor(factor: Library, gas: str, concentration: Quantity, flue_gas: Quantity, heat: Quantity) -> Quantity:
    density = factor(f"molar_mass/{gas}") / factor("molar_volume")
    return (concentration * flue_gas * density / heat).to(f"kg-{gas}/TJ")


def fuel_furnace(factor: Library, gas: str, fuel: str, concentration: Quantity, oxygen: Quantity) -> Quantity:
    """The oxygen left over tells how much air beyond the theoretical amount has diluted the flue gas."""
    in_air = factor("air_oxygen")
    air_ratio = refuse_where_positive(in_air / (in_air - oxygen), oxygen - in_air, MORE_OXYGEN_THAN_AIR)
    excess_air = (air_ratio.named(Label("空気比", "Air ratio")) - 1) * factor(f"flue_air_volume/{fuel}")
    flue_gas = (factor(f"flue_gas_volume/{fuel}") + excess_air).named(Label("乾き排ガス量", "Dry flue gas"))
    return _factor(factor, gas, concentration, flue_gas, factor(f"flue_heat_value/{fuel}"))


def electric_furnace(factor: Library, gas: str, concentration: Quantity, flow: Quantity, heat: Quantity) -> Quantity:
    """With no fuel, the dry flue gas and the heat made are measured, both by the hour."""
    return _factor(factor, gas, concentration, flow, heat)


def mean(factors: Sequence[Quantity]) -> Quantity:
    """Each measurement counts alike. Rejecting outliers is left to whoever chooses them."""
    name = Label("実測に基づく排出係数", "Factor from measurement")
    if len(factors) == 1:
        return factors[0].named(name)
    named = [factor.named(MEASURED.format(number=number)) for number, factor in enumerate(factors, 1)]
    return (total(named) / len(named)).named(name)

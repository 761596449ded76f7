"""Heat: a supplier's CO2 over the heat that it sold (the electricity and heat paper, section 2)."""

from kuiki.formulas import Quantity, total
from kuiki.labels import Label

UNIT = "kg-CO2/MJ"


def heat_supplier(
    fuel_energy: Quantity,
    fuel_co2: Quantity,
    electricity: Quantity,
    electricity_factor: Quantity,
    refuse_heat: Quantity,
    waste_heat: Quantity,
    sold: Quantity,
) -> Quantity:
    """Heat from refuse counts with no CO2.

    The CO2 behind `waste_heat` (from factories, others' cogeneration and power stations) is not known, so its part
    of the heat sold is left out, in proportion to the energy put in.
    """
    power_co2 = (
        (electricity * electricity_factor).to("t-CO2").named(Label("電気の使用に伴うCO₂", "CO₂ from electricity"))
    )
    co2 = total([fuel_co2, power_co2], "t-CO2").named(Label("熱の製造に伴うCO₂", "CO₂ of making the heat"))
    counted = total([fuel_energy, electricity, refuse_heat], "GJ")
    counted = counted.named(Label("算定対象の原・燃料の熱量", "Energy put in that is counted"))
    share = (counted / total([counted, waste_heat])).named(Label("按分比", "Share counted"))
    heat = (sold * share).named(Label("排熱分を除く販売熱量", "Heat sold, less that from waste heat"))
    return (co2 / heat).to(UNIT).named(Label("熱の排出係数", "Heat factor"))

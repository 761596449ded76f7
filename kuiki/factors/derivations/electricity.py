"""Electricity: the CO2 of generating it, over the power that reaches customers (the electricity and heat paper)."""

from kuiki.formulas import Quantity, total
from kuiki.labels import Label

UNIT = "kg-CO2/kWh"
FACTOR = Label("電気の排出係数（需要端）", "Electricity factor, as delivered")


def fuel_for_power(received: Quantity, efficiency: Quantity) -> Quantity:
    """The fuel behind purchased power whose generator's fuel use is not known."""
    return (received.to("GJ") / efficiency).named(Label("発電に使われた燃料の熱量", "Fuel energy behind the power"))


def general_supplier(
    own: Quantity,
    own_share: Quantity,
    wholesale: Quantity,
    wholesale_share: Quantity,
    purchased: Quantity,
    delivered: Quantity,
) -> Quantity:
    """Section 1.1. A generator's CO2 counts by the share of its power that went to this supply."""
    parts = [
        (own * own_share).named(Label("自社電源のCO₂のうち供給分", "CO₂ of own plants, for this supply")),
        (wholesale * wholesale_share).named(Label("卸供給のCO₂のうち受電分", "CO₂ of wholesalers, for this supply")),
        purchased,
    ]
    co2 = total(parts, "t-CO2").named(Label("供給した電気の発電に伴うCO₂", "CO₂ of generating the power supplied"))
    return (co2 / delivered).to(UNIT).named(FACTOR)


def other_supplier(co2: Quantity, consumed: Quantity, sold_to_utilities: Quantity) -> Quantity:
    """Section 1.2. Power used to run the plant, and losses, are left out of the divisor."""
    delivered = (consumed + sold_to_utilities).named(Label("需要端電力量", "Power delivered"))
    return (co2 / delivered).to(UNIT).named(FACTOR)

"""Manufactured gases carry the carbon that went into them (national inventory report, tables 3-3 and 3-4)."""

from kuiki.formulas import Quantity
from kuiki.labels import Label

UNIT = "t-C/TJ"


def blast_furnace_gas(charged: Quantity, converter_gas: Quantity, produced: Quantity) -> Quantity:
    """`charged` is the carbon in injected coal and coke; what leaves in converter gas is taken off."""
    carbon = (charged - converter_gas).named(Label("高炉ガスに含まれる炭素量", "Carbon in the blast furnace gas"))
    return (carbon / produced).to(UNIT).named(Label("高炉ガスの炭素排出係数", "Carbon factor of blast furnace gas"))


def city_gas(feedstock: Quantity, produced: Quantity) -> Quantity:
    return (feedstock / produced).to(UNIT).named(Label("都市ガスの炭素排出係数", "Carbon factor of city gas"))

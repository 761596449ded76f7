"""Made-up figures that are given and not worked out: the Ministry's for a village, and a city's own."""

from collections.abc import Iterator

from kuiki.inventory.methods.carriers import METERED_USE
from kuiki.inventory.methods.given import OWN_EMISSIONS
from kuiki.inventory.methods.indicators import PUBLISHED_EMISSIONS
from kuiki.inventory.methods.metered import BUNKER_FUEL
from kuiki.inventory.sample.world import COAST, FOREST, SUBURB, Entry, series

METHODS = {SUBURB: {"energy_conversion": "own_figure"}, COAST: {"aviation": "metered"}}


def rows() -> Iterator[Entry]:
    yield from series(FOREST, PUBLISHED_EMISSIONS, "rail", 0.1865, -0.0455)
    yield from series(SUBURB, OWN_EMISSIONS, "energy_conversion/CO2", 5_400, -0.015, uncertainty=15)
    yield from series(COAST, METERED_USE, "aviation/jet_fuel", 310, -0.005)
    yield from series(COAST, BUNKER_FUEL, "jet_fuel", 120, 0.01)

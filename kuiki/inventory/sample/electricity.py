"""Made-up demand for electricity and installed renewable capacity. The two villages have neither loaded."""

from collections.abc import Iterator

from kuiki.inventory.methods.local_statistics import ELECTRICITY_DEMAND, RENEWABLE_CAPACITY
from kuiki.inventory.sample.world import CITY, COAST, FARM, PORT, SPA, SUBURB, Entry, series

# MWh used, and kW of solar on buildings and on land, in the first year.
_TOWNS = {
    CITY: (4_600_000, 38_000, 21_000),
    PORT: (3_100_000, 17_000, 30_000),
    SUBURB: (640_000, 9_000, 6_000),
    SPA: (310_000, 2_600, 5_000),
    FARM: (92_000, 1_400, 4_200),
    COAST: (58_000, 600, 1_500),
}


def rows() -> Iterator[Entry]:
    for area, (demand, roofs, land) in _TOWNS.items():
        yield from series(area, ELECTRICITY_DEMAND, "", demand, -0.008)
        yield from series(area, RENEWABLE_CAPACITY, "solar_building", roofs, 0.08)
        yield from series(area, RENEWABLE_CAPACITY, "solar_land", land, 0.14)
    yield from series(COAST, RENEWABLE_CAPACITY, "wind", 6_000)

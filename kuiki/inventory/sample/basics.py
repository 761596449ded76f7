"""What the standard method needs, for every area of the sample."""

from collections.abc import Iterator

from kuiki.inventory.methods import indicators
from kuiki.inventory.sample.world import (
    CITY,
    COAST,
    FARM,
    FOREST,
    ISLAND,
    NATION,
    PORT,
    PREFECTURE,
    SPA,
    SUBURB,
    Entry,
    series,
)

# Population in FY2013, its yearly change, shipments (million yen), port tonnage, and employees in
# construction and mining, agriculture, and services.
_AREAS: dict[str, tuple[int, float, int | str, int | str, int, int, int]] = {
    CITY: (820_000, 0.001, 1_150_000, 2_400_000, 27_000, 900, 335_000),
    PORT: (310_000, -0.004, 2_600_000, 21_000_000, 11_500, 700, 98_000),
    SUBURB: (120_000, 0.002, 210_000, "NO", 3_100, 250, 29_000),
    SPA: (48_000, -0.011, 42_000, "NO", 1_700, 380, 16_500),
    FARM: (16_000, -0.012, 21_000, "NO", 620, 940, 3_600),
    COAST: (11_000, -0.015, 14_000, 650_000, 410, 520, 2_700),
    FOREST: (2_400, -0.021, 900, "NO", 110, 130, 520),
    ISLAND: (1_100, -0.018, "C", 180_000, 60, 70, 290),
    NATION: (42_000_000, -0.002, 98_000_000, 620_000_000, 1_300_000, 120_000, 15_500_000),
}
# kt-C in FY2013, and its yearly change.
_CARBON = {
    PREFECTURE: {
        "manufacturing": (1_480.0, -0.021),
        "construction_mining": (27.0, -0.014),
        "agriculture_forestry_fishery": (44.0, -0.008),
        "commercial": (655.0, -0.028),
        "residential": (590.0, -0.024),
    },
    NATION: {
        "road_passenger": (10_100.0, -0.016),
        "road_freight": (7_200.0, -0.009),
        "rail": (890.0, -0.027),
        "navigation": (960.0, -0.007),
    },
}


def rows() -> Iterator[Entry]:
    for area, (people, change, shipments, tonnage, builders, farmers, clerks) in _AREAS.items():
        urban = area in (CITY, SUBURB, NATION)
        yield from series(area, indicators.POPULATION, "", people, change)
        yield from series(area, indicators.HOUSEHOLDS, "", round(people / (2.2 if urban else 2.4)), change + 0.008)
        yield from series(area, indicators.SHIPMENTS, "", shipments, 0.01 + change)
        yield from series(area, indicators.PORT_TONNAGE, "", tonnage, -0.004)
        yield from series(
            area, indicators.VEHICLES, "road_passenger", round(people * (0.47 if urban else 0.6)), change + 0.004
        )
        yield from series(
            area, indicators.VEHICLES, "road_freight", round(people * (0.11 if urban else 0.2)), change - 0.003
        )
        for sector, count in (
            ("construction_mining", builders),
            ("agriculture_forestry_fishery", farmers),
            ("commercial", clerks),
        ):
            yield from series(area, indicators.EMPLOYEES, sector, count, change, years=(2012, 2016, 2020))
        in_2020 = round(people * (1 + change) ** 7)
        yield from series(
            area, indicators.POPULATION_PROJECTION, "", in_2020, change - 0.004, years=range(2020, 2051, 5)
        )
    for area, sectors in _CARBON.items():
        for sector, (carbon, change) in sectors.items():
            yield from series(area, indicators.CARBON, sector, carbon, change)

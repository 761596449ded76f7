"""Farms, forests and parks."""

from collections.abc import Iterator

from kuiki.inventory.methods.agriculture import animals, crop_burning, crops, cultivation
from kuiki.inventory.methods.sinks import (
    cropland_soil,
    forest_area,
    forest_stands,
    forest_stock,
    urban_green,
    yield_tables,
)
from kuiki.inventory.sample.world import CITY, COAST, FARM, FOREST, PORT, PREFECTURE, SPA, SUBURB, YEARS, Entry, series

_FARMING = {"cultivation": "activity", "crop_burning": "activity"}
METHODS = {
    PREFECTURE: {
        **_FARMING,
        "livestock": "manure_systems",
        "forest": "stock_change",
        "cropland_soil": "national_inventory",
    },
    CITY: {**_FARMING, "urban_green": "planted"},
    PORT: {"urban_green": "planted"},
    SUBURB: {"urban_green": "conserved"},
    SPA: {"forest": "managed_stands"},
    FARM: {**_FARMING, "livestock": "manure_systems"},
    COAST: {"livestock": "per_head", "forest": "managed_area"},
    FOREST: {"forest": "stock_change"},
}
OPTIONS = {
    PREFECTURE: {"forest_kyoto_share": "yes", "sink_counting": "gross_net"},
    SPA: {"forest_soil": "yes", "sink_average_years": "3"},
}

_ONCE = (YEARS[0],)
# The farm town's figures in FY2013, with their yearly change; other areas are multiples of them.
_FIELDS = (
    (cultivation.PLANTED_AREA, "rice", 2_100, -0.011),
    (cultivation.PLANTED_AREA, "wheat_barley", 340, 0.008),
    (cultivation.PLANTED_AREA, "pulses", 260, 0.004),
    (cultivation.PLANTED_AREA, "vegetables", 410, -0.006),
    (cultivation.PLANTED_AREA, "forage", 620, 0.002),
    (cultivation.AMENDMENT_APPLIED, "calcium_carbonate", 480, -0.012),
    (cultivation.AMENDMENT_APPLIED, "urea", 150, -0.009),
    (crops.HARVEST, "rice", 11_200, -0.01),
    (crops.HARVEST, "wheat", 900, 0.012),
    (crops.HARVEST, "two_row_barley", 310, 0.003),
    (crops.HARVEST, "soybean", 420, 0.005),
    (crops.HARVEST, "cabbage", 6_800, -0.004),
)
_HERDS = {
    "milking_cow": (1_900, -0.012),
    "dry_cow": (420, -0.012),
    "dairy_calf": (980, -0.006),
    "young_beef": (1_300, 0.004),
    "adult_beef": (850, 0.002),
    "fattening_pig": (14_000, -0.003),
    "breeding_pig": (1_500, -0.005),
    "layer_hen": (210_000, 0.006),
    "grazing_beef_cattle": (120, 0.01),
    "horse": (20, 0.0),
}
# The forest village's stock in m3 in FY2012; it was surveyed every five years.
_STOCK = {
    "sugi/young": (41_000, -0.03),
    "sugi/mature": (1_850_000, 0.013),
    "hinoki/mature": (720_000, 0.015),
    "other_broadleaf/unknown": (640_000, 0.006),
}


def rows() -> Iterator[Entry]:
    yield from _farms()
    yield from _forests()
    yield from _stands()
    yield from _greenery()


def _farms() -> Iterator[Entry]:
    for area, size in ((FARM, 1), (CITY, 2), (PREFECTURE, 9)):
        for indicator, breakdown, first, growth in _FIELDS:
            yield from series(area, indicator, breakdown, first * size, growth)
    for area, multiple in ((FARM, 1), (COAST, 0.2), (PREFECTURE, 4)):
        for kind, (head, growth) in _HERDS.items():
            yield from series(area, animals.HEAD, kind, round(head * multiple), growth)
    yield from series(FARM, crop_burning.CROP_RESIDUE, "green_oats", 140, -0.02)
    yield from series(FARM, crops.BURNED_SHARE, "rice", 4, years=_ONCE)
    for handling, share in (("separated", 45), ("mixed", 55)):
        yield from series(FARM, animals.HANDLING_SHARE, f"dairy_cattle/{handling}", share, years=_ONCE)
    yield from series(PREFECTURE, cropland_soil.SOIL_CARBON_CHANGE, "cropland", -7.4, -0.06)
    yield from series(PREFECTURE, cropland_soil.SOIL_CARBON_CHANGE, "grassland", 0.9, 0.02)


def _forests() -> Iterator[Entry]:
    for area, size in ((FOREST, 1), (PREFECTURE, 11)):
        for breakdown, (volume, growth) in _STOCK.items():
            yield from series(area, forest_stock.STOCK, breakdown, volume * size, growth, years=(2012, 2017, 2022))
    yield from series(COAST, forest_area.NEWLY_MANAGED, "", 120, 0.03)


def _stands() -> Iterator[Entry]:
    for age, main in ((20, 160), (30, 275), (40, 370), (50, 445), (60, 500), (70, 540)):
        yield from series(SPA, yield_tables.YIELD, f"sugi/2/{age}/main", main, years=_ONCE)
        yield from series(SPA, yield_tables.YIELD, f"sugi/2/{age}/secondary", 30, years=_ONCE)
    for age, main in ((50, 130), (80, 175)):
        yield from series(SPA, yield_tables.YIELD, f"oak/2/{age}/main", main, years=_ONCE)
    yield from series(SPA, forest_stands.TENDED_STANDS, "sugi/2/35", 140, 0.02)
    yield from series(SPA, forest_stands.PROTECTED_STANDS, "oak/2/60", 1_800, years=_ONCE)
    yield from series(SPA, forest_stands.FELLED_STANDS, "sugi/2/60", 3.0, 0.08)


def _greenery() -> Iterator[Entry]:
    for area, indicator, breakdown, amount in (
        (CITY, urban_green.GREEN_AREA, "large_park/1978", 64),
        (CITY, urban_green.GREEN_AREA, "park/1988", 38),
        (CITY, urban_green.GREEN_AREA, "park/1999", 52),
        (CITY, urban_green.GREEN_AREA, "park/2016", 21),
        (CITY, urban_green.GREEN_AREA, "river/2004", 17),
        (CITY, urban_green.TREES_PLANTED, "road/2001", 14_500),
        (CITY, urban_green.TREES_PLANTED, "private/2018", 2_600),
        (PORT, urban_green.GREEN_AREA, "port/1996", 28),
        (PORT, urban_green.TREE_AREA, "road/2008", 12),
    ):
        yield from series(area, indicator, breakdown, amount, years=_ONCE)
    yield from series(SUBURB, urban_green.CONSERVED_AREA, "managed", 85.0, 0.015)
    yield from series(SUBURB, urban_green.CONSERVED_AREA, "protected", 140)

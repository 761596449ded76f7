"""Made-up factors for electricity, and the prefecture's use and carbon by carrier."""

from collections.abc import Iterator

from kuiki.inventory.methods.carriers import (
    AREA_FACTOR,
    CARRIER_CARBON,
    CARRIER_ENERGY,
    GROUPS,
    SUPPLIER_FACTOR,
    SUPPLIER_SHARE,
)
from kuiki.inventory.methods.indicators import CARBON
from kuiki.inventory.sample import basics
from kuiki.inventory.sample.world import CITY, NATION, PREFECTURE, Entry, series

_GRID_FACTOR, _GRID_CHANGE = 0.56, -0.024
# Each sector's carbon in percent, in the order of GROUPS, and the t-C in a TJ of each group.
_SHARES = {
    "manufacturing": (44, 8, 16, 11, 2, 7, 12, 0, 0),
    "construction_mining": (30, 3, 67, 0, 0, 0, 0, 0, 0),
    "agriculture_forestry_fishery": (10, 0, 90, 0, 0, 0, 0, 0, 0),
    "commercial": (72, 12, 15, 1, 0, 0, 0, 0, 0),
    "residential": (68, 12, 20, 0, 0, 0, 0, 0, 0),
}
_CARBON_IN_A_TERAJOULE = (42.4, 13.8, 18.6, 16.0, 13.8, 24.5, 27.0, 19.0, 1.0)


def rows() -> Iterator[Entry]:
    yield from series(NATION, AREA_FACTOR, "electricity/basic", _GRID_FACTOR, _GRID_CHANGE)
    yield from series(NATION, AREA_FACTOR, "electricity/adjusted", 0.55, -0.026)
    for supplier, share, basic, adjusted in (("見本電力", 85, 0.57, 0.56), ("見本市民エネルギー", 15, 0.41, 0.22)):
        yield from series(CITY, SUPPLIER_SHARE, f"electricity/{supplier}/all", share)
        yield from series(CITY, SUPPLIER_FACTOR, f"electricity/basic/{supplier}/all", basic, _GRID_CHANGE)
        yield from series(CITY, SUPPLIER_FACTOR, f"electricity/adjusted/{supplier}/all", adjusted, _GRID_CHANGE)
    for indicator, row in basics.rows():
        if indicator != CARBON.id or row.area != PREFECTURE or row.value is None:
            continue
        for group, share, content in zip(GROUPS.items, _SHARES[row.breakdown], _CARBON_IN_A_TERAJOULE, strict=True):
            carbon, breakdown = row.value * share / 100, f"{row.breakdown}/{group}"
            change = (1 + _GRID_CHANGE) ** (row.year - 2013) if group == "electricity" else 1
            yield from series(PREFECTURE, CARRIER_CARBON, breakdown, round(carbon, 4), years=[row.year])
            if share:
                energy = round(1000 * carbon / (content * change), 1)
                yield from series(PREFECTURE, CARRIER_ENERGY, breakdown, energy, years=[row.year])

"""The fictional nation, prefecture and municipalities, and how their made-up series are written."""

from collections.abc import Iterable

from kuiki.inventory.methods.catalogue import Indicator
from kuiki.inventory.methods.dataset import Region, Row
from kuiki.labels import Label

YEARS = range(2013, 2023)
SOURCE = "架空のサンプルデータ (fictional sample data)"

NATION, PREFECTURE, ASSOCIATION = "ZZ", "99", "99801"
CITY, PORT, SUBURB, SPA = "99100", "99202", "99203", "99204"
FARM, COAST, FOREST, ISLAND = "99301", "99302", "99401", "99402"
MUNICIPALITIES = (CITY, PORT, SUBURB, SPA, FARM, COAST, FOREST, ISLAND)

REGIONS = (
    Region(NATION, Label("見本国", "Sample Nation"), "nation", expected_parts=2),  # its other prefectures are unseen
    Region(PREFECTURE, Label("見本県", "Sample Prefecture"), "prefecture", NATION, "prefecture", len(MUNICIPALITIES)),
    Region(CITY, Label("見本中央市", "Sample Central City"), "municipality", PREFECTURE, "designated"),
    Region(PORT, Label("見本港市", "Sample Port City"), "municipality", PREFECTURE, "core"),
    Region(SUBURB, Label("見本丘市", "Sample Hill City"), "municipality", PREFECTURE),
    Region(SPA, Label("見本温泉市", "Sample Spa City"), "municipality", PREFECTURE),
    Region(FARM, Label("見本田園町", "Sample Farm Town"), "municipality", PREFECTURE),
    Region(COAST, Label("見本浜町", "Sample Coast Town"), "municipality", PREFECTURE),
    Region(FOREST, Label("見本森村", "Sample Forest Village"), "municipality", PREFECTURE),
    Region(ISLAND, Label("見本島村", "Sample Island Village"), "municipality", PREFECTURE),
    Region(ASSOCIATION, Label("見本広域環境組合", "Sample Joint Waste Association"), "association", PREFECTURE),
)

Entry = tuple[str, Row]


def series(
    area: str,
    indicator: Indicator,
    breakdown: str,
    first: float | str,
    growth: float = 0.0,
    *,
    unit: str | None = None,
    years: Iterable[int] = YEARS,
    uncertainty: float | None = None,
) -> list[Entry]:
    """`first` in the first year, then changing by `growth` (a fraction) a year; or one notation key."""
    unit = unit or indicator.units_of(indicator.members(breakdown))[0]
    listed = list(years)
    entries = []
    for year in listed:
        value = None if isinstance(first, str) else first
        if value is not None and growth:
            value = float(f"{value * (1 + growth) ** (year - listed[0]):.5g}")
            value = round(value) if isinstance(first, int) and first >= 100 else value
        key = first if isinstance(first, str) else ""
        entries.append((indicator.id, Row(area, year, breakdown, value, key, unit, SOURCE, uncertainty=uncertainty)))
    return entries

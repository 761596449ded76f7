"""札幌市 with a few made-up figures, stored and computed."""

from kuiki.inventory import observations
from kuiki.inventory.methods.sectors import STANDARD_SECTORS
from kuiki.inventory.values import Value


def value(indicator, number, unit, breakdown="", *, area="01100", year=2013, key="", source="test"):
    return Value(area, indicator, year, breakdown, number, key, unit, source)


def publish(year, kilotonnes, sectors=STANDARD_SECTORS, area="01100"):
    """The same published figure for each sector."""
    rows = [value("published_emissions", kilotonnes, "kt-CO2", sector, area=area, year=year) for sector in sectors]
    return observations.save(rows, None)

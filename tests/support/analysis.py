"""A town in memory over a base year and a later one, for working the analyses by hand."""

from kuiki.inventory.analysis.study import Study
from kuiki.inventory.methods.carriers import AREA_FACTOR, CARRIER_CARBON, CARRIER_ENERGY, METERED_USE
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.given import OWN_EMISSIONS
from kuiki.inventory.methods.indicators import CARBON, HOUSEHOLDS
from kuiki.inventory.methods.sectors import STANDARD_SECTORS
from support.methods import PREFECTURE, given, inputs

BASE, LATER = 2013, 2020


def covering(sectors, *rows, years=(BASE, LATER), **choices):
    """Inputs of an inventory of just these sectors: {sector: chosen method, or None}."""
    methods = {sector: method for sector, method in sectors.items() if method}
    excluded = {sector: "test" for sector in STANDARD_SECTORS if sector not in sectors}
    return inputs(*rows, years=years, methods=methods, excluded=excluded, **choices)


def study(sectors, *rows, years=(BASE, LATER), **choices):
    return Study(Evaluation(covering(sectors, *rows, years=years, **choices)), years[0], years[-1], list(years))


def by_id(tables):
    return {table.id: table for table in tables}


def own(sector, tonnes, year=LATER, gas="CO2", **more):
    return given(OWN_EMISSIONS, tonnes, f"{sector}/{gas}", year=year, **more)


def homes(year, households=100, carbon=12.0):
    """Of a prefecture with 400 households and `carbon` kt-C."""
    return [
        given(HOUSEHOLDS, households, year=year),
        given(HOUSEHOLDS, 400, area=PREFECTURE, year=year),
        given(CARBON, carbon, "residential", area=PREFECTURE, year=year),
    ]


def home_carriers(year, electricity_carbon=9.0, electricity=360.0, oil=140.0):
    """The prefecture's households by carrier, in kt-C and TJ."""
    where = {"area": PREFECTURE, "year": year}
    return [
        given(CARRIER_CARBON, electricity_carbon, "residential/electricity", **where),
        given(CARRIER_CARBON, 0, "residential/steam_and_heat", **where),
        given(CARRIER_ENERGY, electricity, "residential/electricity", unit="TJ", **where),
        given(CARRIER_ENERGY, oil, "residential/oil_products", unit="TJ", **where),
    ]


def metered(sector, year, megawatt_hours, basic, adjusted=None):
    factors = {"basic": basic, "adjusted": adjusted}
    return [
        given(METERED_USE, megawatt_hours, f"{sector}/electricity", year=year),
        *(given(AREA_FACTOR, factor, f"electricity/{kind}", year=year) for kind, factor in factors.items() if factor),
    ]

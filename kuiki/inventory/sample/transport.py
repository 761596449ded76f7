"""Made-up vehicles, trips, railways, ports and airports."""

from collections.abc import Iterator

from kuiki.inventory.methods.carriers import CARRIER_CARBON, CARRIER_ENERGY, GROUP_OF, GROUPS, METERED_USE
from kuiki.inventory.methods.combustion import road
from kuiki.inventory.methods.indicators import CARBON, VEHICLES
from kuiki.inventory.methods.lpg import LIQUID_DENSITY
from kuiki.inventory.methods.transport import aviation, national_share, rail
from kuiki.inventory.methods.transport.fleet import FREIGHT, PASSENGER, VEHICLES_BY_TYPE
from kuiki.inventory.methods.transport.trip_survey import TRIPS
from kuiki.inventory.methods.transport.vehicle_class import SURVEY_FUEL
from kuiki.inventory.sample import basics
from kuiki.inventory.sample.world import (
    CITY,
    COAST,
    FARM,
    MUNICIPALITIES,
    NATION,
    PORT,
    PREFECTURE,
    SPA,
    SUBURB,
    Entry,
    series,
)

_BY_CLASS = {"road_passenger": "vehicle_class", "road_freight": "vehicle_class"}
_BY_TRIPS = {"road_passenger": "trip_survey", "road_freight": "trip_survey"}
_TRAINS_AND_SHIPS = {"combustion_rail": "activity", "combustion_navigation": "activity"}
METHODS = {
    PREFECTURE: {
        **_BY_CLASS,
        **_TRAINS_AND_SHIPS,
        "aviation": "landings_weighted",
        "combustion_road": "distance",
        "combustion_aviation": "activity",
    },
    CITY: {**_BY_TRIPS, **_TRAINS_AND_SHIPS, "rail": "operator", "combustion_road": "motorcycles_and_gas_vehicles"},
    PORT: {**_BY_CLASS, **_TRAINS_AND_SHIPS, "navigation": "national_share", "combustion_road": "distance"},
    SPA: {**_BY_TRIPS, "rail": "metered"},
    FARM: {"road_passenger": "metered", "road_freight": "metered"},
    SUBURB: {"road_passenger": "national_share", "road_freight": "national_share", "rail": "national_share"},
    COAST: {"navigation": "metered"},
}
OPTIONS = {PORT: {"port_tonnage_source": "ports"}, SPA: {"trip_basis": "destination"}}

_ONCE, _SURVEYS = (2013,), (2010, 2015, 2021)
# Each type's part of the vehicles in a city, then elsewhere.
_MIX = {
    PASSENGER: ((0.33, 0.38, 0.002, 0.002, 0.286), (0.24, 0.33, 0.002, 0.002, 0.426)),
    FREIGHT: (
        (0.15, 0.27, 0.01, 0.09, 0.26, 0.21, 0.0, 0.01),
        (0.13, 0.17, 0.01, 0.08, 0.44, 0.16, 0.0, 0.01),
    ),
}
# For each line of the survey: the prefecture's kL in FY2013, km on a litre, and the yearly change in fuel.
_FUEL = {
    PASSENGER: (
        (900, 8.0, 0.08),
        (2_600, 6.5, -0.01),
        (165_000, 9.0, -0.03),
        (170_000, 12.0, -0.045),
        (19_000, 17.0, 0.12),
        (125_000, 14.0, 0.004),
        (14_500, 3.2, -0.025),
        (150, 9.0, 0.0),
        (2_400, 5.5, -0.03),
        (6_500, 9.5, 0.05),
        (1_900, 10.0, -0.04),
        (4_200, 5.5, -0.01),
        (19_000, 5.5, -0.07),
    ),
    FREIGHT: (
        (800, 8.0, 0.01),
        (5_200, 11.5, 0.01),
        (1_500, 7.0, 0.0),
        (27_000, 10.0, -0.015),
        (68_000, 12.5, -0.012),
        (152_000, 3.7, -0.01),
        (2_100, 8.0, -0.01),
        (49_000, 3.8, 0.0),
        (41_000, 5.3, -0.015),
        (31_000, 9.0, -0.02),
        (15_000, 5.0, -0.01),
    ),
}
# Vehicles per 1,000 people, % running, trips a vehicle, arriving trips per 1,000 people, km a trip and g-CO2/km.
_TRIPS = {
    PASSENGER: {
        "light_car": (135.0, 66.0, 2.8, 330.0, 8.4, 175.0),
        "car": (334.0, 58.0, 2.7, 560.0, 12.1, 240.0),
        "bus": (1.9, 82.0, 3.0, 9.0, 24.0, 690.0),
    },
    FREIGHT: {
        "light_truck": (52.0, 55.0, 3.1, 170.0, 9.0, 195.0),
        "small_truck": (30.0, 54.0, 3.5, 62.0, 15.5, 270.0),
        "truck": (18.0, 56.0, 4.6, 44.0, 36.0, 630.0),
        "special": (11.0, 50.0, 4.9, 21.0, 23.0, 570.0),
    },
}
# Each carrier's percent of the nation's carbon in a sector, and the t-C in a TJ of it.
_NATION: dict[str, dict[str, float]] = {
    "road_passenger": {"gasoline": 90, "diesel": 8, "lpg": 2},
    "road_freight": {"gasoline": 24, "diesel": 76},
    "rail": {"electricity": 94.9, "diesel": 5, "coal": 0.1},
    "navigation": {"diesel": 4, "fuel_oil_a": 28, "fuel_oil_bc": 68},
}
_CARBON_IN_A_TERAJOULE = {"electricity": 42.4, "lpg": 16.1, "coal": 24.7, "fuel_oil_bc": 19.5}
_METERED = (
    (FARM, "road_passenger/gasoline", 7_400),
    (FARM, "road_passenger/diesel", 520),
    (FARM, "road_freight/gasoline", 2_100),
    (FARM, "road_freight/diesel", 4_300),
    (SPA, "rail/electricity", 4_100),
    (SPA, "rail/diesel", 310),
    (COAST, "navigation/fuel_oil_a", 1_250),
    (PREFECTURE, "aviation/jet_fuel", 71_000),
)


def _from_basics() -> Iterator[Entry]:
    traffic_of = {traffic.sector: traffic for traffic in _MIX}
    for indicator, row in basics.rows():
        if row.value is None:
            continue
        if indicator == VEHICLES.id and row.area in MUNICIPALITIES:
            traffic = traffic_of[row.breakdown]
            counts = [round(row.value * part) for part in _MIX[traffic][row.area not in (CITY, SUBURB)]]
            counts[0] += round(row.value) - sum(counts)
            for vehicle_type, count in zip(traffic.types, counts, strict=True):
                yield from series(row.area, VEHICLES_BY_TYPE[traffic], str(vehicle_type), count, years=[row.year])
        if indicator == CARBON.id and row.area == NATION and row.breakdown in _NATION:
            yield from _by_carrier(row.breakdown, row.year, row.value)


def _by_carrier(sector: str, year: int, carbon: float) -> Iterator[Entry]:
    parts = {carrier: carbon * percent / 100 for carrier, percent in _NATION[sector].items()}
    for carrier, part in parts.items():
        content = _CARBON_IN_A_TERAJOULE.get(carrier, 18.6) * (
            0.976 ** (year - 2013) if carrier == "electricity" else 1
        )
        yield from series(NATION, CARRIER_ENERGY, f"{sector}/{carrier}", round(1000 * part / content, 1), years=[year])
    for group in GROUPS.by_id:
        in_group = sum(part for carrier, part in parts.items() if GROUP_OF[carrier] == group)
        yield from series(NATION, CARRIER_CARBON, f"{sector}/{group}", round(in_group, 4), years=[year])


def _road() -> Iterator[Entry]:
    for traffic, lines in _FUEL.items():
        for line, (volume, economy, change) in zip(map(str, traffic.lines), lines, strict=True):
            yield from series(PREFECTURE, SURVEY_FUEL[traffic], line, volume, change)
            yield from series(PREFECTURE, road.SURVEY_DISTANCE[traffic], line, round(volume * economy), change + 0.008)
    for area in (PREFECTURE, PORT):
        yield from series(area, LIQUID_DENSITY, "", 0.56, years=_ONCE)
    for traffic, classes in _TRIPS.items():
        survey = TRIPS[traffic]
        for name, (owned, running, trips, arriving, length, co2) in classes.items():
            yield from series(CITY, survey.ownership, name, owned, years=_SURVEYS)
            yield from series(CITY, survey.running_share, name, running, -0.003, years=_SURVEYS)
            yield from series(CITY, survey.trips_per_vehicle, name, trips, years=_SURVEYS)
            yield from series(SPA, survey.arrivals, name, arriving, -0.002, years=_SURVEYS)
            for area, basis in ((CITY, "registration"), (SPA, "destination")):
                yield from series(area, survey.length, f"{basis}/{name}", length, years=_SURVEYS)
                yield from series(area, survey.co2_per_distance, f"{basis}/{name}", co2, -0.012, years=_SURVEYS)
    for name, owned, ridden, days, starts in (
        ("moped", 44_000, 2_600, 250, 2.0),
        ("large_moped", 11_000, 3_900, 240, 1.9),
        ("light_motorcycle", 12_500, 4_100, 150, 1.7),
        ("motorcycle", 10_000, 4_600, 110, 1.6),
    ):
        yield from series(CITY, road.TWO_WHEELERS, name, owned, -0.03 if name == "moped" else 0.01)
        yield from series(CITY, road.RIDDEN_DISTANCE, name, ridden, years=_ONCE)
        yield from series(CITY, road.RIDING_DAYS, name, days, years=_ONCE)
        yield from series(CITY, road.USE_BY_AGE, name, 75, years=_ONCE)
        yield from series(CITY, road.DAILY_STARTS, name, starts, years=_ONCE)
    yield from series(CITY, road.FAIR_WEATHER, "", 88, years=_ONCE)
    for name, owned, driven in (("bus", 120, 42_000), ("truck", 260, 31_000)):
        yield from series(CITY, road.GAS_VEHICLES, name, owned, -0.06)
        yield from series(CITY, road.GAS_VEHICLE_DISTANCE, name, driven, years=_ONCE)


def _rail_ports_and_airports() -> Iterator[Entry]:
    for name, network, local in (("見本旅客鉄道", 1_900, 64), ("見本中央市交通局", 38, 38)):
        yield from series(CITY, rail.NETWORK_LENGTH, name, network, years=_ONCE)
        yield from series(CITY, rail.LOCAL_LENGTH, name, local, years=_ONCE)
    yield from series(CITY, rail.OPERATOR_EMISSIONS, "見本旅客鉄道", 820_000, -0.028)
    for breakdown, amount in (
        ("見本旅客鉄道/electricity", 1_400_000),
        ("見本旅客鉄道/diesel", 14_000),
        ("見本中央市交通局/electricity", 62_000),
    ):
        yield from series(CITY, rail.OPERATOR_ENERGY, breakdown, amount, -0.005)
    for name, entering, ocean, sharers in (("見本港", 47_000_000, 27_000_000, 1), ("見本浜港", 2_000_000, "NO", 2)):
        yield from series(PORT, national_share.ALL_TONNAGE, name, entering, -0.004)
        yield from series(PORT, national_share.OCEAN_TONNAGE, name, ocean, -0.004)
        yield from series(PORT, national_share.PORT_SHARERS, name, sharers, years=_ONCE)
    for name, jet_fuel, gasoline, domestic, international in (
        ("見本空港", 96_000, 140, 17_500, 1_300),
        ("見本島空港", "NO", "NO", 700, "NO"),
    ):
        yield from series(PREFECTURE, aviation.AIRPORT_FUEL, f"{name}/jet_fuel", jet_fuel, 0.004)
        yield from series(PREFECTURE, aviation.AIRPORT_FUEL, f"{name}/gasoline", gasoline, -0.02)
        yield from series(PREFECTURE, aviation.LANDINGS, f"{name}/domestic", domestic, 0.003)
        yield from series(PREFECTURE, aviation.LANDINGS, f"{name}/international", international, 0.02)
    for flight, landed, fuel in (("domestic", 330_000, 1_400_000), ("international", 62_000, 1_500_000)):
        yield from series(NATION, aviation.NATIONAL_LANDINGS, flight, landed, 0.01)
        yield from series(NATION, aviation.NATIONAL_JET_FUEL, flight, fuel, 0.002)


def rows() -> Iterator[Entry]:
    yield from _from_basics()
    yield from _road()
    yield from _rail_ports_and_airports()
    for area, breakdown, amount in _METERED:
        yield from series(area, METERED_USE, breakdown, amount, -0.012)

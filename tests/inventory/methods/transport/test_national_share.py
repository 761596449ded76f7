import pytest

from kuiki.inventory.methods.carriers import CARRIER_ENERGY
from kuiki.inventory.methods.indicators import CARBON, POPULATION, PORT_TONNAGE, VEHICLES
from kuiki.inventory.methods.transport.national_share import ALL_TONNAGE, OCEAN_TONNAGE, PORT_SHARERS
from support.methods import NATION, given, inputs, masses
from support.vehicles import vehicle_rows

BY_PORT = {"port_tonnage_source": "ports"}


def nation(sector, indicator, whole):
    breakdown = sector if indicator.breakdowns else ""
    return [given(CARBON, 1200, sector, area=NATION), given(indicator, whole, breakdown, area=NATION)]


@pytest.mark.parametrize(
    ("sector", "indicator"),
    [("road_passenger", VEHICLES), ("road_freight", VEHICLES), ("rail", POPULATION), ("navigation", PORT_TONNAGE)],
)
def test_carbon_and_energy_are_shared_out_alike(sector, indicator):
    rows = [
        *nation(sector, indicator, 100_000),
        given(indicator, 500, sector if indicator.breakdowns else ""),
        given(CARRIER_ENERGY, 60_000, f"{sector}/diesel", area=NATION),
    ]
    assert masses(sector, "national_share", *rows) == {"CO2": pytest.approx(22_000)}
    assert inputs(*rows).energy(sector).at(carrier="diesel") == pytest.approx(300_000)


@pytest.mark.parametrize(("sector", "vehicles"), [("road_passenger", 610), ("road_freight", 180)])
def test_counts_by_type_stand_in_for_the_total(sector, vehicles):
    rows = [*nation(sector, VEHICLES, 100_000), *vehicle_rows()]
    assert masses(sector, "national_share", *rows) == {"CO2": pytest.approx(vehicles * 44)}
    assert masses(sector, "national_share", *rows, given(VEHICLES, 500, sector)) == {"CO2": pytest.approx(22_000)}


def port(name, entering, ocean, sharers):
    return [given(ALL_TONNAGE, entering, name), given(OCEAN_TONNAGE, ocean, name), given(PORT_SHARERS, sharers, name)]


def test_ocean_ships_are_left_out_and_a_shared_port_is_split_equally():
    rows = [*nation("navigation", PORT_TONNAGE, 100_000), *port("north", 1000, 400, 3), *port("south", 50, "NO", 1)]
    assert masses("navigation", "national_share", *rows, options=BY_PORT) == {"CO2": pytest.approx(250 * 44)}


@pytest.mark.parametrize("rows", [port("a", 100, 400, 1), port("a", 100, 0, 0.5), port("a", 100, 0, 1)[1:], []])
def test_a_port_that_is_impossible_or_incomplete_is_not_estimated(rows):
    rows = [*nation("navigation", PORT_TONNAGE, 100_000), *rows]
    assert masses("navigation", "national_share", *rows, options=BY_PORT) == {"CO2": None}

"""Rail and aviation, and the CH4 and N2O that trains, ships and aircraft take from their CO2 inputs."""

import pytest

from kuiki.inventory.methods.carriers import AREA_FACTOR, CARRIER_ENERGY, METERED_USE
from kuiki.inventory.methods.indicators import POPULATION, PORT_TONNAGE
from kuiki.inventory.methods.transport import aviation, rail
from support.methods import NATION, PREFECTURE, given, inputs, masses

DIESEL, JET_FUEL, GASOLINE = 37.7 * 0.0187 * 44 / 12, 36.7 * 0.0183 * 44 / 12, 34.6 * 0.0183 * 44 / 12
BY_OPERATOR = {"rail": "operator"}


def line(operator, local, network):
    return [given(rail.LOCAL_LENGTH, local, operator, year=2010), given(rail.NETWORK_LENGTH, network, operator)]


REPORTING = [*line("national", 20, 1000), given(rail.OPERATOR_EMISSIONS, 500_000, "national")]
ELECTRIC = [
    *line("tram", 5, 20),
    given(rail.OPERATOR_ENERGY, 8000, "tram/electricity"),
    given(AREA_FACTOR, 0.5, "electricity/basic"),
]
RURAL = [*line("rural", 10, 100), given(rail.OPERATOR_ENERGY, 1000, "rural/diesel")]
NATIONAL_RAIL = [
    given(POPULATION, 1000),
    given(POPULATION, 100_000, area=NATION),
    *(
        given(CARRIER_ENERGY, terajoules, f"rail/{carrier}", area=NATION)
        for carrier, terajoules in (("electricity", 60_000), ("diesel", 7000), ("coal", 100))
    ),
]


def test_each_operator_gives_its_emissions_or_its_energy():
    expected = 10_000 + 2000 * 0.5 + 100 * DIESEL
    assert masses("rail", "operator", *REPORTING, *ELECTRIC, *RURAL) == {"CO2": pytest.approx(expected)}


def test_an_operator_with_both_is_counted_once():
    rows = [*REPORTING, given(rail.OPERATOR_ENERGY, 1000, "national/diesel")]
    assert masses("rail", "operator", *rows) == {"CO2": pytest.approx(10_000)}


@pytest.mark.parametrize("second", [line("silent", 5, 50), RURAL[1:], [*line("rural", 200, 100), RURAL[-1]]])
def test_an_operator_with_a_part_missing_or_impossible_is_not_dropped(second):
    assert masses("rail", "operator", *REPORTING, *second) == {"CO2": None}


def test_a_closed_line_needs_no_figures():
    rows = [*REPORTING, given(rail.LOCAL_LENGTH, "NO", "closed")]
    assert masses("rail", "operator", *rows) == {"CO2": pytest.approx(10_000)}


def test_rail_ch4_and_n2o_take_the_operators_diesel():
    rows = [*ELECTRIC, *RURAL, *NATIONAL_RAIL]
    assert inputs(*rows, methods=BY_OPERATOR).energy("rail").at(carrier="electricity") == pytest.approx(7200)
    result = masses("combustion_rail", "activity", *rows, methods=BY_OPERATOR)
    assert result == pytest.approx({"CH4": 3.77 * 3.94e-3, "N2O": 3.77 * 27.2e-3})


@pytest.mark.parametrize(("rows", "methods"), [([], {}), ([*REPORTING, *RURAL], BY_OPERATOR)])
def test_where_not_all_fuel_is_known_rail_takes_the_nations_by_population(rows, methods):
    result = masses("combustion_rail", "activity", *NATIONAL_RAIL, *rows, methods=methods)
    assert result == pytest.approx({"CH4": (70 * 3.94 + 1.9) / 1000, "N2O": (70 * 27.2 + 1.4) / 1000})


def test_an_electric_railway_burns_nothing():
    assert masses("combustion_rail", "activity", *ELECTRIC, methods=BY_OPERATOR) == {"CH4": 0, "N2O": 0}


def test_ships_take_the_nations_fuel_by_tonnage():
    rows = [
        given(PORT_TONNAGE, 10),
        given(PORT_TONNAGE, 1000, area=NATION),
        given(CARRIER_ENERGY, 40_000, "navigation/fuel_oil_a", area=NATION),
        given(CARRIER_ENERGY, 55_000, "navigation/fuel_oil_bc", area=NATION),
        given(CARRIER_ENERGY, 5000, "navigation/diesel", area=NATION),
    ]
    assert masses("combustion_navigation", "activity", *rows) == pytest.approx({"CH4": 6.7, "N2O": 1.9})


def airport(name, jet_fuel, gasoline, domestic, international):
    return [
        given(aviation.AIRPORT_FUEL, jet_fuel, f"{name}/jet_fuel", area=PREFECTURE),
        given(aviation.AIRPORT_FUEL, gasoline, f"{name}/gasoline", area=PREFECTURE),
        given(aviation.LANDINGS, domestic, f"{name}/domestic", area=PREFECTURE),
        given(aviation.LANDINGS, international, f"{name}/international", area=PREFECTURE),
    ]


AIRPORTS = [*airport("hub", 9000, 10, 600, 200), *airport("local", 1000, "NO", 200, "NO")]
# 4 kL a domestic landing, and 24 an international one.
NATIONAL_FLIGHTS = [
    given(indicator, value, flight, area=NATION)
    for flight, fuel, landings in (("domestic", 4000, 1000), ("international", 7200, 300))
    for indicator, value in ((aviation.NATIONAL_JET_FUEL, fuel), (aviation.NATIONAL_LANDINGS, landings))
]


@pytest.mark.parametrize(
    ("method", "pooling", "jet_fuel", "gasoline"),
    [
        ("landings", "prefecture", 8000, 8),
        ("landings", "airport", 6750 + 1000, 7.5),
        ("landings_weighted", "prefecture", 10_000 * 3200 / 8000, 10),
        ("landings_weighted", "airport", 9000 * 2400 / 7200 + 1000, 10),
    ],
)
def test_only_the_fuel_of_domestic_flights_counts(method, pooling, jet_fuel, gasoline):
    rows = [*AIRPORTS, *NATIONAL_FLIGHTS]
    result = masses("aviation", method, *rows, area=PREFECTURE, options={"airport_pooling": pooling})
    assert result == {"CO2": pytest.approx(jet_fuel * JET_FUEL + gasoline * GASOLINE)}


@pytest.mark.parametrize("part", [slice(2), slice(2, 4)])
def test_an_airport_with_only_fuel_or_only_landings_is_missing(part):
    rows = [*AIRPORTS, *airport("third", 50, "NO", 20, "NO")[part]]
    assert masses("aviation", "landings", *rows, area=PREFECTURE) == {"CO2": None}


@pytest.mark.parametrize(("method", "kilolitres"), [("", 8000), ("landings_weighted", 4000), ("metered", 500)])
def test_aircraft_ch4_and_n2o_take_the_fuel_of_the_method_in_force(method, kilolitres):
    rows = [*AIRPORTS, *NATIONAL_FLIGHTS, given(METERED_USE, 500, "aviation/jet_fuel", area=PREFECTURE)]
    result = masses("combustion_aviation", "activity", *rows, area=PREFECTURE, methods={"aviation": method})
    assert result == pytest.approx({"CH4": 0.272, "N2O": 0.12 + kilolitres * 36.7 * 1.9e-6})

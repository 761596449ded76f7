import pytest

from kuiki.inventory.methods.indicators import POPULATION
from kuiki.inventory.methods.transport.fleet import FREIGHT, PASSENGER
from kuiki.inventory.methods.transport.trip_survey import TRIPS
from support.methods import given, inputs, masses
from support.vehicles import vehicle_rows

# Figure 1-41 of the manual: the nation in FY2005.
PEOPLE = 127_757_427
CLASSES = {PASSENGER: ["light_car", "car", "bus"], FREIGHT: ["light_truck", "small_truck", "truck", "special"]}
COLUMNS = [(traffic, name) for traffic, names in CLASSES.items() for name in names]
CO2 = "208.2 267.3 671.2 211.8 273.4 613.9 585.3"
FIGURE = {
    "registration": {
        "ownership": "105.5 334.3 1.8 73.6 36.5 19.3 13.7",
        "running_share": "67.3 60.9 85.7 56.8 51.9 51.7 47.7",
        "trips_per_vehicle": "2.80 2.89 2.86 3.17 3.66 4.84 5.12",
        "length": "8.86 11.58 17.62 8.53 14.84 34.25 23.98",
        "co2_per_distance": CO2,
    },
    "destination": {
        "arrivals": "204.4 586.0 10.2 130.6 68.2 48.1 23.9",
        "length": "8.86 11.58 17.62 8.53 14.84 34.26 23.98",
        "co2_per_distance": CO2,
    },
}
PRINTED = {
    "registration": [17_130_496, 85_004_776, 2_452_115, 11_144_401, 13_112_787, 47_474_021, 21_960_598],
    "destination": [17_588_905, 84_542_795, 5_635_969, 11_001_352, 12_900_989, 47_219_080, 15_624_732],
}


def figure_rows(basis, rounding=0):
    """The figure's inputs, each moved by `rounding` of its last printed digit."""
    rows = [given(POPULATION, PEOPLE, year=2005)]
    for field, cells in FIGURE[basis].items():
        for (traffic, name), cell in zip(COLUMNS, cells.split(), strict=True):
            indicator = getattr(TRIPS[traffic], field)
            value = float(cell) + rounding * 10 ** -len(cell.split(".")[1])
            rows.append(given(indicator, value, f"{basis}/{name}" if indicator.breakdowns[1:] else name, year=2005))
    return rows


def columns(basis, rounding):
    options = {"trip_basis": basis, "trip_ownership": "survey"}
    data = inputs(*figure_rows(basis, rounding), years=[2005], options=options)
    return [data.outcome(traffic.sector, "trip_survey").emissions[0].at(trip_class=name) for traffic, name in COLUMNS]


@pytest.mark.parametrize("basis", FIGURE)
def test_every_column_of_figure_1_41_lies_within_the_rounding_of_its_inputs(basis):
    for low, printed, high in zip(columns(basis, -0.5), PRINTED[basis], columns(basis, 0.5), strict=True):
        assert low <= printed <= high


@pytest.mark.parametrize(
    ("basis", "sector", "printed"),
    [
        ("registration", "road_passenger", 104_587_387),
        ("registration", "road_freight", 93_691_807),
        # Printed as 107,787,670, a slip: its columns add up to this, and so does the grand total less freight.
        ("destination", "road_passenger", 107_767_670),
        ("destination", "road_freight", 86_746_153),
    ],
)
def test_the_subtotals_of_figure_1_41_are_reproduced(basis, sector, printed):
    options = {"trip_basis": basis, "trip_ownership": "survey"}
    result = masses(sector, "trip_survey", *figure_rows(basis), year=2005, options=options)
    assert result == {"CO2": pytest.approx(printed, rel=0.002)}


@pytest.mark.parametrize(("year", "days"), [(2019, 366), (2020, 365)])
def test_a_later_year_takes_its_own_vehicles_and_days_with_the_habits_of_the_survey(year, days):
    grams_a_day = (
        300 * 0.673 * 2.80 * 8.86 * 208.2 + 300 * 0.609 * 2.89 * 11.58 * 267.3 + 10 * 0.857 * 2.86 * 17.62 * 671.2
    )
    result = masses("road_passenger", "trip_survey", *figure_rows("registration"), *vehicle_rows(year), year=year)
    assert result == {"CO2": pytest.approx(grams_a_day * days / 1e6)}

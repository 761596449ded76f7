import pytest

from kuiki.inventory.methods.combustion import road
from support.methods import given, masses
from support.vehicles import survey_rows, vehicle_rows

# Thousands of km in the town by tables 1-62 to 1-65, with mg of CH4 and N2O per km in FY2020.
BY_HAND = [
    (1200 * 0.15, 3.2, 1.9),  # gasoline: light cars
    (3000 * 0.05 + 1000 * (110 / 1250) * (100 / 110), 5.0, 2.8),  # cars
    (500 * 110 / 1250, 2.4, 0.8),  # hybrids
    (1000 * (110 / 1250) * (10 / 110), 14, 25),  # buses
    (400 * 0.2, 4.2, 3.8),  # light trucks
    (700 * (100 / 1360) * 0.4, 4.2, 3.9),  # small trucks
    (700 * (100 / 1360) * 0.6, 14, 25),  # standard trucks and special
    (60 * 0.05 + 200 * 0.1, 10.5, 4.3),  # diesel: cars
    (1000 * 0.04, 17, 3),  # buses
    (500 * 0.05, 7.2, 13.0),  # small trucks
    (2700 * 0.1, 5.8, 44.8),  # standard trucks
    (40 * 0.1 + 420 * 20 / 160, 13, 3),  # special
    (250 * 0.1, 5.0, 2.8),  # LPG cars
]
CH4 = sum(distance * factor for distance, factor, _ in BY_HAND) / 1e6
N2O = sum(distance * factor for distance, _, factor in BY_HAND) / 1e6
ROWS = [*vehicle_rows(), *survey_rows(road.SURVEY_DISTANCE)]


def test_distance_follows_the_class_mappings():
    assert masses("combustion_road", "distance", *ROWS) == pytest.approx({"CH4": CH4, "N2O": N2O})


def test_one_missing_line_leaves_the_sector_not_estimated():
    assert masses("combustion_road", "distance", *ROWS[:-1]) == {"CH4": None, "N2O": None}


@pytest.mark.parametrize(("year", "ch4", "n2o"), [(2013, 9.6, 36.9), (2022, 5.8, 44.8)])
def test_own_distances_take_the_factor_of_their_year_or_the_nearest(year, ch4, n2o):
    rows = [
        given(road.OWN_DISTANCE, 1000 if item == "diesel_truck" else "NO", item, year=year)
        for item in road.ROAD_CLASS.items
    ]
    result = masses("combustion_road", "distance", *rows, year=year, options={"road_distance_source": "own"})
    assert result == pytest.approx({"CH4": ch4 / 1000, "N2O": n2o / 1000})


def test_two_wheelers_and_gas_buses_add_to_the_distance_method():
    rows = [
        *(given(road.TWO_WHEELERS, 1000 if item == "moped" else "NO", item) for item in road.TWO_WHEELER.items),
        given(road.RIDDEN_DISTANCE, 3000, "moped"),
        given(road.RIDING_DAYS, 250, "moped"),
        given(road.USE_BY_AGE, 80, "moped"),
        given(road.FAIR_WEATHER, 90),
        given(road.DAILY_STARTS, 2, "moped"),
        given(road.GAS_VEHICLES, 10, "bus"),
        given(road.GAS_VEHICLE_DISTANCE, 40_000, "bus"),
    ]
    # 3,000,000 km ridden, 360,000 starts and 400,000 km by bus.
    expected = {"CH4": CH4 + 0.126 + 0.00648 + 0.02, "N2O": N2O + 0.006 + 0.01536}
    assert masses("combustion_road", "motorcycles_and_gas_vehicles", *ROWS, *rows) == pytest.approx(expected)

import pytest

from kuiki.inventory.methods.lpg import LIQUID_DENSITY
from kuiki.inventory.methods.transport.vehicle_class import SURVEY_FUEL
from support.methods import PREFECTURE, given, inputs, masses
from support.vehicles import survey_rows, vehicle_rows

# t-CO2 a kL or a tonne in FY2020: tables 5-2 and 5-5.
GASOLINE, DIESEL, LPG = 34.6 * 0.0183 * 44 / 12, 37.7 * 0.0187 * 44 / 12, 50.8 * 0.0161 * 44 / 12
ROWS = [*vehicle_rows(), *survey_rows(SURVEY_FUEL)]


def test_passenger_fuel_follows_tables_1_43_to_1_45():
    rows = [*ROWS, given(LIQUID_DENSITY, 0.5)]
    gasoline = 1200 * 0.15 + 3000 * 0.05 + (10 + 20 + 970 + 500) * 110 / 1250
    diesel = 60 * 0.05 + (30 + 170 + 40) * 0.1 + (900 + 100) * 0.04
    expected = gasoline * GASOLINE + diesel * DIESEL + 250 * 0.1 * 0.5 * LPG
    assert masses("road_passenger", "vehicle_class", *rows) == {"CO2": pytest.approx(expected)}
    energy = inputs(*rows, methods={"road_passenger": "vehicle_class"}).energy("road_passenger")
    assert energy.at(carrier="gasoline") == pytest.approx(gasoline * 34.6)


def test_freight_fuel_is_shared_out_without_light_special_vehicles():
    gasoline = (50 + 350) * 0.2 + (20 + 80 + 600) * 95 / 1300
    diesel = (70 + 430) * 0.05 + (2000 + 700) * 0.1 + (300 + 120) * 0.15
    expected = gasoline * GASOLINE + diesel * DIESEL
    assert masses("road_freight", "vehicle_class", *ROWS) == {"CO2": pytest.approx(expected)}


def test_a_prefecture_needs_no_vehicle_counts():
    result = masses("road_freight", "vehicle_class", *survey_rows(SURVEY_FUEL), area=PREFECTURE)
    assert result == {"CO2": pytest.approx(1100 * GASOLINE + 3620 * DIESEL)}


def test_lpg_with_no_density_is_missing_and_not_dropped():
    assert masses("road_passenger", "vehicle_class", *ROWS) == {"CO2": None}

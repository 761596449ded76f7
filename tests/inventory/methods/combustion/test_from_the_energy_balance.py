import pytest

from kuiki.inventory.methods.carriers import CARRIER_ENERGY
from kuiki.inventory.methods.indicators import POPULATION, PORT_TONNAGE
from kuiki.inventory.readers import read_file
from support.methods import NATION, given, masses


def test_the_real_balance_holds_all_the_fuel_that_trains_and_ships_need(reference_data):
    path = reference_data / "energy-balance" / "stte_2019.xlsx"
    values = read_file(path.name, path.read_bytes()).values
    energy = values[values.indicator == CARRIER_ENERGY.id]
    rows = [given(CARRIER_ENERGY, row.value, row.breakdown, area=NATION, year=2019) for row in energy.itertuples()]
    for indicator in (POPULATION, PORT_TONNAGE):
        rows += [given(indicator, 1, year=2019), given(indicator, 100, area=NATION, year=2019)]
    # TJ in the workbook's passenger and freight rows, of which the town takes a hundredth.
    diesel, coal, ships = 6014 + 1050, 39, 44_850 + 95_038
    trains = {"CH4": (diesel * 3.94 + coal * 1.9) / 1e5, "N2O": (diesel * 27.2 + coal * 1.4) / 1e5}
    assert masses("combustion_rail", "activity", *rows, year=2019) == pytest.approx(trains, rel=2e-4)
    afloat = {"CH4": ships * 6.7 / 1e5, "N2O": ships * 1.9 / 1e5}
    assert masses("combustion_navigation", "activity", *rows, year=2019) == pytest.approx(afloat, rel=2e-4)

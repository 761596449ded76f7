import pytest

from kuiki.factors.table import bundled_table
from kuiki.formulas import explain
from kuiki.inventory.methods.carriers import CARRIER_ENERGY, METERED_USE
from kuiki.inventory.methods.combustion.furnaces import BURNS_AS, FURNACE, furnace_row
from kuiki.inventory.methods.combustion.stationary import FURNACE_FUEL, FURNACE_SHARE, FURNACE_SITES
from kuiki.inventory.methods.indicators import HOUSEHOLDS, OWN_FACTOR
from support.methods import PREFECTURE, given, inputs, masses

# The town's homes burn 100 TJ of city gas and 50 TJ of oil products.
HOMES = [
    given(HOUSEHOLDS, 100),
    given(HOUSEHOLDS, 1000, area=PREFECTURE),
    *(
        given(CARRIER_ENERGY, terajoules, f"residential/{carrier}", area=PREFECTURE)
        for carrier, terajoules in (("electricity", 3000), ("city_gas", 1000), ("oil_products", 500), ("renewables", 9))
    ),
]
HOME_CH4, HOME_N2O = 0.45 + 0.475, 0.009 + 0.0285
ONLY_COMMERCE = {
    "methods": {"commercial": "metered"},
    "options": {
        "furnace_source": "shares",
        "furnace_sectors_left_out": ["manufacturing", "construction_mining", "agriculture_forestry_fishery"],
    },
}


def result(*rows, **more):
    return masses("combustion_stationary", "activity", *HOMES, *rows, **more)


def with_homes(ch4, n2o):
    return pytest.approx({"CH4": HOME_CH4 + ch4, "N2O": HOME_N2O + n2o})


def burnt(breakdown, gigajoules, year=2020):
    return given(FURNACE_FUEL, gigajoules, breakdown, unit="GJ", year=year)


def used(fuel, gigajoules):
    return given(METERED_USE, gigajoules, f"commercial/{fuel}", unit="GJ")


def test_households_alone_say_what_they_leave_out():
    options = {"furnace_source": "none"}
    assert result(options=options) == with_homes(0, 0)
    emissions = inputs(*HOMES, options=options).outcome("combustion_stationary", "activity").emissions[0]
    assert any("left out: Manufacturing" in note.en for note in explain(emissions).notes())


def test_household_fuel_follows_the_method_chosen_for_co2():
    rows = [given(METERED_USE, 1000, "residential/lpg"), given(METERED_USE, 100, "residential/wood")]
    found = result(*rows, methods={"residential": "metered"}, options={"furnace_source": "none"})
    assert found == pytest.approx({"CH4": (50.8 * 4.5 + 1.44 * 290) / 1000, "N2O": (50.8 * 0.09 + 1.44 * 3.8) / 1000})


def test_furnaces_or_homes_with_no_data_are_missing_and_not_zero():
    assert result() == {"CH4": None, "N2O": None}
    alone = masses("combustion_stationary", "activity", burnt("commercial/gas_engine/city_gas", 1e6))
    assert alone == {"CH4": None, "N2O": None}


def test_surveyed_furnaces_worked_by_hand():
    rows = [
        given(FURNACE_FUEL, 1000, "manufacturing/heat_boiler/fuel_oil_bc"),  # 41,900 GJ
        given(FURNACE_FUEL, 1000, "manufacturing/heat_boiler/wood"),  # 14,400 GJ
        burnt("manufacturing/kiln/lpg", 1e5),
        burnt("commercial/gas_engine/city_gas", 1e4),
    ]
    ch4 = 41_900 * 1e-7 + 14_400 * 1.6e-5 + 1e5 * 1.5e-6 + 1e4 * 5.4e-5
    n2o = 41_900 * 2.2e-7 + 14_400 * 1.6e-6 + 1e5 * 1.2e-6 + 1e4 * 8.5e-7
    assert result(*rows) == with_homes(ch4, n2o)


def test_the_count_of_sites_is_passed_on_for_the_confidentiality_check():
    data = inputs(given(FURNACE_SITES, 2, year=2017))
    assert data.outcome("combustion_stationary", "activity").facility_count.at() == 2


@pytest.mark.parametrize(("surveys", "gigajoules"), [({2019: 1e4, 2022: 4e4}, 2e4), ({2014: 4e4, 2017: 1e4}, 1e4)])
def test_years_between_surveys_are_interpolated_and_later_ones_held(surveys, gigajoules):
    rows = [burnt("commercial/gas_engine/city_gas", amount, year) for year, amount in surveys.items()]
    assert result(*rows) == with_homes(gigajoules * 5.4e-5, gigajoules * 8.5e-7)


def test_a_pair_with_no_factor_is_missing_until_staff_enter_their_own():
    rows = [burnt("manufacturing/kiln/wood", 1e4), burnt("manufacturing/kiln/lpg", 1e4, 2017)]
    assert result(*rows) == {"CH4": None, "N2O": None}
    own = [given(OWN_FACTOR, 2, f"furnace_{gas.lower()}/kiln/wood", unit=f"kg-{gas}/TJ") for gas in ("CH4", "N2O")]
    assert result(*rows, *own) == with_homes(0.02, 0.02)


def shares(fuel, **percents):
    return [given(FURNACE_SHARE, value, f"commercial/{fuel}/{name}", year=2014) for name, value in percents.items()]


def test_a_sectors_fuel_is_split_by_entered_shares_of_the_fuel_or_its_group():
    rows = [
        *(used(fuel, 1e5) for fuel in ("city_gas", "kerosene", "lpg")),
        *shares("city_gas", heat_boiler=90, gas_engine=10),
        *shares("oil_products", appliance=100),
    ]
    ch4 = 9e4 * 2.3e-7 + 1e4 * 5.4e-5 + 1e5 * 9.5e-6 + 1e5 * 4.5e-6
    n2o = 9e4 * 1.7e-7 + 1e4 * 8.5e-7 + 1e5 * 5.7e-7 + 1e5 * 9e-8
    assert result(*rows, **ONLY_COMMERCE) == with_homes(ch4, n2o)


def test_the_survey_gives_the_shares_and_they_are_interpolated():
    rows = [
        used("city_gas", 1e5),
        burnt("commercial/heat_boiler/city_gas", 500, 2019),
        burnt("commercial/heat_boiler/city_gas", 700, 2022),
        burnt("commercial/gas_engine/city_gas", 300, 2022),
    ]
    assert result(*rows, **ONLY_COMMERCE) == with_homes(9e4 * 2.3e-7 + 1e4 * 5.4e-5, 9e4 * 1.7e-7 + 1e4 * 8.5e-7)


@pytest.mark.parametrize("rows", [[], shares("city_gas", heat_boiler=60, gas_engine=10)])
def test_a_fuel_with_no_shares_or_too_few_is_missing(rows):
    assert result(used("city_gas", 1e5), *rows, **ONLY_COMMERCE) == {"CH4": None, "N2O": None}


@pytest.mark.parametrize(
    ("gas", "furnace", "fuel", "value"),
    [
        ("CH4", "fluidised_boiler", "steam_coal", 1.3e-7),
        ("N2O", "fluidised_boiler", "steam_coal", 5.4e-5),
        ("N2O", "pressurised_boiler", "steam_coal", 5.2e-6),
        ("N2O", "pressurised_boiler", "coke", 8.5e-7),
        ("CH4", "power_boiler", "wood_waste", 2.0e-7),
        ("CH4", "other_boiler", "wood_waste", 7.5e-5),
        ("CH4", "heat_boiler", "fuel_oil_a", 2.6e-7),
        ("N2O", "oil_heating", "petroleum_coke", 1.2e-6),
        ("CH4", "coke_oven", "coke_oven_gas", 2.3e-6),
        ("CH4", "kiln", "waste_tyres", 1.3e-5),
    ],
)
def test_a_furnace_and_fuel_find_their_row(gas, furnace, fuel, value):
    assert bundled_table().find(furnace_row(gas, furnace, fuel), 2020).value == value


@pytest.mark.parametrize("gas", ["CH4", "N2O"])
def test_every_row_of_the_furnace_tables_can_be_reached(gas):
    reached = {furnace_row(gas, furnace, fuel) for furnace in FURNACE.items for fuel in BURNS_AS}
    assert set(bundled_table().keys_under(f"furnace_{gas.lower()}")) <= reached


def test_a_sector_whose_method_gives_no_fuel_is_missing_and_says_why():
    choices = {**ONLY_COMMERCE, "methods": {"commercial": "metered", "energy_conversion": "facilities"}}
    data = inputs(*HOMES, used("city_gas", 1e5), *shares("city_gas", heat_boiler=100), **choices)
    causes = explain(data.outcome("combustion_stationary", "activity").emissions[0]).missing()
    assert [cause.label.en for cause in causes] == ["Fuel use of Energy conversion, which its method does not give"]

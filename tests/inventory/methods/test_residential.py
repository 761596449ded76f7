import pytest

from kuiki.formulas import explain
from kuiki.inventory.methods.carriers import AREA_FACTOR, CARRIER_CARBON, CARRIER_ENERGY, METERED_USE
from kuiki.inventory.methods.indicators import CARBON, CENSUS_HOUSEHOLDS, HOUSEHOLDS
from kuiki.inventory.methods.lpg import GAS_DENSITY
from kuiki.inventory.methods.residential import survey_inputs as survey
from support.methods import PREFECTURE, given, inputs, masses

# t-CO2 a GJ in FY2020 (table 5-5).
GAS, LPG, KEROSENE = (carbon * 44 / 12 for carbon in (0.0136, 0.0161, 0.0185))
# 4,000 yen a month in the mid-season; the five heating months spend 15,000 above it, a quarter of the year's 60,000.
MONTHS = dict.fromkeys(["05", "06", "10", "11"], 4000) | dict.fromkeys(["07", "08", "09"], 3000)
MONTHS |= {"12": 6000, "01": 9000, "02": 8000, "03": 7000, "04": 5000}
ROWS = [
    given(HOUSEHOLDS, 1100),
    given(HOUSEHOLDS, 11_000, area=PREFECTURE),
    given(CARBON, 12, "residential", area=PREFECTURE),
    given(CARRIER_CARBON, 7.5, "residential/electricity", area=PREFECTURE),
    given(CARRIER_ENERGY, 180, "residential/electricity", area=PREFECTURE),
    given(AREA_FACTOR, 0.5, "electricity/basic"),
    given(CENSUS_HOUSEHOLDS, 1000, year=2015),
    given(survey.SINGLE_HOUSEHOLDS, 400, year=2015),
    given(survey.GAS_METERS, 200),
    given(survey.GAS_COVERAGE, 20),
    given(GAS_DENSITY, 2),
    *(
        given(indicator, value, breakdown, area=PREFECTURE)
        for indicator, value, breakdown in (
            (survey.GAS_SPENDING, 60_000, ""),
            (survey.GAS_PRICE, 150, "billed"),
            (survey.GAS_PRICE, 160, "normal"),
            (survey.GAS_PRICE, 120, "heat"),
            (survey.LPG_BOUGHT, 10, ""),
            (survey.KEROSENE_BOUGHT, 100, ""),
            (survey.CAPITAL_GAS_METERS, 4000, ""),
            (survey.CAPITAL_HOUSEHOLDS, 5000, ""),
            (survey.CAPITAL_GAS_COVERAGE, 80, ""),
            (survey.GAS_PURCHASES, 960, ""),
            *((survey.MONTHLY_GAS_SPENDING, yen, month) for month, yen in MONTHS.items()),
        )
    ),
]
# GJ for a larger household in the capital. With 40% single, 1,000 homes use as much as 800 larger ones.
CAPITAL_GAS, CAPITAL_LPG, CAPITAL_KEROSENE, HOMES = 400 * 0.96665 * 0.0448, 0.02 * 50.8, 0.1 * 36.7, 800


def energy(*rows, method="household_survey", **options):
    use = inputs(*ROWS, *rows, methods={"residential": method}, options=options).energy("residential")
    return [use.at(carrier=carrier) for carrier in ("city_gas", "lpg", "kerosene")]


def for_all_homes(gas, lpg, kerosene):
    return pytest.approx([gas * HOMES, (CAPITAL_LPG + lpg) * HOMES, (CAPITAL_KEROSENE + kerosene) * HOMES])


@pytest.mark.parametrize("method", ["prefecture_share", "prefecture_share_actuals"])
def test_with_nothing_metered_households_take_their_share_of_the_prefecture(method):
    assert masses("residential", method, *ROWS) == {"CO2": pytest.approx(4400)}


def test_metered_electricity_replaces_its_share_of_the_carbon():
    result = masses(
        "residential", "prefecture_share_actuals", *ROWS, given(METERED_USE, 4000, "residential/electricity")
    )
    assert result == {"CO2": pytest.approx(450 * 44 / 12 + 2000)}


@pytest.mark.parametrize("method", ["household_survey", "household_survey_actuals"])
def test_the_household_survey_worked_by_hand(method):
    fuels = CAPITAL_GAS * 0.25 * GAS + (CAPITAL_LPG + CAPITAL_GAS * 0.75) * LPG + CAPITAL_KEROSENE * KEROSENE
    assert masses("residential", method, *ROWS) == {"CO2": pytest.approx(fuels * HOMES + 5000 * 0.5)}


@pytest.mark.parametrize("source", ["meters", "purchases", "given"])
def test_every_source_of_coverage_shifts_the_gas_short_to_lpg_in_equal_energy(source):
    assert energy(gas_coverage_source=source) == for_all_homes(CAPITAL_GAS / 4, CAPITAL_GAS * 0.75, 0)


def test_the_heating_share_of_the_shift_goes_to_kerosene():
    short = CAPITAL_GAS * 0.75
    assert energy(gas_shift="lpg_and_kerosene") == for_all_homes(CAPITAL_GAS / 4, short * 0.75, short * 0.25)


@pytest.mark.parametrize(("basis", "gas"), [("billed", CAPITAL_GAS), ("normal", 16.8), ("heat", 500 * 0.0418605)])
def test_the_capital_needs_no_correction_whatever_the_price_is_for(basis, gas):
    assert energy(gas_coverage_source="capital", gas_price_basis=basis) == for_all_homes(gas, 0, 0)


def test_a_town_with_no_city_gas_shifts_all_of_it():
    assert energy(given(survey.GAS_METERS, "NO")) == for_all_homes(0, CAPITAL_GAS, 0)


def test_coverage_above_the_capitals_never_makes_lpg_negative_and_says_so():
    rows = [given(survey.GAS_METERS, 1000)]
    assert energy(*rows) == for_all_homes(CAPITAL_GAS * 1.25, -CAPITAL_LPG, 0)
    (emissions,) = inputs(*ROWS, *rows).outcome("residential", "household_survey").emissions
    assert any("less than nothing" in note.en for note in explain(emissions, carrier="lpg").notes())


def test_metered_gas_replaces_its_estimate_and_leaves_the_shift_alone():
    metered = given(METERED_USE, 1234, "residential/city_gas", unit="GJ")
    assert energy(metered, method="household_survey_actuals") == pytest.approx([1234, *energy()[1:]])
    assert energy(metered) == energy()


def test_more_single_households_than_households_is_not_estimated():
    assert masses("residential", "household_survey", *ROWS, given(survey.SINGLE_HOUSEHOLDS, 1001)) == {"CO2": None}


def test_a_capital_with_no_city_gas_cannot_be_corrected_from():
    rows = [*ROWS, given(survey.CAPITAL_GAS_METERS, 0, area=PREFECTURE)]
    assert masses("residential", "household_survey", *rows) == {"CO2": None}

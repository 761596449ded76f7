import pytest

from kuiki.formulas import explain
from kuiki.inventory.methods.carriers import METERED_USE
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.inventory.methods.metered import (
    BUNKER_FUEL,
    NON_ENERGY_USE,
    SURVEY_POPULATION,
    SURVEY_RESPONDENTS,
    SURVEYED_USE,
)
from kuiki.inventory.methods.sectors import ENERGY_SECTORS
from kuiki.inventory.methods.waste_as_fuel import WASTE_FUEL_USE
from support.methods import given, inputs, masses

KEROSENE = 36.7 * 0.0185 * 44 / 12
SURVEY = [
    given(SURVEY_POPULATION, 1_000, "residential/single"),
    given(SURVEY_RESPONDENTS, 50, "residential/single"),
    given(SURVEYED_USE, 5, "residential/single/kerosene"),
    given(SURVEYED_USE, 100, "residential/single/electricity"),
    given(SURVEY_POPULATION, 2_000, "residential/family"),
    given(SURVEY_RESPONDENTS, 200, "residential/family"),
    given(SURVEYED_USE, 60, "residential/family/kerosene"),
    given(SURVEYED_USE, 900, "residential/family/electricity"),
]


def co2(sector, *rows, **more):
    return masses(sector, "metered", *rows, **more)["CO2"]


def memo(sector, *rows):
    return {str(label): amount.at() for label, amount in inputs(*rows).outcome(sector, "metered").memo.items()}


@pytest.mark.parametrize("sector", ENERGY_SECTORS)
def test_fuel_electricity_and_heat_add_up(sector):
    rows = [
        given(METERED_USE, 2_000, f"{sector}/kerosene", unit="L"),
        given(METERED_USE, 10, f"{sector}/electricity", unit="万kWh"),
        given(METERED_USE, 1_000, f"{sector}/heat"),
        given(METERED_USE, 500, f"{sector}/industrial_steam"),
    ]
    assert co2(sector, *rows) == pytest.approx(2 * KEROSENE + 45.3 + 57 + 30)
    use = inputs(*rows, methods={sector: "metered"}).energy(sector)
    assert use.sum("carrier").at() == pytest.approx(73.4 + 360 + 1_500)


def test_a_gas_may_be_entered_in_a_different_unit_each_year():
    rows = [
        given(METERED_USE, 10, "commercial/natural_gas", year=2022, unit="1000Nm3"),
        given(METERED_USE, 10, "commercial/natural_gas", year=2023, unit="1000m3"),
        given(METERED_USE, 400, "commercial/natural_gas", year=2024, unit="GJ"),
    ]
    tonnes = [co2("commercial", *rows, year=year) for year in (2022, 2023, 2024)]
    assert tonnes == pytest.approx([energy * 0.0139 * 44 / 12 for energy in (435, 384, 400)])


def test_feedstock_is_taken_off_and_unburnt_carbon_too():
    rows = [given(METERED_USE, 100, "manufacturing/steam_coal"), given(NON_ENERGY_USE, 40, "manufacturing/steam_coal")]
    burnt = 60 * 25.7 * 0.0247 * 44 / 12
    assert co2("manufacturing", *rows) == pytest.approx(burnt)
    assert co2("manufacturing", *rows, given(OWN_FACTOR, 0.98, "oxidation/coal", unit="1")) == pytest.approx(
        0.98 * burnt
    )


@pytest.mark.parametrize("fuel", ["naphtha", "lpg"])
def test_feedstock_beyond_use_is_refused(fuel):
    rows = [given(METERED_USE, 100, "manufacturing/naphtha"), given(NON_ENERGY_USE, 101, f"manufacturing/{fuel}")]
    assert co2("manufacturing", *rows) is None


def test_biomass_is_a_memo_item_that_needs_an_own_carbon_factor():
    rows = [given(METERED_USE, 1, "commercial/kerosene"), given(METERED_USE, 100, "commercial/wood")]
    assert co2("commercial", *rows) == pytest.approx(KEROSENE)
    assert list(memo("commercial", *rows).values()) == [None]
    own = given(OWN_FACTOR, 0.03, "carbon_factor/wood", unit="t-C/GJ")
    assert list(memo("commercial", *rows, own).values()) == pytest.approx([100 * 14.4 * 0.03 * 44 / 12])


def test_bunkers_are_memo_items_with_their_ch4_and_n2o():
    rows = [given(BUNKER_FUEL, 1_000, "jet_fuel"), given(BUNKER_FUEL, 1_000, "fuel_oil_bc")]
    air = [36_700 * 0.0183 * 44 / 12, 36_700_000 * 0.95 * 0.002e-6, 780 * 0.1e-3]
    sea = [41_900 * 0.0195 * 44 / 12, 41_900_000 * 0.95 * 0.007e-6, 41_900_000 * 0.95 * 0.002e-6]
    assert list(memo("aviation", *rows).values()) == pytest.approx(air)
    assert list(memo("navigation", *rows).values()) == pytest.approx(sea)
    assert co2("navigation", *rows, given(METERED_USE, 1, "navigation/kerosene")) == pytest.approx(KEROSENE)


def test_a_survey_is_scaled_up_by_stratum_and_gives_way_to_a_meter():
    assert co2("residential", *SURVEY) == pytest.approx(700 * KEROSENE + 11_000 * 0.453)
    meter = given(METERED_USE, 12_000, "residential/electricity")
    assert co2("residential", *SURVEY, meter) == pytest.approx(700 * KEROSENE + 12_000 * 0.453)


@pytest.mark.parametrize(
    "row",
    [
        given(SURVEY_POPULATION, 300, "residential/unanswered"),
        given(SURVEY_RESPONDENTS, 1_001, "residential/single"),
        given(SURVEY_RESPONDENTS, 0, "residential/single"),
        given(SURVEYED_USE, 1, "residential/misspelt/kerosene"),
    ],
)
def test_a_survey_that_does_not_cover_its_population_is_not_estimated(row):
    assert co2("residential", *SURVEY, row) is None


def test_waste_fuel_is_its_amount_times_the_printed_factor():
    rows = [given(WASTE_FUEL_USE, 1_000, "rpf", year=2023), given(WASTE_FUEL_USE, 200, "waste_oil", year=2023)]
    assert masses("waste_as_fuel", "activity", *rows, year=2023) == {"CO2": pytest.approx(1_640 + 528)}
    use = inputs(*rows, years=(2023,), methods={"waste_as_fuel": "activity"}).energy("waste_as_fuel")
    assert use.sum("carrier").at() == pytest.approx(26_900 + 8_040)


def test_waste_fuel_counts_once_where_the_inventory_has_its_sector():
    rows = [given(METERED_USE, 100, "manufacturing/kerosene"), given(METERED_USE, 1_000, "manufacturing/rpf")]
    rows += [given(METERED_USE, 1_000, "waste_as_fuel/rpf")]
    rpf, covered = 1_000 * 26.9 * 0.0166 * 44 / 12, {"waste_as_fuel": "metered"}
    assert co2("manufacturing", *rows) == pytest.approx(100 * KEROSENE + rpf)
    assert co2("manufacturing", *rows, methods=covered) == pytest.approx(100 * KEROSENE)
    assert co2("waste_as_fuel", *rows, methods=covered) == pytest.approx(rpf)
    step = explain(Evaluation(inputs(*rows, methods=covered)).sector("manufacturing", "metered").co2e)
    assert any("廃棄物の原燃料使用等" in note.ja for note in step.notes())

import pytest

from kuiki.formulas import explain
from kuiki.inventory.methods.business.industries import COMMERCIAL, INDUSTRY_CARBON, MANUFACTURING
from kuiki.inventory.methods.business.large_facilities import ESTABLISHMENTS, REPORTED_EMISSIONS, REPORTING_FACILITIES
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.facilities import FACILITY_EMISSIONS, facility_count, industry_code, sector_of
from support.methods import NATION, PREFECTURE, given, inputs


def whole(industry, carbon, reported, sites, large, area=NATION):
    figures = zip(
        (INDUSTRY_CARBON, REPORTED_EMISSIONS, ESTABLISHMENTS, REPORTING_FACILITIES),
        (carbon, reported, sites, large),
        strict=True,
    )
    return [given(indicator, value, industry, area=area) for indicator, value in figures]


def facility(name, code, tonnes, category="energy_co2", **more):
    return given(FACILITY_EMISSIONS, tonnes, f"{name}/{code}/{category}", **more)


# A small site emits (1,100,000 − 600,000) / 1,000 = 500 t in food, and −1,000 t in steel.
FOOD = [*whole("food", 300, 600_000, 1_050, 50), given(ESTABLISHMENTS, 12, "food")]
STEEL = [*whole("steel", 300, 1_200_000, 120, 20), given(ESTABLISHMENTS, 3, "steel"), facility("mill", "2211", 50_000)]
DAIRIES = [facility("dairy", "0913", 9_000), facility("bakery", "E09 食料品", 6_000)]


def result(sector, *rows, **options):
    return Evaluation(inputs(*rows, options=options)).sector(sector, "facilities").co2e


def test_manufacturing_is_large_facilities_plus_small_sites():
    assert result("manufacturing", *FOOD, *DAIRIES).at() == pytest.approx(15_000 + 10 * 500)


def test_one_list_feeds_each_sector_once():
    rows = [
        *FOOD,
        *DAIRIES,
        *whole("oil_and_coal_products", 3, 1_000, 101, 1),
        *whole("utilities", 3, 1_000, 51, 1),
        given(ESTABLISHMENTS, 3, "oil_and_coal_products"),
        given(ESTABLISHMENTS, 5, "utilities"),
        facility("refinery", "1711", 700_000),
        facility("power station", "3311", 80_000),
        facility("waterworks", "3611", 4_000),
        facility("dairy", "0913", 300, "waste_fuel_co2"),
    ]
    expected = {
        "manufacturing": (20_000 + 2 * 100, 2),
        "commercial": (4_000 + 3 * 200, 1),
        "energy_conversion": (780_000, 2),
        "waste_as_fuel": (300, 1),
    }
    for sector, (tonnes, count) in expected.items():
        assert result(sector, *rows).at() == pytest.approx(tonnes), sector
        assert inputs(*rows).outcome(sector, "facilities").facility_count.at() == count
    assert facility_count(inputs(*rows), ["energy_co2", "waste_fuel_co2"]).at() == 5


@pytest.mark.parametrize(("remedy", "small_steel"), [("keep", -2_000), ("zero", 0), ("prefecture", 2 * 250)])
def test_a_negative_intensity_takes_the_chosen_remedy_and_says_so(remedy, small_steel):
    rows = [*FOOD, *DAIRIES, *STEEL, *whole("steel", 30, 105_000, 22, 2, PREFECTURE)]
    step = explain(result("manufacturing", *rows, manufacturing_negative_intensity=remedy))
    assert step.value == pytest.approx(70_000 + small_steel)
    assert "the remedy chosen" in repr(step)


@pytest.mark.parametrize(("sector", "industries"), [("manufacturing", MANUFACTURING), ("commercial", COMMERCIAL)])
def test_the_fourth_remedy_subtracts_for_the_whole_sector(sector, industries):
    first, *others = industries.items
    rows = [
        *whole(first, 3, 12_000, 11, 1),
        *(row for industry in others for row in whole(industry, 3, 1_000, 11, 1)),
        given(ESTABLISHMENTS, 4, first),
        facility("plant", "0911" if sector == "manufacturing" else "3611", 5_000),
    ]
    intensity = (len(others) * 10_000 - 1_000) / (10 * len(industries.items))
    options = {f"{sector}_negative_intensity": "sector"}
    assert result(sector, *rows, **options).at() == pytest.approx(5_000 + 3 * intensity)


def test_a_year_with_no_list_is_not_estimated_unless_staff_say_there_are_none():
    assert result("manufacturing", *FOOD, facility("dairy", "0913", 9_000, year=2019)).at() is None
    assert result("manufacturing", *FOOD, facility("none", "09", "NO")).at() == pytest.approx(12 * 500)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([facility("dairy", "0914", 9_000)], "more than one industry code"),
        ([facility("dairy", "1711", 9_000)], "more than one industry code"),
        ([facility("works", "17", 9_000)], "industry code “17”"),
        ([given(ESTABLISHMENTS, 1, "food")], "more large facilities than establishments"),
        ([facility("mill", "2211", 50_000), *whole("steel", 300, 0, 120, 20)], "Establishments by industry"),
    ],
)
def test_a_contradictory_list_is_refused_with_its_cause(rows, cause):
    step = explain(result("manufacturing", *FOOD, *DAIRIES, *rows))
    assert step.value is None
    assert any(cause in str(missing.label) for missing in step.missing())


def test_facilities_without_establishments_are_not_the_whole_sector():
    assert result("manufacturing", *FOOD[:-1], facility("none", "09", "NO")).at() is None


def test_a_facilitys_figures_are_confidential():
    step = explain(result("energy_conversion", facility("power station", "3311", 80_000)))
    assert [leaf.origin.confidential for leaf in step.inputs()] == [True]


@pytest.mark.parametrize(
    ("text", "sector"),
    [
        ("１７１１", "energy_conversion"),
        ("1741 舗装材料", "manufacturing"),
        ("9", "manufacturing"),
        ("0541", "construction_mining"),
        ("0121", "agriculture_forestry_fishery"),
        ("3300", "commercial"),
        ("33", None),
        ("911", None),
        ("鉄鋼業", None),
    ],
)
def test_an_industry_code_decides_the_sector(text, sector):
    code = industry_code(text)
    assert (code and sector_of(code)) == sector

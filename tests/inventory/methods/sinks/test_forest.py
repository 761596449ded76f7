import pytest
from pytest import approx

from kuiki.formulas import explain, leaf
from kuiki.formulas.quantity import Origin
from kuiki.inventory.explaining import lacks_of
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.inventory.methods.registry import METHODS
from kuiki.inventory.methods.sinks.forest_area import MANAGED_SO_FAR, NEWLY_MANAGED, REMOVAL_RATE
from kuiki.inventory.methods.sinks.forest_stands import (
    FELLED_STANDS,
    NO_FELLING_ENTERED,
    PROTECTED_STANDS,
    TENDED_STANDS,
)
from kuiki.inventory.methods.sinks.forest_stock import (
    FOREST_AREA,
    NEAREST_PERIOD,
    STOCK,
    TENDED_AREA,
    YOUNG_SHARE,
    yearly_change,
)
from kuiki.inventory.methods.sinks.species import SPECIES
from kuiki.inventory.methods.sinks.yield_tables import YIELD
from kuiki.labels import Label
from support.methods import TOWN, given, inputs

# t-CO2 for each m3 of trunk, and for each hectare of soil.
SUGI, YOUNG_SUGI = (expansion * 1.25 * 0.314 * 0.51 * 44 / 12 for expansion in (1.23, 1.57))
HINOKI, YOUNG_HINOKI = (expansion * 1.26 * 0.407 * 0.51 * 44 / 12 for expansion in (1.24, 1.55))
SOIL = 76 * 0.006 * 0.3 * 44 / 12


def forest(method, *rows, year=2020, area=TOWN, **options):
    data = inputs(*rows, area=area, years=(year,), options=options)
    return explain(Evaluation(data).sector("forest", method).co2e)


def causes(step):
    assert step.value is None
    return " ".join(f"{cause.label} {dict(cause.place).get('year', '')}" for cause in step.missing())


def stock(volumes, breakdown="sugi/mature", area=TOWN):
    return [given(STOCK, volume, breakdown, year=year, area=area) for year, volume in volumes.items()]


SURVEYS = stock({2012: 1000, 2017: 1500, 2022: 1750})


def test_the_manuals_example_absorbs_110_tonnes_in_five_years():
    carbon = leaf({"year": (2013, 2018)}, [100, 130], "t-C", Origin("own", Label.plain("carbon")))
    assert yearly_change(carbon, 2013, 2018).at() == approx(-22)
    per_volume = SUGI * 12 / 44
    rows = stock({2013: 100 / per_volume, 2018: 130 / per_volume})
    assert sum(forest("stock_change", *rows, year=year).value for year in range(2014, 2019)) == approx(-110)


@pytest.mark.parametrize(("year", "growth"), [(2013, 100), (2017, 100), (2018, 50), (2022, 50)])
def test_a_year_takes_the_change_between_the_surveys_around_it(year, growth):
    assert forest("stock_change", *SURVEYS, year=year).value == approx(-growth * SUGI)


def test_a_coefficient_changed_for_one_year_does_not_show_as_growth():
    denser = given(OWN_FACTOR, 0.628, "wood_density/sugi", year=2022, unit="t-dry/m3")
    assert forest("stock_change", *SURVEYS, denser, year=2022).value == approx(-2 * 50 * SUGI)


@pytest.mark.parametrize(
    ("method", "indicator"), [("stock_change", STOCK), ("managed_area", NEWLY_MANAGED), ("managed_stands", YIELD)]
)
def test_with_nothing_entered_a_method_names_what_to_enter(method, indicator):
    lacks = lacks_of(Evaluation(inputs()), "forest", METHODS["forest"][method], 2020)
    assert indicator.statistic in [lack.statistic for lack in lacks]


def test_a_shrinking_forest_is_an_emission():
    assert forest("stock_change", *stock({2019: 1000, 2020: 900})).value == approx(100 * SUGI)


@pytest.mark.parametrize(("year", "wanted", "growth"), [(2024, 2024, 50), (2012, 2011, 100)])
def test_a_year_outside_the_surveys_is_missing_unless_staff_fill_it(year, wanted, growth):
    assert f"Growing stock (Japanese cedar, over 20 years) {wanted}" in causes(
        forest("stock_change", *SURVEYS, year=year)
    )
    for rule in ("extend", "hold"):
        step = forest("stock_change", *SURVEYS, year=year, forest_outside_surveys=rule)
        assert step.value == approx(-growth * SUGI)
        assert NEAREST_PERIOD in step.notes()


@pytest.mark.parametrize("rule", ["missing", "extend", "hold"])
@pytest.mark.parametrize("comparison", ["surveys", "base_year"])
def test_one_survey_gives_no_change(rule, comparison):
    step = forest("stock_change", *stock({2020: 1000}), forest_outside_surveys=rule, forest_comparison=comparison)
    assert "Growing stock" in causes(step)


def test_a_survey_that_lacks_a_species_is_not_a_loss():
    rows = [*stock({2015: 1000, 2020: 1100}), *stock({2015: 500}, "oak/mature")]
    assert "deciduous oak" in causes(forest("stock_change", *rows))


@pytest.mark.parametrize(
    ("year", "rule", "growth"),
    [(2020, "missing", (1650 - 1100) / 7), (2024, "extend", (1850 - 1100) / 11), (2024, "hold", (1750 - 1100) / 9)],
)
def test_the_stock_may_be_compared_with_the_base_years(year, rule, growth):
    step = forest("stock_change", *SURVEYS, year=year, forest_comparison="base_year", forest_outside_surveys=rule)
    assert step.value == approx(-growth * SUGI)


def test_the_base_year_has_no_change_from_itself():
    step = forest("stock_change", *SURVEYS, year=2017, forest_comparison="base_year", sink_base_year="2017")
    assert "after the base year, FY2017" in causes(step)


@pytest.mark.parametrize(
    ("area", "species", "carbon"),
    [
        ("22", "other_conifer", 1.32 * 1.34 * 0.352 * 0.51),
        ("47", "other_conifer", 1.36 * 1.34 * 0.464 * 0.51),
        ("08", "other_conifer", 1.40 * 1.40 * 0.423 * 0.51),
        ("13", "other_broadleaf", 1.37 * 1.26 * 0.469 * 0.48),
        ("41", "other_broadleaf", 1.33 * 1.26 * 0.646 * 0.48),
        ("01", "other_broadleaf", 1.26 * 1.26 * 0.624 * 0.48),
    ],
)
def test_other_species_follow_the_prefecture_and_unknown_age_is_mature(area, species, carbon):
    rows = stock({2019: 0, 2020: 12}, f"{species}/unknown", area)
    assert forest("stock_change", *rows, area=area).value == approx(-44 * carbon)


def test_every_species_on_offer_has_its_coefficients():
    rows = [row for species in SPECIES.items for row in stock({2019: 1, 2020: 2}, f"{species}/young")]
    assert forest("stock_change", *rows).value < 0


def test_unknown_age_may_take_the_planning_districts_age_structure():
    rows = [*stock({2019: 0, 2020: 100}, "sugi/unknown"), given(YOUNG_SHARE, 10)]
    assert forest("stock_change", *rows).value == approx(-10 * YOUNG_SUGI - 90 * SUGI)


def test_soil_national_forest_and_the_kyoto_share_are_options():
    rows = [*SURVEYS, given(TENDED_AREA, 10), given(FOREST_AREA, 40, "private"), given(FOREST_AREA, 10, "national")]
    step = forest("stock_change", *rows, forest_soil="yes", forest_national="scaled", forest_kyoto_share="yes")
    assert step.value == approx(-(50 * SUGI + 10 * SOIL) * 1.25 * 0.7)
    assert forest("stock_change", given(TENDED_AREA, 10), forest_soil="yes").value is None


YEARLY = [given(NEWLY_MANAGED, area, year=year) for year, area in {2012: 500, 2013: 10, 2014: 0, 2015: 30}.items()]


@pytest.mark.parametrize(("base_year", "area"), [("2013", 40), ("2012", 540), ("2015", 30)])
def test_managed_area_adds_up_from_the_sinks_base_year(base_year, area):
    assert forest("managed_area", *YEARLY, year=2015, sink_base_year=base_year).value == approx(-2.46 * area)


def test_managed_area_needs_every_year_since_the_base_year_and_none_before():
    assert "2016" in causes(forest("managed_area", *YEARLY, year=2016))
    assert "before the sinks' base year, FY2013" in causes(forest("managed_area", *YEARLY, year=2012))


def test_managed_area_takes_a_known_total_a_local_rate_and_the_soil():
    rows = [*YEARLY, given(MANAGED_SO_FAR, 200), given(REMOVAL_RATE, 3.2)]
    assert forest("managed_area", *rows, forest_soil="yes").value == approx(-200 * (3.2 + SOIL))


TABLE = [
    given(YIELD, volume, f"hinoki/2/{place}")
    for place, volume in {
        "10/main": 50,
        "35/main": 341.1,
        "35/secondary": 40.9,
        "40/main": 371.1,
        "45/main": 391.1,
    }.items()
]


def stands(*rows, **more):
    return forest("managed_stands", *TABLE, *rows, **more)


@pytest.mark.parametrize(
    ("age", "co2"),
    [
        (37, 6 * HINOKI),
        (35, 6 * HINOKI),
        (40, 4 * HINOKI),
        (3, 5 * YOUNG_HINOKI),
        (20, 11.644 * YOUNG_HINOKI),
        (21, 11.644 * HINOKI),
    ],
)
def test_growth_is_read_from_the_main_trees_of_the_yield_table(age, co2):
    step = stands(given(TENDED_STANDS, 10, f"hinoki/2/{age}"))
    assert step.value == approx(-10 * co2)
    assert NO_FELLING_ENTERED in step.notes()


def test_a_stand_counts_from_the_year_it_was_managed_and_ages():
    rows = [given(TENDED_STANDS, 10, "hinoki/2/36", year=2015), given(TENDED_STANDS, 1, "hinoki/2/38", year=2017)]
    rows += [given(TENDED_STANDS, 99, "hinoki/2/30", year=2012)]
    assert [stands(*rows, year=year).value for year in (2016, 2017, 2019)] == approx(
        [-60 * HINOKI, -66 * HINOKI, -44 * HINOKI]
    )
    assert stands(*rows, year=2017, sink_base_year="1990").value == approx(-110 * 6 * HINOKI)


def test_protected_natural_forest_counts_from_the_base_year_and_has_no_soil_credit():
    rows = [given(PROTECTED_STANDS, 10, "hinoki/2/43")]
    assert stands(*rows, year=2013, forest_soil="yes").value == approx(-60 * HINOKI)
    assert "before the sinks' base year" in causes(stands(*rows, year=2012))


def test_protected_forest_entered_for_several_years_is_not_added_up():
    rows = [given(PROTECTED_STANDS, area, "hinoki/2/36", year=year) for year, area in ((2018, 10), (2020, 12))]
    assert [stands(*rows, year=year).value for year in (2019, 2020)] == approx([-60 * HINOKI, -72 * HINOKI])


def test_final_felling_emits_main_and_secondary_trees_and_ends_their_growth():
    rows = [given(TENDED_STANDS, 10, "hinoki/2/30", year=2015), given(FELLED_STANDS, 4, "hinoki/2/35")]
    assert stands(*rows).value == approx((4 * 382.0 - 6 * 6) * HINOKI)
    none_felled = given(FELLED_STANDS, 0, "sugi/1/50", year=2021)
    assert stands(*rows, none_felled, year=2021, forest_soil="yes").value == approx(-6 * (6 * HINOKI + SOIL))
    assert "Area of final felling" in causes(stands(*rows, year=2021))


def test_felling_more_than_was_managed_leaves_no_negative_forest():
    rows = [given(TENDED_STANDS, 1, "hinoki/2/42"), given(FELLED_STANDS, 3, "hinoki/2/42")]
    assert stands(*rows).value == approx(3 * (371.1 + 2 * 4) * HINOKI)


@pytest.mark.parametrize(
    ("stand", "named"), [("hinoki/2/45", "age 46 or more"), ("sugi/1/30", "Japanese cedar, site class 1")]
)
def test_a_stand_that_the_yield_tables_do_not_reach_is_named(stand, named):
    assert named in causes(stands(given(TENDED_STANDS, 10, stand)))


def test_stock_that_changed_class_is_not_extended_under_both_classes():
    rows = stock({2003: 1000, 2008: 1500}, "sugi/unknown") + stock({2013: 2000, 2018: 2500})
    assert "2013" in causes(forest("stock_change", *rows, year=2012, forest_outside_surveys="extend"))

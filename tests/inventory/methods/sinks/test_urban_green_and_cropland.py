import pytest
from pytest import approx

from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.registry import methods_of
from kuiki.inventory.methods.sinks.cropland_soil import SOIL_CARBON_CHANGE
from kuiki.inventory.methods.sinks.urban_green import CONSERVED_AREA, GREEN_AREA, GREEN_SHARE, TREE_AREA, TREES_PLANTED
from support.methods import PREFECTURE, given, inputs, masses

NEW_PARK, OLDER_PARK = 2.334 + 0.0594 + 1.28, 2.334 + 0.0594 + 1.38


def carbon_gained(*rows, **more):
    emitted = masses("urban_green", "planted", *rows, **more)["CO2"]
    return None if emitted is None else emitted * -12 / 44


@pytest.mark.parametrize(
    ("breakdown", "carbon"),
    [
        ("park/2021", 0),
        ("park/2020", NEW_PARK),
        ("park/2000", NEW_PARK),
        ("park/1999", OLDER_PARK),
        ("port/1990", OLDER_PARK),
        ("park/1989", 0),
        ("large_park/1990", OLDER_PARK),
        ("large_park/1989", 0.55 * 2.334),
        ("large_park/1970", 0.55 * 2.334),
        ("large_park/1969", 0),
        ("park/late", OLDER_PARK),
        ("park/extended", 0),
        ("large_park/extended", 0.55 * 2.334),
        ("sewage_works/2010", 4.507),
        ("river/1995", 3.560),
        ("government/2010", 1.142),
        ("public_housing/2010", 2.309),
        ("conservation_zone/2010", 2.9),
    ],
)
def test_greenery_counts_by_its_kind_and_age(breakdown, carbon):
    assert carbon_gained(given(GREEN_AREA, 10, breakdown)) == approx(10 * carbon)


def test_greenery_entered_once_ages_through_the_years():
    data = inputs(given(GREEN_AREA, 12, "park/1995"), years=(2015, 2016, 2026))
    result = Evaluation(data).sector("urban_green", "planted").co2e
    assert [result.at(year=year) for year in data.years] == approx([-44 * NEW_PARK, -44 * OLDER_PARK, 0])


def test_trees_are_counted_or_found_from_their_area():
    rows = [given(TREES_PLANTED, 1000, "road/2000"), given(TREES_PLANTED, 500, "road/1980")]
    rows += [given(TREE_AREA, 2, "private/2010")]
    assert carbon_gained(*rows) == approx((1000 + 2 * 222.3) * 0.0108)


def test_hokkaido_has_its_own_rates():
    entered = [(GREEN_AREA, "park/2010"), (GREEN_AREA, "river/2010"), (TREE_AREA, "road/2010")]
    rows = [given(indicator, 1, breakdown, area="01202") for indicator, breakdown in entered]
    assert carbon_gained(*rows, area="01202") == approx(3.229 + 0.0882 + 1.28 + 14.414 + 329.5 * 0.0103)


def test_a_parks_green_share_scales_only_that_kind_of_park():
    rows = [given(GREEN_AREA, 10, "park/2010"), given(GREEN_AREA, 10, "port/2010"), given(GREEN_SHARE, 40, "park")]
    assert carbon_gained(*rows) == approx(14 * NEW_PARK)


def test_staff_may_count_only_greenery_since_the_base_year():
    rows = [given(GREEN_AREA, 10, "park/2012"), given(GREEN_AREA, 3, "park/2013")]
    options = {"urban_green_counted": "since_base_year"}
    assert carbon_gained(*rows, options=options) == approx(3 * NEW_PARK)
    assert carbon_gained(*rows, given(GREEN_AREA, 1, "park/early"), options=options) is None


def test_conserved_greenery_is_area_times_the_factor_for_its_care():
    rows = [given(CONSERVED_AREA, 10, "managed"), given(CONSERVED_AREA, 100, "protected")]
    assert masses("urban_green", "conserved", *rows) == approx({"CO2": -49.5 - 154})


SOIL = [
    given(SOIL_CARBON_CHANGE, change, land, area=PREFECTURE, year=year)
    for year, land, change in (
        (2020, "cropland", -15),
        (2020, "grassland", 3),
        (2013, "cropland", -18),
        (2013, "grassland", 0),
    )
]


def cropland(*rows, **options):
    return masses("cropland_soil", "national_inventory", *rows, area=PREFECTURE, options=options)["CO2"]


def test_soil_that_loses_carbon_emits_but_may_be_a_sink_against_the_base_year():
    assert cropland(*SOIL) == approx(44_000)
    assert cropland(*SOIL, cropland_soil_basis="against_base_year") == approx(44_000 - 66_000)


def test_cropland_soil_needs_both_kinds_of_land_and_the_base_year():
    assert cropland(SOIL[0]) is None
    assert cropland(*SOIL, cropland_soil_basis="against_base_year", sink_base_year="1990") is None


def test_cropland_soil_is_for_prefectures_only():
    assert "national_inventory" not in [entry.id for entry in methods_of("cropland_soil", "municipality")]


def test_a_park_that_moves_to_the_next_age_band_is_not_counted_in_both():
    rows = [given(GREEN_AREA, 10, "park/early", year=2019), given(GREEN_AREA, 10, "park/late")]
    assert carbon_gained(*rows) is None
    assert carbon_gained(*rows, year=2019) is None
    assert carbon_gained(*rows, given(GREEN_AREA, "NO", "park/early")) == approx(10 * OLDER_PARK)
    assert [GREEN_AREA.carry_of(breakdown).value for breakdown in ("park/early", "park/2010")] == ["none", "both"]

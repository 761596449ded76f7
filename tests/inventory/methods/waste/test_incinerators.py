import pytest
from hypothesis import given as for_all
from hypothesis import settings
from hypothesis import strategies as st
from pytest import approx

from kuiki.formulas import explain
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.waste.incinerators import (
    AREA_TONNAGE,
    CAPACITY,
    COMPOSITION,
    MOISTURE,
    NO_ANALYSIS,
    OWN_PLANTS_ONLY,
    PAPER_AND_CLOTH,
    PLASTICS,
    SHARING,
    SOLIDS,
    THROUGHPUT,
)
from kuiki.inventory.sample import sample_inputs, world
from support.methods import ASSOCIATION, NEIGHBOUR, PREFECTURE, TOWN, YEAR, given, inputs, masses

SECTOR = "incineration_municipal"
# 10,000 t × 60% dry × 20% plastics × 2.77 + 10,000 t × 0.028 × 2.29
SURVEYED = 3324 + 641.2
# For 10,000 t at the manual's defaults: plastics, PET bottles, synthetic textiles and paper.
PLASTIC, PET, TEXTILE, PAPER = 990 * 0.739 * 2.76, 100 * 0.916 * 2.27, 340 * 0.8 * 0.532 * 2.31, 3370 * 0.8 * 0.144
DEFAULTS = PLASTIC + PET + TEXTILE + PAPER


def plant(area=TOWN, name="East", furnace="continuous", tonnes=10_000):
    return [
        given(THROUGHPUT, tonnes, f"{name}/{furnace}", area=area),
        given(PLASTICS, 20, name, area=area),
        given(PAPER_AND_CLOTH, 50, name, area=area),
        given(MOISTURE, 40, name, area=area),
    ]


def share(partner=ASSOCIATION, area=TOWN, **amounts):
    return [given(SHARING, amount, f"{partner}/{basis}", area=area) for basis, amount in amounts.items()]


def surveyed(*rows, **more):
    return masses(SECTOR, "facility_survey", *rows, **more)["CO2"]


def explained(*rows, method="facility_survey"):
    return explain(Evaluation(inputs(*rows)).sector(SECTOR, method).co2e)


def test_survey_counts_dry_plastics_and_synthetic_textiles():
    assert surveyed(*plant()) == approx(SURVEYED)
    assert OWN_PLANTS_ONLY in explained(*plant()).notes()


def test_a_plant_with_half_an_analysis_takes_the_ministrys_standard_value_and_says_so():
    rows = [*plant(), given(THROUGHPUT, 1000, "West/batch"), given(PLASTICS, 30, "West")]
    assert surveyed(*rows) == approx(SURVEYED + 145 * 2.77 + 28 * 2.29)
    assert NO_ANALYSIS in explained(*rows).notes()


def test_a_plant_with_unknown_throughput_leaves_the_area_not_estimated():
    assert surveyed(*plant(), *plant(name="West", tonnes="NE")) is None


def test_a_prefecture_has_the_plants_of_its_towns_and_associations_once():
    rows = [*plant(), *plant(NEIGHBOUR), *plant(ASSOCIATION), *share(contribution=1, all_contributions=4)]
    assert surveyed(*rows, area=PREFECTURE) == approx(3 * SURVEYED)


def test_a_prefecture_can_leave_out_the_part_of_an_association_that_lies_beyond_it():
    rows = [*plant(), *plant(ASSOCIATION), *share(area=PREFECTURE, tonnage=6000)]
    assert surveyed(*rows, area=PREFECTURE) == approx(1.6 * SURVEYED)


def test_a_member_adds_its_part_of_the_associations_loaded_plants_to_its_own():
    rows = [*plant(), *plant(ASSOCIATION), *share(contribution=250, all_contributions=1000)]
    assert surveyed(*rows) == approx(1.25 * SURVEYED)
    assert OWN_PLANTS_ONLY not in explained(*rows).notes()


def test_deliveries_take_precedence_over_contributions():
    rows = [*plant(ASSOCIATION), *share(contribution=250, all_contributions=1000, tonnage=4000)]
    assert surveyed(*rows) == approx(0.4 * SURVEYED)


@pytest.mark.parametrize("partner", ["East", TOWN])
def test_a_host_and_its_guest_split_the_hosts_plant(partner):
    rows = [*plant(), *share(partner, tonnage=7000), *share(TOWN, NEIGHBOUR, tonnage=3000)]
    assert [surveyed(*rows), surveyed(*rows, area=NEIGHBOUR)] == approx([0.7 * SURVEYED, 0.3 * SURVEYED])


@settings(max_examples=10)
@for_all(st.lists(st.integers(1, 10**6), min_size=2, max_size=4), st.booleans())
def test_members_parts_add_up_to_the_associations_plants(parts, by_tonnage):
    members = {f"1320{number}": part for number, part in enumerate(parts, 1)}
    rows = plant(ASSOCIATION, tonnes=sum(parts) * 0.75) + plant(ASSOCIATION, "West", "batch", sum(parts) * 0.25)
    for member, part in members.items():
        amounts = {"tonnage": part} if by_tonnage else {"contribution": part, "all_contributions": sum(parts)}
        rows += share(area=member, **amounts)
    for method in ("facility_survey", "composition"):
        results = [masses(SECTOR, method, *rows, area=member) for member in members]
        for gas, whole in masses(SECTOR, method, *rows, area=PREFECTURE).items():
            assert sum(result[gas] for result in results) == approx(whole)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (share("Nowhere", tonnage=1), "The plants of “Nowhere”"),
        (plant(ASSOCIATION) + share(contribution=1), "All members' contributions"),
        (plant(ASSOCIATION) + share(tonnage=10_001), "our part exceeds the whole"),
        (plant(ASSOCIATION) + share(tonnage=1) + share("１３８０１", tonnage=1), "entered twice"),
        (
            [
                given(THROUGHPUT, 1, "Old/batch", area=ASSOCIATION, year=2010),
                *share(contribution=1, all_contributions=2),
            ],
            "the whole of 13801",
        ),
    ],
)
def test_a_share_that_cannot_be_worked_out_is_never_dropped_and_names_its_cause(rows, cause):
    step = explained(*plant(), *rows)
    assert step.value is None
    assert any(cause in str(each.label) for each in step.missing())


def test_many_areas_at_once_give_what_each_gives_alone():
    rows = [*plant(), *plant(NEIGHBOUR, tonnes=5000), *plant(ASSOCIATION), *share(area="13203", tonnage=1000)]
    areas = [TOWN, NEIGHBOUR, "13203", "13204"]
    result = Evaluation(inputs(*rows, area=areas, years=(YEAR, YEAR + 1))).sector(SECTOR, "facility_survey")
    assert [result.co2e.at(area=area, year=YEAR) for area in areas] == approx(
        [SURVEYED, SURVEYED / 2, SURVEYED / 10, None]
    )
    assert [result.co2e.at(area=area, year=YEAR + 1) for area in areas] == [None] * 4
    assert explain(result.co2e, area=NEIGHBOUR, year=YEAR).value == approx(SURVEYED / 2)


def test_the_samples_municipalities_add_up_to_its_prefecture_by_naming_their_association():
    def co2(area):
        return Evaluation(sample_inputs(area)).sector(SECTOR, "facility_survey").co2e.at(year=2022)

    assert sum(map(co2, world.MUNICIPALITIES)) == approx(co2(world.PREFECTURE))


def composed(*rows, **more):
    return masses(SECTOR, "composition", *rows, **more)


def test_composition_opens_with_the_manuals_defaults_and_factors_by_furnace():
    rows = [given(THROUGHPUT, 6000, "East/continuous"), given(THROUGHPUT, 4000, "West/batch")]
    assert composed(*rows) == approx({"CO2": DEFAULTS, "CH4": 0.0156 + 0.044, "N2O": 0.228 + 0.304})
    assert any("default" in str(note) for note in explained(*rows, method="composition").notes())


@pytest.mark.parametrize(
    ("use", "expected"),
    [
        ("wet", 2000 * 0.739 * 2.76 + TEXTILE + 5000 * 0.8 * 0.144),
        ("dry", 2000 * 0.6 * 2.76 + TEXTILE + 5000 * 0.6 * 0.144),
        ("unused", DEFAULTS),
    ],
)
def test_a_plants_analysis_replaces_the_defaults_and_holds_its_pet_bottles(use, expected):
    assert composed(*plant(), options={"incinerator_analysis": use})["CO2"] == approx(expected)


def test_the_areas_own_survey_replaces_the_plants_analysis():
    rows = [*plant(), given(COMPOSITION, 15, "plastics"), given(SOLIDS, 80, "plastics")]
    assert composed(*rows)["CO2"] == approx(1500 * 0.8 * 2.76 + PET + TEXTILE + 5000 * 0.8 * 0.144)


def test_own_shares_over_the_whole_are_refused():
    assert composed(*plant(), given(COMPOSITION, 60, "plastics"), given(COMPOSITION, 50, "paper"))["CO2"] is None


def test_the_areas_own_tonnage_replaces_that_of_its_plants():
    rows = [given(THROUGHPUT, 20_000, "East/gasification"), given(AREA_TONNAGE, 10_000)]
    assert composed(*rows) == approx({"CO2": DEFAULTS, "CH4": 0.069, "N2O": 0.12})


def test_tonnage_alone_gives_co2_and_leaves_the_other_gases_not_estimated():
    assert composed(given(AREA_TONNAGE, 10_000)) == approx({"CO2": DEFAULTS, "CH4": None, "N2O": None})


def test_tonnage_is_split_by_capacity_where_throughput_is_unknown():
    rows = [
        given(AREA_TONNAGE, 10_000),
        given(CAPACITY, 30, "East/continuous"),
        given(CAPACITY, 10, "West/semi_continuous"),
    ]
    assert composed(*rows) == approx({"CO2": DEFAULTS, "CH4": 0.0195 + 0.0525, "N2O": 0.285 + 0.1825})


def test_a_later_survey_of_the_areas_own_does_not_show_as_a_fall_in_emissions():
    rows = [*plant(), given(COMPOSITION, 10, "plastics", year=YEAR + 5)]
    assert composed(*rows)["CO2"] == approx(1000 * 0.739 * 2.76 + PET + TEXTILE + 5000 * 0.8 * 0.144)


def test_composition_says_when_a_plant_has_no_analysis():
    def says_so(*rows):
        return any("no analysis" in note.en for note in explained(*rows, method="composition").notes())

    assert says_so(given(THROUGHPUT, 1000, "West/batch"), *plant())
    assert not says_so(*plant())

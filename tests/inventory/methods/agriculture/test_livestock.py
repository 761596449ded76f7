import pytest
from pytest import approx

from kuiki.inventory.methods.agriculture.animals import HANDLING_SHARE, HEAD, LIVESTOCK, SYSTEM_SHARE
from support.methods import given, masses

METHODS = ["per_head", "manure_systems"]


def livestock(method, *rows, **head):
    return masses("livestock", method, *rows, *(given(HEAD, count, kind) for kind, count in head.items()))


def test_per_head_adds_enteric_fermentation_and_manure():
    assert livestock("per_head", milking_cow=100, fattening_pig=1000, layer_hen=10_000) == approx(
        {"CH4": 100 * (0.10 + 0.079) + 1000 * (0.0014 + 0.00064) + 0.084, "N2O": 0.161 + 0.56 + 0.293}
    )


@pytest.mark.parametrize("method", METHODS)
def test_animals_that_are_not_housed_are_counted_per_head(method):
    result = livestock(method, grazing_beef_cattle=10, grazing_pig=100, buffalo_spread=10, rabbit=1000)
    assert result == approx({"CH4": 10 * (0.063 + 0.0011) + 0.14 + 10 * (0.055 + 0.002) + 0.08, "N2O": 0.0065 + 0.25})


def test_broilers_go_through_the_default_systems():
    organic, nitrogen = 100_000 * 0.047 * 0.15, 100_000 * 0.0010
    methane = 0.008 * 0.0014 + 0.108 * 0.0008 + (0.273 + 0.003) * 0.0002 + (0.468 + 0.137) * 0.004
    nitrous = 0.008 * 0.0052 + (0.003 + 0.137) * 0.031 + 0.108 * 0.0025 + (0.273 + 0.003) * 0.0013 + 0.468 * 0.0016
    assert livestock("manure_systems", broiler=100_000) == approx({"CH4": organic * methane, "N2O": nitrogen * nitrous})


def test_local_shares_replace_the_defaults():
    systems = dict.fromkeys(["sun_drying", "composting", "piling", "purification", "digestion", "grazing", "other"], 0)
    systems |= {"storage": 70, "industrial_waste": 10, "sewer": 20}
    rows = [given(SYSTEM_SHARE, share, f"dairy_cattle/mixed/{system}") for system, share in systems.items()]
    rows += [given(HANDLING_SHARE, 0, "dairy_cattle/separated"), given(HANDLING_SHARE, 100, "dairy_cattle/mixed")]
    organic, nitrogen = 100 * (16.6 * 0.16 + 4.9 * 0.005), 100 * (0.0558 + 0.0557)
    assert livestock("manure_systems", *rows, milking_cow=100) == approx(
        {"CH4": 10 + organic * (0.8 * 0.023 + 0.2 * 0.038), "N2O": nitrogen * (0.8 * 0.00031 + 0.2 * 0.045)}
    )


@pytest.mark.parametrize(
    ("kind", "enteric", "printed"),
    [
        ("milking_cow", 0.10, 0.079),
        ("dry_cow", 0.10, 0.051),
        ("dairy_calf", 0.10, 0.031),
        ("young_beef", 0.063, 0.0042),
        ("adult_beef", 0.063, 0.0047),
        ("dairy_breed_beef", 0.063, 0.0042),
    ],
)
def test_the_systems_reproduce_table_5_35_for_cattle(kind, enteric, printed):
    manure = livestock("manure_systems", **{kind: 1})["CH4"] - enteric
    assert float(f"{manure:.2g}") == printed


@pytest.mark.parametrize(
    "row",
    [
        given(SYSTEM_SHARE, 100, "pig/urine/storage"),
        given(SYSTEM_SHARE, "C", "pig/dung/piling"),
        given(HANDLING_SHARE, 50, "pig/mixed"),
    ],
)
def test_shares_that_make_no_whole_stop_only_an_area_with_that_animal(row):
    assert livestock("manure_systems", row, fattening_pig=10) == {"CH4": None, "N2O": None}
    assert livestock("manure_systems", row, milking_cow=10) == livestock("manure_systems", milking_cow=10)


@pytest.mark.parametrize("method", METHODS)
def test_every_animal_on_offer_has_its_factors(method):
    assert all(mass > 0 for mass in livestock(method, **dict.fromkeys(map(str, LIVESTOCK.items), 1)).values())


@pytest.mark.parametrize("method", METHODS)
def test_a_confidential_herd_is_not_zero(method):
    assert livestock(method, milking_cow=100, fattening_pig="C") == {"CH4": None, "N2O": None}

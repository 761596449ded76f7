import pytest

from kuiki.inventory.methods import floor_area, floor_space
from kuiki.inventory.methods.carriers import AREA_FACTOR, METERED_USE
from support.methods import NATION, given, inputs, masses


def table(indicator, values, **more):
    """Rows for every member of an indicator with one breakdown, in its order."""
    items = indicator.breakdowns[0].items
    return [given(indicator, value, item, **more) for item, value in zip(items, values, strict=True)]


STATISTICS = [
    *table(floor_space.TAXED_FLOOR_AREA, [50_000, 6000, 4000, 9000, 20_000, 1000, 10_000]),
    given(floor_space.SALES_FLOOR_AREA, 25_000, year=2016),
    *(
        given(floor_space.PUBLIC_FLOOR_AREA, area, f"{owner}/{kind}")
        for owner, areas in (
            ("municipality", (3000, 800, 7000)),
            ("prefecture", (1500, "NO", 700)),
            ("nation", (500, 200, 0)),
        )
        for kind, area in zip(("office", "nursery_or_laboratory", "other"), areas, strict=True)
    ),
    *table(floor_space.SCHOOLS, [2, 3, 1, 1, "NO", "NO"]),
    *table(floor_space.HOSPITAL_BEDS, [50, 100]),
    *table(floor_space.CLINICS, [1, 10]),
    *table(floor_space.NATIONAL_FLOOR_AREA, [450, 50, 100, 40, 260], area=NATION),
]
# Offices and restaurants 60,000 − 25,000 + 5,000; services 40,000 − 8,700 + 7,700.
BY_HAND = {
    "office": 36_000,
    "restaurant": 4000,
    "retail": 25_000,
    "school": 2 * 1131 + 3 * 5210 + 5922 + 10_325 + 1000,
    "hospital": 150 * 72 + 11 * 150,
    "hotel": 9750,
    "entertainment": 3900,
    "other": 25_350,
}
FACTOR = given(AREA_FACTOR, 0.36, "electricity/basic")  # 0.1 t a GJ
OFFICES = [FACTOR, *table(floor_area.FLOOR_AREA, [10_000, *["NO"] * 7])]
# 7,500 GJ: electricity, city gas, fuel oil A, kerosene and district heat.
OFFICE_FUELS = (975 * 0.0136 + 300 * 0.0189 + 75 * 0.0185) * 44 / 12 + 225 * 0.057
OFFICE_CO2 = 5925 * 0.1 + OFFICE_FUELS
ENTERED = {"floor_area_source": "entered"}
SWAPPED = {**ENTERED, "own_buildings": "reported"}
OWN_BUILDINGS = [
    *table(floor_area.MUNICIPAL_FLOOR_AREA, [2000, "NO", "NO", "NO"]),
    *table(floor_area.MUNICIPAL_EMISSIONS, [70, 5, "NO", "NO", "NO", "NO"]),
]


def areas(quantity):
    return {use: quantity.at(building_use=use) for use in BY_HAND}


def test_the_five_steps_worked_by_hand():
    assert areas(floor_space.floor_area_in_five_steps(inputs(*STATISTICS))) == pytest.approx(BY_HAND)


def test_own_buildings_come_out_where_they_went_in():
    data = inputs(*STATISTICS, *table(floor_area.MUNICIPAL_FLOOR_AREA, [3000, 20_000, 3750, 7000]))
    taken = {"office": 2700, "restaurant": 300, "school": 20_000, "hospital": 3750}
    taken |= {"hotel": 1750, "entertainment": 700, "other": 4550}
    result = floor_space.floor_area_in_five_steps(data, data.local(floor_area.MUNICIPAL_FLOOR_AREA))
    assert areas(result) == pytest.approx({use: area - taken.get(use, 0) for use, area in BY_HAND.items()})


def test_the_energy_of_each_use_is_table_1_29_whatever_the_shares_add_up_to():
    per_area = [0.75, 2.10, 1.02, 0.38, 1.59, 1.84, 1.52, 1.18]
    energy = inputs(*STATISTICS, methods={"commercial": "floor_area"}).energy("commercial")
    expected = sum(area * intensity for area, intensity in zip(BY_HAND.values(), per_area, strict=True))
    assert energy.sum("carrier").at() == pytest.approx(expected)


@pytest.mark.parametrize(
    "row", [given(floor_space.SALES_FLOOR_AREA, 60_001), given(floor_space.HOSPITAL_BEDS, 600, "private")]
)
def test_a_part_larger_than_the_tax_roll_is_not_estimated(row):
    assert masses("commercial", "floor_area", *STATISTICS, FACTOR)["CO2"] > 0
    assert masses("commercial", "floor_area", *STATISTICS, FACTOR, row) == {"CO2": None}


@pytest.mark.parametrize("method", ["floor_area", "floor_area_actuals"])
def test_offices_worked_by_hand(method):
    assert masses("commercial", method, *OFFICES, options=ENTERED) == {"CO2": pytest.approx(OFFICE_CO2)}


def test_the_years_intensity_replaces_the_default():
    rows = [*OFFICES, given(floor_area.INTENSITY, 0.6, "office", area=NATION)]
    assert masses("commercial", "floor_area", *rows, options=ENTERED) == {"CO2": pytest.approx(OFFICE_CO2 * 0.8)}


def test_metered_electricity_replaces_its_estimate():
    rows = [*OFFICES, given(METERED_USE, 1000, "commercial/electricity")]
    result = masses("commercial", "floor_area_actuals", *rows, options=ENTERED)
    assert result == {"CO2": pytest.approx(360 + OFFICE_FUELS)}


def test_own_buildings_swap_their_estimate_for_their_reported_emissions():
    result = masses("commercial", "floor_area", *OFFICES, *OWN_BUILDINGS, options=SWAPPED)
    assert result == {"CO2": pytest.approx(OFFICE_CO2 * 0.8 + 75)}


def test_own_buildings_are_not_counted_again_on_top_of_metered_use():
    rows = [*OFFICES, *OWN_BUILDINGS, given(METERED_USE, 1000, "commercial/electricity")]
    result = masses("commercial", "floor_area_actuals", *rows, options=SWAPPED)
    assert result == {"CO2": pytest.approx(360 + OFFICE_FUELS * 0.8 + 5)}


def test_own_classes_of_use_take_their_own_intensities():
    rows = [
        FACTOR,
        given(floor_area.OWN_FLOOR_AREA, 5000, "cold store"),
        *(
            given(floor_area.OWN_INTENSITY, 2 if carrier == "electricity" else "NO", f"cold store/{carrier}")
            for carrier in floor_area.BUILDING_CARRIERS.items
        ),
    ]
    result = masses("commercial", "floor_area", *rows, options={"floor_area_source": "own_uses"})
    assert result == {"CO2": pytest.approx(1000)}

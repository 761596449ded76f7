import json
from dataclasses import replace

import pytest

from kuiki.inventory.readers import AreaDirectory, NeedsAnswer, read_file
from kuiki.inventory.readers.guessing import guess_mapping
from kuiki.inventory.readers.mapping import Mapping, Series, fingerprint, table_in
from kuiki.sheets import SheetError, open_book
from support.files import DIRECTORY, as_csv, values_of


@pytest.fixture(scope="module")
def japan(reference_data):
    codes, changes = (
        read_file(name, (reference_data / "areas" / name).read_bytes())
        for name in ("soumu_codes_000925835.xlsx", "code_changes_since_2008.csv")
    )
    return AreaDirectory(codes.areas, changes.code_changes)


@pytest.fixture
def guessed(reference_data, japan):
    """Read a real table by the guesses alone, adding only the unit that it does not state."""

    def read(name, unit="", **answers):
        book = open_book(name, (reference_data / "other-tables" / name).read_bytes())
        mapping, _ = guess_mapping(table_in(book), japan)
        mapping = replace(mapping, series=[replace(series, unit=unit) for series in mapping.series])
        return values_of(
            Mapping.from_json(json.loads(json.dumps(mapping.to_json()))).apply(book, directory=japan, **answers)
        )

    return read


def book_of(rows):
    return open_book("a.csv", as_csv(rows))


def test_the_census_series_is_the_total_not_men_women_or_their_ratio(guessed):
    values = guessed("FEH_00200521_241003100519.csv")
    assert len(values) == 48 * 21
    assert (values["00", 2020, "census_population", ""], values["47", 1945, "census_population", ""]) == (
        126_146_099,
        "NE",
    )


def test_a_citys_own_table_needs_only_its_area(guessed):
    with pytest.raises(NeedsAnswer, match="which area"):
        guessed("kobe_gomi_nendobetu.xls")
    values = guessed("kobe_gomi_nendobetu.xls", area="28100")
    assert [values["28100", 2013, "waste_collected", origin] for origin in ("household", "business")] == [
        309_524,
        195_396,
    ]
    assert values["28100", 1989, "census_population", ""] == 1_465_149


def test_demand_by_name_takes_its_year_from_its_months_and_its_unit_from_nobody(guessed):
    with pytest.raises(SheetError, match="has no unit"):
        guessed("muni_demand_fy2022.csv")
    values = guessed("muni_demand_fy2022.csv", "MWh")
    assert len(values) == 1_741
    assert [values[area, 2022, "electricity_demand", ""] for area in ("01100", "01403")] == [8_568_474, 108_174]


def test_solar_capacity_follows_towns_through_their_changes_of_name(guessed):
    values = guessed("municipal_pv_cap_rpv.csv", "kW")
    cells = [("04423", 2014), ("28221", 2014), ("28221", 2023)]
    assert [values[*cell, "renewable_capacity", "solar_building"] for cell in cells] == [6388, 4698, 7878]


def test_a_mapping_fits_next_years_file_with_other_years_columns_and_unit():
    this_year = book_of([["単位：千kWh"], ["団体名", "H30", "R1"], ["札幌市", 1, 2]])
    next_year = book_of([["単位：万kWh"], [], ["R2", "R1", "H30", "団体名"], [3, 2, 1, "札幌市"]])
    assert fingerprint(table_in(this_year)) == fingerprint(table_in(next_year))
    mapping = Mapping("", {"name": "団体名"}, [Series("{year}", {}, "electricity_demand", "", "MWh")])
    assert values_of(mapping.apply(next_year, directory=DIRECTORY))["01100", 2020, "electricity_demand", ""] == 30


def test_months_are_added_up_only_for_whole_years():
    months = [f"{2022 + (month > 12)}年{(month - 1) % 12 + 1}月" for month in range(4, 17)]
    rows = [["市町村", *months], ["札幌市", *[2] * 13], ["函館市", "X", *[2] * 12], ["川越市", "", *[2] * 12]]
    mapping = Mapping("", {"name": "市町村"}, [Series("{month}", {}, "electricity_demand", "", "MWh")])
    values = values_of(mapping.apply(book_of(rows), directory=DIRECTORY))
    assert {key[:2]: value for key, value in values.items()} == {("01100", 2022): 24, ("01202", 2022): "C"}


def test_rows_of_items_are_series_and_a_chosen_unit_says_of_what_the_tonnes_are():
    book = book_of([["排出量（単位：万t）"], ["種別", "2013年度", "2019年度"], ["家庭", 5, "-"], ["業務", 7, 6]])
    guess, candidates = guess_mapping(table_in(book), DIRECTORY)
    assert [candidate.label for candidate in candidates] == ["家庭", "業務"]
    homes = replace(guess.series[0], indicator="own_emissions", breakdown="residential/CO2", unit="t-CO2")
    reading = replace(guess, series=[homes], dash="NO").apply(book, area="01100")
    assert list(values_of(reading).values()) == [50_000, "NO"]


def test_a_mapped_column_that_is_gone_is_named():
    mapping = Mapping("", {"name": "団体名"}, [Series("住民", {}, "population", "", "人")])
    with pytest.raises(SheetError, match="“住民” is not in this table"):
        mapping.apply(book_of([["団体名", "面積"], ["札幌市", 1]]), directory=DIRECTORY, year=2020)

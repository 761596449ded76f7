"""The library as a whole: every table is there, every erratum is applied, and a released edition stays as it was."""

import csv
import io
import re

import pytest
from django.core.management import call_command

from kuiki.factors.checks import Entry, check
from kuiki.factors.setup import install
from kuiki.factors.table import FactorTable, bundled_table
from kuiki.inventory.methods.carriers import FUELS, GROUP_OF, fuel_co2_factor
from support.methods import inputs
from support.released_editions import digests, recorded

TABLES = [*(f"5-{n}" for n in range(1, 69)), *(f"1-{n}" for n in [*range(26, 32), *range(71, 129)])]
# Which fuel each column of the statistics is: these are in the methods and readers.
MAPPINGS = {"5-10", "5-11"}

# The manual's table, a pattern of keys, and what those rows must have: a value, a unit, or words in the note.
ERRATA = [
    *(
        ("5-14", f"furnace_n2o/{key}", value)
        for key, value in {
            "boiler/wood_heat": 1.6e-6,
            "boiler/biogas": 9.0e-8,
            "boiler/other_biomass": 1.6e-6,
            "blast_furnace/gas": 4.7e-8,
            "oil_heating/liquid_or_gas": 2.1e-7,
            "coke_oven/gas": 1.4e-7,
            "gas_turbine/liquid_or_gas": 5.8e-7,
            "gas_engine/liquid_or_gas": 8.5e-7,
            "appliance/liquid": 5.7e-7,
            "appliance/gas": 9.0e-8,
            "(catalyst|diesel_engine)/.*": "lost this row's fuel",
        }.items()
    ),
    ("5-22", "coal_leak_co2/open_cut/post_mining", 1.6e-6),
    ("5-22", "crude_leak_co2/offshore", 4.3e-8),
    ("5-22", "natural_gas_leak_co2/onshore", 8.2e-8),
    ("5-22", "natural_gas_leak_co2/offshore", 1.4e-8),
    ("5-23", "natural_gas_leak_ch4/extraction_flaring", 7.6e-10),
    ("5-59", ".*/vault_toilet", 2.2e-8),
    ("5-13", ".*", "kg-CH4/TJ"),
    ("5-15", ".*", "kg-N2O/TJ"),
    ("5-2", "heat_value/lng", "GJ/t"),
    ("5-5", "fuel_co2/lng", "t-CO2/t"),
    ("5-28", ".*", "t-CH4/m2"),
    ("5-24", "natural_gas.*", "t-N2O/m3"),
    ("5-1", "heat_value/(.*_gas|biogas)", "GJ/1000m3"),
    ("5-4", "fuel_co2/.*_gas", "t-CO2/1000m3"),
    ("5-2", ".*_gas", "GJ/1000Nm3"),
    ("5-5", "fuel_co2.*_gas", "t-CO2/1000Nm3"),
    ("5-34", ".*/pig/urine/composting", 0.0030),
    ("5-34", ".*_cattle/urine/composting", "displaced"),
    ("5-37", ".*_cattle/urine/composting", "displaced"),
    ("5-37", ".*(cattle|pig)/mixed/incineration", 0.0016),
    ("5-32", ".*/strawberry", 0.000063),
    ("5-64", ".*/urethane_foam", 0.10),
    ("5-64", ".*/(car_air_conditioner_disposal|polyethylene_foam)", "displaced"),
    *((table, ".*", "gives grams") for table in ("5-52", "5-53")),
    *((table, ".*", "formula says") for table in ("5-60", "5-61", "5-62", "5-63")),
    ("5-61", ".*", "kg-N2O/kg-N"),
    ("1-121", ".*", 2.46),
    ("3-34", "printed_2010_coal/.*", "kt"),
    ("5-1", "heat_value/lubricant", "slip by one"),
    ("5-2", "heat_value/black_liquor", "slip by one"),
    ("5-5", ".*/coke_oven_gas", "lost the start"),
    *((table, ".*/heat", "district heat") for table in ("1-30", "1-31")),
    ("1-97", ".*/treated_night_soil_sludge", 30),
    ("1-91", ".*/soybean", 2.1),
    ("1-119", ".*fraction/conifer", 0.51),
    ("1-119", ".*fraction/broadleaf", 0.48),
    *((table, ".*/gasoline_bus", "hold for all years") for table in ("5-16", "5-17")),
    ("5-23", "natural_gas_transport_ch4", "sub-label"),
    ("5-57", ".*/unknown", 0.0011),
    ("5-32", ".*/(snow_pea|strawberry)", "fresh-weight"),
    *((table, ".*ratio/(oats|rye)", "other way round") for table in ("1-75", "1-91")),
    ("1-3-3", "burnt_waste_share/textiles", 3.4),
    ("1-3-3", "synthetic_textile_share", 53.2),
    ("5-35", ".*_pig", "2–18%"),
    ("3-9", ".*ratio/industry", 91.3),
    *((f"5-{number}", ".*", "Not checked") for number in (3, 16, 17, 18, 19, 20, 21, 29, 30)),
    ("5-1", "heat_value/(wood|wood_waste|black_liquor|biogas|other_biomass)", "Not checked"),
    ("5-25", ".*/ethylene_naphtha", "Not checked"),
]


def prints_values(manual, table):
    """Whether the table under this caption has a cell that is a number, with or without its unit."""
    mentions = [
        number for number, line in enumerate(manual) if re.search(rf"表 ?{table.replace('-', ' ?-')}(?![0-9])", line)
    ]
    captions = [number for number in mentions if any(line.startswith("|") for line in manual[number + 1 : number + 4])]
    following = "\n".join(manual[captions[-1] + 1 :][:200]) if captions else "|"
    header, *body = (line.split("|") for line in following[following.index("|") :].split("\n\n")[0].split("\n"))
    cells = [cell for line in body for title, cell in zip(header, line, strict=False) if "No" not in title]
    return any(re.match(r" *[0-9][0-9,.]* *(%|\[|m|$)", cell) for cell in cells)


@pytest.mark.django_db
def test_the_command_lists_every_table_that_prints_values(sources):
    install()
    output = io.StringIO()
    call_command("factors", format="csv", stdout=output)
    listed = {row["source_table"] for row in csv.DictReader(io.StringIO(output.getvalue())) if row["unit"]}
    manual = next(sources.glob("004_*")).read_text().split("\n")
    with_values = {table for table in TABLES if prints_values(manual, table)}
    assert {"1-26", "1-75", "1-128", "5-68"} <= with_values
    assert {*with_values, *TABLES[:68], "2-3", "2-4", "3-9"} - listed == MAPPINGS


def test_a_fuel_resolves_on_both_sides_of_its_renaming_and_has_a_group():
    data = inputs(years=(2022, 2023))
    # Table 5-10: injection coal counted as coking coal until FY2022.
    factor = fuel_co2_factor(data, "injection_coal")
    assert [factor.at(year=year) * 12 / 44 for year in data.years] == pytest.approx([0.0245, 0.0251])
    assert all(fuel in GROUP_OF for fuel in FUELS.items)


def test_every_erratum_is_applied_and_noted():
    rows = list(bundled_table())
    for table, keys, expected in ERRATA:
        found = [row for row in rows if row.table == table and re.fullmatch(keys, row.key)]
        assert found, (table, keys)
        for row in found:
            assert row.note.ja and row.note.en, row.key
            assert expected in (row.value, row.unit) or (isinstance(expected, str) and expected in row.note.en), row.key


def test_the_values_that_the_manual_lacks_are_there():
    table = bundled_table()
    expected = {
        ("gwp/AR4/CH4", 2013): 25,
        ("gwp/AR4/N2O", 2013): 298,
        ("gwp/AR4/NF3", 2013): 17200,
        ("industrial_steam", 2022): 0.060,
        ("heat/basic/default/all", 2022): 0.057,
        ("grid_outlook/all_sources", 2030): 0.25,
        ("national_reduction/total", 2035): 60,
        ("national_reduction/total", 2040): 73,
    }
    assert {place: table.find(*place).value for place in expected} == expected
    assert table.find("electricity/basic/default/all", 2021) is None


def test_the_bundled_rows_pass_the_checks_that_a_draft_must():
    assert check(list(map(Entry, bundled_table())), [], FactorTable(())) is None


def test_a_released_edition_never_changes():
    """Installations keep the copy they have, so a correction goes into a new folder. See docs/factors.md."""
    assert digests() == recorded()

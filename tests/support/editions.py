"""A small factor library in place of the bundled one, and a short way to a new edition."""

import csv
from contextlib import contextmanager
from dataclasses import replace

import pytest

from kuiki.factors import drafts, table
from kuiki.factors.checks import Entry
from kuiki.factors.editions import latest_edition, table_of

FAMILIES = (
    *("gwp", "heat_value", "heat_value_normal", "carbon_factor", "oxidation", "electricity", "city_gas", "heat"),
    *("furnace_ch4", "furnace_n2o", "industrial_steam", "enteric_ch4", "national_change", "facility_survey_co2"),
    *("facility_survey_content", "billed_gas_volume", "flue_gas_volume", "flue_air_volume", "flue_heat_value"),
    *("molar_mass", "molar_volume", "air_oxygen"),
)


def write_bundle(folder, name, rows):
    (folder / name).mkdir()
    with (folder / name / "factors.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, table.COLUMNS)
        writer.writeheader()
        writer.writerows(map(table.line_of, rows))
    table.bundled_table.cache_clear()


@contextmanager
def small_library(folder):
    """A tenth of the library, which makes copying an edition quick."""
    rows = [row for row in table.bundled_table() if row.key.split("/")[0] in FAMILIES]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(table, "BUNDLED", folder)
        write_bundle(folder, "2024-04", rows)
        yield folder
    table.bundled_table.cache_clear()


def put(draft, key, year=2020, user=None, **fields):
    """Change fields of the draft's row that covers `year`."""
    row = table_of(draft).find(key, year, hold=True)
    return drafts.change(draft, [Entry(replace(row, **fields))], user, replacing=[row])


def publish(draft, user=None):
    doubtful = [difference.id for difference in drafts.difference_from_before(draft)]
    return drafts.publish(draft, user, drafts.review_token(draft), doubtful)


def new_edition(name, key, year=2020, **fields):
    draft = drafts.copy(latest_edition(), name)
    put(draft, key, year, **fields)
    return publish(draft)

"""What a recipient could work out from submissions, and what the roll-up's workbook holds."""

import io
from datetime import date

import openpyxl
import pytest

from kuiki.plans import adoption, drafts
from kuiki.plans.methods.choices import Bau, Driver, Measure, PlanChoices, Target
from kuiki.rollup import groups, scopes, snapshots, submissions, tables
from kuiki.rollup.emissions import Rollup
from support.documents import power_stations
from support.rollups import accepted, area, own

THREE = {"A": 100, "B": 200, "C": 300}


def test_a_resubmission_that_adds_one_facility_is_questioned(towns):
    city = area("01202")
    power_stations(city, {2013: THREE, 2020: THREE})
    accepted("01202")
    power_stations(city, {2020: {"D": 77}})
    with pytest.raises(submissions.Identifiable) as refusal:
        submissions.submit(city, "inventory", None)
    assert refusal.value.sectors == {"energy_conversion": [2020]}
    sent = submissions.submit(city, "inventory", None, identifiable="withhold")
    assert {row[0]: row[5] for row in sent.content["figures"] if row[1] == "energy_conversion"} == {
        2013: 600,
        2020: None,
    }


def test_a_plan_whose_path_holds_one_facilitys_later_year_is_questioned(towns):
    power_stations(area("01202"), {2013: THREE, 2020: {"A": 77}})
    level = Bau(population=Driver(kind="growth", growth=0))
    measure = Measure("m", "residential", "entered", name="Insulation", effect=10, source="test")
    choices = PlanChoices(targets=(Target(2030, "measures_from_bau"),), measures=(measure,), bau=level)
    adoption.adopt(drafts.change(drafts.new_draft(area("01202")), lambda _: choices, None), date(2024, 3, 1))
    snapshot = snapshots.take(area("01202"), "plan")
    assert snapshot.content["path"]["2020"]["energy_conversion"] == 77
    assert snapshot.identifiable() == {"energy_conversion": [2020]}


def test_a_groups_workbook_has_only_what_was_shared_with_it_and_keeps_text_as_text(towns):
    own("01202", {(2020, "residential/CO2"): (100, "t-CO2")})
    accepted("01202")
    shared, other = (groups.save(area("01202"), None, name="=1+1", members=["01203"]) for _ in range(2))
    submissions.submit(area("01202"), "inventory", None, group=shared)
    for group, city in ((shared, 1100), (other, 1600)):
        content = tables.workbook(Rollup(scopes.of_group(group)), 2020, is_sample=False)
        sheet = openpyxl.load_workbook(io.BytesIO(content)).worksheets[0]
        assert [cell.value for cell in sheet["E"][4:]] == [city, 3000, city + 3000]
        assert sheet["A1"].value.startswith("=1+1") and sheet["A1"].data_type == "s"

import csv
import io

import pytest
from django.core.management import CommandError, call_command

from kuiki.inventory import observations
from kuiki.inventory.models import Revision
from support.town import publish, value

pytestmark = pytest.mark.usefixtures("installed", "sapporo")


def output(*arguments):
    out = io.StringIO()
    call_command(*arguments, stdout=out, stderr=io.StringIO())
    return out.getvalue()


def rows(*arguments):
    return list(csv.DictReader(io.StringIO(output(*arguments, "--format", "csv"))))


def test_results_are_unrounded_and_empty_when_not_estimated():
    publish(2013, 1.23456789, ["rail"])
    lines = output("results", "--area", "011002", "--year", "2013").splitlines()
    assert lines[0] == "area,year,sector,gas,method,t_co2e,status"
    assert float(lines[8].removeprefix("01100,2013,rail,CO2,published,").removesuffix(",ok")) == pytest.approx(
        1234.56789
    )
    assert "01100,2013,residential,CO2,prefecture_share,,NE" in lines


def test_printed_activity_loads_back_unchanged(tmp_path):
    keys = [
        value("shipments", None, "百万円", year=year, key=key) for year, key in enumerate(["C", "NO", "NE", "IE"], 2013)
    ]
    observations.save([*keys, value("population", 1234.5, "千人", source='a "quoted", source')], None)
    (tmp_path / "activity.csv").write_text(output("activity"), encoding="utf-8")
    output("load", str(tmp_path))
    assert Revision.objects.count() == 1
    assert [row["value"] for row in rows("activity", "--area", "01100", "--year", "2013")] == ["1234.5", "X"]


def test_factors_are_listed_as_their_table_has_them():
    (methane,) = (row for row in rows("factors") if row["key"] == "gwp/AR5/CH4")
    assert (methane["source_table"], float(methane["value"])) == ("5-68", 28)


def test_explain_prints_the_formula_and_the_source():
    publish(2013, 2)
    text = output("explain", "--area", "01100", "--year", "2013", "--sector", "rail")
    assert "= 2 kt-CO₂ × 1,000" in text
    assert "test" in text


@pytest.mark.parametrize(
    ("arguments", "sentence"),
    [
        (["results", "--area", "01999"], "No area has the code"),
        (["compute", "--area", "011003"], "check digit"),
        (["compute", "--year", "H25"], "not a fiscal year"),
        (["load", "no-such-folder"], "does not exist"),
    ],
)
def test_a_mistake_gets_a_sentence(arguments, sentence):
    with pytest.raises(CommandError, match=sentence):
        output(*arguments)

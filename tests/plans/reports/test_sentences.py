"""Sentences that must stay true in awkward plans. The town emitted 2,000 t in FY2013 and 1,600 t in FY2020."""

import pytest

from kuiki.inventory import runs
from kuiki.plans.methods.choices import Backcast, PrefectureRates, Sinks, Target
from kuiki.plans.reports.document import export, figures
from kuiki.plans.reports.public.content import content_of
from support.documents import adopted, drafted, entered, text_of, xml_of
from support.stored_plans import publish


@pytest.fixture(autouse=True)
def one_picture(monkeypatch):
    """Drawing takes most of a document's time."""
    picture = figures.across([("a", 1, "1")], "t")
    for name in ("stacked", "lines", "across"):
        monkeypatch.setattr(figures, name, lambda *_, **__: picture)


def test_the_grounds_of_a_target_name_what_its_figure_rests_on(town):
    drafted(
        town,
        base_year=2020,
        targets=(Target(2030, "prefecture_against_base"), Target(2040, "backcast_linear"), Target(2045)),
        prefecture=PrefectureRates(2013, {2030: {"total": 40}}),
        backcast=Backcast(waypoints={2040: 77}),
        sinks=Sinks("gross_net"),
        measures=(entered(1, "間伐", 80, "forest"),),
    )
    text = text_of(export.build(town))
    # 2,000 t less 40% and less 80 t is 1,120 t, which is 30% below 1,600 t.
    assert "2020年度比で30.0%削減します（1,120トン）" in text
    assert "区域の2013年度の排出量に当てはめました。削減率は、全体 40%です。基準年度比は、こうして求めた" in text
    assert "毎年同じ量を削減するものとしました。削減率は、2050年度 100%です。" in text
    assert "当てはめました。削減率の定めがない年度は" in text
    assert "対策による増加分だけの値です" in text


def test_after_the_last_target_year_nothing_is_said_to_be_on_the_path(clerk, town):
    plan = adopted(town, targets=(Target(2021),), sinks=Sinks("gross_net", {2021: 100}))
    publish(town.code, 2021, manufacturing=0.6, residential=0.5)
    publish(town.code, 2022, manufacturing=1.5, residential=0.8)
    runs.compute([town.code])
    page = clerk.get(f"/areas/{town.code}/progress/").text
    assert "2,300" in page and "Within the path" not in page
    report, on_trust = export.build_progress(town), "2021年度の吸収量が未推計のため"
    assert "2022年度2,300" in xml_of(report)  # the chart's description
    assert on_trust in text_of(report) and on_trust in str(content_of(plan, runs.ensure_run(town), ())["notes"])


def test_a_rise_that_is_within_the_path_is_not_called_a_cut(town):
    publish(town.code, 2020, manufacturing=1.22, residential=0.8)
    runs.compute([town.code])
    adopted(town, targets=(Target(2030, "own_rates"),), own_rates={2030: {"total": -17}})
    assert "計画値（2,140トン）より120トン少なくなっています。" in text_of(export.build_progress(town))


def test_a_year_with_a_national_rate_is_not_said_to_be_interpolated(town):
    drafted(town, targets=(Target(2035), Target(2040)))
    text = text_of(export.build(town))
    assert "2013年度比で60.0%削減します（800トン）" in text
    assert "削減率の定めがない年度" not in text

import json
from dataclasses import replace
from datetime import date

import pytest
from django.core.management import CommandError, call_command
from pytest import approx

from kuiki.areas.models import Area
from kuiki.formulas.explanation import as_text, describe
from kuiki.inventory import observations, runs
from kuiki.inventory.values import Value
from kuiki.labels import UserError
from kuiki.plans import adoption, drafts
from kuiki.plans.evaluation import evaluate
from kuiki.plans.methods import summaries, workings
from kuiki.plans.methods.choices import Bau, Target
from kuiki.plans.models import Plan
from support.stored_plans import load_real, project, publish, small_town

DAY = date(2024, 3, 1)


def choose(plan, version=None, **changes):
    return drafts.change(plan, lambda choices: replace(choices, **changes), version)


def saved(area, method="national_total"):
    return choose(drafts.working_plan(area), targets=(Target(2030, method),))


def outlook(capsys, area, *more):
    call_command("outlook", "--area", area, "--base-year", "2013", "--target-year", "2030", "--format", "json", *more)
    out, error = capsys.readouterr()
    return json.loads(out), error


def test_outlook_gives_sapporos_known_answers(installed, sapporo, reference_data, capsys):
    files = "ministry-results/2013_10.xlsx", "ministry-results/2019_10.xlsx", "activity/population_projection.csv"
    load_real(reference_data, "01100", *files)
    figures, _ = outlook(capsys, "011002")
    population_in_2019 = 1_973_395 + (1_973_395 - 1_970_144) / 5
    assert (round(figures["base_t"]), figures["current_year"]) == (14_437_017, 2019)
    assert figures["bau_t"] == approx(figures["current_t"] * 1_949_619 / population_in_2019)
    expected = {"national_total": 7_795_989, "national_by_sector": 6_906_469, "backcast_linear": 14_437_017 * 20 / 37}
    assert figures["targets"] == approx(expected, abs=0.5)


def test_outlook_without_a_projection_has_no_bau_and_says_why(installed, sapporo, capsys):
    publish("01100", 2013, residential=1)
    figures, error = outlook(capsys, "01100")
    assert (figures["bau_t"], figures["targets"]["national_total"]) == (None, approx(540))
    assert "no population projection" in error
    with pytest.raises(CommandError, match="Choose a later target year"):
        outlook(capsys, "01100", "--target-year", "2012")
    with pytest.raises(CommandError, match="The base year, FY2010, has no emission figures"):
        outlook(capsys, "01100", "--base-year", "2010")


def test_a_save_over_a_version_that_the_editor_has_not_seen_is_refused(town):
    unsaved, also_unsaved = drafts.working_plan(town), drafts.working_plan(town)
    assert not Plan.objects.exists()
    first = choose(unsaved, 0, base_year=2020)
    with pytest.raises(drafts.Conflict):
        choose(also_unsaved, 0, current_year=2020)
    choose(first, first.version, base_year=2013)
    with pytest.raises(drafts.Conflict):
        choose(first, first.version, current_year=2020)
    assert Plan.objects.get().chosen.current_year is None


def test_newer_data_is_previewed_and_changes_a_draft_only_when_taken(town):
    plan = saved(town)
    assert not drafts.has_newer_data(plan)
    publish(town.code, 2013, residential=1.8)
    project(town.code, {2030: 50})
    assert drafts.has_newer_data(plan)
    preview = drafts.preview_newer(plan)
    assert (preview.at("targets.emissions"), preview.at("bau.total", year=2030)) == approx((1620, 800))
    run = drafts.up_to_date_run(town)
    kept = evaluate(Plan.objects.get())
    assert (kept.at("targets.emissions"), kept.at("bau.total", year=2030)) == approx((1080, 1440))
    moved = drafts.move_to(plan, run, plan.version)
    assert (evaluate(moved).at("targets.emissions"), drafts.has_newer_data(moved)) == (approx(1620), False)


def test_an_adopted_plan_outlives_later_data_and_code_and_cannot_be_changed(town, monkeypatch):
    draft = saved(town)
    explained = as_text(describe(evaluate(draft)["targets"]["emissions"].step()))
    adoption.adopt(draft, DAY)
    publish(town.code, 2013, residential=9)
    runs.compute([town.code])
    monkeypatch.setattr(workings, "SECTIONS", {})
    plan = drafts.working_plan(town)
    assert evaluate(plan).at("targets.emissions") == approx(1080)
    assert as_text(describe(evaluate(plan)["targets"]["emissions"].step())) == explained
    for attempt in (lambda: choose(plan, base_year=2020), lambda: drafts.delete(plan)):
        with pytest.raises(UserError, match="Start a revision"):
            attempt()


def test_a_revision_is_a_new_version_with_its_difference(town):
    first = adoption.adopt(saved(town), DAY)
    revision = choose(drafts.copy(first, "Revision"), targets=(Target(2030, "national_by_sector"),))
    assert drafts.plan_in_force(town) == first
    with pytest.raises(UserError, match="before that of the plan in force"):
        adoption.adopt(revision, date(2023, 1, 1))
    second = adoption.adopt(revision, DAY)
    assert list(Plan.objects.values_list("number", "status")) == [(1, "superseded"), (2, "adopted")]
    figures, decisions = summaries.differences(evaluate(adoption.previous_version(second)), evaluate(second))
    assert "targets.emissions" in [line.path for line in figures]
    assert "inventory.base" not in [line.path for line in figures]
    assert [list(map(str, texts)) for _, texts in decisions] == [["National total", "National rates by sector and gas"]]


def test_a_plan_with_a_target_that_has_no_figure_or_that_has_changed_is_not_adopted(town):
    plan = saved(town, "backcast_constant_rate")
    with pytest.raises(UserError, match=r"cannot be adopted.*never reaches zero"):
        adoption.adopt(plan, DAY)
    seen = saved(town)
    saved(town, "backcast_linear")
    with pytest.raises(drafts.Conflict):
        adoption.adopt(seen, DAY)


def test_a_scenario_changes_apart_from_its_original(town):
    original = saved(town)
    bolder = choose(drafts.copy(original, "Bolder"), targets=(Target(2030, "national_by_sector"),))
    assert drafts.working_plan(town) == bolder
    drafts.delete(bolder)
    assert evaluate(drafts.working_plan(town)).at("targets.emissions") == approx(1080)


def test_the_prefectures_adopted_rates_flow_to_its_municipalities_and_its_draft_does_not(town):
    small_town("01")
    draft = saved(Area.objects.get(code="01"), "national_by_sector")
    assert drafts.prefecture_rates(town) is None
    adoption.adopt(draft, DAY)
    publish(town.code, 2013, rail=0.1)
    publish(town.code, 2020, rail=0.1)
    outcome = evaluate(saved(town, "prefecture_against_base"))
    rates = [outcome.at("targets.reduction_by_sector", sector=s) for s in ("manufacturing", "residential", "rail")]
    assert rates == approx([38, 66, 49.2])
    assert outcome.at("comparison.emissions", method="prefecture_against_bau") == approx(1700 * 0.9 * 1016 / 1440)


def test_the_recommendation_reads_other_municipalities_reference_data(town):
    def shipments(code, values):
        return [Value(code, "shipments", year, "", v, "", "百万円", "test") for year, v in enumerate(values, 2015)]

    codes = [Area.objects.create(code=f"0130{n}", name=str(n), parent_id="01").code for n in range(6)]
    rows = [row for code in codes for row in shipments(code, [80, 100, 120, 120, 120, 120])]
    observations.save(rows + shipments(town.code, [100, 101, 102, 103, 105, 106]), None)
    outcome = evaluate(choose(drafts.working_plan(town), bau=Bau("drivers")))
    facts = outcome["bau"].facts["drivers"]["manufacturing"]
    assert (facts["trend"], facts["test"]["peer_count"]) == ("fixed_year", 7)

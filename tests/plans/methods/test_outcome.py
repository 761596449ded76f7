import json

import pytest
from pytest import approx

from kuiki.formulas.explanation import as_text, describe
from kuiki.labels import UserError
from kuiki.plans.methods.choices import Bau, Driver, Grid, Measure, PlanChoices, Sinks, Target
from kuiki.plans.methods.follow_up import follow_up
from kuiki.plans.methods.outcome import freeze_outcome, thaw_outcome
from support.plans import LEVEL, TOWN, basis_of, emitted, plan, said

BOILERS = Measure("b", "manufacturing", "unit", "boilers", potential=10, cost=5)
CHOICES = {
    "measures": (BOILERS,),
    "grid": Grid("measures", 0.5, {"residential": 800}),
    "bau": Bau("drivers", drivers={"manufacturing": Driver("own", "values", values={2020: 1, 2030: 2})}),
    "own_rates": {2030: {"total": 50.0}},
}


def frozen(outcome):
    numbers, steps = json.loads(json.dumps(freeze_outcome(outcome), allow_nan=False))
    return thaw_outcome(outcome.choices, numbers, lambda: steps)


@pytest.fixture(scope="module")
def adopted():
    return frozen(plan(measures=(BOILERS,)))


def test_a_frozen_outcome_has_the_same_figures_notices_and_explanations():
    live = plan(**CHOICES)
    thawed = frozen(live)
    assert [path for path, _ in thawed.figures()] == [path for path, _ in live.figures()]
    for path, figure in live.figures():
        cells, copy = list(figure.cells()), thawed.figure(path)
        assert (list(copy.cells()), copy.unit, copy.label) == (cells, figure.unit, figure.label)
        place = cells[len(cells) // 2][0]
        assert as_text(describe(copy.step(**place))) == as_text(describe(figure.step(**place)))
    assert all(
        (thawed[name].notices, thawed[name].facts) == (live[name].notices, live[name].facts) for name in live.names
    )


def test_a_target_explains_itself_down_to_the_national_rate_and_the_inventory():
    inputs = plan()["targets"]["emissions"].step(year=2030).inputs()
    assert {step.value for step in inputs} == {46, 1200, 800}


def test_choices_survive_json_and_what_is_left_out_takes_its_default():
    choices = PlanChoices(**CHOICES)
    assert PlanChoices.from_json(json.loads(json.dumps(choices.to_json()))) == choices
    assert PlanChoices.from_json({}) == PlanChoices()


@pytest.mark.parametrize(
    ("stored", "sentence"),
    [
        ({"base_year": "2013"}, "“base_year” has a value"),
        ({"base_year": True}, "“base_year” has a value"),
        ({"colour": 1}, "no “colour”"),
        ({"targets": [{}]}, "Give the plan's “targets.0.year”"),
        ({"targets": []}, "Give from 1 to 8 target years"),
        ({"targets": [{"year": 2030, "method": "magic"}]}, "targets.0.method"),
        ({"grid": {"counted_in": "both"}}, "grid.counted_in"),
        ({"grid": {"current_factor": 450}}, "in kg-CO₂/kWh"),
        ({"backcast": {"reduction": float("nan")}}, "backcast.reduction"),
        ({"own_rates": {"2030": {"total": 120}}}, "more than 100%"),
        ({"own_rates": {"2030": {"total": -1e17}}}, "is a rise"),
        ({"format": 0}, "1 or more"),
        ({"own_rates": {"30": {"total": 20}}}, "FY30 cannot be used"),
        (
            {"measures": [{"id": "a", "sector": "rail", "kind": "entered", "name": "x", "effect": 1}]},
            "needs its source",
        ),
        ({"format": 2}, "Upgrade Kuiki"),
    ],
)
def test_bad_choices_are_refused_with_place_and_cause(stored, sentence):
    with pytest.raises(UserError, match=sentence):
        PlanChoices.from_json(stored)


def later(manufacturing, year=2025):
    return basis_of([*TOWN, *emitted(year, manufacturing=manufacturing, residential=500)])


def test_follow_up_sets_the_year_against_the_path_and_gives_the_cut_that_it_now_takes(adopted):
    progress = follow_up(adopted, later(1020), {"b": {2025: 4}})
    assert progress["deviation"].at(year=2025) == approx(1520 - (2000 - 920 * 12 / 17))
    assert progress["deviation_by_sector"].at(year=2025, sector="residential") == approx(
        500 - 800 * (1 - 0.46 * 12 / 17)
    )
    assert (progress["pace"].at(), progress["needed"].at(year=2030)) == approx((40, 88))
    assert progress["needed_rate"].at(year=2030) == approx((1 - (1080 / 1520) ** 0.2) * 100)
    assert progress.facts["verdicts"]["2030"] == "needs_more"
    assert progress["indicator_share/b"].at() == approx(80)


@pytest.mark.parametrize(
    ("manufacturing", "year", "verdict"),
    [
        (700, 2025, "in_reach"),
        (500, 2025, "ahead"),
        (500, 2030, "achieved"),
        (700, 2030, "missed"),
        (1, 2031, "unknown"),
    ],
)
def test_follow_up_says_whether_the_target_is_in_reach(adopted, manufacturing, year, verdict):
    assert follow_up(adopted, later(manufacturing, year)).facts["verdicts"]["2030"] == verdict


def test_follow_up_never_judges_a_year_that_lacks_a_sector(adopted):
    progress = follow_up(adopted, basis_of([*TOWN, *emitted(2025, residential=500)]))
    assert progress.facts["year"] == 2020
    assert "FY2025 has no total, as it lacks: Manufacturing" in said(progress)


def test_follow_up_tells_of_a_recalculated_base_year_and_refuses_another_gwp_set(adopted):
    revised = basis_of([*TOWN, *emitted(2013, residential=900)])
    assert "+5.0% since adoption" in said(follow_up(adopted, revised), "warning")
    assert "different GWP sets" in said(follow_up(adopted, basis_of(TOWN, gwp_set="AR4")), "problem")


def test_a_shortfall_in_counted_removals_has_to_be_made_up():
    counted = plan([*TOWN, *LEVEL], sinks=Sinks("gross_net", {2030: 100}), targets=(Target(2030),))
    progress = follow_up(counted, basis_of([*TOWN, *emitted(2020, forest=-60)]))
    assert progress["needed"].at() == approx((1600 - 1140) / 10)

"""No page of the plan is a dead end."""

from datetime import date

from kuiki.inventory import observations, runs
from kuiki.inventory.pins import change_settings
from kuiki.inventory.values import Value
from kuiki.plans import adoption, drafts
from support.wizards import enter, url


def test_measures_that_cannot_be_counted_lead_to_the_page_that_lacks_something(clerk):
    assert clerk.get(url("measures")).context["remedy"] == ""
    enter(clerk, url("driver", "population"), {"kind": "growth"})
    assert clerk.get(url("measures")).context["remedy"] == url("driver", "population")
    enter(clerk, url("grid"), {"counted_in": "measures"})
    assert clerk.get(url("measures")).context["remedy"] == url("grid")


def test_a_grid_factor_in_tonnes_is_refused(clerk):
    assert "Enter it in kg" in enter(clerk, url("grid"), {"factor": "0.000601"})
    assert "Enter it in kg" not in enter(clerk, url("grid"), {"factor": "0.601"})


def test_the_follow_up_names_a_sector_whose_method_has_changed(clerk, town):
    adoption.adopt(drafts.change(drafts.working_plan(town), lambda choices: choices, None), date(2024, 3, 1))
    assert "a method other than" not in clerk.get(url("progress")).text
    observations.save([Value(town.code, "own_emissions", 2020, "residential/CO2", 500, "", "t-CO2", "test")], town)
    change_settings(town, methods={"residential": "own_figure"})
    runs.compute([town.code])
    assert "a method other than the base year&#x27;s in: Residential" in clerk.get(url("progress")).text


def test_a_slip_in_the_year_of_adoption_is_refused_as_it_would_bar_every_revision(clerk, town):
    said = {"name": "Plan", "adopted_on": "2206-03-01", "plan": "", "version": 0}
    assert "more than a year ahead" in clerk.post(url("adopt"), said).text
    assert drafts.plan_in_force(town) is None

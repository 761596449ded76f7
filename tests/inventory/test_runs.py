import pytest

from kuiki.areas.models import Area
from kuiki.inventory import observations, runs
from kuiki.inventory.explaining import explain_figure
from kuiki.inventory.models import Result, Run
from kuiki.inventory.pins import change_settings
from kuiki.inventory.summary import Summary
from kuiki.labels import UserError
from support.town import publish, value

pytestmark = pytest.mark.usefixtures("installed")


def total(area, year=2013):
    return Summary(runs.figures_of(runs.current_run(area))).amount(year).value


def test_new_data_is_offered_and_an_earlier_run_still_explains_itself(sapporo):
    publish(2013, 10)
    first = runs.ensure_run(sapporo)
    publish(2013, 20)
    assert (runs.is_outdated(first), total(sapporo)) == (True, 100_000)
    assert Summary(runs.preview(sapporo)).amount(2013).value == 200_000
    runs.compute([sapporo.code])
    explained = explain_figure(first, 2013)
    assert (total(sapporo), explained.step.value, explained.warning) == (200_000, 100_000, None)
    assert not runs.is_outdated(runs.current_run(sapporo))


def test_another_towns_own_data_does_not_outdate_a_run(sapporo, hakodate):
    publish(2013, 10)
    run = runs.ensure_run(sapporo)
    observations.save([value("households", 5, "household")], hakodate)
    assert not runs.is_outdated(run)


def test_another_prefectures_data_outdates_a_run_only_through_a_national_sum(sapporo):
    Area.objects.get_or_create(code="13", defaults={"name": "東京都", "kind": "prefecture", "parent_id": "00"})
    publish(2013, 10)
    observations.save([value("population", 100, "person", area="00")], None)
    run = runs.ensure_run(sapporo)
    observations.save(
        [value("population", 9, "person", area="13"), value("households", 4, "household", area="13")], None
    )
    assert not runs.is_outdated(run)
    observations.save([value("vehicles", 7, "vehicle", "road_freight", area="13")], None)
    assert runs.is_outdated(run)


def test_a_stored_figure_that_todays_formula_does_not_give_is_flagged(sapporo):
    publish(2013, 10)
    run = runs.ensure_run(sapporo)
    run.results.filter(sector="rail").update(t_co2e=9_000)
    assert "9,000" in explain_figure(run, 2013, ["rail"]).warning.en


def test_an_area_added_later_leaves_an_earlier_denominator_whole(sapporo, hakodate):
    Area.objects.filter(code="01").update(municipality_count=2)
    homes = [value("households", 1, "household"), value("households", 3, "household", area="01202")]
    observations.save([*homes, value("carbon", 12, "kt-C", "residential", area="01")], None)
    run = runs.ensure_run(sapporo)
    Area.objects.create(code="01203", name="小樽市", parent_id="01")
    assert explain_figure(run, 2013, ["residential"]).step.value == pytest.approx(11_000)


def test_an_area_with_its_own_choices_is_computed_with_them_among_the_rest(sapporo, hakodate):
    publish(2013, 10), publish(2013, 10, area="01202")
    observations.save([value("own_emissions", 7, "t-CO2", "rail/CO2")], sapporo)
    change_settings(sapporo, methods={"rail": "own_figure"}, excluded={"navigation": "no port"})
    runs.compute(["01100", "01202", "01"])
    assert (total(sapporo), total(hakodate), total(Area.objects.get(code="01"))) == (80_007, 100_000, None)


def test_years_run_from_the_first_estimate_to_the_last_with_gaps_shown(sapporo):
    publish(2013, 10), publish(2015, 8), publish(2016, 1, ["incineration_municipal"])
    observations.save([value("population", 5, "person", year=2020)], None)
    summary = Summary(runs.figures_of(runs.ensure_run(sapporo)))
    assert summary.years == [2013, 2014, 2015, 2016]
    assert (summary.amount(2014).value, summary.amount(2014).status) == (None, "NE")
    assert summary.current_year(2013) == 2015
    assert (summary.change(2013, 2015), summary.change(2013, 2016)) == pytest.approx((-0.2, -0.9))


def test_computing_one_year_keeps_the_others(sapporo):
    publish(2013, 10), publish(2014, 9)
    runs.compute([sapporo.code], [2013])
    runs.compute([sapporo.code], [2014])
    assert runs.current_run(sapporo).years == [2013, 2014]


def test_repeated_computing_does_not_grow_the_database(sapporo):
    for kilotonnes in range(1, 8):
        publish(2013, kilotonnes)
        assert (runs.compute([sapporo.code]), runs.compute([sapporo.code])) == (1, 0)
    assert (Run.objects.count(), Result.objects.count()) == (4, 40)


def test_settings_refuse_what_is_not_offered_and_a_stale_form(sapporo):
    for wrong in ({"methods": {"aviation": "landings"}}, {"options": {"none": "x"}}, {"gwp_set": "AR9"}):
        with pytest.raises(UserError, match="cannot be chosen"):
            change_settings(sapporo, **wrong)
    change_settings(sapporo, version=0, gwp_set="AR4")
    with pytest.raises(UserError, match="Someone else"):
        change_settings(sapporo, version=0, base_year=2015)

from pytest import approx

from kuiki.rollup import groups, scopes
from kuiki.rollup.emissions import Rollup
from kuiki.rollup.targets import add_targets
from support.rollups import accepted, adopt, area, hokkaido, own, row
from support.stored_plans import publish


def test_targets_add_in_tonnes_against_the_prefectures(towns):
    publish("01204", 2013, manufacturing=1, residential=1)
    publish("01204", 2020, manufacturing=1, residential=0.5)
    adopt("01")
    adopt("01202")
    adopt("01203")  # adopted, but never submitted
    accepted("01202", "plan")
    found = add_targets(hokkaido())
    assert (found["year"], found["targets_t_co2e"]) == (2030, approx(2000 * 0.54))
    assert found["goal"]["target_t_co2e"] == approx(10_000 * 0.54)
    assert found["gap_t_co2e"] == approx(1080 + 3000 + 1500 - 5400)
    assert (found["without_target"], found["gap_is_incomplete"]) == (["01203", "01204"], False)

    assert row(add_targets(hokkaido(), 2025), "01202")["status"] == "path"
    assert row(add_targets(hokkaido(), 2040), "01202")["status"] == "other_years"
    assert hokkaido().report()["progress"] == approx(400 / 920)


def test_a_gap_with_municipalities_missing_says_so(towns):
    found = add_targets(Rollup(scopes.of_nation()))
    assert found["goal"]["target_t_co2e"] == approx(8000 * 0.54)
    assert (found["gap_t_co2e"], found["gap_is_incomplete"]) == (approx(4600 - 4320), True)
    assert add_targets(hokkaido())["gap_t_co2e"] is None  # the prefecture has no plan


def test_a_plan_under_another_gwp_set_is_converted_or_refused(towns):
    own("01202", {(year, "livestock/CH4"): (10, "t-CH4") for year in (2013, 2020)}, gwp_set="AR4")
    own("01203", {(year, "fluorinated_gases/HFCs"): (9, "t-CO2e-AR4") for year in (2013, 2020)}, gwp_set="AR4")
    for code in ("01202", "01203"):
        adopt(code)
        accepted(code, "plan")
    found = add_targets(hokkaido())
    assert found["targets_t_co2e"] == approx((2000 + 10 * 28) * 0.54)
    assert row(found, "01203")["status"] == "refused"
    assert add_targets(hokkaido(gwp_set="AR4"))["targets_t_co2e"] == approx((2250 + 6009) * 0.54)
    # The Ministry's figure has no livestock, so it cannot show this plan's progress.
    assert row(hokkaido().report(), "01202")["progress"] is None


def test_a_municipality_with_no_base_year_does_not_pass_for_a_gap_to_a_joint_rate(towns):
    publish("01204", 2020, manufacturing=5, residential=5)
    joint = {"name": "Three", "members": ["01203", "01204"], "target_year": 2030, "target_percent": 50}
    found = add_targets(Rollup(scopes.of_group(groups.save(area("01202"), None, **joint))))
    assert (found["gap_t_co2e"], found["gap_is_incomplete"]) == (approx(1600 + 3000 - 8000 / 2), True)

from dataclasses import replace

import pytest

from kuiki.factors import drafts
from kuiki.factors.editions import latest_edition
from kuiki.factors.files import Defaults
from kuiki.factors.setup import install
from kuiki.factors.table import Factors, FactorTable, bundled_table
from kuiki.formulas import explain
from kuiki.inventory import runs
from kuiki.inventory.editions import effects, moving
from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.observations import save
from kuiki.inventory.sample import sample_inputs
from kuiki.inventory.sample.world import MUNICIPALITIES, PREFECTURE
from kuiki.inventory.values import Value
from kuiki.labels import UserError
from support.editions import new_edition, publish, put, small_library
from support.metered_town import KEROSENE, YEARS, commerce, enter, metered

OLD, NEW = pytest.approx(18.5 * 44 / 12), pytest.approx(21 * 44 / 12)


@pytest.fixture
def installed(db, tmp_path):
    with small_library(tmp_path):
        install()
        yield


@pytest.fixture
def city(installed, sapporo):
    return metered(sapporo)


@pytest.fixture
def newer(city):
    return new_edition("2026-04", KEROSENE, value=0.021)


def test_publishing_tells_the_area_and_changes_nothing(client, viewer, city, newer):
    client.force_login(viewer)
    for url in ("/areas/01100/inventory/", "/areas/01100/data/", "/factors/"):
        assert "係数の新しい版「2026-04」" in client.get(url).text
    runs.compute([city.code])
    assert commerce(city) == dict.fromkeys(YEARS, OLD)
    page = client.get("/areas/01100/inventory/edition/").context
    assert (page["first_year"], page["shifts"]) == (2022, [])
    assert [shift.after.value for shift in page["if_recalculated"] if shift.sector] == [NEW] * 3
    assert client.post("/areas/01100/inventory/edition/").status_code == 403


def test_earlier_years_stay_until_staff_ask_for_recalculation(client, editor, city, newer):
    def move(first_year):
        form = {"edition": newer.name, "run": runs.current_run(city).pk, "from": first_year}
        return client.post("/areas/01100/inventory/edition/", form)

    client.force_login(editor)
    assert move("1800").status_code == 400
    move(2021)
    assert commerce(city) == {2019: OLD, 2020: OLD, 2021: NEW}
    assert moving.newer_edition(city) is None and not runs.is_outdated(runs.current_run(city))
    step = explain(runs.evaluation_of(runs.current_run(city)).sector("commercial").co2e, year=2020)
    assert step.value == OLD and any("edition 2024-04" in str(leaf.origin.source) for leaf in step.inputs())
    enter(city, "metered_use", "commercial/kerosene", 1000, "GJ", [2022])
    runs.compute([city.code])
    assert commerce(city) == {2019: OLD, 2020: OLD, 2021: NEW, 2022: NEW}
    move("all")
    assert commerce(city) == dict.fromkeys(range(2019, 2023), NEW)


def test_each_year_keeps_the_edition_it_was_published_with(city, newer):
    moving.move(runs.current_run(city), newer, 2020)
    moving.move(runs.current_run(city), new_edition("2027-04", KEROSENE, value=0.024), 2021)
    assert moving.editions_by_year(runs.current_run(city)) == {2019: "2024-04", 2020: "2026-04", 2021: "2027-04"}
    assert commerce(city) == {2019: OLD, 2020: NEW, 2021: pytest.approx(88)}


def test_moving_takes_in_no_new_data_and_refuses_a_run_that_was_replaced(city, newer):
    seen = runs.current_run(city)
    enter(city, "metered_use", "commercial/kerosene", 2000, "GJ")
    moving.move(seen, newer, None)
    assert commerce(city) == dict.fromkeys(YEARS, NEW) and runs.is_outdated(runs.current_run(city))
    with pytest.raises(UserError, match="computed again"):
        moving.move(seen, newer, 2021)


def test_an_uploaded_supplier_is_found_by_the_name_that_staff_enter(city):
    enter(city, "metered_use", "commercial/electricity", 1000, "MWh")
    enter(city, "supplier_share", "electricity/株式会社みどり電力/all", 100, "%")
    draft = drafts.copy(latest_edition(), "lists")
    text = "登録番号,電気事業者名,基礎排出係数(t-CO2/kWh)\nA0900,みどり電力(株),0.0003"
    drafts.load(draft, "list.csv", text.encode(), Defaults("List", 2021), None)
    runs.compute([city.code], YEARS)
    moving.move(runs.current_run(city), publish(draft), None)
    assert commerce(city)[2021] == pytest.approx(300 + 18.5 * 44 / 12)


def test_the_effect_is_computed_in_a_job_and_stores_no_run(client, factors_user, city, hakodate, run_jobs):
    metered(hakodate, "diesel")
    draft, run = drafts.copy(latest_edition(), "next"), runs.current_run(city)
    put(draft, KEROSENE, value=0.021)
    client.force_login(factors_user)
    url = f"/factors/editions/{draft.pk}/effect/"
    client.post(url)
    assert client.get(url).context["report"] is None
    run_jobs()
    page = client.get(url).context
    (row,) = page["page"]
    assert (row["code"], row["year"], row["before"], row["after"]) == ("01100", 2021, OLD, NEW)
    assert (page["report"].area_count, page["is_current"], runs.current_run(city)) == (2, True, run)
    put(draft, KEROSENE, value=None, notation="NE")
    assert not client.get(url).context["is_current"]
    assert effects.report(draft.pk).effects[0]["lost"]


def test_the_effect_keeps_no_tonnes_of_an_area_with_confidential_figures(city):
    secret = next(indicator for indicator in INDICATORS.values() if indicator.confidential)
    members = [axis.items[0] if axis.items else "Works" for axis in secret.breakdowns]
    save([Value(city.code, secret.id, 2020, "/".join(members), 1, "", secret.units_of(members)[0], "test")], city)
    draft = drafts.copy(latest_edition(), "next")
    put(draft, KEROSENE, value=0.021)
    (row,) = effects.report(draft.pk).effects
    assert (row["before"], row["after"], row["relative"], row["largest"]) == (None, None, 0.14, 0.14)


def with_factors(data, factors):
    return Evaluation(Inputs(data.figures, factors, data.areas, data.years, data.choices))


@pytest.mark.parametrize("area", [PREFECTURE, *MUNICIPALITIES])
def test_every_method_gives_a_kept_year_the_figures_of_its_own_edition(area):
    data = sample_inputs(area)
    revised = FactorTable(replace(row, value=row.value and row.value * 1.01) for row in bundled_table())
    kept = with_factors(data, Factors(revised, dict.fromkeys(data.years[:-1], bundled_table())))
    before, after = (
        {figure[1:4]: figure.t_co2e for figure in each.figures() if figure.year < data.years[-1]}
        for each in (Evaluation(data), kept)
    )
    assert after == pytest.approx(before, rel=1e-12)


@pytest.mark.parametrize("area", [PREFECTURE, *MUNICIPALITIES])
def test_methods_newer_than_the_edition_say_so_and_do_not_fail(area):
    evaluation = with_factors(sample_inputs(area), Factors(FactorTable(())))
    assert list(evaluation.figures())
    for sector, method in evaluation.data.choices.methods.items():
        step = explain(evaluation.sector(sector, method).co2e, year=2022)
        factors = [cause for cause in step.missing() if cause.origin and cause.origin.kind == "factor"]
        assert not factors or any("Move to a newer edition" in str(cause.note) for cause in factors), sector


def test_an_own_factor_is_compared_with_the_edition_of_its_year_and_heads_the_explanation(client, editor, city):
    moving.move(runs.current_run(city), new_edition("2026-04", KEROSENE, value=0.185), 2022)
    client.force_login(editor)
    fields = {"value": "0.02", "unit": "t-C/GJ", "year_from": 2020, "source": "test"}
    assert client.post(f"/areas/01100/factors/own/?key={KEROSENE}", fields).status_code == 302
    runs.compute([city.code])
    used = [client.get(f"/areas/01100/inventory/explain/?year={year}").context["own_factors"] for year in (2019, 2020)]
    assert used[0] is None
    assert used[1].ja == "この数値は独自の係数を使っています：炭素排出係数：灯油"

from dataclasses import replace
from datetime import date, timedelta

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from kuiki.inventory import observations, runs
from kuiki.inventory.methods.given import OWN_EMISSIONS
from kuiki.inventory.pins import change_settings
from kuiki.inventory.values import Value
from kuiki.jobs.models import Job
from kuiki.plans import adoption, drafts
from kuiki.plans.methods.choices import Target
from kuiki.plans.reports import services
from kuiki.plans.reports.models import Export
from kuiki.plans.reports.setup import install
from support.installation import install_factors
from support.libreoffice import read, value_at

PAGE = reverse("reports:downloads", args=["01100"])
MAKE = reverse("reports:make", args=["01100", "xlsx"])


def enter(area, tonnes):
    rows = [
        Value(area.code, OWN_EMISSIONS.id, y, "residential/CO2", t, "", "t-CO2", "=試算") for y, t in tonnes.items()
    ]
    observations.save(rows, area)
    runs.compute([area.code])


@pytest.fixture
def city(sapporo):
    install_factors()
    change_settings(sapporo, methods={"residential": "own_figure"})
    enter(sapporo, {2013: 1000.0, 2014: 900.0})
    return sapporo


def stored(area, **fields):
    return Export.objects.create(area=area, format="xlsx", name="a.xlsx", size=1, content=b"x", **fields)


def exported(path, *options):
    call_command("export", "--area", "011002", "--output", path, *options)
    return read(path.read_bytes())


def test_a_viewer_makes_the_workbook_in_a_job_and_downloads_it(client, city, viewer, run_jobs):
    city.name = '札幌/<b>"市'
    city.save()
    client.force_login(viewer)
    job_page = client.post(MAKE).url
    assert not Export.objects.exists()
    run_jobs()
    assert client.get(job_page).url == PAGE
    file = Export.objects.get()
    page = client.get(PAGE).content.decode()
    assert file.get_absolute_url() in page and "<b>" not in page
    response = client.get(file.get_absolute_url())
    assert "%2F" not in response["Content-Disposition"] and "no-store" in response["Cache-Control"]
    book = read(response.content)
    assert value_at(book, "排出量", 2014, "排出量の合計") == 900
    assert book["表紙"][0][0].startswith('札幌/<b>"市')
    assert value_at(book, "排出量", 2014, "合計に含まない未推計の件数") == 9
    assert "計画の概要" not in book


def test_only_those_who_may_see_the_area_reach_its_files(client, sapporo, hakodate, make_user):
    file = stored(sapporo)
    assert "/sign-in/" in client.get(file.get_absolute_url()).url
    assert "/sign-in/" in client.post(MAKE).url
    for user in (make_user("prefecture", "01"), make_user("factors"), make_user("editor", hakodate)):
        client.force_login(user)
        responses = [client.get(PAGE), client.post(MAKE), client.get(file.get_absolute_url())]
        assert [response.status_code for response in responses] == [403] * 3
    assert client.get(reverse("reports:file", args=[hakodate.code, file.pk])).status_code == 302
    assert not Job.objects.exists()


def test_an_area_with_no_figures_or_an_unknown_format_gets_a_sentence(client, sapporo, editor, run_jobs):
    install_factors()
    client.force_login(editor)
    job_page = client.post(MAKE).url
    run_jobs()
    assert "排出量の推計値がまだありません" in client.get(job_page).content.decode()
    assert client.post(reverse("reports:make", args=["01100", "pdf"])).status_code == 400


def test_old_and_surplus_files_are_removed(client, city, hakodate, viewer):
    now = timezone.now()
    expired = stored(city, created_at=now - timedelta(days=8))
    client.force_login(viewer)
    assert "保存期間を過ぎています" in client.get(expired.get_absolute_url(), follow=True).content.decode()
    install()
    assert not Export.objects.exists()
    stored(hakodate, created_at=now - timedelta(days=8))
    recent = [stored(city, created_at=now - timedelta(hours=hours)) for hours in (1, 2, 3)]
    newest = services.make_export(city, "xlsx")
    assert list(Export.objects.all()) == [newest, *recent[:2]]


def test_the_command_writes_japanese_unless_asked_and_names_a_bad_path(city, tmp_path):
    assert "排出量" in exported(tmp_path / "a.xlsx", "--format", "xlsx")
    assert "Emissions" in exported(tmp_path / "a.xlsx", "--format", "xlsx", "--language", "en")
    for path, cause in ((tmp_path / "none" / "a.xlsx", "does not exist"), (tmp_path, "is a folder")):
        with pytest.raises(CommandError, match=cause):
            exported(path, "--format", "xlsx")
    with pytest.raises(CommandError, match="no adopted plan"):
        exported(tmp_path / "b.xlsx", "--format", "xlsx-adopted")
    assert not (tmp_path / "b.xlsx").exists()


def test_an_adopted_plan_is_exported_as_frozen_whatever_has_changed(client, city, editor, tmp_path, monkeypatch):
    draft = drafts.change(drafts.new_draft(city), lambda choices: replace(choices, targets=(Target(2030),)), None)
    plan = adoption.adopt(draft, date(2020, 3, 1), name="=1+1")
    enter(city, {2013: 2000.0})
    drafts.move_to(drafts.copy(plan, "改定案"), runs.ensure_run(city), None)
    client.force_login(editor)
    assert reverse("reports:make", args=["01100", "xlsx-adopted"]) in client.get(PAGE).content.decode()
    revised = exported(tmp_path / "draft.xlsx", "--format", "xlsx")
    assert value_at(revised, "計画の概要", 2030, "目標排出量") == pytest.approx(2000 * 0.54)

    monkeypatch.setattr("kuiki.plans.evaluation.basis_of", None)  # no data or method may be consulted
    book = exported(tmp_path / "adopted.xlsx", "--format", "xlsx-adopted")
    assert value_at(book, "計画の概要", 2030, "目標排出量") == pytest.approx(1000 * 0.54)
    assert value_at(book, "排出量", 2013, "排出量の合計") == 1000
    assert "=1+1（2020-03-01 策定" in str(book["表紙"])


def test_a_file_from_before_a_change_is_not_offered_as_the_newest(client, city, viewer):
    def offered():
        page = client.get(PAGE).content.decode()
        assert ("最新版をダウンロード" in page) != ("作成後に現況推計か計画が変わっています" in page)
        return "最新版をダウンロード" in page

    client.force_login(viewer)
    services.make_export(city, "xlsx")
    assert offered()
    enter(city, {2014: 800.0})
    assert not offered()
    Export.objects.update(state=services.state_of(city))
    assert offered()
    drafts.change(drafts.working_plan(city), lambda chosen: replace(chosen, targets=(Target(2035),)), None)
    assert not offered()


@pytest.mark.parametrize("command", ["outlook", "export", "explain"])
def test_a_command_computes_an_area_with_no_figures_and_warns_of_figures_gone_stale(sapporo, command, tmp_path, capsys):
    def run():
        more = {"export": ["--format", "xlsx", "--output", tmp_path / "a.xlsx"], "explain": ["--year", "2013"]}
        call_command(command, "--area", "01100", *more.get(command, []))
        return "kuiki compute" in capsys.readouterr().err

    def save(tonnes):
        value = Value("01100", OWN_EMISSIONS.id, 2013, "residential/CO2", tonnes, "", "t-CO2", "Our study")
        observations.save([value], sapporo)

    install_factors()
    change_settings(sapporo, methods={"residential": "own_figure"})
    runs.compute(["01100"])
    save(1000.0)
    assert not run()
    save(900.0)
    assert run()
    assert [each.t_co2e for each in runs.figures_of(runs.current_run(sapporo)) if each.t_co2e] == [1000]

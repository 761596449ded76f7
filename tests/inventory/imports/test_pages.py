import io
from itertools import dropwhile

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from kuiki.inventory import observations
from kuiki.inventory.imports.models import Upload
from kuiki.inventory.models import Observation, Revision
from kuiki.inventory.values import Value
from kuiki.jobs.models import Job
from kuiki.sheets import limits
from support.files import HEADER, as_csv, as_zip, results_table
from support.installation import install_factors

UPLOAD, REFERENCE = "/areas/01100/upload/", "/reference/"
DEMAND = [["団体名", "R1", "R2"], ["札幌市", 1, 2]]


@pytest.fixture
def post(client, editor, run_jobs):
    """Post as the editor, run the jobs, and follow to where the browser would end."""
    install_factors()
    client.force_login(editor)
    client.cookies["django_language"] = "en"

    def post(url, **data):
        response = client.post(url, data)
        run_jobs()
        return client.get(response.url, follow=True) if response.status_code == 302 else response

    return post


def file(rows, name="a.csv"):
    return SimpleUploadedFile(name, rows if isinstance(rows, bytes) else as_csv(rows))


def population(number, year=2020):
    return [HEADER, ["01100", year, "population", "", number, "人"]]


def stored():
    return list(Observation.objects.filter(removed=None).order_by("year").values_list("owner", "year", "value"))


def apply(post, url=UPLOAD):
    return post(url, apply=[upload.token for upload in Upload.objects.filter(state="ready")])


def here(response):
    return response.request["PATH_INFO"]


def test_nothing_is_saved_before_the_preview_and_an_import_can_be_undone(post, client):
    observations.save([Value("01100", "population", 2020, "", 1000.0, "", "person", "台帳")], None)
    rows = [*population(1100), ["01100", 2021, "population", "", 1200, "人"], ["合計", "", "", "", 2300]]
    page = post(UPLOAD, files=file(rows, "人口.csv"))
    assert [page.context["preview"][name] for name in ("new", "changed", "skipped")] == [1, 1, 1]
    assert all(text in page.text for text in ("1,000", "1,100", "+10.0%", "A total or subtotal row", "row 4"))
    assert client.get(here(page) + "?csv").content.startswith(b"\xef\xbb\xbf")
    assert stored() == [("", 2020, 1000)]

    assert "1 new values, 1 changed" in apply(post).text
    assert set(stored()) == {("", 2020, 1000), ("01100", 2020, 1100), ("01100", 2021, 1200)}
    revision = Revision.objects.get(kind="import")
    assert client.get(reverse("inventory:import_file", args=[revision.pk])).content == as_csv(rows)

    assert "2 values removed" in post(reverse("inventory:import_undo", args=[revision.pk])).text
    assert stored() == [("", 2020, 1000)]


def test_a_missing_year_is_asked_for_with_the_file_names_as_a_guess(post):
    page = post(UPLOAD, files=file(results_table(1.5), "results_2019.csv"))
    assert page.context["form"]["year"].value() == "2019"
    assert "has no era" in post(here(page), answer="", year="30").text
    post(here(page), answer="", year="平成30年度")
    apply(post)
    assert set(stored()) == {("01100", 2018, 1.5)}


def test_a_mapping_is_checked_and_remembered_for_next_year(post):
    page = post(UPLOAD, files=file(DEMAND))
    assert "at least one series" in post(here(page), name="団体名").text
    assert "marked fields" in post(here(page), name="団体名", **{"series0-indicator": "electricity_demand"}).text
    post(here(page), name="団体名", **{"series0-indicator": "electricity_demand", "series0-unit": "GWh"})
    apply(post)
    assert stored() == [("01100", 2019, 1000), ("01100", 2020, 2000)]

    page = post(UPLOAD, files=file([["団体名", "R2", "R3"], ["札幌市", 2, 3]], "next.csv"))
    assert "same headers as a.csv" in page.text
    assert [page.context["preview"][name] for name in ("new", "same")] == [1, 1]


def test_other_columns_of_area_and_year_bring_the_mapping_step_back(post):
    page = post(UPLOAD, files=file([["所在", "期", "使用量"], ["札幌市", 2019, 1]]))
    assert [row.candidate["label"] for row in page.context["form"].rows] == ["期", "使用量"]
    page = post(here(page), name="所在", year="期")
    assert [row.candidate["label"] for row in page.context["form"].rows] == ["使用量"]


def test_a_value_changed_since_the_preview_is_not_overwritten_unseen(post, sapporo):
    post(UPLOAD, files=file(population(5)))
    observations.save([Value("01100", "population", 2020, "", 7.0, "", "person", "手入力")], sapporo)
    assert "Nothing was imported" in apply(post).text
    assert stored() == [("01100", 2020, 7)] and Upload.objects.get().preview["changed"] == 1
    apply(post)
    assert stored() == [("01100", 2020, 5)]


def test_files_that_contradict_each_other_are_not_applied_together(post):
    post(UPLOAD, files=file(as_zip({"一.csv": as_csv(population(5)), "二.csv": as_csv(population(6))}), "a.zip"))
    assert "overlaps another file" in apply(post).text
    assert stored() == [] and Upload.objects.count() == 2


def test_a_file_that_lacked_its_areas_is_read_again_once_they_are_imported(post, client, administrator):
    client.force_login(administrator)
    codes = [["団体コード", "都道府県名（漢字）", "市区町村名（漢字）"], ["012033", "北海道", "小樽市"]]
    post(REFERENCE, files=[file([["地域", "年度", "人口"], ["小樽市", 2020, 3]]), file(codes, "codes.csv")])
    assert sorted(Upload.objects.values_list("state", flat=True)) == ["ready", "refused"]
    apply(post, REFERENCE)
    apply(post, REFERENCE)
    assert stored() == [("", 2020, 3)]


def test_a_refused_file_says_why_and_can_be_discarded(post, monkeypatch):
    page = post(UPLOAD, files=file(population("1,23")))
    assert "row 2 (cell E2)" in page.text
    post(here(page), discard="")
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    assert post(UPLOAD, files=file(population(1))).status_code == 400
    assert not Upload.objects.exists()


def test_a_template_filled_in_with_a_spreadsheet_program_loads_back(post, client):
    response = client.get(reverse("inventory:template", args=["01100", "residential", "prefecture_share"]))
    assert "nothing new to import" in post(UPLOAD, files=file(response.content, "blank.xlsx")).text
    workbook = openpyxl.load_workbook(io.BytesIO(response.content))
    rows = list(dropwhile(lambda row: row[0].value != "団体コード", workbook["1 世帯数"].iter_rows()))
    column = [cell.value for cell in rows[0]].index("2015年度")
    assert [cell.value for cell in rows[1][:3]] == ["01100", "札幌市", "世帯数"]
    rows[1][column].value = 42
    workbook.save(content := io.BytesIO())
    post(UPLOAD, files=file(content.getvalue(), "filled.xlsx"))
    apply(post)
    assert stored() == [("01100", 2015, 42)]


def test_only_the_areas_own_editors_reach_its_uploads_and_files(post, client, make_user, hakodate, viewer):
    post(UPLOAD, files=file(population(5)))
    apply(post)
    waiting, number = here(post(UPLOAD, files=file(population(6)))), Revision.objects.get().pk
    original, undo = (reverse(f"inventory:import_{name}", args=[number]) for name in ("file", "undo"))
    assert client.get(REFERENCE).status_code == 403
    for user, sees_original in (
        (viewer, 200),
        (make_user("editor", hakodate), 404),
        (make_user("prefecture", "01"), 404),
    ):
        client.force_login(user)
        assert client.get(original).status_code == sees_original
        assert [client.post(url).status_code for url in (UPLOAD, waiting, undo)] == [403, 404, 404]

    client.force_login(make_user("editor", hakodate))
    post("/areas/01202/upload/", apply=Upload.objects.get().token)
    assert stored() == [("01100", 2020, 5)] and not Job.objects.filter(state="failed").exists()

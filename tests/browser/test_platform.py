import re

import pytest
from playwright.sync_api import expect

from support.demonstration import AWKWARD_NAME, rows_written

pytestmark = pytest.mark.urls("support.demonstration")
PAGE = "/areas/01100/demonstration/"


def test_an_administrator_adds_a_municipality_and_finds_it(page, sign_in, check_accessibility, sapporo, administrator):
    page.goto("/")
    check_accessibility()
    sign_in(administrator)
    page.get_by_label("全国地方公共団体コード").fill("012026")
    page.get_by_label("団体名", exact=True).fill("函館市")
    page.get_by_role("button", name="市区町村を追加する").click()
    expect(page.locator(".errorlist")).to_contain_text("検査数字")
    check_accessibility()
    page.get_by_label("全国地方公共団体コード").fill("012025")
    page.get_by_role("button", name="市区町村を追加する").click()
    expect(page.locator("tbody tr")).to_have_text([re.compile("函館市")])
    page.get_by_role("button", name="English").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Choose an area")
    page.get_by_text(administrator.username).click()
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Sign in")


def test_a_printed_chart_is_scaled_to_the_paper(page, sign_in, editor):
    sign_in(editor)
    page.goto(PAGE)
    expect(page.locator(".chart[data-state=drawn]")).to_be_visible()
    page.emulate_media(media="print")
    # All in one turn, as on paper, where the chart gets no time to redraw.
    frame, bar = page.evaluate("""() => {
        dispatchEvent(new Event("beforeprint"));
        document.querySelector("main").style.width = "500px";
        const last = (part) => [...document.querySelectorAll(part)].at(-1).getBoundingClientRect().toJSON();
        return [last(".chart"), last(".bars .point")];
    }""")
    assert frame["width"] <= 500
    assert frame["left"] < bar["left"] < bar["right"] <= frame["right"]
    assert frame["top"] <= bar["top"] < bar["bottom"] <= frame["bottom"]


def test_charts_draw_under_the_security_policy(page, sign_in, check_accessibility, editor, problems):
    sign_in(editor)
    page.goto(PAGE)
    expect(page.locator(".legendtext").first).to_have_text(AWKWARD_NAME)
    expect(page.locator(".chart a[href]")).to_have_count(0)
    check_accessibility()
    page.locator(".bars .point").last.hover(force=True)
    expect(page.locator(".hovertext")).to_contain_text("9,000")
    with page.expect_download() as download:
        page.get_by_label("画像として保存").click()
    assert download.value.path().read_bytes().startswith(b"\x89PNG")

    page.get_by_role("button", name="Again").click()
    expect(page.locator(".legendtext").first).to_have_text("again")
    page.set_viewport_size({"width": 360, "height": 700})
    expect(page.locator(".main-svg").first).to_have_attribute("width", re.compile(r"^2\d\d"))
    assert page.evaluate("document.documentElement.scrollWidth") <= 360

    assert problems == []
    page.get_by_role("button", name="Nowhere").click()
    expect(page.locator("#request-failed")).to_be_visible()
    page.locator(".bars .point").last.click(force=True)
    page.wait_for_url("/areas/")
    assert all("404" in problem for problem in problems)
    problems.clear()


def test_a_job_shows_its_progress_and_then_moves_on(page, sign_in, check_accessibility, editor, tmp_path):
    sign_in(editor)
    page.goto(f"{PAGE}?until={tmp_path}/go")
    page.get_by_role("button", name="Start").click()
    expect(page.locator("progress")).to_have_attribute("value", "1")
    expect(page.locator(".job")).to_contain_text("途中")
    check_accessibility()
    (tmp_path / "go").touch()
    expect(page.get_by_role("status")).to_have_text("書きました。")
    assert page.url.endswith(PAGE)
    assert rows_written() == 1


def test_a_job_that_ends_does_not_call_back_someone_who_is_leaving(page, sign_in, editor, tmp_path):
    sign_in(editor)
    page.goto(f"{PAGE}?until={tmp_path}/go")
    page.get_by_role("button", name="Start").click()
    page.wait_for_url("**/jobs/*/")
    page.evaluate("dispatchEvent(new Event('beforeunload'))")
    (tmp_path / "go").touch()
    for _ in range(2):
        page.wait_for_event("response", lambda response: "hx-redirect" in response.headers)
    assert "/jobs/" in page.url

from playwright.sync_api import expect

from support.documents import adopted, entered
from support.stored_plans import small_town


def test_staff_publish_the_page_and_a_resident_reads_it_on_a_phone(
    page, installed, sapporo, editor, sign_in, check_accessibility
):
    small_town(sapporo.code)
    adopted(sapporo, measures=(entered(1, "<b>" + "W" * 80),))
    sign_in(editor)
    page.goto("/areas/01100/public-page/")
    check_accessibility()
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="ページを公開する").click()
    expect(page.get_by_text("最新の数値を公開しています")).to_be_visible()

    page.context.clear_cookies()
    page.set_viewport_size({"width": 320, "height": 640})
    page.goto("/public/01100/")
    page.get_by_text("年度ごとの数値").click()
    expect(page.get_by_role("heading", name="<b>WWW")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 320
    check_accessibility()

from playwright.sync_api import expect


def test_staff_go_through_the_analyses_and_open_a_number(sample, page, sign_in, make_user, check_accessibility):
    sign_in(make_user("editor", "99202"))
    page.goto("/areas/99202/inventory/")
    page.get_by_role("link", name="点検の結果を見る").click()
    expect(page.get_by_role("heading", name="1～2事業所だけの値")).to_be_visible()
    page.get_by_text("その他", exact=True).click()
    check_accessibility()

    page.get_by_role("link", name="増減の要因").click()
    page.wait_for_selector(".chart[data-state=drawn]")
    with page.expect_navigation():
        page.get_by_label("比較先の年度").select_option("2020")
    expect(page.get_by_role("heading", name="2013年度から2020年度への増減の要因")).to_be_visible()
    page.wait_for_selector(".chart[data-state=drawn]")
    check_accessibility()
    page.get_by_role("row", name="家庭部門").get_by_role("link").nth(1).click()
    expect(page.locator("main")).to_contain_text("排出量の対数平均")

def test_an_area_is_handed_over_and_the_successor_gets_in(
    page, sign_in, check_accessibility, installed, administrator, editor
):
    sign_in(administrator)
    for path in ("/audit-log/", f"/staff/{editor.pk}/", "/staff/"):
        page.goto(path)
        check_accessibility()
    page.get_by_role("link", name="引き継ぐ").click()
    page.get_by_label(editor.username).check()
    page.get_by_label("後任者のユーザー名").fill("sato")
    check_accessibility()
    page.get_by_role("button", name="引き継ぐ").click()
    link = page.locator("#link").input_value()
    check_accessibility()

    page.context.clear_cookies()
    page.goto(link)
    check_accessibility()
    for box in page.locator("[type=password]").all():
        box.fill("sakura-kaede-17")
    page.get_by_role("button", name="パスワードを設定してログイン").click()
    page.wait_for_url("**/areas/01100/**")

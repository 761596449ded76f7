from playwright.sync_api import expect


def test_a_token_is_made_tried_in_the_reference_and_revoked(page, sign_in, editor, check_accessibility):
    sign_in(editor)
    page.goto("/tokens/")
    page.get_by_label("用途").fill("庁内システム")
    page.get_by_role("button", name="トークンを作成").click()
    token = page.locator("#token").inner_text()
    check_accessibility()

    page.get_by_role("link", name="APIリファレンス").click()
    expect(page.locator(".opblock").first).to_be_visible()
    check_accessibility()
    page.locator(".auth-wrapper .authorize").click()
    page.locator(".modal-ux input").fill(token)
    page.locator(".modal-ux .authorize").click()
    page.locator(".modal-ux .btn-done").click()
    page.locator("[data-path='/api/v1/me/']").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text(editor.username)

    page.goto("/tokens/")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="失効させる").click()
    expect(page.get_by_text("トークンはありません。")).to_be_visible()
    assert page.request.get("/api/v1/me/", headers={"Authorization": f"Token {token}"}).status == 401

from playwright.sync_api import expect

from kuiki.inventory.models import Revision
from kuiki.rollup.models import Boundary
from support.installation import install_factors
from support.rollups import own, three_towns


def test_a_town_submits_and_its_prefecture_accepts_and_adds_it_up(page, sign_in, check_accessibility, make_user):
    install_factors()
    three_towns()
    own("01202", {(2020, "residential/CO2"): (100, "t-CO2")})
    for west, code in ((141_000, "01202"), (141_100, "01203")):
        ring = [west, 43_000, west + 100, 43_000, west + 100, 43_100, west, 43_100]
        Boundary.objects.create(revision=Revision.objects.first(), code=code, rings=[ring])

    def follow(name):
        page.get_by_role("link", name=name).first.click()
        page.wait_for_load_state()

    sign_in(make_user("editor", "01202"))
    page.goto("/areas/01202/submissions/")
    follow("現況推計を確認して送る")
    check_accessibility()
    page.get_by_role("button", name="この内容で提出する").click()
    expect(page.get_by_text("都道府県に提出しました。")).to_be_visible()
    follow("共同策定")
    follow("グループを作る")
    page.get_by_label("グループの名前").fill("道南")
    page.get_by_label("町01203").check()
    page.get_by_role("button", name="グループを保存する").click()
    expect(page.get_by_role("cell", name="公表値のみ")).to_have_count(2)

    page.context.clear_cookies()
    sign_in(make_user("prefecture", "01"))
    page.goto("/areas/01/rollup/")
    expect(page.locator(".key-figures")).to_contain_text("4,600")
    follow("提出の確認")
    follow("町01202")
    page.get_by_role("button", name="受理する").click()
    follow("市区町村の合計")
    expect(page.locator(".key-figures")).to_contain_text("4,100")
    check_accessibility()
    follow("市区町村別")
    expect(page.locator(".rollup-map path")).to_have_count(2)
    page.get_by_role("link", name="排出量", exact=True).click()
    expect(page.locator("#table tbody tr").first).to_contain_text("01203")
    check_accessibility()

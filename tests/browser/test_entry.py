from playwright.sync_api import expect

from kuiki.inventory import runs
from kuiki.inventory.summary import Summary
from tests.support.town import publish


def paste(page, field, text):
    field.wait_for()
    page.wait_for_load_state()  # until then nothing listens for a paste
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    field.focus()
    page.keyboard.press("Control+V")


def test_a_sector_goes_from_the_standard_method_to_metered_data(
    page, installed, editor, sapporo, sign_in, check_accessibility
):
    publish(2013, 10)
    publish(2014, 10)
    runs.compute(["01100"])
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    sign_in(editor)

    def follow(name):
        page.get_by_role("link", name=name).first.click()

    def save():
        page.get_by_role("button", name="保存して計算").click()

    page.goto("/areas/01100/data/")
    check_accessibility()
    follow("家庭部門")
    follow("はい")
    check_accessibility()
    follow("この手法で進める")
    follow("エネルギー使用量の実績値")

    paste(page, page.locator("[name=new0-2024]"), "1\t2\t3\t4\t5\t6\t7\t8\t9\t10\t11\t12\t13\t14\t15\t16\t17\t18")
    expect(page.locator("#paste-problem")).to_be_visible()
    expect(page.locator("[name=new0-2024]")).to_have_value("")
    paste(page, page.locator("[name=new2-member1]"), "電気\t４，０００\t50,000\r\n灯油\tNO\tNO\r\n")
    page.locator("[name=new2-unit]").select_option("MWh")
    page.get_by_label("出典", exact=True).fill("電力会社の提供データ")
    save()
    expect(page.get_by_role("alert").filter(has_text="10倍以上")).to_be_visible()
    check_accessibility()
    page.locator("[name=new2-2014]").fill("5,000")
    save()

    expect(page.locator(".effect")).to_contain_text("変化はありません")
    page.locator(".lacking").get_by_role("link", name="区域の排出係数").click()
    paste(page, page.locator("tr.selected [data-value]").first, "0.5\t0.4\r\n")
    page.get_by_label("出典", exact=True).fill("電気事業者別排出係数")
    save()
    page.get_by_role("button", name="この手法を使う").click()
    expect(page.locator(".effect")).to_contain_text("100,000 → 92,000")
    check_accessibility()
    summary = Summary(runs.figures_of(runs.current_run(sapporo)))
    assert [summary.amount(year, ["residential"]).value for year in (2013, 2014)] == [4000 * 0.5, 5000 * 0.4]

    follow("エネルギー使用量の実績値")
    row = page.get_by_role("row").filter(has=page.get_by_role("rowheader", name="電気"))
    row.locator("[data-unit]").select_option("kWh")
    expect(row.locator("[data-value]").first).to_have_value("4,000,000")
    row.get_by_role("link", name="出典・履歴").click()
    expect(page.get_by_role("cell", name="4,000 MWh")).to_be_visible()
    check_accessibility()
    for path in ("settings/", "year/?year=2015", "changes/"):
        page.goto(f"/areas/01100/data/{path}")
        check_accessibility()
    follow("区域の排出係数")
    check_accessibility()
    page.goto("/methods/")
    check_accessibility()

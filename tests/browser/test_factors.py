"""A factor administrator publishes an edition, and a city moves to it."""

import pytest
from playwright.sync_api import expect

from kuiki.factors.setup import install
from support.editions import small_library
from support.metered_town import commerce, metered


def test_an_edition_from_its_draft_to_a_citys_inventory(
    page, sign_in, check_accessibility, factors_user, editor, sapporo, tmp_path
):
    def press(name, role="button"):
        page.locator("main").get_by_role(role, name=name, exact=True).first.click()

    def arrive(text):
        expect(page.locator("main")).to_contain_text(text)
        check_accessibility()

    with small_library(tmp_path):
        install()
        metered(sapporo)
        page.on("dialog", lambda dialog: dialog.accept())
        sign_in(factors_user)
        page.goto("/factors/?q=灯油")
        arrive("炭素排出係数：灯油")
        press("係数を更新する", "link")
        page.get_by_label("版の名前").fill("2026-04")
        press("下書きにコピー")
        page.get_by_label("名称・キー・表の番号").fill("灯油 炭素排出係数")
        press("検索")
        page.get_by_role("row").filter(has_text="2009～2022年度").filter(has_text="carbon_factor/kerosene").get_by_role(
            "link"
        ).click()
        page.get_by_label("値", exact=True).fill("0.185")
        arrive("この係数の行")
        press("下書きに保存")

        press("CSV・Excelを取り込む", "link")
        suppliers = "事業者名,年度,基礎排出係数(t-CO2/kWh)\nみどり電力,2021,0.00045".encode("cp932")
        page.locator("[type=file]").set_input_files({"name": "一覧.csv", "mimeType": "text/csv", "buffer": suppliers})
        page.locator("[name=source]").fill("事業者別排出係数一覧")
        press("下書きに取り込む")
        arrive("前の値の10倍です")
        press("現況推計への影響", "link")
        press("影響を計算する")
        arrive("+900.00%")
        press("確認して公開する", "link")
        press("この版を公開する")
        arrive("確認が必要な変更が1件残っています")
        page.get_by_role("checkbox").check()
        press("この版を公開する")
        expect(page.locator("main")).to_contain_text("版を公開しました")

        page.context.clear_cookies()
        sign_in(editor)
        page.goto("/areas/01100/inventory/")
        press("新しい版で変わる値を見る", "link")
        page.get_by_label("新しい版で計算する年度").select_option("2021")
        press("この選択の影響を表示")
        arrive("2021年度から版「2026-04」を使う")
        press("2021年度から版「2026-04」を使う")
        expect(page.locator("main")).to_contain_text("切り替えました")
        assert list(commerce(sapporo).values()) == pytest.approx([carbon * 44 / 12 for carbon in (18.5, 18.5, 185)])

        press("係数を計算する", "link")
        press("熱（地域熱供給）", "link")
        for name, text in {"year": "2021", "source": "年報", "sold": "10000", "fuel-0-amount": "10000"}.items():
            page.locator(f"[name={name}]").fill(text)
        page.locator("[name=fuel-0-fuel]").select_option("fuel_oil_a")
        page.locator("[name=fuel-0-unit]").select_option("GJ")
        press("係数を求める")
        arrive("0.0693")
        press("この区域の独自の係数として保存")
        expect(page.locator("main")).to_contain_text("独自の係数として保存しました")

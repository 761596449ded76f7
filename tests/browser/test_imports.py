from django.urls import reverse
from playwright.sync_api import expect

from kuiki.areas.models import Area
from kuiki.inventory.models import Observation

DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def test_a_clerk_drops_the_citys_own_table_maps_it_imports_it_and_undoes_it(
    page, sign_in, check_accessibility, installed, make_user, reference_data
):
    sign_in(make_user("editor", Area.objects.create(code="28100", name="神戸市", parent_id="28")))
    page.goto(reverse("inventory:data", args=["28100"]))
    expect(page.locator(".job")).to_have_count(0)  # the first visit computes, and then reloads
    page.wait_for_load_state()
    page.evaluate(DROP, ["ごみ.xls", list((reference_data / "other-tables/kobe_gomi_nendobetu.xls").read_bytes())])

    expect(page.get_by_label("事業系ごみ", exact=True)).to_have_value("waste_collected")
    page.get_by_label("10月1日現在の人口").select_option("")
    page.get_by_label("総収集量").select_option("employees")
    expect(page.locator("#series0").get_by_label("ファイルの値の単位")).to_be_visible()
    check_accessibility()
    page.get_by_label("総収集量").select_option("")
    expect(page.locator("#series0 select")).to_have_count(1)
    page.get_by_role("button", name="内容の確認へ進む").click()

    expect(page.get_by_label("どの区域の値ですか")).to_have_value("28100")
    page.get_by_role("button", name="内容の確認へ進む").click()
    expect(page.get_by_role("cell", name="343,373")).to_be_visible()
    check_accessibility()
    assert not Observation.objects.exists()

    page.get_by_role("button", name="このファイルを取り込む").click()
    expect(page.get_by_text("新規72件")).to_be_visible()
    check_accessibility()
    assert Observation.objects.get(year=2013, breakdown="household").value == 309_524

    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="取り消す").click()
    expect(page.get_by_text("取り消し済み")).to_be_visible()
    assert not Observation.objects.filter(removed=None).exists()

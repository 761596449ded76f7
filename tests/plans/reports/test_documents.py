"""The town emitted 2,000 t in FY2013 and 1,600 t in FY2020, and its population falls by a tenth to FY2030."""

import io
import re
from dataclasses import replace

import pytest
from django.core.management import call_command
from docx.oxml.ns import qn
from PIL import Image

from kuiki.inventory import runs
from kuiki.inventory.methods.sectors import STANDARD_SECTORS
from kuiki.labels import UserError
from kuiki.plans import drafts, indicators
from kuiki.plans.methods.choices import Sinks, Target
from kuiki.plans.methods.renewables.choices import Demand, Renewables, Supply, with_renewables
from kuiki.plans.reports.document import export, figures, words
from support.documents import (
    AWKWARD_NAMES,
    adopted,
    drafted,
    entered,
    opened,
    power_stations,
    printed,
    rows_of,
    text_of,
    xml_of,
)
from support.stored_plans import load_real, publish

SOLAR = Renewables({"solar_land": Supply(1, capacity_factor=10, planned={2030: 4})}, Demand(43_800), {2030: 36})


def chapters(content):
    return [paragraph.text for paragraph in opened(content).paragraphs if paragraph.style.name == "Heading 1"]


def test_without_a_plan_the_command_writes_the_inventory_alone_in_japanese(town, tmp_path):
    call_command("export", area=town.code, format="docx", output=tmp_path / "a.docx", language="en")
    content = (tmp_path / "a.docx").read_bytes()
    assert chapters(content) == ["推計の対象と方法", "温室効果ガス排出量の現状", "資料編"]
    text = text_of(content)
    assert "は1,600トンで、基準年度（2013年度）の2,000トンと比べて20.0%減少しています" in text
    assert "推計できていない建設業・鉱業、農林水産業" in text
    assert ["家庭部門", "800", "600", "37.5%", "−200", "−25.0%"] in rows_of(content)
    assert "BAU" not in text


def test_a_draft_has_every_chapter_with_figures_worked_by_hand(town):
    plan = drafted(town, measures=(entered(1, "断熱改修", 100),), targets=(Target(2030),))
    drafts.change(plan, lambda chosen: with_renewables(chosen, SOLAR), None)
    content = export.build(town)
    assert len(chapters(content)) == 9
    text = text_of(content)
    assert "2030年度に1,440トン（基準年度比28.0%減）" in text
    assert "2013年度比で46.0%削減します（1,080トン）" in text
    assert "BAUから100トンの削減を見込みます。目標の達成には、さらに260トンの削減が必要です" in text
    # 5 MW × 8,760 h × 10% is 4,380 MWh, a tenth of the demand.
    assert "比率は10.0%で、目指す比率には届いていません" in text
    assert "【記入：" in text

    document, xml = opened(content), xml_of(content)
    page = document.sections[0]
    assert (round(page.page_width.mm), round(page.page_height.mm)) == (210, 297)
    assert document.styles["Body Text"].element.rPr.rFonts.get(qn("w:eastAsia")) == "游明朝"
    assert xml.count("SEQ 表") == xml.count("<w:tblHeader") == len(document.tables) > 10
    assert xml.count("SEQ 図") == len(document.inline_shapes) == 4
    assert all(re.search(r"\d", shape._inline.docPr.get("descr")) for shape in document.inline_shapes)
    assert set(re.findall(r"REF (_\w+)", xml)) <= set(re.findall(r'bookmarkStart w:id="\d+" w:name="(\w+)"', xml))


def test_a_rise_is_never_called_a_cut(town):
    publish(town.code, 2020, manufacturing=1.7, residential=0.8)
    adopted(town, targets=(Target(2030, "own_rates"),), own_rates={2030: {"total": -5}})
    draft, report = text_of(export.build(town)), text_of(export.build_progress(town))
    assert "25.0%増加しています" in draft and "5.0%の増加に抑えます（2,100トン）" in draft
    assert "年平均で71トン増加しました" in report and "削減は計画より遅れています" in report
    assert not re.search("減少しています|減少しました|削減します|減少量が最も", draft + report)


@pytest.mark.parametrize(
    ("rate", "said"), [(-0.04, "ほぼ横ばいです"), (-0.05, "0.1%減少しています"), (3, "3.0%増加しています")]
)
def test_the_word_for_a_change_follows_the_number_as_it_is_shown(rate, said):
    assert words.changed(rate) == said


def test_net_zero_is_said_only_where_removals_are_counted(town):
    plan = drafted(town)
    assert "2050年度に、排出量をゼロにします" in text_of(export.build_summary(town))
    drafts.change(plan, lambda chosen: replace(chosen, sinks=Sinks("gross_net", {2030: 100})), None)
    assert "2050年度に、吸収量を差し引いた排出量を実質ゼロにします" in text_of(export.build_summary(town))


def test_an_adopted_plan_keeps_its_figures_and_the_report_has_the_new_ones(town):
    plan = adopted(town, measures=(entered(1, "断熱改修", 100),))
    before = text_of(export.build(town))
    publish(town.code, 2013, manufacturing=1.3)
    publish(town.code, 2021, manufacturing=0.9, residential=0.5)
    runs.compute([town.code])
    indicators.record(plan, 2022, {"m1": (15, "補助を開始")})
    assert text_of(export.build(town)) == before
    report = export.build_progress(town)
    # The path falls by 920 t in 17 years, so FY2021's is 2,000 − 920 × 8/17.
    assert ["2021年度（令和3年度）", "1,400", "30.0%減", "1,567", "−167"] in rows_of(report)
    assert "策定時から5.0%増" in text_of(report)
    assert rows_of(report)[-1][1:] == ["2022", "20t-CO₂", "15t-CO₂", "75.0%", "補助を開始"]


def test_a_lone_facility_is_flagged_in_every_document_and_never_named(town):
    power_stations(town, {2013: {"北発電所": 700}, 2020: {"北発電所": 500}})
    adopted(town)
    for build in (export.build, export.build_summary, export.build_progress):
        content = build(town)
        assert "【要確認】エネルギー転換部門には、2以下" in text_of(content)
        assert "取扱注意" in opened(content).sections[0].header.paragraphs[0].text
        assert "北発電所" not in xml_of(content)


def test_typed_text_stays_text_and_control_characters_are_dropped(town):
    names = [*AWKWARD_NAMES, "改\x0b行\x01\uffff"]
    adopted(town, "<w:p>&\x07", measures=tuple(entered(n, name, actor=name, note=name) for n, name in enumerate(names)))
    content = export.build(town)
    assert {*AWKWARD_NAMES, "改行"} <= {row[0] for row in rows_of(content)}
    assert opened(content).core_properties.title == "<w:p>&"
    assert "=1+1" in text_of(export.build_summary(town)) and "改行" in text_of(export.build_progress(town))


def test_a_chart_draws_dollar_signs_and_does_not_read_them_as_mathematics():
    def drawn(name):
        return Image.open(io.BytesIO(figures.across([(name, 1, "1")], "t"))).tobytes()

    # As mathematics, spaces are ignored and the two would be the same picture.
    assert drawn("$a b$") != drawn("$ab$")


def test_documents_say_what_they_lack(installed, sapporo):
    with pytest.raises(UserError, match="no emission figures"):
        export.build(sapporo)
    with pytest.raises(UserError, match="no adopted plan"):
        export.build_progress(sapporo)
    publish(sapporo.code, 2019, residential=1)
    runs.compute([sapporo.code])
    text = text_of(export.build(sapporo))
    assert "は1,000トンです" in text and "と比べて" not in text
    publish(sapporo.code, 2013, residential=2)
    runs.compute([sapporo.code])
    drafted(sapporo, measures=(entered(1, "断熱改修"),), targets=(Target(2030), Target(2040, "national_by_sector")))
    text = text_of(export.build(sapporo))
    assert "【要確認】この章の数値を算定できていません" in text and "【要確認】算定できていない目標" in text
    assert "対策による削減量は算定していません" in text


def test_sapporo_has_the_ministrys_figures(installed, sapporo, reference_data):
    load_real(reference_data, sapporo.code, "ministry-results/2013_10.xlsx", "ministry-results/2019_10.xlsx")
    # The file's own totals are 14,437 and 13,062 thousand tonnes.
    assert re.search(
        r"は13,06[12]\.\d千トンで、.*の14,43[67]\.\d千トンと比べて9\.5%減少", text_of(export.build(sapporo))
    )


def test_on_paper_the_longest_summary_is_one_page_and_the_sample_is_marked_on_each(town, tmp_path):
    town.is_sample = True
    for year in (2013, 2020):
        publish(town.code, year, **dict.fromkeys(STANDARD_SECTORS[:-1], 9_000 - year))
    power_stations(town, {2013: {"北": 700}, 2020: {"北": 500}})
    inventory = export.build_summary(town)
    plan = drafted(
        town,
        measures=tuple(entered(number, "長" * 300) for number in range(15)),
        targets=tuple(map(Target, range(2029, 2051, 3))),
        sinks=Sinks("gross_net", {2030: 100}),
    )
    plan = drafts.change(plan, lambda chosen: with_renewables(chosen, SOLAR), None)
    plan.name, plan.area = "名" * 100, town
    pages = printed(
        {"inventory": inventory, "summary": export.summary_of(plan), "draft": export.draft_of(plan)}, tmp_path
    )
    assert len(pages["summary"]) == len(pages["inventory"]) == 1
    assert all("架空のサンプル" in page for document in pages.values() for page in document)
    listed = int(re.search(r"第9章資料編\.+(\d+)", pages["draft"][1])[1])
    assert "第9章資料編" in pages["draft"][listed - 1]

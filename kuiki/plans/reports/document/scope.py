"""The cover, and the chapter on what the plan covers and how it is estimated."""

from kuiki.factors.gases import GAS_GROUPS, GWP_SETS, gas_group
from kuiki.inventory import coverage, runs
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.summary import Summary
from kuiki.plans import drafts
from kuiki.plans.reports.document import words
from kuiki.plans.reports.document.paper import NEXT_TABLE, Blank, Paper
from kuiki.plans.reports.document.subject import Subject

MANUAL = "環境省「地方公共団体実行計画（区域施策編）策定・実施マニュアル（算定手法編）」（2024年4月）"
HOW_TO_FINISH = (
    "黄色の【記入】欄を埋め、赤い【要確認】とコメントに対応してから削除してください。"
    "章や図表を足した後は、Ctrl+A、F9で目次と図表番号が更新されます。"
)
NEWER_DATA = "この数値を計算した後に、データか設定が更新されています。この文書には反映されていません。"


def cover(paper: Paper, subject: Subject) -> None:
    paper.write("Title", subject.title.replace("（区域施策編）", "\n（区域施策編）"))
    paper.remark([HOW_TO_FINISH])
    if subject.plan.is_draft and drafts.has_newer_data(subject.plan):
        paper.remark([NEWER_DATA])
    paper.write("Subtitle", subject.standing)
    paper.write("Subtitle", "\n" * 10)
    if subject.plan.adopted_on is None:
        paper.write("Subtitle", Blank("発行年月"))
    paper.write("Subtitle", subject.area.name)
    paper.contents()


def chapter(paper: Paper, subject: Subject) -> None:
    paper.chapter("計画の基本的事項" if subject.has_plan else "推計の対象と方法", new_page=True)
    subject.flag_secrets(paper)
    if subject.has_plan:
        paper.section("計画の背景と位置付け")
        paper.say(
            "本計画は、地球温暖化対策の推進に関する法律第21条に基づく地方公共団体実行計画（区域施策編）として、"
            f"{subject.area.name}の区域から排出される温室効果ガスの削減目標と、その達成に向けた対策を定めるものです。"
        )
        paper.blank("策定の背景、総合計画・環境基本計画との関係、区域の自然的・社会的な特徴")
        if subject.plan.reason:
            paper.say(f"{'策定' if subject.plan.number == 1 else '改定'}の趣旨：", subject.plan.reason)
        _years(paper, subject)
    _gases(paper, subject)
    _methods(paper, subject)


def _years(paper: Paper, subject: Subject) -> None:
    paper.section("基準年度と目標年度")
    targets = "、".join(map(words.year, subject.outcome.choices.target_years))
    paper.say(
        f"基準年度は{words.year(subject.base_year)}、目標年度は{targets}とします。"
        f"排出量の現状は{words.year(subject.current_year)}の値で示し、これを現状年度と呼びます。計画期間は",
        Blank("開始年度と終了年度"),
        "とします。",
    )


def _gases(paper: Paper, subject: Subject) -> None:
    paper.section("対象とする区域と温室効果ガス")
    covered = subject.amount(subject.current_year).covered
    groups = {gas_group(gas, SECTORS[sector].kind == "energy") for sector, gas in covered}
    inside, outside = ([GAS_GROUPS[g].ja for g in GAS_GROUPS if (g in groups) is wanted] for wanted in (True, False))
    paper.say(
        f"対象とする区域は{subject.area.name}の全域です。推計の対象とする温室効果ガスは、{'、'.join(inside)}です。",
        f"{'、'.join(outside)}は推計していません（排出がないという意味ではありません）。" if outside else "",
    )
    if any(gas != "CO2" for _, gas in covered):
        paper.say(
            f"CO₂以外のガスは、地球温暖化係数を乗じてCO₂の量に換算し、トン（{words.TONNES}）で表します。"
            f"地球温暖化係数には、IPCC{GWP_SETS[subject.plan.run.gwp_set].ja}を用います。"
        )


def _methods(paper: Paper, subject: Subject) -> None:
    paper.section("対象とする部門・分野と推計手法")
    run = subject.plan.run
    lines = coverage.coverage(subject.area, Summary(runs.figures_of(run)), run.chosen, subject.years)
    shown = [line for line in lines if line.is_prominent]
    paper.say(f"排出量は、{MANUAL}に基づいて推計しました。部門・分野ごとの推計手法は", NEXT_TABLE, "のとおりです。")
    rows: list[tuple[object, ...]] = []
    unexplained: dict[str, list[str]] = {}
    for line, (kind, sector, mark, method) in zip(shown, coverage.methods_table(lines), strict=True):
        name = kind.ja.removesuffix("のガス")
        if line.methods or line.reason or line.gaps:
            rows.append((name, sector, mark, method if line.methods or line.reason else "データ不足"))
        else:
            unexplained.setdefault(name, []).append(sector.ja)
    rows += [(name, "、".join(each), "対象外", Blank("対象外とする理由")) for name, each in unexplained.items()]
    notes = ["●は推計の対象です。マニュアルの表1-5の様式によります。", subject.left_out_note()]
    paper.table("対象とする部門・分野と推計手法", coverage.COLUMNS, rows, (41, 61, 13, 55), words=range(4), notes=notes)

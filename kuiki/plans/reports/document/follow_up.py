"""How the plan is followed up: the draft's last chapter, and the yearly report."""

from collections.abc import Iterator, Sequence

from kuiki.formulas.display import DASH
from kuiki.labels import Label
from kuiki.plans import indicators
from kuiki.plans.methods.follow_up import VERDICTS, taken_on_trust
from kuiki.plans.methods.outcome import Section
from kuiki.plans.reports.document import words
from kuiki.plans.reports.document.outlook import as_change, counts_sinks, pathway, target_sentence, target_years
from kuiki.plans.reports.document.paper import NEXT_FIGURE, NEXT_TABLE, Blank, Paper, Row
from kuiki.plans.reports.document.subject import Subject

MOST_MILESTONES = 12
WITH_REMOVALS = (
    "目標排出量は吸収量を差し引く前の値です。目標年度を迎えた目標は、その年度の吸収量を差し引いて判定します。"
    "これからの目標は、直近の吸収量が目標年度の見込みを下回る場合、その分を必要な削減量に加えています。"
)


def chapter(paper: Paper, subject: Subject) -> None:
    outcome = subject.outcome
    paper.chapter("計画の推進と進捗管理")
    paper.section("推進体制")
    paper.blank("庁内の推進体制、審議会や住民・事業者との連携")
    paper.section("進捗の点検と公表")
    paper.say(
        "毎年度、本計画と同じ手法で排出量を推計し、対策指標の実績と合わせて点検し、その結果を公表します。"
        "排出量は統計の公表を待つため2～3年遅れて判明します。直近の進み具合は、対策指標で確認します。"
    )
    later = [year for year in target_years(subject) if year > subject.current_year]
    if later:
        every = range(subject.current_year + 1, later[0] + 1)
        years, base = every[::-1][:: -(-len(every) // MOST_MILESTONES)][::-1], outcome.at("inventory.base")
        paper.say(f"{later[0]}年度までの点検の目安は", NEXT_TABLE, "のとおりです。")
        planned = {year: outcome.at("targets.path", year=year) for year in years}
        rows = [
            [words.year(year), subject.scale.cell(tonnes), words.up_or_down(words.rise(base, tonnes))]
            for year, tonnes in planned.items()
        ]
        notes = ["目標までの経路の上の値です。" + "吸収量を差し引く前の値です。" * counts_sinks(subject)]
        head = ["年度", "排出量の計画値", "基準年度比"]
        paper.table("年度ごとの排出量の計画値", head, rows, (1,), unit=subject.scale.unit, notes=notes)
    paper.section("計画の見直し")
    paper.say(
        "統計や排出係数の改定によって過去の排出量が変わった場合も、目標は策定時のままとし、差が大きいときは計画の改定を検討します。"
    )
    paper.blank("見直しの時期と手続")


def report(paper: Paper, subject: Subject, progress: Section, caveats: Sequence[Label]) -> None:
    """`progress` sets today's inventory against the plan."""
    year = progress.facts["year"]
    paper.write("表題（短い文書）", f"{words.year(year)}の進捗状況報告書")
    paper.write("本文（短い文書）", f"{subject.title}（{subject.standing}）")
    paper.write("本文（短い文書）", f"{subject.area.name}　", Blank("担当部署、公表年月"))
    subject.flag_secrets(paper)
    paper.chapter("排出量の状況")
    paper.say(*_standing(subject, progress, year), *caveats, "推移は", NEXT_FIGURE, "、", NEXT_TABLE, "のとおりです。")
    paper.remark(notice.text for notice in progress.notices if notice.level != "warning")
    paper.figure("排出量の実績と目標までの経路", pathway(subject, 70, actual=progress["actual"]))
    _by_year(paper, subject, progress)
    paper.chapter("部門・分野別の状況")
    _by_sector(paper, subject, progress, year)
    paper.chapter("目標の達成見通し")
    _outlook(paper, subject, progress, year)
    _indicators(paper, subject, progress)
    paper.chapter("評価と今後の取組")
    paper.blank("この年度の主な取組と成果、課題、次年度の取組")


def _standing(subject: Subject, progress: Section, year: int) -> Iterator[str]:
    scale, actual = subject.scale, progress["actual"].at(year=year)
    yield f"{subject.we}の{words.year(year)}の温室効果ガス排出量（CO₂換算）は{scale.text(actual)}です。"
    if (cut := progress["reduction"].at(year=year)) is not None:
        base = scale.text(subject.outcome.at("inventory.base"))
        yield f"基準年度（{subject.base_year}年度）の{base}と比べて{words.changed(-cut)}。"
    if (rate := words.rise(progress["actual"].at(year=year - 1), actual)) is not None:
        yield f"前年度と比べると{words.changed(rate)}。"
    if (over := progress["deviation"].at(year=year)) is not None:
        size = scale.text(abs(over))
        verdict = {
            1: f"より{size}多く、削減は計画より遅れています",
            0: "と同じ水準です",
            -1: f"より{size}少なく" + ("、削減は計画より進んでいます" if (cut or 0) > 0 else "なっています"),
        }
        yield f"同年度の計画値（{scale.text(progress['planned'].at(year=year))}）{verdict[scale.direction(over)]}。"
    yield subject.left_out_note()


def _by_year(paper: Paper, subject: Subject, progress: Section) -> None:
    cell, has_sinks = subject.scale.cell, "removals" in progress
    rows = [
        [
            words.year(year),
            cell(progress["actual"].at(year=year)),
            as_change(progress["reduction"].at(year=year)),
            cell(progress["planned"].at(year=year)),
            cell(progress["deviation"].at(year=year), signed=True),
            *([cell(progress["removals"].at(year=year))] if has_sinks else []),
        ]
        for year in range(subject.base_year, progress.facts["year"] + 1)
    ]
    head = ["年度", "実績", "基準年度比", "計画値", "計画値との差", *["吸収量"] * has_sinks]
    revised = words.rise(subject.outcome.at("inventory.base"), progress["actual"].at(year=subject.base_year)) or 0
    notes = [
        "実績は最新の統計による値、計画値は策定時の目標までの経路の値です。計画値との差のプラスは、排出量が計画より多いことを表します。",
        f"基準年度の実績は、再計算により策定時から{words.up_or_down(revised)}となっています。基準年度比は策定時の値との比較です。"
        * bool(words.direction(revised)),
        f"{DASH}は、値がそろわない年度や、計画値のない年度です。" * any(DASH in row for row in rows),
        "実績と計画値は、吸収量を差し引く前の値です。" * (has_sinks or counts_sinks(subject)),
    ]
    paper.table("排出量の実績と計画値", head, rows, (44, 25), unit=subject.scale.unit, notes=notes)


def _by_sector(paper: Paper, subject: Subject, progress: Section, year: int) -> None:
    scale, rows = subject.scale, []

    def summed(name: str, sectors: list[str]) -> float | None:
        values = [progress[f"{name}_by_sector"].at(year=year, sector=sector) for sector in sectors]
        return None if None in values else sum(value or 0 for value in values)

    for name, parts, kind in subject.outline():
        base, actual = subject.tonnes(subject.base_year, parts), summed("actual", parts)
        cells = [scale.cell(base), scale.cell(actual), words.percent(words.rise(base, actual), signed=True)]
        cells += [scale.cell(summed("planned", parts)), scale.cell(summed("deviation", parts), signed=True)]
        rows.append(Row([name, *cells], kind))
    over = {sector: summed("deviation", [sector]) or 0 for sector in subject.sectors}
    behind = sorted((sector for sector in over if scale.direction(over[sector]) > 0), key=lambda sector: -over[sector])
    told = f"排出量が計画値より多いのは、差の大きい順に{words.names(behind, 5)}です。" if behind else ""
    paper.say(f"{year}年度の部門・分野別の実績は", NEXT_TABLE, "のとおりです。", told)
    head = [
        "部門・分野",
        f"{subject.base_year}年度\n（策定時）",
        f"{year}年度\n実績",
        "基準年度比",
        "計画値",
        "計画値との差",
    ]
    notes = [words.ROUNDING, subject.secret_note()]
    paper.table("部門・分野別の実績と計画値", head, rows, (52, 24), unit=scale.unit, notes=notes)


def _outlook(paper: Paper, subject: Subject, progress: Section, latest: int) -> None:
    scale, years, pace = subject.scale, target_years(subject), progress["pace"].at() or 0
    paper.say("本計画の目標は次のとおりです。")
    for year in years:
        paper.write("目標", target_sentence(subject, year))
    paper.write("表の後")
    so_far = {
        1: f"年平均で{scale.text(pace)}減少しました",
        0: "ほぼ横ばいでした",
        -1: f"年平均で{scale.text(-pace)}増加しました",
    }
    paper.say(
        f"基準年度から{latest}年度までに、排出量は{so_far[scale.direction(pace)]}。目標ごとの見通しは",
        NEXT_TABLE,
        "のとおりです。",
    )

    def cell(name: str, year: int) -> str:
        return scale.cell(progress[name].at(year=year) if name in progress else None)

    rows = [
        [
            f"{year}年度",
            scale.cell(subject.outcome.at("targets.emissions", year=year)),
            cell("at_this_pace", year),
            cell("needed", year),
            VERDICTS[progress.facts["verdicts"][str(year)]],
        ]
        for year in years
    ]
    head = ["目標年度", "目標排出量", "これまでのペースが\n続いた場合", "今後必要な\n年間の削減量", "見通し"]
    notes = [
        "見通しは、基準年度からの年平均の増減を直線で延ばしたもので、予測ではありません。",
        WITH_REMOVALS * counts_sinks(subject),
        *(text.ja for text in taken_on_trust(progress)),
    ]
    paper.table("目標の達成見通し", head, rows, (18, 24, 32, 26, 70), words=(0, 4), unit=scale.unit, notes=notes)


def _indicators(paper: Paper, subject: Subject, progress: Section) -> None:
    """Each measure's latest entry, which is usually newer than the inventory."""
    tracked = indicators.tracked(subject.outcome)
    if not tracked:
        return
    entries = sorted(indicators.in_force(indicators.history(subject.plan)).values(), key=lambda entry: entry.year)
    latest = {entry.measure: entry for entry in entries if entry.value is not None or entry.note}
    rows = []
    for each in tracked:
        entry, planned = latest.get(each.id), subject.outcome.figure(each.path)
        cells = [DASH, "未把握" if planned else DASH, DASH]
        if entry and planned and entry.value is not None:
            share = progress[f"indicator_share/{each.id}"].at(year=entry.year)
            amounts = (words.amount(value, planned.unit) for value in (planned.at(year=entry.year), entry.value))
            cells = [*amounts, words.percent(share)]
        name = f"{each.name}\n{each.counts}" if each.counts else each.name
        rows.append(
            [name, entry.year if entry else DASH, *cells, entry.note if entry and entry.note else Blank("状況")]
        )
    paper.chapter("対策の実施状況")
    paper.say("対策ごとの最新の実績は", NEXT_TABLE, "のとおりです。")
    head = ["対策と指標", "年度", "計画値", "実績", "達成率", "取組の状況"]
    note = "達成率は、その年度の計画値に対する実績の割合です。"
    paper.table("対策指標の実績", head, rows, (64, 11, 25, 25, 14, 31), words=(0, 5), notes=[note])

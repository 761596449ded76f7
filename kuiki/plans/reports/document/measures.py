"""The chapters on measures and on sinks."""

from collections.abc import Iterator, Sequence

from kuiki.formulas.display import DASH, format_significant
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.plans import indicators
from kuiki.plans.methods.catalogue import catalogue
from kuiki.plans.methods.choices import Measure
from kuiki.plans.methods.stacking import GRID
from kuiki.plans.reports.document import figures, words
from kuiki.plans.reports.document.inventory import PARTIAL
from kuiki.plans.reports.document.outlook import grid_sentence, target_years
from kuiki.plans.reports.document.paper import NEXT_FIGURE, NEXT_TABLE, Blank, Paper, Picture, Row
from kuiki.plans.reports.document.subject import Subject

MOST_BARS = 12
COSTS = (
    "削減費用は、費用を、効果が続く期間の削減量の合計で割った値です。どちらも現状年度より後に導入する分で、"
    "光熱費の節減は含みません。"
)
COUNTING = {
    "separate": "吸収量は排出量とは別に評価し、削減目標には算入しません。",
    "gross_net": "目標年度の排出量から吸収量を差し引き、吸収量を含まない基準年度の排出量と比べて評価します。",
    "net": "目標の達成は、排出量から吸収量を差し引いた量で評価します。",
}


def upcoming(subject: Subject) -> list[int]:
    return [year for year in subject.outcome.choices.target_years if year > subject.current_year]


def cuts(subject: Subject, year: int) -> list[tuple[str, float]]:
    """Each measure's cut with no double counting, largest first."""
    wedges = subject.outcome.figure("measures.wedges")
    found = [(each.label.ja, wedges.at(year=year, measure=each)) for each in wedges.axes["measure"]] if wedges else []
    return sorted(((name, tonnes) for name, tonnes in found if tonnes), key=lambda pair: -pair[1])


def gap_sentence(subject: Subject, year: int) -> str:
    outcome, scale = subject.outcome, words.IN_TONNES
    joint, gap = outcome.at("measures.joint", year=year), outcome.at("measures.gap", year=year)
    if joint is None or not cuts(subject, year):
        return ""
    opening = f"{year}年度には、対策によりBAUから{scale.text(joint)}の削減を見込みます。"
    if gap is None:
        return opening
    return (
        opening
        + {
            1: f"目標の達成には、さらに{scale.text(gap)}の削減が必要です。",
            0: "これにより、目標の水準に達する見込みです。",
            -1: f"対策後の排出量は、目標排出量より{scale.text(-gap)}少なくなる見込みです。",
        }[scale.direction(gap)]
    )


def chapter(paper: Paper, subject: Subject) -> None:
    outcome, years = subject.outcome, upcoming(subject)
    paper.chapter("目標達成に向けた対策")
    paper.section("対策の体系")
    paper.blank("基本方針と施策の体系、住民・事業者・行政の役割")
    paper.remark(subject.warnings("measures"))
    if outcome.choices.measures:
        paper.say("本計画で取り組む対策は", NEXT_TABLE, "のとおりです。")
        rows = [_described(subject, measure) for measure in outcome.choices.measures]
        head = ["対策", "部門・分野", "主な実施主体", "期間（年度）", "対策指標の目標"]
        paper.table("対策の一覧", head, rows, (58, 25, 23, 21, 43), words=range(5))
    if outcome.figure("measures.wedges") or outcome.figure("measures.removals"):
        if years:
            _effects(paper, subject, years)
    else:
        paper.say("対策による削減量は算定していません。")
        paper.blank("具体的な対策と、その削減効果の見込み")


def _described(subject: Subject, measure: Measure) -> list[object]:
    entry, period = catalogue().get(measure.catalogue), subject.section("measures").facts["periods"].get(measure.id)
    about = measure.note or (entry.description.ja if entry and not measure.name else "")
    figure, goal = subject.outcome.figure(f"measures.indicator/{measure.id}"), DASH
    if figure and period:
        amount = words.amount(figure.at(year=figure.axes["year"][-1]), figure.unit)
        goal = f"{indicators.indicator_name(measure)}：{amount}"
        if measure.kind == "rate":
            goal = f"導入率：{format_significant(measure.uptake_from)}%→{format_significant(measure.uptake_to)}%"
    return [
        "\n".join(filter(None, [measure.label.ja, about and f"（{about.rstrip('。')}）"])),
        SECTORS[measure.sector].label,
        measure.actor or Blank("主体"),
        f"{period[0]}～{period[1]}" if period else DASH,
        goal,
    ]


def _effects(paper: Paper, subject: Subject, years: Sequence[int]) -> None:
    outcome, first = subject.outcome, years[0]
    paper.section("対策による削減量")
    if largest := cuts(subject, first):
        paper.say(gap_sentence(subject, first), "対策別の削減量は", NEXT_FIGURE, "のとおりです。")
        bars = [(name, tonnes, words.number(tonnes)) for name, tonnes in largest[:MOST_BARS]]
        told = "、".join(f"{name}が{text}" for name, _, text in bars)
        picture = Picture(figures.across(bars, words.TONNES), f"対策別の削減量の横棒グラフ（{words.TONNES}）。{told}。")
        title = f"{first}年度の対策別の削減量" + f"（上位{MOST_BARS}件）" * (len(largest) > MOST_BARS)
        paper.figure(title, picture)
    grid = grid_sentence(subject) if outcome.choices.grid.counted_in == "measures" else ""
    paper.say("目標年度ごとの削減量と目標との差は", NEXT_TABLE, "のとおりです。", grid)
    has_costs = "cost_per_tonne" in subject.section("measures")
    head = ["対策", *(f"{year}年度" for year in years), *["削減費用\n（円/t-CO₂）"] * has_costs]
    rows = [Row(row.cells[: len(head)], row.kind) for row in _effect_rows(subject, years)]
    notes = [
        "同じ排出に対する複数の対策は、効果の重複を除いています。" + words.ROUNDING,
        COSTS * has_costs,
        "目標までの不足量のマイナスは、目標を超えて削減できることを表します。"
        * any((outcome.at("measures.gap", year=year) or 0) < 0 for year in years),
    ]
    paper.table("対策による削減量", head, rows, (80, 24), unit=words.TONNES, notes=notes)
    if any(words.direction(outcome.at("measures.gap", year=year) or 0, 0) > 0 for year in years):
        paper.blank("不足分への対応（国・都道府県の施策の効果、今後追加する対策など）")


def _effect_rows(subject: Subject, years: Sequence[int]) -> Iterator[Row]:
    outcome = subject.outcome

    def row(name: object, path: str, kind: str = "", **place: str) -> Row:
        cost = words.number(outcome.at("measures.cost_per_tonne", **place)) if place else ""
        return Row([name, *(words.number(outcome.at(path, year=year, **place)) for year in years), cost], kind)

    def has(path: str, measure: str) -> bool:
        return outcome.at(path, year=years[-1], measure=measure) is not None

    yield row("BAU排出量", "bau.total", "subtotal")
    yield row("対策による削減量", "measures.joint", "subtotal")
    for name, measure in [(GRID.label, str(GRID)), *((each.label, each.id) for each in outcome.choices.measures)]:
        if has("measures.wedges", measure):
            yield row(name, "measures.wedges", "part", measure=measure)
        elif measure != GRID and not has("measures.removals", measure):
            yield Row([name, *["算入せず"] * len(years), DASH], "part")
    yield row("対策後の排出量", "measures.total", "subtotal")
    if outcome.figure("measures.gap"):
        yield row("目標排出量", "targets.emissions", "subtotal")
        yield row("目標までの不足量", "measures.gap", "total")
    for each in outcome.choices.measures:
        if has("measures.removals", each.id):
            yield row(f"（吸収量の増加）{each.label}", "measures.removals", measure=each.id)


def _ground_of_removals(subject: Subject, net_now: float | None) -> str:
    if subject.outcome.choices.sinks.removals:
        return "計画で定めた値です"
    held = subject.outcome.at("inventory.removals", year=subject.current_year)
    if held is None:
        return "対策による増加分だけの値です"
    level = "現状年度までの複数年の平均" if words.direction(held + (net_now or 0), 0) else "現状の水準"
    return f"{level}が続くものとし、対策による増加があれば加えた値です"


def sinks_chapter(paper: Paper, subject: Subject) -> None:
    outcome, scale, sinks = subject.outcome, words.IN_TONNES, subject.summary.sinks
    expected = {y: outcome.at("targets.removals", year=y) for y in target_years(subject)} if subject.has_plan else {}
    expected = {year: tonnes for year, tonnes in expected.items() if tonnes is not None}
    if not (sinks or subject.has_plan):
        return
    paper.chapter("森林等による吸収量")
    now = subject.amount(subject.current_year, sinks)
    if now.value is None:
        paper.say("森林等による吸収量は推計していません。")
    else:
        counted = words.names(sector for sector in sinks if subject.tonnes(subject.current_year, [sector]) is not None)
        result = f"{scale.text(-now.value)}の吸収" if now.value <= 0 else f"差し引き{scale.text(now.value)}の排出"
        paper.say(f"{words.year(subject.current_year)}の{counted}の吸収・排出量は、{result}です（", NEXT_TABLE, "）。")
        years = sorted({subject.first_year, *subject.years[-4:]})
        lines = [line for line in subject.outline(sinks) if len(sinks) > 1 and line[0] != "吸収源"]
        rows = [
            Row([name, *(subject.cell(subject.amount(year, parts), scale) for year in years)], kind * (kind == "total"))
            for name, parts, kind in lines or [(subject.name(sinks[0]), sinks, "")]
        ]
        is_marked = any(str(cell).startswith("※") for row in rows for cell in row.cells)
        notes = ["マイナスは吸収、プラスは排出です。排出量の合計には含めていません。", PARTIAL * is_marked]
        head = ["吸収源", *(f"{year}年度" for year in years)]
        paper.table("吸収量の推移", head, rows, (40, 24), unit=scale.unit, notes=notes)
    if not subject.has_plan:
        return
    if expected:
        told = "、".join(f"{year}年度に{scale.text(tonnes)}" for year, tonnes in expected.items())
        paper.say(f"将来の吸収量は、{told}と見込みます（{_ground_of_removals(subject, now.value)}）。")
    if expected or now.value is not None:
        paper.say(COUNTING[outcome.choices.sinks.accounting])
    paper.blank("森林整備、都市緑化など、吸収源に関する方針")

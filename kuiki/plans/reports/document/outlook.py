"""The chapters on BAU and on the targets."""

from collections.abc import Iterator, Sequence

from kuiki.formulas import YEAR
from kuiki.formulas.display import DASH, format_significant
from kuiki.inventory.methods.sink_accounting import GROSS_NET, SEPARATE
from kuiki.plans.methods.choices import NATIONAL_BASE_YEAR, NATIONAL_TARGET_YEAR, NET_ZERO_YEAR, TOTAL, PlanChoices
from kuiki.plans.methods.outcome import Figure
from kuiki.plans.methods.paths import WAYS
from kuiki.plans.methods.summaries import backcast_in_words, decisions, driver_in_words
from kuiki.plans.reports.document import figures, words
from kuiki.plans.reports.document.paper import NEXT_FIGURE, NEXT_TABLE, Blank, Paper, Picture, Row
from kuiki.plans.reports.document.subject import Subject

GROUNDS = {
    "national_total": "国の削減目標（2013年度比）の削減率を、区域の2013年度の排出量に当てはめました。",
    "national_by_sector": "国の地球温暖化対策計画の部門・ガス別の増減率を区域の2013年度排出量に当てはめました。",
    "backcast_linear": "長期目標から逆算し、毎年同じ量を削減するものとしました。",
    "backcast_constant_rate": "長期目標から逆算し、毎年同じ率で削減するものとしました。",
    "backcast_own_path": "長期目標から逆算し、途中の年度に定めた削減率を直線で結びました。",
    "prefecture_against_base": "都道府県の計画の削減率（{year}年度比）を、区域の{year}年度の排出量に当てはめました。",
    "prefecture_against_bau": "都道府県の計画の削減率（BAU比）を、区域のBAU排出量に当てはめました。",
    "measures_from_base": "対策の削減効果を積み上げ、基準年度の排出量から差し引きました。",
    "measures_from_bau": "対策の削減効果を積み上げ、BAU排出量から差し引きました。",
    "own_rates": "基準年度比の削減率を独自に定めました。",
}
_YEARS_WITH_A_NATIONAL_RATE = (NATIONAL_TARGET_YEAR, 2035, 2040, NET_ZERO_YEAR)
GROSS_ZERO = (
    "吸収量を目標に算入しない設定のため、排出量そのものをゼロにする目標になっています。"
    "「実質ゼロ」とする場合は、「目標」のページで吸収源の扱いを変更してください。"
)
NET_RATES = (
    "増減率は、吸収量を差し引いた排出量を、吸収量を含まない排出量と比べた値です。"
    "累積排出量は吸収量を差し引く前の値です。"
)
NOT_WORKED_OUT = "この章の数値を算定できていません。理由はコメントのとおりです。"


def series(subject: Subject, figure: Figure | None, until: int) -> dict[int, float | None]:
    return {y: subject.scale.of(figure.at(year=y)) for y in figure.axes[YEAR] if y <= until} if figure else {}


def pathway(subject: Subject, height: float = 70, *, with_target: bool = True, actual: Figure | None = None) -> Picture:
    """History, BAU and the target's path. With `actual`, today's figures stand in for the plan's history."""
    outcome, scale, years = subject.outcome, subject.scale, subject.outcome.choices.target_years
    until = actual.axes[YEAR][-1] if actual else subject.current_year
    history = series(subject, actual or outcome.figure("inventory.total"), until)
    history = {year: value for year, value in history.items() if year >= subject.base_year}
    latest = max(year for year, value in history.items() if value is not None)
    drawn = [("実績", history, figures.INK, "-", [subject.base_year, *([latest] * (latest - subject.base_year > 3))])]
    if not actual:
        bau = series(subject, outcome.figure("bau.total"), years[-1])
        drawn.append(("BAU（現状趨勢）", bau, figures.MUTED, ":", years[-1:] if with_target else years))
    if with_target:
        path = series(subject, outcome.figure("targets.path"), years[-1])
        drawn.append(("目標までの経路" + "\n（吸収量の差引前）" * counts_sinks(subject), path, figures.UP, "--", years))
    lines = [
        figures.Series(name, values, colour, line, {y: words.number(values.get(y), scale.digits) for y in marked})
        for name, values, colour, line, marked in drawn
        if values
    ]
    told = [f"{each.name}は{'、'.join(f'{y}年度{text}' for y, text in (each.labels or {}).items())}" for each in lines]
    return Picture(
        figures.lines(lines, scale.unit, height), f"排出量の折れ線グラフ（{scale.unit}）。{'。'.join(told)}。"
    )


def counts_sinks(subject: Subject) -> bool:
    return subject.outcome.choices.sinks.accounting != SEPARATE


def _is_for_the_total(chosen: PlanChoices, year: int) -> bool:
    way = chosen.method_for(year)
    if way != "own_rates":
        return not WAYS[way].by_sector
    typed = [chosen.own_rates[year]] if chosen.own_rates.get(year) else chosen.own_rates.values()
    return all(rates.keys() <= {TOTAL} for rates in typed)


def _ahead(subject: Subject, paper: Paper, title: str, path: str, years: Sequence[int], notes: Sequence[str]) -> None:
    """A table by sector: the base year, the current year, and each later year with its change from the base year."""
    figure, scale, rows = subject.outcome.figure(path), subject.scale, []
    past = sorted({subject.base_year, subject.current_year})
    for name, parts, kind in subject.outline():
        cells = [subject.cell(subject.amount(year, parts)).lstrip("※") for year in past]
        for year in years:
            values = [figure.at(year=year, sector=sector) if figure else None for sector in parts]
            tonnes = None if None in values else sum(value or 0 for value in values)
            rate = words.percent(words.rise(subject.tonnes(subject.base_year, parts), tonnes), signed=True)
            cells += [scale.cell(tonnes), rate]
        rows.append(Row([name, *cells], kind))
    head = ["部門・分野", *(f"{year}年度\n実績" for year in past)]
    head += [text for year in years for text in (f"{year}年度", "基準\n年度比")]
    paper.table(title, head, rows, (43, 19), unit=scale.unit, notes=[words.ROUNDING, *notes, subject.secret_note()])


def by_sector(subject: Subject, paper: Paper, title: str, path: str, years: Sequence[int], *notes: str) -> None:
    """More than three years do not fit across a page."""
    for start in range(0, len(years), 3):
        _ahead(subject, paper, title + "（続き）" * bool(start), path, years[start : start + 3], notes)


def bau_chapter(paper: Paper, subject: Subject) -> None:
    outcome, scale = subject.outcome, subject.scale
    paper.chapter("将来の排出量の見通し（BAU）")
    years = [year for year in outcome.choices.target_years if outcome.at("bau.total", year=year) is not None]
    if not years:
        paper.caution(NOT_WORKED_OUT)
        paper.remark(subject.warnings("bau") or ["目標年度がすべて現状年度より前です。"])
        return
    paper.section("推計の方法")
    paper.say(
        "BAU（現状趨勢）排出量とは、今後、追加的な対策を行わない場合の将来の排出量です。"
        f"現状年度（{subject.current_year}年度）の排出量に、活動量の変化率を乗じて推計しました。"
        "活動量の見通しは",
        NEXT_TABLE,
        "のとおりです。",
        grid_sentence(subject)
        if outcome.figure("bau.grid_effect")
        else "活動量当たりの排出量は現状のままとしています。",
    )
    paper.remark(subject.warnings("bau", "grid"))
    _drivers(paper, subject, years)
    paper.section("推計の結果")
    told = [
        f"{year}年度に{scale.text(outcome.at('bau.total', year=year))}"
        f"（基準年度比{words.up_or_down(outcome.at('bau.change', year=year))}）"
        for year in years
    ]
    paper.say(f"BAU排出量は、{'、'.join(told)}となる見込みです（", NEXT_FIGURE, "、", NEXT_TABLE, "）。")
    paper.figure("排出量の実績とBAU排出量", pathway(subject, 62, with_target=False))
    by_sector(subject, paper, "部門・分野別のBAU排出量", "bau.by_sector", years, subject.left_out_note())


def grid_sentence(subject: Subject) -> str:
    factor = subject.outcome.figure("grid.factor")
    if factor is None:
        return ""
    now, goal = (format_significant(factor.at(year=factor.axes[YEAR][end]), 3) for end in (0, -1))
    if now == goal:
        return f"電気の排出係数は、現状の{now}kg-CO₂/kWhのままとしています。"
    reached = next(y for y in factor.axes[YEAR] if format_significant(factor.at(year=y), 3) == goal)
    sectors = words.names(subject.section("grid").facts.get("sectors", ()))
    fall = f"現状の{now}kg-CO₂/kWhから{reached}年度に{goal}kg-CO₂/kWhまで"
    return f"電気の排出係数は、{fall}下がるものとしています（対象：{sectors}）。"


def _drivers(paper: Paper, subject: Subject, years: Sequence[int]) -> None:
    outcome, chosen = subject.outcome, subject.outcome.choices.bau
    alike: dict[tuple[str, ...], list[str]] = {}
    for sector in subject.sectors:
        driver = chosen.drivers.get(sector) if f"activity/{sector}" in outcome["bau"] else chosen.population
        how = driver_in_words(outcome["bau"].facts["drivers"][sector], driver).ja
        indices = [words.number(outcome.at("bau.index", year=year, sector=sector), 3) for year in years]
        alike.setdefault((how, *indices), []).append(sector)
    rows = [["全部門・分野" if len(alike) == 1 else words.names(sectors), *cells] for cells, sectors in alike.items()]
    head = ["部門・分野", "活動量とその見通し", *(f"{year}年度" for year in years)]
    note = f"数値は、現状年度（{subject.current_year}年度）を1としたときの活動量です。"
    paper.table("活動量の見通し", head, rows, (50, 66, 18), words=(0, 1), notes=[note])


def target_years(subject: Subject) -> list[int]:
    years = subject.outcome.choices.target_years
    return [year for year in years if subject.outcome.at("targets.emissions", year=year) is not None]


def target_sentence(subject: Subject, year: int) -> str:
    outcome, scale, is_net = subject.outcome, subject.scale, counts_sinks(subject)
    left = outcome.at("targets.net" if is_net else "targets.emissions", year=year) or 0
    opening = f"{year}年度に、{'吸収量を差し引いた' * is_net}排出量を"
    if scale.direction(left) <= 0:
        return f"{opening}{'実質' * is_net}ゼロ{'以下' * (scale.direction(left) < 0)}にします。"
    rate = outcome.at("targets.reduction", year=year)
    if rate is None or outcome.choices.sinks.accounting not in (SEPARATE, GROSS_NET):
        return f"{opening}{scale.text(left)}にします。"
    return f"{opening}{subject.base_year}年度比で{words.aim(rate)}（{scale.text(left)}）。"


def targets_chapter(paper: Paper, subject: Subject) -> None:
    outcome, years = subject.outcome, target_years(subject)
    paper.chapter("温室効果ガスの削減目標")
    if outcome["targets"].problems:
        paper.caution("算定できていない目標があります。理由はコメントのとおりです。" if years else NOT_WORKED_OUT)
        paper.remark(notice.text for notice in outcome["targets"].problems)
    if not years:
        return
    paper.section("総量削減目標")
    paper.say(
        f"{subject.we}の削減目標を、次のとおり定めます（",
        NEXT_FIGURE,
        "、",
        NEXT_TABLE,
        "）。",
        subject.left_out_note(),
    )
    paper.remark(notice.text for notice in outcome["targets"].notices if notice.level == "warning")
    for year in years:
        paper.write("目標", target_sentence(subject, year))
    if not counts_sinks(subject) and not outcome.at("targets.emissions", year=years[-1]):
        paper.remark([GROSS_ZERO])
    paper.figure("排出量の実績と削減目標", pathway(subject))
    head = ["項目", *(f"{year}年度" for year in years)]
    base = f"基準年度（{subject.base_year}年度）の排出量は{subject.scale.text(outcome.at('inventory.base'))}です。"
    sinks = NET_RATES * counts_sinks(subject)
    rows = list(_target_rows(subject, years))
    paper.table("削減目標", head, rows, (70, 28), unit=subject.scale.unit, notes=[base, sinks])
    _grounds(paper, subject, years)
    paper.section("部門・分野別の目標")
    is_guide = any(_is_for_the_total(outcome.choices, year) for year in years)
    guide = "総量で定めた年度の値は、どの部門・分野も同じ率で削減するものとした目安です。" * is_guide
    paper.say("部門・分野別の目標排出量は", NEXT_TABLE, "のとおりです。", guide)
    gross = "吸収量を差し引く前の値です。" * counts_sinks(subject)
    by_sector(subject, paper, "部門・分野別の目標排出量", "targets.path_by_sector", years, gross)
    _other_targets(paper, subject)


def as_change(reduction: float | None) -> str:
    return words.up_or_down(None if reduction is None else -reduction)


def _target_rows(subject: Subject, years: Sequence[int]) -> Iterator[Row]:
    cell, is_net = subject.scale.cell, counts_sinks(subject)

    def needed(tonnes: float | None) -> str:
        return "不要" if tonnes is not None and tonnes < 0 else cell(tonnes)

    for name, path, write, is_wanted in (
        ("BAU排出量", "bau.total", cell, True),
        ("BAUから必要な削減量", "targets.below_bau", needed, True),
        ("目標排出量", "targets.emissions", cell, True),
        ("見込む吸収量", "targets.removals", cell, is_net),
        ("吸収量を差し引いた排出量", "targets.net", cell, is_net),
        (f"基準年度（{subject.base_year}年度）比", "targets.reduction", as_change, True),
        ("2013年度比", "targets.reduction_2013", as_change, subject.base_year != NATIONAL_BASE_YEAR),
        ("基準年度からの累積排出量（目標の経路）", "targets.cumulative", cell, True),
    ):
        values = [subject.outcome.at(path, year=year) for year in years]
        if is_wanted and any(value is not None for value in values):
            yield Row([name, *map(write, values)], "total" if path == "targets.emissions" else "")


def _grounds(paper: Paper, subject: Subject, years: Sequence[int]) -> None:
    outcome, chosen, decided = subject.outcome, subject.outcome.choices, decisions(subject.outcome)
    paper.section("目標の根拠")
    alike: dict[str, list[int]] = {}
    for year in years:
        way = chosen.method_for(year)
        rates = decided[f"target/{year}"][1].ja.partition("：")[2]
        rates = backcast_in_words(chosen.backcast, [way]).ja if way.startswith("backcast") else rates
        source = chosen.prefecture.source if way.startswith("prefecture") else ""
        text = GROUNDS[way].format(year=chosen.prefecture.base_year) + f"削減率は、{rates}です。" * bool(rates)
        text += f"（出典：{source}）" * bool(source)
        is_national = way.startswith("national") and year not in _YEARS_WITH_A_NATIONAL_RATE
        if is_national or (way.startswith(("own", "prefecture")) and not rates):
            text += "削減率の定めがない年度は、前後の年度の値を直線で結んで求めています。"
        if counts_sinks(subject):
            text += (
                "削減率には、吸収量による分を含みます。"
                if _is_for_the_total(chosen, year)
                else "基準年度比は、こうして求めた排出量から、さらに吸収量を差し引いた値です。"
            )
        alike.setdefault(text, []).append(year)
    for text, same in alike.items():
        paper.say(f"{'、'.join(f'{year}年度' for year in same)}の目標は、{text}")
    paper.say(Blank("この水準を選んだ理由（ゼロカーボンシティの表明、審議会の答申など）"))
    compared = outcome.figure("comparison.emissions")
    if compared is None:
        return
    shown, rows = years[:3], []
    for way in compared.axes["method"]:
        cells = []
        for year in shown:
            mark = "◎ " * (chosen.method_for(year) == way)
            cells += [mark + subject.scale.cell(compared.at(year=year, method=way))]
            cells += [as_change(outcome.at("comparison.reduction", year=year, method=way))]
        if set(cells) != {DASH}:
            rows.append([way.label, *cells])
    paper.say("ほかの設定方法による場合との比較は", NEXT_TABLE, "のとおりです。")
    head = ["設定方法", *(text for year in shown for text in (f"{year}年度\n排出量", "基準\n年度比"))]
    net = "排出量は吸収量を差し引く前、基準年度比は差し引いた後の値です。" * counts_sinks(subject)
    notes = [f"◎は本計画で採用した方法です。{DASH}は、その方法では値が定まらない年度です。", net]
    paper.table("目標の設定方法の比較", head, rows, (58, 21), unit=subject.scale.unit, notes=notes)


def _other_targets(paper: Paper, subject: Subject) -> None:
    section = subject.section("other_targets")
    years, rows = section.facts.get("years", []), []
    for name in ("per_person", "energy", "energy_per_person", "energy_per_product", "productivity"):
        if name in section and any(section[name].at(year=y) is not None for y in subject.outcome.choices.target_years):
            figure = section[name]
            unit = f"{words.TONNES}/人" if name == "per_person" else figure.unit.label
            values = [figure.at(year=year) for year in years]
            digits = 0 if max(value or 0 for value in values) >= 1000 else 2
            rows.append([f"{figure.label}（{unit}）", *(words.number(value, digits) for value in values)])
    if not rows:
        return
    paper.section("その他の目標")
    paper.say("総量の目標と合わせて、", NEXT_TABLE, "の指標を確認していきます。")
    paper.remark(subject.warnings("other_targets"))
    notes = [each.text.ja for each in section.notices if each.about == "energy" and each.level == "warning"]
    notes = [*notes, f"{DASH}は、必要な統計がない年度です。"] if any(DASH in row for row in rows) else notes
    paper.table("その他の目標", ["指標", *(f"{year}年度" for year in years)], rows, (64, 20), notes=notes)

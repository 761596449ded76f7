"""The chapter on emissions so far, and why they changed."""

import math
from collections.abc import Iterator, Sequence

from kuiki.factors.gases import GAS_GROUPS, gas_group
from kuiki.inventory import runs
from kuiki.inventory.analysis.change import CAUSES, change_tables
from kuiki.inventory.analysis.study import Study, year_names
from kuiki.inventory.analysis.table import Table
from kuiki.inventory.methods.sectors import GROUPS, SECTORS
from kuiki.inventory.summary import Amount
from kuiki.plans.reports import comparability
from kuiki.plans.reports.document import figures, words
from kuiki.plans.reports.document.paper import NEXT_FIGURE, NEXT_TABLE, Paper, Picture, Row
from kuiki.plans.reports.document.subject import Subject

PARTIAL = "※は、未推計の部門・ガスや、統計で秘匿された分を含まない値です。"
_HEADINGS = {
    "energy_intensity": "エネルギー\n消費原単位",
    "intensity": "活動量当たり\n排出量",
    "unsplit": "分解でき\nない増減",
}
NOT_SPLIT = "両年度の活動量がそろわないか、推計手法が異なるため、要因には分解していません。"
NOT_REPRODUCED = "算定式がその後に修正され、策定時の数値を再現できないため、増減の要因分解は載せていません。"


def chapter(paper: Paper, subject: Subject) -> None:
    paper.chapter("温室効果ガス排出量の現状")
    paper.section("排出量の推移" if subject.compares else "排出量")
    paper.say(headline(subject), "（", NEXT_FIGURE, "）。", *caveats(subject))
    paper.remark(subject.warnings("inventory"))
    _per_person(paper, subject)
    paper.figure("部門・分野別の温室効果ガス排出量", history(subject, 76), history_notes(subject))
    paper.section("部門・分野別の排出量")
    paper.say(largest(subject), *movers(subject), "内訳は", NEXT_TABLE, "のとおりです。")
    by_sector(paper, subject)
    _by_gas(paper, subject)
    _causes(paper, subject)


def headline(subject: Subject) -> str:
    """Without its full stop. The comparison is of what both years cover."""
    first, now = subject.first_year, subject.current_year
    opening = (
        f"{subject.we}の{words.year(now)}の温室効果ガス排出量（CO₂換算）は{subject.scale.text(subject.tonnes(now))}"
    )
    change = subject.summary.change(first, now, subject.sectors) if subject.compares else None
    if change is None:
        return f"{opening}です"
    if subject.amount(first).covered != subject.amount(now).covered:
        limited = f"両年度とも推計できたガスに限ると、基準年度（{first}年度）"
        return f"{opening}です。{limited}と比べて{words.changed(change * 100)}"
    base = subject.scale.text(subject.tonnes(first))
    return f"{opening}で、基準年度（{first}年度）の{base}と比べて{words.changed(change * 100)}"


def caveats(subject: Subject, most: int = 99) -> Iterator[str]:
    yield subject.left_out_note(most)
    before, after = (subject.amount(year) for year in (subject.first_year, subject.current_year))
    yield from (note.ja for note in comparability.caveats(before, after, most))


def _per_person(paper: Paper, subject: Subject) -> None:
    people, tonnes = subject.record["population"].at(year=subject.current_year), subject.tonnes(subject.current_year)
    if people and tonnes is not None:
        each = words.number(tonnes / people, 2)
        subject.cited.append(subject.record["population"].step(year=subject.current_year))
        paper.say(f"同年度の人口は{words.number(people)}人で、1人当たりの排出量は{each}トンです。")


def _short_years(subject: Subject) -> list[int]:
    return [year for year in subject.years if subject.amount(year).left_out or subject.amount(year).status == "C"]


def history(subject: Subject, height: float) -> Picture:
    scale, years, short = subject.scale, subject.years, _short_years(subject)
    series = [
        figures.Series(GROUPS[g].label.ja, {y: scale.of(subject.tonnes(y, parts)) for y in years}, GROUPS[g].colour)
        for g, parts in subject.groups.items()
    ]
    ticks = {year: f"{year}{'※' * (year in short)}" for year in years}
    tops = {year: subject.cell(subject.amount(year)).lstrip("※") for year in years}
    told = "、".join(f"{year}年度{tops[year]}" for year in years)
    description = f"部門・分野別の排出量の積み上げ棒グラフ。合計（{scale.unit}）は{told}。"
    return Picture(figures.stacked(series, ticks, tops, scale.unit, height), description)


def history_notes(subject: Subject) -> list[str]:
    short = _short_years(subject)
    return [f"※{year_names(short)}は、未推計の部門・ガスや、統計で秘匿された分を含みません。"] if short else []


def largest(subject: Subject) -> str:
    year, whole = subject.current_year, subject.tonnes(subject.current_year)
    if not whole or len(subject.groups) < 2:
        return ""
    shares = {
        GROUPS[g].label.ja: (subject.tonnes(year, parts) or 0) / whole * 100 for g, parts in subject.groups.items()
    }
    ranked = sorted(shares, key=lambda name: -shares[name])[:3]
    return f"排出量に占める割合は、大きい順に{'、'.join(f'{n}（{words.percent(shares[n])}）' for n in ranked)}です。"


def _difference(before: Amount, after: Amount) -> tuple[float | None, float | None]:
    """In tonnes and in percent; none between figures that cover different gases."""
    if before.covered != after.covered or before.value is None or after.value is None:
        return None, None
    return after.value - before.value, words.rise(before.value, after.value)


def movers(subject: Subject) -> Iterator[str]:
    if not subject.compares or len(subject.groups) < 2:
        return
    ends, scale = (subject.first_year, subject.current_year), subject.scale
    found = {g: _difference(*(subject.amount(y, parts) for y in ends))[0] for g, parts in subject.groups.items()}
    changes = {GROUPS[group].label.ja: tonnes for group, tonnes in found.items() if tonnes is not None}
    if len(changes) < len(found):
        return
    if falls := [name for name in changes if scale.direction(changes[name]) < 0]:
        most = min(falls, key=lambda name: changes[name])
        yield f"基準年度からの減少量が最も大きいのは{most}（{scale.text(-changes[most])}減）です。"
    if rises := [name for name in changes if scale.direction(changes[name]) > 0]:
        yield f"{'、'.join(f'{name}（{scale.text(changes[name])}増）' for name in rises)}は基準年度より増加しています。"


def _comparison(subject: Subject, name: str, before: Amount, after: Amount, kind: str = "") -> Row:
    whole = subject.tonnes(subject.current_year)
    share = words.percent(after.value / whole * 100 if whole and after.value is not None else None)
    if not subject.compares:
        return Row([name, subject.cell(after), share], kind)
    tonnes, rate = _difference(before, after)
    changes = subject.scale.cell(tonnes, signed=True), words.percent(rate, signed=True)
    return Row([name, subject.cell(before), subject.cell(after), share, *changes], kind)


def _compare(paper: Paper, subject: Subject, title: str, heading: str, rows: Sequence[Row], *more: str) -> None:
    now = [f"{subject.current_year}年度\n（現状年度）", "構成比"]
    head = [f"{subject.first_year}年度\n（基準年度）", *now, "増減量", "増減率"] if subject.compares else now
    is_marked = any(str(cell).startswith("※") for row in rows for cell in row.cells)
    uneven = subject.amount(subject.first_year).covered != subject.amount(subject.current_year).covered
    notes = [words.ROUNDING, PARTIAL * is_marked, "推計できたガスが両年度で異なる行は、増減を示していません。" * uneven]
    paper.table(title, [heading, *head], rows, (54, 24), unit=subject.scale.unit, notes=[*notes, *more])


def by_sector(paper: Paper, subject: Subject, *, groups_only: bool = False) -> None:
    first, now = subject.first_year, subject.current_year
    rows = [
        _comparison(subject, name, subject.amount(first, parts), subject.amount(now, parts), kind)
        for name, parts, kind in subject.outline()
        if not (groups_only and kind == "part")
    ]
    notes = subject.left_out_note() * (not groups_only), subject.secret_note()
    _compare(paper, subject, "部門・分野別の排出量", "部門・分野", rows, *notes)


def _by_gas(paper: Paper, subject: Subject) -> None:
    before, after = subject.amount(subject.first_year), subject.amount(subject.current_year)
    parts: dict[str, set[tuple[str, str]]] = {}
    for figure in (*before.figures, *after.figures):
        group = gas_group(figure.gas, SECTORS[figure.sector].kind == "energy")
        parts.setdefault(group, set()).add((figure.sector, figure.gas))
    if len(parts) < 2:
        return
    paper.section("ガス別の排出量")
    paper.say("ガスの種類別の内訳は", NEXT_TABLE, "のとおりです。")
    rows = [
        _comparison(subject, name.ja, before.within(frozenset(parts[group])), after.within(frozenset(parts[group])))
        for group, name in GAS_GROUPS.items()
        if group in parts
    ]
    rows.append(_comparison(subject, "合計", before, after, "total"))
    secret = "少数の事業所の値に基づくガスを含みます（公表前に要確認）。" * bool(subject.secret)
    _compare(paper, subject, "ガス別の排出量", "ガス", rows, secret)


def _causes(paper: Paper, subject: Subject) -> None:
    if not subject.compares:
        return
    paper.section("増減の要因")
    first, now = subject.first_year, subject.current_year
    for table in change_tables(Study(runs.evaluation_of(subject.plan.run), first, now, subject.years)):
        shared = subject.amount(first).covered & subject.amount(now).covered
        # The split is worked out afresh, and must be of the very figures that the document shows.
        if all(
            math.isclose(table.value("total", column) or 0, subject.amount(year).within(shared).value or 0)
            for column, year in (("before", first), ("after", now))
        ):
            _split(paper, subject, table)
        else:
            paper.remark([NOT_REPRODUCED])
    paper.blank("増減の背景（事業所の立地・撤退、人口の動き、気候、これまでの取組など）")


def _split(paper: Paper, subject: Subject, table: Table) -> None:
    scale = subject.scale
    effects = {c.id: table.value("total", c.id) or 0 for c in table.columns if c.id in CAUSES}
    if effects.keys() == {"unsplit"}:
        paper.say(NOT_SPLIT)
        paper.remark(["基準年度と現状年度の活動量を「データ」のページで入力すると、要因分解の図表が入ります。"])
        return
    subject.cited += [table.step("total", "activity")] if "activity" in effects else []
    verbs = {1: "の増加", 0: "", -1: "の減少"}
    told = [
        f"{'要因に分解できない分' if cause == 'unsplit' else f'{CAUSES[cause]}の変化による分'}が"
        f"{scale.text(abs(tonnes))}{verbs[scale.direction(tonnes)]}"
        for cause, tonnes in effects.items()
    ]
    meanings = {
        "activity": "活動量は世帯数や製造品出荷額等など、活動の規模を表す量です。",
        "energy_intensity": "エネルギー消費原単位は活動量当たりのエネルギー消費量です。",
        "carbon_intensity": "炭素集約度はエネルギー当たりの排出量で、電気の排出係数の変化や燃料の転換が表れます。",
        "intensity": "活動量当たり排出量には、省エネルギーや電気の排出係数の変化などが合わせて表れます。",
    }
    paper.say(f"基準年度からの増減を要因に分けると、{'、'.join(told)}です（", NEXT_FIGURE, "、", NEXT_TABLE, "）。")
    paper.say(*(meanings.get(cause) for cause in effects))
    unsplit = [row for row in table.rows[:-1] if "unsplit" in row.cells]
    if unsplit:
        paper.say(f"{words.names(row.id for row in unsplit)}は、", NOT_SPLIT)
        paper.remark(["\n".join(f"{row.label}：{row.remark}" for row in unsplit)])
    bars = [(CAUSES[c].ja, scale.of(t) or 0, scale.cell(t, signed=True)) for c, t in effects.items()]
    picture = Picture(figures.across(bars, scale.unit, signed=True), f"増減の要因の横棒グラフ。{'、'.join(told)}。")
    paper.figure(table.title.ja, picture)
    columns = [*effects, "change"]

    def line(name: str, sectors: Sequence[str], kind: str = "") -> Row:
        values = [[each for sector in sectors if (each := table.value(sector, c)) is not None] for c in columns]
        return Row([name, *(scale.cell(sum(each) if each else None, signed=True) for each in values)], kind)

    split = [row for row in table.rows[:-1] if row not in unsplit]
    rows = [line(subject.name(row.id), [row.id]) for row in split]
    rows += [line("その他の部門・分野", [row.id for row in unsplit])] * bool(unsplit)
    rows.append(line("合計", ["total"], "total"))
    head = ["部門・分野", *(_HEADINGS.get(cause) or CAUSES[cause] for cause in effects), "増減量"]
    activities = "／".join(f"{row.label}は{str(row.remark).removeprefix('活動量：')}" for row in split)
    notes = [f"活動量：{activities}", *table.notes, subject.secret_note()]
    paper.table("部門・分野別の増減の要因", head, rows, (36, 23), unit=scale.unit, notes=notes)

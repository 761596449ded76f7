"""What staff should look at before they rely on an inventory or publish it."""

from collections.abc import Iterator

from kuiki.factors.gases import GASES
from kuiki.formulas import Explainer, Key, Step
from kuiki.inventory.analysis.confidential import ConfidentialFigure, confidential_figures
from kuiki.inventory.analysis.findings import CHECKS, Finding
from kuiki.inventory.analysis.provenance import data_of
from kuiki.inventory.analysis.study import Study, is_listed, sector_names, stands_for, year_names
from kuiki.inventory.analysis.supply_factors import doubtful_factors
from kuiki.inventory.analysis.wholes import above_wholes
from kuiki.inventory.methods.carriers.suppliers import FIXED, fixed_year
from kuiki.inventory.methods.catalogue import Indicator
from kuiki.inventory.methods.registry import METHODS
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

_NAMED_FACTORS = 3
_GAP = Label(
    "{years}：{names}が未推計で、合計に入っていません。", "{years}: not estimated, and so not in the total: {names}."
)
_FILL_GAP = Label(
    "足りない値を入力するか取り込んでください。該当がない年度は「NO」と入力します。欠けたままの年度の合計は、他の年度と比べられません。",
    "Enter or load what is missing, or enter NO for a year with none. Until then that year's total cannot be compared.",
)
_SINK_GAP = Label("{years}：吸収源の{name}が未推計です。", "{years}: this sink is not estimated: {name}.")
_FILL_SINK_GAP = Label(
    "その年度の吸収量を計画に使うときは、足りない値を入力してください。排出量の合計には影響しません。",
    "If the plan uses that year's removals, enter what is missing. The total of emissions is not affected.",
)
_METHODS = Label("{sector}の推計手法が年度で異なります。{spans}。", "{sector} has different methods: {spans}.")
_SAME_METHOD = Label(
    "手法の違いが増減に見えてしまいます。足りないデータを補い、基準年度までさかのぼって同じ手法で推計してください。",
    "A change of method looks like a change in emissions. Add the missing data, so that one method reaches back to "
    "the base year.",
)
_SAME_IN_PRINCIPLE = Label(
    "どちらも標準的手法ですが、使う統計の版が違うことがあります。環境省の公表値がそろったら取り込んでください。",
    "Both are the standard method, but may rest on different editions of the statistics. Load the Ministry's figures "
    "for the other years once they are out.",
)
_UNUSED = Label(
    "{sector}は「{chosen}」を選んでいますが、どの年度も計算できず「{used}」を使っています。",
    "{sector}: “{chosen}” is chosen, but no year can be worked out by it, so “{used}” is in force.",
)
_COMPLETE = Label("選んだ手法に足りないデータを入力してください。", "Enter the data that the chosen method lacks.")
_BREAK = Label(
    "{names}：{indicator}は、{first}年度と{last}年度の値で定義が異なります。{what}",
    "{names}: {indicator} is defined differently in FY{first} and FY{last}. {what}",
)
_SAME_DEFINITION = Label(
    "増減の一部は定義の変更によるものです。定義をそろえた値を入力するか、計画に注記してください。",
    "Part of the change comes from the definition. Enter values on one definition, or say so in the plan.",
)
_SECRET = Label(
    "{years}：{sector}は、統計の秘匿値（X）を0として計算しています。実際の排出量はこれより大きくなります。",
    "{years}: {sector} counts a confidential statistic (X) as zero. The true figure is higher.",
)
_ASK = Label(
    "庁内の統計担当や事業者から値が得られれば入力してください。得られなければ、計画に注記してください。",
    "Enter the value if your statistics office or the businesses can give it. Otherwise say so in the plan.",
)
_HELD = Label(
    "{sector}：{years}の係数がないため、{held}の値で代用しています（{names}{more}）。",
    "{sector}: factors of {held} stand in for {years}, which has none ({names}{more}).",
)
_MORE = Label("、ほか{count}件", " and {count} more")
_NEWER_FACTOR = Label(
    "その年度の値が公表されていれば、新しい係数の版に切り替えるか、独自の係数として入力してください。なければこのままで構いません。",
    "If that year's value has been published, move to a newer edition or enter it as an own factor. If not, leave it.",
)
_UNFIX = Label(
    "係数の固定は分析用で、排出量は実態から離れます。計画に使う前に、固定する年度の設定を空欄に戻してください。",
    "Holding it is for analysis, and emissions depart from reality. Clear that setting before a plan uses them.",
)
_FEW = Label(
    "{years}：{sector}の{gases}は、2事業所以下の値に基づいています。公表すると事業所の排出量が分かるおそれがあります。",
    "{years}: {gases} of {sector} rests on one or two facilities. Publishing it could disclose their emissions.",
)
_UNCOUNTED = Label(
    "{years}：{sector}の{gases}は事業所別の非公開データに基づいていますが、事業所の数が入力されていません。",
    "{years}: {gases} of {sector} rests on confidential returns, and the number of facilities is not entered.",
)
_COUNT = Label(
    "事業所の数を入力してください。3以上と分かるまでは、公表できない値として扱います。",
    "Enter the number of facilities. Until it is known to be three or more, the figure counts as confidential.",
)
_BEFORE_PUBLISHING = Label(
    "公表する前に、他の部門と合算して示すか、事業者の同意を得てください。合計から差し引いて分かる場合も同じです（マニュアル脚注100）。",
    "Before publishing, merge it with another sector or get the businesses' consent. The same holds where it can be "
    "had by subtracting from a total (footnote 100 of the manual).",
)


def _gaps(study: Study) -> Iterator[Finding]:
    by_years: dict[tuple[int, ...], list[str]] = {}
    for sector in study.data.choices.sectors:
        years = tuple(year for year in study.years if study.lacks(sector, year))
        if years and SECTORS[sector].kind == "sink":
            text = _SINK_GAP.format(years=year_names(years), name=_lacking(study, sector, years))
            yield Finding("gap", text, _FILL_SINK_GAP, sector, years[-1], is_warning=study.year in years)
        elif years:
            by_years.setdefault(years, []).append(sector)
    if study.base_year not in study.data.years:
        text = Label("基準年度（{year}年度）の推計がありません。", "The base year, FY{year}, has no figures.")
        yield Finding("gap", text.format(year=study.base_year), _FILL_GAP)
    for years, sectors in by_years.items():
        # Many sectors that lack the same years lack one file, which the Data page takes.
        for alike in [sectors] if len(sectors) > 3 else [[sector] for sector in sectors]:
            text = _GAP.format(
                years=year_names(years), names=Label.join([_lacking(study, each, years) for each in alike])
            )
            yield Finding("gap", text, _FILL_GAP, alike[0] if len(alike) == 1 else "", years[-1])


def _lacking(study: Study, sector: str, years: tuple[int, ...]) -> Label:
    if not all(study.estimated_gases(sector, year) for year in years):
        return SECTORS[sector].label
    gases = [
        GASES[gas].label
        for gas, amount in study.gases(sector).items()
        if any(is_listed(amount, year) and amount.at(year=year) is None for year in years)
    ]
    return Label("{sector}の{gases}", "{gases} of {sector}").format(
        sector=SECTORS[sector].label, gases=Label.join(gases)
    )


def _methods(study: Study, sector: str) -> Iterator[Finding]:
    years_by_method: dict[str, list[int]] = {}
    for year in study.years:
        if study.estimated_gases(sector, year):
            years_by_method.setdefault(study.method(sector, year).id, []).append(year)
    used, label = [METHODS[sector][method] for method in years_by_method], SECTORS[sector].label
    chosen = METHODS[sector].get(study.data.choices.methods.get(sector, ""))
    fallen_back = [
        year for method, years in years_by_method.items() if chosen and method != chosen.id for year in years
    ]
    first, lacking = (min(fallen_back), chosen.id) if chosen and fallen_back else (None, "")
    if len(used) > 1:
        span = Label("{years}は「{method}」", "“{method}” in {years}")
        spans = [span.format(years=year_names(years_by_method[method.id]), method=method.label) for method in used]
        is_one = all(stands_for(used[0], method) for method in used)
        text = _METHODS.format(sector=label, spans=Label.join(spans, "、", "; "))
        yield Finding(
            "method", text, _SAME_IN_PRINCIPLE if is_one else _SAME_METHOD, sector, first, lacking, not is_one
        )
    elif chosen and fallen_back:
        text = _UNUSED.format(sector=label, chosen=chosen.label, used=used[0].label)
        yield Finding("method", text, _COMPLETE, sector, first, lacking)


def _breaks(steps: dict[str, dict[int, Step]]) -> Iterator[Finding]:
    sectors_by_break: dict[tuple[Indicator, int, int, int], list[str]] = {}
    for sector, by_year in steps.items():
        dated: dict[Indicator, set[int]] = {}
        for used in (used for step in by_year.values() for used in data_of(step) if used.indicator.breaks):
            dated.setdefault(used.indicator, set()).add(used.year)
        for indicator, years in dated.items():
            for year in indicator.breaks:
                if min(years) < year <= max(years):
                    sectors_by_break.setdefault((indicator, year, min(years), max(years)), []).append(sector)
    for (indicator, year, first, last), sectors in sectors_by_break.items():
        text = _BREAK.format(
            names=sector_names(sectors), indicator=indicator.label, first=first, last=last, what=indicator.breaks[year]
        )
        yield Finding("break", text, _SAME_DEFINITION, sectors[0], max(steps[sectors[0]]))


def _secrets(study: Study, sector: str) -> Iterator[Finding]:
    if years := [year for year in study.years if study.emissions(sector).cell(year=year)[1] == Key.PARTIAL]:
        text = _SECRET.format(years=year_names(years), sector=SECTORS[sector].label)
        yield Finding("secret", text, _ASK, sector, years[-1])


def _held(sector: str, steps: dict[int, Step]) -> Iterator[Finding]:
    held = [
        (year, each.origin.held_from, each.origin.label)
        for year, step in steps.items()
        for each in step.inputs()
        if each.origin and each.origin.held_from and each.value
    ]
    if not held:
        return
    years, sources, labels = (list(dict.fromkeys(column)) for column in zip(*held, strict=True))
    rest = len(labels) - _NAMED_FACTORS
    text = _HELD.format(
        sector=SECTORS[sector].label,
        years=year_names(years),
        held=year_names(sources),
        names=Label.join(labels[:_NAMED_FACTORS], "、", "; "),
        more=_MORE.format(count=rest) if rest > 0 else "",
    )
    yield Finding("held", text, _NEWER_FACTOR, sector, max(years), is_warning=False)


def _facilities(study: Study) -> Iterator[Finding]:
    figures = confidential_figures(study.evaluation)
    groups: dict[tuple[str, bool], list[ConfidentialFigure]] = {}
    for figure in figures:
        groups.setdefault((figure.sector, figure.facilities is None), []).append(figure)
    for (sector, is_uncounted), group in groups.items():
        years = {figure.year for figure in group}
        gases = Label.join([GASES[gas].label for gas in dict.fromkeys(figure.gas for figure in group)])
        text, advice = (_UNCOUNTED, _COUNT) if is_uncounted else (_FEW, _BEFORE_PUBLISHING)
        text = text.format(years=year_names(years), sector=SECTORS[sector].label, gases=gases)
        yield Finding("facilities", text, advice, sector, max(years))


def run_checks(study: Study) -> list[Finding]:
    """Warnings first. Definitions and factors are checked in the base year and `study.year`, the rest in all years."""
    explainer, sectors = Explainer(), study.data.choices.sectors
    compared = [year for year in dict.fromkeys([study.base_year, study.year]) if year in study.data.years]
    steps = {
        sector: {
            year: explainer.step(study.emissions(sector), year=year)
            for year in compared
            if study.estimated_gases(sector, year)
        }
        for sector in sectors
    }
    findings = [*_facilities(study), *above_wholes(study), *doubtful_factors(study), *_gaps(study), *_breaks(steps)]
    for sector in sectors:
        findings += [*_methods(study, sector), *_secrets(study, sector), *_held(sector, steps[sector])]
    if isinstance(year := fixed_year(study.data), int):
        findings.append(Finding("held", FIXED.format(year=year), _UNFIX))
    return sorted(findings, key=lambda finding: (not finding.is_warning, list(CHECKS).index(finding.check)))

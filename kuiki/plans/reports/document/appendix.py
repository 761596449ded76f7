"""The appendix: every year's figures, the formulas, the factors and the sources. No facility is named in it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice

import kuiki
from kuiki.factors.gases import GWP_SETS
from kuiki.factors.table import PUBLICATIONS, SHORT_TITLES
from kuiki.formulas import YEAR, Explainer, Step
from kuiki.formulas.explanation import Explanation, amount, describe, member_name
from kuiki.inventory.analysis.study import year_names
from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.methods.facilities import FACILITY
from kuiki.inventory.methods.registry import METHODS, OWN_FIGURE, PUBLISHED, Method, standard_method
from kuiki.inventory.methods.sectors import SECTOR
from kuiki.plans.reports.document import words
from kuiki.plans.reports.document.inventory import PARTIAL
from kuiki.plans.reports.document.paper import NEXT_TABLE, Paper, Row
from kuiki.plans.reports.document.subject import Subject

YEARS_ACROSS, MOST_FORMULAS, MOST_GASES, MOST_VALUES = 7, 6, 2, 16
_MANUAL = "マニュアル"
_PLAN_FIGURES = ("bau.total", "targets.emissions", "measures.joint", "renewables.generation_total", "renewables.share")


class Appendix:
    def __init__(self, paper: Paper, subject: Subject) -> None:
        self.paper, self.subject, self.explainer = paper, subject, Explainer()

    def write(self) -> None:
        self.paper.chapter("資料編", new_page=True)
        self._years()
        self._formulas()
        self._factors()
        self._sources()

    def _steps(self, year: int, sectors: Iterable[str]) -> list[Step]:
        found = [each for each in self.subject.amount(year, sectors).figures if each.t_co2e is not None]
        return [self.subject.record[f"{each.sector}/{each.gas}"].step(self.explainer, year=year) for each in found]

    def _plan_steps(self) -> Iterator[Step]:
        outcome = self.subject.outcome
        for figure in filter(None, map(outcome.figure, _PLAN_FIGURES if self.subject.has_plan else ())):
            years = [year for year in outcome.choices.target_years if figure.at(year=year) is not None]
            yield from (figure.step(self.explainer, year=year) for year in years)

    def _inputs(self, years: Iterable[int]) -> list[Step]:
        sectors = [*self.subject.summary.sectors, *self.subject.summary.sinks]
        roots = [*(step for year in years for step in self._steps(year, sectors)), *self._of_plan]
        return [
            step for step in dict.fromkeys(each for root in roots for each in root.inputs()) if step.value is not None
        ]

    @cached_property
    def _of_plan(self) -> list[Step]:
        return list(self._plan_steps())

    def _years(self) -> None:
        paper, subject = self.paper, self.subject
        paper.section("年度別の排出量")
        paper.say("部門・分野別の各年度の排出量は", NEXT_TABLE, "のとおりです。")
        tables = -(-len(subject.years) // YEARS_ACROSS)
        across = -(-len(subject.years) // tables)
        lines = [*subject.outline(), *((f"（合計外）{subject.name(each)}", [each], "") for each in subject.left_out)]
        for start in range(0, len(subject.years), across):
            years = subject.years[start : start + across]
            rows = [
                Row([name, *(subject.cell(subject.amount(y, parts)) for y in years)], kind)
                for name, parts, kind in lines
            ]
            is_marked = any(str(cell).startswith("※") for row in rows for cell in row.cells)
            notes = [words.ROUNDING, PARTIAL * is_marked, subject.secret_note()]
            head = ["部門・分野", *(f"{year}年度" for year in years)]
            title = f"部門・分野別の排出量（{year_names(years)}）"
            paper.table(title, head, rows, (44, 18), unit=subject.scale.unit, notes=notes)

    def _formulas(self) -> None:
        paper, subject, year = self.paper, self.subject, self.subject.current_year
        paper.section("算定式")
        paper.say(
            f"{year}年度の主な算定式を示します。内訳の多いものは、最も大きい内訳を例にしています。"
            "全ての計算は、算定ブック（Excel）の数式でたどることができます。"
        )
        without: dict[tuple[str, str], list[str]] = {}
        for sector in (*subject.summary.sectors, *subject.summary.sinks):
            for name in subject.amount(year, [sector]).methods:
                method = next((each for each in METHODS[sector].values() if each.label.ja == name), None)
                about = _about(method) if method else ""
                is_given = method is not None and method.id in (PUBLISHED, OWN_FIGURE)
                if is_given or not (formulas := list(formulas_of(self._steps(year, [sector])))):
                    without.setdefault((name, about), []).append(sector)
                    continue
                paper.write("Heading 3", f"{words.names([sector])}：{name}")
                paper.say(about, f"根拠はマニュアルの{method.reference}です。" if method and method.reference else "")
                self._lines(formulas)
                paper.notes(f"マニュアルとの違い：{each}" for each in (method.departures if method else ()))
        for (name, about), sectors in without.items():
            paper.write("Heading 3", name)
            paper.say(about, f"対象は、{words.names(sectors)}です。")
            for sector in sectors if name == METHODS[sectors[0]][PUBLISHED].label.ja else ():
                if standard := standard_method(sector):
                    cited = f"（マニュアル {standard.reference}）" * bool(standard.reference)
                    self._lines([f"{words.names([sector])}：{_about(standard)}{cited}"])
        if subject.has_plan:
            paper.write("Heading 3", "将来推計・目標・対策")
            self._lines(self._plan_formulas())

    def _plan_formulas(self) -> list[str]:
        outcome = self.subject.outcome
        kinds = {measure.kind for measure in outcome.choices.measures}
        return [
            "BAU排出量 ＝ 現状年度の排出量 × (目標年度の活動量 ÷ 現状年度の活動量)"
            + " − 電気の排出係数の低減による削減量" * bool(outcome.figure("bau.grid_effect")),
            "基準年度比の削減率 ＝ 1 − 目標排出量 ÷ 基準年度の排出量"
            if outcome.choices.sinks.accounting == "separate"
            else "基準年度比の削減率 ＝ 1 − (目標排出量 − 吸収量) ÷ 基準年度の排出量",
            *["対策の削減量 ＝ 導入ポテンシャル × 導入率の増分 × 削減量原単位"] * ("unit" in kinds),
            *["対策の削減量 ＝ エネルギー使用量 × 導入率の増分 × エネルギー削減率 × 排出係数"] * ("rate" in kinds),
            *["発電電力量 ＝ 設備容量 × 1年の時間数 × 設備利用率"] * bool(outcome.figure("renewables.generation")),
        ]

    def _lines(self, formulas: Sequence[str]) -> None:
        for formula in formulas:
            self.paper.write("算定式", formula)

    def _factors(self) -> None:
        paper, subject, run = self.paper, self.subject, self.subject.plan.run
        paper.section("係数と設定値")
        earlier = "、".join(f"{year}年度は「{name}」" for year, name in sorted(run.earlier_editions.items()))
        paper.say(
            f"算定にはKuiki {subject.plan.kuiki_version or kuiki.__version__}と、",
            f"係数の版「{run.edition.name}」を用いました。",
            f"ただし、{earlier}の版によります。" * bool(earlier),
            f"地球温暖化係数は、IPCC{GWP_SETS[run.gwp_set].ja}です。",
        )
        if rows := list(_families(self._inputs([subject.current_year]))):
            used_by = f"{subject.current_year}年度の推計{'と計画の数値' * subject.has_plan}"
            paper.say(f"{used_by}に用いた値は", NEXT_TABLE, "のとおりです。")
            paper.table("係数と設定値", ["名称", "値", "出典"], rows, (58, 72, 40), words=range(3))

    def _sources(self) -> None:
        found: dict[tuple[str, str], set[int]] = {}
        others = (step for root in self.subject.cited for step in root.inputs() if step.value is not None)
        for step in [*self._inputs(self.subject.years), *others]:
            if step.origin and step.origin.id.startswith("data:"):
                _, name, _, year, _ = step.origin.id.split(":", 4)
                indicator = INDICATORS.get(name)
                # The source that staff typed for a facility's return may be that facility's name.
                source = "事業所からの報告等（個別の値は非公表）" if step.origin.confidential else step.origin.source
                key = str(indicator.label if indicator else step.label), _short(str(source or "出典の記録なし"))
                found.setdefault(key, set()).add(int(year))
        self.paper.section("統計等の出典")
        self.paper.say("推計に用いた統計等は", NEXT_TABLE, "のとおりです。")
        rows = [[name, year_names(years), source] for (name, source), years in found.items()]
        self.paper.table("統計等の出典", ["データ", "年度", "出典"], rows, (56, 38, 76), words=range(3))


def _about(method: Method) -> str:
    """A description's later sentences are advice on choosing the method."""
    if method.id == OWN_FIGURE:
        return "過去の計画や独自の調査で把握した値を用います。"
    return method.description.ja.partition("。")[0] + "。"


def _short(source: str) -> str:
    """With no edition, which is said once, and no file name."""
    for name in PUBLICATIONS:
        source = source.replace(PUBLICATIONS[name].ja, _MANUAL if name == "manual" else SHORT_TITLES[name].ja)
    return re.sub(r"（(係数の版：[^（）]*|[^（）]*\.(xlsx?|csv|zip))）", "", source)


def _family(step: Step) -> tuple[str, str]:
    """A factor is called `table：row` or `table（row）`, and what staff set for a measure `what（measure）`."""
    label = str(step.label)
    if members := [member_name(*each) for each in step.place if each[0] == SECTOR.name and not _is_factor(step)]:
        return label, members[0]
    if (parts := re.fullmatch("([^（）：]+)（(.+)）", label)) and "）" not in parts[2].partition("（")[0]:
        return (parts[1], parts[2]) if _is_factor(step) else (parts[2], parts[1])
    parts = re.fullmatch("((?:[^（）：]|（[^（）]*）)+)：(.+)", label)
    return (parts[1], parts[2]) if parts else (label, "")


def _is_factor(step: Step) -> bool:
    return step.origin is not None and step.origin.kind != "assumption"


def _families(inputs: Iterable[Step]) -> Iterator[tuple[str, str, str]]:
    """Name, values and source. Factors of one table, such as `単位発熱量：軽油` and `単位発熱量：灯油`, share a row."""
    found: dict[tuple[str, str], dict[tuple[str, str], dict[str, set[int]]]] = {}
    for step in inputs:
        if step.origin and step.origin.kind in ("factor", "own_factor", "assumption"):
            source = step.origin.source or ("独自の値" if _is_factor(step) else "本計画の設定値")
            family, member = _family(step)
            values = found.setdefault((family, _short(str(source))), {}).setdefault((member, str(step.label)), {})
            values.setdefault(amount(step), set()).update(year for axis, year in step.place if axis == YEAR)
    for (family, source), members in found.items():
        whole = next(iter(members))[1]
        is_alone = len(members) == 1 and whole != family
        written = [
            f"{member * (not is_alone)} {value}".strip() + f"（{year_names(years)}）" * bool(years and len(values) > 1)
            for (member, _), values in members.items()
            for value, years in values.items()
        ]
        if len(written) > MOST_VALUES and source.startswith(_MANUAL):
            written = [f"出典の表のうち{len(written)}個の値（全て算定ブックに掲載）"]
        yield whole if is_alone else family, "、".join(written), source


def _examples(told: Explanation) -> Iterator[Explanation]:
    """Each step with a formula, but of parts that are alike only the largest."""
    is_bare_sum = re.fullmatch("(小計| ＋ )+", told.formula) or (told.title == "小計" and not told.numbers)
    if told.formula and not is_bare_sum:
        yield told
    alike: dict[str, Explanation] = {}
    for part in sorted(told.parts, key=lambda part: -abs(part.value or 0)):
        alike.setdefault(part.title.partition("（")[0], part)
    for part in alike.values():
        yield from _examples(part)


def formulas_of(roots: Sequence[Step]) -> Iterator[str]:
    """The first few formulas. Those that rest on a facility's return have no numbers, nor its name."""
    secret = [step for root in roots for step in root.inputs() if step.origin and step.origin.confidential]
    names = {str(member) for step in secret for axis, member in step.place if axis == FACILITY}
    for root in sorted(roots, key=lambda root: -abs(root.value or 0))[:MOST_GASES]:
        found = (told for told in _examples(describe(root)) if not any(n in told.title + told.formula for n in names))
        for told in islice(found, MOST_FORMULAS // min(len(roots), MOST_GASES)) if root.value else ():
            numbers = "" if secret else f"\n＝ {told.numbers} ＝ {told.shown}" if told.numbers else f" ＝ {told.shown}"
            yield f"{told.title} ＝ {re.sub('次の(?=[0-9]+項目)', '', told.formula)}{numbers}"

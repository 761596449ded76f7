"""The explanation of a stored figure, worked out again from its run's pins."""

import math
from dataclasses import dataclass, replace

from kuiki.formulas import AREA, YEAR, Key, Step, explain, total
from kuiki.formulas.display import format_number
from kuiki.formulas.explanation import title_of, where
from kuiki.inventory.methods.catalogue import INDICATORS, Carry, Indicator, Presence, Statistic
from kuiki.inventory.methods.evaluation import TOTAL, Evaluation
from kuiki.inventory.methods.indicators import POPULATION
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import Method
from kuiki.inventory.models import Run
from kuiki.inventory.runs import figures_of, kept_evaluation
from kuiki.inventory.summary import Amount, Summary
from kuiki.labels import Label, UserError

NOT_IN_RUN = Label(
    "この現況推計には{year}年度のその値がありません。", "This inventory has no such figure for FY{year}."
)
DIFFERS = Label(
    "保存されている値は{stored} t-CO₂eです。Kuiki {version}で計算した後に算定式が修正されたため、"
    "下の説明とは一致しません。再計算すると一致します。",
    "The stored figure is {stored} t-CO₂e. A formula has been corrected since Kuiki {version} computed it, so the "
    "explanation below differs. Computing again makes them agree.",
)
OWN_FACTORS = Label("この数値は独自の係数を使っています：{names}", "This number uses factors of your own: {names}")
PER_PERSON = Label("1人当たり排出量", "Emissions per person")
CHANGE = Label("{name}の増減率（{year}年度比）", "{name}: change since FY{year}")
IN_BOTH_YEARS = Label("{name}（両年度とも推計した部門）", "{name} (sectors estimated in both years)")


@dataclass(frozen=True)
class Lack:
    """An input that is missing, and where it can be had."""

    title: str
    where: str = ""
    statistic: Statistic | None = None
    note: Label | None = None
    others: int = 0  # further areas that lack the same input
    origin: str = ""  # its `Origin.id`, which says where to enter it
    is_optional: bool = False  # one of several lists, of which staff fill in those that apply


@dataclass(frozen=True)
class Explained:
    step: Step
    stored: Amount
    evaluation: Evaluation
    warning: Label | None


def explain_figure(
    run: Run, year: int, sectors: list[str] | None = None, *, gas: str | None = None, label: Label = TOTAL
) -> Explained:
    """One sector, one of its gases, several sectors under `label`, or by default the total."""
    stored = Summary(figures_of(run, year)).amount(year, sectors)
    if gas and sectors and len(sectors) == 1:
        stored = Amount(tuple(figure for figure in stored.figures if figure.gas == gas))
    if not stored.figures:
        raise UserError(NOT_IN_RUN, year=year)
    # Over all the run's years, as a method may interpolate between them.
    evaluation = kept_evaluation(run)
    if sectors and len(sectors) == 1:
        result = evaluation.sector(sectors[0])
        quantity = result.gases[gas].co2e if gas else result.estimated_co2e
    else:
        quantity = evaluation.total(list(dict.fromkeys(figure.sector for figure in stored.figures)), label)
    step = explain(quantity, year=year)
    agrees = (step.value is None) == (stored.value is None) and math.isclose(
        step.value or 0, stored.value or 0, rel_tol=1e-9, abs_tol=1e-9
    )
    warning = None if agrees else DIFFERS.format(stored=format_number(stored.value), version=run.kuiki_version)
    return Explained(step, stored, evaluation, warning)


def explain_method(run: Run, year: int, sector: str, method: str) -> Explained:
    """What one method gives with the run's data, in force or not."""
    if year not in run.years:
        raise UserError(NOT_IN_RUN, year=year)
    evaluation = kept_evaluation(run)
    return Explained(explain(evaluation.sector(sector, method).estimated_co2e, year=year), Amount(()), evaluation, None)


def explain_per_person(run: Run, year: int) -> Explained:
    whole = explain_figure(run, year)
    per_person = whole.evaluation.total() / whole.evaluation.data.local(POPULATION)
    return replace(whole, step=explain(per_person.named(PER_PERSON), year=year))


def explain_change(run: Run, base_year: int, year: int, sectors: list[str] | None, label: Label) -> Explained:
    """Over the sectors and gases that both years cover, as `Summary.change` is."""
    summary, later = Summary(figures_of(run)), explain_figure(run, year, sectors, label=label)
    before = summary.amount(base_year, sectors)
    common = before.covered & later.stored.covered
    if not common:
        raise UserError(NOT_IN_RUN, year=base_year)
    parts = [later.evaluation.sector(each.sector).gases[each.gas].co2e for each in before.within(common).figures]
    same_coverage = before.covered == later.stored.covered
    amount = total(parts).named(label if same_coverage else IN_BOTH_YEARS.format(name=label))
    start = amount.pick(year=base_year)
    change = (amount - start) / (start if (start.at() or 0) >= 0 else -start)
    return replace(later, step=explain(change.to("%").named(CHANGE.format(name=label, year=base_year)), year=year))


def own_factors(step: Step) -> Label | None:
    """The area's own factors that a number rests on, which would otherwise show only deep in its explanation."""
    origins = (each.origin for each in step.inputs() if each.value is not None)
    names = list(dict.fromkeys(origin.label for origin in origins if origin and origin.kind == "own_factor"))
    return OWN_FACTORS.format(names=Label.join(names, "、", "; ")) if names else None


def lacking(explained: Explained, sector: str, method: Method | None) -> list[Lack]:
    """Why a number, or a gas of one sector, is not estimated."""
    if method is None:
        return lacks_among(explained.step.missing())
    return lacks_of(explained.evaluation, sector, method, dict(explained.step.place)[YEAR])


def lacks_of(evaluation: Evaluation, sector: str, method: Method, year: int) -> list[Lack]:
    step = explain(evaluation.sector(sector, method.id).co2e, year=year)
    causes, data = [] if step.key == Key.ABSENT else step.missing(), evaluation.data
    lists = _lists_of(data, sector, method, year)
    # A sum over an empty list has no input to follow, so the lists that the method reads are named in its place.
    followed = [cause for cause in causes if not _stands_for_a_list(cause, lists)]
    named = lacks_among(followed)
    if causes and len(followed) == len(causes):
        return named
    origins = {each: f"data:{each.id}:{data.areas[0]}:" for each in lists}
    to_begin = [
        Lack(str(each.label), statistic=each.statistic, origin=f"{origin}::", is_optional=not named)
        for each, origin in origins.items()
        if not any(lack.origin.startswith(origin) for lack in named)
    ]
    return to_begin + named or lacks_among(causes)


def _stands_for_a_list(cause: Step, lists: list[Indicator]) -> bool:
    if cause.origin:
        return not cause.origin.id and any(cause.origin.label == each.label for each in lists)
    return all(operand.value is None for operand in cause.used)


def _lists_of(data: Inputs, sector: str, method: Method, year: int) -> list[Indicator]:
    """The area's own lists that give a method something to work on. Shares and factors only follow from them."""
    local = dict.fromkeys(need.indicator for need in data.needs_of(sector, method.id).data if need.scope == "local")
    lists = [
        each
        for each in local
        if (each.additive or _is_standing_table(each))
        and (each.presence is not Presence.REQUIRED or any(axis.is_free for axis in each.breakdowns))
    ]
    # One list may serve several sectors, and so be filled for another.
    return [each for each in lists if not data.figures.rows(each, data.areas, (year,))] or lists


def _is_standing_table(indicator: Indicator) -> bool:
    """Entered once for all years, as a yield table is. No formula leads to one that is empty."""
    return indicator.carry is Carry.BOTH and indicator.unit != "%"


def lacks_among(causes: list[Step]) -> list[Lack]:
    by_title: dict[str, list[Step]] = {}
    for cause in causes:
        by_title.setdefault(title_of(cause), []).append(cause)
    lacks = []
    for title, (first, *others) in by_title.items():
        origin = first.origin.id if first.origin else ""
        kind, _, rest = origin.partition(":")
        statistic = INDICATORS[rest.partition(":")[0]].statistic if kind == "data" else None
        further = {dict(other.place).get(AREA) for other in others} - {dict(first.place).get(AREA)}
        lacks.append(Lack(title, where(first), statistic, first.note, len(further), origin))
    return lacks

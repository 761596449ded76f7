"""The `targets` section, with the way that staff chose for each year, and `comparison`, with every way."""

from collections.abc import Collection, Iterable, Sequence
from functools import reduce
from itertools import pairwise

from kuiki.formulas import YEAR, Quantity, interpolate, missing, stack, where_positive
from kuiki.inventory.methods.sink_accounting import NET, SEPARATE, count_sinks
from kuiki.labels import Label, UserError
from kuiki.plans.methods.bau import history_then
from kuiki.plans.methods.choices import NATIONAL_BASE_YEAR
from kuiki.plans.methods.outcome import Section
from kuiki.plans.methods.paths import WAYS, sector_path, total_path
from kuiki.plans.methods.sinks import EXPECTED, counted_removals, expected_removals
from kuiki.plans.methods.workings import Workings, section

METHOD = "method"
NO_TARGET = Label("{year}年度の目標（{way}）：{why}", "Target for FY{year} ({way}): {why}")
TARGET = Label("目標排出量", "Target emissions")
REDUCTION = Label("基準年度比の削減率", "Reduction against the base year")
AGAINST_2013 = Label("2013年度比の削減率", "Reduction against FY2013")
CUMULATIVE = Label("基準年度からの累積排出量", "Cumulative emissions from the base year")
SHARED_OUT = Label(
    "総量で決めた目標の部門別の値は、どの部門も同じ率で減らすとした目安です。",
    "Where a target is set for the total, its figures by sector are a guide that cuts each at the same rate.",
)
NATIONAL_BASE = Label(
    "国の目標は2013年度比のため、2013年度の排出量に当てはめています。",
    "The national targets are against FY2013, so they are applied to the emissions of FY2013.",
)
JUDGED_NET = Label(
    "目標の達成は「吸収量を差し引いた排出量」の値で評価します。削減率は参考です。",
    "The target is judged by emissions net of removals, in tonnes. Its rates are for reference.",
)
ABOVE_BAU = Label(
    "{year}年度の目標はBAU以上で、追加の対策がなくても達成する見込みです。より高い目標を検討してください。",
    "The target for FY{year} is no lower than BAU, so it takes no measures at all. Consider a higher one.",
)
RISING = Label(
    "{year}年度の目標排出量が、その前の目標または基準年度より多くなっています。方法や削減率を確認してください。"
    "削減率は、▲やマイナスを付けずに入力します。",
    "The target for FY{year} allows more emissions than the one before it, or the base year. Check its way and rates: "
    "a reduction is typed with no minus sign.",
)
ABOVE_CURRENT = Label(
    "{year}年度の目標排出量は現状年度の排出量以上で、すでに達成しています。より高い目標を検討してください。",
    "The target for FY{year} is no lower than current emissions, so it is already met. Consider a higher one.",
)
GROSS_ZERO = Label(
    "国の2050年の目標は、吸収量を差し引いた「実質ゼロ」です。この計画は吸収量を目標に含めていないため、排出量そのものを0としています。"
    "「吸収源」のタブで変更できます。",
    "The national goal for 2050 is zero net of removals. This plan does not count removals, so its emissions "
    "themselves go to zero. The Sinks tab changes that.",
)
PASSED = Label(
    "{year}年度はすでに実績のある年度です。これからの目標には、現状年度より後の年度を選んでください。",
    "FY{year} already has actual figures. For a target still to come, choose a year after the current year.",
)


def cumulative(work: Workings, yearly: Quantity) -> Quantity:
    """From the base year to each target year, both included."""
    return stack(YEAR, {y: yearly.pick(year=range(work.base_year, y + 1)).sum(YEAR) for y in work.target_years})


def _counted(work: Workings, emissions: Quantity) -> Quantity:
    removals = counted_removals(work)
    if removals is None:
        return emissions
    return count_sinks(work.choices.sinks.accounting, emissions, -removals.pick(year=emissions.axes[YEAR])).assessed


def _reduction(emissions: Quantity, reference: Quantity) -> Quantity:
    return (1 - emissions / reference).to("%")


def _stretches(work: Workings, out: Section) -> list[tuple[str, Sequence[int]]]:
    """The years in which the plan follows each target's way. Where the way changes, only the target year is taken."""
    stretches: list[tuple[str, Sequence[int]]] = []
    for year in work.target_years:
        way = WAYS[work.choices.method_for(year)]
        try:
            if total_path(work, way.id).at(year=year) is None:
                raise UserError(way.no_answer)
        except UserError as error:
            out.tell("problem", NO_TARGET.format(year=year, way=way.label, why=error.message), str(year))
            continue
        previous, years = stretches[-1] if stretches else (way.id, [work.base_year])
        stretches.append((way.id, range(years[-1] + 1, year + 1) if previous == way.id else [year]))
    return stretches


def _joined(work: Workings, history: Quantity, pieces: Iterable[Quantity], unset: Collection[int]) -> Quantity:
    """From the base year through the pieces, with straight lines over the gaps.

    A target that is `unset` stays missing, and so does the path up to it: a line past it would pass for its figure.
    """
    years = range(work.base_year, work.target_years[-1] + 1)
    path = interpolate(reduce(Quantity.otherwise, pieces, history.pick(year=[work.base_year])), years)
    if not unset:
        return path
    lost = {
        year for a, b in pairwise([work.base_year, *work.target_years]) if b in unset for year in range(a + 1, b + 1)
    }
    return path.pick(year=[year for year in years if year not in lost]).pick(year=years).required()


@section("targets", order=40)
def targets(work: Workings, out: Section) -> None:
    years, base = work.target_years, work.need("inventory.base")
    ways = [WAYS[work.choices.method_for(year)] for year in years]
    out.facts |= {
        "years": years,
        "methods": {str(year): way.id for year, way in zip(years, ways, strict=True)},
        "method_labels": {way.id: [way.label.ja, way.label.en] for way in ways},
        "sink_accounting": work.choices.sinks.accounting,
    }
    stretches = _stretches(work, out)
    if not stretches:
        return
    counted_removals(work)  # a target that counts removals has no figure without them
    unset = set(years) - {stretch[-1] for _, stretch in stretches}
    sectors = (sector_path(work, way).pick(year=stretch) for way, stretch in stretches)
    yearly = _joined(work, work.need("inventory.by_sector"), sectors, unset)
    totals = (total_path(work, way).pick(year=stretch) for way, stretch in stretches)
    whole = _joined(work, work.need("inventory.total"), totals, unset)
    yearly = out.add("path_by_sector", yearly, Label("部門・分野別の目標排出量", "Target emissions by sector"))
    emissions = out.add("emissions", whole.pick(year=years), TARGET)
    whole = out.add("path", whole, TARGET)
    removals = expected_removals(work)
    if removals is not None:
        removals = out.add("removals", removals.pick(year=years), EXPECTED)
        out.add("net", emissions - removals, Label("吸収量を差し引いた排出量", "Emissions net of removals"))
    counted = _counted(work, emissions)
    out.add("reduction", _reduction(counted, base), REDUCTION)
    out.add("reduction_2013", _reduction(counted, work.need("inventory.fy2013")), AGAINST_2013)
    out.add("cut", base - counted, Label("基準年度からの削減量", "Cut from the base year"))
    out.add("cumulative", cumulative(work, whole), CUMULATIVE)
    by_sector, base_by_sector = yearly.pick(year=years), work.need("inventory.by_sector").pick(year=work.base_year)
    out.add("reduction_by_sector", _sector_reduction(by_sector, base_by_sector), REDUCTION)
    if bau := work.outcome.figure("bau.by_sector"):
        below = work.need("bau.total").pick(year=years) - emissions
        out.add("below_bau", below, Label("BAUから必要な削減量", "Cut needed from BAU"))
        against = Label("BAU比の削減率", "Reduction against BAU")
        out.add("reduction_bau", _reduction(emissions, work.need("bau.total").pick(year=years)), against)
        out.add("reduction_bau_by_sector", _sector_reduction(by_sector, bau.quantity.pick(year=years)), against)
    if work.choices.sinks.accounting == NET:
        out.tell("note", JUDGED_NET)
    if work.choices.sinks.accounting == SEPARATE and emissions.at(year=years[-1]) == 0:
        out.tell("note", GROSS_ZERO)
    if not all(way.by_sector for way in ways):
        out.tell("note", SHARED_OUT)
    if work.base_year != NATIONAL_BASE_YEAR and any(way.id.startswith("national") for way in ways):
        out.tell("note", NATIONAL_BASE)
    _warn(work, out)


def _sector_reduction(emissions: Quantity, reference: Quantity) -> Quantity:
    nothing_to_cut = missing(
        "%", Label("比べる排出量が0のため、削減率はありません", "No rate, as there is nothing to cut")
    )
    return where_positive(reference, _reduction(emissions, reference), nothing_to_cut)


def _warn(work: Workings, out: Section) -> None:
    before = work.need("inventory.base").at() or 0
    for year in work.target_years:
        allowed = out["emissions"].at(year=year)
        if allowed is None:
            continue
        if year <= work.current_year:
            out.tell("warning", PASSED.format(year=year))
        elif "below_bau" in out and (out["below_bau"].at(year=year) or 0) <= 0:
            out.tell("warning", ABOVE_BAU.format(year=year))
        elif "below_bau" not in out and allowed >= (work.need("inventory.current").at() or 0):
            out.tell("warning", ABOVE_CURRENT.format(year=year))
        if allowed > before * (1 + 1e-9):
            out.tell("warning", RISING.format(year=year))
        before = allowed


@section("comparison", order=50)
def comparison(work: Workings, out: Section) -> None:
    """A way that cannot be used is a note here, not a problem: the plan does not rest on it."""
    base, totals = work.need("inventory.base"), {}
    for way in WAYS.values():
        if way.id.startswith("prefecture") and not work.basis.data.is_municipality:
            continue
        try:
            totals[way.member] = total_path(work, way.id)
        except UserError as error:
            out.tell("note", error, way.id)
            continue
        if any(totals[way.member].at(year=year) is None for year in work.target_years):
            out.tell("note", way.no_answer, way.id)
    if work.outcome.figure("bau.total"):
        yearly = history_then(work, work.need("bau.total"), "inventory.total")
        out.add("bau_cumulative", cumulative(work, yearly), Label("BAUの累積排出量", "Cumulative BAU emissions"))
    if not totals:
        return
    paths = out.add("paths", stack(METHOD, totals), TARGET)
    emissions = out.add("emissions", stack(METHOD, totals).pick(year=work.target_years), TARGET)
    counted = _counted(work, emissions)
    out.add("reduction", _reduction(counted, base), REDUCTION)
    out.add("reduction_2013", _reduction(counted, work.need("inventory.fy2013")), AGAINST_2013)
    out.add("cumulative", cumulative(work, paths), CUMULATIVE)

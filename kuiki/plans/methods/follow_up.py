"""Each year: what was emitted against the adopted path, and what the target now takes."""

from collections.abc import Mapping

from kuiki.formulas import YEAR, Quantity, constant, missing, stack, where_positive
from kuiki.inventory.methods.sectors import SECTOR
from kuiki.labels import Label, UserError
from kuiki.plans.methods.basis import Basis, sector_names, typed
from kuiki.plans.methods.outcome import Outcome, Section

# Followed up as a measure is. No measure's id has a colon.
RENEWABLES = ":renewables"
ON_TRUST = "removals"
VERDICTS = {
    "achieved": Label("目標を達成しました", "The target was met"),
    "missed": Label("目標に届きませんでした", "The target was missed"),
    "unknown": Label("目標年度の実績がないため判定できません", "The target year has no figure to judge by"),
    "ahead": Label("すでに目標の水準に達しています", "Already at the target's level"),
    "in_reach": Label("これまでのペースで目標に届きます", "In reach at the pace so far"),
    "needs_more": Label("これまでのペースでは目標に届きません", "Out of reach at the pace so far"),
}
OTHER_GWP = Label(
    "計画と現在の排出量で地球温暖化係数が異なるため、比べられません。現況推計の設定を{gwp}に戻すか、計画を改定してください。",
    "The plan and today's inventory use different GWP sets. Set the inventory back to {gwp}, or revise the plan.",
)
NOTHING_YET = Label(
    "基準年度より後に、計画の全部門がそろった年度がありません。「データ」のページで新しい年度を取り込んでください。",
    "No year after the base year has figures for all the plan's sectors. Load a newer year on the Data page.",
)
INCOMPLETE = Label(
    "{year}年度は{sectors}が未推計のため、合計を評価していません。", "FY{year} has no total, as it lacks: {sectors}."
)
RECALCULATED = Label(
    "基準年度の排出量が、策定時から{change:+.1f}%再計算されています。目標は策定時のままです。差が大きい場合は改定を検討してください。",
    "The base year has been recalculated by {change:+.1f}% since adoption. The target stays as adopted; "
    "if the difference matters, revise the plan.",
)
NO_REMOVALS = Label(
    "{year}年度の吸収量が未推計のため、計画どおりの吸収があるものとして判定しています。",
    "Removals are not estimated for FY{year}, so the targets are judged as if they were as planned.",
)
NO_CUT = Label(
    "目標が基準年度の排出量以上のため、達成率はありません", "No share, as the target is not below the base year"
)
SAME_DATA = Label(
    "策定時の現状年度（{year}年度）より新しい実績はまだありません。",
    "There are no figures yet after FY{year}, the plan's current year.",
)


def follow_up(
    plan: Outcome, basis: Basis, indicators: Mapping[str, Mapping[int, float]] | None = None, year: int | None = None
) -> Section:
    """`basis` is today's inventory; `indicators` are the measures' actual values by id and year.

    It judges `year`, by default the latest that has all the plan's sectors.
    """
    out = Section()
    for measure, values in (indicators or {}).items():
        _indicator(plan, out, measure, values)
    try:
        _emissions(plan, basis, out, year)
    except UserError as error:
        out.tell("problem", error)
    return out


def _emissions(plan: Outcome, basis: Basis, out: Section, year: int | None) -> None:
    if problems := plan["inventory"].problems or plan["targets"].problems:
        raise UserError(problems[0].text)
    scope, targets = plan["inventory"].facts, plan["targets"]
    if scope["gwp_set"] != basis.data.choices.gwp_set:
        raise UserError(OTHER_GWP, gwp=scope["gwp_set"])
    base_year, sectors = scope["base_year"], targets["path_by_sector"].axes[SECTOR.name]
    lacking = {
        each: [str(sector) for sector in sectors if sector not in found]
        for each, found in basis.estimated.items()
        if base_year <= each <= (year or each)
    }
    complete = [each for each, gaps in lacking.items() if not gaps and each > base_year]
    if not complete:
        raise UserError(NOTHING_YET)
    latest, years = complete[-1], list(lacking)
    out.facts |= {"year": latest, "years": complete}
    for each in years:
        if each > latest and 0 < len(lacking[each]) < len(sectors):
            out.tell("note", INCOMPLETE.format(year=each, sectors=sector_names(lacking[each])))
    if latest <= scope["current_year"] and year is None:
        out.tell("note", SAME_DATA.format(year=scope["current_year"]))

    actual = basis.emissions.pick(year=years, sector=sectors)
    actual = out.add("actual_by_sector", actual, Label("部門・分野別の実績", "Actual emissions by sector"))
    planned = targets["path_by_sector"].quantity.pick(year=years)
    planned = out.add("planned_by_sector", planned, Label("部門・分野別の計画値", "Planned emissions by sector"))
    over = Label("計画値との差（プラスは超過）", "Above the path (negative if below)")
    out.add("deviation_by_sector", actual - planned, over)
    whole = out.add("actual", actual.sum(SECTOR.name), Label("排出量の実績", "Actual emissions"))
    path = out.add("planned", targets["path"].quantity.pick(year=years), Label("計画値", "Planned emissions"))
    out.add("deviation", whole - path, over)
    base = plan["inventory"]["base"].quantity
    out.add("reduction", (1 - whole / base).to("%"), Label("基準年度比の削減率", "Reduction against the base year"))
    change = (whole.pick(year=base_year) / base - 1).to("%").at()
    if change is not None and abs(change) >= 0.05:
        out.tell("warning", RECALCULATED.format(change=change))

    # A year that lacks one of the plan's sinks has no total of removals.
    wanted = set(scope["sinks"])
    sinks = {y: found for y in years if y <= latest and (found := basis.sinks_in(y)) and wanted <= set(found)}
    if sinks:
        out.add(
            "removals", basis.removals(sinks[max(sinks)]).pick(year=years), Label("吸収量の実績", "Actual removals")
        )
    allowed = targets["emissions"].quantity
    if targets.facts["sink_accounting"] != "separate":
        removed = {y: basis.removals(found).pick(year=y) for y, found in sinks.items()}
        allowed = _with_actual_removals(out, targets, removed, latest)
    _reach(out, whole, base, allowed, base_year, latest)


def _with_actual_removals(out: Section, targets: Section, removed: Mapping[int, Quantity], latest: int) -> Quantity:
    """A target that has come is judged with its own year's removals. One still to come banks on no surplus."""
    planned, allowed, unknown = targets["emissions"].quantity, {}, set()
    for year in planned.axes[YEAR]:
        allowed[year], seen = planned.pick(year=year), min(year, latest)
        if seen not in removed:
            unknown.add(seen)
            continue
        surplus = removed[seen] - targets["removals"].quantity.pick(year=year)
        allowed[year] += surplus if year <= latest else surplus.at_most(0)
    for year in sorted(unknown):
        out.tell("note", NO_REMOVALS.format(year=year), ON_TRUST)
    return stack(YEAR, allowed).named(Label("吸収量の実績を反映した目標排出量", "Target, given the actual removals"))


def taken_on_trust(progress: Section) -> list[Label]:
    """What has to be said wherever the verdicts are."""
    return [notice.text for notice in progress.notices if notice.about == ON_TRUST]


def _reach(out: Section, actual: Quantity, base: Quantity, allowed: Quantity, base_year: int, latest: int) -> None:
    now = actual.pick(year=latest)
    pace = out.add("pace", (base - now) / (latest - base_year), Label("これまでの年平均削減量", "Yearly cut so far"))
    deviation = out["deviation"].at(year=latest)
    out.facts["on_path"] = None if deviation is None else deviation <= 0
    achieved = where_positive(base - allowed, ((base - now) / (base - allowed)).to("%"), missing("%", NO_CUT))
    out.add("achieved", achieved, Label("目標削減量に対する達成率", "Share of the target's cut achieved"))
    verdicts, needed, rates, projected = {}, {}, {}, {}
    for year in allowed.axes[YEAR]:
        target = allowed.pick(year=year)
        if year <= latest:
            over = (actual.pick(year=year) - target).at()
            verdicts[str(year)] = "unknown" if over is None else "missed" if over > 0 else "achieved"
            continue
        needed[year] = ((now - target) / (year - latest)).at_least(0)
        projected[year] = (now - pace * (year - latest)).at_least(0)
        if (target.at() or 0) > 0:  # no constant rate reaches zero
            rate = (1 - (target / now) ** (constant(1) / (year - latest))).to("%")
            rates[year] = where_positive(now - target, rate, constant(0, "%"))
        in_reach = "in_reach" if ((needed[year] - pace).at() or 0) <= 0 else "needs_more"
        verdicts[str(year)] = in_reach if needed[year].at() else "ahead"
    out.facts["verdicts"] = verdicts
    for name, figures, label in (
        ("needed", needed, Label("目標に必要な今後の年間削減量", "Yearly cut that the target now takes")),
        ("needed_rate", rates, Label("目標に必要な今後の年間削減率", "Yearly rate that the target now takes")),
        ("at_this_pace", projected, Label("これまでのペースが続いた場合の排出量", "Emissions at the pace so far")),
    ):
        if figures:
            out.add(name, stack(YEAR, figures), label)


def planned_indicator(measure: str) -> str:
    return "renewables.path" if measure == RENEWABLES else f"measures.indicator/{measure}"


def _indicator(plan: Outcome, out: Section, measure: str, values: Mapping[int, float]) -> None:
    planned = plan.figure(planned_indicator(measure))
    if planned is None or not values:
        return
    actual = typed(YEAR, values, str(planned.unit), Label("対策指標の実績", "Actual indicator"))
    out.add(f"indicator/{measure}", actual, Label("対策指標の実績", "Actual indicator"))
    share = (actual / planned.quantity.pick(year=actual.axes[YEAR])).to("%")
    out.add(f"indicator_share/{measure}", share, Label("計画値に対する達成率", "Share of the plan achieved"))

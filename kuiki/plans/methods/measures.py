"""The `measures` section: wedges, indicators, costs, and the gap that is left."""

from dataclasses import replace

from kuiki.formulas import YEAR, Quantity, constant, refuse_where_positive, stack, where_positive
from kuiki.inventory.methods.sectors import SECTOR
from kuiki.labels import Label, UserError
from kuiki.plans.methods.basis import member
from kuiki.plans.methods.choices import Measure
from kuiki.plans.methods.curves import every_year
from kuiki.plans.methods.effects import amount, given, period, progress
from kuiki.plans.methods.outcome import Section
from kuiki.plans.methods.stacking import GRID, Stacked, about, effect_in_full, from_bau
from kuiki.plans.methods.workings import Workings, section

MEASURE = "measure"
ORDER = Label(
    "重複を避けるため、①電気の排出係数の低減、②電気・燃料それぞれへの対策、③部門全体への対策の順に適用します。"
    "同じ排出への対策は残りに対して効くものとして掛け合わせ、合計を単独の効果の比で各対策に割り振ります。",
    "So that nothing counts twice, the grid factor falls first, then come measures on electricity and on fuel, then "
    "those on a whole sector. Measures on the same emissions compound, and share the result by their effects alone.",
)
NOT_ENOUGH = Label(
    "この対策だけでは、対象の排出をすべてなくしても不足を埋められません。",
    "This measure alone cannot close the gap, even by removing all the emissions that it acts on.",
)
GRID_NOT_COUNTED = Label(
    "カタログの値は電気の排出係数0.25 kg-CO₂/kWhが前提です。"
    "排出係数の低減を見込まない場合、節電の効果は小さめに出ます。",
    "The catalogue's values assume a grid factor of 0.25 kg-CO₂/kWh. Without that fall, they understate what saving "
    "electricity cuts.",
)
NO_RISE = Label(
    "「{name}」は導入率が増えないため、削減量が0です。目標の導入率を入力してください。",
    "“{name}” cuts nothing, as its uptake does not rise. Enter the uptake that you aim at.",
)


@section("measures", order=60)
def measures(work: Workings, out: Section) -> None:
    out.facts["periods"] = {measure.id: list(period(work, measure)) for measure in work.choices.measures}
    stacked, bau = from_bau(work), work.need("bau.total")
    for text, measure_id in stacked.warnings:
        out.tell("warning", text, measure_id)
    remaining = out.add(
        "by_sector", stacked.remaining, Label("対策後の部門・分野別排出量", "After measures, by sector")
    )
    left = out.add("total", remaining.sum(SECTOR.name), Label("対策後の排出量", "Emissions after measures"))
    out.add("joint", bau - left, Label("対策による削減量の合計", "Joint effect of the measures"))
    current = work.need("inventory.current")
    so_far = Label("基準年度から現状年度までの増減", "Change from the base year to the current year")
    out.add("change_so_far", current - work.need("inventory.base"), so_far)
    out.add("bau_change", bau.pick(year=work.target_years) - current, Label("BAUによる増減", "Change under BAU"))
    if stacked.wedges:
        out.tell("note", ORDER)
        order = [GRID, *(measure.id for measure in work.choices.measures)]
        wedges = dict(sorted(stacked.wedges.items(), key=lambda pair: order.index(pair[0])))
        out.add("wedges", stack(MEASURE, wedges), Label("対策別の削減量（重複を除く）", "Wedge of each measure"))
        alone = out.add("alone", stack(MEASURE, stacked.alone), Label("対策別の削減量（単独）", "Effect alone"))
        out.add("overlap", alone.sum(MEASURE) - (bau - left), Label("重複として除いた量", "Overlap taken out"))
    if stacked.removals:
        out.add("removals", stack(MEASURE, stacked.removals), Label("対策による吸収量の増加", "Removals added"))
    counted = {str(name): (name, effect) for name, effect in (stacked.wedges | stacked.removals).items()}
    chosen = [measure for measure in work.choices.measures if measure.id in counted]
    if work.choices.grid.counted_in == "nowhere" and any(m.catalogue and m.carrier != "fuel" for m in chosen):
        out.tell("note", GRID_NOT_COUNTED)
    for measure in chosen:
        name = counted[measure.id][0]
        planned = (stacked.alone | stacked.removals)[name]
        if measure.kind != "entered":
            done = progress(work, measure, work.future, period(work, measure)[0] - 1)
            planned = (amount(measure) * done).to(amount(measure).unit)
        out.add(f"indicator/{measure.id}", planned, about(name, "対策指標の計画値", "planned indicator"))
        if measure.kind != "entered" and measure.uptake_to == measure.uptake_from:
            out.tell("warning", NO_RISE.format(name=name.label), measure.id)
            out.add(
                f"in_full/{measure.id}", _in_full(work, measure), about(name, "導入率100%での効果", "at full uptake")
            )
    if costs := {counted[m.id][0]: _cost(work, m, counted[m.id][1]) for m in chosen if m.cost is not None}:
        out.add("cost_per_tonne", stack(MEASURE, costs), Label("1t当たりの削減費用", "Cost per tonne"))
    try:
        _gap(work, out, stacked, chosen)
    except UserError as error:
        out.tell("warning", error)


def _in_full(work: Workings, measure: Measure) -> Quantity:
    """What there is to gain, for staff who have yet to choose a goal."""
    effect = effect_in_full(work, replace(measure, uptake_to=100.0), work.need("bau.by_sector"))
    return every_year(effect, work.future).pick(year=work.target_years)


def _cost(work: Workings, measure: Measure, effect: Quantity) -> Quantity:
    """Undiscounted: the cost over the tonnes that it cuts, both of the part that comes after the current year."""
    start, end = period(work, measure)
    if measure.lifetime is None:
        until = max(work.current_year, *work.target_years)
        tonnes = effect.pick(year=range(work.current_year, until + 1)).sum(YEAR)
    else:
        until = min(max(end, work.current_year), work.last_year)
        tonnes = effect.pick(year=until) * given(measure, measure.lifetime, "1", "効果が続く年数", "Lifetime")
    cost = given(measure, measure.cost, "yen", "費用", "Cost")
    if start <= work.current_year or end > until:
        cost *= progress(work, measure, work.future, work.current_year).pick(year=until)
    return cost / tonnes.named(Label("期間中の削減量の合計", "All the tonnes cut"))


def _gap(work: Workings, out: Section, stacked: Stacked, chosen: list[Measure]) -> None:
    """What the measures leave to do, and how much more of any one of them would do it."""
    years = work.target_years
    gap = out["total"].quantity.pick(year=years) - work.need("targets.emissions")
    gap = out.add(
        "gap", gap, Label("目標までの不足量（マイナスは超過達成）", "Gap to the target (negative if beyond it)")
    )
    if allowed := work.outcome.figure("targets.path_by_sector"):
        by_sector = out["by_sector"].quantity.pick(year=years) - allowed.quantity.pick(year=years)
        out.add("gap_by_sector", by_sector, Label("部門・分野別の目標までの不足量", "Gap to the target, by sector"))
    for measure in chosen:
        name = member(measure.id, measure.label)
        if name not in stacked.room:
            continue
        alone, acts_on, room = (each[name].pick(year=years) for each in (stacked.alone, stacked.acts_on, stacked.room))
        # The joint effect is linear in one measure's own effect, until that takes all that it acts on.
        more = (gap.at_least(0) / room * (acts_on - alone)).named(about(name, "追加で必要な単独の効果", "more effect"))
        if measure.kind != "entered":
            planned = out[f"indicator/{measure.id}"].quantity.pick(year=years)
            since = progress(work, measure, work.future, work.current_year).pick(year=years)
            more = (more / alone * (amount(measure) * since)).to(planned.unit)
        more = where_positive(gap, refuse_where_positive(more, gap - room, NOT_ENOUGH), constant(0, more.unit))
        out.add(f"to_close/{measure.id}", more, about(name, "不足を埋めるための追加量", "more to close the gap"))

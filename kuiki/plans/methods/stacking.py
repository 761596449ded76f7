"""All the measures together, with no double counting.

The order is fixed. First the grid factor falls, because the catalogue's values already assume that it has.
Then measures on electricity and on fuel each act on their own part of a sector, and last come measures on the
whole sector. Measures on the same emissions compound: two that would each halve them leave a quarter.
"""

from dataclasses import dataclass, field
from functools import reduce
from operator import mul

from kuiki.formulas import YEAR, Member, Quantity, constant, explain, total, where_positive
from kuiki.inventory.methods.sectors import SECTOR, SECTORS
from kuiki.labels import Label
from kuiki.plans.methods.basis import by_sector, member
from kuiki.plans.methods.bau import GRID_EFFECT, grid_effect
from kuiki.plans.methods.choices import Measure
from kuiki.plans.methods.curves import every_year
from kuiki.plans.methods.effects import full_effect, progress
from kuiki.plans.methods.workings import Workings

# No measure's id has a colon.
GRID = Member(":grid", "電気の排出係数の低減", "Fall of the grid factor")
INCOMPLETE = Label(
    "「{name}」は{missing}が未入力のため、削減量に含めていません。", "“{name}” is not counted until it has: {missing}."
)
OUTSIDE = Label(
    "「{name}」は、計画の対象でない{sector}の対策のため、削減量に含めていません。",
    "“{name}” is not counted, because the plan does not cover its sector, {sector}.",
)
# These work by making the grid's power cleaner.
THROUGH_THE_GRID = ("thermal_power_efficiency", "low_carbon_power", "renewable_power")
IN_GRID_FACTOR = Label(
    "「{name}」の効果は電気の排出係数の低減に含まれるため、重ねて削減量には含めていません。",
    "“{name}” is not counted again, because the fall of the grid factor already holds its effect.",
)
OWN_FACTOR = Label(
    "「{name}」に入力した排出係数が、低減後の電気の排出係数より大きいため、排出係数の低減と重複して数えています。"
    "空欄にすると、国の2030年度の想定を使います。",
    "The emission factor typed for “{name}” is above the grid factor after its fall, so part of its effect is counted "
    "twice. Leave it empty to use the national assumption for FY2030.",
)
CAPPED = Label(
    "「{name}」の効果が対象の排出量を上回るため、その排出量までとしています。導入量を確認してください。",
    "“{name}” would cut more than the emissions that it acts on, and is capped at them. Check its amount.",
)


@dataclass
class Stacked:
    """Every quantity is over the years. `room` is how much more would go if a measure took all that it acts on."""

    remaining: Quantity
    alone: dict[Member, Quantity] = field(default_factory=dict)
    wedges: dict[Member, Quantity] = field(default_factory=dict)
    acts_on: dict[Member, Quantity] = field(default_factory=dict)
    room: dict[Member, Quantity] = field(default_factory=dict)
    removals: dict[Member, Quantity] = field(default_factory=dict)
    warnings: list[tuple[Label, str]] = field(default_factory=list)


def stack_measures(work: Workings, start: Quantity, since: int) -> Stacked:
    """Apply every measure to `start`, which is over year and sector and stands as of the year `since`."""
    years = range(since, work.last_year + 1)
    result, after_grid = Stacked(start), start
    if work.choices.grid.counted_in == "measures":
        effect = grid_effect(work, start)
        result.alone[GRID] = result.wedges[GRID] = effect.sum(SECTOR.name).named(GRID_EFFECT)
        after_grid = start - effect
    left = {sector: after_grid.pick(sector=sector) for sector in work.sectors}
    grouped: dict[str, list[tuple[Measure, Member]]] = {}
    for measure in work.choices.measures:
        name, is_sink = member(measure.id, measure.label), SECTORS[measure.sector].kind == "sink"
        if measure.kind == "unquantified":
            continue
        if measure.catalogue in THROUGH_THE_GRID and work.choices.grid.counted_in != "nowhere":
            result.warnings.append((IN_GRID_FACTOR.format(name=name.label), measure.id))
            continue
        if measure.sector not in left and not is_sink:
            result.warnings.append((OUTSIDE.format(name=name.label, sector=SECTORS[measure.sector].label), measure.id))
            continue
        effect = effect_in_full(work, measure, start) * progress(work, measure, years, since)
        effect = effect.named(about(name, "単独の効果", "effect alone"))
        if effect.at(year=years[-1]) is None:
            result.warnings.append((_incomplete(measure, effect, years[-1]), measure.id))
        elif is_sink:
            result.removals[name] = effect
        else:
            result.alone[name] = effect
            if _ignores_the_fall(work, measure):
                result.warnings.append((OWN_FACTOR.format(name=name.label), measure.id))
            grouped.setdefault(measure.sector, []).append((measure, name))
    for sector, measures in grouped.items():
        left[sector] = _apply(result, left[sector], _parts(work, sector, start, left[sector]), measures)
    result.remaining = by_sector(left)
    return result


def effect_in_full(work: Workings, measure: Measure, start: Quantity) -> Quantity:
    """A saving stated in today's emissions shrinks with the grid factor, as far as it saves electricity."""
    sector = measure.sector
    before = _before_the_fall(work, start, sector) if sector in work.sectors else constant(0, start.unit)
    effect = full_effect(work, measure, before)
    is_in_emissions = measure.kind == "rate" and measure.energy_unit in ("%", "t-CO2")
    if not is_in_emissions or measure.carrier == "fuel" or not _falls_in(work, sector):
        return effect
    fall = work.need("grid.fall").otherwise(every_year(constant(0, "%"), start.axes[YEAR]))
    fall = fall if measure.carrier == "electricity" else fall * work.need("grid.share").pick(sector=sector)
    return effect * (1 - fall).named(Label("電気の排出係数の低減後に残る割合", "Share left once the grid factor falls"))


def _falls_in(work: Workings, sector: str) -> bool:
    grid = work.outcome["grid"]
    return "fall" in grid and sector in grid.facts["sectors"]


def _ignores_the_fall(work: Workings, measure: Measure) -> bool:
    saves_power = (measure.kind, measure.carrier) == ("rate", "electricity") and measure.energy_unit in ("kWh", "MWh")
    if not saves_power or measure.emission_factor is None or not _falls_in(work, measure.sector):
        return False
    fallen = work.need("grid.factor").to(f"t-CO2/{measure.energy_unit}").at(year=work.last_year) or 0
    return measure.emission_factor > fallen * (1 + 1e-9)


def _before_the_fall(work: Workings, start: Quantity, sector: str) -> Quantity:
    """A sector's part of `start` at the current grid factor, which a BAU that holds the fall no longer has."""
    bau = work.outcome.figure("bau.by_sector") if work.choices.grid.counted_in == "bau" else None
    if bau is None or start is not bau.quantity:
        return start.pick(sector=sector)
    current = work.need("inventory.by_sector").pick(year=work.current_year, sector=sector)
    return current * work.need("bau.index").pick(sector=sector)


def about(name: Member, japanese: str, english: str) -> Label:
    return Label(f"{name.label.ja}：{japanese}", f"{name.label.en}: {english}")


def _incomplete(measure: Measure, effect: Quantity, year: int) -> Label:
    lacking = [step.label for step in explain(effect, year=year).missing() if step.label]
    return INCOMPLETE.format(name=measure.label, missing=Label.join(lacking))


def _parts(work: Workings, sector: str, start: Quantity, after_grid: Quantity) -> dict[str, Quantity]:
    """The sector's emissions from electricity and from fuel; empty where that split is not known."""
    if sector not in work.outcome["grid"].facts.get("sectors", ()):
        return {}
    share = work.need("grid.share").pick(sector=sector)
    fuel = (_before_the_fall(work, start, sector) * (1 - share)).at_most(after_grid)
    return {
        "electricity": (after_grid - fuel).at_least(0).named(Label("電気由来の排出量", "Emissions from electricity")),
        "fuel": fuel.named(Label("電気以外の排出量", "Emissions other than from electricity")),
    }


def _apply(
    result: Stacked, whole: Quantity, parts: dict[str, Quantity], measures: list[tuple[Measure, Member]]
) -> Quantity:
    """One sector: fill in its measures' wedges, and return what it has left."""
    left, narrow = whole, []
    for carrier, part in parts.items():
        if names := [name for measure, name in measures if measure.carrier == carrier]:
            kept = _compound(result, names, part, part)
            left = left - part * (1 - kept)
            result.room |= dict.fromkeys(names, part * kept)
            narrow += names
    left = left.at_least(0)
    if names := [name for _, name in measures if name not in narrow]:
        kept = _compound(result, names, whole, left)
        left = left * kept
        result.room |= {name: result.room[name] * kept for name in narrow} | dict.fromkeys(names, left)
    return left


def _compound(result: Stacked, names: list[Member], acts_on: Quantity, left: Quantity) -> Quantity:
    """Each measure takes its share of `acts_on` out of `left`. Returns the fraction that they keep together."""
    zero, shares = constant(0), {}
    for name in names:
        share = where_positive(acts_on, result.alone[name] / acts_on, zero)
        if (result.alone[name].grid.values > acts_on.grid.values * (1 + 1e-9)).any():
            result.warnings.append((CAPPED.format(name=name.label), str(name)))
        shares[name] = share.at_most(1).named(about(name, "対象の排出量に対する割合", "share of what it acts on"))
        result.acts_on[name] = acts_on
    kept = reduce(mul, (1 - share for share in shares.values())).named(Label("対策後に残る割合", "Share that is left"))
    joint = (left * (1 - kept)).named(Label("重複を除いた効果の合計", "Joint effect"))
    together = total(shares.values())
    for name, share in shares.items():
        wedge = joint if len(names) == 1 else joint * where_positive(together, share / together, zero)
        result.wedges[name] = wedge.named(about(name, "重複を除いた効果", "effect with no double counting"))
    return kept


def from_bau(work: Workings) -> Stacked:
    return work.once("from_bau", lambda: stack_measures(work, work.need("bau.by_sector"), work.current_year))


def from_base(work: Workings) -> Stacked:
    def stack_up() -> Stacked:
        base = work.need("inventory.by_sector").pick(year=work.base_year)
        return stack_measures(work, every_year(base, work.years), work.base_year)

    return work.once("from_base", stack_up)


def added_removals(work: Workings) -> Quantity | None:
    """What measures add to the sinks. It needs no BAU."""
    if not any(SECTORS[measure.sector].kind == "sink" for measure in work.choices.measures):
        return None
    now = every_year(work.need("inventory.by_sector").pick(year=work.current_year), work.future)
    removals = stack_measures(work, now, work.current_year).removals
    return (
        total(removals.values()).named(Label("対策による吸収量の増加", "Removals that measures add"))
        if removals
        else None
    )

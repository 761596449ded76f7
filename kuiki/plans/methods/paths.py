"""The ways of setting a target in table 2-2. Each gives the emissions that it allows by year, in all or by sector.

A year that a way has no answer for is missing. A way that cannot be used at all raises the sentence that says why.
"""

from collections.abc import Callable
from dataclasses import dataclass

from kuiki.factors.gases import gas_group
from kuiki.formulas import YEAR, Member, Quantity, assumption, constant, interpolate, numbers, stack, total
from kuiki.inventory.methods.sectors import SECTOR, SECTORS
from kuiki.inventory.methods.sink_accounting import allowed_emissions
from kuiki.labels import Label
from kuiki.plans.methods import stacking
from kuiki.plans.methods.basis import by_sector, member, typed
from kuiki.plans.methods.bau import history_then
from kuiki.plans.methods.choices import NATIONAL_BASE_YEAR, NATIONAL_TARGET_YEAR, TOTAL, Rates, require
from kuiki.plans.methods.curves import every_year
from kuiki.plans.methods.sinks import counted_removals
from kuiki.plans.methods.workings import Workings

NATIONAL_TOTAL = "national_reduction/total"
LONG_TERM = Label("長期目標の削減率", "Long-term reduction")
REDUCTION = Label("目標削減率", "Target reduction")


@dataclass(frozen=True)
class Way:
    id: str
    label: Label
    description: Label
    no_answer: Label  # what to do about a year that it does not reach
    function: Callable[[Workings], Quantity]
    by_sector: bool

    @property
    def member(self) -> Member:
        return member(self.id, self.label)


WAYS: dict[str, Way] = {}
Function = Callable[[Workings], Quantity]
_AFTER_LONG_TERM = Label(
    "長期目標年度より後の値はありません。長期目標年度を延ばしてください。",
    "It ends at the long-term year. Make that year later.",
)
_NO_RATE = Label("この年度の削減率を入力してください。", "Enter the reduction for this year.")


def way(
    label: Label, description: Label, no_answer: Label, *, by_sector: bool = True
) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        WAYS[function.__name__] = Way(function.__name__, label, description, no_answer, function, by_sector)
        return function

    return register


def _allowed(work: Workings, way_id: str) -> Quantity:
    return work.once(("path", way_id), lambda: WAYS[way_id].function(work).pick(year=work.years))


def total_path(work: Workings, way_id: str) -> Quantity:
    return _allowed(work, way_id).sum_except(YEAR)


def sector_path(work: Workings, way_id: str) -> Quantity:
    """A path that is set for the total is shared among sectors as in the base year."""
    allowed = _allowed(work, way_id)
    if SECTOR.name in allowed.axes:
        return allowed
    base = work.need("inventory.by_sector").pick(year=work.base_year)
    return base * (allowed.named(Label("全体の目標排出量", "Target for the total")) / work.need("inventory.base"))


def _in_year(work: Workings, year: int, needed_by: Label) -> Quantity:
    emissions = work.need("inventory.by_sector").pick(year=year)
    require(
        emissions.sum(SECTOR.name).at() is not None,
        "{what}は{year}年度比ですが、その年度の排出量がそろっていません。{year}年度のデータを取り込むか、別の方法を選んでください。",
        "{what} is set against FY{year}, whose emissions are not all known. "
        "Load that year's data, or choose another way.",
        what=needed_by,
        year=year,
    )
    return emissions


def _from_base(work: Workings, points: Quantity, base: Quantity) -> Quantity:
    """Straight lines from the base year through the later points."""
    later = points.pick(year=[year for year in points.axes[YEAR] if year > work.base_year])
    return interpolate(every_year(base, [work.base_year]).otherwise(later), work.years)


def _with_removals(work: Workings, allowed: Quantity) -> Quantity:
    """Under a target for the total, counted removals make room for emissions."""
    removals = counted_removals(work)
    return allowed if removals is None else allowed_emissions(work.choices.sinks.accounting, allowed, -removals)


@way(
    Label("国の総量目標", "National total"),
    Label(
        "国の削減目標（2013年度比）をそのまま当てはめます。", "The national reduction against FY2013, applied as it is."
    ),
    Label(
        "国の目標は2050年度までです。別の方法を選んでください。",
        "The national targets end in FY2050. Choose another way.",
    ),
    by_sector=False,
)
def national_total(work: Workings) -> Quantity:
    """2-2 (2) 1)."""
    reference = _in_year(work, NATIONAL_BASE_YEAR, Label("国の目標", "The national target")).sum(SECTOR.name)
    rates = work.basis.keep(
        ("national rates", work.years), lambda: work.basis.data.factor(NATIONAL_TOTAL, years=work.years)
    )
    rates = rates.pick(year=[place[YEAR] for place, rate, _ in rates.cells() if rate is not None])
    points = reference.named(Label("2013年度の排出量", "Emissions in FY2013")) * (1 - rates)
    return _with_removals(work, _from_base(work, points, work.need("inventory.base")))


def national_group(sector: str, gas: str) -> str:
    """The row of table 2-3 or 2-4 that a sector's gas comes under."""
    group = gas_group(gas, SECTORS[sector].kind == "energy")
    if group == "energy_co2":
        # Waste used as fuel has no row of its own, so it takes that of all energy-origin CO2.
        return group if sector == "waste_as_fuel" else SECTORS[sector].group.id
    return "non_energy_co2" if group == "other_co2" else group


@way(
    Label("国の部門別・ガス別の目安", "National rates by sector and gas"),
    Label(
        "部門とガスごとの国の増減率を当てはめて合計します。区域の産業構造が反映されます。2030年度までです。",
        "The national rate for each sector and gas, added up, so that the area's own mix counts. Up to FY2030.",
    ),
    Label(
        "国の部門別の目安は2030年度までです。この年度には別の方法を選んでください。",
        "The national rates by sector end in FY2030. Choose another way for this year.",
    ),
)
def national_by_sector(work: Workings) -> Quantity:
    """2-2 (2) 2), figure 2-7."""
    _in_year(work, NATIONAL_BASE_YEAR, Label("国の目標", "The national target"))
    basis, name = work.basis, Label("{sector}の2030年度の排出量の目安", "Guide for FY2030: {sector}")

    def guide(sector: str) -> Quantity:
        parts = (
            amount * (1 + basis.factor(f"national_change/{national_group(sector, gas)}", NATIONAL_TARGET_YEAR))
            for gas, amount in basis.gases(sector, NATIONAL_BASE_YEAR).items()
        )
        return total(parts).named(name.format(sector=SECTORS[sector].label), "図2-7")

    guides = basis.keep(
        ("national guides", *work.sectors), lambda: by_sector({each: guide(each) for each in work.sectors})
    )
    base = work.need("inventory.by_sector").pick(year=work.base_year)
    return _from_base(work, every_year(guides, [NATIONAL_TARGET_YEAR]), base)


def _long_term(work: Workings) -> tuple[Quantity, Quantity, Quantity]:
    """The long-term reduction, the years to it, and the years since the base year along the way."""
    goal = work.choices.backcast
    require(
        goal.year > work.base_year,
        "長期目標年度が基準年度より後になっていません。長期目標年度を後にしてください。",
        "The long-term year is not after the base year. Make it later.",
    )
    # Constants, as they also decide which years there are: a workbook could not follow a change to either.
    base_year = constant(work.base_year, "1", Label.plain(str(work.base_year)))
    span = constant(goal.year, "1", Label.plain(str(goal.year))) - base_year
    elapsed = numbers(YEAR, range(work.base_year, goal.year + 1)) - base_year
    return assumption(goal.reduction, "%", LONG_TERM), span, elapsed


def _by_reduction(work: Workings, reduction: Quantity, reference: str) -> Quantity:
    return _with_removals(work, work.need("inventory.base") * (1 - reduction.to("%").named(REDUCTION, reference)))


@way(
    Label("バックキャスト（毎年一定量）", "Backcast, linear"),
    Label("長期目標まで毎年同じ量を減らします。", "The same amount less each year, down to the long-term goal."),
    _AFTER_LONG_TERM,
    by_sector=False,
)
def backcast_linear(work: Workings) -> Quantity:
    goal, span, elapsed = _long_term(work)
    return _by_reduction(work, goal * (elapsed / span), "2-2 (4) 1)")


@way(
    Label("バックキャスト（毎年一定率）", "Backcast, constant rate"),
    Label(
        "長期目標まで毎年同じ率で減らします。初めの削減が大きくなります。",
        "The same share less each year, so that the early cuts are the largest.",
    ),
    _AFTER_LONG_TERM,
    by_sector=False,
)
def backcast_constant_rate(work: Workings) -> Quantity:
    goal, span, elapsed = _long_term(work)
    require(
        work.choices.backcast.reduction < 100,
        "毎年一定率の削減では、排出量はゼロになりません。長期目標の削減率を100%未満（例：80%）にするか、毎年一定量の方法を選んでください。",
        "A constant rate never reaches zero. Make the long-term reduction less than 100%, such as 80%, "
        "or choose the linear backcast.",
    )
    yearly = (1 - (1 - goal) ** (1 / span)).to("%").named(Label("毎年の削減率", "Yearly reduction"))
    return _by_reduction(work, 1 - (1 - yearly) ** elapsed, "2-2 (4) 2)")


@way(
    Label("バックキャスト（独自の経路）", "Backcast, own path"),
    Label(
        "途中の年度の削減率を決め、長期目標まで直線でつなぎます。",
        "Straight lines through your waypoints to the long-term goal.",
    ),
    _AFTER_LONG_TERM,
    by_sector=False,
)
def backcast_own_path(work: Workings) -> Quantity:
    goal, chosen = _long_term(work)[0], work.choices.backcast
    require(
        chosen.waypoints and all(work.base_year < year < chosen.year for year in chosen.waypoints),
        "基準年度と長期目標年度の間の年度について、途中の削減率を入力してください。",
        "Enter waypoints: reductions for years between the base year and the long-term year.",
    )
    waypoints = typed(YEAR, chosen.waypoints, "%", Label("途中の削減率", "Reduction at a waypoint"))
    points = waypoints.otherwise(every_year(goal, [chosen.year]))
    return _by_reduction(work, _from_base(work, points, constant(0, "%")), "2-2 (4) 3)")


def _rated(work: Workings, reference: Quantity, rates: Rates, label: Label, source: str = "") -> dict[int, Quantity]:
    """Each sector's own rate, else that of the total, off `reference` in each year that has rates."""
    points = {}
    for year, given in sorted(rates.items()):
        lacking = [SECTORS[sector].label for sector in work.sectors if sector not in given]
        require(
            TOTAL in given or not lacking,
            "{year}年度について、全体の削減率か、残りの部門（{sectors}）の削減率を入力してください。",
            "For FY{year}, enter a reduction for the total or for the remaining sectors: {sectors}.",
            year=year,
            sectors=Label.join(lacking),
        )
        each = {sector: given[sector if sector in given else TOTAL] for sector in work.sectors}
        against = reference.pick(year=year) if YEAR in reference.axes else reference
        dated = Label("{year}年度の{name}", "{name}, FY{year}").format(year=year, name=label)
        points[year] = against * (1 - typed(SECTOR.name, each, "%", dated, source))
    return points


def _through(work: Workings, points: dict[int, Quantity]) -> Quantity:
    return _from_base(work, stack(YEAR, points), work.need("inventory.by_sector").pick(year=work.base_year))


def _prefecture_rates(work: Workings, rates: Rates) -> Rates:
    require(
        work.basis.data.is_municipality,
        "この方法は市区町村向けです。別の方法を選んでください。",
        "This way is for municipalities. Choose another.",
    )
    require(
        any(rates.values()),
        "都道府県の削減率がありません。都道府県がKuikiで計画を策定すると取り込めます。公表されている計画の値を入力することもできます。",
        "The prefecture's rates are not known. They come in when it adopts a plan in Kuiki, "
        "or you can type them from its published plan.",
    )
    return {year: given for year, given in rates.items() if given}


@way(
    Label("都道府県の目標（基準年度比）", "Prefecture's plan, against its base year"),
    Label("都道府県の計画の部門別の削減率を当てはめます。", "The reductions by sector of the prefecture's plan."),
    _NO_RATE,
)
def prefecture_against_base(work: Workings) -> Quantity:
    """2-2 (3)."""
    chosen = work.choices.prefecture
    rates = _prefecture_rates(work, chosen.against_base)
    reference = _in_year(work, chosen.base_year, Label("都道府県の目標", "The prefecture's target"))
    label = Label("都道府県の削減率（基準年度比）", "Prefecture's reduction against its base year")
    return _through(work, _rated(work, reference, rates, label, chosen.source))


@way(
    Label("都道府県の目標（BAU比）", "Prefecture's plan, against BAU"),
    Label(
        "都道府県の計画のBAU比の削減率を、区域のBAUに当てはめます。",
        "The prefecture's reductions against its BAU, applied to your own BAU.",
    ),
    _NO_RATE,
)
def prefecture_against_bau(work: Workings) -> Quantity:
    """2-2 (3)."""
    chosen = work.choices.prefecture
    rates = _prefecture_rates(work, chosen.against_bau)
    label = Label("都道府県の削減率（BAU比）", "Prefecture's reduction against its BAU")
    return _through(work, _rated(work, work.need("bau.by_sector"), rates, label, chosen.source))


def _require_measures(work: Workings) -> None:
    require(
        work.choices.grid.counted_in == "measures" or any(m.kind != "unquantified" for m in work.choices.measures),
        "積み上げる対策がありません。「対策・施策」のページで対策を追加してください。",
        "There are no measures to stack. Add some on the Measures page.",
    )


@way(
    Label("対策の積み上げ（基準年度から）", "Measures, stacked from the base year"),
    Label(
        "対策の効果を基準年度の排出量から引きます。人口などの変化は反映されません。",
        "The measures' effects, taken off the base year. Changes in population and activity do not count.",
    ),
    _NO_RATE,
)
def measures_from_base(work: Workings) -> Quantity:
    """2-2 (1) 1)."""
    _require_measures(work)
    return stacking.from_base(work).remaining


@way(
    Label("対策の積み上げ（BAUから）", "Measures, stacked from BAU"),
    Label(
        "対策の効果を目標年度のBAU排出量から引きます。目標と対策の削減量が整合します。",
        "The measures' effects, taken off BAU, so that target and measures agree to the tonne.",
    ),
    _NO_RATE,
)
def measures_from_bau(work: Workings) -> Quantity:
    """2-2 (1) 2)."""
    _require_measures(work)
    return history_then(work, stacking.from_bau(work).remaining)


@way(
    Label("独自の削減率", "Own rates"),
    Label(
        "全体または部門ごとに、基準年度比の削減率を入力します。",
        "Your own reductions against the base year, in all or by sector.",
    ),
    _NO_RATE,
)
def own_rates(work: Workings) -> Quantity:
    rates = {year: given for year, given in work.choices.own_rates.items() if given}
    require(rates, "削減率を入力してください。", "Enter your reductions.")
    label = Label("独自の削減率", "Own reduction")
    if all(given.keys() == {TOTAL} for given in rates.values()):
        points = typed(YEAR, {year: given[TOTAL] for year, given in rates.items()}, "%", label)
        return _by_reduction(work, _from_base(work, points, constant(0, "%")), "")
    base = work.need("inventory.by_sector").pick(year=work.base_year)
    by_year = _rated(work, base, rates, label)
    if (removals := counted_removals(work)) is not None:
        # A year with one rate is a target for the total, whatever the other years have.
        for year in (year for year, given in rates.items() if given.keys() == {TOTAL} and year in work.years):
            by_year[year] += base * (removals.pick(year=year) / work.need("inventory.base"))
    return _through(work, by_year)

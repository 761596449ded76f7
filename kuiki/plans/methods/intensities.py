"""The `other_targets` section (manual 2-3): emissions per unit of activity, final energy, and carbon productivity.

Every figure is over the base year, the current year and the target years.
"""

from kuiki.formulas import YEAR, Quantity, constant, interpolate, total
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label, UserError
from kuiki.plans.methods import activities
from kuiki.plans.methods.basis import sector_names, typed
from kuiki.plans.methods.choices import Driver
from kuiki.plans.methods.curves import every_year
from kuiki.plans.methods.drivers import driver_of, project
from kuiki.plans.methods.outcome import Section
from kuiki.plans.methods.workings import Workings, section

ENERGY = Label("最終エネルギー消費量", "Final energy use")
PER = Label("{sector}：{activity}当たりの排出量", "{sector}: emissions per unit of {activity}")
NO_ENERGY = Label(
    "最終エネルギー消費量の目標には、基準年度の消費量が必要です。エネルギー消費量の分かる推計手法を選ぶか、値を入力してください。",
    "An energy target needs the base year's final energy use. Choose inventory methods that give it, or type it.",
)
SOME_ENERGY = Label(
    "最終エネルギー消費量は、消費量の分からない部門（{sectors}）を含みません。",
    "Final energy use leaves out the sectors whose use is not known: {sectors}.",
)
NO_POPULATION = Label(
    "1人当たりの目標には、現状年度の人口が必要です。住民基本台帳の人口を「データ」のページで取り込んでください。",
    "A target per person needs the current year's population. Load the resident register on the Data page.",
)
NO_PRODUCT = Label(
    "炭素生産性の目標には、域内総生産の実績と見通しを入力してください。",
    "For a carbon productivity target, enter the area's gross product, actual and expected.",
)


@section("other_targets", order=55)
def other_targets(work: Workings, out: Section) -> None:
    """These add to the target for the total, so what they lack is a note and never stops a plan."""
    past = sorted({work.base_year, work.current_year})
    years = sorted({*past, *work.target_years})
    out.facts["years"] = years
    emissions = work.need("inventory.total").pick(year=past)
    by_sector = work.need("inventory.by_sector").pick(year=past)
    if work.outcome.figure("targets.emissions"):
        emissions = emissions.otherwise(work.need("targets.emissions"))
        by_sector = by_sector.otherwise(work.need("targets.path_by_sector").pick(year=work.target_years))

    people = _activity(work, out, work.choices.bau.population, "", years)
    if people is None or people.at(year=work.current_year) is None:
        people = None
        out.tell("note", NO_POPULATION, "per_person")
    else:
        out.add("population", people, Label("人口", "Population"))
        out.add("per_person", emissions / people, Label("1人当たり排出量", "Emissions per person"), "2-3-1")
    for sector in work.sectors:
        driver = driver_of(work, sector)
        activity = _activity(work, out, driver, sector, years)
        if activity is not None and any(value for _, value, _ in activity.cells()):
            label = PER.format(sector=SECTORS[sector].label, activity=activities.activity_label(driver.activity))
            out.add(f"intensity/{sector}", by_sector.pick(sector=sector) / activity, label, "2-3-1")

    energy = _energy(work, out, past, years)
    if energy is not None and people is not None:
        label = Label("1人当たり最終エネルギー消費量", "Final energy use per person")
        out.add("energy_per_person", energy.to("GJ") / people, label, "2-3-3")
    chosen = work.choices.other
    if not chosen.gross_product:
        out.tell("note", NO_PRODUCT, "productivity")
        return
    given = typed(YEAR, chosen.gross_product, "1000000yen", Label("域内総生産", "Gross product"), chosen.source)
    product = interpolate(given, years)
    out.add("productivity", product.to("1000yen") / emissions, Label("炭素生産性", "Carbon productivity"), "2-3-1")
    if energy is not None:
        label = Label("域内総生産当たりの最終エネルギー消費量", "Final energy use per unit of gross product")
        out.add("energy_per_product", energy.to("GJ") / product, label, "2-3-3")


def _activity(work: Workings, out: Section, driver: Driver, sector: str, years: list[int]) -> Quantity | None:
    """The actual figures, carried forward by the driver's index so that the past and the future share one basis."""
    if driver.activity not in activities.ACTIVITIES:
        return None
    actual = activities.actual(work.basis, driver.activity, range(work.base_year, work.current_year + 1))
    try:
        projection = project(work, driver, sector)
    except UserError as error:
        out.tell("note", error, sector or "per_person")
        return actual.pick(year=years)
    future = actual.pick(year=work.current_year) * projection.index
    # A trend is on the history's own basis, so it can stand in for a current year that is not published yet.
    future = future.otherwise(projection.values) if driver.kind == "trend" else future
    return actual.otherwise(future).pick(year=years)


def _energy(work: Workings, out: Section, past: list[int], years: list[int]) -> Quantity | None:
    chosen, basis = work.choices.other, work.basis
    if chosen.energy_use:
        actual = typed(YEAR, chosen.energy_use, "TJ", ENERGY, chosen.source).pick(year=past)
    else:
        using = [sector for sector in work.sectors if SECTORS[sector].kind == "energy"]
        known = [s for s in using if all(basis.energy(s).at(year=year) is not None for year in past)]
        actual = total((basis.energy(sector).pick(year=past) for sector in known), "TJ")
        if known and known != using:
            unknown = sector_names([sector for sector in using if sector not in known])
            out.tell("warning" if chosen.energy_reductions else "note", SOME_ENERGY.format(sectors=unknown), "energy")
    if YEAR not in actual.axes or actual.at(year=work.base_year) is None:
        out.tell("note", NO_ENERGY, "energy")
        return None
    energy, base = actual, actual.pick(year=work.base_year)
    if later := {year: rate for year, rate in chosen.energy_reductions.items() if year > work.base_year}:
        rates = typed(YEAR, later, "%", Label("最終エネルギー消費量の削減率", "Reduction in final energy use"))
        rates = interpolate(rates.otherwise(every_year(constant(0, "%"), [work.base_year])), work.target_years)
        energy = actual.otherwise(base * (1 - rates))
    return out.add("energy", energy.pick(year=years), ENERGY, "2-3-2")

"""The `grid` and `bau` sections: what emissions would be with no further measures (manual 1-6)."""

from kuiki.formulas import YEAR, Quantity, assumption, constant, estimated_only, interpolate, where_positive
from kuiki.inventory.methods.carriers import electricity_factor
from kuiki.inventory.methods.sectors import SECTOR, SECTORS
from kuiki.labels import Label, UserError
from kuiki.plans.methods.activities import USUAL, activity_label
from kuiki.plans.methods.basis import by_sector, sector_names
from kuiki.plans.methods.choices import NATIONAL_TARGET_YEAR
from kuiki.plans.methods.curves import every_year
from kuiki.plans.methods.drivers import driver_of, project
from kuiki.plans.methods.outcome import Section
from kuiki.plans.methods.workings import Workings, section

GRID_OUTLOOK = "grid_outlook/all_sources"
ELECTRIC_SECTORS = (
    "manufacturing",
    "construction_mining",
    "agriculture_forestry_fishery",
    "commercial",
    "residential",
    "rail",
)
CURRENT_FACTOR = Label("現状年度の電気の排出係数", "Grid factor in the current year")
ELECTRICITY = Label("現状年度の電気使用量", "Electricity used in the current year")
GRID_EFFECT = Label("電気の排出係数の低減による削減量", "Cut from the fall of the grid factor")
NO_FACTOR = Label(
    "現状年度（{year}年度）の電気の排出係数がありません。環境省の「電気事業者別排出係数」の基礎排出係数を、"
    "「将来推計（BAU）」の「電気の排出係数」タブで入力してください。",
    "There is no grid factor for the current year, FY{year}. On the BAU page, enter the basic factor from the "
    "Ministry's list of factors by supplier.",
)
NO_ELECTRICITY = Label(
    "部門別の電気使用量がありません。自治体排出量カルテの「区域の電気使用量」などを、"
    "「将来推計（BAU）」の「電気の排出係数」タブで入力してください。",
    "Electricity use by sector is not known. On the BAU page, enter it from the Ministry's municipal emissions "
    "profile (排出量カルテ) or another source.",
)
SOME_ELECTRICITY = Label(
    "{sectors}は電気使用量が不明のため、排出係数の低減の効果を見込んでいません。",
    "The fall of the grid factor is not counted where electricity use is not known: {sectors}.",
)
TOO_MUCH_ELECTRICITY = Label(
    "{sectors}は、電気使用量×排出係数が部門の排出量を上回ります。全量を電気由来として扱いました。値と単位（MWh）を確認してください。",
    "Electricity times the grid factor is more than all the emissions of: {sectors}. All are taken to be from "
    "electricity. Check the values and their unit, MWh.",
)
ALREADY_LOW = Label(
    "現状の排出係数が2030年度の想定以下のため、これ以上の低減は見込んでいません。",
    "The grid factor is already at or under the FY2030 assumption, so no further fall is counted.",
)
BY_POPULATION = Label(
    "人口による推計は簡易な方法です。産業部門や業務その他部門など、人口と連動しにくい部門が大きい区域では、部門別の推計を検討してください。",
    "Projecting by population is the simple way. Where industry or commerce is large, and does not follow the "
    "population, consider a driver for each sector.",
)
LEFT_TO_POPULATION = Label(
    "{sectors}は、活動量の実績がないため人口で推計しています。{activities}を「データ」のページで入力すると使えます。",
    "With no history of their activity, these follow the population: {sectors}. The Data page takes: {activities}.",
)
IN_SECTOR = Label("{sector}：{problem}", "{sector}: {problem}")


@section("grid", order=20)
def grid(work: Workings, out: Section) -> None:
    """The share of each sector's emissions that comes from electricity, and how far the factor falls."""
    chosen, year = work.choices.grid, work.current_year
    counted = chosen.counted_in != "nowhere"
    out.facts["counted_in"] = chosen.counted_in
    # Measures want the shares too, but only a plan that counts the fall has a problem without them.
    if not counted and not work.choices.measures:
        return
    factor = current_grid_factor(work)
    uses = {sector: electricity_use(work, sector) for sector in work.sectors if SECTORS[sector].kind == "energy"}
    known = {sector: use for sector, use in uses.items() if use.at() is not None}
    if factor.at() is None or not known:
        if counted:
            raise UserError(NO_FACTOR.format(year=year) if factor.at() is None else NO_ELECTRICITY)
        return
    out.facts["sectors"] = list(known)
    use = out.add("electricity", by_sector(known, "MWh"), ELECTRICITY)
    emissions = work.need("inventory.by_sector").pick(year=year, sector=use.axes[SECTOR.name])
    share = where_positive(emissions, work.basis.as_co2e(use * factor) / emissions, constant(0))
    # The inventory's own electricity may rest on another factor, as rail's does, and is nothing for staff to check.
    if over := [sector for sector in known if sector in chosen.electricity and (share.at(sector=sector) or 0) > 1]:
        out.tell("warning", TOO_MUCH_ELECTRICITY.format(sectors=sector_names(over)))
    out.add(
        "share", share.at_most(1).to("%"), Label("排出量のうち電気由来の割合", "Share of emissions from electricity")
    )
    if not counted:
        return
    if unknown := [sector for sector in uses if sector in ELECTRIC_SECTORS and sector not in known]:
        out.tell("warning", SOME_ELECTRICITY.format(sectors=sector_names(unknown)))
    goal = work.basis.factor(GRID_OUTLOOK, NATIONAL_TARGET_YEAR)
    if ((factor - goal).at() or 0) <= 0:
        out.tell("note", ALREADY_LOW)
    ends = every_year(factor, [year]).otherwise(every_year(goal.at_most(factor), [max(NATIONAL_TARGET_YEAR, year + 1)]))
    falling = interpolate(ends, work.future, after="hold")
    falling = out.add("factor", falling, Label("電気の排出係数の見通し", "Outlook for the grid factor"))
    out.add("fall", (1 - falling / factor).to("%"), Label("電気の排出係数の低減率", "Fall of the grid factor"))


def current_grid_factor(work: Workings) -> Quantity:
    chosen = work.choices.grid
    if chosen.current_factor is None:
        factor = work.basis.keep("grid factor", lambda: work.basis.here(electricity_factor(work.basis.data)))
        return (factor.pick(year=work.current_year) if YEAR in factor.axes else factor).to("kg-CO2/kWh")
    return assumption(chosen.current_factor, "kg-CO2/kWh", CURRENT_FACTOR, _source(chosen.source))


def electricity_use(work: Workings, sector: str) -> Quantity:
    chosen = work.choices.grid
    if sector not in chosen.electricity:
        return work.basis.energy(sector, "electricity").pick(year=work.current_year).to("MWh")
    label = IN_SECTOR.format(sector=SECTORS[sector].label, problem=ELECTRICITY)
    return assumption(chosen.electricity[sector], "MWh", label, _source(chosen.source))


def _source(text: str) -> Label | None:
    return Label.plain(text) if text else None


def grid_effect(work: Workings, emissions: Quantity) -> Quantity:
    """What the fall takes off `emissions`; absent in a sector whose electricity is not known."""
    fall = work.need("grid.fall")
    return estimated_only(emissions * work.need("grid.share") * fall).named(GRID_EFFECT)


@section("bau", order=30)
def bau(work: Workings, out: Section) -> None:
    """Current emissions × the change in activity. Energy intensity and carbon intensity stay as they are."""
    chosen = work.choices.bau
    out.facts |= {"method": chosen.method, "drivers": {}}
    indices = {}
    for sector in work.sectors:
        driver = driver_of(work, sector) if chosen.method == "drivers" else chosen.population
        about = "" if driver is chosen.population else sector
        try:
            projection = project(work, driver, sector)
        except UserError as error:
            named = IN_SECTOR.format(sector=SECTORS[sector].label, problem=error.message)
            out.tell("problem", named if about else error, about)
            continue
        indices[sector] = projection.index
        out.facts["drivers"][sector] = projection.facts
        out.add(f"activity/{about or 'population'}", projection.values, projection.label)
        for level, text in projection.notices:
            out.tell(level, text, about)
    if out.problems:
        return
    index = out.add("index", by_sector(indices), Label("活動量の変化率", "Change in activity"))
    emissions = work.need("inventory.by_sector").pick(year=work.current_year) * index
    if work.choices.grid.counted_in == "bau":
        effect = grid_effect(work, emissions)
        out.add("grid_effect", effect.sum(SECTOR.name), GRID_EFFECT)
        emissions = emissions - effect
    emissions = out.add("by_sector", emissions, Label("部門・分野別のBAU排出量", "BAU emissions by sector"), "図1-59")
    whole = out.add("total", emissions.sum(SECTOR.name), Label("BAU排出量", "BAU emissions"))
    change = (whole / work.need("inventory.base") - 1).to("%")
    out.add("change", change, Label("BAU排出量の基準年度比", "BAU against the base year"))
    if chosen.method == "population":
        out.tell("note", BY_POPULATION)
    elif lacking := [s for s in work.sectors if s in USUAL and driver_of(work, s) is chosen.population]:
        wanted = Label.join([activity_label(USUAL[sector]) for sector in lacking])
        out.tell("note", LEFT_TO_POPULATION.format(sectors=sector_names(lacking), activities=wanted))


def history_then(work: Workings, future: Quantity, path: str = "inventory.by_sector") -> Quantity:
    """The actual figures from the base year, gaps bridged, and then `future`."""
    past = range(work.base_year, work.current_year + 1)
    return future.otherwise(interpolate(work.need(path), past)).pick(**{YEAR: work.years})

"""The `inventory` section: the base year, the current year, and the sectors that both of them cover."""

from kuiki.inventory.methods.sectors import SECTOR
from kuiki.labels import Label, UserError
from kuiki.plans.methods.basis import Basis, sector_names
from kuiki.plans.methods.choices import NATIONAL_BASE_YEAR
from kuiki.plans.methods.outcome import Section
from kuiki.plans.methods.workings import Workings, section

NO_INVENTORY = Label(
    "排出量の推計値がまだありません。「データ」のページで環境省の現況推計などを取り込んでください。",
    "There are no emission figures yet. Load the Ministry's results or other statistics on the Data page.",
)
NO_YEAR = Label(
    "{role}（{year}年度）の排出量がありません。その年度のデータを取り込むか、排出量のある年度（{years}）を選んでください。",
    "The {role}, FY{year}, has no emission figures. Load that year's data, or choose a year that has them ({years}).",
)
LEFT_OUT = Label(
    "{sectors}は、基準年度と現状年度のどちらかで未推計のため、計画の数値に含めていません。",
    "The plan's figures leave out what is not estimated in both the base year and the current year: {sectors}.",
)
OTHER_GASES = Label(
    "{sectors}は、推計できたガスの種類が基準年度と現状年度で異なります。",
    "The gases that are estimated differ between the base year and the current year in: {sectors}.",
)
SECRET = Label(
    "{sectors}は、統計の秘匿値を0として推計しています。実際の排出量はこれより多く、BAUと目標もその分小さくなっています。",
    "A confidential statistic counts as zero, so the true emissions, BAU and target are higher, in: {sectors}.",
)
OTHER_METHODS = Label(
    "{sectors}は、基準年度と現状年度で推計手法が異なります。増減には手法の違いも含まれます。",
    "The base year and the current year use different methods, which accounts for some of the change, in: {sectors}.",
)


@section("inventory", order=10)
def scope(work: Workings, out: Section) -> None:
    basis, base_year = work.basis, work.base_year
    in_base = _emitting(basis, base_year, Label("基準年度", "base year"))
    current_year = work.choices.current_year or max(basis.summary.current_year(base_year) or base_year, base_year)
    in_current = _emitting(basis, current_year, Label("現状年度", "current year"))
    sectors = [sector for sector in in_base if sector in in_current]
    if not sectors:
        raise UserError(LEFT_OUT, sectors=sector_names(basis.sectors))
    sinks = basis.sinks_in(current_year)
    left_out = [sector for sector in basis.sectors if sector not in sectors]
    out.facts |= {
        "base_year": base_year,
        "current_year": current_year,
        "sectors": sectors,
        "sinks": sinks,
        "left_out": left_out,
        "gwp_set": basis.data.choices.gwp_set,
        "methods": {each: _method(basis, each, current_year) for each in [*sectors, *sinks]},
    }
    gases = [s for s in sectors if basis.gases(s, base_year).keys() != basis.gases(s, current_year).keys()]
    methods = [s for s in sectors if _method(basis, s, base_year) != _method(basis, s, current_year)]
    both = (base_year, current_year)
    secret = [s for s in sectors if any(basis.emissions.status(year=year, sector=s) == "C" for year in both)]
    for text, concerned in ((LEFT_OUT, left_out), (OTHER_GASES, gases), (OTHER_METHODS, methods), (SECRET, secret)):
        if concerned:
            out.tell("warning", text.format(sectors=sector_names(concerned)))

    emissions = basis.emissions.pick(sector=[SECTOR.by_id[sector] for sector in sectors])
    out.add("by_sector", emissions, Label("部門・分野別の排出量", "Emissions by sector"))
    history = out.add("total", emissions.sum(SECTOR.name), Label("排出量の実績", "Actual emissions"))
    base = out.add("base", history.pick(year=base_year), Label("基準年度の排出量", "Base-year emissions"))
    current = out.add("current", history.pick(year=current_year), Label("現状年度の排出量", "Current emissions"))
    out.add("reduction", (1 - current / base).to("%"), Label("現状年度までの削減率", "Reduction so far"))
    out.add("fy2013", history.pick(year=NATIONAL_BASE_YEAR), Label("2013年度の排出量", "Emissions in FY2013"))
    if sinks:
        out.add("removals", basis.removals(sinks), Label("吸収量", "Removals"))


def _emitting(basis: Basis, year: int, role: Label) -> list[str]:
    by_year = basis.estimated
    years = [str(each) for each, found in by_year.items() if found]
    if not years:
        raise UserError(NO_INVENTORY)
    if not by_year.get(year):
        raise UserError(NO_YEAR, role=role, year=year, years=", ".join(years))
    return by_year[year]


def _method(basis: Basis, sector: str, year: int) -> str:
    return basis.inventory.sector(sector).method_at(basis.data.areas[0], year).id

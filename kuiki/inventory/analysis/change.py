"""Why emissions changed between two years: activity × energy intensity × carbon intensity (figure 1-58)."""

from itertools import pairwise

from kuiki.formulas import YEAR, Quantity, explain, total
from kuiki.formulas.display import fiscal_year
from kuiki.inventory.analysis import lmdi
from kuiki.inventory.analysis.energy import energy_method, energy_total, has_own_energy
from kuiki.inventory.analysis.provenance import data_of
from kuiki.inventory.analysis.study import Study, sector_names, stands_for, year_names
from kuiki.inventory.analysis.table import SECTOR_HEADING, SUM, Column, Row, Table, used_columns
from kuiki.inventory.methods.activities import ACTIVITIES, USUAL, Activity
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

CAUSES = {
    "activity": Label("活動量", "Activity"),
    "energy_intensity": Label("エネルギー消費原単位", "Energy intensity"),
    "carbon_intensity": Label("炭素集約度", "Carbon intensity"),
    "intensity": Label("活動量当たり排出量", "Emissions per activity"),
    "unsplit": Label("分解できない増減", "Not split"),
}
_DRIVERS = USUAL | {"rail": "population"}
_EFFECT = Label("{sector}：{cause}による増減", "{sector}: change from {cause}")
_CHANGE = Label("{sector}の増減", "Change in {sector}")
_BY = Label("活動量：{name}", "Activity: {name}")
_NO_ACTIVITY = Label("活動量の指標がありません", "No measure of activity")
_LACKS_ACTIVITY = Label("{years}の{name}がありません", "Not known for {years}: {name}")
_OTHER_METHOD = Label("両年度で推計手法が異なります", "The two years have different methods")
_ZERO_ACTIVITY = Label("{name}が0の年度に排出があります", "There are emissions in a year with no {name}")
_SAME_CENSUS = Label("両年度とも{year}年度の調査値", "the survey of FY{year} in both years")
_BREAK = Label("{year}年度に定義の変更あり", "its definition changed in FY{year}")
_LEAD = Label(
    "排出量を「活動量 × エネルギー消費原単位（活動量当たりのエネルギー） × "
    "炭素集約度（エネルギー当たりの排出量）」と見て、"
    "増減を要因に分けます。炭素集約度には、電気の排出係数の変化と燃料の転換が表れます。",
    "Emissions are activity × energy intensity (energy per activity) × carbon intensity (emissions per energy). "
    "Carbon intensity shows changes in the electricity factor and in the mix of fuels.",
)
_METHOD = Label(
    "対数平均ディビジア指数法（LMDI）によるため、各要因の合計は増減と一致します。エネルギー消費量の分からない部門は、"
    "活動量と活動量当たり排出量の2つに分けます。",
    "By the logarithmic mean Divisia index (LMDI), so the parts add up to the change. A sector with no energy data "
    "has two parts: activity, and emissions per activity.",
)
_APPORTIONED = Label(
    "按分法の部門では、原単位と炭素集約度は都道府県や全国の平均の動きで、区域独自の取組は表れません。",
    "In an apportioned sector the intensities are those of the prefecture or nation; local efforts do not show.",
)
_NOT_IN_BOTH = Label(
    "両年度とも推計した分だけを比べています。次の部門は、全部または一部のガスを除いています：{names}",
    "Only what both years estimate is compared. These are left out, wholly or in some gas: {names}",
)


def _both(study: Study, quantity: Quantity) -> lmdi.Pair | None:
    before, after = (quantity.pick(year=year) if YEAR in quantity.axes else quantity for year in _years(study))
    return None if before.at() is None or after.at() is None else (before, after)


def _years(study: Study) -> tuple[int, int]:
    return study.base_year, study.year


def _shared_gases(study: Study, sector: str) -> list[str]:
    before, after = (study.estimated_gases(sector, year) for year in _years(study))
    return [gas for gas in before if gas in after]


def _activity_remark(activity: Activity, amounts: lmdi.Pair) -> Label:
    dated = [[used.year for used in data_of(explain(amount))] for amount in amounts]
    first, last = min(min(years) for years in dated), max(max(years) for years in dated)
    remarks = [_BY.format(name=activity.indicator.label), *([_SAME_CENSUS.format(year=first)] if first == last else [])]
    remarks += [_BREAK.format(year=year) for year in activity.indicator.breaks if first < year <= last]
    return Label.join(remarks, "、", "; ")


def _energy(study: Study, sector: str) -> lmdi.Pair | None:
    if SECTORS[sector].kind != "energy" or not all(has_own_energy(study, sector, year) for year in _years(study)):
        return None
    before, after = (energy_method(study, sector, year) for year in _years(study))
    return _both(study, energy_total(study, sector)) if before is after else None


def _effects(study: Study, sector: str, emissions: lmdi.Pair) -> tuple[dict[str, Quantity], Label]:
    """Empty, with the reason, where the change cannot be split."""
    if not stands_for(*(study.method(sector, year) for year in _years(study))):
        return {}, _OTHER_METHOD
    if sector not in _DRIVERS:
        return {}, _NO_ACTIVITY
    driver = ACTIVITIES[_DRIVERS[sector]]
    series = study.data.local(driver.indicator, *filter(None, [driver.breakdown]))
    activity = _both(study, series)
    if activity is None:
        years = year_names(year for year in _years(study) if series.at(year=year) is None)
        return {}, _LACKS_ACTIVITY.format(years=years, name=driver.indicator.label)
    if not lmdi.can_carry(activity, emissions):
        return {}, _ZERO_ACTIVITY.format(name=driver.label)
    energy = _energy(study, sector)
    chain = {"activity": activity, "intensity": emissions}
    if energy and all(lmdi.can_carry(*links) for links in pairwise([activity, energy, emissions])):
        chain = {"activity": activity, "energy_intensity": energy, "carbon_intensity": emissions}
    effects = lmdi.split(list(chain.values()), [CAUSES[cause] for cause in chain])
    return dict(zip(chain, effects, strict=True)), _activity_remark(driver, activity)


def _sector_row(study: Study, sector: str) -> Row | None:
    gases, label = _shared_gases(study, sector), SECTORS[sector].label
    is_whole = len(gases) == len(study.gases(sector))
    amount = study.emissions(sector) if is_whole else total(study.gases(sector)[gas] for gas in gases).named(label)
    emissions = _both(study, amount)
    if emissions is None:
        return None
    change = (emissions[1] - emissions[0]).named(_CHANGE.format(sector=label))
    effects, remark = _effects(study, sector, emissions)
    cells = {
        cause: effect.named(_EFFECT.format(sector=label, cause=CAUSES[cause])) for cause, effect in effects.items()
    }
    cells = {"before": emissions[0], **(cells or {"unsplit": change}), "after": emissions[1], "change": change}
    return Row(sector, label, cells, remark=remark)


def change_tables(study: Study) -> list[Table]:
    """From `study.base_year` to `study.year`; nothing if they are one year or have no sector in common."""
    if study.base_year == study.year or study.base_year not in study.data.years:
        return []
    rows = [row for sector in study.sectors() if (row := _sector_row(study, sector))]
    if not rows:
        return []
    columns = [
        Column("before", fiscal_year(study.base_year, era=False)),
        *used_columns([Column(cause, label, signed=True) for cause, label in CAUSES.items()], rows, None),
        Column("after", fiscal_year(study.year, era=False)),
        Column("change", Label("増減", "Change"), signed=True),
    ]
    sums = {column.id: total(row.cells[column.id] for row in rows if column.id in row.cells) for column in columns}
    uneven = [
        sector
        for sector in study.sectors()
        if any(study.lacks(sector, year) for year in _years(study))
        or any(study.estimated_gases(sector, year) != _shared_gases(study, sector) for year in _years(study))
    ]
    title = Label("{first}年度から{last}年度への増減の要因", "Why emissions changed from FY{first} to FY{last}")
    table = Table(
        "sectors",
        title.format(first=study.base_year, last=study.year),
        SECTOR_HEADING,
        columns,
        [*rows, Row("total", SUM, sums, "total")],
        lead=_LEAD,
        notes=[*([_NOT_IN_BOTH.format(names=sector_names(uneven))] if uneven else []), _METHOD, _APPORTIONED],
        chart="waterfall",
    )
    return [table]

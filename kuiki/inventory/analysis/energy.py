"""Final energy use by sector and carrier."""

from dataclasses import replace

from kuiki.formulas import AREA, YEAR, Quantity, as_list, missing
from kuiki.inventory.analysis.study import Study, gap_notes, known_total, stands_for
from kuiki.inventory.analysis.table import SECTOR_HEADING, SUM, Column, Row, Table, each_year, year_columns
from kuiki.inventory.methods.carriers import ELECTRICITY, GROUP_OF, GROUPS
from kuiki.inventory.methods.registry import CARRIER, Method
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

GIGAJOULES = Label.plain("GJ")
FINAL_ENERGY = Label("最終エネルギー消費量", "Final energy use")
ENERGY_OF = Label("{name}のエネルギー消費量", "Energy use: {name}")
_KILOWATT_HOURS = Column("electricity_kwh", Label("うち電気", "Of which electricity"), Label.plain("kWh"))
_NO_ENERGY = Label("この手法ではエネルギー消費量が分かりません", "This method gives no energy use")
_FROM_OTHER = Label("排出量とは別の手法（{method}）による値", "By another method than its emissions: {method}")
_LEFT_OUT = Label(
    "{years}の合計は、エネルギー消費量の分からない次の部門を含みません：{names}",
    "{years}: the total leaves out the sectors whose energy use is not known: {names}",
)
_INCOMPLETE = Label(
    "消費量の分からない部門があるため、区域全体の値ではありません。「未推計」をクリックすると、足りない統計が分かります。",
    "Some sectors' use is not known, so this is not the whole area. Click “not estimated” to see what each lacks.",
)
_OWN_USE = Label("自家消費の分", "Its own use")
_BASIS = Label(
    "電気は1kWh＝3.6MJで換算しています。環境省の公表値を使う部門の消費量は、標準的手法で按分した値です。",
    "Electricity counts at 3.6 MJ a kWh. A sector on the Ministry's figure has its use from the standard method.",
)


def sector_energy(study: Study, sector: str) -> Quantity:
    """In GJ over the carriers; missing as a whole where it is not known."""
    use = study.data.energy(sector)
    if use is None:
        return missing("GJ", _NO_ENERGY)
    return as_list(use, CARRIER)


def energy_total(study: Study, sector: str) -> Quantity:
    use = sector_energy(study, sector)
    summed = use.sum(CARRIER) if CARRIER in use.axes else use
    return summed.required().named(ENERGY_OF.format(name=SECTORS[sector].label))


def energy_method(study: Study, sector: str, year: int) -> Method | None:
    """The method whose energy use the sector has in a year, which need not be that of its emissions."""
    for method in study.data.choices.candidates(sector):
        energy = study.outcome(method).energy
        if energy and energy().sum_except(AREA, YEAR).at(year=year) is not None:
            return method
    return None


def has_own_energy(study: Study, sector: str, year: int) -> bool:
    """Whether the sector's energy use is the one behind its emissions."""
    method = energy_method(study, sector, year)
    return method is not None and stands_for(study.method(sector, year), method)


def sectors_with_energy(study: Study) -> list[str]:
    totals = {sector: energy_total(study, sector) for sector in study.sectors("energy")}
    return [sector for sector, use in totals.items() if any(use.at(year=year) is not None for year in study.years)]


def energy_tables(study: Study) -> list[Table]:
    totals = {sector: energy_total(study, sector) for sector in study.sectors("energy")}
    lacking = {year: [sector for sector in totals if totals[sector].at(year=year) is None] for year in study.years}
    rows = [
        Row(sector, SECTORS[sector].label, each_year(use, study.years), colour=SECTORS[sector].colour)
        for sector, use in totals.items()
    ]
    whole = known_total(totals.values(), "GJ").named(FINAL_ENERGY)
    series = Table(
        "series",
        Label("部門別の最終エネルギー消費量の推移", "Final energy use by sector over the years"),
        SECTOR_HEADING,
        year_columns(study.years),
        [*rows, study.total_row(SUM, whole, lacking)],
        GIGAJOULES,
        notes=gap_notes(lacking, _LEFT_OUT),
        chart="stacked",
    )
    return [_by_carrier(study, totals), series]


def _carrier_row(study: Study, sector: str, use: Quantity) -> Row:
    row = Row(sector, SECTORS[sector].label, {"all": use})
    method = energy_method(study, sector, study.year)
    if method is None:
        return row
    grouped = sector_energy(study, sector).group(CARRIER, CARRIER, GROUP_OF)
    cells = {
        str(group): grouped.pick(carrier=group).named(ENERGY_OF.format(name=Label.join([row.label, group.label], "・")))
        for group in GROUPS.items
    }
    cells |= {"all": use, _KILOWATT_HOURS.id: cells[ELECTRICITY].to("kWh")}
    remarks = [] if has_own_energy(study, sector, study.year) else [_FROM_OTHER.format(method=method.label)]
    remarks += [_OWN_USE] if sector == "energy_conversion" else []
    return replace(row, cells=cells, remark=Label.join(remarks) or None)


def _by_carrier(study: Study, totals: dict[str, Quantity]) -> Table:
    year = study.year
    rows = [_carrier_row(study, sector, use) for sector, use in totals.items()]
    unknown = [sector for sector, use in totals.items() if use.at(year=year) is None]
    known = [row for row in rows if row.id not in unknown]
    columns = [
        *(
            Column(str(group), group.label)
            for group in GROUPS.items
            if any(row.cells[group].at(year=year) for row in known)
        ),
        Column("all", SUM),
        _KILOWATT_HOURS,
    ]
    sums = {
        column.id: known_total((row.cells[column.id] for row in known), "kWh" if column.unit else "GJ")
        for column in columns
    }
    sums["all"] = sums["all"].required().named(FINAL_ENERGY)
    return Table(
        "carriers",
        Label("部門別・エネルギー種別の最終エネルギー消費量", "Final energy use by sector and carrier"),
        SECTOR_HEADING,
        columns,
        [*rows, Row("total", SUM, sums, "total", partial=frozenset(sums if unknown else ()))],
        GIGAJOULES,
        year,
        lead=_INCOMPLETE if unknown else None,
        notes=[*gap_notes({year: unknown}, _LEFT_OUT), _BASIS],
        chart="across",
    )

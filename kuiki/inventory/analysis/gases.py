"""Emissions by gas, with their masses, and the memo items outside the total."""

from collections.abc import Iterator

from kuiki.factors.gases import GAS_GROUPS, GASES, gas_group, mass_unit
from kuiki.formulas import Quantity, is_absent, nothing, total
from kuiki.inventory.analysis.study import Study, gap_notes, is_listed, known_total
from kuiki.inventory.analysis.table import (
    SECTOR_HEADING,
    SUM,
    TONNES,
    Column,
    Row,
    Table,
    each_year,
    used_columns,
    year_columns,
)
from kuiki.inventory.methods.evaluation import TOTAL
from kuiki.inventory.methods.registry import Method
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

_GAS = Label("ガス", "Gas")
_NOT_COVERED = Label(
    "次のガスは、この現況推計の対象にしていません（排出がないという意味ではありません）：{names}",
    "This inventory does not cover these gases, which is not to say that there are none: {names}",
)
_MASS_NOTE = Label(
    "CO₂換算でのみ報告されたHFCs・PFCsは、種類が分からないため質量を出せません。",
    "HFCs and PFCs reported only in CO₂ equivalent have no known species, and so no mass.",
)
_MEMO_LEAD = Label(
    "バイオマス燃料のCO₂と国際バンカー油は、排出量の合計に含めません。値は各ガスの質量です。",
    "CO₂ from biomass fuel and international bunkers are outside the total. Figures are the mass of each gas.",
)


def by_gas_group(study: Study, sector: str) -> dict[str, list[Quantity]]:
    groups: dict[str, list[Quantity]] = {}
    for gas, amount in study.gases(sector).items():
        if not is_absent(amount):
            groups.setdefault(gas_group(gas, SECTORS[sector].kind == "energy"), []).append(amount)
    return groups


def has_other_gases(study: Study) -> bool:
    return any(gas != "CO2" for sector in study.sectors() for gas in study.estimated_gases(sector, study.year))


def _sum(parts: list[Quantity], unit: str) -> Quantity:
    """What is estimated; not estimated only if nothing is."""
    return known_total(parts, unit).otherwise(total(parts, unit))


def _is_short(parts: list[Quantity], year: int) -> bool:
    return any(is_listed(part, year) and part.at(year=year) is None for part in parts)


def gas_tables(study: Study) -> list[Table]:
    by_sector = {sector: by_gas_group(study, sector) for sector in study.sectors()}
    by_group = {
        group: parts
        for group in GAS_GROUPS
        if (parts := [part for groups in by_sector.values() for part in groups.get(group, ())])
    }
    rows = [
        Row(
            group,
            GAS_GROUPS[group],
            each_year(_sum(parts, study.data.co2e).named(GAS_GROUPS[group]), study.years),
            partial=frozenset(str(year) for year in study.years if _is_short(parts, year)),
        )
        for group, parts in by_group.items()
    ]
    others = [label for group, label in GAS_GROUPS.items() if group not in by_group]
    series = Table(
        "series",
        Label("ガス別の排出量の推移", "Emissions by gas over the years"),
        _GAS,
        year_columns(study.years),
        [*rows, study.total_row(TOTAL, study.evaluation.total(), study.lacking())],
        notes=[*gap_notes(study.lacking()), *([_NOT_COVERED.format(names=Label.join(others))] if others else [])],
        chart="stacked",
    )
    masses = [_masses(study)] if has_other_gases(study) else []
    return [series, _by_sector(study, by_sector, by_group), *masses, *_memo(study)]


def _by_sector(
    study: Study, by_sector: dict[str, dict[str, list[Quantity]]], by_group: dict[str, list[Quantity]]
) -> Table:
    def row(row_id: str, label: Label, groups: dict[str, list[Quantity]], whole: Quantity, kind: str = "") -> Row:
        cells = {group: _sum(parts, study.data.co2e) for group, parts in groups.items()}
        short = {group for group, parts in groups.items() if _is_short(parts, study.year)}
        lacks = bool(lacking[study.year]) if kind else row_id in lacking[study.year]
        partial = frozenset(short | ({"all"} if lacks else set()))
        return Row(row_id, label, cells | {"all": whole.required()}, kind, partial=partial)

    lacking = study.lacking([study.year])
    rows = [row(sector, SECTORS[sector].label, groups, study.emissions(sector)) for sector, groups in by_sector.items()]
    columns = used_columns([Column(group, label) for group, label in GAS_GROUPS.items()], rows, study.year)
    return Table(
        "sectors",
        Label("部門・分野別、ガス別の排出量", "Emissions by sector and gas"),
        SECTOR_HEADING,
        [*columns, Column("all", SUM)],
        [*rows, row("total", TOTAL, by_group, study.evaluation.total(), "total")],
        year=study.year,
        notes=gap_notes(lacking),
    )


def _mass_rows(study: Study) -> Iterator[Row]:
    for gas, member in GASES.items():
        emitted = {
            sector: emission
            for sector in study.sectors()
            if (emission := study.evaluation.sector(sector).gases.get(gas))
            and emission.co2e.at(year=study.year) is not None
        }
        if not emitted:
            continue
        cells = {
            "mass": total((emission.mass for emission in emitted.values()), mass_unit(gas)),
            "co2e": total(emission.co2e for emission in emitted.values()),
        }
        gwp = {"gwp": study.data.gwp(gas)} if gas != "CO2" and cells["mass"].at(year=study.year) is not None else {}
        is_split = gas in ("CH4", "N2O") and len(emitted) > 1
        yield Row(gas, member.label, cells | gwp, "subtotal" if is_split else "")
        for sector, emission in emitted.items() if is_split else ():
            yield Row(f"{gas}.{sector}", SECTORS[sector].label, emission._asdict(), "part")


def _masses(study: Study) -> Table:
    rows = list(_mass_rows(study))
    columns = [
        Column("mass", Label("質量", "Mass"), Label.plain("t"), digits=3),
        Column("gwp", Label("地球温暖化係数", "Global warming potential")),
        Column("co2e", Label("CO₂換算", "CO₂ equivalent"), TONNES),
    ]
    notes = [_MASS_NOTE] if any(row.cells["mass"].at(year=study.year) is None for row in rows) else []
    title = Label("ガス別の質量", "Mass of each gas")
    return Table("masses", title, _GAS, columns, rows, None, study.year, notes=notes)


def _memo_rows(study: Study, sector: str) -> Iterator[Row]:
    in_force = {study.method(sector, year).id: study.method(sector, year) for year in study.years}
    items = {label: item for method in in_force.values() for label, item in study.outcome(method).memo.items()}
    for number, (label, item) in enumerate(items.items()):

        def of(method: Method, label: Label = label, unit: str = str(item.unit)) -> Quantity:
            return study.outcome(method).memo.get(label, nothing(unit))

        if not is_absent(amount := study.by_method(sector, of)):
            name = Label("{sector}：{item}", "{sector}: {item}").format(sector=SECTORS[sector].label, item=label)
            yield Row(f"{sector}.{number}", name, each_year(amount, study.years))


def _memo(study: Study) -> list[Table]:
    rows = [row for sector in study.sectors() for row in _memo_rows(study, sector)]
    title, heading = Label("合計に含めない参考値", "Memo items outside the total"), Label("項目", "Item")
    table = Table("memo", title, heading, year_columns(study.years, 3), rows, Label.plain("t"), lead=_MEMO_LEAD)
    return [table] if rows else []

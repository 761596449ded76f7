"""The inventory in the sectors and scopes of the Global Protocol for Community-Scale inventories (table 1-6)."""

import math
from collections.abc import Iterator
from itertools import chain

from kuiki.formulas import AREA, YEAR, Quantity, total
from kuiki.inventory.analysis.study import Study, gap_notes, is_listed, known_total
from kuiki.inventory.analysis.table import SUM, Column, Row, Table, used_columns
from kuiki.inventory.methods.carriers import GROUP_OF, co2_of
from kuiki.inventory.methods.carriers.apportioning import SUPPLIED_GROUPS
from kuiki.inventory.methods.evaluation import TOTAL
from kuiki.inventory.methods.registry import CARRIER, PUBLISHED, Method, standard_method
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

GPC_SECTORS = {
    "stationary": Label("固定エネルギー（Stationary Energy）", "Stationary energy"),
    "transportation": Label("運輸（Transportation）", "Transportation"),
    "waste": Label("廃棄物（Waste）", "Waste"),
    "ippu": Label("工業プロセス・製品の使用（IPPU）", "Industrial processes and product use (IPPU)"),
    "afolu": Label("農業・林業・その他の土地利用（AFOLU）", "Agriculture, forestry and other land use (AFOLU)"),
}
_BY_GROUP = {
    "transport": "transportation",
    "combustion": "transportation",
    "industrial_process": "ippu",
    "fluorinated_gases": "ippu",
    "agriculture": "afolu",
    "sinks": "afolu",
    "waste": "waste",
}
# The manual's methods count nothing but fuel here.
_FUEL_ONLY = ("road_passenger", "road_freight", "navigation", "aviation", "waste_as_fuel")
_SCOPES = (
    Column("scope1", Label("Scope 1（直接排出）", "Scope 1 (direct)")),
    Column("scope2", Label("Scope 2（電気・熱）", "Scope 2 (electricity and heat)")),
    Column("unsplit", Label("Scopeを分けられない分", "Not split by scope")),
)
_SUPPLIED = Label("電気・熱の使用に伴うCO₂", "CO₂ from electricity and heat")
_NOT_SPLIT = Label(
    "燃料（Scope 1）と電気・熱（Scope 2）の内訳が分かりません",
    "Fuel (1) and electricity and heat (2) cannot be told apart",
)
_IN_PROPORTION = Label("標準的手法の構成比で分けています", "Split in the standard method's proportions")
_TRIPS = Label("区域外の走行（Scope 3）を含みます", "Includes travel outside the area (scope 3)")
_TREATED_OUTSIDE = Label(
    "区域外で処理した分（Scope 3）があれば含みます", "Includes any treated outside the area (scope 3)"
)
_NOT_IN_TABLE = Label(
    "表1-6にないため、燃料に伴う排出としてここに分類", "Not in table 1-6; placed here as it comes from fuel"
)
_NOTES = (
    Label(
        "使用量に排出係数を乗じた電気の分には、GPCではScope 3に当たる送電損失が含まれます。"
        "統計から按分した電気・熱の分には、自家発電・自家用蒸気の燃料（GPCではScope 1）が含まれることがあります。",
        "Electricity worked out from use and a factor includes transmission losses, which the GPC puts in scope 3. "
        "Electricity and heat apportioned from statistics may include fuel for a site's own generation (scope 1).",
    ),
    Label(
        "マニュアルの表1-6による組替えで、GPCに準拠した報告そのものではありません。吸収源は含みません。",
        "This regroups the inventory by table 1-6 of the manual; it is not a GPC report. Sinks are left out.",
    ),
)


def gpc_sector(sector: str) -> str:
    return "stationary" if sector == "combustion_stationary" else _BY_GROUP.get(SECTORS[sector].group.id, "stationary")


def _supplied(study: Study, method: Method) -> Quantity | None:
    """The CO2 of electricity and heat in what a method gives, if that can be told."""
    outcome, whole = study.outcome(method), study.evaluation.sector(method.sector, method.id).co2e.at(year=study.year)
    if whole is None:
        return None
    if outcome.supplied_co2:
        parts = outcome.supplied_co2().required()
    elif outcome.energy:
        emitted = co2_of(study.data, outcome.energy().sum_except(AREA, YEAR, CARRIER), method.sector)
        added = emitted.sum(CARRIER).at(year=study.year)
        # Otherwise the method does more than multiply its use by factors, and this would not be its own split.
        if added is None or not math.isclose(added, whole, rel_tol=1e-6):
            return None
        supplied = [carrier for carrier in emitted.axes[CARRIER] if GROUP_OF[carrier] in SUPPLIED_GROUPS]
        parts = total((emitted.pick(carrier=carrier) for carrier in supplied), "t-CO2")
    else:
        return None
    parts = parts.to("t-CO2").read_as(study.data.co2e).named(_SUPPLIED)
    value = parts.at(year=study.year) if is_listed(parts, study.year) else 0
    return parts if value is not None and value <= whole * (1 + 1e-9) else None


def _scopes(study: Study, sector: str) -> tuple[dict[str, Quantity], Label | None]:
    amount, method = study.emissions(sector), study.method(sector, study.year)
    if amount.at(year=study.year) is None:
        return {}, None
    placed = _NOT_IN_TABLE if sector in ("fugitive", "waste_as_fuel") else None
    if SECTORS[sector].kind != "energy":
        return {"scope1": amount}, _TREATED_OUTSIDE if sector.endswith("_municipal") else placed
    if method.id == "trip_survey":
        return {"unsplit": amount}, _TRIPS
    if not amount.at(year=study.year):
        return {"scope1": amount}, placed
    standard = standard_method(sector) if method.id == PUBLISHED else None
    supplied = _supplied(study, standard or method)
    if supplied is not None and standard:
        share = supplied / study.evaluation.sector(sector, standard.id).co2e
        supplied = amount * share.named(
            Label("標準的手法での電気・熱の割合", "Electricity and heat in the standard method")
        )
        supplied = supplied.named(_SUPPLIED) if supplied.at(year=study.year) is not None else None
    if supplied is None:
        return ({"scope1": amount}, placed) if sector in _FUEL_ONLY else ({"unsplit": amount}, _NOT_SPLIT)
    if not supplied.at(year=study.year):
        return {"scope1": amount}, placed
    return {"scope1": amount - supplied, "scope2": supplied}, _IN_PROPORTION if standard else placed


def _sum_row(study: Study, row_id: str, label: Label, rows: list[Row], kind: str) -> Row:
    def column(name: str) -> Quantity:
        named = [row.cells[name].named(row.label) for row in rows if name in row.cells]
        return known_total(named, study.data.co2e)

    cells = {each.id: column(each.id) for each in _SCOPES} | {"all": column("all").required()}
    is_short = any(study.lacks(row.id, study.year) for row in rows)
    return Row(row_id, label, cells, kind, partial=frozenset(["all"] if is_short else []))


def _rows(study: Study) -> Iterator[Row]:
    by_gpc: dict[str, list[Row]] = {name: [] for name in GPC_SECTORS}
    for sector in study.sectors():
        cells, remark = _scopes(study, sector)
        cells["all"] = study.emissions(sector).required()
        by_gpc[gpc_sector(sector)].append(Row(sector, SECTORS[sector].label, cells, "part", remark=remark))
    for name, rows in by_gpc.items():
        if rows:
            yield _sum_row(study, name, GPC_SECTORS[name], rows, "subtotal")
            yield from rows
    yield _sum_row(study, "total", TOTAL, list(chain.from_iterable(by_gpc.values())), "total")


def gpc_table(study: Study) -> Table:
    rows = list(_rows(study))
    return Table(
        "gpc",
        Label("GPC（都市の国際的な算定基準）のセクターとScope", "GPC sectors and scopes"),
        Label("セクター", "Sector"),
        [*used_columns(_SCOPES, rows, study.year), Column("all", SUM)],
        rows,
        year=study.year,
        notes=[*gap_notes(study.lacking([study.year])), *_NOTES],
    )

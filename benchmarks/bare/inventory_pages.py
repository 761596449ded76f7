"""The pages about an inventory, with pandas and Plotly alone: no sign-in, units, checks, links or translation."""

import math
from sqlite3 import Connection
from typing import Any

import pandas as pd
import plotly.graph_objects as go

BASE_YEAR = 2013
GROUPS = dict.fromkeys(["manufacturing", "construction_mining", "agriculture_forestry_fishery"], "industry")
GROUPS |= dict.fromkeys(["road_passenger", "road_freight", "rail", "navigation"], "transport")
RATES = {"industry": 0.38, "transport": 0.35, "commercial": 0.51, "residential": 0.66, "incineration_municipal": 0.15}
IN_FORCE = "owner = '' AND removed_id IS NULL"
TOWNS = "SELECT code FROM areas_area WHERE parent_id = ? AND kind = 'municipality'"
CITED = (
    "SELECT name, indicator, breakdown, year, value, unit, text FROM inventory_observation "
    "JOIN areas_area ON area = code JOIN inventory_source ON source_id = inventory_source.id"
)


def table(rows: Any, digits: int = 1) -> str:
    return pd.DataFrame(rows).to_html(float_format=f"{{:,.{digits}f}}".format, na_rep="—")


def steps(rows: Any) -> str:
    def six_figures(number: float) -> str:
        return f"{number:,.{max(0, 5 - math.floor(math.log10(abs(number) or 1)))}f}"

    return pd.DataFrame(rows).to_html(float_format=six_figures, index=False)


def chart(traces: list[Any], **layout: Any) -> str:
    figure = go.Figure(traces, {"yaxis": {"title": "kt-CO2"}, "height": 420, **layout})
    return f'<script type="application/json">{figure.to_json()}</script>'


def bars(by_sector: pd.DataFrame) -> str:
    return chart([go.Bar(x=by_sector.index, y=by_sector[name], name=name) for name in by_sector], barmode="stack")


def results(database: Connection, area: str) -> pd.DataFrame:
    query = (
        "SELECT year, sector, method, t_co2e FROM inventory_result JOIN inventory_run ON run_id = inventory_run.id "
        "WHERE area_id = ? AND is_current"
    )
    return pd.read_sql(query, database, params=[area])


def kilotonnes(rows: pd.DataFrame) -> pd.DataFrame:
    """By year and sector, in the years that have every sector."""
    return rows.pivot(index="year", columns="sector", values="t_co2e").dropna() / 1000


def statistic(database: Connection, area: str, indicator: str) -> "pd.Series[float]":
    query = f"SELECT year, value FROM inventory_observation WHERE area = ? AND indicator = ? AND {IN_FORCE}"
    return pd.read_sql(query, database, params=[area, indicator], index_col="year")["value"].sort_index()


def data(database: Connection, area: str, sectors: pd.DataFrame) -> str:
    """`sectors` is the manual's list, with a `gas` and whether it is `expected`."""
    rows = results(database, area).dropna()
    used = rows[rows.year >= BASE_YEAR].groupby("sector").agg(years=("year", "count"), method=("method", "first"))
    lines = sectors.join(used)
    lines["state"] = (lines.years >= used.years.min()).map({True: "Estimated", False: "Not begun"})
    recent = "SELECT created_at, file_name FROM inventory_revision WHERE area_id = ? ORDER BY id DESC LIMIT 5"
    changes = database.execute(recent, [area]).fetchall()
    methods = lines.loc[lines.expected, ["gas", "state", "method"]]
    return table(lines[["expected", "state", "method"]]) + table(methods) + str(changes)


def inventory(database: Connection, area: str) -> str:
    rows = results(database, area)
    sectors = kilotonnes(rows).loc[BASE_YEAR:]
    total = sectors.sum(axis=1)
    lines = pd.concat([sectors.T, sectors.T.groupby(GROUPS).sum(), total.to_frame("total").T])
    lines["change"] = (lines.iloc[:, -1] / lines[BASE_YEAR] - 1) * 100
    lines["method"] = rows[rows.year == total.index[-1]].set_index("sector").method
    per_person = total * 1000 / statistic(database, area, "population").reindex(total.index)
    return bars(sectors) + table(lines) + table(per_person, 2)


def explain_total(database: Connection, area: str, year: int) -> str:
    query = f"{CITED} WHERE area = ? AND indicator = 'published_emissions' AND year = ? AND {IN_FORCE}"
    rows = pd.read_sql(query, database, params=[area, year])
    rows["tonnes"] = rows.value * 1000
    rows["formula"] = rows.value.map("{:,.6g} kt × 1,000".format)
    return steps({"total": [rows.tonnes.sum()]}) + steps(rows)


def explain_residential(database: Connection, area: str, year: int) -> str:
    query = (
        f"{CITED} WHERE area IN (?, ?) AND indicator IN ('carbon', 'households') AND year = ? "
        f"AND breakdown IN ('', 'residential') AND {IN_FORCE} ORDER BY indicator, area"
    )
    rows = pd.read_sql(query, database, params=[area, area[:2], year])
    carbon, everyone, here = rows.value
    worked = {
        "formula": [f"{here:,.0f} ÷ {everyone:,.0f}", f"{carbon:,.6g} × {here / everyone:.6g} × 44/12 × 1,000"],
        "value": [here / everyone, carbon * here / everyone * 44 / 12 * 1000],
    }
    return steps(worked) + steps(rows)


def explain_prefecture_target(database: Connection, prefecture: str) -> str:
    query = f"{CITED} WHERE area IN ({TOWNS}) AND indicator = 'published_emissions' AND year = ? AND {IN_FORCE}"
    rows = pd.read_sql(query, database, params=[prefecture, BASE_YEAR])
    sectors = rows.groupby("breakdown").value.sum().to_frame("kt")
    sectors["tonnes"] = sectors.kt * 1000
    sectors["change"] = [-100 * RATES[GROUPS.get(name, name)] for name in sectors.index]
    sectors["target"] = sectors.tonnes * (1 + sectors.change / 100)
    parts = rows.sort_values("breakdown")[["breakdown", "name", "year", "value", "unit", "text"]]
    return steps({"total": [sectors.target.sum()]}) + steps(sectors.reset_index()) + steps(parts)


def rollup(database: Connection, prefecture: str) -> str:
    def read(indicator: str) -> pd.DataFrame:
        query = (
            f"SELECT area, year, breakdown, value FROM inventory_observation WHERE area IN ({TOWNS}) "
            f"AND indicator = ? AND year >= ? AND {IN_FORCE}"
        )
        return pd.read_sql(query, database, params=[prefecture, indicator, BASE_YEAR])

    rows, people = read("published_emissions"), read("population").groupby("year").value.sum()
    grouped = rows.groupby(["year", "breakdown"]).value
    sectors, counts = grouped.sum().unstack(), grouped.count().unstack()
    total, waste = sectors.sum(axis=1), sectors.incineration_municipal
    lines = sectors.assign(total=total, energy_co2=total - waste, other_co2=waste).T
    per_person = total * 1000 / people.reindex(total.index)
    change = f"<p>{total.iloc[-1] / total[BASE_YEAR] - 1:+.1%}</p>"
    coverage = table(rows.groupby("year").area.nunique()) + table(counts.iloc[-1])
    return change + bars(sectors) + table(lines) + table(per_person, 2) + coverage

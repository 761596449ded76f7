"""The standard method for seven sectors, FY2013–2019, from Kuiki's table of observations to a table of results."""

import sqlite3
import sys

import pandas as pd

YEARS = list(range(2013, 2020))
database = sqlite3.connect(sys.argv[1])


def read(indicator: str) -> pd.DataFrame:
    query = "SELECT area, year, breakdown, value FROM inventory_observation WHERE indicator = ? AND year < 2020"
    return pd.read_sql(query, database, params=[indicator])


def by_year(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.pivot(index="area", columns="year", values="value").reindex(columns=YEARS)


carbon, employees = read("carbon"), read("employees")
shares = {
    "manufacturing": by_year(read("shipments").fillna(0)),
    "residential": by_year(read("households")),
    "rail": by_year(read("population")),
    **{str(sector): by_year(rows).ffill(axis=1) for sector, rows in employees.groupby("breakdown")},
}
results = {}
for sector, table in shares.items():
    towns = table[table.index.str.len() == 5]
    above = towns.index.str[:2] if sector != "rail" else pd.Index(["00"] * len(towns))
    whole = table.reindex(above.unique()).fillna(towns.groupby(above).sum(min_count=1))
    per_unit = by_year(carbon[carbon.breakdown == sector]) / whole
    results[sector] = (towns * per_unit.reindex(above).to_numpy() * 1000 * 44 / 12).stack()

tonnes, moisture, plastics = (
    read(f"incinerator_{name}")
    .assign(plant=lambda rows: rows.breakdown.str.partition("/")[0])
    .groupby(["area", "year", "plant"])
    .value.sum(min_count=1)
    for name in ("throughput", "moisture", "plastics")
)
burnt = tonnes * (1 - moisture / 100) * plastics / 100 * 2.77 + tonnes * 0.028 * 2.29
results["incineration_municipal"] = burnt.groupby(["area", "year"]).sum(min_count=1)

stored = pd.concat(results, names=["sector"]).rename("t_co2e").reset_index()
stored.to_sql("bare_result", database, index=False)
database.commit()
assert stored.groupby("sector").t_co2e.count().gt(1000).sum() == 7

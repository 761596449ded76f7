"""The target wizard's chart with pandas and Plotly alone: no units, checks, explanations, tables or saving."""

import sqlite3
from pathlib import Path

import numpy as np
import pandas as pd
import plotly.graph_objects as go

RATES = {"commercial": 0.51, "residential": 0.66, "incineration_municipal": 0.15}
RATES |= dict.fromkeys(["manufacturing", "construction_mining", "agriculture_forestry_fishery"], 0.38)
RATES |= dict.fromkeys(["road_passenger", "road_freight", "rail", "navigation"], 0.35)


def target_chart(database: Path, area: str) -> str:
    connection = sqlite3.connect(database)
    results = pd.read_sql(
        "SELECT year, sector, t_co2e FROM inventory_result JOIN inventory_run ON run_id = inventory_run.id "
        "WHERE area_id = ? AND is_current",
        connection,
        params=[area],
    )
    people = pd.read_sql(
        "SELECT year, value FROM inventory_observation WHERE area = ? AND indicator = 'population_projection' "
        "ORDER BY year",
        connection,
        params=[area],
    )
    connection.close()
    sectors = results.pivot(index="year", columns="sector", values="t_co2e").dropna() / 1000
    history = sectors.sum(axis=1)
    base, now = history[2013], history.index[-1]
    years, future = np.arange(2013, 2051), np.arange(now, 2051)
    population = np.interp(future, people["year"], people["value"])
    by_sector = (sectors.loc[2013] * (1 - pd.Series(RATES))).sum()
    figure = go.Figure()
    figure.add_scatter(x=history.index, y=history, name="Actual", mode="lines+markers")
    figure.add_scatter(x=future, y=history[now] * population / population[0], name="BAU", line={"dash": "dash"})
    for name, points in {
        "Target path": {2030: by_sector, 2050: 0},
        "National total": {2030: base * 0.54, 2035: base * 0.4, 2040: base * 0.27, 2050: 0},
        "National rates by sector": {2030: by_sector},
        "Backcast, linear": {2050: 0},
    }.items():
        path = np.interp(years, [2013, *points], [base, *points.values()], right=np.nan)
        figure.add_scatter(x=years, y=path, name=name, mode="lines")
    figure.update_layout(yaxis_title="kt-CO2", height=420)
    return figure.to_json()

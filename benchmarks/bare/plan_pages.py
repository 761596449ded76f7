"""The pages about a plan, with pandas and Plotly alone: no sign-in, units, checks, links, forms or saving.

They know only the choices that the benchmark's plan makes.
"""

import json
from functools import cached_property
from sqlite3 import Connection
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from bare.inventory_pages import BASE_YEAR, GROUPS, RATES, bars, chart, kilotonnes, results, statistic, table

YEARS, TARGET_YEARS = np.arange(BASE_YEAR, 2051), [2030, 2050]
UNIT_EFFECTS = {"boilers": 64.8, "home_heat_pump_water_heaters": 0.53}


def through(points: dict[int, float]) -> "pd.Series[float]":
    return pd.Series(np.interp(YEARS, list(points), list(points.values()), right=np.nan), YEARS)


def lines(series: dict[str, Any], **looks: Any) -> list[Any]:
    return [go.Scatter(x=each.index, y=each, name=name, mode="lines", **looks) for name, each in series.items()]


class Draft:
    def __init__(self, database: Connection, area: str) -> None:
        query = "SELECT choices FROM plans_plan WHERE area_id = ? AND is_working"
        self.choices = json.loads(database.execute(query, [area]).fetchone()[0])
        self.now = self.choices["current_year"]
        self.actual = kilotonnes(results(database, area))
        self.history, self.base = self.actual.sum(axis=1), self.actual.loc[BASE_YEAR]
        people, future = statistic(database, area, "population_projection"), YEARS[self.now - BASE_YEAR :]
        people[BASE_YEAR] = people[2020] + (people[2020] - people[2025]) / 5 * (2020 - BASE_YEAR)
        projected = through(people.sort_index().to_dict())
        self.growth = projected[future] / projected[self.now]
        self.bau = pd.DataFrame(np.outer(self.growth, self.actual.loc[self.now]), future, self.actual.columns)
        self.bau_total = self.bau.sum(axis=1)

    @cached_property
    def targets(self) -> pd.DataFrame:
        rates = [RATES[GROUPS.get(name, name)] for name in self.base.index]
        return pd.DataFrame({BASE_YEAR: self.base, 2030: self.base * (1 - np.array(rates)), 2050: 0.0})

    @cached_property
    def path(self) -> "pd.Series[float]":
        return through(self.targets.sum().to_dict())

    @cached_property
    def measures(self) -> pd.DataFrame:
        rows = pd.DataFrame(self.choices["measures"]).set_index("id")
        rows["amount"] = (rows.potential * (rows.uptake_to - rows.uptake_from) / 100).fillna(rows.effect)
        rows["full"] = rows.amount * rows.catalogue.map(UNIT_EFFECTS).fillna(1) / 1000
        return rows

    def stack(self, start: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
        """Each measure alone, each with no double counting, and what is left of each sector."""
        sectors, done = self.measures.sector, np.clip((start.index - self.now) / (2030 - self.now), 0, 1)
        alone = pd.DataFrame(np.outer(done, self.measures.full), start.index, sectors.index)
        shares = alone / start[sectors].to_numpy()
        left = start * (1 - shares).T.groupby(sectors).prod().T.reindex(columns=start.columns, fill_value=1)
        weights = shares / shares.T.groupby(sectors).transform("sum").T
        return alone, (weights * (start - left)[sectors].to_numpy()).fillna(0), left

    def main_lines(self, first: int = 0, last: int = 2050) -> list[Any]:
        series = {"Actual": self.history, "BAU": self.bau_total, "Target": self.path}
        return lines({name: each.loc[first:last] for name, each in series.items()})

    def by_sector(self) -> str:
        rows = pd.concat([self.targets, self.targets.sum().to_frame("total").T])
        return table(rows.assign(**{f"cut {y}": (1 - rows[y] / rows[BASE_YEAR]) * 100 for y in TARGET_YEARS}))

    def wedge_chart(self, wedges: pd.DataFrame, left: pd.DataFrame) -> str:
        stacked = {"After measures": left.sum(axis=1).loc[:2030], **wedges.loc[:2030]}
        return chart(lines(stacked, stackgroup="wedges") + self.main_lines(BASE_YEAR, 2030))


def bau(database: Connection, area: str) -> str:
    draft = Draft(database, area)
    series = pd.concat([draft.actual.loc[BASE_YEAR : draft.now - 1], draft.bau])
    rows = series.assign(total=series.sum(axis=1)).loc[[BASE_YEAR, draft.now, *TARGET_YEARS]]
    return f"<p>{(rows.total / rows.total[BASE_YEAR] - 1).round(3).tolist()}</p>" + bars(series) + table(rows.T)


def targets(database: Connection, area: str) -> str:
    draft = Draft(database, area)
    base, past = draft.base.sum(), draft.history.loc[BASE_YEAR : draft.now - 1]
    ways = pd.DataFrame(
        {
            "National total": through({BASE_YEAR: 1, 2030: 0.54, 2035: 0.4, 2040: 0.27, 2050: 0}) * base,
            "National rates": draft.path.loc[:2030],
            "Backcast": through({BASE_YEAR: base, 2050: 0}),
            "Measures from the base year": draft.stack(pd.DataFrame([draft.base] * len(YEARS), YEARS))[2].sum(axis=1),
            "Measures from BAU": pd.concat([past, draft.stack(draft.bau)[2].sum(axis=1)]),
        }
    )
    every = ways.assign(BAU=pd.concat([past, draft.bau_total]))
    cuts = ((1 - ways.loc[TARGET_YEARS] / base) * 100).T
    rows = pd.concat([every.loc[TARGET_YEARS].T, cuts, every.loc[:2030].sum()], axis=1)
    return chart(draft.main_lines() + lines(dict(ways))) + table(rows) + draft.by_sector()


def measures(database: Connection, area: str) -> str:
    draft = Draft(database, area)
    alone, wedges, left = draft.stack(draft.bau)
    effects = pd.DataFrame({"planned": draft.measures.amount, "alone": alone.loc[2030], "counted": wedges.loc[2030]})
    sectors = pd.DataFrame({"BAU": draft.bau.loc[2030], "after": left.loc[2030], "target": draft.targets[2030]})
    sectors["gap"] = sectors.after - sectors.target
    effects["is enough"] = left.loc[2030, draft.measures.sector].to_numpy() > sectors.gap.sum()
    total = sectors.loc["total"] = sectors.sum()
    base, now = draft.base.sum(), draft.history[draft.now]
    bridge = pd.Series(
        {"base": base, "so far": now - base, "change": total.BAU - now, "BAU": total.BAU, **-effects.counted}
        | {"after": total.after, "gap": -total.gap, "target": total.target}
    )
    kinds = ["absolute" if name in ("base", "BAU", "after", "target") else "relative" for name in bridge.index]
    sums = pd.Series({"overlap": effects.alone.sum() - effects.counted.sum(), "total": effects.counted.sum()})
    waterfall = chart([go.Waterfall(y=bridge.index, x=bridge, measure=kinds, orientation="h")])
    tables = table(bridge.drop(effects.index)) + table(effects) + table(sums) + table(sectors)
    return waterfall + draft.wedge_chart(wedges, left) + tables


def measure(database: Connection, area: str, name: str) -> str:
    draft = Draft(database, area)
    alone, wedges, left = draft.stack(draft.bau)
    chosen, gap = draft.measures.loc[name], left.sum(axis=1) - draft.path
    rows = {"BAU": draft.bau[chosen.sector], "planned": chosen.amount, "alone": alone[name], "counted": wedges[name]}
    shown = pd.DataFrame(rows).loc[TARGET_YEARS].assign(is_enough=(left[chosen.sector] - gap) > 0)
    return f"<p>{gap[2030]:,.1f}</p>" + draft.wedge_chart(wedges, left) + table(shown)


def plan(database: Connection, area: str) -> str:
    draft = Draft(database, area)
    after, path, base = draft.stack(draft.bau)[2].sum(axis=1), draft.path, draft.base.sum()
    people = statistic(database, area, "population")[draft.now] * draft.growth
    rows = {"BAU": draft.bau_total, "target": path, "reduction": (1 - path / base) * 100, "cut": base - path}
    rows |= {"below BAU": draft.bau_total - path, "cumulative": path.cumsum()}
    rows |= {"joint": draft.bau_total - after, "gap": after - path}
    tables = table(pd.DataFrame(rows).loc[TARGET_YEARS].T) + table((path * 1000 / people)[TARGET_YEARS], 3)
    query = "SELECT number, name, status, adopted_on FROM plans_plan WHERE area_id = ? ORDER BY number"
    tables += table(pd.read_sql(query, database, params=[area]), 0)
    return chart(draft.main_lines() + lines({"After measures": after})) + tables + draft.by_sector()


def progress(database: Connection, area: str) -> str:
    query = "SELECT figures FROM plans_plan WHERE area_id = ? AND status = 'adopted'"
    sections = json.loads(database.execute(query, [area]).fetchone()[0])["sections"]
    frozen = {f"{section['name']}.{each['name']}": each for section in sections for each in section["figures"]}
    (_, years), (_, sectors) = frozen["targets.path_by_sector"]["axes"]
    values = np.reshape(frozen["targets.path_by_sector"]["values"], (len(years), -1)) / 1000
    planned = pd.DataFrame(values, years, [sector[0] for sector in sectors])
    bau = pd.Series(frozen["bau.total"]["values"], frozen["bau.total"]["axes"][0][1]) / 1000
    actual = kilotonnes(results(database, area)).loc[BASE_YEAR:]
    total, path, now = actual.sum(axis=1), planned.sum(axis=1), actual.index[-1]
    base, pace = total[BASE_YEAR], (total[BASE_YEAR] - total[now]) / (now - BASE_YEAR)

    by_sector = pd.DataFrame({"base": actual.loc[BASE_YEAR], "actual": actual.loc[now], "planned": planned.loc[now]})
    by_sector.loc["total"] = by_sector.sum()
    by_sector["above"] = by_sector.actual - by_sector.planned
    goal = path[TARGET_YEARS]
    remaining = goal.index - now
    reach = {"target": goal, "achieved": (base - total[now]) / (base - goal) * 100}
    reach |= {"yearly cut": (total[now] - goal) / remaining, "at this pace": total[now] - pace * remaining}
    reach |= {"yearly rate": (1 - (goal[goal > 0] / total[now]) ** (1 / remaining[goal > 0])) * 100}
    yearly = {"actual": total, "planned": path, "above": total - path, "reduction": (1 - total / base) * 100}
    onward = pd.Series({now: total[now], 2030: total[now] - pace * (2030 - now)})
    figure = chart(lines({"BAU": bau, "Target": path, "Actual": total, "At this pace": onward}))
    return figure + table(by_sector) + table(reach) + table(pd.DataFrame(yearly).loc[BASE_YEAR + 1 : now])

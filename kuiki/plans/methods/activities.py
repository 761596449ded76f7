"""The activities that can drive a sector's emissions (table 1-130), their history, and the test of trends on it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from kuiki.formulas import YEAR, Quantity
from kuiki.inventory.methods import indicators
from kuiki.inventory.methods.activities import ACTIVITIES as ACTIVITIES
from kuiki.inventory.methods.activities import USUAL as USUAL
from kuiki.inventory.methods.catalogue import Carry, Indicator
from kuiki.inventory.methods.sectors import SECTOR, SECTORS
from kuiki.labels import Label, UserError
from kuiki.plans.methods import trends
from kuiki.plans.methods.basis import Basis
from kuiki.plans.methods.choices import FIRST_YEAR, Driver

OWN = "own"
ACTIVITY_PROJECTION = Indicator(
    "activity_projection",
    Label("活動量の将来推計（指数）", "Projected activity (index)"),
    "1",
    (SECTOR.only(sector.id for sector in SECTORS.values() if sector.kind != "sink"),),
    indicators.OWN_RECORDS,
    additive=False,
    dates_inventory=False,
    help=Label(
        "総合計画などにある活動量の見通しです。BAU推計は年度間の比だけを使うので、指数でも実数でも構いません。",
        "An outlook from the general plan or the like. BAU uses only the ratio between years, so any scale will do.",
    ),
)


def activity_label(activity: str) -> Label:
    if activity == OWN:
        return Label("独自の活動量", "An activity of your own")
    if activity not in ACTIVITIES:
        raise UserError(Label("「{name}」という活動量はありません。", "There is no activity “{name}”."), name=activity)
    return ACTIVITIES[activity].label


def usual_driver(basis: Basis, sector: str, current_year: int) -> Driver | None:
    """The activity of table 1-130 on its recommended trend; None where the sector is left to the population."""
    activity = USUAL.get(sector, OWN)
    past = history(basis, activity, current_year)
    return Driver(activity, "trend") if past is not None and past.grid.values.all() else None


def actual(basis: Basis, activity: str, years: range) -> Quantity:
    """The activity as the inventory uses it, a census being carried over the years after it."""
    found = ACTIVITIES[activity]
    return basis.here(basis.statistics.local(found.indicator, *filter(None, [found.breakdown]), years=years))


def history(basis: Basis, activity: str, last_year: int) -> Quantity | None:
    """The years up to `last_year` in which the activity was measured."""

    def find() -> Quantity | None:
        values = actual(basis, activity, range(FIRST_YEAR, last_year + 1))
        years = [place[YEAR] for place, value, _ in values.cells() if value is not None]
        if ACTIVITIES[activity].indicator.carry is not Carry.NONE:
            measured = years_with_rows(basis, ACTIVITIES[activity].indicator)
            years = [year for year in years if year in measured]
        return values.pick(year=years) if years else None

    return basis.keep(("history", activity, last_year), find) if activity in ACTIVITIES else None


def years_with_rows(basis: Basis, indicator: Indicator) -> list[int]:
    """Of the area itself, or of the municipalities that add up to it."""
    data = basis.statistics
    areas = (data.area.code, *(part.code for part in data.geography.parts(data.area.code)))
    return sorted({row.year for row in data.figures.rows(indicator, areas)})


def as_table(past: Quantity) -> pd.DataFrame:
    return pd.DataFrame([past.grid.values], columns=list(past.axes[YEAR]))


@dataclass(frozen=True)
class TrendTest:
    """What the backtest says of each trend, for one activity of one area. Errors are fractions."""

    years: list[int]
    held_out: list[int]
    own: dict[str, float | None]
    peers: dict[str, float | None]
    peer_count: int
    recommended: str


def try_trends(basis: Basis, activity: str, past: Quantity, future: range) -> TrendTest:
    def run() -> TrendTest:
        table = as_table(past)
        own, held_out = trends.backtest(table), trends.held_out_years(table)
        nobody = (pd.Series(np.nan, index=own.columns), 0)
        peers, count = basis.peers(activity, future[0]) if basis.peers else nobody
        best = trends.recommend(table, trends.scores(own, peers, len(held_out)), list(future))
        return TrendTest(list(past.axes[YEAR]), held_out, _plain(own.iloc[0]), _plain(peers), count, best.iloc[0])

    return basis.keep(("trend test", activity, past.axes[YEAR], future), run)


def _plain(errors: "pd.Series[float]") -> dict[str, float | None]:
    return {str(trend): float(error) if np.isfinite(error) else None for trend, error in errors.items()}

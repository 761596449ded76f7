"""The six trends of table 1-131, and the backtest that recommends one.

Everything here works on a table with a row for each area, so one call fits one town or the whole country.
"""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from kuiki.labels import Label

Array = NDArray[np.float64]

# The most cautious come first, and win a tie.
TRENDS = {
    "fixed_year": Label("指定年の実績値", "Value of one year"),
    "mean": Label("平均値", "Mean"),
    "logarithmic": Label("自然対数式", "Logarithmic"),
    "logistic": Label("ロジスティック式", "Logistic"),
    "linear": Label("直線式", "Linear"),
    "exponential": Label("指数式", "Exponential"),
}

FEWEST_YEARS_FOR_A_CURVE = 3
FEWEST_PEERS = 5
# A town's own test counts as much as other municipalities' once it has held out this many years.
YEARS_WORTH_THE_PEERS = 30
RUNAWAY_MULTIPLE = 2


@dataclass(frozen=True)
class Fit:
    """One trend's constants for each area, named as in table 1-131. X is 1 in the first year of the history."""

    trend: str
    first_year: int
    a: Array
    b: Array
    k: Array
    side: Array
    """+1 where a logistic curve nears its limit from below, -1 from above."""

    def at(self, years: list[int]) -> Array:
        x = np.array(years, dtype=float) - self.first_year + 1
        a, b, k, side = (constant[:, None] for constant in (self.a, self.b, self.k, self.side))
        with np.errstate(all="ignore"):
            match self.trend:
                case "linear":
                    return a * x + b
                case "logarithmic":
                    return a * np.log(x) + b
                case "exponential":
                    return a * b**x
                case "logistic":
                    return k / (1 + side * np.exp(a - b * x))
            return a + 0 * x


def fit(history: pd.DataFrame, trend: str, *, limit: float | None = None, year: int | None = None) -> Fit:
    """Fit by least squares, as a spreadsheet's trend line does. A trend that does not fit an area gives NaN."""
    years = np.array(history.columns, dtype=int)
    y = history.to_numpy(dtype=float)
    x = (years - years[0] + 1).astype(float)
    a = b = k = side = np.full(len(y), np.nan)
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        match trend:
            case "linear":
                a, b = _least_squares(x, y)
            case "logarithmic":
                a, b = _least_squares(np.log(x), y)
            case "exponential":
                slope, intercept = _least_squares(x, np.log(y), known=~np.isnan(y))
                a, b = np.exp(intercept), np.exp(slope)
            case "logistic":
                k = _default_limit(x, y) if limit is None else np.full(len(y), limit)
                side = np.where(k > np.nanmax(y, axis=1), 1.0, -1.0)
                slope, a = _least_squares(x, np.log(side[:, None] * (k[:, None] / y - 1)), known=~np.isnan(y))
                b = -slope
            case "mean":
                a = np.nanmean(y, axis=1)
            case "fixed_year":
                a = _latest(y) if year is None else history.reindex(columns=[year]).to_numpy(dtype=float)[:, 0]
    return Fit(trend, int(years[0]), a, b, k, side)


def _least_squares(x: Array, y: Array, known: NDArray[np.bool_] | None = None) -> tuple[Array, Array]:
    known = ~np.isnan(y) if known is None else known
    count = np.where(known.sum(axis=1) >= FEWEST_YEARS_FOR_A_CURVE, known.sum(axis=1), np.nan)
    mean_x = np.where(known, x, 0).sum(axis=1) / count
    mean_y = np.where(known, y, 0).sum(axis=1) / count
    across = np.where(known, x - mean_x[:, None], 0)
    slope = (across * np.where(known, y - mean_y[:, None], 0)).sum(axis=1) / (across**2).sum(axis=1)
    return slope, mean_y - slope * mean_x


def _default_limit(x: Array, y: Array) -> Array:
    """The history moves on by its own range, in ratio, once more before it levels off."""
    highest, lowest = np.nanmax(y, axis=1), np.nanmin(y, axis=1)
    return np.where(_least_squares(x, y)[0] >= 0, highest * highest / lowest, lowest * lowest / highest)


def _latest(y: Array) -> Array:
    position = y.shape[1] - 1 - np.argmax(~np.isnan(y[:, ::-1]), axis=1)
    return y[np.arange(len(y)), position]


def held_out_years(history: pd.DataFrame) -> list[int]:
    """Every year that has enough years before it to fit a curve."""
    return [int(year) for year in history.columns[FEWEST_YEARS_FOR_A_CURVE:]]


def backtest(history: pd.DataFrame) -> pd.DataFrame:
    """Each area's mean relative error by trend: stop the history at each year in turn and predict the rest."""
    held_out = held_out_years(history)
    errors = pd.DataFrame(np.nan, index=history.index, columns=list(TRENDS))
    if not held_out:
        return errors
    actual = history[held_out].where(history[held_out] > 0).to_numpy(dtype=float)
    for trend in TRENDS:
        misses = [
            fit(history.iloc[:, : FEWEST_YEARS_FOR_A_CURVE + stop], trend).at(held_out[stop:]) / actual[:, stop:] - 1
            for stop in range(len(held_out))
        ]
        errors[trend] = pd.DataFrame(np.abs(np.hstack(misses)), index=history.index).mean(axis=1)
    return errors


def peer_errors(errors: pd.DataFrame) -> "pd.Series[float]":
    """The median error of each trend over the areas where all six could be tested; NaN if they are too few."""
    tested = errors.dropna()
    return tested.median() if len(tested) >= FEWEST_PEERS else pd.Series(np.nan, index=errors.columns)


def scores(own: pd.DataFrame, peers: "pd.Series[float]", years_held_out: int) -> pd.DataFrame:
    """Blend each area's errors with its peers'. Lower is better.

    The blend is geometric, so that a town whose errors are all large gets no more say than any other.
    """
    if peers.isna().any():
        return own
    weight = years_held_out / (years_held_out + YEARS_WORTH_THE_PEERS)
    blended: pd.DataFrame = (own**weight * peers ** (1 - weight)).fillna(peers)
    return blended


def recommend(history: pd.DataFrame, ranking: pd.DataFrame, years: list[int]) -> "pd.Series[str]":
    """The best-scoring trend of each area among those that stay sound in `years`; else the latest value."""
    sound = pd.DataFrame(
        {trend: problems(history, fit(history, trend).at(years)) == "" for trend in TRENDS}, index=history.index
    )
    return ranking.where(sound).fillna(np.inf).idxmin(axis=1).astype(str)


def problems(history: pd.DataFrame, projected: Array) -> NDArray[np.str_]:
    """For each area: `unfit`, `negative`, `runaway`, or an empty string for a sound projection."""
    y = history.to_numpy(dtype=float)
    highest, lowest = np.fmax.reduce(y, axis=1), np.fmin.reduce(y, axis=1)
    too_far = (projected > RUNAWAY_MULTIPLE * highest[:, None]) | (projected < lowest[:, None] / RUNAWAY_MULTIPLE**2)
    found = [~np.isfinite(projected).all(axis=1), (projected < 0).any(axis=1), too_far.any(axis=1)]
    return np.select(found, ["unfit", "negative", "runaway"], default="")

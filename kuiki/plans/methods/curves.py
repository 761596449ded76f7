"""One area's trend as a quantity, so that its constants explain themselves and stay live in a workbook.

`trends.py` fits the same curves to many areas at once for the backtest; a test holds the two together.
"""

from collections.abc import Iterable

from kuiki.formulas import YEAR, Quantity, assumption, constant, exp, log, numbers
from kuiki.formulas.grid import Grid, joint_axes
from kuiki.labels import Label
from kuiki.plans.methods.trends import TRENDS, Fit

A, B = Label("近似式の定数 a", "Constant a of the trend"), Label("近似式の定数 b", "Constant b of the trend")
LIMIT = Label("収束値 k", "Limit k")
REFERENCE = "表1-131"


def curve(history: Quantity, fitted: Fit, years: Iterable[int], fixed_year: int | None = None) -> Quantity:
    """The trend over `years`. `history` has a number in each of its years, and `fitted` says which trend."""
    known, wanted = history.axes[YEAR], tuple(years)
    past, future = (numbers(YEAR, each) - (fitted.first_year - 1) for each in (known, wanted))
    one = constant(1, history.unit)
    match fitted.trend:
        case "linear" | "logarithmic":
            if fitted.trend == "logarithmic":
                past, future = log(past), log(future)
            a, b = _least_squares(past, history)
            result = a.named(A) * future + b.named(B)
        case "exponential":
            slope, intercept = _least_squares(past, log(history / one))
            result = (exp(intercept) * one).named(A) * exp(slope).named(B) ** future
        case "logistic":
            k, side = assumption(float(fitted.k[0]), history.unit, LIMIT), float(fitted.side[0])
            slope, a = _least_squares(past, log((k / history - 1) * side))
            result = k / (1 + side * exp(a.named(A) - (-slope).named(B) * future))
        case "mean":
            result = every_year(history.mean(YEAR), wanted)
        case _:
            result = every_year(history.pick(year=fixed_year or known[-1]), wanted)
    name = Label("{trend}による推計値", "Projection by trend: {trend}").format(trend=TRENDS[fitted.trend])
    return result.named(name, REFERENCE)


def every_year(value: Quantity, years: Iterable[int]) -> Quantity:
    """The same figure in each year."""
    axes = joint_axes([value.grid, numbers(YEAR, years).grid])
    return value.derive(Grid.of(axes, *value.grid.spread(axes)))


def _least_squares(x: Quantity, y: Quantity) -> tuple[Quantity, Quantity]:
    mean_x = x.mean(YEAR).named(Label("Xの平均", "Mean of X"))
    mean_y = y.mean(YEAR).named(Label("実績の平均", "Mean of the history"))
    across = x - mean_x
    products = (across * (y - mean_y)).sum(YEAR).named(Label("偏差の積和", "Sum of products of deviations"))
    slope = products / (across * across).sum(YEAR).named(Label("Xの偏差平方和", "Sum of squared deviations of X"))
    return slope, mean_y - slope * mean_x

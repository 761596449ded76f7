"""Figures that would identify a facility if published (footnote 100 of the manual)."""

from typing import NamedTuple

from kuiki.formulas import Quantity, explain
from kuiki.inventory.analysis.provenance import data_of
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.facilities import FACILITY, IDENTIFYING_COUNT


class ConfidentialFigure(NamedTuple):
    year: int
    sector: str
    gas: str
    facilities: int | None  # None where staff have not said how many there are


def _facilities(amount: Quantity, year: int, counted: float | None) -> int | None:
    """How many facilities' confidential values are in a figure."""
    secret = [used for used in data_of(explain(amount, year=year)) if used.indicator.confidential and used.step.value]
    if not secret:
        return 0
    # Names come first, as the method's count is that of its rarest gas, and a report of zero hides nobody.
    names = {dict(used.step.place).get(FACILITY) for used in secret}
    return (int(counted) if counted else None) if None in names else len(names)


def confidential_figures(evaluation: Evaluation) -> list[ConfidentialFigure]:
    """The figures in force, of one area, that rest on one or two facilities, or on an unknown number."""
    data, found = evaluation.data, []
    for sector in [sector for sector in data.choices.sectors if sector in data.choices.methods]:
        result = evaluation.sector(sector)
        for year in data.years:
            count = data.outcome(sector, result.method_at(data.area.code, year).id).facility_count
            if count is None:
                continue
            for gas, emission in result.gases.items():
                facilities = _facilities(emission.co2e, year, count.at(year=year)) if emission.co2e.at(year=year) else 0
                if facilities is None or 0 < facilities <= IDENTIFYING_COUNT:
                    found.append(ConfidentialFigure(year, sector, gas, facilities))
    return found

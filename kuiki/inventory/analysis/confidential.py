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
    facilities: int


def _facilities_in(amount: Quantity, year: int) -> int:
    names = {
        used.indicator.split(used.breakdown)[number]
        for used in data_of(explain(amount, year=year))
        if used.indicator.confidential and used.step.value
        for number, axis in enumerate(used.indicator.breakdowns)
        if axis.name == FACILITY
    }
    return len(names)


def confidential_figures(evaluation: Evaluation) -> list[ConfidentialFigure]:
    """The figures in force, of one area, that rest on one or two facilities."""
    data, found = evaluation.data, []
    for sector in [sector for sector in data.choices.sectors if sector in data.choices.methods]:
        result = evaluation.sector(sector)
        for year in data.years:
            count = data.outcome(sector, result.method_at(data.area.code, year).id).facility_count
            fewest = None if count is None else count.at(year=year)
            if not fewest:
                continue
            emitted = {gas: each.co2e for gas, each in result.gases.items() if each.co2e.at(year=year)}
            # The method's count is that of its rarest gas and includes reports of zero, which hide nobody.
            # It stands only where the figures do not name their facilities.
            counts = {gas: _facilities_in(amount, year) for gas, amount in emitted.items()}
            counts = counts if any(counts.values()) else dict.fromkeys(emitted, int(fewest))
            found += [
                ConfidentialFigure(year, sector, gas, facilities)
                for gas, facilities in counts.items()
                if 0 < facilities <= IDENTIFYING_COUNT
            ]
    return found

"""Our own computation by the standard method, set beside the figure that the Ministry published."""

from dataclasses import dataclass

from kuiki.inventory.explaining import Lack, lacks_of
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.registry import PUBLISHED, Method, standard_method
from kuiki.inventory.methods.sectors import SECTORS, STANDARD_SECTORS, Sector

# The inputs are printed rounded, so agreement closer than this is all that can be asked.
AGREEMENT = 1e-4


@dataclass(frozen=True)
class Comparison:
    sector: Sector
    method: Method
    ours: float | None
    published: float | None
    is_secret: bool
    lacking: list[Lack]

    @property
    def difference(self) -> float | None:
        return None if self.ours is None or self.published is None else self.ours - self.published

    @property
    def relative(self) -> float | None:
        return self.difference / self.published if self.difference is not None and self.published else None

    @property
    def agrees(self) -> bool:
        return self.difference is not None and abs(self.difference) <= AGREEMENT * abs(self.published or 0)


def compare_with_ministry(evaluation: Evaluation, year: int) -> list[Comparison]:
    comparisons = []
    for sector in STANDARD_SECTORS:
        if method := standard_method(sector):
            ours = evaluation.sector(sector, method.id).co2e
            published = evaluation.sector(sector, PUBLISHED).co2e.at(year=year)
            lacking = [] if ours.at(year=year) is not None else lacks_of(evaluation, sector, method, year)
            comparisons.append(
                Comparison(
                    SECTORS[sector], method, ours.at(year=year), published, ours.status(year=year) == "C", lacking
                )
            )
    return comparisons

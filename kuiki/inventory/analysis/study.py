"""What every analysis starts from: an inventory, the years to look at, and what it covers in each."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from kuiki.formulas import AREA, YEAR, Key, Quantity, estimated_only, total
from kuiki.formulas.quantity import choose
from kuiki.inventory.analysis.table import Row
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import PUBLISHED, Method, Outcome
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

LEFT_OUT = Label(
    "{years}の合計は、未推計の次の部門・ガスを含みません：{names}",
    "{years}: the total leaves out, as not estimated: {names}",
)


@dataclass(frozen=True)
class Study:
    evaluation: Evaluation  # of one area
    base_year: int
    year: int  # the one looked at closely
    years: Sequence[int]  # those of a series

    @property
    def data(self) -> Inputs:
        return self.evaluation.data

    def sectors(self, *kinds: str) -> list[str]:
        """Of these kinds; by default those that emit."""
        return [
            sector for sector in self.data.choices.sectors if SECTORS[sector].kind in (kinds or ("energy", "other"))
        ]

    def emissions(self, sector: str) -> Quantity:
        return self.evaluation.sector(sector).estimated_co2e

    def method(self, sector: str, year: int) -> Method:
        return self.evaluation.sector(sector).method_at(self.data.area.code, year)

    def outcome(self, method: Method) -> Outcome:
        return self.data.outcome(method.sector, method.id)

    def gases(self, sector: str) -> dict[str, Quantity]:
        return {gas: emission.co2e for gas, emission in self.evaluation.sector(sector).gases.items()}

    def estimated_gases(self, sector: str, year: int) -> list[str]:
        return [gas for gas, amount in self.gases(sector).items() if amount.at(year=year) is not None]

    def lacks(self, sector: str, year: int) -> bool:
        """Whether the sector, or one of its gases, is not estimated."""
        return self.evaluation.sector(sector).co2e.at(year=year) is None

    def by_method(self, sector: str, make: Callable[[Method], Quantity]) -> Quantity:
        """For each year, what `make` gives for the method in force."""
        result = self.evaluation.sector(sector)
        used, position = np.unique(result.chosen, return_inverse=True)
        made = [make(result.methods[number]).sum_except(AREA, YEAR) for number in used]
        return choose([each.to(made[0].unit) for each in made], result.axes, position.reshape(result.chosen.shape))

    def total_row(self, label: Label, quantity: Quantity, lacking: Mapping[int, Sequence[str]]) -> Row:
        """A total over the years, marked in those that lack some sector."""
        cells = dict.fromkeys(map(str, self.years), quantity.required())
        return Row("total", label, cells, "total", partial=frozenset(str(year) for year in lacking if lacking[year]))

    def lacking(self, years: Iterable[int] | None = None) -> dict[int, list[str]]:
        return {year: [each for each in self.sectors() if self.lacks(each, year)] for year in years or self.years}


def known_total(parts: Iterable[Quantity], unit: str) -> Quantity:
    """Absent where no part is estimated. Whoever shows it says what it leaves out."""
    return total((estimated_only(part) for part in parts), unit)


def is_listed(quantity: Quantity, year: int) -> bool:
    return quantity.cell(year=year)[1] != Key.ABSENT


def stands_for(in_force: Method, other: Method) -> bool:
    """The Ministry makes its published figures by the standard method, so each can stand for the other."""
    return in_force is other or all(method.id == PUBLISHED or method.standard for method in (in_force, other))


def sector_names(sectors: Iterable[str]) -> Label:
    return Label.join([SECTORS[sector].label for sector in sectors], "、", "; ")


def year_names(years: Iterable[int]) -> Label:
    """Such as `FY2013–2015, FY2018`."""
    spans = []
    for _, numbered in groupby(enumerate(sorted(years)), lambda pair: pair[1] - pair[0]):
        first, *rest = (year for _, year in numbered)
        spans.append(
            Label(f"{first}～{rest[-1]}年度", f"FY{first}–{rest[-1]}") if rest else Label(f"{first}年度", f"FY{first}")
        )
    return Label.join(spans)


def gap_notes(lacking: Mapping[int, Sequence[str]], text: Label = LEFT_OUT) -> list[Label]:
    """A sentence for each set of sectors that some years lack."""
    years_by_gap: dict[tuple[str, ...], list[int]] = {}
    for year, sectors in lacking.items():
        if sectors:
            years_by_gap.setdefault(tuple(sectors), []).append(year)
    return [text.format(years=year_names(years), names=sector_names(gap)) for gap, years in years_by_gap.items()]

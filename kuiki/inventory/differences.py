"""How two sets of figures for one area differ."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from kuiki.inventory.methods.evaluation import Figure
from kuiki.inventory.methods.sectors import SECTORS, Sector
from kuiki.inventory.summary import Amount, Summary


@dataclass(frozen=True)
class Shift:
    year: int
    sector: Sector | None  # None for the total
    before: Amount
    after: Amount

    @property
    def difference(self) -> float | None:
        return None if self.before.value is None or self.after.value is None else self.after.value - self.before.value

    @property
    def relative(self) -> float | None:
        return self.difference / abs(self.before.value) if self.difference is not None and self.before.value else None

    @property
    def is_change(self) -> bool:
        if self.before.value is None or self.after.value is None:
            return self.before.value != self.after.value
        return (
            not math.isclose(self.before.value, self.after.value, rel_tol=1e-12)
            or self.before.methods != self.after.methods
        )


def shifts(before: Iterable[Figure], after: Iterable[Figure]) -> list[Shift]:
    """For each year in which anything differs, newest first: the total, then the sectors that differ."""
    old, new = Summary(before), Summary(after)
    found: list[Shift] = []
    for year in sorted({*old.years, *new.years}, reverse=True):
        sectors = [
            Shift(year, entry, old.amount(year, [name]), new.amount(year, [name])) for name, entry in SECTORS.items()
        ]
        if changed := [shift for shift in sectors if shift.is_change]:
            found += [Shift(year, None, old.amount(year), new.amount(year)), *changed]
    return found

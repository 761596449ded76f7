"""Which stored values a number rests on."""

from typing import NamedTuple

from kuiki.formulas import Step
from kuiki.inventory.methods.catalogue import INDICATORS, Indicator


class Used(NamedTuple):
    indicator: Indicator
    area: str
    year: int  # of the row, which for a census may be earlier than the year that uses it
    breakdown: str
    step: Step


def data_of(step: Step) -> list[Used]:
    """The values, leaving out factors and whatever has no number."""
    found = []
    for each in step.inputs():
        if each.origin and each.origin.id.startswith("data:") and each.value is not None:
            _, indicator, area, year, _, breakdown = each.origin.id.split(":", 5)
            found.append(Used(INDICATORS[indicator], area, int(year), breakdown, each))
    return found

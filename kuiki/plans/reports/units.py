"""Units as they are written for readers who are not specialists."""

from kuiki.formulas import Unit
from kuiki.labels import Label

TONNES = "t-CO₂"


def unit_name(unit: Unit) -> Label:
    """Of a measure's indicator, whose percentages are points of uptake."""
    if str(unit) == "%":
        return Label("ポイント", "points")
    return Label.plain(TONNES) if str(unit).startswith("t-CO2") else unit.label

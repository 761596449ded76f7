"""The units that staff are offered for a value."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from kuiki.formulas import conversion, parse_unit
from kuiki.formulas.units import MASSES, Unit
from kuiki.labels import Label

# What Japanese statistics and bills are written in; any other unit may be typed after the number.
_FAMILIES = (
    ("yen", "1000yen", "10000yen", "1000000yen", "100000000yen"),
    ("kWh", "1000kWh", "10000kWh", "MWh", "GWh", "MJ", "GJ", "TJ", "PJ"),
    ("L", "kL", "1000kL", "m3", "1000m3", "10000m3", "1000000m3"),
    ("Nm3", "1000Nm3", "1000000Nm3"),
    ("m2", "1000m2", "1000000m2", "a", "ha", "kha", "km2"),
    ("km", "1000km", "1000000km"),
    ("kW", "MW"),
    *((count, f"1000{count}", f"10000{count}") for count in ("person", "household", "vehicle", "head", "tree", "GT")),
)


class Choice(NamedTuple):
    id: str
    label: Label
    base: str  # choices with the same base convert into each other
    scale: float  # of the base


def unit_id(unit: str) -> str:
    return str(parse_unit(unit))


@cache
def _variants(text: str) -> list[str]:
    """The unit with other sizes of what stands above its line."""
    unit = parse_unit(text)
    if not unit.atoms or unit.atoms[0][1] != 1:
        return [str(unit)]
    top = unit.atoms[0][0]
    mass, dash, substance = top.partition("-")
    sizes = [f"{size}{dash}{substance}" for size in ("g", "kg", "t", "kt")] if mass in MASSES else []
    sizes = sizes or next((list(family) for family in _FAMILIES if top in family), [])
    below = dict(unit.atoms[1:])
    return [str(unit), *(str(Unit(((size, 1), *unit.atoms[1:]))) for size in sizes if size not in below)]


def unit_choices(allowed: Iterable[str], in_use: Iterable[str] = ()) -> list[Choice]:
    """The allowed units first, then their other sizes and those that stored values have."""
    bases = [unit_id(unit) for unit in allowed]
    offered = [*bases, *(variant for base in bases for variant in _variants(base)), *map(unit_id, in_use)]
    choices = []
    for unit in dict.fromkeys(offered):
        if base := next((base for base in bases if parse_unit(unit).converts_to(base)), None):
            choices.append(Choice(unit, parse_unit(unit).label or Label.plain("—"), base, conversion(unit, base)))
    return choices

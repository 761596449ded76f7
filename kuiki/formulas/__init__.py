"""Quantities that carry unit and derivation. Nothing here knows about Django."""

from kuiki.formulas.functions import (
    as_list,
    assumption,
    carbon_to_co2,
    estimated_only,
    exp,
    has_gaps,
    is_absent,
    log,
    missing,
    note_where_positive,
    nothing,
    ratio,
    refuse_where_positive,
    stack,
    total,
    where_listed,
    where_positive,
)
from kuiki.formulas.grid import AREA, YEAR, Member
from kuiki.formulas.keys import Key
from kuiki.formulas.quantity import Origin, Quantity, constant, leaf
from kuiki.formulas.steps import Explainer, Step, explain
from kuiki.formulas.timeline import earlier, interpolate, numbers
from kuiki.formulas.units import Unit, UnitError, conversion, parse_unit

__all__ = [
    "AREA",
    "YEAR",
    "Explainer",
    "Key",
    "Member",
    "Origin",
    "Quantity",
    "Step",
    "Unit",
    "UnitError",
    "as_list",
    "assumption",
    "carbon_to_co2",
    "constant",
    "conversion",
    "earlier",
    "estimated_only",
    "exp",
    "explain",
    "has_gaps",
    "interpolate",
    "is_absent",
    "leaf",
    "log",
    "missing",
    "note_where_positive",
    "nothing",
    "numbers",
    "parse_unit",
    "ratio",
    "refuse_where_positive",
    "stack",
    "total",
    "where_listed",
    "where_positive",
]

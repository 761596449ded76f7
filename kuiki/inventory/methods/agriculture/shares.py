"""Shares in which local values and the manual's defaults are mixed."""

from kuiki.formulas import Quantity, constant, refuse_where_positive
from kuiki.inventory.methods.catalogue import Indicator
from kuiki.labels import Label

# Printed shares are rounded, and so are local ones.
_LEAST, _MOST = constant(99.5, "%"), constant(100.5, "%")
NOT_WHOLE = Label(
    "{name}の合計が100%になりません。入力していない区分には既定値が残るため、使わない区分には0を入力してください。",
    "{name}: the shares do not add up to 100%. A share left empty keeps its default, so enter 0 for those not used.",
)


def adding_up(shares: Quantity, indicator: Indicator, of: Quantity) -> Quantity:
    """The shares, or not estimated where there is something to share out and they do not make a whole."""
    whole, reason = shares.sum(indicator.breakdowns[-1].name), NOT_WHOLE.format(name=indicator.label)
    return refuse_where_positive(shares, (_LEAST - whole).at_least(whole.otherwise(_MOST) - _MOST) * of, reason)

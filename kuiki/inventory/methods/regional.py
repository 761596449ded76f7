"""The prefecture whose regional parameters an area takes."""

from kuiki.formulas import Quantity
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label

_FICTIONAL, _STAND_IN = "99", "09"
STAND_IN_USED = Label(
    "架空の見本県には地域別の係数がないため、栃木県（関東、北海道以外）の値を使っています。",
    "The fictional prefecture has no regional parameters, so those of Tochigi (Kanto, outside Hokkaido) stand in.",
)


def parameter_prefecture(data: Inputs) -> str:
    return _STAND_IN if data.prefecture_code == _FICTIONAL else data.prefecture_code


def regional(data: Inputs, parameter: Quantity) -> Quantity:
    """A parameter picked by `parameter_prefecture`, which says so where another prefecture stood in."""
    return parameter.noted(STAND_IN_USED) if data.prefecture_code == _FICTIONAL else parameter

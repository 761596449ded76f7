"""The Ministry's standard method (category A) for households and transport."""

from functools import partial

from kuiki.inventory.methods.carriers import apportioned, sector_whole
from kuiki.inventory.methods.catalogue import Indicator
from kuiki.inventory.methods.indicators import (
    HOUSEHOLDS,
    POPULATION,
    PORT_TONNAGE,
    VEHICLES,
)
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import Outcome, method
from kuiki.labels import Label

PREFECTURE_SHARE = Label("都道府県別按分法【標準的手法】", "Share of the prefecture (standard method)")
NATIONAL_SHARE = Label("全国按分法【標準的手法】", "Share of the nation (standard method)")
_BY_PREFECTURE = Label("都道府県の炭素排出量を{name}で按分します。", "The prefecture's carbon, shared out by: {name}.")
_BY_NATION = Label("全国の炭素排出量を{name}で按分します。", "The nation's carbon, shared out by: {name}.")


def standard_share(sector: str, level: str, indicator: Indicator, data: Inputs) -> Outcome:
    """The carbon of the prefecture or nation, shared out by one indicator."""
    members = [sector] if indicator.breakdowns else []
    return apportioned(data, sector_whole(data, sector, data.share(level, indicator, *members), level))


for _sector, _level, _indicator, _reference in (
    ("residential", "prefecture", HOUSEHOLDS, "式21"),
    ("road_passenger", "nation", VEHICLES, "式41"),
    ("road_freight", "nation", VEHICLES, "式42"),
    ("rail", "nation", POPULATION, "式47"),
    ("navigation", "nation", PORT_TONNAGE, "式50"),
):
    _local = _level == "prefecture"
    method(
        _sector,
        "prefecture_share" if _local else "national_share",
        label=PREFECTURE_SHARE if _local else NATIONAL_SHARE,
        description=(_BY_PREFECTURE if _local else _BY_NATION).format(name=_indicator.label),
        category="A",
        standard=True,
        reference=_reference,
    )(partial(standard_share, _sector, _level, _indicator))

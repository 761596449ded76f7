"""How inputs are declared. Forms, templates, file checks and "what is missing" are made from these."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import Self

from kuiki.formulas import Member
from kuiki.labels import Label

SEPARATOR = "/"
NO_TEXT = Label("", "")


@dataclass(frozen=True)
class Statistic:
    """A publication, or an office to ask, that holds an indicator."""

    title: Label
    publisher: Label
    delay: Label = NO_TEXT  # how long after the fiscal year it usually appears
    url: str = ""


class Item(Member):
    """A member of a breakdown.

    `units` overrides the indicator's unit. Several are units that do not convert into each other
    (m3 and Nm3), in any of which a value may be entered; the first is the usual one.
    """

    units: tuple[str, ...]

    def __new__(cls, member_id: str, japanese: str, english: str, *units: str) -> Self:
        item = super().__new__(cls, member_id, japanese, english)
        item.units = units
        return item


@dataclass(frozen=True, eq=False)
class Breakdown:
    """An axis of an indicator. With no items, staff name the members: facilities, plants, suppliers."""

    name: str
    label: Label
    items: Sequence[Item] = ()

    @cached_property
    def by_id(self) -> dict[str, Item]:
        return {str(item): item for item in self.items}

    @property
    def is_free(self) -> bool:
        return not self.items

    def member(self, member_id: str) -> Member:
        return self.by_id.get(member_id) or Member(member_id, member_id, member_id)

    def only(self, member_ids: Iterable[str]) -> "Breakdown":
        return Breakdown(self.name, self.label, tuple(self.by_id[member_id] for member_id in member_ids))


class Presence(Enum):
    """What it means when a member has no row."""

    REQUIRED = "required"  # it is missing
    OPTIONAL = "optional"  # the area has none of it, unless it has a row in some other year
    ROSTER = "roster"  # it is not on that year's list: plants open and close


class Carry(Enum):
    """What a year with no value takes."""

    NONE = "none"
    FORWARD = "forward"  # the latest earlier value, as with a census
    BOTH = "both"  # the latest earlier value, else the first: for what is entered once


class Upward(Enum):
    """What a prefecture or the nation with no figure of its own takes."""

    NONE = "none"
    SUM = "sum"  # the sum of its parts, if every one has a row
    GATHER = "gather"  # the rows of its municipalities and joint associations, as one list


INDICATORS: dict[str, "Indicator"] = {}


@dataclass(frozen=True, eq=False)
class Indicator:
    id: str
    label: Label
    unit: str
    breakdowns: tuple[Breakdown, ...] = ()
    statistic: Statistic | None = None
    presence: Presence = Presence.REQUIRED
    carry: Carry = Carry.NONE
    upward: Upward = Upward.NONE
    help: Label = NO_TEXT
    default: str = ""  # a factor family, keyed by the same members, that stands in until staff enter a value
    confidential: bool = False
    signed: bool = False  # may be negative
    maximum: float | None = None  # in `unit`
    additive: bool = True  # False for shares, rates and attributes, which merging areas cannot add up
    dates_inventory: bool = True  # False if a value for some year does not suggest an inventory for it
    part_of: "Indicator | None" = None  # never larger than that indicator of the same area and year
    breaks: dict[int, Label] = field(default_factory=dict)  # first year under a new definition, and what changed
    if_lacking: Label | None = None  # the advice for a year with no row, where entering NO would be wrong
    uncarried: tuple[str, ...] = ()  # members of the last breakdown that `carry` does not apply to

    def __post_init__(self) -> None:
        _register(INDICATORS, self.id, self)

    def __repr__(self) -> str:
        return f"<Indicator {self.id}>"

    def split(self, breakdown: str) -> list[str]:
        return breakdown.split(SEPARATOR, len(self.breakdowns) - 1) if breakdown else []

    def members(self, breakdown: str) -> list[Member]:
        return [axis.member(part) for axis, part in zip(self.breakdowns, self.split(breakdown), strict=False)]

    def carry_of(self, breakdown: str) -> Carry:
        return Carry.NONE if breakdown.rpartition(SEPARATOR)[2] in self.uncarried else self.carry

    def label_of(self, breakdown: str) -> Label:
        return self.label_with([member.label for member in self.members(breakdown)])

    def label_with(self, members: list[Label]) -> Label:
        names = Label.join(members, "・", ", ")
        return Label("{name}（{of}）", "{name} ({of})").format(name=self.label, of=names) if names else self.label

    def units_of(self, members: Iterable[str]) -> tuple[str, ...]:
        """The units in which these members are entered, the usual one first."""
        return next((member.units for member in members if isinstance(member, Item) and member.units), (self.unit,))


def join_members(members: Iterable[str]) -> str:
    return SEPARATOR.join(member.replace(SEPARATOR, "／") for member in members)


OPTIONS: dict[str, "Option"] = {}


@dataclass(frozen=True, eq=False)
class Option:
    """A choice that staff make for an inventory. The first choice is the default; with none it is free text."""

    id: str
    label: Label
    choices: Sequence[Member] = ()
    help: Label = NO_TEXT
    multiple: bool = False  # any number of the choices, none by default
    inventory_wide: bool = False  # shown with the inventory's settings, not with one method

    def __post_init__(self) -> None:
        _register(OPTIONS, self.id, self)


def _register(registry: dict[str, "Indicator"] | dict[str, "Option"], entry_id: str, entry: object) -> None:
    if entry_id in registry:
        raise ValueError(f"{entry_id} is declared twice")
    registry[entry_id] = entry  # type: ignore[assignment]

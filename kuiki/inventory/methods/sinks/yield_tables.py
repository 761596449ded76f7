"""Reading trunk volume and its growth from a prefecture's yield tables."""

from bisect import bisect_left, bisect_right
from functools import cache

from kuiki.formulas import Key, Quantity, constant, missing
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Presence, Statistic
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.sinks.forest import FORESTRY_OFFICE
from kuiki.inventory.methods.sinks.species import SPECIES
from kuiki.labels import Label

SITE = Breakdown(
    "site",
    Label("地位", "Site class"),
    tuple(Item(str(rank), f"地位{rank}", f"site class {rank}") for rank in range(1, 6)),
)
AGE = Breakdown(
    "age", Label("林齢", "Stand age"), tuple(Item(str(age), f"{age}年生", f"age {age}") for age in range(1, 201))
)
TREES = Breakdown(
    "trees",
    Label("区分", "Trees"),
    (Item("main", "主林木", "main trees"), Item("secondary", "副林木", "secondary trees")),
)
YIELD = Indicator(
    "forest_yield",
    Label("収穫表の幹材積", "Trunk volume in the yield table"),
    "m3/ha",
    (SPECIES, SITE, AGE, TREES),
    Statistic(Label("林分収穫表・収穫予想表", "Yield tables"), FORESTRY_OFFICE),
    presence=Presence.OPTIONAL,
    carry=Carry.BOTH,
    help=Label(
        "どれか1つの年度に一度だけ入力します。林齢は表のとおり（毎年または5年ごと）で構いません。"
        "主林木と副林木の区別がない表の値は、主林木に入力します。",
        "Enter it once, under any year, for the ages that the table has. Where it does not separate main from "
        "secondary trees, enter its figures as main trees.",
    ),
    additive=False,
    dates_inventory=False,
)
BEYOND_TABLE = Label(
    "収穫表の幹材積（{species}・{site}・{age}年生以上の主林木）",
    "Trunk volume in the yield table ({species}, {site}, main trees of age {age} or more)",
)
_YEARS = Label("年数", "Years")


class YieldTable:
    """One species on one site class, as the table stands in one fiscal year."""

    def __init__(self, volumes: Quantity, species: str, site: str) -> None:
        self._volumes = volumes.pick(species=species, site=site)
        self._names = {"species": SPECIES.member(species).label, "site": SITE.member(site).label}
        main = self._volumes.pick(trees="main")
        # The manual takes the volume at age 0 as nil.
        self._ages = [0, *(int(place["age"]) for place, _, key in main.cells() if key != Key.ABSENT)]
        self._slope = cache(self._slope_before)

    def growth(self, age: int) -> Quantity:
        """The main trees' yearly growth, from the listed age at or below `age` to the next."""
        position = bisect_right(self._ages, age)
        return self._slope(position) if position < len(self._ages) else self._beyond(age + 1)

    def volume(self, age: int) -> Quantity:
        """Main and secondary trees together, on the straight line between the listed ages."""
        position = bisect_left(self._ages, age)
        if position == len(self._ages):
            return self._beyond(age)
        younger, older = self._ages[position - 1 : position + 1]
        if older == age:
            return self._at(age, "main", "secondary")
        start, end = (self._at(listed, "main", "secondary") for listed in (younger, older))
        return start + (end - start) * constant(age - younger, label=_YEARS) / constant(older - younger, label=_YEARS)

    def _slope_before(self, position: int) -> Quantity:
        younger, older = self._ages[position - 1 : position + 1]
        return (self._at(older, "main") - self._at(younger, "main")) / constant(older - younger, label=_YEARS)

    def _at(self, age: int, *trees: str) -> Quantity:
        if age == 0:
            return constant(0, YIELD.unit)
        return self._volumes.pick(age=AGE.member(str(age)), trees=[TREES.member(part) for part in trees]).sum(
            TREES.name
        )

    def _beyond(self, age: int) -> Quantity:
        return missing(YIELD.unit, BEYOND_TABLE.format(age=age, **self._names))


class YieldTables:
    def __init__(self, data: Inputs) -> None:
        self._volumes = data.local(YIELD)
        self._tables: dict[tuple[int, str, str], YieldTable] = {}

    def of(self, year: int, species: str, site: str) -> YieldTable:
        if (year, species, site) not in self._tables:
            self._tables[year, species, site] = YieldTable(self._volumes.pick(year=year), species, site)
        return self._tables[year, species, site]

"""The removal of managed and protected stands from yield tables, less final felling.

A stand is entered once, with its age in that year, and ages by itself from then on.
"""

from collections.abc import Callable
from typing import NamedTuple

from kuiki.formulas import (
    YEAR,
    Key,
    Member,
    Quantity,
    carbon_to_co2,
    constant,
    is_absent,
    missing,
    nothing,
    stack,
    total,
)
from kuiki.inventory.methods.catalogue import Indicator, Presence
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import method
from kuiki.inventory.methods.sink_accounting import sink_base_year
from kuiki.inventory.methods.sinks.forest import (
    BIOMASS,
    FOREST_STATISTICS,
    MANAGEMENT_RECORDS,
    SOIL_IS_A_REMOVAL,
    carbon_per_volume,
    counts_soil,
    expansion_factors,
    from_base_year,
    soil,
)
from kuiki.inventory.methods.sinks.species import SPECIES
from kuiki.inventory.methods.sinks.yield_tables import AGE, SITE, YIELD, YieldTable, YieldTables
from kuiki.labels import Label

STAND = "stand"
TENDED_STANDS = Indicator(
    "forest_tended_stands",
    Label("新たに森林経営・植林を行った育成林の面積", "Stands first managed or afforested in the year"),
    "ha",
    (SPECIES, SITE, AGE),
    MANAGEMENT_RECORDS,
    presence=Presence.ROSTER,
    help=Label(
        "基準年度以降で最初に施業（更新、保育、間伐）や植林を行った年度に、そのときの林齢で一度だけ入力します。"
        "翌年度からは林齢を進めて数え続けます。主伐後の再造林は1年生として入力します。",
        "Enter a stand once, under the first year since the base year in which it was planted, tended or thinned, "
        "with its age then. It goes on counting as it ages. Enter replanting after final felling at age 1.",
    ),
    dates_inventory=False,
)
PROTECTED_STANDS = Indicator(
    "forest_protected_stands",
    Label("保護・保全措置を行っている天然生林の面積", "Natural forest protected by law"),
    "ha",
    (SPECIES, SITE, AGE),
    FOREST_STATISTICS,
    presence=Presence.ROSTER,
    help=Label(
        "保安林、国立・国定公園の特別保護地区と第1種・第2種特別地域などです。どれか1つの年度に、対象のすべてをそのときの林齢で"
        "入力すると、基準年度から数えます。後の年度に入力し直すと、その年度から置き換わります。",
        "Protection forest, the special zones of national parks and the like. Enter all of it under any one year, "
        "with its age then; it counts from the base year. A later year's list replaces it from that year on.",
    ),
    dates_inventory=False,
)
FELLED_STANDS = Indicator(
    "forest_felled_stands",
    Label("主伐を行った面積", "Area of final felling"),
    "ha",
    (SPECIES, SITE, AGE),
    MANAGEMENT_RECORDS,
    presence=Presence.ROSTER,
    help=Label(
        "主伐した年度に、そのときの林齢で入力します。主伐のなかった年度には、どれか1行に0を入力します。",
        "Enter it under the year of felling, with its age then. For a year with no felling, enter 0 in any one row.",
    ),
    dates_inventory=False,
)
NO_FELLING_ENTERED = Label(
    "主伐の入力が1件もないため、主伐による排出を差し引いていません。",
    "No final felling has been entered for any year, so none is deducted.",
)
FELLING_GAP = Label(
    "他の年度には入力があります。主伐がなかった年度には0を入力してください。",
    "Other years have an entry. Enter 0 for a year with no felling.",
)


class Stand(NamedTuple):
    """All the forest of one species and site class that is of the same age."""

    species: str
    site: str
    first_year: int  # the fiscal year in which it was of age 1

    def age_in(self, year: int) -> int:
        return year - self.first_year + 1

    def member(self, year: int) -> Member:
        age = Label("{age}年生", "age {age}").format(age=self.age_in(year))
        name = Label.join([SPECIES.member(self.species).label, SITE.member(self.site).label, age], "・")
        return Member(f"{self.species}/{self.site}/{self.age_in(year)}", name.ja, name.en)


Areas = dict[Stand, Quantity]


def _entries(data: Inputs, indicator: Indicator) -> dict[int, Areas]:
    """For each year that has rows, the area entered for each stand."""
    entered = data.local(indicator, years=data.years_with(indicator) or data.years).pick(area=data.area.member)
    by_year: dict[int, Areas] = {}
    for place, _, key in entered.cells():
        if key != Key.ABSENT:
            stand = Stand(place["species"], place["site"], place[YEAR] - int(place["age"]) + 1)
            by_year.setdefault(place[YEAR], {})[stand] = entered.pick(**place)
    return by_year


def _added(areas: Areas, more: Areas) -> Areas:
    return areas | {stand: areas[stand] + area if stand in areas else area for stand, area in more.items()}


def _tended(data: Inputs, felled: dict[int, Areas]) -> dict[int, Areas]:
    """The tended stands at the end of each year: those managed since the base year, less what was felled."""
    managed = _entries(data, TENDED_STANDS)
    standing: Areas = {}
    by_year = {}
    for year in range(sink_base_year(data), max(data.years) + 1):
        standing = _added(standing, managed.get(year, {}))
        # A stand may be felled without having been listed as managed.
        cut = {stand: area for stand, area in felled.get(year, {}).items() if stand in standing}
        standing |= {stand: (standing[stand] - area).at_least(0) for stand, area in cut.items()}
        by_year[year] = standing
    return by_year


def _protected_in(year: int, lists: dict[int, Areas]) -> Areas:
    """Each year's entry is the whole protected forest: the latest up to `year` holds, else the first."""
    latest = max((listed for listed in lists if listed <= year), default=min(lists, default=year))
    return {stand: area for stand, area in lists.get(latest, {}).items() if stand.first_year <= year}


class _Stands:
    """Turns stands' areas into CO2, through a yield table and the coefficients of table 1-119."""

    def __init__(self, data: Inputs) -> None:
        self.data, self.tables = data, YieldTables(data)
        self.carbon = carbon_per_volume(data, expansion_factors(data))
        self.young_until = data.factor("tree_young_age_limit")

    def co2(self, year: int, areas: Areas, per_hectare: Callable[[YieldTable, int], Quantity], name: Label) -> Quantity:
        # Stands with no area left need no yield table.
        present = {stand.member(year): stand for stand, area in areas.items() if area.at() != 0}
        if not present:
            return total(areas.values(), "ha") * constant(0, "t-CO2/ha")
        area = stack(STAND, {member: areas[stand] for member, stand in present.items()})
        volumes = {
            member: per_hectare(self.tables.of(year, stand.species, stand.site), stand.age_in(year))
            for member, stand in present.items()
        }
        volume = area.named(Label("面積", "Area")) * stack(STAND, volumes, YIELD.unit).named(name)
        carbon = (volume * self._carbon(year, present)).named(Label("林分ごとの炭素量", "Carbon of one stand"))
        return carbon_to_co2(carbon.sum(STAND))

    def _carbon(self, year: int, stands: dict[Member, Stand]) -> Quantity:
        limit = self.young_until.at(year=year) or 0
        types = {
            member: (stand.species, "young" if stand.age_in(year) <= limit else "mature")
            for member, stand in stands.items()
        }
        carbon = self.carbon.pick(year=year) if YEAR in self.carbon.axes else self.carbon
        by_type = {(species, age): carbon.pick(species=species, age_class=age) for species, age in set(types.values())}
        return stack(STAND, {member: by_type[kind] for member, kind in types.items()})


@method(
    "forest",
    "managed_stands",
    label=Label("対策を行った森林の成長量から推計", "Growth of managed stands"),
    description=Label(
        "基準年度以降に施業や植林を行った森林と、保護された天然生林の成長量を収穫表から求め、主伐による排出を差し引きます。",
        "The growth of stands managed or planted since the base year, and of protected natural forest, from yield "
        "tables, less the emission of final felling.",
    ),
    reference="数式4～6",
    departures=(
        Label(
            "主伐した面積は、その年度から、樹種・地位・林齢が同じ育成林の面積から除きます。収穫表にない林齢の主伐時の幹材積は、"
            "前後の林齢から直線で求めます。",
            "From the year of felling, the area felled leaves the tended stand of the same species, site class and "
            "age. The volume felled at an age that the yield table lacks is read off the line between its neighbours.",
        ),
        SOIL_IS_A_REMOVAL,
    ),
)
def managed_stands(data: Inputs) -> Quantity:
    """数式4 to 6."""
    stands, felled = _Stands(data), _entries(data, FELLED_STANDS)
    tended = _tended(data, felled)
    protected = _entries(data, PROTECTED_STANDS)

    growth, felling = {}, {}
    no_entry = missing("t-CO2", FELLED_STANDS.label, FELLING_GAP) if felled else nothing("t-CO2")
    for year in data.years:
        growing = _added(tended.get(year, {}), _protected_in(year, protected))
        growth[year] = -stands.co2(
            year, growing, YieldTable.growth, Label("年間幹材積成長量", "Yearly growth of trunk")
        )
        cut = stands.co2(year, felled.get(year, {}), YieldTable.volume, Label("主伐時の幹材積", "Trunk volume felled"))
        felling[year] = no_entry if is_absent(cut) else cut

    removal = stack(YEAR, growth).named(Label("成長による吸収量", "Removal by growth"), "数式5")
    net = removal + stack(YEAR, felling).named(Label("主伐による排出量", "Emission of final felling"), "数式6")
    net = (net if felled else net.noted(NO_FELLING_ENTERED)).named(BIOMASS, "数式4")
    if counts_soil(data):
        area = stack(YEAR, {year: total(tended.get(year, {}).values(), "ha") for year in data.years})
        net = net + soil(data, area.named(Label("育成林の対象面積", "Area of tended stands")))
    return from_base_year(data, net)

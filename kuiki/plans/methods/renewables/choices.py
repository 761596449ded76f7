"""What staff entered about renewables. It is stored as JSON, so fields are only ever added, each with a default."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace

from kuiki.formulas import Quantity, assumption
from kuiki.formulas.units import parse_unit
from kuiki.labels import Label
from kuiki.plans.methods.choices import PlanChoices, check_amounts, check_years, require
from kuiki.plans.methods.records import dump, load
from kuiki.plans.methods.renewables import kinds

NAME = "renewables"
_OF = Label("{what}（{name}）", "{what} ({name})")


def _check_shares(shares: Iterable[float | None]) -> None:
    require(
        all(share is None or 0 <= share <= 100 for share in shares),
        "割合は0%から100%の間で入力してください。",
        "Enter a share between 0% and 100%.",
    )


def _check_known(names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        require(name in known, "再エネの設定に「{name}」は使えません。", "Renewables have no “{name}”.", name=name)


@dataclass(frozen=True)
class Supply:
    """One technology: MW for power, GJ a year for heat. A tier holds all that is added from now to each year."""

    existing: float | None = None  # else the loaded statistic
    generation: float | None = None  # MWh a year from what exists, where it is measured
    potential: float | None = None
    capacity_factor: float | None = None
    planned: dict[int, float] = field(default_factory=dict)
    zoned: dict[int, float] = field(default_factory=dict)
    other: dict[int, float] = field(default_factory=dict)
    national_outlook: float | None = None  # for FY2030
    national_potential: float | None = None

    def __post_init__(self) -> None:
        check_amounts([self.existing, self.generation, self.potential, self.national_outlook, self.national_potential])
        for tier in self.tiers.values():
            check_years(tier)
            check_amounts(tier.values())
        require(
            self.capacity_factor is None or 0 < self.capacity_factor <= 100,
            "設備利用率は、0%より大きく100%以下の値を入力してください。",
            "Enter a capacity factor above 0% and no more than 100%.",
        )

    @property
    def tiers(self) -> dict[str, dict[int, float]]:
        return {name: getattr(self, name) for name in kinds.TIERS}


@dataclass(frozen=True)
class Site:
    """An area or a potential, less what cannot be used. It counts in the second tier."""

    kind: str
    name: str = ""
    amount: float | None = None
    unit: str = "m2"
    excluded: float | None = None  # by law, habitat, access or the grid, in the same unit
    vacant: float | None = None  # else the national mean, for housing
    too_old: float | None = None
    uptake: float | None = None  # else all of it, or the national goal for public buildings
    year: int | None = None  # else the first target year

    def __post_init__(self) -> None:
        _check_known([self.kind], kinds.SITE_KINDS)
        check_amounts([self.amount, self.excluded])
        _check_shares([self.vacant, self.too_old, self.uptake])
        check_years([self.year])
        units = kinds.SITE_KINDS[self.kind].units
        require(
            self.unit in units,
            "「{name}」の単位は、{units}から選んでください。",
            "Give “{name}” in one of: {units}.",
            name=self.label,
            units=Label.join([parse_unit(unit).label for unit in units]),
        )
        require(
            self.amount is None or (self.excluded or 0) <= self.amount,
            "「{name}」は、除外する量が全体を上回っています。同じ単位で入力してください。",
            "“{name}” leaves out more than it has. Enter both in the same unit.",
            name=self.label,
        )

    @property
    def label(self) -> Label:
        return Label.plain(self.name) if self.name.strip() else kinds.SITE_KINDS[self.kind].name.label


@dataclass(frozen=True)
class Biomass:
    """One resource, in tonnes a year as it arises (table 3-19)."""

    endowment: float | None = None
    used: float | None = None
    disposed: float | None = None
    recoverable: float | None = None  # of what is disposed of or unused
    converted: float | None = None  # used now, and to be turned to energy
    heat_value: float | None = None  # GJ/t
    to_power: float | None = None  # of the fuel's energy
    to_heat: float | None = None

    def __post_init__(self) -> None:
        check_amounts([self.endowment, self.used, self.disposed, self.converted, self.heat_value])
        _check_shares([self.recoverable, self.to_power, self.to_heat])
        require(
            self.endowment is None or (self.used or 0) + (self.disposed or 0) <= self.endowment * (1 + 1e-12),
            "バイオマスの利用量と処分量の合計が、賦存量を上回っています。値を確認してください。",
            "More biomass is used and disposed of than arises. Check the three amounts.",
        )
        require(
            self.used is None or (self.converted or 0) <= self.used,
            "エネルギー利用へ転換する量は、現在の利用量以下にしてください。",
            "Turn no more biomass to energy than is used now.",
        )
        require(
            (self.to_power or 0) + (self.to_heat or 0) <= 100,
            "発電効率と熱回収率の合計は100%以下にしてください。",
            "Make the shares that become power and heat add up to 100% or less.",
        )


@dataclass(frozen=True)
class Partner:
    name: str
    supplies_us: bool = True
    amounts: dict[int, float] = field(default_factory=dict)  # MWh a year

    def __post_init__(self) -> None:
        require(self.name.strip(), "連携先の名前を入力してください。", "Give the partner area a name.")
        check_years(self.amounts)
        check_amounts(self.amounts.values())


@dataclass(frozen=True)
class Demand:
    """Electricity in MWh a year."""

    current: float | None = None  # else the loaded statistic, else the inventory's
    outlook: str = "level"
    growth: float | None = None
    in_2013: dict[str, float] = field(default_factory=dict)  # by the sectors of table 3-9, or `total`
    values: dict[int, float] = field(default_factory=dict)  # these replace the outlook in their years
    heat: dict[int, float] = field(default_factory=dict)  # GJ a year

    def __post_init__(self) -> None:
        _check_known([self.outlook], kinds.DEMAND_OUTLOOKS)
        _check_known(self.in_2013, [*kinds.DEMAND_SECTORS, "total"])
        check_years([*self.values, *self.heat])
        check_amounts(self.in_2013.values())
        require(
            all(each is None or each > 0 for each in (self.current, *self.values.values(), *self.heat.values())),
            "電気や熱の需要量は、0より大きい値を入力してください。",
            "Enter a demand for electricity or heat above zero.",
        )
        require(
            self.growth is None or -100 < self.growth <= 100,
            "年間の増減率は、−100%より大きく100%以下の値を入力してください。",
            "Enter a yearly change above −100% and no more than 100%.",
        )


@dataclass(frozen=True)
class Renewables:
    supply: dict[str, Supply] = field(default_factory=dict)  # by technology, power and heat alike
    demand: Demand = field(default_factory=Demand)
    shares: dict[int, float] = field(default_factory=dict)  # of demand, aimed at; may be above 100
    sites: tuple[Site, ...] = ()
    biomass: dict[str, Biomass] = field(default_factory=dict)
    partners: tuple[Partner, ...] = ()
    displaced_fuel: str = "kerosene"
    source: str = ""

    def __post_init__(self) -> None:
        _check_known(self.supply, [*kinds.POWER, *kinds.HEAT])
        _check_known(self.biomass, kinds.RESOURCES)
        _check_known([self.displaced_fuel], kinds.FUELS)
        check_years(self.shares)
        check_amounts(self.shares.values())

    def of(self, technology: str) -> Supply:
        return self.supply.get(technology) or Supply()

    @property
    def origin(self) -> Label | None:
        return Label.plain(self.source) if self.source else None

    def given(self, value: float | None, unit: str, what: Label, name: Label | None = None) -> Quantity:
        return assumption(value, unit, about(what, name) if name else what, self.origin)


def about(what: Label, name: Label) -> Label:
    return _OF.format(what=what, name=name)


def renewables_of(choices: PlanChoices) -> Renewables:
    return load(Renewables, choices.sections.get(NAME, {}), NAME)


def with_renewables(choices: PlanChoices, chosen: Renewables) -> PlanChoices:
    """What is empty is not stored, so a page that is saved untouched changes nothing."""
    chosen = replace(
        chosen,
        supply={name: each for name, each in chosen.supply.items() if each != Supply()},
        biomass={name: each for name, each in chosen.biomass.items() if each != Biomass()},
    )
    others = {name: stored for name, stored in choices.sections.items() if name != NAME}
    return replace(choices, sections=others | ({} if chosen == Renewables() else {NAME: dump(chosen)}))

"""What staff chose for a plan. It is stored as JSON, so fields are only ever added, each with a default.

Rates are percentages. A reduction is positive.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label, UserError
from kuiki.plans.methods.catalogue import catalogue
from kuiki.plans.methods.records import dump, load

FORMAT = 1
NATIONAL_BASE_YEAR, NATIONAL_TARGET_YEAR, NET_ZERO_YEAR = 2013, 2030, 2050
FIRST_YEAR, LAST_YEAR = 1990, 2100
MOST_TARGET_YEARS = 8
LARGEST_RISE = 100_000  # percent; a tiny sector may grow many times over
TOTAL = "total"
# By target year, then by sector; `total` stands for every sector that has no rate of its own.
Rates = dict[int, dict[str, float]]
Trend = Literal["recommended", "fixed_year", "mean", "logarithmic", "logistic", "linear", "exponential"]
TargetMethod = Literal[
    "national_total",
    "national_by_sector",
    "backcast_linear",
    "backcast_constant_rate",
    "backcast_own_path",
    "prefecture_against_base",
    "prefecture_against_bau",
    "measures_from_base",
    "measures_from_bau",
    "own_rates",
]


def require(condition: object, japanese: str, english: str, **fields: object) -> None:
    if not condition:
        raise UserError(Label(japanese, english), **fields)


def check_years(years: Iterable[int | None]) -> None:
    for year in years:
        require(
            year is None or FIRST_YEAR <= year <= LAST_YEAR,
            "{year}年度は使えません。西暦で{first}から{last}までの年度を入力してください。",
            "FY{year} cannot be used. Enter a year from {first} to {last}.",
            year=year,
            first=FIRST_YEAR,
            last=LAST_YEAR,
        )


def check_amounts(amounts: Iterable[float | None]) -> None:
    require(
        all(amount is None or amount >= 0 for amount in amounts),
        "量や係数にマイナスの値は使えません。0以上の値を入力してください。",
        "An amount or a factor cannot be negative. Enter zero or more.",
    )


def _check_reductions(rates: Iterable[float]) -> None:
    for rate in rates:
        require(
            rate <= 100,
            "削減率は100%を超えられません。100以下の値を入力してください。",
            "A reduction cannot be more than 100%. Enter 100 or less.",
        )
        require(
            rate >= -LARGEST_RISE,
            "削減率のマイナスは増加を表します。−{most:,}以上の値を%で入力してください。",
            "A negative reduction is a rise. Enter a percentage no lower than −{most:,}.",
            most=LARGEST_RISE,
        )


def _check_sectors(sectors: Iterable[str]) -> None:
    for sector in sectors:
        require(
            sector in SECTORS, "「{name}」という部門・分野はありません。", "There is no sector “{name}”.", name=sector
        )


def _check_rates(rates: Rates) -> None:
    check_years(rates)
    for by_sector in rates.values():
        _check_sectors(by_sector.keys() - {TOTAL})
        _check_reductions(by_sector.values())


@dataclass(frozen=True)
class Driver:
    """An activity, and how it goes on after the current year."""

    activity: str = "population"  # an id of drivers.ACTIVITIES
    kind: Literal["projection", "trend", "growth", "values"] = "projection"
    trend: Trend = "recommended"
    fit_from: int | None = None
    fixed_year: int | None = None
    limit: float | None = None  # where a logistic curve levels off
    growth: float | None = None  # a year
    values: dict[int, float] = field(default_factory=dict)
    source: str = ""

    def __post_init__(self) -> None:
        check_years([self.fit_from, self.fixed_year, *self.values])
        check_amounts([self.limit, *self.values.values()])
        require(
            self.growth is None or -100 < self.growth <= 100,
            "年間の増減率は、−100%より大きく100%以下の値を入力してください。",
            "Enter a yearly change above −100% and no more than 100%.",
        )


@dataclass(frozen=True)
class Bau:
    method: Literal["population", "drivers"] = "population"
    population: Driver = field(default_factory=Driver)
    drivers: dict[str, Driver] = field(default_factory=dict)  # by sector; the others take that of table 1-130

    def __post_init__(self) -> None:
        _check_sectors(self.drivers)


@dataclass(frozen=True)
class Grid:
    """The fall of the grid factor. One field says where it counts, so it can never count twice."""

    counted_in: Literal["nowhere", "bau", "measures"] = "nowhere"
    current_factor: float | None = None  # kg-CO2/kWh; else the inventory's
    electricity: dict[str, float] = field(default_factory=dict)  # MWh in the current year; else the inventory's
    source: str = ""

    def __post_init__(self) -> None:
        _check_sectors(self.electricity)
        check_amounts(self.electricity.values())
        require(
            self.current_factor is None or 0 < self.current_factor < 2,
            "電気の排出係数は kg-CO₂/kWh の単位で、0より大きく2より小さい値を入力してください。",
            "Enter the grid factor in kg-CO₂/kWh, above 0 and below 2.",
        )


@dataclass(frozen=True)
class Target:
    year: int
    method: TargetMethod = "national_total"


@dataclass(frozen=True)
class Backcast:
    year: int = NET_ZERO_YEAR
    reduction: float = 100.0
    waypoints: dict[int, float] = field(default_factory=dict)  # reductions on a path of one's own

    def __post_init__(self) -> None:
        check_years([self.year, *self.waypoints])
        _check_reductions([self.reduction, *self.waypoints.values()])


@dataclass(frozen=True)
class PrefectureRates:
    """Copied from the prefecture's adopted plan, or typed from a plan made elsewhere."""

    base_year: int = NATIONAL_BASE_YEAR
    against_base: Rates = field(default_factory=dict)
    against_bau: Rates = field(default_factory=dict)
    source: str = ""
    plan: int | None = None  # the adopted plan that they were copied from

    def __post_init__(self) -> None:
        check_years([self.base_year])
        _check_rates(self.against_base)
        _check_rates(self.against_bau)


@dataclass(frozen=True)
class Sinks:
    accounting: Literal["separate", "gross_net", "net"] = "separate"
    removals: dict[int, float] = field(default_factory=dict)  # t-CO2 a year; else the current year's go on

    def __post_init__(self) -> None:
        check_years(self.removals)
        check_amounts(self.removals.values())


@dataclass(frozen=True)
class OtherTargets:
    energy_reductions: dict[int, float] = field(default_factory=dict)  # against the base year
    energy_use: dict[int, float] = field(default_factory=dict)  # TJ, where the inventory has none
    gross_product: dict[int, float] = field(default_factory=dict)  # million yen, actual and expected
    source: str = ""

    def __post_init__(self) -> None:
        check_years([*self.energy_reductions, *self.energy_use, *self.gross_product])
        check_amounts([*self.energy_use.values(), *self.gross_product.values()])
        _check_reductions(self.energy_reductions.values())


@dataclass(frozen=True)
class Measure:
    """A measure and what its effect is worked out from.

    `unit`: potential × rise in uptake × unit effect. `rate`: energy use × rise in uptake × saving rate ×
    emission factor. `entered`: a figure with its source. `unquantified`: listed, with no figure.
    """

    id: str
    sector: str
    kind: Literal["unit", "rate", "entered", "unquantified"]
    catalogue: str = ""  # the entry that gives name, indicator and value, unless they are typed
    name: str = ""
    carrier: Literal["electricity", "fuel", "any"] = "any"
    indicator: str = ""
    potential: float | None = None
    potential_unit: Literal["unit", "kW", "t", "t-dry", "t*km", "household", "site", "m2", "ha", "person"] = "unit"
    uptake_from: float = 0.0
    uptake_to: float = 100.0
    unit_effect: float | None = None  # t-CO2 for one `potential_unit`
    energy_use: float | None = None  # of all the equipment, before any uptake
    energy_unit: Literal["kWh", "MWh", "GJ", "kL", "t-CO2", "%"] = "MWh"  # % is of the sector's emissions
    saving_rate: float | None = None
    emission_factor: float | None = None  # t-CO2 for one `energy_unit`; electricity defaults to 0.25 kg/kWh
    effect: float | None = None  # t-CO2 a year, in full
    source: str = ""
    actor: str = ""
    start_year: int | None = None  # else the year after the current year
    end_year: int | None = None  # when it is in full; else the first target year
    cost: float | None = None  # yen, in all
    lifetime: int | None = None  # years over which the cost buys the effect; else to the last target year
    note: str = ""

    def __post_init__(self) -> None:
        require(
            re.fullmatch(r"[\w-]{1,60}", self.id, re.ASCII),
            "対策のIDは半角の英数字で60文字以内にしてください。",
            "A measure's id is up to 60 letters, digits, hyphens and underscores.",
        )
        _check_sectors([self.sector])
        check_years([self.start_year, self.end_year])
        check_amounts([self.potential, self.unit_effect, self.energy_use, self.emission_factor, self.effect, self.cost])
        require(
            self.catalogue in catalogue() if self.catalogue else self.name.strip(),
            "対策をカタログから選ぶか、対策名を入力してください。",
            "Choose a measure from the catalogue, or give it a name.",
        )
        require(
            0 <= self.uptake_from <= self.uptake_to <= 100,
            "導入率は0%から100%の間で、目標を現状以上にしてください。",
            "Uptake lies between 0% and 100%. Make the goal at least today's uptake.",
        )
        shares = [self.saving_rate, self.energy_use if self.energy_unit == "%" else None]
        require(
            all(share is None or 0 <= share <= 100 for share in shares),
            "削減率や割合は0%から100%の間で入力してください。",
            "Enter a saving rate or a share between 0% and 100%.",
        )
        require(
            (self.start_year or FIRST_YEAR) <= (self.end_year or LAST_YEAR),
            "対策の完了年度は、開始年度以降にしてください。",
            "Make the measure's last year no earlier than its first.",
        )
        require(
            self.lifetime is None or 1 <= self.lifetime <= 100,
            "効果が続く年数は1から100の間で入力してください。",
            "Enter a lifetime from 1 to 100 years.",
        )
        require(
            self.kind != "entered" or self.effect is None or self.source.strip(),
            "削減量を直接入力する場合は、その出典も入力してください。",
            "An effect that is entered directly needs its source.",
        )

    @property
    def label(self) -> Label:
        return Label.plain(self.name) if self.name.strip() else catalogue()[self.catalogue].name


@dataclass(frozen=True)
class PlanChoices:
    format: int = FORMAT
    base_year: int = NATIONAL_BASE_YEAR
    current_year: int | None = None  # else the latest with an inventory
    targets: tuple[Target, ...] = (Target(NATIONAL_TARGET_YEAR), Target(NET_ZERO_YEAR))
    bau: Bau = field(default_factory=Bau)
    grid: Grid = field(default_factory=Grid)
    backcast: Backcast = field(default_factory=Backcast)
    prefecture: PrefectureRates = field(default_factory=PrefectureRates)
    own_rates: Rates = field(default_factory=dict)
    sinks: Sinks = field(default_factory=Sinks)
    other: OtherTargets = field(default_factory=OtherTargets)
    measures: tuple[Measure, ...] = ()
    # The choices of further sections, by section; each checks its own with `records.load`.
    sections: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require(
            self.format <= FORMAT,
            "この計画は新しい版のKuikiで保存されています。Kuikiを更新してください。",
            "A newer Kuiki saved this plan. Upgrade Kuiki.",
        )
        require(self.format > 0, "format は1以上にしてください。", "The format must be 1 or more.")
        years = [target.year for target in self.targets]
        check_years([self.base_year, self.current_year, *years])
        _check_rates(self.own_rates)
        require(
            0 < len(years) <= MOST_TARGET_YEARS and len(set(years)) == len(years),
            "目標年度は、重複しないように1つから{most}つまで指定してください。",
            "Give from 1 to {most} target years, each only once.",
            most=MOST_TARGET_YEARS,
        )
        require(
            min(years) > self.base_year,
            "目標年度（{year}年度）が基準年度（{base}年度）より後になっていません。目標年度を後にするか、基準年度を前にしてください。",
            "The target year, FY{year}, is not after the base year, FY{base}. "
            "Choose a later target year or an earlier base year.",
            year=min(years),
            base=self.base_year,
        )
        require(
            self.current_year is None or self.current_year >= self.base_year,
            "現状年度が基準年度より前になっています。基準年度以降の年度を選んでください。",
            "The current year is before the base year. Choose the base year or a later one.",
        )
        require(
            len({measure.id for measure in self.measures}) == len(self.measures),
            "同じIDの対策が2つあります。IDを変えてください。",
            "Two measures have the same id. Change one.",
        )

    @property
    def target_years(self) -> list[int]:
        return sorted(target.year for target in self.targets)

    def method_for(self, year: int) -> str:
        return next(target.method for target in self.targets if target.year == year)

    def to_json(self) -> dict[str, Any]:
        return dump(self)

    @classmethod
    def from_json(cls, stored: Any) -> "PlanChoices":
        return load(cls, stored)

"""Numbers in sentences. Every word for a direction is chosen here, from the number as it is shown."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from kuiki.formulas import Unit
from kuiki.formulas.display import DASH, fiscal_year, format_number, format_significant, round_half_up
from kuiki.plans.reports import units
from kuiki.plans.reports.comparability import some_names

TONNES = units.TONNES
ROUNDING = "四捨五入のため、内訳の和が合計と一致しないことや、小さな値が0と表示されることがあります。"


def number(value: float | None, digits: int = 0, *, signed: bool = False) -> str:
    return format_number(value, digits, signed=signed).replace("-", "−")


def percent(rate: float | None, *, signed: bool = False) -> str:
    return DASH if rate is None else f"{number(rate, 1, signed=signed)}%"


def rise(before: float | None, after: float | None) -> float | None:
    """In percent."""
    return (after - before) / abs(before) * 100 if before and after is not None else None


def direction(value: float, digits: int = 1) -> int:
    """0 for what rounds to nothing."""
    return int(round_half_up(value, digits).compare(0))


def changed(rate: float) -> str:
    """Ends a sentence about a rise in percent: …と比べて `12.3%減少しています`."""
    size = percent(abs(rate))
    return {1: f"{size}増加しています", 0: "ほぼ横ばいです", -1: f"{size}減少しています"}[direction(rate)]


def up_or_down(rate: float | None) -> str:
    """A rise in percent as `12.3%減`."""
    if rate is None:
        return DASH
    return {1: f"{percent(rate)}増", 0: "増減なし", -1: f"{percent(-rate)}減"}[direction(rate)]


def aim(reduction: float) -> str:
    """Ends a sentence about a target: …比で `46.0%削減します`."""
    size = percent(abs(reduction))
    return {1: f"{size}削減します", 0: "同じ水準に抑えます", -1: f"{size}の増加に抑えます"}[direction(reduction)]


def year(value: int) -> str:
    return fiscal_year(value).ja


def day(value: date) -> str:
    return f"{value.year}年{value.month}月{value.day}日"


def names(sectors: Iterable[str], most: int = 99) -> str:
    return some_names(sectors, most).ja


@dataclass(frozen=True)
class Scale:
    """One unit for all of a document's emissions."""

    divisor: int
    digits: int

    @classmethod
    def fitting(cls, tonnes: float) -> "Scale":
        return cls(1, 0) if tonnes < 1e6 else cls(1000, 1 if tonnes < 1e8 else 0)

    @property
    def unit(self) -> str:
        return TONNES if self.divisor == 1 else f"千{TONNES}"

    def of(self, tonnes: float | None) -> float | None:
        return None if tonnes is None else tonnes / self.divisor

    def cell(self, tonnes: float | None, *, signed: bool = False) -> str:
        return number(self.of(tonnes), self.digits, signed=signed)

    def text(self, tonnes: float | None) -> str:
        return f"{self.cell(tonnes)}{'千' * (self.divisor > 1)}トン"

    def direction(self, tonnes: float) -> int:
        return direction(tonnes / self.divisor, self.digits)


IN_TONNES = Scale(1, 0)  # for measures and sinks, which are small beside the total


def amount(value: float | None, unit: Unit) -> str:
    return DASH if value is None else f"{format_significant(value, 3)}{units.unit_name(unit).ja}"

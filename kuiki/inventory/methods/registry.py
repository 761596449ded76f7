"""The catalogue of methods, and the questions that lead staff to one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeVar

from kuiki.formulas import Quantity
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

if TYPE_CHECKING:
    from kuiki.inventory.methods.inputs import Inputs

PUBLISHED, OWN_FIGURE = "published", "own_figure"
CARRIER = "carrier"


@dataclass(frozen=True)
class Outcome:
    """What a method gives, over area, year and any breakdowns.

    The unit of each emission names its gas: `t-CO2`, `t-CH4` or `t-N2O`. One in `t-gas`, or reported
    in `t-CO2e-AR4` or `t-CO2e-AR5`, has a `gas` axis. Removals are negative.
    """

    emissions: Sequence[Quantity]
    # Final energy use over a `carrier` axis; a function, as most runs never ask for it.
    energy: Callable[[], Quantity] | None = None
    memo: Mapping[Label, Quantity] = field(default_factory=dict)  # shown, but outside the total
    facility_count: Quantity | None = None  # how many facilities' confidential figures are in it
    # The CO2 of electricity and heat within `emissions`, where that is not simply `energy` times their factors.
    supplied_co2: Callable[[], Quantity] | None = None


MethodFunction = Callable[["Inputs"], "Quantity | Sequence[Quantity] | Outcome"]
_Function = TypeVar("_Function", bound=MethodFunction)


@dataclass(frozen=True)
class Method:
    sector: str
    id: str
    label: Label
    description: Label
    function: MethodFunction
    category: str = ""
    standard: bool = False
    reference: str = ""
    area_kinds: tuple[str, ...] = ("prefecture", "municipality")
    departures: tuple[Label, ...] = ()


@dataclass(frozen=True)
class Question:
    """A plain yes-or-no question; each answer is a further question or a method's id."""

    text: Label
    yes: "Question | str"
    no: "Question | str"


METHODS: dict[str, dict[str, Method]] = {sector: {} for sector in SECTORS}
QUESTIONS: dict[tuple[str, str], Question] = {}


def method(
    sector: str,
    method_id: str,
    *,
    label: Label,
    description: Label,
    category: str = "",
    standard: bool = False,
    reference: str = "",
    area_kinds: tuple[str, ...] = ("prefecture", "municipality"),
    departures: Iterable[Label] = (),
) -> Callable[[_Function], _Function]:
    def register(function: _Function) -> _Function:
        if method_id in METHODS[sector]:
            raise ValueError(f"{sector}/{method_id} is declared twice")
        METHODS[sector][method_id] = Method(
            sector,
            method_id,
            label,
            description,
            function,
            category,
            standard,
            reference,
            area_kinds,
            tuple(departures),
        )
        return function

    return register


def questions(sector: str, first: Question, area_kinds: tuple[str, ...] = ("prefecture", "municipality")) -> None:
    for kind in area_kinds:
        QUESTIONS[sector, kind] = first


def standard_method(sector: str) -> Method | None:
    return next((entry for entry in METHODS[sector].values() if entry.standard), None)


def methods_of(sector: str, area_kind: str | None = None) -> list[Method]:
    """A sector's methods, simplest first."""
    offered = [entry for entry in METHODS[sector].values() if area_kind is None or area_kind in entry.area_kinds]
    return sorted(
        offered,
        key=lambda entry: (entry.id != PUBLISHED, not entry.standard, entry.id == OWN_FIGURE, entry.category or "Z"),
    )

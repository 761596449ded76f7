"""Evaluating a plan. A section is one function, registered with `@section`, that fills in a `Section`."""

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, TypeVar

from kuiki.formulas import Quantity
from kuiki.labels import Label, UserError
from kuiki.plans.methods.basis import Basis
from kuiki.plans.methods.choices import NET_ZERO_YEAR, PlanChoices
from kuiki.plans.methods.outcome import Outcome, Section

Builder = Callable[["Workings", Section], None]
Result = TypeVar("Result")
SECTIONS: dict[str, tuple[int, Builder]] = {}


def section(name: str, order: int) -> Callable[[Builder], Builder]:
    """Add a section to every plan. A `UserError` from it becomes the section's problem, and the others go on."""

    def register(builder: Builder) -> Builder:
        SECTIONS[name] = order, builder
        return builder

    return register


class Workings:
    """One evaluation: the inventory, the choices, and the sections worked out so far."""

    def __init__(self, basis: Basis, choices: PlanChoices) -> None:
        self.basis, self.choices = basis, choices
        self.base_year, self.target_years = choices.base_year, choices.target_years
        self.outcome = Outcome(choices, sorted(SECTIONS, key=lambda name: SECTIONS[name][0]), self._build)
        self._once: dict[Hashable, Any] = {}

    def _build(self, name: str) -> Section:
        built = Section()
        try:
            SECTIONS[name][1](self, built)
        except UserError as error:
            built.tell("problem", error)
        return built

    def need(self, path: str) -> Quantity:
        """Another section's figure; without it, this section has that one's problem."""
        if figure := self.outcome.figure(path):
            return figure.quantity
        problems = self.outcome[path.partition(".")[0]].problems
        raise UserError(problems[0].text if problems else Label.plain(path))

    def once(self, name: Hashable, make: Callable[[], Result]) -> Result:
        if name not in self._once:
            self._once[name] = make()
        return self._once[name]

    @cached_property
    def _scope(self) -> dict[str, Any]:
        self.need("inventory.base")
        return self.outcome["inventory"].facts

    @property
    def current_year(self) -> int:
        return self._scope["current_year"]

    @property
    def sectors(self) -> list[str]:
        """The sectors that the plan covers, sinks apart."""
        return self._scope["sectors"]

    @property
    def last_year(self) -> int:
        return max(NET_ZERO_YEAR, self.current_year, *self.target_years)

    @property
    def years(self) -> range:
        """From the base year to the end of the plan."""
        return range(self.base_year, self.last_year + 1)

    @property
    def future(self) -> range:
        """From the current year to the end of the plan."""
        return range(self.current_year, self.last_year + 1)

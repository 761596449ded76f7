"""What the parts of the `renewables` section share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from kuiki.formulas import YEAR, Member, Quantity, constant, estimated_only, explain, stack
from kuiki.inventory.methods.catalogue import Indicator
from kuiki.labels import Label
from kuiki.plans.methods.activities import years_with_rows
from kuiki.plans.methods.basis import typed
from kuiki.plans.methods.choices import NATIONAL_TARGET_YEAR
from kuiki.plans.methods.outcome import Section
from kuiki.plans.methods.renewables.choices import Renewables
from kuiki.plans.methods.workings import Workings

INCOMPLETE = Label(
    "「{name}」は、{missing}が未入力のため計算していません。", "“{name}” is left out until it has: {missing}."
)


def is_known(quantity: Quantity) -> bool:
    return any(value is not None for _, value, _ in quantity.cells())


def names_of(members: Sequence[Member]) -> Label:
    return Label.join([member.label for member in members])


@dataclass
class Study:
    work: Workings
    out: Section
    chosen: Renewables
    years: list[int]  # the target years that lie ahead

    def factor(self, key: str, unit: str, label: Label) -> Quantity:
        """Missing, under this label, where the edition has no such key."""
        return self.work.basis.factor(key, NATIONAL_TARGET_YEAR, unit=unit, label=label)

    def published(self, indicator: Indicator, *members: str) -> tuple[Quantity, int] | None:
        """The newest loaded figure and its year. A plan whose current year is fixed prefers one no later than that."""
        basis, fixed = self.work.basis, self.work.choices.current_year

        def find() -> dict[int, Quantity]:
            if not (years := years_with_rows(basis, indicator)):
                return {}
            values = basis.here(basis.statistics.local(indicator, *members, years=years))
            return {year: values.pick(year=year) for year in years if values.at(year=year) is not None}

        if not (found := basis.keep(("published", indicator.id, members), find)):
            return None
        year = max((each for each in found if each <= (fixed or each)), default=min(found))
        return found[year], year

    def stepped(self, values: Mapping[int, float], unit: str, label: Label) -> Quantity:
        """Each target year takes the last value typed for it or before it. Until the first there is none."""
        given = typed(YEAR, values, unit, label, self.chosen.source)
        latest = {year: max((each for each in values if each <= year), default=None) for year in self.years}
        return stack(YEAR, {y: given.pick(year=at) if at else constant(0, unit) for y, at in latest.items()})

    def add(self, name: str, axis: str, parts: Mapping[Any, Quantity], label: Label, reference: str = "") -> None:
        if parts:
            self.out.add(name, stack(axis, parts), label, reference)

    def add_total(self, name: str, of: str, axis: str, label: Label) -> None:
        """Of the parts that have a figure. Whoever adds one that has none says so."""
        if (parts := self.get(of)) is not None and is_known(parts):
            self.out.add(name, estimated_only(parts).sum(axis), label)

    def get(self, name: str) -> Quantity | None:
        return self.out[name].quantity if name in self.out else None

    def is_complete(self, quantity: Quantity, name: Member) -> bool:
        """If it is not, say what it lacks."""
        place = next((place for place, value, _ in quantity.cells() if value is None), None)
        if place is not None:
            lacking = dict.fromkeys(step.label for step in explain(quantity, **place).missing() if step.label)
            self.out.tell("warning", INCOMPLETE.format(name=name.label, missing=Label.join(list(lacking))), str(name))
        return place is None

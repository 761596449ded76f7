"""What each method gives with today's data, whether or not the inventory has been computed with it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from django.utils import timezone

from kuiki.areas.models import Area
from kuiki.formulas import explain
from kuiki.inventory.coverage import year_spans
from kuiki.inventory.explaining import Lack, lacks_of
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.facilities import IDENTIFYING_COUNT
from kuiki.inventory.methods.inputs import Need, Needs
from kuiki.inventory.methods.registry import Method
from kuiki.inventory.models import Run
from kuiki.inventory.pins import next_pins, settings_of
from kuiki.inventory.runs import current_run, evaluation_of, figures_of
from kuiki.inventory.store import years_with_data
from kuiki.inventory.summary import Amount, Summary
from kuiki.labels import Label, UserError
from kuiki.sheets import fiscal_year


def last_ended_year() -> int:
    return fiscal_year(timezone.localdate()) - 1


class Live:
    def __init__(self, area: Area, also_year: int | None = None) -> None:
        self.area, self.settings, self.pins = area, settings_of(area), next_pins(area)
        self.base_year, self._also_year = self.settings.base_year, also_year

    @cached_property
    def stored_run(self) -> Run | None:
        return current_run(self.area)

    @cached_property
    def stored(self) -> Summary:
        return Summary(figures_of(self.stored_run) if self.stored_run else ())

    @cached_property
    def reported_years(self) -> list[int]:
        """From the base year to the current year: those that a method has to cover."""
        return list(range(self.base_year, max(self.stored.current_year(self.base_year) or 0, self.base_year) + 1))

    @cached_property
    def years(self) -> list[int]:
        known = {*self.reported_years, self._also_year or self.base_year}
        later = (year for year in years_with_data([self.area.code]) if year <= last_ended_year() + 1)
        return list(range(min(known), max([*known, *later]) + 1))

    @cached_property
    def run(self) -> Run:
        """Never saved; it lets explanations be made as they are for a stored one."""
        pins = self.pins
        return Run(
            area=self.area,
            created_at=timezone.now(),
            revision=pins.revision,
            edition=pins.edition,
            earlier_editions=dict(pins.earlier_editions),
            choices=pins.choices.to_json(),
            gwp_set=pins.choices.gwp_set,
            years=self.years,
        )

    @cached_property
    def evaluation(self) -> Evaluation:
        return evaluation_of(self.run)


@dataclass
class Trial:
    """One method on today's data."""

    live: Live
    method: Method
    error: Label | str = ""

    def __post_init__(self) -> None:
        sector, evaluation = self.method.sector, self.live.evaluation
        try:
            self.needs = evaluation.data.needs_of(sector, self.method.id)
            self.needs_with_energy = evaluation.data.needs_of(sector, self.method.id, with_energy=True)
            self._summary = Summary(evaluation.sector(sector, self.method.id).figures())
        except UserError as error:  # the page must still open, so that the value behind it can be put right
            self.error, self.needs, self.needs_with_energy, self._summary = error.message, Needs(), Needs(), Summary(())

    def amount(self, year: int) -> Amount:
        return self._summary.amount(year, [self.method.sector])

    @cached_property
    def estimated(self) -> list[int]:
        return [year for year in self.live.years if self.amount(year).value is not None]

    @property
    def estimated_years(self) -> Label:
        return year_spans(self.estimated)

    @cached_property
    def gaps(self) -> list[int]:
        """Years of the inventory that it cannot fully estimate."""
        return [year for year in self.live.reported_years if not self.is_complete(year)]

    def is_complete(self, year: int) -> bool:
        return self.amount(year).value is not None and not self.amount(year).left_out

    @property
    def gap_years(self) -> Label:
        return year_spans([*self.gaps, *self.begun_later])

    @cached_property
    def begun_later(self) -> list[int]:
        """Years after the current one for which staff have entered something, but not yet enough."""
        later = (year for year in self.live.years if year > self.live.reported_years[-1])
        begun = self._own_years(need for need in self.needs.data if need.indicator.dates_inventory)
        return [year for year in later if year in begun and not self.is_complete(year)]

    @cached_property
    def lacks(self) -> list[Lack]:
        """Those of the first and last gap, and of a year that has some of its data, which staff are working on."""
        begun = sorted(self._own_years(self.needs.data).intersection(self.gaps))
        return self.lacks_in([*self.begun_later[-1:], *begun[-1:], *self.gaps[-1:], *self.gaps[:1]])

    def lacks_in(self, years: Iterable[int]) -> list[Lack]:
        found: dict[str, Lack] = {}
        for year in () if self.error else dict.fromkeys(years):
            for lack in lacks_of(self.live.evaluation, self.method.sector, self.method, year):
                found.setdefault(lack.title, lack)
        return list(found.values())

    def _own_years(self, needs: Iterable[Need]) -> set[int]:
        """One indicator may serve several sectors, so only the rows that were asked for count."""
        figures, areas = self.live.evaluation.data.figures, (self.live.area.code,)
        return {
            row.year
            for need in needs
            for row in figures.rows(need.indicator, areas)
            if row.owner and {member for _, member in need.picks} <= set(need.indicator.split(row.breakdown))
        }

    @property
    def identifying_years(self) -> Label:
        """Years whose figure rests on so few facilities that publishing it would identify them."""
        data = self.live.evaluation.data
        count = None if self.error else data.outcome(self.method.sector, self.method.id).facility_count
        if count is None:
            return year_spans([])
        return year_spans([y for y in self.estimated if 0 < (explain(count, year=y).value or 0) <= IDENTIFYING_COUNT])

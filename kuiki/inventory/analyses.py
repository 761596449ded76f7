"""The analyses and checks of a stored run, for pages, files and the API alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from django.core.cache import cache

from kuiki.inventory import runs
from kuiki.inventory.analysis import confidential
from kuiki.inventory.analysis.catalogue import ANALYSES
from kuiki.inventory.analysis.checks import run_checks
from kuiki.inventory.analysis.energy import sectors_with_energy
from kuiki.inventory.analysis.findings import Finding
from kuiki.inventory.analysis.gases import has_other_gases
from kuiki.inventory.analysis.recalculation import Calculation, Recalculation
from kuiki.inventory.analysis.study import Study
from kuiki.inventory.analysis.table import Table
from kuiki.inventory.explaining import NOT_IN_RUN
from kuiki.inventory.models import Run
from kuiki.inventory.pins import Pins, settings_of
from kuiki.inventory.summary import Summary
from kuiki.labels import Label, UserError

NO_FIGURES = Label("この現況推計には、推計できた値がありません。", "This inventory has no figures yet.")
_KEPT_SECONDS = 3600


@dataclass(frozen=True)
class Outline:
    """What the tabs need to know of a run."""

    findings: Sequence[Finding]
    worth_showing: frozenset[str]  # the analyses that add to the table by sector

    @property
    def warnings(self) -> int:
        return sum(finding.is_warning for finding in self.findings)


def study_of(run: Run, base_year: int | None = None, year: int | None = None) -> Study:
    """By default from the area's base year to the run's current year. Series also reach any `year` outside those."""
    base_year = settings_of(run.area).base_year if base_year is None else base_year
    current_year = Summary(runs.figures_of(run)).current_year(base_year)
    if current_year is None:
        raise UserError(NO_FIGURES)
    year = current_year if year is None else year
    if year not in run.years:
        raise UserError(NOT_IN_RUN, year=year)
    first, last = min(base_year, current_year, year), max(current_year, year)
    return Study(runs.kept_evaluation(run), base_year, year, [each for each in run.years if first <= each <= last])


def tables_of(run: Run, analysis: str, base_year: int | None = None, year: int | None = None) -> list[Table]:
    """One of `ANALYSES`: gases, energy, sinks, change or uncertainty."""
    return ANALYSES[analysis](study_of(run, base_year, year))


def agrees_with_stored(study: Study, summary: Summary) -> bool:
    """False once a corrected formula makes the analyses, which are worked out afresh, differ from the run."""
    return all(
        math.isclose(
            study.emissions(sector).at(year=year) or 0, summary.amount(year, [sector]).value or 0, abs_tol=1e-9
        )
        for sector in study.data.choices.sectors
        for year in study.years
    )


def outline_of(run: Run, base_year: int) -> Outline:
    """A run never changes, so this is worked out once and not on every page."""
    key = f"outline:{run.pk}:{run.created_at.timestamp()}:{base_year}"
    outline: Outline | None = cache.get(key)
    if outline is None:
        study = study_of(run, base_year)
        shown = {
            "gases": has_other_gases(study),
            # National statistics alone give every town its share of the railways.
            "energy": bool(set(sectors_with_energy(study)) - {"rail"}),
            "sinks": bool(study.sectors("sink")),
            "change": len(study.years) > 1,
        }
        outline = Outline(run_checks(study), frozenset(name for name in shown if shown[name]))
        cache.set(key, outline, _KEPT_SECONDS)
    return outline


def confidential_figures(run: Run) -> list[confidential.ConfidentialFigure]:
    """The year, sector and gas of each figure that rests on one or two facilities.

    Whoever publishes a run must hide these, and any sum from which one could be had by subtraction.
    """
    return confidential.confidential_figures(runs.evaluation_of(run)) if run.chosen.methods and run.years else []


def recalculation(before: Run, after: Run | None = None) -> Recalculation:
    """Why `after` differs from `before`; with None, why a run made now would."""

    def stored(run: Run) -> Calculation:
        return Calculation(Pins.of(run).inputs(run.area_id, run.years), runs.figures_of(run))

    return Recalculation(stored(before), stored(after) if after else Calculation(runs.next_inputs(before.area)))

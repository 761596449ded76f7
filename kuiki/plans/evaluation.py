"""The one way from a plan to its figures, for pages, commands, the API and reports alike."""

import zlib
from functools import lru_cache, partial
from typing import Any

import pandas as pd

from kuiki.formulas.freezing import from_bytes
from kuiki.inventory import runs
from kuiki.inventory.models import Revision, Run
from kuiki.inventory.pins import Pins
from kuiki.inventory.store import StoredDataset, geography_at
from kuiki.plans.methods import trends
from kuiki.plans.methods.activities import ACTIVITIES
from kuiki.plans.methods.basis import Basis
from kuiki.plans.methods.choices import PlanChoices
from kuiki.plans.methods.outcome import Outcome, thaw_outcome
from kuiki.plans.methods.workings import Workings
from kuiki.plans.models import FrozenExplanations, Plan


def evaluate(plan: Plan, choices: PlanChoices | None = None) -> Outcome:
    """A draft is worked out from its pins; an adopted plan is read as it was frozen. `choices` asks what if."""
    if plan.figures is not None and choices is None:
        return thaw_outcome(plan.chosen, plan.figures, partial(_explanations, plan.pk))
    return workings(plan, choices).outcome


def workings(plan: Plan, choices: PlanChoices | None = None) -> Workings:
    return Workings(basis_of(plan.run, plan.revision), choices or plan.chosen)


def _explanations(plan_id: int) -> dict[str, Any]:
    return from_bytes(zlib.decompress(FrozenExplanations.objects.get(plan=plan_id).content))


def basis_of(run: Run, revision: int | None = None) -> Basis:
    """A run and a revision never change, so what was read for them serves every later redraw."""
    return _basis(run, run.created_at, run.revision if revision is None else revision)


def forget() -> None:
    runs.forget()
    _basis.cache_clear()
    _peer_errors.cache_clear()


# The times in these keys tell apart rows that have the same number in two databases, as after a restore.
@lru_cache(maxsize=16)
def _basis(run: Run, _made: object, revision: int) -> Basis:
    pins, data = Pins.of(run), runs.kept_evaluation(run).data
    newer = None if revision == run.revision else pins.but(revision=revision).inputs(run.area_id, run.years)
    reference = (
        Revision.objects.filter(pk__lte=revision, area=None).order_by("pk").values_list("pk", "created_at").last()
    )
    nation = data.geography.above(run.area_id, "nation").code
    return Basis(data, newer, partial(_peer_errors, reference or (0, None), nation))


@lru_cache(maxsize=64)
def _peer_errors(
    reference: tuple[int, object], nation: str, activity: str, last_year: int
) -> "tuple[pd.Series[float], int]":
    """Only reference statistics: no municipality's own values reach another."""
    errors = trends.backtest(peer_histories(reference[0], nation, activity, last_year))
    return trends.peer_errors(errors), len(errors.dropna())


def peer_histories(revision: int, nation: str, activity: str, last_year: int) -> pd.DataFrame:
    """An activity by municipality and year."""
    geography, wanted = geography_at(revision), ACTIVITIES[activity]
    codes = [town.code for prefecture in geography.parts(nation) for town in geography.parts(prefecture.code)]
    rows = [
        (row.area, row.year, row.value)
        for row in StoredDataset(revision).rows(wanted.indicator.id, codes)
        if row.breakdown == wanted.breakdown and row.year <= last_year and row.value is not None
    ]
    return pd.DataFrame(rows, columns=["area", "year", "value"]).set_index(["area", "year"])["value"].unstack()

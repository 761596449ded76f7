"""Computing inventories, storing them as runs, and going back to a run to explain it."""

import json
from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import datetime
from functools import lru_cache
from itertools import groupby
from typing import Any

from django.db import connection, transaction
from django.db.models import Exists, OuterRef
from django.utils import timezone

import kuiki
from kuiki.areas.models import Area, Kind
from kuiki.inventory import bulk
from kuiki.inventory.methods.dataset import Geography, RememberingDataset
from kuiki.inventory.methods.evaluation import Evaluation, Figure
from kuiki.inventory.methods.figures import Figures
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.models import REFERENCE, InventorySettings, Observation, Result, Run
from kuiki.inventory.pins import Pins, next_pins, next_pins_of
from kuiki.inventory.store import StoredDataset, geography_at, has_changed_since, years_with_data

# Besides the current run and any that a plan or submission points to.
EARLIER_RUNS_KEPT = 3
# Areas worked out and stored together: enough to spread the cost of each operation, few enough to show progress.
BATCH_SIZE = 400
_COLUMNS = Figure._fields[1:]


def inventory_areas() -> list[str]:
    areas = Area.objects.filter(kind__in=[Kind.PREFECTURE, Kind.MUNICIPALITY], has_statistics=True)
    return list(areas.values_list("code", flat=True))


def current_run(area: Area) -> Run | None:
    return Run.objects.filter(area=area, is_current=True).select_related("edition").first()


def is_lacking(run: Run | None) -> bool:
    """Whether to compute without asking: with no figure to protect, new data is simply taken."""
    return run is None or (not run.results.exclude(t_co2e=None).exists() and is_outdated(run))


def ensure_run(area: Area, user: Any = None) -> Run:
    """The current run; an area that has no figures is computed now."""
    run = current_run(area)
    if run and not is_lacking(run):
        return run
    compute([area.code], user=user)
    return Run.objects.select_related("edition").get(area=area, is_current=True)


def figures_of(run: Run, year: int | None = None) -> list[Figure]:
    results = run.results.all() if year is None else run.results.filter(year=year)
    return [Figure(run.area_id, *row) for row in results.order_by("pk").values_list(*_COLUMNS)]


def evaluation_of(run: Run, years: Collection[int] | None = None) -> Evaluation:
    """The run worked out again from its pins, which gives every figure's explanation."""
    return Evaluation(Pins.of(run).inputs(run.area_id, run.years if years is None else years))


def kept_evaluation(run: Run) -> Evaluation:
    """`evaluation_of`, kept for the later pages of this process: a stored run never changes."""
    return _kept_evaluation(run, run.created_at) if run.pk else evaluation_of(run)


# The time tells apart runs that have the same number in two databases, as after a restore.
@lru_cache(maxsize=16)
def _kept_evaluation(run: Run, _made: datetime) -> Evaluation:
    return evaluation_of(run)


def forget() -> None:
    _kept_evaluation.cache_clear()


def is_outdated(run: Run, pins: Pins | None = None) -> bool:
    """Whether data, choices or the edition have changed since the run. `pins` are the next, if they are at hand."""
    pins = pins or next_pins(run.area)
    if pins.but(revision=run.revision) != Pins.of(run):
        return True
    return pins.revision != run.revision and has_changed_since(run.revision, run.area)


def preview(area: Area, pins: Pins | None = None) -> list[Figure]:
    """The figures that a run made now would have, or one with other pins. Nothing is stored."""
    return _figures_by_area(next_inputs(area, pins), trim=True)[area.code]


def next_inputs(area: Area, pins: Pins | None = None) -> Inputs:
    """What a run made now would be worked out from, over every year that may have an inventory."""
    pins = pins or next_pins(area)
    geography = geography_at(pins.revision, [area.code])
    return pins.inputs(area.code, _candidate_years([area.code], geography), geography)


def compute(
    codes: Sequence[str] | None = None,
    years: Collection[int] | None = None,
    *,
    user: Any = None,
    progress: Callable[[int, int], None] | None = None,
) -> int:
    """Compute and store inventories, by default of every area for every year with data.

    A run is one consistent whole, so given `years` are added to those that the area's run already has.
    Returns the number of areas whose run is new.
    """
    codes = inventory_areas() if codes is None else list(codes)
    started, pins = timezone.now(), next_pins_of(codes)
    done = stored = 0
    for data, used in _batches(codes, pins, years):
        stored += _store(_figures_by_area(data, trim=years is None), used, user, started)
        done += len(data.areas)
        if progress:
            progress(done, len(codes))
    return stored


def adopt(area: Area, pins: Pins, figures: list[Figure], user: Any = None) -> None:
    """Put in force the figures that `preview` gave for these pins."""
    _store({area.code: figures}, pins, user, timezone.now())


def inputs_of(runs: Sequence[Run]) -> Iterator[Inputs]:
    """The inputs of many runs as they were pinned, in the batches in which they can be worked out."""
    for revision in {run.revision for run in runs}:
        pins = {run.area_id: Pins.of(run) for run in runs if run.revision == revision}
        yield from (data for data, _ in _batches(list(pins), pins, None))


def _batches(codes: list[str], pins: dict[str, Pins], years: Collection[int] | None) -> Iterator[tuple[Inputs, Pins]]:
    """An area with anything of its own is worked out alone; the others many at once, on shared statistics."""
    if not codes:
        return
    revision = pins[codes[0]].revision
    geography = geography_at(revision, codes)
    alone = set(codes) if len(codes) == 1 else _areas_with_their_own(codes)
    present = _years_of_runs(codes) if years else {}

    def likeness(code: str) -> tuple[Any, ...]:
        nation = geography.above(code, "nation").code
        return nation, geography[code].kind, pins[code].edition.pk, present.get(code, ())

    for code in sorted(alone.intersection(codes)):
        wanted = sorted({*years, *present.get(code, ())}) if years else _candidate_years([code], geography)
        yield pins[code].inputs(code, wanted, geography), pins[code]
    remembered = RememberingDataset(StoredDataset(revision))
    shared = Figures(remembered, geography)
    nations = [region.code for region in geography.regions.values() if region.kind == "nation"]
    for neighbours in whole_prefectures([code for code in codes if code not in alone]):
        candidates = [] if years else _candidate_years(neighbours, geography)
        for (*_, run_years), alike in groupby(sorted(neighbours, key=likeness), likeness):
            batch = list(alike)
            used, wanted = pins[batch[0]], sorted({*years, *run_years}) if years else candidates
            yield Inputs(shared, used.factors(), batch, wanted, used.choices), used
        shared.forget(nations)
        remembered.forget()


def whole_prefectures(codes: list[str], size: int = BATCH_SIZE) -> Iterator[list[str]]:
    """A prefecture stays with its municipalities, so that their rows are read once."""
    batch: list[str] = []
    for _, neighbours in groupby(sorted(codes), lambda code: code[:2]):
        batch += neighbours
        if len(batch) >= size:
            yield batch
            batch = []
    if batch:
        yield batch


def _areas_with_their_own(codes: list[str]) -> set[str]:
    found = set(InventorySettings.objects.values_list("area", flat=True))
    found.update(Observation.objects.exclude(owner=REFERENCE).values_list("owner", flat=True).distinct())
    for batch in bulk.batches({*codes, *(code[:2] for code in codes)}):
        with_factors = Observation.objects.filter(area__in=batch, indicator=OWN_FACTOR.id, owner=REFERENCE)
        prefixes = tuple(with_factors.values_list("area", flat=True).distinct())
        found.update(code for code in codes if code.startswith(prefixes))
    return found


def _years_of_runs(codes: list[str]) -> dict[str, tuple[int, ...]]:
    runs = (
        Run.objects.filter(area__in=batch, is_current=True).values_list("area", "years")
        for batch in bulk.batches(codes)
    )
    return {code: tuple(years) for batch in runs for code, years in batch}


def _candidate_years(codes: list[str], geography: Geography) -> list[int]:
    related = {*codes, *(geography.above(code, "prefecture").code for code in codes)}
    parts = codes  # a prefecture's figures may be the sums of its municipalities'
    while parts := [part.code for code in parts for part in geography.parts(code)]:
        related.update(parts)
    years = years_with_data(sorted(related))
    return list(range(min(years), max(years) + 1)) if years else []


def _figures_by_area(data: Inputs, *, trim: bool) -> dict[str, list[Figure]]:
    """With `trim`, an area's years run from the first to the last in which anything is estimated."""
    by_area: dict[str, list[Figure]] = {code: [] for code in data.areas}
    if not data.years:
        return by_area
    evaluation = Evaluation(data)
    for figure in evaluation.figures(evaluation.span() if trim else None):
        by_area[figure.area].append(figure)
    return by_area


@transaction.atomic
def _store(by_area: dict[str, list[Figure]], pins: Pins, user: Any, started: datetime) -> int:
    list(Area.objects.filter(code__in=by_area).select_for_update(no_key=True).values_list("code"))
    current = {
        run.area_id: run for run in Run.objects.filter(area__in=by_area, is_current=True).select_related("edition")
    }
    # A slower job must not put back what a later one has replaced.
    settled = {code for code, run in current.items() if run.created_at > started}
    same_pins = [run for run in current.values() if Pins.of(run) == pins]
    earlier: dict[int, list[tuple[Any, ...]]] = {run.pk: [] for run in same_pins}
    for row in Result.objects.filter(run__in=earlier).order_by("pk").values_list("run", *_COLUMNS):
        earlier[row[0]].append(row[1:])
    settled.update(
        run.area_id for run in same_pins if earlier[run.pk] == [figure[1:] for figure in by_area[run.area_id]]
    )

    codes = [code for code in by_area if code not in settled]
    replaced = [code for code in codes if code in current]
    Run.objects.filter(area__in=replaced, is_current=True).update(is_current=False)
    bulk.insert(
        Run,
        {"area_id": codes, "years": [json.dumps(sorted({figure.year for figure in by_area[code]})) for code in codes]},
        is_current=True,
        created_at=connection.ops.adapt_datetimefield_value(started),
        user_id=user and user.pk,
        revision=pins.revision,
        edition_id=pins.edition.pk,
        earlier_editions=json.dumps(dict(pins.earlier_editions)),
        choices=json.dumps(pins.choices.to_json()),
        gwp_set=pins.choices.gwp_set,
        kuiki_version=kuiki.__version__,
    )
    figures = [figure for code in codes for figure in by_area[code]]
    columns: dict[str, Sequence[Any]] = dict(zip(Figure._fields, zip(*figures, strict=True), strict=False))
    run_ids = dict(Run.objects.filter(area__in=codes, is_current=True).values_list("area", "pk"))
    bulk.insert(Result, {"run_id": [run_ids[code] for code in columns.pop("area", ())], **columns})
    if replaced:
        _prune(replaced)
    return len(codes)


def _prune(codes: list[str]) -> None:
    earlier = Run.objects.filter(area__in=codes, is_current=False)
    for relation in Run._meta.get_fields(include_hidden=True):
        if relation.auto_created and not relation.concrete and relation.related_model is not Result:
            pointing = relation.related_model._base_manager.filter(**{relation.field.name: OuterRef("pk")})  # type: ignore[union-attr]
            earlier = earlier.exclude(Exists(pointing))
    newest_first = earlier.order_by("area", "-pk").values_list("area", "pk")
    surplus = [pk for _, runs in groupby(newest_first, lambda run: run[0]) for _, pk in list(runs)[EARLIER_RUNS_KEPT:]]
    Run.objects.filter(pk__in=surplus).delete()

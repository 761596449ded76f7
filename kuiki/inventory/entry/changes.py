"""What follows a change by an area's staff: computing again, unless that would bring in more than their change."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Q

from kuiki.areas.models import Area
from kuiki.inventory import observations, runs
from kuiki.inventory.differences import Shift, shifts
from kuiki.inventory.models import Observation, Run
from kuiki.inventory.pins import change_settings, next_pins, settings_of
from kuiki.inventory.store import reference_changed_since
from kuiki.inventory.summary import Summary
from kuiki.inventory.values import Cell
from kuiki.labels import Label

NEWER_DATA = Label(
    "前回の計算の後に、共通データが更新されています。", "The reference data has changed since the last calculation."
)
NEWER_EDITION = Label(
    "次の計算では、前回と異なる係数の版（{edition}）を使います。",
    "The next calculation will use other factors than the last (edition {edition}).",
)


def riding_along(area: Area) -> list[Label]:
    """What computing now would take in besides the area's own values and choices."""
    run = runs.current_run(area)
    if run is None or not run.results.exclude(t_co2e=None).exists():
        return []
    pins = next_pins(area)
    found = [NEWER_DATA] if reference_changed_since(run.revision, area) else []
    if (pins.edition, dict(pins.earlier_editions)) != (run.edition, run.earlier_editions):
        found.append(NEWER_EDITION.format(edition=str(pins.edition)))
    return found


def effect(area: Area, earlier_run: int) -> list[Shift] | None:
    """How the figures in force differ from an earlier run's; None if that run is gone."""
    before, now = Run.objects.filter(area=area, pk=earlier_run).first(), runs.current_run(area)
    return shifts(runs.figures_of(before), runs.figures_of(now)) if before and now else None


def headline(area: Area, found: list[Shift]) -> Shift | None:
    """The changed total to lead with: the current year's or the nearest earlier one, as a later year is incomplete."""
    totals = [shift for shift in found if shift.sector is None and shift.is_change]
    run = runs.current_run(area) if totals else None
    current = Summary(runs.figures_of(run)).current_year(settings_of(area).base_year) if run else None
    return next((shift for shift in totals if current is None or shift.year <= current), None)


def choose(area: Area, version: int | None, **changes: Any) -> None:
    """`change_settings`, but asking for what is so already is no conflict: a form may be sent twice."""
    settings = settings_of(area)
    now: dict[str, Any] = next_pins(area).choices.to_json() | {"base_year": settings.base_year}

    def holds(name: str, value: Any) -> bool:
        if isinstance(value, Mapping):
            return all(now[name].get(key) == entry for key, entry in value.items())
        return bool(now[name] == value)

    if not all(holds(name, value) for name, value in changes.items()):
        change_settings(area, version=version, **changes)


def choose_method(area: Area, version: int, sector: str, method: str | None, *, fallback: bool = True) -> None:
    """Take the sector into the inventory with this method; None goes back to the default."""
    alone = set(next_pins(area).choices.no_fallback) - {sector}
    alone |= {sector} if method and not fallback else set()
    choose(area, version, methods={sector: method}, excluded={sector: None}, no_fallback=sorted(alone))


def _seen_at(cell: Cell, area: Area, revision: int) -> dict[Cell, int | None]:
    rows = observations.history(cell, area).filter(owner=area.code, added__lte=revision)
    return {cell: rows.filter(Q(removed=None) | Q(removed__gt=revision)).values_list("pk", flat=True).first()}


def put_back(area: Area, row: Observation, revision: int, user: Any, description: str, **changes: Any) -> None:
    """Make an earlier value the area's again. For a reference value, that is to remove the area's own."""
    ((_, value),) = observations.stored_values(Observation.objects.filter(pk=row.pk))
    seen = _seen_at(value.cell, area, revision)
    if row.owner or row.removed_id:
        observations.save([value._replace(**changes)], area, seen=seen, user=user, description=description)
    else:
        observations.save([], area, remove=[value.cell], seen=seen, user=user, description=description)

"""Drafts: saving choices, scenarios, and moving to a newer inventory."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from django.db import transaction

from kuiki.areas import audit
from kuiki.areas.models import Area, Kind, Topic
from kuiki.inventory import runs
from kuiki.inventory.methods.sink_accounting import SEPARATE, SINK_COUNTING
from kuiki.inventory.models import Run
from kuiki.inventory.observations import latest_revision
from kuiki.inventory.pins import next_pins, settings_of
from kuiki.inventory.store import has_changed_since
from kuiki.labels import Label, UserError
from kuiki.plans.evaluation import basis_of, evaluate
from kuiki.plans.methods.basis import Basis
from kuiki.plans.methods.choices import (
    NATIONAL_TARGET_YEAR,
    NET_ZERO_YEAR,
    TOTAL,
    PlanChoices,
    PrefectureRates,
    Rates,
    Sinks,
    Target,
)
from kuiki.plans.methods.outcome import Outcome
from kuiki.plans.methods.records import load
from kuiki.plans.methods.workings import Workings
from kuiki.plans.models import LONGEST_NAME, Plan

MOST_SCENARIOS = 12
CHANGED = Label(
    "他の人（または別のタブ）がこの計画案を変更したため、保存していません。ページを開き直して、もう一度入力してください。",
    "Someone else, or another tab, has changed this draft, so nothing was saved. Open the page again and repeat it.",
)
FROZEN = Label(
    "策定済みの計画は変更できません。「計画」のページで改定を始めてください。",
    "An adopted plan cannot be changed. Start a revision on the Plan page.",
)
TOO_MANY = Label(
    "シナリオは{most}件までです。不要なものを削除してください。",
    "An area has up to {most} scenarios. Delete one first.",
)
BAD_NAME = Label("名前は{most}文字以内で入力してください。", "Give a name of up to {most} characters.")
DELETED = Label("計画案「{name}」を削除しました。", "Deleted the draft “{name}”.")


class Conflict(UserError):
    """The draft is no longer as the editor saw it."""


def plan_in_force(area: Area) -> Plan | None:
    return area.plans.filter(status="adopted").select_related("run__edition").first()


def working_plan(area: Area) -> Plan:
    """What the pages show: the working draft, else the plan in force, else an unsaved draft with default choices.

    An area with no inventory gets one now.
    """
    working = area.plans.filter(is_working=True).select_related("run__edition").first()
    return working or plan_in_force(area) or new_draft(area)


def new_draft(area: Area, choices: PlanChoices | None = None) -> Plan:
    """Unsaved."""
    run = runs.ensure_run(area)
    if choices is None:
        base_year = settings_of(area).base_year
        years = [year for year in (NATIONAL_TARGET_YEAR, NET_ZERO_YEAR) if year > base_year] or [base_year + 1]
        rates = prefecture_rates(area) or PrefectureRates()
        sinks = load(Sinks, {"accounting": run.chosen.options.get(SINK_COUNTING.id) or SEPARATE})
        choices = PlanChoices(base_year=base_year, targets=tuple(map(Target, years)), prefecture=rates, sinks=sinks)
    return Plan(area=area, is_working=True, choices=choices.to_json(), run=run, revision=latest_revision())


def lock(area: Area) -> None:
    """Changes to an area's plans take turns."""
    list(Area.objects.filter(pk=area.pk).select_for_update(no_key=True).values_list("pk"))


def as_seen(plan: Plan, version: int | None) -> Plan:
    """The stored draft, locked; `version` is the one that the editor saw, or None to take it as it is."""
    lock(plan.area)
    if plan.pk is None:
        if plan.area.plans.filter(is_working=True).exists():
            raise Conflict(CHANGED)
        return plan
    stored = Plan.objects.filter(pk=plan.pk).first()
    if stored and not stored.is_draft:
        raise UserError(FROZEN)
    if stored is None or version not in (None, stored.version):
        raise Conflict(CHANGED)
    return stored


def _store(plan: Plan, user: Any) -> Plan:
    plan.version, plan.updated_by = plan.version + 1, user
    plan.save()
    return plan


@transaction.atomic
def change(plan: Plan, edit: Callable[[PlanChoices], PlanChoices], version: int | None, user: Any = None) -> Plan:
    """Save `edit` of the draft's choices, and return the draft as it then is. An unsaved draft is created."""
    stored = as_seen(plan, version)
    choices = PlanChoices.from_json(edit(stored.chosen).to_json()).to_json()
    if stored.pk and choices == stored.choices:
        return stored
    stored.choices = choices
    return _store(stored, user)


def checked_name(name: str) -> str:
    if len(name.strip()) > LONGEST_NAME or "\x00" in name:
        raise UserError(BAD_NAME, most=LONGEST_NAME)
    return name.strip()


@transaction.atomic
def rename(plan: Plan, name: str, user: Any = None) -> Plan:
    stored = as_seen(plan, None)
    stored.name = checked_name(name)
    return _store(stored, user)


@transaction.atomic
def copy(plan: Plan, name: str, user: Any = None, *, unnamed: str = "") -> Plan:
    """A new scenario with the same choices and pins, which becomes the working draft; or a revision.

    `unnamed` stands in for an empty name. A request that is sent twice gets the copy that its first made.
    """
    lock(plan.area)
    name = checked_name(name)
    if user and (made := _untouched_copy(plan, user)) and name in ("", made.name):
        return made
    if plan.pk is None:
        _store(as_seen(plan, None), user)
    if Plan.objects.filter(area=plan.area).drafts().count() >= MOST_SCENARIOS:
        raise UserError(TOO_MANY, most=MOST_SCENARIOS)
    plan.area.plans.filter(is_working=True).update(is_working=False)
    fields = {"choices": plan.choices, "run": plan.run, "revision": plan.revision}
    return _store(Plan(area=plan.area, name=name or unnamed, is_working=True, **fields), user)


def _untouched_copy(plan: Plan, user: Any) -> Plan | None:
    later = plan.area.plans.filter(is_working=True, pk__gt=plan.pk or 0, version=1, updated_by=user, run=plan.run)
    return next((each for each in later if each.choices == plan.choices), None)


@transaction.atomic
def work_on(plan: Plan) -> None:
    stored = as_seen(plan, None)
    plan.area.plans.filter(is_working=True).update(is_working=False)
    Plan.objects.filter(pk=stored.pk).update(is_working=True)


@transaction.atomic
def delete(plan: Plan) -> None:
    stored = as_seen(plan, None)
    stored.delete()
    audit.record(Topic.PLANS, DELETED.format(name=audit.in_both(lambda: stored)), area=plan.area)
    others = Plan.objects.filter(area=plan.area).drafts()
    if stored.is_working and not plan_in_force(plan.area) and (latest := others.order_by("updated_at").last()):
        work_on(latest)


def has_newer_data(plan: Plan) -> bool:
    """Whether data, methods or factors have moved on since the plan's pins."""
    return runs.is_outdated(plan.run) or not plan.run.is_current or has_changed_since(plan.revision, plan.area)


def preview_newer(plan: Plan) -> Outcome:
    """What the plan's choices would come to on an inventory made now. Nothing is stored."""
    current = runs.current_run(plan.area)
    if current and not runs.is_outdated(current):
        return Workings(basis_of(current, latest_revision()), plan.chosen).outcome
    pins = next_pins(plan.area)
    years = sorted({figure.year for figure in runs.preview(plan.area, pins)})
    peers = basis_of(plan.run, pins.revision).peers
    return Workings(Basis(pins.inputs(plan.area_id, years), peers=peers), plan.chosen).outcome


def up_to_date_run(area: Area, user: Any = None) -> Run:
    run = runs.current_run(area)
    if run and runs.is_outdated(run):
        runs.compute([area.code], user=user)
    return runs.ensure_run(area, user)


@transaction.atomic
def move_to(plan: Plan, run: Run, version: int | None, user: Any = None) -> Plan:
    """Pin a draft to another run and to today's statistics."""
    stored = as_seen(plan, version)
    stored.run, stored.revision = run, latest_revision()
    return _store(stored, user)


def prefecture_rates(area: Area) -> PrefectureRates | None:
    """The reductions of the plan that the area's prefecture has adopted, before any removals."""
    if area.kind != Kind.MUNICIPALITY:
        return None
    plan = Plan.objects.in_force().filter(area=area.prefecture_code).select_related("area").first()
    if plan is None:
        return None
    outcome = evaluate(plan)
    base = outcome.at("inventory.base")
    against_base = _sector_rates(outcome, "targets.reduction_by_sector")
    against_bau = _sector_rates(outcome, "targets.reduction_bau_by_sector")
    for year in outcome.choices.target_years:
        if base and (allowed := outcome.at("targets.emissions", year=year)) is not None:
            against_base.setdefault(year, {})[TOTAL] = (1 - allowed / base) * 100
        if (rate := outcome.at("targets.reduction_bau", year=year)) is not None:
            against_bau.setdefault(year, {})[TOTAL] = rate
    source = f"{plan.name or plan.area.name} ({plan.adopted_on})"
    return PrefectureRates(outcome.choices.base_year, against_base, against_bau, source, plan.pk)


def _sector_rates(outcome: Outcome, path: str) -> Rates:
    rates: Rates = {}
    figure = outcome.figure(path)
    for place, rate, _ in figure.cells() if figure else ():
        if rate is not None:
            rates.setdefault(place["year"], {})[str(place["sector"])] = min(rate, 100.0)
    return rates


def with_prefecture_rates(area: Area) -> Callable[[PlanChoices], PlanChoices]:
    return lambda choices: replace(choices, prefecture=prefecture_rates(area) or choices.prefecture)

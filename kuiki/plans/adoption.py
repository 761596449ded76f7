"""Adopting a draft, which freezes it, and following an adopted plan up."""

import zlib
from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

import kuiki
from kuiki.areas import audit
from kuiki.areas.models import Topic
from kuiki.formulas.freezing import to_bytes
from kuiki.inventory import runs
from kuiki.labels import Label, UserError
from kuiki.plans import drafts
from kuiki.plans.evaluation import basis_of, evaluate
from kuiki.plans.indicators import recorded_values
from kuiki.plans.methods import follow_up as arithmetic
from kuiki.plans.methods.outcome import Notice, Outcome, Section, freeze_outcome
from kuiki.plans.models import FrozenExplanations, Plan, Status

NOT_READY = Label("このままでは策定できません。{problem}", "The plan cannot be adopted as it is. {problem}")
EARLIER = Label(
    "策定日が、現行の計画の策定日（{day}）より前になっています。日付を確認してください。",
    "The date is before that of the plan in force, {day}. Check it.",
)
FAR_AHEAD = Label(
    "策定日が1年より先の日付になっています。策定後は直せないため、日付を確認してください。",
    "The date is more than a year ahead. Check it, as it cannot be changed afterwards.",
)
ADOPTED = Label(
    "計画「{name}」（第{number}版、策定日{day}）を策定しました。",
    "Adopted the plan “{name}”, version {number}, dated {day}.",
)


def obstacles(outcome: Outcome) -> list[Notice]:
    """A plan needs its inventory and every target. The manual leaves BAU and the rest to the municipality."""
    return outcome["inventory"].problems or outcome["targets"].problems


def check(plan: Plan, outcome: Outcome, adopted_on: date) -> None:
    if found := obstacles(outcome):
        raise UserError(NOT_READY, problem=found[0].text)
    # No revision may be dated earlier, so a slip in the year would bar every one.
    if adopted_on > timezone.localdate() + timedelta(days=366):
        raise UserError(FAR_AHEAD)
    in_force = drafts.plan_in_force(plan.area)
    if in_force and in_force.adopted_on and adopted_on < in_force.adopted_on:
        raise UserError(EARLIER, day=in_force.adopted_on)


def adopt(plan: Plan, adopted_on: date, user: Any = None, *, name: str | None = None, reason: str = "") -> Plan:
    """Freeze the draft as it is in `plan`. If the stored draft has changed since, nothing happens but a `Conflict`."""
    outcome = evaluate(plan)
    check(plan, outcome, adopted_on)
    # Freezing takes seconds for a prefecture, so it is done before the lock is taken.
    figures, steps = freeze_outcome(outcome)
    content = zlib.compress(to_bytes(steps), 3)
    with transaction.atomic():
        stored = drafts.as_seen(plan, plan.version)
        plans = Plan.objects.filter(area=plan.area)
        plans.in_force().update(status=Status.SUPERSEDED)
        stored.number = (plans.aggregate(last=Max("number"))["last"] or 0) + 1
        stored.status, stored.is_working, stored.version = Status.ADOPTED, False, stored.version + 1
        stored.name = stored.name if name is None else drafts.checked_name(name)
        stored.adopted_on, stored.reason, stored.updated_by = adopted_on, reason, user
        stored.kuiki_version, stored.figures = kuiki.__version__, figures
        stored.save()
        FrozenExplanations.objects.create(plan=stored, content=content)
        sentence = ADOPTED.format(name=stored.name or plan.area.name, number=stored.number, day=adopted_on)
        audit.record(Topic.PLANS, sentence, user, plan.area)
    return stored


def previous_version(plan: Plan) -> Plan | None:
    """What a draft would replace, or what an adopted plan replaced."""
    if plan.number is None:
        return drafts.plan_in_force(plan.area)
    return plan.area.plans.filter(number=plan.number - 1).first()


def follow_up(
    plan: Plan, indicators: Mapping[str, Mapping[int, float]] | None = None, year: int | None = None
) -> Section:
    """The plan against the area's current inventory and, unless others are given, the indicators entered."""
    indicators = recorded_values(plan) if indicators is None else indicators
    return arithmetic.follow_up(evaluate(plan), basis_of(runs.ensure_run(plan.area)), indicators, year)

"""The indicators that staff record each year for the measures of an adopted plan."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.db import transaction

from kuiki.labels import Label, UserError
from kuiki.plans import drafts
from kuiki.plans.evaluation import evaluate
from kuiki.plans.methods.catalogue import catalogue
from kuiki.plans.methods.choices import Measure, check_amounts, check_years
from kuiki.plans.methods.follow_up import RENEWABLES, planned_indicator
from kuiki.plans.methods.outcome import Outcome
from kuiki.plans.models import IndicatorEntry, Plan

NOT_IN_FORCE = Label(
    "指標の実績は、現行の計画にだけ記録できます。ページを開き直してください。",
    "Indicators are recorded only for the plan in force. Open the page again.",
)
CHANGED = Label(
    "他の人（または別のタブ）が指標を変更したため、保存していません。ページを開き直して、もう一度入力してください。",
    "Someone else, or another tab, has changed the indicators, so nothing was saved. Open the page and repeat it.",
)
UNKNOWN = Label("この計画に「{name}」の指標はありません。", "The plan has no indicator for “{name}”.")
TOO_HIGH = Label(
    "「{name}」の導入率の増分は、{most:g}ポイントを超えられません。導入率ではなく、その増分を入力してください。",
    "The uptake of “{name}” cannot rise by more than {most:g} points. Enter the rise, not the uptake itself.",
)


@dataclass(frozen=True)
class Tracked:
    """Something to follow up. With no `path` the plan has no figure for it, and only notes are kept."""

    id: str
    name: Label
    counts: Label
    path: str
    definition: str
    most: float | None = None


def indicator_name(measure: Measure) -> Label:
    if measure.kind == "rate":
        return Label("導入率の増分", "Rise in uptake")
    if measure.kind == "entered":
        return Label("年間の削減量", "Yearly cut")
    entry = catalogue().get(measure.catalogue)
    usual = entry.indicator if entry and entry.kind == "unit" else Label("導入量", "Amount introduced")
    return Label.plain(measure.indicator) if measure.indicator else usual


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def _tracked(outcome: Outcome, measure: Measure) -> Tracked:
    figure = outcome.figure(path := planned_indicator(measure.id))
    subject = (measure.catalogue or measure.name, measure.sector)
    if figure is None:
        return Tracked(measure.id, measure.label, Label("", ""), "", _digest(*subject))
    since = outcome["measures"].facts["periods"][measure.id][0]
    if measure.kind == "entered":  # a cut counts from the plan's own current year
        since = max(since, outcome["inventory"].facts["current_year"] + 1)
    counts = Label("{what}（{year}年度からの取組分）", "{what}, from FY{year} on")
    start = measure.uptake_from if measure.kind == "rate" else None
    return Tracked(
        measure.id,
        measure.label,
        counts.format(what=indicator_name(measure), year=since),
        path,
        _digest(*subject, measure.kind, str(figure.unit), since, start),
        None if start is None else 100 - start,
    )


def tracked(outcome: Outcome) -> list[Tracked]:
    found = [_tracked(outcome, measure) for measure in outcome.choices.measures]
    if outcome.figure(path := planned_indicator(RENEWABLES)):
        counts = Label("区域の設備容量の合計（既存分を含む）", "All capacity in the area, old and new")
        found.append(Tracked(RENEWABLES, Label("再エネ発電の導入", "Renewable power"), counts, path, RENEWABLES))
    return found


def history(plan: Plan) -> list[IndicatorEntry]:
    """Oldest first, with the entries made under earlier versions for what this one still counts the same way."""
    wanted = {(each.id, each.definition) for each in tracked(evaluate(plan))}
    entries = IndicatorEntry.objects.filter(plan__area=plan.area_id, plan__number__lte=plan.number or 0)
    return [entry for entry in entries.select_related("entered_by") if (entry.measure, entry.definition) in wanted]


def in_force(entries: list[IndicatorEntry]) -> dict[tuple[str, int], IndicatorEntry]:
    return {(entry.measure, entry.year): entry for entry in entries}


def recorded_values(plan: Plan) -> dict[str, dict[int, float]]:
    values: dict[str, dict[int, float]] = {}
    for (measure, year), entry in in_force(history(plan)).items():
        if entry.value is not None:
            values.setdefault(measure, {})[year] = entry.value
    return values


@transaction.atomic
def record(
    plan: Plan, year: int, given: Mapping[str, tuple[float | None, str]], seen: int | None = None, user: Any = None
) -> int:
    """Save a value and a note by measure, all or none, and count those that changed.

    `seen` is how many entries the history had when the editor saw it.
    """
    drafts.lock(plan.area)
    if not Plan.objects.in_force().filter(pk=plan.pk).exists():
        raise UserError(NOT_IN_FORCE)
    check_years([year])
    known, entries = {each.id: each for each in tracked(evaluate(plan))}, history(plan)
    if seen not in (None, len(entries)):
        raise drafts.Conflict(CHANGED)
    before, changed = in_force(entries), []
    for measure, (value, note) in given.items():
        subject = known.get(measure)
        if subject is None or (value is not None and not subject.path):
            raise UserError(UNKNOWN, name=measure)
        check_amounts([value])
        if subject.most is not None and (value or 0) > subject.most:
            raise UserError(TOO_HIGH, name=subject.name, most=subject.most)
        old = before.get((measure, year))
        if (value, note) != ((old.value, old.note) if old else (None, "")):
            fields = {"definition": subject.definition, "year": year, "value": value, "note": note}
            changed.append(IndicatorEntry(plan=plan, measure=measure, entered_by=user, **fields))
    return len(IndicatorEntry.objects.bulk_create(changed))

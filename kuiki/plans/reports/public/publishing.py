"""Turning the public page on, updating it and turning it off."""

import hashlib
import json
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from django.db import transaction

from kuiki.areas import audit
from kuiki.areas.models import Area, Topic
from kuiki.inventory import runs
from kuiki.labels import Label, UserError
from kuiki.plans import drafts
from kuiki.plans.evaluation import evaluate
from kuiki.plans.models import Plan
from kuiki.plans.reports import secrecy
from kuiki.plans.reports.models import Publication
from kuiki.plans.reports.public.content import content_of
from kuiki.plans.reports.services import adopted_plan

PUBLISHED = Label("公開ページを公開しました。", "Published the public page.")
WITHDRAWN = Label("公開ページを停止しました。", "Turned the public page off.")
CHANGED = Label(
    "プレビューを表示した後に内容が変わったため、公開していません。もう一度確認してください。",
    "The content has changed since the preview was shown, so nothing was published. Check it again.",
)


@dataclass(frozen=True)
class Proposal:
    """What would be published now."""

    plan: Plan
    content: dict[str, Any]
    sectors: list[str]  # all the plan's
    required: set[str]  # withheld whatever staff choose
    chosen: list[str]
    sums: set[secrecy.Sum]

    @property
    def digest(self) -> str:
        return hashlib.sha256(json.dumps(self.content, sort_keys=True).encode()).hexdigest()


def live(code: str) -> Publication | None:
    return Publication.objects.filter(area=code, is_live=True).first()


def _shown_before(area: Area) -> list[secrecy.Sum]:
    """Anyone may have kept a page that has since been replaced or turned off."""
    stored = Publication.objects.filter(area=area).values_list("sums", flat=True)
    return [frozenset((facility, value) for facility, value in each) for sums in stored for each in sums]


def propose(area: Area, chosen: Collection[str] | None = None) -> Proposal:
    """`chosen` are further sectors that staff withhold; by default those of the last publication."""
    plan, run = adopted_plan(area), runs.ensure_run(area)
    sectors = evaluate(plan)["inventory"].facts["sectors"]
    if chosen is None:
        chosen = Publication.objects.filter(area=area).values_list("chosen", flat=True).last() or []
    evaluations = [runs.evaluation_of(each) for each in {plan.run, run}]
    required = {sector for each in evaluations for sector in secrecy.too_few(each)}
    found = [secrecy.sums_of(each) for each in evaluations]
    offered = [sector for sector in sectors if sector not in required and sector not in chosen]
    sums = {sector: {one for each in found for one in each.get(sector, ())} for sector in offered}
    required |= secrecy.revealing(sums, _shown_before(area))
    content = content_of(plan, run, required | set(chosen))
    shown = {one for sector in offered if sector not in required for one in sums[sector]}
    return Proposal(plan, content, sectors, required & set(sectors), [s for s in sectors if s in chosen], shown)


def publish(area: Area, seen: str, chosen: Collection[str] | None = None, user: Any = None) -> Publication:
    """`seen` is the digest of the proposal that staff previewed. Nothing else is ever published."""
    earlier = Publication.objects.filter(area=area)
    count, proposal = earlier.count(), propose(area, chosen)
    with transaction.atomic():
        drafts.lock(area)
        if proposal.digest != seen or earlier.count() != count:
            raise UserError(CHANGED)
        earlier.update(is_live=False)
        audit.record(Topic.PLANS, PUBLISHED, user, area)
        return Publication.objects.create(
            area=area,
            plan=proposal.plan,
            content=proposal.content,
            chosen=proposal.chosen,
            sums=sorted(map(sorted, proposal.sums)),
            published_by=user,
        )


@transaction.atomic
def withdraw(area: Area, user: Any = None) -> None:
    drafts.lock(area)
    if Publication.objects.filter(area=area, is_live=True).update(is_live=False):
        audit.record(Topic.PLANS, WITHDRAWN, user, area)

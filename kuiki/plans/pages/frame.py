"""What every page about a plan starts from."""

from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from kuiki.areas.access import View, area_view, can_edit
from kuiki.areas.models import Area
from kuiki.inventory import runs
from kuiki.jobs.services import start_job
from kuiki.plans import drafts
from kuiki.plans.evaluation import evaluate
from kuiki.plans.models import Plan
from kuiki.plans.pages.numbers import Numbers, Result
from kuiki.ui.downloads import csv_response


class Page:
    def __init__(self, request: HttpRequest, area: Area, plan: Plan) -> None:
        plan.area = area
        self.request, self.area, self.plan, self.outcome = request, area, plan, evaluate(plan)

    @cached_property
    def numbers(self) -> Numbers:
        return Numbers(self.plan, self.outcome)

    @property
    def sectors(self) -> list[str]:
        return self.outcome["inventory"].facts.get("sectors", [])

    @property
    def current_year(self) -> int:
        return self.outcome["inventory"].facts.get("current_year", self.outcome.choices.base_year)

    @cached_property
    def is_editable(self) -> bool:
        return self.plan.is_draft and can_edit(self.request.user, self.area)

    @cached_property
    def has_newer_data(self) -> bool:
        return self.plan.is_draft and drafts.has_newer_data(self.plan)

    @cached_property
    def offers_prefecture_rates(self) -> bool:
        """Whether the prefecture has adopted a plan since the draft took its rates."""
        if not self.is_editable or self.area.kind != "municipality":
            return False
        newer = Plan.objects.in_force().filter(area=self.area.prefecture_code)
        return newer.exclude(pk=self.outcome.choices.prefecture.plan or 0).exists()

    def download(self, name: str, result: Result) -> HttpResponse:
        return csv_response(f"{self.area.code}-{name}.csv", self.numbers.csv_rows(result.paths))


def whole_number(text: str | None) -> int | None:
    return int(text) if text and text.isascii() and text.isdecimal() and len(text) < 10 else None


def posted_plan(request: HttpRequest, area: Area) -> Plan:
    """The plan that the form was showing, which may no longer be the working one."""
    if not request.POST.get("plan"):
        return drafts.new_draft(area)
    plan = area.plans.filter(pk=whole_number(request.POST["plan"]) or 0).select_related("run__edition").first()
    if plan is None:
        raise drafts.Conflict(drafts.CHANGED)
    return plan


def posted_version(request: HttpRequest) -> int:
    return whole_number(request.POST.get("version")) or 0


def plan_view(view: Callable[..., HttpResponseBase]) -> View:
    """Call `view(page, …)` on the area's working plan; until there is an inventory, compute one in the background.

    A form that posts to it includes `plans/seen.html`.
    """

    @area_view()
    @never_cache  # Back must not bring up a form with an old version
    @wraps(view)
    def with_plan(request: HttpRequest, area: Area, **arguments: Any) -> HttpResponseBase:
        if request.method == "POST":
            return view(Page(request, area, posted_plan(request, area)), **arguments)
        if runs.is_lacking(runs.current_run(area)):
            job = start_job("bau", {"area": area.code, "user": request.user.pk}, request.user, area)
            return render(request, "plans/waiting.html", {"job": job})
        page = Page(request, area, drafts.working_plan(area))
        if page.plan.pk is None and not page.plan.run.results.exclude(t_co2e=None).exists():
            return render(request, "plans/waiting.html", {"problems": page.outcome["inventory"].problems})
        return view(page, **arguments)

    return with_plan

"""The Plan page: the summary, scenarios, adoption and revision."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from kuiki.areas.access import area_view
from kuiki.areas.models import Area
from kuiki.formulas.display import format_number
from kuiki.jobs.models import Job
from kuiki.jobs.services import start_job
from kuiki.labels import UserError
from kuiki.plans import adoption, drafts
from kuiki.plans.methods import summaries
from kuiki.plans.methods.choices import NATIONAL_BASE_YEAR
from kuiki.plans.methods.outcome import Outcome
from kuiki.plans.models import LONGEST_NAME, Plan
from kuiki.plans.pages import charts, targets
from kuiki.plans.pages.frame import Page, plan_view, posted_version
from kuiki.plans.pages.numbers import Cell, Numbers, Result, Row, Table
from kuiki.ui.charts import ACCENT, PALETTE
from kuiki.ui.downloads import csv_response

SCENARIO_COLOURS = (ACCENT, *(PALETTE[number] for number in (6, 2, 8, 4, 1, 7, 3, 5, 0)))
SUMMARY_PATHS = [
    f"targets.{name}"
    for name in ("emissions", "removals", "net", "reduction", "reduction_2013", "cut", "below_bau", "cumulative")
]


def _after_measures(numbers: Numbers, name: object, colour: str) -> list[charts.Trace]:
    if numbers.outcome.figure("measures.wedges") is None:
        return []
    return [charts.line(numbers, name, numbers.series("measures.total"), colour, "dot")]


def summary_result(page: Page) -> Result:
    outcome, numbers = page.outcome, page.numbers
    # The comparison is about ways that were not chosen, and notes are for the wizards.
    sections = [outcome[name] for name in outcome.names if name != "comparison"]
    notices = [each for section in sections for each in section.notices if each.level != "note"]
    notices = list({notice.text: notice for notice in notices}.values())
    if outcome["inventory"].problems:
        return Result(notices)
    has_measures = outcome.figure("measures.wedges") is not None
    paths = ["bau.total", *SUMMARY_PATHS, "other_targets.per_person"]
    paths += ["other_targets.energy"] if outcome.choices.other.energy_reductions else []
    paths += ["measures.joint", "measures.gap"] if has_measures else []
    if outcome.choices.base_year == NATIONAL_BASE_YEAR:
        paths.remove("targets.reduction_2013")
    traces = [charts.history(numbers), charts.bau(numbers), charts.target_path(numbers)]
    return Result(
        notices,
        targets.key_figures(page),
        charts.figure(traces + _after_measures(numbers, _("After measures"), PALETTE[3]), numbers.scale.unit),
        _("Actual emissions, BAU and target paths"),
        [
            targets.figure_table(page, _("Main figures"), paths, outcome.choices.target_years),
            targets.sector_table(page),
        ],
        [path for path, _figure in outcome.figures()] if "csv" in page.request.GET else [],
    )


def _headline_rows(lines: Sequence[summaries.Headline], columns: Sequence[Numbers]) -> list[Row]:
    for numbers in columns:
        numbers.scale = columns[0].scale
    return [
        Row(
            f"{line.label} ({next(filter(None, (numbers.unit(line.path) for numbers in columns)))})",
            [numbers.cell(line.path, **line.place) for numbers in columns],
        )
        for line in lines
    ]


def _decision_table(outcomes: Sequence[Outcome], names: Sequence[object]) -> list[Table]:
    rows = [
        Row(heading, [Cell(text, is_text=True) if text else Cell(is_text=True) for text in texts])
        for heading, texts in summaries.differences(*outcomes)[1]
    ]
    return [Table(_("Choices that differ"), [_("Item"), *names], rows, text_columns=len(names) + 1)] if rows else []


def difference_tables(before: Numbers, after: Numbers, names: Sequence[object]) -> list[Table]:
    """Empty if the two come to the same."""
    lines = summaries.differences(before.outcome, after.outcome)[0]
    rows = []
    for line, row in zip(lines, _headline_rows(lines, [before, after]), strict=True):
        old, new = line.value(before.outcome), line.value(after.outcome)
        change = None if old is None or new is None else new - old
        change, digits = (change, line.digits) if line.digits else (before.scale.number(change), before.scale.digits)
        rows.append(Row(row.heading, [*row.cells, Cell(format_number(change, digits, signed=True))]))
    figures = [Table(_("Figures that differ"), [_("Item"), *names, _("Difference")], rows)] if rows else []
    return figures + _decision_table([before.outcome, after.outcome], names)


def _summary(page: Page) -> HttpResponseBase:
    request, area, plan = page.request, page.area, page.plan
    result = summary_result(page)
    if "csv" in request.GET:
        return page.download("plan", result)
    plans = list(area.plans.defer("figures", "choices").select_related("updated_by"))
    context = {
        "page": page,
        "result": result,
        "decisions": summaries.decisions(page.outcome).values(),
        "obstacles": adoption.obstacles(page.outcome),
        "scenarios": [each for each in plans if each.is_draft],
        "versions": sorted((each for each in plans if not each.is_draft), key=lambda each: -(each.number or 0)),
        "version": plan.version,
    }
    return render(request, "plans/plan.html", context | _against_previous(page))


def _against_previous(page: Page) -> dict[str, Any]:
    previous = adoption.previous_version(page.plan)
    if previous is None:
        return {}
    before = Page(page.request, page.area, previous).numbers
    after = Numbers(page.plan, page.outcome)
    return {
        "previous": previous,
        "differences": difference_tables(before, after, [previous.short_name, page.plan.short_name]),
    }


@plan_view
def summary(page: Page) -> HttpResponseBase:
    return _summary(page)


@area_view()
def one_plan(request: HttpRequest, area: Area, pk: int) -> HttpResponseBase:
    return _summary(Page(request, area, get_object_or_404(area.plans, pk=pk)))


@plan_view
def compare(page: Page) -> HttpResponseBase:
    plans = list(page.area.plans.exclude(status="superseded")) or [page.plan]
    columns = [Page(page.request, page.area, plan).numbers for plan in plans]
    outcomes, names = [numbers.outcome for numbers in columns], [plan.short_name for plan in plans]
    rows = _headline_rows(summaries.headlines(*outcomes), columns)
    if "csv" in page.request.GET:
        lines = [
            [line.label, *(line.value(outcome) for outcome in outcomes)] for line in summaries.headlines(*outcomes)
        ]
        return csv_response(f"{page.area.code}-scenarios.csv", [[_("Item"), *names], *lines])
    traces = [charts.history(columns[-1])]
    for name, numbers, colour in zip(names, columns, cycle(SCENARIO_COLOURS)):
        traces.append(charts.target_path(numbers, f"{name}: {_('Target path')}", colour))
        traces += _after_measures(numbers, f"{name}: {_('After measures')}", colour)
    result = Result(
        chart=charts.figure(traces, columns[0].scale.unit),
        chart_label=_("Scenarios compared"),
        tables=[Table(_("Main figures"), [_("Item"), *names], rows), *_decision_table(outcomes, names)],
        paths=["targets.emissions"],
    )
    return render(page.request, "plans/compare.html", {"page": page, "result": result})


@require_POST
@plan_view
def scenario(page: Page, action: str) -> HttpResponseBase:
    request, plan, name = page.request, page.plan, page.request.POST.get("name", "")
    try:
        match action:
            case "copy":
                count = Plan.objects.filter(area=page.area).drafts().count()
                unnamed = _("Scenario %(number)s") % {"number": max(count, 1) + 1}
                drafts.copy(plan, name, request.user, unnamed=unnamed)
                messages.success(request, _("You are now working on the copy. Change its BAU, targets or measures."))
            case "revise":
                drafts.copy(plan, _("Revision draft"), request.user)
                messages.success(
                    request, _("A revision has begun. The adopted plan stays in force until you adopt it.")
                )
            case "rename":
                drafts.rename(plan, name, request.user)
            case "open":
                drafts.work_on(plan)
            case "delete" if plan.pk:
                drafts.delete(plan)
                messages.success(request, _("The draft is deleted."))
            case _:
                raise Http404
    except UserError as error:
        messages.error(request, str(error))
    return redirect(_way_back(page, request.POST.get("back", "")))


def _way_back(page: Page, asked: str) -> str:
    is_ours = asked.startswith("/") and url_has_allowed_host_and_scheme(asked, None)
    return asked if is_ours else reverse("plans:plan", args=[page.area.code])


def _saved(page: Page) -> Plan:
    """A job can only work on a stored draft."""
    return drafts.change(page.plan, lambda choices: choices, posted_version(page.request), page.request.user)


def _start(kind: str, page: Page, plan: Plan, next_url: str, **more: object) -> HttpResponseBase:
    params = {"area": page.area.code, "plan": plan.pk, "version": plan.version, "user": page.request.user.pk}
    params |= {"next_url": next_url, "back_url": page.request.path, **more}
    return redirect(start_job(kind, params, page.request.user, page.area))


@plan_view
def newer_data(page: Page) -> HttpResponseBase:
    back = _way_back(page, page.request.GET.get("back", ""))
    if not page.has_newer_data:
        return redirect(back)
    if page.request.method == "POST":
        return _start("bau", page, _saved(page), back)
    newer = drafts.preview_newer(page.plan)
    tables = difference_tables(page.numbers, Numbers(page.plan, newer, ""), [_("Now"), _("With the newest data")])
    context = {"page": page, "differences": tables, "problems": adoption.obstacles(newer), "back": back}
    return render(page.request, "plans/newer.html", context | {"version": page.plan.version})


class AdoptionForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name of the plan"), max_length=LONGEST_NAME)
    adopted_on = forms.DateField(
        label=gettext_lazy("Date of adoption"), widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    )
    reason = forms.CharField(
        label=gettext_lazy("Remarks, such as the reason for a revision"),
        required=False,
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
    )


@transaction.atomic
def _start_adopting(page: Page, summary_url: str, said: dict[str, Any]) -> HttpResponseBase:
    """A form that is sent twice joins its first copy's job, or is shown the plan that it has adopted."""
    drafts.lock(page.area)
    if job := Job.objects.active().filter(kind="adopt", area=page.area, user=page.request.user.pk).first():
        return redirect(job)
    # An unsaved draft is offered only while there is no plan.
    if (in_force := drafts.plan_in_force(page.area)) and page.plan.pk in (None, in_force.pk):
        return redirect(summary_url)
    return _start("adopt", page, _saved(page), summary_url, **said)


@plan_view
def adopt(page: Page) -> HttpResponseBase:
    request, summary_url = page.request, reverse("plans:plan", args=[page.area.code])
    if not page.is_editable:
        return redirect(summary_url)
    name = _("%(area)s climate action plan (area-wide)") % {"area": page.area}
    form = AdoptionForm(request.POST or None, initial={"name": name, "adopted_on": timezone.localdate()})
    if form.is_valid():
        try:
            adoption.check(page.plan, page.outcome, form.cleaned_data["adopted_on"])
            return _start_adopting(page, summary_url, form.cleaned_data)
        except UserError as error:
            form.add_error(None, str(error))
    context = {
        "page": page,
        "form": form,
        "result": summary_result(page),
        "obstacles": adoption.obstacles(page.outcome),
        "version": page.plan.version,
    }
    return render(request, "plans/adopt.html", context | _against_previous(page))

"""How one of a plan's numbers was made."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from kuiki.areas.access import area_view
from kuiki.areas.models import Area
from kuiki.formulas.explanation import describe
from kuiki.plans import drafts
from kuiki.plans.methods.outcome import Outcome
from kuiki.plans.methods.trials import POPULATION
from kuiki.plans.pages.drivers import trial_outcome
from kuiki.plans.pages.frame import Page, whole_number


def asked_page(request: HttpRequest, area: Area) -> Page:
    if "plan" not in request.GET:
        return Page(request, area, drafts.working_plan(area))
    return Page(request, area, get_object_or_404(area.plans, pk=whole_number(request.GET["plan"]) or 0))


def explanation_page(page: Page, outcome: Outcome, **more: object) -> HttpResponse:
    """The number of `outcome` that the request names, by `figure` and a member of each of its axes."""
    asked = page.request.GET
    figure = outcome.figure(asked.get("figure", ""))
    if figure is None:
        raise Http404
    place: dict[str, Any] = {
        name: next((member for member in axis if str(member) == asked.get(name)), None)
        for name, axis in figure.axes.items()
    }
    if not figure.has(**place):
        raise Http404
    step = figure.step(**place)
    context = {
        "page": page,
        "explanation": describe(step),
        "lacking": list(
            dict.fromkeys(str(cause.note or cause.label) for cause in step.missing() if cause.note or cause.label)
        ),
        "step": "plans:plan",
    }
    return render(page.request, "plans/explain.html", context | more)


@area_view()
def explain(request: HttpRequest, area: Area) -> HttpResponse:
    page, subject = asked_page(request, area), request.GET.get("trial")
    is_trial = page.plan.is_draft and subject in (POPULATION, *page.sectors)
    return explanation_page(page, trial_outcome(page, subject) if subject and is_trial else page.outcome)

"""A page whose form saves to the draft on every change, and redraws the result beside it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import redirect, render
from django_htmx.http import HttpResponseClientRedirect

from kuiki.labels import UserError
from kuiki.plans import drafts
from kuiki.plans.pages.forms import StepForm
from kuiki.plans.pages.frame import Page, posted_version
from kuiki.plans.pages.numbers import Result


@dataclass(frozen=True)
class Link:
    text: object
    url: str


@dataclass(frozen=True)
class Wizard:
    name: str  # of the CSV file
    title: object
    tabs: Sequence[Link]


@dataclass(frozen=True)
class Step:
    lead: object
    form: Callable[[Page, Any], StepForm]
    result: Callable[[Page], Result]
    next: Link
    template: str = "plans/wizard.html"
    wide: bool = False  # the form has a table that needs half the page


def show(page: Page, wizard: Wizard, step: Step, **more: Any) -> HttpResponseBase:
    """An htmx request gets only the parts that change. Without scripts the same form posts and reloads."""
    request, errors = page.request, []
    if "csv" in request.GET:
        return page.download(wizard.name, step.result(page))
    is_partial = request.method == "POST" and "HX-Request" in request.headers
    form = step.form(page, request.POST if request.method == "POST" else None)
    if request.method == "POST":
        try:
            if form.is_valid():
                page = Page(
                    request, page.area, drafts.change(page.plan, form.apply, posted_version(request), request.user)
                )
        except UserError as error:
            form.add_error(None, str(error))
        errors = form.sentences()
        if not errors and "next" in request.POST:
            return HttpResponseClientRedirect(step.next.url) if is_partial else redirect(step.next.url)
        if not errors and not is_partial:
            return redirect(request.path)
    current = max((tab for tab in wizard.tabs if request.path.startswith(tab.url)), key=lambda tab: len(tab.url))
    context = {
        "page": page,
        "wizard": wizard,
        "current": current,
        "here": step,
        "form": form,
        "errors": errors,
        "is_saved": is_partial and not errors,
        # After a conflict the form keeps the version that it had, so that it cannot overwrite on the next change.
        "version": posted_version(request) if errors else page.plan.version,
        "result": None if is_partial and errors else step.result(page),
    }
    return render(request, "plans/redraw.html" if is_partial else step.template, context | more)

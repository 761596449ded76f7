"""The plan in force with its follow-up as one more section, so that the same tables and explanations serve."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from kuiki.areas.models import Area
from kuiki.inventory import runs
from kuiki.plans import adoption
from kuiki.plans.methods.outcome import Outcome
from kuiki.plans.models import Plan
from kuiki.plans.pages.frame import Page
from kuiki.plans.pages.numbers import Numbers, explanation_address
from kuiki.plans.pages.wizard import Link, Wizard

FOLLOW_UP = "follow_up"


class ProgressNumbers(Numbers):
    """The plan's own figures keep their frozen explanations."""

    def __init__(self, plan: Plan, outcome: Outcome, judged: int | None) -> None:
        super().__init__(plan, outcome, explanation_address(plan))
        address = f"{reverse('plans:explain_progress', args=[plan.area_id])}?judged={judged or ''}&"
        self._follow_up = Numbers(plan, outcome, address)

    def url(self, path: str, **place: Any) -> str:
        return self._follow_up.url(path, **place) if path.startswith(FOLLOW_UP) else super().url(path, **place)


class ProgressPage(Page):
    def __init__(self, request: HttpRequest, area: Area, plan: Plan, judged: int | None = None) -> None:
        super().__init__(request, area, plan)
        frozen, self.run = self.outcome, runs.ensure_run(area)
        self.section = adoption.follow_up(plan, year=judged)
        self.outcome = Outcome(
            frozen.choices,
            [*frozen.names, FOLLOW_UP],
            lambda name: self.section if name == FOLLOW_UP else frozen[name],
        )
        self.numbers = ProgressNumbers(plan, self.outcome, judged)

    def render(self, template: str, tab: int, context: dict[str, Any]) -> HttpResponse:
        tabs = [
            Link(text, reverse(f"plans:{name}", args=[self.area.code]))
            for text, name in (
                (_("Emissions against the path"), "progress"),
                (_("Indicators of the measures"), "indicators"),
            )
        ]
        wizard = Wizard("progress", _("Following up the plan"), tabs)
        frame = {"page": self, "wizard": wizard, "current": tabs[tab]}
        return render(self.request, f"plans/progress/{template}.html", frame | context)


def before_adoption(request: HttpRequest, area: Area) -> HttpResponse:
    return render(request, "plans/progress/none.html", {"has_draft": area.plans.exists()})

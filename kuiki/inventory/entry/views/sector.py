from typing import Any

from django.http import Http404, HttpRequest, HttpResponse

from kuiki.areas.access import area_view
from kuiki.areas.models import Area
from kuiki.inventory.coverage import coverage
from kuiki.inventory.entry import changes
from kuiki.inventory.entry.comparison import Comparison
from kuiki.inventory.entry.forms import LeaveOutForm, VersionedForm
from kuiki.inventory.entry.live import Live, Trial
from kuiki.inventory.entry.needs import inputs_of
from kuiki.inventory.entry.views.common import after_change, page, saved
from kuiki.inventory.methods.registry import METHODS, OWN_FIGURE, PUBLISHED, QUESTIONS, Question, methods_of
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label
from kuiki.ui.downloads import csv_response

_HAS_FIGURE = Label(
    "前の計画や独自の調査で求めた値があり、それをそのまま使いますか。",
    "Do you have a figure from an earlier plan or your own study, and want to use it as it is?",
)


def _first_question(sector: str, area: Area) -> Question | str:
    """A sector with one way of working it out leaves only the question whether to work it out."""
    worked_out = [each.id for each in methods_of(sector, area.kind) if each.id not in (PUBLISHED, OWN_FIGURE)]
    fallback = Question(_HAS_FIGURE, OWN_FIGURE, worked_out[0]) if worked_out else OWN_FIGURE
    return QUESTIONS.get((sector, area.kind), fallback)


def _interview(sector: str, area: Area, answers: str) -> dict[str, Any]:
    """`answers` is a y or an n for each question so far."""
    step, answered = _first_question(sector, area), []
    for number, answer in enumerate(answers):
        if isinstance(step, Question):
            answered.append({"text": step.text, "yes": answer == "y", "before": answers[:number]})
            step = step.yes if answer == "y" else step.no
    if isinstance(step, Question):
        return {"answered": answered, "question": step.text, "answers": answers}
    return {"answered": answered, "suggested": METHODS[sector][step]}


@area_view()
def sector(request: HttpRequest, area: Area, sector: str) -> HttpResponse:
    if sector not in SECTORS:
        raise Http404
    live = Live(area)
    choices, initial = live.pins.choices, {"version": live.settings.version}
    action = request.POST.get("action")
    leave_out = LeaveOutForm(request.POST if action == "leave_out" else None, initial=initial)
    reset = VersionedForm(request.POST if action in ("reset", "include") else None, initial=initial, auto_id=False)

    def exclude(version: int) -> None:
        changes.choose(area, version, excluded={sector: leave_out.cleaned_data["reason"]})

    def go_back(version: int) -> None:
        if action == "include":
            changes.choose(area, version, excluded={sector: None})
        else:
            changes.choose_method(area, version, sector, None)

    if saved(leave_out, area, exclude) or saved(reset, area, go_back):
        return after_change(request, area, request.path)
    trials = [Trial(live, method) for method in methods_of(sector, area.kind)]
    comparison = Comparison(live, [trial for trial in trials if trial.estimated])
    if "csv" in request.GET:
        return csv_response(f"{area.code}-{sector}-methods.csv", comparison.csv_rows())
    (line,) = (each for each in coverage(area, live.stored, choices, live.reported_years) if each.sector.id == sector)
    return page(
        request,
        area,
        "sector",
        sector=SECTORS[sector],
        line=line,
        chosen=METHODS[sector].get(choices.methods.get(sector, "")),
        trials=[
            (trial, [each for each in inputs_of(trial) if each.group == "data" or each.state == "lacking"])
            for trial in trials
        ],
        comparison=comparison,
        leave_out=leave_out,
        reset=reset,
        **_interview(sector, area, request.GET.get("answers", "")),
    )

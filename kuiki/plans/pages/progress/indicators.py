"""Entering each measure's indicator for a year, and setting it against the plan."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from kuiki.areas.access import area_view
from kuiki.areas.models import Area
from kuiki.labels import UserError
from kuiki.plans import drafts, indicators
from kuiki.plans.methods.records import LARGEST_NUMBER, LONGEST_TEXT
from kuiki.plans.models import IndicatorEntry
from kuiki.plans.pages import charts
from kuiki.plans.pages.forms import NumberField
from kuiki.plans.pages.frame import whole_number
from kuiki.plans.pages.numbers import Cell, Result, Row, Table, short_year
from kuiki.plans.pages.progress.frame import ProgressPage, before_adoption
from kuiki.sheets.years import fiscal_year
from kuiki.ui.charts import MUTED, PALETTE

CHANGES_SHOWN = 30


@dataclass(frozen=True)
class Line:
    subject: indicators.Tracked
    planned: Cell
    share: Cell
    is_behind: bool
    value: forms.BoundField | None
    note: forms.BoundField


class IndicatorForm(forms.Form):
    def __init__(self, data: Any, subjects: list[indicators.Tracked], entries: dict[str, IndicatorEntry]) -> None:
        super().__init__(data)
        self.subjects = subjects
        for subject in subjects:
            entry = entries.get(subject.id)
            if subject.path:
                label, value = f"{subject.name} {_('Actual')}", entry.value if entry else None
                self.fields[f"value-{subject.id}"] = NumberField(label, value, min_value=0, max_value=LARGEST_NUMBER)
            self.fields[f"note-{subject.id}"] = forms.CharField(
                label=f"{subject.name} {_('Source, or what was done')}",
                initial=entry.note if entry else "",
                required=False,
                max_length=LONGEST_TEXT,
            )
        for field in self.fields.values():
            field.widget.attrs["aria-label"] = field.label

    def given(self) -> dict[str, tuple[float | None, str]]:
        found = self.cleaned_data
        return {each.id: (found.get(f"value-{each.id}"), found[f"note-{each.id}"]) for each in self.subjects}


def _line(page: ProgressPage, form: IndicatorForm, subject: indicators.Tracked, year: int) -> Line:
    numbers, path = page.numbers.in_tonnes(), f"follow_up.indicator_share/{subject.id}"
    share = page.outcome.at(path, year=year)
    planned = numbers.cell(subject.path, year=year)
    return Line(
        subject,
        Cell(planned.text, planned.url, numbers.unit(subject.path)),
        numbers.cell(path, year=year),
        share is not None and share < 99.95,
        form[f"value-{subject.id}"] if subject.path else None,
        form[f"note-{subject.id}"],
    )


def _result(page: ProgressPage, subjects: list[indicators.Tracked]) -> Result:
    numbers = page.numbers.in_tonnes()
    entered = [
        (each, page.section[f"indicator/{each.id}"]) for each in subjects if f"indicator/{each.id}" in page.section
    ]
    years = sorted({year for _subject, figure in entered for year in figure.axes["year"]})
    rows, traces, paths = [], [], []
    for number, (subject, _figure) in enumerate(entered):
        colour = PALETTE[number % len(PALETTE)]
        own = [subject.path, *(f"follow_up.{name}/{subject.id}" for name in ("indicator", "indicator_share"))]
        for label, path in zip((_("Planned"), _("Actual"), _("Achieved")), own, strict=True):
            cells = [
                Cell(f"{label} ({numbers.unit(path)})", is_text=True),
                *(numbers.cell(path, year=y) for y in years),
            ]
            is_first = path == subject.path
            rows.append(Row(subject.name, cells, "" if is_first else "continued", colour))
        trace = charts.line(numbers, subject.name, numbers.series(own[2]), colour)
        traces.append(trace | {"mode": "lines+markers", "marker": {"size": 9}})
        paths += own
    level = {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": 100,
        "y1": 100,
        "line": {"color": MUTED, "dash": "dash"},
    }
    chart = charts.figure(traces, "%", shapes=[level], height=340, xaxis={"tickformat": "d", "dtick": 1})
    table = Table(_("Year by year"), [_("Measure"), _("Item"), *map(short_year, years)], rows, text_columns=2)
    return Result(chart=chart, chart_label=_("Share of the plan achieved"), tables=[table], paths=paths)


@area_view()
@never_cache
def enter(request: HttpRequest, area: Area) -> HttpResponse:
    if (plan := drafts.plan_in_force(area)) is None:
        return before_adoption(request, area)
    page, entries = ProgressPage(request, area, plan), indicators.history(plan)
    subjects, this_year = indicators.tracked(page.outcome), fiscal_year(timezone.localdate())
    result = _result(page, subjects)
    if "csv" in request.GET:
        return page.download("indicators", result)
    recorded = {entry.year for entry in entries}
    years = sorted({*range(page.current_year + 1, max(this_year, page.current_year + 1) + 1), *recorded})
    asked = whole_number(request.GET.get("year"))
    year = asked if asked is not None and asked in years else max(recorded, default=max(this_year - 1, years[0]))
    now = {measure: entry for (measure, when), entry in indicators.in_force(entries).items() if when == year}
    form, errors, seen = IndicatorForm(request.POST or None, subjects, now), [], len(entries)
    if request.method == "POST":
        seen = whole_number(request.POST.get("seen")) or 0
        try:
            if request.POST.get("plan") != str(plan.pk) or asked != year:
                raise drafts.Conflict(indicators.CHANGED)
            if form.is_valid():
                indicators.record(plan, year, form.given(), seen, request.user)
                messages.success(request, _("The indicators for %(year)s are saved.") % {"year": short_year(year)})
                return redirect(f"{request.path}?year={year}")
            errors = [f"{form.fields[name].label}: {text}" for name, texts in form.errors.items() for text in texts]
        except UserError as error:
            errors = [str(error)]
    names = {subject.id: subject.name for subject in subjects}
    context = {
        "result": result,
        "years": years,
        "year": year,
        "errors": errors,
        "seen": seen,
        "lines": [_line(page, form, subject, year) for subject in subjects],
        "changes": [(names[entry.measure], entry) for entry in entries[::-1][:CHANGES_SHOWN]],
    }
    return page.render("indicators", 1, context)

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from kuiki.areas.access import area_view
from kuiki.areas.models import Area, Kind
from kuiki.inventory import observations
from kuiki.inventory.entry.edits import Sheet, amount_text, digest
from kuiki.inventory.entry.forms import SourceForm, SpanForm
from kuiki.inventory.entry.grid import LAYERS, Grid, Subject
from kuiki.inventory.entry.live import Live, Trial, last_ended_year
from kuiki.inventory.entry.needs import factor_keys, wanted
from kuiki.inventory.entry.units import unit_choices
from kuiki.inventory.entry.views.common import after_change, method_or_404, page, subject_or_404, whole_number
from kuiki.inventory.methods.catalogue import Indicator
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.methods.waste.sharing import PARTNER
from kuiki.inventory.values import FIRST_YEAR, LAST_YEAR, factor_units
from kuiki.sheets import fold

# Keeps a page quick, and its form under the server's limit on fields with room for added rows.
MOST_ROWS, MOST_CELLS = 60, 3000
KNOWN_SOURCES = 20


def _subject(request: HttpRequest, live: Live, indicator: Indicator, about: Area, trial: Trial | None) -> Subject:
    rows = [request.GET["row"]] if request.GET.get("row") else []
    if indicator is OWN_FACTOR:
        table, family = live.pins.factors().edition, request.GET.get("family", "")
        used = factor_keys(trial.needs_with_energy, table).get(family) if trial else None
        rows = rows or used or table.keys_under(family)
        if about != live.area or not all(factor_units(key, table) for key in rows):
            raise Http404
        return Subject(live.area, about, indicator, rows=rows)
    asked = wanted(live.area, trial.needs_with_energy) if trial else {}
    names: dict[str, list[str]] = {}
    for other, code in asked:
        for position, axis in enumerate(other.breakdowns):
            if axis.is_free and code == about.code:
                stored = live.evaluation.data.figures.dataset.rows(other.id, [code])
                found = {other.split(row.breakdown)[position] for row in stored}
                names[axis.name] = sorted(found.union(names.get(axis.name, ())))
    if PARTNER in indicator.breakdowns:
        nearby = Area.objects.filter(kind=Kind.ASSOCIATION, code__startswith=about.code[:2])
        names[PARTNER.name] = [*names.get(PARTNER.name, ()), *nearby.values_list("name", flat=True)]
    return Subject(live.area, about, indicator, asked.get((indicator, about.code), [{}]), rows, names)


def _years(request: HttpRequest, span: SpanForm, grid: Grid, live: Live) -> list[int]:
    """With no gaps, so that a pasted block lands under the right years."""
    year = whole_number(request.GET.get("year"))
    known = {live.base_year, last_ended_year(), *grid.years_worth_showing()}
    known |= {year} if year and FIRST_YEAR <= year <= LAST_YEAR else set()
    asked = span.cleaned_data if span.is_valid() else {}
    first, last = sorted([asked.get("first") or min(known), asked.get("last") or max(known)])
    return list(range(first, last + 1))


def _rows(request: HttpRequest, grid: Grid, years: list[int]) -> Any:
    words = [fold(word) for word in request.GET.get("find", "").split()]
    rows = [
        name for name in grid.breakdowns if all(word in fold(" ".join(map(str, grid.labels(name)))) for word in words)
    ]
    size = min(MOST_ROWS, MOST_CELLS // len(years))
    pointed_to = rows.index(request.GET["row"]) // size + 1 if request.GET.get("row") in rows else 1
    return Paginator(rows, size).get_page(request.GET.get("page", pointed_to))


def _save(request: HttpRequest, sheet: Sheet, form: SourceForm) -> dict[str, Any] | None:
    """None once saved; otherwise what the page has to say. A conflict is raised."""
    form.fields["source"].required = any(not edit.removes for edit in sheet.edits)
    is_described = form.is_valid()
    description = form.cleaned_data if is_described else {"source": "?"}
    sheet.save(request.user, dry_run=True, **description)
    questions = sheet.questions()
    is_confirmed = not questions or request.POST.get("confirmed") == digest(questions)
    if is_described and is_confirmed and not sheet.problems:
        sheet.save(request.user, **description)
        if not sheet.problems:
            return None
    return {"refused": True, "questions": questions, "digest": digest(questions), "is_confirmed": is_confirmed}


def _conflicts(sheet: Sheet, conflict: observations.Conflict) -> list[dict[str, Any]]:
    found = []
    for edit in sheet.edits:
        if edit.value.cell in conflict.theirs:
            theirs = conflict.theirs[edit.value.cell]
            latest = observations.history(edit.value.cell, sheet.grid.subject.area).exclude(owner="").first()
            found.append(
                {
                    "name": edit.line.title,
                    "year": edit.value.year,
                    "mine": amount_text(None if edit.removes else edit.value),
                    "theirs": amount_text(theirs.value if theirs else None),
                    "revision": latest and (latest.removed or latest.added),
                }
            )
    return found


def _columns(sheet: Sheet) -> list[dict[str, Any]]:
    grid = sheet.grid
    return [
        {"position": number, "axis": axis, "names": sheet.names(number) if axis.is_free and grid.takes_new_rows else []}
        for number, axis in enumerate(grid.axes)
        if number in grid.shown_axes
    ]


def _units_by_member(grid: Grid) -> dict[str, list[list[Any]]]:
    """For the script that fits a new row's units to its member; under "" are those of any other member."""
    own = {str(item): item.units for axis in grid.axes for item in axis.items if item.units}
    units = {"": (grid.indicator.unit,), **own} if own and grid.takes_new_rows else {}
    return {name: [[unit.id, str(unit.label)] for unit in unit_choices(each)] for name, each in units.items()}


@area_view()
def values(request: HttpRequest, area: Area, indicator: str) -> HttpResponse:
    declared, about = subject_or_404(request, area, indicator)
    live = Live(area)
    latest = live.pins
    if request.method == "POST":
        # The grid is made again as the editor saw it, which tells their edits from anyone else's.
        seen = whole_number(request.POST.get("revision"))
        if seen is None or seen > latest.revision:
            raise Http404
        live.pins = latest.but(revision=seen)
    method = (
        method_or_404(area, request.GET.get("sector", ""), request.GET["method"]) if "method" in request.GET else None
    )
    grid = Grid(_subject(request, live, declared, about, Trial(live, method) if method else None), live.pins)
    span = SpanForm(request.GET)
    years = _years(request, span, grid, live)
    rows = _rows(request, grid, years)
    sheet, form = Sheet(grid, rows.object_list, years), SourceForm(request.POST or None)
    back = reverse("inventory:method", args=[area.code, method.sector, method.id]) if method else ""
    back = back or reverse("inventory:data", args=[area.code])
    outcome: dict[str, Any] | None = {}
    if request.method == "POST":
        sheet.read(request.POST)
        if not sheet.edits and not sheet.problems:
            messages.info(request, _("No value was changed."))
            return redirect(request.get_full_path())
        try:
            outcome = _save(request, sheet, form)
        except observations.Conflict as conflict:
            outcome = {"conflicts": _conflicts(sheet, conflict)}
            added = {edit.value.breakdown for edit in sheet.edits if not edit.line.is_new}
            subject = Subject(
                area, about, declared, grid.subject.picks, [*grid.subject.rows, *added], grid.subject.names
            )
            grid = Grid(subject, latest.but(revision=observations.latest_revision()))
            sheet = sheet.moved_to(grid, rows.object_list)
        if outcome is None:
            return after_change(request, area, back)
    own = observations.own_rows(area.code).filter(indicator=indicator).order_by("-pk")
    sources = dict.fromkeys(own.values_list("source__text", flat=True)[:500])
    return page(
        request,
        area,
        "values",
        indicator=declared,
        is_factor=declared is OWN_FACTOR,
        about=about,
        method=method,
        sector=SECTORS[method.sector] if method else None,
        back=back,
        grid=grid,
        sheet=sheet,
        columns=_columns(sheet),
        units_by_member=_units_by_member(grid),
        layers=[
            (name, label)
            for name, label in LAYERS.items()
            if name == "own" or any(box.layer == name for line in sheet.lines for box in line.boxes)
        ],
        page=rows,
        span=span,
        form=form,
        sources=list(sources)[:KNOWN_SOURCES],
        **(outcome or {}),
    )

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from kuiki.areas.access import area_view
from kuiki.areas.models import Area
from kuiki.inventory import observations
from kuiki.inventory.entry import journal
from kuiki.inventory.entry.changes import put_back
from kuiki.inventory.entry.edits import amount_text
from kuiki.inventory.entry.forms import SourceForm
from kuiki.inventory.entry.grid import default_key
from kuiki.inventory.entry.needs import values_url
from kuiki.inventory.entry.views.common import after_change, page, subject_or_404, whole_number
from kuiki.inventory.methods.catalogue import INDICATORS, Indicator
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.inventory.models import REFERENCE, Observation, Revision
from kuiki.inventory.pins import next_pins
from kuiki.inventory.values import Value
from kuiki.labels import Label, UserError

PAGE_SIZE = 50
MOST_VALUES_SHOWN = 200


def _name(area: Area, indicator: Indicator, breakdown: str) -> Label:
    if indicator is OWN_FACTOR and (rows := next_pins(area).factors().edition.rows.get(breakdown)):
        return rows[-1].label
    return indicator.label_of(breakdown)


def _amount(row: Observation) -> Label:
    return amount_text(Value(row.area, row.indicator, row.year, row.breakdown, row.value, row.key, row.unit))


@area_view()
def history(request: HttpRequest, area: Area, indicator: str) -> HttpResponse:
    """Every value that one row of a grid has had."""
    declared, about = subject_or_404(request, area, indicator)
    breakdown = request.GET.get("row", "")
    name = _name(area, declared, breakdown)
    rows = Observation.objects.filter(
        area=about.code, indicator=indicator, breakdown=breakdown, owner__in=[REFERENCE, area.code]
    )
    revision = observations.latest_revision()
    described = whole_number(request.POST.get("describe"))
    form = SourceForm(request.POST if described else None, auto_id=f"value-{described}-%s")
    if request.method == "POST":
        row = get_object_or_404(rows, pk=described or whole_number(request.POST.get("put_back")))
        seen = whole_number(request.POST.get("revision"))
        if seen is None or (described and not row.owner):
            raise Http404
        try:
            if not described or form.is_valid():
                put_back(area, row, seen, request.user, str(name), **(form.cleaned_data if described else {}))
                return after_change(request, area, request.get_full_path())
        except UserError as error:
            messages.error(request, str(error))
    versions = list(rows.select_related("source", "added__user", "removed__user").order_by("-year", "-pk"))
    # Own rows come last, and so take the place of reference rows.
    in_force = {row.year: row.pk for row in sorted(versions, key=lambda row: row.owner) if row.removed_id is None}
    lines = []
    for row in versions:
        is_in_force = in_force.get(row.year) == row.pk
        initial = {"source": row.source.text, "note": row.note, "uncertainty": row.uncertainty}
        own_form = SourceForm(initial=initial, auto_id=f"value-{row.pk}-%s") if is_in_force and row.owner else None
        lines.append((row, _amount(row), is_in_force, form if row.pk == described else own_form))
    back = request.GET.get("back", "")
    if not (back.startswith("/") and url_has_allowed_host_and_scheme(back, None)):
        back = values_url(area.code, indicator, about=about.code, row=breakdown)
    key = default_key(declared, breakdown)
    defaults = next_pins(area).factors().edition.rows.get(key, ())
    default_source = Label.join(list(dict.fromkeys(row.citation for row in defaults)))
    context = {"name": name, "about": about, "lines": lines, "revision": revision, "default_source": default_source}
    return page(request, area, "history", back=back, **context)


@area_view()
def changes(request: HttpRequest, area: Area) -> HttpResponse:
    listed = Paginator(journal.journal(area), PAGE_SIZE).get_page(request.GET.get("page"))
    return page(request, area, "changes", page=listed, entries=listed.object_list)


@area_view()
@require_POST
def undo_choice(request: HttpRequest, area: Area, number: int) -> HttpResponse:
    journal.undo_choice(area, number)
    return after_change(request, area, reverse("inventory:data", args=[area.code]))


@area_view()
def change(request: HttpRequest, area: Area, number: int) -> HttpResponse:
    """What one change did, and the button that undoes it."""
    revision = get_object_or_404(Revision, area=area, pk=number)
    back = reverse("inventory:data", args=[area.code])
    if request.method == "POST":
        try:
            observations.undo(revision, request.user)
        except UserError as error:
            messages.info(request, str(error))
            return redirect(back)
        return after_change(request, area, back)
    rows = observations.own_rows(area.code).filter(Q(added=revision) | Q(removed=revision))
    cells: dict[tuple[str, str, str, int], dict[str, Label]] = {}
    for row in rows.order_by("indicator", "area", "breakdown", "year")[: 2 * MOST_VALUES_SHOWN + 2]:
        side = "after" if row.added_id == revision.pk else "before"
        cells.setdefault((row.indicator, row.area, row.breakdown, row.year), {})[side] = _amount(row)
    areas = Area.objects.in_bulk({cell[1] for cell in cells})
    lines = [
        {"name": _name(area, INDICATORS[indicator], breakdown), "about": areas[code], "year": year, **sides}
        for (indicator, code, breakdown, year), sides in list(cells.items())[:MOST_VALUES_SHOWN]
        if indicator in INDICATORS
    ]
    has_more = len(cells) > MOST_VALUES_SHOWN
    return page(request, area, "change", entries=[journal.revision_entry(revision)], lines=lines, has_more=has_more)

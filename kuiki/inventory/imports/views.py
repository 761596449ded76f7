from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from kuiki.areas.access import area_view, can_edit, can_load_reference, show_area
from kuiki.areas.models import Area
from kuiki.inventory.imports import services
from kuiki.inventory.imports.blank import template_for
from kuiki.inventory.imports.forms import AnswerForm, KeysForm, MappingForm
from kuiki.inventory.imports.models import Upload, imports_url
from kuiki.inventory.imports.preview import unpack_lines
from kuiki.inventory.jobs import start_compute_all
from kuiki.inventory.methods.registry import methods_of
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.models import Revision
from kuiki.inventory.readers import all_readers
from kuiki.inventory.readers.reading import GENERAL_LAYOUT
from kuiki.jobs.models import as_label
from kuiki.sheets import limits
from kuiki.ui.downloads import csv_response, file_response

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
read_or_post = require_http_methods(["GET", "HEAD", "POST"])


def _page(request: HttpRequest, template: str, area: Area | None, **context: Any) -> HttpResponse:
    step = "inventory:data" if area else "inventory:reference"
    return render(request, f"imports/{template}.html", {"step": step, "imports_url": imports_url(area), **context})


@read_or_post
@area_view()
def upload(request: HttpRequest, area: Area) -> HttpResponse:
    return _imports(request, area, may_change=can_edit(request.user, area))


@read_or_post
def reference(request: HttpRequest) -> HttpResponse:
    if not can_load_reference(request.user):
        raise PermissionDenied
    if "compute_all" in request.POST:
        return redirect(start_compute_all(request.user, request.path))
    return _imports(request, None, may_change=True)


def _imports(request: HttpRequest, area: Area | None, *, may_change: bool) -> HttpResponse:
    if request.method == "POST":
        if files := request.FILES.getlist("files"):
            return redirect(services.receive(files, area, request.user))
        if "discard_all" in request.POST:
            services.waiting(area).delete()
        elif tokens := request.POST.getlist("apply"):
            return redirect(services.start_applying(tokens, area, request.user))
        else:
            messages.error(request, _("Choose a file first."))
        return redirect(imports_url(area))
    waiting = list(services.waiting(area)) if may_change else []
    return _page(
        request,
        "list",
        area,
        may_change=may_change,
        waiting=waiting,
        ready=[each for each in waiting if each.state == Upload.State.READY],
        page=Paginator(services.history(area), 25).get_page(request.GET.get("page")),
        readers=all_readers(),
        megabytes=limits.FILE_BYTES // limits.MEGABYTE,
        next_url=reverse("inventory:overview", args=[area.code]) if area else "/",
    )


def _upload(request: HttpRequest, upload_id: UUID) -> Upload:
    found = get_object_or_404(Upload.objects.restrict(request.user, edit=True).defer("content"), pk=upload_id)
    if found.area:
        show_area(request, found.area)
    return found


@read_or_post
def review(request: HttpRequest, upload_id: UUID) -> HttpResponse:
    found = _upload(request, upload_id)
    form = AnswerForm(found, request.POST if "answer" in request.POST else None)
    if "discard" in request.POST:
        found.delete()
        return redirect(imports_url(found.area))
    if "map" in request.POST:
        return redirect(services.read_again(found, request.user, mapping={"sheet": "", "keys": None, "series": []}))
    if "again" in request.POST or form.is_valid():
        answers = form.cleaned_data if form.is_bound else found.answers
        return redirect(services.read_again(found, request.user, answers=answers))
    if found.state == Upload.State.MAPPING:
        return redirect(found)
    lines = unpack_lines(bytes(found.listing))
    if "csv" in request.GET:
        header = [_("Area code"), _("Fiscal year"), _("Item"), _("Value now"), _("Unit"), _("Value in the file")]
        rows = ((n.area, n.year, n.item, n.old, n.old_unit, n.new, n.unit, n.place) for n in lines)
        return csv_response("preview.csv", [[*header, _("Unit"), _("Cell")], *rows])
    page = Paginator(lines, 30).get_page(request.GET.get("page"))
    names = Area.objects.in_bulk({line.area for line in page})
    return _page(
        request,
        "review",
        found.area,
        upload=found,
        form=form,
        preview=_with_labels(found.preview),
        page=page,
        lines=[(names[line.area].label if line.area in names else line.area, line) for line in page],
        may_map=found.order == GENERAL_LAYOUT,
    )


def _with_labels(stored: Any) -> Any:
    if isinstance(stored, dict):
        return as_label(stored) if stored.keys() == {"ja", "en"} else {k: _with_labels(v) for k, v in stored.items()}
    return [_with_labels(each) for each in stored] if isinstance(stored, list) else stored


@read_or_post
def mapping(request: HttpRequest, upload_id: UUID) -> HttpResponse:
    found = _upload(request, upload_id)
    if "candidates" not in found.outline or found.state == Upload.State.UNREAD:
        return redirect("inventory:upload_review", found.pk)
    outline = found.outline
    data = request.POST if request.method == "POST" else None
    keys, form = KeysForm(outline, data), MappingForm(outline, data)
    # htmx asks only for the fields that follow from a newly chosen indicator; they are not wrong for being empty.
    is_redraw = "HX-Request" in request.headers
    if not is_redraw and keys.is_valid() and (keys.has_changed() or "keys" in request.POST):
        # Other columns of area and year make other series, so those are guessed and shown anew.
        return redirect(services.read_again(found, request.user, mapping=keys.request()))
    if not is_redraw and form.is_valid():
        said = {"mapping": form.mapping().to_json(), "outline": {}}
        return redirect(services.read_again(found, request.user, **said))
    return _page(
        request, "mapping", found.area, upload=found, outline=outline, keys=keys, form=form, is_redraw=is_redraw
    )


def _import(request: HttpRequest, number: int, *, edit: bool = False) -> Revision:
    imports = Revision.objects.restrict(request.user, edit=edit).filter(file__isnull=False)
    return get_object_or_404(imports, pk=number)


@require_safe
def original(request: HttpRequest, number: int) -> HttpResponse:
    revision = _import(request, number)
    content = bytes(revision.file.content) if revision.file else b""
    return file_response(revision.file_name.rpartition("/")[2], content, "application/octet-stream")


@require_POST
def undo(request: HttpRequest, number: int) -> HttpResponse:
    return redirect(services.start_undoing(_import(request, number, edit=True), request.user))


@require_safe
@area_view()
def templates(request: HttpRequest, area: Area) -> HttpResponse:
    return _page(
        request, "templates", area, sectors=[(each, methods_of(each.id, area.kind)) for each in SECTORS.values()]
    )


@require_safe
@area_view()
def template(request: HttpRequest, area: Area, sector: str, method: str) -> HttpResponse:
    offered = {each.id: each for each in methods_of(sector, area.kind)} if sector in SECTORS else {}
    if method not in offered:
        raise Http404
    return file_response(*template_for(area, offered[method]), XLSX)

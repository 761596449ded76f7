from uuid import UUID

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from kuiki.areas.access import area_view, can_view_private
from kuiki.areas.models import Area
from kuiki.plans.reports.formats import CONTENT_TYPES, FORMATS
from kuiki.plans.reports.models import KEPT, Export
from kuiki.plans.reports.services import MOST_OF_A_FORMAT, start_export, state_of
from kuiki.ui.downloads import file_response


@require_safe
@area_view()
def downloads(request: HttpRequest, area: Area) -> HttpResponse:
    files = list(Export.objects.fresh().filter(area=area).defer("content"))
    is_adopted = area.plans.in_force().exists()
    is_revising = is_adopted and area.plans.filter(is_working=True).exists()
    formats = [entry for entry in FORMATS.values() if is_revising or not entry.is_of_adopted_plan]
    formats = [entry for entry in formats if is_adopted or not entry.needs_adopted_plan]
    offers = [(entry, [file for file in files if file.format == entry.id]) for entry in formats]
    context = {"offers": offers, "state": state_of(area), "days": KEPT.days, "most": MOST_OF_A_FORMAT}
    return render(request, "reports/downloads.html", context)


@require_POST
def make(request: HttpRequest, code: str, format_id: str) -> HttpResponse:
    # Not `area_view`, which keeps every POST for editors: an export changes nothing, and auditors are viewers.
    area = get_object_or_404(Area, code=code)
    if not can_view_private(request.user, area):
        raise PermissionDenied
    return redirect(start_export(area, format_id, request.user))


@require_safe
@never_cache
@area_view()
def file(request: HttpRequest, area: Area, export_id: UUID) -> HttpResponse:
    export = Export.objects.fresh().filter(area=area, pk=export_id).first()
    if export is None:
        messages.warning(request, _("That file is no longer kept. Make it again."))
        return redirect("reports:downloads", area.code)
    return file_response(export.name, bytes(export.content), CONTENT_TYPES[export.name.rpartition(".")[2]])

"""What the pages under Data share."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from kuiki.areas.models import Area
from kuiki.inventory import runs
from kuiki.inventory.entry import changes
from kuiki.inventory.entry.forms import VersionedForm
from kuiki.inventory.jobs import start_compute
from kuiki.inventory.methods.catalogue import INDICATORS, Indicator
from kuiki.inventory.methods.registry import METHODS, Method, methods_of
from kuiki.inventory.own_layer import may_hold
from kuiki.inventory.pins import settings_of
from kuiki.labels import UserError


def whole_number(text: str | None) -> int | None:
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 10 else None


def page(request: HttpRequest, area: Area, template: str, /, **context: Any) -> HttpResponse:
    """A refused form comes back with status 200, as Django's do."""
    before = whole_number(request.GET.get("before")) if request.method == "GET" else None
    shifts = changes.effect(area, before) if before else None
    if "riding_along" not in context:
        context["riding_along"] = changes.riding_along(area)
    shared = {"shifts": shifts, "headline": changes.headline(area, shifts or [])}
    return render(request, f"inventory/entry/{template}.html", shared | context)


def after_change(request: HttpRequest, area: Area, back: str) -> HttpResponse:
    """Compute again and come back with the effect, or first ask about what would come along."""
    if reasons := changes.riding_along(area):
        asked = _("Your change is saved, but the figures stay as they are until you update them, which takes in both.")
        messages.warning(request, " ".join([*map(str, reasons), asked]))
        return redirect("inventory:update", area.code)
    if run := runs.current_run(area):
        back += f"{'&' if '?' in back else '?'}before={run.pk}"
    return redirect(start_compute(area, request.user, back))


def saved(form: VersionedForm, area: Area, save: Callable[[int], None]) -> bool:
    """Call `save(version)` for a valid form. After a conflict the form keeps what was typed and may be sent again."""
    if not form.is_valid():
        return False
    try:
        save(form.cleaned_data["version"])
    except UserError as error:
        form.add_error(None, str(error))
        typed: Any = form.data
        form.data = typed = typed.copy()
        typed["version"] = settings_of(area).version
        return False
    return True


def method_or_404(area: Area, sector: str, method: str) -> Method:
    offered = {each.id: each for each in methods_of(sector, area.kind)} if sector in METHODS else {}
    if method not in offered:
        raise Http404
    return offered[method]


def subject_or_404(request: HttpRequest, area: Area, indicator: str) -> tuple[Indicator, Area]:
    code = request.GET.get("about") or area.code
    if indicator not in INDICATORS or "\0" in request.GET.get("row", "") + code:
        raise Http404
    if not may_hold(area, code, INDICATORS[indicator]):
        raise Http404
    return INDICATORS[indicator], get_object_or_404(Area, code=code)

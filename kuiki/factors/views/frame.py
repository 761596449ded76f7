"""What the pages about editions start from."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from kuiki.areas.access import View, can_manage_factors
from kuiki.factors import drafts, locks
from kuiki.factors.editions import latest_edition
from kuiki.factors.files import layout
from kuiki.factors.models import Edition
from kuiki.factors.search import search
from kuiki.factors.table import FactorRow, FactorTable
from kuiki.labels import UserError, is_japanese
from kuiki.ui.downloads import csv_response, file_response
from kuiki.ui.navigation import url_if_routed

PAGE_SIZE = 100
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# Each route takes the edition's id; the last item says whether only a draft has the tab.
TABS = [
    ("factors:edition", _("Rows"), False),
    ("factors:difference", _("Difference from the edition before"), False),
    ("inventory:edition_effect", _("Effect on inventories"), False),
    ("factors:publish", _("Publish"), True),
    ("factors:history", _("Who changed what"), False),
    ("factors:settings", _("Name and description"), True),
]


def require_factor_administrator(request: HttpRequest) -> None:
    if not can_manage_factors(request.user):
        raise PermissionDenied


def edition_view(*, draft_only: bool = False) -> Callable[[View], View]:
    """For a route with `<edition_id>`: call `view(request, edition)` for a factor administrator."""

    def decorate(view: View) -> View:
        @wraps(view)
        def checked(request: HttpRequest, edition_id: int, **arguments: Any) -> HttpResponseBase:
            require_factor_administrator(request)
            edition = get_object_or_404(Edition.objects.select_related("based_on", "published_by"), pk=edition_id)
            if draft_only and edition.is_published:
                raise UserError(locks.PUBLISHED)
            return view(request, edition, **arguments)

        return checked

    return decorate


def render_edition(request: HttpRequest, template: str, edition: Edition, **context: Any) -> HttpResponse:
    shown = [(name, title) for name, title, draft_only in TABS if not (draft_only and edition.is_published)]
    tabs = [(url, title) for name, title in shown if (url := url_if_routed(name, str(edition.pk)))]
    latest = latest_edition()
    is_behind = not edition.is_published and latest not in drafts.lineage(edition)
    return render(request, template, {"edition": edition, "tabs": tabs, "newer": is_behind and latest, **context})


def page_of(request: HttpRequest, items: Any) -> Page[Any]:
    return Paginator(items, PAGE_SIZE).get_page(request.GET.get("page"))


def found_rows(request: HttpRequest, table: FactorTable) -> list[FactorRow]:
    return [row for row in search(table, request.GET.get("q", "")) if row.note or "noted" not in request.GET]


def download(request: HttpRequest, edition: Edition, rows: Sequence[FactorRow]) -> HttpResponse | None:
    """The rows in the layout that the upload reads, if the address asks for a file."""
    name = f"factors-{edition.name}"
    if request.GET.get("format") == "xlsx":
        return file_response(f"{name}.xlsx", layout.workbook(rows, is_japanese()), XLSX)
    return (
        csv_response(f"{name}.csv", layout.lines(rows, is_japanese())) if request.GET.get("format") == "csv" else None
    )

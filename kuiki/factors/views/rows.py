"""The rows of an edition, and the three ways to change a draft's."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from urllib.parse import urlencode

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_safe

from kuiki.factors import drafts
from kuiki.factors.checks import Entry
from kuiki.factors.editions import table_of
from kuiki.factors.files import Defaults
from kuiki.factors.files.supplier_lists import BLANK_LIST
from kuiki.factors.forms import RowForm, SupplierForm, UploadForm, show_refusal
from kuiki.factors.models import Edition
from kuiki.factors.table import NO_NOTE, FactorRow
from kuiki.factors.views.frame import download, edition_view, found_rows, page_of, render_edition
from kuiki.labels import UserError
from kuiki.sheets import limits
from kuiki.ui.downloads import csv_response


@require_safe
@edition_view()
def edition_rows(request: HttpRequest, edition: Edition) -> HttpResponseBase:
    rows = found_rows(request, table_of(edition))
    return download(request, edition, rows) or render_edition(
        request, "factors/rows.html", edition, page=page_of(request, rows)
    )


def _saved(request: HttpRequest, form: BaseForm, save: Callable[[], drafts.Counts]) -> bool:
    """Save a valid form. A refusal goes on the form, so that nothing typed is lost."""
    try:
        if form.is_valid():
            messages.success(request, str(save().sentence))
    except UserError as error:
        show_refusal(form, error)
    return form.is_valid()


def _fingerprint(row: FactorRow | None) -> str:
    return hashlib.sha256(repr(row).encode()).hexdigest() if row else ""


def _rows_url(draft: Edition, key: str) -> str:
    return f"{reverse('factors:edition', args=[draft.pk])}?{urlencode({'q': key})}"


@edition_view(draft_only=True)
def row(request: HttpRequest, draft: Edition) -> HttpResponseBase:
    """`key` and `from` name the row to edit. With `new`, the form is for further years of that row's key."""
    key, first = request.GET.get("key", "").replace("\0", ""), request.GET.get("from", "")
    rows = [factor.to_row("") for factor in draft.factors.filter(key=key).order_by("year_from")]
    named = next((each for each in rows if str(each.year_from or "") == first), None)
    old = None if "new" in request.GET else named
    if key and named is None and request.method != "POST":
        raise UserError(drafts.ROW_CHANGED)
    initial = RowForm.initial_of(old) if old else {}
    if named and not old:
        following = named.year_to and named.year_to + 1
        blank = replace(named, year_from=following, year_to=following, publication="", table="", note=NO_NOTE)
        initial = RowForm.initial_of(blank) | {"value": "", "uncertainty": ""}
    form = RowForm(request.POST if request.method == "POST" else None, initial=initial)

    def save() -> drafts.Counts:
        if request.POST.get("seen", "") != _fingerprint(old):
            raise UserError(drafts.ROW_CHANGED)
        entries = [] if "delete" in request.POST else [Entry(form.row())]
        return drafts.change(draft, entries, request.user, replacing=[old] if old else [])

    if _saved(request, form, save):
        return redirect(_rows_url(draft, form.cleaned_data["key"]))
    seen = request.POST.get("seen", _fingerprint(old))
    return render_edition(request, "factors/row.html", draft, form=form, old=old, seen=seen, rows=rows)


@edition_view(draft_only=True)
def supplier(request: HttpRequest, draft: Edition) -> HttpResponseBase:
    carried = ("year", "unit", "source")
    form = SupplierForm(request.POST or None, initial={name: request.GET.get(name) for name in carried})

    def save() -> drafts.Counts:
        return drafts.enter_years(draft, list(map(Entry, form.rows(table_of(draft)))), request.user)

    if _saved(request, form, save):
        return redirect(f"{request.path}?{urlencode({name: form.cleaned_data[name] for name in carried})}")
    return render_edition(request, "factors/supplier.html", draft, form=form)


@edition_view(draft_only=True)
def upload(request: HttpRequest, draft: Edition) -> HttpResponseBase:
    if "blank" in request.GET:
        return csv_response("suppliers.csv", [BLANK_LIST])
    form = UploadForm(*((request.POST, request.FILES) if request.method == "POST" else ()))

    def save() -> drafts.Counts:
        given, file = form.cleaned_data, form.cleaned_data["file"]
        limits.check_file_size(file.name, file.size)
        defaults = Defaults(given["source"], given["year"])
        return drafts.load(draft, file.name, file.read(), defaults, request.user, whole=given["whole"])

    if _saved(request, form, save):
        return redirect("factors:difference", draft.pk)
    return render_edition(request, "factors/upload.html", draft, form=form)

import io
import zipfile
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from kuiki.areas.access import area_view
from kuiki.areas.models import Area
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import UserError
from kuiki.plans.reports.models import Publication
from kuiki.plans.reports.public import publishing
from kuiki.plans.reports.public.page import DATASETS, Content, Page, dataset
from kuiki.ui.downloads import csv_response, file_response

STYLESHEET = "reports/public.css"


def _language(request: HttpRequest) -> str:
    """In the address and not in a cookie, so that residents get none."""
    asked = request.GET.get("lang", "")
    return asked if asked in dict(settings.LANGUAGES) else settings.LANGUAGE_CODE


def _html(content: Content, published_at: datetime, file_url: Callable[[str], str], **more: Any) -> str:
    """With no request in the context, nothing about the visitor or the database can reach the page."""
    files = [(label, file_url(name)) for name, (label, _rows) in DATASETS.items()]
    context = {"page": Page(content), "content": content, "published_at": published_at, "files": files}
    return render_to_string("reports/public/page.html", {"stylesheet": static(STYLESHEET)} | context | more)


def _live(code: str) -> Publication:
    if (publication := publishing.live(code)) is None:
        raise Http404
    return publication


def _csv(content: Content, name: str) -> HttpResponse:
    if name not in DATASETS:
        raise Http404
    return csv_response(f"{content['area']['code']}_{name}.csv", dataset(content, name))


@login_not_required
@require_safe
@never_cache
def page(request: HttpRequest, code: str) -> HttpResponse:
    publication, language = _live(code), _language(request)
    with translation.override(language):
        html = _html(
            publication.content, publication.published_at, lambda name: f"{name}.csv?lang={language}", switch=True
        )
    return HttpResponse(html, headers={"Content-Language": language})


@login_not_required
@require_safe
@never_cache
def data(request: HttpRequest, code: str, name: str) -> HttpResponse:
    with translation.override(_language(request)):
        return _csv(_live(code).content, name)


def _query(chosen: list[str]) -> str:
    return urlencode({"chosen": ["1"], "withhold": chosen}, doseq=True)


def _chosen(request: HttpRequest) -> list[str] | None:
    given = request.POST if request.method == "POST" else request.GET
    return given.getlist("withhold") if "chosen" in given else None


@require_safe
@area_view()
def settings_page(request: HttpRequest, area: Area) -> HttpResponse:
    live = publishing.live(area.code)
    context: dict[str, Any] = {
        "live": live,
        "address": request.build_absolute_uri(reverse("reports:public", args=[area.code])),
    }
    try:
        proposal = publishing.propose(area, _chosen(request))
    except UserError as error:
        context["problem"] = error
    else:
        context |= {
            "proposal": proposal,
            "sectors": [SECTORS[sector] for sector in proposal.sectors],
            "query": _query(proposal.chosen),
            "is_current": live and live.content == proposal.content,
        }
    return render(request, "reports/public/settings.html", context)


@require_safe
@never_cache
@area_view()
def preview(request: HttpRequest, area: Area) -> HttpResponse:
    proposal = publishing.propose(area, _chosen(request))
    if "file" in request.GET:
        return _csv(proposal.content, request.GET["file"])
    query = _query(proposal.chosen)
    back = f"{reverse('reports:publishing', args=[area.code])}?{query}"
    return HttpResponse(_html(proposal.content, timezone.now(), lambda name: f"?{query}&file={name}", back=back))


@require_POST
@area_view()
def publish(request: HttpRequest, area: Area) -> HttpResponse:
    try:
        publishing.publish(area, request.POST.get("seen", ""), _chosen(request), request.user)
    except UserError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, _("The page is published."))
    return redirect("reports:publishing", area.code)


@require_POST
@area_view()
def withdraw(request: HttpRequest, area: Area) -> HttpResponse:
    publishing.withdraw(area, request.user)
    messages.success(request, _("The public page is turned off."))
    return redirect("reports:publishing", area.code)


@require_safe
@area_view()
def files(request: HttpRequest, area: Area) -> HttpResponse:
    """The published page as plain files, for a server that residents cannot reach, as on LGWAN."""
    publication, packed = _live(area.code), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        html = _html(publication.content, publication.published_at, "{}.csv".format, stylesheet="public.css")
        archive.writestr("index.html", html)
        archive.write(Path(__file__).parents[1] / "static" / STYLESHEET, "public.css")
        for name in DATASETS:
            archive.writestr(f"{name}.csv", _csv(publication.content, name).content)
    return file_response(f"{area.code}_public.zip", packed.getvalue(), "application/zip")

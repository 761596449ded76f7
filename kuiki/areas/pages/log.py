from collections.abc import Iterator
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import pgettext
from django.views.decorators.http import require_safe

from kuiki.areas import access, audit
from kuiki.areas.models import Event
from kuiki.areas.pages.forms import LogFilter
from kuiki.ui.downloads import csv_response

_FILTERS = {"topic": "topic", "first": "at__date__gte", "last": "at__date__lte"}
_SEARCHED = ("text_ja", "text_en", "user__username", "user__last_name", "area__code", "area__name", "area__name_en")


def _filtered(events: QuerySet[Event], wanted: dict[str, Any]) -> QuerySet[Event]:
    events = events.filter(**{lookup: wanted[name] for name, lookup in _FILTERS.items() if wanted[name]})
    for word in wanted["q"].split()[:10]:
        events = events.filter(Q.create([(f"{name}__icontains", word) for name in _SEARCHED], Q.OR))
    return events


def _row(event: Event, user: Any) -> list[object]:
    # Where a colleague works from is not for their area to know.
    shows_address = access.is_admin(user) or (event.about_id == user.pk and event.user_id in (None, user.pk))
    return [
        f"{timezone.localtime(event.at):%Y-%m-%d %H:%M:%S}",
        f"{event.user.username} {event.user.get_full_name()}".strip() if event.user else "",
        f"{event.area} {event.area_id}" if event.area else "",
        event.get_topic_display(),
        event.sentence,
        event.address if shows_address else "",
    ]


def _headers() -> list[str]:
    return [
        pgettext("audit", "When"),
        pgettext("audit", "Who"),
        pgettext("audit", "Area"),
        pgettext("audit", "Kind"),
        pgettext("audit", "What happened"),
        pgettext("audit", "IP address"),
    ]


def _csv_rows(events: QuerySet[Event], user: Any) -> Iterator[list[Any]]:
    yield _headers()
    yield from (_row(event, user) for event in events.iterator())


@require_safe
def audit_log(request: HttpRequest) -> HttpResponse:
    form = LogFilter(request.GET)
    events = audit.visible_to(request.user).select_related("user", "area")
    events = _filtered(events, form.cleaned_data) if form.is_valid() else events.none()
    if "csv" in request.GET and form.is_valid():
        return csv_response("audit-log.csv", _csv_rows(events, request.user))
    page = Paginator(events, 100).get_page(request.GET.get("page"))
    rows = [_row(event, request.user) for event in page]
    return render(request, "areas/audit_log.html", {"form": form, "page": page, "headers": _headers(), "rows": rows})

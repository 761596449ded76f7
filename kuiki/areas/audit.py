"""The audit log: who did what and when, as a sentence in both languages.

A service records an event inside its own transaction, so the log holds a change exactly if the change was made.
"""

from collections.abc import Callable
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import translation
from simple_history.models import HistoricalRecords

from kuiki.areas import access
from kuiki.areas.addresses import client_address
from kuiki.areas.models import Area, Event, Topic
from kuiki.labels import Label


def in_both(text: Callable[[], object]) -> Label:
    """For words that go through gettext, which speaks one language at a time."""
    with translation.override("ja"):
        japanese = str(text())
    with translation.override("en"):
        return Label(japanese, str(text()))


def record(
    topic: Topic,
    sentence: Label,
    user: Any = None,
    area: Area | None = None,
    *,
    about: Any = None,
    recipient: Area | None = None,
) -> None:
    """With no `user` it is whoever made the request in hand, if any. `about` is a user, who may then read it too."""
    request = getattr(HistoricalRecords.context, "request", None)
    user = user or getattr(request, "user", None)
    Event.objects.create(
        topic=topic,
        text_ja=sentence.ja,
        text_en=sentence.en,
        user_id=user.pk if user else None,
        area=area,
        about=about,
        recipient=recipient,
        address=(request and client_address(request)) or "",
    )


def visible_to(user: Any) -> QuerySet[Event]:
    """Staff see their own account and their areas. A prefecture sees of a municipality only what was sent to it."""
    if access.is_admin(user):
        return Event.objects.all()
    codes = access.own_area_codes(user)
    allowed = Q(about=user) | Q(area__in=codes) | Q(recipient__in=codes)
    return Event.objects.filter(allowed | Q(topic=Topic.FACTORS) if access.can_manage_factors(user) else allowed)

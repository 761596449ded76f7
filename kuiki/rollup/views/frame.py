"""What these pages share: their tabs, and reading the address."""

from collections.abc import Collection
from typing import Any

from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from kuiki.areas.models import Area, Kind
from kuiki.labels import Label, UserError
from kuiki.rollup.models import Group, State, Submission
from kuiki.rollup.snapshots import Json

NOT_A_YEAR = Label("年度は4桁の西暦で指定してください。", "Give the fiscal year in four digits.")
read_or_post = require_http_methods(["GET", "HEAD", "POST"])


def page(request: HttpRequest, area: Area, template: str, tab: str, **context: Any) -> HttpResponse:
    if area.kind == Kind.PREFECTURE:
        waiting = Submission.objects.filter(area__parent=area, group=None, state=State.SUBMITTED).count()
        own = [("emissions", _("Sum of municipalities"), 0), ("submissions", _("Submissions received"), waiting)]
    else:
        own = [("submissions", _("Submit to the prefecture"), 0), ("peers", _("Compare with others"), 0)]
    entries = [*own, ("groups", _("Joint plans"), 0), ("nation_emissions", _("The whole country"), 0)]
    tabs = [(reverse(f"rollup:{name}", args=[area.code]), title, count, name == tab) for name, title, count in entries]
    frame = {"tabs": tabs, "step": f"rollup:{own[0][0]}"}
    return render(request, f"rollup/{template}.html", frame | context)


def groups_of(area: Area) -> QuerySet[Group]:
    return Group.objects.filter(Q(area=area) | Q(pk__in=area.joint_groups.values("pk"))).select_related("area")


def group_of(area: Area, number: int) -> Group:
    return get_object_or_404(groups_of(area), pk=number)


def year_in(request: HttpRequest, name: str = "year") -> int | None:
    text = request.GET.get(name, "")
    if text and not (len(text) == 4 and text.isascii() and text.isdigit()):
        raise UserError(NOT_A_YEAR)
    return int(text) if text else None


def in_order(request: HttpRequest, rows: list[Json], keys: Collection[str], default: str = "code") -> Json:
    """`rows` and `sort` for a template. Missing figures come last either way."""
    sort = request.GET.get("sort", "")
    sort = sort if sort.removeprefix("-") in keys else default
    key = sort.removeprefix("-")
    known = sorted((row for row in rows if row[key] is not None), key=lambda row: row[key], reverse=sort != key)
    return {"rows": known + [row for row in rows if row[key] is None], "sort": sort}

"""Submitting, and reviewing what was submitted."""

from dataclasses import replace
from math import fsum
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Case, Q, When
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from kuiki.areas.access import area_view
from kuiki.areas.models import Area, Kind
from kuiki.inventory import runs
from kuiki.inventory.methods.evaluation import Figure
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.summary import Summary
from kuiki.inventory.tables import Cell, Scale
from kuiki.labels import Label, UserError
from kuiki.rollup import scopes, snapshots, submissions, words
from kuiki.rollup.emissions import Rollup
from kuiki.rollup.models import State, Subject, Submission
from kuiki.rollup.snapshots import Json
from kuiki.rollup.views.frame import group_of, groups_of, page, read_or_post


@require_safe
@area_view()
def listing(request: HttpRequest, area: Area) -> HttpResponse:
    sent = Submission.objects.filter(group=None).defer("content").select_related("area")
    context: Json = {}
    if area.kind == Kind.PREFECTURE:
        received = sent.filter(area__parent=area).exclude(state=State.WITHDRAWN)
        sent = received.order_by(Case(When(state=State.SUBMITTED, then=0), default=1), "-pk")
    else:
        sent = sent.filter(area=area)
        context["subjects"] = [standing(area, subject, sent) for subject in Subject]
    listed = Paginator(sent, 50).get_page(request.GET.get("page"))
    return page(request, area, "submissions", "submissions", page=listed, **context)


def standing(area: Area, subject: Subject, sent: Any) -> Json:
    """Where an area stands with one subject: what it last sent, and whether it has anything newer."""
    sent = sent.filter(area=area, subject=subject)
    latest, found = sent.first(), {"subject": subject, "accepted": sent.filter(state=State.ACCEPTED).first()}
    try:
        snapshot = snapshots.take(area, subject)
    except UserError as error:
        return found | {"latest": latest, "problem": error}
    return found | {
        "latest": latest,
        "is_current": bool(latest and latest.is_open and snapshot.matches(latest.content)),
    }


@read_or_post
@area_view(edit=True)
def submit(request: HttpRequest, area: Area, subject: str, group: int | None = None) -> HttpResponse:
    if subject not in Subject.values or area.kind != Kind.MUNICIPALITY:
        raise Http404
    recipient, problem = None if group is None else group_of(area, group), None
    if request.method == "POST":
        seen = request.POST.get("seen", "")
        try:
            submissions.submit(
                area,
                subject,
                request.user,
                message=request.POST.get("message", ""),
                group=recipient,
                seen=int(seen) if seen.isdecimal() and len(seen) < 20 else 0,
                identifiable=request.POST.get("identifiable", ""),
            )
        except UserError as error:
            problem = error
        else:
            messages.success(request, _("Shared with the group.") if recipient else _("Submitted to the prefecture."))
            return redirect(_list_url(area, group))
    snapshot = snapshots.take(area, subject)
    return page(
        request,
        area,
        "submit",
        "groups" if recipient else "submissions",
        subject=Subject(subject),
        group=recipient,
        snapshot=snapshot,
        problem=problem,
        identifiable=snapshot.identifiable(),
        is_outdated=snapshot.plan is None and runs.is_outdated(snapshot.run),
        back_url=_list_url(area, group),
        **_shown(area, snapshot.content),
    )


def _list_url(area: Area, group: int | None) -> str:
    if group is None:
        return reverse("rollup:submissions", args=[area.code])
    return reverse("rollup:group_members", args=[area.code, group])


@read_or_post
@area_view()
def one(request: HttpRequest, area: Area, number: int) -> HttpResponse:
    concerning = Q(area=area) | Q(area__parent=area, group=None) | Q(group__in=groups_of(area))
    visible = Submission.objects.visible_to(request.user).filter(concerning)
    submission, problem = get_object_or_404(visible.select_related("area__parent", "group"), pk=number), None
    if request.method == "POST":
        try:
            messages.success(request, _act(request, submission))
        except UserError as error:
            problem = error
        else:
            return redirect(_list_url(area, submission.group_id))
    return page(
        request,
        area,
        "submission",
        "groups" if submission.group else "submissions",
        submission=submission,
        problem=problem,
        can_review=area.code == submission.area.parent_id and submissions.can_review(request.user, submission),
        **_shown(submission.area, submission.content),
    )


def _act(request: HttpRequest, submission: Submission) -> str:
    action, comment = request.POST.get("action"), request.POST.get("comment", "")
    if action == "accept":
        submissions.accept(submission, request.user, comment)
        return _("Accepted. It now counts in the roll-up.")
    if action == "return":
        submissions.send_back(submission, request.user, comment)
        return _("Returned with your comment.")
    if action == "withdraw":
        submissions.withdraw(submission, request.user)
        return _("Withdrawn. The recipient no longer sees it.")
    raise UserError(_("Choose what to do with the submission."))


def _shown(area: Area, content: Json) -> Json:
    """A submission's content as a table of sectors by years, beside the Ministry's total."""
    summary = Summary(Figure(area.code, *row) for row in content["figures"])
    scale, lines = Scale.of(summary), []
    is_plan = "path" in content
    years = [content["base_year"], *content["target_years"]] if is_plan else summary.years
    for sector in [*summary.sectors, "", *summary.sinks]:
        if is_plan:
            by_year = (content["path"][str(year)] for year in years)
            cells = [scale.text(each.get(sector) if sector else fsum(each.values())) for each in by_year]
        else:
            cells = [Cell(summary.amount(year, [sector] if sector else None), "", scale).text for year in years]
        used = dict.fromkeys(row[3] for row in content["figures"] if row[1] == sector and row[5] is not None)
        methods = Label.join([words.method_label(sector, method) for method in used])
        lines.append({"sector": SECTORS.get(sector), "cells": cells, "methods": methods})
    shown = {"content": content, "scale": scale, "years": years, "lines": lines}
    if is_plan or area.parent is None:
        return shown | {"removals": [content.get("removals", {}).get(str(year)) for year in years]}
    alone = [scopes.Member(area.code, area.name, area.name_en, "")]
    public = Rollup(replace(scopes.of_prefecture(area.parent), members=alone, submissions=Submission.objects.none()))
    published = [public.totals(year)["total_t_co2e"] if year in public.years else None for year in years]
    return shown | {"published": published}

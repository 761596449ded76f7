"""An edition as a whole: copying, reviewing, publishing."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from kuiki.factors import drafts
from kuiki.factors.differences import Difference
from kuiki.factors.editions import edition_before, latest_edition
from kuiki.factors.forms import CopyForm, EditionForm, show_refusal
from kuiki.factors.models import Edition, EffectReport
from kuiki.factors.table import row_of
from kuiki.factors.views.frame import edition_view, page_of, render_edition, require_factor_administrator
from kuiki.labels import UserError

# Beyond this, one tick may confirm them all.
CONFIRMED_ONE_BY_ONE = 20
SHOWN_CONFLICTS = 10


def edition_list(request: HttpRequest) -> HttpResponseBase:
    require_factor_administrator(request)
    form = CopyForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            return redirect("factors:edition", drafts.copy(**form.cleaned_data).pk)
        except UserError as error:
            form.add_error("name", str(error))
    published = list(Edition.objects.published().select_related("published_by", "based_on"))
    own = next((edition for edition in published if not edition.is_bundled), None)
    context = {
        "form": form,
        "editions": [*Edition.objects.drafts().select_related("based_on"), *published],
        "latest": published[0] if published else None,
        "overtaken": own if published and published[0].is_bundled else None,
    }
    return render(request, "factors/editions.html", context)


@require_safe
@edition_view()
def difference(request: HttpRequest, edition: Edition) -> HttpResponseBase:
    found = sorted(drafts.difference_from_before(edition), key=lambda each: (not each.doubts, each.is_wording_only))
    context = {"before": edition_before(edition), "page": page_of(request, found)}
    return render_edition(request, "factors/difference.html", edition, **context)


@require_safe
@edition_view()
def history(request: HttpRequest, edition: Edition) -> HttpResponseBase:
    page = page_of(request, edition.changes.select_related("user").order_by("-pk"))
    changes = [
        (change, Difference(change.before and row_of(change.before, ""), change.after and row_of(change.after, "")))
        for change in page
    ]
    return render_edition(request, "factors/history.html", edition, page=page, changes=changes)


@edition_view(draft_only=True)
def settings(request: HttpRequest, draft: Edition) -> HttpResponseBase:
    if "discard" in request.POST:
        drafts.discard(draft)
        messages.success(request, _("The draft has been deleted."))
        return redirect("factors:editions")
    form = EditionForm(request.POST or None, initial={"name": draft.name, "description": draft.description})
    if form.is_valid():
        try:
            drafts.describe(draft, **form.cleaned_data)
            return redirect("factors:edition", draft.pk)
        except UserError as error:
            show_refusal(form, error)
    return render_edition(request, "factors/settings.html", draft, form=form)


@require_POST
@edition_view(draft_only=True)
def bring_in(request: HttpRequest, draft: Edition) -> HttpResponseBase:
    counts, conflicts = drafts.bring_in(draft, latest_edition(), request.user)
    messages.success(request, str(counts.sentence))
    if conflicts:
        sentence = _("Both editions changed these factors, and the draft's rows were kept: %(keys)s")
        keys = ", ".join(conflicts[:SHOWN_CONFLICTS]) + (" …" if len(conflicts) > SHOWN_CONFLICTS else "")
        messages.warning(request, sentence % {"keys": keys})
    return redirect("factors:difference", draft.pk)


@edition_view(draft_only=True)
def publish(request: HttpRequest, draft: Edition) -> HttpResponseBase:
    token, found = drafts.review_token(draft), drafts.difference_from_before(draft)
    doubtful = [each for each in found if each.doubts]
    offers_all = len(doubtful) > CONFIRMED_ONE_BY_ONE
    confirmed = set(request.POST.getlist("confirmed")) if request.POST.get("token") == token else set()
    refusal = []
    if request.method == "POST":
        ticked = {each.id for each in doubtful} if offers_all and "all" in confirmed else confirmed
        try:
            drafts.publish(draft, request.user, request.POST.get("token", ""), ticked)
        except UserError as error:
            refusal = str(error).split("\n")
        else:
            messages.success(request, _("The edition is published. Each municipality now chooses when to move to it."))
            return redirect("factors:editions")
    context = {
        "token": token,
        "count": len(found),
        "doubtful": doubtful,
        "offers_all": offers_all,
        "confirmed": confirmed,
        "refusal": refusal,
        "before": edition_before(draft),
        "report": EffectReport.objects.filter(edition=draft, version=draft.version).first(),
    }
    return render_edition(request, "factors/publish.html", draft, **context)

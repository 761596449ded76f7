"""An administrator's pages about people. A link is shown in the answer to the POST, so it is kept nowhere."""

from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from kuiki.areas import access, staff
from kuiki.areas.accounts import add_user
from kuiki.areas.models import Area
from kuiki.areas.pages.forms import HandoverForm, InvitationForm, RoleForm
from kuiki.labels import UserError


def administrator_page(view: access.View) -> access.View:
    @never_cache
    @wraps(view)
    def checked(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        if not access.is_admin(request.user):
            raise PermissionDenied
        return require_http_methods(["GET", "HEAD", "POST"])(view)(request, **arguments)

    return checked


def _posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def _link_page(request: HttpRequest, user: User) -> HttpResponse:
    link = request.build_absolute_uri(staff.password_path(user))
    days = settings.PASSWORD_RESET_TIMEOUT // (24 * 60 * 60)
    return render(request, "areas/link.html", {"person": user, "link": link, "days": days, "step": "areas:staff"})


@administrator_page
def staff_list(request: HttpRequest) -> HttpResponse:
    form = InvitationForm(_posted(request))
    if form.is_valid():
        try:
            return _link_page(request, staff.invite(**form.cleaned_data))
        except UserError as error:
            form.add_error(None, str(error))
    query, people = request.GET.get("q", "").replace("\0", ""), User.objects.all()
    for word in query.split()[:10]:
        named = Q(username__icontains=word) | Q(last_name__icontains=word) | Q(first_name__icontains=word)
        of_area = Q(memberships__area__name__contains=word) | Q(memberships__area__code__startswith=word)
        people = people.filter(named | of_area)
    people = people.distinct().order_by("-is_active", "username").prefetch_related("memberships__area")
    page = Paginator(people, 50).get_page(request.GET.get("page"))
    return render(request, "areas/staff.html", {"form": form, "query": query, "page": page})


@administrator_page
def person(request: HttpRequest, number: int) -> HttpResponse:
    user, action = get_object_or_404(User, pk=number), request.POST.get("action", "")
    form = RoleForm(request.POST if action == "add" else None)
    try:
        if action == "reset":
            staff.reset_password(user, request.user)
            return _link_page(request, user)
        if action in ("suspend", "reinstate"):
            staff.set_active(user, action == "reinstate", request.user)
        elif form.is_valid():
            add_user(user.username, **form.cleaned_data)
        for membership in user.memberships.all():
            if action == f"remove-{membership.pk}":
                staff.remove_role(membership, request.user)
        if action and not form.errors:
            messages.success(request, _("The account has been changed."))
            return redirect("areas:person", number)
    except UserError as error:
        messages.error(request, str(error))
    return render(request, "areas/person.html", {"person": user, "form": form})


@administrator_page
@access.area_view()
def handover(request: HttpRequest, area: Area) -> HttpResponse:
    form = HandoverForm(area, _posted(request))
    if form.is_valid():
        said = dict(form.cleaned_data)
        try:
            is_new = not said.pop("has_account")
            successor = staff.hand_over(area, by=request.user, is_new=is_new, **said)
        except UserError as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, _("%(area)s is handed over to %(name)s.") % {"area": area, "name": successor})
            return _link_page(request, successor) if staff.is_invited(successor) else redirect("areas:staff")
    return render(request, "areas/handover.html", {"form": form, "step": "areas:staff"})

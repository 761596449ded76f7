from typing import Any

from axes.utils import reset as unlock
from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.contrib.messages.views import SuccessMessageMixin
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse, reverse_lazy
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.http import require_safe

from kuiki.areas import access, audit
from kuiki.areas.accounts import record_new_password
from kuiki.areas.forms import MunicipalityForm, SignInForm
from kuiki.areas.models import Area, Kind, Topic
from kuiki.areas.search import search_areas
from kuiki.labels import Label
from kuiki.ui.navigation import url_if_routed

AREA_ADDED = Label("区域を追加しました。", "Added the area.")


class SignIn(auth_views.LoginView):
    template_name = "areas/sign_in.html"
    authentication_form = SignInForm
    redirect_authenticated_user = True


class ChangePassword(SuccessMessageMixin, auth_views.PasswordChangeView):
    template_name = "areas/password.html"
    success_url = reverse_lazy("areas:home")
    success_message = gettext_lazy("Your password has been changed.")

    def form_valid(self, form: Any) -> HttpResponse:
        record_new_password(form.user)
        return super().form_valid(form)


class SetPassword(SuccessMessageMixin, auth_views.PasswordResetConfirmView):
    """Where an invitation or a reset leads."""

    template_name = "areas/set_password.html"
    success_url = reverse_lazy("areas:home")
    success_message = gettext_lazy("Your password has been set.")
    post_reset_login = True
    post_reset_login_backend = "kuiki.areas.backends.RoleBackend"

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def form_valid(self, form: Any) -> HttpResponse:
        record_new_password(form.user, form.user)
        unlock(username=form.user.username)
        return super().form_valid(form)


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    """Staff of one area go straight to its inventory."""
    codes = access.own_area_codes(request.user)
    if access.is_admin(request.user) or len(codes) > 1:
        url = None
    elif codes:
        url = url_if_routed("inventory:overview", *codes)
    else:
        url = url_if_routed("factors:list") if access.can_manage_factors(request.user) else None
    return redirect(url or "areas:list")


def area_list(request: HttpRequest) -> HttpResponse:
    form = MunicipalityForm(request.POST if request.method == "POST" else None)
    if form.is_bound and not access.is_admin(request.user):
        raise PermissionDenied
    if form.is_valid():
        area = form.save()
        audit.record(Topic.SYSTEM, AREA_ADDED, request.user, area)
        messages.success(request, gettext("%(name)s has been added.") % {"name": area})
        return redirect(reverse("areas:list", query={"q": area.code}))
    query = request.GET.get("q", "")
    areas = search_areas(access.visible_areas(request.user), query)
    page = Paginator(areas, 60).get_page(request.GET.get("page"))
    context = {
        "form": form,
        "query": query,
        "page": page,
        "rows": [(area, url_if_routed("inventory:overview", area.code)) for area in page],
        "has_municipalities": Area.objects.filter(kind=Kind.MUNICIPALITY, is_sample=False).exists(),
        "has_sample": any(area.is_sample for area in page),
        "reference_url": url_if_routed("inventory:reference"),
    }
    return render(request, "areas/list.html", context)

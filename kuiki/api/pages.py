"""The pages around the API: tokens, the schema and its documentation."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import resolve
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from drf_spectacular.renderers import OpenApiJsonRenderer, OpenApiJsonRenderer2, OpenApiYamlRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from kuiki.api import schema, tokens
from kuiki.api.endpoints import Endpoint
from kuiki.api.models import LONGEST_NAME
from kuiki.labels import UserError


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("What it is for"),
        max_length=LONGEST_NAME,
        help_text=_("Such as the system or script that will use it."),
    )
    days = forms.TypedChoiceField(
        label=_("Valid for"),
        choices=[(30, _("30 days")), (90, _("90 days")), (365, _("1 year"))],
        coerce=int,
        initial=90,
    )
    is_read_only = forms.BooleanField(
        label=_("Read only"),
        required=False,
        initial=True,
        help_text=_("Without this, the token can change whatever you can change on these pages."),
    )


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def token_list(request: HttpRequest) -> HttpResponse:
    """A new token is shown in the answer to the POST, as a redirect would have to keep it in the session."""
    form, made = TokenForm(request.POST if request.method == "POST" else None), ""
    if form.is_valid():
        try:
            made, form = tokens.make_token(request.user, **form.cleaned_data), TokenForm()
        except UserError as error:
            form.add_error(None, str(error))
    rows = [(token, tokens.details_of(token)) for token in tokens.tokens_of(request.user)]
    context = {"form": form, "made": made, "rows": rows, "origin": request.build_absolute_uri("/")}
    return render(request, "api/tokens.html", context)


@require_POST
def revoke(request: HttpRequest, digest: str) -> HttpResponse:
    tokens.revoke(get_object_or_404(tokens.tokens_of(request.user), pk=digest))
    messages.success(request, gettext("The token has been revoked."))
    return redirect("api:tokens")


@login_not_required
@require_safe
def documentation(request: HttpRequest) -> HttpResponse:
    return render(request, "api/documentation.html")


class Schema(Endpoint):
    """It holds no data, so it needs no token."""

    schema = None
    permission_classes = []

    def get_renderers(self) -> list[Any]:
        return [OpenApiJsonRenderer2(), OpenApiJsonRenderer(), OpenApiYamlRenderer()]

    def get(self, request: Request) -> Response:
        return Response(schema.document())


class Unknown(Endpoint):
    """Any other address under /api/, which would otherwise get a page of HTML."""

    schema = None
    permission_classes = []

    def http_method_not_allowed(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponseBase:  # type: ignore[override]
        if resolve(f"{request.path_info}/").url_name == "unknown":
            raise Http404
        return HttpResponseRedirect(request.get_full_path(force_append_slash=True), preserve_request=True)

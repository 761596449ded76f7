from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.utils.cache import patch_vary_headers
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import HttpResponseClientRefresh

from kuiki.labels import UserError

View = Callable[[HttpRequest], HttpResponse]


def language(get_response: View) -> View:
    """Japanese unless the switch was used. Django's own middleware would follow the browser's language."""

    def middleware(request: HttpRequest) -> HttpResponse:
        chosen = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")
        code = chosen if chosen in dict(settings.LANGUAGES) else settings.LANGUAGE_CODE
        with translation.override(code):
            response = get_response(request)
        response.headers.setdefault("Content-Language", code)
        patch_vary_headers(response, ["Cookie"])
        return response

    return middleware


class ErrorPages(MiddlewareMixin):
    """Shows a UserError that no view caught, and keeps whole pages from being swapped into a corner of another."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, UserError):
            return render(request, "400.html", {"sentence": str(exception)}, status=400)
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        signed_out = response.get("Location", "").startswith(settings.LOGIN_URL)
        if signed_out and request.headers.get("HX-Request"):
            return HttpResponseClientRefresh()
        return response

"""What every route does around its own few lines: token, rate limit, language, access, validation, paging, CSV."""

from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import translation
from django.utils.cache import add_never_cache_headers, patch_vary_headers
from django.utils.translation.trans_real import parse_accept_lang_header
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers
from rest_framework.permissions import SAFE_METHODS
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from kuiki.api import limits, tokens
from kuiki.api.fields import Input, Json
from kuiki.api.formats import CSVRenderer, Pages, as_table
from kuiki.areas import access
from kuiki.areas.addresses import client_address
from kuiki.areas.codes import parse_area_code
from kuiki.areas.models import Area, Kind
from kuiki.labels import Label, UserError
from kuiki.ui.downloads import csv_response

READ_ONLY = Label("このトークンは読み取り専用です。", "This token is read-only.")
TWICE = Label("このパラメーターは1回だけ指定してください。", "Give this parameter only once.")
TOO_MANY_ROWS = Label(
    "CSVは{most:,}行までです（{rows:,}行あります）。条件で絞るか、page と page_size で分けて取得してください。",
    "A CSV file has up to {most:,} rows, and there are {rows:,}. Filter them, or ask with page and page_size.",
)


class Paging(Input):
    page = serializers.IntegerField(min_value=1, required=False)
    page_size = serializers.IntegerField(min_value=1, max_value=Pages.max_page_size, required=False)


def _language(request: HttpRequest) -> str:
    asked = (code.partition("-")[0] for code, _ in parse_accept_lang_header(request.headers.get("Accept-Language", "")))
    return next((code for code in asked if code in dict(settings.LANGUAGES)), settings.LANGUAGE_CODE)


class Endpoint(APIView):
    """A route for anyone with a token. `locate` narrows that, and runs before anything that was sent is read."""

    http_method_names = ["get", "head", "post", "patch", "delete"]
    pagination_class = Pages
    query: Json
    body: Json
    allowance: limits.Allowance | None = None

    def locate(self, **path: Any) -> None:
        """Find what the path names, or raise 403 or 404."""

    def csv_rows(self, answer: Any) -> Iterable[Mapping[str, Any]]:
        return answer if isinstance(answer, list) else [answer]

    @property
    def user(self) -> Any:
        return self.request.user

    @property
    def is_writing(self) -> bool:
        return self.request.method not in SAFE_METHODS

    def require(self, is_allowed: bool) -> None:
        if not is_allowed:
            raise PermissionDenied

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        language = _language(request)
        with translation.override(language):
            response = super().dispatch(request, *args, **kwargs)
        response["Content-Language"] = language
        for name, value in self.allowance.headers.items() if self.allowance else ():
            response[name] = value
        patch_vary_headers(response, ["Accept-Language"])
        add_never_cache_headers(response)
        return response

    def get_renderers(self) -> list[Any]:
        return [JSONRenderer()] if self.request and self.is_writing else [JSONRenderer(), CSVRenderer()]

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        try:
            return super().perform_content_negotiation(request, force)
        except Http404:  # how REST framework refuses an unknown `?format=`
            raise exceptions.NotAcceptable from None

    def perform_authentication(self, request: Request) -> None:
        """Refused requests count too: a user's against the user, the rest against their address."""
        caller = f"address {client_address(request)}"
        try:
            caller = f"user {request.user.pk}" if request.user.is_authenticated else caller
        finally:
            self.allowance = limits.count_request(caller)
            if self.allowance and self.allowance.is_exceeded:
                raise exceptions.Throttled(self.allowance.seconds_left)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if self.is_writing and request.auth and tokens.details_of(request.auth).is_read_only:
            raise exceptions.PermissionDenied(str(READ_ONLY))
        if request.method in self.allowed_methods:
            self.locate(**kwargs)

    def handle_exception(self, exc: Exception) -> Response:
        self.request.accepted_renderer, self.request.accepted_media_type = JSONRenderer(), JSONRenderer.media_type
        return super().handle_exception(exc)


def area_at(code: str, *kinds: str) -> Area:
    try:
        areas = Area.objects.filter(code=parse_area_code(code)).select_related("parent")
    except UserError as error:
        raise exceptions.NotFound(str(error)) from None
    return get_object_or_404(areas.filter(kind__in=kinds) if kinds else areas)


class AreaEndpoint(Endpoint):
    """As `area_view`: the area's staff may read, and its editors write."""

    kinds: tuple[str, ...] = (Kind.PREFECTURE, Kind.MUNICIPALITY)

    def locate(self, **path: Any) -> None:
        self.area = area_at(path["code"], *self.kinds)
        self.require((access.can_edit if self.is_writing else access.can_view_private)(self.user, self.area))


def _validated(serializer: type[Input], data: Any) -> Json:
    checked = serializer(data=data)
    checked.is_valid(raise_exception=True)
    return dict(checked.validated_data)


def _read_query(request: Request, query: type[Input], is_list: bool) -> Json:
    if repeated := [name for name, values in request.query_params.lists() if len(values) > 1]:
        raise exceptions.ValidationError({name: [str(TWICE)] for name in repeated})
    asked = {name: value for name, value in request.query_params.items() if name != "format"}
    if is_list:
        _validated(Paging, {name: asked.pop(name) for name in ("page", "page_size") if name in asked})
    return _validated(query, asked)


def _page(view: Endpoint, items: Any, serializer: Any, name: str) -> HttpResponseBase:
    request, pages = view.request, Pages()
    is_csv = isinstance(request.accepted_renderer, CSVRenderer)
    is_whole = is_csv and not {"page", "page_size"} & set(request.query_params)
    if is_whole:
        pages.page_size = pages.most_csv_rows
    found: Any = pages.paginate_queryset(items, request)
    total = pages.page.paginator.count  # type: ignore[union-attr]
    if is_whole and total > pages.most_csv_rows:
        raise UserError(TOO_MANY_ROWS, most=pages.most_csv_rows, rows=total)
    rows = serializer(found, many=True, context={"request": request}).data
    if not is_csv:
        return pages.get_paginated_response(rows)
    response = csv_response(f"{name}.csv", as_table(view.csv_rows(rows), serializer().fields))
    response["X-Total-Count"] = total
    if following := pages.get_next_link():
        response["Link"] = f'<{following}>; rel="next"'
    return response


def operation(
    name: str,
    answer: Any = None,
    *,
    query: type[Input] = Input,
    body: type[Input] | None = None,
    status: int = 200,
    many: bool = False,
    plain: bool = False,
) -> Callable[[Callable[[Any], Any]], Any]:
    """Declare a method's input and output once, for both the request and the schema.

    The method finds checked input in `self.query` and `self.body`, and returns what the serializer `answer` reads:
    with `many`, a list or queryset to page; with `plain`, the JSON itself, which `answer` then only describes.
    """

    def decorate(method: Callable[[Any], Any]) -> Any:
        @extend_schema(
            operation_id=name,
            summary=(method.__doc__ or "").partition("\n")[0].rstrip("."),
            parameters=[query] if query is not Input else [],
            request=body,
            responses={status: answer(many=True) if many else answer},
        )
        @wraps(method)
        def handler(view: Endpoint, request: Request, **path: Any) -> HttpResponseBase:
            view.query = _read_query(request, query, many)
            view.body = _validated(body, request.data) if body else {}
            found = method(view)
            if many:
                return _page(view, found, answer, name)
            data = found if plain or answer is None else answer(found, context={"request": request}).data
            if isinstance(request.accepted_renderer, CSVRenderer):
                return csv_response(f"{name}.csv", as_table(view.csv_rows(data)))
            # A WSGI server may refuse the subclass of str that a link is.
            return Response(data, status, headers={"Location": data["url"][:]} if status in (201, 202) else None)

        return handler

    return decorate

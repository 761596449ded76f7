"""Whatever goes wrong becomes {"error": {"status", "code", "message", "details"}}."""

import logging
from collections.abc import Iterator, Sequence
from typing import Any

from django.core import exceptions as django_errors
from django.http import Http404
from rest_framework import exceptions, serializers
from rest_framework.response import Response

from kuiki.factors import drafts as editions
from kuiki.factors import locks
from kuiki.factors.checks import InvalidFactors
from kuiki.inventory import observations, pins
from kuiki.inventory.values import InvalidValues
from kuiki.labels import Label, UserError
from kuiki.plans import drafts
from kuiki.rollup import submissions

logger = logging.getLogger(__name__)

MOST_DETAILS = 1000
CODES = {
    400: "invalid",
    401: "not_authenticated",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    406: "not_acceptable",
    409: "conflict",
    413: "too_large",
    415: "unsupported_media_type",
    429: "rate_limited",
    500: "server_error",
}
NO_TOKEN = Label(
    "ヘッダー「Authorization: Token …」でトークンを送ってください。",
    "Send a token in the header “Authorization: Token …”.",
)
FORBIDDEN = Label("この操作を行う権限がありません。", "Your role does not allow this.")
NOT_FOUND = Label("見つかりません。", "There is no such thing, or it is not yours to see.")
TOO_LARGE = Label(
    "リクエストが大きすぎます。分けて送るか、ファイルとしてアップロードしてください。",
    "The request is too large. Send it in parts, or upload it as a file.",
)
TOO_OFTEN = Label(
    "リクエストが多すぎます。{seconds}秒後にもう一度送ってください。",
    "Too many requests. Send this one again in {seconds} seconds.",
)
MALFORMED = Label("リクエストを読み取れません。", "The request cannot be read.")
FAULT = Label("サーバーでエラーが起きました。管理者に連絡してください。", "The server failed. Tell your administrator.")
# The request was sound, but what it would change is not in the state for it.
_CONFLICTS = {
    *(locks.PUBLISHED, editions.ROW_CHANGED, editions.REVIEW_OUTDATED, editions.GONE),
    *(drafts.FROZEN, pins.SETTINGS_CHANGED),
    *(submissions.CHANGED, submissions.ALREADY_SENT, submissions.NOT_WAITING, submissions.NOT_OPEN),
}


class Conflict(UserError):
    pass


class ErrorDetail(serializers.Serializer):
    field = serializers.CharField(help_text="Such as `year` or `values.3.unit`; empty if it is about no one field.")
    message = serializers.CharField()


class ErrorContent(serializers.Serializer):
    status = serializers.IntegerField()
    code = serializers.CharField(help_text=f"One of {', '.join(CODES.values())}, refused and identifiable.")
    message = serializers.CharField(help_text="A sentence for a person, in the language of `Accept-Language`.")
    details = ErrorDetail(many=True)


class Error(serializers.Serializer):
    error = ErrorContent()


def error_response(
    status: int, message: object, details: Sequence[tuple[str, object]] = (), code: str = ""
) -> Response:
    listed = [{"field": field, "message": str(text)} for field, text in details[:MOST_DETAILS]]
    content = {"status": status, "code": code or CODES[status], "message": str(message), "details": listed}
    return Response({"error": content}, status)


def _flattened(detail: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[str, object]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _flattened(inner, path if name == "non_field_errors" else (*path, str(name)))
    elif isinstance(detail, list):
        for position, inner in enumerate(detail):
            yield from _flattened(inner, (*path, str(position)) if isinstance(inner, dict | list) else path)
    else:
        yield ".".join(path), detail


def _refusal(error: UserError) -> Response:
    if isinstance(error, InvalidValues):
        return error_response(400, error, [(value.place, cause) for value, cause in error.problems])
    if isinstance(error, InvalidFactors):
        return error_response(400, error, [("", line) for line in error.lines])
    if isinstance(error, submissions.Identifiable):
        sectors = [(sector, ", ".join(map(str, years))) for sector, years in error.sectors.items()]
        return error_response(400, error, sectors, "identifiable")
    if isinstance(error, Conflict | drafts.Conflict | observations.Conflict) or error.message in _CONFLICTS:
        return error_response(409, error)
    return error_response(400, error, code="refused")


def handle(error: Exception, context: dict[str, Any]) -> Response:
    match error:
        case UserError():
            return _refusal(error)
        case exceptions.ValidationError():
            details = list(_flattened(error.detail))
            lines = (f"{field}: {text}" if field else str(text) for field, text in details[:10])
            return error_response(400, "\n".join(lines), details)
        case exceptions.NotAuthenticated() | exceptions.AuthenticationFailed():
            response = error_response(401, NO_TOKEN if isinstance(error, exceptions.NotAuthenticated) else error.detail)
            response["WWW-Authenticate"] = "Token"
            return response
        case exceptions.Throttled():
            seconds = vars(error)["wait"]
            response = error_response(429, TOO_OFTEN.format(seconds=seconds))
            response["Retry-After"] = str(seconds)
            return response
        case exceptions.APIException():
            return error_response(error.status_code, error.detail)
        case Http404():
            return error_response(404, NOT_FOUND)
        case django_errors.PermissionDenied():
            return error_response(403, FORBIDDEN)
        case django_errors.RequestDataTooBig():
            return error_response(413, TOO_LARGE)
        case django_errors.SuspiciousOperation() | django_errors.BadRequest():
            return error_response(400, MALFORMED)
    logger.error("The API failed on %s", context["request"].path, exc_info=error)
    return error_response(500, FAULT)

"""The OpenAPI schema: what the routes share, beyond what each declares."""

from functools import cache
from typing import Any

from django.utils import translation
from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.generators import SchemaGenerator

from kuiki.api.errors import Error

_REFUSALS = {
    "400": "The request is invalid, or was refused",
    "401": "No token, or one that is wrong, expired or revoked",
    "403": "The role does not allow it, or the token is read-only",
    "404": "It does not exist, or is not the user's to see",
    "406": "The format is not offered",
    "429": "Over the rate limit: wait for `Retry-After` seconds",
}
_REFUSALS_OF_WRITES = {
    "409": "It has changed meanwhile, or can no longer be changed",
    "413": "The body is too large",
    "415": "The body's content type is not accepted",
}
_PATH_PARAMETERS: dict[str, dict[str, Any]] = {
    "code": {
        "description": "An area code: two digits for a prefecture or the nation, five or six for a municipality.",
        "schema": {"type": "string", "pattern": "^([0-9]{2}|[0-9]{5,6}|ZZ)$"},
    },
}


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = "kuiki.api.tokens.TokenAuthentication"
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        about = "The word `Token`, a space, and a token from the API tokens page."
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": about}


class AutoSchema(openapi.AutoSchema):
    def get_tags(self) -> list[str]:
        return [type(self.view).__module__.rpartition(".")[2]]

    def map_renderers(self, attribute: str) -> list[Any]:
        offered = super().map_renderers(attribute)
        return offered if self.method == "GET" else offered[:1]

    def get_operation(self, *arguments: Any, **options: Any) -> Any:
        described: Any = super().get_operation(*arguments, **options)
        if described is None:
            return None
        described["description"] = described.get("description", "").partition("\n")[2].strip()
        for parameter in described.get("parameters", ()):
            parameter.update(_PATH_PARAMETERS.get(parameter["name"], {}) if parameter["in"] == "path" else {})
        for response in described["responses"].values():
            response["description"] = "Success"
            if "text/csv" in response.get("content", ()):
                response["content"]["text/csv"] = {"schema": {"type": "string"}}
        error = self.resolve_serializer(Error, "response").ref
        for status, about in (_REFUSALS | ({} if self.method == "GET" else _REFUSALS_OF_WRITES)).items():
            described["responses"][status] = {"description": about, "content": {"application/json": {"schema": error}}}
        return described

    def _get_request_for_media_type(self, serializer: Any, direction: Any = "request") -> Any:
        # A PATCH here has a serializer of its own, whose required fields stay required.
        method, self.method = self.method, "POST"
        try:
            return super()._get_request_for_media_type(serializer, direction)
        finally:
            self.method = method


@cache
def document() -> dict[str, Any]:
    with translation.override("en"):
        return SchemaGenerator().get_schema(request=None, public=True)

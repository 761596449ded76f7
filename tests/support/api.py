"""Calling the API as a user, with every answer held to the schema."""

import csv
import io
import json
from functools import cache

import jsonschema
from django.test import Client
from django.urls import resolve

from kuiki.api import schema, tokens

ROOT = "/api/v1/"


def _strict(node):
    """OpenAPI 3.0 as JSON Schema, in which a field that the schema does not name is an error."""
    if not isinstance(node, dict):
        return [_strict(each) for each in node] if isinstance(node, list) else node
    made = {name: _strict(inner) for name, inner in node.items()}
    if node.get("type") == "object" and "properties" in node:
        made["additionalProperties"] = False
    return {"anyOf": [made, {"type": "null"}]} if node.get("nullable") is True else made


@cache
def _document():
    return _strict(json.loads(json.dumps(schema.document(), default=str)))


def check_against_schema(method, path, response):
    route = "/" + resolve(path).route.replace("<str:", "{").replace("<int:", "{").replace("<uuid:", "{")
    if operation := _document()["paths"].get(route.replace(">", "}"), {}).get(method):
        described = operation["responses"][str(response.status_code)]
        if response.get("Content-Type") == "application/json":
            shape = described["content"]["application/json"]["schema"] | {"components": _document()["components"]}
            errors = jsonschema.Draft202012Validator(shape).iter_errors(response.json())
            assert [f"{error.json_path}: {error.message[:200]}" for error in errors] == []


class Api:
    """`api.get("me/")` gives the JSON, having checked the status: 2xx, or the one given as `expect`."""

    def __init__(self, user, *, is_read_only=False):
        self.token = tokens.make_token(user, "test", days=1, is_read_only=is_read_only)
        self.client = Client(headers={"Authorization": f"Token {self.token}", "Accept-Language": "en"})

    def call(self, method, path, expect=None, **options):
        path = path.removeprefix("http://testserver") if "://" in path else ROOT + path
        self.response = response = getattr(self.client, method)(path, **options)
        assert response.status_code == expect if expect else response.status_code < 300, response.text
        check_against_schema(method, path.partition("?")[0], response)
        if response.get("Content-Type") != "application/json":
            return response
        return response.json()["error"] if response.status_code >= 400 else response.json()

    def get(self, path, /, expect=None, **query):
        return self.call("get", path, expect, query_params=query)

    def rows(self, path, /, **query):
        return self.get(path, **query)["results"]

    def csv(self, path, /, **query):
        return list(csv.DictReader(io.StringIO(self.get(path, format="csv", **query).content.decode("utf-8-sig"))))

    def post(self, path, /, expect=None, **body):
        return self.call("post", path, expect, data=body, content_type="application/json")

    def patch(self, path, /, expect=None, **body):
        return self.call("patch", path, expect, data=body, content_type="application/json")

    def delete(self, path, /, expect=None):
        return self.call("delete", path, expect)

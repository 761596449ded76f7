import os
import re
from contextlib import contextmanager

import schemathesis
from django.core import signals
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from kuiki.api import schema
from support.api import Api
from support.rollups import three_towns
from support.routes import API
from support.world import furnish

CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]
EXAMPLES = int(os.environ.get("KUIKI_FUZZ_EXAMPLES", 4))


def test_the_schema_validates_with_no_warning_and_needs_no_token(client, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "/api/v1/prefectures/{code}/emissions/" in client.get("/api/schema/").json()["paths"]
    assert client.get("/api/schema/?format=yaml").text.startswith("openapi: 3.")


def test_every_figure_has_a_unit():
    for name, shape in schema.document()["components"]["schemas"].items():
        fields = shape.get("properties", {})
        for field, described in fields.items():
            if "'number'" in str(described):
                assert "Unit: " in str(described) or field.replace("value", "unit") in fields, (name, field)


@contextmanager
def one_connection():
    """As Django's test client does, keep the test's transaction open from one request to the next."""
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    try:
        yield
    finally:
        for signal in (signals.request_started, signals.request_finished):
            signal.connect(close_old_connections)


def fuzz(operation, real_path, headers, statuses):
    """Requests that follow the schema and requests that break it, on things that exist so that they get far."""
    cases = [operation.as_strategy(generation_mode=mode, **real_path) for mode in schemathesis.GenerationMode]

    @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    @given(st.one_of(cases))
    def run(case):
        with transaction.atomic():
            response = case.call(headers=headers)
            transaction.set_rollback(True)
        case.validate_response(response, checks=CHECKS)
        statuses.append(response.status_code)

    run()


def test_schemathesis_finds_no_server_error_or_mismatch(make_user, installed):
    with one_connection():
        three_towns()
        world = furnish(make_user("editor", "01202"))
        headers = {"Authorization": f"Token {Api(make_user('admin')).token}"}
        routes = {"/" + re.sub(r"<(\w+)>", r"{\1}", route.pattern): route for route in reversed(API)}
        described = schemathesis.openapi.from_wsgi("/api/schema/", get_wsgi_application())
        described.config.generation.update(with_security_parameters=False)
        statuses = []
        for result in described.get_all_operations():
            operation = result.ok()
            names = re.findall(r"{(\w+)}", operation.path)
            real = {name: routes[operation.path].arguments[name].format(**world) for name in names}
            fuzz(operation, {"path_parameters": real} if real else {}, headers, statuses)
    assert sum(status < 300 for status in statuses) > 60 and 400 in statuses

import re
from copy import deepcopy

import pytest
from django.db import connection, transaction
from django.test import Client
from django.urls import get_resolver, resolve

from kuiki.api.tokens import make_token
from support.rollups import three_towns
from support.routes import ROLES, ROUTES, STAFF
from support.world import PRIVATE, furnish

WRITES = re.compile(r'\s*(INSERT|UPDATE|DELETE)\b(?!.*"django_session")', re.IGNORECASE)


def patterns(resolver=None, prefix=""):
    """Every route's pattern, without converters and without what a regex's groups match."""
    for entry in (resolver or get_resolver()).url_patterns:
        pattern = prefix + re.sub(r"(?<=<)\w+:|(?<=>)[^/()]*(?=\))", "", str(entry.pattern))
        yield from patterns(entry, pattern) if hasattr(entry, "url_patterns") else [pattern]


class Visitor:
    """A role in a browser and with a token. Nothing that it does is kept."""

    def __init__(self, user, *, is_read_only=False):
        self.client, self.token = Client(raise_request_exception=False), {}
        if user:
            self.client.force_login(user)
            self.token = {"Authorization": f"Token {make_token(user, 'x', days=1, is_read_only=is_read_only)}"}
        self.cookies = deepcopy(self.client.cookies)

    def request(self, method, address, form):
        """The response, and whether anything was written."""
        written = []

        def watch(execute, sql, *rest):
            written.append(WRITES.match(sql))
            return execute(sql, *rest)

        self.client.cookies = deepcopy(self.cookies)
        options = {"data": form} if method == "post" else {}
        if address.startswith("/api/"):
            options = {"headers": self.token} | ({} if method == "get" else {"content_type": "application/json"})
        with transaction.atomic(), connection.execute_wrapper(watch):
            response = getattr(self.client, method)(address, **options)
            transaction.set_rollback(True)
        return response, any(written)


def is_refused(response, address):
    sends_to_sign_in = re.match(r"/(sign-in|admin/login)/\?next=", response.get("Location", ""))
    leaves_admin = address == "/admin/logout/" and response.get("Location") == "/admin/"
    return response.status_code in (401, 403, 404, 405) or bool(sends_to_sign_in) or leaves_admin


def faults_of(route, world, visitors, read_only):
    address = "/" + re.sub(r"<(\w+)>", lambda found: route.arguments[found[1]], route.arguments[""]).format(**world)
    view = getattr(resolve(address).func, "cls", None)
    writing = [name for name in ("post", "put", "patch", "delete") if hasattr(view, name)] or ["post"]
    address += f"?{route.query.format(**world)}" if route.query else ""
    form = {name: text.format(**world) for name, text in route.form.items()}
    for method in ["get", *writing]:
        allowed = route.readers if method == "get" else route.writers
        for role, visitor in visitors.items():
            response, has_written = visitor.request(method, address, form)
            is_in, status = not is_refused(response, address), response.status_code
            checks = {
                "fails": status >= 500,
                "gets in": is_in and role not in (route.readers if allowed is None else allowed),
                "is kept out": not is_in and role in (allowed or ()),
                "changes something": has_written and role not in (allowed or ()),
                "sees what is private": role not in STAFF and PRIVATE.encode() in response.content,
            }
            yield from (f"{method} {address}: {role} {fault} ({status})" for fault, holds in checks.items() if holds)
        if view and method != "get" and not is_refused(read_only.request(method, address, form)[0], address):
            yield f"{method} {address}: a read-only token gets in"


# An administrator gets into nearly every route, so that part alone tries their queries on PostgreSQL.
@pytest.mark.parametrize("roles", [{"admin"}, set(ROLES) - {"admin"}], ids=["admin", "others"])
def test_every_role_on_every_route(make_user, installed, roles):
    served, listed = set(patterns()), {route.pattern for route in ROUTES}
    assert sorted(served - listed) == [], "These routes need a line in tests/support/routes.py"
    assert sorted(listed - served) == [], "These lines of tests/support/routes.py name no route"

    three_towns()
    users = {name: role and make_user(*role) for name, role in ROLES.items()}
    world = furnish(users["editor"])
    visitors = {name: Visitor(user) for name, user in users.items() if name in roles}
    read_only = Visitor(users["admin"], is_read_only=True)
    faults = [fault for route in ROUTES for fault in faults_of(route, world, visitors, read_only)]
    assert not faults, "\n".join(faults)

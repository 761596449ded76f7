"""Who may use each route. A route with no line here fails tests/test_access.py.

A line is `route(pattern, who may read, who may write)`. The pattern is the route's own, without converters. `<code>` is
01202, a municipality, and `<id>` or the like is named by a keyword: `id="{plan}"` is the plan of `support.world`.
Leave out who may write for a page that only shows things: a POST to it must then store nothing.
"""

from dataclasses import dataclass

ROLES = {
    "anonymous": None,
    "viewer": ("viewer", "01202"),
    "editor": ("editor", "01202"),
    "neighbour": ("editor", "01204"),
    "prefecture": ("prefecture", "01"),
    "other_prefecture": ("prefecture", "13"),
    "factors": ("factors", None),
    "admin": ("admin", None),
}
ANYONE = frozenset(ROLES)
SIGNED_IN = ANYONE - {"anonymous"}
NOBODY = frozenset()
ADMIN = frozenset({"admin"})
FACTORS = ADMIN | {"factors"}
EDITORS = ADMIN | {"editor"}
STAFF = EDITORS | {"viewer"}
PREFECTURE = ADMIN | {"prefecture"}
USUAL = {
    "code": "01202",
    "sector": "residential",
    "method": "prefecture_share",
    "indicator": "population",
    "edition_id": "{draft_edition}",
    "job_id": "{job}",
    "upload_id": "{upload}",
    "group": "{group}",
    "subject": "inventory",
}


@dataclass(frozen=True)
class Route:
    pattern: str
    readers: frozenset
    writers: frozenset | None
    query: str
    form: dict
    arguments: dict


def route(pattern, readers, writers=None, *, query="", form=None, address=None, **arguments):
    """`query` and `form` are sent where a request without them would not get far. `address` is for a regex."""
    return Route(pattern, readers, writers, query, form or {}, USUAL | arguments | {"": address or pattern})


def area(page, *, edits=False, **more):
    """A page that the area's staff read and, with `edits`, its editors change."""
    return route(f"areas/<code>/{page}", STAFF, EDITORS if edits else None, **more)


def api(pattern, *who, **more):
    return route(f"api/v1/{pattern}", *who, **more)


def admin(model, row, readers=ADMIN, *, add=NOBODY, change=NOBODY, delete=NOBODY):
    """A model's six pages in the admin site."""
    one, found = f"admin/{model}/<object_id>/", {"object_id": row}
    return [
        route(f"admin/{model}/", readers),
        route(f"admin/{model}/add/", add, add),
        route(f"{one}history/", readers, **found),
        route(f"{one}change/", readers, change, **found),
        route(f"{one}delete/", delete, delete, **found),
        route(one, FACTORS, **found),  # only redirects
    ]


SITE = [
    route("", SIGNED_IN),
    route("areas/", SIGNED_IN, ADMIN),
    route("sign-in/", ANYONE, ANYONE),
    route("sign-out/", NOBODY, ANYONE),
    route("language/", ANYONE, ANYONE),
    route("password/", SIGNED_IN, SIGNED_IN),
    route("password/<uidb64>/<token>/", ANYONE, uidb64="MQ", token="spent"),
    route("staff/", ADMIN, ADMIN),
    route("staff/<number>/", ADMIN, ADMIN, number="{user}", form={"action": "reset"}),
    route("areas/<code>/handover/", ADMIN, ADMIN, form={"name": "successor"}),
    route("audit-log/", SIGNED_IN),
    route("tokens/", SIGNED_IN, SIGNED_IN),
    route("tokens/<digest>/revoke/", NOBODY, {"editor"}, digest="{token}"),
    route("jobs/", SIGNED_IN),
    route("jobs/<job_id>/", STAFF),
    route("jobs/<job_id>/progress/", STAFF),
    route("methods/", SIGNED_IN),
    route("national/fugitive/", SIGNED_IN),
    # Factors
    route("factors/", SIGNED_IN),
    route("factors/factor/", SIGNED_IN, query="key=gwp/AR5/CH4"),
    route("factors/editions/", FACTORS, FACTORS),
    route("factors/editions/<edition_id>/", FACTORS),
    route("factors/editions/<edition_id>/row/", FACTORS, FACTORS),
    route("factors/editions/<edition_id>/supplier/", FACTORS, FACTORS),
    route("factors/editions/<edition_id>/upload/", FACTORS, FACTORS),
    route("factors/editions/<edition_id>/difference/", FACTORS),
    route("factors/editions/<edition_id>/history/", FACTORS),
    route("factors/editions/<edition_id>/settings/", FACTORS, FACTORS),
    route("factors/editions/<edition_id>/bring-in/", NOBODY, FACTORS),
    route("factors/editions/<edition_id>/publish/", FACTORS, FACTORS),
    route("factors/editions/<edition_id>/effect/", FACTORS, FACTORS),
    route("factors/editions/<edition_id>/derive/", FACTORS, FACTORS),
    route("areas/<code>/factors/own/", EDITORS, EDITORS, query="key=gwp/AR5/CH4"),
    route("areas/<code>/factors/derive/", EDITORS, EDITORS),
    # Data
    area("data/"),
    area("data/settings/", edits=True),
    area("data/year/", edits=True),
    area("data/changes/"),
    area("data/changes/<number>/", edits=True, number="{revision}"),
    route("areas/<code>/data/changes/choices/<number>/", NOBODY, EDITORS, number="{choice}"),
    area("data/values/<indicator>/", edits=True, form={"revision": "{revision}"}),
    area("data/values/<indicator>/history/", edits=True, form={"put_back": "{observation}", "revision": "0"}),
    area("data/sectors/<sector>/", edits=True),
    area("data/sectors/<sector>/<method>/", edits=True),
    area("upload/", edits=True),
    area("templates/"),
    area("templates/<sector>/<method>/"),
    route("reference/", ADMIN, ADMIN),
    route("uploads/<upload_id>/", EDITORS, EDITORS),
    route("uploads/<upload_id>/columns/", EDITORS, EDITORS),
    route("imports/<number>/file/", STAFF, number="{revision}"),
    route("imports/<number>/undo/", NOBODY, EDITORS, number="{revision}"),
    # Inventory
    area("inventory/"),
    area("inventory/explain/", query="year=2013"),
    area(
        "inventory/explain/<name>/",
        name="gases",
        query="run={run}&since=2013&year=2013&table=sectors&row=total&column=all",
    ),
    area("inventory/ministry/"),
    area("inventory/update/", edits=True),
    area("inventory/edition/", edits=True, form={"edition": "2024-04"}),
    area("inventory/runs/"),
    area("inventory/checks/"),
    area("inventory/gases/"),
    area("inventory/energy/"),
    area("inventory/sinks/"),
    area("inventory/change/"),
    area("inventory/uncertainty/"),
    # Plans
    area("bau/", edits=True),
    area("bau/drivers/"),
    area("bau/drivers/<subject>/", edits=True, subject="population"),
    area("bau/grid/", edits=True),
    area("targets/", edits=True),
    area("targets/backcast/", edits=True),
    area("targets/prefecture/", edits=True),
    route("areas/<code>/targets/prefecture/take/", NOBODY, EDITORS),
    area("targets/own/", edits=True),
    area("targets/sinks/", edits=True),
    area("targets/other/", edits=True),
    area("plan/"),
    area("plan/<pk>/", pk="{plan}"),
    area("plan/explain/", query="figure=inventory.base"),
    area("plan/compare/"),
    route("areas/<code>/plan/scenario/<action>/", NOBODY, EDITORS, action="copy"),
    area("plan/newer/", edits=True),
    area("plan/adopt/", edits=True),
    area("measures/"),
    area("measures/catalogue/"),
    route("areas/<code>/measures/add/", NOBODY, EDITORS),
    area("measures/edit/<measure_id>/", edits=True, measure_id="none"),
    route("areas/<code>/measures/edit/<measure_id>/remove/", NOBODY, EDITORS, measure_id="none"),
    area("renewables/", edits=True),
    area("renewables/demand/", edits=True),
    area("renewables/additions/", edits=True),
    area("renewables/goal/", edits=True),
    area("renewables/sites/", edits=True),
    area("renewables/heat/", edits=True),
    area("renewables/biomass/", edits=True),
    area("renewables/partners/", edits=True),
    area("progress/"),
    area("progress/indicators/", edits=True),
    area("progress/explain/", query="figure=follow_up.actual&year=2020"),
    area("downloads/"),
    route("areas/<code>/downloads/new/<format_id>/", NOBODY, STAFF, format_id="xlsx"),
    area("downloads/<export_id>/", export_id="{export}"),
    area("public-page/"),
    area("public-page/preview/"),
    area("public-page/files/"),
    route("areas/<code>/public-page/publish/", NOBODY, EDITORS),
    route("areas/<code>/public-page/withdraw/", NOBODY, EDITORS),
    route("public/<code>/", ANYONE),
    route("public/<code>/", NOBODY, code="01203"),  # it has published nothing
    route("public/<code>/<name>.csv", ANYONE, name="emissions"),
    # Submissions and roll-ups
    area("submissions/"),
    area("submissions/<number>/", edits=True, number="{submission}", form={"action": "withdraw"}),
    route("areas/<code>/submissions/<number>/", PREFECTURE, PREFECTURE, code="01", number="{submission}"),
    route("areas/<code>/submissions/<number>/", NOBODY, NOBODY, code="01204", number="{submission}"),
    route("areas/<code>/submissions/new/<subject>/", EDITORS, EDITORS),
    area("peers/"),
    area("groups/"),
    route("areas/<code>/groups/new/", EDITORS, EDITORS),
    route("areas/<code>/groups/<group>/edit/", EDITORS, EDITORS),
    route("areas/<code>/groups/<group>/share/<subject>/", EDITORS, EDITORS),
    area("groups/<group>/"),
    route("areas/<code>/groups/<group>/", NOBODY, code="01204"),
    area("groups/<group>/members/", edits=True),
    area("groups/<group>/municipalities/"),
    area("groups/<group>/targets/"),
    route("areas/<code>/rollup/", PREFECTURE, code="01"),
    route("areas/<code>/rollup/municipalities/", PREFECTURE, code="01"),
    route("areas/<code>/rollup/municipalities/", PREFECTURE, code="01", query="of=01202"),
    route("areas/<code>/rollup/targets/", PREFECTURE, code="01"),
    route("areas/<code>/rollup/difference/", PREFECTURE, code="01"),
    area("nation/"),
    route("areas/<code>/nation/", ADMIN, query="submissions=1"),
    area("nation/municipalities/"),
    area("nation/targets/"),
]

ADMIN_SITE = [
    route("admin/", FACTORS),
    route("admin/login/", ANYONE, ANYONE),
    route("admin/logout/", NOBODY, FACTORS),
    route("admin/password_change/", FACTORS, FACTORS),
    route("admin/password_change/done/", FACTORS),
    route("admin/jsi18n/", FACTORS),
    route("admin/autocomplete/", ADMIN, query="app_label=areas&model_name=membership&field_name=area"),
    route("admin/r/<content_type_id>/<object_id>/", FACTORS, content_type_id="{upload_type}", object_id="{upload}"),
    route("admin/^(?P<app_label>)/$", ADMIN, address="admin/auth/"),
    route("admin/(?P<url>)$", NOBODY, address="admin/nothing/"),
    route("admin/auth/user/<id>/password/", ADMIN, ADMIN, id="{user}"),
    *admin("auth/user", "{user}", add=ADMIN, change=ADMIN),
    *admin("areas/area", "01202", change=ADMIN),
    *admin("areas/codechange", "{code_change}", add=ADMIN, change=ADMIN, delete=ADMIN),
    *admin("factors/edition", "{draft_edition}", FACTORS, change=FACTORS),  # only redirects
    *admin("knox/authtoken", "{token}", delete=ADMIN),
]

WITH_AN_AREA = SIGNED_IN - {"factors"}
API = [
    route("api/docs/", ANYONE),
    route("api/schema/", ANYONE),
    route("^api/", NOBODY, address="api/nothing/"),
    api("me/", SIGNED_IN),
    api("areas/", SIGNED_IN),
    api("areas/<code>/", SIGNED_IN),
    api("sectors/", SIGNED_IN),
    api("methods/", SIGNED_IN),
    api("indicators/", SIGNED_IN),
    api("options/", SIGNED_IN),
    api("factors/", SIGNED_IN),
    api("factor-editions/", SIGNED_IN, FACTORS),
    api("factor-editions/<id>/", FACTORS, FACTORS, id="{draft_edition}"),
    api("factor-editions/<id>/", SIGNED_IN, FACTORS, id="{edition}"),
    api("factor-editions/<id>/factors/", FACTORS, FACTORS, id="{draft_edition}"),
    api("factor-editions/<id>/differences/", FACTORS, id="{edition}"),
    api("factor-editions/<id>/publish/", NOBODY, FACTORS, id="{draft_edition}"),
    api("areas/<code>/activity/", STAFF, EDITORS),
    api("reference/activity/", ADMIN, ADMIN),
    api("areas/<code>/uploads/", EDITORS, EDITORS),
    api("reference/uploads/", ADMIN, ADMIN),
    api("uploads/<id>/", EDITORS, EDITORS, id="{upload}"),
    api("uploads/<id>/changes/", EDITORS, id="{upload}"),
    api("uploads/<id>/apply/", NOBODY, EDITORS, id="{upload}"),
    api("jobs/", SIGNED_IN),
    api("jobs/<id>/", STAFF, id="{job}"),
    api("areas/<code>/inventory/", STAFF),
    api("areas/<code>/inventory/settings/", STAFF, EDITORS),
    api("areas/<code>/runs/", STAFF, EDITORS),
    api("runs/", SIGNED_IN, ADMIN),
    api("runs/<id>/", STAFF, id="{run}"),
    api("areas/<code>/results/", STAFF),
    api("areas/<code>/results/explanation/", STAFF, query="year=2013"),
    api("results/", SIGNED_IN),
    api("areas/<code>/bau/", STAFF),
    api("areas/<code>/outlook/", STAFF),
    api("areas/<code>/plans/", STAFF, EDITORS),
    api("plans/<id>/", STAFF, EDITORS, id="{draft}"),
    api("plans/<id>/figures/", STAFF, id="{plan}"),
    api("plans/<id>/figures/explanation/", STAFF, id="{plan}", query="figure=inventory.base"),
    api("plans/<id>/progress/", STAFF, id="{plan}"),
    api("plans/<id>/refresh/", NOBODY, EDITORS, id="{draft}"),
    api("plans/<id>/adopt/", NOBODY, EDITORS, id="{draft}"),
    api("areas/<code>/submissions/", STAFF, EDITORS),
    api("submissions/", SIGNED_IN),
    api("submissions/<id>/", STAFF | PREFECTURE, id="{submission}"),
    api("submissions/<id>/accept/", NOBODY, PREFECTURE, id="{submission}"),
    api("submissions/<id>/return/", NOBODY, PREFECTURE, id="{submission}"),
    api("submissions/<id>/withdraw/", NOBODY, EDITORS, id="{submission}"),
    api("prefectures/<code>/emissions/", PREFECTURE, code="01"),
    api("prefectures/<code>/emissions/by-year/", PREFECTURE, code="01"),
    api("prefectures/<code>/targets/", PREFECTURE, code="01"),
    api("prefectures/<code>/reconciliation/", PREFECTURE, code="01"),
    api("groups/", SIGNED_IN),
    api("groups/<id>/", STAFF, id="{group}"),
    api("groups/<id>/emissions/", STAFF, id="{group}"),
    api("groups/<id>/emissions/by-year/", STAFF, id="{group}"),
    api("groups/<id>/targets/", STAFF, id="{group}"),
    api("nations/<code>/emissions/", WITH_AN_AREA, code="00"),
    api("nations/<code>/emissions/by-year/", WITH_AN_AREA, code="00"),
    api("nations/<code>/targets/", WITH_AN_AREA, code="00"),
    api("nations/<code>/targets/", ADMIN, code="00", query="with_submissions=true"),
    api("areas/<code>/peers/", STAFF),
]

ROUTES = [*SITE, *ADMIN_SITE, *API]

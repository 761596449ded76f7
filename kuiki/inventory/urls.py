from django.urls import path

from kuiki.inventory.deriving import urls as deriving
from kuiki.inventory.editions import urls as editions
from kuiki.inventory.entry import urls as entry
from kuiki.inventory.imports import urls as imports
from kuiki.inventory.views import analysis, checks, explain, ministry, national_fugitive, overview, runs

app_name = "inventory"
urlpatterns = [
    *entry.urlpatterns,
    *imports.urlpatterns,
    *editions.urlpatterns,
    *deriving.urlpatterns,
    path("areas/<str:code>/inventory/", overview.overview, name="overview"),
    path("areas/<str:code>/inventory/explain/", explain.explain, name="explain"),
    path("areas/<str:code>/inventory/ministry/", ministry.ministry, name="ministry"),
    path("areas/<str:code>/inventory/update/", runs.update, name="update"),
    path("areas/<str:code>/inventory/runs/", runs.earlier_runs, name="runs"),
    path("areas/<str:code>/inventory/checks/", checks.checks, name="checks"),
    path("areas/<str:code>/inventory/explain/<slug:name>/", analysis.explain_cell, name="explain_cell"),
    *(path(f"areas/<str:code>/inventory/{name}/", analysis.analysis, {"name": name}, name) for name in analysis.PAGES),
    path("national/fugitive/", national_fugitive.national_fugitive, name="national_fugitive"),
]

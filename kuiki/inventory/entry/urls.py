"""Part of the inventory's namespace."""

from django.urls import path

from kuiki.inventory.entry.views import catalogue, data, history, method, sector, values

urlpatterns = [
    path("methods/", catalogue.methods, name="methods"),
    path("areas/<str:code>/data/", data.data, name="data"),
    path("areas/<str:code>/data/settings/", data.settings, name="settings"),
    path("areas/<str:code>/data/year/", data.year, name="year"),
    path("areas/<str:code>/data/changes/", history.changes, name="changes"),
    path("areas/<str:code>/data/changes/<int:number>/", history.change, name="change"),
    path("areas/<str:code>/data/changes/choices/<int:number>/", history.undo_choice, name="undo_choice"),
    path("areas/<str:code>/data/values/<str:indicator>/", values.values, name="values"),
    path("areas/<str:code>/data/values/<str:indicator>/history/", history.history, name="value_history"),
    path("areas/<str:code>/data/sectors/<str:sector>/", sector.sector, name="sector"),
    path("areas/<str:code>/data/sectors/<str:sector>/<str:method>/", method.method, name="method"),
]

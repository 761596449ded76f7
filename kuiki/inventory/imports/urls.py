"""Part of the inventory's namespace."""

from django.urls import path

from kuiki.inventory.imports import views

urlpatterns = [
    path("reference/", views.reference, name="reference"),
    path("areas/<str:code>/upload/", views.upload, name="upload"),
    path("areas/<str:code>/templates/", views.templates, name="templates"),
    path("areas/<str:code>/templates/<str:sector>/<str:method>/", views.template, name="template"),
    path("uploads/<uuid:upload_id>/", views.review, name="upload_review"),
    path("uploads/<uuid:upload_id>/columns/", views.mapping, name="upload_mapping"),
    path("imports/<int:number>/file/", views.original, name="import_file"),
    path("imports/<int:number>/undo/", views.undo, name="import_undo"),
]

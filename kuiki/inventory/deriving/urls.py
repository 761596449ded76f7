from django.urls import path

from kuiki.inventory.deriving import views

urlpatterns = [
    path("areas/<str:code>/factors/own/", views.own_factor, name="own_factor"),
    path("areas/<str:code>/factors/derive/", views.for_area, name="derivations"),
    path("factors/editions/<int:edition_id>/derive/", views.for_draft, name="draft_derivations"),
]

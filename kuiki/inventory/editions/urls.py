from django.urls import path

from kuiki.inventory.editions import views

urlpatterns = [
    path("areas/<str:code>/inventory/edition/", views.edition, name="edition"),
    path("factors/editions/<int:edition_id>/effect/", views.effect, name="edition_effect"),
]

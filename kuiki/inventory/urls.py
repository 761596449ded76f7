from django.urls import path

from kuiki.inventory import national_views

app_name = "inventory"
urlpatterns = [
    path("national/fugitive/", national_views.national_fugitive, name="national_fugitive"),
]

from django.urls import path

from kuiki.plans.reports import views

app_name = "reports"
urlpatterns = [
    path("areas/<str:code>/downloads/", views.downloads, name="downloads"),
    path("areas/<str:code>/downloads/new/<slug:format_id>/", views.make, name="make"),
    path("areas/<str:code>/downloads/<uuid:export_id>/", views.file, name="file"),
]

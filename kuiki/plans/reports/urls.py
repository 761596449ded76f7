from django.urls import path

from kuiki.plans.reports import views
from kuiki.plans.reports.public import views as public

app_name = "reports"
urlpatterns = [
    path("areas/<str:code>/downloads/", views.downloads, name="downloads"),
    path("areas/<str:code>/downloads/new/<slug:format_id>/", views.make, name="make"),
    path("areas/<str:code>/downloads/<uuid:export_id>/", views.file, name="file"),
    path("areas/<str:code>/public-page/", public.settings_page, name="publishing"),
    path("areas/<str:code>/public-page/preview/", public.preview, name="preview"),
    path("areas/<str:code>/public-page/publish/", public.publish, name="publish"),
    path("areas/<str:code>/public-page/withdraw/", public.withdraw, name="withdraw"),
    path("areas/<str:code>/public-page/files/", public.files, name="public_files"),
    path("public/<slug:code>/", public.page, name="public"),
    path("public/<slug:code>/<slug:name>.csv", public.data, name="public_data"),
]

from django.contrib import admin
from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.i18n import set_language

urlpatterns = [
    path("", include("kuiki.areas.urls")),
    path("", include("kuiki.jobs.urls")),
    path("", include("kuiki.factors.urls")),
    path("", include("kuiki.inventory.urls")),
    path("", include("kuiki.plans.urls")),
    path("", include("kuiki.plans.reports.urls")),
    path("", include("kuiki.rollup.urls")),
    path("", include("kuiki.api.urls")),
    path("language/", login_not_required(set_language), name="set_language"),
    path("admin/", admin.site.urls),
]

from django.urls import include, path, re_path

from kuiki.api import pages

app_name = "api"
urlpatterns = [
    path("tokens/", pages.token_list, name="tokens"),
    path("tokens/<slug:digest>/revoke/", pages.revoke, name="revoke_token"),
    path("api/docs/", pages.documentation, name="documentation"),
    path("api/schema/", pages.Schema.as_view(), name="schema"),
    path("api/v1/", include("kuiki.api.v1.urls")),
    re_path("^api/", pages.Unknown.as_view(), name="unknown"),
]

from django.urls import path

from kuiki.factors.views import editions, library, rows

app_name = "factors"
urlpatterns = [
    path("factors/", library.factor_list, name="list"),
    path("factors/factor/", library.factor, name="factor"),
    path("factors/editions/", editions.edition_list, name="editions"),
    path("factors/editions/<int:edition_id>/", rows.edition_rows, name="edition"),
    path("factors/editions/<int:edition_id>/row/", rows.row, name="row"),
    path("factors/editions/<int:edition_id>/supplier/", rows.supplier, name="supplier"),
    path("factors/editions/<int:edition_id>/upload/", rows.upload, name="upload"),
    path("factors/editions/<int:edition_id>/difference/", editions.difference, name="difference"),
    path("factors/editions/<int:edition_id>/history/", editions.history, name="history"),
    path("factors/editions/<int:edition_id>/settings/", editions.settings, name="settings"),
    path("factors/editions/<int:edition_id>/bring-in/", editions.bring_in, name="bring_in"),
    path("factors/editions/<int:edition_id>/publish/", editions.publish, name="publish"),
]

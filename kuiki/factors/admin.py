from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from kuiki.factors.models import Edition


@admin.register(Edition)
class EditionAdmin(admin.ModelAdmin):
    """Leads to the editions' own pages, which check every change. Nothing is written here."""

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("factors:editions")

    def change_view(self, request: HttpRequest, object_id: str, *others: Any, **more: Any) -> HttpResponse:
        return redirect("factors:edition", get_object_or_404(Edition, pk=object_id if object_id.isdecimal() else 0).pk)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

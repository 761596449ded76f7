from typing import Any

import knox.admin  # noqa: F401
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from knox.models import AuthToken

from kuiki.api.tokens import details_of

# knox's own page would make tokens in another person's name, and ones that never expire.
admin.site.unregister(AuthToken)


@admin.register(AuthToken)
class TokenAdmin(admin.ModelAdmin):
    """An administrator sees everyone's tokens, and revokes one by deleting it."""

    list_display = fields = ("user", "name", "token_key", "is_read_only", "created", "expiry")
    list_select_related = ["user", "details"]
    search_fields = ["user__username", "token_key"]
    ordering = ["-created"]

    @admin.display(description=_("What it is for"))
    def name(self, token: AuthToken) -> str:
        return details_of(token).name

    @admin.display(description=_("Read only"), boolean=True)
    def is_read_only(self, token: AuthToken) -> bool:
        return details_of(token).is_read_only

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

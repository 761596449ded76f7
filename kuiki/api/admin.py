from datetime import date
from typing import Any

import knox.admin  # noqa: F401
from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from knox.models import AuthToken

from kuiki.api.tokens import details_of

# knox's own page would make tokens in another person's name, and ones that never expire.
admin.site.unregister(AuthToken)
# knox has no translations.
AuthToken._meta.app_config.verbose_name = "API"
AuthToken._meta.verbose_name = AuthToken._meta.verbose_name_plural = _("API tokens")


@admin.register(AuthToken)
class TokenAdmin(admin.ModelAdmin):
    """An administrator sees everyone's tokens, and revokes one by deleting it."""

    list_display = fields = ("holder", "name", "beginning", "is_read_only", "made_on", "expires")
    list_select_related = ["user", "details"]
    search_fields = ["user__username", "token_key"]
    ordering = ["-created"]

    @admin.display(description=_("user"), ordering="user__username")
    def holder(self, token: AuthToken) -> str:
        return token.user.username

    @admin.display(description=_("Begins with"))
    def beginning(self, token: AuthToken) -> str:
        return token.token_key

    @admin.display(description=pgettext_lazy("token", "Made on"), ordering="created")
    def made_on(self, token: AuthToken) -> date:
        return timezone.localdate(token.created)

    @admin.display(description=pgettext_lazy("token", "Expires"), ordering="expiry")
    def expires(self, token: AuthToken) -> date | None:
        return token.expiry and timezone.localdate(token.expiry)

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

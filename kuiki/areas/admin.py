from http import HTTPStatus
from typing import Any

from axes.utils import reset as unlock
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group, User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from kuiki.areas.accounts import update_admin_access
from kuiki.areas.models import Area, CodeChange, Membership

admin.site.site_header = admin.site.site_title = _("Kuiki administration")
# Deleting many rows at once would pass the audit log by.
admin.site.disable_action("delete_selected")
# Roles take the place of Django's groups and permissions.
admin.site.unregister([Group, User])


@admin.register(Area)
class AreaAdmin(admin.ModelAdmin):
    """Names and classes can be corrected here. Areas are added on the area list, which checks the code."""

    list_display = ["code", "name", "kind", "area_class", "parent"]
    list_filter = ["kind", "area_class", "is_sample"]
    list_select_related = ["parent"]
    search_fields = ["code", "name", "name_kana", "name_en"]
    readonly_fields = ["code", "kind", "parent", "is_sample", "has_statistics", "municipality_count"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(CodeChange)
class CodeChangeAdmin(admin.ModelAdmin):
    list_display = ["old_code", "old_name", "new_code", "effective"]
    search_fields = ["old_code", "old_name", "new_code"]


class MembershipInline(admin.StackedInline):
    model = Membership
    autocomplete_fields = ["area"]
    extra = 1


@admin.register(User)
class StaffAdmin(UserAdmin):
    inlines = [MembershipInline]
    list_display = ["username", "last_name", "first_name", "roles", "is_active", "last_login"]
    list_filter = ["memberships__role", "is_active"]
    search_fields = ["username", "last_name", "first_name", "memberships__area__name", "memberships__area__code"]
    readonly_fields = ["last_login"]
    fieldsets = [(None, {"fields": ["username", "password", "last_name", "first_name", "is_active", "last_login"]})]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).prefetch_related("memberships__area")

    @admin.display(description=_("roles"))
    def roles(self, user: User) -> str:
        return ", ".join(map(str, user.memberships.all()))

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        update_admin_access(form.instance)

    def user_change_password(self, request: HttpRequest, id: str, form_url: str = "") -> HttpResponse:
        response = super().user_change_password(request, id, form_url)
        if request.method == "POST" and response.status_code == HTTPStatus.FOUND:
            # Whoever asks for a new password has usually been locked out first.
            unlock(username=User.objects.get(pk=id).username)
        return response

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        # History names who changed each value, so someone who leaves is made inactive instead.
        return False

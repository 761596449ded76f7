from typing import Any

from django.contrib.auth.backends import ModelBackend

from kuiki.areas.access import can_manage_factors, is_admin


class RoleBackend(ModelBackend):
    """Passwords as usual. In the admin site, an administrator may do anything and a factor administrator factors."""

    def has_module_perms(self, user_obj: Any, app_label: str) -> bool:
        return can_manage_factors(user_obj) if app_label == "factors" else is_admin(user_obj)

    def has_perm(self, user_obj: Any, perm: str, obj: Any = None) -> bool:
        return self.has_module_perms(user_obj, perm.partition(".")[0])

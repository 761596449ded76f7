from typing import Any

from django.http import HttpRequest

from kuiki.areas import access
from kuiki.areas.models import Kind


def area_and_roles(request: HttpRequest) -> dict[str, Any]:
    """What the header and the navigation need on every page."""
    user = getattr(request, "user", None)
    if user is None or not user.is_authenticated:
        return {}
    area = getattr(request, "area", None)
    return {
        "area": area,
        "area_is_prefecture": area is not None and area.kind == Kind.PREFECTURE,
        "area_is_municipality": area is not None and area.kind == Kind.MUNICIPALITY,
        "can_edit": area is not None and access.can_edit(user, area),
        "can_load_reference": access.can_load_reference(user),
        "can_manage_factors": access.can_manage_factors(user),
        "can_switch_area": access.is_admin(user) or len(access.own_area_codes(user)) > 1,
        "is_admin": access.is_admin(user),
    }

"""Who may see and change what. Every view, queryset and API route asks here."""

from collections.abc import Callable, Collection
from functools import wraps
from typing import TYPE_CHECKING, Any, Self, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from kuiki.areas.models import AREA_ROLES, Area, Kind, Membership, Role

if TYPE_CHECKING:
    from django.contrib.auth.models import AbstractBaseUser, AnonymousUser

    Person = AbstractBaseUser | AnonymousUser

EDITING_ROLES = (Role.EDITOR, Role.PREFECTURE)
View = Callable[..., HttpResponseBase]
Row = TypeVar("Row", bound=models.Model)


def roles_of(user: "Person") -> frozenset[tuple[str, str | None]]:
    """Pairs of role and area code. They are read once for each user object, which is once a request."""
    if not user.is_active:
        return frozenset()
    if "_roles" not in vars(user):
        roles: set[tuple[str, str | None]] = set(
            Membership.objects.filter(user_id=user.pk).values_list("role", "area_id")
        )
        if getattr(user, "is_superuser", False):
            roles.add((Role.ADMIN, None))
        vars(user)["_roles"] = frozenset(roles)
    return vars(user)["_roles"]


def forget_roles(user: "Person") -> None:
    vars(user).pop("_roles", None)


def own_area_codes(user: "Person", roles: Collection[str] = AREA_ROLES) -> set[str]:
    return {code for role, code in roles_of(user) if role in roles and code}


def is_admin(user: "Person") -> bool:
    return (Role.ADMIN, None) in roles_of(user)


def can_view_private(user: "Person", area: Area) -> bool:
    """An area's own values and drafts are for its own staff. Its prefecture does not see them."""
    return is_admin(user) or area.code in own_area_codes(user)


def can_edit(user: "Person", area: Area) -> bool:
    return is_admin(user) or area.code in own_area_codes(user, EDITING_ROLES)


def can_load_reference(user: "Person") -> bool:
    """Reference statistics change everyone's figures, so only an administrator loads them."""
    return is_admin(user)


def can_manage_factors(user: "Person") -> bool:
    return is_admin(user) or (Role.FACTORS, None) in roles_of(user)


def visible_areas(user: "Person") -> "models.QuerySet[Area]":
    """The prefectures and municipalities whose pages the user may open."""
    areas = Area.objects.filter(kind__in=[Kind.PREFECTURE, Kind.MUNICIPALITY])
    return areas if is_admin(user) else areas.filter(code__in=own_area_codes(user))


class AreaQuerySet(models.QuerySet[Row]):
    """For a model that belongs to an area. A subclass sets `area_field` when the area is further off (`plan__area`)."""

    area_field = "area"

    def restrict(self, user: "Person", *, edit: bool = False) -> Self:
        if is_admin(user):
            return self.all()
        return self.filter(**{f"{self.area_field}__in": own_area_codes(user, EDITING_ROLES if edit else AREA_ROLES)})


def show_area(request: HttpRequest, area: Area) -> None:
    """Put the area's name, navigation and sample banner on the page. `area_view` does this itself."""
    vars(request)["area"] = area


def area_view(*, edit: bool = False) -> Callable[[View], View]:
    """For a route with `<code>`: call `view(request, area, …)`, or refuse with 403.

    With `edit=False` a viewer may read, but any request that can change something (POST) still needs an editor.
    Templates get `area` and `can_edit` without the view passing them.
    """

    def decorate(view: View) -> View:
        @wraps(view)
        def checked(request: HttpRequest, code: str, **arguments: Any) -> HttpResponseBase:
            area = get_object_or_404(Area.objects.select_related("parent"), code=code)
            allowed = can_edit if edit or request.method not in ("GET", "HEAD", "OPTIONS") else can_view_private
            if not allowed(request.user, area):
                raise PermissionDenied
            show_area(request, area)
            return view(request, area, **arguments)

        return checked

    return decorate

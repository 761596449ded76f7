"""Making users and giving them roles."""

import secrets

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q

from kuiki.areas import audit
from kuiki.areas.access import can_manage_factors, forget_roles
from kuiki.areas.models import Area, Membership, Role, Topic
from kuiki.labels import Label, UserError

# No characters that look alike, because a first password is read off a screen or a slip of paper.
PASSWORD_ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789"
GRANTED = Label("{name}に権限「{role}」を付与しました。", "Gave {name} the role “{role}”.")
PASSWORD_SET = Label("{name}のパスワードを設定しました。", "Set the password of {name}.")


def random_password() -> str:
    return "-".join("".join(secrets.choice(PASSWORD_ALPHABET) for _ in range(4)) for _ in range(4))


def role_label(membership: Membership) -> Label:
    return audit.in_both(lambda: membership)


def record_new_password(user: User, by: User | None = None) -> None:
    audit.record(Topic.ACCOUNTS, PASSWORD_SET.format(name=user.username), by, about=user)


@transaction.atomic
def add_user(name: str, role: str, area: Area | None = None, password: str | None = None) -> User:
    """Give `name` a role, creating the user if need be. A new user with no password cannot sign in to the pages."""
    user = User.objects.filter(username=User.normalize_username(name)).first()
    try:
        if user is None:
            user = User(username=name)
            user.set_password(password)
            user.full_clean()
            user.save()
        if not Membership.objects.filter(user=user, role=role, area=area).exists():
            membership = Membership(user=user, role=role, area=area)
            membership.full_clean()
            membership.save()
            granted = GRANTED.format(name=user.username, role=role_label(membership))
            audit.record(Topic.ACCOUNTS, granted, area=area, about=user)
    except ValidationError as error:
        raise UserError(f"{name}: {' '.join(error.messages)}") from error
    update_admin_access(user)
    return user


def update_admin_access(user: User) -> None:
    """Django's admin site opens for `is_staff`, which follows from the roles."""
    forget_roles(user)
    user.is_staff = can_manage_factors(user)
    user.save(update_fields=["is_staff"])


def create_first_administrator() -> tuple[str, str] | None:
    """The name and password of a new administrator, or None if there is one who can sign in."""
    administrators = User.objects.filter(Q(is_superuser=True) | Q(memberships__role=Role.ADMIN), is_active=True)
    if any(user.has_usable_password() for user in administrators):
        return None
    name = "admin"
    while User.objects.filter(username=name).exists():
        name = f"admin-{secrets.token_hex(2)}"
    password = random_password()
    add_user(name, Role.ADMIN, password=password)
    return name, password

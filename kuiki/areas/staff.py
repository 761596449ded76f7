"""Inviting staff, new passwords and handing over, with no mail server: the administrator passes on a one-time link."""

from collections.abc import Iterable
from typing import Any

from axes.utils import reset as unlock
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from knox.models import AuthToken

from kuiki.areas import audit
from kuiki.areas.accounts import add_user, role_label, update_admin_access
from kuiki.areas.models import Area, Kind, Membership, Role, Topic
from kuiki.labels import Label, UserError

TAKEN = Label(
    "ユーザー名「{name}」はすでに使われています。同じ人なら、その職員のページで権限を追加してください。",
    "The user name “{name}” is taken. If it is the same person, add the role on their page.",
)
NOT_ONESELF = Label(
    "自分自身にはこの操作はできません。ほかの管理者に依頼してください。",
    "You cannot do this to your own account. Ask another administrator.",
)
IS_SUSPENDED = Label(
    "{name}は利用停止中です。先に職員のページで利用を再開してください。",
    "{name} is suspended. Reinstate the account on its page first.",
)
BOTH_SIDES = Label("後任者と前任者に同じ人が選ばれています。", "The successor is also among those who leave.")
RESET = Label(
    "{name}のパスワードを無効にし、設定用のリンクを発行しました。",
    "Cancelled the password of {name} and issued a link to set a new one.",
)
REMOVED = Label("{name}から権限「{role}」を外しました。", "Took the role “{role}” from {name}.")
SUSPENDED = Label("{name}の利用を停止しました。", "Suspended {name}.")
REINSTATED = Label("{name}の利用を再開しました。", "Reinstated {name}.")
HANDED_OVER = Label("担当を{name}に引き継ぎました。{note}", "Handed over to {name}. {note}")


def password_path(user: User) -> str:
    """Valid until the password is set or cancelled again, for PASSWORD_RESET_TIMEOUT at most. It is stored nowhere."""
    key = urlsafe_base64_encode(str(user.pk).encode())
    return reverse("areas:set_password", args=[key, default_token_generator.make_token(user)])


def is_invited(user: User) -> bool:
    return user.is_active and user.last_login is None and not user.has_usable_password()


def _take_turns() -> None:
    """So that a form sent twice at once finds its first copy done."""
    list(User.objects.order_by("pk").select_for_update(no_key=True).values_list("pk")[:1])


@transaction.atomic
def invite(name: str, full_name: str, role: str, area: Area | None) -> User:
    """The same invitation again changes nothing."""
    _take_turns()
    user = User.objects.filter(username__iexact=name).first()
    if user is None:
        user = add_user(name, role, area)
        user.last_name = full_name
        user.save(update_fields=["last_name"])
    elif not (is_invited(user) and user.memberships.filter(role=role, area=area).exists()):
        raise UserError(TAKEN, name=user.username)
    return user


def _refuse_oneself(user: User, by: Any) -> None:
    """This is also what keeps the last administrator from being shut out."""
    if user == by:
        raise UserError(NOT_ONESELF)


@transaction.atomic
def reset_password(user: User, by: Any) -> None:
    """The old password, its sessions and any earlier link stop working."""
    _refuse_oneself(user, by)
    if not user.is_active:
        raise UserError(IS_SUSPENDED, name=user.username)
    user.set_unusable_password()
    user.save(update_fields=["password"])
    unlock(username=user.username)
    audit.record(Topic.ACCOUNTS, RESET.format(name=user.username), by, about=user)


@transaction.atomic
def remove_role(membership: Membership, by: Any) -> None:
    user = membership.user
    if membership.role == Role.ADMIN:
        _refuse_oneself(user, by)
    if membership.delete()[0]:
        update_admin_access(user)
        sentence = REMOVED.format(name=user.username, role=role_label(membership))
        audit.record(Topic.ACCOUNTS, sentence, by, membership.area, about=user)


@transaction.atomic
def set_active(user: User, is_active: bool, by: Any) -> None:
    """History names who changed each value, so an account is suspended and never deleted."""
    _refuse_oneself(user, by)
    if user.is_active == is_active:
        return
    user.is_active = is_active
    if not is_active:
        # So that reinstating the account does not bring an old session, link or token back to life.
        user.set_unusable_password()
        AuthToken.objects.filter(user=user).delete()
    user.save(update_fields=["is_active", "password"])
    update_admin_access(user)
    audit.record(Topic.ACCOUNTS, (REINSTATED if is_active else SUSPENDED).format(name=user.username), by, about=user)


@transaction.atomic
def hand_over(
    area: Area, leaving: Iterable[User], by: Any, *, name: str, full_name: str, is_new: bool, note: str = ""
) -> User:
    """Make `name` the area's editor. Those who leave lose the area, and their account too if it was their only one."""
    _take_turns()
    role = Role.PREFECTURE if area.kind == Kind.PREFECTURE else Role.EDITOR
    had_role = area.memberships.filter(user__username=name, role=role).exists()
    successor = invite(name, full_name, role, area) if is_new else add_user(name, role, area)
    if not successor.is_active:
        raise UserError(IS_SUSPENDED, name=name)
    ending = list(area.memberships.filter(user__in=leaving))
    for membership in ending:
        if membership.user == successor:
            raise UserError(BOTH_SIDES)
        remove_role(membership, by)
        if not membership.user.memberships.exists() and not membership.user.is_superuser:
            set_active(membership.user, False, by)
    if ending or not had_role:
        audit.record(Topic.ACCOUNTS, HANDED_OVER.format(name=successor.username, note=note), by, area)
    return successor

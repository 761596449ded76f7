"""Puts into the audit log what Django and its libraries do, which they tell only by signal."""

from typing import Any

from axes.signals import user_locked_out
from django.conf import settings
from django.contrib.admin.models import LogEntry
from django.contrib.auth.models import User
from django.contrib.auth.signals import user_logged_in, user_logged_out, user_login_failed
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils import timezone

from kuiki.areas import audit
from kuiki.areas.models import Event, Topic
from kuiki.labels import Label

SIGNED_IN = Label("ログインしました。", "Signed in.")
SIGNED_OUT = Label("ログアウトしました。", "Signed out.")
FAILED = Label("{name}へのログインに失敗しました。", "A sign-in as {name} failed.")
LOCKED = Label(
    "失敗が続いたため、{name}へのログインを一時停止しました。", "Sign-in as {name} was paused after repeated failures."
)
# What was typed is not kept, because people type their password there.
NOBODY = Label("登録されていないユーザー名", "an unknown user")
IN_ADMIN = Label(
    "管理画面で{kind}「{name}」を操作しました：{change}", "In the administration pages, {kind} “{name}”: {change}"
)
DELETED = Label("削除しました。", "Deleted.")


@receiver(user_logged_in)
def signed_in(user: User, **details: Any) -> None:
    audit.record(Topic.SIGN_IN, SIGNED_IN, user, about=user)


@receiver(user_logged_out)
def signed_out(user: User | None, **details: Any) -> None:
    if user:
        audit.record(Topic.SIGN_IN, SIGNED_OUT, user, about=user)


def _naming(sentence: Label, typed: str | None) -> tuple[Label, User | None]:
    user = User.objects.filter(username=(typed or "").replace("\0", "")).first()
    return sentence.format(name=user.username if user else NOBODY), user


@receiver(user_login_failed)
def failed(credentials: dict[str, str], **details: Any) -> None:
    sentence, user = _naming(FAILED, credentials.get("username"))
    audit.record(Topic.SIGN_IN, sentence, about=user)


@receiver(user_locked_out)
def locked(username: str | None, **details: Any) -> None:
    sentence, user = _naming(LOCKED, username)
    recent = Event.objects.filter(at__gt=timezone.now() - settings.AXES_COOLOFF_TIME, text_en=sentence.en)
    if not recent.exists():
        audit.record(Topic.SIGN_IN, sentence, about=user)


@receiver(post_save, sender=LogEntry)
def changed_in_admin(instance: LogEntry, **details: Any) -> None:
    model = instance.content_type.model_class() if instance.content_type else None
    kind = audit.in_both(lambda: model._meta.verbose_name if model else "")
    change = DELETED if instance.is_deletion() else audit.in_both(instance.get_change_message)
    about = User.objects.filter(pk=instance.object_id or 0).first() if model is User else None
    sentence = IN_ADMIN.format(kind=kind, name=instance.object_repr, change=change)
    audit.record(Topic.ACCOUNTS if about else Topic.SYSTEM, sentence, instance.user, about=about)

"""Making tokens, and recognising them. Only a token's SHA-512 and its first few characters are stored."""

import re
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from knox import auth
from knox.models import AuthToken
from rest_framework.exceptions import AuthenticationFailed

from kuiki.api.models import TokenDetails
from kuiki.areas import audit
from kuiki.areas.models import Topic
from kuiki.labels import Label, UserError

MOST_TOKENS = 20
TOO_MANY = Label(
    "トークンは{most}個までです。使っていないものを失効させてください。",
    "You can have up to {most} tokens. Revoke one that is not in use.",
)
NOT_VALID = Label(
    "トークンが正しくないか、期限切れか、失効しています。「APIトークン」のページで新しく作成してください。",
    "The token is wrong, has expired or was revoked. Make a new one on the API tokens page.",
)
MADE = Label("APIトークン「{name}」を作成しました。", "Made the API token “{name}”.")
REVOKED = Label("APIトークン「{name}」を失効させました。", "Revoked the API token “{name}”.")


def tokens_of(user: Any) -> QuerySet[AuthToken]:
    return AuthToken.objects.filter(user=user, expiry__gt=timezone.now()).select_related("details").order_by("-created")


@transaction.atomic
def make_token(user: Any, name: str, *, days: int, is_read_only: bool) -> str:
    """The token itself, which cannot be had again."""
    if tokens_of(user).count() >= MOST_TOKENS:
        raise UserError(TOO_MANY, most=MOST_TOKENS)
    stored, token = AuthToken.objects.create(user, timedelta(days=days))
    TokenDetails.objects.create(token=stored, name=name, is_read_only=is_read_only)
    audit.record(Topic.ACCOUNTS, MADE.format(name=name), user, about=user)
    return token


@transaction.atomic
def revoke(token: AuthToken) -> None:
    audit.record(Topic.ACCOUNTS, REVOKED.format(name=details_of(token).name), about=token.user)
    token.delete()


def details_of(token: AuthToken) -> TokenDetails:
    return getattr(token, "details", None) or TokenDetails(name="kuiki adduser", is_read_only=False)


class TokenAuthentication(auth.TokenAuthentication):
    def authenticate_credentials(self, token: bytes) -> tuple[Any, AuthToken]:
        # knox would fail on bytes that are not text.
        if not re.fullmatch(rb"[0-9a-f]+", token):
            raise AuthenticationFailed(str(NOT_VALID))
        try:
            return super().authenticate_credentials(token)
        except AuthenticationFailed:
            raise AuthenticationFailed(str(NOT_VALID)) from None

"""What KUIKI_PRODUCTION changes in the settings."""

from typing import Any

import environ
from django.core.exceptions import ImproperlyConfigured

YEAR_SECONDS = 365 * 24 * 60 * 60
MAKE_KEY = "python3 -c 'import secrets; print(secrets.token_hex(32))'"


def refuse_unsafe(env: environ.Env) -> None:
    key, hosts = env.str("KUIKI_SECRET_KEY", ""), env.list("KUIKI_ALLOWED_HOSTS", default=[])
    problems = []
    if len(key) < 50 or len(set(key)) < 5:
        problems.append(f"Set KUIKI_SECRET_KEY to at least 50 random characters ({MAKE_KEY}).")
    if not hosts or any(character in host for host in hosts for character in "*/"):
        problems.append("Set KUIKI_ALLOWED_HOSTS to the server's host names, with commas, and without * or https://.")
    if env.bool("KUIKI_DEBUG", False):
        problems.append("Unset KUIKI_DEBUG.")
    if problems:
        raise ImproperlyConfigured(" ".join(["Kuiki will not start in production like this.", *problems]))


def behind_tls_proxy() -> dict[str, Any]:
    return {
        "SECURE_PROXY_SSL_HEADER": ("HTTP_X_FORWARDED_PROTO", "https"),
        "SECURE_SSL_REDIRECT": True,
        "SECURE_HSTS_SECONDS": YEAR_SECONDS,
        "SECURE_HSTS_INCLUDE_SUBDOMAINS": True,
        "SECURE_HSTS_PRELOAD": True,
        "SESSION_COOKIE_SECURE": True,
        "CSRF_COOKIE_SECURE": True,
        "LANGUAGE_COOKIE_SECURE": True,
    }

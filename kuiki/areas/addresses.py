from ipaddress import ip_address

from django.conf import settings
from django.http import HttpRequest


def client_address(request: HttpRequest) -> str | None:
    """Each proxy appends the address that it saw to X-Forwarded-For. Whatever comes before those is hearsay."""
    forwarded = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")
    by_proxy = forwarded[-settings.PROXY_COUNT] if 0 < settings.PROXY_COUNT <= len(forwarded) else ""
    for candidate in (by_proxy, request.META.get("REMOTE_ADDR", "")):
        try:
            return str(ip_address(candidate.strip().partition("%")[0]))
        except ValueError:
            continue
    return None

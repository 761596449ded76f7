from typing import Any

from django import template
from django.template import Context

from kuiki.inventory.editions.moving import newer_edition

register = template.Library()


@register.inclusion_tag("inventory/editions/notice.html", takes_context=True)
def edition_notice(context: Context) -> dict[str, Any]:
    """Tells an area's staff of an edition that they have not moved to."""
    is_told = context["request"].resolver_match.url_name == "edition"
    return {"area": context["area"], "newer": None if is_told else newer_edition(context["area"])}

from typing import Any

from django import template
from django.template import Context
from django.utils.translation import gettext_lazy as _

from kuiki.inventory.analysis.catalogue import ANALYSES
from kuiki.inventory.entry.needs import url_for_origin
from kuiki.inventory.explaining import Lack
from kuiki.inventory.methods.registry import Method
from kuiki.ui.navigation import url_if_routed

register = template.Library()

# Each route takes the area's code. An analysis with nothing to show is folded away with FOLDED_TABS.
TABS = [
    ("inventory:overview", _("By sector")),
    ("inventory:gases", _("By gas and GPC")),
    ("inventory:energy", _("Energy use")),
    ("inventory:sinks", _("Sinks and removals")),
    ("inventory:change", _("Why it changed")),
    ("inventory:checks", _("Checks")),
]
FOLDED_TABS = [
    ("inventory:uncertainty", _("Uncertainty")),
    ("inventory:ministry", _("Against the Ministry's figures")),
    ("inventory:edition", _("Factors in use")),
    ("inventory:runs", _("Earlier calculations")),
]


@register.inclusion_tag("inventory/tabs.html", takes_context=True)
def inventory_tabs(context: Context) -> dict[str, Any]:
    inventory, path = context.get("inventory"), context["request"].path
    outline = inventory.outline if inventory else None
    empty = {f"inventory:{name}" for name in ANALYSES if outline is None or name not in outline.worth_showing}
    shown: list[tuple[str, Any, int]] = []
    folded: list[tuple[str, Any, int]] = []
    for entry in (*TABS, *FOLDED_TABS):
        name, title = entry
        if url := url_if_routed(name, context["area"].code):
            count = outline.warnings if outline and name == "inventory:checks" else 0
            is_shown = url == path or (entry in TABS and name not in empty)
            (shown if is_shown else folded).append((url, title, count))
    return {"tabs": shown, "folded": folded, "path": path}


@register.simple_tag(takes_context=True)
def entry_url(context: Context, lack: Lack, method: Method | None) -> str:
    """Where to type what is missing. A method that the area cannot choose has no page to come back to."""
    area = context["area"]
    return url_for_origin(area, lack.origin, method if method and area.kind in method.area_kinds else None)

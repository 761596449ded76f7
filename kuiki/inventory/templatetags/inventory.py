from typing import Any

from django import template
from django.template import Context
from django.utils.translation import gettext_lazy as _

from kuiki.ui.navigation import url_if_routed

register = template.Library()

# Each route takes the area's code.
TABS = [
    ("inventory:overview", _("By sector")),
    ("inventory:ministry", _("Against the Ministry's figures")),
    ("inventory:edition", _("Factors in use")),
    ("inventory:runs", _("Earlier calculations")),
]


@register.inclusion_tag("inventory/tabs.html", takes_context=True)
def inventory_tabs(context: Context) -> dict[str, Any]:
    tabs = [(url_if_routed(name, context["area"].code), title) for name, title in TABS]
    return {"tabs": [tab for tab in tabs if tab[0]], "path": context["request"].path}

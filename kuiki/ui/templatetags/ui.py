"""`{% load ui %}`: numbers, years, form fields, charts and navigation."""

from typing import Any
from uuid import uuid4

from django import template
from django.forms import BoundField
from django.template import Context

from kuiki.formulas import display
from kuiki.ui import charts, explanations, navigation

register = template.Library()


@register.filter
def number(value: Any, digits: int = 0) -> str:
    return display.format_number(value, int(digits))


@register.filter
def signed(value: Any, digits: int = 0) -> str:
    return display.format_number(value, int(digits), signed=True)


@register.filter
def significant(value: Any, figures: int = 6) -> str:
    return display.format_significant(value, int(figures))


@register.filter
def thousands(value: Any, digits: int = 0) -> str:
    """Tonnes shown under a heading in thousands of tonnes."""
    return display.format_number(value if display.is_absent(value) else float(value) / 1000, int(digits))


@register.filter
def percent(fraction: Any, digits: int = 1) -> str:
    return display.format_percent(fraction, int(digits))


@register.filter
def signed_percent(fraction: Any, digits: int = 1) -> str:
    return display.format_percent(fraction, int(digits), signed=True)


@register.filter
def fiscal_year(year: Any, style: str = "") -> str:
    return str(display.fiscal_year(int(year), era=style != "short")) if year else display.DASH


@register.simple_tag
def field(bound: BoundField, unit: object = "") -> str:
    return bound.render(context={"field": bound, "unit": unit})


@register.inclusion_tag("ui/chart.html")
def chart(figure: dict[str, Any], label: object = "") -> dict[str, Any]:
    return {
        "id": f"figure-{uuid4().hex}",
        "figure": charts.prepare(figure),
        "label": label,
        "map_style_id": charts.map_style_id(),
    }


register.simple_tag(explanations.tree, name="explanation_tree")


@register.simple_tag(takes_context=True)
def menus(context: Context) -> navigation.Menus:
    # The page for a server error is rendered without a request.
    path = getattr(context.get("request"), "path", "")
    return navigation.menus(path, context.get("area"), context.get("step"), context)

"""`{% load rollup %}`: a roll-up's ids in words, and its sortable headers."""

from typing import Any

from django import template
from django.template import Context

from kuiki.formulas.display import is_absent
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.tables import Scale
from kuiki.labels import Label
from kuiki.rollup import reconciliation, targets, words
from kuiki.rollup.snapshots import Json

register = template.Library()
WORDS = {"source": words.SOURCES, "reason": reconciliation.REASONS, "target": targets.STATUSES}


@register.filter
def word(key: str, kind: str) -> Label:
    return SECTORS[key].label if kind == "sector" else WORDS[kind][key]


@register.filter
def scaled(tonnes: Any, scale: Scale) -> str:
    return scale.text(None if is_absent(tonnes) else tonnes)


@register.filter
def coverage(counts: Json) -> Label:
    return words.COVERAGE.format(**counts)


@register.filter
def methods_used(entry: Json) -> Label:
    return words.methods_used(entry["sector"], entry["methods"])


@register.filter
def method_of(method: str, sector: str) -> Label:
    return words.method_label(sector, method)


@register.inclusion_tag("rollup/sort_header.html", takes_context=True)
def sort_header(context: Context, key: str, title: object, unit: object = "", *, text: bool = False) -> dict[str, Any]:
    """A first click puts text in order and the largest number first."""
    state = {key: "ascending", f"-{key}": "descending"}.get(context["sort"], "")
    descends = state == "ascending" or not (state or text)
    query = context["request"].GET.copy()
    query["sort"] = f"-{key}" if descends else key
    return {"title": title, "unit": unit, "state": state, "is_text": text, "query": query.urlencode()}

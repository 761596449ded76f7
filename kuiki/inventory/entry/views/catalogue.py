from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from kuiki.inventory.coverage import KINDS
from kuiki.inventory.methods.registry import METHODS, OWN_FIGURE, PUBLISHED, methods_of
from kuiki.inventory.methods.sectors import SECTORS, STANDARD_SECTORS


@require_safe
def methods(request: HttpRequest) -> HttpResponse:
    everywhere = (PUBLISHED, OWN_FIGURE)
    listed = [(each, [m for m in methods_of(each.id) if m.id not in everywhere]) for each in SECTORS.values()]
    context = {
        "kinds": [(label, [pair for pair in listed if pair[0].kind == kind]) for kind, label in KINDS.items()],
        "everywhere": [METHODS[STANDARD_SECTORS[0]][name] for name in everywhere],
    }
    return render(request, "inventory/entry/catalogue.html", context)

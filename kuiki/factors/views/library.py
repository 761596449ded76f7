"""The published factors, for everyone."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from kuiki.areas.access import own_area_codes, show_area
from kuiki.areas.models import Area
from kuiki.factors.differences import differences_of
from kuiki.factors.editions import latest_edition, table_of
from kuiki.factors.models import Edition, Factor
from kuiki.factors.table import FactorTable
from kuiki.factors.views.frame import download, found_rows, page_of


def _chosen_edition(request: HttpRequest) -> Edition:
    name = request.GET.get("edition", "").replace("\0", "")
    return get_object_or_404(Edition.objects.published(), name=name) if name else latest_edition()


def _show_own_area(request: HttpRequest) -> None:
    """Staff of one area keep its navigation, and get the links to its own factors."""
    if len(codes := own_area_codes(request.user)) == 1:
        show_area(request, Area.objects.get(code=codes.pop()))


@require_safe
def factor_list(request: HttpRequest) -> HttpResponse:
    edition = _chosen_edition(request)
    rows = found_rows(request, table_of(edition))
    _show_own_area(request)
    context = {"edition": edition, "editions": Edition.objects.published(), "page": page_of(request, rows)}
    return download(request, edition, rows) or render(request, "factors/list.html", context)


@require_safe
def factor(request: HttpRequest) -> HttpResponse:
    """One key: its rows in an edition, and what each edition did to it."""
    key, edition = request.GET.get("key", "").replace("\0", ""), _chosen_edition(request)
    editions = list(Edition.objects.published().select_related("published_by"))[::-1]
    factors = list(Factor.objects.filter(key=key, edition__in=editions).order_by("pk"))
    if not factors:
        raise Http404
    tables = [FactorTable(row.to_row(each.name) for row in factors if row.edition_id == each.pk) for each in editions]
    history = [
        (each, list(differences_of(key, before, after)))
        for each, before, after in zip(editions, [FactorTable(()), *tables], tables, strict=False)
    ]
    rows = sorted(tables[editions.index(edition)], key=lambda row: row.year_from or 0)
    _show_own_area(request)
    context = {"key": key, "edition": edition, "rows": rows, "history": history[::-1]}
    return render(request, "factors/factor.html", context | {"label": (rows or [factors[-1].to_row("")])[-1].label})

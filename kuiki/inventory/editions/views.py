from itertools import groupby
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from kuiki.areas.models import Area
from kuiki.factors.differences import differences
from kuiki.factors.editions import latest_edition, table_of
from kuiki.factors.models import Edition, EffectReport
from kuiki.factors.views.frame import edition_view, page_of, render_edition
from kuiki.inventory import runs
from kuiki.inventory.differences import shifts
from kuiki.inventory.editions import moving
from kuiki.inventory.models import Run
from kuiki.inventory.views.frame import Inventory, inventory_view
from kuiki.jobs.services import start_job
from kuiki.labels import Label, UserError
from kuiki.ui.downloads import csv_response

EVERY_YEAR = "all"
_EFFECT_COLUMNS = ("code", "name", "edition", "year", "before", "after", "relative", "largest")
NO_SUCH_YEAR = Label("新しい版を使い始める年度を選んでください。", "Choose the year from which to use the new edition.")


@edition_view()
def effect(request: HttpRequest, edition: Edition) -> HttpResponseBase:
    if request.method == "POST":
        params = {"edition": edition.pk, "version": edition.version, "back_url": request.path}
        return redirect(start_job("edition_effect", params, request.user))
    report = EffectReport.objects.filter(edition=edition).first()
    rows = [effect | {"name": Label(*effect["name"])} for effect in report.effects] if report else []
    if "csv" in request.GET:
        lines = ([row[name] for name in _EFFECT_COLUMNS] for row in rows)
        return csv_response(f"effect-{edition.name}.csv", [_EFFECT_COLUMNS, *lines])
    context = {
        "report": report,
        "is_current": report and report.version == edition.version,
        "page": page_of(request, rows),
    }
    return render_edition(request, "inventory/editions/effect.html", edition, **context)


def _first_year(text: str, offered: list[int]) -> int | None:
    if text != EVERY_YEAR and text not in map(str, offered):
        raise UserError(NO_SUCH_YEAR)
    return None if text == EVERY_YEAR else int(text)


@inventory_view
def edition(request: HttpRequest, area: Area, inventory: Inventory) -> HttpResponseBase:
    """The editions that an area uses, what the latest would change, and the move to it."""
    run = inventory.run
    offered = list(range(run.years[0] + 1, run.years[-1] + 2))
    if request.method == "POST":
        chosen = get_object_or_404(Edition.objects.published(), name=request.POST.get("edition", "").replace("\0", ""))
        if request.POST.get("run") != str(run.pk):
            raise UserError(moving.RECOMPUTED)
        moving.move(run, chosen, _first_year(request.POST.get("from", ""), offered), request.user)
        messages.success(request, _("The inventory now uses factor edition %(name)s.") % {"name": chosen})
        return redirect("inventory:edition", area.code)
    latest, by_year = latest_edition(), moving.editions_by_year(run)
    spans = [(name, list(years)) for name, years in groupby(by_year, by_year.__getitem__)]
    context: dict[str, Any] = {
        "inventory": inventory,
        "latest": latest,
        "spans": spans,
        "is_newer": run.edition != latest,
    }
    if context["is_newer"] or run.earlier_editions:
        default = str(inventory.current_year + 1) if context["is_newer"] else EVERY_YEAR
        first_year = _first_year(request.GET.get("from", default), offered)
        context |= {"offered": offered, "first_year": first_year, **_changes(request, run, latest, first_year)}
    return render(request, "inventory/editions/move.html", context)


def _changes(request: HttpRequest, run: Run, latest: Edition, first_year: int | None) -> dict[str, Any]:
    published, figures = list(Edition.objects.published()), runs.figures_of(run)
    oldest = [each for each in published if each.name in {run.edition.name, *run.earlier_editions.values()}][-1]
    in_use = oldest if run.edition == latest else run.edition
    changed = sorted(differences(table_of(in_use), table_of(latest)), key=lambda each: each.is_wording_only)
    return {
        "shifts": shifts(figures, moving.figures_after(run, latest, first_year)),
        "if_recalculated": shifts(figures, moving.figures_after(run, latest, None)) if first_year else None,
        "news": published[: published.index(in_use)],
        "in_use": in_use,
        "page": page_of(request, changed),
    }

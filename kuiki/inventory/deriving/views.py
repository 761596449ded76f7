from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from kuiki.areas.access import area_view
from kuiki.areas.models import Area
from kuiki.factors.differences import size_doubts
from kuiki.factors.editions import latest_edition, table_of
from kuiki.factors.forms import show_refusal
from kuiki.factors.models import Edition
from kuiki.factors.views.frame import edition_view
from kuiki.formulas.explanation import describe
from kuiki.inventory import observations
from kuiki.inventory.deriving import saving
from kuiki.inventory.deriving.catalogue import DERIVATIONS
from kuiki.inventory.deriving.forms import DerivationForm, OwnFactorForm
from kuiki.inventory.deriving.sheet import Answers
from kuiki.inventory.methods.carriers import ELECTRICITY_KIND
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.inventory.pins import next_pins
from kuiki.inventory.values import Value
from kuiki.labels import UserError


@area_view(edit=True)
def for_area(request: HttpRequest, area: Area) -> HttpResponseBase:
    return _derive(request, area)


@edition_view(draft_only=True)
def for_draft(request: HttpRequest, draft: Edition) -> HttpResponseBase:
    return _derive(request, draft)


def _derive(request: HttpRequest, owner: Area | Edition) -> HttpResponseBase:
    """`what` names the derivation; with none, the page lists them."""
    context: dict[str, Any] = {"draft": owner if isinstance(owner, Edition) else None}
    derivation = DERIVATIONS.get(request.GET.get("what", ""))
    if derivation is None:
        return render(request, "inventory/deriving/list.html", context | {"derivations": DERIVATIONS.values()})
    form = DerivationForm(derivation, isinstance(owner, Area), request.POST or None)
    try:
        if form.is_valid():
            given = form.cleaned_data
            data = saving.inputs_for(owner, given["year"])
            result = saving.work_out(derivation, Answers(data, given, given["source"]))
            # Only a figure that has been shown is saved.
            if request.POST.get("save") == repr(result.stored.at()):
                return _save(request, owner, result, given.get("supplier", ""))
            uses_adjusted = derivation.supply == "electricity" and data.option(ELECTRICITY_KIND) != "basic"
            context |= {"result": result, "shown": repr(result.stored.at()), "uses_adjusted": uses_adjusted}
            context |= {"explanation": describe(result.step), "was_edited": "save" in request.POST}
    except UserError as error:
        show_refusal(form, error)
    return render(request, "inventory/deriving/form.html", context | {"derivation": derivation, "form": form})


def _save(request: HttpRequest, owner: Area | Edition, result: saving.Result, supplier: str) -> HttpResponseBase:
    if isinstance(owner, Edition):
        saving.save_in_draft(result, owner, supplier, request.user)
        messages.success(request, _("The factor has been saved in the draft, with its derivation as the note."))
        return redirect("factors:difference", owner.pk)
    saving.save_for_area(result, owner, supplier, request.user)
    if supplier:
        messages.info(request, _("It counts once this supplier's share of the supply is entered under the same name."))
    return _saved(request, owner)


def _saved(request: HttpRequest, area: Area) -> HttpResponseBase:
    messages.success(request, _("Saved as this area's own factor. It is used from the next update of the inventory."))
    return redirect("inventory:update", area.code)


@area_view(edit=True)
def own_factor(request: HttpRequest, area: Area) -> HttpResponseBase:
    """A value of the area's own in place of one of the library's."""
    key, pins = request.GET.get("key", ""), next_pins(area)
    edition = pins.edition
    rows = table_of(edition).rows.get(key) or table_of(latest_edition()).rows.get(key)
    if not rows:
        raise Http404
    own = observations.own_rows(area.code).filter(indicator=OWN_FACTOR.id, breakdown=key, removed=None)
    stored = [row.value for row in observations.stored_values(own.order_by("year"))]
    if "remove" in request.POST:
        cells = [value.cell for value in stored if str(value.year) == request.POST["remove"]]
        observations.save([], area, remove=cells, user=request.user)
        return redirect(request.get_full_path())
    form = OwnFactorForm(request.POST or None, initial={"unit": rows[-1].unit})
    doubts: list[Any] = []
    try:
        if form.is_valid():
            given = form.cleaned_data
            written = (*given["value"], given["unit"], given["source"], given["note"])
            values = [Value(area.code, OWN_FACTOR.id, year, key, *written) for year in form.years]
            observations.compare(values, area)
            # A year that stays as published is still on its earlier edition.
            library = pins.factors().edition_of(form.years[0]).find(key, form.years[0], hold=True) or rows[-1]
            doubts = size_doubts(library, given["value"][0], given["unit"])
            if not doubts or "confirmed" in request.POST:
                observations.save(values, area, user=request.user, description=str(library.label))
                return _saved(request, area)
    except UserError as error:
        show_refusal(form, error)
    context = {"form": form, "rows": rows, "edition": edition, "stored": stored, "doubts": doubts}
    return render(request, "inventory/deriving/own_factor.html", context)

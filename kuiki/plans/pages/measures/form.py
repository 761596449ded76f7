"""The form of one measure."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, get_args, get_type_hints

from django import forms
from django.utils.translation import gettext as _

from kuiki.formulas import parse_unit
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.plans import measure_list
from kuiki.plans.methods.catalogue import catalogue
from kuiki.plans.methods.choices import Measure, PlanChoices
from kuiki.plans.methods.records import LONGEST_TEXT
from kuiki.plans.pages.forms import NumberField, StepForm, YearField, one_of, source_field
from kuiki.plans.pages.measures.catalogue import catalogue_value, factors_of, is_covered

if TYPE_CHECKING:
    from kuiki.plans.pages.frame import Page

COUNTED, WITH_UPTAKE = "kind=unit,rate,entered", "kind=unit,rate"
_HINTS = get_type_hints(Measure)


def _units(names: Iterable[str]) -> dict[str, object]:
    return {name: parse_unit(name).label for name in names}


def _text(label: object, value: str, **more: Any) -> forms.CharField:
    options: dict[str, Any] = {"label": label, "initial": value, "required": False, "max_length": LONGEST_TEXT}
    return forms.CharField(**options | more)


class NeededNumber(NumberField):
    """Not marked as optional, as there is no effect without it; yet a half-filled measure is still saved."""

    def __init__(self, label: object, value: float | None, **more: Any) -> None:
        super().__init__(label, value, required=True, **more)

    def validate(self, value: Any) -> None:
        if value is not None:
            super().validate(value)


class MeasureForm(StepForm):
    def __init__(self, page: "Page", data: Any, measure: Measure) -> None:
        self.measure, self.entry = measure, catalogue().get(measure.catalogue)
        super().__init__(page, data)

    def build(self) -> None:
        measure = self.measure
        kinds = {
            "unit": _("By unit: how many are introduced × the effect of one"),
            "rate": _("By saving rate: energy used × the share saved"),
            "entered": _("Enter the effect, with its source"),
            "unquantified": _("List it with no figure"),
        }
        self.add("kind", one_of(_("How the effect is worked out"), kinds, measure.kind, widget=forms.RadioSelect))
        self._by_unit()
        self._by_rate()
        self.number("uptake_from", _("Uptake now"), "%", WITH_UPTAKE, _("The share that already has it."))
        goal = None if measure.uptake_to == measure.uptake_from else measure.uptake_to
        hint = _("Only the rise counts. If the amount above is all new, enter 100 here and 0 for now.")
        self.add("uptake_to", NeededNumber(_("Uptake aimed at"), goal, help_text=hint), unit="%", when=WITH_UPTAKE)
        hint = _("A year's cut, once the measure is in full. It is saved only with a source.")
        self.number("effect", _("Effect"), "t-CO₂e", "kind=entered", hint)
        self.add("source", source_field(measure.source), when=COUNTED)
        self._about()

    def number(self, name: str, label: object, unit: object, when: str, hint: object = "") -> None:
        kind = NeededNumber if name in self._needed() else NumberField
        self.add(name, kind(label, getattr(self.measure, name), help_text=hint), unit=unit, when=when)

    def _needed(self) -> set[str]:
        values = {"unit": "unit_effect", "rate": "saving_rate"}
        lacking = {name for kind, name in values.items() if not self.entry or self.entry.kind != kind}
        return {"potential", "energy_use", "effect", *lacking}

    def _default(self, kind: str, otherwise: str) -> str:
        value = (
            catalogue_value(factors_of(self.page), self.entry)[0] if self.entry and self.entry.kind == kind else None
        )
        if value is None:
            return otherwise
        return _("Leave it empty to use the manual's value, %(value)s.") % {"value": f"{value.text} {value.unit}"}

    def _by_unit(self) -> None:
        measure, when = self.measure, "kind=unit"
        hint = _("How many there would be if everyone who could took it up.")
        self.number("potential", _("Potential number"), "", when, hint)
        units = _units(get_args(_HINTS["potential_unit"]))
        self.add("potential_unit", one_of(_("Counted in"), units, measure.potential_unit), when=when)
        hint = self._default("unit", _("A year's cut for one of them."))
        self.number("unit_effect", _("Effect of one"), "t-CO₂", when, hint)

    def _by_rate(self) -> None:
        measure, when = self.measure, "kind=rate"
        hint = _("Of all such equipment in the area, in a year. With no energy data, give its share of the sector.")
        self.number("energy_use", _("Energy that it acts on"), "", when, hint)
        units = {"%": ""} | _units(get_args(_HINTS["energy_unit"])) | {"%": _("% of the sector's emissions")}
        self.add("energy_unit", one_of(_("Unit of that energy"), units, measure.energy_unit), when=when)
        hint = self._default("rate", _("The share of its energy that one who takes it up saves."))
        self.number("saving_rate", _("Energy saving rate"), "%", when, hint)
        hint = _("In t-CO₂ for one of the unit above. For electricity, empty means the national assumption for FY2030.")
        self.number(
            "emission_factor", _("Emission factor of that energy"), "", f"{when} energy_unit=kWh,MWh,GJ,kL", hint
        )

    def _about(self) -> None:
        measure = self.measure
        self.add_heading(_("Who acts, when, and at what cost"))
        name = _text(_("Name of the measure"), measure.name, required=self.entry is None)
        name.widget.attrs["placeholder"] = str(self.entry.name) if self.entry else ""
        self.add("name", name)
        sectors = {
            key: each.label for key, each in SECTORS.items() if key == measure.sector or is_covered(self.page, key)
        }
        self.add("sector", one_of(_("Sector"), sectors, measure.sector))
        carriers = {"electricity": _("Electricity"), "fuel": _("Fuel burnt"), "any": _("All of the sector's emissions")}
        hint = _("Measures on the same emissions are compounded, so that nothing counts twice.")
        self.add("carrier", one_of(_("What it cuts"), carriers, measure.carrier, help_text=hint), when=COUNTED)
        self.add("indicator", _text(_("Name of its indicator"), measure.indicator), when="kind=unit")
        self.add("actor", _text(_("Who acts"), measure.actor, help_text=_("Such as residents, firms or the city.")))
        hint = _("Empty means the year after the current year.")
        self.add("start_year", YearField(_("Year in which it starts"), measure.start_year, help_text=hint))
        hint = _("The effect grows evenly until then. Empty means the first target year.")
        self.add("end_year", YearField(_("Year in which it is in full"), measure.end_year, help_text=hint))
        self.number("cost", _("Total cost"), parse_unit("yen").label, COUNTED)
        hint = _("For the cost per tonne. Empty counts the tonnes up to the last target year.")
        self.add(
            "lifetime", YearField(_("Years that the effect lasts"), measure.lifetime, help_text=hint), when=COUNTED
        )
        self.add("note", _text(_("Description"), measure.note, widget=forms.Textarea({"rows": 3})))

    def apply(self, choices: PlanChoices) -> PlanChoices:
        given = dict(self.cleaned_data)
        given["uptake_from"] = given["uptake_from"] or 0.0
        given["uptake_to"] = given["uptake_from"] if given["uptake_to"] is None else given["uptake_to"]
        return measure_list.with_measure(choices, replace(self.measure, **given))

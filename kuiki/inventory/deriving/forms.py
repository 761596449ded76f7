"""One form for any derivation, built from what it asks for."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from kuiki.factors.forms import AmountField, FactorValueField, YearField
from kuiki.formulas import parse_unit
from kuiki.inventory.deriving.sheet import Derivation, Fuel, FuelList, Number, Part, Pick, Readings
from kuiki.inventory.methods.carriers.fuels import name_of

SPARE_ROWS = 2
MOST_ROWS = 60
_BLANK = ("", "—")


class LimitedField(AmountField):
    def __init__(self, part: Number, required: bool) -> None:
        super().__init__(label=str(part.label), help_text=str(part.help), required=required, initial=part.initial)
        self.maximum, self.unit = part.maximum, parse_unit(part.unit).label

    def parse(self, text: str) -> float:
        number = super().parse(text)
        if self.maximum is not None and number > self.maximum:
            raise ValidationError(_("Enter %(limit)s or less."), params={"limit": f"{self.maximum:,}"})
        return number


def _select(label: Any, choices: Iterable[tuple[str, Any]], required: bool = False) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=[(key, str(text)) for key, text in choices], required=required)


def _row_fields(part: FuelList | Readings) -> dict[str, forms.Field]:
    if isinstance(part, Readings):
        return {column.id: LimitedField(column, False) for column in part.columns}
    units = [(unit, parse_unit(unit).label) for unit in part.units]
    fields = {
        "fuel": _select(_("Fuel"), [_BLANK, *((fuel, name_of(fuel)) for fuel in part.fuels)]),
        "amount": AmountField(label=_("Amount"), required=False),
        "unit": _select(_("Unit"), [_BLANK, *units] if len(units) > 1 else units),
        "heat_value": AmountField(label=_("Heat value (GJ a unit, optional)"), required=False),
        "carbon_factor": AmountField(label=_("Carbon factor (t-C/GJ, optional)"), required=False),
    }
    return {name: field for name, field in fields.items() if name != "heat_value" or len(units) > 1}


class DerivationForm(forms.Form):
    """A table has the rows that were filled in and two more, so each calculation offers new ones."""

    year = YearField(label=_("Fiscal year"))
    source = forms.CharField(label=_("Where the figures come from"), max_length=120)
    supplier = forms.CharField(label=_("Supplier"), max_length=80)

    def __init__(self, derivation: Derivation, for_area: bool, data: Any = None) -> None:
        super().__init__(data)
        self.derivation, self._rows = derivation, dict[str, list[dict[str, str]]]()
        self.fields["supplier"].required = not for_area
        if not derivation.supply:
            del self.fields["supplier"]
        elif for_area:
            self.fields["supplier"].help_text = _(
                "Leave empty to use the factor for the whole area. With a name, it applies to that supplier's share."
            )
        for part in derivation.parts:
            self._add(part)

    def _add(self, part: Part) -> None:
        if isinstance(part, Number):
            self.fields[part.id] = LimitedField(part, part.required)
        elif isinstance(part, Pick):
            self.fields[part.id] = _select(str(part.label), [_BLANK, *part.choices.items()], True)
            self.fields[part.id].help_text = str(part.help)
        else:
            typed = [name for name in _row_fields(part) if name != "unit"]
            used = [n for n in range(MOST_ROWS) if any(self.data.get(f"{part.id}-{n}-{name}") for name in typed)]
            self._rows[part.id] = []
            for number in range(min(max(used, default=0) + 1 + SPARE_ROWS, MOST_ROWS)):
                fields = _row_fields(part)
                names = {name: f"{part.id}-{number}-{name}" for name in fields}
                for name, field in fields.items():
                    field.widget.attrs["aria-label"] = f"{part.label} {number + 1}: {field.label}"
                    self.fields[names[name]] = field
                self._rows[part.id].append(names)

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        for part in self.derivation.parts:
            if isinstance(part, FuelList | Readings):
                rows = [row for names in self._rows[part.id] if (row := self._clean_row(names))]
                given[part.id] = [Fuel(**row) for row in rows] if isinstance(part, FuelList) else rows
        return given

    def _clean_row(self, names: dict[str, str]) -> dict[str, Any] | None:
        row = {name: self.cleaned_data.get(full) for name, full in names.items()}
        empty = {name for name, value in row.items() if value in (None, "")}
        if empty >= set(row) - {"unit"}:
            return None
        lacking = empty - {"heat_value", "carbon_factor"}
        for name in lacking:
            if names[name] not in self.errors:
                self.add_error(names[name], self.fields[names[name]].error_messages["required"])
        return None if lacking else row

    def sections(self) -> list[tuple[Any, list[dict[str, Any]]]]:
        """For the template: each part as one `field`, or as a table's `rows` of fields."""

        def shown(part: Part) -> dict[str, Any]:
            if part.id not in self._rows:
                return {"field": self[part.id]}
            return {"label": part.label, "rows": [[self[name] for name in row.values()] for row in self._rows[part.id]]}

        return [(title, list(map(shown, parts))) for title, parts in self.derivation.sections]


class OwnFactorForm(forms.Form):
    value = FactorValueField(label=_("Value"))
    unit = forms.CharField(label=_("Unit"), max_length=60)
    year_from = YearField(label=_("First fiscal year"))
    year_to = YearField(label=_("Last fiscal year"), required=False)
    source = forms.CharField(label=_("Source"), max_length=300)
    note = forms.CharField(label=_("Why this value is used"), max_length=1000, required=False)

    def clean(self) -> None:
        first, last = self.cleaned_data.get("year_from"), self.cleaned_data.get("year_to")
        if first and last and last < first:
            self.add_error("year_to", _("The last year cannot come before the first."))

    @property
    def years(self) -> range:
        return range(
            self.cleaned_data["year_from"], (self.cleaned_data["year_to"] or self.cleaned_data["year_from"]) + 1
        )

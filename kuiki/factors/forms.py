from dataclasses import replace
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from kuiki.factors.files.reading import parse_factor
from kuiki.factors.files.supplier_lists import NO_SUPPLY, supply_of
from kuiki.factors.models import Edition
from kuiki.factors.suppliers import KINDS, MENUS, SupplierRows
from kuiki.factors.table import NO_NOTE, PUBLICATIONS, FactorRow, FactorTable, line_of
from kuiki.labels import Label, UserError
from kuiki.sheets import CellError, parse_year

SUPPLIER_UNITS = [
    ("t-CO2/kWh", _("Electricity, in t-CO₂/kWh")),
    ("kg-CO2/kWh", _("Electricity, in kg-CO₂/kWh")),
    ("t-CO2/1000m3", _("City gas, in t-CO₂/1,000 m³")),
    ("t-CO2/GJ", _("Heat, in t-CO₂/GJ")),
]


class ParsedField(forms.CharField):
    """Typed text, read as a cell of a file would be: full-width digits, separators, eras."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off"})

    def parse(self, text: str) -> Any:
        raise NotImplementedError

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self.parse(text) if text else None
        except CellError as error:
            raise ValidationError(str(error)) from None


class YearField(ParsedField):
    def parse(self, text: str) -> int:
        return parse_year(text)


class FactorValueField(ParsedField):
    def parse(self, text: str) -> tuple[float | None, str]:
        return parse_factor(text)


class AmountField(ParsedField):
    def parse(self, text: str) -> float:
        number = parse_factor(text)[0]
        if number is None or number < 0:
            raise ValidationError(_("Enter a number, zero or more."))
        return number


def show_refusal(form: forms.BaseForm, error: UserError) -> None:
    for line in str(error).split("\n"):
        form.add_error(None, line)


class EditionForm(forms.Form):
    name = forms.CharField(label=_("Name of the edition"), max_length=50, help_text=_("For example 2026-04."))
    description = forms.CharField(
        label=_("What is new in this edition"),
        help_text=_("Municipalities read this when they decide whether to move."),
        widget=forms.Textarea(attrs={"rows": 3}),
        max_length=2000,
        required=False,
    )


class CopyForm(EditionForm):
    source = forms.ModelChoiceField(Edition.objects.published(), label=_("Edition to copy"), empty_label=None)
    field_order = ["source"]


class RowForm(forms.Form):
    key = forms.CharField(label=_("Key"), help_text=_("The name by which methods find the factor."))
    label_ja = forms.CharField(label=_("Name in Japanese"))
    label_en = forms.CharField(label=_("Name in English"), required=False)
    value = FactorValueField(label=_("Value"))
    unit = forms.CharField(label=_("Unit"))
    year_from = YearField(label=_("First fiscal year"), required=False)
    year_to = YearField(label=_("Last fiscal year"), required=False)
    hold = forms.BooleanField(label=_("A year with no value may use this one, and says so"), required=False)
    publication = forms.CharField(
        label=_("Source"), help_text=_("If you change the value, give the new value's source.")
    )
    table = forms.CharField(label=_("Table number"), required=False)
    uncertainty = AmountField(label=_("Uncertainty (%)"), required=False)
    note_ja = forms.CharField(label=_("Note in Japanese"), required=False, widget=forms.Textarea(attrs={"rows": 2}))
    note_en = forms.CharField(label=_("Note in English"), required=False, widget=forms.Textarea(attrs={"rows": 2}))

    @staticmethod
    def initial_of(row: FactorRow) -> dict[str, Any]:
        exact = row.written if row.value is None or float(row.written.replace(",", "")) == row.value else row.value
        title = PUBLICATIONS.get(row.publication, row.publication)
        return {**line_of(row), "value": exact, "hold": row.hold, "publication": str(title)}

    def clean_publication(self) -> str:
        """A publication that Kuiki knows is stored by its id, which has a title in both languages."""
        typed = self.cleaned_data["publication"]
        return next((name for name, title in PUBLICATIONS.items() if typed in (title.ja, title.en)), typed)

    def row(self) -> FactorRow:
        given = self.cleaned_data
        plain = ("key", "unit", "year_from", "year_to", "hold", "publication", "table", "uncertainty")
        return FactorRow(
            label=Label(given["label_ja"], given["label_en"] or given["label_ja"]),
            value=given["value"][0],
            notation=given["value"][1],
            note=Label(given["note_ja"] or given["note_en"], given["note_en"] or given["note_ja"]),
            **{name: given[name] for name in plain},
        )


class SupplierForm(forms.Form):
    name = forms.CharField(
        label=_("Supplier"), max_length=80, help_text=_("For the government's default value, write “default”.")
    )
    number = forms.RegexField(r"^[A-Za-z][0-9]{3,5}$", label=_("Registration number, such as A0001"), required=False)
    menu = forms.ChoiceField(label=_("Menu"), choices=list(MENUS.items()))
    year = YearField(label=_("Fiscal year"))
    unit = forms.ChoiceField(label=_("Kind of energy and unit"), choices=SUPPLIER_UNITS)
    basic = AmountField(label=_("Basic factor"), required=False)
    adjusted = AmountField(label=_("Adjusted factor"), required=False)
    source = forms.CharField(label=_("Source"), max_length=300)

    def clean(self) -> None:
        if not self.errors and all(self.cleaned_data[kind] is None for kind in KINDS):
            self.add_error("basic", _("Enter the basic factor, the adjusted factor, or both."))

    def rows(self, draft: FactorTable) -> list[FactorRow]:
        given, maker = self.cleaned_data, SupplierRows(draft)
        year, unit = given["year"], given["unit"]
        if (supply := supply_of(unit)) is None:
            raise UserError(NO_SUPPLY, unit=unit)
        values = FactorRow("", NO_NOTE, None, unit, "", year, year, publication=given["source"])
        return [
            maker.row(replace(values, value=given[kind]), supply, kind, given["name"], given["number"], given["menu"])
            for kind in KINDS
            if given[kind] is not None
        ]


class UploadForm(forms.Form):
    file = forms.FileField(label=_("CSV or Excel file"), allow_empty_file=True)
    source = forms.CharField(
        label=_("Source"),
        help_text=_("For a list of suppliers, and for new values that name no source of their own."),
        max_length=300,
        required=False,
    )
    year = YearField(
        label=_("Fiscal year"), help_text=_("For a list of suppliers that has no year column."), required=False
    )
    whole = forms.BooleanField(label=_("The file is the whole edition: delete rows that are not in it"), required=False)

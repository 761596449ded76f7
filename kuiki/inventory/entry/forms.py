from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from kuiki.factors.gases import GWP_SETS
from kuiki.inventory.entry.live import last_ended_year
from kuiki.inventory.methods.catalogue import OPTIONS, Option
from kuiki.inventory.methods.choices import Choices
from kuiki.inventory.values import FIRST_YEAR, LARGEST, LAST_YEAR, LONGEST_TEXT
from kuiki.labels import UserError
from kuiki.sheets import parse_value, parse_year


class YearField(forms.CharField):
    """Takes 2013, ２０１３年度 or H25."""

    def __init__(self, **options: Any) -> None:
        super().__init__(widget=forms.TextInput({"inputmode": "decimal", "autocomplete": "off"}), **options)

    def clean(self, value: Any) -> int | None:
        if not (text := super().clean(value)):
            return None
        try:
            year = parse_year(text)
        except UserError as error:
            raise forms.ValidationError(str(error)) from error
        if not FIRST_YEAR <= year <= LAST_YEAR:
            raise forms.ValidationError(_("This year is out of range."))
        return year


class SourceForm(forms.Form):
    source = forms.CharField(
        label=_("Source"),
        max_length=LONGEST_TEXT,
        help_text=_("The statistic or document and its year, or who gave you the figures."),
        widget=forms.TextInput({"list": "sources", "autocomplete": "off"}),
    )
    note = forms.CharField(label=_("Remark"), max_length=LONGEST_TEXT, required=False)
    uncertainty = forms.CharField(
        label=_("Uncertainty (±%)"),
        required=False,
        help_text=_("Only if the source states one."),
        widget=forms.TextInput({"inputmode": "decimal"}),
    )
    use_required_attribute = False  # emptying a cell needs no source

    def clean_uncertainty(self) -> float | None:
        try:
            typed = parse_value(self.cleaned_data["uncertainty"].removeprefix("±"))
        except UserError as error:
            raise forms.ValidationError(str(error)) from error
        if typed and not (typed.unit in ("", "%") and 0 <= typed.number < LARGEST):
            raise forms.ValidationError(_("Uncertainty is a percentage, zero or more."))
        return typed.number if typed else None


class VersionedForm(forms.Form):
    """Carries the version of the settings that the editor saw."""

    version = forms.IntegerField(widget=forms.HiddenInput, min_value=0)


class OptionsForm(VersionedForm):
    def __init__(self, options: Iterable[Option], choices: Choices, *args: Any, **more: Any) -> None:
        super().__init__(*args, **more)
        self.options, self.choices = list(options), choices
        for option in self.options:
            self.fields[option.id] = _field_for(option)
            self.initial[option.id] = choices.options.get(option.id, _default(option))

    def changes(self) -> dict[str, Any]:
        """For `change_settings`. A default is not stored."""
        chosen = {}
        for option in self.options:
            value = self.cleaned_data[option.id]
            value = value if option.multiple else str(value or "")
            chosen[option.id] = None if value == _default(option) else value
        return {"options": chosen}


def _default(option: Option) -> str | list[str]:
    return [] if option.multiple else str(option.choices[0]) if option.choices else ""


def _field_for(option: Option) -> forms.Field:
    texts: dict[str, Any] = {"label": str(option.label), "help_text": str(option.help)}
    choices = [(str(choice), str(choice.label)) for choice in option.choices]
    if option.multiple:
        return forms.MultipleChoiceField(choices=choices, widget=forms.CheckboxSelectMultiple, required=False, **texts)
    if choices:
        return forms.ChoiceField(choices=choices, widget=forms.RadioSelect if len(choices) < 5 else None, **texts)
    if option.id.endswith("_year"):
        return YearField(required=False, **texts)
    return forms.CharField(max_length=LONGEST_TEXT, required=False, **texts)


class SettingsForm(OptionsForm):
    base_year = YearField(label=_("Base year"), help_text=_("The national plan's base year is FY2013."))
    gwp_set = forms.ChoiceField(label=_("Global warming potentials"), widget=forms.RadioSelect)

    def __init__(self, choices: Choices, *args: Any, **more: Any) -> None:
        super().__init__((option for option in OPTIONS.values() if option.inventory_wide), choices, *args, **more)
        self.fields["gwp_set"].choices = [(name, str(label)) for name, label in GWP_SETS.items()]  # type: ignore[attr-defined]
        self.initial["gwp_set"] = choices.gwp_set

    def clean_base_year(self) -> int:
        year: int = self.cleaned_data["base_year"]
        if year > last_ended_year():
            raise forms.ValidationError(_("This year is out of range."))
        return year

    def changes(self) -> dict[str, Any]:
        return super().changes() | {name: self.cleaned_data[name] for name in ("base_year", "gwp_set")}


class ChoiceForm(VersionedForm):
    fallback = forms.BooleanField(
        label=_("For a year that this method cannot estimate, use the Ministry's figure or the standard method"),
        required=False,
    )


class LeaveOutForm(VersionedForm):
    reason = forms.CharField(
        label=_("Reason for leaving it out"),
        max_length=200,
        help_text=_("It appears in the table of methods. For example: there is no such activity in the area."),
    )


class YearForm(forms.Form):
    year = YearField(label=_("Fiscal year to add or check"))


class SpanForm(forms.Form):
    first = YearField(label=_("First year"), required=False)
    last = YearField(label=_("Last year"), required=False)

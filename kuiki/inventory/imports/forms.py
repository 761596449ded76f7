"""The questions that a file may raise, and the mapping step."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from kuiki.areas.models import Area, Kind
from kuiki.formulas.units import parse_unit, similar_units
from kuiki.inventory.imports.models import Upload
from kuiki.inventory.loading import area_directory
from kuiki.inventory.methods.catalogue import INDICATORS, Indicator, join_members
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.inventory.readers.mapping import Mapping, Series
from kuiki.inventory.readers.vocabulary import Target, fits, is_count, units_for
from kuiki.labels import UserError
from kuiki.sheets import parse_code, parse_year
from kuiki.sheets.codes import code_digits

_COMMON = (
    "population households shipments employees vehicles port_tonnage carbon census_population census_households "
    "population_projection electricity_demand renewable_capacity waste_collected own_emissions"
)
_MAGNITUDES = ("", "千", "万", "百万", "億")


class AnswerForm(forms.Form):
    """The question that the file raised, beside any answered before, which may be put right."""

    def __init__(self, upload: Upload, data: Any = None) -> None:
        asked, area = upload.problem.get("question"), upload.area
        guesses = {
            "year": upload.problem.get("guess"),
            "area": area and area.code,
            "prefecture": area and area.code[:2],
        }
        super().__init__(data, initial=guesses | upload.answers)
        prefectures = Area.objects.filter(kind=Kind.PREFECTURE)
        fields = {
            "year": forms.CharField(
                label=_("Which fiscal year are the figures for?"), help_text=_("For example 2019, R1 or 令和元年度.")
            ),
            "prefecture": forms.ChoiceField(
                label=_("Which prefecture are these municipalities in?"),
                choices=lambda: [("", ""), *((each.code, str(each.label)) for each in prefectures)],
            ),
            "area": forms.CharField(
                label=_("Which area are the figures for?"), help_text=_("Its code, or its name, such as 兵庫県神戸市.")
            ),
        }
        self.fields = {name: field for name, field in fields.items() if name == asked or name in upload.answers}

    def clean_year(self) -> int:
        try:
            return parse_year(self.cleaned_data["year"])
        except UserError as error:
            raise forms.ValidationError(str(error)) from None

    def clean_area(self) -> str:
        text, directory = self.cleaned_data["area"], area_directory()
        try:
            codes = [parse_code(text)] if code_digits(text) else directory.find(text)
        except UserError as error:
            raise forms.ValidationError(str(error)) from None
        if len(codes) != 1 or not directory.knows(codes[0]):
            raise forms.ValidationError(_("That is not one known area. Give its code, or add its prefecture."))
        return codes[0]


class KeysForm(forms.Form):
    """Which sheet is read, and which of its columns hold the area and the year."""

    def __init__(self, outline: dict[str, Any], data: Any = None) -> None:
        super().__init__(data, initial={"sheet": outline["sheet"], **outline["keys"]})
        self.sheet = outline["sheet"]
        if len(outline["sheets"]) > 1:
            self.fields["sheet"] = forms.ChoiceField(label=_("Sheet"), choices=[(n, n) for n in outline["sheets"]])
        labels = {
            "code": _("Column of area codes"),
            "name": _("Column of area names"),
            "prefecture": _("Column of prefectures"),
            "year": _("Column of years"),
        }
        choices = [("", _("No such column")), *outline["columns"]]
        self.fields |= {
            role: forms.ChoiceField(label=label, choices=choices, required=False) for role, label in labels.items()
        }

    def request(self) -> dict[str, Any]:
        """A mapping with no series yet. Another sheet has other columns, which are guessed anew."""
        keys = {role: key for role, key in self.cleaned_data.items() if key and role != "sheet"}
        sheet = self.cleaned_data.get("sheet", self.sheet)
        return {"sheet": sheet, "keys": keys if sheet == self.sheet else None, "series": []}


class _LongSelect(forms.Select):
    """Django renders a template for each option, which is too slow for hundreds of options in each of many rows."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        def options(pairs: Any) -> SafeString:
            rows = ((key, " selected" if key == value else "", label) for key, label in pairs)
            return format_html_join("", '<option value="{}"{}>{}</option>', rows)

        first, *groups = self.choices
        grouped = format_html_join("", '<optgroup label="{}">{}</optgroup>', ((n, options(g)) for n, g in groups))
        attributes = format_html_join("", ' {}="{}"', self.build_attrs(self.attrs, attrs).items())
        return format_html('<select name="{}"{}>{}{}</select>', name, attributes, options([first]), grouped)


def _indicator_choices() -> list[Any]:
    groups: dict[str, list[Indicator]] = {_("Often used"): [INDICATORS[name] for name in _COMMON.split()]}
    for indicator in INDICATORS.values():
        if indicator.id not in _COMMON.split() and indicator is not OWN_FACTOR:
            groups.setdefault(str(indicator.statistic.title) if indicator.statistic else "…", []).append(indicator)
    listed = [(name, [(each.id, str(each.label)) for each in group]) for name, group in groups.items()]
    return [("", _("Do not import")), *listed]


def _unit_choices(target: Target) -> Iterator[tuple[str, str]]:
    for own in units_for(target):
        scaled = [f"{size}{unit}" for unit in ("円", own) for size in _MAGNITUDES]
        units = [*similar_units(own), *(parse_unit(unit) for unit in scaled if fits(target, unit))]
        yield from {unit.label.ja: (str(unit), str(unit.label) or "1") for unit in reversed(units)}.values()


class SeriesForm(forms.Form):
    """Where one series goes. Its other fields follow from the indicator chosen."""

    def __init__(self, number: int, candidate: dict[str, Any], choices: list[Any], data: Any = None) -> None:
        self.candidate, self.series = candidate, Series(**candidate["series"])
        super().__init__(
            data, prefix=f"series{number}", initial={"indicator": self.series.indicator, "unit": self.series.unit}
        )
        self.fields["indicator"] = forms.ChoiceField(
            label=_("Import as"), choices=choices, required=False, widget=_LongSelect
        )
        self.target_indicator = INDICATORS.get(self["indicator"].value() or "")
        if self.target_indicator is None:
            return
        for place, axis in enumerate(self.target_indicator.breakdowns):
            members = [("", ""), *((str(item), str(item.label)) for item in axis.items)]
            field = forms.CharField(max_length=200) if axis.is_free else forms.ChoiceField(choices=members)
            field.label = str(axis.label)
            self.fields[f"member{place}"] = field
        self.initial.update(
            {f"member{n}": part for n, part in enumerate(self.target_indicator.split(self.series.breakdown))}
        )
        target = Target(self.target_indicator, self._breakdown())
        if not any(unit and fits(target, unit) for unit in candidate["written_unit"].split("、")):
            units = list(dict(_unit_choices(target)).items())[::-1]
            self.fields["unit"] = forms.ChoiceField(
                label=_("Unit of the figures in the file"), choices=units if is_count(target) else [("", ""), *units]
            )

    def _breakdown(self) -> str:
        return join_members(self[name].value() or "" for name in self.fields if name.startswith("member"))

    def details(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name != "indicator"]

    def chosen(self) -> Series:
        indicator, unit = self.cleaned_data["indicator"], self.cleaned_data.get("unit", "")
        return Series(self.series.column, self.series.where, indicator, self._breakdown(), unit)


class MappingForm(forms.Form):
    def __init__(self, outline: dict[str, Any], data: Any = None) -> None:
        super().__init__(data, initial={"dash": outline["dash"]})
        self.outline, choices = outline, _indicator_choices()
        self.rows = [SeriesForm(number, each, choices, data) for number, each in enumerate(outline["candidates"])]
        meanings = [("", _("As the table's notes say, else not available (NE)")), ("NO", _("There is none (NO)"))]
        self.fields["dash"] = forms.ChoiceField(label=_("What a dash (-) means"), choices=meanings, required=False)

    def clean(self) -> None:
        if not all([row.is_valid() for row in self.rows]):  # noqa: C419 (each row must collect its own errors)
            raise forms.ValidationError(_("Fill in the marked fields."))
        if not any(row.target_indicator for row in self.rows):
            raise forms.ValidationError(_("Choose at least one series to import."))

    def mapping(self) -> Mapping:
        series = [row.chosen() for row in self.rows if row.target_indicator]
        return Mapping(self.outline["sheet"], self.outline["keys"], series, self.cleaned_data["dash"])

"""Forms that read from and write to a plan's choices."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from django import forms
from django.utils.translation import gettext as _

from kuiki.formulas.display import format_significant
from kuiki.plans.methods.choices import PlanChoices
from kuiki.plans.methods.records import LONGEST_TEXT
from kuiki.plans.pages.numbers import short_year

if TYPE_CHECKING:
    from kuiki.plans.pages.frame import Page


def _plain_digits(value: Any) -> Any:
    """Staff type full-width digits and thousands separators, and ▲ for a minus."""
    if not isinstance(value, str):
        return value
    text = unicodedata.normalize("NFKC", value).strip().removesuffix("%")
    return text.translate(str.maketrans({",": None, "−": "-", "ー": "-", "▲": "-", "△": "-"}))


class NumberField(forms.FloatField):
    """A value that comes back as it was shown keeps the digits that were not shown."""

    def __init__(self, label: object, value: float | None, **more: Any) -> None:
        self.exact, shown = value, "" if value is None else format_significant(value)
        widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})
        options: dict[str, Any] = {"label": label, "initial": shown, "required": False, "widget": widget}
        super().__init__(**options | more)

    def to_python(self, value: Any) -> Any:
        return self.exact if value == self.initial else super().to_python(_plain_digits(value))


class GridFactorField(NumberField):
    """The Ministry lists factors in t-CO₂/kWh, so one that is copied as printed is a thousand times too small."""

    def __init__(self, year: int, value: float | None, **more: Any) -> None:
        super().__init__(_("Grid factor in %(year)s") % {"year": short_year(year)}, value, **more)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value is not None and 0 < value < 0.002:
            raise forms.ValidationError(_("This looks like t-CO₂/kWh. Enter it in kg: 0.000453 becomes 0.453."))


class YearField(forms.IntegerField):
    def __init__(self, label: object, value: int | None, **more: Any) -> None:
        widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off", "maxlength": 4})
        options: dict[str, Any] = {"label": label, "initial": value, "required": False, "widget": widget}
        super().__init__(**options | more)

    def to_python(self, value: Any) -> int | None:
        return super().to_python(_plain_digits(value))


def one_of(label: object, options: Mapping[Any, object], value: object, **more: Any) -> forms.ChoiceField:
    """A list to pick from; pass `widget=forms.RadioSelect` for cards."""
    chosen: dict[str, Any] = {
        "label": label,
        "choices": list(options.items()),
        "initial": value,
        "required": "" not in options,
    }
    return forms.ChoiceField(**chosen | more)


def source_field(value: str) -> forms.CharField:
    return forms.CharField(label=_("Source of these values"), initial=value, required=False, max_length=LONGEST_TEXT)


@dataclass
class Block:
    """One field, or a table of fields. With `when`, such as `kind=trend,growth`, it shows only for those values."""

    when: str = ""
    bound: forms.BoundField | None = None
    unit: object = ""
    caption: object = ""
    help: object = ""
    head: Sequence[object] = ()
    rows: list[tuple[object, list[forms.BoundField | None]]] = field(default_factory=list)


class StepForm(forms.Form):
    """`build` adds the fields from `self.chosen`; `apply` returns the choices with what was entered."""

    # The server says what is missing, in a sentence; the browser's own check would only block the save.
    use_required_attribute = False

    def __init__(self, page: "Page", data: Any = None) -> None:
        super().__init__(data)
        self.page, self.chosen = page, page.outcome.choices
        self.blocks: list[Block] = []
        self.build()

    def build(self) -> None:
        raise NotImplementedError

    def apply(self, choices: PlanChoices) -> PlanChoices:
        raise NotImplementedError

    def add(self, name: str, entry: forms.Field, *, unit: object = "", when: str = "") -> None:
        self.fields[name] = entry
        self.blocks.append(Block(when, self[name], unit))

    def add_table(self, caption: object, head: Sequence[object], *, help: object = "", when: str = "") -> Block:
        self.blocks.append(Block(when, caption=caption, help=help, head=head))
        return self.blocks[-1]

    def add_heading(self, text: object) -> None:
        self.blocks.append(Block(caption=text))

    def in_table(self, name: str, entry: forms.Field) -> forms.BoundField:
        entry.widget.attrs["aria-label"] = entry.label
        self.fields[name] = entry
        return self[name]

    def add_years(
        self, name: str, caption: object, unit: object, years: Iterable[int], values: Mapping[int, float], **more: Any
    ) -> None:
        """A number for each of `years`, and for any other year that has one."""
        table = self.add_table(caption, [_("Fiscal year"), unit], **more)
        for year in sorted({*years, *values}):
            entry = NumberField(f"{caption} {short_year(year)}", values.get(year))
            table.rows.append((short_year(year), [self.in_table(f"{name}-{year}", entry)]))

    def entered(self, name: str) -> dict[str, Any]:
        """The filled fields called `name-…`, by the rest of their names."""
        return {
            key.removeprefix(f"{name}-"): value
            for key, value in self.cleaned_data.items()
            if key.startswith(f"{name}-") and value not in (None, "")
        }

    def by_year(self, name: str) -> dict[int, float]:
        return {int(year): value for year, value in self.entered(name).items()}

    def sentences(self) -> list[str]:
        return [
            f"{self.fields[name].label}: {message}" if name in self.fields else str(message)
            for name, messages in self.errors.items()
            for message in messages
        ]


def every_five_years(after: int, until: int) -> range:
    return range(after + 5 - after % 5, until + 1, 5)

"""A plan's numbers as pages show them, each with the link to its explanation."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any

from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from kuiki.factors.gases import gwp_set_of
from kuiki.formulas import YEAR
from kuiki.formulas.display import DASH, fiscal_year, format_number, format_significant
from kuiki.inventory.tables import Scale
from kuiki.plans.methods.outcome import Figure, Notice, Outcome
from kuiki.plans.models import Plan


@dataclass(frozen=True)
class Cell:
    text: object = DASH
    url: str = ""
    unit: object = ""
    is_text: bool = False
    span: int = 1

    def html(self) -> SafeString:
        """The `td`. A template takes ten times as long over the hundreds of cells of a redraw."""
        content = format_html('<a href="{}">{}</a>', self.url, self.text) if self.url else self.text
        if self.is_text:
            return format_html('<td colspan="{}">{}</td>', self.span, content)
        return format_html('<td class="number">{}</td>', content)


@dataclass(frozen=True)
class Row:
    heading: object
    cells: Sequence[Cell]
    style: str = ""  # a class of `tr`: total, selected, group
    colour: str = ""
    remark: object = ""
    url: str = ""  # where the heading leads


@dataclass(frozen=True)
class Table:
    caption: object
    head: Sequence[object]
    rows: Sequence[Row]
    groups: Sequence[tuple[object, int]] = ()  # headings above `head`, each with the columns that it spans
    text_columns: int = 1  # the others hold numbers


@dataclass(frozen=True)
class KeyFigure:
    label: object
    cell: Cell
    remark: object = ""
    beside: Cell | None = None  # a second number, after the remark


@dataclass
class Result:
    """What a page shows of an outcome. `paths` names the figures that its CSV holds in full."""

    notices: Sequence[Notice] = ()
    figures: Sequence[KeyFigure] = ()
    chart: dict[str, Any] | None = None
    chart_label: object = ""
    tables: list[Table] = field(default_factory=list)
    paths: Sequence[str] = ()


def short_year(year: int) -> object:
    return fiscal_year(year, era=False)


class Numbers:
    """`address` is the explanation's URL up to the figure's name, for an outcome that is not the stored plan's."""

    def __init__(self, plan: Plan, outcome: Outcome, address: str | None = None) -> None:
        self.outcome = outcome
        self.address = explanation_address(plan) if address is None else address
        self.scale = Scale.suiting(outcome.at("inventory.base") or 0)

    def url(self, path: str, **place: Any) -> str:
        # Names and members are ids and years, which need no quoting.
        members = "".join([f"&{name}={member}" for name, member in place.items()])
        return f"{self.address}figure={path}{members}" if self.address else ""

    def unit(self, path: str) -> object:
        figure = self.outcome.figure(path)
        return "" if figure is None else self.scale.unit if gwp_set_of(figure.quantity) else figure.unit.label

    def cell(self, path: str, *, signed: bool = False, **place: Any) -> Cell:
        """Emissions in the area's scale, percentages to one decimal, and anything else to four figures."""
        figure = self.outcome.figure(path)
        if figure is None or not figure.has(**place):
            return Cell()
        value = figure.at(**place)
        if gwp_set_of(figure.quantity):
            text = format_number(self.scale.number(value), self.scale.digits, signed=signed)
        elif str(figure.unit) == "%":
            text = format_number(value, 1, signed=signed)
        else:
            text = format_significant(value, 4)
        return Cell(text, self.url(path, **place), "" if value is None else self.unit(path))

    def with_unit(self, path: str, **place: Any) -> Cell:
        """For a column whose rows differ in unit."""
        cell = self.cell(path, **place)
        return replace(cell, text=f"{cell.text} {cell.unit}") if cell.unit else cell

    def in_tonnes(self) -> "Numbers":
        """For numbers that staff type, which are never in thousands."""
        numbers = copy(self)
        numbers.scale = Scale.suiting(0)
        return numbers

    def series(self, path: str, years: Sequence[int] | None = None, **place: Any) -> dict[str, list[Any]]:
        """`x`, `y` and `urls` of a trace over the years; empty if the figure is not there."""
        figure = self.outcome.figure(path)
        if figure is None:
            return {"x": [], "y": []}
        line = figure.quantity.pick(**place) if place else figure.quantity
        divisor = self.scale.divisor if gwp_set_of(line) else 1
        points = [
            (year, value / divisor)
            for year, value in zip(line.axes[YEAR], line.grid.values.tolist(), strict=True)
            if years is None or year in years
        ]
        url = self.url(path, **place)
        return {
            "x": [year for year, _value in points],
            "y": [value for _year, value in points],
            "urls": [url and f"{url}&year={year}" for year, _value in points],
        }

    def csv_rows(self, paths: Sequence[str]) -> Iterator[list[object]]:
        """Unrounded, a number a row."""
        yield ["id", _("Item"), _("Fiscal year"), _("Breakdown"), _("Value"), _("Unit")]
        for path in paths:
            if figure := self.outcome.figure(path):
                yield from _figure_rows(path, figure)


def _figure_rows(path: str, figure: Figure) -> Iterator[list[object]]:
    for place, value, _key in figure.cells():
        members = [str(getattr(member, "label", member)) for name, member in place.items() if name != YEAR]
        yield [path, figure.label, place.get(YEAR), " / ".join(members), value, figure.unit.label]


def explanation_address(plan: Plan) -> str:
    return reverse("plans:explain", args=[plan.area_id]) + (f"?plan={plan.pk}&" if plan.pk else "?")

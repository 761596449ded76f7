"""The forms of the target wizard."""

from dataclasses import replace

from django import forms
from django.utils.translation import gettext as _

from kuiki.inventory.methods.sectors import SECTORS
from kuiki.plans.methods.choices import (
    NET_ZERO_YEAR,
    TOTAL,
    Backcast,
    OtherTargets,
    PlanChoices,
    PrefectureRates,
    Rates,
    Sinks,
    Target,
)
from kuiki.plans.methods.paths import LONG_TERM, WAYS
from kuiki.plans.methods.sinks import ACCOUNTING, EXPECTED
from kuiki.plans.pages.forms import NumberField, StepForm, YearField, every_five_years, one_of, source_field
from kuiki.plans.pages.numbers import short_year

USUAL_TARGET_YEARS = (2030, 2035, 2040, 2050)


class WayForm(StepForm):
    def build(self) -> None:
        chosen, is_municipality = self.chosen, self.page.area.kind == "municipality"
        ways = {way.id: way.label for way in WAYS.values() if is_municipality or not way.id.startswith("prefecture")}
        methods = {target.year: target.method for target in chosen.targets}
        table = self.add_table(
            _("Target years, and how each target is set"), [_("Fiscal year"), _("Way of setting it")]
        )
        for year in USUAL_TARGET_YEARS:
            entry = one_of(
                _("Target for %(year)s") % {"year": short_year(year)},
                {"": _("No target"), **ways},
                methods.get(year, ""),
            )
            table.rows.append((short_year(year), [self.in_table(f"way-{year}", entry)]))
        others = [year for year in chosen.target_years if year not in USUAL_TARGET_YEARS]
        table = self.add_table(_("Other target years"), [_("Fiscal year"), _("Way of setting it")])
        for number in range(max(2, len(others))):
            other, name = others[number] if number < len(others) else None, f"{_('Other target years')} {number + 1}"
            way = one_of(
                f"{name}: {_('Way of setting it')}", ways, methods.get(other or 0, "backcast_linear"), required=False
            )
            cells = [
                self.in_table(f"other_year-{number}", YearField(name, other)),
                self.in_table(f"other_way-{number}", way),
            ]
            table.rows.append(("", list(cells)))
        years = {*self.page.plan.run.years, chosen.base_year, *filter(None, [chosen.current_year])}
        years_shown = {year: short_year(year) for year in sorted(years)}
        hint = _("The manual advises FY2013. With another, the tables show FY2013 beside it.")
        self.add("base_year", one_of(_("Base year"), years_shown, chosen.base_year, help_text=hint))
        latest = {"": _("The latest with an inventory"), **years_shown}
        self.add("current_year", one_of(_("Current year"), latest, chosen.current_year or ""))

    def apply(self, choices: PlanChoices) -> PlanChoices:
        given = self.cleaned_data
        targets = [Target(int(year), way) for year, way in self.entered("way").items()]
        targets += [
            Target(year, given[f"other_way-{n}"] or "backcast_linear") for n, year in self.entered("other_year").items()
        ]
        return replace(
            choices,
            base_year=int(given["base_year"]),
            current_year=int(given["current_year"]) if given["current_year"] else None,
            targets=tuple(sorted(targets, key=lambda target: target.year)),
        )


class BackcastForm(StepForm):
    def build(self) -> None:
        goal = self.chosen.backcast
        self.add("year", YearField(_("Long-term year"), goal.year, required=True))
        hint = _("Against the base year. Net zero is 100.")
        self.add("reduction", NumberField(LONG_TERM, goal.reduction, required=True, help_text=hint), unit="%")
        years = every_five_years(self.chosen.base_year, max(NET_ZERO_YEAR, goal.year) - 1)
        hint = _("Fill in only the years that you need.")
        self.add_years(
            "waypoint", _("Waypoints of your own path"), _("Reduction (%)"), years, goal.waypoints, help=hint
        )

    def apply(self, choices: PlanChoices) -> PlanChoices:
        given = self.cleaned_data
        return replace(choices, backcast=Backcast(given["year"], given["reduction"], self.by_year("waypoint")))


class RatesForm(StepForm):
    def add_rates(self, name: str, caption: object, rates: Rates) -> None:
        years = sorted({*self.chosen.target_years, *rates})
        hint = _("A cut is positive. A sector that is left empty takes the rate of the total.")
        table = self.add_table(caption, [_("Sector"), *map(short_year, years)], help=hint)
        for sector in (TOTAL, *self.page.sectors):
            heading = _("Total") if sector == TOTAL else SECTORS[sector].label
            entries = {
                year: NumberField(f"{caption} {heading} {short_year(year)}", rates.get(year, {}).get(sector))
                for year in years
            }
            table.rows.append(
                (heading, [self.in_table(f"{name}-{year}-{sector}", entry) for year, entry in entries.items()])
            )

    def rates(self, name: str, stored: Rates) -> Rates:
        """Rates of sectors that the plan does not cover are not on the form, and stay as they are."""
        shown = (TOTAL, *self.page.sectors)
        rates = {year: {s: rate for s, rate in given.items() if s not in shown} for year, given in stored.items()}
        for key, rate in self.entered(name).items():
            year, sector = key.split("-")
            rates.setdefault(int(year), {})[sector] = rate
        return {year: given for year, given in rates.items() if given.keys() & set(shown)}


class OwnRatesForm(RatesForm):
    def build(self) -> None:
        self.add_rates("own", _("Reduction against the base year (%)"), self.chosen.own_rates)

    def apply(self, choices: PlanChoices) -> PlanChoices:
        return replace(choices, own_rates=self.rates("own", choices.own_rates))


class PrefectureForm(RatesForm):
    def build(self) -> None:
        rates = self.chosen.prefecture
        self.add("base_year", YearField(_("The prefecture's base year"), rates.base_year, required=True))
        self.add_rates("base", _("Reduction against the base year (%)"), rates.against_base)
        self.add_rates("bau", _("Reduction against BAU (%)"), rates.against_bau)
        self.add("source", source_field(rates.source))

    def apply(self, choices: PlanChoices) -> PlanChoices:
        stored, given = choices.prefecture, self.cleaned_data
        against = self.rates("base", stored.against_base), self.rates("bau", stored.against_bau)
        return replace(choices, prefecture=PrefectureRates(given["base_year"], *against, given["source"], stored.plan))


class SinksForm(StepForm):
    def build(self) -> None:
        sinks = self.chosen.sinks
        self.add("accounting", one_of(_("How sinks count"), ACCOUNTING, sinks.accounting, widget=forms.RadioSelect))
        hint = _("If all are empty, the current year's removals go on, with what measures add.")
        self.add_years("removals", EXPECTED, "t-CO₂", self.chosen.target_years, sinks.removals, help=hint)

    def apply(self, choices: PlanChoices) -> PlanChoices:
        return replace(choices, sinks=Sinks(self.cleaned_data["accounting"], self.by_year("removals")))


class OtherTargetsForm(StepForm):
    def build(self) -> None:
        other, targets = self.chosen.other, self.chosen.target_years
        past = [self.chosen.base_year, self.page.current_year]
        caption, hint = _("Reduction in final energy use"), _("Against the base year. Gaps are bridged.")
        self.add_years("energy_reductions", caption, "%", targets, other.energy_reductions, help=hint)
        hint = _("Only if the inventory's methods do not give it.")
        self.add_years("energy_use", _("Actual final energy use"), "TJ", past, other.energy_use, help=hint)
        hint = _("At constant prices, from the prefecture's municipal accounts and your general plan.")
        self.add_years(
            "gross_product", _("Gross product"), _("Million yen"), past + targets, other.gross_product, help=hint
        )
        self.add("source", source_field(other.source))

    def apply(self, choices: PlanChoices) -> PlanChoices:
        reductions, use, product = map(self.by_year, ("energy_reductions", "energy_use", "gross_product"))
        return replace(choices, other=OtherTargets(reductions, use, product, self.cleaned_data["source"]))

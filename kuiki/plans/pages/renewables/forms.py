"""The forms of the standard method, and what the advanced method's share with them."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from kuiki.formulas import Member
from kuiki.formulas.display import format_significant
from kuiki.plans.methods.choices import PlanChoices
from kuiki.plans.methods.renewables import demand, kinds, shares
from kuiki.plans.methods.renewables.choices import Renewables, renewables_of, with_renewables
from kuiki.plans.methods.renewables.supply import NATIONAL_FIELDS, POWER_FIGURES
from kuiki.plans.pages.forms import GridFactorField, NumberField, StepForm, one_of, source_field
from kuiki.plans.pages.measures.overview import years_ahead
from kuiki.plans.pages.numbers import short_year


class RenewablesForm(StepForm):
    """`lay_out` adds the fields from `self.before`; `changed` returns it with what was entered."""

    def build(self) -> None:
        self.before, self.years = renewables_of(self.chosen), years_ahead(self.page)
        self.lay_out()
        self.add("source", source_field(self.before.source))

    def lay_out(self) -> None:
        raise NotImplementedError

    def changed(self) -> Renewables:
        raise NotImplementedError

    def apply(self, choices: PlanChoices) -> PlanChoices:
        return with_renewables(choices, replace(self.changed(), source=self.cleaned_data["source"]))

    def number(self, name: str, label: object, value: float | None, default: float | None = None) -> forms.BoundField:
        """A cell of a table. `default` is what stands while it is empty."""
        entry = NumberField(label, value)
        if value is None and default is not None:
            entry.widget.attrs["placeholder"] = format_significant(default)
        return self.in_table(name, entry)

    def supply_table(self, caption: object, names: Iterable[Member], columns: dict[str, object], **more: Any) -> None:
        table = self.add_table(caption, [_("Technology"), *columns.values()], **more)
        for name in names:
            own, prefix = self.before.of(name), "heat_" if name in kinds.HEAT else ""
            cells: list[forms.BoundField | None] = []
            for key, label in columns.items():
                default = (
                    self.page.outcome.at(f"renewables.{prefix}{key}", technology=name) if key != "generation" else None
                )
                cells.append(self.number(f"{name}-{key}", f"{name.label} {label}", getattr(own, key), default))
            table.rows.append((name.label, cells))

    def with_supply(self, names: Iterable[str], keys: Iterable[str], tiers: Iterable[str] = ()) -> Renewables:
        supply = dict(self.before.supply)
        for name in names:
            given = {key: self.cleaned_data[f"{name}-{key}"] for key in keys}
            given |= {tier: self.by_year(f"{name}-{tier}") for tier in tiers}
            supply[str(name)] = replace(self.before.of(name), **given)
        return replace(self.before, supply=supply)

    def years_with(self, entered: Iterable[Iterable[int]]) -> list[int]:
        """A value typed for what is no longer a target year still counts, so it stays in sight."""
        return sorted({*self.years, *(year for values in entered for year in values)})


class ExistingForm(RenewablesForm):
    UNITS = (("existing", "MW"), ("potential", "MW"), ("capacity_factor", "%"), ("generation", "MWh"))

    def lay_out(self) -> None:
        labels = POWER_FIGURES | {"generation": _("Measured generation")}
        hint = _(
            "1 MW is 1,000 kW. A grey figure is loaded or is the manual's, and stands unless you type over it. "
            "Measured generation is optional. Other capacity factors are in the Ministry's REPOS target tool."
        )
        columns: dict[str, object] = {key: f"{labels[key]} ({unit})" for key, unit in self.UNITS}
        self.supply_table(_("What exists, and what could"), kinds.POWER.values(), columns, help=hint)

    def changed(self) -> Renewables:
        return self.with_supply(kinds.POWER, dict(self.UNITS))


class DemandForm(RenewablesForm):
    def lay_out(self) -> None:
        chosen = self.before.demand
        hint = _("Leave it empty to use the loaded statistic, or else the inventory's electricity.")
        now = NumberField(demand.NOW, chosen.current, help_text=hint)
        if chosen.current is None and (loaded := self.page.outcome.at("renewables.demand_now")):
            now.widget.attrs["placeholder"] = format_significant(loaded)
        self.add("current", now, unit="MWh")
        outlooks = {key: each.label for key, each in kinds.DEMAND_OUTLOOKS.items()}
        self.add("outlook", one_of(demand.LATER, outlooks, chosen.outlook, widget=forms.RadioSelect))
        self.add("growth", NumberField(demand.GROWTH, chosen.growth), unit="%", when="outlook=growth")
        hint = _(
            "The national outlook (table 3-9) is against FY2013. Empty uses the statistic or the inventory, if any."
        )
        whole = NumberField(demand.IN_2013, chosen.in_2013.get("total"), help_text=hint)
        self.add("in_2013-total", whole, unit="MWh", when="outlook=national_total")
        table = self.add_table(demand.IN_2013, [_("Sector"), "MWh"], help=hint, when="outlook=national_by_sector")
        for key, sector in kinds.DEMAND_SECTORS.items():
            table.rows.append((sector.label, [self.number(f"in_2013-{key}", sector.label, chosen.in_2013.get(key))]))
        hint = _("A value here replaces the outlook in its year.")
        self.add_years("values", _("Your own estimate"), "MWh", self.years, chosen.values, help=hint)

    def changed(self) -> Renewables:
        given = {key: self.cleaned_data[key] for key in ("current", "outlook", "growth")}
        given |= {"in_2013": self.entered("in_2013"), "values": self.by_year("values")}
        return replace(self.before, demand=replace(self.before.demand, **given))


class AdditionsForm(RenewablesForm):
    def lay_out(self) -> None:
        head = [_("Technology"), *(tier.label for tier in kinds.TIERS.values())]
        tiers = [values for name in kinds.POWER for values in self.before.of(name).tiers.values()]
        hint = _("1: projects under way. 2: promotion areas, besides those on the Sites tab. 3: the longer term.")
        for year in self.years_with(tiers):
            caption = _("Capacity added from now to %(year)s (MW)") % {"year": short_year(year)}
            table = self.add_table(caption, head, help=hint)
            hint = _("Include the earlier years' additions. An empty cell keeps the figure of the year before.")
            for name in kinds.POWER.values():
                cells: list[forms.BoundField | None] = [
                    self.number(
                        f"{name}-{key}-{year}",
                        f"{short_year(year)} {name.label} {kinds.TIERS[key].label}",
                        values.get(year),
                    )
                    for key, values in self.before.of(name).tiers.items()
                ]
                table.rows.append((name.label, cells))

    def changed(self) -> Renewables:
        return self.with_supply(kinds.POWER, (), kinds.TIERS)


class GoalForm(RenewablesForm):
    def lay_out(self) -> None:
        hint = _("Of the area's electricity demand, such as your prefecture's target. It may be above 100.")
        self.add_years("shares", shares.AIMED_AT, "%", self.years, self.before.shares, help=hint)
        hint = _("Turns the emissions gap into electricity. It is the same setting as on the BAU page.")
        factor = GridFactorField(self.page.current_year, self.chosen.grid.current_factor, help_text=hint)
        self.add("factor", factor, unit="kg-CO₂/kWh")
        fuels = {key: fuel.label for key, fuel in kinds.FUELS.items()}
        self.add("fuel", one_of(_("Fuel that renewable heat replaces"), fuels, self.before.displaced_fuel))
        hint = _(
            "Optional: national outlook × your potential ÷ national potential. The manual prints neither national "
            "figure; they are in the Strategic Energy Plan and in REPOS."
        )
        columns: dict[str, object] = {key: f"{label} (MW)" for key, label in NATIONAL_FIELDS.items()}
        self.supply_table(kinds.YARDSTICKS["by_potential"].label, kinds.POWER.values(), columns, help=hint)

    def changed(self) -> Renewables:
        changed = self.with_supply(kinds.POWER, NATIONAL_FIELDS)
        return replace(changed, shares=self.by_year("shares"), displaced_fuel=self.cleaned_data["fuel"])

    def apply(self, choices: PlanChoices) -> PlanChoices:
        return replace(super().apply(choices), grid=replace(choices.grid, current_factor=self.cleaned_data["factor"]))

"""The forms of the advanced method: sites, heat, biomass and partner areas."""

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from kuiki.formulas import parse_unit
from kuiki.labels import UserError
from kuiki.plans.methods.renewables import kinds, shares
from kuiki.plans.methods.renewables.choices import Biomass, Partner, Renewables, Site
from kuiki.plans.methods.renewables.sites import BIOMASS_FIELDS, SITE_FIELDS
from kuiki.plans.methods.renewables.supply import HEAT_FIGURES
from kuiki.plans.pages.forms import YearField, one_of
from kuiki.plans.pages.numbers import short_year
from kuiki.plans.pages.renewables.forms import RenewablesForm

SPARE_ROWS, MOST_ROWS = 3, 60


class ListForm(RenewablesForm):
    """Rows that staff add, with a few empty ones after them."""

    def row_numbers(self, saved: int) -> range:
        # The page keeps its rows while it saves, however many have been emptied.
        posted = sum(key.endswith("-name") for key in self.data)
        self.rows = range(min(posted if self.is_bound else saved + SPARE_ROWS, max(MOST_ROWS, saved)))
        return self.rows

    def name_cell(self, row: int, label: object, name: str) -> forms.BoundField:
        entry = forms.CharField(label=f"{row + 1}. {label}", initial=name, required=False, max_length=100)
        return self.in_table(f"{row}-name", entry)


class SitesForm(ListForm):
    def lay_out(self) -> None:
        labels = SITE_FIELDS
        rates = {key: f"{labels[key]} (%)" for key in ("vacant", "too_old", "uptake")}
        head = [_("Kind of site"), _("Name"), labels["amount"], _("Unit"), labels["excluded"], *rates.values()]
        hint = _(
            "Homes take the national vacancy rate, and public buildings the national goal for uptake, unless you enter "
            "one. Other empty cells deduct nothing. To remove a row, clear its kind and amount. "
            "Open the tab again for more rows."
        )
        table = self.add_table(_("Sites"), [*head, _("In place by")], help=hint)
        options = {"": "", **{key: kind.name.label for key, kind in kinds.SITE_KINDS.items()}}
        units = {name: parse_unit(name).label for name in ("m2", "ha", "km2", "kW", "MW", "GJ")}
        for row in self.row_numbers(len(sites := self.before.sites)):
            site, number = sites[row] if row < len(sites) else None, f"{row + 1}."
            cells = {
                key: self.number(f"{row}-{key}", f"{number} {label}", getattr(site, key, None))
                for key, label in labels.items()
            }
            kind = self.in_table(f"{row}-kind", one_of(f"{number} {head[0]}", options, site.kind if site else ""))
            unit = self.in_table(f"{row}-unit", one_of(f"{number} {head[3]}", units, site.unit if site else "m2"))
            year = self.in_table(f"{row}-year", YearField(f"{number} {_('In place by')}", site.year if site else None))
            name = self.name_cell(row, head[1], site.name if site else "")
            table.rows.append(("", [kind, name, cells.pop("amount"), unit, *cells.values(), year]))

    def _site(self, given: dict[str, Any]) -> Site:
        # The unit is asked after the kind, so it does not matter until there is an amount.
        units = kinds.SITE_KINDS[given["kind"]].units
        if "amount" not in given and given["unit"] not in units:
            given["unit"] = units[0]
        return Site(**given)

    def changed(self) -> Renewables:
        rows = [self.entered(str(row)) for row in self.rows]
        for number, given in enumerate(rows, 1):
            if "amount" in given and "kind" not in given:
                raise UserError(_("Choose the kind of site in row %(row)s, or clear its amount.") % {"row": number})
        return replace(self.before, sites=tuple(self._site(given) for given in rows if "kind" in given))


class PartnersForm(ListForm):
    def lay_out(self) -> None:
        partners = self.before.partners
        years = self.years_with(partner.amounts for partner in partners)
        head = [_("Partner area"), _("Direction"), *(f"{short_year(year)} (MWh)" for year in years)]
        hint = _("A year's electricity. To remove a row, clear its name and amounts. Open the tab again for more rows.")
        table = self.add_table(_("Partner areas"), head, help=hint)
        ways = {"in": _("We buy from it"), "out": _("We supply it")}
        for row in self.row_numbers(len(partners)):
            partner = partners[row] if row < len(partners) else None
            way = one_of(f"{row + 1}. {head[1]}", ways, "out" if partner and not partner.supplies_us else "in")
            cells: list[forms.BoundField | None] = [self.name_cell(row, head[0], partner.name if partner else "")]
            cells.append(self.in_table(f"{row}-way", way))
            for year in years:
                amount = partner.amounts.get(year) if partner else None
                cells.append(self.number(f"{row}-amounts-{year}", f"{row + 1}. {short_year(year)}", amount))
            table.rows.append(("", cells))

    def changed(self) -> Renewables:
        given = self.cleaned_data
        rows = [(given[f"{n}-name"], given[f"{n}-way"] == "in", self.by_year(f"{n}-amounts")) for n in self.rows]
        return replace(self.before, partners=tuple(Partner(*row) for row in rows if row[0] or row[2]))


class HeatForm(RenewablesForm):
    def lay_out(self) -> None:
        columns: dict[str, object] = {key: f"{HEAT_FIGURES[key]} (GJ)" for key in ("existing", "potential")}
        hint = _("A year's heat. REPOS has the potential for solar and ground heat; the Biomass tab works out its own.")
        self.supply_table(_("What exists, and what could"), kinds.HEAT.values(), columns, help=hint)
        years = self.years_with(self.before.of(name).other for name in kinds.HEAT)
        hint = _("Include the earlier years' additions. An empty cell keeps the figure of the year before.")
        table = self.add_table(f"{HEAT_FIGURES['added']} (GJ)", [_("Technology"), *map(short_year, years)], help=hint)
        for name in kinds.HEAT.values():
            added = self.before.of(name).other
            cells: list[forms.BoundField | None] = [
                self.number(f"{name}-other-{year}", f"{name.label} {short_year(year)}", added.get(year))
                for year in years
            ]
            table.rows.append((name.label, cells))
        hint = _("For the renewable share of heat. The prefectural energy statistics give a basis for it.")
        self.add_years("demand", shares.HEAT_DEMAND, "GJ", self.years, self.before.demand.heat, help=hint)

    def changed(self) -> Renewables:
        changed = self.with_supply(kinds.HEAT, ("existing", "potential"), ["other"])
        return replace(changed, demand=replace(changed.demand, heat=self.by_year("demand")))


class BiomassForm(RenewablesForm):
    def lay_out(self) -> None:
        head = [f"{label} ({unit})" for label, unit in BIOMASS_FIELDS.values()]
        hint = _(
            "A year's amounts. The first three columns make the balance; with a heat value and an efficiency it also "
            "gives energy. The Ministry of Agriculture's guide to biomass plans shows how to estimate them."
        )
        table = self.add_table(_("Biomass balance"), [_("Resource"), *head], help=hint)
        for key, name in kinds.RESOURCES.items():
            own = self.before.biomass.get(key)
            cells: list[forms.BoundField | None] = [
                self.number(f"{key}-{field}", f"{name.label} {label}", getattr(own, field, None))
                for field, (label, _unit) in BIOMASS_FIELDS.items()
            ]
            table.rows.append((name.label, cells))

    def _resource(self, key: str) -> Biomass:
        try:
            return Biomass(**self.entered(key))
        except UserError as error:
            raise UserError(f"{kinds.RESOURCES[key].label}: {error}") from error

    def changed(self) -> Renewables:
        return replace(self.before, biomass={key: self._resource(key) for key in kinds.RESOURCES})

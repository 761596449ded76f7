"""The steps: four for the standard method, then four that the advanced method adds."""

from collections.abc import Callable
from dataclasses import dataclass

from django.http import HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from kuiki.plans.pages.frame import Page, plan_view
from kuiki.plans.pages.numbers import Result
from kuiki.plans.pages.renewables import advanced_forms, forms
from kuiki.plans.pages.renewables.results import Results
from kuiki.plans.pages.wizard import Link, Step, Wizard, show


@dataclass(frozen=True)
class Tab:
    title: object
    lead: object
    form: type[forms.RenewablesForm]
    result: Callable[[Results], Result]
    next: str


TABS = {
    "renewables": Tab(
        _("1. Now and potential"),
        _("Start with what is installed (feed-in tariff disclosures) and what could be (the Ministry's REPOS)."),
        forms.ExistingForm,
        Results.existing,
        "renewables_demand",
    ),
    "renewables_demand": Tab(
        _("2. Demand"),
        _("The renewable share is generation over the area's demand for electricity in the target year."),
        forms.DemandForm,
        Results.demand,
        "renewables_additions",
    ),
    "renewables_additions": Tab(
        _("3. Additions"),
        _("Enter the capacity that you expect to be added, from the most certain to the least."),
        forms.AdditionsForm,
        Results.additions,
        "renewables_goal",
    ),
    "renewables_goal": Tab(
        _("4. Overall target"),
        _("Set the additions against each of the manual's yardsticks, and against the gap in emissions."),
        forms.GoalForm,
        Results.goal,
        "plan",
    ),
    "renewables_sites": Tab(
        _("Sites"),
        _("Advanced method, optional: area × density, less what cannot be used. It adds to the second tier."),
        advanced_forms.SitesForm,
        Results.sites,
        "renewables_additions",
    ),
    "renewables_heat": Tab(
        _("Renewable heat"),
        _("Advanced method, optional: targets for solar, ground and biomass heat."),
        advanced_forms.HeatForm,
        Results.heat,
        "renewables_goal",
    ),
    "renewables_biomass": Tab(
        _("Biomass balance"),
        _("Advanced method, optional: what the area's biomass can give. It is the potential unless you enter one."),
        advanced_forms.BiomassForm,
        Results.biomass,
        "renewables_additions",
    ),
    "renewables_partners": Tab(
        _("Partner areas"),
        _("Advanced method, optional: buy from an area with potential to spare, or supply one that is short of it."),
        advanced_forms.PartnersForm,
        Results.partners,
        "renewables_goal",
    ),
}
ROUTES = [(name, f"{tail}/" if (tail := name.partition("_")[2]) else "") for name in TABS]
_FULL_WIDTH = (advanced_forms.SitesForm, advanced_forms.BiomassForm)


@plan_view
def step(page: Page, name: str) -> HttpResponseBase:
    def address(route: str) -> str:
        return reverse(f"plans:{route}", args=[page.area.code])

    tab = TABS[name]
    wizard = Wizard(
        "renewables", _("Renewable energy targets"), [Link(t.title, address(key)) for key, t in TABS.items()]
    )
    onward = (
        _("Save and go on to “%(step)s”") % {"step": TABS[tab.next].title}
        if tab.next in TABS
        else _("Save and go on to the plan")
    )
    here = Step(
        tab.lead,
        tab.form,
        lambda saved: tab.result(Results(saved)),
        Link(onward, address(tab.next)),
        "plans/renewables.html",
        wide=tab.form is not forms.DemandForm,
    )
    return show(page, wizard, here, is_full_width=tab.form in _FULL_WIDTH, offers_files=name in list(TABS)[:2])

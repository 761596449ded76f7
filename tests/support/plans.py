"""A town in memory for working a plan by hand."""

from kuiki.inventory.methods.given import OWN_EMISSIONS
from kuiki.inventory.methods.indicators import POPULATION_PROJECTION
from kuiki.plans.methods.basis import Basis
from kuiki.plans.methods.choices import PlanChoices
from kuiki.plans.methods.workings import Workings
from support.methods import given, inputs


def emitted(year, **tonnes):
    """Tonnes of CO2 by sector; a key such as `livestock__CH4` names another gas."""
    return [
        given(OWN_EMISSIONS, value, f"{name.partition('__')[0]}/{name.partition('__')[2] or 'CO2'}", year=year)
        for name, value in tonnes.items()
    ]


def yearly(indicator, values, breakdown=""):
    return [given(indicator, value, breakdown, year=year) for year, value in values.items()]


# 2,000 t in FY2013 and 1,600 t in FY2020, with a population that stays level.
TOWN = [*emitted(2013, manufacturing=1200, residential=800), *emitted(2020, manufacturing=1000, residential=600)]
LEVEL = yearly(POPULATION_PROJECTION, {2020: 100, 2050: 100})


def basis_of(rows, peers=None, **choices):
    own = [row for indicator, row in rows if indicator == OWN_EMISSIONS.id]
    years = range(min(row.year for row in own), max(row.year for row in own) + 1) if own else ()
    methods = {row.breakdown.split("/")[0]: "own_figure" for row in own}
    return Basis(inputs(*rows, years=years, methods=methods, **choices), peers=peers)


def plan(rows=(*TOWN, *LEVEL), peers=None, **choices):
    """The outcome; keywords are those of `PlanChoices`."""
    return Workings(basis_of(rows, peers), PlanChoices(**choices)).outcome


def said(section, level=None):
    return " ".join(str(notice.text) for notice in section.notices if level in (None, notice.level))

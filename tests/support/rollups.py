"""Municipalities of 北海道 with made-up figures, and their submissions."""

from dataclasses import replace
from datetime import date

from kuiki.areas.models import Area
from kuiki.inventory import observations, runs
from kuiki.inventory.pins import change_settings
from kuiki.inventory.values import Value
from kuiki.plans import adoption, drafts
from kuiki.plans.methods.choices import Target
from kuiki.rollup import scopes, submissions
from kuiki.rollup.emissions import Rollup
from support.stored_plans import publish


def area(code):
    return Area.objects.get(code=code)


def town(code, **fields):
    return Area.objects.get_or_create(code=code, defaults={"name": f"町{code}", "parent_id": code[:2], **fields})[0]


def people(code, year, count, owner=None):
    observations.save([Value(code, "population", year, "", count, "", "person", "test")], owner)


def three_towns():
    """01202 has 2,000 t in FY2013 and 1,600 t in FY2020; 01203 has 6,000 and 3,000; 01204 has nothing."""
    Area.objects.filter(code="01").update(municipality_count=3)
    for code, count in (("01202", 100), ("01203", 1000), ("01204", 900)):
        town(code)
        people(code, 2020, count)
    publish("01202", 2013, manufacturing=1.2, residential=0.8)
    publish("01202", 2020, manufacturing=1.0, residential=0.6)
    publish("01203", 2013, manufacturing=4, residential=2)
    publish("01203", 2020, manufacturing=2, residential=1)


def own(code, figures, **settings):
    """The area's own figures, as {(year, "sector/gas"): (number, unit)}, computed."""
    values = [
        Value(code, "own_emissions", year, part, n, "", unit, "test") for (year, part), (n, unit) in figures.items()
    ]
    observations.save(values, area(code))
    change_settings(area(code), methods={part.split("/")[0]: "own_figure" for _, part in figures}, **settings)
    runs.compute([code])


def adopt(code, method="national_total", years=(2030,)):
    runs.ensure_run(area(code))
    targets = tuple(Target(year, method) for year in years)
    plan = drafts.change(drafts.new_draft(area(code)), lambda choices: replace(choices, targets=targets), None)
    return adoption.adopt(plan, date(2024, 3, 1))


def accepted(code, subject="inventory"):
    return submissions.accept(submissions.submit(area(code), subject, None), None)


def hokkaido(**settings):
    return Rollup(scopes.of_prefecture(area("01")), **settings)


def row(report, code):
    return next(each for each in report["municipalities"] if each["code"] == code)

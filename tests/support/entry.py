"""Filling in the grid of values as a browser would."""

from django.urls import reverse

from kuiki.inventory.models import Observation

METERED = "/areas/01100/data/values/metered_use/?sector=residential&method=metered"


def grid_url(indicator, query=""):
    return reverse("inventory:values", args=["01100", indicator]) + query


def fields_of(response):
    """The form as it would be sent untouched."""
    fields = {"revision": response.context["grid"].pins.revision, "source": "meter readings"}
    for line in response.context["sheet"].lines:
        fields[f"{line.name}-unit"] = line.unit
        fields |= {box.name: box.text for box in line.boxes}
        fields |= {f"{line.name}-member{number}": member for number, member in enumerate(line.members) if line.is_new}
    return fields


def line_of(response, breakdown=""):
    return next(line for line in response.context["sheet"].lines if line.breakdown == breakdown)


def typed(response, years, breakdown="", **more):
    """The form with `years` typed into one row."""
    name = line_of(response, breakdown).name
    unit = {f"{name}-unit": more.pop("unit")} if "unit" in more else {}
    return fields_of(response) | {f"{name}-{year}": text for year, text in years.items()} | unit | more


def own(indicator):
    rows = Observation.objects.filter(owner="01100", indicator=indicator, removed=None)
    return {row.year: (row.key or row.value, row.unit) for row in rows}

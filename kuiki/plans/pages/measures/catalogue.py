"""Browsing and searching the catalogue."""

from collections import Counter
from dataclasses import dataclass
from urllib.parse import urlencode

from django.http import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from kuiki.factors.table import Factors
from kuiki.formulas.display import format_significant
from kuiki.inventory.methods.sectors import SECTORS, Sector
from kuiki.plans import measure_list
from kuiki.plans.evaluation import basis_of
from kuiki.plans.methods.catalogue import TABLES, Entry, catalogue
from kuiki.plans.methods.choices import NATIONAL_TARGET_YEAR
from kuiki.plans.pages.frame import Page, plan_view
from kuiki.plans.pages.measures.overview import frame
from kuiki.plans.pages.numbers import Cell


@dataclass(frozen=True)
class Listed:
    entry: Entry
    sector: Sector
    value: Cell | None
    note: object
    times_chosen: int
    is_covered: bool


def factors_of(page: Page) -> Factors:
    return basis_of(page.plan.run, page.plan.revision).data.factors


def catalogue_value(factors: Factors, entry: Entry) -> tuple[Cell | None, object]:
    """As the plan's edition has it, and the edition's note on it."""
    row = factors.find(entry.factor, NATIONAL_TARGET_YEAR) if entry.factor else None
    if row is None:
        return None, ""
    url = f"{reverse('factors:factor')}?{urlencode({'key': entry.factor})}"
    return Cell(format_significant(row.value), url, row.unit_label), row.note


def is_covered(page: Page, sector: str) -> bool:
    return sector in page.sectors or SECTORS[sector].kind == "sink"


@plan_view
def browse(page: Page) -> HttpResponseBase:
    asked, factors = page.request.GET, factors_of(page)
    words, sector, only = asked.get("q", "")[:100], asked.get("sector", ""), asked.get("only", "")
    chosen = Counter(measure.catalogue for measure in page.outcome.choices.measures)
    groups: dict[str, list[Listed]] = {}
    for entry in measure_list.search(words):
        if sector in ("", entry.sector) and (entry.factor or not only):
            value, note = catalogue_value(factors, entry)
            listed = Listed(entry, SECTORS[entry.sector], value, note, chosen[entry.id], is_covered(page, entry.sector))
            groups.setdefault(entry.table, []).append(listed)
    used = {entry.sector for entry in catalogue().values()} | {sector}
    context = {
        "words": words,
        "sector": sector,
        "only": only,
        "sectors": [each for each in SECTORS.values() if each.id in used],
        "own_sectors": [each for each in SECTORS.values() if is_covered(page, each.id)],
        "groups": [
            (_("%(name)s (table %(table)s)") % {"name": TABLES[table], "table": table}, entries)
            for table, entries in groups.items()
        ],
        "count": sum(map(len, groups.values())),
    }
    return render(page.request, "plans/measures/catalogue.html", frame(page, 1) | context)

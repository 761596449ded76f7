"""Each main page with the whole country loaded, beside a bare pandas and Plotly script that shows the same figures.

Kuiki's side is the whole request, from the session to the finished HTML. Both sides run in this process with their
imports done, and open the database anew each time.
"""

import sqlite3
import sys
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path

import content
import country
import pandas as pd
from bare import inventory_pages, plan_pages
from country import CITY, LATEST_YEAR, PREFECTURE
from measure import Table, call, in_turns, start_django, times

LIMIT = 3


def bare_pages() -> dict[str, Callable[[sqlite3.Connection], str]]:
    from kuiki.inventory.methods.sectors import SECTORS

    sectors = pd.DataFrame(
        [(each.kind, each.expectation("designated") == "expected") for each in SECTORS.values()],
        list(SECTORS),
        ["gas", "expected"],
    )
    return {
        "Data": partial(inventory_pages.data, area=CITY, sectors=sectors),
        "Inventory": partial(inventory_pages.inventory, area=CITY),
        "Explanation of the total": partial(inventory_pages.explain_total, area=CITY, year=LATEST_YEAR),
        "Explanation of a method": partial(inventory_pages.explain_residential, area=CITY, year=LATEST_YEAR),
        "BAU": partial(plan_pages.bau, area=CITY),
        "Targets": partial(plan_pages.targets, area=CITY),
        "Targets, saving and redrawing": partial(plan_pages.targets, area=CITY),
        "Measures": partial(plan_pages.measures, area=CITY),
        "A measure, saving and redrawing": partial(plan_pages.measure, area=CITY, name="heaters"),
        "Plan": partial(plan_pages.plan, area=CITY),
        "Progress": partial(plan_pages.progress, area=CITY),
        "北海道's roll-up": partial(inventory_pages.rollup, prefecture=PREFECTURE),
        "Explanation of 北海道's adopted target": partial(
            inventory_pages.explain_prefecture_target, prefecture=PREFECTURE
        ),
    }


def compare(folder: Path) -> None:
    import visits

    def run(script: Callable[[sqlite3.Connection], str]) -> str:
        with closing(sqlite3.connect(folder / "kuiki.sqlite3")) as database:
            return script(database)

    scripts = bare_pages()
    table = Table("pages", "Page", "Queries", "Kuiki, ms", "Bare, ms", "Ratio", "First view, ms", "Ratio")
    for name, visit in (visits.of_the_city() | visits.of_the_prefecture()).items():
        script = partial(run, scripts[name])
        if differs := content.difference(visit(), script()):
            sys.exit(f"{name}: {differs}")
        ours, bare = in_turns(visit, script, tries=12)
        first = call(visits.as_the_first(visit), tries=3)
        shown = ours.milliseconds, bare.milliseconds, times(ours, bare, LIMIT), first.milliseconds, times(first, bare)
        table.add(name, visits.queries(visit), *shown)


def main() -> None:
    with country.computed() as folder:
        start_django(folder)
        country.add_plans(CITY, PREFECTURE)
        compare(folder)


if __name__ == "__main__":
    main()

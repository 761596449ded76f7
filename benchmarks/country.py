"""An installation with the whole country loaded and computed, in which 札幌市 and 北海道 have plans."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from pathlib import Path

from measure import DATA, kuiki, scratch

STATISTICS = ("areas", "resident-register", "energy-balance", "incinerators", "ssdse", "activity")
CITY, PREFECTURE = "01100", "01"
# The plans stand on a year before the last of the Ministry's results, so that there are years to follow up.
DRAWN_UP_ON, LATEST_YEAR = 2017, 2019
SHARED_FOLDER = "KUIKI_BENCHMARK_FOLDER"
MADE_UP = "架空の値"


@contextmanager
def computed() -> Iterator[Path]:
    """A data folder to use up. Under `all.py` it is a copy of one that is made once."""
    with scratch() as folder:
        made = Path(os.environ.get(SHARED_FOLDER) or folder) / "country"
        if not made.exists():
            kuiki(made, "setup")
            kuiki(made, "load", DATA / "ministry-results", *(DATA / name for name in STATISTICS))
            kuiki(made, "compute")
        yield made if made.parent == folder else shutil.copytree(made, folder / "country")


def add_plans(*codes: str) -> None:
    """Each area adopts a plan with four made-up measures, and begins to revise it. Call after `start_django`."""
    from kuiki.areas.models import Area
    from kuiki.plans import adoption, drafts
    from kuiki.plans.methods.choices import Measure, Target

    measures = (
        Measure("boilers", "manufacturing", "unit", "boilers", potential=900, uptake_from=10, uptake_to=60),
        Measure("heaters", "residential", "unit", "home_heat_pump_water_heaters", potential=900_000, uptake_to=30),
        Measure("retrofits", "residential", "entered", "home_retrofits", effect=240_000, source=MADE_UP),
        Measure("offices", "commercial", "entered", name=MADE_UP, effect=500_000, source=MADE_UP),
    )
    targets = (Target(2030, "national_by_sector"), Target(2050))
    for area in Area.objects.filter(code__in=codes).order_by("-code"):
        draft = drafts.change(
            drafts.new_draft(area),
            lambda choices: replace(choices, current_year=DRAWN_UP_ON, targets=targets, measures=measures),
            None,
        )
        drafts.copy(adoption.adopt(draft, date(2020, 3, 25)), "")

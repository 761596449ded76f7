"""Where one municipality's figure in a roll-up came from, sector by sector."""

from kuiki.inventory.methods.indicators import POPULATION, PUBLISHED_EMISSIONS
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.models import REFERENCE, Observation
from kuiki.rollup import words
from kuiki.rollup.emissions import Rollup
from kuiki.rollup.snapshots import Json


def origins(rollup: Rollup, row: Json, year: int) -> Json:
    """`row` is the municipality's in the year's report. Nothing but reference data and what it sent is read."""
    public = Observation.objects.filter(area=row["code"], year=year, owner=REFERENCE, removed=None)
    cited = public.filter(indicator__in=[PUBLISHED_EMISSIONS.id, POPULATION.id])
    sources = {(each, part): text for each, part, text in cited.values_list("indicator", "breakdown", "source__text")}
    sent = rollup.ledger.inventories[row["code"]].content["figures"] if row["submission"] else []
    methods = {
        sector: words.method_label(sector, method)
        for when, sector, _, method, _, tonnes, _ in sent
        if when == year and tonnes is not None
    }
    lines = [
        {"id": sector, "t_co2e": tonnes, "origin": methods.get(sector) or sources.get((PUBLISHED_EMISSIONS.id, sector))}
        for sector, tonnes in row["sectors_t_co2e"].items()
    ]
    return {
        "emitting": [line for line in lines if SECTORS[line["id"]].kind != "sink"],
        "sinks": [line for line in lines if SECTORS[line["id"]].kind == "sink"],
        "population_source": sources.get((POPULATION.id, "")),
    }

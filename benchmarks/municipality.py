"""Recomputing one municipality for ten years with every method that it may choose.

The municipality is the sample's central city, given the data of all its neighbours as well, so that nearly every method
has figures to work on. The work is reading its data, evaluating each method of each sector, and storing the run.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from measure import Table, call, kuiki, marked, scratch, start_django

CITY = "99100"
LIMIT_SECONDS = 1.0


def lend_neighbours_data() -> None:
    from kuiki.inventory import observations
    from kuiki.inventory.methods.sectors import SECTORS, STANDARD_SECTORS
    from kuiki.inventory.sample.world import MUNICIPALITIES, SOURCE, YEARS
    from kuiki.inventory.store import values_in_force
    from kuiki.inventory.values import Value

    series: dict[tuple[str, str], str] = {}
    for value in sorted(values_in_force(MUNICIPALITIES), key=lambda value: value.area):
        series.setdefault((value.indicator, value.breakdown), value.area)
    lent = [
        value._replace(area=CITY)
        for value in values_in_force(MUNICIPALITIES)
        if value.area != CITY and series[value.indicator, value.breakdown] == value.area
    ]
    given = [("own_emissions", f"{sector}/CO2") for sector in SECTORS]
    given += [("published_emissions", sector) for sector in STANDARD_SECTORS]
    lent += [
        Value(CITY, indicator, year, breakdown, 1000.0, "", "t-CO2", SOURCE)
        for indicator, breakdown in given
        for year in YEARS
        if (indicator, breakdown) not in series
    ]
    observations.save(lent, None)


def main() -> None:
    with scratch() as folder:
        kuiki(folder, "setup", "--sample")
        start_django(folder)
        from django.db import connection

        from kuiki.areas.models import Area
        from kuiki.inventory import analyses, runs
        from kuiki.inventory.analysis.catalogue import ANALYSES
        from kuiki.inventory.analysis.checks import run_checks
        from kuiki.inventory.methods.evaluation import Evaluation
        from kuiki.inventory.methods.registry import METHODS, methods_of
        from kuiki.inventory.models import Run
        from kuiki.inventory.pins import next_pins
        from kuiki.inventory.sample.world import YEARS

        lend_neighbours_data()
        city = Area.objects.get(code=CITY)

        def every_method() -> Iterator[bool]:
            evaluation = Evaluation(next_pins(city).inputs(CITY, YEARS))
            for method in (method for sector in METHODS for method in methods_of(sector, city.kind)):
                figures = list(evaluation.sector(method.sector, method.id).figures())
                yield any(figure.t_co2e is not None for figure in figures)

        def recompute() -> None:
            Run.objects.filter(area=city).update(is_current=False)  # or an equal run would not be stored again
            runs.compute([CITY], YEARS)

        def all_of_it() -> None:
            list(every_method())
            recompute()

        estimated, both = list(every_method()), call(all_of_it)
        table = Table("municipality", f"Work, over {len(YEARS)} years", "Seconds")
        title = f"All {len(estimated)} methods ({sum(estimated)} have figures), then computing and storing the run"
        table.add(title, marked(both.seconds, LIMIT_SECONDS))
        table.add("Computing and storing the run alone", f"{call(recompute).seconds:.2f}")
        run = runs.ensure_run(city)

        def analyse(make: Callable[[Any], object]) -> None:
            runs.forget()
            make(analyses.study_of(run))

        slowest = max(call(partial(analyse, make), tries=2) for make in [*ANALYSES.values(), run_checks])
        table.add("The slowest analysis, or the checks, with nothing kept", f"{slowest.seconds:.2f}")
        connection.close()


if __name__ == "__main__":
    main()

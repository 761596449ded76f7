"""Inventories in the database for a plan to stand on."""

from functools import cache

from kuiki.inventory import observations
from kuiki.inventory.readers import read_file
from kuiki.inventory.values import Value


def publish(area, year, **kilotonnes):
    """Reference figures, as the Ministry's results would bring them."""
    rows = [Value(area, "published_emissions", year, s, kt, "", "kt-CO2", "test") for s, kt in kilotonnes.items()]
    observations.save(rows, None)


def project(area, people):
    rows = [Value(area, "population_projection", year, "", n, "", "person", "test") for year, n in people.items()]
    observations.save(rows, None)


def small_town(area):
    """2,000 t in FY2013 and 1,600 t in FY2020, with a population that falls by a tenth to FY2030."""
    publish(area, 2013, manufacturing=1.2, residential=0.8)
    publish(area, 2020, manufacturing=1.0, residential=0.6)
    project(area, {2020: 100, 2030: 90})


@cache
def _rows_of(path, area):
    reading = read_file(path.name, path.read_bytes())
    rows = reading.values[reading.values["area"] == area].itertuples()
    return [Value(r.area, r.indicator, r.year, r.breakdown, r.value, r.key, r.unit, path.name) for r in rows]


def load_real(folder, area, *names):
    """One area's rows of the real files."""
    observations.save([value for name in names for value in _rows_of(folder / name, area)], None)

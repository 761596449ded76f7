"""A city whose commerce burns 1,000 GJ of kerosene a year, for following a factor into a result."""

from kuiki.inventory import observations, runs
from kuiki.inventory.pins import change_settings
from kuiki.inventory.values import Value

KEROSENE = "carbon_factor/kerosene"
YEARS = (2019, 2020, 2021)


def enter(area, indicator, breakdown, value, unit, years=YEARS):
    observations.save([Value(area.code, indicator, year, breakdown, value, "", unit, "test") for year in years], area)


def metered(area, carrier="kerosene", unit="GJ"):
    enter(area, "metered_use", f"commercial/{carrier}", 1000, unit)
    change_settings(area, methods={"commercial": "metered"}, base_year=YEARS[0])
    runs.compute([area.code])
    return area


def commerce(area):
    figures = runs.figures_of(runs.current_run(area))
    return {figure.year: figure.t_co2e for figure in figures if figure.sector == "commercial"}

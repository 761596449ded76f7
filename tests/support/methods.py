"""A small world in memory for working a method by hand."""

from kuiki.factors.table import Factors, bundled_table
from kuiki.inventory.methods.choices import Choices
from kuiki.inventory.methods.dataset import Geography, MemoryDataset, Region, Row
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.figures import Figures
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label

NATION, PREFECTURE, TOWN, NEIGHBOUR, ASSOCIATION = "00", "13", "13201", "13202", "13801"
YEAR = 2020


def given(indicator, value, breakdown="", *, area=TOWN, year=YEAR, unit=None, uncertainty=None):
    """One stored value; `value` may be a notation key."""
    key = value if isinstance(value, str) else ""
    unit = unit or indicator.units_of(indicator.members(breakdown))[0]
    return indicator.id, Row(area, year, breakdown, None if key else value, key, unit, "test", uncertainty=uncertainty)


def geography_of(*codes):
    """Japan with these areas; five-digit codes with 8 or 9 in third place are joint associations."""
    prefectures = sorted({code[:2] for code in codes} - {NATION})
    return Geography(
        [
            Region(NATION, Label("全国", "Japan"), "nation", expected_parts=47),
            *(Region(code, Label.plain(code), "prefecture", NATION, "prefecture") for code in prefectures),
            *(
                Region(code, Label.plain(code), "association" if code[2] in "89" else "municipality", code[:2])
                for code in sorted(set(codes))
                if len(code) == 5
            ),
        ]
    )


def inputs(*rows, area=TOWN, years=(YEAR,), **choices):
    """Keywords beyond these are those of `Choices`: methods, options, gwp_set."""
    areas = [area] if isinstance(area, str) else list(area)
    geography = geography_of(*areas, *(row.area for _, row in rows))
    return Inputs(Figures(MemoryDataset(rows), geography), Factors(bundled_table()), areas, years, Choices(**choices))


def masses(sector, method, *rows, year=YEAR, **more):
    """Tonnes of each gas that one method gives; None where not estimated."""
    result = Evaluation(inputs(*rows, years=(year,), **more)).sector(sector, method)
    return {figure.gas: figure.mass for figure in result.figures()}

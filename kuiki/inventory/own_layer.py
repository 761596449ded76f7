"""Which values of a file an area keeps as its own: those about itself, and those its formulas divide by."""

from collections import Counter
from functools import cache

from kuiki.areas.models import Area, Kind
from kuiki.factors.table import Factors, bundled_table
from kuiki.inventory.methods.catalogue import INDICATORS, Indicator, Upward
from kuiki.inventory.methods.dataset import Geography, MemoryDataset, Region
from kuiki.inventory.methods.figures import Figures
from kuiki.inventory.methods.indicators import PUBLISHED_EMISSIONS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import METHODS, methods_of
from kuiki.inventory.models import BASE_YEAR
from kuiki.inventory.values import Value
from kuiki.labels import Label


@cache
def _national_denominators() -> frozenset[str]:
    """The indicators that some method reads for the whole nation, found by running each on a town with no data."""
    name = Label.plain("")
    regions = [Region("00", name, "nation"), Region("01", name, "prefecture", "00", "prefecture")]
    geography = Geography([*regions, Region("01100", name, "municipality", "01")])
    data = Inputs(Figures(MemoryDataset([]), geography), Factors(bundled_table()), ["01100"], [BASE_YEAR])
    methods = [method for sector in METHODS for method in methods_of(sector, "municipality")]
    needs = [need for method in methods for need in data.needs_of(method.sector, method.id).data]
    return frozenset(need.indicator.id for need in needs if need.scope == "nation")


def may_hold(owner: Area, code: str, indicator: Indicator) -> bool:
    """An area may enter its own figures for itself, its nation, and its prefecture or a body within it."""
    return code == owner.code or (code[:2] in (owner.code[:2], owner.nation_code) and not indicator.confidential)


def select_for(owner: Area, values: list[Value]) -> tuple[list[Value], list[Value]]:
    """The values to keep, and the rest."""
    home, nation = owner.code[:2], owner.nation_code
    in_nation = Area.objects.filter(is_sample=owner.is_sample)
    kinds = dict(in_nation.values_list("code", "kind"))
    cells = {value.cell for value in values}
    municipalities = Counter(code[:2] for code, kind in kinds.items() if kind == Kind.MUNICIPALITY)
    listed = Counter((area[:2], indicator) for area, indicator in {cell[:2] for cell in cells} if len(area) == 5)

    def is_wanted(value: Value) -> bool:
        indicator, prefecture = INDICATORS.get(value.indicator), value.area[:2]
        if value.area in (owner.code, home, nation) or indicator is None:
            return True
        if value.area not in kinds:
            return False
        is_neighbour = prefecture == home
        if is_neighbour and (owner.code == home or kinds[value.area] == Kind.ASSOCIATION):
            return True
        if indicator.upward != Upward.SUM or indicator is PUBLISHED_EMISSIONS:
            return is_neighbour and indicator.upward == Upward.GATHER
        # A municipality counts only towards a sum that the file lacks and could make; a stray row is a mistake.
        makes_sum = listed[prefecture, indicator.id] * 2 > municipalities[prefecture]
        if value.area != prefecture and ((prefecture, *value[1:4]) in cells or not makes_sum):
            return False
        return is_neighbour or ((nation, *value[1:4]) not in cells and indicator.id in _national_denominators())

    wanted = [is_wanted(value) for value in values]
    kept = [value for value, keep in zip(values, wanted, strict=True) if keep]
    return kept, [value for value, keep in zip(values, wanted, strict=True) if not keep]

"""The analyses of one inventory, by the name that pages, downloads and explanations know them by."""

from collections.abc import Callable

from kuiki.inventory.analysis.change import change_tables
from kuiki.inventory.analysis.electricity import by_kind_of_factor, with_factor_held
from kuiki.inventory.analysis.energy import energy_tables, sectors_with_energy
from kuiki.inventory.analysis.gases import gas_tables
from kuiki.inventory.analysis.gpc import gpc_table
from kuiki.inventory.analysis.sinks import sink_tables
from kuiki.inventory.analysis.study import Study
from kuiki.inventory.analysis.table import Table
from kuiki.inventory.analysis.uncertainty import uncertainty_tables


def _energy(study: Study) -> list[Table]:
    if not sectors_with_energy(study):
        return []
    return [*energy_tables(study), *with_factor_held(study), *by_kind_of_factor(study)]


def _gases(study: Study) -> list[Table]:
    return [*gas_tables(study), gpc_table(study)]


# One that has nothing to show gives no table.
ANALYSES: dict[str, Callable[[Study], list[Table]]] = {
    "gases": _gases,
    "energy": _energy,
    "sinks": sink_tables,
    "change": change_tables,
    "uncertainty": uncertainty_tables,
}

"""A fictional prefecture that uses every method. Every number in it is made up.

Each module here may have `rows()`, `METHODS` ({area: {sector: method}}) and `OPTIONS` ({area: {option: value}}).
"""

import importlib
import pkgutil
from types import ModuleType
from typing import Any

from kuiki.factors.table import Factors, bundled_table
from kuiki.inventory.methods.choices import Choices
from kuiki.inventory.methods.dataset import Geography, MemoryDataset
from kuiki.inventory.methods.figures import Figures
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.sample.world import REGIONS, YEARS, Entry


def _modules() -> list[ModuleType]:
    return [importlib.import_module(module.name) for module in pkgutil.iter_modules(__path__, f"{__name__}.")]


def sample_rows() -> list[Entry]:
    return [entry for module in _modules() if hasattr(module, "rows") for entry in module.rows()]


def sample_choices(area: str) -> Choices:
    def merged(name: str) -> dict[str, Any]:
        return {key: value for module in _modules() for key, value in getattr(module, name, {}).get(area, {}).items()}

    return Choices(merged("METHODS"), merged("OPTIONS"))


def sample_inputs(area: str) -> Inputs:
    """One area of the sample, with no database."""
    figures = Figures(MemoryDataset(sample_rows()), Geography(REGIONS))
    return Inputs(figures, Factors(bundled_table()), [area], YEARS, sample_choices(area))

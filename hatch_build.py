"""Compiles the translations into the wheel."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileTranslations(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        catalogs = runpy.run_path(str(Path(self.root, "kuiki", "ui", "catalogs.py")))
        catalogs["compile_catalog"]()

"""The arithmetic of a plan, over quantities and without Django. Importing this package registers every section."""

import importlib
import pkgutil

for _module in pkgutil.walk_packages(__path__, f"{__name__}."):
    importlib.import_module(_module.name)

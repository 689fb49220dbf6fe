"""The first release kept these modules directly in services/. Those names still import them."""

import importlib
import sys
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_NOW_IN = {
    "commands": "command_options opening tag_records",
    "jobs": "health",
    "results": "adoption fit_records long_work records reference_records runs strategy_records",
    "server": "access cache load logs settings shared_redis short_links tuning version",
    "sources": "calibration calibration_example drafts logbooks many_stocks periodic "
    "rain_forecasts saving surveys tag_copies tags",
    "storage": "calibration_folders divisions fields fisheries folders store uploads versions",
}
NEW_NAMES = {
    f"{__package__}.{module}": f"{__package__}.{folder}.{module}"
    for folder, modules in _NOW_IN.items()
    for module in modules.split()
}


class _OldNames(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in NEW_NAMES else None

    def exec_module(self, module: ModuleType) -> None:
        """An import gives whatever it then finds in sys.modules: the module itself, not a copy."""
        sys.modules[module.__name__] = importlib.import_module(NEW_NAMES[module.__name__])


def keep_importable() -> None:
    sys.meta_path.append(_OldNames())

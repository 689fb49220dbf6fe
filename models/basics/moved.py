"""Lets a module be imported by the name that it had in an earlier release."""

import importlib
import sys
from collections.abc import Mapping
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType


class _OldNames(MetaPathFinder, Loader):
    def __init__(self, new_names: Mapping[str, str]) -> None:
        self._new_names = new_names

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in self._new_names else None

    def exec_module(self, module: ModuleType) -> None:
        """An import gives whatever it then finds in sys.modules: the module itself, not a copy."""
        sys.modules[module.__name__] = importlib.import_module(self._new_names[module.__name__])


def keep_importable(package: str, moves: Mapping[str, str]) -> None:
    """`moves` has each old name with its new one, both within the package."""
    names = {f"{package}.{old}": f"{package}.{new}" for old, new in moves.items()}
    sys.meta_path.append(_OldNames(names))

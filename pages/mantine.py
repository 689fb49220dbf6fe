"""Mantine has two hundred components, and importing them all is a quarter of the server's start."""

import sys
from importlib import import_module
from types import ModuleType

_PACKAGE = "dash_mantine_components"
USED = (
    *("Checkbox", "CheckboxGroup", "Collapse", "MantineProvider", "MultiSelect", "NumberInput"),
    *("Radio", "RadioGroup", "Select", "Slider", "TextInput", "Textarea"),
)


class _Components(ModuleType):
    """Stands in for the package's own list of them."""

    def __getattr__(self, name: str) -> object:
        if name == "__all__":
            return list(USED)
        if name not in USED:
            raise AttributeError(name)
        return getattr(import_module(f"{_PACKAGE}.{name}"), name)


def import_only_what_is_used() -> None:
    """For a process that is Trynet's alone, since no other component can be had afterwards."""
    name = f"{_PACKAGE}._imports_"
    sys.modules.setdefault(name, _Components(name))
    import_module(_PACKAGE)

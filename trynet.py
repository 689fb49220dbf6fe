"""Trynet: try a fishery management decision before you make it. See docs/python.md.

Installed, this file is the package's `__init__.py`.
"""

from typing import TYPE_CHECKING, Any

import models
from models import InputError
from services.server.version import version

if TYPE_CHECKING:
    from api import OpenFishery, Source, fit_all, forecast, read, standardise, surveys, tags

__all__ = [
    "InputError",
    "__version__",
    "fit_all",
    "forecast",
    "load",
    "models",
    "read",
    "standardise",
    "surveys",
    "tags",
]
__version__ = version()


def load(source: "Source | None" = None, **options: Any) -> "OpenFishery":
    """A fishery from its id, its folder, or files or DataFrames of catches, lengths or ages.

    The options are the commands', such as `model="state-space"` or `accepted="Report.sso"`.
    """
    from api import opened  # so that `trynet.models` alone needs no more than NumPy and SciPy

    return opened(source, options)


def __getattr__(name: str) -> Any:
    """The other functions wait to be imported, for the same reason."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

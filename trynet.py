"""Trynet: try a fishery management decision before you make it. See docs/python.md.

Installed, this file is the package's `__init__.py`.
"""

from typing import TYPE_CHECKING, Any

import models
from models import InputError
from services.server.version import version

if TYPE_CHECKING:
    from api import OpenFishery, Source

__all__ = ["InputError", "__version__", "load", "models"]
__version__ = version()


def load(source: "Source", **options: Any) -> "OpenFishery":
    """A fishery from its id, its folder, one or more files, or a pandas DataFrame.

    The options are those of `trynet fit`, such as `model="state-space"` or `shape="fox"`.
    """
    from api import opened  # so that `trynet.models` alone needs no more than NumPy and SciPy

    return opened(source, options)

"""Compiling with numba, once for each installation."""

from collections.abc import Callable
from typing import Any

import numba

Function = Callable[..., Any]


def compiled(**options: Any) -> Callable[[Function], Function]:
    options = {"nogil": True, "error_model": "numpy", **options}

    def compile_later(function: Function) -> Function:
        # Numba's disk cache records the module's name, and each has two: in a checkout it is under
        # `models`, and for analysts under `trynet.models`. So each gets files of its own.
        function.__qualname__ = f"{function.__module__}.{function.__name__}"
        try:
            return numba.njit(cache=True, **options)(function)
        except RuntimeError:  # nowhere to write the cache
            return numba.njit(**options)(function)

    return compile_later

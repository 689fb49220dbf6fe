"""Compiling with numba, once for each installation."""

import hashlib
import inspect
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba
import numpy as np
from filelock import FileLock
from numba.core.caching import FunctionCache

Function = Callable[..., Any]
_PATIENCE = 5  # seconds


class _OptionalCache(FunctionCache):
    """A kernel can always be compiled afresh, so a full disk need not stop it.

    Processes take turns: numba writes an index and then the code, and two could mismatch them.
    """

    def _turn(self) -> FileLock:
        return FileLock(f"{self.cache_path}/kernels.lock", timeout=_PATIENCE)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()  # it takes a second, which no other process need wait for
        with suppress(OSError), self._turn():
            return super().load_overload(sig, target_context)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError), self._turn():
            super().save_overload(sig, data)


def _version(function: Function) -> str:
    """Of all that is compiled in: its own file, the constants it imports and the code it imports.

    Numba looks only at the first, and so would keep a constant's old value.
    """
    digest, modules = hashlib.sha256(), [inspect.getmodule(function)]
    for name, value in function.__globals__.items():
        if isinstance(value, np.ndarray):
            value = tuple(value.flat)
        if isinstance(value, int | float | tuple | np.generic):
            digest.update(f"{name}={value!r}".encode())
        elif callable(value) or inspect.ismodule(value):
            modules.append(inspect.getmodule(value))
    for module in dict.fromkeys(modules):
        if module:
            with suppress(OSError, TypeError):  # it has no source
                digest.update(inspect.getsource(module).encode())
    return digest.hexdigest()[:8]


def compiled(**options: Any) -> Callable[[Function], Function]:
    options = {"nogil": True, "error_model": "numpy", **options}

    def compile_later(function: Function) -> Function:
        # This names its files in numba's disk cache. They record the module's name, and each has
        # two: in a checkout it is under `models`, and for analysts under `trynet.models`.
        function.__qualname__ = f"{function.__module__}.{function.__name__}_{_version(function)}"
        kernel = numba.njit(**options)(function)
        with suppress(RuntimeError):  # nowhere to write the cache
            kernel._cache = _OptionalCache(function)
        return kernel

    return compile_later

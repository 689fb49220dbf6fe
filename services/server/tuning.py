"""Settings of the server's process that suit many small sums, in place of a few large ones."""

import ctypes
import gc
import platform
import sys
from contextlib import suppress

import numpy  # noqa: F401  # its BLAS can be limited only once it is loaded
from threadpoolctl import threadpool_limits

# The numbers that glibc's malloc.h gives its settings.
_KEEP_FREE, _OWN_MAPPING_FROM, _MOST_HEAPS = -1, -3, -8
_OPEN_FILES = 4096


def tune_for_levers() -> None:
    """Call it before any thread starts."""
    # After each product of matrices, BLAS's other threads spin on the core that the browser needs.
    threadpool_limits(1, "blas")
    gc.set_threshold(20_000)  # an answer makes thousands of objects, and hardly a cycle
    sys.setswitchinterval(0.0002)  # a request waits for Python's lock several times on its way
    if sys.platform != "win32":  # macOS allows 256 open files, and a hall's phones need more
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, _OPEN_FILES), hard))
    # Left alone, glibc gives threads heaps of their own and hands freed pages straight back.
    # Fetching them again takes up to a third of a lever's time.
    if platform.libc_ver()[0] == "glibc":
        tune = ctypes.CDLL(None).mallopt
        tune(_MOST_HEAPS, 1)
        tune(_OWN_MAPPING_FROM, 8_000_000)
        tune(_KEEP_FREE, 32_000_000)

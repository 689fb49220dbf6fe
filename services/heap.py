"""Keeps the memory that one lever's arrays used, for the next."""

import ctypes
import platform

# The numbers that glibc's malloc.h gives its settings.
_KEEP_FREE, _OWN_MAPPING_FROM, _MOST_HEAPS = -1, -3, -8


def share_one_heap() -> None:
    """Call it before any thread starts.

    Left alone, glibc gives threads heaps of their own and hands freed pages straight back. Fetching
    them again then takes up to a third of a lever's time.
    """
    if platform.libc_ver()[0] == "glibc":
        tune = ctypes.CDLL(None).mallopt
        tune(_MOST_HEAPS, 1)
        tune(_OWN_MAPPING_FROM, 8_000_000)
        tune(_KEEP_FREE, 32_000_000)

"""Array types, and the random numbers that every scenario of a fishery shares."""

import zlib

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]


def random_stream(seed: int, purpose: str) -> np.random.Generator:
    """One independent stream for each purpose.

    Draw with futures on the first axis and with the other axes of fixed length. Then future 7
    meets the same luck whatever the levers are, and however many futures follow it.
    """
    return np.random.default_rng([seed, zlib.crc32(purpose.encode())])

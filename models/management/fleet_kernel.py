"""fleet.py's `displace`, compiled by numba, for a model that loads numba anyway."""

from functools import cache

import numpy as np

from ..basics.arrays import Flags, Floats
from ..basics.compiling import compiled


def displace(planned: Floats, shut: Flags, moves: Floats) -> Floats:
    fished = np.empty(shut.shape)
    fished[:] = planned
    _displace(fished, np.ascontiguousarray(shut), moves)
    return fished


@cache
def load() -> None:
    """With the model's other kernels, or the first trigger to be set would wait for it."""
    displace(np.zeros((1, 1)), np.zeros((1, 1), bool), np.zeros((1, 1)))


@compiled(nogil=False)
def _displace(effort: Floats, shut: Flags, moves: Floats) -> None:
    regions, futures = shut.shape
    arriving, leaving = np.zeros(shut.shape), np.empty(futures)
    for region in range(regions):
        leaving.fill(1)
        for other in range(regions):
            share = moves[region, other]
            for future in range(futures if share else 0):
                leaving[future] += share * shut[other, future]
        for future in range(futures):
            leaving[future] *= effort[region, future] * shut[region, future]
        for other in range(regions):
            share = moves[region, other]
            for future in range(futures if share else 0):
                arriving[other, future] += share * leaving[future]
    for region in range(regions):
        for future in range(futures):
            is_open = (effort[region, future] > 0) & ~shut[region, future]
            effort[region, future] = (effort[region, future] + arriving[region, future]) * is_open

"""The compiled twin of `season.py`, which the tests check it against.

It takes a few hundred futures at a time through every cell, so that its work stays in the
processor's cache, and it needs no exponential.
"""

import numpy as np

from ...basics.arrays import Floats
from ...basics.compiling import compiled
from . import season as plain

_BLOCK = 256  # futures
_SERIES_HOLDS = 0.5  # up to this Z, its error is under 1e-10
_FEWEST_FUTURES = 16  # that are worth the compiled code


def season(
    numbers: Floats, m: Floats, f: Floats, effort: Floats, weights: Floats, survivors: Floats | None
) -> Floats:
    if effort.shape[1] < _FEWEST_FUTURES:
        return plain.season(numbers, m, f, effort, weights, survivors)
    shape = (len(numbers), effort.shape[1])
    given = (np.broadcast_to(numbers, shape), m, f, effort, weights)
    sums = np.zeros((len(weights), shape[1]))
    kept = np.empty((0, 0)) if survivors is None else survivors
    _season(*(np.require(each, float, ("C", "W")) for each in given), kept, sums)
    return sums


@compiled(fastmath=True)
def _mean_share(z: float) -> float:
    """φ(Z) = (1 − e^−Z) / Z = Σ (−Z)^n / (n + 1)!"""
    tail = 1 / 720 - z * (1 / 5040 - z * (1 / 40320 - z * (1 / 362880 - z * (1 / 3628800))))
    return 1 - z * (1 / 2 - z * (1 / 6 - z * (1 / 24 - z * (1 / 120 - z * tail))))


@compiled(fastmath=True)
def _season(
    numbers: Floats,
    m: Floats,
    f: Floats,
    effort: Floats,
    weights: Floats,
    survivors: Floats,
    sums: Floats,
) -> None:
    """A large Z is halved until the series holds, and then φ(2Z) = φ(Z) (1 − Z φ(Z) / 2)."""
    z, mean, most = np.empty(_BLOCK), np.empty(_BLOCK), np.empty(len(f))
    for start in range(0, numbers.shape[1], _BLOCK):
        stop = min(start + _BLOCK, numbers.shape[1])
        count = stop - start
        for fleet in range(len(f)):
            most[fleet] = effort[fleet, start:stop].max()
        for cell in range(len(m)):
            highest, alive = m[cell], numbers[cell, start:stop]
            for at in range(count):
                z[at] = highest
            for fleet in range(len(f)):
                rate = f[fleet, cell]
                if rate > 0:
                    highest += rate * most[fleet]
                    days = effort[fleet, start:stop]
                    for at in range(count):
                        z[at] += rate * days[at]
            part = 1.0
            while highest * part > _SERIES_HOLDS:
                part /= 2
            for at in range(count):
                mean[at] = _mean_share(z[at] * part)
            while part < 1:
                for at in range(count):
                    mean[at] *= 1 - z[at] * (part / 2) * mean[at]
                part *= 2
            for at in range(count):
                mean[at] *= alive[at]
            for row in range(len(weights)):
                weight = weights[row, cell]
                if weight > 0:
                    total = sums[row, start:stop]
                    for at in range(count):
                        total[at] += weight * mean[at]
            if len(survivors):
                left = survivors[cell, start:stop]
                for at in range(count):
                    left[at] = max(alive[at] - z[at] * mean[at], 0.0)

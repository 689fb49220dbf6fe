"""What an effort takes in one period, in plain NumPy. harvest_kernel.py is its compiled twin."""

import numpy as np

from ...basics.arrays import Floats
from ..population import HIGHEST_HARVEST_RATE


def harvest_rate(pressure: Floats) -> Floats:
    """u = qE / (1 + qE/2), held under 0.95."""
    rate = np.asarray(pressure * 0.5)
    rate += 1
    np.divide(pressure, rate, out=rate)
    np.minimum(rate, HIGHEST_HARVEST_RATE, out=rate)
    return rate


def harvest(
    catchability: Floats, effort: Floats, dead: Floats, value: Floats, rates: Floats
) -> tuple[Floats, Floats]:
    """The catch and its value, from those at a harvest rate of 1. It fills in the `rates`."""
    rates[:] = harvest_rate(catchability * effort)
    return rates * dead, rates * value


def catch_rates(catchability: Floats, landed: Floats, rates: Floats) -> Floats:
    """q B (1 − u/2). It works in place, since new arrays of this size are slow to get."""
    found = rates * -0.5
    found += 1
    found *= catchability
    found *= landed
    return found

"""harvest.py's sums, compiled by numba: one call in place of each half-dozen."""

import numpy as np

from ...basics.arrays import Floats
from ...basics.compiling import compiled
from ..population import HIGHEST_HARVEST_RATE


@compiled(nogil=False)
def harvest(
    catchability: Floats, effort: Floats, dead: Floats, value: Floats, rates: Floats
) -> tuple[Floats, Floats]:
    regions, futures = rates.shape
    assert effort.shape[1] in (1, futures)
    catch, worth = np.empty(rates.shape), np.empty(rates.shape)
    for region in range(regions):
        days = effort[region % len(effort)]
        for future in range(futures):
            pressure = catchability[region, future] * days[future if len(days) > 1 else 0]
            rate = min(pressure / (0.5 * pressure + 1), HIGHEST_HARVEST_RATE)
            rates[region, future] = rate
            catch[region, future] = rate * dead[region, future]
            worth[region, future] = rate * value[region, future]
    return catch, worth


@compiled(nogil=False)
def catch_rates(catchability: Floats, landed: Floats, rates: Floats) -> Floats:
    found = np.empty(rates.shape)
    for region in range(rates.shape[0]):
        for future in range(rates.shape[1]):
            met = (1 - 0.5 * rates[region, future]) * catchability[region, future]
            found[region, future] = met * landed[region, future]
    return found

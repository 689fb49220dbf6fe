"""Early and late rainfall indices: weighted sums of the daily rain before a season."""

import datetime
from collections.abc import Mapping, Sequence

import numpy as np

from ...basics.arrays import Floats

Rain = Mapping[datetime.date, float]  # one basin's, in mm; a day that is not known is absent
HIGHEST_WEIGHT = 0.025
MOST_MISSING = 0.1  # of a window's days
# The first day, in the year before the season, and the number of days. 29 February is in neither.
WINDOWS = {"early": ((6, 1), 183), "late": ((12, 1), 90)}


def weights(days: int, eta: float, phi: float) -> Floats:
    """A beta density at the middle of each day, with η = ln(α/β) and φ = ln(α + β).

    They add up to 1. No day has more than 0.025: what is cut off is shared among the rest.
    """
    mean, size = 1 / (1 + np.exp(-eta)), np.exp(phi)
    place = (np.arange(days) + 0.5) / days
    logs = (mean * size - 1) * np.log(place) + ((1 - mean) * size - 1) * np.log1p(-place)
    shape = np.exp(np.maximum(logs - logs.max(), -200))
    ranked = np.sort(shape)[::-1]
    # With the k heaviest days capped, this scales the rest. The fewest that will do are capped.
    scales = (1 - HIGHEST_WEIGHT * np.arange(days)) / np.cumsum(ranked[::-1])[::-1]
    return np.minimum(shape * scales[np.argmax(ranked * scales <= HIGHEST_WEIGHT)], HIGHEST_WEIGHT)


def window(rain: Rain, name: str, seasons: Sequence[int]) -> tuple[Floats, int]:
    """(seasons, days), and how many days were filled in.

    A missing day takes that date's mean in the other years. A season that lacks over a tenth of
    its days is all NaN.
    """
    (month, day), length = WINDOWS[name]
    starts = [datetime.date(season - 1, month, day) for season in seasons]
    offsets = [datetime.timedelta(n) for n in range(length)]
    daily = np.array([[rain.get(start + offset, np.nan) for offset in offsets] for start in starts])
    missing = np.isnan(daily)
    usual = np.nansum(daily, axis=0) / np.maximum((~missing).sum(axis=0), 1)
    too_few = missing.mean(axis=1, keepdims=True) > MOST_MISSING
    filled = np.where(missing, usual, daily)
    return np.where(too_few, np.nan, filled), int((missing & ~too_few).sum())

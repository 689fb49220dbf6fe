"""How far into its season a one-region fleet gets before a trigger or a catch cap stops it."""

import numpy as np

from ..basics.arrays import Flags, Floats, Indices
from ..fishery import Season
from .closures import after_closures


def effort_shares(season: Season) -> Floats:
    """Each month's share of the year's effort, as (periods, 1)."""
    shares = np.array([[season.effort_share.get(month, 0.0)] for month in season.months])
    return shares / shares.sum()


class FishedSeason:
    """A season after its planned closures. A `stop` is the number of months that were fished."""

    def __init__(self, season: Season, closures: Flags, displaced_percent: float) -> None:
        usual = effort_shares(season)
        shares = after_closures(usual, closures, displaced_percent)[:, 0]
        relative = np.array([season.relative_catch_rate.get(month, 1.0) for month in season.months])
        relative /= relative @ usual[:, 0]
        self.fished = shares > 0
        self.effort_by = np.concatenate([[0], np.cumsum(shares)])
        self.catch_by = np.concatenate([[0], np.cumsum(shares * relative)])
        self.length = len(shares)
        self._always_fished = int(season.always_open.sum())
        self._lowest_judged = np.minimum.accumulate(
            np.where(self.fished & season.reviewed, relative, np.inf)
        )

    def trigger_stop(self, observed_rate: Floats, trigger: float) -> Indices:
        """Fishing ends with the first judged month where rate × its relative rate < trigger."""
        months_passed = np.searchsorted(-self._lowest_judged, -trigger / observed_rate, "right")
        return np.clip(months_passed + 1, self._always_fished, self.length)

    def catch_cap_stop(self, share_of_catch: Floats) -> tuple[Indices, Floats]:
        """The whole months, and the share of effort, that take this share of a usual catch."""
        month = np.searchsorted(self.catch_by, share_of_catch, "right") - 1
        return month, np.interp(share_of_catch, self.catch_by, self.effort_by)

    def closed(self, stops: Indices) -> Flags:
        """The months, on a new last axis, that would have been fished but for the stop."""
        return (np.arange(self.length) >= stops[..., None]) & self.fished

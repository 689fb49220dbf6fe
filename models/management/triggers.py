"""Triggers: the catch rate under which a region is closed for the rest of its season."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats, Indices


@dataclass(frozen=True)
class Trigger:
    """A region is shut from the period after the first whose observed catch rate is too low."""

    rates: Floats  # (years, periods or 1, regions or 1, futures or 1), in catch per effort
    reviewed: Flags  # by period
    always_open: Flags

    def breached(self, year: int, period: int, observed_rate: Floats, effort: Floats) -> Flags:
        rates = self.rates[year]
        return (observed_rate < rates[period % len(rates)]) & (effort > 0)


@dataclass(frozen=True)
class PastRates:
    years: Indices
    rates: Floats  # (years, periods or 1, regions or 1), in weight per effort; NaN where unfished
    levels: dict[str, Floats] | None = None  # by trigger, where each season had its own

    def closed(self, level: Floats, reviewed: Flags) -> Flags:
        """(years, regions): where a trigger at this level would have shut the rest of the season.

        A record by the year can only be judged whole. A season's last period closes nothing.
        """
        under = self.rates < level
        if under.shape[1] > 1:
            under = under[:, :-1] & reviewed[: under.shape[1] - 1, None]
        return np.asarray(under.any(axis=1))

"""The management procedure: from what has been observed to the year's limits."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Floats


class Limits(NamedTuple):
    """Each is (futures,), or (1,) where all futures have the same."""

    effort: Floats
    catch: Floats  # infinite for none


@dataclass(frozen=True)
class Procedure:
    """It is given only observations, and never the true stock."""

    effort_caps: Floats  # (years, 1)
    catch_caps: Floats  # (years, futures or 1)
    last_limits: Limits  # the last year's effort and catch
    rule: Callable[[Floats], Floats] | None
    max_change_percent: float | None

    def caps(self, year: int) -> Limits:
        return Limits(self.effort_caps[year], self.catch_caps[year])

    def limits(self, year: int, observed_rate: Floats, previous: Limits) -> Limits:
        """The rule scales each cap, and each then stays near its own `previous` limit."""
        caps = self.caps(year)
        if self.rule is None or not caps.effort:
            return caps
        share = self.rule(observed_rate)
        return Limits(*(self._held(share, *pair) for pair in zip(caps, previous, strict=True)))

    def _held(self, share: Floats, cap: Floats, before: Floats) -> Floats:
        """Within the largest change of the year before, and never over the cap.

        After a year at nil it may rise by that share of the cap.
        """
        if not np.isfinite(cap).all():
            return cap
        if self.max_change_percent is None:
            return share * cap
        change, before = self.max_change_percent / 100, np.where(before < np.inf, before, cap)
        highest = np.where(before > 0, before * (1 + change), change * cap)
        return np.minimum(np.clip(share * cap, before * (1 - change), highest), cap)


def share_within(catch_cap: Floats, so_far: Floats, wanted: Floats) -> Floats | None:
    """The share of a period that is fished before the cap is reached. None if it is not reached.

    Catches are (regions, futures), and come evenly through the period.
    """
    left, total = np.maximum(catch_cap - so_far.sum(axis=0), 0), wanted.sum(axis=0)
    reached = total > left
    return np.divide(left, total, out=np.ones(len(total)), where=reached) if reached.any() else None

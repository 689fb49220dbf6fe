"""The management procedure: from what has been observed to the year's limits."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Floats
from .observer import Knowledge
from .rules.rule import Limit, Seen


class Limits(NamedTuple):
    """Each is (futures,), or (1,) where all futures have the same."""

    effort: Floats
    catch: Floats  # infinite for none


@dataclass(frozen=True)
class Strategy:
    """A rule with its settings, what it may know, and how fast its limits may move."""

    decide: Callable[[Seen], Limit]
    knowledge: Knowledge
    in_force: Limits  # before the first year
    most_change: tuple[float, float] | None  # down and up, as shares
    least_change: float
    every: int
    first_review: int = 0


@dataclass(frozen=True)
class Procedure:
    """It is given only observations, and never the true stock."""

    effort_caps: Floats  # (years, 1)
    catch_caps: Floats  # (years, futures or 1)
    strategy: Strategy | None = None

    def caps(self, year: int) -> Limits:
        return Limits(self.effort_caps[year], self.catch_caps[year])

    def within_caps(self, year: int, standing: Limits) -> Limits:
        return Limits(*map(np.minimum, standing, self.caps(year)))

    def reviews(self, year: int) -> bool:
        """A year that the plan closes leaves the limits as they stood."""
        own = self.strategy
        return bool(own and (year - own.first_review) % own.every == 0 and self.effort_caps[year])

    def wanted(self, year: int, limit: Limit) -> Limits:
        """Before any limit on change. What a rule does not set is infinite."""
        if limit.share is None:
            return Limits(*(_NONE if x is None else x for x in (limit.effort, limit.catch)))
        share = limit.share
        return Limits(*(share * cap if np.isfinite(cap).all() else cap for cap in self.caps(year)))

    def reviewed(self, year: int, limit: Limit, standing: Limits) -> Limits:
        """Each limit stays near the one that it replaces, and never passes its cap.

        After a year at nil it may rise by that share of the cap, or of the limit first in force.
        """
        own = self.strategy
        assert own

        def held(wanted: Floats, before: Floats, cap: Floats, first: Floats) -> Floats:
            if not np.isfinite(wanted).all():
                return wanted
            whole, moved = np.where(cap < np.inf, cap, first), wanted
            before = np.where(before < np.inf, before, np.where(whole < np.inf, whole, wanted))
            if own.most_change:
                down, up = own.most_change
                highest = np.where(before > 0, before * (1 + up), up * whole)
                moved = np.clip(wanted, before * (1 - down), highest)
            moved = np.where(np.abs(wanted - before) < own.least_change * before, before, moved)
            return np.minimum(np.where(limit.exempt, wanted, moved), cap)

        return Limits(*map(held, self.wanted(year, limit), standing, self.caps(year), own.in_force))


_NONE = np.full(1, np.inf)


def share_within(left: Floats, wanted: Floats) -> Floats | None:
    """The share of a period that is fished before a catch cap is reached. None if it is not.

    Both are by future. The catch comes evenly through the period.
    """
    reached = wanted > left
    return (
        np.divide(left, wanted, out=np.ones(len(wanted)), where=reached) if reached.any() else None
    )

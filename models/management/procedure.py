"""The management procedure: from what has been observed to the year's limits."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Floats
from .limits import Limits
from .observer import Knowledge
from .rules.rule import Limit, Seen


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

    def moved(self, wanted: Floats, before: Floats, full: Floats | None) -> Floats:
        """A limit stays near the one `before` it.

        After a year at nil it may rise by the same share of the `full` limit, if there is one.
        """
        limit = wanted
        if self.most_change:
            down, up = self.most_change
            from_nil = np.inf if full is None else up * full
            highest = np.where(before > 0, before * (1 + up), from_nil)
            limit = np.clip(wanted, before * (1 - down), highest)
        return np.where(np.abs(wanted - before) < self.least_change * before, before, limit)


@dataclass(frozen=True)
class Procedure:
    """It is given only observations, and never the true stock."""

    caps: Sequence[Limits]  # by year
    strategy: Strategy | None = None

    def reviews(self, year: int) -> bool:
        """A year that the plan closes leaves the limits as they stood."""
        strategy, effort = self.strategy, self.caps[year].effort
        if strategy is None or (effort is not None and not effort.any()):
            return False
        return (year - strategy.first_review) % strategy.every == 0

    def wanted(self, year: int, limit: Limit) -> Limits:
        """Before any limit on change."""
        if limit.share is None:
            return Limits(limit.effort, limit.catch)
        return self.caps[year].times(limit.share)

    def reviewed(self, year: int, limit: Limit, standing: Limits) -> Limits:
        """Each limit stays near the one that it replaces, and never passes its cap."""
        strategy, caps = self.strategy, self.caps[year]
        assert strategy
        full_limits = strategy.in_force.stated() | caps.stated()
        before = full_limits | standing.stated()
        limits = {}
        for kind, wanted in self.wanted(year, limit).stated().items():
            moved = strategy.moved(wanted, before.get(kind, wanted), full_limits.get(kind))
            cap = caps.stated().get(kind, np.inf)
            limits[kind] = np.minimum(np.where(limit.exempt, wanted, moved), cap)
        return Limits(**limits)

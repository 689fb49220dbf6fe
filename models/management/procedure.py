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
    usual_effort: Floats  # by year: what is fished with no limit at all
    strategy: Strategy | None = None
    interim_years: int = 0  # between the last data and the first year that is advised on

    def limits(self, year: int, standing: Limits) -> Limits:
        return self.caps[year] if year < self.interim_years else standing.within(self.caps[year])

    def to_share(self, year: int) -> Limits:
        """What a rule gives a share of. A limit on F stays a ceiling on it."""
        caps = self.caps[year]._replace(f=None)
        return caps if caps.stated() else Limits(effort=self.usual_effort[year, None])

    def reviews(self, year: int) -> bool:
        """A year that the plan closes leaves the limits as they stood."""
        strategy, caps = self.strategy, self.caps[year].stated().values()
        if strategy is None or year < self.interim_years or not all(cap.any() for cap in caps):
            return False
        return (year - self.interim_years - strategy.first_review) % strategy.every == 0

    def wanted(self, year: int, limit: Limit) -> Limits:
        """Before any limit on change."""
        if limit.share is None:
            return Limits(limit.effort, limit.catch)
        return self.to_share(year).times(limit.share)

    def reviewed(self, year: int, limit: Limit, standing: Limits) -> Limits:
        """Each limit stays near the one that it replaces, and never passes its cap."""
        strategy = self.strategy
        caps = self.caps[year] if limit.share is None else self.to_share(year)
        assert strategy
        full_limits = strategy.in_force.stated() | caps.stated()
        before = full_limits | standing.stated()
        limits = {}
        for kind, wanted in self.wanted(year, limit).stated().items():
            moved = strategy.moved(wanted, before.get(kind, wanted), full_limits.get(kind))
            cap = caps.stated().get(kind, np.inf)
            limits[kind] = np.minimum(np.where(limit.exempt, wanted, moved), cap)
        return Limits(**limits)

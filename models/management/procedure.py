"""The management procedure: from what has been observed to the year's limits."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats
from .limits import KINDS, Limits
from .observer import Knowledge, Observer
from .quotas import QuotaPlan
from .rules.rule import Limit, Seen


@dataclass(frozen=True)
class Strategy:
    """A rule with its settings, what it may know, and how fast its limits may move."""

    decide: Callable[[Seen], Limit]
    knowledge: Knowledge
    in_force: Limits  # before the first year
    last_open: Limits  # the same or, where that is nil, the last that was not
    full: Limits  # those that it first moved from, by which it reopens where there is no cap
    most_change: tuple[float, float] | None  # down and up, as shares
    least_change: float
    every: int
    first_review: int = 0

    def moved(
        self, wanted: Floats, before: Floats, full: Floats | None, last_cap: Floats | float = np.inf
    ) -> Floats:
        """A limit stays near the one `before` it, but a cut is from any lower cap that held then.

        After a year at nil it may rise by the same share of the `full` limit, if there is one.
        """
        limit = wanted
        if self.most_change:
            down, up = self.most_change
            from_nil = np.inf if full is None else up * full
            highest = np.where(before > 0, before * (1 + up), from_nil)
            limit = np.clip(wanted, np.minimum(before, last_cap) * (1 - down), highest)
        return np.where(np.abs(wanted - before) < self.least_change * before, before, limit)


@dataclass(frozen=True)
class Procedure:
    """It is given only observations, and never the true stock."""

    caps: Sequence[Limits]  # by year
    usual_effort: Floats  # by year: what is fished with no limit at all
    strategy: Strategy | None = None
    interim_years: int = 0  # between the last data and the first year that is advised on
    is_open: Flags | None = None  # by year: the plan leaves some fishing
    final_catch_cap: float = 0.0  # that any schedule ends on
    agreed: Limits | None = None  # for the first year that is advised on, in place of the rule's
    quotas: QuotaPlan | None = None  # where there are several stocks

    def limits(self, year: int, standing: Limits) -> Limits:
        return self.caps[year] if year < self.interim_years else standing.within(self.caps[year])

    def to_share(self, year: int) -> Limits:
        """What a rule gives a share of. A limit on F stays a ceiling on it."""
        caps = self.caps[year]._replace(f=None)
        return caps if caps.stated() else Limits(effort=self.usual_effort[year, None])

    def reviews(self, year: int) -> bool:
        strategy = self.strategy
        if strategy is None or year < self.interim_years:
            return False
        return (year - self.interim_years - strategy.first_review) % strategy.every == 0

    def is_closed(self, year: int) -> bool:
        return self.is_open is not None and not self.is_open[year]

    def wanted(self, year: int, limit: Limit) -> Limits:
        """Before any limit on change."""
        if limit.share is None:
            return Limits(limit.effort, limit.catch)
        return self.to_share(year).times(limit.share)

    def reviewed(self, year: int, limit: Limit, standing: Limits) -> Limits:
        """Each limit stays near the one that it replaces, and never passes a lasting cap.

        A cap of nil, or a catch cap that is later raised, binds only its own year. The rule's
        limit stands behind it, for the years after.
        """
        strategy = self.strategy
        assert strategy
        stated = (self.caps[year] if limit.share is None else self.to_share(year)).stated()
        caps = {kind: cap for kind, cap in stated.items() if cap.any()}
        if limit.share is not None and caps.keys() != stated.keys():
            return standing
        full_limits = strategy.full.stated() | caps
        before = full_limits | standing.stated()
        last_caps = self.caps[year - 1].stated() if year > self.interim_years else {}
        if limit.share is None and "catch" in caps:
            caps["catch"] = np.maximum(caps["catch"], self.final_catch_cap)
        limits = {}
        for kind, wanted in self.wanted(year, limit).stated().items():
            last_cap = np.where(last_caps.get(kind, 0) > 0, last_caps.get(kind, 0), np.inf)
            moved = strategy.moved(
                wanted, before.get(kind, wanted), full_limits.get(kind), last_cap
            )
            limits[kind] = np.minimum(np.where(limit.exempt, wanted, moved), caps.get(kind, np.inf))
        return Limits().with_levels(limits)


class Reviews:
    """One run's rule, year by year. The closed loop and the advice both go through it."""

    def __init__(self, procedure: Procedure, observer: Observer) -> None:
        assert procedure.strategy
        self._procedure, self._strategy, self.observer = procedure, procedure.strategy, observer
        self.standing, self._last_open = self._strategy.in_force, self._strategy.last_open
        self.announced: list[Limits] = []  # by year, and nil where the plan closes the year
        self._expected: list[Limits] = []  # the same, with the usual effort where none is set

    def seen(self, year: int) -> Seen:
        return self.observer.seen(year, self._expected, self._last_open)

    def limits(self, year: int) -> Limits:
        """Asked once for each year, in turn."""
        procedure = self._procedure
        if procedure.reviews(year):
            limit = self._strategy.decide(self.seen(year))
            self.standing = procedure.reviewed(year, limit, self.standing)
            self._note_if_open(self.standing)
        limits = procedure.limits(year, self.standing)
        if procedure.agreed and year == procedure.interim_years:
            agreed = procedure.agreed.stated()
            self.standing, limits = self.standing.with_levels(agreed), limits.with_levels(agreed)
            self._note_if_open(procedure.agreed)
        self.announced.append(limits.times(np.zeros(1)) if procedure.is_closed(year) else limits)
        expected = self.announced[-1]
        self._expected.append(
            expected if limits.stated() else Limits(procedure.usual_effort[year, None])
        )
        return limits

    def _note_if_open(self, limits: Limits) -> None:
        before = self._last_open.stated()
        levels = {
            kind: np.where(level > 0, level, before.get(kind, np.inf))
            for kind, level in limits.stated().items()
        }
        self._last_open = self._last_open.with_levels(levels)

    def watched(self, futures: int) -> dict[str, Floats]:
        """What it saw and set, as (years, futures). A limit that is not set is infinite."""
        limits = {kind: np.full((len(self.announced), futures), np.inf) for kind in KINDS}
        for year, announced in enumerate(self.announced):
            for kind, level in announced.stated().items():
                limits[kind][year] = level
        return self.observer.watched | limits

"""The fleet: from limits to the effort that is really fished."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats, over
from .plan import Plan


@dataclass(frozen=True)
class Habits:
    """Where and when the fleet fishes, if nothing stops it."""

    shares: Floats  # (periods, regions), adding up to 1
    last_effort: Floats  # by region, in the last year with data
    moves: Floats | None = None  # (from region, to region): where boats go when shut out
    race: Floats | None = None  # by period: all it can fish, where it fishes that from the start


class Fleet:
    def __init__(self, habits: Habits, plan: Plan, displaced: float) -> None:
        """Of a closure's effort, the share `displaced` moves to its region's open periods:

        open share × (1 + displaced × Σ closed / Σ open).
        """
        self.habits, self.plan, totals = habits, plan, plan.effort.sum(axis=1, keepdims=True)
        usual = over(habits.shares, habits.shares.sum(axis=0), 1 / len(habits.shares))
        kept = usual * ~plan.closed[:, : len(usual)]
        still_open = kept.sum(axis=1, keepdims=True)
        by_region = over(plan.effort, totals)[:, None]
        self._shares = by_region * kept * (1 + displaced * over(1 - still_open, still_open))
        planned = self._shares * totals[:, None]
        if habits.race is not None:
            planned = raced(habits.race[:, None], totals.T).T[..., None] * (kept > 0)
        self.means_to_fish = planned > 0  # (years, periods, regions)

    def by_period(self, year: int, effort: Floats) -> Floats:
        """A year's effort, as (periods, regions, futures or 1)."""
        if (race := self.habits.race) is None:
            return np.asarray(self._shares[year, ..., None] * effort)
        return raced(race[:, None, None], effort)

    def shut_out(self, planned: Floats, shut: Flags) -> Floats:
        moves = self.habits.moves
        return planned * ~shut if moves is None else displace(planned, shut, moves)


def raced(most: Floats, effort: Floats | float) -> Floats:
    """`most` in each period, until the `effort` has been spent."""
    return np.clip(effort - (np.cumsum(most, axis=0) - most), 0, most)


def displace(planned: Floats, shut: Flags, moves: Floats) -> Floats:
    """Effort by (regions, futures) once the shut regions' boats have moved on or tied up.

    From shut region c, open region o gains the share p[c,o] (1 + Σ p[c,c'] over the other shut
    regions c') (Courtney et al. 2014, 17.9.2). That is at most 1 in all, and the rest is not
    fished. A region with no planned effort, as under a planned closure, takes in none.
    """
    leaving = planned * shut * (1 + moves @ shut)
    return np.asarray((planned + moves.T @ leaving) * (~shut & (planned > 0)))

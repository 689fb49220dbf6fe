"""A year's fishing in several regions, each of which a trigger can close."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats
from .caps import Plan, Ramp


@dataclass(frozen=True)
class RegionalRules:
    """Catch rates are in catch per effort, at the last year's fishing power."""

    plan: Plan
    power: Floats  # by year
    shares: Floats  # (periods, regions) of the plan, after planned closures
    triggers: Floats  # (years, periods, regions); nil where none is judged
    always_open: Flags  # by period
    effort_moves: Floats  # (from region, to region)
    ramp: Ramp | None
    last_effort: float


def displace(planned: Floats, shut: Flags, moves: Floats) -> Floats:
    """Effort by (regions, futures) once the shut regions' boats have moved on or tied up.

    From shut region c, open region o gains the share p[c,o] (1 + Σ p[c,c'] over the other shut
    regions c') (Courtney et al. 2014, 17.9.2). That is at most 1 in all, and the rest is not
    fished. A region with no planned effort, as under a planned closure, takes in none.
    """
    leaving = planned * shut * (1 + moves @ shut)
    return np.asarray((planned + moves.T @ leaving) * (~shut & (planned > 0)))

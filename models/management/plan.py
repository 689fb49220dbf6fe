"""What managers have set down for each year, before any rule or trigger."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats, over
from ..retention import Retention
from .limits import Limits


def sector_shares(effort: Floats, usual: Floats) -> Floats:
    """Of each region's effort. Sectors are the axis before the last.

    Where nobody fishes, they are the sectors' `usual` shares of the whole.
    """
    totals = usual.sum(axis=-1, keepdims=True)
    otherwise = over(totals, totals.sum(keepdims=True), 1 / len(totals))
    return over(effort, effort.sum(axis=-2, keepdims=True), otherwise)


@dataclass(frozen=True)
class Plan:
    """Where a year has no limit on catch or on F, that is infinite."""

    effort: Floats  # (years, regions): the cap's or, with none, what is usually fished
    is_capped: Flags  # by year
    catch: Floats  # by year
    f: Floats  # (years, futures or 1)
    closed: Flags  # (years, periods, regions)
    by_sector: Floats  # (years, sectors, regions): each one's share of the region's effort
    usual_effort: float  # in the last year fished
    catch_shares: Floats | None = None  # by sector, where the catch limit is shared out
    retention: Sequence[Retention] = ()  # by year, where the sizes are known
    reserve: Floats | None = None  # by year: the share of today's grounds that is closed

    def limits(self, year: int) -> Limits:
        return Limits(
            effort=self.effort[year].sum(keepdims=True) if self.is_capped[year] else None,
            catch=self.catch[year, None] if self.catch[year] < np.inf else None,
            f=self.f[year] if self.f[year, 0] < np.inf else None,
            retention=self.retention[year] if self.retention else None,
        )

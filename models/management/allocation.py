"""Sectors that each hold a share of the catch limit, and so each fish their own effort."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Floats, over


@dataclass(frozen=True)
class Allocation:
    """Every `effort` is (sectors, futures)."""

    shares: Floats  # (sectors, 1), of the catch
    cells: Floats  # (years, sectors, periods, regions): where a unit of each one's effort is fished
    planned: Floats  # (years, sectors, regions): each one's planned share of the region's effort
    reach: Floats  # (sectors, regions): what a unit of each one's effort does to the stock

    def by_period(self, year: int, effort: Floats) -> Floats:
        return np.asarray(np.einsum("spr,sf->prf", self.cells[year], effort))

    def mix(self, year: int, effort: Floats) -> Floats:
        """(sectors, regions, futures): each one's share of the region's effort."""
        days = self.cells[year].sum(axis=1)[..., None] * effort[:, None]
        return over(days, days.sum(axis=0), self.planned[year, ..., None])

    def relative_power(self, year: int, effort: Floats) -> Floats:
        """(regions, futures): that of this mix of sectors, over the planned mix's."""
        planned = (self.planned[year] * self.reach).sum(axis=0)[:, None]
        return over((self.mix(year, effort) * self.reach[..., None]).sum(axis=0), planned, 1.0)

    def fishing(self, year: int, effort: Floats) -> Floats:
        """(sectors, regions, futures): each one's share of what is done to the region's stock."""
        done = self.mix(year, effort) * self.reach[..., None]
        return over(done, done.sum(axis=0))

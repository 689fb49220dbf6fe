"""What managers have set down for each year, before any rule or trigger."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats, over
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
    effort: Floats  # (years, regions)
    catch: Floats  # by year; infinite with no catch cap
    closed: Flags  # (years, periods, regions)
    by_sector: Floats  # (years, sectors, regions): each one's share of the region's effort

    def limits(self, year: int) -> Limits:
        catch = self.catch[year, None] if self.catch[year] < np.inf else None
        return Limits(self.effort[year].sum(keepdims=True), catch)

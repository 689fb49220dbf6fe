"""How many young a spawning stock gives."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats
from ..recruitment import relative_recruits, settled_recruits

_HALVINGS = 60


@dataclass(frozen=True)
class Recruitment:
    """Beverton and Holt's curve where it has a `steepness`, and otherwise straight lines.

    The lines run from nil through each point, and are flat past the last. So one point makes a
    mean that falls to nil under that spawning stock. The curve's one point is the unfished stock.
    """

    spawners: tuple[float, ...]
    recruits: tuple[float, ...]
    steepness: float | Floats | None = None  # one for all, or by future
    first_years: tuple[float, ...] = ()  # multipliers, where the first years' recruits are known

    @classmethod
    def constant(cls, recruits: float) -> "Recruitment":
        """So long as there are any spawners at all."""
        return cls((1e-6,), (recruits,))

    def expected(self, spawners: Floats) -> Floats:
        if self.steepness is None:
            return np.interp(spawners, (0, *self.spawners), (0, *self.recruits))
        level = np.maximum(spawners / self.spawners[0], 1e-300)
        return self.recruits[0] * relative_recruits(level, np.array(self.steepness))

    def in_year(self, year: int, spawners: Floats) -> Floats:
        known = self.first_years[year] if year < len(self.first_years) else 1.0
        return known * self.expected(spawners)

    def settled(self, per_recruit: Floats, productivity: float = 1.0) -> Floats:
        """The R at which R = productivity × expected(R × the spawners per recruit), or nil."""
        if self.steepness is not None:
            spr = per_recruit * self.recruits[0] / self.spawners[0]
            return self.recruits[0] * settled_recruits(spr, np.array(self.steepness), productivity)
        low = np.zeros(per_recruit.shape)
        high = low + productivity * max(self.recruits)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            grows = productivity * self.expected(middle * per_recruit) >= middle
            low, high = np.where(grows, middle, low), np.where(grows, high, middle)
        return low

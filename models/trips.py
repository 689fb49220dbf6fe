"""How many legal animals a trip catches, and so what a bag limit lets it keep."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from .basics.arrays import Floats, over

_AS_POISSON = 1e6  # a dispersion so high that trips differ by chance alone
_HALVINGS = 60


@dataclass(frozen=True)
class CountedTrips:
    """So many `trips` caught each number of `fish`."""

    fish: tuple[float, ...]
    trips: tuple[float, ...]

    @cached_property
    def mean(self) -> float:
        return float(np.average(self.fish, weights=self.trips))

    def share_kept(self, bag: float, abundance: Floats) -> Floats:
        """Σ min(n, bag) / Σ n, where each trip's n is today's × the abundance."""
        caught = np.multiply.outer(self.fish, abundance)
        return over(self.trips @ np.minimum(caught, bag), self.trips @ caught, float(bag > 0))


@dataclass(frozen=True)
class SpreadTrips:
    """A trip's catch is negative binomial, with variance mean + mean² / dispersion."""

    mean: float
    dispersion: float = 1.0

    def share_kept(self, bag: float, abundance: Floats) -> Floats:
        """E min(n, bag) / E n, where E min(n, bag) = Σ P(n > j) for j from 0 to bag − 1."""
        mean, k = self.mean * abundance, self.dispersion
        fish = np.arange(1, bag)[:, None]
        of_none = -k * np.log1p(mean / k)
        steps = np.log((fish - 1 + k) / fish) + np.log(np.maximum(mean / (mean + k), 1e-300))
        of_some = np.exp(of_none + np.cumsum(steps, axis=0))
        kept = -bag * np.expm1(of_none) - ((bag - fish) * of_some).sum(axis=0)
        return np.clip(over(kept, mean, float(bag > 0)), 0, 1)


Trips = CountedTrips | SpreadTrips


@lru_cache(maxsize=64)
def with_empty_trips(mean: float, empty: float) -> SpreadTrips:
    """The dispersion k at which (1 + mean / k)^−k of the trips catch nothing.

    Chance alone leaves e^−mean of them empty, and no fewer is possible.
    """
    low, high = np.log(1e-6), np.log(_AS_POISSON)
    for _ in range(_HALVINGS):
        k = np.exp(middle := (low + high) / 2)
        low, high = (middle, high) if np.exp(-k * np.log1p(mean / k)) > empty else (low, middle)
    return SpreadTrips(mean, float(np.exp(high)))

"""One period of life for many futures at once, in plain NumPy. kernel.py is its compiled twin."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from ...basics.arrays import Floats
from .biology import FEMALE, Biology
from .parameters import Parameters

Singles = NDArray[np.float32]
# Smaller shares and numbers are flushed to nil: as denormals they would run ten times slower.
LEAST_SHARE = 1e-9
LEAST_NUMBER = 1e-6


@dataclass(frozen=True)
class Totals:
    """A period's stock after recruitment. Weights are those left by mid-period, before fishing."""

    biomass: Floats  # (regions, futures), that the gear can catch
    value: Floats  # the same, weighted by price
    eggs: Floats  # (futures,)


class Numbers(Protocol):
    """Numbers by (sex, region, length, future). A period is `recruit`, and then `advance`."""

    def __init__(self, biology: Biology, parameters: Parameters, numbers: Singles) -> None: ...

    @property
    def numbers(self) -> Singles: ...

    def recruit(self, recruits: Floats) -> Totals:
        """N += R Λ / 2. Then B = e^(−M/2) Σ N w v, and eggs = Σ females × eggs a female."""

    def scale(self, factor: float) -> None: ...

    def advance(self, period: int, harvest_rate: Floats) -> None:
        """Fish, die, grow and move: N ← T Ξ e^(−M) (1 − v u) N."""


def singles(values: Floats) -> Singles:
    return np.ascontiguousarray(values, dtype=np.float32)


def flushed(shares: Floats) -> Singles:
    return singles(np.where(shares < LEAST_SHARE, 0, shares))


class PlainNumbers:
    def __init__(self, biology: Biology, parameters: Parameters, numbers: Singles) -> None:
        self.numbers = numbers.copy()
        self._growth = flushed(biology.growth)
        self._recruit_lengths = flushed(biology.recruit_lengths)[:, None]
        self._per_animal = singles(np.stack([biology.weight, biology.value], axis=1))[:, None]
        self._eggs = singles(biology.eggs).ravel()
        self._selectivity = flushed(parameters.selectivity(biology.lengths))
        self._survival = singles(np.exp(-parameters.mortality))
        self._moves = singles(parameters.moves)
        self._routes = np.argwhere(parameters.moves.any(axis=2))

    def recruit(self, recruits: Floats) -> Totals:
        self.numbers += singles(recruits)[:, None] * self._recruit_lengths
        totals = (self._per_animal @ (self.numbers * self._selectivity)).sum(axis=0, dtype=float)
        totals *= np.sqrt(self._survival)
        eggs = self._eggs @ self.numbers[FEMALE].reshape(len(self._eggs), -1)
        return Totals(totals[:, 0], totals[:, 1], eggs.astype(float))

    def scale(self, factor: float) -> None:
        self.numbers *= np.float32(factor)

    def advance(self, period: int, harvest_rate: Floats) -> None:
        self.numbers *= self._survival * (1 - self._selectivity * singles(harvest_rate)[:, None])
        self.numbers *= self.numbers > LEAST_NUMBER
        grown = self._growth[period] @ self.numbers
        self.numbers[:] = 0
        for joins, leaves in self._routes:
            self.numbers[:, joins] += grown[:, leaves] * self._moves[joins, leaves]

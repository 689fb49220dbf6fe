"""What a stock yields at each level: the reference points that rules and the Kobe plot read."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..basics.arrays import Floats
from ..basics.curves import interpolate, peak
from ..outcome import EffortResponse
from ..populations import production
from ..populations.population import HIGHEST_HARVEST_RATE

Number = Floats | float


class Curve(Protocol):
    @property
    def msy_level(self) -> Number: ...

    @property
    def fmsy(self) -> Number: ...

    def yield_at(self, level: Number) -> Floats:
        """The yearly catch, by all sectors, that holds the stock at this share of unfished."""


@dataclass(frozen=True)
class ProductionCurve:
    """Each is (futures,), or (1,) for a best estimate."""

    r: Floats
    k: Floats
    p: Floats

    @property
    def msy_level(self) -> Floats:
        return production.msy_level(self.p)

    @property
    def fmsy(self) -> Floats:
        return production.msy_harvest_rate(self.r, self.p)

    def yield_at(self, level: Number) -> Floats:
        level = np.maximum(level, 1e-9)
        return self.r * self.k * level * production.growth_per_biomass(np.log(level), self.p)


@dataclass(frozen=True)
class SettledCurve:
    """Read from the equilibria of any model. Levels rise from nil."""

    levels: Floats
    catches: Floats
    rates: Floats  # catch rates, in weight for each unit of effort
    msy_level: float
    fmsy: float

    @classmethod
    def of(cls, response: EffortResponse) -> "SettledCurve":
        alive, catch = response.depletion > 1e-4, response.settled.catch.sum(axis=(1, 2))
        levels, catches, rates = (
            np.append(0, each[alive][::-1])
            for each in (response.depletion, catch, response.catch_rate)
        )
        effort = peak(response.efforts, catch)
        level, f = (
            interpolate(response.efforts, e, effort) for e in (response.depletion, response.f)
        )
        return cls(levels, catches, rates, max(float(level), 1e-3), float(f))

    def yield_at(self, level: Number) -> Floats:
        return np.asarray(np.interp(level, self.levels, self.catches))

    def rate_at(self, level: Number) -> Floats:
        return np.asarray(np.interp(level, self.levels, self.rates))

    def level_at(self, rate: Floats) -> Floats:
        return np.interp(rate, self.rates, self.levels)


def unfished_weight(curve: Curve) -> Floats:
    """K = MSY / (Fmsy × the level at MSY), where F is catch over biomass."""
    return np.asarray(curve.yield_at(curve.msy_level) / (curve.fmsy * curve.msy_level))


def a_year_on(curve: Curve, level: Floats, catch: Floats) -> Floats:
    """d′ = d + (yield at d − catch) / K, of which a year's catch can take at most 95%."""
    unfished = unfished_weight(curve)
    grown = np.maximum(level + curve.yield_at(level) / unfished, 1e-9)
    return np.maximum(grown - catch / unfished, (1 - HIGHEST_HARVEST_RATE) * grown)


def pressure(curve: Curve, catch: Floats, level: Floats) -> Floats:
    """F/Fmsy = (catch / level) / (MSY / the level at MSY)."""
    at_msy = curve.yield_at(curve.msy_level) / curve.msy_level
    return np.asarray(catch / np.maximum(level * at_msy, 1e-300))

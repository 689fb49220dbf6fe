"""What a stock yields at each level: the reference points that rules and the Kobe plot read."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from ..basics.arrays import Floats
from ..basics.curves import interpolate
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

    def f_at(self, level: Number) -> Floats:
        """The F that does."""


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

    def f_at(self, level: Number) -> Floats:
        return self.yield_at(level) / (self.k * np.maximum(level, 1e-9))


@dataclass(frozen=True)
class SettledCurve:
    """Read from the equilibria of any model. Levels rise from nil."""

    levels: Floats
    catches: Floats
    rates: Floats  # catch rates, in weight for each unit of effort
    fs: Floats
    msy_level: float
    fmsy: float

    @classmethod
    def of(cls, response: EffortResponse) -> "SettledCurve":
        alive, catch = response.depletion > 1e-4, response.settled.catch.sum(axis=(1, 2))
        levels, catches, rates = (
            np.append(0, each[alive][::-1])
            for each in (response.depletion, catch, response.catch_rate)
        )
        fs = np.append(response.f[alive].max(initial=0), response.f[alive][::-1])
        effort = response.msy_effort
        level, f = (
            interpolate(response.efforts, e, effort) for e in (response.depletion, response.f)
        )
        return cls(levels, catches, rates, fs, max(float(level), 1e-3), float(f))

    def yield_at(self, level: Number) -> Floats:
        return np.asarray(np.interp(level, self.levels, self.catches))

    def f_at(self, level: Number) -> Floats:
        return np.asarray(np.interp(level, self.levels, self.fs))

    def rate_at(self, level: Number) -> Floats:
        return np.asarray(np.interp(level, self.levels, self.rates))

    def level_at(self, rate: Floats) -> Floats:
        return np.interp(rate, self.rates, self.levels)


def unfished_weight(curve: Curve) -> Floats:
    """K = MSY / (Fmsy × the level at MSY), where F is catch over biomass."""
    return np.asarray(curve.yield_at(curve.msy_level) / (curve.fmsy * curve.msy_level))


@dataclass(frozen=True)
class CurveStock:
    """A stock that is known by its level d alone. Its F is catch over biomass."""

    curve: Curve
    level: Floats
    # What today's effort would take from an unfished stock.
    usual_catch: Callable[[], float] = lambda: 0.0
    ofl: None = None

    def scaled(self, factor: Floats) -> "CurveStock":
        return replace(self, level=self.level * factor)

    def catch_of(self, effort: Floats) -> Floats:
        return effort * self.usual_catch() * self.level

    def catch_at(self, f: Number) -> Floats:
        return f * unfished_weight(self.curve) * self.level

    def catch_leaving(self, level: Number) -> Floats:
        return np.maximum(self._grown - level, 0) * unfished_weight(self.curve)

    def after(self, catch: Number) -> "CurveStock":
        """d′ = d + (yield at d − catch) / K, of which a year's catch can take at most 95%."""
        grown = self._grown
        left = grown - catch / unfished_weight(self.curve)
        return replace(self, level=np.maximum(left, (1 - HIGHEST_HARVEST_RATE) * grown))

    @property
    def _grown(self) -> Floats:
        growth = self.curve.yield_at(self.level) / unfished_weight(self.curve)
        return np.maximum(self.level + growth, 1e-9)


def pressure(curve: Curve, catch: Floats, level: Floats) -> Floats:
    """F/Fmsy = (catch / level) / (MSY / the level at MSY)."""
    at_msy = curve.yield_at(curve.msy_level) / curve.msy_level
    return np.asarray(catch / np.maximum(level * at_msy, 1e-300))

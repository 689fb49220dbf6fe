"""The model's equations (Courtney et al. 2014, 17.3.3). The last axis runs over stocks."""

from dataclasses import dataclass, replace

import numpy as np

from ...basics.arrays import Floats
from ..recruitment import relative_recruits, settled_recruits
from .settings import Settings

_LEAST_RECRUITMENT = 1e-6  # of unfished: a collapsed stock, kept above nil


@dataclass(frozen=True)
class Stocks:
    recruits: Floats  # their weight in an unfished year
    steepness: Floats
    m: Floats
    timing: Floats  # (periods, stocks): shares of the year's recruits
    q: Floats  # (periods, stocks), at the last year's fishing power


@dataclass(frozen=True)
class State:
    """At a period's start, before its recruits join. Numbers are in recruits' weights."""

    numbers: Floats
    biomass: Floats
    spawners: Floats  # last year's, over an unfished stock's


def von_mises(periods: int, mode: Floats, concentration: Floats) -> Floats:
    """φ[t] ∝ exp(κ cos(2π (t − μ) / periods)), for t = 1, 2 …"""
    angle = 2 * np.pi * (np.arange(1, periods + 1)[:, None] - mode) / periods
    shape = np.exp(concentration * (np.cos(angle) - 1))
    return np.asarray(shape / shape.sum(axis=0))


class Dynamics:
    def __init__(self, settings: Settings, stocks: Stocks) -> None:
        self.stocks, (self._rho, self._alpha) = stocks, settings.growth
        self._spawning = np.array(settings.spawning or np.ones(settings.periods))
        spawners, biomass, _ = self._per_recruit(np.zeros_like(stocks.timing))
        self._unfished_spawners = spawners * stocks.recruits
        self.unfished = biomass.mean(axis=0) * stocks.recruits

    def recruits(self, spawners: Floats) -> Floats:
        return self.stocks.recruits * relative_recruits(spawners, self.stocks.steepness)

    def survive(self, numbers: Floats, biomass: Floats, survival: Floats) -> tuple[Floats, Floats]:
        """N′ = s N and B′ = s (α N + ρ B), where s = exp(−M − F).

        With recruits added, this is Schnute's
        B[t] = (1 + ρ) s B[t−1] − ρ s s′ B[t−2] − ρ s w′ R[t−1] + w R[t].
        """
        return survival * numbers, survival * (self._alpha * numbers + self._rho * biomass)

    def spawned(self, numbers: Floats, fishing: Floats) -> Floats:
        """S = Σ θ N (1 − exp(−Z)) / Z over the year's periods."""
        deaths = self.stocks.m + fishing
        return self._spawning @ (numbers * -np.expm1(-deaths) / deaths)

    def relative(self, spawned: Floats) -> Floats:
        return spawned / self._unfished_spawners

    def _run(
        self, numbers: Floats, biomass: Floats, recruits: Floats | float, fishing: Floats
    ) -> tuple[Floats, State]:
        """As `year`, but with its recruits given, and its spawners not made relative."""
        joining, survival = self.stocks.timing * recruits, np.exp(-self.stocks.m - fishing)
        counts, weights = np.empty((2, *survival.shape))
        for period, (new, share) in enumerate(zip(joining, survival, strict=True)):
            counts[period], weights[period] = numbers + new, biomass + new
            numbers, biomass = self.survive(counts[period], weights[period], share)
        return weights, State(numbers, biomass, self.spawned(counts, fishing))

    def year(
        self, state: State, fishing: Floats, deviations: Floats | float = 1.0
    ) -> tuple[Floats, State]:
        """Each period's opening biomass, and the next year's state."""
        recruits = self.recruits(state.spawners) * deviations
        weights, end = self._run(state.numbers, state.biomass, recruits, fishing)
        return weights, replace(end, spawners=self.relative(end.spawners))

    def _per_recruit(self, fishing: Floats) -> tuple[Floats, Floats, State]:
        """A year is linear in its opening state, so three runs give the one that repeats."""
        nil, survival = np.zeros(1), np.exp(-(self.stocks.m + fishing).sum(axis=0))
        numbers = self._run(nil, nil, 1, fishing)[1].numbers / (1 - survival)
        carried = survival * self._rho ** len(fishing)
        biomass = self._run(numbers, nil, 1, fishing)[1].biomass / (1 - carried)
        weights, end = self._run(numbers, biomass, 1, fishing)
        return end.spawners, weights, end

    def equilibrium(self, fishing: Floats, productivity: float = 1) -> tuple[Floats, State]:
        spawners, weights, end = self._per_recruit(fishing)
        share = self.relative(spawners * self.stocks.recruits)
        settled = settled_recruits(share, self.stocks.steepness, productivity)
        level = np.maximum(settled, _LEAST_RECRUITMENT)
        recruits = level * self.stocks.recruits
        state = State(end.numbers * recruits, end.biomass * recruits, level * share)
        return weights * recruits, state


def catch_of(biomass: Floats, fishing: Floats) -> Floats:
    """B (1 − exp(−F))."""
    return np.asarray(biomass * -np.expm1(-fishing))

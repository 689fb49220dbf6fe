"""A stock that grows once a year by its surplus production, and is fished month by month."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Floats
from ..outcome import Premises
from .population import HIGHEST_HARVEST_RATE, Census, Environment, Landings, Population, Settled
from .production import equilibrium_level, growth_per_biomass

_LOWEST_LEVEL = 1e-9  # a collapsed stock, kept above nil so that its logarithm exists


@dataclass(frozen=True)
class Stocks:
    """One stock for each future, as it stands after the last catch."""

    r: Floats
    k: Floats
    p: Floats
    q: Floats  # harvest rate for each unit of effort, at the last year's fishing power
    biomass: Floats
    last_biomass: Floats  # a year earlier, before the last catch
    # What its assessment counts, such as spawners, for each unit of this biomass.
    measure: Floats = field(default_factory=lambda: np.ones(1))
    impaired_below: Floats = field(default_factory=lambda: np.zeros(1))  # a stock level

    def repeated(self, futures: int) -> "Stocks":
        in_turn = np.arange(futures)
        return Stocks(*(values.take(in_turn % len(values)) for values in vars(self).values()))

    def surplus(self, biomass: Floats) -> Floats:
        """Under a level Plim, it is multiplied by (B/K) / Plim (Winker and others 2018)."""
        level = biomass / self.k
        surplus = self.r * biomass * growth_per_biomass(np.log(level), self.p)
        if self.impaired_below.any():
            surplus *= np.minimum(level / self.impaired_below, 1)
        return surplus

    def grown(self, biomass: Floats, catch: Floats) -> Floats:
        return np.maximum(biomass + self.surplus(biomass) - catch, _LOWEST_LEVEL * self.k)


class LastYear(NamedTuple):
    efforts: Floats  # (periods,), or (periods, futures)
    catch_rate: float = 0.0
    catch: float = 0.0


class AnnualPopulation(Population):
    """A month's catch is q E B × its relative catch rate, where B is the year's opening biomass.

    Process error multiplies B. A year can take at most 95% of B and its surplus production
    together, so a stock can be fished out.
    """

    mixes_yearly = True

    def __init__(self, stocks: Stocks, relative_rates: Floats, last: LastYear) -> None:
        """The relative rates are those of the last year."""
        self._stocks, self._relative, self._biomass = stocks, relative_rates, stocks.biomass
        reach = last.efforts.reshape(len(relative_rates), -1) * relative_rates[:, None]
        self._last_thinning = (np.cumsum(reach, axis=0) - reach / 2) * stocks.q
        self.last = self._census(
            stocks.last_biomass, np.full(len(stocks.k), last.catch_rate), last.catch
        )

    def mix(self, mixed: Callable[[Floats, float], Floats], period: int) -> None:
        if period < 0:
            self._biomass = mixed(self._biomass, 1)

    def begin_year(self, environment: Environment) -> None:
        self._biomass = self._biomass * (environment.deviation * environment.shock)
        self._index = self._stocks.q * self._biomass
        surplus = environment.productivity * self._stocks.surplus(self._biomass)
        self._grown = np.maximum(self._biomass + surplus, 0)
        self._left = self._within_reach = HIGHEST_HARVEST_RATE * self._grown

    def opening(self) -> Census:
        return self._census(self._biomass, self._index, 0.0)

    def would_catch(self, period: int, effort: Floats) -> Landings:
        self._catch = np.minimum(effort[0] * self._relative[period] * self._index, self._left)
        return Landings(self._catch[None])

    def twin(self) -> Population:
        return copy(self)

    def trial(self, effort: Floats) -> tuple[Floats, Census]:
        catches = effort[:, 0] * self._relative[:, None] * self._index
        if (catches.sum(axis=0) > self._left).any():
            so_far = np.minimum(np.cumsum(catches, axis=0), self._left)
            catches = np.diff(so_far, axis=0, prepend=0)
        return catches[:, None], self._census(self._biomass, self._index, catches.sum(axis=0))

    def take(self, period: int, share: Floats | None = None) -> None:
        self._left = self._left - (self._catch if share is None else share * self._catch)

    def rest(self, period: int) -> None:
        """Its growth comes at the year's end."""

    def catch_rate(self, period: int) -> Floats:
        """q B × its relative rate × exp(H′ − H), after DeLury (1947).

        H is the share of B caught by mid-month, and H′ that at the last year's effort. So heavier
        fishing meets a trigger sooner. The catch itself stays as the yearly fit has it.
        """
        caught = (self._within_reach - self._left - self._catch / 2) / self._biomass
        thinned = np.exp(self._last_thinning[period] - caught)
        return np.asarray(self._index * self._relative[period] * thinned)

    def end_year(self) -> Census:
        opening, survivors = self._biomass, self._grown - self._within_reach + self._left
        self._biomass = np.maximum(survivors, _LOWEST_LEVEL * self._stocks.k)
        return self._census(opening, self._index, self._within_reach - self._left)

    def _census(self, biomass: Floats, index: Floats, catch: Floats | float) -> Census:
        measure = self._stocks.measure
        return Census(biomass * measure, self._stocks.k * measure, index, catch / biomass)


class SteadyPopulation(AnnualPopulation):
    """For the long run, in which a year is one period, and its catch rate the year's mean."""

    def catch_rate(self, period: int) -> Floats:
        return self._index

    def settled(self, effort: Floats, premises: Premises) -> Settled:
        stocks, days = self._stocks, effort[0, 0]
        level = equilibrium_level(stocks.q * days, stocks.r * premises.productivity, stocks.p)
        level = np.where(level < stocks.impaired_below, 0, level)  # growth falls with it from there
        rate = stocks.q * stocks.k * level
        return Settled(rate[None] * days, level, stocks.q * days, rate, rate[None, None])

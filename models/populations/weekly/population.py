"""The weekly stock in the closed loop."""

import numpy as np

from ...basics.arrays import Floats, over
from ...outcome import Premises
from ..population import Census, Environment, Fishable, Landings, Population, Settled
from .harvest import HarvestFunction, marginal_rate, most_catch


class WeeklyPopulation(Population):
    """A week's catch is the rise in the harvest function. Its biomass is what a season leaves.

    `potential` is each season's potential catch, as (years, futures).
    """

    def __init__(self, harvest: HarvestFunction, potential: Floats, last_left: float) -> None:
        self._harvest, self._potential = harvest, potential
        first = most_catch(harvest, potential[0])
        self.last = Census(
            last_left * first, first, np.zeros(len(first)), np.full(len(first), 1 - last_left)
        )

    def begin_year(self, environment: Environment) -> None:
        self._stock = self._potential[environment.year] * environment.recruitment
        self._effort = self._catch = np.zeros((1, 1))

    def would_catch(self, period: int, effort: Floats) -> Landings:
        catch = np.maximum(self._harvest(self._stock, self._effort + effort) - self._catch, 0)
        self._week = catch, effort
        return Landings(catch)

    def take(self, period: int, share: Floats | None = None) -> None:
        catch, effort = self._week if share is None else (share * each for each in self._week)
        self._effort, self._catch = self._effort + effort, self._catch + catch

    def rest(self, period: int) -> None:
        """Nothing but fishing changes it."""

    def catch_rate(self, period: int) -> Floats:
        return over(*self._week)

    def end_year(self) -> Census:
        whole = most_catch(self._harvest, self._stock)
        opening = marginal_rate(self._harvest, self._stock, np.ones(1))
        left, taken = np.maximum(whole - self._catch[0], 0), over(self._catch[0], whole)
        return Census(left, whole, opening, taken, {"potential": self._stock})

    def settled(self, effort: Floats, premises: Premises) -> Settled:
        """The first season, whole. `catch_rates` are the last week's, which triggers read."""
        stock, days = self._potential[0] * premises.productivity, effort.sum(axis=(0, 1))
        catch, some_days = self._harvest(stock, days), np.maximum(days, 1)
        taken = catch / most_catch(self._harvest, stock)
        return Settled(
            catch=catch[None],
            depletion=np.maximum(1 - taken, 0),
            f=taken,
            catch_rate=self._harvest(stock, some_days) / some_days,
            catch_rates=marginal_rate(self._harvest, stock, some_days)[None, None],
        )


class GivenWeeks(Fishable):
    """A season whose weekly catch rates are already recorded or drawn, as (weeks, futures)."""

    def __init__(self, rates: Floats) -> None:
        self._rates, self.fished = rates, np.zeros(rates.shape, dtype=bool)

    def would_catch(self, period: int, effort: Floats) -> Landings:
        self._effort = effort
        return Landings(effort * self._rates[period])

    def take(self, period: int, share: Floats | None = None) -> None:
        self.fished[period] = self._effort[0] * (1 if share is None else share) > 0

    def catch_rate(self, period: int) -> Floats:
        return np.asarray(self._rates[period])

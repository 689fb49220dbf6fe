"""The delay-difference stock in the closed loop. It is fished by the month, even if it runs by
the week."""

from collections.abc import Callable
from copy import copy

import numpy as np

from ...basics.arrays import Floats, Indices, over
from ...outcome import Premises
from ..population import Census, Environment, Landings, Population, Settled
from .dynamics import Dynamics, State, catch_of


def months_of(periods: int, months: int = 12) -> Indices:
    """The month that holds each period's middle."""
    return ((np.arange(periods) + 0.5) * months / periods).astype(int)


def by_period(shares: Floats, periods: int) -> Floats:
    month = months_of(periods, len(shares))
    return np.asarray(shares[month] / np.bincount(month)[month])


def rates_of(biomass: Floats, q: Floats, fishing: Floats) -> Floats:
    """Catch over effort, q B (1 − exp(−F)) / F, which is q B where nobody fishes."""
    return np.asarray(q * catch_of(biomass, fishing + 1e-12) / (fishing + 1e-12))


class DelayPopulation(Population):
    """Process error multiplies the year's recruits. Its biomass is the year's mean."""

    def __init__(self, dynamics: Dynamics, state: State, shares: Floats, last: Census) -> None:
        self._dynamics, self._stocks, self.last = dynamics, dynamics.stocks, last
        self._numbers, self._weight, self._spawners = state.numbers, state.biomass, state.spawners
        steps = len(self._stocks.q)
        edges = np.searchsorted(months_of(steps, len(shares)), np.arange(len(shares) + 1))
        self._months = list(map(slice, edges[:-1], edges[1:]))
        self._usual = by_period(shares, steps)
        self._counts, self._weights, self._fishing = np.empty((3, *self._stocks.q.shape))

    def mix(self, mixed: Callable[[Floats, float], Floats], period: int) -> None:
        """The animals mix month by month, and their young once a year."""
        if period < 0:
            self._spawners = mixed(self._spawners, 1)
        else:
            month = 1 / len(self._months)
            self._numbers, self._weight = mixed(self._numbers, month), mixed(self._weight, month)

    def twin(self) -> Population:
        """Only its arrays by step are changed in place, and every year fills them afresh."""
        return copy(self)

    def begin_year(self, environment: Environment) -> None:
        recruits = self._dynamics.recruits(self._spawners) * environment.recruitment
        self._numbers = self._numbers * environment.shock
        self._weight = self._weight * environment.shock
        self._joining = self._stocks.timing * recruits

    def _live(self, month: slice, catch: Floats | None = None) -> None:
        """Through the month's steps, under its fishing mortality or else with this catch."""
        numbers, weight = self._numbers, self._weight
        for at in range(month.start, month.stop):
            np.add(numbers, self._joining[at], out=self._counts[at])
            np.add(weight, self._joining[at], out=self._weights[at])
            if catch is not None:
                taken = np.minimum(catch[at - month.start] / self._weights[at], 1 - 1e-12)
                self._fishing[at] = -np.log1p(-taken)
            survival = np.exp(-(self._stocks.m + self._fishing[at]))
            numbers, weight = self._dynamics.survive(self._counts[at], self._weights[at], survival)
        self._survivors = numbers, weight

    def would_catch(self, period: int, effort: Floats) -> Landings:
        month = self._months[period]
        self._fishing[month] = self._stocks.q[month] * (effort / (month.stop - month.start))
        self._live(month)
        self._catch = catch = catch_of(self._weights[month], self._fishing[month])
        return Landings(catch if len(catch) == 1 else catch.sum(axis=0, keepdims=True))

    def take(self, period: int, share: Floats | None = None) -> None:
        if share is not None:
            self._live(self._months[period], share * self._catch)
        self._numbers, self._weight = self._survivors

    def _rates(self, steps: slice) -> Floats:
        return rates_of(self._weights[steps], self._stocks.q[steps], self._fishing[steps])

    def catch_rate(self, period: int) -> Floats:
        rates = self._rates(self._months[period])
        return rates if len(rates) == 1 else np.asarray(rates.mean(axis=0))

    def end_year(self) -> Census:
        dynamics = self._dynamics
        self._spawners = dynamics.relative(dynamics.spawned(self._counts, self._fishing))
        index = self._usual @ self._rates(slice(None))
        biomass, catch = self._weights.mean(axis=0), catch_of(self._weights, self._fishing)
        return Census(biomass, dynamics.unfished, index, over(catch.sum(axis=0), biomass))

    def settled(self, effort: Floats, premises: Premises) -> Settled:
        month, q = months_of(len(self._usual), len(effort)), self._stocks.q
        days = effort[month, 0] / np.bincount(month)[month, None]
        biomass = self._dynamics.equilibrium(q * days, premises.productivity)[0]
        rates, catch = rates_of(biomass, q, q * days), catch_of(biomass, q * days).sum(axis=0)
        pattern = over(days[:, -1], days[:, -1].sum(keepdims=True), self._usual)
        return Settled(
            catch=catch[None],
            f=over(catch, biomass.mean(axis=0)),
            depletion=biomass.mean(axis=0) / self._dynamics.unfished,
            catch_rate=pattern @ rates,
            catch_rates=np.array([rates[steps].mean(axis=0) for steps in self._months])[:, None],
        )

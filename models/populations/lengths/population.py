"""The length-and-region stock in the closed loop."""

from copy import copy

import numpy as np

from ...basics.arrays import Floats, over
from ...basics.batches import alongside_others
from ...outcome import Premises
from ..population import Census, Environment, Landings, Population, Settled
from ..recruitment import relative_recruits
from .biology import Biology
from .equilibrium import Equilibrium, equilibrium, harvest_rate
from .numbers import Numbers
from .parameters import Parameters


class LengthPopulation(Population):
    """Each period: recruit, fish, die, grow, move. The catch is u B, at a rate of q B (1 − u/2).

    Process error multiplies the year's recruits. Its biomass is the year's mean.
    """

    def __init__(
        self, engine: type[Numbers], biology: Biology, parameters: Parameters, start: Equilibrium
    ) -> None:
        self._engine, self._biology, self._first_numbers = engine, biology, start.numbers
        self._parameters, self._usual = parameters, biology.effort_share
        self._unfished, self._eggs = start.unfished, start.year.eggs
        index = np.tensordot(self._usual, start.year.catch_rates)
        self.last = Census(start.year.biomass, start.unfished.biomass, index, start.year.f)

    def begin_year(self, environment: Environment) -> None:
        if environment.year == 0:  # not before, since `settled` has no use for it
            terms = (self._biology, self._parameters, self._first_numbers)
            self._stock = alongside_others(self._engine, *terms)
        recruits = relative_recruits(self._eggs / self._unfished.eggs, self._parameters.steepness)
        self._recruitment = recruits * environment.recruitment
        if environment.shock != 1:
            self._stock.scale(environment.shock)
        self._eggs, self._biomass, self._index, self._catch = np.zeros((4, len(recruits)))
        self._recruit(0)

    def twin(self) -> Population:
        twin, totals = copy(self), [self._eggs, self._biomass, self._index, self._catch]
        twin._eggs, twin._biomass, twin._index, twin._catch = np.array(totals)
        terms = (self._biology, self._parameters, self._stock.numbers)
        twin._stock = alongside_others(self._engine, *terms)
        return twin

    def _recruit(self, period: int) -> None:
        self._totals = self._stock.recruit(self._parameters.recruits[period] * self._recruitment)
        self._eggs += self._totals.eggs
        self._biomass += self._totals.biomass.sum(axis=0)

    def would_catch(self, period: int, effort: Floats) -> Landings:
        self._taken = harvest_rate(self._parameters.catchability[period] * effort)
        return Landings(self._taken * self._totals.biomass, self._taken * self._totals.value)

    def take(self, period: int, share: Floats | None = None) -> None:
        taken = self._taken if share is None else share * self._taken
        self._rate = (
            self._parameters.catchability[period] * self._totals.biomass * (1 - 0.5 * taken)
        )
        self._index += self._usual[period] @ self._rate
        self._catch += (taken * self._totals.biomass).sum(axis=0)
        self._stock.advance(period, taken)
        if period + 1 < len(self._usual):
            self._recruit(period + 1)

    def catch_rate(self, period: int) -> Floats:
        return np.asarray(self._rate)

    def end_year(self) -> Census:
        eggs = {"eggs": self._eggs / self._unfished.eggs}
        biomass = self._biomass / len(self._usual)
        return Census(
            biomass, self._unfished.biomass, self._index, over(self._catch, biomass), eggs
        )

    def settled(self, effort: Floats, premises: Premises) -> Settled:
        terms = (self._engine, premises.productivity, self._unfished)
        year = equilibrium(self._biology, self._parameters, effort, *terms).year
        pattern = over(effort[..., -1], effort[..., -1].sum(keepdims=True), self._usual)
        level, rate = year.biomass / self._unfished.biomass, np.tensordot(pattern, year.catch_rates)
        return Settled(year.catch, level, year.f, rate, year.catch_rates, year.value)

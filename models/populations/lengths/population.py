"""The length-and-region stock in the closed loop."""

from copy import copy
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ...basics.arrays import Floats, over
from ...basics.batches import alongside_others
from ...outcome import Premises
from ...retention import Lengths, Practice, Retention
from ..population import Census, Environment, Landings, Population, Settled
from ..recruitment import relative_recruits
from .biology import Biology
from .catches import Catches
from .equilibrium import EVERY_ONE, Equilibrium, equilibrium
from .harvest import catch_rates, harvest_rate
from .numbers import COUNT, Numbers, PlainNumbers, Totals
from .parameters import Parameters
from .sorting import Sorting

_MOST_ROUNDS, _BAGS_SETTLED = 20, 1e-4


def _lengths_of(
    start: Equilibrium, biology: Biology, parameters: Parameters, today: Retention, index: Floats
) -> Lengths:
    effort = over(start.year.catch.sum(axis=0), index)
    rates = harvest_rate(parameters.catchability * biology.effort_share[..., None] * effort)
    recruits = relative_recruits(start.year.eggs / start.unfished.eggs, parameters.steepness)
    terms = (Sorting.of(today, biology), rates, np.empty(0), start.numbers.view)
    return Catches(biology, parameters, today, *terms, recruits, EVERY_ONE).lengths()


class LengthPopulation(Population):
    """Each period: recruit, fish, die, grow, move. The catch is u B, at a rate of q B (1 − u/2).

    Process error multiplies the year's recruits. Its biomass is the year's mean. Under rules on
    sizes and bags, its catch is all that dies, and its catch rates are of what is landed.
    """

    two_steps_settle = 1e-4
    _stock: Numbers
    _tried: Numbers | None  # the twin of the last trial
    _totals: Totals
    _year: Catches

    def __init__(
        self,
        engine: type[Numbers],
        biology: Biology,
        today: Retention,
        parameters: Parameters,
        start: Equilibrium,
    ) -> None:
        self._engine, self._biology, self._start = engine, biology, start
        self._parameters, self._usual = parameters, biology.effort_share
        self._catchability = np.ascontiguousarray(parameters.catchability)
        self._unfished, self._eggs = start.unfished, start.year.eggs
        self._today = self._retention = today
        self._sorting = Sorting.of(today, biology)
        # Not a product of matrices, after which BLAS's threads would spin on another batch's core.
        index = np.einsum("pr,prf->f", self._usual, start.year.catch_rates)
        figures = (start.year.biomass, start.unfished.biomass, index, start.year.f)
        # Not a method, which would keep the population alive until cycles are next collected.
        lengths = partial(_lengths_of, start, biology, parameters, today, index)
        self.last = Census(*figures, lengths=lengths)

    def fished_as(self, practice: Practice) -> None:
        if practice.retention != self._retention:
            self._retention = practice.retention
            self._sorting = Sorting.of(practice.retention, self._biology)

    def _recruits_from(self, eggs: Floats) -> Floats:
        return relative_recruits(eggs / self._unfished.eggs, self._parameters.steepness)

    def begin_year(self, environment: Environment) -> None:
        # Not before the first year, since `settled` has no use for it.
        if environment.year == 0 or self._sorting is not self._year.sorting:
            numbers = self._stock.numbers if environment.year else self._start.numbers
            terms = (self._biology, self._parameters, numbers, self._sorting)
            self._stock, self._tried = alongside_others(self._engine, *terms), None
        recruitment = self._recruits_from(self._eggs) * environment.recruitment
        if environment.shock != 1:
            self._stock.scale(environment.shock)
        opening = self._stock.remembered() if self.is_measured else None
        in_bag, abundance = EVERY_ONE, None
        self._recruits = np.multiply(self._parameters.recruits, recruitment, order="C")
        self._totals = self._stock.recruit(self._recruits[0])
        if self._retention.sectors[0].trips:
            abundance = over(self._legal_rate(self._totals), self._todays_rate)
            in_bag = self._retention.within_bag(abundance[None])[0]
            self._stock.fill_bags(in_bag)
        rules = (self._biology, self._parameters, self._retention, self._sorting)
        counted = np.empty((len(self._usual), *self._totals.counted.shape))
        counted[0], rates = self._totals.counted, np.empty(self._recruits.shape)
        self._year = Catches(*rules, rates, counted, opening, recruitment, in_bag, abundance)

    def _legal_rate(self, totals: Totals) -> Floats:
        """Of catching legal animals by number, in the fleet's usual pattern."""
        reach = (self._usual[..., None] * self._parameters.catchability).sum(axis=0)
        return np.asarray((reach * totals.counted[COUNT]).sum(axis=0))

    def _opening_rate(self, state: Equilibrium, sorting: Sorting | None, sea: float = 1) -> Floats:
        stock = PlainNumbers(self._biology, self._parameters, state.numbers, sorting)
        recruits = self._parameters.recruits[0] * self._recruits_from(state.year.eggs) * sea
        return self._legal_rate(stock.recruit(recruits))

    @cached_property
    def _todays_rate(self) -> Floats:
        return self._opening_rate(self._start, Sorting.of(self._today, self._biology))

    def twin(self) -> Population:
        twin = copy(self)
        twin._stock, twin._tried = self._stock.twin(), None
        year = self._year
        twin._year = replace(year, rates=year.rates.copy(), counted=year.counted.copy())
        return twin

    def trial(self, effort: Floats) -> tuple[Floats, Census]:
        """It counts only what a limit can be on, and spares the last period's growth."""
        counted, rates = self._year.counted, harvest_rate(self._catchability * effort)
        self._tried = self._stock.twin(self._tried)
        # The later periods' totals are free until the year is really fished.
        self._tried.onward(0, rates[:-1], self._recruits[1:], counted[1:])
        totals = Totals(counted.swapaxes(0, 1))
        catch = rates * totals.fished(self._sorting, self._year.in_bag).dead
        mean, in_all = totals.biomass.sum(axis=(0, 1)) / len(rates), catch.sum(axis=(0, 1))
        index = over(in_all, effort.sum(axis=(0, 1)))
        return catch, Census(mean, self._unfished.biomass, index, over(in_all, mean))

    def would_catch(self, period: int, effort: Floats) -> Landings:
        self._yield = at_most = self._totals.fished(self._sorting, self._year.in_bag)
        terms = (np.ascontiguousarray(effort, float), at_most.dead, at_most.value)
        rates = self._year.rates[period]
        return Landings(*self._stock.harvest(self._catchability[period], *terms, rates))

    def take(self, period: int, share: Floats | None = None) -> None:
        rates, counted, later = self._year.rates, self._year.counted, slice(period + 1, period + 2)
        if share is not None:
            rates[period] *= share
        if period + 1 < len(rates):
            now = rates[period : period + 1]
            self._stock.onward(period, now, self._recruits[later], counted[later])
            self._totals = Totals(counted[period + 1])
        else:
            self._stock.advance(period, rates[period])

    def catch_rate(self, period: int) -> Floats:
        return self._stock.catch_rates(
            self._catchability[period], self._yield.landed, self._year.rates[period]
        )

    def end_year(self) -> Census:
        year, totals = self._year, Totals(self._year.counted.swapaxes(0, 1))
        dead, landed, _ = totals.fished(self._sorting, year.in_bag)
        catch = np.einsum("prf,prf->rf", year.rates, dead)
        discarded = np.zeros(catch.shape)
        if self._sorting:
            discarded = over(np.einsum("prf,prf->rf", year.rates, dead - landed), catch)
        met = catch_rates(self._catchability, landed, year.rates)
        index = np.einsum("pr,prf->f", self._usual, met)
        mean, self._eggs = totals.biomass.sum(axis=(0, 1)) / len(met), totals.eggs.sum(axis=0)
        more = {"eggs": self._eggs / self._unfished.eggs, "discarded": discarded}
        figures = (mean, self._unfished.biomass, index, over(catch.sum(axis=0), mean))
        return Census(*figures, more, details=year.details, lengths=year.opening and year.lengths)

    def _settled_state(self, effort: Floats, sea: float) -> Equilibrium:
        """A larger stock fills more bags, which spares more of it, so the two settle together."""
        terms = (effort, self._engine, sea, self._unfished, self._sorting)
        in_bag = self._retention.within_bag(np.ones((1, 1)))[0]
        for _ in range(_MOST_ROUNDS):
            state = equilibrium(self._biology, self._parameters, *terms, in_bag)
            if not self._retention.has_bags:
                break
            abundance = over(self._opening_rate(state, self._sorting, sea), self._todays_rate)
            before, in_bag = in_bag, self._retention.within_bag(abundance[None])[0]
            if np.abs(in_bag - before).max() < _BAGS_SETTLED:
                break
        return state

    def settled(self, effort: Floats, premises: Premises) -> Settled:
        year = self._settled_state(effort, premises.productivity).year
        pattern = over(effort[..., -1], effort[..., -1].sum(keepdims=True), self._usual)
        level, rate = year.biomass / self._unfished.biomass, np.tensordot(pattern, year.catch_rates)
        more = {"discarded": over(year.catch - year.landings, year.catch)}
        return Settled(year.catch, level, year.f, rate, year.catch_rates, year.value, more)

"""A stock by age, as the closed loop meets it."""

from copy import copy
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Floats, over
from ...outcome import Premises
from ...retention import Practice
from ..population import Census, Environment, Landings, Population, Settled, Taking
from .stock import Stock
from .taking import HIGHEST_PEAK_F, Wanted
from .year import Taken

_ALL_OF_IT = 1 - 1e-6  # of a period: the solver's rounding is not worth fishing the year again


class LastYear(NamedTuple):
    spawners: Floats
    f: Floats


class AgePopulation(Population):
    """Its effort and its catch have a row for each fleet, where others have one for each region.

    The seasons are the assessment's own, and each fleet keeps its pattern among them. So the
    loop's periods only add up to the year's effort, and a period's catch is what it adds.
    """

    fishes_yearly = True

    def __init__(
        self,
        stock: Stock,
        todays_effort: Floats,
        last: LastYear,
        has_sizes: bool = False,
        stock_unit: Floats | float = 1.0,
    ) -> None:
        """`todays_effort` is (fleets, futures or 1): what makes the stock's own F, in any unit.

        The spawning stock is told times the `stock_unit`.
        """
        self._unit = stock_unit
        self._stock, self._today, opening = stock, todays_effort, stock.opening
        self._mix = todays_effort / todays_effort.sum(axis=0)
        rates = opening.catch * over(last.spawners, opening.spawners) / self._today
        self._has_sizes, today = has_sizes, np.ones((len(todays_effort), 1))
        self.last = self._with_sizes(self._census(last.spawners, last.f, rates, stock=stock), today)

    def fished_as(self, practice: Practice) -> None:
        self._stock = self._stock.fished_as(practice)

    def _with_sizes(self, census: Census, effort: Floats) -> Census:
        if not self._has_sizes:
            return census
        stock = self._stock
        details, lengths = partial(stock.details, effort), partial(stock.lengths, effort)
        return replace(census, details=details, lengths=lengths)

    def begin_year(self, environment: Environment) -> None:
        self._stock = self._stock.disturbed(environment.shock, environment.recruitment)
        self._effort = np.zeros((len(self._today), 1))
        self._caught = self._value = self._effort
        self._so_far: tuple[Taken, Stock] | None = None

    def opening(self) -> Census:
        spawners = self._stock.opening.spawners
        return self._census(spawners, 0 * spawners, self._rates, stock=self._stock)

    @property
    def _rates(self) -> Floats:
        return self._stock.opening.catch / self._today

    def fished_by_others(self, effort: Floats) -> None:
        self._effort = self._effort + effort / self._today

    def would_catch(self, period: int, effort: Floats) -> Landings:
        self._added = effort / self._today
        self._if_taken = self._stock.fished(self._effort + self._added)
        taken = self._if_taken[0]
        return Landings(taken.catch - self._caught, taken.value - self._value)

    def take(self, period: int, share: Floats | None = None) -> None:
        self._so_far = self._if_taken
        if share is not None and (share < _ALL_OF_IT).any():
            self._added = self._added * share
            self._so_far = self._stock.fished(self._effort + self._added)
        self._effort = self._effort + self._added
        self._caught, self._value = self._so_far[0].catch, self._so_far[0].value

    def rest(self, period: int) -> None:
        """Its natural deaths come with the year's end."""

    def catch_rate(self, period: int) -> Floats:
        """By fleet, over the year so far."""
        return over(self._caught, self._effort * self._today, self._rates)

    def twin(self) -> Population:
        return copy(self)

    def trial(self, effort: Floats) -> tuple[Floats, Census]:
        """It gives the year's catch as one period's."""
        taken = self._stock.trial(self._effort + effort.sum(axis=0) / self._today)
        return taken.catch[None], self._census_of(taken)

    def taking(
        self, effort: Floats, catch: Floats, shares: Floats | None, counted: Floats | float
    ) -> Taking:
        tried = effort / self._today
        wanted = Wanted(catch, self._effort, counted * np.ones(len(tried)), shares)
        found, left, peak_f = self._stock.taking(tried, wanted)
        if shares is None:
            found, tried = found.sum(axis=0, keepdims=True), tried.sum(axis=0)
        return Taking(over(found, tried), left, peak_f > _ALL_OF_IT * HIGHEST_PEAK_F)

    def end_year(self) -> Census:
        taken, later = self._so_far or self._stock.fished(self._effort)
        census = self._with_sizes(self._census_of(taken, later), self._effort)
        self._stock = later
        return census

    def _census_of(self, taken: Taken, later: Stock | None = None) -> Census:
        opening, catch = self._stock.opening, taken.catch.sum(axis=0)
        more = {"recruits": opening.recruits, **self._by_fleet(taken)}
        if self._stock.ofl is not None:
            more["ofl"] = opening.ofl
        fishable = over(catch, taken.peak_f)
        return self._census(taken.spawners, taken.f, self._rates, more, later, fishable)

    def _by_fleet(self, taken: Taken) -> dict[str, Floats]:
        weights = {"catch": taken.catch, "landings": taken.landings}
        return weights if self._stock.dynamics.price is None else weights | {"value": taken.value}

    def _census(
        self,
        spawners: Floats,
        f: Floats,
        rates: Floats,
        more: dict[str, Floats] | None = None,
        stock: Stock | None = None,
        fishable: Floats | None = None,
    ) -> Census:
        index = (self._mix * rates).sum(axis=0)
        counted = {"index": rates, **(more or {})}
        biomass, unfished = spawners * self._unit, self._stock.opening.unfished * self._unit
        return Census(biomass, unfished, index, f, counted, stock, fishable)

    def settled(self, effort: Floats, premises: Premises) -> Settled:
        """Its catch rates are by fleet. With no effort, they are those of the least."""
        days = np.maximum(effort.sum(axis=0), 1e-12 * self._today)
        taken, recruits, spr = self._stock.settled(days / self._today, premises.productivity)
        level, catch = taken.spawners * self._unit / self.last.unfished, taken.catch.sum(axis=0)
        more = {"spr": spr, "recruits": recruits, **self._by_fleet(taken)}
        rates = taken.catch / days
        return Settled(
            taken.catch, level, taken.f, catch / days.sum(axis=0), rates[None], taken.value, more
        )

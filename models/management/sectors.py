"""The stock as the managed fleet meets it, while the sectors outside the caps fish it too."""

from copy import copy
from dataclasses import replace

import numpy as np

from ..basics.arrays import Floats, over
from ..populations.population import Census, Environment, Landings, Population


class SharedStock(Population):
    """It takes the managed fleet's effort, and gives that fleet's catch and catch rates.

    All sectors take the same sizes of animal, so a zone's catch is shared as its fishing is. The
    others' catch is counted in each year's census, as `outside`.
    """

    def __init__(self, stock: Population, reach: Floats, outside: Floats, usual: Floats) -> None:
        """`reach` is (years, zones): what a unit of managed effort comes to, in the stock's units.

        `outside` is the others' effort in those units, as (years, periods, zones). `usual` is each
        zone's weight in the fleet's catch rate. The last year of any serves all later ones.
        """
        self._stock, self._reaches, self._outsides, self._usual = stock, reach, outside, usual
        self._reach = reach[0, :, None]
        self._outside_catch = np.zeros(stock.last.more["index"].shape)
        self.last = self._census(stock.last)

    def begin_year(self, environment: Environment) -> None:
        year = min(environment.year, len(self._reaches) - 1)
        self._reach, self._outside = self._reaches[year, :, None], self._outsides[year, ..., None]
        self._is_shared = [bool(each) for each in self._outside.sum(axis=(1, 2))]
        self._outside_catch = np.zeros_like(self._outside_catch)
        self._stock.begin_year(environment)

    def opening(self) -> Census | None:
        return (stock := self._stock.opening()) and self._census(stock)

    def would_catch(self, period: int, effort: Floats) -> Landings:
        managed = effort * self._reach
        if not self._is_shared[period]:
            return self._stock.would_catch(period, managed)
        total = managed + self._outside[period]
        catch = self._stock.would_catch(period, total).catch
        self._managed_share = over(managed, total)
        self._theirs = catch * (1 - self._managed_share)
        return Landings(catch - self._theirs)

    def twin(self) -> Population:
        twin = copy(self)
        twin._stock, twin._outside_catch = self._stock.twin(), self._outside_catch.copy()
        return twin

    def trial(self, effort: Floats) -> tuple[Floats, Census]:
        managed = effort * self._reach
        total = managed + self._outside
        catch, census = self._stock.trial(total)
        return catch * over(managed, total) if any(self._is_shared) else catch, census

    def take(self, period: int, share: Floats | None = None) -> None:
        """A catch cap stops only the managed fleet."""
        if self._is_shared[period]:
            self._outside_catch += self._theirs
            share = None if share is None else 1 - (1 - share) * self._managed_share
        self._stock.take(period, share)

    def rest(self, period: int) -> None:
        (super().rest if self._is_shared[period] else self._stock.rest)(period)

    def catch_rate(self, period: int) -> Floats:
        return self._stock.catch_rate(period) * self._reach

    def end_year(self) -> Census:
        return self._census(self._stock.end_year())

    def _census(self, stock: Census) -> Census:
        index = (self._usual * self._reach[:, 0]) @ stock.more["index"]
        more = {"depletion": stock.more["depletion"], "outside": self._outside_catch}
        return replace(stock, index=index, more=more)

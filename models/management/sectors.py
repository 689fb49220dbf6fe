"""The stock as the managed fleet meets it, while the sectors outside the caps fish it too."""

from copy import copy
from dataclasses import replace

import numpy as np

from ..basics.arrays import Flags, Floats, over
from ..outcome import Premises
from ..populations.population import Census, Environment, Landings, Population, Settled, Taking
from ..retention import Practice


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


class SelectiveSectors(Population):
    """The same, where each sector takes its own sizes, and so has its own row in the `stock`.

    The stock is fished by the year, in one region. Its census gives each sector's `catch` and
    `landings`, to which this adds what is `set_aside`.
    """

    fishes_yearly = True

    def __init__(
        self, stock: Population, reach: Floats, outside: Floats, is_managed: Flags, set_aside: Flags
    ) -> None:
        """`reach` is (years, sectors): what a unit of managed effort comes to for each of them.

        `outside` is the others' effort, in the same shape. The last year of either serves all
        later ones.
        """
        self._stock, self._reaches, self._outsides = stock, reach[..., None], outside[..., None]
        self._managed, self._set_aside = 1.0 * is_managed[None], 1.0 * set_aside
        self._planned = self._reach = self._reaches[0]
        self.mixed = stock.mixed
        self.last = self._census(stock.last)

    def begin_year(self, environment: Environment) -> None:
        year = min(environment.year, len(self._reaches) - 1)
        self._planned = self._reach = self._reaches[year]
        self._stock.begin_year(environment)
        if self._outsides[year].any():
            self._stock.fished_by_others(self._outsides[year])

    def fished_as(self, practice: Practice) -> None:
        is_bound = tuple(map(bool, self._managed[0]))
        self._stock.fished_as(practice._replace(keeps_to_periods=is_bound))

    def fished_by(self, mix: Floats) -> None:
        self._reach = self._planned.sum() * mix[:, 0]

    def opening(self) -> Census | None:
        return (stock := self._stock.opening()) and self._census(stock)

    def would_catch(self, period: int, effort: Floats) -> Landings:
        landings = self._stock.would_catch(period, effort * self._reach)
        return Landings(self._managed @ landings.catch, self._managed @ landings.worth)

    def take(self, period: int, share: Floats | None = None) -> None:
        self._stock.take(period, share)

    def rest(self, period: int) -> None:
        self._stock.rest(period)

    def catch_rate(self, period: int) -> Floats:
        return np.asarray(self._planned.T @ self._stock.catch_rate(period))

    def twin(self) -> Population:
        twin = copy(self)
        twin._stock = self._stock.twin()
        return twin

    def trial(self, effort: Floats) -> tuple[Floats, Census]:
        catch, census = self._stock.trial(effort.sum(axis=0, keepdims=True) * self._reach)
        return self._managed @ catch, self._census(census)

    def taking(
        self, effort: Floats, catch: Floats, shares: Floats | None, counted: Floats | float
    ) -> Taking:
        return self._stock.taking(effort * self._reach, catch, shares, counted * self._set_aside)

    def end_year(self) -> Census:
        return self._census(self._stock.end_year())

    def settled(self, effort: Floats, premises: Premises) -> Settled:
        reach = self._reaches[-1]
        end = self._stock.settled((effort.sum(axis=0) * reach + self._outsides[-1])[None], premises)
        assert end.value is not None, "a stock by age counts what is landed"
        rates, value = reach.T @ end.catch_rates, self._managed @ end.value
        catch = self._managed @ end.catch
        return replace(end, catch=catch, catch_rate=rates[0, 0], catch_rates=rates, value=value)

    def _census(self, stock: Census) -> Census:
        more = {name: each for name, each in stock.more.items() if name != "index"}
        if "catch" in more and self._set_aside.any():
            more["set_aside"] = self._set_aside @ more["catch"]
        return replace(stock, index=self._planned[:, 0] @ stock.more["index"], more=more)

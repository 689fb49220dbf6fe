"""A fleet that follows its pay."""

from dataclasses import replace

import numpy as np

from ..basics.arrays import Floats, over
from ..economics.prices import Prices
from ..economics.profit import Accounts, accounts_for
from ..management.fleet import Fished, Fleet
from ..outcome import Harvest
from ..populations.population import Fishable

_LOSSES_BORNE = 2  # years running, before boats start to leave
_TURNOVER = 0.1  # the share of the fleet that leaves or returns in a year


class ResponsiveFleet(Fleet):
    """Skippers know the true catch rate, and expect the price that last year's catch fetched."""

    responds = True
    prices: Prices  # by year
    _losses: Floats | int = 0
    _price_factor: Floats | float = 1.0

    def deploy(
        self, year: int, period: int, effort: Floats, population: Fishable, power: Floats
    ) -> Floats:
        """Within each group of regions, effort goes in proportion to effort × pay a day.

        That is Caddy's (1975) gravity rule. None goes where a day would not pay its variable
        costs, so where no region pays, the boats stay in port.
        """
        stated = self.prices.in_year(year)
        prices = replace(stated, price=stated.price * self._price_factor, flexibility=0)

        def pay(effort: Floats) -> Floats:
            catch, value = population.would_catch(period, effort * power)
            accounts = self._accounts(
                year, prices, catch, catch if value is None else value, effort
            )
            return np.maximum(accounts.profit_before_fixed[:, 0].T, 0)

        draw, roams = pay(effort), self.habits.roams
        if roams is None:
            return effort * (draw > 0)
        moved = over(draw, roams @ draw) * (roams @ effort)
        return np.asarray(moved * (pay(moved) > 0))

    def end_year(self, year: int, season: Fished) -> None:
        """After two losses running, a tenth of the boats leave, with their days.

        After a profit, a tenth of the whole fleet returns.
        """
        season.active[:], prices = self.active, self.prices.in_year(year)
        accounts = self._accounts(
            year, prices, season.catch, season.value, season.effort, season.allowed.sum(axis=0)
        )
        profit = accounts.profit.sum(axis=(1, 2))
        self._losses = (self._losses + 1) * (profit < 0)
        active = self.active * (1 - _TURNOVER * (self._losses >= _LOSSES_BORNE))
        self.active = np.minimum(active + _TURNOVER * (profit > 0), 1)
        self._price_factor = prices.price_factor(season.catch.sum(axis=0))[:, None, None]

    def _accounts(
        self,
        year: int,
        prices: Prices,
        catch: Floats,
        value: Floats,
        effort: Floats,
        allowed: Floats | float = 1.0,
    ) -> Accounts:
        assert self.boats, "only a fishery with costs has a responsive fleet"
        active = self.active[:, None, None]
        harvest = replace(
            Harvest.steady(catch, effort, value),
            planned_effort=self.plan.effort[year] * active * np.reshape(allowed, (-1, 1, 1)),
            boats=self.boats.staying[year] * active,
        )
        return accounts_for(harvest, prices)

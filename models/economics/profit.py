"""Profit and net present value (after Courtney et al. 2014, section 22.2.7)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import add

import numpy as np

from ..basics.arrays import Floats
from ..fishery import Fishery
from ..outcome import LAST_YEAR, Harvest, Outcome
from ..scenario import Scenario
from .prices import Prices, prices_for, with_drawn_costs

# Finite, so that the NPV has a value with no discounting. At 5%, later years would add under 1%.
VALUED_YEARS = 100


@dataclass(frozen=True)
class Accounts:
    """The fleet's money. Arrays broadcast to (runs, years, regions)."""

    revenue: Floats
    byproduct: Floats
    crew: Floats
    levy: Floats
    handling: Floats
    fuel: Floats
    other_daily: Floats
    fixed: Floats
    boats: Floats

    def __add__(self, other: "Accounts") -> "Accounts":
        return Accounts(*(getattr(self, n) + getattr(other, n) for n in self.__dataclass_fields__))

    @property
    def income(self) -> Floats:
        return self.revenue + self.byproduct

    @property
    def profit_before_fixed(self) -> Floats:
        spent = self.crew + self.levy + self.handling + self.fuel + self.other_daily
        return self.income - spent

    @cached_property
    def profit(self) -> Floats:
        return self.profit_before_fixed - self.fixed


def accounts_for(harvest: Harvest, prices: Prices) -> Accounts:
    """The whole fishery's: the sum of its sectors', if it has any."""
    if not harvest.sectors:
        return _accounts(harvest, prices, harvest.catch)
    return reduce(add, sector_accounts(harvest, prices))


def sector_accounts(harvest: Harvest, prices: Prices) -> Iterator[Accounts]:
    """A sector without costs earns nothing. Only the boats under the caps are counted."""
    assert harvest.sectors
    nil = np.zeros((1, 1, 1))
    for part, own, is_managed, share_of_boats in zip(
        harvest.by_sector(),
        prices.sectors,
        harvest.sectors.managed,
        harvest.sectors.boats,
        strict=True,
    ):
        counted = is_managed and (own or share_of_boats)  # anglers have neither
        books = _accounts(part, own or prices, harvest.catch) if own or counted else None
        boats = books.boats if books and counted else nil
        yield replace(books, boats=boats) if own and books else _nothing(part, boats)


def _nothing(harvest: Harvest, boats: Floats) -> Accounts:
    nil = np.zeros(harvest.catch.shape)
    return Accounts(nil, nil, nil, nil, nil, nil, nil, nil, boats)


def _accounts(harvest: Harvest, prices: Prices, landed: Floats) -> Accounts:
    """Profit = (revenue + by-product)(1 − crew share) − levy − per-kg, daily and fixed costs.

    The boats that pay fixed costs are today's that stay (`kept`), or else the effort that is
    `planned` or `fished`, over the days per boat. The price answers all that is `landed`.
    """
    revenue = harvest.valued_catch * (prices.price * prices.weight_per_catch)
    if prices.flexibility:
        revenue = revenue * prices.price_factor(landed.sum(axis=-1, keepdims=True))
    byproduct = harvest.effort * prices.byproduct_per_day
    days = harvest.effort if prices.fixed_costs == "fished" else harvest.planned_effort
    kept = harvest.boats if prices.fixed_costs == "kept" else None
    boats = days / prices.days_per_boat if kept is None else kept
    return Accounts(
        revenue=revenue,
        byproduct=byproduct,
        crew=(revenue + byproduct) * prices.crew_share,
        levy=revenue * prices.levy,
        handling=harvest.landings * (prices.per_weight * prices.weight_per_catch),
        fuel=harvest.effort * prices.fuel_per_day,
        other_daily=harvest.effort * prices.other_per_day,
        fixed=boats * prices.fixed_per_boat,
        boats=boats,
    )


def accounts_of(outcome: Outcome, fishery: Fishery, scenario: Scenario) -> Accounts | None:
    """With each future's own costs. None for a fishery that has none."""
    prices = prices_for(fishery, scenario, outcome.harvest_years)
    drawn = with_drawn_costs(prices, fishery, scenario) if prices else None
    return accounts_for(outcome.harvest, drawn) if drawn else None


def value_of(accounts: Accounts, outcome: Outcome, scenario: Scenario) -> Floats:
    """Each future's NPV, less whatever of a buy-back's price the levy does not repay.

    That price is paid at once.
    """

    def present_value(by_region: Floats) -> Floats:
        by_year = np.einsum("fyr->fy", by_region)
        return net_present_value(by_year, scenario.discount_percent, outcome.held)

    repaid = present_value(accounts.levy) if scenario.levy_percent else 0
    return np.asarray(
        present_value(accounts.profit) - np.maximum(scenario.buyback_cost - repaid, 0)
    )


def payback_year(
    bought: Outcome, unbought: Outcome, fishery: Fishery, scenario: Scenario
) -> int | None:
    """The year in which a buy-back's extra profit first adds up to its price, undiscounted.

    It is for the middle future, against the same plan without it. None if that takes 100 years.
    """
    ours, theirs = (accounts_of(each, fishery, scenario) for each in (bought, unbought))
    assert ours and theirs, "only a fishery with costs has boats"
    gain = (ours.profit + ours.levy - theirs.profit - theirs.levy).sum(axis=2)[
        :, : bought.held.stop
    ]
    later = np.repeat(gain[:, bought.held].mean(axis=1, keepdims=True), VALUED_YEARS, axis=1)
    so_far = np.median(np.hstack([gain, later])[:, :VALUED_YEARS].cumsum(axis=1), axis=0)
    paid = np.flatnonzero(so_far >= scenario.buyback_cost * (1 - 1e-9))
    return int(bought.years[0] + paid[0]) if len(paid) else None


def net_present_value(
    profit: Floats, discount_percent: float, held: slice = LAST_YEAR, for_ever: bool = False
) -> Floats:
    """NPV = Σ π[y] / (1 + i)^y, for y = 1 to 100 or else for ever.

    `profit` is (runs, years). The mean of the years `held` stands for every year after them.
    """
    rate, profit = discount_percent / 100, profit[:, : held.stop]
    weights, known = (1 + rate) ** -np.arange(1.0, VALUED_YEARS + 1), profit.shape[1]
    later = weights[known - 1] / rate if for_ever and rate else weights[known:].sum()
    return np.asarray(profit @ weights[:known] + profit[:, held].mean(axis=1) * later)

"""Profit and net present value (after Courtney et al. 2014, section 22.2.7)."""

from dataclasses import dataclass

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
    handling: Floats
    fuel: Floats
    other_daily: Floats
    fixed: Floats
    boats: Floats

    @property
    def income(self) -> Floats:
        return self.revenue + self.byproduct

    @property
    def profit_before_fixed(self) -> Floats:
        spent = self.crew + self.handling + self.fuel + self.other_daily
        return self.income - spent

    @property
    def profit(self) -> Floats:
        return self.profit_before_fixed - self.fixed


def accounts_for(harvest: Harvest, prices: Prices) -> Accounts:
    """Profit = (revenue + by-product)(1 − crew share) − per-kg costs − daily costs − fixed costs.

    With x = total catch / price_at_catch, the price is price × x^flexibility or, on a linear curve,
    price × (1 + flexibility (x − 1)). Boats = planned effort / days per boat,
    so a closure, a trigger, a catch cap or the rule excuses no boat its fixed costs.
    """
    revenue = harvest.valued_catch * (prices.price * prices.weight_per_catch)
    if prices.flexibility:
        landed = harvest.catch.sum(axis=-1, keepdims=True) / prices.price_at_catch
        if prices.is_linear:
            revenue = revenue * np.maximum(1 + prices.flexibility * (landed - 1), 0)
        else:
            revenue = revenue * np.where(landed > 0, landed, 1) ** prices.flexibility
    byproduct = harvest.effort * prices.byproduct_per_day
    boats = harvest.planned_effort / prices.days_per_boat
    return Accounts(
        revenue=revenue,
        byproduct=byproduct,
        crew=(revenue + byproduct) * prices.crew_share,
        handling=harvest.catch * (prices.per_weight * prices.weight_per_catch),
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

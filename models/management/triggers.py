"""Triggers: the catch rate under which a region is closed for the rest of its season."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats, Indices
from ..economics.prices import prices_for
from ..economics.reference import ReferencePoints
from ..fishery import Fishery
from ..scenario import Scenario
from .plan import yearly_growth


@dataclass(frozen=True)
class Trigger:
    """A region is shut from the period after the first whose observed catch rate is too low."""

    rates: Floats  # (years, periods or 1, regions or 1, futures or 1), in catch per effort
    reviewed: Flags  # by period
    always_open: Flags

    def breached(self, year: int, period: int, observed_rate: Floats, effort: Floats) -> Flags:
        rates = self.rates[year]
        return (observed_rate < rates[period % len(rates)]) & (effort > 0)


def trigger_rates(
    fishery: Fishery, scenario: Scenario, years: Indices, reference: Callable[[], ReferencePoints]
) -> Floats:
    """As `Trigger` takes them, at the fishing power of the last year with data.

    Break-even is about the actual catch rate, so it is divided by the year's fishing power.
    Every other trigger ignores creep, so that creep cannot hide a decline.
    """
    rates: Floats | float | None
    match scenario.trigger:
        case "msy":
            rates = reference().msy.catch_rates
        case "mey":
            point = reference().mey_variable
            rates = point.catch_rates if point else None
        case "break-even" | "break-even-variable":
            prices = prices_for(fishery, scenario, years)
            power = yearly_growth(scenario.creep_percent, scenario.trend_years, len(years))
            points, with_fixed = reference(), scenario.trigger == "break-even"
            level = points.break_even if with_fixed else points.break_even_variable
            assert prices and level, "build_scenario refuses this where there are no costs"
            actual = prices.break_even(with_fixed, level.price_factor * points.relative_price)
            rates = (actual / power[:, None])[:, None]
        case number:
            rates = float(number)
    assert rates is not None, "build_scenario refuses these triggers where there are no costs"
    return (np.ones((len(years), 1, 1)) * rates / fishery.units.weight_per_catch)[..., None]


@dataclass(frozen=True)
class PastRates:
    years: Indices
    rates: Floats  # (years, periods or 1, regions or 1), in weight per effort; NaN where unfished
    levels: dict[str, Floats] | None = None  # by trigger, where each season had its own

    def closed(self, level: Floats, reviewed: Flags) -> Flags:
        """(years, regions): where a trigger at this level would have shut the rest of the season.

        A record by the year can only be judged whole. A season's last period closes nothing.
        """
        under = self.rates < level
        if under.shape[1] > 1:
            under = under[:, :-1] & reviewed[: under.shape[1] - 1, None]
        return np.asarray(under.any(axis=1))

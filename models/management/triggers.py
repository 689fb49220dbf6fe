"""The catch rate under which a trigger closes the fishery."""

from collections.abc import Callable

import numpy as np

from ..basics.arrays import Floats
from ..economics.prices import prices_for
from ..economics.reference import ReferencePoints
from ..fishery import Fishery
from ..scenario import Scenario
from .caps import yearly_growth


def trigger_rates(
    fishery: Fishery, scenario: Scenario, years: int, reference: Callable[[], ReferencePoints]
) -> Floats:
    """(years, periods, regions), at the fishing power of the last year with data; 0 for none.

    Break-even is about the actual catch rate, so it is divided by the year's fishing power.
    Every other trigger ignores creep, so that creep cannot hide a decline.
    """
    rates: Floats | float | None
    match scenario.trigger:
        case "none":
            rates = 0.0
        case "msy":
            rates = reference().msy.catch_rates
        case "mey":
            point = reference().mey_variable
            rates = point.catch_rates if point else None
        case "break-even" | "break-even-variable":
            prices = prices_for(fishery, scenario, years)
            power = yearly_growth(scenario.creep_percent, scenario.years, years)
            with_fixed = scenario.trigger == "break-even"
            actual = prices.break_even(with_fixed, reference().relative_price) if prices else None
            rates = None if actual is None else (actual / power[:, None])[:, None]
        case number:
            rates = float(number)
    assert rates is not None, "build_scenario refuses these triggers where there are no costs"
    return np.broadcast_to(rates, (years, len(fishery.season.months), len(fishery.regions)))

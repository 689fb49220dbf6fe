"""MSY, MEY and the catch-rate reference points, for any stock model's response to effort."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from ..basics.arrays import MOST_YEARS, Floats, over
from ..basics.curves import interpolate, peak
from ..fishery import Fishery
from ..outcome import EffortResponse
from ..scenario import Scenario
from .prices import Prices, cost_growth, prices_for
from .profit import accounts_for, net_present_value


@dataclass(frozen=True)
class SteadyState:
    """Where one constant effort leads."""

    effort: float
    catch: float
    depletion: float
    catch_rate: float
    catch_rates: Floats  # (periods or 1, regions)
    f: float
    counted: dict[str, float] = field(default_factory=dict)  # such as the SPR


@dataclass(frozen=True)
class BreakEven:
    """The catch rate at which a day pays for itself."""

    average: float  # over the fleet's days, at the fishery's price
    by_region: Floats  # at the price that each region's catch fetches
    price_factor: float = 1.0  # by which price flexibility has moved the price by then


@dataclass(frozen=True)
class ReferencePoints:
    """MEY and break-even are None where the fishery has no costs."""

    msy: SteadyState
    effort_share: Floats  # of each region
    relative_price: Floats
    mey: SteadyState | None = None
    mey_variable: SteadyState | None = None
    break_even: BreakEven | None = None
    break_even_variable: BreakEven | None = None
    forecast: float = 0.0  # of the season's stock, where they hold for one season only
    f01: SteadyState | None = None  # where the first of several species reaches F0.1


def reference_points(
    response: EffortResponse, fishery: Fishery, scenario: Scenario
) -> ReferencePoints:
    """MSY and MEY are the equilibrium catches at their efforts."""
    msy = steady_state(response, response.msy_effort)
    points = ReferencePoints(msy, response.effort_share, response.relative_price)
    points = replace(points, forecast=response.forecast)
    if response.f01_effort and response.f01_effort <= response.efforts[-1]:
        points = replace(points, f01=steady_state(response, response.f01_effort))
    if not fishery.costs:
        return points
    prices = settled_prices(response, fishery, scenario)
    with_fixed, without = mey_efforts(response, fishery, scenario)
    return replace(
        points,
        mey=steady_state(response, with_fixed),
        mey_variable=steady_state(response, without),
        break_even=_break_even(response, prices, with_fixed_costs=True),
        break_even_variable=_break_even(response, prices, with_fixed_costs=False),
    )


def settled_prices(response: EffortResponse, fishery: Fishery, scenario: Scenario) -> Prices:
    return _prices(response, fishery, scenario, slice(-1, None))


def path_prices(response: EffortResponse, fishery: Fishery, scenario: Scenario) -> Prices:
    return _prices(response, fishery, scenario, slice(response.path.catch.shape[1]))


def _prices(response: EffortResponse, fishery: Fishery, scenario: Scenario, years: slice) -> Prices:
    rise = cost_growth(scenario, MOST_YEARS)[years] if response.with_trend else None
    prices = prices_for(fishery, scenario, rise=rise)
    assert prices, "only a fishery with costs has books"
    return prices


def values_of_efforts(
    response: EffortResponse,
    fishery: Fishery,
    scenario: Scenario,
    drawn: Callable[[Prices], Prices] = lambda prices: prices,
) -> tuple[Floats, Floats]:
    """Each constant effort's NPV from today's stock, with fixed costs and without.

    Here it runs for ever, so as the discount falls to nil they rank as equilibrium profit does.
    """
    discount = scenario.discount_percent
    harvest, prices = (
        (response.path, path_prices) if discount else (response.settled, settled_prices)
    )
    accounts = accounts_for(harvest, drawn(prices(response, fishery, scenario)))
    with_fixed, without = (
        net_present_value(profit.sum(axis=2), discount, for_ever=True)
        for profit in (accounts.profit, accounts.profit_before_fixed)
    )
    return with_fixed, without


def mey_efforts(
    response: EffortResponse, fishery: Fishery, scenario: Scenario
) -> tuple[float, float]:
    """The constant efforts with the highest NPV, with fixed costs and without."""
    with_fixed, without = values_of_efforts(response, fishery, scenario)
    return peak(response.efforts, with_fixed), peak(response.efforts, without)


def steady_state(response: EffortResponse, effort: float) -> SteadyState:
    def at_effort(values: Floats) -> Floats:
        return np.maximum(interpolate(response.efforts, values, effort), 0)

    return SteadyState(
        effort=effort,
        catch=float(at_effort(response.settled.catch).sum()),
        depletion=float(at_effort(response.depletion)),
        catch_rate=float(at_effort(response.catch_rate)),
        catch_rates=at_effort(response.catch_rates),
        f=float(at_effort(response.f)),
        counted={name: float(at_effort(values)) for name, values in response.counted.items()},
    )


def price_at_break_even(
    prices: Prices, with_fixed_costs: bool, catch: Floats, rates: Floats, share: Floats
) -> Floats:
    """The price, over the stated one, at the first effort whose catch rate no longer pays.

    `catch` and `rates` are (rising efforts from nil, stocks), and `share` is each region's effort.
    """
    factors = prices.price_factor(catch[1:])
    needed = (
        prices.break_even(with_fixed_costs, factors[..., None])[..., share > 0] @ share[share > 0]
    )
    spare, stocks = over(rates[1:], needed, 1e9) - 1, np.arange(catch.shape[1])
    loses = np.where((spare < 0).any(axis=0), (spare < 0).argmax(axis=0), len(spare) - 1)
    pays = np.maximum(loses - 1, 0)
    way = np.clip(over(spare[pays, stocks], spare[pays, stocks] - spare[loses, stocks]), 0, 1)
    return np.asarray(factors[pays, stocks] * (1 - way) + factors[loses, stocks] * way)


def _break_even(response: EffortResponse, prices: Prices, with_fixed_costs: bool) -> BreakEven:
    share, catch = response.effort_share, response.settled.catch.sum(axis=2)
    # Where there is one, the rate that a trigger reads: a season's last, and not its mean.
    read = response.catch_rates if response.catch_rates[0].size == 1 else response.catch_rate
    factor = price_at_break_even(prices, with_fixed_costs, catch, read.reshape(-1, 1), share).item()
    rates = prices.break_even(with_fixed_costs, factor)[0]
    by_region = prices.break_even(with_fixed_costs, factor * response.relative_price)[0]
    return BreakEven(float(rates[share > 0] @ share[share > 0]), by_region, factor)

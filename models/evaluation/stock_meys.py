"""MEY for a mixed fishery as a whole, beside each stock's own."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Floats, over
from ..basics.curves import interpolate, peak
from ..economics.profit import accounts_for, net_present_value
from ..economics.reference import SteadyState, path_prices, settled_prices, steady_state
from ..operating_model import OperatingModel
from ..outcome import EffortResponse
from ..scenario import Scenario
from ..stocks import StockFacts
from .chokes import first_year

_AT_THE_TOP = 0.99  # of the highest effort that was tried


@dataclass(frozen=True)
class Settling:
    """Where one constant effort, of all the fleets together, leaves one stock."""

    effort: float
    catch: float
    level: float


@dataclass(frozen=True)
class StockMey:
    facts: StockFacts
    limit: float
    target: float
    at_whole: Settling  # at the whole fishery's MEY
    own: Settling | None  # None if its profit still rises at the highest effort, or it has none


@dataclass(frozen=True)
class StockMeys:
    whole: SteadyState
    stocks: tuple[StockMey, ...]  # those that are assessed

    @property
    def weakest(self) -> StockMey:
        """The lowest against its own limit, at the whole's MEY."""
        return min(self.stocks, key=lambda each: each.at_whole.level / max(each.limit, 1e-9))


def stock_meys(model: OperatingModel, scenario: Scenario, trend: bool = False) -> StockMeys | None:
    """None without costs, or without an assessed stock. The fleets keep today's proportions."""
    assessed = [at for at, each in enumerate(model.outset.stocks) if not each.is_held]
    if not (assessed and model.fishery.costs):
        return None
    response = model.effort_response(scenario, trend)
    whole = model.reference_points(scenario, trend).mey
    if not whole or response.path_values is None:
        return None
    values = _own_values(model, scenario, response)

    def settling(state: SteadyState, at: int) -> Settling:
        return Settling(state.effort, state.counted[f"catch {at}"], state.counted[f"level {at}"])

    def own(at: int) -> Settling | None:
        effort = peak(response.efforts, values[at]) if values[at].any() else np.inf
        if effort >= _AT_THE_TOP * response.efforts[-1]:
            return None
        return settling(steady_state(response, effort), at)

    stocks = first_year(model, scenario, uncertainty="none").stocks
    assert stocks
    limits, targets = (
        stocks.levels_like(x / 100) for x in (scenario.limit_percent, scenario.target_percent)
    )
    found = (
        StockMey(stocks.facts[at], limits[at], targets[at], settling(whole, at), own(at))
        for at in assessed
    )
    return StockMeys(whole, tuple(found))


def _own_values(model: OperatingModel, scenario: Scenario, response: EffortResponse) -> Floats:
    """(stocks, efforts): each stock's part of the whole's NPV, which is their sum.

    A stock earns its own landings, and bears the share of the costs of fishing that is its share
    of the first year's landed value at today's effort.
    """
    landed = response.path_values
    assert landed is not None
    today = interpolate(response.efforts, landed[:, 0], model.outset.effort)
    harvest, prices = response.path, path_prices
    if not scenario.discount_percent:
        harvest, prices = response.settled, settled_prices
        landed = np.array([response.counted[f"value {at}"] for at in range(len(today))]).T[:, None]
    books = accounts_for(harvest, prices(response, model.fishery, scenario))
    costs = books.fuel + books.other_daily + books.fixed
    earned, spent = ((books.profit + costs).sum(axis=2)[..., None], costs.sum(axis=2)[..., None])
    profits = earned * over(landed, landed.sum(axis=2, keepdims=True))
    profits = profits - spent * over(today, today.sum(keepdims=True))
    return np.array(
        [
            net_present_value(own, scenario.discount_percent, for_ever=True)
            for own in np.moveaxis(profits, -1, 0)
        ]
    )

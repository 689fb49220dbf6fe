"""The fleet's books in the long run, at any constant effort: best estimates."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Floats
from ..basics.curves import interpolate
from ..basics.figures import exact
from ..fishery import Fishery
from ..outcome import EffortResponse
from ..scenario import Scenario
from .prices import prices_for
from .profit import Accounts, accounts_for, net_present_value
from .reference import (
    ReferencePoints,
    SteadyState,
    mey_efforts,
    path_prices,
    settled_prices,
    steady_state,
)

SWING = 0.2
_SWUNG_DIRECTLY = ("crew_share_percent", "discount_percent", "price_flexibility")


@dataclass(frozen=True)
class CostSensitivity:
    """MEY, and the NPV at MEY, with one assumption lowered and then raised by `SWING`."""

    lever: str
    mey: tuple[float, float]
    npv: tuple[float, float]


class LongRun:
    def __init__(self, response: EffortResponse, fishery: Fishery, scenario: Scenario) -> None:
        self._response, self._fishery, self._scenario = response, fishery, scenario
        self.most_effort = float(response.efforts[-1])
        accounts = accounts_for(response.settled, settled_prices(response, fishery, scenario))
        self._books = np.array([values.sum(axis=(1, 2)) for values in vars(accounts).values()]).T

    def books(self, effort: Floats | float) -> Accounts:
        """The whole fleet's, for one year."""
        return Accounts(*np.maximum(interpolate(self._response.efforts, self._books, effort), 0).T)

    def state(self, effort: float) -> SteadyState:
        return steady_state(self._response, effort)

    def f_at(self, effort: Floats | float) -> Floats:
        return np.maximum(interpolate(self._response.efforts, self._response.f, effort), 0)

    def margins(self, efforts: Floats) -> tuple[Floats, Floats, Floats]:
        """Between each pair of efforts: the catch, and what one more unit of it earns and costs."""
        settled = self._response.settled.catch.sum(axis=(1, 2))
        catch, books = interpolate(self._response.efforts, settled, efforts), self.books(efforts)
        more = np.where(np.diff(catch) > 0, np.diff(catch), np.nan)
        earns, costs = (
            np.diff(each) / more for each in (books.income, books.income - books.profit)
        )
        return (catch[1:] + catch[:-1]) / 2, earns, costs

    @property
    def break_even_effort(self) -> float | None:
        return self.effort_at_loss(with_fixed_costs=True)

    def effort_at_loss(self, with_fixed_costs: bool) -> float | None:
        """The effort past which the fleet first makes a loss. None if it always or never does."""
        efforts = np.linspace(0, self.most_effort, 2001)[1:]
        books = self.books(efforts)
        profit = books.profit if with_fixed_costs else books.profit_before_fixed
        turns = np.flatnonzero((profit[:-1] > 0) & (profit[1:] <= 0))
        if not len(turns):
            return None
        around = [turns[0] + 1, turns[0]]
        return float(np.interp(0, profit[around], efforts[around]))

    def best(self, scenario: Scenario | None = None) -> tuple[float, float]:
        """MEY, and the NPV of fishing at its effort from today's stock."""
        scenario = scenario or self._scenario
        prices = path_prices(self._response, self._fishery, scenario)
        effort = mey_efforts(self._response, self._fishery, scenario)[0]
        discount = scenario.discount_percent
        profit = accounts_for(self._response.path, prices).profit.sum(axis=2)
        npv = interpolate(self._response.efforts, net_present_value(profit, discount), effort)
        return self.state(effort).catch, float(npv)

    def swings(self) -> list[CostSensitivity]:
        """One for each cost assumption that is not nil."""
        found, prices = [], prices_for(self._fishery, self._scenario)
        for name, lever in self._scenario.levers().items():
            in_use = lever.scales and np.any(getattr(prices, lever.scales))
            # A lever that scales a cost is nil at −100%. The others are the figure itself.
            origin = -100 if lever.scales else 0
            if (in_use or name in _SWUNG_DIRECTLY) and (
                size := self._scenario.final(name) - origin
            ):
                values = (origin + size * (1 - SWING), origin + size * (1 + SWING))
                low, high = (self.best(self._scenario.model_copy(update={name: v})) for v in values)
                found.append(CostSensitivity(name, (low[0], high[0]), (low[1], high[1])))
        return found


def mey_reason(
    points: ReferencePoints, response: EffortResponse, scenario: Scenario, has_msy: bool
) -> str:
    """Blank unless MEY lies where a scientist would doubt it."""
    mey, rate = points.mey, exact(scenario.discount_percent)
    if not (mey and mey.effort):
        return ""
    if mey.effort >= 0.99 * response.efforts[-1]:
        place = "at the hardest fishing that was tried, and is no true peak"
    elif has_msy and mey.effort > 1.01 * points.msy.effort:
        place = "beyond MSY's fishing"
    elif has_msy and mey.depletion <= scenario.limit_percent / 100 + 0.005:
        place = "within MSY's fishing"
    else:
        return ""
    if has_msy and mey.depletion <= scenario.limit_percent / 100 + 0.005:
        place += ", with the stock at or under its limit"
    why = "each further day still earns more than it costs"
    if scenario.discount_percent and len(response.path.catch[0]) > 1:
        why = (
            f"catching stays cheap as the stock thins, and at a discount rate of {rate}% a catch "
            "now is worth more than what those fish would grow to"
        )
    return f"MEY is {place}: {why}. It counts profit alone, and not the risk to the stock."

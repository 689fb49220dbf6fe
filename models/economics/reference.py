"""MSY, MEY and the catch-rate reference points, for any stock model's response to effort."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator

from ..arrays import Floats
from ..fishery import Fishery
from ..outcome import EffortResponse
from ..scenario import Scenario
from .prices import Prices, prices_for
from .profit import accounts_for, net_present_value


@dataclass(frozen=True)
class SteadyState:
    """Where one constant effort leads, at the fishing power of the last year with data."""

    effort: float
    catch: float
    depletion: float
    catch_rate: float
    catch_rates: Floats  # (periods or 1, regions)


@dataclass(frozen=True)
class BreakEven:
    """The catch rate at which a day pays for itself."""

    average: float  # over the fleet's days
    by_region: Floats


@dataclass(frozen=True)
class ReferencePoints:
    """MEY and break-even are None where the fishery has no costs."""

    msy: SteadyState
    effort_share: Floats  # of each region
    mey: SteadyState | None = None
    mey_variable: SteadyState | None = None
    break_even: BreakEven | None = None
    break_even_variable: BreakEven | None = None


def reference_points(
    response: EffortResponse, fishery: Fishery, scenario: Scenario
) -> ReferencePoints:
    """MSY is the highest equilibrium catch.

    MEY is the equilibrium catch at the constant effort with the highest net present value from
    today's stock or, with no discounting, with the highest equilibrium profit.
    """

    def best(score: Floats) -> SteadyState:
        return steady_state(response, _peak(response.efforts, score))

    msy = best(response.settled.catch.sum(axis=(1, 2)))
    share = response.settled.effort[-1, 0] / response.efforts[-1]
    prices = prices_for(fishery, scenario)
    if prices is None:
        return ReferencePoints(msy, share)
    discount = scenario.discount_percent
    accounts = accounts_for(response.path if discount else response.settled, prices)
    return ReferencePoints(
        msy=msy,
        effort_share=share,
        mey=best(net_present_value(accounts.profit.sum(axis=2), discount)),
        mey_variable=best(net_present_value(accounts.profit_before_fixed.sum(axis=2), discount)),
        break_even=_break_even(share, prices, with_fixed_costs=True),
        break_even_variable=_break_even(share, prices, with_fixed_costs=False),
    )


def steady_state(response: EffortResponse, effort: float) -> SteadyState:
    def at_effort(values: Floats) -> Floats:
        return np.asarray(PchipInterpolator(response.efforts, values)(effort))

    catch = CubicSpline(response.efforts, response.settled.catch.sum(axis=(1, 2)))(effort)
    return SteadyState(
        effort=effort,
        catch=max(float(catch), 0.0),
        depletion=float(at_effort(response.depletion)),
        catch_rate=float(at_effort(response.catch_rate)),
        catch_rates=at_effort(response.catch_rates),
    )


def _peak(efforts: Floats, score: Floats) -> float:
    """The effort with the highest score, from a cubic through the points around the best."""
    best = int(np.argmax(score))
    near = slice(max(best - 2, 0), best + 3)
    curve = CubicSpline(efforts[near], score[near])
    turns = curve.derivative().roots(extrapolate=False)
    candidates = np.append(efforts[best], turns[np.isfinite(turns)])
    return float(candidates[np.argmax(curve(candidates))])


def _break_even(share: Floats, prices: Prices, with_fixed_costs: bool) -> BreakEven:
    by_region = prices.break_even(with_fixed_costs)[0]
    return BreakEven(float(by_region[share > 0] @ share[share > 0]), by_region)

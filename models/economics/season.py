"""The effort that pays best in one season of a stock that does not carry over."""

import numpy as np

from ..basics.arrays import Floats
from ..outcome import Harvest
from ..populations.weekly.harvest import HarvestFunction, marginal_rate
from .prices import Prices
from .profit import accounts_for
from .reference import price_at_break_even

_EFFORTS = 400
_POTENTIALS = 60


def best_effort(harvest: HarvestFunction, most: float, prices: Prices, potential: Floats) -> Floats:
    """The effort with the highest profit for each potential catch.

    It is found on a grid of efforts, refined by a parabola, for a grid of potentials that the rest
    are read from.
    """
    sizes = np.unique(np.geomspace(potential.min(), potential.max(), _POTENTIALS))
    efforts = np.linspace(0, most, _EFFORTS)
    catch, days = harvest(sizes[:, None], efforts)[..., None], efforts[:, None]
    # The boats are there for the season, so their fixed costs do not bear on when to stop.
    profit = accounts_for(Harvest(catch, catch, days, days), prices).profit_before_fixed[..., 0]
    top = profit.argmax(axis=1)
    before, here, after = (
        profit[np.arange(len(sizes)), np.clip(top, 1, _EFFORTS - 2) + n] for n in (-1, 0, 1)
    )
    bend = before - 2 * here + after
    inside = (top > 0) & (top < _EFFORTS - 1) & (bend < 0)
    shift = np.divide(before - after, 2 * bend, out=np.zeros(len(sizes)), where=inside)
    return np.interp(potential, sizes, (top + shift) * efforts[1])


def break_even_rate(
    harvest: HarvestFunction, most: float, prices: Prices, potential: Floats
) -> Floats:
    """In catch per effort, at the price that the season's catch will have brought by then."""
    sizes = np.unique(np.geomspace(potential.min(), potential.max(), _POTENTIALS))
    efforts = np.linspace(0, most, _EFFORTS)[:, None]
    rates = marginal_rate(harvest, sizes, np.maximum(efforts, 1)) * prices.weight_per_catch
    factor = price_at_break_even(prices, True, harvest(sizes, efforts), rates, np.ones(1))
    needed = prices.break_even(True, np.interp(potential, sizes, factor)[..., None])
    return needed[..., 0] / prices.weight_per_catch

"""What the two ways of telling how such a stock stands have in common."""

from dataclasses import replace
from typing import NamedTuple, Protocol

import numpy as np

from ...basics.arrays import Floats
from ...populations.ages.dynamics import Dynamics
from ...populations.ages.per_recruit import numbers_per_recruit
from ...populations.ages.sizes import Sizes
from ...populations.ages.stock import AgeStock

BIOLOGIES = 5  # among which the futures are shared. Each adds to the time that a lever takes


class Start(NamedTuple):
    """Stocks of one biology, at the start of the year after the data. Each is by future."""

    stock: AgeStock
    effort: Floats  # the last year's, over that of its dynamics
    spawners: Floats  # in the last year
    f: Floats


class Standing(Protocol):
    """One biology, and the stocks that the data allow with it."""

    sizes: Sizes
    dynamics: Dynamics

    def starts(self, places: Floats, scores: Floats) -> Start:
        """`places` run from 0 to 1, from the most depleted stock of all biologies to the least.

        `scores` are standard normal, for whatever else is in doubt.
        """


def with_unseen_year_classes(stock: AgeStock, sigma: float, scores: Floats) -> AgeStock:
    """The young that the gear has hardly met may be many or few. `scores` are (ages, futures).

    Each age is multiplied by exp(s z − s²/2), where s = σ × (1 − its F over the highest).
    """
    f = stock.dynamics.f.sum(axis=(0, 1, 2))
    spread = sigma * (1 - np.maximum.accumulate(f) / f.max())[:, None]
    luck = np.exp(spread * scores[: len(f)] - spread**2 / 2)
    return replace(stock, numbers=stock.numbers * luck)


def settled_stock(dynamics: Dynamics, effort: Floats, size: Floats) -> Start:
    """Long fished at each effort. `size` is its recruits when unfished."""
    by_fleet, unfished = dynamics.together(effort), dynamics.recruitment.spawners[0] * size
    empty = AgeStock(dynamics, np.zeros(1), np.zeros(1), unfished, size)
    taken, recruits, _ = empty.settled(by_fleet, 1.0)
    numbers = numbers_per_recruit(dynamics, by_fleet) * recruits
    numbers[:, 0] = 0
    spawned = np.tile(taken.spawners, (dynamics.first_age, 1))
    stock = AgeStock(dynamics, numbers, spawned, unfished, size)
    return Start(stock, effort, taken.spawners, taken.f)

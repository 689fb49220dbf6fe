"""One season's best effort, and how its rules close it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ...basics.arrays import Floats, Indices, random_stream
from ...economics.prices import Prices
from ...economics.profit import accounts_for
from ...outcome import Harvest
from ...scenario import MOST_YEARS
from .harvest import HarvestFunction, Number

_EFFORTS = 400
_POTENTIALS = 60


def as_harvest(catch: Floats, effort: Floats, planned: Number = 0.0) -> Harvest:
    return Harvest(
        catch[..., None], catch[..., None], effort[..., None], np.full((1, 1, 1), planned)
    )


@lru_cache(maxsize=1)
def weekly_luck(seed: int, futures: int, weeks: int) -> NDArray[np.float32]:
    """Standard normal scores, (futures, years, weeks). Being shared, they are read-only."""
    scores = random_stream(seed, "weeks").standard_normal((futures, MOST_YEARS, weeks), np.float32)
    scores.flags.writeable = False
    return scores


def marginal_rate(harvest: HarvestFunction, potential: Number, effort: Floats) -> Floats:
    """What one more unit of effort takes, which is the catch rate that the fleet then sees."""
    step = 1e-3 * np.maximum(effort, 1)
    return (harvest(potential, effort + step) - harvest(potential, effort)) / step


def best_effort(harvest: HarvestFunction, prices: Prices, potential: Floats, most: float) -> Floats:
    """The effort with the highest profit for each potential catch.

    It is found on a grid of efforts, refined by a parabola, for a grid of potentials that the rest
    are read from.
    """
    sizes = np.unique(np.geomspace(potential.min(), potential.max(), _POTENTIALS))
    efforts = np.linspace(0, most, _EFFORTS)
    profit = accounts_for(
        as_harvest(harvest(sizes[:, None], efforts), efforts[None]), prices
    ).profit[..., 0]
    top = profit.argmax(axis=1)
    before, here, after = (
        profit[np.arange(len(sizes)), np.clip(top, 1, _EFFORTS - 2) + n] for n in (-1, 0, 1)
    )
    bend = before - 2 * here + after
    inside = (top > 0) & (top < _EFFORTS - 1) & (bend < 0)
    shift = np.divide(before - after, 2 * bend, out=np.zeros(len(sizes)), where=inside)
    return np.interp(potential, sizes, (top + shift) * efforts[1])


@dataclass(frozen=True)
class Ending:
    catch: Floats
    effort: Floats
    whole_weeks: Indices  # fished to their end
    last_week: Indices  # counted from 1, in which any fishing was done


def ending(
    catch: Floats, effort: Floats, seen_rate: Floats, trigger: Floats, tac: Floats, min_weeks: int
) -> Ending:
    """Where a season stops. The first three run by week on their last axis: each week's own.

    It closes at the end of the first week, from the shortest season on, whose catch rate is under
    the trigger; or part of the way through the week in which the TAC is reached.
    """
    weeks = np.arange(1, catch.shape[-1] + 1)
    breached = (seen_rate < trigger[..., None]) & (weeks >= min_weeks) & (effort > 0)
    allowed = np.equal(np.cumsum(breached, axis=-1), breached)
    before = np.cumsum(catch, axis=-1) - catch
    room = np.maximum(tac[..., None] - before, 0)
    share = allowed * np.divide(room, catch, out=1.0 * (room > 0), where=room < catch)
    return Ending(
        catch=(share * catch).sum(axis=-1),
        effort=(share * effort).sum(axis=-1),
        whole_weeks=(share >= 1).sum(axis=-1),
        last_week=((share * effort > 0) * weeks).max(axis=-1),
    )

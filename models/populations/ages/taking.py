"""The effort that takes a given catch, in plain NumPy. `kernel.py` has its compiled twin."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Floats, over
from .dynamics import Dynamics
from .year import catch_rates

HIGHEST_PEAK_F = 5.0
CLOSE_ENOUGH = 1e-5  # of the effort. The step that is then taken leaves far less
MOST_STEPS = 60
STEEPEST = 0.98  # of a secant. At 1, more effort would take no more
FIRST_BEND = 0.4  # a unit of peak F lowers the catch rate by about this share


class Wanted(NamedTuple):
    """Efforts are (fleets, futures or 1), over today's."""

    catch: Floats  # by future, or one for all
    beside: Floats  # the effort that is fished whatever is wanted
    counted: Floats  # by fleet: how much of what that takes counts towards the catch
    shares: Floats | None = None  # by fleet, of the rest. Without them, the fleets keep their mix


class Found(NamedTuple):
    effort: Floats
    left: Floats  # of the catch, once what is counted beside it has been taken
    peak_f: Floats  # of that effort


def search(
    dynamics: Dynamics, numbers: Floats, recruits: Floats, effort: Floats, wanted: Wanted
) -> Found:
    rates_at = partial(catch_rates, dynamics, numbers, recruits)
    return search_among(rates_at, dynamics.peak_f, effort, wanted)


def search_among(
    rates_at: Callable[[Floats], Floats], peak: Floats, effort: Floats, wanted: Wanted
) -> Found:
    """It starts from `effort`, and stops at the highest peak F. A fleet with none keeps none.

    At each effort's own catch rates, the catch asks for another effort. The peak F that is asked
    for is nearly a straight line in that which was tried, so secants soon find where they meet.
    """
    mix, last = over(effort, peak @ effort), None
    for _ in range(MOST_STEPS):
        rates = rates_at(wanted.beside + effort)
        left = np.maximum(wanted.catch - wanted.counted @ (wanted.beside * rates), 0)
        if wanted.shares is None:
            asked = mix * _up_to(HIGHEST_PEAK_F, left, (mix * rates).sum(axis=0))
        else:
            own = wanted.shares[:, None] * left * (mix > 0)
            asked = _up_to(HIGHEST_PEAK_F / peak[:, None], own, rates)
        f, asked_f = peak @ effort, peak @ asked
        slope = FIRST_BEND * asked_f / (1 + FIRST_BEND * f)
        if last:
            moved, last_f, last_asked, slope = last
            # A step that mostly changed the mix says little of the slope.
            is_telling = np.abs(f - last_f) > moved / 2 + 1e-9 * f
            slope = np.divide(asked_f - last_asked, f - last_f, out=slope, where=is_telling)
        next_f = f + (asked_f - f) / (1 - np.clip(slope, -1, STEEPEST))
        next_f = np.clip(next_f, asked_f * (1 - STEEPEST), HIGHEST_PEAK_F)
        before, effort = effort, asked * over(next_f, asked_f)
        step = np.abs(effort - before)
        if (step <= CLOSE_ENOUGH * effort).all():
            break
        last = peak @ step, f, asked_f, slope
    return Found(effort, left, peak @ effort)


def _up_to(most: Floats | float, catch: Floats, rate: Floats) -> Floats:
    """The effort that takes the catch at this rate, which may be nil."""
    return over(catch, np.maximum(rate, catch / most))

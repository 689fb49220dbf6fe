"""Likelihood profiles: the best fit that can be had with one quantity held (Haddon, 11.6)."""

from collections.abc import Callable

import numpy as np

from ...basics.arrays import Floats, Indices
from ...populations import production
from ..evidence import Profile
from .problem import Problem
from .search import Search, spread_starts

QUANTITIES = ("depletion", "msy", "r")
_STEPS = 25
_OTHER_STARTS = 6
_STIFFNESS = 6  # of the penalty, as a multiple of the best fit's root sum of squares


def profile(problem: Problem, search: Search, quantity: str) -> Profile:
    """A penalty pulls ln(quantity) to each value of a grid.

    A fit that stops short of its value is still the best for the value that it reached, so that
    is where it is plotted.
    """
    best = search.optima[0]
    here = best.figures[quantity]
    span = {"depletion": (min(here, 0.04), max(here, 1.1)), "r": (min(here / 5, 0.1), 2.0)}
    grid = np.log(np.geomspace(*span.get(quantity, (here / 3, here * 3)), _STEPS))
    known = [optimum.point for optimum in (*search.optima, *search.ridges)]
    starts = np.vstack([known, spread_starts(problem)[:_OTHER_STARTS]])
    aims = np.repeat(grid, len(starts))
    stiffness = _STIFFNESS * max(best.sigma, 1e-3) * np.sqrt(len(problem.data))

    def residuals(points: Floats, which: Indices) -> tuple[Floats, Callable[[], Floats]]:
        errors, slopes = problem.residuals(points, problem.targets)
        held, held_slopes = _log_of(quantity, problem, points)
        return (
            np.vstack([errors, stiffness * (held - aims[which])]),
            lambda: np.concatenate([slopes(), stiffness * held_slopes()[None]]),
        )

    found = problem.climb(np.tile(starts, (_STEPS, 1)), residuals)
    picks = found.squares.reshape(_STEPS, -1).argmin(axis=1) + len(starts) * np.arange(_STEPS)
    points = np.vstack([found.points[picks[np.isfinite(found.squares[picks])]], best.point])
    squares = (problem.residuals(points, problem.targets)[0] ** 2).sum(axis=0)
    values = np.exp(_log_of(quantity, problem, points)[0])
    order = np.argsort(values)
    return Profile(values[order], np.maximum(best.score - problem.score(squares), 0)[order])


def _log_of(quantity: str, problem: Problem, points: Floats) -> tuple[Floats, Callable[[], Floats]]:
    """ln(quantity) at each point, and a function for its slopes: (free parameters, sets)."""
    if quantity == "depletion":
        path = problem.path(points)
        return np.log(path[-2]), lambda: problem.level_slopes(points, path)[-2]
    slopes = np.zeros((4, len(points)))
    slopes[0] = 1
    if quantity == "r":
        return points[:, 0], lambda: slopes[problem.free]
    shape, nudged = (np.log(production.msy(1, 1, points[:, 3] + step)) for step in (0, 1e-6))
    slopes[1], slopes[3] = 1, (nudged - shape) / 1e-6
    log_msy = points[:, 0] + points[:, 1] + np.log(problem.scale) + shape
    return log_msy, lambda: slopes[problem.free]

"""Finding the best fit, from several starts."""

from typing import NamedTuple

import numpy as np
import scipy

from ...basics.arrays import Floats
from ...errors import InputError
from .problem import Problem

_MOST_ROUNDS, _STEPS_IN_ROUND = 15, 40
_SETTLED = 0.02  # in log-likelihood units
_SAFE_HARVEST_RATE = 0.4


class Optimum(NamedTuple):
    misfit: float
    point: Floats


def root_of(information: Floats) -> Floats:
    """A with A Aᵀ = the inverse of the information: it turns round noise into a posterior's."""
    sizes, axes = np.linalg.eigh(information)
    return np.asarray(axes / np.sqrt(np.maximum(sizes, 1e-6)))


def starting_point(problem: Problem, random: np.random.Generator | None) -> Floats:
    """The priors' centres, perhaps shaken, with recruits enough to give the catches."""
    unknowns = problem.unknowns
    point = unknowns.point_at(unknowns.centres)
    if random:
        reach = np.where(unknowns.bounded, 1, unknowns.sds) / 4
        point[: unknowns.count] += reach * random.standard_normal(unknowns.count)
    recruits = [at for at, each in enumerate(unknowns.each) if each.key.startswith("log_unfished")]
    for _ in range(40):
        with np.errstate(all="ignore"):
            if problem.at(point[:, None])[0][0].harvest_rate.max() < _SAFE_HARVEST_RATE:
                break
        point[recruits] += 0.4
    if not np.isfinite(problem.misfit(point)[0]):
        raise InputError(
            "The model cannot give these catches from its starting values. Check that recruits "
            "reach every region, and check model.grams_per_catch and the lengths at selection."
        )
    return point


def descend(problem: Problem, point: Floats) -> Optimum:
    """Rounds of L-BFGS, each in coordinates that the Fisher information there makes round."""
    best = Optimum(problem.misfit(point)[0], point)
    for _ in range(_MOST_ROUNDS):
        before, best = best, _round(problem, best.point)
        if before.misfit - best.misfit < _SETTLED:
            break
    return best


def _round(problem: Problem, start: Floats) -> Optimum:
    root = root_of(problem.information(start))
    seen = [Optimum(problem.misfit(start)[0], start)]

    def misfit(step: Floats) -> tuple[float, Floats]:
        height, gradient = problem.misfit(point := start + root @ step)
        seen.append(Optimum(height, point))
        return min(height, seen[0].misfit + 1e6), gradient @ root

    limits = {"maxfun": _STEPS_IN_ROUND, "maxcor": 30, "gtol": 0.01}
    scipy.optimize.minimize(
        misfit, np.zeros(len(start)), jac=True, method="L-BFGS-B", options=limits
    )
    return min(seen, key=lambda each: each.misfit)

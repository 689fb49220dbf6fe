"""The batched fits against a loop of SciPy's."""

import math

import numpy as np
from scipy.optimize import minimize

from models.fitting.bootstrap import bootstrap, resampled_indices
from services import fisheries

from .measure import Result, side_by_side

_DEAD = 1e6


def fox_with_creep(catches, log_index):
    """Σ e² of (ln r, ln K, ln B0/K), written as an analyst would: a plain loop, a fitted line."""
    design = np.vander(np.arange(len(catches)), 2)
    detrend = np.eye(len(catches)) - design @ np.linalg.pinv(design)

    def squares(point):
        r, k, level = (math.exp(value) for value in point)
        levels = []
        for catch in catches:
            levels.append(level)
            level += -r * level * math.log(level) - catch / k
            if level <= 0:
                return _DEAD
        errors = detrend @ (log_index - np.log(levels))
        return errors @ errors

    return squares


def bootstrap_refits():
    """Nelder-Mead is quicker here than BFGS. At its usual tolerances it stops short."""
    assessment = fisheries.open_fishery("tiger-prawn").assessment
    problem, best, draws = assessment.problem, assessment.optimum(), 1000
    catches, found = problem.catches[:, 0].tolist(), {}

    def batched():
        found["ours"] = bootstrap(problem, best, draws, seed=1).sigma ** 2 * len(catches)

    def refit(index):
        simplex = best.point[:3] + 0.002 * np.eye(4, 3, k=-1)
        options = {"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-9, "maxfev": 5000}
        squares = fox_with_creep(catches, index)
        return minimize(squares, simplex[0], method="Nelder-Mead", options=options).fun

    def looped():
        found["scipy"] = np.array([*map(refit, resampled_indices(problem, best, draws, seed=1).T)])

    ours, scipy = side_by_side(batched, looped, rounds=3)
    gap = len(catches) / 2 * np.log(found["scipy"] / found["ours"])
    yield Result(
        "1,000 bootstrap refits: speed over a loop of `scipy.optimize.minimize`",
        scipy / ours,
        f"{ours:.3f} s against {scipy:.1f} s",
        at_least=30,
    )
    yield Result(
        "Those refits whose log-likelihoods agree to 0.01",
        100 * np.mean(np.abs(gap) < 0.01),
        f"SciPy's is better in {(gap < -0.01).sum()}, and worse in {(gap > 0.01).sum()}",
        unit="%",
        at_least=97,
    )


BENCHMARKS = (bootstrap_refits,)

"""The residual bootstrap, and its intervals (Haddon & Hodgson 2000, section 6.10)."""

from statistics import NormalDist

import numpy as np

from ..arrays import Floats, random_stream
from .problem import Estimates, Problem
from .search import Optimum

_NORMAL = NormalDist()


def fit_residuals(problem: Problem, optimum: Optimum) -> Floats:
    """ln(observed / fitted) for each year with an index."""
    return problem.residuals(optimum.point[None], problem.log_index)[0][:, 0]


def resampled_indices(problem: Problem, optimum: Optimum, draws: int, seed: int) -> Floats:
    """ln I* = ln Î + e*, with e* drawn with replacement: (observations, draws)."""
    residuals = fit_residuals(problem, optimum)
    count = len(residuals)
    picks = (random_stream(seed, "bootstrap").random((draws, count)) * count).astype(int)
    return problem.log_index - residuals[:, None] + residuals[picks.T]


def bootstrap(problem: Problem, optimum: Optimum, draws: int, seed: int) -> Estimates:
    """Refit each resampled index, starting from the optimum."""
    log_indices = resampled_indices(problem, optimum, draws, seed)
    solution = problem.solve(np.tile(optimum.point, (draws, 1)), log_indices)
    # An additive q can go negative at the very start of a refit. Such a draw has no estimates,
    # so the usable ones take its place in turn.
    usable = np.flatnonzero(np.isfinite(solution.squares))
    picks = np.resize(usable, draws)
    return problem.estimates(solution.select(picks), log_indices[:, picks])


def bias_corrected_interval(draws: Floats, estimate: float) -> tuple[float, float]:
    """The 95% interval between the percentiles Φ(2z ± 1.96).

    z = Φ⁻¹(share of draws under the estimate). Ties, as at a bound, count half.
    """
    tied = np.isclose(draws, estimate, rtol=1e-9, atol=0)
    under = np.mean((draws < estimate) & ~tied) + tied.mean() / 2
    z = _NORMAL.inv_cdf(float(np.clip(under, 0.5 / len(draws), 1 - 0.5 / len(draws))))
    spread = _NORMAL.inv_cdf(0.975)
    low, high = np.quantile(draws, [_NORMAL.cdf(2 * z - spread), _NORMAL.cdf(2 * z + spread)])
    return float(low), float(high)
